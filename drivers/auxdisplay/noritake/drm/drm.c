// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noritake Itron VFD modules as DRM devices
 *
 * A commit copies its damage into a picture of our own, which the display's worker renders as it
 * does the framebuffer's. So a buffer is never read after its commit, and the picture is still
 * there when a setting changes or the screen comes back from another source.
 */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_file.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>

#include "../compat.h"
#include "../display/display.h"
#include "../nodes/nodes.h"

/* The mode's nominal rate, which is also the most commits that end in a second. Our choice. */
#define VFD_DRM_HZ		60
/* A commit waits this long for the wire. At 10 s the DRM helpers would report it as hung. */
#define VFD_DRM_FLUSH_TIMEOUT	(8 * HZ)

enum vfd_drm_state {
	VFD_DRM_NO_MASTER = 0,	/* no program is in charge, so a late commit shows nothing */
	VFD_DRM_OFF,		/* the program has not switched the CRTC on, or has blanked it */
	VFD_DRM_ON,
};

struct vfd_drm {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct vfd_drm_data display;
	struct vfd_front_end front_end;
	ktime_t next_flip;		/* no commit ends sooner; commits take turns with this */

	struct mutex lock;		/* protects the rest */
	enum vfd_drm_state state;
	bool drawn;			/* since the last collect */
	unsigned int cpp;		/* the bytes in each of @pixels */
	u8 *pixels;			/* the upright picture, its rows unpadded */
};

#define to_vfd_drm(ptr)		container_of(ptr, struct vfd_drm, drm)
#define front_end_to_vfd_drm(ptr)	container_of(ptr, struct vfd_drm, front_end)

static bool vfd_drm_collect(struct vfd_front_end *front_end)
{
	struct vfd_drm *card = front_end_to_vfd_drm(front_end);
	bool drawn;

	guard(mutex)(&card->lock);

	drawn = card->drawn;
	card->drawn = false;

	return drawn;
}

static bool vfd_drm_render(struct vfd_front_end *front_end, struct vfd_bitmap *picture,
			   struct vfd_tiles *tiles)
{
	struct vfd_drm *card = front_end_to_vfd_drm(front_end);

	guard(mutex)(&card->lock);

	vfd_render_pixels(card->display.vdev, card->pixels, card->display.width * card->cpp,
			  card->cpp * BITS_PER_BYTE, picture);

	return false;
}

static enum vfd_darkness vfd_drm_darkness(struct vfd_front_end *front_end)
{
	struct vfd_drm *card = front_end_to_vfd_drm(front_end);

	guard(mutex)(&card->lock);

	return card->state == VFD_DRM_ON ? VFD_DARK_NONE : VFD_DARK_BLANKED;
}

static const struct vfd_front_end_ops vfd_drm_front_end_ops = {
	.collect = vfd_drm_collect,
	.render = vfd_drm_render,
	.darkness = vfd_drm_darkness,
};

static int vfd_drm_plane_check(struct drm_plane *plane, vfd_drm_commit *commit)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, new->crtc);

	/* Our picture is in the last buffer's format, so none of it can stay if that changes. */
	new->ignore_damage_clips = !old->fb || !new->fb || old->fb->format != new->fb->format;

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

/* Copies what is on the screen of @damage, which is in the buffer's coordinates. */
static void vfd_drm_copy(struct vfd_drm *card, struct drm_plane_state *state,
			 struct drm_rect damage)
{
	const struct iosys_map *buffer = to_drm_shadow_plane_state(state)->data;
	const struct drm_rect screen = DRM_RECT_INIT(state->src.x1 >> 16, state->src.y1 >> 16,
						     card->display.width, card->display.height);
	size_t cpp = card->cpp, pitch = state->fb->pitches[0];

	if (!drm_rect_intersect(&damage, &screen))
		return;

	for (int y = damage.y1; y < damage.y2; y++) {
		size_t first = (y - screen.y1) * card->display.width + damage.x1 - screen.x1;

		iosys_map_memcpy_from(card->pixels + first * cpp, buffer,
				      y * pitch + damage.x1 * cpp, drm_rect_width(&damage) * cpp);
	}
}

static void vfd_drm_plane_update(struct drm_plane *plane, vfd_drm_commit *commit)
{
	const struct drm_plane_state *old = drm_atomic_get_old_plane_state(commit, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(commit, plane);
	struct vfd_drm *card = to_vfd_drm(plane->dev);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (!new->visible || drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE))
		return;

	scoped_guard(mutex, &card->lock) {
		card->cpp = new->fb->format->cpp[0];
		card->drawn = true;
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &damage)
			vfd_drm_copy(card, new, damage);
	}

	drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs vfd_drm_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = vfd_drm_plane_check,
	.atomic_update = vfd_drm_plane_update,
};

static const struct drm_plane_funcs vfd_drm_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status vfd_drm_mode_valid(struct drm_crtc *crtc,
					       const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_vfd_drm(crtc->dev)->mode);
}

