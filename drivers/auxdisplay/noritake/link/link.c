// SPDX-License-Identifier: GPL-2.0-only
/* Powering the modules on a link, bringing them in sync, and sending them a stream */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

/* The 800A's datasheet, section 3, lets Vcc take this long to rise. Others are assumed alike. */
#define VFD_RISE_MS		100
/* If a port is in use, the worker may serve it at the first command after this many bytes. */
#define VFD_SEGMENT_BYTES	32
/* A module holds a packet until it is complete, so only half of its buffer is counted on. */
#define VFD_PACKET_SHARE	2

/**
 * devm_vfd_link_alloc() - allocate a link, which the three arguments must outlive
 * @bus: the connection to the modules
 * @setup: how they are set up; the model and the protocol must be known
 * @wiring: their other lines; &vfd_wiring.replies must be known
 *
 * Return: the link, or NULL.
 */
struct vfd_link *devm_vfd_link_alloc(struct vfd_bus *bus, const struct vfd_setup *setup,
				     const struct vfd_wiring *wiring)
{
	static const struct vfd_reply_ops no_replies;
	bool packets = setup->protocol == VFD_PROTOCOL_PACKET;
	struct vfd_link *link = devm_kzalloc(bus->dev, sizeof(*link), GFP_KERNEL);

	if (!link)
		return NULL;
	link->enc_before_stream = devm_kzalloc(bus->dev, setup->model->family->chip->size,
					       GFP_KERNEL);
	if (!link->enc_before_stream)
		return NULL;

	link->bus = bus;
	link->setup = setup;
	link->wiring = wiring;
	link->pace = 100;
	link->sync_state = VFD_OUT_OF_SYNC;
	spin_lock_init(&link->rx_lock);
	INIT_KFIFO(link->rx);

	if (!wiring->replies)
		link->reply_ops = &no_replies;
	else if (packets)
		link->reply_ops = &vfd_packet_ops;
	else if (vfd_link_has(link, VFD_HAS_ECHO))
		link->reply_ops = &vfd_echo_ops;
	else
		link->reply_ops = &vfd_checksum_ops;

	/* Any bus but a UART is faster than the module, so using its buffer would gain nothing. */
	if (!vfd_link_is_uart(link) ||
	    (vfd_link_has(link, VFD_HAS_OPTIONAL_BUFFER) && setup->protocol == VFD_PROTOCOL_PLAIN))
		link->buffer = 1;
	else
		link->buffer = setup->model->buffer / (packets ? VFD_PACKET_SHARE : 1);

	return link;
}

/* The link sleeps on @wait, which outlives it, so that any thread may wake it. */
void vfd_link_set_worker(struct vfd_link *link, const struct vfd_link_ops *ops,
			 struct vfd_worker *worker, wait_queue_head_t *wait)
{
	link->ops = ops;
	link->worker = worker;
	link->wait = wait;
}

/* Where every encoder on the link is to append its commands */
struct vfd_stream *vfd_link_stream(struct vfd_link *link)
{
	return &link->stream;
}

/* A timed pacing mode will allow each byte @percent of its stated time. */
void vfd_link_set_pace(struct vfd_link *link, unsigned int percent)
{
	link->pace = percent;
}

/* How much of the last vfd_link_transmit() was spent asleep, waiting for frame pulses */
ktime_t vfd_link_idle_time(const struct vfd_link *link)
{
	return link->idle_time;
}

static int vfd_link_verify(struct vfd_link *link, bool compare)
{
	int ret = vfd_wire_settle(link);

	if (!ret && link->reply_ops->verify)
		ret = link->reply_ops->verify(link, compare);
	if (ret)
		return ret;

	/* A reset's grace period lasts until a real stream shows that the module has started. */
	if (compare)
		link->wire.grace = 0;
	vfd_wait_set_busy(link, 0);

	return 0;
}

static unsigned int vfd_link_segment_end(const struct vfd_link *link, unsigned int start)
{
	const struct vfd_stream *stream = &link->stream;

	if (!link->setup->short_commands)
		return stream->len;

	for (unsigned int end = start + VFD_SEGMENT_BYTES; end < stream->len; end++)
		if (stream->bytes[end].flags & VFD_BYTE_START)
			return end;

	return stream->len;
}

/**
 * vfd_link_transmit() - send the link's stream, and confirm it if there are replies
 * @link: the link
 * @enc: the module that was passed to vfd_link_begin_stream()
 *
 * Return: 0 once the module has worked through it, or an error.
 */
int vfd_link_transmit(struct vfd_link *link, struct vfd_encoder *enc)
{
	unsigned int start, end;
	int ret;

	link->selected = enc;
	link->idle_time = 0;
	vfd_wire_discard(link);

	for (start = 0; start < link->stream.len; start = end) {
		end = vfd_link_segment_end(link, start);
		ret = vfd_link_send(link, link->stream.bytes + start, end - start) ?:
		      link->ops->between_commands(link->worker);
		if (ret)
			return ret;
	}

	return vfd_link_verify(link, true);
}

/*
 * Waits for the modules to start. @was_reset says that they have certainly just been reset or
 * powered on. A K610 then checks its stored macros, and without BUSY the driver has to allow
 * for a full EEPROM.
 */
