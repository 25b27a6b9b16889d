/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip offers the planner: ways to draw, and their prices */
#ifndef NORITAKE_CHIPS_DRAWING_H
#define NORITAKE_CHIPS_DRAWING_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../bitmap.h"
#include "../chip.h"

/* Ways to change much of the picture at once */
enum vfd_move_type {
	VFD_MOVE_NONE,
	VFD_MOVE_CLEAR,		/* darken the whole glass */
	VFD_MOVE_CLEAR_BOX,	/* darken the box */
	VFD_MOVE_UP,		/* scroll the whole glass up by whole bands */
	VFD_MOVE_DOWN,		/* or down */
	VFD_MOVE_ACROSS,	/* or sideways by dots */
	VFD_MOVE_COPY,		/* fill the box with dots from elsewhere */
	VFD_MOVE_FLIP,		/* draw out of sight, then show the result */
};

#define VFD_CAN(move)	BIT(VFD_MOVE_##move)

/**
 * struct vfd_move - the first step of a plan
 * @type: what it does
 * @box: the area that it changes
 * @dx: how far dots move to the right
 * @dy: how far they move down
 */
struct vfd_move {
	enum vfd_move_type type;
	struct vfd_box box;
	int dx;
	int dy;
};

/* What is done to every dot of an area */
enum vfd_ink {
	VFD_INK_CLEAR,
	VFD_INK_FILL,
	VFD_INK_INVERT,
};

/**
 * struct vfd_tariff - typical prices, in the units of vfd_byte_cost()
 * @moves: VFD_CAN() of each move that the module has
 * @image: to begin an image
 * @data: for each byte of it
 * @any_height: an image may be higher than &vfd_chip.image_bands
 * @any_row: an image may begin on any row, not only at the top of a band
 * @paint: to begin painting an area
 * @dot: to clear or fill one dot; 0 if areas are made of cells
 * @cell: for each text cell of an area; 0 if any box has the one price
 */
struct vfd_tariff {
	unsigned int moves;
	u32 image;
	u32 data;
	bool any_height;
	bool any_row;
	u32 paint;
	u32 dot;
	u32 cell;
};

/**
 * struct vfd_drawing - a chip's commands for the planner
 * @tariff: fill in a zeroed tariff
 * @patch: overwrite a box, and as little more as may be, with that part of a
 *	picture
 * @move: make a move. @glass comes as the planner expects it, with darkness
 *	where dots have moved away; a chip that leaves something else there
 *	corrects it.
 * @paint: apply an ink to a box. Optional. With &vfd_tariff.cell the box is a
 *	row of whole cells in one band, beginning at any column.
 *
 * They are also called for trial plans, with &vfd_encoder.out NULL.
 */
struct vfd_drawing {
	void (*tariff)(const struct vfd_encoder *enc, struct vfd_tariff *tariff);
	void (*patch)(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
		      struct vfd_box box);
	void (*move)(struct vfd_encoder *enc, const struct vfd_move *move,
		     struct vfd_bitmap *glass, const struct vfd_bitmap *wanted);
	void (*paint)(struct vfd_encoder *enc, struct vfd_box box, enum vfd_ink ink);
};

static inline struct vfd_box vfd_whole_glass(const struct vfd_encoder *enc)
{
	return (struct vfd_box){ .width = enc->width, .height = enc->height };
}

#endif
