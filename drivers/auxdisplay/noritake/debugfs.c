// SPDX-License-Identifier: GPL-2.0-only
/* The counters in debugfs */

#include <linux/debugfs.h>

#include "vfd.h"

static struct dentry *vfd_debugfs_root;

void vfd_debugfs_init(void)
{
	vfd_debugfs_root = debugfs_create_dir(VFD_NAME, NULL);
}

void vfd_debugfs_exit(void)
{
	debugfs_remove(vfd_debugfs_root);
}

static void vfd_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int devm_vfd_debugfs_add(struct vfd *vfd)
{
	struct dentry *dir = debugfs_create_dir(dev_name(&vfd->dev), vfd_debugfs_root);

	debugfs_create_u64("frames", 0444, dir, &vfd->counters.frames);
	debugfs_create_u64("bytes", 0444, dir, &vfd->counters.bytes);
	debugfs_create_u64("errors", 0444, dir, &vfd->counters.errors);
	debugfs_create_u64("recoveries", 0444, dir, &vfd->counters.recoveries);

	return devm_add_action_or_reset(vfd->link->bus.dev, vfd_debugfs_remove, dir);
}
