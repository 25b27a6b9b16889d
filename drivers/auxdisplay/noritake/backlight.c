// SPDX-License-Identifier: GPL-2.0-only
/* Brightness, in the module's own steps */

#include <linux/backlight.h>
#include <linux/property.h>

#include "vfd.h"

static int vfd_backlight_update(struct backlight_device *backlight)
{
	struct vfd *vfd = bl_get_data(backlight);

	WRITE_ONCE(vfd->brightness, backlight_get_brightness(backlight));
	vfd_notify(vfd, VFD_WAKE);

	return 0;
}

/* Our own framebuffer blanks the glass only while it has it, and others never. */
static bool vfd_backlight_controls(struct backlight_device *backlight, struct device *display)
{
	return false;
}

static const struct backlight_ops vfd_backlight_ops = {
	.update_status = vfd_backlight_update,
	.controls_device = vfd_backlight_controls,
};

/**
 * devm_vfd_backlight_add() - give a display its backlight device
 * @vfd: the display
 * @node: its description
 *
 * Return: 0 or an error.
 */
int devm_vfd_backlight_add(struct vfd *vfd, const struct fwnode_handle *node)
{
	const struct vfd_model *model = vfd->enc.model;
	struct device *parent = vfd->link->bus.dev;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = model->family->brightness,
	};
	int ret;

	if (fwnode_property_read_bool(node, "noritake,allow-boost")) {
		if (!model->boost)
			return dev_err_probe(parent, -EINVAL,
					     "noritake,allow-boost is not allowed for %s\n",
					     model->name);
		props.max_brightness = model->boost;
	}

	vfd->brightness = model->family->brightness;
	ret = vfd_property_range(parent, node, "default-brightness", 0, props.max_brightness,
				 &vfd->brightness);
	if (ret)
		return ret;
	props.brightness = vfd->brightness;

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(parent, dev_name(&vfd->dev),
							      &vfd->dev, vfd, &vfd_backlight_ops,
							      &props));
}
