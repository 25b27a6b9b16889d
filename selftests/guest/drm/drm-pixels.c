// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device's mode, formats and damage clips, and that its pixels fare as fbdev's do. */

#include "card.h"

#define TURNED(degrees)	.props = "noritake,drm; rotation = <" #degrees ">;"

static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565 };

CARD_FIXTURE(turned);
VFD_VARIANT(turned, by_0, GU800, BUS_SPI, RESET, DRM);
VFD_VARIANT(turned, by_90, GU800, BUS_SPI, RESET, TURNED(90));
VFD_VARIANT(turned, by_180, GU7003_FAMILY, BUS_SPI, .width = 70, .height = 16, RESET, TURNED(180));
VFD_VARIANT(turned, by_270, GU7003_FAMILY, BUS_SPI, .width = 70, .height = 16, RESET, TURNED(270));

TEST_F(turned, one_mode_and_three_formats)
{
	u32 offered[ARRAY_SIZE(formats) + 1];
	struct drm_mode_get_plane plane = {
		.plane_id = self->card.plane,
		.count_format_types = ARRAY_SIZE(offered), .format_type_ptr = PTR(offered),
	};

	EXPECT_EQ(1, self->card.modes);
	EXPECT_EQ(self->vfd.width, self->card.mode.hdisplay);
	EXPECT_EQ(self->vfd.height, self->card.mode.vdisplay);
	EXPECT_TRUE(self->card.mode.type & DRM_MODE_TYPE_PREFERRED);
	ASSERT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_MODE_GETPLANE, &plane));
	ASSERT_EQ(ARRAY_SIZE(formats), plane.count_format_types);
	EXPECT_EQ(0, memcmp(formats, offered, sizeof(formats)));

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, formats[i]));
		DRAW_SAMPLE();
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	}
}

/* Gives both the same random colours, alpha and all. */
static void store_colours(struct framebuffer *fb, const struct buffer *buffer, u32 *seed)
{
	size_t size = fb->var.xres * buffer->bpp / 8;

	for (unsigned int y = 0; y < fb->var.yres; y++) {
		u8 *row = buffer->memory + y * buffer->pitch;

		for (size_t i = 0; i < size; i++)
			row[i] = random_below(seed, 256);
		memcpy(fb->memory + y * fb->fix.line_length, row, size);
	}
}

/* The settings change after the commit, as they can under a still picture. */
TEST_F(turned, colours_give_the_dots_of_the_framebuffer)
{
	static const char *const settings[ARRAY_SIZE(formats)][2] = {
		{ "threshold", "70" }, { "threshold", "170" }, { "dither", "1" },
	};
	const struct vfd *vfd = &self->vfd;
	struct picture before, drm, fbdev;
	struct framebuffer fb;

	ASSERT_EQ(0, framebuffer_open(&fb, vfd));
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, formats[i]));
		ASSERT_EQ(0, framebuffer_set_depth(&fb, self->buffer.bpp));
		ASSERT_EQ(0, vfd_set(vfd, "source", "drm"));
		store_colours(&fb, &self->buffer, &self->seed);
		ASSERT_EQ(0, card_set(&self->card, &self->buffer, 0, 0) ?: vfd_glass(vfd, &before));

		ASSERT_EQ(0, vfd_set(vfd, settings[i][0], settings[i][1]));
		ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &drm));
		EXPECT_FALSE(picture_equal(&before, &drm));

		ASSERT_EQ(0, vfd_set(vfd, "source", "fb"));
		ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &fbdev));
		EXPECT_TRUE(picture_matches(&drm, &fbdev));
	}
	framebuffer_close(&fb);
}

CARD_FIXTURE(model);
VFD_VARIANT(model, gu7000, GU7000, BUS_UART, RESET, DRM);
VFD_VARIANT(model, gu7900, GU7900, BUS_UART, RESET, DRM);
VFD_VARIANT(model, gu800, GU800, BUS_SPI, RESET, DRM);
VFD_VARIANT(model, k610, K610, BUS_UART, DRM);
VFD_VARIANT(model, k612, K612, BUS_UART, DRM);

