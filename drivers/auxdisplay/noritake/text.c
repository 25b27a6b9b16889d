// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text node, /dev/ttyVFDn. A write changes a grid of cells and returns, so
 * no writer waits behind the wire and nothing queues.
 */

#include <linux/cleanup.h>
#include <linux/serial.h>
#include <linux/slab.h>

#include "pen.h"
#include "screen.h"
#include "tty.h"

#define VFD_BLINK_JIFFIES	(HZ / 2)
#define VFD_FLASH_JIFFIES	(4 * HZ)

/* The bytes parsed with interrupts off at one time */
#define VFD_TEXT_SLICE		64

/**
 * struct vfd_text - a text node
 * @node: the tty
 * @lock: guards @screen, since a line discipline may write in atomic context
 * @screen: the cells
 * @copy: @screen, to be drawn with interrupts on; this and all below are the worker's
 * @blinks: the screen has a blinking cursor
 * @blink_on: the cursor's phase
 * @blink_at: when that changes, in jiffies
 * @flashing: the light is on for a while
 * @flash_end: until when
 */
struct vfd_text {
	struct vfd_tty node;
	spinlock_t lock; /* never nests with the link's */
	struct vfd_screen screen;

	struct vfd_screen copy;
	bool blinks;
	bool blink_on;
	unsigned long blink_at;
	bool flashing;
	unsigned long flash_end;
};

static struct vfd_text *to_vfd_text(const struct tty_struct *tty)
{
	return container_of(tty->port, struct vfd_text, node.port);
}

/* The font changes the grid. A write may not sleep, so the node's lock guards the size. */
static void vfd_text_publish_size(const struct vfd_text *text, struct tty_struct *tty)
{
	WRITE_ONCE(tty->winsize.ws_col, text->screen.cols);
	WRITE_ONCE(tty->winsize.ws_row, text->screen.rows);
}

static int vfd_text_open(struct tty_struct *tty, struct file *file)
{
	struct vfd_text *text = to_vfd_text(tty);
	int ret = tty_port_open(tty->port, tty, file);

	if (ret)
		return ret;
	if (vfd_health(text->node.vfd) == -ENODEV)
		return -ENODEV;

	scoped_guard(spinlock_irqsave, &text->lock)
		vfd_text_publish_size(text, tty);

	return 0;
}

static void vfd_text_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void vfd_text_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static ssize_t vfd_text_write(struct tty_struct *tty, const u8 *buf, size_t count)
{
	struct vfd_text *text = to_vfd_text(tty);
	size_t done, len;

	for (done = 0; done < count; done += len) {
		len = min_t(size_t, count - done, VFD_TEXT_SLICE);
		scoped_guard(spinlock_irqsave, &text->lock) {
			vfd_screen_write(&text->screen, buf + done, len);
			vfd_text_publish_size(text, tty);
		}
	}

	if (count)
		vfd_claim(text->node.vfd, VFD_SOURCE_TEXT);

	return count;
}

static unsigned int vfd_text_write_room(struct tty_struct *tty)
{
	return PAGE_SIZE;
}

static void vfd_text_wait_until_sent(struct tty_struct *tty, int timeout)
{
	struct vfd *vfd = to_vfd_text(tty)->node.vfd;

	vfd_sync_wait(vfd, vfd_sync_begin(vfd), timeout > 0 ? timeout : MAX_SCHEDULE_TIMEOUT);
}

/* The glass decides; login programs that set a size carry on when it is refused. */
static int vfd_text_resize(struct tty_struct *tty, struct winsize *size)
{
	return -EINVAL;
}

static const struct tty_operations vfd_text_ops = {
	.install = vfd_tty_install,
	.cleanup = vfd_tty_cleanup,
	.open = vfd_text_open,
	.close = vfd_text_close,
	.hangup = vfd_text_hangup,
	.write = vfd_text_write,
	.write_room = vfd_text_write_room,
	.wait_until_sent = vfd_text_wait_until_sent,
	.resize = vfd_text_resize,
};

struct vfd_ttys vfd_text_ttys = {
	.name = "ttyVFD",
	.ops = &vfd_text_ops,
};

/**
 * vfd_text_alloc() - give a display its cells; they are freed with it
 * @vfd: the display
 *
 * Return: 0 or -ENOMEM.
 */
