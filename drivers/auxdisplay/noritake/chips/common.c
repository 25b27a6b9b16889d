// SPDX-License-Identifier: GPL-2.0-only
/* The helpers that all command sets share */

#include <linux/bitrev.h>
#include <linux/hex.h>
#include <linux/math.h>

#include "common.h"

/* The rest of a macro is at most a length byte and 255 bytes of data. */
#define VFD_LONGEST_MACRO	256U

/**
 * vfd_encoder_init() - begin to follow a module
 * @enc: &vfd_chip.size bytes of zeros
 * @setup: how the module is set up
 * @address: its place on a shared line, 0 if it is alone
 * @stream: where its commands are to be appended
 */
void vfd_encoder_init(struct vfd_encoder *enc, const struct vfd_setup *setup, u8 address,
		      struct vfd_stream *stream)
{
	*enc = (struct vfd_encoder){ .setup = setup, .address = address, .stream = stream };
	/* At power-on the outputs are low, and the inputs are pulled up. */
	enc->port = setup->port_inputs;
}

const struct vfd_chip *vfd_chip(const struct vfd_encoder *enc)
{
	return enc->setup->model->family->chip;
}

struct vfd_box vfd_screen_box(const struct vfd_encoder *enc)
{
	return (struct vfd_box){ .width = enc->setup->width, .height = enc->setup->height };
}

bool vfd_negative(const struct vfd_encoder *enc)
{
	return enc->state.negative;
}

unsigned int vfd_code_page(const struct vfd_encoder *enc)
{
	return enc->state.code_page;
}

void vfd_set_dot_scroll(struct vfd_encoder *enc, bool works)
{
	enc->dot_scroll = works;
}

void vfd_note_port(struct vfd_encoder *enc, u8 levels)
{
	enc->port = levels;
}

void vfd_drawing_begin(struct vfd_encoder *enc, bool plain)
{
	enc->state.plain = plain;
	enc->state.vsync_due = true;
}

void vfd_drawing_end(struct vfd_encoder *enc)
{
	enc->state.plain = false;
}

void vfd_trial_begin(struct vfd_encoder *enc)
{
	enc->saved = enc->state;
	enc->trial = true;
}

u32 vfd_trial_end(struct vfd_encoder *enc)
{
	u32 cost = enc->state.cost - enc->saved.cost;

	enc->state = enc->saved;
	enc->trial = false;

	return cost;
}

/* Append a command whose last byte takes @last_us, and the others @busy_us. */
void vfd_emit_command(struct vfd_encoder *enc, const u8 *bytes, unsigned int len, u16 busy_us,
		      u16 last_us)
{
	for (unsigned int i = 0; i < len; i++)
		vfd_emit(enc, bytes[i], i ? 0 : VFD_BYTE_START, i == len - 1 ? last_us : busy_us);
}

/*
 * Feed a module that may be waiting for more of a command. None of the bytes
 * is known to begin one, so none is marked as a start.
 */
void vfd_emit_fillers(struct vfd_encoder *enc, u8 filler, unsigned int count, u16 busy_us)
{
	while (count--)
		vfd_emit(enc, filler, 0, busy_us);
}

/**
 * vfd_pad_macro() - slow a padding down, if the module may be storing it
 * @enc: the module
 * @start: where the padding begins in the stream
 * @store_us: the time to store a byte
 *
 * A macro may have been cut short before the driver was bound, or have lost some
 * bytes on the way. Padding that outruns the EEPROM would not end it, and the next
 * picture would be stored. A handshake holds the padding back by itself.
 */
void vfd_pad_macro(struct vfd_encoder *enc, unsigned int start, u16 store_us)
{
	unsigned int i, end = min(enc->stream->len, start + VFD_LONGEST_MACRO);

	if (enc->macro_ruled_out || enc->setup->handshake)
		return;

	for (i = start; i < end; i++) {
		enc->stream->bytes[i].flags |= VFD_BYTE_STORES;
		enc->stream->bytes[i].busy_us = store_us;
	}
}

/* Appends a box as image data: column by column, top byte first, bit 7 on top. */
void vfd_emit_dots(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box,
		   u16 busy_us)
{
	unsigned int x, i, bytes = DIV_ROUND_UP(box.height, VFD_BAND_HEIGHT);

	if (enc->trial) {
		enc->state.cost += box.width * bytes * vfd_byte_cost(enc, busy_us);
		return;
	}

	for (x = box.x; x < box.x + box.width; x++) {
		u64 column = picture->col[x] >> box.y;

		for (i = 0; i < bytes; i++, column >>= VFD_BAND_HEIGHT)
			vfd_emit(enc, bitrev8(column & 0xff), 0, busy_us);
	}
}

/**
 * vfd_unhex() - undo the hexadecimal escapes of the K610 and the K612
 * @hex: how far an escape has got
 * @byte: a byte from the wire; becomes the byte that the module acts on
 *
 * Return: false if an escape is not complete yet.
 */
bool vfd_unhex(struct vfd_hex *hex, u8 *byte)
{
	if (!hex->due) {
		if (!hex->on || *byte != VFD_HEX_PREFIX)
			return true;
		hex->due = 2;
		return false;
	}
	if (hex->due == 2 && *byte == VFD_HEX_PREFIX) {
		hex->due = 0;
		return true;
	}
	hex->value = hex->value << 4 | (hex_to_bin(*byte) & 0xf);
	*byte = hex->value;

	return !--hex->due;
}

/**
 * vfd_hex_next() - the next byte to send, so that a module acts on a given one
 * @hex: how far an escape has got. If its first digit has gone, only the low four
 *	bits of @byte can be had.
 * @byte: the byte for the module
 * @escape: in hex mode @byte cannot be sent as it is
 *
 * Return: @byte, the prefix, or a digit.
 */
u8 vfd_hex_next(const struct vfd_hex *hex, u8 byte, bool escape)
{
	if (hex->due)
		return hex->due == 2 ? hex_asc_upper_hi(byte) : hex_asc_upper_lo(byte);

	return hex->on && escape ? VFD_HEX_PREFIX : byte;
}
