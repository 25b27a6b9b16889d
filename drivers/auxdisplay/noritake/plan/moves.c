// SPDX-License-Identifier: GPL-2.0-only
/*
 * Clears, scrolls and copies. They are found from the pictures alone, by
 * counting the bytes that would still be wrong after each possible shift.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "steps.h"

/* The search looks for shifts of up to this many dots. */
#define VFD_REACH		32

/*
 * The search compares only every nth column, so that a count fits in a byte. For shifts by
 * dots, n is a pitch that no common font has.
 */
#define VFD_PITCH_BANDS		2
#define VFD_PITCH_DOTS		5

/* Rows are scrolled left only if that puts this many samples right, which chance would not. */
#define VFD_ROW_SCROLL_GAIN	3

/* A search keeps the best move of one kind that it has found so far. */
struct vfd_search {
	struct vfd_move move;
	int gain;		/* the sampled bytes put right, less those spoilt */
};

/* Counts the bytes that a shift would leave wrong. Byte n of the result is for band n. */
static u64 vfd_count_wrong(const struct vfd_planner *planner, struct vfd_box columns, int dx,
			   int dy, unsigned int pitch)
{
	u64 rows = vfd_box_rows(planner->whole);
	unsigned int x, width = planner->whole.width;
	const u64 *shown = planner->shown->dots.col;
	u64 counts = 0;

	for (x = roundup(columns.x, pitch); x < columns.x + columns.width; x += pitch) {
		u64 moved = x - dx < width ? vfd_column_move(shown[x - dx], dy) : 0;

		counts += vfd_mark_bands((moved ^ planner->wanted->col[x]) & rows);
	}

	return counts;
}

static int vfd_band_gain(u64 before, u64 after, unsigned int band)
{
	unsigned int shift = band * VFD_BAND_HEIGHT;

	return (u8)(before >> shift) - (u8)(after >> shift);
}

/* A character whose dots are not known can only be moved whole, and to another cell. */
static bool vfd_may_shift(const struct vfd_planner *planner, int dx, int dy)
{
	return !planner->any_unknown || !(dx % VFD_CELL_WIDTH || dy % VFD_BAND_HEIGHT);
}

/* If any cell's dots are unknown, widens @box to whole cells, but not beyond column @limit. */
static void vfd_snap(const struct vfd_planner *planner, struct vfd_box *box, unsigned int limit)
{
	unsigned int end = min_t(unsigned int, roundup(box->x + box->width, VFD_CELL_WIDTH), limit);

	if (!planner->any_unknown)
		return;

	*box = vfd_box_whole_bands(*box);
	box->x = rounddown(box->x, VFD_CELL_WIDTH);
	box->width = end - box->x;
}

static void vfd_score_scroll(const struct vfd_planner *planner, struct vfd_move move, u64 before,
			     unsigned int pitch, struct vfd_search *best)
{
	int gain = 0;
	u64 after;

	if (!(planner->costs.moves & BIT(move.type)) || !vfd_may_shift(planner, move.dx, move.dy))
		return;

	after = vfd_count_wrong(planner, planner->whole, move.dx, move.dy, pitch);
	for (unsigned int band = 0; band < planner->whole.height / VFD_BAND_HEIGHT; band++)
		gain += vfd_band_gain(before, after, band);

	move.box = planner->whole;
	if (gain > best->gain)
		*best = (struct vfd_search){ move, gain };
}

static struct vfd_search vfd_find_vertical(const struct vfd_planner *planner)
{
	u64 before = vfd_count_wrong(planner, planner->whole, 0, 0, VFD_PITCH_BANDS);
	struct vfd_search best = {};

	for (int rows = VFD_BAND_HEIGHT; rows < planner->whole.height; rows += VFD_BAND_HEIGHT) {
		vfd_score_scroll(planner, (struct vfd_move){ .type = VFD_MOVE_UP, .dy = -rows },
				 before, VFD_PITCH_BANDS, &best);
		vfd_score_scroll(planner, (struct vfd_move){ .type = VFD_MOVE_DOWN, .dy = rows },
				 before, VFD_PITCH_BANDS, &best);
	}

