/* SPDX-License-Identifier: GPL-2.0-only */
/* The command set of the GU-7000 and GU-7900 series */
#ifndef NORITAKE_CHIPS_GU7000_H
#define NORITAKE_CHIPS_GU7000_H

#include "common.h"

#define GU7000_BS		0x08
#define GU7000_HT		0x09
#define GU7000_LF		0x0a
#define GU7000_HOME		0x0b
#define GU7000_CLEAR		0x0c
#define GU7000_CR		0x0d
#define GU7000_WINDOW_4		0x14
#define GU7000_ESC		0x1b
#define GU7000_US		0x1f

/* The bytes that begin the longer commands */
#define GU7000_INITIALISE	GU7000_ESC, '@'
#define GU7000_USE_GLYPHS	GU7000_ESC, '%'
#define GU7000_DEFINE_GLYPH	GU7000_ESC, '&', 1
#define GU7000_CURSOR		GU7000_US, '$'
#define GU7000_REVERSE		GU7000_US, 'r'
#define GU7000_MIXTURE		GU7000_US, 'w'
#define GU7000_BRIGHTNESS	GU7000_US, 'X'
#define GU7000_WAIT		GU7000_US, '(', 'a', 0x01
#define GU7000_POWER		GU7000_US, '(', 'a', 0x40
#define GU7000_DOT_COPY		GU7000_US, '(', 'd', 0x20
#define GU7000_DOT_IMAGE	GU7000_US, '(', 'd', 0x21
#define GU7000_IMAGE		GU7000_US, '(', 'f', 0x11
#define GU7000_FONT_WIDTH	GU7000_US, '(', 'g', 0x03
#define GU7000_SCREEN_MODE	GU7000_US, '(', 'w', 0x10
#define GU7000_END_REWRITE	'E', 0xba

/* Whole commands, less their data */
#define GU7000_CURSOR_LEN	6
#define GU7000_IMAGE_LEN	9
#define GU7000_DOT_IMAGE_LEN	13
#define GU7000_DOT_COPY_LEN	23

/*
 * An image byte has been measured at 152 us. No other time is stated: these
 * are allowances for a module whose BUSY is not wired.
 */
#define GU7000_BYTE_US		160
#define GU7000_CHAR_US		600
#define GU7000_SLOW_US		10000

struct vfd_scan vfd_gu7000_scan(struct vfd_encoder *enc, u8 byte);

#endif
