// SPDX-License-Identifier: GPL-2.0-only
/* Boxes, and what is shown in one as time goes by */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../lib/options.h"
#include "clip.h"

/* This pause gives time to read the beginning before it scrolls. */
#define SCROLL_PAUSE_US	US_PER_S

/**
 * struct position - where a clip is at some time
 * @frame: the frame that is shown
 * @column: its column at the left of the view
 * @until_us: when that changes, or NEVER
 */
struct position {
	unsigned int frame;
	unsigned int column;
	u64 until_us;
};

struct box box_of_screen(const struct display *display)
{
	struct image picture = picture_new(display);

	free(picture.dots);

	return (struct box){ 0, 0, picture.width, picture.height };
}

bool box_from_options(const struct display *display, struct box *box)
{
	const struct box screen = box_of_screen(display);

	if (options.x >= screen.width || options.y >= screen.height) {
		warnx("--at %u,%u is outside the screen of %ux%u", options.x, options.y,
		      screen.width, screen.height);
		return false;
	}

	*box = (struct box){ options.x, options.y, options.width ?: screen.width - options.x,
			     options.height ?: screen.height - options.y };
	if (box->x + box->width > screen.width || box->y + box->height > screen.height) {
		warnx("a box of %ux%u at %u,%u does not fit the screen of %ux%u", box->width,
		      box->height, box->x, box->y, screen.width, screen.height);
		return false;
	}

	return true;
}

/* The words that a frame takes in &clip.frames */
static size_t frame_words(const struct clip *clip)
{
	return 1 + howmany(clip->width * clip->view.height, NBBY * sizeof(u64));
}

static u64 frame_end_us(const struct clip *clip, unsigned int frame)
{
	return clip->frames[frame * frame_words(clip)];
}

struct clip *clip_add_frame(struct clip *clip, const struct image *dots, unsigned int ms)
{
	const size_t words = frame_words(clip);
	u64 *frame;

	clip->size += words * sizeof(u64);
	clip = realloc(clip, clip->size);
	if (!clip)
		errx(EXIT_FAILURE, "out of memory");

	frame = memset(&clip->frames[clip->count * words], 0, words * sizeof(u64));
	*frame = (clip->count ? frame_end_us(clip, clip->count - 1) : 0) + ms * US_PER_MS;
	for (unsigned int i = 0; i < dots->width * dots->height; i++)
		if (dots->dots[i])
			setbit((u8 *)(frame + 1), i);
	clip->count++;

	return clip;
}

struct clip *clip_new(struct box box, struct box view, const struct image *dots, unsigned int ms)
{
	struct clip *clip = allocate(sizeof(*clip));

	clip->size = sizeof(*clip);
	clip->box = box;
	clip->view = view;
	clip->width = dots->width;

	return clip_add_frame(clip, dots, ms);
}

struct clip *clip_from_dots(struct box box, struct image *dots)
{
	struct clip *clip;

	for (unsigned int i = 0; options.invert && i < dots->width * dots->height; i++)
		dots->dots[i] = WHITE - dots->dots[i];
	clip = clip_new(box, box, dots, 0);
	free(dots->dots);

	return clip;
}

static struct position animation_at(const struct clip *clip, u64 us)
{
	const u64 length = frame_end_us(clip, clip->count - 1), play = us / length;
	unsigned int frame = 0;

	if (clip->plays && play >= clip->plays)
		return (struct position){ clip->count - 1, 0, NEVER };

	while (frame_end_us(clip, frame) <= us % length)
		frame++;

	return (struct position){ frame, 0, play * length + frame_end_us(clip, frame) };
}

/* The time from the start at which scrolling takes the step after @step */
static u64 step_end_us(const struct clip *clip, unsigned int step)
{
	return SCROLL_PAUSE_US + howmany(step * US_PER_S, clip->speed);
}

static u64 steps_taken(const struct clip *clip, u64 us)
{
	return us < SCROLL_PAUSE_US ? 0 : 1 + (us - SCROLL_PAUSE_US) * clip->speed / US_PER_S;
}

static struct position scroll_at(const struct clip *clip, u64 us)
{
	const unsigned int last = clip->width - clip->view.width;
	const u64 step = steps_taken(clip, us);

	if (step >= last)
		return (struct position){ 0, last, NEVER };

	return (struct position){ 0, step, step_end_us(clip, step) };
}

/* Each round ends where it began, and so pauses there again. */
static struct position loop_at(const struct clip *clip, u64 us)
{
	const u64 length = step_end_us(clip, clip->width - 1);
	const unsigned int step = MIN(steps_taken(clip, us % length), clip->width - 1);
	struct position position = { 0, step, us - us % length + step_end_us(clip, step) };

	if (clip->motion == MOTION_LOOP_RIGHT)
		position.column = 2 * clip->width - clip->view.width - step;

	return position;
}

/* The position goes by the clock, so a slow wire skips steps and keeps time. */
static struct position position_at(const struct clip *clip, u64 us)
{
	switch (clip->motion) {
	case MOTION_STILL:
		return (struct position){ .until_us = NEVER };
	case MOTION_FRAMES:
		return animation_at(clip, us);
	case MOTION_ACROSS:
		return scroll_at(clip, us);
	default:
		return loop_at(clip, us);
	}
}

u64 clip_paint(const struct clip *clip, u64 us, struct image *picture)
{
	const struct position position = position_at(clip, us);
	const u8 *bits = (const u8 *)&clip->frames[position.frame * frame_words(clip) + 1];

	for (unsigned int y = 0; y < clip->box.height; y++)
		memset(image_dot(picture, clip->box.x, clip->box.y + y), 0, clip->box.width);

	for (unsigned int y = 0; y < clip->view.height; y++) {
		u8 *row = image_dot(picture, clip->view.x, clip->view.y + y);

		for (unsigned int x = 0; x < clip->view.width; x++)
			if (isset(bits, y * clip->width + (position.column + x) % clip->width))
				row[x] = WHITE;
	}

	return position.until_us;
}
