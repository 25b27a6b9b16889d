// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text node's language: that of charlcd's /dev/lcd, with UTF-8 and a
 * terminal's sequences. Documentation/text-codes.rst describes it.
 */

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/hex.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "internal.h"

#define BEL	0x07
#define SI	0x0f
#define CAN	0x18
#define SUB	0x1a
#define ESC	0x1b
#define DEL	0x7f
#define LEFT_ARROW	0x2190
#define JOINER		0x200d

#define MIN_STEP_MS	20
#define MAX_STEP_MS	10000
#define PALETTE_DIGITS	7

enum vfd_parser_state {
	IN_TEXT,
	AFTER_ESC,
	IN_SHORT,	/* ESC and intermediate bytes, as in "ESC(B" */
	AFTER_OSC,	/* "ESC]" */
	IN_OSC,		/* a window's title or a hyperlink */
	IN_STRING,	/* a picture or a query, whose contents may have several lines */
	IN_PALETTE,	/* the Linux console's "ESC]P", which has no terminator */
	AFTER_CSI,	/* "ESC[" */
	IN_CSI,
	IN_OTHER_CSI,	/* one with more than numbers, which is skipped */
	AFTER_SGR,
	IN_LCD,		/* "ESC[L" */
};

/* Numbers stop growing far off any screen, and never wrap round onto it. */
static u16 append_digit(u16 number, u8 digit)
{
	return min_t(u32, number * 10 + digit - '0', U16_MAX);
}

/* Parses "x<n>y<n>;", in any order and number. Other text leaves the cursor where it is. */
static void lcd_goto(struct vfd_grid *grid, const u8 *text)
{
	u16 x = grid->x, y = grid->y;

	while (*text != ';') {
		u16 *axis = *text == 'x' ? &x : &y;

		if ((*text != 'x' && *text != 'y') || !isdigit(text[1]))
			return;

		for (*axis = 0, text++; isdigit(*text); text++)
			*axis = append_digit(*axis, *text);
	}

	vfd_grid_move(grid, x, y);
}

/* Parses "<0-7><hex>;". As in charlcd, other bytes are skipped and rows not given stay. */
static void lcd_define_glyph(struct vfd_grid *grid, const u8 *text)
{
	unsigned int number = *text - '0', digits = 0;
	u8 bits = 0;

	if (number >= VFD_USER_GLYPHS)
		return;

	for (text++; *text != ';' && digits < 2 * VFD_BAND_HEIGHT; text++) {
		int nibble = hex_to_bin(*text);
		u8 row = BIT(digits / 2);

		if (nibble < 0)
			continue;

		bits = bits << 4 | nibble;
		if (++digits % 2)
			continue;

		for (unsigned int x = 0; x < VFD_FONT_WIDTH; x++) {
			grid->glyph[number][x] &= ~row;
			if (bits & BIT(VFD_FONT_WIDTH - 1 - x))
				grid->glyph[number][x] |= row;
		}
	}
}

/* Parses "<milliseconds>;". Other text leaves the speed as it is. */
static void lcd_set_speed(struct vfd_grid *grid, const u8 *text)
{
	u16 ms = 0;

	for (; isdigit(*text); text++)
		ms = append_digit(ms, *text);

	if (*text == ';' && ms >= MIN_STEP_MS && ms <= MAX_STEP_MS)
		grid->step_ms = ms;
}

