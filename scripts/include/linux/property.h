/* SPDX-License-Identifier: GPL-2.0-only */
/* Firmware properties, kept in the form in which the line discipline takes them */
#ifndef SHIM_LINUX_PROPERTY_H
#define SHIM_LINUX_PROPERTY_H

#include <string.h>

#include <linux/device.h>
#include <linux/minmax.h>
#include <uapi/ldisc.h>

static inline const struct vfd_ldisc_property *fwnode_find(const struct fwnode_handle *node,
							   const char *name)
{
	const struct vfd_ldisc_property *property = node->description->properties;

	for (u32 i = 0; i < node->description->count; i++, property++)
		if (property->node == node->index && !strcmp(property->name, name))
			return property;

	return NULL;
}

static inline int fwnode_property_count_u32(const struct fwnode_handle *node, const char *name)
{
	const struct vfd_ldisc_property *property = fwnode_find(node, name);

	return property ? (int)property->nr_cells : -EINVAL;
}

static inline int fwnode_property_read_u32_array(const struct fwnode_handle *node, const char *name,
						 u32 *values, size_t count)
{
	const struct vfd_ldisc_property *property = fwnode_find(node, name);

	if (!property || property->nr_cells < count)
		return -EINVAL;
	memcpy(values, property->cells, count * sizeof(*values));

	return 0;
}

/* A property has one string at most. */
static inline int fwnode_property_read_string_array(const struct fwnode_handle *node,
						    const char *name, const char **strings,
						    size_t count)
{
	const struct vfd_ldisc_property *property = fwnode_find(node, name);

	if (!property || !property->string[0])
		return -EINVAL;
	if (count)
		*strings = property->string;

	return 1;
}

static inline int fwnode_property_match_property_string(const struct fwnode_handle *node,
							const char *name,
							const char *const *strings, size_t count)
{
	const struct vfd_ldisc_property *property = fwnode_find(node, name);

	for (size_t i = 0; property && i < count; i++)
		if (!strcmp(property->string, strings[i]))
			return i;

	return -ENOENT;
}

static inline unsigned int fwnode_child_count(const struct fwnode_handle *node)
{
	u32 count = 0;

	for (u32 i = 0; i < node->description->count; i++)
		count = max(count, node->description->properties[i].node);

	return count;
}

/* After the last child this returns false, and leaves @node at the parent. */
static inline bool fwnode_next_child(struct fwnode_handle *node)
{
	node->index = (node->index + 1) % (fwnode_child_count(node) + 1);

	return node->index;
}

#define dev_fwnode(dev)				(&(dev)->node)
#define fwnode_property_present(node, name)	(!!fwnode_find(node, name))
#define fwnode_property_read_bool		fwnode_property_present
#define fwnode_property_read_u32(...)		fwnode_property_read_u32_array(__VA_ARGS__, 1)

#define device_property_present(dev, name)	fwnode_property_present(dev_fwnode(dev), name)
#define device_property_read_bool		device_property_present
#define device_property_count_u32(dev, name)	fwnode_property_count_u32(dev_fwnode(dev), name)
#define device_property_read_u32_array(dev, ...) \
	fwnode_property_read_u32_array(dev_fwnode(dev), __VA_ARGS__)
#define device_property_read_string_array(dev, ...) \
	fwnode_property_read_string_array(dev_fwnode(dev), __VA_ARGS__)
#define device_property_string_array_count(dev, name) \
	device_property_read_string_array(dev, name, NULL, 0)

#define device_get_child_node_count(dev)	fwnode_child_count(dev_fwnode(dev))
#define device_for_each_child_node_scoped(dev, each) \
	for (struct fwnode_handle *at = &(dev)->child, *(each) = at; fwnode_next_child(at);)

#endif
