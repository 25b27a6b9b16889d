// SPDX-License-Identifier: GPL-2.0-only
/* The numeric settings, each both a device-tree property and a sysfs file */

#include <linux/capability.h>
#include <linux/sysfs.h>

#include "device.h"

struct vfd_setting_attr {
	struct device_attribute attr;
	u32 min, max;
	const char *property;		/* in the device tree; boolean if @max is 1 */
	enum vfd_setting which;
	u32 initial;
	unsigned int events;		/* what the worker is sent when the value changes */
};

#define to_setting(ptr)	container_of(ptr, struct vfd_setting_attr, attr.attr)

static ssize_t vfd_setting_show(struct device *dev, struct device_attribute *attr, char *buf);
static ssize_t vfd_setting_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count);

static struct attribute *vfd_settings[] = {
#define VFD_SETTING(name, ...)								\
	(&((struct vfd_setting_attr){ __ATTR(name, 0644, vfd_setting_show, vfd_setting_store),	\
				      __VA_ARGS__ }).attr.attr),
#include "../setting-list.h"
#undef VFD_SETTING
	NULL
};

static ssize_t vfd_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", vfd_setting(to_vfd(dev), to_setting(&attr->attr)->which));
}

/* An overrun module loses bytes and takes picture data for commands, which may write its flash. */
static bool vfd_may_overrun(enum vfd_setting which, u32 value)
{
	return which == VFD_PACE && value < VFD_NORMAL_PACE;
}

/* Returns true if the value has changed. */
static bool vfd_apply_setting(struct vfd_device *vdev, enum vfd_setting which, u32 value)
{
	bool changed = vfd_set_setting(vdev->vfd, which, value);

	if (changed && vfd_may_overrun(which, value))
		dev_warn(vdev->dev.parent,
			 "pace %u is under %u: the module may be overrun, and store stray bytes for good\n",
			 value, VFD_NORMAL_PACE);

	return changed;
}

static ssize_t vfd_setting_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	const struct vfd_setting_attr *setting = to_setting(&attr->attr);
	u32 value;

	if (kstrtou32(buf, 10, &value) || value < setting->min || value > setting->max)
		return -EINVAL;
	if (vfd_may_overrun(setting->which, value) && !capable(CAP_SYS_ADMIN))
		return -EPERM;

	if (vfd_apply_setting(to_vfd_device(dev), setting->which, value))
		vfd_notify(to_vfd(dev), setting->events);

	return count;
}

const struct attribute_group vfd_settings_group = {
	.attrs = vfd_settings,
};

/* Reads the initial settings from the fwnode. Probe has checked their ranges. */
void vfd_read_settings(struct vfd_device *vdev)
{
	const struct fwnode_handle *node = dev_fwnode(&vdev->dev);

	for (unsigned int i = 0; vfd_settings[i]; i++) {
		const struct vfd_setting_attr *setting = to_setting(vfd_settings[i]);
		u32 value = setting->initial;

		if (setting->max == 1)
			value = fwnode_property_read_bool(node, setting->property);
		else
			fwnode_property_read_u32(node, setting->property, &value);
		vfd_apply_setting(vdev, setting->which, value);
	}
}
