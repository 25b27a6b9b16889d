// SPDX-License-Identifier: GPL-2.0-only
/* /etc/noritake-vfd.conf, and the part numbers and parameters on its lines */

#include <assert.h>
#include <string.h>

#include "fuzz.h"
#include "system/ports.h"

/* What "vfdctl identify" prints as the number must be read as the same part again. */
static void check_number(const char *words)
{
	struct part_number number, again;
	const char *name;

	if (part_number_read(&words, &number))
		return;

	name = number.name;
	assert(part_number_begins(name) && !part_number_read(&name, &again));
	assert(!*name && equal(again.name, number.name));
	assert(again.width == number.width && again.height == number.height);
}

void fuzz(const u8 *bytes, size_t size)
{
	fuzz_file(PORTS_FILE, bytes, size);

	for (const struct port_line *line = ports_read(); line; line = line->next) {
		const struct vfd_ldisc_description *description;
		const char *words = line->parameters;

		check_number(words);
		if (ports_describe(&words, &description))
			continue;

		/* The line discipline would refuse anything else as malformed. */
		assert(description->count <= VFD_LDISC_MAX_PROPERTIES);
		for (u32 i = 0; i < description->count; i++) {
			const struct vfd_ldisc_property *property = &description->properties[i];

			assert(memchr(property->string, 0, sizeof(property->string)));
			assert(property->node <= VFD_LDISC_MAX_CHILDREN);
			assert(property->nr_cells <= VFD_LDISC_MAX_CELLS);
		}
	}
}
