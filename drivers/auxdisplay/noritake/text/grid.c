// SPDX-License-Identifier: GPL-2.0-only
/* The text node's grid of cells, and the ways to change it */

#include <linux/ctype.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "internal.h"

#define EVERY_EIGHTH	0x0101010101010101ULL
#define STEP_MS		250

#define HD44780_DEGREE	0xdf
#define HD44780_BLOCK	0xff
/* These are Latin-1's letters beyond ASCII. */
#define FIRST_LETTER	0xc0
#define LAST_LETTER	0xff

const size_t vfd_grid_size = sizeof(struct vfd_grid);

static const struct vfd_cell blank = { .code = ' ' };

static struct vfd_cell *grid_row(struct vfd_grid *grid, unsigned int y)
{
	return &grid->cell[y * grid->full_cols];
}

static struct vfd_cell *row_cells(struct vfd_grid *grid, unsigned int y)
{
	unsigned int title = grid->title_of[y];

	return title ? grid->title[title - 1].cell : grid_row(grid, y);
}

/* In terminal mode, as on the console, a cell's background decides whether it is lit. */
static bool on_light(const struct vfd_grid *grid)
{
	return grid->mode != VFD_CHARLCD && grid->style.on_light;
}

/* Erased cells take the background's colour, but are never reversed. */
static void fill_blank(const struct vfd_grid *grid, struct vfd_cell *cells, unsigned int count)
{
	const struct vfd_cell erased = { ' ', on_light(grid) };

	while (count--)
		*cells++ = erased;
}

/* Returns the number of cells that row @y can hold. */
unsigned int vfd_grid_row_width(const struct vfd_grid *grid, unsigned int y)
{
	return y < grid->rows && grid->title_of[y] ? VFD_TITLE_CELLS : grid->cols;
}

/* Any place off the grid is blank. */
struct vfd_cell vfd_grid_cell(const struct vfd_grid *grid, unsigned int x, unsigned int y)
{
	if (y >= grid->rows || x >= vfd_grid_row_width(grid, y))
		return blank;
	if (grid->title_of[y])
		return grid->title[grid->title_of[y] - 1].cell[x];

	return grid->cell[y * grid->full_cols + x];
}

void vfd_grid_set_large(struct vfd_grid *grid, bool large)
{
	grid->large = large;
	grid->cols = grid->full_cols >> large;
	grid->rows = grid->full_rows >> large;
	grid->top = 0;
	grid->bottom = grid->rows - 1;
	grid->shift %= grid->cols;
	grid->printed = 0;
}

void vfd_grid_move(struct vfd_grid *grid, u16 x, u16 y)
{
	grid->x = x;
	grid->y = y;
	grid->row_end = x;
	grid->printed = 0;
	grid->scroll_due = false;
}

/* Blank the rows from @from to just before @to, which then hold no title. */
void vfd_grid_erase_rows(struct vfd_grid *grid, unsigned int from, unsigned int to)
{
	for (unsigned int y = from; y < to && y < grid->full_rows; y++) {
		fill_blank(grid, grid_row(grid, y), grid->full_cols);
		grid->title_of[y] = 0;
	}

	grid->printed = 0;
}

void vfd_grid_clear(struct vfd_grid *grid)
{
	vfd_grid_erase_rows(grid, 0, grid->full_rows);
	grid->shift = 0;
	vfd_grid_move(grid, 0, 0);
	if (grid->frame == VFD_FRAME_DONE)
		grid->frame = VFD_FRAME_CLEARED;
}

/* A reset keeps the user glyphs, as it does in an HD44780. */
void vfd_grid_reset(struct vfd_grid *grid)
{
	grid->light = true;
	grid->visible = true;
	grid->one_row = false;
	grid->wrap = false;
	grid->insert = false;
	grid->late_scroll = false;
	grid->mode = VFD_CHARLCD;
	grid->style = (struct vfd_style){};
	grid->saved = (struct vfd_saved_cursor){};
	grid->main_screen.saved = false;
	grid->tabs = EVERY_EIGHTH;
	grid->step_ms = STEP_MS;
	vfd_grid_set_large(grid, false);
	vfd_grid_clear(grid);
}

/**
 * vfd_grid_init() - make a blank grid with no cursor
 * @grid: the grid
 * @width: dots across, after rotation; two cells or more
 * @height: dots down, likewise; VFD_MAX_DOTS in all at most
 */
