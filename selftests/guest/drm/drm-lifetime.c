// SPDX-License-Identifier: GPL-2.0-only
/* When a display has a DRM device, and what its going does to a program. */

#include <sys/sysinfo.h>

#include "card.h"

#define MODULE		"noritake-vfd-drm"
#define DRIVER		"/sys/bus/platform/drivers/" MODULE
#define WORKQUEUES	"/sys/devices/virtual/workqueue"

VFD_EMPTY_FIXTURE(asking);

TEST_F(asking, there_is_no_device_unless_asked_for)
{
	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_SPI, RESET)));
	EXPECT_STREQ("", card_name(&self->vfd));
	EXPECT_EQ(-ENODEV, vfd_set(&self->vfd, "source", "drm"));
	EXPECT_EQ(0, klog_count("DRM"));
}

TEST_F(asking, a_kernel_without_drm_says_so_once)
{
	if (kernel_has_drm())
		SKIP(return, "this kernel has DRM");

	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_SPI, RESET, DRM)));
	EXPECT_EQ(1, klog_count("gets no DRM device"));
	EXPECT_TRUE(vfd_draws_random(&self->vfd, 1, 1));
}

TEST_F(asking, each_display_of_a_line_decides)
{
	const char *props = "display@1 { noritake,drm; }; display@3 { noritake,drm; };";
	struct vfd line[3] = {};
	struct buffer buffer;
	struct card card;
	char path[VFD_PATH_MAX];

	NEED_DRM();
	ASSERT_EQ(0, vfd_attach(line, SPEC(K612, BUS_UART, .addresses = DROPS(3), .props = props)));
	/* Card 0 is left for a monitor, and no framebuffer is emulated. */
	EXPECT_STRNE("", card_name(&line[0]));
	EXPECT_STREQ("", card_name(&line[1]));
	EXPECT_FALSE(find_path(path, sizeof(path), "/dev/dri/card[!12]"));
	EXPECT_FALSE(find_path(path, sizeof(path), "/dev/fb3"));

	vfd_picture(&line[2], &self->picture);
	picture_sample(&self->picture, &self->seed);
	ASSERT_EQ(0, card_open(&card, &line[2]));
	ASSERT_EQ(0, buffer_create(&card, &buffer, DRM_FORMAT_RGB565));
	ASSERT_EQ(0, card_draw(&card, &buffer, &self->picture));
	EXPECT_TRUE(vfd_wait_shows(&line[2], &self->picture, CHAIN_MS));
	EXPECT_STREQ("fb", vfd_get(&line[0], "owner"));
	EXPECT_TRUE(vfd_finish(line));
}

CARD_FIXTURE(going);
VFD_VARIANT(going, serdev, GU7000, BUS_UART, RESET, DRM);
VFD_VARIANT(going, attach, K610, BUS_UART, .adapter = ADAPTER_FTDI, .props = "drm");

#define START_A_LONG_FLIP() do {					\
	DRAW_SAMPLE();							\
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));		\
	picture_noise(&self->picture, &self->seed);			\
	buffer_store(&self->buffer, &self->picture);			\
	ASSERT_EQ(0, card_flip(&self->card, &self->buffer));		\
	ASSERT_FALSE(card_flipped(&self->card, 20));			\
} while (0)

/* The program gets its event, can still store to its mapping, and is told the rest. */
#define OUTLIVES_THE_DEVICE() do {					\
	EXPECT_TRUE(card_flipped(&self->card, 0));			\
	memset(self->buffer.memory, 0xff, self->buffer.size);		\
	EXPECT_EQ(-ENODEV, card_flip(&self->card, &self->buffer));	\
} while (0)

TEST_F(going, unplugged_with_a_mapping_and_a_flip)
{
	struct vfd *vfd = &self->vfd;
	struct buffer untouched;

	ASSERT_EQ(0, buffer_create(&self->card, &untouched, DRM_FORMAT_RGB565));
	START_A_LONG_FLIP();
	if (vfd->spec.adapter) {
		ASSERT_EQ(0, vfd_adapter_unplug(vfd));
		ASSERT_TRUE(WAIT_FOR(access(vfd->sysfs, F_OK), 10000));
	}
	EXPECT_TRUE(vfd_finish(vfd));

	OUTLIVES_THE_DEVICE();
	memset(untouched.memory, 0xff, untouched.size);
	card_close(&self->card, &self->buffer);
	munmap(untouched.memory, untouched.size);
}

TEST_F(going, the_old_device_leaves_a_new_one_alone)
{
	struct buffer old_buffer = self->buffer;
	struct card old = self->card;

	START_A_LONG_FLIP();
	ASSERT_EQ(0, file_printf(DRIVER, "unbind", MODULE ".%u", self->vfd.number));
	OUTLIVES_THE_DEVICE();
	OWNER_IS("fb");

	ASSERT_EQ(0, file_printf(DRIVER, "bind", MODULE ".%u", self->vfd.number));
	ASSERT_EQ(0, card_open(&self->card, &self->vfd));
	ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, DRM_FORMAT_XRGB8888));
	DRAW_SAMPLE();
	card_close(&old, &old_buffer);
	OWNER_IS("drm");
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

/*
 * The second commit frees the flip's state. With both on one CPU, it does so before the flip's
 * worker can take another step, so KASAN sees any later use of that state.
 */
TEST_F(going, switching_off_overtakes_the_end_of_a_flip)
{
	struct drm_mode_crtc off = { .crtc_id = self->card.crtc };

	ASSERT_EQ(0, occupy_first_cpu());
	ASSERT_EQ(0, file_printf(WORKQUEUES, "cpumask", "1"));

	START_A_LONG_FLIP();
	EXPECT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_MODE_SETCRTC, &off));
	EXPECT_TRUE(card_flipped(&self->card, 0));
	EXPECT_STREQ("blanked", vfd_get(&self->vfd, "darkness"));
	DRAW_SAMPLE();
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	EXPECT_EQ(0, file_printf(WORKQUEUES, "cpumask", "%x", (1 << get_nprocs()) - 1));
}

TEST_F(going, the_module_can_be_reloaded)
{
	DRAW_SAMPLE();
	EXPECT_NE(0, system("rmmod " MODULE " 2>/dev/null"));
	card_close(&self->card, &self->buffer);
	ASSERT_EQ(0, system("rmmod " MODULE));
	EXPECT_STREQ("", card_name(&self->vfd));
	EXPECT_TRUE(vfd_draws_sample(&self->vfd, &self->picture, &self->seed));

	ASSERT_EQ(0, system("insmod /lib/modules/" MODULE ".ko"));
	ASSERT_EQ(0, card_open(&self->card, &self->vfd));
	ASSERT_EQ(0, buffer_create(&self->card, &self->buffer, DRM_FORMAT_XRGB8888));
	DRAW_SAMPLE();
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_HARNESS_MAIN
