// SPDX-License-Identifier: GPL-2.0-only
/* The framebuffer: /dev/fbN and the console */

#include <linux/module.h>
#include <linux/vmalloc.h>

#include "fbdev.h"

#define VFD_DEFAULT_BPP		16
#define VFD_MAX_BPP		32

/* Stores to a mapping are gathered for this long before they are sent. The time is our choice. */
#define VFD_MMAP_DELAY_MS	10

static void vfd_fb_program_drew(struct vfd_fb *fb)
{
	vfd_fb_unmark_text(fb);
	atomic_set_release(&fb->active, true);
	vfd_claim(fb->vfd, VFD_SOURCE_FB);
}

ssize_t vfd_fb_draw(struct vfd_fb *fb, const char __user *buf, size_t count, loff_t *ppos)
{
	ssize_t ret;

	/* fb_sys_write() would cut the offset down to a long. */
	if (*ppos > fb->info->screen_size)
		return -EFBIG;

	/* Older kernels would fail a write that is too long, although they store its beginning. */
	if (*ppos < fb->info->screen_size)
		count = min_t(size_t, count, fb->info->screen_size - *ppos);

	ret = fb_sys_write(fb->info, buf, count, ppos);
	if (ret > 0) {
		vfd_fb_program_drew(fb);
		vfd_fb_fsync_arm(fb);
	}

	return ret;
}

static ssize_t vfd_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			    loff_t *ppos)
{
	ssize_t ret = vfd_fb_draw(info->par, buf, count, ppos);

	if (ret > 0)
		vfd_fb_adopt(info->par);

	return ret;
}

static int vfd_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	unsigned long pages = PFN_UP(info->fix.smem_len);

	/* Deferred I/O would accept a mapping that is too long, and raise SIGBUS on access. */
	if (vma->vm_pgoff > pages || vma_pages(vma) > pages - vma->vm_pgoff)
		return -EINVAL;

	vfd_fb_adopt(info->par);

	return fb_deferred_io_mmap(info, vma);
}

static void vfd_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	if (!list_empty(pages))
		vfd_fb_program_drew(info->par);
}

static void vfd_fb_fill_var(const struct vfd_fb *fb, struct fb_var_screeninfo *var, u32 bpp)
{
	unsigned int green = bpp == 1 ? 1 : bpp == 16 ? 6 : 8;
	unsigned int other = bpp == 16 ? 5 : green;

	*var = (struct fb_var_screeninfo){
		.xres = fb->vdev->width,
		.yres = fb->vdev->height,
		.xres_virtual = fb->vdev->width,
		.yres_virtual = fb->vdev->height,
		.bits_per_pixel = bpp,
		.red = { .offset = bpp == 1 ? 0 : other + green, .length = other },
		.green = { .offset = bpp == 1 ? 0 : other, .length = green },
		.blue = { .length = other },
		.activate = var->activate,
	};
}

/* There is one size, so a request for another is adjusted; the depth is rounded up. */
static int vfd_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	unsigned int bpp = var->bits_per_pixel;
	struct vfd_fb *fb = info->par;

	if (vfd_check_usable(fb->vfd) == -ENODEV)
		return -ENODEV;
	if (bpp > VFD_MAX_BPP)
		return -EINVAL;

	vfd_fb_fill_var(fb, var, bpp <= 1 ? 1 : bpp <= 16 ? 16 : 32);

	return 0;
}

static int vfd_fb_set_par(struct fb_info *info)
{
	unsigned int bpp = info->var.bits_per_pixel;
	struct vfd_fb *fb = info->par;

	if (bpp == fb->bpp)
		return 0;

	info->fix.visual = bpp == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR;
	info->fix.line_length = vfd_fb_pitch(fb->vdev, bpp);
	info->screen_size = info->fix.line_length * info->var.yres;
	fb->palette[VFD_FB_LIT] = GENMASK(min(bpp, 24U) - 1, 0);

	/* The old pixels would be noise at the new depth. */
	memset(info->screen_buffer, 0, info->fix.smem_len);
	WRITE_ONCE(fb->bpp, bpp);
	vfd_fb_unmark_text(fb);
	vfd_fb_console_drew(fb);

	return 0;
}

/* There is nowhere to pan to, but video players pan to offset 0 and expect success. */
static int vfd_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	return var->xoffset || var->yoffset ? -EINVAL : 0;
}

static int vfd_fb_blank(int blank, struct fb_info *info)
{
	struct vfd_fb *fb = info->par;
	bool blanked = blank != FB_BLANK_UNBLANK;

	if (fb->blanked != blanked) {
		WRITE_ONCE(fb->blanked, blanked);
		vfd_notify(fb->vfd, blanked ? 0 : VFD_WAKE);
		vfd_fb_fsync_arm(fb);
	}

	return 0;
}

