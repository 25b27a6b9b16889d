// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl's reader of Netpbm, and the scaling of what it gives */

#include <assert.h>

#include "fuzz.h"
#include "image/image.h"

void fuzz(const u8 *bytes, size_t size)
{
	struct image image;

	if (size < 2 || bytes[0] != 'P' || bytes[1] < '1' || bytes[1] > '7')
		return;

	image = netpbm_load(fuzz_stream(bytes + 2, size - 2), "input", bytes[1]);

	/* No picture is accepted without a bit of input for each dot. */
	assert(image.width && image.height && (u64)image.width * image.height <= 8 * size);
	image = image_scale(&image, 32, 16);
	assert(image.width <= 32 && image.height <= 16);
}
