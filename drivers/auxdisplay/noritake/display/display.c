// SPDX-License-Identifier: GPL-2.0-only
/* A display as its nodes see it: its settings, the owner of its screen, and flushing */

#include "internal.h"

/* The driver chooses to wait this long, which is more than a whole frame takes at 9600 baud. */
#define VFD_DARKNESS_WAIT	(3 * HZ)

/* This takes none of the driver's locks, so any context may call it, even printk(). */
void vfd_notify(struct vfd *vfd, unsigned int events)
{
	/* Unlike atomic_or(), this is a barrier, which orders the drawing before the events. */
	atomic_fetch_or(events, &vfd->events);
	vfd_kick(vfd->worker);
}
EXPORT_SYMBOL_GPL(vfd_notify);

/* Returns whether the value changed. The caller must notify the worker for it to take effect. */
bool vfd_set_setting(struct vfd *vfd, enum vfd_setting which, u32 value)
{
	return xchg(&vfd->settings[which], value) != value;
}

u32 vfd_setting(const struct vfd *vfd, enum vfd_setting which)
{
	return READ_ONCE(vfd->settings[which]);
}

static bool vfd_state_works(enum vfd_state state)
{
	return state == VFD_STATE_STARTING || state == VFD_STATE_OK;
}

enum vfd_state vfd_state(const struct vfd *vfd)
{
	enum vfd_state state = READ_ONCE(vfd->state);

	if (vfd_state_works(state) &&
	    ktime_before(ktime_get(), atomic64_read(&vfd->worker->busy_until)))
		return VFD_STATE_BUSY;

	return state;
}

/* The seconds that a long command has yet to take; 0 if there is none, or that is unknown. */
u32 vfd_busy_seconds(const struct vfd *vfd)
{
	ktime_t end = atomic64_read(&vfd->worker->busy_until);
	s64 ms = end == KTIME_MAX ? 0 : ktime_ms_delta(end, ktime_get());

	return ms > 0 ? DIV_ROUND_UP_ULL(ms, MSEC_PER_SEC) : 0;
}

struct vfd_counters *vfd_counters(struct vfd *vfd)
{
	return &vfd->counters;
}

/* Unlike the other accessors, this must not be called once the bus device has gone. */
const char *vfd_pacing_name(const struct vfd *vfd)
{
	return vfd_link_pacing_name(vfd->worker->link);
}

/* The first reason for darkness that the settings, the timers or @source have */
enum vfd_darkness vfd_wanted_darkness(struct vfd *vfd, enum vfd_source source)
{
	if (!vfd_setting(vfd, VFD_BRIGHTNESS))
		return VFD_DARK_BRIGHTNESS;
	if (vfd_setting(vfd, VFD_BL_POWER_OFF))
		return VFD_DARK_BL_POWER;
	if (READ_ONCE(vfd->has_notice))
		return VFD_DARK_NONE;
	if (READ_ONCE(vfd->timers.idle))
		return VFD_DARK_IDLE;

	return vfd_front_end_darkness(vfd, source);
}

/**
 * vfd_darkness() - say why the screen shows nothing
 * @vfd: the display
 *
 * Waits a few seconds for what has been drawn, if the display is working and not busy.
 *
 * Return: the reason, or %VFD_DARK_NONE.
 */
enum vfd_darkness vfd_darkness(struct vfd *vfd)
{
	enum vfd_darkness why;
	enum vfd_source owner;
	int ret;

	if (vfd_state(vfd) == VFD_STATE_STARTING)
		return VFD_DARK_STARTING;
	ret = vfd_flush_unless_busy(vfd, VFD_DARKNESS_WAIT);
	if (ret == -EIO)
		return vfd_state(vfd) == VFD_STATE_SUSPENDED ? VFD_DARK_SUSPENDED : VFD_DARK_FAULT;

	owner = vfd_owner(vfd);
	why = vfd_wanted_darkness(vfd, owner);
	if (owner == VFD_SOURCE_RAW || READ_ONCE(vfd->has_notice))
		return why;
	if (why == VFD_DARK_LIGHT && vfd_setting(vfd, VFD_DIM_LIGHT))
		why = VFD_DARK_NONE;

