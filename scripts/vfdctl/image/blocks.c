// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two-tone pictures of equal blocks, such as QR codes and pixel art. Ordinary scaling gives some
 * blocks more dots than others, and a code then does not scan.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image.h"

/* A few rectangles lie on some grid by chance, so edges must use this many lines each way. */
#define MIN_LINES	4

/* No display has room for more. */
#define MAX_BLOCKS	512

/* For a picture to be of blocks, these shares of its pixels and of its edges must be. */
#define MIN_TWO_TONE	0.75
#define MIN_ON_GRID	0.95

/* Any picture is close to some grid that is finer than this and not of whole pixels. */
#define MIN_UNEVEN_PITCH	3

/* In a code, half of all neighbours differ. In a logo, fewer than this share do. */
#define MIN_BUSY	0.35

/* For even blocks, a picture that is no code may shrink to this share of its ordinary size. */
#define MIN_SHRINK	0.75

/* A block that comes this close to a whole number of dots has it. */
#define ROUNDING	0.02

/* The sizes of QR codes, and of the square in three of their corners (ISO/IEC 18004) */
#define QR_MIN_SIDE	21
#define QR_MAX_SIDE	177
#define QR_SIDE_STEP	4
#define QR_FINDER_SIDE	7

/**
 * struct axis - the picture from left to right, or from top to bottom
 * @start: the first pixel after the margin
 * @len: the pixels from there to the other margin
 * @blocks: how many blocks those are
 */
struct axis {
	unsigned int start;
	unsigned int len;
	unsigned int blocks;
};

/**
 * struct grid - a picture's blocks
 * @image: the picture
 * @greys: its two tones
 * @has_margin: all of the border has one tone
 * @x: across
 * @y: down
 */
struct grid {
	const struct image *image;
	struct greys greys;
	bool has_margin;
	struct axis x;
	struct axis y;
};

static bool is_bright(const struct grid *grid, unsigned int x, unsigned int y)
{
	return *image_dot(grid->image, x, y) * 2 > grid->greys.min + grid->greys.max;
}

static bool has_margin(const struct grid *grid)
{
	unsigned int right = grid->image->width - 1, bottom = grid->image->height - 1;
	bool tone = is_bright(grid, 0, 0);

	for (unsigned int x = 0; x <= right; x++)
		if (is_bright(grid, x, 0) != tone || is_bright(grid, x, bottom) != tone)
			return false;
	for (unsigned int y = 0; y <= bottom; y++)
		if (is_bright(grid, 0, y) != tone || is_bright(grid, right, y) != tone)
			return false;

	return true;
}

/* A margin may be of any width, so the blocks are counted from its inner edge. */
static void trim_margin(struct grid *grid)
{
	unsigned int left = grid->image->width, top = grid->image->height, right = 0, bottom = 0;
	bool tone = is_bright(grid, 0, 0);

	for (unsigned int y = 0; y < grid->image->height; y++) {
		for (unsigned int x = 0; x < grid->image->width; x++) {
			if (is_bright(grid, x, y) == tone)
				continue;
			left = MIN(left, x);
			right = MAX(right, x);
			top = MIN(top, y);
			bottom = y;
		}
	}
	grid->x = (struct axis){ .start = left, .len = right + 1 - left };
	grid->y = (struct axis){ .start = top, .len = bottom + 1 - top };
}

static double pitch(const struct axis *axis)
{
	return (double)axis->len / axis->blocks;
}

static unsigned int middle_of(const struct axis *axis, unsigned int block)
{
	return axis->start + (block + 0.5) * pitch(axis);
}

static bool block_is_bright(const struct grid *grid, unsigned int column, unsigned int row)
{
	return is_bright(grid, middle_of(&grid->x, column), middle_of(&grid->y, row));
}

/* A finder is a square of the code's ink, with a ring of the other tone two blocks out. */
static bool is_finder(const struct grid *grid, unsigned int left, unsigned int top, bool ink)
{
	const int centre = QR_FINDER_SIDE / 2;

	for (int y = 0; y < QR_FINDER_SIDE; y++) {
		for (int x = 0; x < QR_FINDER_SIDE; x++) {
			bool in_ring = MAX(abs(x - centre), abs(y - centre)) == 2;

			if ((block_is_bright(grid, left + x, top + y) == ink) == in_ring)
				return false;
		}
	}

	return true;
}