	return best;
}

/* Shifts are tried in the order -1, 1, -2, 2, so that the shorter of two equal ones wins. */
static int vfd_next_shift(int shift)
{
	return shift < 0 ? -shift : -shift - 1;
}

static struct vfd_search vfd_find_horizontal(const struct vfd_planner *planner)
{
	u64 before = vfd_count_wrong(planner, planner->whole, 0, 0, VFD_PITCH_DOTS);
	struct vfd_search best = {};

	for (int dx = -1; abs(dx) <= VFD_REACH; dx = vfd_next_shift(dx))
		vfd_score_scroll(planner, (struct vfd_move){ .type = VFD_MOVE_ACROSS, .dx = dx },
				 before, VFD_PITCH_DOTS, &best);

	return best;
}

/* A copy or a scroll to the left takes the run of bands that gains most in @columns. */
static void vfd_score_bands(const struct vfd_planner *planner, struct vfd_box columns, int dx,
			    int dy, u64 before, struct vfd_search *best)
{
	struct vfd_box box = { .x = max(dx, 0), .width = planner->whole.width - abs(dx) };
	int gain = 0;
	u64 after;

	if (!vfd_may_shift(planner, dx, dy))
		return;

	after = vfd_count_wrong(planner, columns, dx, dy, VFD_PITCH_DOTS);
	for (unsigned int band = 0; band < planner->whole.height / VFD_BAND_HEIGHT; band++) {
		if (gain <= 0) {
			gain = 0;
			box.y = band * VFD_BAND_HEIGHT;
		}
		gain += vfd_band_gain(before, after, band);
		box.height = (band + 1) * VFD_BAND_HEIGHT - box.y;
		if (gain > best->gain)
			*best = (struct vfd_search){ { VFD_MOVE_COPY, box, dx, dy }, gain };
	}
}

static struct vfd_search vfd_find_copy(const struct vfd_planner *planner)
{
	u64 rows, before = vfd_count_wrong(planner, planner->whole, 0, 0, VFD_PITCH_DOTS);
	struct vfd_search best = {};
	struct vfd_box *box = &best.move.box;

	for (int shift = -1; abs(shift) <= VFD_REACH; shift = vfd_next_shift(shift)) {
		vfd_score_bands(planner, planner->whole, shift, 0, before, &best);
		/* Further up or down there is little left to copy, unless it is whole lines. */
		if (abs(shift) <= VFD_REACH / 2 || !(shift % VFD_BAND_HEIGHT))
			vfd_score_bands(planner, planner->whole, 0, shift, before, &best);
	}
	if (!best.gain)
		return best;

	/* Copy only what changes, and only from the screen. */
	rows = vfd_box_rows(*box) &
	       vfd_column_move(vfd_box_rows(planner->whole), best.move.dy);
	if (rows)
		*box = vfd_box_around(box->x, box->width, rows);
	if (!rows || !vfd_bitmap_changes(&planner->shown->dots, planner->wanted, box))
		best.gain = 0;
	else
		vfd_snap(planner, box, rounddown(planner->whole.width + min(best.move.dx, 0),
						 VFD_CELL_WIDTH));
	if (!box->width)
		best.gain = 0;

	return best;
}

/* Estimates the cost of the images that the bands of a scroll to the left would still need. */
static u32 vfd_cost_after_scroll(const struct vfd_planner *planner, const struct vfd_move *scroll)
{
	u32 column = scroll->box.height / VFD_BAND_HEIGHT * planner->costs.data;
	u32 cost = 0, gap = planner->costs.image;
	unsigned int end = scroll->box.x + scroll->box.width;
	const u64 *shown = planner->shown->dots.col;
	u64 rows = vfd_box_rows(scroll->box);

	for (unsigned int x = 0; x < planner->whole.width; x++) {
		u64 moved = shown[x];

		if (x >= scroll->box.x && x < end)
			moved = x - scroll->dx < end ? shown[x - scroll->dx] : 0;
		if ((moved ^ planner->wanted->col[x]) & rows) {
			cost += min(gap, planner->costs.image) + column;
			gap = 0;
		} else {
			gap += column;
		}
	}

	return cost;
}

