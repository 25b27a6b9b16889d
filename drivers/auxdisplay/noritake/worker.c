// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker, which alone touches the wire. Each run gives every display one
 * update, planned when its turn comes: the newest picture wins, no backlog
 * builds, and the displays on a multi-drop line share it fairly.
 */

#include <linux/cleanup.h>
#include <linux/ratelimit.h>

#include "vfd.h"

/* The first retry is immediate; the pauses then double between these. */
#define VFD_MIN_RETRY_MS	50U
#define VFD_MAX_RETRY_MS	800U

/* The longest that one wait command from the raw node keeps a module busy */
#define VFD_RAW_GRACE_MS	130000

/* The raw node's program could not know where its stream was cut. */
static void vfd_link_fail_raw(struct vfd_link *link)
{
	struct vfd *vfd;

	scoped_guard(spinlock_irqsave, &link->lock) {
		vfd = link->raw;
		if (!vfd)
			return;
		vfd_raw_fail(vfd);
	}
	vfd_raw_wake(vfd);
}

static void vfd_link_lose_step(struct vfd_link *link, enum vfd_condition state)
{
	unsigned int i;

	link->step = max(link->step, VFD_OUT_OF_STEP);
	link->wire.grace = 0;
	link->wire.unchecked = 0;
	link->raw_idle = false;

	for (i = 0; i < link->count; i++)
		WRITE_ONCE(link->displays[i]->state, state);
	vfd_link_fail_raw(link);

	for (i = 0; i < link->count; i++) {
		struct vfd *vfd = link->displays[i];

		vfd->glass = VFD_GLASS_UNKNOWN;
		scoped_guard(spinlock_irqsave, &link->lock)
			WRITE_ONCE(vfd->raw_holds, false);
		atomic_or(VFD_DIRTY, &vfd->news);
	}
}

static const char *vfd_fault_name(int error)
{
	switch (error) {
	case -ETIMEDOUT:
		return "the module stays busy";
	case -EOVERFLOW:
		return "the module fell behind and lost bytes";
	case -ENODATA:
		return "the module does not answer";
	case -EBADMSG:
		return "the module received wrong bytes";
	default:
		return "the transfer failed";
	}
}

static void vfd_link_fault(struct vfd_link *link, int error)
{
	unsigned int i, ms = 0;

	if (link->failures)
		ms = min(VFD_MIN_RETRY_MS << min(link->failures - 1, 8U), VFD_MAX_RETRY_MS);
	else if (__ratelimit(&link->complaints))
		dev_err(link->bus.dev, "%s (%pe); retrying\n", vfd_fault_name(error),
			ERR_PTR(error));

	link->failures++;
	link->retry_at = jiffies + msecs_to_jiffies(ms);
	for (i = 0; i < link->count; i++)
		link->displays[i]->counters.errors++;

	vfd_link_lose_step(link, error == -ETIMEDOUT ? VFD_STATE_STALLED : VFD_STATE_ERROR);
}

/* An idle keypad must not cost the raw node its picture, nor its modes. */
static int vfd_link_serve_port(struct vfd_link *link)
{
	if (!READ_ONCE(link->port.pending))
		return 0;
	if (link->step == VFD_AFTER_RAW && link->raw_idle)
		return vfd_port_serve(link);

	return vfd_link_attend(link->displays[0], false) ?: vfd_port_serve(link);
}

static int vfd_link_serve_raw(struct vfd_link *link, struct vfd *vfd, unsigned int session)
{
	int ret = 0;

	if (link->raw_served != session) {
		ret = vfd_raw_begin(vfd, session);
		link->raw_served = session;
		if (!ret)
			link->failures = 0;
	}
	if (!ret)
		ret = vfd_raw_pump(vfd);
	if (ret != -ECANCELED)
		return ret;

	/* Its program gave up on a module that may be doing just as it was told. */
	link->wire.grace = ktime_add_ms(ktime_get(), VFD_RAW_GRACE_MS);
	link->raw_idle = false;

	return 0;
}

