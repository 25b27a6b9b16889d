/* SPDX-License-Identifier: GPL-2.0-only */
/* The class device of a display, and what the files under nodes/ share */
#ifndef NORITAKE_DEVICE_H
#define NORITAKE_DEVICE_H

#include <linux/notifier.h>
#include <linux/tty.h>

#include "../display/display.h"
#include "../property.h"
#include "../text/text.h"
#include "nodes.h"

#define VFD_NAME		"noritake-vfd"
#define VFD_MAX_DISPLAYS	64

/* The state of hold_console, which keeps fbcon from drawing until a key is pressed */
struct vfd_hold {
	bool on;			/* written under the console lock */
	struct notifier_block keyboard;
	struct work_struct release;	/* ends the hold, which the atomic notifier cannot */
};

/* A display as vfdN in sysfs. Each open node holds a reference to @dev. */
struct vfd_device {
	struct device dev;
	struct vfd *vfd;		/* the display, to which this holds a reference */
	int id;				/* the N of vfdN and of its ttys */
	struct vfd_info info;
	unsigned int width, height;	/* of the upright picture, in dots */
	bool has_drm;			/* it has a device for the DRM module to bind to */
	struct dentry *debugfs;
	struct vfd_hold hold;
	/* These two may be freed as soon as @dev has been deleted. */
	struct vfd_tty *text;
	struct vfd_tty *raw;		/* NULL if the model has no raw node */
};

#define to_vfd_device(ptr)	container_of(ptr, struct vfd_device, dev)

static inline struct vfd *to_vfd(struct device *dev)
{
	return to_vfd_device(dev)->vfd;
}

/* A tty driver. There is one for all text nodes, and one for all raw nodes. */
struct vfd_tty_driver {
	const char *name;		/* the nodes' name, before their number */
	const struct tty_operations *ops;	/* with vfd_tty_install() and vfd_tty_cleanup() */
	struct tty_driver *driver;
	struct vfd_tty *nodes[VFD_MAX_DISPLAYS];	/* indexed by &vfd_device.id */
};

/* A text or raw node. An open tty holds a reference to @port, and one to @vdev. */
struct vfd_tty {
	struct tty_port port;		/* first, so that tty_port_put() frees the whole node */
	struct vfd_tty_driver *vdrv;
	struct vfd_device *vdev;
};

static inline struct vfd *vfd_of_tty(const struct tty_struct *tty)
{
	return container_of(tty->port, struct vfd_tty, port)->vdev->vfd;
}

/* fbdev/hold.c */
int devm_vfd_hold_add(struct vfd_device *vdev);
void vfd_hold_console(struct vfd_device *vdev, bool hold);

/* tty/tty.c */
int vfd_tty_driver_register(struct vfd_tty_driver *vdrv);
void vfd_tty_driver_unregister(struct vfd_tty_driver *vdrv);
struct vfd_tty *vfd_tty_alloc(size_t size, struct vfd_tty_driver *vdrv, struct vfd_device *vdev);
int devm_vfd_tty_add(struct vfd_tty *node);
int vfd_tty_install(struct tty_driver *driver, struct tty_struct *tty);
void vfd_tty_cleanup(struct tty_struct *tty);

/* tty/text.c, tty/raw.c */
extern struct vfd_tty_driver vfd_text_driver, vfd_raw_driver;
int vfd_text_alloc(struct vfd_device *vdev);
size_t vfd_text_dump(const struct vfd_device *vdev, char *buf, size_t size);
struct vfd_grid_status vfd_text_status(const struct vfd_device *vdev);
void vfd_text_set_charset(const struct vfd_device *vdev, bool windows_1252);

/* settings.c, sysfs.c */
extern const struct attribute_group vfd_settings_group;
extern const struct attribute_group *vfd_groups[];
void vfd_read_settings(struct vfd_device *vdev);

#endif
