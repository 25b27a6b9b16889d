/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the files of the framebuffer */
#ifndef NORITAKE_FBDEV_H
#define NORITAKE_FBDEV_H

#include <linux/fb.h>

#include "../device.h"

/* The palette has the console's 16 colours, and then the two to which its drawing is reduced. */
#define VFD_FB_COLOURS	16
#define VFD_FB_DARK	VFD_FB_COLOURS
#define VFD_FB_LIT	(VFD_FB_COLOURS + 1)

/* The driver's part of a framebuffer, in &fb_info.par */
struct vfd_fb {
	struct vfd_device *vdev;	/* held by a reference until fb_destroy */
	struct vfd *vfd;
	struct vfd_front_end front_end;
	bool blanked;			/* by FBIOBLANK, or by the console's timer */
	struct fb_info *info;
	struct fb_deferred_io defio;
	work_func_t defio_work;		/* deferred I/O's work, which fsync.c wraps */
	unsigned int bpp;		/* for the worker, which takes none of fbdev's locks */
	unsigned int users;		/* open files; written under &fb_info.lock */
	const struct files_struct *opener;	/* the last to open, until adopt.c has seen it */
	atomic_t console_draws;		/* counts the console's drawing operations */
	int console_seen;		/* @console_draws as the worker last saw it */
	atomic_t active;		/* more than the cursor was drawn since the last collect */
	bool cursor_next;		/* the next blit is the cursor; under the console lock */
	DECLARE_BITMAP(text_cells, VFD_MAX_CELLS);	/* drawn by fbcon in our font */
	u8 luma[VFD_FB_COLOURS];	/* of each of the console's colours */
	u32 palette[VFD_FB_LIT + 1];
};

#define to_vfd_fb(ptr)	container_of(ptr, struct vfd_fb, front_end)

static inline unsigned int vfd_luma(unsigned int red, unsigned int green, unsigned int blue)
{
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

/* Rows are padded to 32 bits, since sys_imageblit() in Linux 6.12 shears the image otherwise. */
static inline unsigned int vfd_fb_pitch(const struct vfd_device *vdev, unsigned int bpp)
{
	return BITS_TO_U32(vdev->width * bpp) * sizeof(u32);
}

/* fbdev.c, render.c */
ssize_t vfd_fb_draw(struct vfd_fb *fb, const char __user *buf, size_t count, loff_t *ppos);
extern const struct vfd_front_end_ops vfd_fb_front_end_ops;

/* console.c */
void vfd_fb_console_drew(struct vfd_fb *fb);
bool vfd_fb_collect(struct vfd_front_end *front_end);
void vfd_fb_unmark_text(struct vfd_fb *fb);
bool vfd_fb_read_text(const struct vfd_fb *fb, const struct vfd_bitmap *picture,
		      struct vfd_tiles *tiles);
void vfd_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void vfd_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area);
void vfd_fb_imageblit(struct fb_info *info, const struct fb_image *image);
int vfd_fb_cursor(struct fb_info *info, struct fb_cursor *cursor);
int vfd_fb_setcolreg(unsigned int index, unsigned int red, unsigned int green, unsigned int blue,
		     unsigned int transp, struct fb_info *info);

/* adopt.c, which a build in a kernel tree leaves out */
#ifdef VFD_OUT_OF_TREE
void vfd_fb_adopt(struct vfd_fb *fb);
#else
static inline void vfd_fb_adopt(struct vfd_fb *fb) { }
#endif

/* fsync.c */
bool vfd_fb_has_file(const struct fb_info *info, const struct file *file);
void vfd_fb_fsync_init(struct vfd_fb *fb);
void vfd_fb_fsync_arm(struct vfd_fb *fb);
int vfd_fb_flush(struct vfd_fb *fb);
int vfd_fb_open(struct fb_info *info, int user);
int vfd_fb_release(struct fb_info *info, int user);
int vfd_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);
int vfd_fb_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg);

#endif