int vfd_text_alloc(struct vfd *vfd)
{
	struct vfd_text *text = kzalloc(sizeof(*text), GFP_KERNEL);

	if (!text)
		return -ENOMEM;

	vfd_tty_init(&text->node, &vfd_text_ttys, vfd);
	/* Clients close the node after every write. */
	text->node.port.closing_wait = ASYNC_CLOSING_WAIT_NONE;
	spin_lock_init(&text->lock);
	vfd_screen_init(&text->screen, vfd->width, vfd->height);
	vfd->text = text;

	return 0;
}

void vfd_text_free(struct vfd_text *text)
{
	if (text)
		tty_port_destroy(&text->node.port);
	kfree(text);
}

int devm_vfd_text_add(struct vfd *vfd)
{
	return devm_vfd_tty_add(&vfd->text->node);
}

/**
 * vfd_text_tick() - act on the blink and flash timers
 * @text: the node
 *
 * Return: whether the cursor has changed phase.
 */
bool vfd_text_tick(struct vfd_text *text)
{
	bool flash;

	scoped_guard(spinlock_irqsave, &text->lock) {
		flash = text->screen.flash;
		text->screen.flash = false;
		text->blinks = vfd_screen_blinks(&text->screen);
	}

	if (flash) {
		text->flashing = true;
		text->flash_end = jiffies + VFD_FLASH_JIFFIES;
	}
	if (!vfd_jiffies_until(text->flash_end))
		text->flashing = false;

	if (!text->blinks) {
		text->blink_on = false;
		return false;
	}
	if (time_in_range_open(jiffies, text->blink_at - VFD_BLINK_JIFFIES, text->blink_at))
		return false;

	text->blink_on = !text->blink_on;
	text->blink_at = jiffies + VFD_BLINK_JIFFIES;

	return true;
}

/**
 * vfd_text_next() - say when vfd_text_tick() is next needed
 * @text: the node
 * @lit: the glass is on, so a blink would be seen
 *
 * Return: jiffies from now, or %MAX_SCHEDULE_TIMEOUT.
 */
long vfd_text_next(struct vfd_text *text, bool lit)
{
	long delay = text->flashing ? vfd_jiffies_until(text->flash_end) : MAX_SCHEDULE_TIMEOUT;

	return lit && text->blinks ? min(delay, vfd_jiffies_until(text->blink_at)) : delay;
}

/* Whether the text's own light switch is on */
bool vfd_text_lit(struct vfd_text *text)
{
	return READ_ONCE(text->screen.light) || text->flashing;
}

/**
 * vfd_text_render() - turn the cells into &vfd.tiles, and those into dots
 * @vfd: the display
 * @picture: a dark picture that receives the dots
 */
void vfd_text_render(struct vfd *vfd, struct vfd_bitmap *picture)
{
	struct vfd_tiles *tiles = &vfd->tiles;
	struct vfd_text *text = vfd->text;
	unsigned int y, col, x;

	scoped_guard(spinlock_irqsave, &text->lock)
		text->copy = text->screen;
	vfd_screen_tiles(&text->copy, text->blink_on, tiles);

	for (y = 0; y < tiles->rows * VFD_BAND_HEIGHT; y++) {
		const struct vfd_tile *row = &tiles->tile[y / VFD_BAND_HEIGHT * tiles->cols];
		struct vfd_pen pen = vfd_pen_at_row(vfd, y);

		for (col = 0; col < tiles->cols; col++)
			for (x = 0; x < VFD_CELL_WIDTH; x++)
				vfd_pen_put(&pen, picture,
					    row[col].dots[x] & BIT(y % VFD_BAND_HEIGHT));
	}
}

size_t vfd_text_dump(struct vfd_text *text, char *buf, size_t size)
{
	scoped_guard(spinlock_irqsave, &text->lock)
		size = vfd_screen_dump(&text->screen, buf, size);

	return size;
}

bool vfd_text_windows_1252(struct vfd_text *text)
{
	return READ_ONCE(text->screen.windows_1252);
}

void vfd_text_set_windows_1252(struct vfd_text *text, bool on)
{
	scoped_guard(spinlock_irqsave, &text->lock)
		text->screen.windows_1252 = on;
}
