// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a VT102 and the Linux console do to the grid. No count makes for more
 * work than the grid has cells.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "internal.h"

#define SO	0x0e
#define SI	0x0f

#define INSERT_MODE	4

/* These are the numbers in "ESC[?...h". The last two are this driver's own. */
#define ORIGIN_MODE	6
#define WRAP_MODE	7
#define CURSOR_MODE	25
#define ALT_SCREEN_MODE	1049
#define FRAME_MODE	2026
#define TERMINAL_MODE	7000
#define VT102_MODE	7001

/* Unlike charlcd's, a terminal's cursor stops at the edges. */
static void go(struct vfd_grid *grid, int x, int y)
{
	y = clamp(y, 0, grid->rows - 1);
	vfd_grid_move(grid, clamp(x, 0, (int)vfd_grid_row_width(grid, y) - 1), y);
}

/* Moves to a row that a program has named, which origin mode counts from the region's top. */
static void go_to_row(struct vfd_grid *grid, int x, int row)
{
	go(grid, x, grid->style.origin ? min_t(int, grid->top + row, grid->bottom) : row);
}

/* The scrolling region's edges stop a cursor that is not beyond them already. */
static void go_down(struct vfd_grid *grid, int x, int rows)
{
	int y = grid->y + rows;

	if (grid->y >= grid->top)
		y = max_t(int, y, grid->top);
	if (grid->y <= grid->bottom)
		y = min_t(int, y, grid->bottom);

	go(grid, x, y);
}

static void tab(struct vfd_grid *grid, int direction, unsigned int stops)
{
	int x = min_t(int, grid->x, grid->cols - 1);

	while (stops && x + direction >= 0 && x + direction < grid->cols) {
		x += direction;
		stops -= grid->tabs >> x & 1;
	}

	if (direction < 0 || x > grid->x)
		go(grid, x, grid->y);
}

static u64 tab_at_cursor(const struct vfd_grid *grid)
{
	return grid->x < grid->cols ? 1ULL << grid->x : 0;
}

static struct vfd_saved_cursor saved_cursor(const struct vfd_grid *grid)
{
	return (struct vfd_saved_cursor){ grid->x, grid->y, grid->style };
}

static void restore_cursor(struct vfd_grid *grid, const struct vfd_saved_cursor *saved)
{
	grid->style = saved->style;
	go(grid, saved->x, saved->y);
}

/* Acts on a control code as a terminal does, which ignores most. */
void vfd_terminal_control(struct vfd_grid *grid, u8 code)
{
	switch (code) {
	case '\b':
		go(grid, grid->x - 1, grid->y);
		break;
	case '\t':
		tab(grid, 1, 1);
		break;
	case '\n':
		/* The node has no output processing, unless a program asks for it. */
		if (grid->mode == VFD_VT102)
			vfd_grid_line_feed(grid, grid->x);
		else
			vfd_grid_next_line(grid);
		break;
	case '\v':
	case '\f':
		vfd_grid_line_feed(grid, grid->x);
		break;
	case '\r':
		vfd_grid_carriage_return(grid);
		break;
	case SO:
	case SI:
		grid->style.shifted = code == SO;
		break;
	}
}

/* Acts on ESC, the parser's prefix if it has one, and @final. */
void vfd_terminal_escape(struct vfd_grid *grid, u8 final)
{
	u8 prefix = grid->parser.prefix;

	if (prefix == '(' || prefix == ')')
		grid->style.lines[prefix == ')'] = final == '0';
	/* A backslash only ends a string. */
	if (prefix || final == '\\')
		return;

	vfd_grid_scroll_if_due(grid);

	switch (final) {
	case '7':
		grid->saved = saved_cursor(grid);
		break;
	case '8':
		restore_cursor(grid, &grid->saved);
		break;
	case 'D':
	case 'E':
		vfd_grid_line_feed(grid, final == 'D' ? grid->x : 0);
		break;
	case 'H':
		grid->tabs |= tab_at_cursor(grid);
		break;
	case 'M':
		if (grid->y == grid->top)
			vfd_grid_scroll(grid, grid->top, 1);
		go_down(grid, grid->x, -1);
		break;
	case 'c':
		vfd_grid_reset(grid);
		grid->cursor = false;
		grid->blink = false;
		break;
	}
}

static void clear_in_place(struct vfd_grid *grid)
{
	u16 x = grid->x, y = grid->y;

	vfd_grid_clear(grid);
	vfd_grid_move(grid, x, y);
}

/* @part is 0 from the cursor on, 1 up to and with it, and 2 for all. */
static void erase_in_row(struct vfd_grid *grid, u16 part)
{
	if (part <= 2)
		vfd_grid_erase(grid, part ? 0 : grid->x,
			       part == 1 ? grid->x + 1 : VFD_ROW_END);
}

static void erase_in_screen(struct vfd_grid *grid, u16 part)
{
	if (part == 2 && grid->mode == VFD_CHARLCD) {
		vfd_grid_clear(grid);
	} else if (part == 2 || (!part && !grid->x && !grid->y)) {
		clear_in_place(grid);
	} else if (part < 2) {
		erase_in_row(grid, part);
		vfd_grid_erase_rows(grid, part ? 0 : grid->y + 1,
				    part ? grid->y : grid->rows);
	}
}

static void set_region(struct vfd_grid *grid, unsigned int first, unsigned int last)
{
	if (!last || last > grid->rows)
		last = grid->rows;
	if (first >= last)
		return;

	grid->top = first - 1;
	grid->bottom = last - 1;
	go_to_row(grid, 0, 0);
}

