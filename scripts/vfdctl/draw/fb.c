// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through the framebuffer */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

#include "fb.h"

struct fb fb_open(const struct display *display)
{
	struct fb fb = { .display = display };

	if (display_is(display, "source", "text") || display_is(display, "source", "drm"))
		errx(EXIT_FAILURE, "%s shows only %s; write auto to %s/source", display->name,
		     display_get(display, "source"), display->dir);

	fb.fd = display_open(display, NODE_FB);
	display_wake(display, fb.fd);

	return fb;
}

static void encode(const struct fb *fb, const struct image *picture, const u8 *mask, u8 *frame,
		   unsigned int pitch, unsigned int bpp)
{
	const unsigned int order = bpp == 1 && display_is(fb->display, "msb_first", "1") ? 7 : 0;

	for (unsigned int y = 0; y < picture->height; y++) {
		const u8 *dots = image_dot(picture, 0, y);
		u8 *row = frame + y * pitch;

		for (unsigned int x = 0; x < picture->width; x++) {
			u8 bit = 1 << (x % 8 ^ order);

			if (mask && !mask[y * picture->width + x])
				continue;
			if (bpp == 1)
				row[x / 8] = dots[x] ? row[x / 8] | bit : row[x / 8] & ~bit;
			else if (bpp == 16)
				((u16 *)row)[x] = dots[x] ? ~0 : 0;
			else
				((u32 *)row)[x] = dots[x] ? ~0 : 0;
		}
	}
}

/*
 * A write for each row would let the driver send half an update, so the whole frame is read,
 * changed and written back. The lock keeps another vfdctl from drawing in between. The depth is
 * asked for each time, since it can change under a program that runs for weeks.
 */
bool fb_write(const struct fb *fb, const struct image *picture, const u8 *mask)
{
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	ssize_t size;
	bool done;
	u8 *frame;

	if (ioctl(fb->fd, FBIOGET_FSCREENINFO, &fix) || ioctl(fb->fd, FBIOGET_VSCREENINFO, &var))
		return false;

	/* The room is for the greatest depth, in case that has changed between the two calls. */
	size = fix.line_length * picture->height;
	frame = allocate(size + picture->width * sizeof(u32));

	/* This stands if a call is only short, which also means that the depth has changed. */
	errno = EAGAIN;
	done = !flock(fb->fd, LOCK_EX) && (!mask || pread(fb->fd, frame, size, 0) == size);
	if (done) {
		encode(fb, picture, mask, frame, fix.line_length, var.bits_per_pixel);
		done = pwrite(fb->fd, frame, size, 0) == size;
	}
	flock(fb->fd, LOCK_UN);
	free(frame);

	return done;
}

bool fb_wait(const struct fb *fb)
{
	return !ioctl(fb->fd, FBIO_WAITFORVSYNC, &(u32){ 0 });
}

void fb_draw(const struct fb *fb, const struct image *picture)
{
	if (!fb_write(fb, picture, NULL))
		display_failed(fb->display);
	display_wait(fb->display, fb->fd);
}

void picture_show(const struct display *display, const struct image *picture)
{
	struct fb fb = fb_open(display);

	fb_draw(&fb, picture);
	close(fb.fd);
}
