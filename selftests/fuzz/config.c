// SPDX-License-Identifier: GPL-2.0-only
/* "vfdctl config": reading config.txt, and checking it against the real overlays */

#include <string.h>

#include "commands.h"
#include "fuzz.h"

void fuzz(const u8 *bytes, size_t size)
{
	/* An include must not lead out of the made-up system. */
	if (memmem(bytes, size, "..", 2))
		return;

	fuzz_file("boot/firmware/config.txt", bytes, size);
	command_config(NULL);
}
