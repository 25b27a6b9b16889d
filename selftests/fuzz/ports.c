// SPDX-License-Identifier: GPL-2.0-only
/* /etc/noritake-vfd.conf, and the parameters on its lines */

#include <assert.h>
#include <string.h>

#include "fuzz.h"
#include "system/ports.h"

void fuzz(const u8 *bytes, size_t size)
{
	fuzz_file(PORTS_FILE, bytes, size);

	for (const struct port_line *line = ports_read(); line; line = line->next) {
		const struct vfd_ldisc_description *description;

		if (parameters_describe(line->parameters, &description))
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
