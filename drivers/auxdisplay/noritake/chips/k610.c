// SPDX-License-Identifier: GPL-2.0-only
/* The K610A. Hex mode is kept off, so that 60h is a byte like any other. */

#include "k610.h"

#define K610_LONGEST_WRITE	255U
#define K610_SHORT_WRITE	32U
#define K610_CURSOR_LEN		3
#define K610_GRAPHIC_LEN	2
#define K610_AREA_LEN		5

/* Appends the given bytes as one command, whose last byte takes @last_us. */
#define k610_emit(enc, busy_us, last_us, ...)				\
	vfd_emit_command(enc, (const u8[]){ __VA_ARGS__ },		\
			 sizeof((const u8[]){ __VA_ARGS__ }), busy_us, last_us)
#define k610_command(enc, last_us, ...)	k610_emit(enc, K610_BYTE_US, last_us, __VA_ARGS__)
#define k610_quick(enc, ...)		k610_command(enc, K610_BYTE_US, __VA_ARGS__)

static void k610_goto(struct vfd_encoder *enc, unsigned int x, unsigned int y)
{
	bool on_row = vfd_cursor_known(enc) && enc->state.y == y;

	if (!on_row || (x && enc->state.x != x))
		k610_quick(enc, K610_CURSOR, x, y);
	else if (enc->state.x != x)
		k610_quick(enc, K610_CR);
	vfd_cursor_is(enc, x, y);
}

static void k610_set_horizontal(struct vfd_encoder *enc, bool horizontal)
{
	if (enc->state.k610_horizontal != horizontal)
		k610_quick(enc, K610_WRITE_MODE, horizontal ? 0 : K610_VERTICAL);
	enc->state.k610_horizontal = horizontal;
}

static void k610_paint(struct vfd_encoder *enc, struct vfd_box box, enum vfd_rop rop)
{
	static const u8 commands[] = {
		[VFD_ROP_CLEAR] = K610_CLEAR_AREA,
		[VFD_ROP_FILL] = K610_FILL_AREA,
		[VFD_ROP_INVERT] = K610_INVERT_AREA,
	};

	if (box.width == 1 && box.height == 1 && rop != VFD_ROP_INVERT) {
		k610_goto(enc, box.x, box.y);
		k610_quick(enc, rop == VFD_ROP_FILL ? K610_SET_DOT : K610_CLEAR_DOT);
	} else {
		k610_command(enc, K610_AREA_US, commands[rop], box.x, box.y, box.x + box.width - 1,
			     box.y + box.height - 1);
	}
	enc->state.x_known = false;
}

/* CR moves only the cursor, and after 1Bh it is no command that stores. */
static void k610_resync(struct vfd_encoder *enc, bool after_raw)
{
	unsigned int area = enc->setup->width * enc->setup->height / VFD_BAND_HEIGHT;
	unsigned int start = enc->stream->len;
	u16 cursor_us = after_raw ? K610_CURSOR_US : 0;

	/* Any of the first few may end an area command. */
	vfd_emit_fillers(enc, K610_CR, K610_AREA_LEN - 1, K610_AREA_US + cursor_us);
	vfd_emit_fillers(enc, K610_CR, K610_LONGEST_WRITE, K610_DATA_US + cursor_us);
	vfd_pad_macro(enc, start, K610_BYTE_US + K610_STORE_BYTE_US + K610_CURSOR_US);
	if (after_raw) {
		vfd_emit_fillers(enc, K610_CR, area, K610_DATA_US + cursor_us);
		/* A text to scroll ends only at 00h, which alone would be no command. */
		vfd_emit(enc, K610_WRITE_MODE, VFD_BYTE_START, K610_BYTE_US + cursor_us);
		vfd_emit(enc, 0, 0, K610_BYTE_US + K610_SCROLL_CHARS * K610_SCROLL_CHAR_US);
		to_k610(enc)->scanner.parser.write_mode = 0;
	}
	vfd_forget(enc);
}

static void k610_set_up(struct vfd_encoder *enc)
{
	vfd_forget(enc);
	k610_quick(enc, K610_ESC, K610_HEX_OFF);
	k610_quick(enc, K610_WRITE_MODE, K610_VERTICAL);
}

/*
 * The datasheet does not say that a reset ends what a program or a macro began
 * with these commands. They go before it, so that it can restore the scroll speed.
 */
static void k610_end_effects(struct vfd_encoder *enc)
{
	const u16 us = K610_BYTE_US + K610_CURSOR_US;

	k610_emit(enc, us, us, K610_ESC, K610_SCROLL_SPEED, 0);
	k610_emit(enc, us, us, K610_ESC, K610_WINDOW_2);
	k610_emit(enc, us, us, K610_ESC, K610_FLASH, 0);
	k610_emit(enc, us, us, K610_ESC, K610_WINDOW_1);
	k610_emit(enc, us, us, K610_ESC, K610_FLASH, 0);
	k610_emit(enc, us, us, K610_ESC, K610_EXTENDED_FONT, K610_ASCII_5X7);
}

