// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K612's echo. Nobody says whether it returns bytes as they were sent or
 * with their escapes undone, so either will do until one has been seen.
 */

#include <linux/delay.h>
#include <linux/hex.h>

#include "chips/common.h"
#include "link.h"

/* The time in which an echo crosses 31 modules and reaches the driver */
#define K612_ECHO_MS	50

/* Echoes that are still on their way must not be taken for those of later bytes. */
static int k612_drop_echo(struct vfd_link *link)
{
	msleep(K612_ECHO_MS);
	vfd_wire_discard(link);

	return 0;
}

/* The byte that the module reads at *@pos, which moves past its escape */
static u8 k612_decode(const struct vfd_stream *stream, unsigned int *pos)
{
	const struct vfd_byte *at = stream->bytes + *pos;

	if (at[0].value != VFD_HEX_PREFIX) {
		*pos += 1;
		return at[0].value;
	}
	if (at[1].value == VFD_HEX_PREFIX) {
		*pos += 2;
		return VFD_HEX_PREFIX;
	}

	*pos += 3;
	return hex_to_bin(at[1].value) << 4 | hex_to_bin(at[2].value);
}

static int k612_verify_echo(struct vfd_link *link, bool compare)
{
	const struct vfd_stream *stream = &link->stream;
	unsigned int pos, count, decoded_len = 0;
	bool raw, decoded;
	u8 byte;

	for (pos = 0; pos < stream->len; decoded_len++)
		k612_decode(stream, &pos);

	vfd_wire_await(link, link->echo_decoded ? decoded_len : stream->len);
	count = kfifo_len(&link->rx);
	if (!count)
		return -ENODATA;
	if (!compare)
		return 0;

	raw = !link->echo_decoded && count == stream->len;
	decoded = !link->echo_raw && count == decoded_len;
	for (pos = 0, count = 0; (raw || decoded) && kfifo_get(&link->rx, &byte); count++) {
		raw = raw && count < stream->len && byte == stream->bytes[count].value;
		decoded = decoded && pos < stream->len && byte == k612_decode(stream, &pos);
	}

	if (!raw && !decoded) {
		/* A lost prefix can pass for the other kind of echo. */
		link->echo_raw = false;
		link->echo_decoded = false;
		return -EBADMSG;
	}
	if (decoded_len != stream->len) {
		link->echo_raw = raw;
		link->echo_decoded = decoded;
	}

	return 0;
}

const struct vfd_check vfd_check_echo = {
	.recover = k612_drop_echo,
	.verify = k612_verify_echo,
};
