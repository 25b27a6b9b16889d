// SPDX-License-Identifier: GPL-2.0-only
/*
 * A vertical byte is sent whole for one dirty dot. Where a band's dirty dots lie in a few rows, as
 * at the top of a line of text or along a shallow edge, horizontal bytes cover them for less.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "steps.h"

/* A horizontal byte has this many dots. Below, a group is the columns of one such byte. */
#define VFD_GROUP	8
#define VFD_MAX_GROUPS	(VFD_MAX_WIDTH / VFD_GROUP)

/* Dirty groups with this many clean ones between them are weighed apart. */
#define VFD_GROUP_GAP	3

/* A span is a part of one band that is covered either by rows or by vertical bytes. */
struct vfd_span {
	unsigned int band;
	unsigned int first;		/* its leftmost group */
	unsigned int end;		/* the group after its last */
	u8 dirty[VFD_MAX_GROUPS];	/* for each group of the band, the rows with dirty dots */
};

static u32 vfd_vertical_cost(const struct vfd_planner *planner, const struct vfd_span *span)
{
	const struct vfd_costs *costs = &planner->costs;
	u32 cost = 0, gap = costs->image;

	for (unsigned int x = span->first * VFD_GROUP; x < span->end * VFD_GROUP; x++) {
		if (vfd_bitmap_byte(&planner->dirty, x, span->band)) {
			cost += min(gap, costs->image) + costs->data;
			gap = 0;
		} else {
			gap += costs->data;
		}
	}

	return cost;
}

/* Returns the cost of the horizontal bytes for one @row of the span, and with @draw sends them. */
static u32 vfd_cover_row(struct vfd_planner *planner, const struct vfd_span *span, unsigned int row,
			 bool draw)
{
	const struct vfd_costs *costs = &planner->costs;
	unsigned int first, end, bridge = costs->image / costs->data;
	u32 cost = 0;

	for (first = span->first; first < span->end; first = end) {
		end = first + 1;
		if (!(span->dirty[first] & BIT(row)))
			continue;

		/* An image goes on across any gap that costs less than a new image. */
		for (unsigned int next = end; next < span->end && next <= end + bridge; next++)
			if (span->dirty[next] & BIT(row))
				end = next + 1;

		cost += costs->image + (end - first) * costs->data;
		if (draw) {
			struct vfd_box box = {
				.x = first * VFD_GROUP,
				.width = (end - first) * VFD_GROUP,
				.y = span->band * VFD_BAND_HEIGHT + row,
				.height = 1,
			};

			planner->chip->draw_row(planner->enc, planner->target, box);
			vfd_bitmap_clear(&planner->dirty, box);
			vfd_cells_touch(planner, box);
		}
	}

	return cost;
}

static bool vfd_cover_span(struct vfd_planner *planner, const struct vfd_span *span)
{
	u32 cost = 0, vertical = vfd_vertical_cost(planner, span);
	unsigned int row;

	for (row = 0; row < VFD_BAND_HEIGHT && cost < vertical; row++)
		cost += vfd_cover_row(planner, span, row, false);
	if (cost >= vertical)
		return false;

	for (row = 0; row < VFD_BAND_HEIGHT; row++)
		vfd_cover_row(planner, span, row, true);

	return true;
}

/* A byte must not pass the edge of the screen, so any columns after the last group are left out. */
static bool vfd_cover_band(struct vfd_planner *planner, unsigned int band)
{
	unsigned int next, groups = planner->whole.width / VFD_GROUP;
	struct vfd_span span = { .band = band };
	bool covered = false;

	for (unsigned int x = 0; x < groups * VFD_GROUP; x++)
		span.dirty[x / VFD_GROUP] |= vfd_bitmap_byte(&planner->dirty, x, band);

	for (; span.first < groups; span.first = span.end) {
		span.end = span.first + 1;
		if (!span.dirty[span.first])
			continue;

		for (next = span.end; next < groups && next < span.end + VFD_GROUP_GAP; next++)
			if (span.dirty[next])
				span.end = next + 1;
		covered |= vfd_cover_span(planner, &span);
	}

	return covered;
}

/* Sends rows wherever they are cheaper than vertical bytes. Returns whether there were any. */
bool vfd_cover_rows(struct vfd_planner *planner)
{
	bool covered = false;

	for (unsigned int band = 0; band < planner->whole.height / VFD_BAND_HEIGHT; band++)
		covered |= vfd_cover_band(planner, band);
	planner->chip->restore_modes(planner->enc);

	return covered;
}
