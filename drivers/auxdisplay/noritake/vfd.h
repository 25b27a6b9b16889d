/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display. Its front ends record what is wanted and kick the link's worker;
 * none of them touches the bus, so all are safe in atomic context.
 */
#ifndef NORITAKE_VFD_H
#define NORITAKE_VFD_H

#include <linux/atomic.h>
#include <linux/device.h>

#include "chip.h"
#include "link.h"
#include "tiles.h"

#define VFD_NAME		"noritake-vfd"
#define VFD_MAX_DISPLAYS	64

struct vfd_fb;
struct vfd_raw;
struct vfd_text;

enum vfd_source {
	VFD_SOURCE_AUTO,
	VFD_SOURCE_FB,
	VFD_SOURCE_TEXT,
};

enum vfd_condition {
	VFD_STATE_STARTING,
	VFD_STATE_OK,
	VFD_STATE_STALLED,
	VFD_STATE_ERROR,
	VFD_STATE_SUSPENDED,
};

/* What the glass is known to show */
enum vfd_glass {
	VFD_GLASS_UNKNOWN,
	VFD_GLASS_DOTS,
	VFD_GLASS_CELLS,
};

enum vfd_setting {
	VFD_THRESHOLD,
	VFD_DITHER,
	VFD_MSB_FIRST,
	VFD_INVERT,
	VFD_PLAIN_UPDATES,
	VFD_KEEP_ON_SHUTDOWN,
	VFD_IDLE_TIMEOUT,
	VFD_SHIFT_INTERVAL,
	VFD_REFRESH_INTERVAL,
	VFD_NR_SETTINGS
};

/* News for the worker */
#define VFD_DIRTY	BIT(0)	/* the wanted picture may have changed */
#define VFD_DRAWN	BIT(1)	/* and not just by a blinking cursor */
#define VFD_WAKE	BIT(2)	/* the idle time starts again */
#define VFD_RETIME	BIT(3)	/* the shift and refresh intervals start again */
#define VFD_REFRESH	BIT(4)	/* trust nothing about the module */

/**
 * struct vfd_guard - the timers that protect the phosphor and the picture
 * @idle: the display is off because nothing has changed
 * @phase: where the picture is in its round of shifts
 * @active_at: the last change, in jiffies
 * @shifted_at: the last shift
 * @started_at: when the module was last initialised and painted
 */
struct vfd_guard {
	bool idle;
	unsigned int phase;
	unsigned long active_at;
	unsigned long shifted_at;
	unsigned long started_at;
};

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
 * struct vfd - a display. Each open node holds a reference to @dev.
 * @dev: vfdN in sysfs, and the parent of its nodes
 * @link: its wire
 * @id: the N of vfdN and of its ttys
 * @rotation: degrees by which pictures are turned clockwise
 * @width: dots across, before turning
 * @height: dots down, before turning
 * @fb: the framebuffer
 * @text: the text node
 * @raw: the raw node, or NULL
 * @settings: by &enum vfd_setting; read with vfd_setting()
 * @brightness: the backlight's level
 * @blanked: the framebuffer is blanked
 * @news: VFD_DIRTY and its fellows
 * @asked: counts the calls of vfd_sync()
 * @done: the value of @asked up to which all has been sent
 * @state: its health
 * @source: who may have the glass; this and the next three under the link's lock
 * @owner: which of framebuffer and text has it
 * @raw_holds: the raw node wrote last, so neither is shown
 * @picture: what @owner wants, with text in the driver's font
 * @enc: the chip's state; this and all below are the worker's alone
 * @glass: whether @shown or @shown_tiles tells the truth
 * @level: the brightness last sent
 * @stale: the glass may be behind @picture
 * @is_text: @picture was made from @tiles
 * @tiles: the wanted text
 * @shown: the glass as dots
 * @shown_tiles: the glass as cells
 * @guard: timers
 * @counters: statistics
 */
struct vfd {
	struct device dev;
	struct vfd_link *link;
	int id;
	u32 rotation;
	unsigned int width;
	unsigned int height;

	struct vfd_fb *fb;
	struct vfd_text *text;
	struct vfd_raw *raw;

	u32 settings[VFD_NR_SETTINGS];
	unsigned int brightness;
	bool blanked;
	atomic_t news;
	atomic_t asked;
	atomic_t done;
	enum vfd_condition state;

