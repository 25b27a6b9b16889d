// SPDX-License-Identifier: GPL-2.0-only
/* A square that bounces, drawn through a mapping. Build it with: cc bounce.c -o bounce */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIDE	8

/* Goes from 0 to @most and back, as @step counts up. */
static size_t bounce(unsigned int step, int most)
{
	return most - abs((int)(step % (2 * most)) - most);
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/vfd/vfd0/fb";
	const int fd = open(path, O_RDWR);
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	unsigned char *pixels;

	if (fd < 0 || ioctl(fd, FBIOGET_FSCREENINFO, &fix) || ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "%s", path);
	if (var.bits_per_pixel < 16)
		errx(1, "%s: this needs 16 or 32 bits a pixel", path);

	pixels = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(1, "%s", path);

	for (unsigned int step = 0;; step++) {
		const size_t x = bounce(step, var.xres - SIDE), y = bounce(step, var.yres - SIDE);
		const size_t bytes = var.bits_per_pixel / 8;

		/* It is fine to draw everything again: the driver sends only what has changed. */
		memset(pixels, 0, fix.line_length * var.yres);
		for (size_t row = y; row < y + SIDE; row++)
			memset(pixels + row * fix.line_length + x * bytes, 0xff, SIDE * bytes);

		/* This returns once the module has the picture. */
		if (ioctl(fd, FBIO_WAITFORVSYNC, &(__u32){ 0 }))
			err(1, "%s", path);
		usleep(20000);
	}
}
