// SPDX-License-Identifier: GPL-2.0-only

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cells.h"

#define CONSOLE_FONT	"/usr/share/consolefonts/noritake-6x8.psf"
#define PSF_HEADER	32
#define PSF_GLYPHS	256
#define PSF_END		0xff

#define GLYPH_ACROSS	5
#define GLYPH_DOWN	7

#define LOG_LINE_MAX	128

#define LAST_CODE_PAGE	19

unsigned int cells_across(const struct vfd *vfd)
{
	return vfd->width / CELL_DOTS_ACROSS;
}

unsigned int cells_down(const struct vfd *vfd)
{
	return vfd->height / CELL_DOTS_DOWN;
}

u32 take_utf8(const char **text)
{
	u32 unicode = (u8)*(*text)++;
	unsigned int more = unicode < 0x80 ? 0 : unicode < 0xe0 ? 1 : 2;

	if (more)
		unicode &= 0x3f >> more;
	while (more--)
		unicode = unicode << 6 | (*(*text)++ & 0x3f);

	return unicode;
}

/* The rows of the console font's glyph, bit 7 leftmost; NULL if it has none. */
static const u8 *console_glyph(u32 unicode)
{
	static const u8 *glyphs[0x10000];
	static char font[16384];

	if (!glyphs[' ']) {
		const char *entry = font + PSF_HEADER + PSF_GLYPHS * CELL_DOTS_DOWN;

		if (file_read(NULL, CONSOLE_FONT, font, sizeof(font)) <= entry - font) {
			note(CONSOLE_FONT " cannot be read");
			abort();
		}
		for (unsigned int i = 0; i < PSF_GLYPHS; i++, entry++)
			while ((u8)*entry != PSF_END)
				glyphs[take_utf8(&entry)] =
					(u8 *)font + PSF_HEADER + i * CELL_DOTS_DOWN;
	}

	/* A user glyph is dumped as a subscript digit, for which the font has a stand-in. */
	return unicode >= u'₀' && unicode <= u'₇' ? NULL : glyphs[unicode];
}

/* The top left dot of a cell, which must be in the picture */
static unsigned int cell_at(const struct picture *p, unsigned int col, unsigned int row)
{
	return row * CELL_DOTS_DOWN * p->width + col * CELL_DOTS_ACROSS;
}

void cells_picture(const struct vfd *vfd, struct picture *p, const char *text)
{
	unsigned int col = 0, row = 0;

	vfd_picture(vfd, p);
	while (*text) {
		u32 unicode = take_utf8(&text);
		const u8 *glyph = unicode > ' ' ? console_glyph(unicode) : NULL;

		if (glyph && col < cells_across(vfd) && row < cells_down(vfd))
			for (unsigned int y = 0; y < GLYPH_DOWN; y++)
				for (unsigned int x = 0; x < GLYPH_ACROSS; x++)
					p->dots[cell_at(p, col, row) + y * p->width + x] =
						glyph[y] >> (7 - x) & 1;

		row += unicode == '\n';
		col = unicode == '\n' ? 0 : col + 1;
	}
}

int cells_wanted(const struct vfd *vfd, struct picture *p)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/picture", vfd->sysfs);
	return picture_load(p, path);
}

static void trim(char *out, const char *text)
{
	char *end = out;

	for (; *text && end < out + CELLS_TEXT_MAX - 1; text++) {
		while (*text == '\n' && end > out && end[-1] == ' ')
			end--;
		*end++ = *text;
	}
	while (end > out && (end[-1] == ' ' || end[-1] == '\n'))
		end--;
	*end = '\0';
}

static void print_rows(const char *title, char *text)
{
	note("%s:", title);
	while (text)
		note("  |%s|", strsep(&text, "\n"));
}

bool cells_hold(const struct vfd *vfd, const char *text)
{
	char seen[CELLS_TEXT_MAX], expected[CELLS_TEXT_MAX];

	trim(expected, text);
	trim(seen, vfd_get(vfd, "cells"));
	if (!strcmp(seen, expected))
		return true;

	print_rows("the cells hold", seen);
	print_rows("and not", expected);

	return false;
}

/* Whether the datasheets give the module that character, in any code page */
static bool is_in_rom(const char *model, u32 unicode)
{
	bool gu7000 = strstr(model, "-7");

	if (!strcmp(model, GU800) || (unicode == '|' && gu7000) ||
	    (unicode == '_' && !strcmp(model, K612)))
		return false;
	if (unicode <= '~')
		return true;

	for (unsigned int page = 0; gu7000 && page <= LAST_CODE_PAGE; page++)
		for (unsigned int code = 0x80; code <= 0xff; code++)
			if (sim_gu7000_character(page, code) == unicode)
				return true;

	return false;
}

