/* SPDX-License-Identifier: GPL-2.0-only */
/* Images made to fit a display: of its size, and every dot either dark or WHITE */
#ifndef VFDCTL_PICTURE_H
#define VFDCTL_PICTURE_H

#include "display.h"
#include "image.h"

#define BAND_HEIGHT	8

/* A dark picture, the framebuffer's way up */
struct image picture_new(const struct display *display);

/* The room for a picture: the framebuffer, or less if --size says so */
void picture_room(const struct display *display, unsigned int *width, unsigned int *height);

/* Scales @image to fit @width by @height, keeping its shape, and centres it on a new picture. */
struct image picture_fit(const struct display *display, const struct image *image,
			 unsigned int width, unsigned int height);

/* Reads a file and fits it to the room. */
struct image picture_load(const struct display *display, const char *name);

/* Warns if nothing is lit. */
void picture_check(const struct image *picture, const char *name);

/* Eight dots of the glass, where the driver's rotation would put them; bit 7 is on top. */
u8 picture_byte(const struct display *display, const struct image *picture, unsigned int x,
		unsigned int band);

/* Puts a picture on the glass through the framebuffer, and waits until it is there. */
void picture_show(const struct display *display, const struct image *picture);

#endif
