/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Displays, and the worker that drives their link. Nodes record what is wanted and kick the
 * worker. No node touches the bus, so drawing is safe in atomic context.
 */
#ifndef NORITAKE_DISPLAY_H
#define NORITAKE_DISPLAY_H

#include <linux/device.h>
#include <linux/jiffies.h>

#include "../bitmap.h"

struct vfd;
struct vfd_front_end;
struct vfd_link;
struct vfd_setup;
struct vfd_worker;

/* Who has the screen. VFD_SOURCE_RAW is last, since only those before it can be chosen. */
enum vfd_source {
	VFD_SOURCE_AUTO,
	VFD_SOURCE_FB,
	VFD_SOURCE_TEXT,
	VFD_SOURCE_DRM,
	VFD_SOURCE_RAW,
};

enum vfd_state {
	VFD_STATE_STARTING,
	VFD_STATE_OK,
	VFD_STATE_STALLED,
	VFD_STATE_ERROR,
	VFD_STATE_SUSPENDED,
	VFD_STATE_BUSY,		/* replaces STARTING and OK during a long command */
};

/* Why the screen shows nothing */
enum vfd_darkness {
	VFD_DARK_NONE = 0,
	VFD_DARK_STARTING,
	VFD_DARK_FAULT,
	VFD_DARK_SUSPENDED,
	VFD_DARK_BRIGHTNESS,
	VFD_DARK_BL_POWER,
	VFD_DARK_IDLE,
	VFD_DARK_BLANKED,
	VFD_DARK_LIGHT,
	VFD_DARK_HIDDEN,
	VFD_DARK_EMPTY,
};

/* Why a worker is not to run. The order matters: a halt can only raise the value. */
enum vfd_halt {
	VFD_RUNNING = 0,
	VFD_SUSPENDED,
	VFD_SHUT_DOWN,
	VFD_REMOVED,
};

enum vfd_setting {
	VFD_THRESHOLD,
	VFD_DITHER,
	VFD_MSB_FIRST,
	VFD_INVERT,
	VFD_PLAIN_UPDATES,
	VFD_DOT_SCROLL,
	VFD_KEEP_ON_SHUTDOWN,
	VFD_IDLE_TIMEOUT,
	VFD_SHIFT_INTERVAL,
	VFD_REFRESH_INTERVAL,
	VFD_PACE,
	VFD_DIM_LIGHT,
	VFD_BRIGHTNESS,
	VFD_BL_POWER_OFF,
	VFD_NR_SETTINGS
};

/* Who waits for the port */
enum vfd_requester {
	VFD_BY_PROGRAM,		/* for as long as it takes, or until it is killed */
	VFD_BY_POLLER,		/* briefly, and without counting as load */
};

/* Events for the worker */
#define VFD_DIRTY		BIT(0)	/* the wanted picture may have changed */
#define VFD_WAKE		BIT(1)	/* the idle time starts again */
#define VFD_RESTART_TIMERS	BIT(2)	/* the shift and refresh intervals start again */
#define VFD_REFRESH		BIT(3)	/* set every mode and paint every dot again */
#define VFD_RESTART		BIT(4)	/* initialise the module and paint from a cleared screen */

/**
 * struct vfd_counters - for debugfs
 * @frames: updates that sent anything
 * @bytes: bytes of updates and of the raw node
 * @errors: failed attempts, and packets sent again
 * @recoveries: faults that have ended
 */
struct vfd_counters {
	u64 frames;
	u64 bytes;
	u64 errors;
	u64 recoveries;
};

/**
 * struct vfd_front_end_ops - a node that has a picture. No two of these run at once.
 * @collect: take in what has been drawn, and report whether there was activity: drawing other
 *	than a cursor's blink. It may sleep briefly if drawing is under way.
 * @render: draw into a dark @picture. True if @tiles says which of its cells a
 *	character generator may draw.
 * @darkness: why it wants the screen dark, if it does
 * @tick: act on its timers; true if that changed the picture. Optional. If a node has
 *	@tick, its @render must show nothing that was drawn after @collect.
 * @next_tick: jiffies until @tick is due, with the screen @lit or not. Comes with @tick.
 */
struct vfd_front_end_ops {
	bool (*collect)(struct vfd_front_end *front_end);
	bool (*render)(struct vfd_front_end *front_end, struct vfd_bitmap *picture,
		       struct vfd_tiles *tiles);
	enum vfd_darkness (*darkness)(struct vfd_front_end *front_end);
	bool (*tick)(struct vfd_front_end *front_end);
	long (*next_tick)(struct vfd_front_end *front_end, bool lit);
};

