// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl's reader of C arrays and XBM. The first byte chooses --columns and --size. */

#include <assert.h>

#include "fuzz.h"
#include "image/image.h"
#include "lib/options.h"

void fuzz(const u8 *bytes, size_t size)
{
	struct image image;

	if (!size)
		return;
	options.columns = *bytes & 1;
	options.width = *bytes >> 1 & 15;
	options.height = options.width ? 1 + (*bytes >> 5) * 2 : 0;

	image = array_load(fuzz_stream(bytes + 1, size - 1), "input");

	/* A number has sixteen dots at most, and takes a digit at least. */
	assert(image.width && image.height && (u64)image.width * image.height <= 16 * size);
	for (size_t i = 0; i < image.width * image.height; i++)
		assert(!image.dots[i] || image.dots[i] == WHITE);
}
