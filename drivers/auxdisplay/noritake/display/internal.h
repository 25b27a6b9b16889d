/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the files of the displays and their worker */
#ifndef NORITAKE_DISPLAY_INTERNAL_H
#define NORITAKE_DISPLAY_INTERNAL_H

#include <linux/cleanup.h>
#include <linux/kref.h>
#include <linux/ratelimit.h>
#include <linux/rcupdate.h>
#include <linux/workqueue.h>

#include "../link/link.h"
#include "../plan/plan.h"
#include "display.h"

/* What is known of a module's state. The order matters: invalidating takes the minimum. */
enum vfd_known {
	VFD_KNOWN_NOTHING,	/* the module must be initialised */
	VFD_KNOWN_PICTURE,	/* its modes must be reapplied, and its picture painted over */
	VFD_KNOWN_ALL,
};

/* The timers that protect the phosphor and the picture */
struct vfd_timers {
	bool idle;			/* the display is off because nothing has changed */
	bool changed;			/* the picture has changed since the last activity */
	unsigned int phase;		/* where the picture is in its round of shifts */
	unsigned long active_at;	/* the last change, in jiffies */
	unsigned long shifted_at;	/* the last shift */
	unsigned long started_at;	/* when the module was last initialised and painted */
};

/* A display. It is freed with its worker. */
struct vfd {
	struct vfd_worker *worker;
	int trace_id;			/* its number in traces */
	u8 address;			/* its place on a shared line, 0 if it is alone */
	struct mutex front_ends_mutex;	/* protects the list, and is held to call a front end */
	struct list_head front_ends;
	struct vfd_raw_queue *queue;	/* the raw node's, or NULL */

	u32 settings[VFD_NR_SETTINGS];	/* read with vfd_setting() */
	atomic_t events;		/* VFD_DIRTY and the other event bits */
	atomic_t flush_ticket;		/* the last ticket from vfd_flush_begin() */
	atomic_t flush_done;		/* the last ticket whose drawing has been sent */
	enum vfd_state state;		/* its health */

	/* Under the worker's lock */
	enum vfd_source source;		/* which source may own the screen */
	enum vfd_source owner;		/* which source owns it */
	unsigned long withdrawn;	/* a bit for each source that has nothing to show */
	bool shows_raw;			/* the raw node wrote last, so @owner is not shown */
	struct vfd_bitmap picture;	/* what @owner wants, with text in the driver's font */
	bool has_notice;		/* @notice is shown instead of @picture */
	unsigned long notice_end;	/* until then, in jiffies */
	struct vfd_bitmap notice;

	/* The worker's alone */
	struct vfd_encoder *enc;
	enum vfd_source composed;	/* where @picture came from */
	enum vfd_known known;
	int level;			/* the brightness last sent */
	bool stale;			/* the screen may be behind @picture */
	bool empty;			/* @picture would leave every dot dark */
	bool keep_positive;		/* this update must not invert the module */
	bool has_tiles;			/* @tiles says which cells of @picture are text */
	struct vfd_tiles tiles;
	struct vfd_shadow shadow;
	struct vfd_timers timers;
	struct vfd_counters counters;
};

/* A raw node's session. raw.c has the transitions. */
enum vfd_session_state {
	VFD_SESSION_CLOSED,
	VFD_SESSION_OPENING,	/* the worker has yet to start the module for it */
	VFD_SESSION_READY,	/* it takes bytes, and gets the module's replies */
	VFD_SESSION_ABORTED,	/* its writer left early, and the worker has yet to stop */
	VFD_SESSION_FAILED,	/* it has lost bytes, and so takes no more */
};

/* The one thread that uses a link, and updates the displays on it */
struct vfd_worker {
	struct kref ref;		/* held by the bus device and by each display's nodes */

	/* These are freed with the bus device, so they are not used once the worker has stopped. */
	struct device *dev;
	struct vfd_link *link;
	const struct vfd_setup *setup;
	struct vfd_port *port;		/* or NULL */
	struct workqueue_struct *workqueue;

	struct delayed_work work;
	bool kickable;			/* while the bus device is bound; read under RCU */
	struct vfd *displays[VFD_MAX_ADDRESS];
	unsigned int count;		/* of @displays; grows only before the worker starts */

	wait_queue_head_t wait;		/* woken whenever something here or in the link changes */
	atomic64_t deadline;		/* for a halt; KTIME_MAX while there is none */
	atomic64_t busy_until;		/* as the link last reported it */
	bool refreshed;			/* a refresh came after that report */

	/* The lock protects the next four fields, the raw queues and each screen's owner. */
	spinlock_t lock;		/* taken with interrupts off, never by console drawing */
	enum vfd_halt halt;		/* why the worker is not to run */
	struct vfd *session;		/* the display whose raw node is open, or NULL */
	enum vfd_session_state session_state;
	bool session_aborted;		/* since the worker last ran, even if now closed */

	/* The worker's alone */
	bool parked;			/* it has obeyed @halt, or never started */
	unsigned int failures;		/* attempts that have failed in a row */
	ktime_t restart_at;		/* until then the modules may be losing bytes; or 0 */
	ktime_t cpu_until;		/* when its CPU time is back within its share */
	unsigned long retry_at;		/* when to try again after a failure, in jiffies */
	struct ratelimit_state ratelimit;	/* a console may print errors on this display */
	struct vfd_bitmap frame;	/* the picture being planned for */
	struct vfd_planner *planner;
};

/* A kick is safe in any context, and does nothing once the bus device has gone. */
static inline void vfd_kick(struct vfd_worker *worker)
{
	guard(rcu)();

	/* This pairs with the store in devm_vfd_worker_start(). */
	if (smp_load_acquire(&worker->kickable))
		mod_delayed_work(worker->workqueue, &worker->work, 0);
}

/* load.c */
void vfd_cpu_charge(struct vfd_worker *worker, ktime_t start);
void vfd_cpu_throttle(const struct vfd_worker *worker);

/* worker.c */
void vfd_work(struct work_struct *work);

/* display.c */
enum vfd_darkness vfd_wanted_darkness(struct vfd *vfd, enum vfd_source source);

/* front-end.c */
void vfd_front_end_compose(struct vfd *vfd);
void vfd_front_end_tick(struct vfd *vfd);
long vfd_front_end_next_tick(struct vfd *vfd);
enum vfd_darkness vfd_front_end_darkness(struct vfd *vfd, enum vfd_source source);

/* update.c */
int vfd_update(struct vfd *vfd);
int vfd_switch_off(struct vfd *vfd);
long vfd_next_update(struct vfd *vfd);

/* timers.c */
unsigned int vfd_timers_run(struct vfd *vfd, unsigned int events);
void vfd_timers_note_drawing(struct vfd *vfd, bool active, bool changed);
long vfd_timers_next(const struct vfd *vfd);
bool vfd_picture_is_dark(const struct vfd *vfd, const struct vfd_bitmap *picture);
bool vfd_shift_and_invert(const struct vfd *vfd, struct vfd_bitmap *frame);

/* raw.c */
int vfd_raw_serve(struct vfd *vfd, enum vfd_session_state state);
void vfd_raw_wake(struct vfd_worker *worker);
void vfd_raw_fail(struct vfd_worker *worker);
bool vfd_raw_receive(struct vfd_worker *worker, const u8 *bytes, size_t len);

/* port.c */
bool vfd_port_pending(const struct vfd_worker *worker);
int vfd_port_serve(struct vfd_worker *worker);
int vfd_port_restore(struct vfd_worker *worker);

#endif
