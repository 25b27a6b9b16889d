// SPDX-License-Identifier: GPL-2.0-only
/* The cheapest way from one picture to another */

#include "chips/common.h"
#include "plan.h"

void vfd_plan(struct vfd_planner *planner, struct vfd_encoder *enc,
	      const struct vfd_bitmap *shown, const struct vfd_bitmap *wanted, bool plain)
{
	struct vfd_box box = vfd_whole_glass(enc);

	if (!vfd_bitmap_changes(shown, wanted, &box))
		return;

	enc->state.plain = plain;
	enc->state.sync_due = true;
	vfd_chip(enc)->drawing->patch(enc, wanted, box);
	enc->state.plain = false;
}
