/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's state, and the helpers that all command sets share */
#ifndef NORITAKE_CHIPS_COMMON_H
#define NORITAKE_CHIPS_COMMON_H

#include <linux/bug.h>
#include <linux/container_of.h>
#include <linux/minmax.h>

#include "chips.h"

/* A trial may change only this state, which is restored when the trial ends. */
struct vfd_module_state {
	u32 cost;		/* the sum of vfd_byte_cost() over the bytes so far; it may wrap */
	bool plain;		/* a plan of plain bit images is under way */
	bool vsync_due;		/* the next change to the picture gets VFD_BYTE_VSYNC */
	bool negative;		/* the module shows the negative of what it is sent */
	bool x_known;
	bool y_known;
	u16 x;			/* the cursor, in the module's own terms */
	u8 y;
	bool level_known;
	u8 level;		/* the brightness, 0 being off */
	u8 code_page;		/* which of the chip's is selected */
	union {
		struct {
			bool scrolls;	/* MD2 is set, not MD1 */
			bool reverse;	/* what is written is reversed */
			bool xor;	/* and mixed with the picture */
			bool rom_only;	/* download characters are switched off */
			bool scratch;	/* this trial has its own download characters */
			u16 window_x;	/* the window for sideways scrolls begins here */
			u16 window_width;	/* or is not defined, if this is 0 */
		} gu7000;
		struct {
			u8 left;	/* the display start column */
			u8 top;		/* the display start row, in bands */
			u8 layer;	/* the layer that is shown */
		} gu800;
		bool k610_horizontal;	/* a graphic byte is horizontal */
		u8 k612_font;		/* its letter */
	};
};

/* Each chip's own structure begins with this, and starts as zeros. */
struct vfd_encoder {
	const struct vfd_setup *setup;	/* how the module is set up */
	u8 address;			/* its place on a shared line, 0 if it is alone */
	struct vfd_stream *stream;	/* where commands are appended */
	bool trial;			/* they are only priced */
	u8 port;			/* the levels that its port was last set to */
	bool dot_scroll;		/* its owner has found that it scrolls by dots */
	bool macro_ruled_out;		/* no macro was begun since it was initialised */
	struct vfd_module_state state;		/* what they have done to the module */
	struct vfd_module_state saved;		/* @state before the trial */
};

/* This is a K610's or K612's command that has begun but not ended. */
struct vfd_open_command {
	u8 head[6];	/* the command so far, less its data */
	u8 len;		/* how much of @head is filled */
	u32 data;	/* how many data bytes are to come */
	u8 write_mode;	/* the last one that a K610 was given */
};

extern const struct vfd_chip vfd_gu7000_chip, vfd_gu800_chip, vfd_k610_chip, vfd_k612_chip;

/*
 * The time for which a byte holds the bus, in units of 128 ns: fine enough for
 * a parallel bus, while a whole stream at 1200 baud still fits 32 bits.
 */
static inline u32 vfd_byte_cost(const struct vfd_encoder *enc, unsigned int busy_us)
{
	u32 byte_ns = enc->setup->byte_ns, busy_ns = busy_us * 1000;

	return (enc->setup->overlap ? max(byte_ns, busy_ns) : byte_ns + busy_ns) / 128 + 1;
}

/* Append a byte, or in a trial plan only count its cost. */
static inline void vfd_emit(struct vfd_encoder *enc, u8 value, u8 flags, u16 busy_us)
{
	struct vfd_stream *out = enc->stream;

	enc->state.cost += vfd_byte_cost(enc, busy_us);
	if (!enc->trial && !WARN_ON_ONCE(out->len == VFD_STREAM_SIZE))
		out->bytes[out->len++] = (struct vfd_byte){ value, flags, busy_us };
}

void vfd_emit_command(struct vfd_encoder *enc, const u8 *bytes, unsigned int len, u16 busy_us,
		      u16 last_us);
void vfd_emit_fillers(struct vfd_encoder *enc, u8 filler, unsigned int count, u16 busy_us);
void vfd_pad_macro(struct vfd_encoder *enc, unsigned int start, u16 store_us);
void vfd_emit_dots(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box,
		   u16 busy_us);

u8 vfd_hex_next(const struct vfd_hex *hex, u8 byte, bool escape);

/* Adds an assumed margin of an eighth to a time that a datasheet gives as approximate. */
static inline u64 vfd_approx_us(u64 us)
{
	return us + (us >> 3);
}

static inline bool vfd_cursor_known(const struct vfd_encoder *enc)
{
	return enc->state.x_known && enc->state.y_known && !enc->state.plain;
}

static inline void vfd_cursor_is(struct vfd_encoder *enc, unsigned int x, unsigned int y)
{
	enc->state.x = x;
	enc->state.y = y;
	enc->state.x_known = true;
	enc->state.y_known = true;
}

/* No datasheet says where a cursor goes once @room columns no longer fit after it. */
static inline void vfd_cursor_advance(struct vfd_encoder *enc, unsigned int dots,
				      unsigned int room)
{
	enc->state.x += dots;
	if (enc->state.x + room > enc->setup->width)
		enc->state.x_known = false;
}

static inline bool vfd_level_is(const struct vfd_encoder *enc, unsigned int level)
{
	return enc->state.level_known && enc->state.level == level;
}

static inline bool vfd_is_lit(const struct vfd_encoder *enc)
{
	return enc->state.level_known && enc->state.level;
}

static inline void vfd_level_set(struct vfd_encoder *enc, unsigned int level)
{
	enc->state.level = level;
	enc->state.level_known = true;
}

/* Marks the cursor and brightness unknown, and takes the other modes to be the defaults. */
static inline void vfd_forget(struct vfd_encoder *enc)
{
	enc->state = (struct vfd_module_state){ .cost = enc->state.cost };
}

#endif
