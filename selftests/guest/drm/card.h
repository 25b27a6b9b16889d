/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display's DRM device through plain ioctls, and a fixture that has one. Unless it says
 * otherwise, a function returns 0 or a negative errno.
 */
#ifndef DRM_CARD_H
#define DRM_CARD_H

#include <poll.h>
#include <sys/mman.h>

#include <drm/drm.h>
#include <drm/drm_fourcc.h>

#include "framebuffer.h"
#include "text.h"

#define DRM		.props = "noritake,drm;"
#define PTR(pointer)	((uintptr_t)(pointer))

/* A dumb buffer that is mapped, and its framebuffer */
struct buffer {
	u32 id;
	u32 handle;
	u32 pitch;
	u32 bpp;
	size_t size;
	u8 *memory;
};

struct card {
	int fd;
	u32 crtc;
	u32 connector;
	u32 plane;
	u32 modes;			/* how many there are */
	struct drm_mode_modeinfo mode;	/* the first */
};

static inline bool kernel_has_drm(void)
{
	return !access("/sys/class/drm", F_OK);
}

static inline int card_ioctl(const struct card *card, unsigned long request, void *arg)
{
	return ioctl(card->fd, request, arg) ? -errno : 0;
}

/* Returns the name of the display's card, such as "card1", or "". */
static inline const char *card_name(const struct vfd *vfd)
{
	static char path[2 * VFD_PATH_MAX];

	return find_path(path, sizeof(path), "%s/*/drm/card*", vfd->sysfs) ?
	       strrchr(path, '/') + 1 : "";
}

static inline int card_open(struct card *card, const struct vfd *vfd)
{
	struct drm_set_client_cap cap = { DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1 };
	struct drm_mode_get_plane_res planes = { PTR(&card->plane), 1 };
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = PTR(&card->crtc), .count_crtcs = 1,
		.connector_id_ptr = PTR(&card->connector), .count_connectors = 1,
	};
	struct drm_mode_get_connector connector = {};
	char path[VFD_PATH_MAX];
	int err;

	snprintf(path, sizeof(path), "/dev/dri/%s", card_name(vfd));
	card->fd = open(path, O_RDWR | O_CLOEXEC);
	if (card->fd < 0)
		return -errno;

	err = card_ioctl(card, DRM_IOCTL_SET_CLIENT_CAP, &cap) ?:
	      card_ioctl(card, DRM_IOCTL_MODE_GETPLANERESOURCES, &planes) ?:
	      card_ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources);

	/* Asking for no mode has the kernel look for them. */
	connector.connector_id = card->connector;
	err = err ?: card_ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
	card->modes = connector.count_modes;
	connector = (struct drm_mode_get_connector){
		.connector_id = card->connector, .modes_ptr = PTR(&card->mode), .count_modes = 1,
	};

	return err ?: card_ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &connector);
}

static inline int buffer_add(const struct card *card, struct buffer *buffer, u32 format, u32 width,
			     u32 height, u32 pitch, u32 offset)
{
	struct drm_mode_fb_cmd2 fb = {
		.width = width, .height = height, .pixel_format = format,
		.handles = { buffer->handle }, .pitches = { pitch }, .offsets = { offset },
	};
	int err = card_ioctl(card, DRM_IOCTL_MODE_ADDFB2, &fb);

	buffer->id = fb.fb_id;

	return err;
}

static inline int buffer_create_sized(const struct card *card, struct buffer *buffer, u32 format,
				      u32 width, u32 height)
{
	struct drm_mode_create_dumb dumb = {
		.width = width, .height = height, .bpp = format == DRM_FORMAT_RGB565 ? 16 : 32,
	};
	int err = card_ioctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	struct drm_mode_map_dumb map = { .handle = dumb.handle };

	err = err ?: card_ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map);
	if (err)
		return err;

	*buffer = (struct buffer){ 0, dumb.handle, dumb.pitch, dumb.bpp, dumb.size };
	buffer->memory = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card->fd,
			      map.offset);
	if (buffer->memory == MAP_FAILED)
		return -errno;

	return buffer_add(card, buffer, format, width, height, dumb.pitch, 0);
}