/* A line of alternating blocks joins two finders, and so proves the number of blocks. */
static bool has_timing(const struct grid *grid, unsigned int row, bool ink)
{
	for (unsigned int x = QR_FINDER_SIDE; x < grid->x.blocks - QR_FINDER_SIDE; x++)
		if ((block_is_bright(grid, x, row) == ink) == x % 2)
			return false;

	return true;
}

/* The code may be turned or mirrored. Return: true with the number of its blocks in @grid. */
static bool find_qr_code(struct grid *grid, bool ink)
{
	unsigned int most = MIN(MIN(grid->x.len, grid->y.len), QR_MAX_SIDE);

	for (unsigned int side = QR_MIN_SIDE; side <= most; side += QR_SIDE_STEP) {
		unsigned int far = side - QR_FINDER_SIDE;

		grid->x.blocks = side;
		grid->y.blocks = side;
		if (is_finder(grid, 0, 0, ink) + is_finder(grid, far, 0, ink) +
		    is_finder(grid, 0, far, ink) + is_finder(grid, far, far, ink) >= 3 &&
		    (has_timing(grid, QR_FINDER_SIDE - 1, ink) || has_timing(grid, far, ink)))
			return true;
	}

	return false;
}

/*
 * A scanner needs a margin, so the code gets one of at least a block, whatever its file has. It
 * also gets full contrast, which neither the threshold nor dithering can change.
 */
static void draw_qr_code(const struct grid *grid, bool ink, struct image *scaled)
{
	unsigned int blocks = grid->x.blocks, room = MIN(scaled->width, scaled->height);
	unsigned int zoom = room / (blocks + 2), side = blocks * zoom;
	unsigned int left = (scaled->width - side) / 2, top = (scaled->height - side) / 2;

	if (!zoom) {
		scaled->qr_needs = blocks + 2;
		return;
	}

	memset(scaled->dots, ink ? 0 : WHITE, scaled->width * scaled->height);
	for (unsigned int y = 0; y < side; y++)
		for (unsigned int x = 0; x < side; x++)
			*image_dot(scaled, left + x, top + y) =
				block_is_bright(grid, x / zoom, y / zoom) ? WHITE : 0;
}

static bool is_two_tone(const struct grid *grid)
{
	size_t count = grid->image->width * grid->image->height, pure = 0;
	int slack = (grid->greys.max - grid->greys.min) / 8;

	for (size_t i = 0; i < count; i++)
		pure += grid->image->dots[i] <= grid->greys.min + slack ||
			grid->image->dots[i] >= grid->greys.max - slack;

	return pure >= MIN_TWO_TONE * count;
}

/*
 * For each column in @across and each row in @down, this counts the pixels whose tone differs from
 * the one before. Return: the sum of them all.
 */
static u32 count_edges(const struct grid *grid, u32 *across, u32 *down)
{
	u32 sum = 0;

	for (unsigned int row = 0, y = grid->y.start; row < grid->y.len; row++, y++) {
		for (unsigned int column = 0, x = grid->x.start; column < grid->x.len;
		     column++, x++) {
			bool tone = is_bright(grid, x, y);
			bool on_left = column && tone != is_bright(grid, x - 1, y);
			bool on_top = row && tone != is_bright(grid, x, y - 1);

			across[column] += on_left;
			down[row] += on_top;
			sum += on_left + on_top;
		}
	}

	return sum;
}

/* Blocks that are not whole pixels have their edge on one side of the line or on the other. */
static u32 edges_on_lines(const struct axis *axis, const u32 *edges)
{
	u32 sum = 0;

	for (unsigned int line = 1; line < axis->blocks; line++)
		sum += MAX(edges[line * axis->len / axis->blocks],
			   edges[howmany(line * axis->len, axis->blocks)]);

	return sum;
}

static unsigned int count_lines(const struct axis *axis, const u32 *edges)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < axis->len; i++)
		count += !!edges[i];

	return count;
}

static bool has_square_blocks(const struct grid *grid)
{
	const struct axis *x = &grid->x, *y = &grid->y;

	if (!y->blocks || y->blocks > MAX_BLOCKS)
		return false;
	if (pitch(x) < MIN_UNEVEN_PITCH)
		return pitch(x) == 2 && pitch(y) == 2;

	return fabs(y->blocks * pitch(x) - y->len) <= MAX(pitch(x) / 4, 1);
}

