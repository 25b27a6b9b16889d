// SPDX-License-Identifier: GPL-2.0-only
/* The parameters of a compiled overlay: the properties of its node __overrides__ */

#include <endian.h>
#include <string.h>

#include "doctor.h"

#define FDT_MAGIC	0xd00dfeed

/* The first cells of the header, and the tokens that matter */
enum { MAGIC, TOTAL_SIZE, STRUCTURE_AT, STRINGS_AT, HEADER_CELLS };
enum { BEGIN_NODE = 1, END_NODE, PROPERTY };

/* A table is written "{key=value,key='a,b'}". An entry without a key lets any value in. */
static const char *keys_of(const char *action)
{
	const char *entry = strchr(action, '{'), *keys = " ";

	while (entry && *entry && *entry != '}') {
		int len = strcspn(++entry, "=,}");

		if (!len)
			return "";
		keys = text("%s%.*s ", keys, len, entry);

		for (bool quoted = false; *entry && (quoted || !strchr(",}", *entry)); entry++)
			quoted ^= *entry == '\'';
	}

	/* A table of references goes on after a zero byte, where its other keys are not seen. */
	return entry && *entry ? keys : "";
}

const char *overlay_parameter(const char *path, const char *name)
{
	size_t size;
	const __be32 *cells = read_file(path, &size);
	size_t count = size / sizeof(*cells);
	bool in_overrides = false;

	if (count < HEADER_CELLS || be32toh(cells[MAGIC]) != FDT_MAGIC)
		return NULL;

	/* No token of interest is among the last three cells. */
	for (u64 at = be32toh(cells[STRUCTURE_AT]) / sizeof(*cells); at + 3 < count;) {
		u32 token = be32toh(cells[at++]);

		if (token == BEGIN_NODE) {
			in_overrides = equal((const char *)&cells[at], "__overrides__");
			at += strlen((const char *)&cells[at]) / sizeof(*cells) + 1;
		} else if (token == END_NODE) {
			in_overrides = false;
		} else if (token == PROPERTY) {
			u64 len = be32toh(cells[at]);
			u64 name_at = (u64)be32toh(cells[STRINGS_AT]) + be32toh(cells[at + 1]);

			/* The value is a phandle, and then what to do with that node. */
			if (in_overrides && name_at < size &&
			    equal((const char *)cells + name_at, name))
				return keys_of((const char *)&cells[at + 3]);
			at += 2 + (len + sizeof(*cells) - 1) / sizeof(*cells);
		}
	}

	return NULL;
}