static inline int buffer_create(const struct card *card, struct buffer *buffer, u32 format)
{
	return buffer_create_sized(card, buffer, format, card->mode.hdisplay, card->mode.vdisplay);
}

static inline void buffer_store(const struct buffer *buffer, const struct picture *p)
{
	fb_encode(p, buffer->memory, buffer->bpp, buffer->pitch);
}

/* Shows the part of @buffer whose top left is at @x, @y. */
static inline int card_set(const struct card *card, const struct buffer *buffer, u32 x, u32 y)
{
	struct drm_mode_crtc crtc = {
		.set_connectors_ptr = PTR(&card->connector), .count_connectors = 1,
		.crtc_id = card->crtc, .fb_id = buffer->id, .x = x, .y = y,
		.mode_valid = 1, .mode = card->mode,
	};

	return card_ioctl(card, DRM_IOCTL_MODE_SETCRTC, &crtc);
}

static inline int card_draw(const struct card *card, const struct buffer *buffer,
			    const struct picture *p)
{
	buffer_store(buffer, p);

	return card_set(card, buffer, 0, 0);
}

static inline int card_flip(const struct card *card, const struct buffer *buffer)
{
	struct drm_mode_crtc_page_flip flip = { card->crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT };

	return card_ioctl(card, DRM_IOCTL_MODE_PAGE_FLIP, &flip);
}

/* Returns whether a flip's event comes in that time. */
static inline bool card_flipped(const struct card *card, int timeout_ms)
{
	struct pollfd ready = { card->fd, POLLIN };
	struct drm_event_vblank event;

	return poll(&ready, 1, timeout_ms) == 1 &&
	       read(card->fd, &event, sizeof(event)) == sizeof(event) &&
	       event.base.type == DRM_EVENT_FLIP_COMPLETE && event.crtc_id == card->crtc;
}

/* Returns the id of the object's property of that name, or 0. */
static inline u32 card_property(const struct card *card, u32 object, const char *name)
{
	u32 ids[32];
	u64 values[ARRAY_SIZE(ids)];
	struct drm_mode_obj_get_properties all = { PTR(ids), PTR(values), ARRAY_SIZE(ids), object };

	if (card_ioctl(card, DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &all))
		return 0;

	for (u32 i = 0; i < all.count_props && i < ARRAY_SIZE(ids); i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		if (!card_ioctl(card, DRM_IOCTL_MODE_GETPROPERTY, &property) &&
		    !strcmp(property.name, name))
			return ids[i];
	}

	return 0;
}

/* A mapping holds the file open, so the program has ended only when both have gone. */
static inline void card_close(const struct card *card, const struct buffer *buffer)
{
	munmap(buffer->memory, buffer->size);
	close(card->fd);
}

#define NEED_DRM() do {								\
	VFD_NEED_SIMULATOR();							\
	if (!kernel_has_drm())							\
		SKIP(_exit(KSFT_SKIP), "this kernel has no DRM");		\
} while (0)

/* As VFD_FIXTURE(), with an open self->card, and a self->buffer in XRGB8888 that is not shown. */
#define CARD_FIXTURE(...)							\
	FIXTURE(__VA_ARGS__) {							\
		struct vfd vfd;							\
		struct picture picture;						\
		u32 seed;							\
		struct card card;						\
		struct buffer buffer;						\
	};									\
	VFD_VARIANTS(__VA_ARGS__);						\
	FIXTURE_SETUP(__VA_ARGS__)						\
	{									\
		NEED_DRM();							\
		ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));		\
		vfd_picture(&self->vfd, &self->picture);			\
		ASSERT_EQ(0, card_open(&self->card, &self->vfd));		\
		ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, DRM_FORMAT_XRGB8888)); \
	}									\
	FIXTURE_TEARDOWN(__VA_ARGS__)						\
	{									\
		EXPECT_TRUE(vfd_finish(&self->vfd));				\
	}									\
	struct vfd

/* Makes self->picture a new sample, and commits it in self->buffer. */
#define DRAW_SAMPLE() do {							\
	picture_sample(&self->picture, &self->seed);				\
	ASSERT_EQ(0, card_draw(&self->card, &self->buffer, &self->picture));	\
} while (0)

#define OWNER_IS(source)	EXPECT_STREQ(source, vfd_get(&self->vfd, "owner"))

#endif
