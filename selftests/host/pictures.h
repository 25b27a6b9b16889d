/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded pictures, and changes to them, that invite every kind of plan */
#ifndef PICTURES_H
#define PICTURES_H

#include "bitmap.h"
#include "seeded.h"

void picture_noise(struct vfd_bitmap *picture, struct vfd_box box, u64 *seed);
void picture_print(struct vfd_bitmap *picture, struct vfd_box box, u64 *seed);
void picture_awkward(struct vfd_bitmap *picture, struct vfd_box box, u64 *seed);
void picture_shift(struct vfd_bitmap *picture, struct vfd_box box, int dx, int dy);
void picture_edit(struct vfd_bitmap *picture, struct vfd_box glass, u64 *seed);
void picture_change(struct vfd_bitmap *picture, struct vfd_box glass, u64 *seed);

#endif