/* Gives @scroll the columns from @x up to @end, if that saves enough on the @least so far. */
static void vfd_try_window(const struct vfd_planner *planner, unsigned int x, unsigned int end,
			   struct vfd_move *scroll, u32 *least)
{
	struct vfd_move other = *scroll;
	u32 cost;

	other.box.x = x;
	other.box.width = rounddown(end - x, planner->costs.left_unit);
	if (other.box.width < VFD_CELL_WIDTH - other.dx)
		return;

	cost = vfd_cost_after_scroll(planner, &other);
	if (cost + planner->costs.image / 2 < *least) {
		*scroll = other;
		*least = cost;
	}
}

/*
 * The columns that change are not the same at each step of a marquee, and a new window costs about
 * as much as an image. So the last one is kept or widened, unless another is clearly better.
 */
static void vfd_choose_window(const struct vfd_planner *planner, struct vfd_move *scroll)
{
	unsigned int x = planner->costs.window_x, end = x + planner->costs.window_width;
	struct vfd_box changes = scroll->box;
	u32 least = U32_MAX;

	vfd_bitmap_changes(&planner->shown->dots, planner->wanted, &changes);
	if (planner->costs.window_width) {
		vfd_try_window(planner, x, end, scroll, &least);
		vfd_try_window(planner, min_t(unsigned int, x, changes.x),
			       max_t(unsigned int, end, changes.x + changes.width), scroll, &least);
	}
	vfd_try_window(planner, 0, planner->whole.width, scroll, &least);
	vfd_try_window(planner, changes.x, changes.x + changes.width, scroll, &least);
}

static struct vfd_search vfd_find_row_scroll(const struct vfd_planner *planner)
{
	unsigned int unit = planner->costs.left_unit;
	struct vfd_box columns = planner->whole;
	struct vfd_search best = {};
	u64 before;

	/* What stands beside a window stays as it is, so it must not count against the scroll. */
	if (!planner->any_unknown)
		vfd_bitmap_changes(&planner->shown->dots, planner->wanted, &columns);
	before = vfd_count_wrong(planner, columns, 0, 0, VFD_PITCH_DOTS);
	for (int dots = unit; dots <= VFD_REACH; dots += unit)
		vfd_score_bands(planner, columns, -dots, 0, before, &best);

	best.move.type = VFD_MOVE_LEFT;
	best.move.box.width = planner->whole.width;
	if (planner->any_unknown)
		best.move.box.width = rounddown(planner->whole.width, VFD_CELL_WIDTH);
	else if (best.gain >= VFD_ROW_SCROLL_GAIN)
		vfd_choose_window(planner, &best.move);

	return best;
}

static bool vfd_mostly_inverted(const struct vfd_planner *planner)
{
	unsigned int x, wrong = 0;

	for (x = 0; x < planner->whole.width; x++)
		wrong += hweight64(planner->shown->dots.col[x] ^ planner->wanted->col[x]);

	return 3 * wrong > 2 * planner->whole.width * planner->whole.height;
}

/* Lists the moves that are worth a trial. Returns how many. */
unsigned int vfd_find_moves(const struct vfd_planner *planner,
			    struct vfd_move moves[VFD_MAX_MOVES])
{
	struct vfd_move clear = { .type = VFD_MOVE_CLEAR, .box = planner->whole };
	unsigned int count = 0, can = planner->costs.moves;
	struct vfd_search bands = {}, dots = {};

