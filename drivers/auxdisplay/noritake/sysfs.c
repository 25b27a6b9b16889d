// SPDX-License-Identifier: GPL-2.0-only
/* A display's sysfs files, but for the numeric settings */

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "compat.h"
#include "pen.h"

static const char *const vfd_source_names[] = {
	[VFD_SOURCE_AUTO] = "auto",
	[VFD_SOURCE_FB] = "fb",
	[VFD_SOURCE_TEXT] = "text",
};

static const char *const vfd_charset_names[] = { "hd44780", "windows-1252" };

static ssize_t model_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", to_vfd(dev)->enc.model->name);
}
static DEVICE_ATTR_RO(model);

static ssize_t bus_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", vfd_bus_names[to_vfd(dev)->link->bus.ops->type]);
}
static DEVICE_ATTR_RO(bus);

static ssize_t handshake_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[VFD_HANDSHAKE_NONE] = "none",
		[VFD_HANDSHAKE_CTS] = "cts",
		[VFD_HANDSHAKE_GPIO] = "gpio",
		[VFD_HANDSHAKE_STATUS] = "status",
	};

	return sysfs_emit(buf, "%s\n", names[to_vfd(dev)->link->bus.handshake]);
}
static DEVICE_ATTR_RO(handshake);

static ssize_t protocol_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct vfd_link *link = to_vfd(dev)->link;

	return sysfs_emit(buf, "%s\n", link->packets ? "packet" : link->buffered ? "buffered" :
				       link->web_mode ? "web" : "plain");
}
static DEVICE_ATTR_RO(protocol);

static ssize_t replies_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", to_vfd(dev)->link->replies);
}
static DEVICE_ATTR_RO(replies);

static ssize_t address_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_vfd(dev)->enc.address);
}
static DEVICE_ATTR_RO(address);

static ssize_t size_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct vfd_link *link = to_vfd(dev)->link;

	return sysfs_emit(buf, "%ux%u\n", link->width, link->height);
}
static DEVICE_ATTR_RO(size);

static ssize_t rotation_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_vfd(dev)->rotation);
}
static DEVICE_ATTR_RO(rotation);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[VFD_STATE_STARTING] = "starting",
		[VFD_STATE_OK] = "ok",
		[VFD_STATE_STALLED] = "stalled",
		[VFD_STATE_ERROR] = "error",
		[VFD_STATE_SUSPENDED] = "suspended",
	};

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(to_vfd(dev)->state)]);
}
static DEVICE_ATTR_RO(state);

static ssize_t owner_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct vfd *vfd = to_vfd(dev);

	return sysfs_emit(buf, "%s\n", READ_ONCE(vfd->raw_holds) ?
			  "raw" : vfd_source_names[READ_ONCE(vfd->owner)]);
}
static DEVICE_ATTR_RO(owner);

static ssize_t cells_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return vfd_text_dump(to_vfd(dev)->text, buf, PAGE_SIZE - 1);
}
static DEVICE_ATTR_RO(cells);

static ssize_t source_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", vfd_source_names[READ_ONCE(to_vfd(dev)->source)]);
}

static ssize_t source_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int source = sysfs_match_string(vfd_source_names, buf);

	if (source < 0)
		return source;

	vfd_set_source(to_vfd(dev), source);

	return count;
}
static DEVICE_ATTR_RW(source);

static ssize_t charset_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", vfd_charset_names[vfd_text_windows_1252(to_vfd(dev)->text)]);
}

static ssize_t charset_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	int charset = sysfs_match_string(vfd_charset_names, buf);

	if (charset < 0)
		return charset;

	vfd_text_set_windows_1252(to_vfd(dev)->text, charset);
	/* A byte that may yet begin a UTF-8 character is shown in the charset meanwhile. */
	vfd_notify(to_vfd(dev), VFD_DIRTY);

	return count;
}
static DEVICE_ATTR_RW(charset);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct vfd *vfd = to_vfd(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	/* What the raw node drew cannot be painted again, so its turn is over. */
	scoped_guard(spinlock_irqsave, &vfd->link->lock)
		WRITE_ONCE(vfd->raw_holds, false);
	vfd_notify(vfd, VFD_DIRTY | VFD_REFRESH);

	return count;
}
static DEVICE_ATTR_WO(refresh);

/* In a PBM file a set bit is black. */
static size_t vfd_picture_to_pbm(struct vfd *vfd, u8 *pbm, size_t size)
{
	size_t len = scnprintf(pbm, size, "P4\n%u %u\n", vfd->width, vfd->height);
	unsigned int x, y;

	spin_lock_irq(&vfd->link->lock);
	for (y = 0; y < vfd->height; y++) {
		struct vfd_pen pen = vfd_pen_at_row(vfd, y);

		for (x = 0; x < vfd->width; x++)
			if (!vfd_pen_get(&pen, &vfd->picture))
				pbm[len + x / BITS_PER_BYTE] |= 0x80 >> (x % BITS_PER_BYTE);
		len += DIV_ROUND_UP(vfd->width, BITS_PER_BYTE);
	}
	spin_unlock_irq(&vfd->link->lock);

	return len;
}

static ssize_t picture_read(struct file *file, struct kobject *kobj, vfd_bin_attribute *attr,
			    char *buf, loff_t offset, size_t count)
{
	u8 *pbm __free(kfree) = kzalloc(PAGE_SIZE, GFP_KERNEL);
	struct vfd *vfd = to_vfd(kobj_to_dev(kobj));

	if (!pbm)
		return -ENOMEM;

	/* In a fault the newest picture that was made is still worth having. */
	if (!offset && vfd_sync(vfd) == -ERESTARTSYS)
		return -ERESTARTSYS;

	return memory_read_from_buffer(buf, count, &offset, pbm,
				       vfd_picture_to_pbm(vfd, pbm, PAGE_SIZE));
}

/* It shows the console, so it is no more public than the framebuffer. */
static BIN_ATTR(picture, 0440, picture_read, NULL, 0);

static struct attribute *vfd_attrs[] = {
	&dev_attr_model.attr,
	&dev_attr_bus.attr,
	&dev_attr_handshake.attr,
	&dev_attr_protocol.attr,
	&dev_attr_replies.attr,
	&dev_attr_address.attr,
	&dev_attr_size.attr,
	&dev_attr_rotation.attr,
	&dev_attr_state.attr,
	&dev_attr_owner.attr,
	&dev_attr_cells.attr,
	&dev_attr_source.attr,
	&dev_attr_charset.attr,
	&dev_attr_refresh.attr,
	NULL
};

static vfd_bin_attribute *vfd_bin_attrs[] = {
	&bin_attr_picture,
	NULL
};

static const struct attribute_group vfd_group = {
	.attrs = vfd_attrs,
	.bin_attrs = vfd_bin_attrs,
};

const struct attribute_group *vfd_groups[] = {
	&vfd_group,
	&vfd_settings_group,
	NULL
};
