// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner finds the cheapest way from one picture to another. It runs a few likely plans
 * through the chip without sending anything, so their costs include every escape, change of
 * mode and cursor move. It then runs the cheapest again, for real.
 */

#include <linux/limits.h>

#include "steps.h"

/* A plan for so few bytes of image is not worth a search for a better one. */
#define VFD_SMALL_CHANGE	8

/* A page flip cannot tear, so it is chosen even if it costs one part in this many more. */
#define VFD_FLIP_PREMIUM	32

/* A candidate holds the choices from which a plan can be run again. */
struct vfd_candidate {
	struct vfd_move move;
	enum { VFD_IMAGES, VFD_PAINT_AND_IMAGES, VFD_FULL_FRAME } method;
	bool rows;	/* some images are rows of horizontal bytes */
	enum vfd_glyphs glyphs;
	u32 cost;
};

const size_t vfd_planner_size = sizeof(struct vfd_planner);

/* Runs a candidate, and drops paint that it did not need. False if it flickers or is futile. */
static bool vfd_run(struct vfd_planner *planner, struct vfd_candidate *plan)
{
	if (plan->method == VFD_FULL_FRAME) {
		planner->chip->draw_image(planner->enc, planner->wanted, planner->whole);
		planner->by_cells = false;
		return true;
	}
	if (!vfd_make_move(planner, &plan->move) || !vfd_cells_claim(planner, plan->glyphs))
		return false;

	if (plan->method == VFD_PAINT_AND_IMAGES && !vfd_paint_areas(planner))
		plan->method = VFD_IMAGES;
	if (plan->rows && !vfd_cover_rows(planner))
		return false;
	vfd_cover(planner);
	vfd_cells_write(planner);

	return true;
}

/* Prices a candidate, and makes it the @best if it is cheaper. Returns as vfd_run() does. */
static bool vfd_try(struct vfd_planner *planner, struct vfd_candidate plan,
		    struct vfd_candidate *best)
{
	bool usable;

	vfd_trial_begin(planner->enc);
	usable = vfd_run(planner, &plan);
	plan.cost = vfd_trial_end(planner->enc);
	if (usable && plan.cost < best->cost)
		*best = plan;

	return usable;
}

static void vfd_try_shortcuts(struct vfd_planner *planner, struct vfd_candidate *best)
{
	const struct vfd_costs *costs = &planner->costs;
	struct vfd_candidate plan = {};
	struct vfd_move moves[VFD_MAX_MOVES];
	unsigned int i, count = 0;

	plan.method = planner->chip->paint ? VFD_PAINT_AND_IMAGES : VFD_IMAGES;
	vfd_try(planner, plan, best);

	if (best->cost > costs->image + VFD_SMALL_CHANGE * costs->data &&
	    !planner->shown->invalid)
		count = vfd_find_moves(planner, moves);
	for (i = 0; i < count; i++) {
		plan.move = moves[i];
		vfd_try(planner, plan, best);
	}

	/* Paint is chosen area by area, and can cut up an image that would be cheaper. */
	if (best->method == VFD_PAINT_AND_IMAGES)
		vfd_try(planner, (struct vfd_candidate){ .move = best->move }, best);

	/* Paint saves less beside rows than beside images, so rows are tried with and without. */
	if (planner->chip->draw_row) {
		plan = (struct vfd_candidate){ .move = best->move, .rows = true };
		if (vfd_try(planner, plan, best)) {
			plan.method = VFD_PAINT_AND_IMAGES;
			vfd_try(planner, plan, best);
		}
	}

	if (planner->chip->define_char) {
		plan = (struct vfd_candidate){ .move = best->move, .glyphs = VFD_GLYPHS_COMMON };
		vfd_try(planner, plan, best);
		plan.glyphs = VFD_GLYPHS_ALL;
		vfd_try(planner, plan, best);
	}
}

/* A large update shows as a wipe unless it is drawn out of sight, as a scroll's is anyway. */
static void vfd_try_flip(struct vfd_planner *planner, u32 half_frame, struct vfd_candidate *best)
{
	struct vfd_move flip = { .type = VFD_MOVE_FLIP, .box = planner->whole };

	if (best->cost >= half_frame && !best->move.dy)
		best->cost = U32_MAX;
	else
		best->cost += best->cost / VFD_FLIP_PREMIUM;
	vfd_try(planner, (struct vfd_candidate){ .move = flip }, best);
}

/**
 * vfd_plan() - append the commands that turn one picture into another
 * @planner: working memory
 * @enc: the module
 * @shown: what it shows; becomes what it will show
 * @wanted: what it is to show
 * @tiles: the cells of @wanted that may be in the module's own font, or NULL.
 *	Their dots are not looked at.
 * @plain: use nothing but bit images, each with its own position
 *
 * The commands never cost more than a whole frame does, and there are none if
 * the pictures are equal.
 */
void vfd_plan(struct vfd_planner *planner, struct vfd_encoder *enc, struct vfd_shadow *shown,
	      const struct vfd_bitmap *wanted, const struct vfd_tiles *tiles, bool plain)
{
	struct vfd_box whole = vfd_screen_box(enc), box = whole;
	struct vfd_candidate best = { .cost = U32_MAX };
	u32 half_frame;

	planner->enc = enc;
	planner->whole = whole;
	planner->trial = true;
	planner->chip = vfd_chip(enc);
	planner->shown = shown;
	planner->wanted = wanted;
	planner->tiles = planner->chip->rom_code && !plain ? tiles : NULL;

	if (!vfd_cells_read(planner) && !vfd_bitmap_changes(&shown->dots, wanted, &box))
		return;

	vfd_drawing_begin(enc, plain);
	planner->costs = (struct vfd_costs){};
	planner->chip->get_costs(enc, &planner->costs);
	half_frame = whole.width * whole.height / VFD_BAND_HEIGHT / 2 * planner->costs.data;

	if (plain)
		vfd_try(planner, (struct vfd_candidate){}, &best);
	else
		vfd_try_shortcuts(planner, &best);

	if (best.cost >= half_frame)
		vfd_try(planner, (struct vfd_candidate){ .method = VFD_FULL_FRAME }, &best);
	if (!plain && planner->costs.moves & VFD_CAN(FLIP))
		vfd_try_flip(planner, half_frame, &best);

	planner->trial = false;
	vfd_run(planner, &best);
	vfd_drawing_end(enc);

	shown->dots = *wanted;
	shown->invalid = false;
	for (unsigned int col = 0; col < VFD_MAX_COLS; col++)
		shown->dots_unknown[col] = planner->by_cells && col * VFD_CELL_WIDTH < whole.width ?
					   planner->cells[col].unknown : 0;
}
