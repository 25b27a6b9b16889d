/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A framebuffer that stays open, and stock drawings. Unless it says otherwise,
 * a function returns 0 or a negative errno.
 */
#ifndef LIB_FRAMEBUFFER_H
#define LIB_FRAMEBUFFER_H

#include <linux/fb.h>

#include "glass.h"

/**
 * struct framebuffer - an open and mapped /dev/fbM
 * @fd: the file
 * @var: its mode
 * @fix: its layout
 * @memory: all of its memory, shared
 */
struct framebuffer {
	int fd;
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	u8 *memory;
};

int framebuffer_open(struct framebuffer *fb, const struct vfd *vfd);
void framebuffer_close(struct framebuffer *fb);
int framebuffer_set_depth(struct framebuffer *fb, unsigned int bits_per_pixel);

/* Stores a picture through the mapping. */
void framebuffer_store(struct framebuffer *fb, const struct picture *p);

/* Stores one pixel of 16 or 32 bits through the mapping. */
void framebuffer_plot(struct framebuffer *fb, unsigned int x, unsigned int y, u32 pixel);

/* FBIO_WAITFORVSYNC */
int framebuffer_wait(const struct framebuffer *fb);

/* FBIOBLANK, through a file of its own. */
int vfd_blank(const struct vfd *vfd, int level);

/* Whether the module has switched its display off. Prints nothing. */
bool vfd_is_off(const struct vfd *vfd);

/* Reads the display's "picture" file. */
int vfd_wanted_picture(const struct vfd *vfd, struct picture *p);

/* Gives each dot of a box a random value. */
void picture_speckle(struct picture *p, int x, int y, int width, int height, u32 *seed);

/* Replaces the picture with one that is cheap to send: four corners and a random patch. */
void picture_sample(struct picture *p, u32 *seed);

/* Makes @p a new sample, and draws it. Whether the glass then shows it. */
bool vfd_draws_sample(const struct vfd *vfd, struct picture *p, u32 *seed);

/* Starts a process that draws noise faster than a slow wire takes it. Returns its id. */
pid_t vfd_flood_start(const struct vfd *vfd, u32 seed);

/* Ends that process. Whether it was still drawing. */
bool vfd_flood_stop(pid_t pid);

#endif