/*
 * Finds the largest square blocks that best explain the edges, be they single pixels.
 * Return: the share of the edges that lie between them, or 0 if there are too few to tell.
 */
static double find_blocks(struct grid *grid)
{
	u32 *across = allocate(grid->x.len * sizeof(u32));
	u32 *down = allocate(grid->y.len * sizeof(u32));
	u32 all = count_edges(grid, across, down), most = 0;
	struct grid trial = *grid;
	struct axis *x = &trial.x, *y = &trial.y;
	unsigned int lines = MIN(count_lines(x, across), count_lines(y, down));

	grid->x.blocks = x->len;
	grid->y.blocks = y->len;
	for (x->blocks = 1; x->blocks <= MIN(x->len / 2, MAX_BLOCKS); x->blocks++) {
		u32 count;

		y->blocks = lround(y->len / pitch(x));
		if (!has_square_blocks(&trial))
			continue;
		count = edges_on_lines(x, across) + edges_on_lines(y, down);
		if (count > most && count >= MIN_ON_GRID * all) {
			most = count;
			*grid = trial;
		}
	}
	free(across);
	free(down);

	if (lines < MIN_LINES)
		return 0;

	return most ? (double)most / all : 1;
}

static bool is_busy(const struct grid *grid)
{
	unsigned int changes = 0;

	for (unsigned int y = 1; y < grid->y.blocks; y++) {
		for (unsigned int x = 1; x < grid->x.blocks; x++) {
			changes += block_is_bright(grid, x, y) != block_is_bright(grid, x - 1, y);
			changes += block_is_bright(grid, x, y) != block_is_bright(grid, x, y - 1);
		}
	}

	return changes >= MIN_BUSY * 2 * (grid->x.blocks - 1) * (grid->y.blocks - 1);
}

/* Return: where @len dots begin among @room, if their middle is to stay where it is in @whole. */
static unsigned int place(const struct axis *axis, unsigned int whole, unsigned int len,
			  unsigned int room)
{
	double start = (axis->start + axis->len / 2.0) * room / whole - len / 2.0;

	return MIN(MAX(start + 0.25, 0), room - len);
}

/* The blocks keep their place and their greys. An ordinary logo is left as it was scaled. */
static void even_other_blocks(struct grid *grid, struct image *scaled)
{
	const struct image *image = grid->image;
	double on_grid = find_blocks(grid);
	bool is_pixel_art = on_grid == 1 && pitch(&grid->x) > 1;
	/* One side of @scaled was rounded, so the longer says best how large a block has become. */
	double dots = image->width > image->height ?
		      pitch(&grid->x) * scaled->width / image->width :
		      pitch(&grid->y) * scaled->height / image->height;
	unsigned int zoom = MIN(dots + ROUNDING, MIN(scaled->width / grid->x.blocks,
						     scaled->height / grid->y.blocks));
	unsigned int width = grid->x.blocks * zoom, height = grid->y.blocks * zoom, left, top;

	if (!zoom || !on_grid)
		return;
	if (!is_busy(grid) && !(is_pixel_art && zoom >= MIN_SHRINK * dots))
		return;

	left = place(&grid->x, image->width, width, scaled->width);
	top = place(&grid->y, image->height, height, scaled->height);
	memset(scaled->dots, grid->has_margin ? *image->dots : 0, scaled->width * scaled->height);
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			*image_dot(scaled, left + x, top + y) =
				*image_dot(image, middle_of(&grid->x, x / zoom),
					   middle_of(&grid->y, y / zoom));
}

void image_even_blocks(const struct image *image, struct image *scaled)
{
	struct grid grid = { .image = image, .x.len = image->width, .y.len = image->height };

	if (scaled->width == image->width && scaled->height == image->height)
		return;

	grid.greys = image_greys(image);
	if (grid.greys.max - grid.greys.min < MIN_CONTRAST)
		return;
	grid.has_margin = has_margin(&grid);
	if (grid.has_margin)
		trim_margin(&grid);

	/* Any other frame keeps its size, or the picture would jump if the next had no blocks. */
	if (find_qr_code(&grid, false))
		draw_qr_code(&grid, false, scaled);
	else if (find_qr_code(&grid, true))
		draw_qr_code(&grid, true, scaled);
	else if (!image->is_frame && is_two_tone(&grid))
		even_other_blocks(&grid, scaled);
}
