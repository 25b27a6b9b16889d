/* SPDX-License-Identifier: GPL-2.0-only */
/* The cheapest way from one picture to another */
#ifndef NORITAKE_PLAN_H
#define NORITAKE_PLAN_H

#include "bitmap.h"
#include "chip.h"

/**
 * struct vfd_planner - working memory, which keeps nothing between plans
 * @base: what is left on the glass after a scroll or a clear
 */
struct vfd_planner {
	struct vfd_bitmap base;
};

void vfd_plan(struct vfd_planner *planner, struct vfd_encoder *enc,
	      const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted, bool plain);

#endif
