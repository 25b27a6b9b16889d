// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, in the module's own steps */

#include <linux/backlight.h>

#include "../compat.h"
#include "device.h"

static int vfd_backlight_update(struct backlight_device *backlight)
{
	struct vfd *vfd = bl_get_data(backlight);

	vfd_set_setting(vfd, VFD_BRIGHTNESS, backlight->props.brightness);
	vfd_set_setting(vfd, VFD_BL_POWER_OFF, backlight_is_blank(backlight));
	vfd_notify(vfd, VFD_WAKE);

	return 0;
}

/* No framebuffer may blank this backlight: the text or raw node may own the screen. */
static vfd_backlight_result vfd_backlight_controls(struct backlight_device *backlight,
						   vfd_backlight_display *display)
{
	return false;
}

static const struct backlight_ops vfd_backlight_ops = {
	.update_status = vfd_backlight_update,
	.controls_device = vfd_backlight_controls,
};

/* @steps is the level for 100 %. @boost is the highest level above that, or 0 if there is none. */
int devm_vfd_backlight_add(struct vfd_device *vdev, u8 steps, u8 boost)
{
	const struct fwnode_handle *node = dev_fwnode(&vdev->dev);
	struct device *parent = vdev->dev.parent;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = steps,
	};
	u32 level = steps;

	if (fwnode_property_read_bool(node, "noritake,allow-boost"))
		props.max_brightness = boost;
	fwnode_property_read_u32(node, "default-brightness", &level);
	props.brightness = level;
	vfd_set_setting(vdev->vfd, VFD_BRIGHTNESS, level);

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(parent, dev_name(&vdev->dev),
							      &vdev->dev, vdev->vfd,
							      &vfd_backlight_ops, &props));
}
