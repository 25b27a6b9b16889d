/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The calls into Pango and Fontconfig. They bring GLib and FreeType with them, so they are loaded
 * only when text is drawn. Declaring them here spares the user those libraries' build tools.
 */
#ifndef VFDCTL_PANGO_H
#define VFDCTL_PANGO_H

#include "../lib/util.h"

/* Pango's units in a dot */
#define PANGO_SCALE	1024

enum pango_alignment { PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT };
enum pango_wrap { PANGO_WRAP_WORD, PANGO_WRAP_WORD_CHAR = 2 };
enum pango_ellipsize { PANGO_ELLIPSIZE_NONE, PANGO_ELLIPSIZE_END = 3 };
enum pango_direction { PANGO_DIRECTION_LTR, PANGO_DIRECTION_RTL };

struct pango_context;
struct pango_description;
struct pango_family;
struct pango_font_map;
struct pango_layout;

/* PangoRectangle */
struct pango_rectangle {
	int x;
	int y;
	int width;
	int height;
};

/* FreeType's FT_Bitmap */
struct ft_bitmap {
	unsigned int rows;
	unsigned int width;
	int pitch;
	u8 *buffer;
	unsigned short num_grays;
	u8 pixel_mode;
	u8 palette_mode;
	void *palette;
};

#define FT_PIXEL_MODE_GRAY	2

/* Each member is the function whose name is "pango_" and its own, but for GLib's three. */
struct pango {
	struct pango_description *(*font_description_from_string)(const char *string);
	void (*font_description_free)(struct pango_description *font);
	const char *(*font_description_get_family)(const struct pango_description *font);
	void (*font_description_set_family)(struct pango_description *font, const char *family);
	int (*font_description_get_size)(const struct pango_description *font);
	void (*font_description_set_absolute_size)(struct pango_description *font, double size);
	const char *(*font_family_get_name)(struct pango_family *family);
	struct pango_context *(*font_map_create_context)(struct pango_font_map *map);
	void (*context_list_families)(struct pango_context *context,
				      struct pango_family ***families, int *count);
	enum pango_direction (*find_base_dir)(const char *string, int len);
	struct pango_layout *(*layout_new)(struct pango_context *context);
	void (*layout_set_text)(struct pango_layout *layout, const char *string, int len);
	void (*layout_set_font_description)(struct pango_layout *layout,
					    const struct pango_description *font);
	void (*layout_set_width)(struct pango_layout *layout, int width);
	void (*layout_set_height)(struct pango_layout *layout, int height);
	void (*layout_set_wrap)(struct pango_layout *layout, enum pango_wrap wrap);
	void (*layout_set_ellipsize)(struct pango_layout *layout, enum pango_ellipsize where);
	void (*layout_set_alignment)(struct pango_layout *layout, enum pango_alignment side);
	void (*layout_get_pixel_extents)(struct pango_layout *layout, struct pango_rectangle *ink,
					 struct pango_rectangle *logical);
	int (*layout_get_unknown_glyphs_count)(struct pango_layout *layout);
	struct pango_font_map *(*ft2_font_map_new)(void);
	void (*ft2_font_map_set_default_substitute)(struct pango_font_map *map,
						    void (*substitute)(void *pattern, void *data),
						    void *data, void (*destroy)(void *data));
	void (*ft2_render_layout)(struct ft_bitmap *bitmap, struct pango_layout *layout, int x,
				  int y);
	char *(*g_utf8_make_valid)(const char *string, ssize_t len);
	void (*g_object_unref)(void *object);
	void (*g_free)(void *memory);
};

/* Its members are set once pango_get_context() has succeeded. */
extern struct pango pango;

/*
 * Return: a context that renders at one bit, which lasts until the next call; or NULL, having
 * said which package is missing.
 */
struct pango_context *pango_get_context(void);

/* Return: true if some font is of that family. */
bool pango_has_family(const char *name);

#endif
