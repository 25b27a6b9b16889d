// SPDX-License-Identifier: GPL-2.0-only
/* Getting in step with the modules on a link, and sending them a stream */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "vfd.h"

/* The supply may take this long to rise. */
#define VFD_RISE_MS		100
/* The keypad gets its turn at the first command after so many bytes. */
#define VFD_SEGMENT_BYTES	32

/**
 * vfd_link_send() - send whole commands, wrapped as the module expects them
 * @link: the link
 * @bytes: the commands
 * @len: their length
 *
 * Return: as vfd_wire_send(), or -EBADMSG if the module refused them.
 */
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	return (link->check->send ?: vfd_wire_send)(link, bytes, len);
}

static int vfd_link_verify(struct vfd_link *link, bool compare)
{
	int ret = vfd_wire_settle(link);

	if (!ret && link->check->verify)
		ret = link->check->verify(link, compare);
	if (!ret)
		link->wire.grace = 0;

	return ret;
}

static unsigned int vfd_link_segment_end(const struct vfd_link *link, unsigned int start)
{
	const struct vfd_stream *stream = &link->stream;
	unsigned int end;

	if (!link->uses_port)
		return stream->len;

	for (end = start + VFD_SEGMENT_BYTES; end < stream->len; end++)
		if (stream->bytes[end].flags & VFD_BYTE_START)
			return end;

	return stream->len;
}

/**
 * vfd_link_transmit() - send the link's stream, and see it through
 * @link: a link that is in step
 *
 * Return: 0 once the module has worked through it, or an error.
 */
int vfd_link_transmit(struct vfd_link *link)
{
	unsigned int start, end;
	int ret;

	vfd_wire_discard(link);

	for (start = 0; start < link->stream.len; start = end) {
		end = vfd_link_segment_end(link, start);
		ret = vfd_link_send(link, link->stream.bytes + start, end - start) ?:
		      vfd_port_serve(link);
		if (ret)
			return ret;
	}

	return vfd_link_verify(link, true);
}

/* A K610 checks its stored macros first; only BUSY can tell that it has none. */
static void vfd_link_boot(struct vfd_link *link, bool certain)
{
	const struct vfd_family *family = link->bus.model->family;
	unsigned int ms = family->boot_ms;

	if (certain && link->bus.handshake == VFD_HANDSHAKE_NONE)
		ms = max(ms, family->slow_boot_ms);

	msleep(ms);
	link->wire.grace = ktime_add_ms(ktime_get(), family->slow_boot_ms);
}

static void vfd_link_reset(struct vfd_link *link)
{
	gpiod_set_value_cansleep(link->reset_gpio, 1);
	fsleep(2 * link->bus.model->family->reset_us);
	gpiod_set_value_cansleep(link->reset_gpio, 0);
	link->wire.ready = ktime_get();
	vfd_link_boot(link, true);
}

static int vfd_link_resync(struct vfd *vfd)
{
	struct vfd_link *link = vfd->link;
	bool after_raw = link->step == VFD_AFTER_RAW;
	int ret = link->check->recover ? link->check->recover(link) : 0;

	while (!ret) {
		link->stream.len = 0;
		vfd_chip(&vfd->enc)->resync(&vfd->enc, after_raw);
		ret = vfd_link_send(link, link->stream.bytes, link->stream.len);
		if (!after_raw || !vfd_resync_unfinished(&vfd->enc))
			break;
	}

	return ret;
}

static int vfd_link_power_on(struct vfd_link *link)
{
	int ret;

	if (link->supply) {
		ret = regulator_enable(link->supply);
		if (ret)
			return ret;
		msleep(VFD_RISE_MS);
	}
	link->powered = true;

	/* Without a regulator too, it may have been plugged in a moment ago. */
	if (!link->reset_gpio)
		vfd_link_boot(link, link->supply);

	return 0;
}

/**
 * vfd_link_power_off() - take the modules' supply away, where that can be done
 * @link: the link
 */
void vfd_link_power_off(struct vfd_link *link)
{
	if (link->powered && link->supply)
		regulator_disable(link->supply);
	link->powered = false;
}

/**
 * vfd_link_attend() - make sure that the next byte begins a command
 * @vfd: the display that is about to be sent to
 * @may_reset: it will be initialised, so nothing in the module need survive
 *
 * Probe, resume, a fault and the end of raw access all come through here.
 *
 * Return: 0 or an error.
 */
int vfd_link_attend(struct vfd *vfd, bool may_reset)
{
	struct vfd_link *link = vfd->link;
	const struct vfd_family *family = link->bus.model->family;
	bool cold = !link->powered;
	int ret;

	if (cold) {
		ret = vfd_link_power_on(link);
		if (ret)
			return ret;
	} else if (link->step == VFD_IN_STEP) {
		return 0;
	}

	/* Padding is far quicker than sitting out the longest start-up blind. */
	if (family->slow_boot_ms && link->bus.handshake == VFD_HANDSHAKE_NONE)
		may_reset = false;

	link->selected = NULL;
	link->stream.len = 0;
	vfd_wire_discard(link);

	if (link->reset_gpio && (cold || may_reset)) {
		vfd_link_reset(link);
	} else {
		ret = vfd_link_resync(vfd);
		if (ret)
			return ret;
	}

	ret = vfd_link_verify(link, false);
	if (!ret)
		link->step = VFD_IN_STEP;

	return ret;
}
