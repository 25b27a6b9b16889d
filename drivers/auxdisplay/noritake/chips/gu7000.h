/* SPDX-License-Identifier: GPL-2.0-only */
/* The command set of the GU-7000 and GU-7900 series */
#ifndef NORITAKE_CHIPS_GU7000_H
#define NORITAKE_CHIPS_GU7000_H

#include "common.h"

/*
 * Sections are those of the GU256x64D-7000's datasheet, unless they are marked as
 * the 7900BX's. The control codes are in 7.1.2 to 7.1.8, and the windows' in 7.1.37.
 */
#define GU7000_BS		0x08
#define GU7000_HT		0x09
#define GU7000_LF		0x0a
#define GU7000_HOME		0x0b
#define GU7000_CLEAR		0x0c
#define GU7000_CR		0x0d
#define GU7000_BASE_WINDOW	0x10
#define GU7000_WINDOW_1		0x11
#define GU7000_WINDOW_4		0x14
#define GU7000_ESC		0x1b
#define GU7000_FS		0x1c
#define GU7000_US		0x1f

/*
 * Selecting a window that is not defined does nothing, and 14h is out of range
 * as the high byte of any size or position, which cancels a command's header.
 */
#define GU7000_FILLER		GU7000_WINDOW_4

/* This is in the range of second bytes for every type of two-byte character. */
#define GU7000_SECOND_BYTE	0xa1

/* The longer commands begin with these bytes. */
#define GU7000_INITIALISE	"\x1b@"			/* 7.1.10 */
#define GU7000_USE_GLYPHS	"\x1b%"			/* 7.1.11 */
#define GU7000_DEFINE_GLYPHS	"\x1b&"			/* 7.1.12 */
#define GU7000_DELETE_GLYPH	"\x1b?"			/* 7.1.13 */
#define GU7000_FONT_SET		"\x1bR"			/* 7.1.14 */
#define GU7000_CODE_TABLE	"\x1bt"			/* 7.1.15 */
#define GU7000_MD1		"\x1f\x01"		/* 7.1.16 */
#define GU7000_MD2		"\x1f\x02"		/* 7.1.17 */
#define GU7000_MD3		"\x1f\x03"		/* 7.1.18 */
#define GU7000_SHOW_CURSOR	"\037C"			/* 7.1.9 */
#define GU7000_SCROLL_SPEED	"\x1fs"			/* 7.1.19 */
#define GU7000_CURSOR		"\x1f$"			/* 7.1.7 */
#define GU7000_REVERSE		"\x1fr"			/* 7.1.20 */
#define GU7000_MIXTURE		"\x1fw"			/* 7.1.21 */
#define GU7000_BRIGHTNESS	"\x1fX"			/* 7.1.22 */
#define GU7000_WAIT		"\x1f(a\x01"		/* 7.1.24 */
#define GU7000_SCROLL_ACTION	"\x1f(a\x10"		/* 7.1.25 */
#define GU7000_BLINK		"\x1f(a\x11"		/* 7.1.26 */
#define GU7000_POWER		"\x1f(a\x40"		/* 7.1.27 */
#define GU7000_DOT_COPY		"\x1f(d\x20"		/* 7900BX 7.1.35 */
#define GU7000_DOT_IMAGE	"\x1f(d\x21"		/* 7900BX 7.1.36 */
#define GU7000_DOT_TEXT		"\x1f(d\x30"		/* 7900BX 7.1.37 */
#define GU7000_FLASH_IMAGE	"\x1f(f\x10"		/* 7900BX 7.1.33 */
#define GU7000_IMAGE		"\x1f(f\x11"		/* 7.1.29 */
#define GU7000_FONT_SIZE	"\x1f(g\x01"		/* 7900BX 7.1.11 */
#define GU7000_TWO_BYTE		"\x1f(g\x02"		/* 7900BX 7.1.12 */
#define GU7000_TWO_BYTE_TYPE	"\x1f(g\x0f"		/* 7900BX 7.1.13 */
#define GU7000_MAGNIFY		"\x1f(g\x40"		/* 7.1.32 */
#define GU7000_FONT_WIDTH	"\x1f(g\x03"		/* 7.1.31 */
#define GU7000_SELECT_WINDOW	"\x1f(w\x01"		/* 7.1.34 */
#define GU7000_DEFINE_WINDOW	"\x1f(w\x02"		/* 7.1.35 */
#define GU7000_SCREEN_MODE	"\x1f(w\x10"		/* 7.1.36 */
#define GU7000_BEGIN_REWRITE	"\x1c|M\xd0MODEIN"	/* 7900BX 7.1.46 */
#define GU7000_WRITE_BANK	"B\xbd"			/* 7900BX 7.1.47 */
#define GU7000_COMPARE_SUM	"S\xac"			/* 7900BX 7.1.48 */
#define GU7000_END_REWRITE	"E\xba"			/* 7900BX 7.1.49 */

/* These are the lengths of whole commands, without their data. */
#define GU7000_CURSOR_LEN	6
#define GU7000_CODE_TABLE_LEN	3
#define GU7000_IMAGE_LEN	9
#define GU7000_DEFINE_GLYPH_LEN	6
#define GU7000_DOT_IMAGE_LEN	13
#define GU7000_DOT_COPY_LEN	23

