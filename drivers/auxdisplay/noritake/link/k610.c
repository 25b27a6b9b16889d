// SPDX-License-Identifier: GPL-2.0-only
/* The K610's replies: its checksum, its packet acknowledgments and its port */

#include "internal.h"

/* With the receive buffer on, a tag precedes each reply (datasheet, "Serial buffer"). */
#define K610_TAG_CHECKSUM	'C'
#define K610_TAG_PORT		'I'

/* This byte clocks a reply out over SPI. As a command it selects the font that is in use anyway. */
#define K610_DUMMY		0x1d

#define K610_PACKET_TRIES	3

/* This many reads are assumed to remove all the replies that nobody fetched. */
#define K610_STALE_READS	8

static int k610_read(struct vfd_link *link)
{
	if (link->bus->ops->type == VFD_BUS_SPI)
		link->checksum += K610_DUMMY;

	return vfd_wire_read(link, K610_DUMMY);
}

/* The time allows for a visible cursor, which a raw session may have left switched on. */
static struct vfd_byte k610_byte(u8 value)
{
	return (struct vfd_byte){ .value = value, .busy_us = K610_BYTE_US + K610_CURSOR_US };
}

static int k610_request(struct vfd_link *link, u8 command)
{
	const struct vfd_byte bytes[] = { k610_byte(K610_ESC), k610_byte(command) };

	vfd_wire_discard(link);

	return vfd_link_send(link, bytes, ARRAY_SIZE(bytes));
}

static int k610_read_reply(struct vfd_link *link, u8 tag)
{
	int ret;

	if (link->setup->protocol != VFD_PROTOCOL_PLAIN) {
		ret = k610_read(link);
		if (ret != tag)
			return ret < 0 ? ret : -EBADMSG;
	}

	return k610_read(link);
}

/*
 * On I2C a reply waits until it is read, and would be taken for the next one. The datasheet
 * does not say what a read does if no reply waits, so this is tried only after two failures.
 * With packets it is always done, since a stale acknowledgment would hide a lost packet.
 */
static void k610_drop_replies(struct vfd_link *link)
{
	bool packets = link->setup->protocol == VFD_PROTOCOL_PACKET;

	if (link->bus->ops->type != VFD_BUS_I2C ||
	    (!packets && link->ops->failures(link->worker) < 2))
		return;

	for (unsigned int i = 0; i < K610_STALE_READS; i++)
		if (k610_read(link) < 0)
			break;
}

static int k610_send_summed(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	for (unsigned int i = 0; i < len; i++)
		link->checksum += bytes[i].value;

	return vfd_wire_send(link, bytes, len);
}

static int k610_verify_sum(struct vfd_link *link, bool compare)
{
	u8 sum;
	int ret;

	if (!compare)
		k610_drop_replies(link);

	ret = k610_request(link, K610_CHECKSUM);
	if (ret)
		return ret;

	sum = link->checksum;
	link->checksum = 0;
	ret = k610_read_reply(link, K610_TAG_CHECKSUM);
	if (ret < 0)
		return ret;

	return compare && ret != sum ? -EBADMSG : 0;
}

const struct vfd_reply_ops vfd_checksum_ops = {
	.send = k610_send_summed,
	.verify = k610_verify_sum,
};

/* Pads any unfinished packet to the maximum length, so that the module rejects it. */
static int k610_end_packet(struct vfd_link *link)
{
	struct vfd_byte pad[K610_PACKET_SIZE];
	int ret;

	for (unsigned int i = 0; i < ARRAY_SIZE(pad); i++)
		pad[i] = k610_byte(K610_CR);

	ret = vfd_wire_send(link, pad, ARRAY_SIZE(pad)) ?: vfd_wire_settle(link);
	if (ret)
		return ret;

	/* The reply to the padding must not be taken for the reply to the next packet. */
	if (!link->bus->ops->read)
		vfd_wire_wait_rx(link, 1);
	k610_drop_replies(link);
	vfd_wire_discard(link);

	return 0;
}

static int k610_send_packet(struct vfd_link *link, const struct vfd_byte *data, unsigned int len)
{
	struct vfd_byte packet[K610_PACKET_SIZE];
	unsigned int i, size = 0;
	u8 sum = 0;
	int ret;

	packet[size++] = k610_byte(K610_PACKET_HEADER);
	packet[size++] = k610_byte(len);
	for (i = 0; i < len; i++) {
		packet[size++] = data[i];
		sum += data[i].value;
	}
	packet[size++] = k610_byte(sum);
	packet[size++] = k610_byte(K610_PACKET_FOOTER);

	for (i = 0; i < K610_PACKET_TRIES; i++) {
		ret = vfd_wire_send(link, packet, size) ?: k610_read(link);
		if (ret == K610_PACKET_GOOD)
			return 0;

		/* Only a refused packet is resent, since any other may already have been run. */
		if (ret != K610_PACKET_BAD)
			return ret < 0 ? ret : -EBADMSG;

		link->ops->report_resend(link->worker);
		ret = k610_end_packet(link);
		if (ret)
			return ret;
	}

	return -EBADMSG;
}

static int k610_send_packets(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	unsigned int count;
	int ret = 0;

	for (; len && !ret; bytes += count, len -= count) {
		count = min_t(size_t, len, K610_PACKET_DATA);
		ret = k610_send_packet(link, bytes, count);
	}

	return ret;
}

const struct vfd_reply_ops vfd_packet_ops = {
	.recover = k610_end_packet,
	.send = k610_send_packets,
};

/**
 * vfd_link_read_port() - read the port's levels, or the key scan's result
 * @link: a link that is between commands, and has replies
 *
 * Return: the byte, or an error.
 */
int vfd_link_read_port(struct vfd_link *link)
{
	return k610_request(link, K610_READ_PORT) ?: k610_read_reply(link, K610_TAG_PORT);
}

/**
 * vfd_link_write_port() - set the port's outputs, and the pull-ups of its inputs
 * @link: a link that is between commands
 * @levels: a bit for each line
 *
 * Return: 0 or an error.
 */
int vfd_link_write_port(struct vfd_link *link, u8 levels)
{
	const struct vfd_byte bytes[] = {
		k610_byte(K610_ESC), k610_byte(K610_HEX_OFF),
		k610_byte(K610_ESC), k610_byte(K610_SET_PORT), k610_byte(levels),
	};
	/* A raw session may have left hex mode on, which matters only if @levels is the prefix. */
	unsigned int skip = levels == VFD_HEX_PREFIX ? 0 : 2;

	return vfd_link_send(link, bytes + skip, ARRAY_SIZE(bytes) - skip) ?:
	       vfd_wire_settle(link);
}
