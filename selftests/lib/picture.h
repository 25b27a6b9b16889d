/* SPDX-License-Identifier: GPL-2.0-only */
/* One-bit pictures: what a test draws, and what it expects on the glass. */
#ifndef LIB_PICTURE_H
#define LIB_PICTURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "../sim/models/sim.h"

#define PICTURE_MAX_DOTS	16384

/**
 * struct picture - may be copied by assignment
 * @width: dots across
 * @height: dots down
 * @dots: row by row, 1 if lit and 0 if dark
 */
struct picture {
	unsigned int width;
	unsigned int height;
	u8 dots[PICTURE_MAX_DOTS];
};

/* A number from 0 to @limit - 1. @seed may start at any value, and is advanced. */
u32 random_below(u32 *seed, u32 limit);

/* Makes a dark picture. */
void picture_init(struct picture *p, unsigned int width, unsigned int height);

/* Dots outside the picture read as dark, and are not drawn. */
bool picture_get(const struct picture *p, int x, int y);
void picture_set(struct picture *p, int x, int y, bool lit);
void picture_fill(struct picture *p, int x, int y, int width, int height, bool lit);
void picture_invert(struct picture *p);

/* Moves the contents right by @dx and down by @dy; dark dots come in. */
void picture_shift(struct picture *p, int dx, int dy);

/* Turns the picture clockwise by 0, 90, 180 or 270 degrees. */
void picture_rotate(struct picture *p, unsigned int degrees);

/*
 * Writes in the models' stand-in font, in 6x8 cells from dot (@x, @y), with
 * the glyph at each cell's top left. A newline starts the next row at @x.
 */
void picture_text(struct picture *p, int x, int y, const char *text);

/* Gives every dot a random value: the dearest picture to send. */
void picture_noise(struct picture *p, u32 *seed);

/* Makes a few random changes: dots, boxes, patches of noise, inversions and scrolls. */
void picture_scribble(struct picture *p, u32 *seed);

unsigned int picture_count_lit(const struct picture *p);
bool picture_equal(const struct picture *a, const struct picture *b);

/* As picture_equal(), but prints where they differ. */
bool picture_matches(const struct picture *seen, const struct picture *expected);

/* Reads a binary PBM file, white being lit. Returns 0 or a negative errno. */
int picture_load(struct picture *p, const char *path);

#endif