/* Each run begins with a newly initialised module, since its modes bear on the cost. */
TEST_F(model, costs_what_the_framebuffer_does)
{
	struct buffer *buffer = &self->buffer;
	struct picture *p = &self->picture;
	struct card *card = &self->card;
	struct vfd *vfd = &self->vfd;
	u64 bytes[2];

	card_close(card, buffer);
	for (int drm = 0; drm < 2; drm++) {
		u32 seed = 1;

		if (drm)
			ASSERT_EQ(0, vfd_rebind(vfd) ?: card_open(card, vfd) ?:
				     buffer_create(card, buffer, DRM_FORMAT_XRGB8888));
		ASSERT_EQ(0, vfd_mark(vfd));
		picture_sample(p, &seed);
		for (int i = 0; i < 5; i++) {
			ASSERT_EQ(0, drm ? card_draw(card, buffer, p) : vfd_draw(vfd, p));
			EXPECT_TRUE(vfd_shows(vfd, p));
			picture_scribble(p, &seed);
		}
		bytes[drm] = vfd_stats(vfd).bytes;
	}
	EXPECT_EQ(bytes[0], bytes[1]);
}

CARD_FIXTURE(plane);
VFD_VARIANT(plane, gu800, GU800, BUS_SPI, RESET, DRM);

static int dirty(const struct card *card, const struct buffer *buffer,
		 const struct drm_clip_rect *clips, u32 count)
{
	struct drm_mode_fb_dirty_cmd command = {
		.fb_id = buffer->id, .num_clips = count, .clips_ptr = PTR(clips),
	};

	return card_ioctl(card, DRM_IOCTL_MODE_DIRTYFB, &command);
}

/* Commits @buffer with one rectangle in FB_DAMAGE_CLIPS. */
static int commit_damage(const struct card *card, const struct buffer *buffer,
			 struct drm_mode_rect clip)
{
	struct drm_mode_create_blob blob = { PTR(&clip), sizeof(clip) };
	struct drm_set_client_cap cap = { DRM_CLIENT_CAP_ATOMIC, 1 };
	int err = card_ioctl(card, DRM_IOCTL_SET_CLIENT_CAP, &cap) ?:
		  card_ioctl(card, DRM_IOCTL_MODE_CREATEPROPBLOB, &blob);
	const u32 ids[] = {
		card_property(card, card->plane, "FB_ID"),
		card_property(card, card->plane, "FB_DAMAGE_CLIPS"),
	}, count = ARRAY_SIZE(ids);
	const u64 values[] = { buffer->id, blob.blob_id };
	struct drm_mode_atomic commit = {
		.count_objs = 1, .objs_ptr = PTR(&card->plane), .count_props_ptr = PTR(&count),
		.props_ptr = PTR(ids), .prop_values_ptr = PTR(values),
	};

	return err ?: card_ioctl(card, DRM_IOCTL_MODE_ATOMIC, &commit);
}

TEST_F(plane, only_the_damage_is_taken)
{
	static const struct drm_clip_rect clips[] = { { 3, 5, 20, 14 }, { 101, 50, 60000, 60000 } };
	const struct card *card = &self->card;
	struct picture *p = &self->picture;

	DRAW_SAMPLE();
	memset(self->buffer.memory, 0xff, self->buffer.size);
	ASSERT_EQ(0, dirty(card, &self->buffer, clips, ARRAY_SIZE(clips)));
	picture_fill(p, 3, 5, 17, 9, true);
	picture_fill(p, 101, 50, 27, 14, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, p));

	ASSERT_EQ(0, commit_damage(card, &self->buffer, (struct drm_mode_rect){ 40, 30, 47, 33 }));
	picture_fill(p, 40, 30, 7, 3, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, p));

	ASSERT_EQ(0, dirty(card, &self->buffer, NULL, 0));
	picture_fill(p, 0, 0, p->width, p->height, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, p));
}

