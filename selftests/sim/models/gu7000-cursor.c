// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000's cursor, and what happens at a window's edges in modes MD1 to MD3. */
#include "gu7000.h"

static bool on_last_line(struct gu7000 *g)
{
	const struct gu_window *w = gu_window(g);

	return w->y + 2 * gu_cell_rows(g) > w->area.bottom;
}

static void next_line(struct gu7000 *g)
{
	struct gu_window *w = gu_window(g);
	unsigned int rows = gu_cell_rows(g);

	if (!on_last_line(g)) {
		w->y += rows;
	} else if (w->mode == GU_SCROLL_UP) {
		gu_shift(g, &w->area, 0, rows);
		gu_work(g, SIM_WORK_SCROLL, SIM_GU7000_TIMES.scroll);
	} else {
		w->y = w->area.top;
	}
}

/* Leaves the cursor @width dots from the right end, however far the line moves. */
static void scroll_line_left(struct gu7000 *g, unsigned int width)
{
	struct gu_window *w = gu_window(g);
	unsigned int speed = g->set.crawl_speed;
	struct gu_area line = w->area;
	unsigned int dots, x;

	line.top = w->y;
	line.bottom = gu_min(w->y + gu_cell_rows(g), line.bottom);
	width = gu_min(width, line.right - line.left);

	/* The 7900BX moves just far enough, the 7000 by a whole character. */
	if (g->b_series || sim_has_quirk(&g->m, QUIRK_SCROLL_BY_DOTS))
		dots = w->x + width - line.right;
	else
		dots = width;
	gu_shift(g, &line, dots, 0);
	gu_work(g, SIM_WORK_SCROLL, SIM_GU7000_TIMES.scroll);
	w->x = line.right - width;

	if (sim_has_quirk(&g->m, QUIRK_SCROLL_CLEARS_CELL))
		for (x = w->x; x < line.right; x++)
			memset(&g->memory[x * g->rows + line.top], 0, line.bottom - line.top);

	if (speed)
		g->work_ns += (speed == 1 ? (dots + 1) / 2 : dots * (speed - 1)) *
			      sim_paced(&g->m, SIM_WORK_EFFECT, SIM_GU7000_TIMES.effect);
}

/* Does what HT does at the right end, unless @width dots fit after the cursor. */
void gu_make_room(struct gu7000 *g, unsigned int width)
{
	struct gu_window *w = gu_window(g);

	if (w->x + width <= w->area.right)
		return;
	if (w->mode == GU_SCROLL_LEFT) {
		scroll_line_left(g, width);
	} else {
		w->x = w->area.left;
		next_line(g);
	}
}

static void backspace(struct gu7000 *g, const u32 *arg)
{
	unsigned int width = gu_cell_width(g), rows = gu_cell_rows(g);
	struct gu_window *w = gu_window(g);

	if (w->x >= w->area.left + width) {
		w->x -= width;
	} else if (w->mode != GU_SCROLL_LEFT && w->y >= w->area.top + rows) {
		w->x = w->area.right - gu_min(width, w->area.right - w->area.left);
		w->y -= rows;
	}
}

static void tab(struct gu7000 *g, const u32 *arg)
{
	struct gu_window *w = gu_window(g);
	unsigned int width = gu_cell_width(g);

	if (w->x + width <= w->area.right) {
		w->x += width;
		return;
	}
	if (w->mode == GU_SCROLL_LEFT &&
	    (w->area.left + width > w->area.right || w->y + gu_cell_rows(g) > w->area.bottom))
		gu_undocumented(g, "horizontal scroll where no character fits in the window");
	gu_make_room(g, width);
}

static void line_feed(struct gu7000 *g, const u32 *arg)
{
	struct gu_window *w = gu_window(g);

	if (w->mode == GU_SCROLL_LEFT)
		return;
	if (w->mode == GU_SCROLL_UP && on_last_line(g) && sim_has_quirk(&g->m, QUIRK_LF_NO_SCROLL))
		return;
	next_line(g);
	/* From the last line the 7000 goes to the left end; the 7900BX keeps its column. */
	if (!g->b_series && w->mode == GU_OVERWRITE && w->y == w->area.top)
		w->x = w->area.left;
}

static void carriage_return(struct gu7000 *g, const u32 *arg)
{
	struct gu_window *w = gu_window(g);

	w->x = w->area.left;
}

static void home(struct gu7000 *g, const u32 *arg)
{
	struct gu_window *w = gu_window(g);

	w->x = w->area.left;
	w->y = w->area.top;
}

static void clear(struct gu7000 *g, const u32 *arg)
{
	gu_shift(g, &gu_window(g)->area, 0, g->rows);
	gu_work(g, SIM_WORK_CLEAR, SIM_GU7000_TIMES.clear);
	home(g, arg);
}

static bool cursor_allows(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	struct gu_area reach = gu_coordinates(g);

	return arg[i] < (i ? reach.bottom - reach.top : reach.right - reach.left);
}

static void set_cursor(struct gu7000 *g, const u32 *arg)
{
	struct gu_area reach = gu_coordinates(g);
	struct gu_window *w = gu_window(g);

	w->x = reach.left + arg[0];
	w->y = reach.top + arg[1];
	if (g->sibling && w->x >= g->m.config.width)
		gu_undocumented(g, "cursor in a hidden area of unknown size");
	if (!g->set.selected)
		gu_fit_base_window(g);
}

static void show_cursor(struct gu7000 *g, const u32 *arg)
{
	g->set.show_cursor = arg[0];
}

static void set_mode(struct gu7000 *g, const u32 *arg)
{
	gu_window(g)->mode = GU_OVERWRITE + g->parser.code[1] - 1;
}

static void set_crawl_speed(struct gu7000 *g, const u32 *arg)
{
	g->set.crawl_speed = arg[0];
}

const struct gu_command gu_cursor_commands[] = {
	{ "\x1f$", "cursor", .run = set_cursor, .params = { { 2, 0, 511 }, { 2, 0, 7 } },
	  .allows = cursor_allows },
	{ "\x08", "bs", .run = backspace },
	{ "\x09", "ht", .run = tab },
	{ "\x0a", "lf", .run = line_feed },
	{ "\x0b", "home", .run = home },
	{ "\x0c", "clear", .run = clear },
	{ "\x0d", "cr", .run = carriage_return },
	{ "\x1f\x43", "show-cursor", .run = show_cursor, .params = { { 1, 0, 1 } } },
	{ "\x1f\x01", "mode 1", .run = set_mode },
	{ "\x1f\x02", "mode 2", .run = set_mode },
	{ "\x1f\x03", "mode 3", .run = set_mode },
	{ "\x1fs", "scroll-speed", .run = set_crawl_speed, .params = { { 1, 0, 31 } } },
	{ }
};
