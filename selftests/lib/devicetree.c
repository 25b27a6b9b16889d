// SPDX-License-Identifier: GPL-2.0-only
/* A small device-tree compiler, since the guest has none. */

#include <ctype.h>
#include <endian.h>
#include <obstack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "devicetree.h"

#define obstack_chunk_alloc	malloc
#define obstack_chunk_free	free

#define FDT_MAGIC	0xd00dfeed
#define FDT_VERSION	17
#define FDT_COMPATIBLE	16
#define FDT_HEADER_SIZE	40
#define FDT_RESERVE_END	16

enum token { FDT_BEGIN_NODE = 1, FDT_END_NODE, FDT_PROP, FDT_END = 9 };

#define NAME_PUNCTUATION	",._+-#@"
#define OWN_PHANDLE		1
#define MAX_REFERENCES		16

/**
 * struct item - a node or a property
 * @next: its next sibling
 * @name: its name
 * @is_node: which it is
 * @deleted: leave it out
 * @children: a node's first child or property
 * @value: a property's bytes
 * @size: how many
 * @references: the offsets in them of phandles, big-endian
 * @nr_references: how many
 */
struct item {
	struct item *next;
	const char *name;
	bool is_node;
	bool deleted;
	struct item *children;
	const void *value;
	size_t size;
	u32 references[MAX_REFERENCES];
	unsigned int nr_references;
};

struct compiler {
	const char *at;
	struct obstack pool;
	FILE *structure;
	FILE *strings;
};

static bool accept(struct compiler *c, const char *text)
{
	while (isspace(*c->at))
		c->at++;
	if (strncmp(c->at, text, strlen(text)))
		return false;

	c->at += strlen(text);
	return true;
}

static const char *parse_name(struct compiler *c)
{
	const char *start;

	accept(c, "");
	start = c->at;
	while (*c->at && (isalnum(*c->at) || strchr(NAME_PUNCTUATION, *c->at)))
		c->at++;

	return c->at == start ? NULL : obstack_copy0(&c->pool, start, c->at - start);
}

static struct item *find_or_add(struct compiler *c, struct item *parent, const char *name,
				bool is_node)
{
	struct item **link = &parent->children;

	while (*link && ((*link)->is_node != is_node || strcmp((*link)->name, name)))
		link = &(*link)->next;
	if (!*link) {
		*link = obstack_alloc(&c->pool, sizeof(**link));
		**link = (struct item){ .name = name, .is_node = is_node };
	}
	(*link)->deleted = false;

	return *link;
}

static bool parse_number(struct compiler *c, int base, u32 *number)
{
	const char *start = c->at;

	*number = strtoll(start, (char **)&c->at, base);
	return c->at != start;
}

static bool parse_cell(struct compiler *c, struct item *property)
{
	u32 cell = OWN_PHANDLE;

	if (accept(c, "&")) {
		if (property->nr_references == MAX_REFERENCES)
			return false;
		property->references[property->nr_references++] =
			htobe32(obstack_object_size(&c->pool));
		while (isalnum(*c->at))
			c->at++;
	} else if (!parse_number(c, 0, &cell)) {
		return false;
	}

	cell = htobe32(cell);
	obstack_grow(&c->pool, &cell, sizeof(cell));
	return true;
}

/* Adds a string, a list of cells or a list of bytes to the value that is growing in the pool. */
static bool parse_part(struct compiler *c, struct item *property)
{
	u32 byte;

	if (accept(c, "\"")) {
		size_t len = strcspn(c->at, "\"");

		obstack_grow0(&c->pool, c->at, len);
		c->at += len;
		return accept(c, "\"");
	}
	if (accept(c, "<")) {
		while (!accept(c, ">"))
			if (!parse_cell(c, property))
				return false;
		return true;
	}
	if (!accept(c, "["))
		return false;

	while (parse_number(c, 16, &byte))
		obstack_1grow(&c->pool, byte);
	return accept(c, "]");
}

static bool parse_value(struct compiler *c, struct item *property)
{
	property->nr_references = 0;
	if (accept(c, "=")) {
		do {
			if (!parse_part(c, property))
				return false;
		} while (accept(c, ","));
	}
	property->size = obstack_object_size(&c->pool);
	property->value = obstack_finish(&c->pool);

	return true;
}

