/* SPDX-License-Identifier: GPL-2.0-only */
/* The cheapest way from one picture to another */
#ifndef NORITAKE_PLAN_H
#define NORITAKE_PLAN_H

#include "bitmap.h"
#include "chip.h"
#include "chips/drawing.h"

/**
 * struct vfd_change - a column that is not as wanted
 * @rows: its wrong dots
 * @x: its position
 */
struct vfd_change {
	u64 rows;
	unsigned int x;
};

/**
 * struct vfd_planner - working memory, which keeps nothing between plans
 * @enc: the module
 * @drawing: its commands
 * @tariff: their prices
 * @shown: the picture before the plan
 * @wanted: the picture after it
 * @glass: the picture after the steps so far
 * @changes: the columns that are left to images
 */
struct vfd_planner {
	struct vfd_encoder *enc;
	const struct vfd_drawing *drawing;
	struct vfd_tariff tariff;
	const struct vfd_bitmap *shown;
	const struct vfd_bitmap *wanted;
	struct vfd_bitmap glass;
	struct vfd_change changes[VFD_MAX_WIDTH];
};

void vfd_plan(struct vfd_planner *planner, struct vfd_encoder *enc,
	      const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted, bool plain);

#endif
