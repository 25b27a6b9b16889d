/* SPDX-License-Identifier: GPL-2.0-only */
/* What all chips use */
#ifndef NORITAKE_CHIPS_COMMON_H
#define NORITAKE_CHIPS_COMMON_H

#include <linux/bug.h>
#include <linux/minmax.h>
#include <linux/types.h>

#include "../chip.h"
#include "drawing.h"

/* Begins a byte in hexadecimal on the K610 and the K612 */
#define VFD_HEX_PREFIX	0x60

/*
 * The time for which a byte holds the bus, in units of 128 ns: fine enough for
 * a parallel bus, while a whole stream at 1200 baud still fits 32 bits.
 */
static inline u32 vfd_byte_cost(const struct vfd_encoder *enc, unsigned int busy_us)
{
	u32 busy_ns = busy_us * 1000;

	return (enc->overlap ? max(enc->byte_ns, busy_ns) : enc->byte_ns + busy_ns) / 128 + 1;
}

/* Append a byte, or in a trial plan only count its cost. */
static inline void vfd_put(struct vfd_encoder *enc, u8 value, u8 flags, u16 busy_us)
{
	struct vfd_stream *out = enc->out;

	enc->state.cost += vfd_byte_cost(enc, busy_us);
	if (out && !WARN_ON_ONCE(out->len == VFD_STREAM_SIZE))
		out->bytes[out->len++] = (struct vfd_byte){ value, flags, busy_us };
}

void vfd_put_command(struct vfd_encoder *enc, const u8 *bytes, unsigned int len, u16 busy_us,
		     u16 last_us);
void vfd_put_fillers(struct vfd_encoder *enc, u8 filler, unsigned int count, u16 busy_us);
void vfd_put_dots(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box,
		  u16 busy_us);
void vfd_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_rect area);
void vfd_scan_begin(struct vfd_encoder *enc);
bool vfd_unhex(struct vfd_scanner *scanner, u8 *byte);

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
	if (enc->state.x + room > enc->width)
		enc->state.x_known = false;
}

/* Is the module known to be at this brightness? */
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

/* Assume nothing about the module, or after its reset only the modes that zero stands for. */
static inline void vfd_forget(struct vfd_encoder *enc)
{
	enc->state = (struct vfd_state){ .cost = enc->state.cost };
}

#endif