static int vfd_link_round(struct vfd_link *link)
{
	unsigned int i;
	int ret;

	for (i = 0; i < link->count; i++) {
		if (READ_ONCE(link->halt) || READ_ONCE(link->raw))
			return 0;

		ret = vfd_update(link->displays[i]);
		if (ret)
			return ret;
		wake_up_all(&link->wait);
	}

	ret = vfd_link_serve_port(link);
	if (!ret)
		link->failures = 0;

	return ret;
}

/* Failing is no matter here: nothing more can be done, and resume starts afresh. */
static void vfd_link_park(struct vfd_link *link, enum vfd_halt why)
{
	bool keep_supply = false, working = link->powered;
	unsigned int i;

	for (i = 0; i < link->count && working; i++) {
		struct vfd *vfd = link->displays[i];

		if (why == VFD_SHUT_DOWN && vfd_setting(vfd, VFD_KEEP_ON_SHUTDOWN)) {
			keep_supply = true;
			working = !vfd_update(vfd);
		} else {
			working = !vfd_switch_off(vfd);
		}
	}

	if (!keep_supply)
		vfd_link_power_off(link);
	vfd_link_lose_step(link, VFD_STATE_SUSPENDED);
	link->failures = 0;
	WRITE_ONCE(link->parked, true);
}

static long vfd_link_next_run(struct vfd_link *link)
{
	long delay = MAX_SCHEDULE_TIMEOUT;
	unsigned int i;

	if (READ_ONCE(link->halt) || READ_ONCE(link->raw))
		return delay;
	if (link->failures)
		return vfd_jiffies_until(link->retry_at);

	for (i = 0; i < link->count; i++)
		delay = min(delay, vfd_next_update(link->displays[i]));

	return delay;
}

/**
 * vfd_link_work() - do whatever is due on a link
 * @work: its &vfd_link.work
 */
void vfd_link_work(struct work_struct *work)
{
	struct vfd_link *link = container_of(to_delayed_work(work), struct vfd_link, work);
	unsigned int session;
	bool parked;
	enum vfd_halt halt;
	struct vfd *raw;
	long delay;
	int ret = 0;

	scoped_guard(spinlock_irqsave, &link->lock) {
		halt = link->halt;
		parked = link->parked;
		raw = link->raw;
		session = link->raw_session;
	}

	if (halt) {
		if (!parked)
			vfd_link_park(link, halt);
	} else if (raw) {
		ret = vfd_link_serve_raw(link, raw, session);
	} else if (!link->failures || time_after_eq(jiffies, link->retry_at)) {
		ret = vfd_link_round(link);
	}

	if (ret)
		vfd_link_fault(link, ret);
	wake_up_all(&link->wait);

	/* This leaves a kick that came meanwhile as it is. An idle link sets no timer. */
	delay = vfd_link_next_run(link);
	if (delay != MAX_SCHEDULE_TIMEOUT)
		queue_delayed_work(link->workqueue, &link->work, delay);
}

/**
 * vfd_link_halt() - switch a link's displays off, and send nothing more
 * @link: the link
 * @why: the reason
 *
 * The update in progress is finished first, so the wait is that of one frame.
 */
void vfd_link_halt(struct vfd_link *link, enum vfd_halt why)
{
	scoped_guard(spinlock_irqsave, &link->lock)
		WRITE_ONCE(link->halt, max(link->halt, why));
	vfd_link_fail_raw(link);
	wake_up_all(&link->wait);

	/* A flush would not do: any other kick takes the work off its queue for a moment. */
	vfd_link_kick(link);
	wait_event_idle(link->wait, READ_ONCE(link->parked));
}

/**
 * vfd_link_resume() - start a suspended link's displays again
 * @link: the link
 */
void vfd_link_resume(struct vfd_link *link)
{
	unsigned int i;

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (link->halt != VFD_SUSPENDED)
			return;

		for (i = 0; i < link->count; i++) {
			WRITE_ONCE(link->displays[i]->state, VFD_STATE_STARTING);
			atomic_or(VFD_WAKE | VFD_RETIME, &link->displays[i]->news);
		}
		WRITE_ONCE(link->parked, false);
		WRITE_ONCE(link->halt, VFD_RUNNING);
	}
	vfd_link_kick(link);
}
