// SPDX-License-Identifier: GPL-2.0-only
/* Loading Pango, and setting it up for dots that are either lit or dark */

#include <dlfcn.h>
#include <err.h>
#include <strings.h>

#include "pango.h"

#define LIBRARY		"libpangoft2-1.0.so.0"
#define PACKAGE		"libpangoft2-1.0-0"

/* Fontconfig's FC_HINT_FULL */
#define HINT_FULL	3

/* A font map keeps every font and glyph that it has met, so it is replaced after so many texts. */
#define TEXTS_PER_MAP	2000

struct pango pango;

static int (*pattern_del)(void *pattern, const char *name);
static int (*pattern_add_bool)(void *pattern, const char *name, int value);
static int (*pattern_add_integer)(void *pattern, const char *name, int value);

static struct pango_context *context;

static bool load_library(void)
{
	void *library = dlopen(LIBRARY, RTLD_LAZY);

#define FIND_AS(pointer, name)	((pointer) = dlsym(library, name))
#define FIND(member)		FIND_AS(pango.member, "pango_" #member)
	return library && FIND(font_description_from_string) && FIND(font_description_free) &&
	       FIND(font_description_get_family) && FIND(font_description_set_family) &&
	       FIND(font_description_get_size) && FIND(font_description_set_absolute_size) &&
	       FIND(font_family_get_name) && FIND(font_map_create_context) &&
	       FIND(context_list_families) && FIND(find_base_dir) && FIND(layout_new) &&
	       FIND(layout_set_text) && FIND(layout_set_font_description) &&
	       FIND(layout_set_width) && FIND(layout_set_height) && FIND(layout_set_wrap) &&
	       FIND(layout_set_ellipsize) && FIND(layout_set_alignment) &&
	       FIND(layout_get_pixel_extents) && FIND(layout_get_unknown_glyphs_count) &&
	       FIND(ft2_font_map_new) && FIND(ft2_font_map_set_default_substitute) &&
	       FIND(ft2_render_layout) && FIND_AS(pango.g_utf8_make_valid, "g_utf8_make_valid") &&
	       FIND_AS(pango.g_object_unref, "g_object_unref") && FIND_AS(pango.g_free, "g_free") &&
	       FIND_AS(pattern_del, "FcPatternDel") &&
	       FIND_AS(pattern_add_bool, "FcPatternAddBool") &&
	       FIND_AS(pattern_add_integer, "FcPatternAddInteger");
}

/* Fully hinted outlines have stems of whole dots. The desktop's settings are meant for greys. */
static void ask_for_one_bit(void *pattern, void *data)
{
	pattern_del(pattern, "antialias");
	pattern_add_bool(pattern, "antialias", false);
	pattern_del(pattern, "hinting");
	pattern_add_bool(pattern, "hinting", true);
	pattern_del(pattern, "hintstyle");
	pattern_add_integer(pattern, "hintstyle", HINT_FULL);
}

bool pango_has_family(const char *name)
{
	struct pango_family **families;
	bool found = false;
	int count;

	pango.context_list_families(context, &families, &count);
	for (int i = 0; i < count && !found; i++)
		found = !strcasecmp(name, pango.font_family_get_name(families[i]));
	pango.g_free(families);

	return found;
}

struct pango_context *pango_get_context(void)
{
	static unsigned int texts;
	struct pango_font_map *map;

	if (context && ++texts % TEXTS_PER_MAP)
		return context;

	if (context) {
		pango.g_object_unref(context);
	} else if (!load_library()) {
		warnx("text needs a library: sudo apt install %s (%s)", PACKAGE, dlerror());
		return NULL;
	}

	map = pango.ft2_font_map_new();
	pango.ft2_font_map_set_default_substitute(map, ask_for_one_bit, NULL, NULL);
	context = pango.font_map_create_context(map);
	pango.g_object_unref(map);

	return context;
}