static int vfd_drm_crtc_check(struct drm_crtc *crtc, vfd_drm_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	return state->enable ? drm_atomic_helper_check_crtc_primary_plane(state) : 0;
}

/* Tells the display of a commit. Returns false if that has no picture to show. */
static bool vfd_drm_show(struct vfd_drm *card, bool active)
{
	struct vfd *vfd = card->display.vfd;
	bool was_off;

	guard(mutex)(&card->lock);

	if (card->state == VFD_DRM_NO_MASTER)
		return false;

	was_off = card->state == VFD_DRM_OFF;
	card->state = active ? VFD_DRM_ON : VFD_DRM_OFF;
	if (active)
		vfd_claim(vfd, VFD_SOURCE_DRM);
	if (vfd_owner(vfd) == VFD_SOURCE_DRM)
		vfd_notify(vfd, active && was_off ? VFD_WAKE : 0);

	return active;
}

/* There is no vertical blank, so the helpers send the commit's event when this has returned. */
static void vfd_drm_crtc_flush(struct drm_crtc *crtc, vfd_drm_commit *commit)
{
	struct vfd_drm *card = to_vfd_drm(crtc->dev);
	s64 early_us;

	if (!vfd_drm_show(card, drm_atomic_get_new_crtc_state(commit, crtc)->active))
		return;

	/* DRM has no way to report a frame that was not sent. It appears when the module works. */
	if (vfd_owner(card->display.vfd) == VFD_SOURCE_DRM)
		vfd_flush_unless_busy(card->display.vfd, VFD_DRM_FLUSH_TIMEOUT);

	/* A program that draws at every event would spin while nothing is being sent. */
	early_us = ktime_us_delta(card->next_flip, ktime_get());
	if (early_us > 0)
		usleep_range_state(early_us, early_us + 100, TASK_IDLE);
	card->next_flip = ktime_add_us(ktime_get(), USEC_PER_SEC / VFD_DRM_HZ);
}

static const struct drm_crtc_helper_funcs vfd_drm_crtc_helper_funcs = {
	.mode_valid = vfd_drm_mode_valid,
	.atomic_check = vfd_drm_crtc_check,
	.atomic_flush = vfd_drm_crtc_flush,
};