static int vfd_link_boot(struct vfd_link *link, bool was_reset)
{
	const struct vfd_family *family = link->setup->model->family;
	unsigned int ms = vfd_link_stretch(link, family->boot_ms);
	int ret;

	/* The slow boot takes seconds as it is, so the pace is not applied to it. */
	if (was_reset && link->bus->handshake == VFD_HANDSHAKE_NONE)
		ms = max_t(unsigned int, ms, family->slow_boot_ms);

	/* The reset has ended any long command. */
	if (was_reset) {
		link->wire.ready = 0;
		link->ops->report_abandoned(link->worker, 0);
		vfd_wait_set_busy(link, 0);
	}

	link->wire.ready = max(link->wire.ready, ktime_add_ms(ktime_get(), ms));
	ret = vfd_wait_long(link);
	if (ret)
		return ret;

	vfd_sleep_until(link->wire.ready);
	link->wire.grace = ktime_add_ms(ktime_get(), family->slow_boot_ms);

	return 0;
}

static int vfd_link_reset(struct vfd_link *link)
{
	vfd_sleep_until(link->stored_at);
	if (link->wire.held)
		vfd_uart_purge(link);

	gpiod_set_value_cansleep(link->wiring->reset, 1);
	fsleep(2 * link->setup->model->family->reset_us);
	gpiod_set_value_cansleep(link->wiring->reset, 0);
	link->sync_state = VFD_OUT_OF_SYNC;

	return vfd_link_boot(link, true);
}

static int vfd_link_resync(struct vfd_link *link, struct vfd_encoder *enc)
{
	struct vfd_stream *stream = &link->stream;
	bool after_raw = link->sync_state == VFD_AFTER_RAW;
	int ret = vfd_link_raw_finish(link);

	if (!ret && link->reply_ops->recover)
		ret = link->reply_ops->recover(link);
	if (ret)
		return ret;

	stream->len = 0;
	vfd_chip(enc)->resync(after_raw ? link->raw_enc : enc, after_raw);

	return vfd_link_send(link, stream->bytes, stream->len);
}

static int vfd_link_power_on(struct vfd_link *link)
{
	int ret;

	if (link->wiring->supply) {
		ret = regulator_enable(link->wiring->supply);
		if (ret)
			return ret;
		msleep(VFD_RISE_MS);
	}
	link->powered = true;
	if (vfd_link_is_uart(link))
		vfd_uart_set_flow_control(link);

	/* Even with no supply to switch, the module may only just have been plugged in. */
	if (link->wiring->reset)
		ret = vfd_link_reset(link);
	else
		ret = vfd_link_boot(link, link->wiring->supply);
	if (!ret && link->bus->ops->prepare)
		ret = link->bus->ops->prepare(link->bus, link->setup->needs_reset_to_resync);
	if (!ret && link->setup->needs_reset_to_resync)
		ret = vfd_link_reset(link);

	/* Powering off makes the next attempt repeat this whole sequence. */
	if (ret)
		vfd_link_power_off(link);

	return ret;
}

bool vfd_link_powered(const struct vfd_link *link)
{
	return link->powered;
}

/* Disables the supply, if there is one, once any EEPROM or flash write has finished. */
void vfd_link_power_off(struct vfd_link *link)
{
	vfd_sleep_until(link->stored_at);
	if (link->powered && link->wiring->supply)
		regulator_disable(link->wiring->supply);
	link->powered = false;
}

/* Makes the next vfd_link_begin_stream() resync. VFD_AFTER_RAW already does, and is kept. */
void vfd_link_invalidate(struct vfd_link *link)
{
	if (link->sync_state == VFD_IN_SYNC)
		link->sync_state = VFD_OUT_OF_SYNC;
}

/* Invalidates the link after an error, and forgets what the modules were working on. */
void vfd_link_lose_sync(struct vfd_link *link)
{
	vfd_link_invalidate(link);
	link->wire.grace = 0;
	link->wire.latest = 0;
	link->wire.unchecked = 0;
	link->raw_idle = false;
}

static int vfd_link_sync(struct vfd_link *link, struct vfd_encoder *enc, bool may_reset)
{
	const struct vfd_family *family = link->setup->model->family;
	bool cold = !link->powered;
	int ret = 0;

	if (cold) {
		ret = vfd_link_power_on(link);
		if (ret)
			return ret;
	} else if (link->sync_state == VFD_IN_SYNC) {
		return 0;
	}

	/* Without BUSY a reset costs the slowest boot, so a resync by padding is far quicker. */
	if (family->slow_boot_ms && link->bus->handshake == VFD_HANDSHAKE_NONE)
		may_reset = false;

	link->selected = NULL;
	link->stream.len = 0;
	vfd_wire_discard(link);

	if (!link->wiring->reset || !(cold || may_reset))
		ret = vfd_link_resync(link, enc);
	else if (!cold && vfd_link_raw_position(link) == VFD_IN_MACRO)
		ret = vfd_link_raw_finish(link) ?: vfd_link_reset(link);
	else if (!cold)
		ret = vfd_link_reset(link);

	ret = ret ?: vfd_link_verify(link, false);
	if (!ret)
		link->sync_state = VFD_IN_SYNC;

	return ret;
}

/**
 * vfd_link_begin_stream() - begin a stream, with the module selected and in sync
 * @link: the link
 * @enc: the module
 * @may_reset: the caller will initialise the module, so a reset would lose nothing
 *
 * Probe, resume, a fault and the end of raw access all come through here.
 *
 * Return: 0 or an error.
 */
int vfd_link_begin_stream(struct vfd_link *link, struct vfd_encoder *enc, bool may_reset)
{
	int ret = vfd_link_sync(link, enc, may_reset);

	link->stream.len = 0;
	if (!ret && vfd_chip(enc)->select && link->selected != enc)
		vfd_chip(enc)->select(enc);

	return ret;
}
