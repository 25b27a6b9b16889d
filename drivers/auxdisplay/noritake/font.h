/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's own 5x7 font */
#ifndef NORITAKE_FONT_H
#define NORITAKE_FONT_H

#include <linux/types.h>

#include "chip.h"

#define VFD_FONT_WIDTH	5
#define VFD_FONT_HEIGHT	7

bool vfd_font_has(u32 unicode);
void vfd_font_draw(u32 unicode, u8 dots[VFD_CELL_WIDTH]);

#endif
