// SPDX-License-Identifier: GPL-2.0-only
/* Sending bytes in writes that the pacing mode allows, and receiving the replies */

#include <linux/sched.h>

#include "internal.h"

/* The worst case is assumed to be this many times the time that a byte states. */
#define VFD_SLOWEST		12
/* A command that states this much, such as a clear or a copy, gets ten times that factor. */
#define VFD_LONG_COMMAND_US	2000
/* One write, or a full buffer, is assumed to take no longer than this even in the worst case. */
#define VFD_SLOWEST_MS		2000
/* The driver chooses to end a write after this much work, so that a fault is soon noticed. */
#define VFD_CHUNK_MS		600
/* A write of no more bytes than this goes straight into any UART's FIFO, so it leaves on time. */
#define VFD_UART_FIFO		8
/* The 800A's frame pulse (datasheet, 9.12) is assumed to last about 1 ms in every 7. */
#define VFD_FRP_POLL_US		100
#define VFD_FRP_TIMEOUT_MS	20
/* A reply is assumed to cross 31 modules, a FIFO and a work queue within the sum of these. */
#define VFD_REPLY_BYTES		40
#define VFD_REPLY_MS		200

static u32 vfd_slowest_us(const struct vfd_byte *byte)
{
	return byte->busy_us * VFD_SLOWEST * (byte->busy_us >= VFD_LONG_COMMAND_US ? 10 : 1);
}

/* When the slowest module would be done with @bytes, having begun at @start */
static ktime_t vfd_slowest_end(ktime_t start, const struct vfd_byte *bytes, unsigned int len)
{
	while (len--)
		start = ktime_add_us(start, vfd_slowest_us(bytes++));

	return start;
}

/* The least time that a byte takes to arrive. Other buses' writes return only after that. */
static u32 vfd_wire_lead_ns(const struct vfd_link *link)
{
	return vfd_link_is_uart(link) ? link->bus->byte_ns : 0;
}

/* Waits for the end of a frame pulse. If FRP never pulses, the only harm is the timeout. */
static void vfd_wire_wait_frame(struct vfd_link *link)
{
	ktime_t start = ktime_get(), deadline = ktime_add_ms(start, VFD_FRP_TIMEOUT_MS);
	bool seen_high = false;

	while (ktime_before(ktime_get(), deadline)) {
		if (gpiod_get_value_cansleep(link->wiring->frp) > 0)
			seen_high = true;
		else if (seen_high)
			break;
		vfd_sleep_until(ktime_add_us(ktime_get(), VFD_FRP_POLL_US));
	}
	link->idle_time += ktime_sub(ktime_get(), start);
}

/* How many of @bytes may go in one write that begins now */
static unsigned int vfd_wire_write_len(const struct vfd_link *link, const struct vfd_byte *bytes,
				       unsigned int len)
{
	ktime_t arrival = ktime_get(), ready = link->wire.ready;
	ktime_t limit = ktime_add_ms(arrival, VFD_CHUNK_MS);
	u32 credit_ns = vfd_pacing_credit_ns(link), scale = vfd_pacing_scale(link);
	const struct vfd_pacing *pacing = vfd_pacing(link);
	u32 lead_ns = vfd_wire_lead_ns(link), slowest_us = 0;
	unsigned int i;

	len = min(len, pacing->max_write ?: link->buffer);
	for (i = 0; i < len; i++) {
		arrival = ktime_add_ns(arrival, lead_ns);
		if (i && (((bytes[i].flags ^ bytes[0].flags) & VFD_BYTE_COMMAND) ||
			  (bytes[i].flags & VFD_BYTE_VSYNC) || ktime_after(ready, limit) ||
			  (link->bus->handshake && slowest_us > VFD_SLOWEST_MS * USEC_PER_MSEC) ||
			  (pacing->timed && (bytes[i - 1].flags & VFD_BYTE_STORES)) ||
			  (pacing->timed && ktime_sub(ready, arrival) > credit_ns)))
			break;
		ready = ktime_add_ns(max(ready, arrival), bytes[i].busy_us * scale);
		slowest_us += vfd_slowest_us(&bytes[i]);
	}

	return i;
}

/* When the module will be ready, if @bytes follow one another onto the wire from @start */
static ktime_t vfd_wire_estimate_ready(const struct vfd_link *link, ktime_t start,
				       const struct vfd_byte *bytes, unsigned int len)
{
	u32 scale = vfd_pacing_scale(link);
	ktime_t ready = link->wire.ready;

	for (unsigned int i = 0; i < len; i++) {
		start = ktime_add_ns(start, vfd_wire_lead_ns(link));
		ready = ktime_add_ns(max(ready, start), bytes[i].busy_us * scale);
	}

	return ready;
}

/* An adapter's FIFO may hide bytes that CTS holds, so the worst case counts all as pending. */
static int vfd_wire_write_usb(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	u64 wire_ns = (u64)len * link->bus->byte_ns;
	struct vfd_wire *wire = &link->wire;
	int ret;

	if (link->bus->handshake)
		wire->latest = vfd_slowest_end(max(wire->latest, ktime_get()), bytes, len);

	ret = vfd_uart_write_usb(link, bytes, len);
	if (ret)
		return ret;

	wire->sent = ktime_get();
	wire->ready = vfd_wire_estimate_ready(link, ktime_sub_ns(wire->sent, wire_ns), bytes, len);
	wire->latest = min(wire->latest, ktime_add_ms(wire->sent, VFD_SLOWEST_MS));

	return 0;
}

