// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K612C. Three 1Eh in a row may be taken for an address select wherever
 * they stand, escaped or not, so no picture is allowed to produce them.
 */

#include <linux/bitrev.h>
#include <linux/hex.h>
#include <linux/math.h>

#include "k612.h"

#define K612_LONGEST_WRITE	255U
#define K612_HEADER_LEN		4

static void k612_put(struct vfd_encoder *enc, u8 byte, u8 flags)
{
	if (k612_drops(enc, byte)) {
		vfd_emit(enc, VFD_HEX_PREFIX, flags, K612_BYTE_US);
		vfd_emit(enc, hex_asc_upper_hi(byte), 0, K612_BYTE_US);
		vfd_emit(enc, hex_asc_upper_lo(byte), 0, K612_BYTE_US);
		return;
	}
	vfd_emit(enc, byte, flags, K612_BYTE_US);
	if (byte == VFD_HEX_PREFIX)
		vfd_emit(enc, byte, 0, K612_BYTE_US);
}

static void k612_command(struct vfd_encoder *enc, u8 command)
{
	k612_put(enc, command, VFD_BYTE_START);
}

static void k612_set(struct vfd_encoder *enc, u8 command, u8 value)
{
	k612_command(enc, command);
	k612_put(enc, value, 0);
}

/* A 1Eh at the end of a stream would run into the select that begins the next. */
static void k612_end(struct vfd_encoder *enc, u8 last)
{
	if (last == K612_ATTENTION)
		k612_command(enc, K612_NOTHING);
}

static void k612_attention(struct vfd_encoder *enc, u8 what)
{
	k612_set(enc, K612_ATTENTION, K612_ATTENTION);
	k612_put(enc, K612_ATTENTION, 0);
	k612_put(enc, what, 0);
	k612_end(enc, what);
}

static void k612_select(struct vfd_encoder *enc)
{
	if (enc->address)
		k612_attention(enc, enc->address);
}

/*
 * A macro that runs leaves the fillers in the buffer, so it is stopped first. On a shared line only
 * the selected module can be inside a command, and a select would hide the fillers from it; only a
 * program can have set that one running.
 */
static void k612_resync(struct vfd_encoder *enc, bool after_raw)
{
	unsigned int start = enc->stream->len;

	/* These end a hexadecimal escape, or a run of 1Eh. */
	vfd_emit_fillers(enc, K612_NOTHING, 2, K612_BYTE_US);
	if (!enc->address)
		k612_attention(enc, 0);
	if (!enc->address || after_raw)
		k612_attention(enc, K612_STOP);
	vfd_emit_fillers(enc, K612_NOTHING, 1 + K612_LONGEST_WRITE * K612_BANDS, K612_BYTE_US);
	vfd_pad_macro(enc, start, K612_STORE_BYTE_US);
}

static void k612_toggle(struct vfd_encoder *enc, unsigned int level)
{
	if (!vfd_level_is(enc, level))
		k612_command(enc, K612_TOGGLE_ON);
	vfd_level_set(enc, level);
}

/* There is no other clear, and a reset also switches the module on. */
static void k612_clear(struct vfd_encoder *enc)
{
	bool off = vfd_level_is(enc, 0);

	vfd_emit(enc, K612_RESET, VFD_BYTE_START, K612_RESET_US);
	enc->state.k612_font = 'L';
	enc->state.negative = false;
	vfd_cursor_is(enc, 0, 0);
	vfd_level_set(enc, 1);
	k612_toggle(enc, !off);
}

static void k612_init(struct vfd_encoder *enc)
{
	vfd_forget(enc);
	vfd_k612_scan_begin(enc);
	enc->macro_ruled_out = true;
	k612_attention(enc, enc->address);
	k612_attention(enc, K612_STOP);
	/* The datasheet's list of what a reset undoes leaves this out. */
	k612_set(enc, K612_EFFECT, K612_NO_CHAR_DELAY);
	k612_clear(enc);
}

/* On and off is a toggle, and only a reset tells where a macro has left it. */
static void k612_set_brightness(struct vfd_encoder *enc, unsigned int level)
{
	if (!enc->state.level_known)
		k612_init(enc);
	k612_toggle(enc, level);
}

static void k612_goto(struct vfd_encoder *enc, unsigned int x)
{
	if (!vfd_cursor_known(enc) || enc->state.x != x)
		k612_set(enc, K612_COLUMN, x);
	vfd_cursor_is(enc, x, 0);
}

/* The module shows 5Fh as a blank and takes 60h as an escape, so neither can be used. */
static int k612_rom_code(u32 unicode, unsigned int page)
{
	if (unicode < ' ' || unicode > '~' || unicode == '_' || unicode == VFD_HEX_PREFIX)
		return -1;

	return unicode;
}