static void lcd_letter(struct vfd_grid *grid, u8 letter)
{
	unsigned int width = vfd_grid_row_width(grid, grid->y);

	switch (letter) {
	case 'D':
	case 'd':
		grid->visible = letter == 'D';
		break;
	case 'C':
	case 'c':
		grid->cursor = letter == 'C';
		break;
	case 'B':
	case 'b':
		grid->blink = letter == 'B';
		break;
	case '+':
	case '-':
		grid->light = letter == '+';
		break;
	case '*':
		grid->flash = true;
		break;
	case 'F':
	case 'f':
		vfd_grid_set_large(grid, letter == 'F');
		break;
	case 'N':
	case 'n':
		grid->one_row = letter == 'n';
		break;
	case 'S':
	case 'T':
	case 's':
		grid->wrap = letter != 's';
		grid->late_scroll = letter == 'T';
		break;
	case 'M':
		vfd_grid_begin_title(grid, grid->y);
		break;
	case 'm':
		vfd_grid_end_title(grid, grid->y);
		break;
	case 'l':
		vfd_grid_move(grid, grid->x - (grid->x > 0), grid->y);
		break;
	case 'r':
		vfd_grid_move(grid, grid->x + (grid->x < width), grid->y);
		break;
	case 'L':
		grid->shift = (grid->shift + 1) % grid->cols;
		break;
	case 'R':
		grid->shift = (grid->shift + grid->cols - 1) % grid->cols;
		break;
	case 'k':
		vfd_grid_erase(grid, grid->x, width);
		break;
	case 'I':
		vfd_grid_reset(grid);
		grid->cursor = true;
		grid->blink = true;
		break;
	}
}

static enum vfd_parser_state lcd_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;
	u8 letter;

	vfd_grid_scroll_if_due(grid);
	parser->lcd[parser->lcd_len++] = byte;
	letter = parser->lcd[0];

	if (letter != 'x' && letter != 'y' && letter != 'G' && letter != 'V')
		lcd_letter(grid, letter);
	else if (byte != ';')
		return parser->lcd_len < VFD_MAX_LCD_SEQUENCE ? IN_LCD : IN_TEXT;
	else if (letter == 'G')
		lcd_define_glyph(grid, parser->lcd + 1);
	else if (letter == 'V')
		lcd_set_speed(grid, parser->lcd + 1);
	else
		lcd_goto(grid, parser->lcd);

	return IN_TEXT;
}

static enum vfd_parser_state csi_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;
	u16 *param = &parser->param[parser->last_param];

	if (byte >= '@') {
		/* Only a rendition's numbers have parts. */
		if (byte == 'm' || !parser->after_colon)
			vfd_terminal_csi(grid, byte);
		return byte == 'm' && grid->mode == VFD_CHARLCD ? AFTER_SGR : IN_TEXT;
	}

	if (isdigit(byte))
		*param = append_digit(*param, byte);
	else if ((byte == ';' || byte == ':') && parser->last_param < VFD_MAX_PARAMS - 1)
		parser->after_colon |= (byte == ':') << ++parser->last_param;
	else if (byte == '?' && parser->state == AFTER_CSI)
		parser->prefix = byte;
	else
		return IN_OTHER_CSI;

	return IN_CSI;
}

static enum vfd_parser_state short_byte(struct vfd_grid *grid, u8 byte)
{
	if (byte < '0') {
		grid->parser.prefix = byte;
		return IN_SHORT;
	}

	vfd_terminal_escape(grid, byte);

	return IN_TEXT;
}

static enum vfd_parser_state escape_byte(struct vfd_grid *grid, u8 byte)
{
	switch (byte) {
	case '[':
		return AFTER_CSI;
	case ']':
		return AFTER_OSC;
	case 'P':	/* DCS */
	case 'X':	/* SOS */
	case '^':	/* PM */
	case '_':	/* APC */
	case 'k':	/* a window's title, for screen and tmux */
		return IN_STRING;
	default:
		return short_byte(grid, byte);
	}
}

/* Takes a printable ASCII byte within a sequence, and returns the next state. */
static enum vfd_parser_state sequence_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;

	switch (parser->state) {
	case AFTER_ESC:
		return escape_byte(grid, byte);
	case IN_SHORT:
		return short_byte(grid, byte);
	case IN_PALETTE:
		return ++parser->last_param < PALETTE_DIGITS ? IN_PALETTE : IN_TEXT;
	case AFTER_CSI:
		return byte == 'L' && grid->mode != VFD_VT102 ? IN_LCD : csi_byte(grid, byte);
	case IN_CSI:
		return csi_byte(grid, byte);
	case IN_OTHER_CSI:
		return byte < '@' ? IN_OTHER_CSI : IN_TEXT;
	default:
		return lcd_byte(grid, byte);
	}
}

