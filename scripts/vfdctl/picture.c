// SPDX-License-Identifier: GPL-2.0-only
/* Scaling an image to a display, and choosing which dots to light */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "commands.h"
#include "picture.h"

/* Greys that are closer than this are a blank picture's noise. */
#define LEAST_CONTRAST	8

static void upright_size(const struct display *display, unsigned int *width, unsigned int *height)
{
	*width = display->rotation % 180 ? display->height : display->width;
	*height = display->rotation % 180 ? display->width : display->height;
}

struct image picture_new(const struct display *display)
{
	unsigned int width, height;

	upright_size(display, &width, &height);

	return image_new(width, height);
}

void picture_room(const struct display *display, unsigned int *width, unsigned int *height)
{
	upright_size(display, width, height);
	if (options.width) {
		*width = MIN(*width, options.width);
		*height = MIN(*height, options.height);
	}
}

/* The mean of the pixels that become dot (@x, @y) of @scaled */
static u8 average(const struct image *image, const struct image *scaled, unsigned int x,
		  unsigned int y)
{
	unsigned int left = x * image->width / scaled->width;
	unsigned int top = y * image->height / scaled->height;
	unsigned int right = MAX((x + 1) * image->width / scaled->width, left + 1);
	unsigned int bottom = MAX((y + 1) * image->height / scaled->height, top + 1);
	unsigned int count = (right - left) * (bottom - top);
	u64 sum = 0;

	for (y = top; y < bottom; y++)
		for (x = left; x < right; x++)
			sum += *image_dot(image, x, y);

	return (sum + count / 2) / count;
}

static struct image scale(const struct image *image, unsigned int width, unsigned int height)
{
	struct image scaled;

	if (image->width * height > image->height * width)
		height = MAX((image->height * width + image->width / 2) / image->width, 1);
	else
		width = MAX((image->width * height + image->height / 2) / image->height, 1);

	scaled = image_new(width, height);
	for (unsigned int y = 0; y < height; y++)
		for (unsigned int x = 0; x < width; x++)
			*image_dot(&scaled, x, y) = average(image, &scaled, x, y);

	return scaled;
}

/* With --dither this is Floyd and Steinberg's method. Errors are kept in sixteenths. */
static void light_dots(struct image *image, int threshold)
{
	size_t pitch = image->width + 2;
	int *errors = allocate(pitch * (image->height + 1) * sizeof(*errors));

	for (unsigned int y = 0; y < image->height; y++) {
		for (unsigned int x = 0; x < image->width; x++) {
			int *here = &errors[y * pitch + x + 1];
			u8 *dot = image_dot(image, x, y);
			int grey = *dot + *here / 16;
			int error;

			*dot = grey >= threshold ? WHITE : 0;
			error = options.dither ? grey - *dot : 0;
			here[1] += 7 * error;
			here[pitch - 1] += 3 * error;
			here[pitch] += 5 * error;
			here[pitch + 1] += error;
		}
	}
	free(errors);
}

static int threshold_of(const struct display *display)
{
	return atoi(display_get(display, "threshold"));
}

struct image picture_render(const struct display *display, const struct image *image,
			    unsigned int width, unsigned int height)
{
	struct image dots = scale(image, width, height);

	light_dots(&dots, threshold_of(display));

	return dots;
}

void picture_place(struct image *picture, const struct image *dots, unsigned int from,
		   unsigned int width)
{
	unsigned int left = (picture->width - width) / 2;
	unsigned int top = (picture->height - dots->height) / 2;

	for (unsigned int y = 0; y < dots->height; y++)
		memcpy(image_dot(picture, left, top + y), image_dot(dots, from, y), width);
}

static struct greys greys_of(const struct image *image)
{
	struct greys greys = { WHITE, 0 };

	for (size_t i = 0; i < image->width * image->height; i++) {
		greys.least = MIN(greys.least, image->dots[i]);
		greys.most = MAX(greys.most, image->dots[i]);
	}

	return greys;
}

static bool has_art(struct greys greys)
{
	return greys.most - greys.least >= LEAST_CONTRAST;
}

static bool straddles(struct greys greys, int threshold)
{
	return greys.least < threshold && greys.most >= threshold;
}

/* Return: what would bring back the art of @image, or NULL if it has none. */
static const char *cure_for(const struct image *image, int threshold, bool shrunk)
{
	const char *flip = options.invert ? "leave out --invert" : "use --invert";
	struct greys greys = greys_of(image);

	if (!has_art(greys) && !has_art(image->opposite))
		return NULL;
	if (!straddles(greys, threshold) && straddles(image->opposite, threshold))
		return shrunk && !options.dither ? text("%s, with --dither for thin lines", flip) :
						   flip;
	if (!has_art(greys))
		return text("%s, with --dither", flip);

	return options.dither ? "give it bolder lines or more contrast" : "use --dither";
}

bool picture_is_blank(const struct image *dots)
{
	return !has_art(greys_of(dots));
}

bool picture_check(const struct display *display, const struct image *dots,
		   const struct image *image, const char *name)
{
	const char *cure;

	if (!picture_is_blank(dots))
		return true;

	cure = cure_for(image, threshold_of(display), dots->width < image->width);
	if (cure)
		warnx("%s: the whole picture is lost, as %s; %s", name,
		      *dots->dots ? "every dot is lit" : "no dot is bright enough to light", cure);
	else if (!*dots->dots)
		warnx("%s: no dot is bright enough to light; try --invert or --dither", name);

	return !cure;
}

struct image picture_fit(const struct display *display, const struct image *image,
			 unsigned int width, unsigned int height, const char *name)
{
	struct image picture = picture_new(display);
	struct image dots = picture_render(display, image, width, height);

	if (name && !picture_check(display, &dots, image, name))
		exit(EXIT_FAILURE);
	picture_place(&picture, &dots, 0, dots.width);
	free(dots.dots);

	return picture;
}

static bool glass_dot(const struct display *display, const struct image *picture, unsigned int x,
		      unsigned int y)
{
	unsigned int from_right = display->width - 1 - x, from_bottom = display->height - 1 - y;

	switch (display->rotation) {
	case 90:
		return *image_dot(picture, y, from_right);
	case 180:
		return *image_dot(picture, from_right, from_bottom);
	case 270:
		return *image_dot(picture, from_bottom, x);
	default:
		return *image_dot(picture, x, y);
	}
}

u8 picture_byte(const struct display *display, const struct image *picture, unsigned int x,
		unsigned int band)
{
	u8 byte = 0;

	for (unsigned int y = 0; y < BAND_HEIGHT; y++)
		byte = byte << 1 | glass_dot(display, picture, x, band * BAND_HEIGHT + y);

	return byte;
}
