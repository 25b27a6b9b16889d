/* SPDX-License-Identifier: GPL-2.0-only */
/* The rules for a node's properties, which vfdctl shares */
#ifndef NORITAKE_CONFIG_H
#define NORITAKE_CONFIG_H

#include "../chips/chips.h"
#include "../property.h"

#define VFD_VENDOR	"noritake,"

extern const char *const vfd_bus_names[];

/* Returns true if the displays are the children of the device's node, and not that node itself. */
static inline bool vfd_is_multi_drop(const struct device *dev, const struct vfd_model *model)
{
	return vfd_model_has(model, VFD_HAS_ADDRESS) && device_get_child_node_count(dev);
}

int vfd_read_setup(struct device *dev, enum vfd_bus_type bus, struct vfd_setup *setup);
int vfd_check_properties(struct device *dev, enum vfd_bus_type bus, const struct vfd_model *model,
			 bool busy_gpio);
const char *vfd_console_mode(const struct fwnode_handle *node);

#endif
