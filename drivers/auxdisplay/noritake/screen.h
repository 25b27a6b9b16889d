/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The text node's grid of cells and the language that fills it. Nothing here
 * sleeps, allocates or locks, and the work for each byte is bounded.
 */
#ifndef NORITAKE_SCREEN_H
#define NORITAKE_SCREEN_H

#include <linux/types.h>

#include "tiles.h"

#define VFD_USER_GLYPHS		8

/* charlcd gives up on a sequence of 24 bytes; these are those after "ESC[L". */
#define VFD_MAX_LCD_SEQUENCE	22
#define VFD_MAX_PARAMS		16

/**
 * struct vfd_cell - what was printed in one place
 * @code: a user glyph's number, or a Unicode character that the font has
 * @reverse: it is dark on lit
 */
struct vfd_cell {
	u16 code;
	bool reverse;
};

/**
 * struct vfd_parser - input whose meaning depends on what follows
 * @state: the kind of sequence that is open
 * @held: the start of a UTF-8 character, or else so many one-byte characters
 * @held_len: bytes in @held
 * @lcd: what followed "ESC[L"
 * @lcd_len: bytes in @lcd
 * @param: the numbers that followed "ESC["
 * @last_param: index of the one being read
 */
struct vfd_parser {
	u8 state;
	u8 held[4];
	u8 held_len;
	u8 lcd[VFD_MAX_LCD_SEQUENCE];
	u8 lcd_len;
	u16 param[VFD_MAX_PARAMS];
	u8 last_param;
};

/**
 * struct vfd_screen - all state of a text node
 * @cols: cells across in the present font
 * @rows: cells down in the present font
 * @windows_1252: bytes that are not UTF-8 are Windows-1252, not HD44780 codes;
 *	the owner sets it
 * @light: the light is wanted on
 * @flash: the light is wanted on for a while; the owner clears it
 */
struct vfd_screen {
	u8 cols;
	u8 rows;
	bool windows_1252;
	bool light;
	bool flash;

	/* private: */
	u8 full_cols;
	u8 full_rows;
	bool visible;
	bool cursor;
	bool blink;
	bool large;
	bool one_row;
	bool wrap;
	bool reverse;
	/* The cursor, which may be off the screen */
	u16 x;
	u16 y;
	/* Where a newline starts to blank: x, but for carriage returns */
	u16 row_end;
	/* The cell left of the cursor was the last to be printed. */
	bool printed;
	/* The column that is shown leftmost */
	u8 shift;
	u8 glyph[VFD_USER_GLYPHS][VFD_CELL_WIDTH];
	/* Rows are full_cols apart in either font. */
	struct vfd_cell cell[VFD_MAX_CELLS];
	struct vfd_parser parser;
};

void vfd_screen_init(struct vfd_screen *screen, unsigned int width, unsigned int height);
void vfd_screen_write(struct vfd_screen *screen, const u8 *buf, size_t len);
bool vfd_screen_blinks(const struct vfd_screen *screen);
void vfd_screen_tiles(const struct vfd_screen *screen, bool blink_on, struct vfd_tiles *tiles);
size_t vfd_screen_dump(const struct vfd_screen *screen, char *buf, size_t size);

/* For the parser */
void vfd_screen_reset(struct vfd_screen *screen);
void vfd_screen_set_large(struct vfd_screen *screen, bool large);
void vfd_screen_clear(struct vfd_screen *screen);
void vfd_screen_erase(struct vfd_screen *screen, unsigned int from, unsigned int to);
void vfd_screen_move(struct vfd_screen *screen, u16 x, u16 y);
void vfd_screen_carriage_return(struct vfd_screen *screen);
void vfd_screen_newline(struct vfd_screen *screen);
void vfd_screen_print(struct vfd_screen *screen, u16 code);
void vfd_screen_accent(struct vfd_screen *screen, u32 mark);

#endif
