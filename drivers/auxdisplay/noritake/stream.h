/* SPDX-License-Identifier: GPL-2.0-only */
/* What passes from a chip to a bus: bytes, and the time that each one takes */
#ifndef NORITAKE_STREAM_H
#define NORITAKE_STREAM_H

#include <linux/bits.h>
#include <linux/types.h>

/* Holds the longest resynchronisation, or the dearest screen of text. */
#define VFD_STREAM_SIZE		8192

/* The GU-800's C/D pin is high for this byte. */
#define VFD_BYTE_COMMAND	BIT(0)
/* A command begins with this byte, so the wire may pause before it. */
#define VFD_BYTE_START		BIT(1)
/* The picture changes from here on: best sent just after a frame pulse. */
#define VFD_BYTE_SYNC		BIT(2)

/**
 * struct vfd_byte - a byte for the module
 * @value: the byte
 * @flags: VFD_BYTE_*
 * @busy_us: how long the module works on it. Where no datasheet says, this is
 *	an estimate if there is a handshake and a generous allowance if not.
 */
struct vfd_byte {
	u8 value;
	u8 flags;
	u16 busy_us;
};

/**
 * struct vfd_stream - bytes in the order in which they are to be sent
 * @len: how many
 * @bytes: the bytes
 */
struct vfd_stream {
	unsigned int len;
	struct vfd_byte bytes[VFD_STREAM_SIZE];
};

#endif
