// SPDX-License-Identifier: GPL-2.0-only
/*
 * The raw node, /dev/ttyVFDrawn: the module's own commands, byte for byte. From
 * open to close, a session, the worker sends nothing else on the link.
 */

#include <linux/cleanup.h>
#include <linux/sched.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty_flip.h>

#include "tty.h"

#define VFD_RAW_QUEUE		4096
/* The worker takes this much at a time. */
#define VFD_RAW_BATCH		256
/* close() waits this long for the module: more than its longest wait command. */
#define VFD_RAW_CLOSING_WAIT	(150 * HZ)
/* Clocks an answer out over SPI without moving the cursor or changing a mode. */
#define VFD_RAW_DUMMY		0x00

/**
 * struct vfd_raw - a raw node. All but @node is under the link's lock.
 * @node: the tty
 * @file: its one opener
 * @ready: the worker has begun the session
 * @failed: the session has lost bytes, so it takes no more
 * @sending: bytes have left @queue that the module has not finished with
 * @queue: bytes that wait for the wire
 */
struct vfd_raw {
	struct vfd_tty node;
	const struct file *file;
	bool ready;
	bool failed;
	bool sending;
	DECLARE_KFIFO(queue, u8, VFD_RAW_QUEUE);
};

static struct vfd_raw *to_vfd_raw(const struct tty_struct *tty)
{
	return container_of(tty->port, struct vfd_raw, node.port);
}

static struct vfd_link *vfd_raw_link(const struct vfd_raw *raw)
{
	return raw->node.vfd->link;
}

static void vfd_raw_end(struct vfd_raw *raw)
{
	struct vfd_link *link = vfd_raw_link(raw);

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (!raw->file)
			return;
		raw->file = NULL;
		raw->ready = false;
		raw->sending = false;
		kfifo_reset(&raw->queue);
		WRITE_ONCE(link->raw, NULL);
		WRITE_ONCE(link->raw_session, link->raw_session + 1);
	}
	vfd_link_kick(link);
	wake_up_all(&link->wait);
}

static int vfd_raw_open(struct tty_struct *tty, struct file *file)
{
	struct vfd_raw *raw = to_vfd_raw(tty);
	struct vfd *vfd = raw->node.vfd;
	struct vfd_link *link = vfd->link;
	int ret;

	scoped_guard(spinlock_irqsave, &link->lock) {
		ret = link->raw ? -EBUSY : vfd_health(vfd);
		if (ret)
			return ret;
		raw->file = file;
		raw->failed = false;
		WRITE_ONCE(link->raw, vfd);
		WRITE_ONCE(link->raw_session, link->raw_session + 1);
	}
	vfd_notify(vfd, VFD_WAKE);
	wake_up_all(&link->wait);

	/* Answers that came as the last session was closing */
	tty_ldisc_flush(tty);

	/* The tty core calls close even if this fails. */
	return tty_port_open(tty->port, tty, file) ?:
	       wait_event_interruptible(link->wait,
					READ_ONCE(raw->ready) || READ_ONCE(raw->failed)) ?:
	       READ_ONCE(raw->failed) ? -EIO : 0;
}

static void vfd_raw_close(struct tty_struct *tty, struct file *file)
{
	struct vfd_raw *raw = to_vfd_raw(tty);

	if (file != READ_ONCE(raw->file))
		return;

	/* A program that was killed no longer has its signal pending. */
	tty->port->closing_wait = current->flags & PF_SIGNALED ? ASYNC_CLOSING_WAIT_NONE :
								  VFD_RAW_CLOSING_WAIT;
	tty_port_close(tty->port, tty, file);
	vfd_raw_end(raw);
}

static void vfd_raw_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
	vfd_raw_end(to_vfd_raw(tty));
}

static ssize_t vfd_raw_write(struct tty_struct *tty, const u8 *buf, size_t count)
{
	struct vfd_raw *raw = to_vfd_raw(tty);
	struct vfd *vfd = raw->node.vfd;

	scoped_guard(spinlock_irqsave, &vfd->link->lock) {
		if (raw->failed || !raw->ready)
			return -EIO;
		count = kfifo_in(&raw->queue, buf, count);
		if (!count)
			return 0;
		WRITE_ONCE(vfd->raw_holds, true);
	}
	vfd_notify(vfd, VFD_WAKE);

	return count;
}

