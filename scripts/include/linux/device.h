/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_DEVICE_H
#define SHIM_LINUX_DEVICE_H

#include <errno.h>
#include <stdio.h>

#include <linux/types.h>

/**
 * struct fwnode_handle - a node
 * @description: the properties of all of a device's nodes
 * @index: which of them this is, as in &vfd_ldisc_property.node
 */
struct fwnode_handle {
	const struct vfd_ldisc_description *description;
	u32 index;
};

/**
 * struct device - a device that is being probed
 * @node: its node
 * @child: the child that a loop has come to, or else the same as @node
 * @message: why it was refused
 */
struct device {
	struct fwnode_handle node;
	struct fwnode_handle child;
	char message[320];
};

#define dev_err_probe(dev, error, ...) ({ struct device *refused = (dev); \
	snprintf(refused->message, sizeof(refused->message), __VA_ARGS__); (error); })

#endif
