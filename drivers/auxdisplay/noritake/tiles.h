/* SPDX-License-Identifier: GPL-2.0-only */
/* A screen of text, ready to be drawn */
#ifndef NORITAKE_TILES_H
#define NORITAKE_TILES_H

#include <linux/types.h>

#include "bitmap.h"
#include "chip.h"

#define VFD_MAX_CELLS	(VFD_MAX_DOTS / (VFD_CELL_WIDTH * VFD_BAND_HEIGHT))

/**
 * struct vfd_tile - how one cell looks
 * @dots: its columns in the driver's font, bit 0 on top, all effects applied
 * @unicode: the character, if a module's own glyph for it would do as well;
 *	0 for a user glyph, a cell under the cursor and a part of a large character
 * @reverse: @unicode is shown dark on lit
 */
struct vfd_tile {
	u8 dots[VFD_CELL_WIDTH];
	u16 unicode;
	bool reverse;
};

/**
 * struct vfd_tiles - a grid of tiles
 * @cols: tiles across
 * @rows: tiles down
 * @large: the large font is in use, so no tile is a whole character
 * @tile: row by row
 */
struct vfd_tiles {
	u8 cols;
	u8 rows;
	bool large;
	struct vfd_tile tile[VFD_MAX_CELLS];
};

#endif
