// SPDX-License-Identifier: GPL-2.0-only
/* Fitting an image to a display, and warning if nothing is left of it */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../lib/options.h"
#include "picture.h"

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

void picture_max_size(const struct display *display, unsigned int *width, unsigned int *height)
{
	upright_size(display, width, height);
	if (options.width) {
		*width = MIN(*width, options.width);
		*height = MIN(*height, options.height);
	}
}

static int threshold_of(const struct display *display)
{
	return atoi(display_get(display, "threshold"));
}

static struct image render(const struct display *display, const struct image *image,
			   unsigned int width, unsigned int height)
{
	struct image dots = image_scale(image, width, height);

	image_even_blocks(image, &dots);
	image_threshold(&dots, threshold_of(display));

	return dots;
}

/* A stream may bring the same code in every frame, so this is said only once. */
static void warn_of_spoilt_code(const struct image *dots)
{
	static bool has_warned;

	if (!dots->qr_needs || has_warned)
		return;

	warnx("the QR code will not scan: it needs %u dots a side, and has %u; %s", dots->qr_needs,
	      MIN(dots->width, dots->height), "shorten its text, or lower its error correction");
	has_warned = true;
}

struct image picture_render(const struct display *display, const struct image *image,
			    unsigned int width, unsigned int height)
{
	struct image dots = render(display, image, width, height);

	warn_of_spoilt_code(&dots);

	return dots;
}

static void centre(struct image *picture, const struct image *dots)
{
	unsigned int left = (picture->width - dots->width) / 2;
	unsigned int top = (picture->height - dots->height) / 2;

	for (unsigned int y = 0; y < dots->height; y++)
		memcpy(image_dot(picture, left, top + y), image_dot(dots, 0, y), dots->width);
}

static bool has_contrast(struct greys greys)
{
	return greys.max - greys.min >= MIN_CONTRAST;
}

static bool straddles(struct greys greys, int threshold)
{
	return greys.min < threshold && greys.max >= threshold;
}

/* Return: what would bring back the art of @image, or NULL if it has none. */
static const char *advice_for(const struct image *image, int threshold, bool shrunk)
{
	const char *flip = options.invert ? "leave out --invert" : "use --invert";
	struct greys greys = image_greys(image);

	if (!has_contrast(greys) && !has_contrast(image->opposite))
		return NULL;
	if (!straddles(greys, threshold) && straddles(image->opposite, threshold))
		return shrunk && !options.dither ? text("%s, with --dither for thin lines", flip) :
						   flip;
	if (!has_contrast(greys))
		return text("%s, with --dither", flip);

	return options.dither ? "give it bolder lines or more contrast" : "use --dither";
}

bool picture_is_blank(const struct image *dots)
{
	return !has_contrast(image_greys(dots));
}

bool picture_check(const struct display *display, const struct image *dots,
		   const struct image *image, const char *name)
{
	const char *advice;

	if (!picture_is_blank(dots))
		return true;

	advice = advice_for(image, threshold_of(display), dots->width < image->width);
	if (advice)
		warnx("%s: the whole picture is lost, as %s; %s", name,
		      *dots->dots ? "every dot is lit" : "no dot is bright enough to light",
		      advice);
	else if (!*dots->dots)
		warnx("%s: no dot is bright enough to light; try --invert or --dither", name);

	return !advice;
}

struct image picture_fit(const struct display *display, const struct image *image,
			 unsigned int width, unsigned int height, const char *name)
{
	struct image picture = picture_new(display);
	struct image dots = render(display, image, width, height);

	if (name)
		warn_of_spoilt_code(&dots);
	if (name && !picture_check(display, &dots, image, name))
		exit(EXIT_FAILURE);
	centre(&picture, &dots);
	free(dots.dots);

	return picture;
}

static bool screen_dot(const struct display *display, const struct image *picture, unsigned int x,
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
		byte = byte << 1 | screen_dot(display, picture, x, band * BAND_HEIGHT + y);

	return byte;
}
