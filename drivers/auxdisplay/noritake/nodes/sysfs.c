// SPDX-License-Identifier: GPL-2.0-only
/* A display's sysfs files, except the numeric settings, which are in settings.c */

#include <linux/slab.h>
#include <linux/sysfs.h>

#include "../compat.h"
#include "pen.h"

/* The files that reveal what is on the screen are not world-readable, just as /dev/fbN is not. */
#define VFD_CONTENT_MODE	0440

/* A notice whose writer has died must go soon. The limit is our choice. */
#define VFD_MAX_NOTICE_MS	60000

#define VFD_PBM_HEADER		"P4\n%u %u\n"

static const char *const vfd_source_names[] = {
	[VFD_SOURCE_AUTO] = "auto",
	[VFD_SOURCE_FB] = "fb",
	[VFD_SOURCE_TEXT] = "text",
	[VFD_SOURCE_DRM] = "drm",
	[VFD_SOURCE_RAW] = "raw",
};

static const char *const vfd_state_names[] = {
	[VFD_STATE_STARTING] = "starting",
	[VFD_STATE_OK] = "ok",
	[VFD_STATE_STALLED] = "stalled",
	[VFD_STATE_ERROR] = "error",
	[VFD_STATE_SUSPENDED] = "suspended",
	[VFD_STATE_BUSY] = "busy",
};

static const char *const vfd_darkness_names[] = {
	[VFD_DARK_NONE] = "none",
	[VFD_DARK_STARTING] = "starting",
	[VFD_DARK_FAULT] = "fault",
	[VFD_DARK_SUSPENDED] = "suspended",
	[VFD_DARK_BRIGHTNESS] = "brightness",
	[VFD_DARK_BL_POWER] = "bl_power",
	[VFD_DARK_IDLE] = "idle",
	[VFD_DARK_BLANKED] = "blanked",
	[VFD_DARK_LIGHT] = "light",
	[VFD_DARK_HIDDEN] = "hidden",
	[VFD_DARK_EMPTY] = "empty",
};

static const char *const vfd_mode_names[] = {
	[VFD_CHARLCD] = "charlcd",
	[VFD_TERMINAL] = "terminal",
	[VFD_VT102] = "vt102",
};

static const char *const vfd_charset_names[] = { [false] = "hd44780", [true] = "windows-1252" };

/* Defines a one-line attribute. The arguments after @format may refer to the variable vdev. */
#define VFD_SHOW(name, access, format, ...)						\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf)	\
{											\
	const struct vfd_device *vdev = to_vfd_device(dev);				\
											\
	return sysfs_emit(buf, format "\n", __VA_ARGS__);				\
}											\
static DEVICE_ATTR_##access(name)

VFD_SHOW(model, RO, "%s", vdev->info.model);
VFD_SHOW(bus, RO, "%s", vdev->info.bus);
VFD_SHOW(baud, RO, "%u", vdev->info.baud);
VFD_SHOW(handshake, RO, "%s", vdev->info.handshake);
VFD_SHOW(protocol, RO, "%s", vdev->info.protocol);
VFD_SHOW(replies, RO, "%d", vdev->info.replies);
VFD_SHOW(address, RO, "%u", vdev->info.address);
VFD_SHOW(size, RO, "%ux%u", vdev->info.width, vdev->info.height);
VFD_SHOW(rotation, RO, "%u", vdev->info.rotation);
VFD_SHOW(console, RO, "%s", vdev->info.console);
VFD_SHOW(darkness, RO, "%s", vfd_darkness_names[vfd_darkness(vdev->vfd)]);
VFD_SHOW(state, RO, "%s", vfd_state_names[vfd_state(vdev->vfd)]);
VFD_SHOW(busy_time, RO, "%u", vfd_busy_seconds(vdev->vfd));
VFD_SHOW(owner, RO, "%s", vfd_source_names[vfd_owner(vdev->vfd)]);
VFD_SHOW(text_mode, RO, "%s", vfd_mode_names[vfd_text_status(vdev).mode]);

static ssize_t cells_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return vfd_text_dump(to_vfd_device(dev), buf, PAGE_SIZE - 1);
}

static struct device_attribute dev_attr_cells = __ATTR_RO_MODE(cells, VFD_CONTENT_MODE);

static ssize_t source_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	/* "raw" is last and is left out, since the raw node takes the screen only by writing. */
	int source = __sysfs_match_string(vfd_source_names, VFD_SOURCE_RAW, buf);

	if (source < 0)
		return source;
	if (source == VFD_SOURCE_DRM && !READ_ONCE(to_vfd_device(dev)->has_drm))
		return -ENODEV;

	vfd_set_source(to_vfd(dev), source);

	return count;
}

VFD_SHOW(source, RW, "%s", vfd_source_names[vfd_source(vdev->vfd)]);

static ssize_t charset_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	int charset = sysfs_match_string(vfd_charset_names, buf);

	if (charset < 0)
		return charset;

	vfd_text_set_charset(to_vfd_device(dev), charset);
	/* An unfinished UTF-8 sequence is shown in this charset, so the picture may change. */
	vfd_notify(to_vfd(dev), VFD_DIRTY);

	return count;
}

VFD_SHOW(charset, RW, "%s", vfd_charset_names[vfd_text_status(vdev).windows_1252]);

