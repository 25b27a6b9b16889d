// SPDX-License-Identifier: GPL-2.0-only
/* This draws the text node's grid: shifted, scrolled, enlarged and with its cursor. */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "internal.h"

/* A dump shows the user glyphs as subscript digits, which the font lacks. */
#define DUMPED_GLYPH_0	0x2080

/* A title scrolls in a loop with this many blanks after it, and pauses for this many steps. */
#define TITLE_GAP	3
#define TITLE_PAUSE	4

/* This says how far a title has scrolled. */
struct vfd_title_scroll {
	u32 sum;	/* of its text */
	u16 length;	/* the cells in its ring; 0 if it fits, and so stands still */
	u16 steps;	/* taken in this round */
};

/*
 * The grid as it would be if no more input came
 *
 * The parser holds back bytes that could begin a UTF-8 character, yet the
 * degree sign that ends "21\337" has to show. Printing it for good would make
 * the grid depend on where the input was split, so it is only laid over.
 */
struct vfd_view {
	const struct vfd_grid *grid;
	unsigned int width;		/* of the cursor's row */
	unsigned int held_at;		/* the column of the first held byte, in that row */
	unsigned int held_len;		/* how many of them find a cell */
	unsigned int scrolled;		/* rows that they push off the top */
	unsigned int x;			/* the cursor's column after them */
	unsigned int y;			/* its row */
	struct vfd_title_scroll scroll[VFD_TITLES + 1];	/* by title_of[] */
};

static void overlay_held_bytes(struct vfd_view *view)
{
	const struct vfd_grid *grid = view->grid;
	unsigned int last, row;

	view->width = vfd_grid_row_width(grid, grid->y);
	view->held_at = min(view->x, view->width);
	view->held_len = grid->y < grid->rows ? grid->parser.held_len : 0;
	/* A byte that would scroll only some of the rows is left to wait. */
	if (!grid->wrap || view->width > grid->cols ||
	    grid->bottom - grid->top < grid->rows - 1)
		view->held_len = min(view->held_len, view->width - view->held_at);
	if (!view->held_len)
		return;

	last = view->held_at + view->held_len - 1;
	row = grid->y + last / view->width;
	view->x = last % view->width + 1;
	view->y = min(row, grid->rows - 1U);
	view->scrolled = row - view->y;
}

/* Programs often clear and rewrite a title, so it restarts only if its text has changed. */
static struct vfd_title_scroll scroll_of(const struct vfd_view *view, unsigned int y)
{
	const struct vfd_grid *grid = view->grid;
	const struct vfd_title *title = &grid->title[grid->title_of[y] - 1];
	struct vfd_title_scroll scroll = {};
	unsigned int length = 0;

	for (unsigned int x = 0; x < VFD_TITLE_CELLS; x++) {
		scroll.sum = scroll.sum * 65599 + title->cell[x].code;
		if (title->cell[x].code != ' ')
			length = x + 1;
	}
	if (y == grid->y && view->held_len)
		length = max(length, view->x);

	scroll.length = length > grid->cols ? length + TITLE_GAP : 0;
	scroll.steps = scroll.sum == title->sum ? title->steps : 0;

	return scroll;
}

static struct vfd_view view_of(const struct vfd_grid *grid)
{
	struct vfd_view view = { .grid = grid, .x = grid->x, .y = grid->y };

	/* While a scroll is due the row counts as full, so that held bytes begin the next. */
	if (grid->scroll_due)
		view.x = vfd_grid_row_width(grid, grid->y);

	overlay_held_bytes(&view);
	for (unsigned int y = 0; y < grid->rows; y++)
		if (grid->title_of[y])
			view.scroll[grid->title_of[y]] = scroll_of(&view, y);

	/* After a full row the cursor rests on its last cell. */
	if (view.x == grid->cols)
		view.x--;

	return view;
}

/* Returns the scroll state of the row that is shown at @row, or NULL if it stands still. */
static const struct vfd_title_scroll *scrolling(const struct vfd_view *view, unsigned int row)
{
	unsigned int y = row + view->scrolled;
	unsigned int title = y < view->grid->rows ? view->grid->title_of[y] : 0;

	return view->scroll[title].length ? &view->scroll[title] : NULL;
}

/* Shifting the display rotates each row. Returns the grid's column that is shown at @col. */
static unsigned int unshifted(const struct vfd_grid *grid, unsigned int col)
{
	return (col + grid->shift) % grid->cols;
}

static struct vfd_cell view_cell(const struct vfd_view *view, unsigned int col, unsigned int row)
{
	const struct vfd_title_scroll *scroll = scrolling(view, row);
	const struct vfd_grid *grid = view->grid;
	unsigned int x = unshifted(grid, col);
	unsigned int y = row + view->scrolled;
	unsigned int held;

	if (scroll && scroll->steps > TITLE_PAUSE)
		x = (x + scroll->steps - TITLE_PAUSE) % scroll->length;

	held = (y - grid->y) * view->width + x - view->held_at;
	if (held < view->held_len && x < view->width)
		return vfd_grid_styled(grid, vfd_grid_legacy(grid, grid->parser.held[held]));

	return vfd_grid_cell(grid, x, y);
}

static unsigned int shown_rows(const struct vfd_grid *grid)
{
	if (!grid->visible)
		return 0;

	return grid->one_row ? 1 : grid->rows;
}

/* Returns whether a blinking cursor is visible, so that the tiles depend on its phase. */
bool vfd_grid_blinks(const struct vfd_grid *grid)
{
	struct vfd_view view = view_of(grid);

	return grid->blink && view.x < grid->cols && view.y < shown_rows(grid) &&
	       !scrolling(&view, view.y);
}

