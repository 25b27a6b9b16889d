// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000's windows, and the display and hidden areas of the base window. */
#include "gu7000.h"

/* In display screen mode the base window works in the area that holds its cursor. */
void gu_fit_base_window(struct gu7000 *g)
{
	struct gu_window *base = &g->set.windows[0];
	unsigned int width = g->m.config.width;

	base->area = (struct gu_area) { .right = GU_COLUMNS, .bottom = g->rows };
	if (g->set.all_screen)
		return;
	if (base->x < width)
		base->area.right = width;
	else
		base->area.left = width;
}

/* What a command's coordinates can reach, counted from the top left of the result. */
struct gu_area gu_coordinates(const struct gu7000 *g)
{
	if (g->set.selected)
		return g->set.windows[g->set.selected].area;
	return (struct gu_area) { .right = GU_COLUMNS, .bottom = g->rows };
}

/* Checks the position with which every dot-unit command begins. */
bool gu_dot_in_window(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	struct gu_area reach = gu_coordinates(g);

	switch (i) {
	case 0:
		return arg[0] < reach.right - reach.left;
	case 1:
		return arg[1] < (reach.bottom - reach.top) * 8;
	default:
		return true;
	}
}

/* Begins a dot-unit command's transfer at (@x, @y) of the current window. */
void gu_start_at_dot(struct gu7000 *g, unsigned int x, unsigned int y)
{
	const struct gu_area *area = &gu_window(g)->area;
	struct gu_area reach = gu_coordinates(g);
	struct gu_transfer *t = &g->transfer;

	gu_check_view(g);
	t->x = reach.left + x;
	t->y = reach.top * 8 + y;
	t->reverse = g->set.reverse;
	if (t->x < area->left || t->x >= area->right)
		gu_undocumented(g, "dot position outside the cursor's area in display screen mode");
}

static void select_window(struct gu7000 *g, const u32 *arg)
{
	if (g->set.windows[arg[0]].defined)
		g->set.selected = arg[0];
}

static void select_by_code(struct gu7000 *g, const u32 *arg)
{
	u32 number = g->parser.code[0] - 0x10;

	select_window(g, &number);
}

static bool define_allows(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	switch (i) {
	case 3:
		return arg[3] < g->rows;
	case 4:
		return !g->b_series || arg[2] + arg[4] <= GU_COLUMNS;
	case 5:
		return arg[5] + (g->b_series ? arg[3] : 0) <= g->rows;
	default:
		return true;
	}
}

static void define_window(struct gu7000 *g, const u32 *arg)
{
	struct gu_window *w = &g->set.windows[arg[0]];
	unsigned int right = arg[2] + arg[4], bottom = arg[3] + arg[5];

	w->defined = arg[1];
	if (!w->defined) {
		if (g->set.selected == arg[0])
			g->set.selected = 0;
		return;
	}

	if (right > GU_COLUMNS || bottom > g->rows)
		gu_undocumented(g, "window reaches past the end of memory");
	else if (g->sibling && right > g->m.config.width)
		gu_undocumented(g, "window in a hidden area of unknown size");
	w->area = (struct gu_area) {
		.left = arg[2],
		.right = gu_min(right, GU_COLUMNS),
		.top = arg[3],
		.bottom = gu_min(bottom, g->rows),
	};
	w->x = w->area.left;
	w->y = w->area.top;
	if (sim_has_quirk(&g->m, QUIRK_DEFINE_RESETS_MODE))
		w->mode = GU_OVERWRITE;
}

static void set_screen_mode(struct gu7000 *g, const u32 *arg)
{
	if (g->set.all_screen == arg[0])
		return;
	if (g->sibling && arg[0])
		gu_undocumented(g, "all screen mode with a hidden area of unknown size");
	g->set.all_screen = arg[0];
	gu_fit_base_window(g);
}

const struct gu_command gu_window_commands[] = {
	{ "\x10", "window 0", .run = select_by_code },
	{ "\x11", "window 1", .run = select_by_code },
	{ "\x12", "window 2", .run = select_by_code },
	{ "\x13", "window 3", .run = select_by_code },
	{ "\x14", "window 4", .run = select_by_code },
	{ "\x1f(w\x01", "window", .run = select_window, .params = { { 1, 0, 4 } } },
	{ "\x1f(w\x02", "define-window", .run = define_window,
	  .params = { { 1, 1, 4 }, { 1, 0, 1 }, { 2, 0, 511 }, { 2, 0, 7 },
		      { 2, 1, 512 }, { 2, 1, 8 } },
	  .flags = GU_CANCELS | GU_OPTIONAL_TAIL, .allows = define_allows },
	{ "\x1f(w\x10", "all-screen", .run = set_screen_mode, .params = { { 1, 0, 1 } } },
	{ }
};