	/* After -EAGAIN the worker may not have rendered the last drawing, so @empty is stale. */
	return !why && ret != -EAGAIN && READ_ONCE(vfd->empty) ? VFD_DARK_EMPTY : why;
}

/* Copies the newest rendered picture, as it is before any shifting or inverting. */
void vfd_copy_picture(struct vfd *vfd, struct vfd_bitmap *picture)
{
	scoped_guard(spinlock_irqsave, &vfd->worker->lock)
		memcpy(picture, &vfd->picture, sizeof(*picture));
}

enum vfd_source vfd_source(const struct vfd *vfd)
{
	return READ_ONCE(vfd->source);
}

enum vfd_source vfd_owner(const struct vfd *vfd)
{
	return READ_ONCE(vfd->shows_raw) ? VFD_SOURCE_RAW : READ_ONCE(vfd->owner);
}
EXPORT_SYMBOL_GPL(vfd_owner);

/*
 * Repaints everything, abandoning the wait for any long command. The driver cannot repaint what
 * the raw node drew, so the screen returns to its previous owner.
 */
void vfd_refresh(struct vfd *vfd)
{
	struct vfd_worker *worker = vfd->worker;

	scoped_guard(spinlock_irqsave, &worker->lock)
		WRITE_ONCE(vfd->shows_raw, false);
	if (vfd_state(vfd) == VFD_STATE_BUSY)
		WRITE_ONCE(worker->refreshed, true);
	vfd_notify(vfd, VFD_DIRTY | VFD_REFRESH);
	wake_up_all(&worker->wait);
}

/* This and the next function need the worker's lock, and return the events that they cause. */
static unsigned int vfd_hand_over(struct vfd *vfd, enum vfd_source source)
{
	unsigned int events = vfd_owner(vfd) == source ? VFD_DIRTY : VFD_DIRTY | VFD_WAKE;

	WRITE_ONCE(vfd->owner, source);
	WRITE_ONCE(vfd->shows_raw, false);

	return events;
}

/* A source that has withdrawn keeps the screen only while it is the chosen one. */
static unsigned int vfd_fall_back(struct vfd *vfd)
{
	if (vfd->source != VFD_SOURCE_AUTO || !(vfd->withdrawn & BIT(vfd->owner)))
		return 0;

	WRITE_ONCE(vfd->owner, VFD_SOURCE_FB);

	return vfd->shows_raw ? VFD_DIRTY : VFD_DIRTY | VFD_WAKE;
}

/**
 * vfd_claim() - note that a program has written, and give it the screen if it may
 * @vfd: the display
 * @source: what it wrote to
 */
void vfd_claim(struct vfd *vfd, enum vfd_source source)
{
	unsigned int events;

	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		vfd->withdrawn &= ~BIT(source);
		if (vfd->source != VFD_SOURCE_AUTO && vfd->source != source)
			return;
		events = vfd_hand_over(vfd, source);
	}
	vfd_notify(vfd, events);
}
EXPORT_SYMBOL_GPL(vfd_claim);

/**
 * vfd_withdraw() - note that a source's picture has gone with its program
 * @vfd: the display
 * @source: that source. If it has the screen, the framebuffer gets it.
 */
void vfd_withdraw(struct vfd *vfd, enum vfd_source source)
{
	unsigned int events;

	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		vfd->withdrawn |= BIT(source);
		events = vfd_fall_back(vfd);
	}
	vfd_notify(vfd, events);
}
EXPORT_SYMBOL_GPL(vfd_withdraw);

/**
 * vfd_set_source() - choose which source may own the screen
 * @vfd: the display
 * @source: that source; %VFD_SOURCE_AUTO allows any, and keeps an owner that has not withdrawn
 */
void vfd_set_source(struct vfd *vfd, enum vfd_source source)
{
	unsigned int events;

	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		WRITE_ONCE(vfd->source, source);
		if (source == VFD_SOURCE_AUTO)
			events = vfd_fall_back(vfd);
		else
			events = vfd_hand_over(vfd, source);
	}
	if (events)
		vfd_notify(vfd, events);
}