/* Puts the module's own glyph into a cell of @expected, if it may be there and @seen has it. */
static void allow_rom_glyph(struct picture *expected, const struct picture *seen, unsigned int at,
			    u32 unicode)
{
	unsigned int pitch = expected->width;
	u8 *cell = expected->dots + at;
	u8 ground = cell[GLYPH_ACROSS];
	bool marked = false;

	for (unsigned int x = 0; x < CELL_DOTS_ACROSS; x++) {
		u8 column = x < GLYPH_ACROSS ? sim_glyph_column(unicode, x) : 0;

		/* Only a cursor reaches the last row. */
		if (cell[GLYPH_DOWN * pitch + x] != ground)
			return;
		for (unsigned int y = 0; y < CELL_DOTS_DOWN; y++) {
			if (seen->dots[at + y * pitch + x] != ((column >> (7 - y) & 1) ^ ground))
				return;
			marked |= cell[y * pitch + x] != ground;
		}
	}

	for (unsigned int y = 0; marked && y < CELL_DOTS_DOWN; y++)
		memcpy(cell + y * pitch, seen->dots + at + y * pitch, CELL_DOTS_ACROSS);
}

/* A @p of NULL stands for sysfs picture. */
static bool compare(const struct vfd *vfd, const struct picture *p, bool aloud)
{
	const char *text = vfd_get(vfd, "cells");
	unsigned int col = 0, row = 0;
	struct picture expected, seen;

	if (p)
		expected = *p;
	if ((!p && cells_wanted(vfd, &expected)) || vfd_glass(vfd, &seen)) {
		note("sysfs picture or the glass cannot be read");
		return false;
	}
	picture_rotate(&seen, (360 - vfd->rotation) % 360);

	while (*text && seen.width == expected.width) {
		u32 unicode = take_utf8(&text);

		if (unicode > ' ' && is_in_rom(vfd->spec.model, unicode))
			allow_rom_glyph(&expected, &seen, cell_at(&seen, col, row), unicode);
		row += unicode == '\n';
		col = unicode == '\n' ? 0 : col + 1;
	}

	return aloud ? picture_matches(&seen, &expected) : picture_equal(&seen, &expected);
}

bool cells_look_like(const struct vfd *vfd, const struct picture *p, unsigned int timeout_ms)
{
	return (timeout_ms && WAIT_FOR(compare(vfd, p, false), timeout_ms)) ||
	       compare(vfd, p, true);
}

bool cells_reach_glass(const struct vfd *vfd, unsigned int timeout_ms)
{
	return cells_look_like(vfd, NULL, timeout_ms);
}

bool cells_show(const struct vfd *vfd, const char *text)
{
	struct picture expected, wanted;

	cells_picture(vfd, &expected, text);
	if (!cells_hold(vfd, text))
		return false;
	if (cells_wanted(vfd, &wanted) || !picture_matches(&wanted, &expected)) {
		note("that was sysfs picture");
		return false;
	}

	return cells_look_like(vfd, &expected, 0);
}

static bool take_line(const char **text, char line[LOG_LINE_MAX])
{
	size_t len = strcspn(*text, "\n");

	if (!**text)
		return false;

	*(char *)mempcpy(line, *text, len < LOG_LINE_MAX ? len : LOG_LINE_MAX - 1) = '\0';
	*text += len + !!(*text)[len];

	return true;
}

unsigned int decoded_count(const struct vfd *vfd, const char *pattern)
{
	const char *log = vfd_log(vfd);
	char line[LOG_LINE_MAX];
	unsigned int count = 0;

	while (take_line(&log, line))
		count += !fnmatch(pattern, line, 0);

	return count;
}

bool decoded_in_order(const struct vfd *vfd, const char *lines)
{
	char line[LOG_LINE_MAX], expected[LOG_LINE_MAX];
	const char *log = vfd_log(vfd);

	while (take_line(&lines, expected)) {
		do {
			if (!take_line(&log, line)) {
				note("\"%s\" was not decoded in its turn", expected);
				return false;
			}
		} while (strcmp(line, expected));
	}

	return true;
}

bool decoded_only(const struct vfd *vfd, const char *const *patterns)
{
	const char *log = vfd_log(vfd);
	char line[LOG_LINE_MAX];

	while (take_line(&log, line)) {
		const char *const *pattern = patterns;

		while (*pattern && fnmatch(*pattern, line, 0))
			pattern++;
		if (!*pattern) {
			note("the module decoded \"%s\"", line);
			return false;
		}
	}

	return true;
}

bool vfd_does_all_work(const struct vfd *vfd, u32 *seed)
{
	struct picture p, moved;

	vfd_picture(vfd, &p);
	picture_noise(&p, seed);
	if (vfd_draw(vfd, &p) || !vfd_shows(vfd, &p))
		return false;

	moved = p;
	memmove(moved.dots + 3 * p.width, p.dots, (p.height - 3) * p.width);
	if (vfd_draw(vfd, &moved) || !vfd_shows(vfd, &moved))
		return false;

	if (vfd_print(vfd, "\f\033[LS"))
		return false;
	for (unsigned int row = 0; row < cells_down(vfd) + 2; row++) {
		char line[64] = "\n";

		for (unsigned int col = 1; col < cells_across(vfd); col++)
			line[col] = '!' + random_below(seed, 60);
		if (vfd_print(vfd, line))
			return false;
	}

	return cells_reach_glass(vfd, 0) && !vfd_print(vfd, "\fend") && cells_show(vfd, "end");
}
