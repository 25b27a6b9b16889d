// SPDX-License-Identifier: GPL-2.0-only
/* What all chips use */

#include <linux/bitrev.h>
#include <linux/hex.h>
#include <linux/math.h>

#include "common.h"

/* Append a command whose last byte takes @last_us, and the others @busy_us. */
void vfd_put_command(struct vfd_encoder *enc, const u8 *bytes, unsigned int len, u16 busy_us,
		     u16 last_us)
{
	unsigned int i;

	for (i = 0; i < len; i++)
		vfd_put(enc, bytes[i], i ? 0 : VFD_BYTE_START, i == len - 1 ? last_us : busy_us);
}

/*
 * Feed a module that may be waiting for more of a command. None of the bytes
 * is known to begin one, so none is marked as a start.
 */
void vfd_put_fillers(struct vfd_encoder *enc, u8 filler, unsigned int count, u16 busy_us)
{
	while (count--)
		vfd_put(enc, filler, 0, busy_us);
}

/* The dots of a box as image data: column by column, top byte first, bit 7 on top */
void vfd_put_dots(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box,
		  u16 busy_us)
{
	unsigned int x, i, bytes = DIV_ROUND_UP(box.height, VFD_BAND_HEIGHT);

	if (!enc->out) {
		enc->state.cost += box.width * bytes * vfd_byte_cost(enc, busy_us);
		return;
	}

	for (x = box.x; x < box.x + box.width; x++) {
		u64 column = picture->col[x] >> box.y;

		for (i = 0; i < bytes; i++, column >>= VFD_BAND_HEIGHT)
			vfd_put(enc, bitrev8(column & 0xff), 0, busy_us);
	}
}

/* &vfd_chip.image, by way of &vfd_drawing.patch */
void vfd_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_rect area)
{
	enc->state.sync_due = true;
	vfd_chip(enc)->drawing->patch(enc, picture, vfd_rect_box(area));
}

void vfd_scan_begin(struct vfd_encoder *enc)
{
	enc->scanner = (struct vfd_scanner){};
}

/**
 * vfd_unhex() - undo the hexadecimal escapes of the K610 and the K612
 * @scanner: the state of the scan
 * @byte: a byte from the wire; becomes the byte that the module acts on
 *
 * Return: false if an escape is not complete yet.
 */
bool vfd_unhex(struct vfd_scanner *scanner, u8 *byte)
{
	if (!scanner->hex_due) {
		if (!scanner->hex_mode || *byte != VFD_HEX_PREFIX)
			return true;
		scanner->hex_due = 2;
		return false;
	}
	if (scanner->hex_due == 2 && *byte == VFD_HEX_PREFIX) {
		scanner->hex_due = 0;
		return true;
	}
	scanner->hex = scanner->hex << 4 | (hex_to_bin(*byte) & 0xf);
	*byte = scanner->hex;

	return !--scanner->hex_due;
}
