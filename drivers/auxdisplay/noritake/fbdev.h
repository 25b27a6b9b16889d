/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the files of the framebuffer */
#ifndef NORITAKE_FBDEV_H
#define NORITAKE_FBDEV_H

#include <linux/fb.h>

#include "vfd.h"

/* The console's colours, then the two that its drawing is reduced to */
#define VFD_FB_COLOURS	16
#define VFD_FB_DARK	VFD_FB_COLOURS
#define VFD_FB_LIT	(VFD_FB_COLOURS + 1)

/**
 * struct vfd_fb - a framebuffer; its &fb_info.par
 * @vfd: the display, to which it holds a reference
 * @info: the framebuffer
 * @defio: the tracking of stores to a mapping
 * @defio_work: deferred io's own work function
 * @bpp: the depth, for the worker, which takes none of the framebuffer's locks
 * @users: open files; written under &fb_info.lock
 * @console_draws: counts the console's drawing operations
 * @console_seen: @console_draws as the worker last saw it
 * @cursor: the next blit is the cursor; under the console lock
 * @luma: of each of the console's colours
 * @palette: the pseudo-palette
 */
struct vfd_fb {
	struct vfd *vfd;
	struct fb_info *info;
	struct fb_deferred_io defio;
	work_func_t defio_work;
	unsigned int bpp;
	unsigned int users;
	atomic_t console_draws;
	int console_seen;
	bool cursor;
	u8 luma[VFD_FB_COLOURS];
	u32 palette[VFD_FB_LIT + 1];
};

static inline unsigned int vfd_luma(unsigned int red, unsigned int green, unsigned int blue)
{
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

/* Linux 6.12's sys_imageblit() shears unless rows are whole words. */
static inline unsigned int vfd_fb_pitch(const struct vfd *vfd, unsigned int bpp)
{
	return BITS_TO_U32(vfd->width * bpp) * sizeof(u32);
}

/* fbdev-sync.c */
void vfd_fb_sync_init(struct vfd_fb *fb);
void vfd_fb_sync_arm(struct vfd_fb *fb);
void vfd_fb_sync_adopt(struct vfd_fb *fb);
int vfd_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);
int vfd_fb_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);

#endif