/*
 * The datasheets give no busy times, so without BUSY these are assumed. The first is 30 % over
 * the 152 us that an owner measured for an image byte on a GU140X32F-7703A.
 */
#define GU7000_BYTE_US		200
#define GU7000_CHAR_US		800
#define GU7000_SLOW_US		20000
#define GU7000_COPY_DOT_US	3

#define GU7000_WRONG_SUM_US	2000000			/* application note APF200, 5.6.3 */
#define GU7000_BANK_US		1000000			/* assumed */

#define GU7000_GLYPHS		16
/* There are four user windows besides the base window (6.3). */
#define GU7000_WINDOWS		5
#define GU7000_MAX_SPEED	31

/* These are the code pages that the driver uses. The other five add only a dotless i. */
enum gu7000_code_page {
	GU7000_PC437,
	GU7000_WPC1252,
	GU7000_PC852,
	GU7000_PC866,
	GU7000_KATAKANA,
	GU7000_CODE_PAGES
};

/* A character's code has the byte to send, and above that its page or the mark of a download. */
#define GU7000_PAGE_SHIFT	8
#define GU7000_DOWNLOADED	BIT(15)

struct gu7000_glyphs {
	u8 count;			/* how many are defined */
	u8 order[GU7000_GLYPHS];	/* their numbers, the last used first */
	u64 dots[GU7000_GLYPHS];	/* their columns, by number */
};

/* A window's mode decides what happens at the end of a line. The value is n - 1 for MDn. */
enum gu7000_mode {
	GU7000_OVERWRITE = 0,
	GU7000_SCROLL_UP = 1,
	GU7000_SCROLL_LEFT = 2,
};

/* GU7000_FONT_WIDTH takes these values. Those named 2 add a blank column on the left. */
enum gu7000_font_width {
	GU7000_FIXED_1 = 0,
	GU7000_FIXED_2 = 1,
	GU7000_PROPORTIONAL_1 = 2,
	GU7000_PROPORTIONAL_2 = 3,
};

struct gu7000_window {
	u16 width;		/* in dots; 0 if the window is not defined */
	u16 bands;		/* its height */
	enum gu7000_mode mode;
	u16 x;			/* the cursor is no further right than this */
	bool x_exact;		/* and no further left */
};

/* These settings decide how long a program's character takes. */
struct gu7000_text {
	struct gu7000_window windows[GU7000_WINDOWS];
	u8 selected;		/* the current window's number */
	bool all_screen;	/* the base window takes in the hidden area */
	bool maybe_hidden;	/* its cursor may have been put there */
	u8 speed;		/* the horizontal scroll speed */
	enum gu7000_font_width font_width;
	u8 magnify_x;
	u8 magnify_y;
	bool large_font;	/* the 7900BX's 8x16 font is selected */
	bool two_byte;		/* and its characters of two bytes are on */
	bool shift_jis;		/* in that code, whose first bytes differ from the others' */
	bool lead_byte;		/* the last byte was the first of such a character */
};

/* This is the kind of data that follows a command's parameters. */
enum gu7000_data {
	GU7000_NO_DATA,
	GU7000_IMAGE_DATA,
	GU7000_GLYPH_DATA,
	GU7000_TEXT_DATA,
	GU7000_BANK_DATA,
};

/* The scanner parses the raw node's bytes as the module does. */
struct gu7000_scanner {
	u8 head[GU7000_DOT_COPY_LEN];	/* the command so far, less its data */
	u8 len;				/* how much of @head is filled */
	enum gu7000_data data;		/* what is to come after it */
	u32 data_left;			/* how many bytes of that, or download characters */
	u8 glyph_columns;		/* how many columns of this download character */
	bool rewriting;			/* a 7900BX is in its memory re-write mode */
	bool has_rewritten;		/* or has been, since the driver initialised it */
	u32 sum;			/* of the banks that it was sent in that mode */
	struct gu7000_text text;
};

struct gu7000 {
	struct vfd_encoder enc;
	struct gu7000_glyphs glyphs;
	struct gu7000_glyphs trial_glyphs;
	struct gu7000_scanner scanner;
};

#define to_gu7000(ptr)	container_of(ptr, struct gu7000, enc)

static inline unsigned int gu7000_word(const u8 *param)
{
	return param[0] | param[1] << 8;
}

/* gu7000-rom.c */
int vfd_gu7000_rom_code(u32 unicode, unsigned int page);

/* gu7000-scan.c */
void vfd_gu7000_scan_begin(struct vfd_encoder *enc);
struct vfd_scan vfd_gu7000_scan(struct vfd_encoder *enc, u8 byte);
enum vfd_position vfd_gu7000_position(const struct vfd_encoder *enc);
u8 vfd_gu7000_harmless(struct vfd_encoder *enc);

/* gu7000-scan-text.c */
void vfd_gu7000_text_begin(struct gu7000_text *text, const struct vfd_encoder *enc);
void vfd_gu7000_text_defaults(struct gu7000_text *text);
void vfd_gu7000_follow_select_window(struct gu7000_scanner *scanner, const u8 *param);
void vfd_gu7000_follow_define_window(struct gu7000_scanner *scanner, const u8 *param);
void vfd_gu7000_follow_cursor(struct gu7000_scanner *scanner, const u8 *param);
u32 vfd_gu7000_text_draw_us(const struct gu7000_text *text);
u32 vfd_gu7000_text_byte(struct gu7000_text *text, u8 byte);

#endif
