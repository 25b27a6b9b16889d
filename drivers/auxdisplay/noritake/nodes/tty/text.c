// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text node, /dev/ttyVFDn. A write changes a grid of cells and returns, so
 * no writer waits for the bus and nothing is queued.
 */

#include "../../compat.h"
#include "../pen.h"

/* Both times are our choice; the flash is as long as charlcd's. */
#define VFD_BLINK_JIFFIES	(HZ / 2)
#define VFD_FLASH_JIFFIES	(4 * HZ)

/*
 * An unfinished frame is kept off the screen for this long at most. The first time lets a shell
 * start a few programs, and is hardly seen; it also bounds the wait for the rest of a write. The
 * second is for a program that dies within a frame.
 */
#define VFD_CLEARED_JIFFIES	(HZ / 20)
#define VFD_OPEN_JIFFIES	HZ

/* A write is parsed in chunks of this many bytes, to bound the time with interrupts off. */
#define VFD_TEXT_CHUNK		64

enum vfd_blink {
	VFD_BLINK_NONE,			/* there is no blinking cursor */
	VFD_BLINK_SHOWN,
	VFD_BLINK_HIDDEN,
};

struct vfd_text {
	struct vfd_tty node;
	struct vfd_front_end front_end;
	/*
	 * Guards the next five members. It is a spinlock because a line discipline may write in
	 * atomic context. It is never held together with the worker's lock.
	 */
	spinlock_t lock;
	struct vfd_grid *grid;
	bool written;			/* since @snapshot was taken */
	unsigned long written_at;	/* in jiffies */
	bool shown;			/* @snapshot was on the screen at each of those writes */
	size_t unparsed;		/* the bytes of the last write that @grid has yet to get */

	/* Only the worker writes the members below. */
	struct vfd_grid *snapshot;	/* @grid as it is rendered */
	unsigned long hold_time;	/* how long @snapshot is kept, or 0 if it is not */
	unsigned long held_at;
	enum vfd_blink cursor;
	unsigned long blinked_at;	/* when @cursor last changed, in jiffies */
	bool flashing;			/* the light is on until @flash_end */
	unsigned long flash_end;
	unsigned long scroll_period;	/* in jiffies, or 0 if no title has to scroll */
	unsigned long scrolled_at;
	bool animating;			/* the text is shown and lit, so it blinks and scrolls */
};

#define front_end_to_text(ptr)	container_of(ptr, struct vfd_text, front_end)
#define text_of(vdev)		container_of((vdev)->text, struct vfd_text, node)

static struct vfd_text *to_vfd_text(const struct tty_struct *tty)
{
	return container_of(tty->port, struct vfd_text, node.port);
}

/* A write can change the font, and so the size. It may not sleep, so @lock guards the size. */
static void vfd_text_set_winsize(const struct vfd_text *text, struct tty_struct *tty)
{
	struct vfd_grid_status status = vfd_grid_status(text->grid);

	WRITE_ONCE(tty->winsize.ws_col, status.cols);
	WRITE_ONCE(tty->winsize.ws_row, status.rows);
}

