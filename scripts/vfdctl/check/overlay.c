// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applying a compiled overlay and its parameters, by the rules in Raspberry Pi's "Device Trees,
 * overlays, and parameters". Only those forms of __overrides__ that our overlays use are known.
 */

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "overlay.h"

#define FDT_MAGIC	0xd00dfeed
#define CELL		sizeof(u32)

/* These limits are far above what an overlay needs, and are for damaged files. */
#define MAX_DEPTH	32
#define MAX_OFFSET	1024

/* The first cells of the header, and the tokens of the structure */
enum { MAGIC, TOTAL_SIZE, STRUCTURE_AT, STRINGS_AT };
enum { BEGIN_NODE = 1, END_NODE, PROPERTY, NOP };

struct property *node_property(const struct node *node, const char *name)
{
	for (struct property *each = node ? node->properties : NULL; each; each = each->next)
		if (equal(each->name, name))
			return each;

	return NULL;
}

u32 property_cell(const struct property *property, size_t offset)
{
	__be32 cell = 0;

	if (property && offset < property->size && property->size - offset >= CELL)
		memcpy(&cell, property->value + offset, CELL);

	return be32toh(cell);
}

/* Return: the link to the child of that name, or else the link at the end of the list. */
static struct node **child_link(struct node *node, const char *name)
{
	struct node **link = &node->children;

	while (*link && !equal((*link)->name, name))
		link = &(*link)->next;

	return link;
}

static struct node *add_child(struct node *node, const char *name)
{
	struct node **link = child_link(node, name);

	if (!*link) {
		*link = allocate(sizeof(**link));
		**link = (struct node){ .name = name, .origin = node->origin };
	}

	return *link;
}

static void delete_property(struct node *node, const char *name)
{
	struct property **link = &node->properties;

	while (*link && !equal((*link)->name, name))
		link = &(*link)->next;
	if (*link)
		*link = (*link)->next;
}

static struct property *set_property(struct node *node, const char *name, const void *value,
				     size_t size)
{
	struct property *property = allocate(sizeof(*property));

	delete_property(node, name);
	*property = (struct property){ .next = node->properties, .name = name, .size = size };
	property->value = memcpy(allocate(size + 1), value, size);
	node->properties = property;

	return property;
}

/* Reads from @at to the end of @node. Return: false if the file is damaged. */
static bool read_node(const struct property *file, size_t *at, struct node *node, int depth)
{
	while (depth < MAX_DEPTH) {
		u32 token = property_cell(file, *at), size;
		u64 name_at;

		*at += CELL;
		if (token == BEGIN_NODE) {
			const char *name = file->value + *at;

			*at += (strlen(name) / CELL + 1) * CELL;
			if (!read_node(file, at, add_child(node, name), depth + 1))
				return false;
		} else if (token == PROPERTY) {
			size = property_cell(file, *at);
			name_at = (u64)property_cell(file, STRINGS_AT * CELL) +
				  property_cell(file, *at + CELL);
			*at += 2 * CELL;
			if (name_at >= file->size || (u64)*at + size > file->size)
				return false;
			set_property(node, file->value + name_at, file->value + *at, size);
			*at += (size + CELL - 1) / CELL * CELL;
		} else if (token != NOP) {
			return token == END_NODE;
		}
	}

	return false;
}

struct node *overlay_read(const char *path, const struct word *origin)
{
	struct node *root = allocate(sizeof(*root));
	struct property file = {};
	size_t at;

	file.value = read_file(path, &file.size);
	at = property_cell(&file, STRUCTURE_AT * CELL);
	if (property_cell(&file, MAGIC * CELL) != FDT_MAGIC ||
	    property_cell(&file, at) != BEGIN_NODE)
		return NULL;

	/* The root's name is empty, and takes one cell. */
	*root = (struct node){ .name = "", .origin = origin };
	at += 2 * CELL;

	return read_node(&file, &at, root, 0) ? root : NULL;
}