static unsigned int vfd_raw_write_room(struct tty_struct *tty)
{
	struct vfd_raw *raw = to_vfd_raw(tty);
	unsigned int room;

	scoped_guard(spinlock_irqsave, &vfd_raw_link(raw)->lock)
		room = kfifo_avail(&raw->queue);

	return room;
}

static unsigned int vfd_raw_chars_in_buffer(struct tty_struct *tty)
{
	struct vfd_raw *raw = to_vfd_raw(tty);
	unsigned int count;

	scoped_guard(spinlock_irqsave, &vfd_raw_link(raw)->lock)
		count = kfifo_len(&raw->queue) + raw->sending;

	return count;
}

static void vfd_raw_flush_buffer(struct tty_struct *tty)
{
	struct vfd_raw *raw = to_vfd_raw(tty);
	struct vfd_link *link = vfd_raw_link(raw);

	scoped_guard(spinlock_irqsave, &link->lock) {
		kfifo_reset(&raw->queue);
		/* A new session makes the worker drop what it has taken already. */
		if (raw->sending)
			WRITE_ONCE(link->raw_session, link->raw_session + 1);
	}
	vfd_link_kick(link);
	wake_up_all(&link->wait);
	tty_wakeup(tty);
}

/* Serial libraries raise DTR and RTS as they open, and take a refusal badly. */
static int vfd_raw_tiocmget(struct tty_struct *tty)
{
	return TIOCM_DTR | TIOCM_RTS | TIOCM_DSR | TIOCM_CTS | TIOCM_CD;
}

static int vfd_raw_tiocmset(struct tty_struct *tty, unsigned int set, unsigned int clear)
{
	return 0;
}

/* The device tree sets the wire. What a program asks for is kept, for it to read back. */
static void vfd_raw_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
}

static const struct tty_operations vfd_raw_ops = {
	.install = vfd_tty_install,
	.cleanup = vfd_tty_cleanup,
	.open = vfd_raw_open,
	.close = vfd_raw_close,
	.hangup = vfd_raw_hangup,
	.write = vfd_raw_write,
	.write_room = vfd_raw_write_room,
	.chars_in_buffer = vfd_raw_chars_in_buffer,
	.flush_buffer = vfd_raw_flush_buffer,
	.tiocmget = vfd_raw_tiocmget,
	.tiocmset = vfd_raw_tiocmset,
	.set_termios = vfd_raw_set_termios,
};

struct vfd_ttys vfd_raw_ttys = {
	.name = "ttyVFDraw",
	.ops = &vfd_raw_ops,
};

/**
 * devm_vfd_raw_add() - give a display its raw node, if it speaks a byte stream
 * @vfd: the display
 *
 * Return: 0 or an error.
 */
int devm_vfd_raw_add(struct vfd *vfd)
{
	if (!vfd_chip(&vfd->enc)->scan)
		return 0;

	vfd->raw = kzalloc(sizeof(*vfd->raw), GFP_KERNEL);
	if (!vfd->raw)
		return -ENOMEM;

	vfd_tty_init(&vfd->raw->node, &vfd_raw_ttys, vfd);
	INIT_KFIFO(vfd->raw->queue);

	return devm_vfd_tty_add(&vfd->raw->node);
}

void vfd_raw_free(struct vfd_raw *raw)
{
	if (raw)
		tty_port_destroy(&raw->node.port);
	kfree(raw);
}

/**
 * vfd_raw_fail() - end a session's writing; vfd_raw_wake() must follow
 * @vfd: the display, with its link's lock held
 */
void vfd_raw_fail(struct vfd *vfd)
{
	WRITE_ONCE(vfd->raw->failed, true);
	vfd->raw->sending = false;
	kfifo_reset(&vfd->raw->queue);
}

/* Lets writers see the queue's new state. A line discipline may write from here. */
void vfd_raw_wake(struct vfd *vfd)
{
	tty_port_tty_wakeup(&vfd->raw->node.port);
}

/**
 * vfd_raw_receive() - hand the module's bytes to the raw node's reader
 * @vfd: the display, with its link's lock held
 * @bytes: the bytes
 * @len: how many
 *
 * Return: false if the session has not begun, so that they are the driver's.
 */