void vfd_grid_init(struct vfd_grid *grid, unsigned int width, unsigned int height)
{
	memset(grid, 0, sizeof(*grid));
	grid->full_cols = width / VFD_CELL_WIDTH;
	grid->full_rows = height / VFD_BAND_HEIGHT;
	vfd_grid_reset(grid);
}

void vfd_grid_set_charset(struct vfd_grid *grid, bool windows_1252)
{
	grid->windows_1252 = windows_1252;
}

struct vfd_grid_status vfd_grid_status(const struct vfd_grid *grid)
{
	return (struct vfd_grid_status){ grid->cols, grid->rows, grid->windows_1252,
					 grid->light, grid->visible, grid->mode };
}

/* Returns whether a program has asked for the light to flash, and clears that request. */
bool vfd_grid_take_flash(struct vfd_grid *grid)
{
	bool flash = grid->flash;

	grid->flash = false;

	return flash;
}

static bool is_blank(struct vfd_cell cell)
{
	return cell.code == ' ' && !cell.reverse;
}

/**
 * vfd_grid_frame() - say whether the grid may be only partly written
 * @grid: the grid
 * @shown: the earlier copy of it that is on the screen
 *
 * Return: the frame's state. A clear counts as done once text has come for every cell that has
 * any in @shown, because nothing can blink then. That includes a title's cells beyond the edge,
 * without which it would be taken for new text and start again.
 */
enum vfd_frame vfd_grid_frame(const struct vfd_grid *grid, const struct vfd_grid *shown)
{
	if (grid->frame != VFD_FRAME_CLEARED)
		return grid->frame;

	for (unsigned int y = 0; y < shown->rows; y++)
		for (unsigned int x = 0; x < vfd_grid_row_width(shown, y); x++)
			if (is_blank(vfd_grid_cell(grid, x, y)) &&
			    !is_blank(vfd_grid_cell(shown, x, y)))
				return VFD_FRAME_CLEARED;

	return VFD_FRAME_DONE;
}

void vfd_grid_end_frame(struct vfd_grid *grid)
{
	grid->frame = VFD_FRAME_DONE;
}

/* Blank the cursor's row from column @from to just before @to. */
void vfd_grid_erase(struct vfd_grid *grid, unsigned int from, unsigned int to)
{
	to = min(to, vfd_grid_row_width(grid, grid->y));
	if (grid->y < grid->rows && from < to)
		fill_blank(grid, row_cells(grid, grid->y) + from, to - from);
}

/* Insert @count blanks at the cursor, or if that is negative delete so many cells. */
void vfd_grid_slide(struct vfd_grid *grid, int count)
{
	int room = (int)vfd_grid_row_width(grid, grid->y) - grid->x;
	struct vfd_cell *at;
	int gone, kept;

	if (grid->y >= grid->rows || room <= 0)
		return;

	at = row_cells(grid, grid->y) + grid->x;
	gone = min(count < 0 ? -count : count, room);
	kept = room - gone;
	memmove(count < 0 ? at : at + gone, count < 0 ? at + gone : at, kept * sizeof(*at));
	fill_blank(grid, count < 0 ? at + kept : at, gone);
}

/* Inserts @count blank rows at @y in the scrolling region, or deletes rows if it is negative. */
void vfd_grid_scroll(struct vfd_grid *grid, unsigned int y, int count)
{
	unsigned int gone, kept, from, to, first_blank;

	if (y < grid->top || y > grid->bottom)
		return;

	gone = min_t(unsigned int, count < 0 ? -count : count, grid->bottom + 1 - y);
	kept = grid->bottom + 1 - y - gone;
	from = count < 0 ? y + gone : y;
	to = count < 0 ? y : y + gone;
	first_blank = count < 0 ? y + kept : y;

	memmove(grid_row(grid, to), grid_row(grid, from),
		kept * grid->full_cols * sizeof(blank));
	memmove(grid->title_of + to, grid->title_of + from, kept);
	vfd_grid_erase_rows(grid, first_blank, first_blank + gone);
}

/* Let row @y hold a title, if fewer than VFD_TITLES others do. */
void vfd_grid_begin_title(struct vfd_grid *grid, unsigned int y)
{
	if (y >= grid->rows)
		return;

	for (unsigned int i = 0; i < VFD_TITLES && !grid->title_of[y]; i++) {
		struct vfd_cell *cells = grid->title[i].cell;

		if (memchr(grid->title_of, i + 1, sizeof(grid->title_of)))
			continue;

		fill_blank(grid, cells, VFD_TITLE_CELLS);
		memcpy(cells, grid_row(grid, y), grid->full_cols * sizeof(*cells));
		grid->title_of[y] = i + 1;
	}
}

