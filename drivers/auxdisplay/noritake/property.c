// SPDX-License-Identifier: GPL-2.0-only
/* Reading numeric properties, with an error message that names a bad one */

#include <linux/seq_buf.h>

#include "property.h"

/* Returns false if the property is not a single u32. If it is absent, @value keeps its default. */
static bool vfd_property_read(const struct fwnode_handle *node, const char *name, u32 *value)
{
	return !fwnode_property_present(node, name) ||
	       (fwnode_property_count_u32(node, name) == 1 &&
		!fwnode_property_read_u32(node, name, value));
}

/**
 * vfd_property_range() - read an optional number, and refuse one out of range
 * @dev: the device being probed
 * @node: its node, or a child of that
 * @name: the property
 * @min: the least allowed
 * @max: the most allowed
 * @value: the default, and the result
 *
 * Return: 0, or -EINVAL after a message.
 */
int vfd_property_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		       u32 min, u32 max, u32 *value)
{
	if (vfd_property_read(node, name, value) && *value >= min && *value <= max)
		return 0;

	return dev_err_probe(dev, -EINVAL, "%s must be %u to %u\n", name, min, max);
}

/**
 * vfd_property_choice() - read an optional number, and refuse one not listed
 * @dev: the device being probed
 * @node: its node, or a child of that
 * @name: the property
 * @allowed: the list
 * @count: its length
 * @value: the default, and the result
 *
 * Return: 0, or -EINVAL after a message.
 */
int vfd_property_choice(struct device *dev, const struct fwnode_handle *node, const char *name,
			const u32 *allowed, unsigned int count, u32 *value)
{
	bool readable = vfd_property_read(node, name, value);
	DECLARE_SEQ_BUF(list, 80);

	for (unsigned int i = 0; i < count; i++) {
		if (readable && *value == allowed[i])
			return 0;
		seq_buf_printf(&list, "%s%u", vfd_separator(i, count), allowed[i]);
	}

	return dev_err_probe(dev, -EINVAL, "%s must be %s\n", name, seq_buf_str(&list));
}