static const struct drm_crtc_funcs vfd_drm_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static int vfd_drm_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_vfd_drm(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs vfd_drm_connector_helper_funcs = {
	.get_modes = vfd_drm_get_modes,
};

static const struct drm_connector_funcs vfd_drm_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs vfd_drm_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * This is drm_atomic_helper_commit_tail() without its wait for a vertical blank. We have none, and
 * that wait reads the CRTC's new state after the next commit has been allowed to free it.
 */
static void vfd_drm_commit_tail(vfd_drm_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_fake_vblank(commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs vfd_drm_mode_config_helper_funcs = {
	.atomic_commit_tail = vfd_drm_commit_tail,
};

static int vfd_drm_init_pipe(struct vfd_drm *card)
{
	/* The core's renderer reads pixels in the processor's byte order. */
	static const u32 formats[] = {
		DRM_FORMAT_HOST_XRGB8888, DRM_FORMAT_HOST_ARGB8888, DRM_FORMAT_HOST_RGB565,
	};
	struct drm_device *drm = &card->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &vfd_drm_mode_config_funcs;
	drm->mode_config.helper_private = &vfd_drm_mode_config_helper_funcs;
	drm->mode_config.min_width = card->display.width;
	drm->mode_config.min_height = card->display.height;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.quirk_addfb_prefer_host_byte_order = true;

	/* Premultiplied pixels over black are their own colour, so alpha needs no arithmetic. */
	ret = drm_universal_plane_init(drm, &card->plane, 0, &vfd_drm_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL) ?:
	      drm_plane_create_blend_mode_property(&card->plane, BIT(DRM_MODE_BLEND_PREMULTI)) ?:
	      drmm_crtc_init_with_planes(drm, &card->crtc, &card->plane, NULL, &vfd_drm_crtc_funcs,
					 NULL) ?:
	      drmm_encoder_init(drm, &card->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL) ?:
	      drmm_connector_init(drm, &card->connector, &vfd_drm_connector_funcs,
				  DRM_MODE_CONNECTOR_Unknown, NULL) ?:
	      drm_connector_attach_encoder(&card->connector, &card->encoder);
	if (ret)
		return ret;

	drm_plane_helper_add(&card->plane, &vfd_drm_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&card->plane);
	drm_crtc_helper_add(&card->crtc, &vfd_drm_crtc_helper_funcs);
	card->encoder.possible_crtcs = drm_crtc_mask(&card->crtc);
	drm_connector_helper_add(&card->connector, &vfd_drm_connector_helper_funcs);
	drm_mode_config_reset(drm);

	return 0;
}

static void vfd_drm_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	struct vfd_drm *card = to_vfd_drm(drm);
	int idx;

	if (!drm_dev_enter(drm, &idx))
		return;

	scoped_guard(mutex, &card->lock)
		card->state = VFD_DRM_OFF;
	drm_dev_exit(idx);
}

/* A program can leave its buffer behind when it ends, so this is the only sure sign of that. */
static void vfd_drm_master_drop(struct drm_device *drm, struct drm_file *file)
{
	struct vfd_drm *card = to_vfd_drm(drm);

	guard(mutex)(&card->lock);

	/* After an unbind the display may have a new DRM device, which is not ours to withdraw. */
	if (card->state == VFD_DRM_NO_MASTER)
		return;

	card->state = VFD_DRM_NO_MASTER;
	vfd_withdraw(card->display.vfd, VFD_SOURCE_DRM);
}

DEFINE_DRM_GEM_FOPS(vfd_drm_fops);

static const struct drm_driver vfd_drm_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &vfd_drm_fops,
	.master_set = vfd_drm_master_set,
	.master_drop = vfd_drm_master_drop,
	.name = "noritake-vfd",
	.desc = "Noritake Itron graphic VFD module",
	.major = 1,
};

/*
 * Where Xorg finds no graphics card it opens /dev/dri/card0 by name, whatever udev says of that.
 * A new DRM device gets the lowest free number, so one that is never registered holds 0 while
 * ours is made.
 */
static struct vfd_drm *devm_vfd_drm_alloc(struct device *dev)
{
	static DEFINE_MUTEX(numbering);
	struct drm_device *placeholder;
	struct vfd_drm *card;

	guard(mutex)(&numbering);

	/* DRM names a folder in debugfs after the parent, so the two cannot have the same one. */
	placeholder = drm_dev_alloc(&vfd_drm_driver, dev->parent);
	if (IS_ERR(placeholder))
		return ERR_CAST(placeholder);
	if (placeholder->primary->index) {
		drm_dev_put(placeholder);
		placeholder = NULL;
	}

	card = devm_drm_dev_alloc(dev, &vfd_drm_driver, struct vfd_drm, drm);
	drm_dev_put(placeholder);

	return card;
}

static void vfd_drm_release(struct drm_device *drm, void *display_dev)
{
	kvfree(to_vfd_drm(drm)->pixels);
	put_device(display_dev);
}

static int vfd_drm_probe(struct platform_device *pdev)
{
	const struct vfd_drm_data *display = dev_get_platdata(&pdev->dev);
	struct device *dev = &pdev->dev;
	struct vfd_drm *card;
	int ret;

	/* Only driver_override could bring a device here that the core has not made. */
	if (strcmp(pdev->name, VFD_DRM_NAME))
		return -ENODEV;

	card = devm_vfd_drm_alloc(dev);
	if (IS_ERR(card))
		return PTR_ERR(card);

	card->display = *display;
	card->mode = (struct drm_display_mode){
		DRM_MODE_INIT(VFD_DRM_HZ, display->width, display->height, 0, 0)
	};
	card->cpp = sizeof(u32);
	card->front_end.ops = &vfd_drm_front_end_ops;
	card->front_end.source = VFD_SOURCE_DRM;
	platform_set_drvdata(pdev, card);

	/* An open file keeps the DRM device after an unplug, and that must keep the display. */
	ret = drmm_add_action_or_reset(&card->drm, vfd_drm_release, get_device(dev->parent));
	if (ret)
		return ret;

	card->pixels = kvcalloc(display->width * display->height, card->cpp, GFP_KERNEL);
	if (!card->pixels)
		return -ENOMEM;

	ret = drmm_mutex_init(&card->drm, &card->lock) ?:
	      vfd_drm_init_pipe(card) ?:
	      devm_vfd_front_end_add(dev, display->vfd, &card->front_end) ?:
	      drm_dev_register(&card->drm, 0);

	return ret ? dev_err_probe(dev, ret, "cannot register the DRM device\n") : 0;
}

static void vfd_drm_remove(struct platform_device *pdev)
{
	struct vfd_drm *card = platform_get_drvdata(pdev);

	drm_dev_unplug(&card->drm);
	vfd_drm_master_drop(&card->drm, NULL);
	drm_atomic_helper_shutdown(&card->drm);
}

static const struct platform_device_id vfd_drm_ids[] = {
	{ .name = VFD_DRM_NAME },
	{ }
};
MODULE_DEVICE_TABLE(platform, vfd_drm_ids);

/* The core suspends and shuts down the module, and repaints it from our picture at resume. */
static struct platform_driver vfd_drm_platform_driver = {
	.driver.name = VFD_DRM_NAME,
	.id_table = vfd_drm_ids,
	.probe = vfd_drm_probe,
	.remove = vfd_drm_remove,
};
module_platform_driver(vfd_drm_platform_driver);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules as DRM devices");
MODULE_LICENSE("GPL");