	if (can & VFD_CAN(CLEAR_BOX)) {
		clear.type = VFD_MOVE_CLEAR_BOX;
		vfd_bitmap_changes(&planner->shown->dots, planner->wanted, &clear.box);
		vfd_snap(planner, &clear.box, planner->whole.width);
	}
	if (can & BIT(clear.type))
		moves[count++] = clear;

	if (can & VFD_CAN(INVERT) && vfd_mostly_inverted(planner))
		moves[count++] = (struct vfd_move){ VFD_MOVE_INVERT, planner->whole };
	if (can & VFD_CAN(LEFT)) {
		struct vfd_search scroll = vfd_find_row_scroll(planner);

		if (scroll.gain >= VFD_ROW_SCROLL_GAIN)
			moves[count++] = scroll.move;
	}

	if (can & VFD_CAN(UP))
		bands = vfd_find_vertical(planner);
	if (can & VFD_CAN(COPY))
		dots = vfd_find_copy(planner);
	else if (can & VFD_CAN(ACROSS))
		dots = vfd_find_horizontal(planner);

	/* A scroll by bands is the cheaper command, so a shift by dots must gain a third more. */
	if (3 * dots.gain * VFD_PITCH_DOTS > 4 * bands.gain * VFD_PITCH_BANDS)
		moves[count++] = dots.move;
	else if (bands.gain)
		moves[count++] = bands.move;

	return count;
}

/*
 * A dot blinks if it is lit before and after the plan, but dark after the move.
 * That goes unnoticed if fewer than half of the lit dots stay lit, which is the
 * whole rule for a clear. A shift may also keep most of them from blinking; a
 * scroll by bands must keep more, or a long one could stand in for a clear.
 */
static bool vfd_flickers(const struct vfd_planner *planner, const struct vfd_move *move)
{
	bool by_bands = move->type == VFD_MOVE_UP || move->type == VFD_MOVE_DOWN;
	unsigned int x, lit = 0, staying = 0, blinking = 0;
	u64 rows = vfd_box_rows(move->box);

	for (x = move->box.x; x < move->box.x + move->box.width; x++) {
		u64 shown = planner->shown->dots.col[x] & rows;
		u64 stays = shown & planner->wanted->col[x];

		lit += hweight64(shown);
		staying += hweight64(stays);
		blinking += hweight64(stays & ~planner->moved.col[x]);
	}

	return blinking && 2 * staying >= lit && (by_bands ? 4 : 2) * blinking >= lit;
}

/* Makes the move, and fills in @planner->moved. Returns false if a trial would flicker. */
bool vfd_make_move(struct vfd_planner *planner, const struct vfd_move *move)
{
	struct vfd_bitmap *moved = &planner->moved;
	struct vfd_box box = move->box;

	*moved = move->type == VFD_MOVE_FLIP ? *planner->wanted : planner->shown->dots;
	vfd_cells_move(planner, move);

	switch (move->type) {
	case VFD_MOVE_NONE:
		return true;
	case VFD_MOVE_CLEAR:
	case VFD_MOVE_CLEAR_BOX:
		vfd_bitmap_clear(moved, box);
		break;
	case VFD_MOVE_INVERT:
		for (unsigned int x = 0; x < box.width; x++)
			moved->col[x] ^= vfd_box_rows(box);
		break;
	case VFD_MOVE_ACROSS:
	case VFD_MOVE_LEFT:
		vfd_bitmap_clear(moved, box);
		box.x += max(move->dx, 0);
		box.width -= abs(move->dx);
		vfd_bitmap_copy(moved, &planner->shown->dots, box, move->dx, 0);
		break;
	case VFD_MOVE_UP:
	case VFD_MOVE_DOWN:
	case VFD_MOVE_COPY:
		vfd_bitmap_copy(moved, &planner->shown->dots, box, move->dx, move->dy);
		break;
	case VFD_MOVE_FLIP:
		break;
	}
	planner->chip->move(planner->enc, move, moved, planner->wanted);

	return !planner->trial || !vfd_flickers(planner, move);
}