/* Return: true if a control code ends the open sequence, which a terminal's seldom do. */
static bool ends_sequence(const struct vfd_grid *grid, u8 code)
{
	u8 state = grid->parser.state;

	if (code == ESC || code == CAN || code == SUB || state == IN_LCD)
		return true;
	if (grid->mode != VFD_CHARLCD)
		return false;

	/* Programs for charlcd do not expect a stray ESC to outlast a clear. */
	return state != IN_STRING || code == '\f';
}

/* Skips a byte of a string. Return: false if it ends the string, and has a meaning besides. */
static bool string_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;

	if (byte == BEL || (byte < ' ' && ends_sequence(grid, byte))) {
		parser->state = IN_TEXT;
		return byte == BEL || byte == CAN || byte == SUB;
	}

	/* "ESC]R" resets the Linux console's palette. */
	if (parser->state == AFTER_OSC)
		parser->state = byte == 'R' ? IN_TEXT : byte == 'P' ? IN_PALETTE : IN_OSC;

	return true;
}

/* Return: true if @byte belongs to an open sequence, and false if it is to be acted on. */
static bool continue_sequence(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;

	switch (parser->state) {
	case IN_TEXT:
		return false;
	case AFTER_SGR:
		/* terminfo's sgr0 ends in SI for the Linux console, screen and tmux. */
		parser->state = IN_TEXT;
		return byte == SI;
	case AFTER_OSC:
	case IN_OSC:
	case IN_STRING:
		return string_byte(grid, byte);
	}

	if (byte < ' ' || byte >= DEL) {
		if (byte > DEL || ends_sequence(grid, byte))
			parser->state = IN_TEXT;
		return false;
	}

	parser->state = sequence_byte(grid, byte);

	return true;
}

static void lcd_control(struct vfd_grid *grid, u8 byte)
{
	switch (byte) {
	case '\b':
		lcd_letter(grid, 'l');
		vfd_grid_erase(grid, grid->x, grid->x + 1);
		break;
	case '\f':
		vfd_grid_clear(grid);
		break;
	case '\n':
		vfd_grid_newline(grid);
		break;
	case '\r':
		vfd_grid_carriage_return(grid);
		break;
	case '\t':
		vfd_grid_print(grid, ' ');
		break;
	case DEL:
		vfd_grid_print(grid, LEFT_ARROW);
		break;
	default:
		/* An HD44780 has its user glyphs twice, and then sixteen blanks. */
		vfd_grid_print(grid, byte < 2 * VFD_USER_GLYPHS ? byte % VFD_USER_GLYPHS : ' ');
	}
}

static void control_byte(struct vfd_grid *grid, u8 byte)
{
	if (byte >= '\b' && byte <= '\f')
		vfd_grid_scroll_if_due(grid);

	if (byte == ESC)
		grid->parser = (struct vfd_parser){ .state = AFTER_ESC };
	else if (grid->mode == VFD_CHARLCD)
		lcd_control(grid, byte);
	else
		vfd_terminal_control(grid, byte);
}

static void ascii_byte(struct vfd_grid *grid, u8 byte)
{
	bool lines = grid->style.lines[grid->style.shifted];

	if (byte >= ' ' && byte < DEL)
		vfd_grid_print(grid, lines ? vfd_charset_line_drawing(byte) : byte);
	else
		control_byte(grid, byte);
}

static void print_legacy(struct vfd_grid *grid, u8 byte)
{
	vfd_grid_print(grid, vfd_grid_legacy(grid, byte));
}