static ssize_t hold_console_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	u32 hold;

	if (kstrtou32(buf, 10, &hold) || hold > 1)
		return -EINVAL;

	vfd_hold_console(to_vfd_device(dev), hold);

	return count;
}

VFD_SHOW(hold_console, RW, "%d", READ_ONCE(vdev->hold.on));

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	vfd_refresh(to_vfd(dev));

	return count;
}
static DEVICE_ATTR_WO(refresh);

/* In a PBM file a set bit is black, so the dark dots are the ones that are set. */
static size_t vfd_picture_to_pbm(const struct vfd_device *vdev, const struct vfd_bitmap *picture,
				 u8 *pbm, size_t size)
{
	size_t len = scnprintf(pbm, size, VFD_PBM_HEADER, vdev->width, vdev->height);

	for (unsigned int y = 0; y < vdev->height; y++) {
		struct vfd_pen pen = vfd_pen_at_row(vdev, y);

		for (unsigned int x = 0; x < vdev->width; x++)
			if (!vfd_pen_get(&pen, picture))
				pbm[len + x / BITS_PER_BYTE] |= 0x80 >> (x % BITS_PER_BYTE);
		len += DIV_ROUND_UP(vdev->width, BITS_PER_BYTE);
	}

	return len;
}

static ssize_t picture_read(struct file *file, struct kobject *kobj, vfd_bin_attribute *attr,
			    char *buf, loff_t offset, size_t count)
{
	struct vfd_bitmap *picture __free(kfree) = kmalloc(sizeof(*picture), GFP_KERNEL);
	u8 *pbm __free(kfree) = kzalloc(PAGE_SIZE, GFP_KERNEL);
	const struct vfd_device *vdev = to_vfd_device(kobj_to_dev(kobj));

	if (!pbm || !picture)
		return -ENOMEM;

	/* If a fault or a long command prevents the flush, the last rendered picture is read. */
	if (!offset && vfd_flush_unless_busy(vdev->vfd, MAX_SCHEDULE_TIMEOUT) == -ERESTARTSYS)
		return -ERESTARTSYS;
	vfd_copy_picture(vdev->vfd, picture);

	return memory_read_from_buffer(buf, count, &offset, pbm,
				       vfd_picture_to_pbm(vdev, picture, pbm, PAGE_SIZE));
}

static BIN_ATTR(picture, VFD_CONTENT_MODE, picture_read, NULL, 0);

/* Takes a file just as vfd_picture_to_pbm() makes it. Returns false for any other. */
static bool vfd_picture_from_pbm(const struct vfd_device *vdev, struct vfd_bitmap *picture,
				 const u8 *pbm, size_t size)
{
	size_t pitch = DIV_ROUND_UP(vdev->width, BITS_PER_BYTE);
	char header[sizeof("P4\n65535 65535\n")];
	size_t len = scnprintf(header, sizeof(header), VFD_PBM_HEADER, vdev->width, vdev->height);

	if (size != len + pitch * vdev->height || memcmp(pbm, header, len))
		return false;

	for (unsigned int y = 0; y < vdev->height; y++, len += pitch) {
		struct vfd_pen pen = vfd_pen_at_row(vdev, y);

		for (unsigned int x = 0; x < vdev->width; x++)
			vfd_pen_put(&pen, picture,
				    !(pbm[len + x / BITS_PER_BYTE] & 0x80 >> (x % BITS_PER_BYTE)));
	}

	return true;
}

static ssize_t notice_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct vfd_bitmap *picture __free(kfree) = kzalloc(sizeof(*picture), GFP_KERNEL);
	size_t digits = strcspn(buf, "\n"), used = min(digits + 1, count);
	char number[sizeof(__stringify(VFD_MAX_NOTICE_MS))] = "";
	u32 ms;

	if (!picture)
		return -ENOMEM;
	if (digits < sizeof(number))
		memcpy(number, buf, digits);
	if (kstrtou32(number, 10, &ms) || ms > VFD_MAX_NOTICE_MS)
		return -EINVAL;
	if (ms && !vfd_picture_from_pbm(to_vfd_device(dev), picture, buf + used, count - used))
		return -EINVAL;

	return vfd_set_notice(to_vfd(dev), picture, ms) ?: count;
}
static DEVICE_ATTR_WO(notice);

static struct attribute *vfd_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_bus.attr,
	&dev_attr_baud.attr,
	&dev_attr_handshake.attr,
	&dev_attr_protocol.attr,
	&dev_attr_replies.attr,
	&dev_attr_address.attr,
	&dev_attr_size.attr,
	&dev_attr_rotation.attr,
	&dev_attr_console.attr,
	&dev_attr_darkness.attr,
	&dev_attr_state.attr,
	&dev_attr_busy_time.attr,
	&dev_attr_owner.attr,
	&dev_attr_text_mode.attr,
	&dev_attr_cells.attr,
	&dev_attr_source.attr,
	&dev_attr_charset.attr,
	&dev_attr_hold_console.attr,
	&dev_attr_refresh.attr,
	&dev_attr_notice.attr,
	NULL
};

static vfd_bin_attribute *vfd_bin_attrs[] = { &bin_attr_picture, NULL };

static const struct attribute_group vfd_group = {
	.attrs = vfd_attrs,
	.bin_attrs = vfd_bin_attrs,
};

const struct attribute_group *vfd_groups[] = { &vfd_group, &vfd_settings_group, NULL };
