/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures in files */
#ifndef VFDCTL_IMAGE_H
#define VFDCTL_IMAGE_H

#include "util.h"

#define WHITE	255

/**
 * struct image - a picture in greys
 * @width: dots across
 * @height: dots down
 * @dots: row by row, from 0 (dark) to WHITE (lit)
 */
struct image {
	unsigned int width;
	unsigned int height;
	u8 *dots;
};

static inline u8 *image_dot(const struct image *image, unsigned int x, unsigned int y)
{
	return &image->dots[(size_t)y * image->width + x];
}

struct image image_new(unsigned int width, unsigned int height);

/* Reads a PNG or Netpbm file, or ends the program with the reason. */
struct image image_load(const char *name);

/* For the formats' readers: a dark image, unless the file claims an absurd size */
struct image image_for_file(const char *name, u32 width, u32 height);

/* For the formats' readers: the grey of 8-bit red, green, blue and alpha, on dark glass */
u8 image_grey(const u8 rgba[4]);

/* For the formats' readers: end the program after a short read. */
noreturn void image_cut_short(FILE *file, const char *name);

/* The readers begin after the first two bytes. The writers take only dark and WHITE. */
struct image png_load(FILE *file, const char *name);
void png_save(FILE *file, const char *name, const struct image *image);
struct image netpbm_load(FILE *file, const char *name, char kind);
void netpbm_save(FILE *file, char kind, const struct image *image);

#endif