static bool parse_item(struct compiler *c, struct item *parent)
{
	bool delete_node = accept(c, "/delete-node/");
	bool delete = delete_node || accept(c, "/delete-property/");
	const char *name = parse_name(c);

	if (!name)
		return false;

	if (delete) {
		find_or_add(c, parent, name, delete_node)->deleted = true;
	} else if (accept(c, "{")) {
		struct item *node = find_or_add(c, parent, name, true);

		while (!accept(c, "}"))
			if (!parse_item(c, node))
				return false;
	} else if (!parse_value(c, find_or_add(c, parent, name, false))) {
		return false;
	}

	return accept(c, ";");
}

static void put_word(FILE *out, u32 word)
{
	word = htobe32(word);
	fwrite(&word, sizeof(word), 1, out);
}

static void put_padded(FILE *out, const void *data, size_t size)
{
	fwrite(data, 1, size, out);
	while (size++ % sizeof(u32))
		fputc(0, out);
}

static void put_property(struct compiler *c, const char *name, const void *value, size_t size)
{
	put_word(c->structure, FDT_PROP);
	put_word(c->structure, size);
	put_word(c->structure, ftell(c->strings));
	put_padded(c->structure, value, size);
	fwrite(name, 1, strlen(name) + 1, c->strings);
}

static void begin_node(struct compiler *c, const char *name)
{
	put_word(c->structure, FDT_BEGIN_NODE);
	put_padded(c->structure, name, strlen(name) + 1);
}

/* With @fixups, each property gives the places of its phandles in place of its value. */
static void put_node(struct compiler *c, const struct item *node, bool fixups)
{
	const struct item *item;

	begin_node(c, node->name);
	for (item = node->children; item; item = item->next) {
		if (item->is_node || item->deleted)
			continue;
		if (!fixups)
			put_property(c, item->name, item->value, item->size);
		else if (item->nr_references)
			put_property(c, item->name, item->references,
				     item->nr_references * sizeof(u32));
	}
	for (item = node->children; item; item = item->next)
		if (item->is_node && !item->deleted)
			put_node(c, item, fixups);
	put_word(c->structure, FDT_END_NODE);
}

static void *flatten(struct compiler *c, const struct item *fragment, size_t *size)
{
	const u32 structure_offset = FDT_HEADER_SIZE + FDT_RESERVE_END;
	size_t structure_size, strings_size;
	char *structure, *strings, *blob;
	FILE *out;

	c->structure = open_memstream(&structure, &structure_size);
	c->strings = open_memstream(&strings, &strings_size);
	begin_node(c, "");
	put_node(c, fragment, false);
	begin_node(c, "__local_fixups__");
	put_node(c, fragment, true);
	put_word(c->structure, FDT_END_NODE);
	put_word(c->structure, FDT_END_NODE);
	put_word(c->structure, FDT_END);
	fclose(c->structure);
	fclose(c->strings);

	const u32 header[(FDT_HEADER_SIZE + FDT_RESERVE_END) / sizeof(u32)] = {
		FDT_MAGIC,
		structure_offset + structure_size + strings_size,
		structure_offset,
		structure_offset + structure_size,
		FDT_HEADER_SIZE,
		FDT_VERSION,
		FDT_COMPATIBLE,
		0,
		strings_size,
		structure_size,
	};

	out = open_memstream(&blob, size);
	for (size_t i = 0; i < structure_offset / sizeof(u32); i++)
		put_word(out, header[i]);
	fwrite(structure, 1, structure_size, out);
	fwrite(strings, 1, strings_size, out);
	fclose(out);
	free(structure);
	free(strings);

	return blob;
}

void *overlay_compile(const char *source, size_t *size)
{
	struct item fragment = { .name = "fragment@0", .is_node = true };
	struct compiler c = { .at = source };
	struct item *overlay, *property;
	const u32 phandle = htobe32(OWN_PHANDLE);
	void *blob = NULL;

	obstack_init(&c.pool);
	property = find_or_add(&c, &fragment, "target-path", false);
	property->value = "/";
	property->size = sizeof("/");
	overlay = find_or_add(&c, &fragment, "__overlay__", true);

	if (parse_item(&c, overlay)) {
		property = find_or_add(&c, overlay->children, "phandle", false);
		property->value = &phandle;
		property->size = sizeof(phandle);
		blob = flatten(&c, &fragment, size);
	} else {
		note("device-tree syntax error at: %.40s", c.at);
	}
	obstack_free(&c.pool, NULL);

	return blob;
}
