// SPDX-License-Identifier: GPL-2.0-only
/* One update of one display: from what is wanted now to bytes on the wire */

#include <linux/cleanup.h>

#include "vfd.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Asks the owner for its picture. Returns whether that has changed. */
static bool vfd_compose(struct vfd *vfd)
{
	struct vfd_link *link = vfd->link;
	struct vfd_bitmap *picture = &link->frame;

	memset(picture, 0, sizeof(*picture));
	vfd->is_text = READ_ONCE(vfd->owner) == VFD_SOURCE_TEXT;
	if (vfd->is_text)
		vfd_text_render(vfd, picture);
	else
		vfd_fb_render(vfd, picture);
	vfd->stale = true;

	if (!memcmp(&vfd->picture, picture, sizeof(*picture)))
		return false;

	scoped_guard(spinlock_irqsave, &link->lock)
		vfd->picture = *picture;

	return true;
}

static int vfd_wanted_level(struct vfd *vfd, bool raw)
{
	if (vfd->guard.idle)
		return 0;
	if (!raw && (vfd->is_text ? !vfd_text_lit(vfd->text) : READ_ONCE(vfd->blanked)))
		return 0;

	return READ_ONCE(vfd->brightness);
}

/* A character generator writes upright, in place, and in one size. */
static bool vfd_use_cells(const struct vfd *vfd)
{
	return vfd->is_text && vfd_chip(&vfd->enc)->rom_code && !vfd->rotation &&
	       !vfd->tiles.large && !vfd_setting(vfd, VFD_INVERT) &&
	       !vfd_setting(vfd, VFD_SHIFT_INTERVAL) && !vfd_setting(vfd, VFD_PLAIN_UPDATES);
}

static void vfd_note_blank(struct vfd *vfd, enum vfd_glass glass)
{
	memset(&vfd->shown, 0, sizeof(vfd->shown));
	vfd_blank_tiles(&vfd->shown_tiles);
	vfd->glass = glass;
	vfd->stale = true;
}

static void vfd_draw(struct vfd *vfd)
{
	enum vfd_glass glass = vfd_use_cells(vfd) ? VFD_GLASS_CELLS : VFD_GLASS_DOTS;
	struct vfd_link *link = vfd->link;

	/* The dots of a module's own characters are unknown, so none can be kept. */
	if (vfd->glass != glass) {
		vfd_chip(&vfd->enc)->clear(&vfd->enc);
		vfd_note_blank(vfd, glass);
	}

	if (glass == VFD_GLASS_CELLS) {
		vfd_cells_update(&vfd->enc, &vfd->shown_tiles, &vfd->tiles, &link->frame);
	} else {
		vfd_guard_apply(vfd, &link->frame);
		vfd_plan(&link->planner, &vfd->enc, &vfd->shown, &link->frame,
			 vfd_setting(vfd, VFD_PLAIN_UPDATES));
		vfd->shown = link->frame;
	}
	vfd->stale = false;
}

static int vfd_send(struct vfd *vfd)
{
	struct vfd_link *link = vfd->link;
	int ret;

	trace_vfd_update_begin(vfd->id, link->stream.len);
	link->selected = vfd;
	ret = vfd_link_transmit(link);
	trace_vfd_update_end(vfd->id, ret);
	if (ret)
		return ret;

	vfd->counters.frames++;
	vfd->counters.bytes += link->stream.len;

	return 0;
}

/* Brings the module to a brightness and, unless @raw has the glass, to the picture. */
static int vfd_show(struct vfd *vfd, int level, bool raw)
{
	const struct vfd_chip *chip = vfd_chip(&vfd->enc);
	struct vfd_link *link = vfd->link;
	unsigned int preamble;
	bool init;
	int ret;

	if (raw && level == vfd->level)
		return 0;

	init = vfd->glass == VFD_GLASS_UNKNOWN && !raw;
	if (!init && level == vfd->level && !(level && vfd->stale))
		return 0;

	ret = vfd_link_attend(vfd, init);
	if (ret)
		return ret;

	link->stream.len = 0;
	if (chip->select && link->selected != vfd)
		chip->select(&vfd->enc);
	preamble = link->stream.len;

	if (init) {
		chip->init(&vfd->enc);
		vfd_note_blank(vfd, VFD_GLASS_DOTS);
	}

	/* No datasheet says that a module which is switched off takes drawing. */
	chip->light(&vfd->enc, level);
	vfd->level = level;
	if (level && vfd->stale && !raw)
		vfd_draw(vfd);

	if (link->stream.len == preamble)
		return 0;

	ret = vfd_send(vfd);
	if (ret || !init)
		return ret;

	vfd->guard.started_at = jiffies;

	return vfd_port_restore(link);
}

static void vfd_note_success(struct vfd *vfd, unsigned int ticket)
{
	if (vfd->state == VFD_STATE_STALLED || vfd->state == VFD_STATE_ERROR)
		vfd->counters.recoveries++;
	WRITE_ONCE(vfd->state, VFD_STATE_OK);
	atomic_set_release(&vfd->done, ticket);
}

/**
 * vfd_update() - send what it takes to show what is wanted now
 * @vfd: the display
 *
 * Return: 0, or an error after which nothing is known about the module.
 */
int vfd_update(struct vfd *vfd)
{
	/* Whatever was drawn before this ticket was taken is in the news. */
	unsigned int ticket = atomic_read_acquire(&vfd->asked);
	unsigned int news = vfd_guard_run(vfd, atomic_xchg(&vfd->news, 0));
	struct vfd_link *link = vfd->link;
	bool raw = READ_ONCE(vfd->raw_holds);
	int ret;

	if (vfd_text_tick(vfd->text) && vfd->is_text)
		news |= VFD_DIRTY;
	if ((news & VFD_DIRTY) && vfd_compose(vfd) && (news & VFD_DRAWN) && !raw)
		vfd_guard_run(vfd, VFD_WAKE);
	if ((news & VFD_REFRESH) && !raw) {
		link->step = max(link->step, VFD_OUT_OF_STEP);
		vfd->glass = VFD_GLASS_UNKNOWN;
	}

	ret = vfd_show(vfd, vfd_wanted_level(vfd, raw || READ_ONCE(link->raw) == vfd), raw);
	if (!ret)
		vfd_note_success(vfd, ticket);

	return ret;
}

/**
 * vfd_switch_off() - switch a display's own supply off
 * @vfd: the display
 *
 * Return: 0 or an error.
 */
int vfd_switch_off(struct vfd *vfd)
{
	return vfd_show(vfd, 0, false);
}

/**
 * vfd_next_update() - say when a display will want an update of its own accord
 * @vfd: the display
 *
 * Return: jiffies from now, or %MAX_SCHEDULE_TIMEOUT.
 */
long vfd_next_update(struct vfd *vfd)
{
	long delay = vfd_guard_next(vfd);

	if (vfd->is_text && !READ_ONCE(vfd->raw_holds))
		delay = min(delay, vfd_text_next(vfd->text, vfd->level));

	return delay;
}
