// SPDX-License-Identifier: GPL-2.0-only
/* One update of one display: from what is wanted now to bytes on the wire */

#include "internal.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static int vfd_wanted_level(struct vfd *vfd, bool raw)
{
	switch (vfd_wanted_darkness(vfd, raw ? VFD_SOURCE_RAW : vfd->composed)) {
	case VFD_DARK_NONE:
	case VFD_DARK_HIDDEN:
		return vfd_setting(vfd, VFD_BRIGHTNESS);
	case VFD_DARK_LIGHT:
		return vfd_setting(vfd, VFD_DIM_LIGHT) ? 1 : 0;
	default:
		return 0;
	}
}

static void vfd_draw(struct vfd *vfd)
{
	struct vfd_worker *worker = vfd->worker;
	ktime_t start = ktime_get();
	/* The module's character generator cannot draw shifted or inverted text, or a notice. */
	bool tiles = !vfd_shift_and_invert(vfd, &worker->frame) && vfd->has_tiles;

	vfd_set_dot_scroll(vfd->enc, vfd_setting(vfd, VFD_DOT_SCROLL));
	vfd_plan(worker->planner, vfd->enc, &vfd->shadow, &worker->frame,
		 tiles ? &vfd->tiles : NULL,
		 vfd_setting(vfd, VFD_PLAIN_UPDATES) || vfd->keep_positive);
	vfd->stale = false;
	vfd_cpu_charge(worker, start);
}

/* Appends the commands that put the module's modes back into a known state. */
static void vfd_init_module(struct vfd *vfd)
{
	if (vfd->known == VFD_KNOWN_NOTHING) {
		vfd_chip(vfd->enc)->init(vfd->enc);
		memset(&vfd->shadow, 0, sizeof(vfd->shadow));
	} else {
		vfd_chip(vfd->enc)->reapply_modes(vfd->enc);
		vfd->shadow.invalid = true;
	}
	vfd->known = VFD_KNOWN_ALL;
	vfd->stale = true;
}

static void vfd_invalidate(struct vfd *vfd, bool restart)
{
	bool keep = !restart && vfd_chip(vfd->enc)->reapply_modes &&
		    !vfd->worker->setup->needs_reset_to_resync;

	/* A restart may come from a new pace, so pacing that fell back gets another try. */
	if (restart)
		vfd_link_choose_pacing(vfd->worker->link);
	vfd_link_invalidate(vfd->worker->link);
	vfd->known = min_t(enum vfd_known, vfd->known,
			   keep ? VFD_KNOWN_PICTURE : VFD_KNOWN_NOTHING);
}

static int vfd_send(struct vfd *vfd)
{
	struct vfd_worker *worker = vfd->worker;
	unsigned int len = vfd_link_stream(worker->link)->len;
	ktime_t start = ktime_get();
	int ret;

	trace_vfd_update_begin(vfd->trace_id, len);
	ret = vfd_link_transmit(worker->link, vfd->enc);
	trace_vfd_update_end(vfd->trace_id, ret);
	if (ret)
		return ret;

	/* If bytes take the module no time, the worker never slept, so sending counts as load. */
	if (!vfd_chip(vfd->enc)->min_busy_us)
		vfd_cpu_charge(worker, ktime_add(start, vfd_link_idle_time(worker->link)));

	vfd->counters.frames++;
	vfd->counters.bytes += len;

	return 0;
}

/* Sends the brightness and, unless @raw says that the raw node has the screen, the picture. */
static int vfd_show(struct vfd *vfd, int level, bool raw)
{
	const struct vfd_chip *chip = vfd_chip(vfd->enc);
	struct vfd_worker *worker = vfd->worker;
	bool before_raw = !raw && READ_ONCE(worker->session) == vfd && chip->restore_modes;
	unsigned int preamble;
	bool init;
	int ret;

	vfd_link_set_pace(worker->link, vfd_setting(vfd, VFD_PACE));
	if (raw && level == vfd->level)
		return 0;

	init = vfd->known != VFD_KNOWN_ALL && !raw;
	if (!init && !before_raw && level == vfd->level && !(level && vfd->stale))
		return 0;

	ret = vfd_link_begin_stream(worker->link, vfd->enc,
				    init && vfd->known == VFD_KNOWN_NOTHING);
	if (ret)
		return ret;

	preamble = vfd_link_stream(worker->link)->len;
	if (init)
		vfd_init_module(vfd);

	/* Brightness goes first, since no datasheet says that a module can draw while it is off. */
	chip->set_brightness(vfd->enc, level);
	vfd->level = level;
	if (level && vfd->stale && !raw)
		vfd_draw(vfd);
	if (before_raw)
		chip->restore_modes(vfd->enc);

	if (vfd_link_stream(worker->link)->len == preamble)
		return 0;

	ret = vfd_send(vfd);
	if (ret || !init)
		return ret;

	vfd->timers.started_at = jiffies;

	return vfd_port_restore(worker);
}

/* Brings the module up to date. After an error the caller must invalidate what is known. */
int vfd_update(struct vfd *vfd)
{
	struct vfd_worker *worker = vfd->worker;
	unsigned int ticket, events;
	bool raw;
	int ret;

	if (atomic_read(&vfd->events) & VFD_DIRTY)
		vfd_cpu_throttle(worker);

	/* Whatever was drawn before this ticket was taken is in the events. */
	ticket = atomic_read_acquire(&vfd->flush_ticket);
	events = vfd_timers_run(vfd, atomic_xchg(&vfd->events, 0));
	raw = READ_ONCE(vfd->shows_raw);

	if (events & VFD_DIRTY)
		vfd_front_end_compose(vfd);
	vfd_front_end_tick(vfd);

	if ((events & (VFD_REFRESH | VFD_RESTART)) && !raw)
		vfd_invalidate(vfd, events & VFD_RESTART);

	/* A program on the raw node must not find the module inverting what it is sent. */
	vfd->keep_positive = READ_ONCE(worker->session) == vfd && vfd_negative(vfd->enc) && !raw;
	if (vfd->keep_positive)
		vfd->known = VFD_KNOWN_NOTHING;

	ret = vfd_show(vfd, vfd_wanted_level(vfd, raw || READ_ONCE(worker->session) == vfd), raw);
	if (ret)
		return ret;

	if (vfd->state == VFD_STATE_STALLED || vfd->state == VFD_STATE_ERROR)
		vfd->counters.recoveries++;
	WRITE_ONCE(vfd->state, VFD_STATE_OK);
	atomic_set_release(&vfd->flush_done, ticket);

	return 0;
}

int vfd_switch_off(struct vfd *vfd)
{
	return vfd_show(vfd, 0, false);
}

/* The jiffies until a display wants an update of its own accord, or MAX_SCHEDULE_TIMEOUT */
long vfd_next_update(struct vfd *vfd)
{
	long delay = vfd_timers_next(vfd);

	return READ_ONCE(vfd->shows_raw) ? delay : min(delay, vfd_front_end_next_tick(vfd));
}
