/* SPDX-License-Identifier: GPL-2.0-only */
/* Compiled overlays, and what a Raspberry Pi's firmware makes of them and their parameters */
#ifndef VFDCTL_OVERLAY_H
#define VFDCTL_OVERLAY_H

#include "../lib/util.h"

/**
 * struct word - an overlay or a parameter, as config.txt gives it
 * @place: the file and the line's number
 * @name: its name
 * @value: what follows the equals sign, or NULL if there is none
 */
struct word {
	const char *place;
	const char *name;
	const char *value;
};

/**
 * struct property - a property of a node
 * @next: the node's next, or NULL
 * @name: its name
 * @value: its bytes, which a zero follows
 * @size: how many
 * @is_string: a parameter has set it to a string
 * @origin: the parameter that last set it, or NULL
 */
struct property {
	struct property *next;
	const char *name;
	char *value;
	size_t size;
	bool is_string;
	const struct word *origin;
};

/**
 * struct node - a node of a device tree
 * @next: its next sibling, or NULL
 * @children: its first child, or NULL
 * @properties: its first property, or NULL
 * @name: its name, with any unit address
 * @origin: the overlay that it came from
 */
struct node {
	struct node *next;
	struct node *children;
	struct property *properties;
	const char *name;
	const struct word *origin;
};

/* What the firmware makes of a parameter's value */
enum verdict {
	VALUE_TAKEN,
	VALUE_TAKEN_AS_ON,	/* it is neither on nor off, but any text wakes a fragment */
	VALUE_NOT_LISTED,	/* this and those below are skipped */
	VALUE_NOT_A_NUMBER,
	VALUE_NOT_A_FLAG,
};

/* Return: the property of that name, or NULL. */
struct property *node_property(const struct node *node, const char *name);

/* Return: the cell at a byte offset, or 0 if there is no such property or it is too short. */
u32 property_cell(const struct property *property, size_t offset);

/* Return: the root of the overlay in a .dtbo file, or NULL if that is missing or damaged. */
struct node *overlay_read(const char *path, const struct word *origin);

/* Return: true if @overlay, which may be NULL, has that parameter. */
bool overlay_has(const struct node *overlay, const char *name);

/* Return: the names of its parameters, each between spaces. */
const char *overlay_parameters(const struct node *overlay);

/* Return: the values that one of its parameters lists, each between spaces. */
const char *overlay_values(const struct node *overlay, const char *name);

/* Applies a parameter that the overlay has. */
enum verdict overlay_set(struct node *overlay, const struct word *parameter);

/**
 * overlay_merge() - apply an overlay's fragments
 * @board: gets a child for each target, named by its label or path
 * @overlay: is used up
 */
void overlay_merge(struct node *board, struct node *overlay);

#endif
