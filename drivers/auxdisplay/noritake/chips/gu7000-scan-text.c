// SPDX-License-Identifier: GPL-2.0-only
/*
 * The time that a program's characters take on a GU-7000 or GU-7900. One that
 * makes its window scroll takes far longer than the others, so the cursor's
 * column is followed. Where that is in doubt, the character is taken to scroll.
 */

#include <linux/math.h>

#include "gu7000.h"

#define GU7000_LARGE_WIDTH	8
/* An 8x16 character covers this many cells of 6x8 dots. */
#define GU7000_LARGE_CELLS	4

/* The datasheet gives no value for the scroll period "T" (7.1.19), so this is assumed. */
#define GU7000_SCROLL_STEP_US	20000

static struct gu7000_window *gu7000_window(struct gu7000_text *text)
{
	return &text->windows[text->selected];
}

static void gu7000_cursor_at(struct gu7000_window *window, unsigned int x)
{
	window->x = x;
	window->x_exact = true;
}

static void gu7000_lose_cursor(struct gu7000_window *window)
{
	window->x = window->width;
	window->x_exact = false;
}

/* Sets what the initialise command sets. */
void vfd_gu7000_text_defaults(struct gu7000_text *text)
{
	const struct gu7000_window *base = &text->windows[0];

	*text = (struct gu7000_text){
		.windows[0] = { .width = base->width, .bands = base->bands, .x_exact = true },
		.font_width = GU7000_FIXED_2,
		.magnify_x = 1,
		.magnify_y = 1,
	};
}

/* A program that does not initialise the module finds it in the driver's modes. */
void vfd_gu7000_text_begin(struct gu7000_text *text, const struct vfd_encoder *enc)
{
	struct gu7000_window *base = &text->windows[0];

	base->width = enc->setup->width;
	base->bands = enc->setup->height / VFD_BAND_HEIGHT;
	vfd_gu7000_text_defaults(text);

	text->font_width = GU7000_FIXED_1;
	text->all_screen = vfd_model_has(enc->setup->model, VFD_HAS_DOT_UNIT);
	base->mode = enc->state.gu7000.scrolls ? GU7000_SCROLL_UP : GU7000_OVERWRITE;
	gu7000_lose_cursor(base);

	if (enc->state.gu7000.window_width) {
		text->windows[1] = *base;
		text->windows[1].width = enc->state.gu7000.window_width;
		text->windows[1].mode = GU7000_SCROLL_LEFT;
	}
}

/* Selecting a window that is not defined does nothing. */
void vfd_gu7000_follow_select_window(struct gu7000_scanner *scanner, const u8 *param)
{
	if (param[0] < GU7000_WINDOWS && scanner->text.windows[param[0]].width)
		scanner->text.selected = param[0];
}

/* The command defines a user window if its second parameter is 1, and otherwise cancels it. */
void vfd_gu7000_follow_define_window(struct gu7000_scanner *scanner, const u8 *param)
{
	unsigned int number = param[0], width = param[1] == 1 ? gu7000_word(param + 6) : 0;
	struct gu7000_text *text = &scanner->text;

	if (!number || number >= GU7000_WINDOWS)
		return;

	text->windows[number].width = width;
	text->windows[number].bands = gu7000_word(param + 8);
	gu7000_cursor_at(&text->windows[number], 0);
	if (!width && text->selected == number)
		text->selected = 0;
}

void vfd_gu7000_follow_cursor(struct gu7000_scanner *scanner, const u8 *param)
{
	unsigned int x = gu7000_word(param), band = gu7000_word(param + 2);
	struct gu7000_text *text = &scanner->text;
	struct gu7000_window *window = gu7000_window(text);
	bool inside = x < window->width && band < window->bands;

	if (inside)
		gu7000_cursor_at(window, x);
	else
		gu7000_lose_cursor(window);
	if (!text->selected)
		text->maybe_hidden = !inside;
}

/* Returns the dots by which a tab moves. No character of one byte is wider. */
static unsigned int gu7000_cell_width(const struct gu7000_text *text)
{
	bool left_space = text->font_width == GU7000_FIXED_2 ||
			  text->font_width == GU7000_PROPORTIONAL_2;

	return (text->large_font ? GU7000_LARGE_WIDTH : VFD_CELL_WIDTH + left_space) *
	       text->magnify_x;
}