static void k612_put_char(struct vfd_encoder *enc, unsigned int col, unsigned int row, u16 code,
			  bool reverse)
{
	u8 font = row ? 'B' : 'T';

	if (enc->state.k612_font != font)
		k612_set(enc, K612_FONT, font);
	enc->state.k612_font = font;

	k612_goto(enc, col * VFD_CELL_WIDTH);
	k612_command(enc, code);
	vfd_cursor_advance(enc, VFD_CELL_WIDTH, VFD_CELL_WIDTH);
}

static u8 k612_dots(const struct vfd_encoder *enc, const struct vfd_bitmap *picture,
		    unsigned int x, unsigned int band)
{
	return bitrev8(vfd_bitmap_byte(picture, x, band)) ^ (enc->state.negative ? 0xff : 0);
}

/* Returns how many of @count columns one write can take without three 1Eh in a row. */
static unsigned int k612_safe_len(const struct vfd_encoder *enc, const struct vfd_bitmap *picture,
				  int x, int step, unsigned int count)
{
	bool risky_start = k612_dots(enc, picture, x, 0) == K612_ATTENTION;
	unsigned int len, band, run = 0;

	count = min(count, K612_LONGEST_WRITE);
	for (len = 0; len < count; len++, x += step) {
		for (band = 0; band < K612_BANDS && run < 3; band++)
			run = k612_dots(enc, picture, x, band) == K612_ATTENTION ? run + 1 : 0;
		if (run == 3)
			break;
	}

	/* A length of 1Eh would add to a run of 1Eh at the start of the data. */
	return len - (len == K612_ATTENTION && risky_start);
}

/* Send @count columns from @x on, to the right if @step is 1 and to the left if -1. */
static void k612_write(struct vfd_encoder *enc, const struct vfd_bitmap *picture, int x, int step,
		       unsigned int count)
{
	unsigned int len;

	while (count) {
		len = k612_safe_len(enc, picture, x, step, count);
		k612_set(enc, K612_GRAPHIC, len);
		for (count -= len; len; len--, x += step) {
			k612_put(enc, k612_dots(enc, picture, x, 0), 0);
			k612_put(enc, k612_dots(enc, picture, x, 1), 0);
		}
	}
	k612_end(enc, k612_dots(enc, picture, x - step, 1));
}

static void k612_get_costs(const struct vfd_encoder *enc, struct vfd_costs *costs)
{
	u32 byte = vfd_byte_cost(enc, K612_BYTE_US);

	costs->moves = VFD_CAN(CLEAR) | VFD_CAN(ACROSS) | VFD_CAN(INVERT);
	costs->image = K612_HEADER_LEN * byte;
	/* In WEB mode a dark byte takes three. */
	costs->data = k612_drops(enc, 0) ? 3 * byte / 2 : byte;
}

static void k612_draw_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			    struct vfd_box box)
{
	k612_goto(enc, box.x);
	k612_write(enc, picture, box.x, 1, box.width);
	vfd_cursor_advance(enc, box.width, 1);
}

/* In scroll mode each column written pushes the picture along from one edge. */
static void k612_scroll(struct vfd_encoder *enc, int dx, struct vfd_bitmap *moved,
			const struct vfd_bitmap *wanted)
{
	struct vfd_box fresh = vfd_screen_box(enc);

	fresh.x = dx < 0 ? enc->setup->width + dx : 0;
	fresh.width = abs(dx);
	vfd_bitmap_copy(moved, wanted, fresh, 0, 0);

	k612_command(enc, K612_TOGGLE_SCROLL);
	if (dx < 0) {
		k612_write(enc, wanted, fresh.x, 1, fresh.width);
	} else {
		k612_command(enc, K612_TOGGLE_DIRECTION);
		k612_write(enc, wanted, fresh.width - 1, -1, fresh.width);
		k612_command(enc, K612_TOGGLE_DIRECTION);
	}
	k612_command(enc, K612_TOGGLE_SCROLL);
	enc->state.x_known = false;
}

static void k612_move(struct vfd_encoder *enc, const struct vfd_move *move,
		      struct vfd_bitmap *moved, const struct vfd_bitmap *wanted)
{
	if (move->type == VFD_MOVE_CLEAR) {
		k612_clear(enc);
	} else if (move->type == VFD_MOVE_INVERT) {
		k612_command(enc, K612_TOGGLE_INVERT);
		enc->state.negative = !enc->state.negative;
	} else {
		k612_scroll(enc, move->dx, moved, wanted);
	}
}

const struct vfd_chip vfd_k612_chip = {
	.size = sizeof(struct k612),
	.min_busy_us = K612_BYTE_US,
	.image_bands = K612_BANDS,
	.code_pages = 1,
	.resync = k612_resync,
	.select = k612_select,
	.init = k612_init,
	.set_brightness = k612_set_brightness,
	.get_costs = k612_get_costs,
	.draw_image = k612_draw_image,
	.move = k612_move,
	.rom_code = k612_rom_code,
	.put_char = k612_put_char,
	.scan_begin = vfd_k612_scan_begin,
	.scan = vfd_k612_scan,
	.position = vfd_k612_position,
	.harmless = vfd_k612_harmless,
};
