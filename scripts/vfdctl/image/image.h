/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures in files */
#ifndef VFDCTL_IMAGE_H
#define VFDCTL_IMAGE_H

#include "../lib/util.h"

#define WHITE	255

/* Greys that are closer than this are a blank picture's noise. */
#define MIN_CONTRAST	8

/* These limits admit a camera's photograph, which takes a byte of memory for each pixel. */
#define MAX_SIDE	32768
#define MAX_MEGAPIXELS	64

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
 * @is_frame: it is one of several in an animation or a stream
 * @qr_needs: scaling has spoilt a QR code, which needs this many dots a side; otherwise 0
 */
struct image {
	unsigned int width;
	unsigned int height;
	u8 *dots;
	struct greys opposite;
	bool is_frame;
	unsigned int qr_needs;
};

/**
 * struct area - a rectangle of an image
 * @left: its first column
 * @top: its first row
 * @width: dots across
 * @height: dots down
 */
struct area {
	u32 left;
	u32 top;
	u32 width;
	u32 height;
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

struct greys image_greys(const struct image *image);

/* Return: a copy of @image that just fits @width by @height, and has the same shape. */
struct image image_scale(const struct image *image, unsigned int width, unsigned int height);

/**
 * image_even_blocks() - give each block of a QR code or of pixel art the same number of dots
 * @image: the original
 * @scaled: what image_scale() made of it; keeps its size, and is drawn again if there are blocks
 */
void image_even_blocks(const struct image *image, struct image *scaled);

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

/* For the formats' readers: a copy of @image, turned as an EXIF @orientation says */
struct image image_upright(const struct image *image, unsigned int orientation);

/* The same in place, at no cost if there is nothing to turn */
void image_make_upright(struct image *image, unsigned int orientation);

/* These readers begin after the first two bytes. The writers take only dark and WHITE. */
struct image png_load(FILE *file, const char *name, struct frames *frames);
void png_save(FILE *file, const char *name, const struct image *image);
struct image netpbm_load(FILE *file, const char *name, char kind);
void netpbm_save(FILE *file, char kind, const struct image *image);

/* These begin at the first byte. The weak ones are NULL in a build without their libraries. */
[[gnu::weak]] struct image jpeg_load(FILE *file, const char *name, bool *has_attachments);
[[gnu::weak]] struct image gif_load(FILE *file, const char *name, struct frames *frames);
struct image bmp_load(FILE *file, const char *name);
struct image array_load(FILE *file, const char *name);

/* Return: the orientation from 1 to 8 in EXIF data that begins with its byte order, or else 0. */
[[gnu::weak]] unsigned int exif_orientation(const u8 *bytes, size_t size);

#endif
