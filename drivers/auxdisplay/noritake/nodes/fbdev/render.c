// SPDX-License-Identifier: GPL-2.0-only
/* From the framebuffer's pixels to lit and dark dots */

#include "fbdev.h"
#include "../pen.h"

#define VFD_DITHER_SIZE		4

static const u8 vfd_bayer[VFD_DITHER_SIZE][VFD_DITHER_SIZE] = {
	{  0,  8,  2, 10 },
	{ 12,  4, 14,  6 },
	{  3, 11,  1,  9 },
	{ 15,  7, 13,  5 },
};

static unsigned int vfd_luma_565(u16 pixel)
{
	unsigned int red = pixel >> 11, green = (pixel >> 5) & 0x3f, blue = pixel & 0x1f;

	/* Nearly every pixel is black or white, and needs no arithmetic. */
	if (!pixel || pixel == U16_MAX)
		return pixel & U8_MAX;

	return vfd_luma(red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2);
}

static unsigned int vfd_luma_888(u32 pixel)
{
	return vfd_luma((pixel >> 16) & 0xff, (pixel >> 8) & 0xff, pixel & 0xff);
}

static void vfd_render_row(const struct vfd_device *vdev, const void *row, unsigned int bpp,
			   unsigned int y, struct vfd_bitmap *picture)
{
	unsigned int order = vfd_setting(vdev->vfd, VFD_MSB_FIRST) ? BITS_PER_BYTE - 1 : 0;
	struct vfd_pen pen = vfd_pen_at_row(vdev, y);
	unsigned int x, width = vdev->width;
	u8 cutoff[VFD_DITHER_SIZE];
	const u32 *rgb888 = row;
	const u16 *rgb565 = row;
	const u8 *mono = row;

	for (x = 0; x < VFD_DITHER_SIZE; x++)
		cutoff[x] = vfd_setting(vdev->vfd, VFD_DITHER) ?
			   16 * vfd_bayer[y % VFD_DITHER_SIZE][x] + 8 :
			   vfd_setting(vdev->vfd, VFD_THRESHOLD);

	switch (bpp) {
	case 1:
		for (x = 0; x < width; x++)
			vfd_pen_put(&pen, picture,
				    mono[x / BITS_PER_BYTE] & BIT((x % BITS_PER_BYTE) ^ order));
		break;
	case 16:
		for (x = 0; x < width; x++)
			vfd_pen_put(&pen, picture,
				    vfd_luma_565(rgb565[x]) >= cutoff[x % VFD_DITHER_SIZE]);
		break;
	default:
		for (x = 0; x < width; x++)
			vfd_pen_put(&pen, picture,
				    vfd_luma_888(rgb888[x]) >= cutoff[x % VFD_DITHER_SIZE]);
	}
}

/**
 * vfd_render_pixels() - turn pixels into dots, by the display's threshold, dither and rotation
 * @vdev: the display
 * @pixels: the whole upright picture
 * @pitch: the bytes from one row to the next
 * @bpp: 1, 16 for RGB565, or 32 for XRGB8888
 * @picture: the result, which must be dark to begin with
 */
void vfd_render_pixels(const struct vfd_device *vdev, const void *pixels, unsigned int pitch,
		       unsigned int bpp, struct vfd_bitmap *picture)
{
	for (unsigned int y = 0; y < vdev->height; y++)
		vfd_render_row(vdev, pixels + y * pitch, bpp, y, picture);
}
EXPORT_SYMBOL_GPL(vfd_render_pixels);

/* No lock is needed: whoever draws during the rendering asks for another update afterwards. */
static bool vfd_fb_render(struct vfd_front_end *front_end, struct vfd_bitmap *picture,
			  struct vfd_tiles *tiles)
{
	struct vfd_fb *fb = to_vfd_fb(front_end);
	unsigned int bpp = READ_ONCE(fb->bpp);

	vfd_render_pixels(fb->vdev, fb->info->screen_buffer, vfd_fb_pitch(fb->vdev, bpp), bpp,
			  picture);

	return vfd_fb_read_text(fb, picture, tiles);
}

static enum vfd_darkness vfd_fb_darkness(struct vfd_front_end *front_end)
{
	return READ_ONCE(to_vfd_fb(front_end)->blanked) ? VFD_DARK_BLANKED : VFD_DARK_NONE;
}

const struct vfd_front_end_ops vfd_fb_front_end_ops = {
	.collect = vfd_fb_collect,
	.render = vfd_fb_render,
	.darkness = vfd_fb_darkness,
};
