// SPDX-License-Identifier: GPL-2.0-only
/* Draws on a display through its nodes, as a program would. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "vfd.h"

static int result(int returned)
{
	return returned < 0 ? -errno : 0;
}

static int open_node(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int close_with(int fd, int err)
{
	close(fd);
	return err;
}

void vfd_picture(const struct vfd *vfd, struct picture *p)
{
	picture_init(p, vfd->width, vfd->height);
}

int fb_set_depth(int fd, unsigned int bits_per_pixel)
{
	struct fb_var_screeninfo var;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		return -errno;

	var.bits_per_pixel = bits_per_pixel;
	var.activate = FB_ACTIVATE_NOW;
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &var))
		return -errno;

	return var.bits_per_pixel == bits_per_pixel ? 0 : -EINVAL;
}

static void encode_row(const u8 *dots, unsigned int width, void *row, unsigned int bits_per_pixel)
{
	if (bits_per_pixel == 32) {
		for (unsigned int x = 0; x < width; x++)
			((u32 *)row)[x] = dots[x] * 0xffffff;
	} else if (bits_per_pixel == 16) {
		for (unsigned int x = 0; x < width; x++)
			((u16 *)row)[x] = dots[x] * 0xffff;
	} else {
		for (unsigned int x = 0; x < width; x += 8) {
			u8 byte = 0;

			for (unsigned int bit = 0; bit < 8 && x + bit < width; bit++)
				byte |= dots[x + bit] << bit;
			((u8 *)row)[x / 8] = byte;
		}
	}
}

void fb_encode(const struct picture *p, void *memory, unsigned int bits_per_pixel,
	       size_t line_length)
{
	for (unsigned int y = 0; y < p->height; y++)
		encode_row(p->dots + y * p->width, p->width, memory + y * line_length,
			   bits_per_pixel);
}

int fb_write(int fd, const struct picture *p)
{
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	ssize_t written;
	void *memory;
	size_t size;
	int err;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var) || ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		return -errno;
	if (p->width != var.xres || p->height != var.yres)
		return -ERANGE;

	size = fix.line_length * p->height;
	memory = calloc(1, size);
	if (!memory)
		return -ENOMEM;

	fb_encode(p, memory, var.bits_per_pixel, fix.line_length);
	written = pwrite(fd, memory, size, 0);
	err = result(written) ?: written == size ? 0 : -ENOSPC;
	free(memory);

	return err;
}

int vfd_write(const struct vfd *vfd, const struct picture *p)
{
	int fd = open_node(vfd->fb);

	return fd < 0 ? fd : close_with(fd, fb_write(fd, p));
}

/* Unlike fsync(), this reports a fault on a file that has not been written. */
int vfd_sync(const struct vfd *vfd)
{
	int fd = open_node(vfd->fb);
	u32 screen = 0;

	return fd < 0 ? fd : close_with(fd, result(ioctl(fd, FBIO_WAITFORVSYNC, &screen)));
}

int vfd_draw(const struct vfd *vfd, const struct picture *p)
{
	int fd = open_node(vfd->fb);

	return fd < 0 ? fd : close_with(fd, fb_write(fd, p) ?: result(fsync(fd)));
}

static int send_and_drain(const char *path, const void *bytes, size_t size)
{
	int fd = open_node(path);

	return fd < 0 ? fd : close_with(fd, write_all(fd, bytes, size) ?: result(tcdrain(fd)));
}

int vfd_print(const struct vfd *vfd, const char *text)
{
	return send_and_drain(vfd->tty, text, strlen(text));
}

int vfd_send_raw(const struct vfd *vfd, const void *bytes, size_t size)
{
	return send_and_drain(vfd->raw, bytes, size);
}

/* The kernel may have unbound fbcon altogether, but mapping binds it again. */
int vfd_map_console(const struct vfd *vfd)
{
	struct fb_con2fbmap map = { .console = 1, .framebuffer = vfd->fb_number };
	int fd = open_node(vfd->fb);

	return fd < 0 ? fd : close_with(fd, result(ioctl(fd, FBIOPUT_CON2FBMAP, &map)));
}

int vfd_unmap_console(void)
{
	glob_t consoles = {};
	int err = 0;

	glob("/sys/class/vtconsole/vtcon*", 0, NULL, &consoles);
	for (size_t i = 0; i < consoles.gl_pathc; i++)
		if (strstr(file_text(consoles.gl_pathv[i], "name"), "frame buffer"))
			err = file_printf(consoles.gl_pathv[i], "bind", "0");
	globfree(&consoles);

	return err;
}
