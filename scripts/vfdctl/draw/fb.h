/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing one picture after another through the framebuffer */
#ifndef VFDCTL_FB_H
#define VFDCTL_FB_H

#include "../system/picture.h"

/**
 * struct fb - an open framebuffer
 * @display: whose it is
 * @fd: its node
 */
struct fb {
	const struct display *display;
	int fd;
};

/* Opens the framebuffer, and wakes the display if it is blanked or idle. */
struct fb fb_open(const struct display *display);

/**
 * fb_write() - change some dots in one write, without waiting for the module
 * @fb: the framebuffer
 * @picture: of its size
 * @mask: not zero for each dot that is to change; NULL for all
 *
 * Return: false, with errno set, if that failed.
 */
bool fb_write(const struct fb *fb, const struct image *picture, const u8 *mask);

/* Waits until all has been sent to the module. Return: false, with errno set, if it cannot be. */
bool fb_wait(const struct fb *fb);

/* Draws the picture, waits, and warns if it cannot be seen. A failure ends the program. */
void fb_draw(const struct fb *fb, const struct image *picture);

/* Opens the framebuffer, draws one picture, and closes it. */
void picture_show(const struct display *display, const struct image *picture);

#endif