	enum vfd_source source;
	enum vfd_source owner;
	bool raw_holds;
	struct vfd_bitmap picture;

	struct vfd_encoder enc;
	enum vfd_glass glass;
	int level;
	bool stale;
	bool is_text;
	struct vfd_tiles tiles;
	struct vfd_bitmap shown;
	struct vfd_tiles shown_tiles;
	struct vfd_guard guard;
	struct vfd_counters counters;
};

static inline struct vfd *to_vfd(struct device *dev)
{
	return container_of(dev, struct vfd, dev);
}

static inline u32 vfd_setting(const struct vfd *vfd, enum vfd_setting which)
{
	return READ_ONCE(vfd->settings[which]);
}

/* Safe in any context; it takes no lock of ours, so printk() may get here. */
static inline void vfd_notify(struct vfd *vfd, unsigned int news)
{
	/* The returning form orders the drawing before the news. */
	atomic_fetch_or(news, &vfd->news);
	vfd_link_kick(vfd->link);
}

/* display.c */
extern const struct class vfd_class;
int devm_vfd_add(struct vfd_link *link, struct fwnode_handle *node, unsigned int address);
void vfd_claim(struct vfd *vfd, enum vfd_source source);
void vfd_set_source(struct vfd *vfd, enum vfd_source source);
int vfd_health(const struct vfd *vfd);
unsigned int vfd_sync_begin(struct vfd *vfd);
int vfd_sync_wait(struct vfd *vfd, unsigned int ticket, long timeout);
int vfd_sync(struct vfd *vfd);

/* update.c */
int vfd_update(struct vfd *vfd);
int vfd_switch_off(struct vfd *vfd);
long vfd_next_update(struct vfd *vfd);

/* guard.c */
unsigned int vfd_guard_run(struct vfd *vfd, unsigned int news);
long vfd_guard_next(const struct vfd *vfd);
void vfd_guard_apply(const struct vfd *vfd, struct vfd_bitmap *frame);
long vfd_jiffies_until(unsigned long when);

/* cells.c */
void vfd_cells_update(struct vfd_encoder *enc, struct vfd_tiles *shown,
		      const struct vfd_tiles *wanted, struct vfd_bitmap *scratch);
void vfd_blank_tiles(struct vfd_tiles *tiles);

/* fbdev.c */
int devm_vfd_fb_add(struct vfd *vfd, const struct fwnode_handle *node);
void vfd_fb_render(struct vfd *vfd, struct vfd_bitmap *picture);

/* text.c */
int vfd_text_alloc(struct vfd *vfd);
int devm_vfd_text_add(struct vfd *vfd);
void vfd_text_free(struct vfd_text *text);
bool vfd_text_tick(struct vfd_text *text);
long vfd_text_next(struct vfd_text *text, bool lit);
bool vfd_text_lit(struct vfd_text *text);
void vfd_text_render(struct vfd *vfd, struct vfd_bitmap *picture);
size_t vfd_text_dump(struct vfd_text *text, char *buf, size_t size);
bool vfd_text_windows_1252(struct vfd_text *text);
void vfd_text_set_windows_1252(struct vfd_text *text, bool on);

/* raw.c */
int devm_vfd_raw_add(struct vfd *vfd);
void vfd_raw_free(struct vfd_raw *raw);
int vfd_raw_begin(struct vfd *vfd, unsigned int session);
int vfd_raw_pump(struct vfd *vfd);
void vfd_raw_fail(struct vfd *vfd);
void vfd_raw_wake(struct vfd *vfd);
bool vfd_raw_receive(struct vfd *vfd, const u8 *bytes, size_t len);

/* settings.c, sysfs.c, debugfs.c */
extern const struct attribute_group vfd_settings_group;
extern const struct attribute_group *vfd_groups[];
int vfd_read_settings(struct vfd *vfd, const struct fwnode_handle *node);
void vfd_debugfs_init(void);
void vfd_debugfs_exit(void);
int devm_vfd_debugfs_add(struct vfd *vfd);

/* backlight.c, keypad.c, gpio.c */
int devm_vfd_backlight_add(struct vfd *vfd, const struct fwnode_handle *node);
int devm_vfd_keypad_add(struct vfd *vfd);
int devm_vfd_gpio_add(struct vfd *vfd);

#endif