bool vfd_raw_receive(struct vfd *vfd, const u8 *bytes, size_t len)
{
	struct vfd_raw *raw = vfd->raw;

	if (!raw->ready || raw->failed)
		return false;

	tty_insert_flip_string(&raw->node.port, bytes, len);
	tty_flip_buffer_push(&raw->node.port);

	return true;
}

/**
 * vfd_raw_begin() - have the module started, lit and listening for a session
 * @vfd: the display
 * @session: the session
 *
 * Return: 0, or the link's error.
 */
int vfd_raw_begin(struct vfd *vfd, unsigned int session)
{
	const struct vfd_chip *chip = vfd_chip(&vfd->enc);
	struct vfd_link *link = vfd->link;
	int ret;

	ret = vfd_update(vfd);
	if (ret)
		return ret;

	if (vfd->enc.address && link->selected != vfd) {
		ret = vfd_link_attend(vfd, false);
		if (ret)
			return ret;

		link->stream.len = 0;
		chip->select(&vfd->enc);
		ret = vfd_link_transmit(link);
		if (ret)
			return ret;
		link->selected = vfd;
	}

	/* Otherwise this session carries on where the last one stopped. */
	if (link->step == VFD_IN_STEP)
		chip->scan_begin(&vfd->enc);

	/* The echo of the driver's own bytes is not the program's to read. */
	if (vfd_link_has(link, VFD_HAS_ECHO) && !link->replies)
		vfd_check_echo.recover(link);

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (link->raw_session == session)
			WRITE_ONCE(vfd->raw->ready, true);
	}

	return 0;
}

/* Over SPI and I2C a module says nothing until it is read. */
static int vfd_raw_fetch(struct vfd *vfd, unsigned int count)
{
	while (count--) {
		int ret = vfd_wire_read(vfd->link, VFD_RAW_DUMMY);
		u8 byte = ret;

		if (ret < 0)
			return ret;
		vfd_bus_receive(&vfd->link->bus, &byte, 1);
	}

	return 0;
}

static int vfd_raw_send(struct vfd *vfd, const u8 *bytes, unsigned int len)
{
	const struct vfd_chip *chip = vfd_chip(&vfd->enc);
	struct vfd_link *link = vfd->link;
	struct vfd_stream *stream = &link->stream;
	unsigned int i;
	int ret;

	for (i = 0, stream->len = 0; i < len; i++) {
		struct vfd_scan scan = chip->scan(&vfd->enc, bytes[i]);
		u32 busy_us = vfd->enc.handshake ? chip->min_busy_us : scan.busy_us;
		unsigned int replies = link->bus.ops->read ? scan.reply_len : 0;
		u16 brief_us = min(busy_us, U16_MAX);

		stream->bytes[stream->len++] = (struct vfd_byte){ bytes[i], 0, brief_us };
		link->raw_idle = scan.idle;
		if (i + 1 < len && !replies && busy_us == brief_us)
			continue;

		ret = vfd_wire_send(link, stream->bytes, stream->len);
		if (ret)
			return ret;
		stream->len = 0;

		link->wire.ready = ktime_add_us(link->wire.ready, busy_us - brief_us);
		ret = vfd_raw_fetch(vfd, replies);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * vfd_raw_pump() - send the session's bytes until none is left
 * @vfd: the display
 *
 * Return: 0, -ECANCELED if the session ended first, or the link's error.
 */
int vfd_raw_pump(struct vfd *vfd)
{
	struct vfd_link *link = vfd->link;
	struct vfd_raw *raw = vfd->raw;
	u8 bytes[VFD_RAW_BATCH];
	bool unsettled = false;
	unsigned int len;
	int ret = 0;

	link->wire.raw = true;
	do {
		scoped_guard(spinlock_irqsave, &link->lock) {
			/* These bytes would be a later session's. */
			len = link->raw_session != link->raw_served ? 0 :
			      kfifo_out(&raw->queue, bytes, sizeof(bytes));
			raw->sending = raw->ready && !raw->failed && (len || unsettled);
		}
		vfd_raw_wake(vfd);

		if (len) {
			link->step = VFD_AFTER_RAW;
			vfd->glass = VFD_GLASS_UNKNOWN;
			vfd->counters.bytes += len;
			ret = vfd_raw_send(vfd, bytes, len);
		} else if (unsettled) {
			ret = vfd_wire_settle(link);
		} else {
			break;
		}
		unsettled = len;
	} while (!ret);
	link->wire.raw = false;

	return ret;
}
