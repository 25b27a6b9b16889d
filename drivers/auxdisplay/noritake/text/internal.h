/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the parser, the grid and the font */
#ifndef NORITAKE_TEXT_INTERNAL_H
#define NORITAKE_TEXT_INTERNAL_H

#include "text.h"

#define VFD_FONT_WIDTH		5
#define VFD_FONT_HEIGHT		7
#define VFD_USER_GLYPHS		8
/* No character of the font takes more bytes than this in UTF-8. */
#define VFD_MAX_UTF8		3
/* A character that the font lacks is replaced by at most this many others. */
#define VFD_MAX_SPELLING	4

/* charlcd gives up on a sequence of 24 bytes; these are those after "ESC[L". */
#define VFD_MAX_LCD_SEQUENCE	22
#define VFD_MAX_PARAMS		16

/* A display has the most rows when it is rotated to stand upright. */
#define VFD_MAX_ROWS		(VFD_MAX_WIDTH / VFD_BAND_HEIGHT)
#define VFD_TITLES		8
#define VFD_TITLE_CELLS		256
/* This column lies past the end of any row. */
#define VFD_ROW_END		VFD_TITLE_CELLS

struct vfd_cell {
	u16 code;	/* a user glyph's number, or a Unicode character that the font has */
	bool reverse;	/* it is dark on lit */
};

/* A title is a row that may be longer than the screen, and then scrolls by itself. */
struct vfd_title {
	struct vfd_cell cell[VFD_TITLE_CELLS];
	u32 sum;	/* of the text that took the last step; this outlasts a clear */
	u16 steps;	/* those that it has taken in this round */
};

/* A terminal saves and restores these attributes along with its cursor. */
struct vfd_style {
	bool reverse;
	bool on_light;	/* the background's colour is a bright one */
	bool origin;	/* rows are counted from the top of the scrolling region */
	bool lines[2];	/* the sets G0 and G1 are DEC's line drawing */
	bool shifted;	/* G1 is in use */
};

struct vfd_saved_cursor {
	u16 x;
	u16 y;
	struct vfd_style style;
};

/* If @saved is set, this is restored when a full-screen program leaves the alternate screen. */
struct vfd_saved_screen {
	bool saved;
	enum vfd_mode mode;
	bool wrap;
	bool cursor;
	struct vfd_saved_cursor position;
	struct vfd_cell cell[VFD_MAX_CELLS];
};

/* Emoji with joiners between them are one picture. */
enum vfd_emoji_state {
	VFD_NO_EMOJI,
	VFD_AFTER_EMOJI,
	VFD_AFTER_JOINER,
};

/* The parser keeps the input whose meaning depends on bytes that are yet to come. */
struct vfd_parser {
	u8 state;			/* the kind of sequence that is open */
	u8 held[4];			/* the start of UTF-8, or so many one-byte characters */
	u8 held_len;			/* bytes in @held */
	u8 lcd[VFD_MAX_LCD_SEQUENCE];	/* what followed "ESC[L" */
	u8 lcd_len;			/* bytes in @lcd */
	u8 prefix;			/* the '?' of "ESC[?", or the '(' of "ESC(" */
	u16 param[VFD_MAX_PARAMS];	/* the numbers that followed "ESC[" */
	u8 last_param;			/* index of the one being read */
	u16 after_colon;		/* a bit for each that is a part of the one before it */
	enum vfd_emoji_state emoji;
};