static u32 gu7000_scroll_us(struct gu7000_text *text, unsigned int dots)
{
	unsigned int steps = text->speed == 1 ? DIV_ROUND_UP(dots, 2) : (text->speed - 1) * dots;

	switch (gu7000_window(text)->mode) {
	case GU7000_SCROLL_UP:
		return GU7000_SLOW_US;
	case GU7000_SCROLL_LEFT:
		return GU7000_SLOW_US + (text->speed ? steps * GU7000_SCROLL_STEP_US : 0);
	default:
		return 0;
	}
}

/*
 * Moves the cursor past a character or a tab, and returns the time for any scroll.
 * The datasheets leave it open whether the last character of a line scrolls, or
 * the one after it, so both get the time.
 */
static u32 gu7000_advance(struct gu7000_text *text, unsigned int dots)
{
	struct gu7000_window *window = gu7000_window(text);
	bool may_scroll;

	/* A line that runs on into the hidden area, or lies in it, has no known end. */
	if (!text->selected && text->all_screen)
		window->x_exact = false;
	else if (!text->selected && text->maybe_hidden)
		gu7000_lose_cursor(window);

	may_scroll = window->x + 2 * dots > window->width;
	if (window->x + dots <= window->width)
		window->x += dots;
	else if (window->x_exact && window->mode != GU7000_SCROLL_LEFT)
		window->x = dots;
	else
		gu7000_lose_cursor(window);

	return may_scroll ? gu7000_scroll_us(text, dots) : 0;
}

/* Returns the time to draw one byte of text, which grows with the cells that it covers. */
u32 vfd_gu7000_text_draw_us(const struct gu7000_text *text)
{
	return GU7000_CHAR_US * text->magnify_x * text->magnify_y *
	       (text->large_font ? GU7000_LARGE_CELLS : 1);
}

static bool gu7000_is_lead_byte(const struct gu7000_text *text, u8 byte)
{
	if (!text->two_byte || !text->large_font)
		return false;
	if (text->shift_jis)
		return (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xef);

	return byte >= 0xa1 && byte <= 0xfe;
}

static u32 gu7000_character(struct gu7000_text *text, u8 byte)
{
	unsigned int bytes = text->lead_byte ? 2 : 1;

	text->lead_byte = !text->lead_byte && gu7000_is_lead_byte(text, byte);
	if (text->lead_byte)
		return GU7000_BYTE_US;

	if (!text->large_font && (text->font_width == GU7000_PROPORTIONAL_1 ||
				  text->font_width == GU7000_PROPORTIONAL_2))
		gu7000_window(text)->x_exact = false;

	return bytes * vfd_gu7000_text_draw_us(text) +
	       gu7000_advance(text, bytes * gu7000_cell_width(text));
}

/* Follows a character, or a control code of one byte. Returns its time. */
u32 vfd_gu7000_text_byte(struct gu7000_text *text, u8 byte)
{
	struct gu7000_window *window = gu7000_window(text);
	unsigned int cell = gu7000_cell_width(text);
	u32 scroll_us;

	if (byte >= ' ' || text->lead_byte)
		return gu7000_character(text, byte);

	switch (byte) {
	case GU7000_BS:
		if (window->x_exact && window->x >= cell)
			window->x -= cell;
		else
			gu7000_lose_cursor(window);
		break;
	case GU7000_HT:
		/* A tab that wraps may stop at the left end, or a cell after it. */
		scroll_us = gu7000_advance(text, cell);
		window->x_exact &= window->x > cell;
		return GU7000_BYTE_US + scroll_us;
	case GU7000_LF:
		/* From the last line the 7000 goes to the left end, but the 7900BX does not. */
		window->x_exact &= !window->x || window->mode != GU7000_OVERWRITE;
		return GU7000_SLOW_US;
	case GU7000_CLEAR:
		gu7000_cursor_at(window, 0);
		return GU7000_SLOW_US;
	case GU7000_HOME:
	case GU7000_CR:
		gu7000_cursor_at(window, 0);
		break;
	case GU7000_BASE_WINDOW ... GU7000_WINDOW_4:
		if (text->windows[byte - GU7000_BASE_WINDOW].width)
			text->selected = byte - GU7000_BASE_WINDOW;
		break;
	}

	return GU7000_BYTE_US;
}