/* Returns the time between calls of vfd_grid_marquee_step(), or 0 if no visible title scrolls. */
unsigned int vfd_grid_marquee_ms(const struct vfd_grid *grid)
{
	struct vfd_view view = view_of(grid);

	for (unsigned int row = 0; row < shown_rows(grid); row++)
		if (scrolling(&view, row))
			return grid->step_ms;

	return 0;
}

/* Moves each title that is too long by a cell, unless it is pausing. */
void vfd_grid_marquee_step(struct vfd_grid *grid)
{
	struct vfd_view view = view_of(grid);

	for (unsigned int i = 0; i < VFD_TITLES; i++) {
		const struct vfd_title_scroll *at = &view.scroll[i + 1];

		if (at->length) {
			grid->title[i].sum = at->sum;
			grid->title[i].steps = (at->steps + 1) % (at->length + TITLE_PAUSE);
		}
	}
}

/**
 * vfd_grid_marquee_follow() - move a grid's titles to where they are on the screen
 * @grid: the grid
 * @shown: the earlier copy of it that is on the screen, and has taken a step
 *
 * @grid takes no step of its own, because a title that is half written would start again.
 */
void vfd_grid_marquee_follow(struct vfd_grid *grid, const struct vfd_grid *shown)
{
	for (unsigned int i = 0; i < VFD_TITLES; i++) {
		grid->title[i].sum = shown->title[i].sum;
		grid->title[i].steps = shown->title[i].steps;
	}
}

static struct vfd_tile draw_cell(const struct vfd_view *view, unsigned int col, unsigned int row,
				 bool blink_on)
{
	const struct vfd_grid *grid = view->grid;
	bool at_cursor = unshifted(grid, col) == view->x && row == view->y &&
			 !scrolling(view, row);
	bool block = at_cursor && grid->blink && blink_on;
	bool underline = at_cursor && grid->cursor;
	struct vfd_cell cell = view_cell(view, col, row);
	struct vfd_tile tile = { .reverse = cell.reverse };

	if (cell.code < VFD_USER_GLYPHS)
		memcpy(tile.dots, grid->glyph[cell.code], sizeof(tile.dots));
	else
		vfd_font_draw(cell.code, tile.dots);

	if (cell.code >= VFD_USER_GLYPHS && !block && !underline)
		tile.unicode = cell.code;

	for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++) {
		if (underline && x < VFD_FONT_WIDTH)
			tile.dots[x] |= BIT(VFD_BAND_HEIGHT - 1);
		if (cell.reverse)
			tile.dots[x] ^= 0xff;
		if (block && x < VFD_FONT_WIDTH)
			tile.dots[x] = 0xff;
	}

	return tile;
}

/* Returns one of the four tiles that show @small at double size. */
static struct vfd_tile enlarge(const struct vfd_tile *small, bool right, bool lower)
{
	struct vfd_tile tile = {};

	for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++) {
		u8 column = small->dots[(right * VFD_CELL_WIDTH + x) / 2];

		for (unsigned int y = 0; y < VFD_BAND_HEIGHT; y++)
			if (column & BIT((lower * VFD_BAND_HEIGHT + y) / 2))
				tile.dots[x] |= BIT(y);
	}

	return tile;
}

/**
 * vfd_grid_tiles() - draw the grid
 * @grid: the grid
 * @blink_on: a blinking cursor is in its lit phase
 * @tiles: gets the small font's whole grid, whichever font is in use
 */
void vfd_grid_tiles(const struct vfd_grid *grid, bool blink_on, struct vfd_tiles *tiles)
{
	struct vfd_view view = view_of(grid);
	struct vfd_tile *tile = tiles->tile;

	tiles->cols = grid->full_cols;
	tiles->rows = grid->full_rows;
	tiles->large = grid->large;

	for (unsigned int y = 0; y < tiles->rows; y++) {
		for (unsigned int x = 0; x < tiles->cols; x++, tile++) {
			unsigned int col = x >> grid->large;
			unsigned int row = y >> grid->large;

			if (col >= grid->cols || row >= shown_rows(grid)) {
				*tile = (struct vfd_tile){ .unicode = ' ' };
				continue;
			}

			*tile = draw_cell(&view, col, row, blink_on);
			if (grid->large && (tile->unicode != ' ' || tile->reverse))
				*tile = enlarge(tile, x & 1, y & 1);
		}
	}
}

/**
 * vfd_grid_dump() - give the cells as UTF-8, a line for each row
 * @grid: the grid
 * @buf: gets whole characters, and no terminator
 * @size: the room in @buf; four bytes for each cell are always enough
 *
 * Rows that are switched off are included.
 *
 * Return: the number of bytes in @buf.
 */
size_t vfd_grid_dump(const struct vfd_grid *grid, char *buf, size_t size)
{
	struct vfd_view view = view_of(grid);
	size_t used = 0;

	for (unsigned int row = 0; row < grid->rows; row++) {
		for (unsigned int col = 0; col <= grid->cols; col++) {
			u16 code = col < grid->cols ? view_cell(&view, col, row).code : '\n';
			u8 bytes[VFD_MAX_UTF8];
			size_t len;

			if (code < VFD_USER_GLYPHS)
				code += DUMPED_GLYPH_0;

			len = vfd_charset_utf8(code, bytes);
			if (len > size - used)
				return used;

			memcpy(buf + used, bytes, len);
			used += len;
		}
	}

	return used;
}