/* The first six fields are those of &struct vfd_grid_status. */
struct vfd_grid {
	u8 cols;
	u8 rows;
	bool windows_1252;
	bool light;
	bool visible;
	enum vfd_mode mode;
	enum vfd_frame frame;
	bool flash;
	u8 full_cols;
	u8 full_rows;
	bool cursor;
	bool blink;
	bool large;
	bool one_row;
	bool wrap;
	bool insert;
	bool late_scroll;	/* a newline scrolls only once there is something to put after it */
	bool scroll_due;	/* such a newline is waiting */
	struct vfd_style style;
	u16 x;		/* the cursor, which may be off the grid */
	u16 y;
	u16 row_end;	/* where a newline starts to blank: x, but for carriage returns */
	u16 printed;	/* the column after the last character, until the cursor is moved; or 0 */
	u8 shift;	/* the column that is shown leftmost */
	u8 top;		/* the scrolling region's first row */
	u8 bottom;	/* and its last */
	u64 tabs;	/* a bit for each column with a stop */
	u16 step_ms;
	u8 glyph[VFD_USER_GLYPHS][VFD_CELL_WIDTH];
	struct vfd_cell cell[VFD_MAX_CELLS];	/* rows are full_cols apart in either font */
	u8 title_of[VFD_MAX_ROWS];	/* 1 + the title that replaces a row's cells, or 0 */
	struct vfd_title title[VFD_TITLES];
	struct vfd_saved_cursor saved;
	struct vfd_saved_screen main_screen;
	struct vfd_parser parser;
};

/* grid.c */
unsigned int vfd_grid_row_width(const struct vfd_grid *grid, unsigned int y);
struct vfd_cell vfd_grid_cell(const struct vfd_grid *grid, unsigned int x, unsigned int y);
struct vfd_cell vfd_grid_styled(const struct vfd_grid *grid, u16 code);
u16 vfd_grid_legacy(const struct vfd_grid *grid, u8 byte);
void vfd_grid_reset(struct vfd_grid *grid);
void vfd_grid_set_large(struct vfd_grid *grid, bool large);
void vfd_grid_clear(struct vfd_grid *grid);
void vfd_grid_erase(struct vfd_grid *grid, unsigned int from, unsigned int to);
void vfd_grid_erase_rows(struct vfd_grid *grid, unsigned int from, unsigned int to);
void vfd_grid_slide(struct vfd_grid *grid, int count);
void vfd_grid_scroll(struct vfd_grid *grid, unsigned int y, int count);
void vfd_grid_begin_title(struct vfd_grid *grid, unsigned int y);
void vfd_grid_end_title(struct vfd_grid *grid, unsigned int y);
void vfd_grid_move(struct vfd_grid *grid, u16 x, u16 y);
void vfd_grid_carriage_return(struct vfd_grid *grid);
void vfd_grid_line_feed(struct vfd_grid *grid, unsigned int x);
void vfd_grid_next_line(struct vfd_grid *grid);
void vfd_grid_scroll_if_due(struct vfd_grid *grid);
void vfd_grid_newline(struct vfd_grid *grid);
void vfd_grid_print(struct vfd_grid *grid, u16 code);
void vfd_grid_accent(struct vfd_grid *grid, u32 mark);

/* terminal.c */
void vfd_terminal_control(struct vfd_grid *grid, u8 code);
void vfd_terminal_escape(struct vfd_grid *grid, u8 final);
void vfd_terminal_csi(struct vfd_grid *grid, u8 final);

/* rendition.c */
void vfd_select_rendition(struct vfd_style *style, const struct vfd_parser *parser);

/* charset.c */
u16 vfd_charset_line_drawing(u8 byte);
u16 vfd_charset_legacy(u8 byte, bool windows_1252);
size_t vfd_charset_spell(u32 unicode, u16 codes[VFD_MAX_SPELLING]);
bool vfd_charset_is_wide(u32 unicode);
bool vfd_charset_is_emoji(u32 unicode);
bool vfd_charset_is_fraction(u32 unicode);
bool vfd_charset_is_number(u32 unicode);
bool vfd_charset_is_accent(u32 unicode, bool wide_kana);
u16 vfd_charset_compose(u16 letter, u32 accent);
size_t vfd_charset_utf8(u16 code, u8 out[VFD_MAX_UTF8]);

/* font.c */
bool vfd_font_has(u32 unicode);
void vfd_font_draw(u32 unicode, u8 dots[VFD_CELL_WIDTH]);

/* shapes.c */
bool vfd_is_shape(u32 unicode);
bool vfd_shape_dot(u32 unicode, unsigned int x, unsigned int y);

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

#endif