/**
 * struct vfd_front_end - the part of a node with a picture that its display knows
 * @ops: its operations
 * @source: the node is shown while this source owns the screen
 * @vfd: private: the display
 * @entry: private: its place in the display's list
 */
struct vfd_front_end {
	const struct vfd_front_end_ops *ops;
	enum vfd_source source;
	struct vfd *vfd;
	struct list_head entry;
};

/**
 * struct vfd_raw_ops - the raw node, which passes a program's bytes on unchanged
 * @wake: the queue has changed; the node may write from here
 * @receive: the module has sent these; called with a spinlock held
 */
struct vfd_raw_ops {
	void (*wake)(void *node);
	void (*receive)(void *node, const u8 *bytes, size_t len);
};

/* For probe */
struct vfd_worker *devm_vfd_worker_alloc(struct device *dev, struct vfd_link *link,
					 const struct vfd_setup *setup);
struct vfd *vfd_add(struct vfd_worker *worker, u8 address);
int devm_vfd_port_add(struct vfd_worker *worker);
int devm_vfd_worker_start(struct vfd_worker *worker);
void vfd_worker_halt(struct vfd_worker *worker, enum vfd_halt why);
void vfd_worker_resume(struct vfd_worker *worker);
void vfd_worker_receive(struct vfd_worker *worker, const u8 *bytes, size_t len);

/* For nodes. From vfd_get() to vfd_put() a display is safe to use, even after its device goes. */
void vfd_get(struct vfd *vfd, int trace_id);
void vfd_put(struct vfd *vfd);

int devm_vfd_front_end_add(struct device *dev, struct vfd *vfd, struct vfd_front_end *front_end);
void vfd_collect_again(struct vfd *vfd);
void vfd_notify(struct vfd *vfd, unsigned int events);
void vfd_claim(struct vfd *vfd, enum vfd_source source);
void vfd_withdraw(struct vfd *vfd, enum vfd_source source);
void vfd_refresh(struct vfd *vfd);
void vfd_set_source(struct vfd *vfd, enum vfd_source source);
enum vfd_source vfd_source(const struct vfd *vfd);
enum vfd_source vfd_owner(const struct vfd *vfd);
bool vfd_set_setting(struct vfd *vfd, enum vfd_setting which, u32 value);
u32 vfd_setting(const struct vfd *vfd, enum vfd_setting which);
void vfd_copy_picture(struct vfd *vfd, struct vfd_bitmap *picture);
int vfd_set_notice(struct vfd *vfd, const struct vfd_bitmap *picture, unsigned int ms);
struct vfd_counters *vfd_counters(struct vfd *vfd);
const char *vfd_pacing_name(const struct vfd *vfd);

enum vfd_state vfd_state(const struct vfd *vfd);
u32 vfd_busy_seconds(const struct vfd *vfd);
enum vfd_darkness vfd_darkness(struct vfd *vfd);
int vfd_check_usable(const struct vfd *vfd);
unsigned int vfd_flush_begin(struct vfd *vfd);
bool vfd_flush_pending(const struct vfd *vfd);
int vfd_flush_wait(struct vfd *vfd, unsigned int ticket, long timeout);
int vfd_flush_unless_busy(struct vfd *vfd, long timeout);

int vfd_raw_add(struct vfd *vfd, const struct vfd_raw_ops *ops, void *node);
int vfd_raw_open(struct vfd *vfd);
int vfd_raw_wait_ready(struct vfd *vfd);
void vfd_raw_end_writing(struct vfd *vfd, bool killed);
void vfd_raw_close(struct vfd *vfd);
void vfd_raw_close_if_failed(struct vfd *vfd);
ssize_t vfd_raw_write(struct vfd *vfd, const u8 *bytes, size_t len);
unsigned int vfd_raw_room(struct vfd *vfd);
unsigned int vfd_raw_unsent(struct vfd *vfd);
void vfd_raw_discard(struct vfd *vfd);

int vfd_port_read(struct vfd *vfd, enum vfd_requester who);
int vfd_port_write(struct vfd *vfd, u8 mask, u8 levels);
void vfd_port_write_later(struct vfd *vfd, u8 mask, u8 levels);

/* The jiffies left until a deadline, or 0 if it has passed */
static inline long vfd_jiffies_until(unsigned long when)
{
	return max_t(long, when - jiffies, 0);
}

#endif