/* Terminal programs track the cursor by the widths of the characters, so a spelling must fit. */
static void print_fitted(struct vfd_grid *grid, u32 unicode, const u16 *codes, size_t len)
{
	/* The first sign of a number would be another number. */
	vfd_grid_print(grid, len > 1 && vfd_charset_is_number(unicode) ? '?' : codes[0]);
	if (vfd_charset_is_wide(unicode))
		vfd_grid_print(grid, len > 1 ? codes[1] : ' ');
}

static void print_spelt(struct vfd_grid *grid, u32 unicode, const u16 *codes, size_t len)
{
	u16 last = vfd_grid_cell(grid, grid->printed - 1, grid->y).code;

	/* A fraction's digits must not run into those of a whole number. */
	if (last >= '0' && last <= '9' && vfd_charset_is_fraction(unicode))
		vfd_grid_print(grid, ' ');

	for (size_t i = 0; i < len; i++)
		vfd_grid_print(grid, codes[i]);
}

static void print_unicode(struct vfd_grid *grid, u32 unicode)
{
	struct vfd_parser *parser = &grid->parser;
	u16 codes[VFD_MAX_SPELLING];
	size_t len = vfd_charset_spell(unicode, codes);
	bool emoji = vfd_charset_is_emoji(unicode);

	if (unicode == JOINER && parser->emoji == VFD_AFTER_EMOJI)
		parser->emoji = VFD_AFTER_JOINER;
	if (!len)
		return;

	if (grid->mode != VFD_CHARLCD)
		print_fitted(grid, unicode, codes, len);
	else if (!emoji || parser->emoji != VFD_AFTER_JOINER)
		print_spelt(grid, unicode, codes, len);

	parser->emoji = emoji ? VFD_AFTER_EMOJI : VFD_NO_EMOJI;
}

/* Return: the length of a UTF-8 character that begins with @lead, or 0 if none does. */
static unsigned int utf8_length(u8 lead)
{
	if (lead < 0xc2 || lead > 0xf4)
		return 0;

	return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

static bool utf8_continues(const struct vfd_parser *parser, u8 byte)
{
	u8 lead = parser->held_len == 1 ? parser->held[0] : 0;
	/* These limits shut out overlong forms, surrogates and all beyond U+10FFFF. */
	u8 lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
	u8 highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;

	return byte >= lowest && byte <= highest;
}

static void utf8_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;
	u32 unicode;

	parser->held[parser->held_len++] = byte;
	if (parser->held_len < utf8_length(parser->held[0]))
		return;

	unicode = parser->held[0] & (0x7f >> parser->held_len);
	for (unsigned int i = 1; i < parser->held_len; i++)
		unicode = unicode << 6 | (parser->held[i] & 0x3f);
	parser->held_len = 0;

	if (vfd_charset_is_accent(unicode, grid->mode != VFD_CHARLCD))
		vfd_grid_accent(grid, unicode);
	else
		print_unicode(grid, unicode);
}

static void parse_byte(struct vfd_grid *grid, u8 byte)
{
	struct vfd_parser *parser = &grid->parser;

	if (continue_sequence(grid, byte))
		return;

	if (parser->held_len && !utf8_continues(parser, byte)) {
		for (unsigned int i = 0; i < parser->held_len; i++)
			print_legacy(grid, parser->held[i]);
		parser->held_len = 0;
	}

	if (byte > DEL && (parser->held_len || utf8_length(byte))) {
		utf8_byte(grid, byte);
		return;
	}

	parser->emoji = VFD_NO_EMOJI;
	if (byte > DEL)
		print_legacy(grid, byte);
	else
		ascii_byte(grid, byte);
}

/**
 * vfd_grid_write() - take input
 * @grid: the grid
 * @buf: any bytes; how they are divided among calls makes no difference
 * @len: their number
 */
void vfd_grid_write(struct vfd_grid *grid, const u8 *buf, size_t len)
{
	for (size_t i = 0; i < len; i++)
		parse_byte(grid, buf[i]);
}