/* Return: @node or a node below it that has @name, or without a name @phandle; or NULL. */
static const struct node *search(const struct node *node, const char *name, u32 phandle)
{
	const struct node *found = NULL;

	if (name ? equal(node->name, name) :
	    phandle && property_cell(node_property(node, "phandle"), 0) == phandle)
		return node;
	for (node = node->children; node && !found; node = node->next)
		found = search(node, name, phandle);

	return found;
}

static struct node *find_phandle(struct node *node, u32 phandle)
{
	return (struct node *)search(node, NULL, phandle);
}

static const struct node *overrides_of(const struct node *overlay)
{
	return overlay ? search(overlay, "__overrides__", 0) : NULL;
}

bool overlay_has(const struct node *overlay, const char *name)
{
	return node_property(overrides_of(overlay), name);
}

const char *overlay_parameters(const struct node *overlay)
{
	const char *names = " ";

	for (const struct property *each = overrides_of(overlay)->properties; each;
	     each = each->next)
		names = text(" %s%s", each->name, names);

	return names;
}

/* Takes the next entry off a table, which is written "{key=value,key='a,b',=default}". */
static bool next_entry(const char **table, const char **key, const char **value)
{
	const char *at = *table;
	bool quoted;
	int len;

	if (!at || !*at || *at == '}')
		return false;

	len = strcspn(++at, "=,}");
	*key = text("%.*s", len, at);
	at += len + (at[len] == '=');
	quoted = *at == '\'';
	at += quoted;
	len = strcspn(at, quoted ? "'" : ",}");
	*value = text("%.*s", len, at);
	*table = at + len + (quoted && at[len]);

	return true;
}

static const char *look_up(const char *table, const char *wanted)
{
	const char *key, *value, *otherwise = NULL;

	while (next_entry(&table, &key, &value)) {
		if (!*key)
			otherwise = value;
		else if (equal(key, wanted))
			return value;
	}

	return otherwise;
}

const char *overlay_values(const struct node *overlay, const char *name)
{
	const struct property *actions = node_property(overrides_of(overlay), name);
	const char *table = actions->size > CELL ? strchr(actions->value + CELL, '{') : NULL;
	const char *keys = " ", *key, *value;

	while (next_entry(&table, &key, &value))
		keys = text("%s%s ", keys, key);

	return keys;
}

/* The firmware has one syntax for numbers and flags: C's, with octal, or a word in lower case. */
static bool read_value(const char *string, u32 *number)
{
	static const char * const words[] = { " n no off false ", " y yes on true down ", " up " };
	char *end;

	*number = strtoull(string, &end, 0);
	if (!*end)
		return true;

	for (*number = 0; *number < ARRAY_SIZE(words); ++*number)
		if (!strchr(string, ' ') && strstr(words[*number], text(" %s ", string)))
			return true;

	return false;
}

/* An action such as "+1-2=3" wakes fragment 1, puts 2 to sleep, and lets the value decide on 3. */
static enum verdict switch_fragments(struct node *overlay, const char *action, const char *value,
				     const struct word *origin)
{
	u32 number;
	bool known = read_value(value, &number), on = !known || number;

	for (char *rest = text("%s", action); *rest;) {
		char sign = *rest++;
		struct node *fragment = *child_link(overlay,
						    text("fragment@%lu", strtoul(rest, &rest, 10)));
		struct node *body = fragment ? fragment->children : NULL;

		if (!body)
			continue;
		body->name = sign == '+' || (sign == '=' && on) ? "__overlay__" : "__dormant__";
		for (struct property *each = body->properties; each; each = each->next)
			each->origin = each->origin ?: origin;
	}

	return !known && strchr(action, '=') ? VALUE_TAKEN_AS_ON : VALUE_TAKEN;
}

static void set_cell(struct node *node, const char *name, size_t offset, u32 number)
{
	const struct property *old = node_property(node, name);
	size_t size = old && old->size > offset + CELL ? old->size : offset + CELL;
	const char *unit = strchr(node->name, '@');
	char *bytes = allocate(size);

	if (old)
		memcpy(bytes, old->value, old->size);
	memcpy(bytes + offset, &(__be32){ htobe32(number) }, CELL);
	set_property(node, name, bytes, size);

	if (unit && equal(name, "reg"))
		node->name = text("%.*s@%x", (int)(unit - node->name), node->name, number);
}