static int vfd_text_open(struct tty_struct *tty, struct file *file)
{
	struct vfd_text *text = to_vfd_text(tty);
	int ret = tty_port_open(tty->port, tty, file);

	if (ret)
		return ret;
	if (vfd_check_usable(vfd_of_tty(tty)) == -ENODEV)
		return -ENODEV;

	scoped_guard(spinlock_irqsave, &text->lock)
		vfd_text_set_winsize(text, tty);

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

static vfd_tty_result vfd_text_write(struct tty_struct *tty, const u8 *buf, vfd_tty_count count)
{
	struct vfd_text *text = to_vfd_text(tty);
	bool owner = vfd_owner(vfd_of_tty(tty)) == VFD_SOURCE_TEXT;
	size_t taken, len;

	for (taken = 0; taken < count; taken += len) {
		len = min_t(size_t, count - taken, VFD_TEXT_CHUNK);
		scoped_guard(spinlock_irqsave, &text->lock) {
			vfd_grid_write(text->grid, buf + taken, len);
			vfd_text_set_winsize(text, tty);
			text->written = true;
			text->written_at = jiffies;
			text->shown &= owner;
			text->unparsed = count - taken - len;
		}
	}

	if (count)
		vfd_claim(vfd_of_tty(tty), VFD_SOURCE_TEXT);

	return count;
}

static unsigned int vfd_text_write_room(struct tty_struct *tty)
{
	return PAGE_SIZE;
}

static void vfd_text_wait_until_sent(struct tty_struct *tty, int timeout)
{
	struct vfd_text *text = to_vfd_text(tty);
	struct vfd *vfd = vfd_of_tty(tty);

	scoped_guard(spinlock_irqsave, &text->lock)
		vfd_grid_end_frame(text->grid);

	vfd_flush_wait(vfd, vfd_flush_begin(vfd), timeout > 0 ? timeout : MAX_SCHEDULE_TIMEOUT);
}

/* The screen and the font fix the size. Login programs that try to set one ignore the error. */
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

struct vfd_tty_driver vfd_text_driver = {
	.name = "ttyVFD",
	.ops = &vfd_text_ops,
};

static long vfd_period_left(unsigned long last, unsigned long period)
{
	return period - min(period, jiffies - last);
}

/*
 * Returns whether the screen is to keep the old snapshot while the rest of a frame or of a write
 * comes. Later writes do not extend the time, so no stream of them can freeze the screen.
 */
static bool vfd_text_hold(struct vfd_text *text, enum vfd_frame frame)
{
	lockdep_assert_held(&text->lock);

	if ((frame == VFD_FRAME_DONE && !text->unparsed) || !text->shown)
		return false;
	if (frame != VFD_FRAME_OPEN && vfd_flush_pending(text->front_end.vfd))
		return false;

	if (!text->hold_time)
		text->held_at = text->written_at;
	text->hold_time = frame == VFD_FRAME_OPEN ? VFD_OPEN_JIFFIES : VFD_CLEARED_JIFFIES;

	return vfd_period_left(text->held_at, text->hold_time);
}

/* Rendering from a snapshot keeps interrupts on, and keeps newer writes out of a blink's update. */
static bool vfd_text_collect(struct vfd_front_end *front_end)
{
	struct vfd_text *text = front_end_to_text(front_end);
	bool written = false;

	scoped_guard(spinlock_irqsave, &text->lock) {
		enum vfd_frame frame = vfd_grid_frame(text->grid, text->snapshot);

		if (vfd_text_hold(text, frame)) {
			vfd_collect_again(front_end->vfd);
			return false;
		}

		/* A frame that has only just taken the screen stays open for its remainder. */
		if (text->shown || frame != VFD_FRAME_OPEN)
			vfd_grid_end_frame(text->grid);
		memcpy(text->snapshot, text->grid, vfd_grid_size);
		swap(written, text->written);
		text->shown = true;
	}

	text->hold_time = 0;
	text->scroll_period = msecs_to_jiffies(vfd_grid_marquee_ms(text->snapshot));

	/* A cursor that has just been turned on starts in its visible phase. */
	if (!vfd_grid_blinks(text->snapshot)) {
		text->cursor = VFD_BLINK_NONE;
	} else if (text->cursor == VFD_BLINK_NONE) {
		text->cursor = VFD_BLINK_SHOWN;
		text->blinked_at = jiffies;
	}

	return written;
}

/* Scrolls the titles and blinks the cursor, if either is due. Returns true if either was. */
static bool vfd_text_animate(struct vfd_text *text)
{
	bool scroll = text->scroll_period &&
		      !vfd_period_left(text->scrolled_at, text->scroll_period);
	bool blink = text->cursor != VFD_BLINK_NONE &&
		     !vfd_period_left(text->blinked_at, VFD_BLINK_JIFFIES);

	if (scroll) {
		vfd_grid_marquee_step(text->snapshot);
		scoped_guard(spinlock_irqsave, &text->lock)
			vfd_grid_marquee_follow(text->grid, text->snapshot);
		text->scrolled_at = jiffies;
	}
	if (blink) {
		text->cursor = text->cursor == VFD_BLINK_SHOWN ? VFD_BLINK_HIDDEN : VFD_BLINK_SHOWN;
		text->blinked_at = jiffies;
	}

	return scroll || blink;
}

static bool vfd_text_tick(struct vfd_front_end *front_end)
{
	struct vfd_text *text = front_end_to_text(front_end);
	bool flash, changed = text->animating && !text->hold_time && vfd_text_animate(text);

	text->animating = false;
	scoped_guard(spinlock_irqsave, &text->lock)
		flash = vfd_grid_take_flash(text->grid);

	if (flash) {
		text->flashing = true;
		text->flash_end = jiffies + VFD_FLASH_JIFFIES;
	}
	if (!vfd_jiffies_until(text->flash_end))
		text->flashing = false;

	return changed;
}

static long vfd_text_next_tick(struct vfd_front_end *front_end, bool lit)
{
	struct vfd_text *text = front_end_to_text(front_end);
	long delay = text->flashing ? vfd_jiffies_until(text->flash_end) : MAX_SCHEDULE_TIMEOUT;

	text->animating = lit;
	if (text->hold_time)
		return min(delay, vfd_period_left(text->held_at, text->hold_time));

	if (lit && text->scroll_period)
		delay = min(delay, vfd_period_left(text->scrolled_at, text->scroll_period));
	if (lit && text->cursor != VFD_BLINK_NONE)
		delay = min(delay, vfd_period_left(text->blinked_at, VFD_BLINK_JIFFIES));

	return delay;
}

static enum vfd_darkness vfd_text_darkness(struct vfd_front_end *front_end)
{
	struct vfd_text *text = front_end_to_text(front_end);
	struct vfd_grid_status status = vfd_text_status(text->node.vdev);

	if (!status.light && !READ_ONCE(text->flashing))
		return VFD_DARK_LIGHT;

	return status.visible ? VFD_DARK_NONE : VFD_DARK_HIDDEN;
}

static bool vfd_text_render(struct vfd_front_end *front_end, struct vfd_bitmap *picture,
			    struct vfd_tiles *tiles)
{
	struct vfd_text *text = front_end_to_text(front_end);

	vfd_grid_tiles(text->snapshot, text->cursor == VFD_BLINK_SHOWN, tiles);

	for (unsigned int y = 0; y < tiles->rows * VFD_BAND_HEIGHT; y++) {
		const struct vfd_tile *row = &tiles->tile[y / VFD_BAND_HEIGHT * tiles->cols];
		struct vfd_pen pen = vfd_pen_at_row(text->node.vdev, y);

		for (unsigned int col = 0; col < tiles->cols; col++)
			for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
				vfd_pen_put(&pen, picture,
					    row[col].dots[x] & BIT(y % VFD_BAND_HEIGHT));
	}

	/* The module's character generator can draw neither rotated nor large text. */
	return !text->node.vdev->info.rotation && !tiles->large;
}

static const struct vfd_front_end_ops vfd_text_front_end_ops = {
	.collect = vfd_text_collect,
	.render = vfd_text_render,
	.darkness = vfd_text_darkness,
	.tick = vfd_text_tick,
	.next_tick = vfd_text_next_tick,
};

/* Allocates the text node, which the device puts as it is removed. Returns 0 or -ENOMEM. */
int vfd_text_alloc(struct vfd_device *vdev)
{
	struct vfd_text *text;

	vdev->text = vfd_tty_alloc(sizeof(*text) + 2 * vfd_grid_size, &vfd_text_driver, vdev);
	if (!vdev->text)
		return -ENOMEM;

	text = text_of(vdev);
	spin_lock_init(&text->lock);
	text->grid = (struct vfd_grid *)(text + 1);
	text->snapshot = (void *)text->grid + vfd_grid_size;
	vfd_grid_init(text->grid, vdev->width, vdev->height);
	text->front_end.ops = &vfd_text_front_end_ops;
	text->front_end.source = VFD_SOURCE_TEXT;

	return 0;
}

int devm_vfd_text_add(struct vfd_device *vdev)
{
	return devm_vfd_front_end_add(vdev->dev.parent, vdev->vfd, &text_of(vdev)->front_end) ?:
	       devm_vfd_tty_add(vdev->text);
}

size_t vfd_text_dump(const struct vfd_device *vdev, char *buf, size_t size)
{
	scoped_guard(spinlock_irqsave, &text_of(vdev)->lock)
		size = vfd_grid_dump(text_of(vdev)->grid, buf, size);

	return size;
}

struct vfd_grid_status vfd_text_status(const struct vfd_device *vdev)
{
	struct vfd_grid_status status;

	scoped_guard(spinlock_irqsave, &text_of(vdev)->lock)
		status = vfd_grid_status(text_of(vdev)->grid);

	return status;
}

void vfd_text_set_charset(const struct vfd_device *vdev, bool windows_1252)
{
	scoped_guard(spinlock_irqsave, &text_of(vdev)->lock)
		vfd_grid_set_charset(text_of(vdev)->grid, windows_1252);
}
