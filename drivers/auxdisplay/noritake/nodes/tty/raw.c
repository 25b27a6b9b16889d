// SPDX-License-Identifier: GPL-2.0-only
/* The raw node, /dev/ttyVFDrawn: the module's own commands, byte for byte */

#include <linux/sched.h>
#include <linux/tty_flip.h>

#include "../../compat.h"
#include "../device.h"

/* close() waits this long, to outlast the longest Wait: 255 x 0.5 s (GU256X64D-7000, 7.1.24). */
#define VFD_RAW_CLOSING_WAIT	(150 * HZ)

/* All open files share one session, so that a reader still gets a reply after the writer closes. */
struct vfd_raw_node {
	struct vfd_tty node;		/* its tty_lock() guards the other members */
	const struct file *writer;	/* the one file that is open for writing, or NULL */
	const struct file *exclusive;	/* the file that was opened with O_EXCL, or NULL */
};

static struct vfd_raw_node *to_raw_node(const struct tty_struct *tty)
{
	return container_of(tty->port, struct vfd_raw_node, node.port);
}

/* The tty core calls close even if open fails, so tty_port_open() must count every opener first. */
static int raw_open(struct tty_struct *tty, struct file *file)
{
	bool writes = file->f_mode & FMODE_WRITE, exclusive = file->f_flags & O_EXCL;
	struct vfd_raw_node *raw = to_raw_node(tty);
	bool first = !tty_port_users(tty->port);
	struct vfd *vfd = vfd_of_tty(tty);
	int ret;

	ret = tty_port_open(tty->port, tty, file);
	if (ret)
		return ret;
	if (raw->exclusive || (exclusive && !first) || (writes && raw->writer))
		return -EBUSY;

	if (!raw->writer)
		vfd_raw_close_if_failed(vfd);
	ret = vfd_raw_open(vfd);
	if (ret)
		return ret;

	if (writes)
		raw->writer = file;
	if (exclusive)
		raw->exclusive = file;

	/* Discard any replies that arrived while the previous session was closing. */
	if (first)
		tty_ldisc_flush(tty);

	return vfd_raw_wait_ready(vfd);
}

/* The tty is unlocked if there are readers, so that they can close. Otherwise new opens wait. */
static void raw_drain(struct tty_struct *tty)
{
	bool shared = tty_port_users(tty->port) > 1;

	if (shared)
		tty_unlock(tty);
	tty_wait_until_sent(tty, VFD_RAW_CLOSING_WAIT);
	if (shared)
		tty_lock(tty);
}

static void raw_close(struct tty_struct *tty, struct file *file)
{
	/* A killed process has no signal pending any more by the time that its files are closed. */
	bool killed = current->flags & PF_SIGNALED;
	struct vfd_raw_node *raw = to_raw_node(tty);
	struct vfd *vfd = vfd_of_tty(tty);

	if (file == raw->writer && !killed)
		raw_drain(tty);

	/* A hang-up during the drain clears raw->writer, so it is tested again. */
	if (file == raw->writer) {
		vfd_raw_end_writing(vfd, killed);
		vfd_raw_close_if_failed(vfd);
		raw->writer = NULL;
	}
	if (file == raw->exclusive)
		raw->exclusive = NULL;

	tty_port_close(tty->port, tty, file);
	if (!tty_port_users(tty->port))
		vfd_raw_close(vfd);
}

static void raw_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
	if (to_raw_node(tty)->writer)
		vfd_raw_end_writing(vfd_of_tty(tty), true);
	to_raw_node(tty)->writer = NULL;
	to_raw_node(tty)->exclusive = NULL;
	vfd_raw_close(vfd_of_tty(tty));
}

static vfd_tty_result raw_write(struct tty_struct *tty, const u8 *buf, vfd_tty_count count)
{
	return vfd_raw_write(vfd_of_tty(tty), buf, count);
}

static unsigned int raw_write_room(struct tty_struct *tty)
{
	return vfd_raw_room(vfd_of_tty(tty));
}

static unsigned int raw_chars_in_buffer(struct tty_struct *tty)
{
	return vfd_raw_unsent(vfd_of_tty(tty));
}

static void raw_flush_buffer(struct tty_struct *tty)
{
	vfd_raw_discard(vfd_of_tty(tty));
	tty_wakeup(tty);
}

/* There are no modem lines, but serial libraries set DTR and RTS on open and fail on an error. */
static int raw_tiocmget(struct tty_struct *tty)
{
	return TIOCM_DTR | TIOCM_RTS | TIOCM_DSR | TIOCM_CTS | TIOCM_CD;
}

static int raw_tiocmset(struct tty_struct *tty, unsigned int set, unsigned int clear)
{
	return 0;
}

/* The termios has no effect, but without this method the tty core would undo changes to it. */
static void raw_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
}

static const struct tty_operations raw_ops = {
	.install = vfd_tty_install,
	.cleanup = vfd_tty_cleanup,
	.open = raw_open,
	.close = raw_close,
	.hangup = raw_hangup,
	.write = raw_write,
	.write_room = raw_write_room,
	.chars_in_buffer = raw_chars_in_buffer,
	.flush_buffer = raw_flush_buffer,
	.tiocmget = raw_tiocmget,
	.tiocmset = raw_tiocmset,
	.set_termios = raw_set_termios,
};

struct vfd_tty_driver vfd_raw_driver = {
	.name = "ttyVFDraw",
	.ops = &raw_ops,
};

static void raw_wake(void *port)
{
	tty_port_tty_wakeup(port);
}

static void raw_receive(void *port, const u8 *bytes, size_t len)
{
	tty_insert_flip_string(port, bytes, len);
	tty_flip_buffer_push(port);
}

static const struct vfd_raw_ops raw_queue_ops = {
	.wake = raw_wake,
	.receive = raw_receive,
};

int devm_vfd_raw_add(struct vfd_device *vdev)
{
	vdev->raw = vfd_tty_alloc(sizeof(struct vfd_raw_node), &vfd_raw_driver, vdev);
	if (!vdev->raw)
		return -ENOMEM;

	return vfd_raw_add(vdev->vfd, &raw_queue_ops, &vdev->raw->port) ?:
	       devm_vfd_tty_add(vdev->raw);
}