static int vfd_wire_write(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	const struct vfd_pacing *pacing = vfd_pacing(link);
	u64 wire_ns = (u64)len * vfd_wire_lead_ns(link);
	struct vfd_wire *wire = &link->wire;
	ktime_t start, end;
	int ret;

	for (unsigned int i = 0; i < len; i++)
		wire->chunk[i] = bytes[i].value;
	wire->storing = bytes[len - 1].flags & VFD_BYTE_STORES;
	if (vfd_bus_has_adapter(link->bus))
		return vfd_wire_write_usb(link, bytes, len);

	ret = link->bus->ops->write(link->bus, wire->chunk, len, bytes->flags & VFD_BYTE_COMMAND);
	if (ret)
		return ret;

	start = ktime_get();
	if (link->setup->handshake)
		wire->latest = vfd_slowest_end(max(wire->latest, start), bytes, len);

	if (vfd_link_is_uart(link) && (pacing->drains || len > VFD_UART_FIFO)) {
		end = ktime_add_ns(start, wire_ns);
		/* With this kind of BUSY, CTS holds each byte until the last one is done. */
		if (link->bus->handshake == VFD_HANDSHAKE_CTS &&
		    vfd_busy_means(link, VFD_BUSY_NOT_EMPTY))
			end = max(end, vfd_wire_estimate_ready(link, start, bytes, len - 1));

		ret = vfd_uart_drain(link, start, end);
		start = ktime_sub_ns(ktime_get(), wire_ns);
	}
	vfd_wire_count(link, len, ret);
	if (ret)
		return ret;

	wire->sent = ktime_add_ns(start, wire_ns);
	wire->ready = pacing->wait ? vfd_wire_estimate_ready(link, start, bytes, len) : wire->sent;
	if (!link->setup->handshake)
		return 0;

	if (pacing->wait)
		wire->unchecked += len;
	/* Only the bytes that fit in the module, the last ones sent, can still be pending. */
	if (len > link->buffer)
		wire->latest = vfd_slowest_end(wire->sent, bytes + len - link->buffer - 1,
					       link->buffer + 1);
	wire->latest = clamp(wire->latest, wire->sent, ktime_add_ms(wire->sent, VFD_SLOWEST_MS));

	return 0;
}

/*
 * Sends bytes as the module can take them. Returns 0; -ETIMEDOUT if BUSY is stuck;
 * -EOVERFLOW if the module fell behind and lost bytes; -ECANCELED if the raw node
 * no longer wants them; -EINTR for a refresh or the worker's deadline; or the bus's error.
 */
int vfd_wire_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len)
{
	const struct vfd_pacing *pacing = vfd_pacing(link);
	ktime_t end = vfd_wire_estimate_ready(link, ktime_get(), bytes, len);
	unsigned int count;
	int ret;

	for (; len; bytes += count, len -= count) {
		ret = vfd_wait_long(link) ?: vfd_wait_check_cancelled(link, max(end, ktime_get()));
		if (!ret && pacing->wait)
			ret = pacing->wait(link);
		if (ret)
			return ret;
		if (link->wiring->frp && (bytes->flags & VFD_BYTE_VSYNC))
			vfd_wire_wait_frame(link);

		count = vfd_wire_write_len(link, bytes, len);
		ret = vfd_wire_write(link, bytes, count);
		if (ret)
			return ret;
		cond_resched();
	}

	return 0;
}

/* Waits until the module has finished with all that was sent. Returns as vfd_wire_send(). */
int vfd_wire_settle(struct vfd_link *link)
{
	return vfd_wait_long(link) ?: vfd_pacing(link)->settle(link);
}

/* Queues bytes that a module has sent, if replies are in use. Any context may call this. */
void vfd_link_receive(struct vfd_link *link, const u8 *bytes, size_t len)
{
	if (!link->wiring->replies)
		return;

	kfifo_in_spinlocked(&link->rx, bytes, len, &link->rx_lock);
	wake_up_all(link->wait);
}

/* Waits until vfd_link_receive() has queued @count bytes. Returns false on a timeout. */
bool vfd_wire_wait_rx(struct vfd_link *link, unsigned int count)
{
	unsigned int ms = VFD_REPLY_MS + vfd_link_latency_ms(link) +
			  link->bus->byte_ns * VFD_REPLY_BYTES / NSEC_PER_MSEC;

	/* The command that asks for the reply may still be waiting in the module's buffer. */
	if (link->buffer > 1)
		ms += max(ktime_ms_delta(link->wire.latest, ktime_get()), 0LL);

	return wait_event_timeout(*link->wait, kfifo_len(&link->rx) >= count,
				  msecs_to_jiffies(ms));
}

void vfd_wire_discard(struct vfd_link *link)
{
	scoped_guard(spinlock_irqsave, &link->rx_lock)
		kfifo_reset(&link->rx);
}

/* Returns a reply byte, -ENODATA, or as vfd_wire_send(). SPI sends @dummy to clock it out. */
int vfd_wire_read(struct vfd_link *link, u8 dummy)
{
	struct vfd_wire *wire = &link->wire;
	int ret = vfd_wire_settle(link);
	u8 byte;

	if (ret)
		return ret;

	if (!link->bus->ops->read)
		return vfd_wire_wait_rx(link, 1) && kfifo_get(&link->rx, &byte) ? byte : -ENODATA;

	ret = link->bus->ops->read(link->bus, dummy);
	if (link->bus->ops->type == VFD_BUS_SPI) {
		u32 us = link->bus->model->family->chip->min_busy_us;

		wire->sent = ktime_get();
		wire->ready = ktime_add_ns(wire->sent, us * vfd_pacing_scale(link));
	}

	return ret;
}
