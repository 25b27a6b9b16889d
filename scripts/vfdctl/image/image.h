/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures in files */
#ifndef VFDCTL_IMAGE_H
#define VFDCTL_IMAGE_H

#include "../lib/util.h"

#define WHITE	255

/**
 * struct greys - a range of them
 * @min: the darkest
 * @max: the brightest
 */
struct greys {
	u8 min;
	u8 max;
};

/**
 * struct image - a picture in greys
 * @width: dots across
 * @height: dots down
 * @dots: row by row, from 0 (dark) to WHITE (lit)
 * @opposite: what a file's pixels would span with the other choice of --invert
 */
struct image {
	unsigned int width;
	unsigned int height;
	u8 *dots;
	struct greys opposite;
};

/**
 * struct frames - takes the frames of an animation as they are read
 * @add: called for each, with the time for which it stays
 * @plays: set to how often they are shown; 0 is without end
 */
struct frames {
	void (*add)(struct frames *frames, const struct image *image, unsigned int ms);
	unsigned int plays;
};

#define MAX_FRAMES	10000

static inline u8 *image_dot(const struct image *image, unsigned int x, unsigned int y)
{
	return &image->dots[(size_t)y * image->width + x];
}

struct image image_new(unsigned int width, unsigned int height);

/* Return: a copy of @image that just fits @width by @height, and has the same shape. */
struct image image_scale(const struct image *image, unsigned int width, unsigned int height);

/* Makes each dot WHITE if it reaches @threshold, and dark otherwise. */
void image_threshold(struct image *image, int threshold);

/**
 * image_next() - read the next picture of a stream, or end the program with the reason
 * @file: the stream; only one is read at a time
 * @name: its name, for messages
 * @frames: is given every frame of an animation; NULL to read only the first
 * @image: set to the last frame that was read; the caller frees its dots
 *
 * PNG, JPEG, BMP and Netpbm pictures may follow one another, and this returns as soon as the last
 * byte of one has come. Any other format must be alone. An empty stream is an error, but what
 * follows a picture and is none only ends the stream, with a warning.
 *
 * Return: false at the end of the stream, with @image unchanged.
 */
bool image_next(FILE *file, const char *name, struct frames *frames, struct image *image);

/**
 * image_load() - read a file's first picture, or end the program with the reason
 * @name: the file, or "-"
 * @frames: is given every frame, if there are several; NULL to read only the first
 *
 * Return: the last frame that was read.
 */
struct image image_load(const char *name, struct frames *frames);

/* For the formats' readers: end the program if the file claims an absurd size. */
void image_check_size(const char *name, u32 width, u32 height);

/* For the formats' readers: a dark image, once its size has passed */
struct image image_for_file(const char *name, u32 width, u32 height);

/* For the formats' readers: set a dot from 8-bit red, green, blue and alpha, over black. */
void image_put(struct image *image, unsigned int x, unsigned int y, const u8 rgba[4]);

/* For the formats' readers: end the program after a short read. */
noreturn void image_cut_short(FILE *file, const char *name);

/* These readers begin after the first two bytes. The writers take only dark and WHITE. */
struct image png_load(FILE *file, const char *name);
void png_save(FILE *file, const char *name, const struct image *image);
struct image netpbm_load(FILE *file, const char *name, char kind);
void netpbm_save(FILE *file, char kind, const struct image *image);

/* These begin at the first byte. The weak ones are NULL in a build without their libraries. */
[[gnu::weak]] struct image jpeg_load(FILE *file, const char *name, bool *has_attachments);
[[gnu::weak]] struct image gif_load(FILE *file, const char *name, struct frames *frames);
struct image bmp_load(FILE *file, const char *name);
struct image xbm_load(FILE *file, const char *name);

#endif
