/* SPDX-License-Identifier: GPL-2.0-only */
/* Private to the library: from a description to a device-tree overlay. */
#ifndef LIB_DEVICETREE_H
#define LIB_DEVICETREE_H

#include "vfd.h"

/**
 * overlay_compile() - compile an overlay that adds one node to the root
 * @source: that node, in the subset of device-tree source that &vfd_spec.props
 *	shows. Any label in a cell list refers to the node itself.
 * @size: set to the size of the result
 *
 * Return: the blob, to be freed; or NULL after printing the syntax error.
 */
void *overlay_compile(const char *source, size_t *size);

/* The source of a board called @name with @spec's display on it, to be freed. */
char *describe_board(const char *name, const struct vfd_spec *spec);

#endif
