// SPDX-License-Identifier: GPL-2.0-only
/* The guards against burn-in, and the refresh for a module that cannot answer */

#include "internal.h"

/* The picture goes round a square of one dot. */
#define VFD_SHIFT_PHASES	4

static long vfd_guard_left(const struct vfd *vfd, enum vfd_setting interval, unsigned long since)
{
	unsigned long seconds = vfd_setting(vfd, interval);

	return seconds ? vfd_jiffies_until(since + seconds * HZ) : MAX_SCHEDULE_TIMEOUT;
}

/* Acts on the timers that have run out, or that @news restarts. Returns it with what they add. */
unsigned int vfd_guard_run(struct vfd *vfd, unsigned int news)
{
	struct vfd_guard *guard = &vfd->guard;

	if (news & VFD_WAKE) {
		guard->active_at = jiffies;
		guard->idle = false;
	}
	if (news & VFD_RETIME) {
		guard->shifted_at = jiffies;
		guard->started_at = jiffies;
	}

	if (!vfd_guard_left(vfd, VFD_IDLE_TIMEOUT, guard->active_at))
		guard->idle = true;

	if (!vfd_setting(vfd, VFD_SHIFT_INTERVAL)) {
		guard->phase = 0;
	} else if (!vfd_guard_left(vfd, VFD_SHIFT_INTERVAL, guard->shifted_at)) {
		guard->phase = (guard->phase + 1) % VFD_SHIFT_PHASES;
		guard->shifted_at = jiffies;
		news |= VFD_DIRTY;
	}

	if (!vfd_guard_left(vfd, VFD_REFRESH_INTERVAL, guard->started_at)) {
		guard->started_at = jiffies;
		news |= VFD_REFRESH;
	}

	return news;
}

/*
 * Restarts the idle time for drawing that has @changed the picture. Drawing goes on during
 * an update, so the one that a cursor set off may see the change before its @news comes.
 */
void vfd_guard_watch(struct vfd *vfd, unsigned int news, bool changed)
{
	struct vfd_guard *guard = &vfd->guard;

	guard->changed |= changed;
	if (guard->changed && (news & VFD_DRAWN))
		vfd_guard_run(vfd, VFD_WAKE);
	if (news & (VFD_DRAWN | VFD_WAKE))
		guard->changed = false;
}

/* The jiffies until the next timer runs out, or MAX_SCHEDULE_TIMEOUT */
long vfd_guard_next(const struct vfd *vfd)
{
	const struct vfd_guard *guard = &vfd->guard;
	long delay = vfd_guard_left(vfd, VFD_REFRESH_INTERVAL, guard->started_at);

	if (!guard->idle)
		delay = min(delay, vfd_guard_left(vfd, VFD_IDLE_TIMEOUT, guard->active_at));
	if (vfd->level)
		delay = min(delay, vfd_guard_left(vfd, VFD_SHIFT_INTERVAL, guard->shifted_at));

	return delay;
}

static u64 vfd_guard_flip(const struct vfd *vfd)
{
	return vfd_setting(vfd, VFD_INVERT) ? vfd_box_rows(vfd_whole_glass(vfd->enc)) : 0;
}

/* Whether @picture, once inverted, has no lit dot */
bool vfd_guard_is_dark(const struct vfd *vfd, const struct vfd_bitmap *picture)
{
	u64 flip = vfd_guard_flip(vfd);
	unsigned int x;

	for (x = 0; x < vfd->worker->setup->width; x++)
		if (picture->col[x] != flip)
			return false;

	return true;
}

/* Fills @frame with the wanted picture. Returns whether that is shifted or inverted. */
bool vfd_guard_apply(const struct vfd *vfd, struct vfd_bitmap *frame)
{
	unsigned int dx = vfd->guard.phase == 1 || vfd->guard.phase == 2;
	unsigned int dy = vfd->guard.phase >= 2;
	u64 all = GENMASK_ULL(vfd->worker->setup->height - 1, 0);
	u64 flip = vfd_guard_flip(vfd);
	unsigned int x;

	memset(frame, 0, sizeof(*frame));
	for (x = 0; x < vfd->worker->setup->width; x++) {
		u64 dots = x < dx ? 0 : vfd->picture.col[x - dx] << dy;

		frame->col[x] = (dots & all) ^ flip;
	}

	/* Text must not change its font each time that the shift comes home. */
	return flip || vfd->guard.phase || vfd_setting(vfd, VFD_SHIFT_INTERVAL);
}
