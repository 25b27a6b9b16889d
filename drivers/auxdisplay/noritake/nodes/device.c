// SPDX-License-Identifier: GPL-2.0-only
/* The class, and a display's device in it */

#include <linux/debugfs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "../compat.h"
#include "device.h"

static DEFINE_IDA(vfd_ida);
static struct dentry *vfd_debugfs_root;

static void vfd_device_release(struct device *dev)
{
	struct vfd_device *vdev = to_vfd_device(dev);

	if (vdev->id >= 0)
		ida_free(&vfd_ida, vdev->id);
	vfd_put(vdev->vfd);
	kfree(vdev);
}

static vfd_struct_class vfd_class = {
	.name = VFD_NAME,
	.dev_groups = vfd_groups,
	.dev_release = vfd_device_release,
};

static int vfd_pacing_show(struct seq_file *file, void *unused)
{
	seq_printf(file, "%s\n", vfd_pacing_name(file->private));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(vfd_pacing);

/* An open file may keep @dev alive, so the fwnode is put now: its overlay may be removed next. */
static void vfd_device_remove(void *data)
{
	struct vfd_device *vdev = data;
	struct device *dev = &vdev->dev;

	debugfs_remove(vdev->debugfs);
	if (device_is_registered(dev))
		device_del(dev);

	/*
	 * Freeing a port waits for its work. The release function must not, since it may run in
	 * the work of a device link, which an overlay's removal waits for with of_mutex held.
	 */
	if (vdev->raw)
		tty_port_put(&vdev->raw->port);
	if (vdev->text)
		tty_port_put(&vdev->text->port);

	fwnode_handle_put(dev_fwnode(dev));
	device_set_node(dev, NULL);
	put_device(dev);
}

/**
 * devm_vfd_device_add() - give a display its number, its settings and its files
 * @parent: the bus device
 * @node: the display's firmware node
 * @vfd: the display
 * @info: what its read-only sysfs files show; this is copied
 *
 * Return: the device, or an error pointer.
 */
struct vfd_device *devm_vfd_device_add(struct device *parent, struct fwnode_handle *node,
				       struct vfd *vfd, const struct vfd_info *info)
{
	struct vfd_device *vdev = kzalloc(sizeof(*vdev), GFP_KERNEL);
	struct vfd_counters *counters = vfd_counters(vfd);
	int ret;

	if (!vdev)
		return ERR_PTR(-ENOMEM);

	vdev->vfd = vfd;
	vdev->id = ida_alloc_max(&vfd_ida, VFD_MAX_DISPLAYS - 1, GFP_KERNEL);
	vdev->info = *info;
	vdev->width = info->rotation % 180 ? info->height : info->width;
	vdev->height = info->rotation % 180 ? info->width : info->height;
	vfd_get(vfd, vdev->id);

	device_initialize(&vdev->dev);
	vdev->dev.class = &vfd_class;
	vdev->dev.parent = parent;
	device_set_node(&vdev->dev, fwnode_handle_get(node));
	ret = devm_add_action_or_reset(parent, vfd_device_remove, vdev);
	if (ret)
		return ERR_PTR(ret);

	if (vdev->id == -ENOSPC)
		dev_err_probe(parent, vdev->id, "there can be no more than %d displays\n",
			      VFD_MAX_DISPLAYS);
	if (vdev->id < 0)
		return ERR_PTR(vdev->id);

	vfd_read_settings(vdev);

	/* The grid must exist before device_add(), which makes it readable in sysfs. */
	ret = vfd_text_alloc(vdev) ?:
	      dev_set_name(&vdev->dev, "vfd%d", vdev->id) ?:
	      device_add(&vdev->dev);
	if (ret)
		return ERR_PTR(ret);

	vdev->debugfs = debugfs_create_dir(dev_name(&vdev->dev), vfd_debugfs_root);
	debugfs_create_u64("frames", 0444, vdev->debugfs, &counters->frames);
	debugfs_create_u64("bytes", 0444, vdev->debugfs, &counters->bytes);
	debugfs_create_u64("errors", 0444, vdev->debugfs, &counters->errors);
	debugfs_create_u64("recoveries", 0444, vdev->debugfs, &counters->recoveries);
	debugfs_create_file("pacing", 0444, vdev->debugfs, vfd, &vfd_pacing_fops);

	return vdev;
}

static int __init vfd_init(void)
{
	int ret;

	vfd_recognise_init();

	ret = class_register(&vfd_class);
	if (ret)
		return ret;

	ret = vfd_tty_driver_register(&vfd_text_driver);
	if (ret)
		goto unregister_class;

	ret = vfd_tty_driver_register(&vfd_raw_driver);
	if (ret)
		goto unregister_text;

	vfd_debugfs_root = debugfs_create_dir(VFD_NAME, NULL);

	return 0;

unregister_text:
	vfd_tty_driver_unregister(&vfd_text_driver);
unregister_class:
	class_unregister(&vfd_class);
	return ret;
}
module_init(vfd_init);

static void __exit vfd_exit(void)
{
	debugfs_remove(vfd_debugfs_root);
	vfd_tty_driver_unregister(&vfd_raw_driver);
	vfd_tty_driver_unregister(&vfd_text_driver);
	class_unregister(&vfd_class);
}
module_exit(vfd_exit);