/* Repeats the last character, but as in tmux no further than the edge. */
static void repeat(struct vfd_grid *grid, int count)
{
	u16 code = vfd_grid_cell(grid, grid->printed - 1, grid->y).code;

	for (count = min(count, grid->cols - grid->x); count > 0 && grid->printed; count--)
		vfd_grid_print(grid, code);
}

static void save_screen(struct vfd_grid *grid)
{
	struct vfd_saved_screen *screen = &grid->main_screen;

	if (screen->saved)
		return;

	vfd_grid_scroll_if_due(grid);
	for (unsigned int y = 0; y < grid->full_rows; y++)
		vfd_grid_end_title(grid, y);
	memcpy(screen->cell, grid->cell, sizeof(screen->cell));
	screen->saved = true;
	screen->mode = grid->mode;
	screen->wrap = grid->wrap;
	screen->cursor = grid->cursor;
	screen->position = saved_cursor(grid);
	clear_in_place(grid);
}

static void restore_screen(struct vfd_grid *grid)
{
	struct vfd_saved_screen *screen = &grid->main_screen;

	if (!screen->saved)
		return;

	vfd_grid_clear(grid);
	memcpy(grid->cell, screen->cell, sizeof(screen->cell));
	screen->saved = false;
	grid->mode = screen->mode;
	grid->wrap = screen->wrap;
	grid->cursor = screen->cursor;
	restore_cursor(grid, &screen->position);
}

static void set_mode(struct vfd_grid *grid, enum vfd_mode mode)
{
	if (mode == grid->mode)
		return;

	grid->mode = mode;
	grid->wrap = mode != VFD_CHARLCD;
	grid->late_scroll = false;
	grid->style.shifted = false;
	if (mode == VFD_CHARLCD)
		grid->cursor = false;
}

static void set_private(struct vfd_grid *grid, u16 number, bool on)
{
	/* Progress bars end by turning the cursor and wrapping on, where charlcd has neither. */
	bool terminal = grid->mode != VFD_CHARLCD;

	switch (number) {
	case ORIGIN_MODE:
		grid->style.origin = on;
		go_to_row(grid, 0, 0);
		break;
	case WRAP_MODE:
		if (terminal)
			grid->wrap = on;
		break;
	case CURSOR_MODE:
		if (terminal)
			grid->cursor = on;
		break;
	case ALT_SCREEN_MODE:
		if (on)
			save_screen(grid);
		else
			restore_screen(grid);
		break;
	case FRAME_MODE:
		grid->frame = on ? VFD_FRAME_OPEN : VFD_FRAME_DONE;
		break;
	case TERMINAL_MODE:
		set_mode(grid, on ? VFD_TERMINAL : VFD_CHARLCD);
		break;
	case VT102_MODE:
		set_mode(grid, on ? VFD_VT102 : VFD_CHARLCD);
		break;
	}
}

static void set_modes(struct vfd_grid *grid, bool on)
{
	const struct vfd_parser *parser = &grid->parser;

	for (unsigned int i = 0; i <= parser->last_param; i++) {
		if (parser->prefix)
			set_private(grid, parser->param[i], on);
		else if (parser->param[i] == INSERT_MODE)
			grid->insert = on;
	}
}

static void move_or_edit(struct vfd_grid *grid, u8 final)
{
	const u16 *param = grid->parser.param;
	/* Counts and positions start at 1, which 0 also stands for. */
	int n = param[0] ?: 1, x = grid->x, y = grid->y;

	switch (final) {
	case 'A':
	case 'F':
		go_down(grid, final == 'A' ? x : 0, -n);
		break;
	case 'B':
	case 'e':
	case 'E':
		go_down(grid, final == 'E' ? 0 : x, n);
		break;
	case 'C':
	case 'a':
	case 'D':
		go(grid, final == 'D' ? x - n : x + n, y);
		break;
	case 'G':
	case '`':
		go(grid, n - 1, y);
		break;
	case 'd':
		go_to_row(grid, x, n - 1);
		break;
	case 'H':
	case 'f':
		go_to_row(grid, param[1] - 1, n - 1);
		break;
	case 'I':
	case 'Z':
		tab(grid, final == 'I' ? 1 : -1, n);
		break;
	case 'g':
		if (param[0] == 0 || param[0] == 3)
			grid->tabs &= param[0] ? 0 : ~tab_at_cursor(grid);
		break;
	case 'J':
		erase_in_screen(grid, param[0]);
		break;
	case 'K':
		erase_in_row(grid, param[0]);
		break;
	case 'X':
		vfd_grid_erase(grid, x, x + n);
		break;
	case '@':
	case 'P':
		vfd_grid_slide(grid, final == '@' ? n : -n);
		break;
	case 'L':
	case 'M':
		vfd_grid_scroll(grid, y, final == 'L' ? n : -n);
		break;
	case 'T':
	case 'S':
		vfd_grid_scroll(grid, grid->top, final == 'T' ? n : -n);
		break;
	case 'b':
		repeat(grid, n);
		break;
	case 'r':
		set_region(grid, n, param[1]);
		break;
	case 's':
	case 'u':
		vfd_terminal_escape(grid, final == 's' ? '7' : '8');
		break;
	}
}

/* Acts on "ESC[", the parser's prefix and numbers, and @final. */
void vfd_terminal_csi(struct vfd_grid *grid, u8 final)
{
	if (final == 'h' || final == 'l') {
		set_modes(grid, final == 'h');
	} else if (grid->parser.prefix) {
		return;
	} else if (final == 'm') {
		vfd_select_rendition(&grid->style, &grid->parser);
	} else {
		vfd_grid_scroll_if_due(grid);
		move_or_edit(grid, final);
	}
}