/**
 * vfd_set_notice() - cover the screen for a time, replacing any earlier notice
 * @vfd: the display
 * @picture: what to show; this is copied
 * @ms: for how long; 0 ends the notice, and then @picture is not used
 *
 * The owner and the idle timer carry on beneath a notice, so nothing has to be restored, even if
 * its writer is killed. Only what the raw node drew is lost, since the driver cannot repaint that.
 *
 * Return: 0, or -EBUSY while a raw node has the link.
 */
int vfd_set_notice(struct vfd *vfd, const struct vfd_bitmap *picture, unsigned int ms)
{
	scoped_guard(spinlock_irqsave, &vfd->worker->lock) {
		if (ms && vfd->worker->session)
			return -EBUSY;
		if (ms) {
			vfd->notice = *picture;
			WRITE_ONCE(vfd->notice_end, jiffies + msecs_to_jiffies(ms));
			WRITE_ONCE(vfd->shows_raw, false);
		}
		WRITE_ONCE(vfd->has_notice, ms);
	}
	vfd_notify(vfd, VFD_DIRTY);

	return 0;
}

/**
 * vfd_check_usable() - say whether it makes sense to wait for a display
 * @vfd: the display
 *
 * Return: 0, -ENODEV once it has gone, or -EIO in a fault or while it is halted.
 */
int vfd_check_usable(const struct vfd *vfd)
{
	enum vfd_halt halt = READ_ONCE(vfd->worker->halt);

	if (halt == VFD_REMOVED)
		return -ENODEV;

	return !halt && vfd_state_works(READ_ONCE(vfd->state)) ? 0 : -EIO;
}

/**
 * vfd_flush_begin() - mark all that has been drawn so far
 * @vfd: the display
 *
 * Return: a ticket for vfd_flush_wait().
 */
unsigned int vfd_flush_begin(struct vfd *vfd)
{
	unsigned int ticket = atomic_inc_return(&vfd->flush_ticket);

	vfd_kick(vfd->worker);

	return ticket;
}

/* Whether this update must show all that was drawn, because it is waited for or is the last */
bool vfd_flush_pending(const struct vfd *vfd)
{
	return atomic_read(&vfd->flush_ticket) != atomic_read(&vfd->flush_done) ||
	       READ_ONCE(vfd->worker->halt);
}

static int vfd_flush_status(const struct vfd *vfd, unsigned int ticket)
{
	if ((int)(atomic_read_acquire(&vfd->flush_done) - ticket) >= 0)
		return 0;

	return vfd_check_usable(vfd) ?: READ_ONCE(vfd->worker->session) ? -EBUSY : -EAGAIN;
}

/**
 * vfd_flush_wait() - wait until what was marked has gone to the module
 * @vfd: the display
 * @ticket: from vfd_flush_begin()
 * @timeout: in jiffies
 *
 * A long command from the raw node makes the wait as long, unless a refresh ends it.
 *
 * Return: 0, -EAGAIN on timeout, -EBUSY while a raw node has the link,
 * -ERESTARTSYS, or as vfd_check_usable().
 */
int vfd_flush_wait(struct vfd *vfd, unsigned int ticket, long timeout)
{
	int ret;

	timeout = wait_event_interruptible_timeout(vfd->worker->wait,
						   (ret = vfd_flush_status(vfd, ticket)) != -EAGAIN,
						   timeout);

	return timeout < 0 ? timeout : ret;
}

/**
 * vfd_flush_unless_busy() - begin a flush and wait for it, but not for a long command
 * @vfd: the display
 * @timeout: in jiffies
 *
 * Return: as vfd_flush_wait(), and -EAGAIN as soon as the module is busy with one.
 */
int vfd_flush_unless_busy(struct vfd *vfd, long timeout)
{
	unsigned int ticket = vfd_flush_begin(vfd);

	timeout = wait_event_interruptible_timeout(vfd->worker->wait,
						   vfd_flush_status(vfd, ticket) != -EAGAIN ||
						   vfd_state(vfd) == VFD_STATE_BUSY, timeout);

	return timeout < 0 ? timeout : vfd_flush_status(vfd, ticket);
}
EXPORT_SYMBOL_GPL(vfd_flush_unless_busy);
