/* SPDX-License-Identifier: GPL-2.0-only */
/* The three steps of a plan: a move, then paint, then images to cover the rest */
#ifndef NORITAKE_PLAN_STEPS_H
#define NORITAKE_PLAN_STEPS_H

#include "plan.h"

/* A clear, and a scroll or a copy */
#define VFD_MAX_MOVES	2

unsigned int vfd_find_moves(const struct vfd_planner *planner,
			    struct vfd_move moves[VFD_MAX_MOVES]);
bool vfd_make_move(struct vfd_planner *planner, const struct vfd_move *move);
bool vfd_paint_areas(struct vfd_planner *planner);
void vfd_cover(struct vfd_planner *planner);

/* The dots of column @x that are still wrong */
static inline u64 vfd_wrong(const struct vfd_planner *planner, unsigned int x)
{
	return planner->glass.col[x] ^ planner->wanted->col[x];
}

#endif
