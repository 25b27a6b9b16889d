/* SPDX-License-Identifier: GPL-2.0-only */
/* Watching the steps of something that scrolls to the left */
#ifndef GUEST_SCROLLING_H
#define GUEST_SCROLLING_H

#include "cells.h"
#include "feed.h"

#define LONGEST_STEP	64
#define GLANCE_MS	8

/**
 * struct scrolling - what happened in some time
 * @steps: how often the picture changed
 * @dots: how far it moved in all
 * @least: the shortest step
 * @most: the longest, or more than %LONGEST_STEP if a change was no such step
 * @bytes: how many the module received
 */
struct scrolling {
	unsigned int steps;
	unsigned int dots;
	unsigned int least;
	unsigned int most;
	u64 bytes;
};

static inline bool has_moved(const struct picture *from, const struct picture *to,
			     unsigned int dots)
{
	for (unsigned int at = 0; at < to->width * to->height; at += to->width)
		if (memcmp(&from->dots[at + dots], &to->dots[at], to->width - dots))
			return false;

	return true;
}

/* This follows sysfs picture, since the module shows each step only bit by bit. */
static inline struct scrolling watch_scrolling(const struct vfd *vfd, unsigned int ms)
{
	struct scrolling seen = { .least = ~0U };
	struct picture before, now;
	u64 start = now_ns();

	vfd_mark(vfd);
	for (cells_wanted(vfd, &before); ms_since(start) < ms; before = now) {
		unsigned int dots = 0;

		sleep_ms(GLANCE_MS);
		cells_wanted(vfd, &now);
		while (dots <= LONGEST_STEP && !has_moved(&before, &now, dots))
			dots++;
		if (!dots)
			continue;

		seen.steps++;
		seen.dots += dots;
		seen.least = dots < seen.least ? dots : seen.least;
		seen.most = dots > seen.most ? dots : seen.most;
	}
	seen.bytes = vfd_stats(vfd).bytes;

	return seen;
}

/* Saves noise that is as high as the display, and wide enough to scroll for 20 seconds. */
static inline void save_banner(const struct vfd *vfd, const char *name)
{
	const unsigned int width = vfd->width + 600;
	FILE *file = fopen(name, "w");
	u32 seed = 1;

	fprintf(file, "P5 %u %u 1\n", width, vfd->height);
	for (unsigned int i = 0; i < width * vfd->height; i++)
		putc(random_below(&seed, 2), file);
	fclose(file);
}

#endif
