/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as the glass holds them */
#ifndef NORITAKE_BITMAP_H
#define NORITAKE_BITMAP_H

#include <linux/types.h>

#define VFD_MAX_WIDTH	280
#define VFD_MAX_HEIGHT	64
#define VFD_MAX_DOTS	16384

/* Every module packs a column's dots into bytes; a row of those is a band. */
#define VFD_BAND_HEIGHT	8

/**
 * struct vfd_bitmap - a picture, in the coordinates of the glass
 * @col: a word for each column, bit y set if the dot in row y is lit. Dots
 *	beyond the display's size are clear.
 */
struct vfd_bitmap {
	u64 col[VFD_MAX_WIDTH];
};

/**
 * struct vfd_rect - an area in whole bands
 * @x: its first column
 * @width: its columns
 * @band: its first band
 * @bands: its bands
 */
struct vfd_rect {
	u16 x;
	u16 width;
	u8 band;
	u8 bands;
};

/* Eight dots of column @x, bit 0 on top */
static inline u8 vfd_bitmap_byte(const struct vfd_bitmap *bitmap, unsigned int x,
				 unsigned int band)
{
	return bitmap->col[x] >> (band * VFD_BAND_HEIGHT);
}

#endif
