// SPDX-License-Identifier: GPL-2.0-only

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "picture.h"
#include "system.h"

#define CELL_WIDTH	6
#define CELL_HEIGHT	8
#define GLYPH_WIDTH	5

/* How much of a difference is printed. */
#define SHOWN_WIDTH	96
#define SHOWN_HEIGHT	16

static u32 random_word(u32 *seed)
{
	u32 word = *seed += 0x9e3779b9;

	word = (word ^ word >> 16) * 0x21f0aaad;
	word = (word ^ word >> 15) * 0x735a2d97;

	return word ^ word >> 15;
}

u32 random_below(u32 *seed, u32 limit)
{
	return (u64)random_word(seed) * limit >> 32;
}

static size_t nr_dots(const struct picture *p)
{
	return p->width * p->height;
}

void picture_init(struct picture *p, unsigned int width, unsigned int height)
{
	assert(width * height <= PICTURE_MAX_DOTS);
	p->width = width;
	p->height = height;
	memset(p->dots, 0, sizeof(p->dots));
}

static bool contains(const struct picture *p, int x, int y)
{
	return x >= 0 && x < p->width && y >= 0 && y < p->height;
}

bool picture_get(const struct picture *p, int x, int y)
{
	return contains(p, x, y) && p->dots[y * p->width + x];
}

void picture_set(struct picture *p, int x, int y, bool lit)
{
	if (contains(p, x, y))
		p->dots[y * p->width + x] = lit;
}

void picture_fill(struct picture *p, int x, int y, int width, int height, bool lit)
{
	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			picture_set(p, column, row, lit);
}

void picture_invert(struct picture *p)
{
	for (size_t i = 0; i < nr_dots(p); i++)
		p->dots[i] ^= 1;
}

void picture_shift(struct picture *p, int dx, int dy)
{
	const struct picture old = *p;

	for (int y = 0; y < p->height; y++)
		for (int x = 0; x < p->width; x++)
			picture_set(p, x, y, picture_get(&old, x - dx, y - dy));
}

void picture_rotate(struct picture *p, unsigned int degrees)
{
	for (; degrees >= 90; degrees -= 90) {
		const struct picture old = *p;

		picture_init(p, old.height, old.width);
		for (int y = 0; y < old.height; y++)
			for (int x = 0; x < old.width; x++)
				picture_set(p, p->width - 1 - y, x, picture_get(&old, x, y));
	}
}

static void draw_cell(struct picture *p, int x, int y, u8 code)
{
	for (int column = 0; column < CELL_WIDTH; column++) {
		u8 bits = column < GLYPH_WIDTH ? sim_font_column(code, column) : 0;

		for (int row = 0; row < CELL_HEIGHT; row++)
			picture_set(p, x + column, y + row, bits & 0x80 >> row);
	}
}

void picture_text(struct picture *p, int x, int y, const char *text)
{
	for (int at = x; *text; text++) {
		if (*text == '\n') {
			at = x;
			y += CELL_HEIGHT;
		} else {
			draw_cell(p, at, y, *text);
			at += CELL_WIDTH;
		}
	}
}

void picture_noise(struct picture *p, u32 *seed)
{
	u32 bits = 0;

	for (size_t i = 0; i < nr_dots(p); i++) {
		bits = i % 32 ? bits >> 1 : random_word(seed);
		p->dots[i] = bits & 1;
	}
}

enum scribble { DOT, LIT_BOX, DARK_BOX, NOISY_BOX, INVERTED_BOX, SCROLL_UP, SCROLL_LEFT, NR_KINDS };

static void scribble_once(struct picture *p, u32 *seed)
{
	enum scribble kind = random_below(seed, NR_KINDS);
	int left = random_below(seed, p->width);
	int top = random_below(seed, p->height);
	int right = kind == DOT ? left : left + random_below(seed, p->width / 2);
	int bottom = kind == DOT ? top : top + random_below(seed, p->height);

	if (kind == SCROLL_UP) {
		picture_shift(p, 0, random_below(seed, 2) ? -CELL_HEIGHT : -1);
		return;
	}
	if (kind == SCROLL_LEFT) {
		picture_shift(p, -1 - (int)random_below(seed, CELL_WIDTH), 0);
		return;
	}

	for (int y = top; y <= bottom; y++)
		for (int x = left; x <= right; x++)
			if (kind == NOISY_BOX)
				picture_set(p, x, y, random_below(seed, 2));
			else if (kind == INVERTED_BOX || kind == DOT)
				picture_set(p, x, y, !picture_get(p, x, y));
			else
				picture_set(p, x, y, kind == LIT_BOX);
}

void picture_scribble(struct picture *p, u32 *seed)
{
	for (int count = 1 + random_below(seed, 3); count; count--)
		scribble_once(p, seed);
}

unsigned int picture_count_lit(const struct picture *p)
{
	unsigned int count = 0;

	for (size_t i = 0; i < nr_dots(p); i++)
		count += p->dots[i];

	return count;
}

bool picture_equal(const struct picture *a, const struct picture *b)
{
	return a->width == b->width && a->height == b->height &&
	       !memcmp(a->dots, b->dots, nr_dots(a));
}

static void print_difference(const struct picture *seen, const struct picture *expected)
{
	int left = seen->width, top = seen->height, right = 0, bottom = 0, count = 0;

	for (int y = 0; y < seen->height; y++) {
		for (int x = 0; x < seen->width; x++) {
			if (picture_get(seen, x, y) == picture_get(expected, x, y))
				continue;
			top = count++ ? top : y;
			bottom = y;
			left = x < left ? x : left;
			right = x > right ? x : right;
		}
	}

	note("%d dots differ, in (%d,%d) to (%d,%d); + is wrongly lit, - wrongly dark:",
	     count, left, top, right, bottom);
	for (int y = top; y <= bottom && y < top + SHOWN_HEIGHT; y++) {
		char line[SHOWN_WIDTH + 1] = "";

		for (int x = left; x <= right && x < left + SHOWN_WIDTH; x++) {
			int mark = picture_get(seen, x, y) * 2 + picture_get(expected, x, y);

			line[x - left] = ".-+#"[mark];
		}
		note("%3d %s", y, line);
	}
}

bool picture_matches(const struct picture *seen, const struct picture *expected)
{
	if (picture_equal(seen, expected))
		return true;

	if (seen->width != expected->width || seen->height != expected->height)
		note("the picture is %ux%u, not %ux%u", seen->width, seen->height,
		     expected->width, expected->height);
	else
		print_difference(seen, expected);

	return false;
}

int picture_load(struct picture *p, const char *path)
{
	char file[PICTURE_MAX_DOTS / 4];
	ssize_t size = file_read(NULL, path, file, sizeof(file) - 1);
	unsigned int width, height, pitch;
	u8 *dot = p->dots;
	int header;

	if (size < 0)
		return size;

	file[size] = '\0';
	if (sscanf(file, "P4 %4u %4u%n", &width, &height, &header) != 2 ||
	    width * height > PICTURE_MAX_DOTS)
		return -EINVAL;

	pitch = (width + 7) / 8;
	if (size != header + 1 + pitch * height)
		return -EINVAL;

	p->width = width;
	p->height = height;
	for (const char *row = file + header + 1; row < file + size; row += pitch)
		for (unsigned int x = 0; x < width; x++)
			*dot++ = !(row[x / 8] & 0x80 >> x % 8);

	return 0;
}
