/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Command sets. A chip turns wishes into a stream of bytes. It knows no bus,
 * and never sleeps, allocates or fails.
 */
#ifndef NORITAKE_CHIP_H
#define NORITAKE_CHIP_H

#include <linux/types.h>

#include "bitmap.h"
#include "chips/state.h"
#include "model.h"
#include "stream.h"

/* Text is laid out in cells of this width, one band high. */
#define VFD_CELL_WIDTH	6

/**
 * struct vfd_encoder - one module, as its chip sees it
 * @model: its model
 * @width: dots across
 * @height: dots down
 * @byte_ns: the time that a byte spends on the bus
 * @overlap: the module works on one byte while the next is on the bus
 * @handshake: BUSY is wired in some way
 * @buffered: the K610's buffer is on
 * @packets: the K610 takes packets; framing them is not the chip's business
 * @web_mode: the K612 is set to WEB
 * @brief: commands are kept short, since the K610's port is served between them
 * @address: the K612's address, 0 if it is alone
 * @out: where commands are appended
 * @state: the module's cursor and modes. Like @memory and @scanner it is
 *	private to the chip and the planner, and starts as zeros.
 * @memory: what the module holds besides its picture
 * @scanner: how far the raw node's bytes have got
 */
struct vfd_encoder {
	const struct vfd_model *model;
	u16 width;
	u16 height;
	u32 byte_ns;
	bool overlap;
	bool handshake;
	bool buffered;
	bool packets;
	bool web_mode;
	bool brief;
	u8 address;
	struct vfd_stream *out;

	struct vfd_state state;
	union vfd_memory memory;
	struct vfd_scanner scanner;
};

/**
 * struct vfd_scan - what a byte from the raw node does
 * @busy_us: how long to allow for it where there is no handshake
 * @reply_len: how many bytes the module then has to answer with
 * @idle: it is known to end a command
 */
struct vfd_scan {
	u32 busy_us;
	u8 reply_len;
	bool idle;
};

struct vfd_drawing;

/**
 * struct vfd_chip - a command set
 * @min_busy_us: no byte's &vfd_byte.busy_us is less
 * @image_bands: an image covers a multiple of this many bands
 * @drawing: what the planner may use
 * @resync: end whatever command the modules on the wire are in, at any byte of
 *	anything that the driver sends, or with @after_raw of anything that
 *	stores nothing. A module between commands keeps its picture.
 * @select: have this module, and no other on the wire, listen. Optional.
 * @init: from between commands, set every mode that the driver relies on and
 *	clear the glass; @light follows
 * @light: switch on at a brightness, or off at 0, if that is not so already.
 *	After @resync alone it still works, though a K612 may lose its picture.
 * @clear: darken every dot; needed only with @rom_code
 * @image: overwrite an area with that part of a picture
 * @rom_code: the character generator's code for a Unicode character, or a
 *	negative number. Optional; @put_char comes with it.
 * @put_char: write a code into a cell that is blank or was written this way
 * @define_char: give a code to a cell's dots (bit 0 on top), good until the next
 *	call. Optional; with it, @put_char covers every dot and can reverse.
 * @scroll: move the picture up by @bands, leaving darkness. Optional.
 * @scan_begin: the raw node's bytes follow; the module is between commands
 * @scan: follow one of them. Absent with VFD_HAS_DC.
 */
struct vfd_chip {
	u16 min_busy_us;
	u8 image_bands;
	const struct vfd_drawing *drawing;

	void (*resync)(struct vfd_encoder *enc, bool after_raw);
	void (*select)(struct vfd_encoder *enc);
	void (*init)(struct vfd_encoder *enc);
	void (*light)(struct vfd_encoder *enc, unsigned int level);

	void (*clear)(struct vfd_encoder *enc);
	void (*image)(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
		      struct vfd_rect area);

	int (*rom_code)(u32 unicode);
	void (*put_char)(struct vfd_encoder *enc, unsigned int col, unsigned int row, u8 code,
			 bool reverse);
	u8 (*define_char)(struct vfd_encoder *enc, const u8 dots[VFD_CELL_WIDTH]);
	void (*scroll)(struct vfd_encoder *enc, unsigned int bands);

	void (*scan_begin)(struct vfd_encoder *enc);
	struct vfd_scan (*scan)(struct vfd_encoder *enc, u8 byte);
};

extern const struct vfd_chip vfd_gu7000_chip, vfd_gu800_chip, vfd_k610_chip, vfd_k612_chip;

/* Whether &vfd_chip.resync, after raw access, has more to send than one stream holds */
static inline bool vfd_resync_unfinished(const struct vfd_encoder *enc)
{
	return enc->scanner.rewriting;
}

static inline const struct vfd_chip *vfd_chip(const struct vfd_encoder *enc)
{
	return enc->model->family->chip;
}

#endif
