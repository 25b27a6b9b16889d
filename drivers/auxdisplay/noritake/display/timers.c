// SPDX-License-Identifier: GPL-2.0-only
/* The timers against burn-in, the end of a notice, and the refresh of a module without replies */

#include "internal.h"

/* The shift moves the picture round the corners of a square whose side is one dot. */
#define VFD_SHIFT_PHASES	4

static long vfd_timers_left(const struct vfd *vfd, enum vfd_setting interval, unsigned long since)
{
	unsigned long seconds = vfd_setting(vfd, interval);

	return seconds ? vfd_jiffies_until(since + seconds * HZ) : MAX_SCHEDULE_TIMEOUT;
}

static long vfd_notice_left(const struct vfd *vfd)
{
	return READ_ONCE(vfd->has_notice) ? vfd_jiffies_until(READ_ONCE(vfd->notice_end)) :
					    MAX_SCHEDULE_TIMEOUT;
}

/* Restarts timers as @events asks, and acts on expired ones. Returns @events plus any new. */
unsigned int vfd_timers_run(struct vfd *vfd, unsigned int events)
{
	struct vfd_timers *timers = &vfd->timers;

	if (events & VFD_WAKE) {
		timers->active_at = jiffies;
		timers->idle = false;
		timers->changed = false;
	}
	if (events & VFD_RESTART_TIMERS) {
		timers->shifted_at = jiffies;
		timers->started_at = jiffies;
	}

	if (!vfd_timers_left(vfd, VFD_IDLE_TIMEOUT, timers->active_at))
		timers->idle = true;

	if (!vfd_setting(vfd, VFD_SHIFT_INTERVAL)) {
		timers->phase = 0;
	} else if (!vfd_timers_left(vfd, VFD_SHIFT_INTERVAL, timers->shifted_at)) {
		timers->phase = (timers->phase + 1) % VFD_SHIFT_PHASES;
		timers->shifted_at = jiffies;
		events |= VFD_DIRTY;
	}

	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		if (!vfd_notice_left(vfd)) {
			WRITE_ONCE(vfd->has_notice, false);
			events |= VFD_DIRTY;
		}
	}

	if (!vfd_timers_left(vfd, VFD_REFRESH_INTERVAL, timers->started_at)) {
		timers->started_at = jiffies;
		events |= VFD_REFRESH;
	}

	return events;
}

/*
 * Restarts the idle time if a front end was @active and the picture has @changed. A cursor's blink
 * may render a store to a mapping before its activity is reported, so the change is remembered.
 */
void vfd_timers_note_drawing(struct vfd *vfd, bool active, bool changed)
{
	vfd->timers.changed |= changed;
	if (active && vfd->timers.changed)
		vfd_timers_run(vfd, VFD_WAKE);
}

/* The jiffies until the next timer runs out, or MAX_SCHEDULE_TIMEOUT */
long vfd_timers_next(const struct vfd *vfd)
{
	const struct vfd_timers *timers = &vfd->timers;
	long delay = vfd_timers_left(vfd, VFD_REFRESH_INTERVAL, timers->started_at);

	if (!timers->idle)
		delay = min(delay, vfd_timers_left(vfd, VFD_IDLE_TIMEOUT, timers->active_at));
	if (vfd->level)
		delay = min(delay, vfd_timers_left(vfd, VFD_SHIFT_INTERVAL, timers->shifted_at));

	return min(delay, vfd_notice_left(vfd));
}

static u64 vfd_invert_mask(const struct vfd *vfd)
{
	return vfd_setting(vfd, VFD_INVERT) ? vfd_box_rows(vfd_screen_box(vfd->enc)) : 0;
}

/* Whether @picture, once inverted, has no lit dot */
bool vfd_picture_is_dark(const struct vfd *vfd, const struct vfd_bitmap *picture)
{
	u64 flip = vfd_invert_mask(vfd);

	for (unsigned int x = 0; x < vfd->worker->setup->width; x++)
		if (picture->col[x] != flip)
			return false;

	return true;
}

/* Fills @frame with the wanted picture. Returns whether that is shifted, inverted or a notice. */
bool vfd_shift_and_invert(const struct vfd *vfd, struct vfd_bitmap *frame)
{
	unsigned int dx = vfd->timers.phase == 1 || vfd->timers.phase == 2;
	unsigned int dy = vfd->timers.phase >= 2;
	u64 all = GENMASK_ULL(vfd->worker->setup->height - 1, 0);
	u64 flip = vfd_invert_mask(vfd);
	bool notice = false;

	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		notice = vfd->has_notice;
		*frame = notice ? vfd->notice : vfd->picture;
	}

	/* This goes from the right, since a column takes its dots from the left. */
	for (unsigned int x = vfd->worker->setup->width; x--;) {
		u64 dots = x < dx ? 0 : frame->col[x - dx] << dy;

		frame->col[x] = (dots & all) ^ flip;
	}

	/* Phase 0 counts as shifted too, or text would change its font once in every round. */
	return notice || flip || vfd->timers.phase || vfd_setting(vfd, VFD_SHIFT_INTERVAL);
}
