// SPDX-License-Identifier: GPL-2.0-only
/* The text node's parser. The first byte chooses the screen, and where the input is split. */

#include <assert.h>
#include <string.h>

#include <linux/array_size.h>

#include "fuzz.h"
#include "text/internal.h"

static const u16 sizes[][2] = { { 256, 64 }, { 64, 256 }, { 280, 16 }, { 16, 280 } };

static size_t look(struct vfd_grid *grid, char dump[4 * VFD_MAX_CELLS + VFD_MAX_ROWS])
{
	static struct vfd_tiles tiles;

	vfd_grid_tiles(grid, vfd_grid_blinks(grid), &tiles);
	assert(tiles.cols * tiles.rows <= VFD_MAX_CELLS);

	return vfd_grid_dump(grid, dump, 4 * VFD_MAX_CELLS + VFD_MAX_ROWS);
}

void fuzz(const u8 *bytes, size_t size)
{
	char dumps[2][4 * VFD_MAX_CELLS + VFD_MAX_ROWS];
	struct vfd_grid whole, split, shown;
	size_t len, first;

	if (!size--)
		return;
	vfd_grid_init(&whole, sizes[*bytes % ARRAY_SIZE(sizes)][0],
		      sizes[*bytes % ARRAY_SIZE(sizes)][1]);
	first = size * *bytes++ / 256;
	split = whole;

	vfd_grid_write(&whole, bytes, size);
	vfd_grid_write(&split, bytes, first);
	shown = split;
	vfd_grid_end_frame(&split);
	vfd_grid_write(&split, bytes + first, size - first);
	vfd_grid_frame(&split, &shown);

	len = look(&whole, dumps[0]);
	assert(look(&split, dumps[1]) == len && !memcmp(dumps[0], dumps[1], len));

	for (int step = 0; step < 6 && vfd_grid_marquee_ms(&whole); step++)
		vfd_grid_marquee_step(&whole);
	vfd_grid_dump(&whole, dumps[0], sizeof(dumps[0]));
}
