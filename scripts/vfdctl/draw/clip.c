// SPDX-License-Identifier: GPL-2.0-only
/* Boxes, and what is shown in one as time goes by */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <chips/gu7000.h>

#include "../lib/options.h"
#include "clip.h"

/* This pause gives time to read the beginning before it scrolls. */
#define SCROLL_PAUSE_US	US_PER_S

/* A byte on a UART has a start bit and a stop bit. */
#define UART_BITS	10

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

/* Return: true if the module has a command for this scroll, but only by whole cells. */
static bool scrolls_by_cells(const struct display *display, enum motion motion)
{
	/* Until the reboot after an upgrade, the driver may be one without that setting. */
	if (exists(display->dir, "dot_scroll") && display_is(display, "dot_scroll", "1"))
		return false;

	return display->family == FAMILY_GU7000 && display_is(display, "plain_updates", "0") &&
	       display->rotation == (motion == MOTION_LOOP_RIGHT ? 180 : 0);
}

/* Return: about how long a module of the 7000 series takes to receive all of @view. */
static u64 redraw_us(const struct display *display, struct box view)
{
	const unsigned int bands = howmany(view.y % BAND_HEIGHT + view.height, BAND_HEIGHT);
	u64 byte_us = GU7000_BYTE_US;

	if (display_is(display, "bus", "uart"))
		byte_us = MAX(byte_us, UART_BITS * US_PER_S / atoi(display_get(display, "baud")));

	return (GU7000_CURSOR_LEN + GU7000_IMAGE_LEN + view.width * bands) * byte_us;
}

/* Single dots are smoother than cells, so they are kept while they leave half of the wire free. */
void clip_scroll(struct clip *clip, const struct display *display, enum motion motion)
{
	clip->motion = motion;
	clip->speed = options.scroll;
	clip->unit = 1;
	if (scrolls_by_cells(display, motion) &&
	    redraw_us(display, clip->view) * clip->speed > US_PER_S / 2)
		clip->unit = VFD_CELL_WIDTH;
}

unsigned int clip_step(const struct clip *clip, unsigned int step, u64 us)
{
	const u64 dots = MIN(howmany(us * clip->speed, US_PER_S), clip->width);

	return MAX(step, roundup(dots, clip->unit));
}

/* The time from the start at which scrolling moves on from @dots */
static u64 leaves_us(const struct clip *clip, u64 dots)
{
	return SCROLL_PAUSE_US + howmany(dots * US_PER_S, clip->speed);
}

static u64 dots_moved(const struct clip *clip, u64 us, unsigned int step)
{
	if (us < SCROLL_PAUSE_US)
		return 0;

	return roundup(1 + (us - SCROLL_PAUSE_US) * clip->speed / US_PER_S, step);
}

static u64 round_us(const struct clip *clip)
{
	return leaves_us(clip, clip->width - 1);
}

bool clip_rests(const struct clip *clip, u64 us)
{
	const bool loops = clip->motion == MOTION_LOOP_LEFT || clip->motion == MOTION_LOOP_RIGHT;

	return clip->speed && (loops ? us % round_us(clip) : us) < SCROLL_PAUSE_US;
}

static struct position scroll_at(const struct clip *clip, u64 us, unsigned int step)
{
	const unsigned int last = clip->width - clip->view.width;
	const u64 dots = dots_moved(clip, us, step);

	if (dots >= last)
		return (struct position){ 0, last, NEVER };

	return (struct position){ 0, dots, leaves_us(clip, dots) };
}

/* Each round ends where it began, and so pauses there again. */
static struct position loop_at(const struct clip *clip, u64 us, unsigned int step)
{
	const u64 length = round_us(clip);
	const unsigned int dots = MIN(dots_moved(clip, us % length, step), clip->width);
	struct position position = {
		0, dots, us - us % length + MIN(leaves_us(clip, dots), length)
	};

	if (clip->motion == MOTION_LOOP_RIGHT)
		position.column = 2 * clip->width - clip->view.width - dots;

	return position;
}

/* The position goes by the clock, so a slow wire skips steps and keeps time. */
static struct position position_at(const struct clip *clip, u64 us, unsigned int step)
{
	switch (clip->motion) {
	case MOTION_STILL:
		return (struct position){ .until_us = NEVER };
	case MOTION_FRAMES:
		return animation_at(clip, us);
	case MOTION_ACROSS:
		return scroll_at(clip, us, step);
	default:
		return loop_at(clip, us, step);
	}
}

u64 clip_paint(const struct clip *clip, u64 us, unsigned int step, struct image *picture)
{
	const struct position position = position_at(clip, us, step);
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
