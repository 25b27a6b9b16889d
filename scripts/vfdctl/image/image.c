// SPDX-License-Identifier: GPL-2.0-only
/* What the picture formats share */

#include <err.h>
#include <stdlib.h>
#include <sys/param.h>

#include "../lib/options.h"
#include "image.h"

struct image image_new(unsigned int width, unsigned int height)
{
	return (struct image){
		.width = width,
		.height = height,
		.dots = allocate((size_t)width * height),
		.opposite = { WHITE, 0 },
	};
}

struct greys image_greys(const struct image *image)
{
	struct greys greys = { WHITE, 0 };

	for (size_t i = 0; i < image->width * image->height; i++) {
		greys.min = MIN(greys.min, image->dots[i]);
		greys.max = MAX(greys.max, image->dots[i]);
	}

	return greys;
}

void image_check_size(const char *name, u32 width, u32 height)
{
	if (!width || !height)
		errx(EXIT_FAILURE, "%s: damaged: its size is %ux%u", name, width, height);
	if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILURE,
		     "%s: too large: %ux%u, where the most is %u a side and %u megapixels",
		     name, width, height, MAX_SIDE, MAX_MEGAPIXELS);
}

struct image image_for_file(const char *name, u32 width, u32 height)
{
	image_check_size(name, width, height);

	return image_new(width, height);
}

/* The weights for luma are the driver's. A transparent pixel stays dark even with --invert. */
void image_put(struct image *image, unsigned int x, unsigned int y, const u8 rgba[4])
{
	unsigned int luma = (77 * rgba[0] + 150 * rgba[1] + 29 * rgba[2]) >> 8;
	unsigned int grey = options.invert ? WHITE - luma : luma;
	u8 opposite = (WHITE - grey) * rgba[3] / WHITE;

	image->opposite.min = MIN(image->opposite.min, opposite);
	image->opposite.max = MAX(image->opposite.max, opposite);
	*image_dot(image, x, y) = grey * rgba[3] / WHITE;
}

struct image image_upright(const struct image *image, unsigned int orientation)
{
	bool from_right = orientation == 2 || orientation == 3 || orientation == 7 ||
			  orientation == 8;
	bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 ||
			   orientation == 7;
	bool sideways = orientation >= 5 && orientation <= 8;
	struct image upright = *image;

	upright.width = sideways ? image->height : image->width;
	upright.height = sideways ? image->width : image->height;
	upright.dots = allocate(image->width * image->height);

	for (unsigned int row = 0; row < image->height; row++) {
		unsigned int y = from_bottom ? image->height - 1 - row : row;

		for (unsigned int column = 0; column < image->width; column++) {
			unsigned int x = from_right ? image->width - 1 - column : column;

			*image_dot(&upright, sideways ? y : x, sideways ? x : y) =
				*image_dot(image, column, row);
		}
	}

	return upright;
}

void image_make_upright(struct image *image, unsigned int orientation)
{
	u8 *stored = image->dots;

	if (orientation > 1) {
		*image = image_upright(image, orientation);
		free(stored);
	}
}

void image_cut_short(FILE *file, const char *name)
{
	if (ferror(file))
		err(EXIT_FAILURE, "%s", name);

	errx(EXIT_FAILURE, "%s: damaged: the file is cut short", name);
}
