// SPDX-License-Identifier: GPL-2.0-only
/*
 * Confirming a stream by the K612's echo. The datasheet does not say whether bytes return
 * verbatim or with their hex escapes decoded, so both are accepted until one has been seen.
 */

#include <linux/delay.h>

#include "internal.h"

/* An echo is assumed to cross a full line of 31 modules and reach the driver in this time. */
#define K612_ECHO_MS	50

/* An unfinished hex escape may swallow this many bytes of a resync, with their echoes. */
#define K612_HEX_DIGITS	2

/* Echoes that are still on their way must not be taken for those of later bytes. Returns 0. */
int vfd_drop_late_echoes(struct vfd_link *link)
{
	msleep(K612_ECHO_MS + vfd_link_latency_ms(link));
	vfd_wire_discard(link);

	return 0;
}

/* Returns the byte that the module decodes at *@pos, and advances *@pos past it. */
static u8 k612_decode(const struct vfd_stream *stream, unsigned int *pos)
{
	struct vfd_hex hex = { .on = true };
	u8 byte;

	do
		byte = stream->bytes[(*pos)++].value;
	while (!vfd_unhex(&hex, &byte));

	return byte;
}

static int k612_verify_echo(struct vfd_link *link, bool compare)
{
	const struct vfd_stream *stream = &link->stream;
	unsigned int pos, count, decoded_len = 0;
	bool verbatim, decoded;
	u8 byte;

	for (pos = 0; pos < stream->len; decoded_len++)
		k612_decode(stream, &pos);

	vfd_wire_wait_rx(link, link->echo == K612_ECHO_DECODED ? decoded_len : stream->len);
	count = kfifo_len(&link->rx);
	if (!count)
		return -ENODATA;
	/* A module that missed the start of a resync's padding may still be inside a command. */
	if (!compare)
		return count + K612_HEX_DIGITS < decoded_len ? -EBADMSG : 0;

	verbatim = link->echo != K612_ECHO_DECODED && count == stream->len;
	decoded = link->echo != K612_ECHO_VERBATIM && count == decoded_len;
	for (pos = 0, count = 0; (verbatim || decoded) && kfifo_get(&link->rx, &byte); count++) {
		verbatim = verbatim && count < stream->len && byte == stream->bytes[count].value;
		decoded = decoded && pos < stream->len && byte == k612_decode(stream, &pos);
	}

	if (!verbatim && !decoded) {
		/* A lost hex prefix can look like the other kind of echo, so forget the kind. */
		link->echo = K612_ECHO_UNKNOWN;
		return -EBADMSG;
	}
	if (decoded_len != stream->len)
		link->echo = verbatim ? K612_ECHO_VERBATIM : K612_ECHO_DECODED;

	return 0;
}

const struct vfd_reply_ops vfd_echo_ops = {
	.recover = vfd_drop_late_echoes,
	.verify = k612_verify_echo,
};
