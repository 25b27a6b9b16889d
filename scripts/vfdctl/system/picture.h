/* SPDX-License-Identifier: GPL-2.0-only */
/* Images made to fit a display: of its size, and every dot either dark or WHITE */
#ifndef VFDCTL_PICTURE_H
#define VFDCTL_PICTURE_H

#include "../image/image.h"
#include "display.h"

#define BAND_HEIGHT	8

/* Return: a dark picture of the framebuffer's size. */
struct image picture_new(const struct display *display);

/* Gives the largest size for a picture: the framebuffer's, or less if --size says so. */
void picture_max_size(const struct display *display, unsigned int *width, unsigned int *height);

/*
 * Scales @image to fit @width by @height, keeping its shape, and makes each dot dark or WHITE.
 * It warns of a QR code that has too little room.
 */
struct image picture_render(const struct display *display, const struct image *image,
			    unsigned int width, unsigned int height);

/*
 * Renders @image, and centres it on a new picture. Given its file's @name, this ends the program
 * if picture_check() fails.
 */
struct image picture_fit(const struct display *display, const struct image *image,
			 unsigned int width, unsigned int height, const char *name);

/* Return: true if the rendered @dots are all lit or all dark. */
bool picture_is_blank(const struct image *dots);

/**
 * picture_check() - warn if rendering lit nothing, or lost all the art
 * @display: what it was rendered for
 * @dots: the result
 * @image: what the file holds
 * @name: the file
 *
 * Return: false if @dots are blank and @image is not.
 */
bool picture_check(const struct display *display, const struct image *dots,
		   const struct image *image, const char *name);

/* Return: a column of eight dots of the screen, rotated as the driver would; bit 7 is on top. */
u8 picture_byte(const struct display *display, const struct image *picture, unsigned int x,
		unsigned int band);

#endif
