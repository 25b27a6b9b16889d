// SPDX-License-Identifier: GPL-2.0-only
/* This finds the character that a cell's dots show. */

#include <linux/array_size.h>
#include <linux/bug.h>

#include "internal.h"

/*
 * These blocks hold the console font's letters and signs that some module has too. Where two
 * characters have the same dots, the earlier one is found.
 */
static const struct {
	u16 first;
	u16 last;
} blocks[] = {
	{ ' ', 0x017e },	/* Latin */
	{ 0x0401, 0x045e },	/* Cyrillic */
	{ 0x2013, 0x203a },	/* punctuation */
	{ 0x20ac, 0x20ac },	/* the euro */
	{ 0x2116, 0x2122 },	/* the signs for a number and a trade mark */
};

#define MAX_PATTERNS	512

/* These are the characters of those blocks that the font has, and their dots. */
static u16 characters[MAX_PATTERNS];
static u64 patterns[MAX_PATTERNS];
static unsigned int count;

static void add_pattern(u16 unicode)
{
	u8 dots[VFD_CELL_WIDTH];

	if (!vfd_font_has(unicode) || WARN_ON_ONCE(count == MAX_PATTERNS))
		return;

	vfd_font_draw(unicode, dots);
	for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
		patterns[count] |= (u64)dots[x] << 8 * x;
	characters[count++] = unicode;
}

/* This must be called once before the other two functions. */
void vfd_recognise_init(void)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(blocks); i++)
		for (u16 unicode = blocks[i].first; unicode <= blocks[i].last; unicode++)
			add_pattern(unicode);
}

/**
 * vfd_recognise() - say which character of the driver's font a cell shows
 * @dots: as from vfd_bitmap_cell()
 *
 * Return: a tile without dots, whose character is 0 if there is none.
 */
struct vfd_tile vfd_recognise(u64 dots)
{
	/* No character lights the last column, unless it is reversed. */
	bool reverse = dots >> 8 * VFD_FONT_WIDTH;

	if (reverse)
		dots ^= VFD_FULL_CELL;
	for (unsigned int i = 0; i < count; i++)
		if (patterns[i] == dots)
			return (struct vfd_tile){ .unicode = characters[i], .reverse = reverse };

	return (struct vfd_tile){};
}

/**
 * vfd_recognise_font() - say whether a 6x8 console font is the driver's
 * @rows: eight bytes for each character of ASCII, bit 7 leftmost
 *
 * Return: whether it agrees in a few glyphs that no two fonts draw alike.
 */
bool vfd_recognise_font(const u8 *rows)
{
	for (const char *c = "@&Qag"; *c; c++)
		for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
			for (unsigned int y = 0; y < VFD_BAND_HEIGHT; y++)
				if ((rows[*c * VFD_BAND_HEIGHT + y] >> (7 - x) ^
				     patterns[*c - ' '] >> (8 * x + y)) & 1)
					return false;

	return true;
}
