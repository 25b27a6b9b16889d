/* SPDX-License-Identifier: GPL-2.0-only */
/* For the readers of animated formats */
#ifndef VFDCTL_ANIMATION_H
#define VFDCTL_ANIMATION_H

#include "image.h"

/* An animation is gone through twice and a pipe cannot be rewound, so the file is held whole. */
#define ANIMATION_MAX_MEGABYTES	64

/* What becomes of a frame when its time is over. The numbers are those of animated PNG. */
enum disposal { FRAME_STAYS, FRAME_IS_CLEARED, FRAME_IS_UNDONE };

/* Ends the program if @count frames are too many. */
void animation_check_count(const char *name, u32 count);

/* Return: a dark image to draw @count frames on, once their number and size have passed. */
struct image animation_canvas(const char *name, u32 count, u32 width, u32 height);

/* Return: how long to show a frame whose file asks for @ms. */
unsigned int animation_delay(unsigned int ms);

/* Return: what @area is to hold once the next frame has gone, or NULL if that frame stays. */
u8 *animation_save_background(const struct image *canvas, struct area area, enum disposal disposal);

/* Puts that back, and frees it. */
void animation_restore_background(struct image *canvas, struct area area, u8 *background);

/**
 * struct apng - an animated PNG that is being taken apart
 * @name: the file's name
 * @bytes: its chunks
 * @size: their length
 * @header_at: where its IHDR chunk is
 * @palette_at: where its PLTE chunk is, or SIZE_MAX
 * @transparency_at: likewise for its tRNS chunk
 * @count: how many frames it promises
 * @plays: how often they are shown; 0 is without end
 * @at: where to look for the next frame
 * @sequence: the number that the next chunk of the animation must have
 */
struct apng {
	const char *name;
	const u8 *bytes;
	size_t size;
	size_t header_at;
	size_t palette_at;
	size_t transparency_at;
	u32 count;
	u32 plays;
	size_t at;
	u32 sequence;
};

/**
 * struct apng_frame - one of its frames
 * @area: its place on the canvas
 * @ms: its delay
 * @disposal: what becomes of it afterwards
 * @blends: the canvas shows through its transparent pixels
 * @chunks: those of an ordinary PNG of the frame alone, but without CRCs; the caller frees them
 * @size: their length
 */
struct apng_frame {
	struct area area;
	unsigned int ms;
	enum disposal disposal;
	bool blends;
	char *chunks;
	size_t size;
};

/* Return: true if the chunks before the first pixels announce an animation of several frames. */
bool apng_begin(struct apng *apng);

/* Return: the next frame, which lies within @canvas. A missing or damaged one ends the program. */
struct apng_frame apng_next_frame(struct apng *apng, const struct image *canvas);

#endif
