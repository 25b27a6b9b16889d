/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's own 5x7 font */
#ifndef NORITAKE_FONT_H
#define NORITAKE_FONT_H

#include <linux/types.h>

#include "chip.h"

#define VFD_FONT_WIDTH	5
#define VFD_FONT_HEIGHT	7

/*
 * Takes a character from one of the driver's own strings, which are valid UTF-8
 * below U+10000. They are not UTF-16 literals because sparse cannot read those.
 */
static inline u16 vfd_literal_next(const char **string)
{
	u8 lead = *(*string)++;
	unsigned int more = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : 2;
	u16 unicode = more ? lead & (0x3f >> more) : lead;

	while (more--)
		unicode = unicode << 6 | (*(*string)++ & 0x3f);

	return unicode;
}

bool vfd_font_has(u32 unicode);
void vfd_font_draw(u32 unicode, u8 dots[VFD_CELL_WIDTH]);

#endif
