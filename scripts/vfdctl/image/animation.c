// SPDX-License-Identifier: GPL-2.0-only
/* What animated GIF and PNG files share: their limits, and taking a frame away again */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "animation.h"

#define MAX_TOTAL_MEGAPIXELS	500

/* Browsers replace a very short delay with a default, and files rely on that. */
#define MAX_IGNORED_DELAY_MS	10
#define DEFAULT_DELAY_MS	100

void animation_check_count(const char *name, u32 count)
{
	if (count > MAX_FRAMES)
		errx(EXIT_FAILURE, "%s: too large: it has over %u frames", name, MAX_FRAMES);
}

struct image animation_canvas(const char *name, u32 count, u32 width, u32 height)
{
	struct image canvas;

	animation_check_count(name, count);
	if ((u64)count * width * height > MAX_TOTAL_MEGAPIXELS * 1000000)
		errx(EXIT_FAILURE,
		     "%s: too large: %u frames of %ux%u, where the most is %u megapixels in all",
		     name, count, width, height, MAX_TOTAL_MEGAPIXELS);

	canvas = image_for_file(name, width, height);
	canvas.is_frame = count > 1;

	return canvas;
}

unsigned int animation_delay(unsigned int ms)
{
	return ms > MAX_IGNORED_DELAY_MS ? ms : DEFAULT_DELAY_MS;
}

u8 *animation_save_background(const struct image *canvas, struct area area, enum disposal disposal)
{
	u8 *background;

	if (disposal == FRAME_STAYS)
		return NULL;

	background = allocate(area.width * area.height);
	for (u32 y = 0; disposal == FRAME_IS_UNDONE && y < area.height; y++)
		memcpy(background + y * area.width, image_dot(canvas, area.left, area.top + y),
		       area.width);

	return background;
}

void animation_restore_background(struct image *canvas, struct area area, u8 *background)
{
	for (u32 y = 0; background && y < area.height; y++)
		memcpy(image_dot(canvas, area.left, area.top + y), background + y * area.width,
		       area.width);
	free(background);
}