static void k610_init(struct vfd_encoder *enc)
{
	/* A sibling that lacks the commands would run their parameters as macros. */
	if (vfd_model_has(enc->setup->model, VFD_HAS_WINDOWS) || to_k610(enc)->has_used_windows)
		k610_end_effects(enc);
	k610_command(enc, K610_RESET_US + K610_CURSOR_US, K610_RESET);
	enc->macro_ruled_out = true;
	k610_set_up(enc);
}

static void k610_reapply_modes(struct vfd_encoder *enc)
{
	k610_set_up(enc);
	k610_quick(enc, K610_FONT_5X7);
}

static void k610_restore_modes(struct vfd_encoder *enc)
{
	k610_set_horizontal(enc, false);
}

static void k610_set_brightness(struct vfd_encoder *enc, unsigned int level)
{
	if (vfd_level_is(enc, level))
		return;
	if (level)
		k610_quick(enc, K610_ESC, K610_BRIGHTNESS + level);
	if (!level || !vfd_is_lit(enc))
		k610_quick(enc, K610_ESC, level ? K610_POWER_ON : K610_POWER_OFF);
	vfd_level_set(enc, level);
}

/* The datasheet's table is legible only for ASCII. 60h is special once hex mode is on. */
static int k610_rom_code(u32 unicode, unsigned int page)
{
	return unicode >= ' ' && unicode <= '~' && unicode != VFD_HEX_PREFIX ? (int)unicode : -1;
}

/* The cursor gives the bottom left dot of a character ("Displaying Text"). */
static void k610_put_char(struct vfd_encoder *enc, unsigned int col, unsigned int row, u16 code,
			  bool reverse)
{
	k610_goto(enc, col * VFD_CELL_WIDTH, (row + 1) * VFD_BAND_HEIGHT - 1);
	k610_command(enc, K610_CHAR_US, code);
	vfd_cursor_advance(enc, VFD_CELL_WIDTH, VFD_CELL_WIDTH);
}

static void k610_get_costs(const struct vfd_encoder *enc, struct vfd_costs *costs)
{
	u32 byte = vfd_byte_cost(enc, K610_BYTE_US);

	costs->moves = VFD_CAN(CLEAR_BOX);
	costs->image = (K610_CURSOR_LEN + K610_GRAPHIC_LEN) * byte;
	costs->data = vfd_byte_cost(enc, K610_DATA_US);
	costs->paint = (K610_AREA_LEN - 1) * byte + vfd_byte_cost(enc, K610_AREA_US);
	costs->dot = (K610_CURSOR_LEN + 1) * byte;
}

static void k610_draw_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			    struct vfd_box box)
{
	struct vfd_box whole = vfd_box_whole_bands(box), part = { .height = VFD_BAND_HEIGHT };
	unsigned int longest = enc->setup->short_commands ? K610_SHORT_WRITE : K610_LONGEST_WRITE;
	unsigned int end = box.x + box.width;

	for (part.y = whole.y; part.y < whole.y + whole.height; part.y += VFD_BAND_HEIGHT) {
		k610_goto(enc, box.x, part.y);
		for (part.x = box.x; part.x < end; part.x += part.width) {
			part.width = min(end - part.x, longest);
			k610_quick(enc, K610_GRAPHIC, part.width);
			vfd_emit_dots(enc, picture, part, K610_DATA_US);
		}
		vfd_cursor_advance(enc, box.width, 1);
	}
}

/* The leftmost dot is bit 7 ("Displaying Graphics"). No row is longer than K610_SHORT_WRITE. */
static void k610_draw_row(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			  struct vfd_box box)
{
	k610_set_horizontal(enc, true);
	k610_goto(enc, box.x, box.y);
	k610_quick(enc, K610_GRAPHIC, box.width / BITS_PER_BYTE);
	for (unsigned int x = box.x; x < box.x + box.width; x += BITS_PER_BYTE) {
		u8 byte = 0;

		for (unsigned int i = 0; i < BITS_PER_BYTE; i++)
			byte = byte << 1 | (picture->col[x + i] >> box.y & 1);
		vfd_emit(enc, byte, 0, K610_DATA_US);
	}
	vfd_cursor_advance(enc, box.width, 1);
}

static void k610_move(struct vfd_encoder *enc, const struct vfd_move *move,
		      struct vfd_bitmap *moved, const struct vfd_bitmap *wanted)
{
	k610_paint(enc, move->box, VFD_ROP_CLEAR);
}

const struct vfd_chip vfd_k610_chip = {
	.size = sizeof(struct k610),
	.min_busy_us = K610_BYTE_US,
	.image_bands = 1,
	.code_pages = 1,
	.resync = k610_resync,
	.init = k610_init,
	.reapply_modes = k610_reapply_modes,
	.restore_modes = k610_restore_modes,
	.set_brightness = k610_set_brightness,
	.get_costs = k610_get_costs,
	.draw_image = k610_draw_image,
	.draw_row = k610_draw_row,
	.move = k610_move,
	.paint = k610_paint,
	.rom_code = k610_rom_code,
	.put_char = k610_put_char,
	.scan_begin = vfd_k610_scan_begin,
	.scan = vfd_k610_scan,
	.position = vfd_k610_position,
	.harmless = vfd_k610_harmless,
};