TEST_F(plane, another_format_is_taken_whole)
{
	DRAW_SAMPLE();
	ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, DRM_FORMAT_RGB565));
	picture_set(&self->picture, 9, 9, !picture_get(&self->picture, 9, 9));
	buffer_store(&self->buffer, &self->picture);
	ASSERT_EQ(0, commit_damage(&self->card, &self->buffer,
				   (struct drm_mode_rect){ 9, 9, 10, 10 }));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(plane, a_part_of_a_larger_buffer)
{
	struct drm_mode_set_plane plane = {
		.plane_id = self->card.plane, .crtc_id = self->card.crtc,
		.crtc_w = 128, .crtc_h = 64, .src_w = 128 << 16, .src_h = 64 << 16,
		/* Half a dot makes the damage a row and a column larger than the screen. */
		.src_x = 7 << 16 | 0x8000, .src_y = 5 << 16 | 0x8000,
	};
	const struct drm_clip_rect clip = { 0, 0, 17, 10 };
	const struct card *card = &self->card;
	struct picture *p = &self->picture;
	struct buffer large;

	ASSERT_EQ(0, buffer_create_sized(card, &large, DRM_FORMAT_XRGB8888, 151, 80));
	memset(large.memory, 0xff, large.size);
	picture_sample(p, &self->seed);
	fb_encode(p, large.memory + 5 * large.pitch + 7 * 4, 32, large.pitch);
	ASSERT_EQ(0, card_set(card, &large, 7, 5));
	EXPECT_TRUE(vfd_shows(&self->vfd, p));

	/* The same part, by an offset */
	ASSERT_EQ(0, card_set(card, &self->buffer, 0, 0));
	plane.fb_id = large.id;
	ASSERT_EQ(0, buffer_add(card, &large, DRM_FORMAT_XRGB8888, 128, 64, large.pitch,
				5 * large.pitch + 7 * 4));
	ASSERT_EQ(0, card_set(card, &large, 0, 0));
	EXPECT_TRUE(vfd_shows(&self->vfd, p));

	large.id = plane.fb_id;
	ASSERT_EQ(0, card_ioctl(card, DRM_IOCTL_MODE_SETPLANE, &plane));
	EXPECT_TRUE(vfd_shows(&self->vfd, p));

	memset(large.memory, 0xff, large.size);
	ASSERT_EQ(0, dirty(card, &large, &clip, 1));
	picture_fill(p, 0, 0, 10, 5, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, p));
}

TEST_F(plane, bad_sizes_and_offsets_are_refused)
{
	struct drm_mode_set_plane plane = {
		.plane_id = self->card.plane, .crtc_id = self->card.crtc, .fb_id = self->buffer.id,
		.crtc_w = 128, .crtc_h = 64, .src_w = 64 << 16, .src_h = 32 << 16,
	};
	const struct drm_clip_rect backwards = { 20, 20, 10, 10 };
	const struct drm_mode_rect negative = { -1, 0, 9, 9 };
	const u32 format = DRM_FORMAT_XRGB8888;
	struct buffer bad = self->buffer;
	struct card card = self->card;

	DRAW_SAMPLE();
	memset(bad.memory, 0xff, bad.size);

	EXPECT_EQ(-EINVAL, buffer_add(&card, &bad, format, 127, 64, bad.pitch, 0));
	EXPECT_EQ(-EINVAL, buffer_add(&card, &bad, format, 128, 65, bad.pitch, 0));
	EXPECT_EQ(-EINVAL, buffer_add(&card, &bad, format, 128, 64, bad.pitch - 4, 0));
	EXPECT_EQ(-EINVAL, buffer_add(&card, &bad, format, 128, 64, bad.pitch, 4));
	EXPECT_EQ(-ERANGE, buffer_add(&card, &bad, format, 128, 64, bad.pitch, UINT32_MAX));
	EXPECT_EQ(-EINVAL, buffer_add(&card, &bad, DRM_FORMAT_RGB888, 128, 64, bad.pitch, 0));
	EXPECT_EQ(-ENOSPC, card_set(&card, &self->buffer, 1, 0));
	EXPECT_EQ(-ENOSPC, card_set(&card, &self->buffer, 0, 1));
	EXPECT_EQ(-EINVAL, dirty(&card, &self->buffer, &backwards, 1));
	EXPECT_EQ(-EINVAL, commit_damage(&card, &self->buffer, negative));

	/* The plane is neither scaled nor smaller than the screen, and there is no other mode. */
	EXPECT_EQ(-ERANGE, card_ioctl(&card, DRM_IOCTL_MODE_SETPLANE, &plane));
	plane.crtc_w = 64;
	plane.crtc_h = 32;
	EXPECT_EQ(-EINVAL, card_ioctl(&card, DRM_IOCTL_MODE_SETPLANE, &plane));
	card.mode.hdisplay = 64;
	EXPECT_EQ(-EINVAL, card_set(&card, &self->buffer, 0, 0));

	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_HARNESS_MAIN
