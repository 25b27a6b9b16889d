/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading numeric properties, with an error message that names a bad one */
#ifndef NORITAKE_PROPERTY_H
#define NORITAKE_PROPERTY_H

#include <linux/device.h>
#include <linux/property.h>

/* The longest that noritake,scancodes and linux,keycodes may be */
#define VFD_MAX_KEYS	16

int vfd_property_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		       u32 min, u32 max, u32 *value);
int vfd_property_choice(struct device *dev, const struct fwnode_handle *node, const char *name,
			const u32 *allowed, unsigned int count, u32 *value);

/* Returns the text that precedes item @index in a list of the form "a, b or c". */
static inline const char *vfd_separator(unsigned int index, unsigned int count)
{
	if (!index)
		return "";

	return index + 1 == count ? " or " : ", ";
}

#endif