static void vfd_fb_free(struct fb_info *info)
{
	fb_dealloc_cmap(&info->cmap);
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

/* Runs when the last file is closed, which may be long after the device has gone. */
static void vfd_fb_destroy(struct fb_info *info)
{
	struct vfd_device *vdev = ((struct vfd_fb *)info->par)->vdev;

	fb_deferred_io_cleanup(info);
	vfd_fb_free(info);
	put_device(&vdev->dev);
}

static const struct fb_ops vfd_fb_ops = {
	.owner = THIS_MODULE,
	.fb_open = vfd_fb_open,
	.fb_release = vfd_fb_release,
	.fb_read = fb_sys_read,
	.fb_write = vfd_fb_write,
	.fb_check_var = vfd_fb_check_var,
	.fb_set_par = vfd_fb_set_par,
	.fb_setcolreg = vfd_fb_setcolreg,
	.fb_blank = vfd_fb_blank,
	.fb_pan_display = vfd_fb_pan_display,
	.fb_fillrect = vfd_fb_fillrect,
	.fb_copyarea = vfd_fb_copyarea,
	.fb_imageblit = vfd_fb_imageblit,
	.fb_cursor = vfd_fb_cursor,
	.fb_ioctl = vfd_fb_ioctl,
	.fb_compat_ioctl = vfd_fb_compat_ioctl,
	.fb_mmap = vfd_fb_mmap,
	.fb_destroy = vfd_fb_destroy,
};

static struct fb_info *vfd_fb_alloc(struct vfd_device *vdev, unsigned int bpp)
{
	struct fb_info *info;
	struct vfd_fb *fb;

	info = framebuffer_alloc(sizeof(*fb), &vdev->dev);
	if (!info)
		return NULL;

	fb = info->par;
	fb->vdev = vdev;
	fb->vfd = vdev->vfd;
	fb->info = info;
	fb->front_end.ops = &vfd_fb_front_end_ops;
	fb->front_end.source = VFD_SOURCE_FB;
	fb->defio.delay = msecs_to_jiffies(VFD_MMAP_DELAY_MS);
	fb->defio.deferred_io = vfd_fb_deferred_io;

	info->fbops = &vfd_fb_ops;
	info->fbdefio = &fb->defio;
	info->flags = FBINFO_VIRTFB;
	info->pseudo_palette = fb->palette;
	info->skip_vt_switch = true;
	strscpy(info->fix.id, VFD_NAME, sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;

	/* The buffer is sized for the greatest depth, so that a mapping survives a mode change. */
	info->fix.smem_len = vfd_fb_pitch(vdev, VFD_MAX_BPP) * vdev->height;
	info->screen_buffer = vzalloc(PAGE_ALIGN(info->fix.smem_len));
	if (!info->screen_buffer || fb_alloc_cmap(&info->cmap, U8_MAX + 1, 0) ||
	    fb_deferred_io_init(info)) {
		vfd_fb_free(info);
		return NULL;
	}

	get_device(&vdev->dev);
	vfd_fb_fsync_init(fb);
	vfd_fb_fill_var(fb, &info->var, bpp);
	vfd_fb_set_par(info);

	return info;
}

static void vfd_fb_remove(void *info)
{
	unregister_framebuffer(info);
}

int devm_vfd_fb_add(struct vfd_device *vdev)
{
	struct device *parent = vdev->dev.parent;
	u32 bpp = VFD_DEFAULT_BPP;
	struct fb_info *info;
	struct vfd_fb *fb;
	int ret;

	ret = devm_vfd_hold_add(vdev);
	if (ret)
		return ret;

	device_property_read_u32(&vdev->dev, "noritake,bits-per-pixel", &bpp);
	info = vfd_fb_alloc(vdev, bpp);
	if (!info)
		return -ENOMEM;
	fb = info->par;

	ret = register_framebuffer(info);
	/* register_framebuffer() succeeds even without memory for the device or the pixmap. */
	if (!ret && (!info->dev || !info->pixmap.addr))
		ret = -ENOMEM;
	if (!ret)
		return devm_add_action_or_reset(parent, vfd_fb_remove, info) ?:
		       devm_vfd_front_end_add(parent, vdev->vfd, &fb->front_end);

	/* Even after an error the framebuffer may be registered. */
	if (refcount_read(&info->count))
		unregister_framebuffer(info);
	else
		vfd_fb_destroy(info);

	return dev_err_probe(parent, ret, "cannot register the framebuffer\n");
}