/* Makes a title an ordinary row again, which keeps as much of the text as fits. */
void vfd_grid_end_title(struct vfd_grid *grid, unsigned int y)
{
	if (y >= grid->full_rows || !grid->title_of[y])
		return;

	memcpy(grid_row(grid, y), row_cells(grid, y), grid->full_cols * sizeof(blank));
	grid->title_of[y] = 0;
	grid->printed = 0;
}

/* This leaves row_end, so that the newline of CR LF spares the row's text. */
void vfd_grid_carriage_return(struct vfd_grid *grid)
{
	grid->x = 0;
	grid->printed = 0;
}

/* Go to column @x of the next row, scrolling if this is the region's last. */
void vfd_grid_line_feed(struct vfd_grid *grid, unsigned int x)
{
	unsigned int y = min_t(unsigned int, grid->y, grid->rows - 1);

	if (y == grid->bottom)
		vfd_grid_scroll(grid, grid->top, -1);
	else if (y < grid->rows - 1)
		y++;

	vfd_grid_move(grid, min(x, grid->cols - 1U), y);
}

/* Whatever uses the cursor's place calls this first, so that a late scroll changes no result. */
void vfd_grid_scroll_if_due(struct vfd_grid *grid)
{
	if (grid->scroll_due)
		vfd_grid_line_feed(grid, 0);
}

/* Go to the start of the next row. A late scroll keeps a log's last line on the last row. */
void vfd_grid_next_line(struct vfd_grid *grid)
{
	if (grid->late_scroll && grid->y == grid->bottom) {
		vfd_grid_move(grid, 0, grid->y);
		grid->scroll_due = true;
	} else {
		vfd_grid_line_feed(grid, 0);
	}
}

/* A newline in charlcd blanks the rest of the row, and without wrap never scrolls. */
void vfd_grid_newline(struct vfd_grid *grid)
{
	vfd_grid_erase(grid, grid->row_end, VFD_ROW_END);
	if (grid->wrap)
		vfd_grid_next_line(grid);
	else
		vfd_grid_move(grid, 0, (grid->y + 1) % grid->rows);
}

struct vfd_cell vfd_grid_styled(const struct vfd_grid *grid, u16 code)
{
	return (struct vfd_cell){ code, grid->style.reverse != on_light(grid) };
}

/*
 * Reads a byte over 7Fh that is no part of a UTF-8 character. Terminal programs mean Latin-1 by it.
 * But scripts mix tput with the HD44780's degree sign and block, which are told from Latin-1's
 * sharp s and y with diaeresis by the fact that no word begins with those.
 */
u16 vfd_grid_legacy(const struct vfd_grid *grid, u8 byte)
{
	u16 last = vfd_grid_cell(grid, grid->x - 1, grid->y).code;
	bool in_word = last < 0x80 ? isalpha(last) : last >= FIRST_LETTER && last <= LAST_LETTER;
	bool latin1 = grid->mode != VFD_CHARLCD &&
		      (in_word || (byte != HD44780_DEGREE && byte != HD44780_BLOCK));

	return vfd_charset_legacy(byte, grid->windows_1252 || latin1);
}

void vfd_grid_print(struct vfd_grid *grid, u16 code)
{
	unsigned int width;

	/* Wrapping no sooner than this lets a full row and its newline take one row. */
	if (grid->scroll_due || (grid->wrap && grid->x >= grid->cols && grid->y < grid->rows &&
				 !grid->title_of[grid->y]))
		vfd_grid_line_feed(grid, 0);

	width = vfd_grid_row_width(grid, grid->y);
	if (grid->insert)
		vfd_grid_slide(grid, 1);

	grid->printed = grid->x < width && grid->y < grid->rows ? grid->x + 1 : 0;
	if (grid->printed)
		row_cells(grid, grid->y)[grid->x] = vfd_grid_styled(grid, code);

	/* A terminal that does not wrap goes on writing into its last column. */
	if (grid->x + (grid->mode != VFD_CHARLCD && !grid->wrap) < width)
		grid->x++;
	grid->row_end = grid->x;
}

void vfd_grid_accent(struct vfd_grid *grid, u32 mark)
{
	struct vfd_cell *cell;

	if (!grid->printed)
		return;

	cell = &row_cells(grid, grid->y)[grid->printed - 1];
	cell->code = vfd_charset_compose(cell->code, mark);
}
