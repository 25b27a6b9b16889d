/* SPDX-License-Identifier: GPL-2.0-only */
/* What a command has rendered for a box of the screen: still, scrolling or animated */
#ifndef VFDCTL_CLIP_H
#define VFDCTL_CLIP_H

#include "../system/picture.h"

#define NEVER	(~0ULL)

/**
 * struct box - an area that is not empty
 * @x: its left column
 * @y: its top row
 * @width: dots across
 * @height: dots down
 */
struct box {
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
};

/* Return: the whole of the framebuffer. */
struct box box_of_screen(const struct display *display);

/*
 * Gives the box that --at and --size name. Without a size it reaches the far corner.
 * Return: false, having said so, if it is not all on the screen.
 */
bool box_from_options(const struct display *display, struct box *box);

enum motion {
	MOTION_STILL,
	MOTION_FRAMES,		/* each frame stays for its time */
	MOTION_ACROSS,		/* a wide frame moves from its left end to its right, and stops */
	MOTION_LOOP_LEFT,	/* it moves left for ever, and its start follows its end */
	MOTION_LOOP_RIGHT,	/* the same from its right end, for text that is read from there */
};

/**
 * struct clip - one block without pointers, so that it can be compared and sent through a pipe
 * @size: its bytes, with the frames
 * @box: the area that it changes
 * @view: the part of that in which the frames are seen; the rest is dark
 * @motion: how it moves
 * @width: a frame's dots across, which are more than @view has if it scrolls
 * @speed: dots a second, if it scrolls
 * @unit: it scrolls by a multiple of this many dots at a time
 * @plays: how often an animation is shown; 0 is without end
 * @count: the number of frames
 * @frames: for each, the time at which it ends, and then a bit for each dot
 */
struct clip {
	size_t size;
	struct box box;
	struct box view;
	enum motion motion;
	unsigned int width;
	unsigned int speed;
	unsigned int unit;
	unsigned int plays;
	unsigned int count;
	u64 frames[];
};

/**
 * clip_new() - make a still clip, to be freed with free()
 * @box: the area that it changes
 * @view: where @dots go; as high as they are, and no wider
 * @dots: its first frame
 * @ms: how long that stays, if more are added
 *
 * Return: the clip.
 */
struct clip *clip_new(struct box box, struct box view, const struct image *dots, unsigned int ms);

/* Return: a still clip of @dots, which fill @box, with --invert applied. This frees the dots. */
struct clip *clip_from_dots(struct box box, struct image *dots);

/* Adds a frame of the same size as the first. Return: the clip, which may have moved. */
struct clip *clip_add_frame(struct clip *clip, const struct image *dots, unsigned int ms);

/* Makes @clip scroll at the speed of --scroll, in steps that suit the module. */
void clip_scroll(struct clip *clip, const struct display *display, enum motion motion);

/* Return: @step, or more dots if @clip cannot keep its speed when a step takes @us to send. */
unsigned int clip_step(const struct clip *clip, unsigned int step, u64 us);

/* Return: true if @clip scrolls, and is resting at its beginning at that time since it began. */
bool clip_rests(const struct clip *clip, u64 us);

/**
 * clip_paint() - draw a clip's box as it is at some time
 * @clip: the clip
 * @us: the time since it began
 * @step: if it scrolls, the dots in each step
 * @picture: of the framebuffer's size
 *
 * Return: the time since it began at which it next changes, or %NEVER.
 */
u64 clip_paint(const struct clip *clip, u64 us, unsigned int step, struct image *picture);

#endif
