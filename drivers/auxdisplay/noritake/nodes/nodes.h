/* SPDX-License-Identifier: GPL-2.0-only */
/* What user space sees of a display */
#ifndef NORITAKE_NODES_H
#define NORITAKE_NODES_H

#include <linux/device.h>

struct vfd;
struct vfd_bitmap;
struct vfd_device;

/**
 * struct vfd_info - what a display is, in the terms of its sysfs files
 * @model: its compatible, without the vendor
 * @bus: its kind of bus
 * @handshake: how BUSY is wired
 * @protocol: the protocol that the module is set to
 * @console: when user space is to put the console on it
 * @replies: the module's replies can be read
 * @baud: its UART's rate, or 0
 * @address: its address on a multi-drop line, or 0 if it is alone
 * @width: dots across the screen, before rotation
 * @height: dots down the screen, before rotation
 * @rotation: degrees by which pictures are turned clockwise
 */
struct vfd_info {
	const char *model;
	const char *bus;
	const char *handshake;
	const char *protocol;
	const char *console;
	bool replies;
	u32 baud;
	u32 address;
	u32 width;
	u32 height;
	u32 rotation;
};

struct vfd_device *devm_vfd_device_add(struct device *parent, struct fwnode_handle *node,
				       struct vfd *vfd, const struct vfd_info *info);

/* Each adds a node that is removed when the bus device is unbound, and returns 0 or an error. */
int devm_vfd_backlight_add(struct vfd_device *vdev, u8 steps, u8 boost);
int devm_vfd_fb_add(struct vfd_device *vdev);
int devm_vfd_text_add(struct vfd_device *vdev);
int devm_vfd_raw_add(struct vfd_device *vdev);
int devm_vfd_keypad_add(struct vfd_device *vdev);
int devm_vfd_gpio_add(struct vfd_device *vdev, u8 inputs);
int devm_vfd_drm_add(struct vfd_device *vdev);

/* The name of the platform device that devm_vfd_drm_add() adds, and of the module that binds it */
#define VFD_DRM_NAME	"noritake-vfd-drm"

/**
 * struct vfd_drm_data - that device's platform data
 * @vdev: its parent. A reference to the parent keeps this and @vfd valid.
 * @vfd: the display
 * @width: dots across the upright picture
 * @height: dots down the upright picture
 */
struct vfd_drm_data {
	const struct vfd_device *vdev;
	struct vfd *vfd;
	unsigned int width;
	unsigned int height;
};

void vfd_render_pixels(const struct vfd_device *vdev, const void *pixels, unsigned int pitch,
		       unsigned int bpp, struct vfd_bitmap *picture);

#endif