/* An action is a property's name, and then ":OFFSET" for a cell or "?" or "!" for a flag. */
static enum verdict set_target(struct node *node, const char *action, const char *value,
			       const struct word *origin)
{
	const char *type = action + strcspn(action, ":?!={");
	const char *name = text("%.*s", (int)(type - action), action);
	bool is_flag = *type == '?' || *type == '!';
	u32 number = 0;

	if ((is_flag || *type == ':') && !read_value(value, &number))
		return is_flag ? VALUE_NOT_A_FLAG : VALUE_NOT_A_NUMBER;

	if (*type == ':')
		set_cell(node, name, strtoul(type + 1, NULL, 10) % MAX_OFFSET, number);
	else if (is_flag && !!number == (*type == '?'))
		set_property(node, name, "", 0);
	else if (is_flag)
		delete_property(node, name);
	else if (equal(name, "name"))
		node->name = value;
	else
		set_property(node, name, value, strlen(value) + 1)->is_string = true;

	if (node_property(node, name))
		node_property(node, name)->origin = origin;

	return VALUE_TAKEN;
}

enum verdict overlay_set(struct node *overlay, const struct word *parameter)
{
	const struct property *actions = node_property(overrides_of(overlay), parameter->name);
	enum verdict verdict = VALUE_TAKEN;

	/* Each action is a node's phandle, or 0 for the fragments, and what to do with that. */
	for (size_t at = 0; at + CELL < actions->size && verdict == VALUE_TAKEN;) {
		u32 phandle = property_cell(actions, at);
		const char *action = actions->value + at + CELL;
		const char *source = action + strcspn(action, "={");
		const char *value = parameter->value ?: "true";
		struct node *node = find_phandle(overlay, phandle);

		at += CELL + strlen(action) + 1;
		if (!phandle) {
			verdict = switch_fragments(overlay, action, value, parameter);
			continue;
		}

		/* An action may bring its own value: in a table, as text or in the next cell. */
		if (*source == '{') {
			value = look_up(source, value);
		} else if (*source && source[1]) {
			value = source + 1;
		} else if (*source) {
			value = text("%u", property_cell(actions, at));
			at += CELL;
		}

		if (!value)
			verdict = VALUE_NOT_LISTED;
		else if (node)
			verdict = set_target(node, action, value, parameter);
	}

	return verdict;
}

static void merge_node(struct node *to, struct node *from)
{
	for (struct property *each; (each = from->properties);) {
		from->properties = each->next;
		if (equal(each->name, "phandle"))
			continue;
		delete_property(to, each->name);
		each->next = to->properties;
		to->properties = each;
	}

	for (struct node *child; (child = from->children);) {
		struct node **link = child_link(to, child->name);

		from->children = child->next;
		child->next = NULL;
		if (*link)
			merge_node(*link, child);
		else
			*link = child;
	}
}

/* Return: the path of a fragment's target in the board's tree, or its label there. */
static const char *target_name(struct node *overlay, const struct node *fragment)
{
	const struct property *path = node_property(fragment, "target-path");
	const struct node *fixups = *child_link(overlay, "__fixups__");
	const char *use = text("/%s:target:0", fragment->name);

	if (path)
		return path->value;
	for (const struct property *each = fixups ? fixups->properties : NULL; each;
	     each = each->next)
		if (memmem(each->value, each->size, use, strlen(use)))
			return each->name;

	return "";
}

void overlay_merge(struct node *board, struct node *overlay)
{
	/* The fragments for the overlay's own nodes go first, and are then empty. */
	for (struct node *fragment = overlay->children; fragment; fragment = fragment->next) {
		u32 phandle = property_cell(node_property(fragment, "target"), 0);
		struct node *body = *child_link(fragment, "__overlay__");
		struct node *target = find_phandle(overlay, phandle);

		if (body && target && target != overlay && !find_phandle(fragment, phandle))
			merge_node(target, body);
	}

	for (struct node *fragment = overlay->children; fragment; fragment = fragment->next) {
		struct node *body = *child_link(fragment, "__overlay__");

		if (body)
			merge_node(add_child(board, target_name(overlay, fragment)), body);
	}
}
