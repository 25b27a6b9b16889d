// SPDX-License-Identifier: GPL-2.0-only
/* The DRM device as a source: who has the screen, and when a flip's event comes. */

#include <signal.h>
#include <sys/wait.h>

#include "card.h"
#include "power.h"
#include "recovery.h"

/* Linux 6.8 brought this, which lets a framebuffer be shown after its file is closed. */
#define IOCTL_MODE_CLOSEFB	DRM_IOWR(0xd0, u64)

/* The manual promises an event after about 8 s. The kernel's long timers run a little late. */
#define FLIP_LIMIT_MS		9000
/* An event that waits for no wire comes after a frame of the mode's 60 Hz. */
#define FRAME_MS		16

#define SETTLES_ON(picture) do {					\
	ASSERT_EQ(0, vfd_sync(&self->vfd));				\
	EXPECT_TRUE(vfd_shows(&self->vfd, picture));			\
} while (0)

CARD_FIXTURE(source);
VFD_VARIANT(source, gu7000, GU7000, BUS_UART, RESET, CTS, DRM);

TEST_F(source, the_last_writer_has_the_screen)
{
	struct picture other = self->picture;

	ASSERT_TRUE(vfd_draws_sample(&self->vfd, &other, &self->seed));
	OWNER_IS("fb");
	DRAW_SAMPLE();
	OWNER_IS("drm");
	SETTLES_ON(&self->picture);

	PRINT("text");
	SHOWS("text");
	DRAW_SAMPLE();
	SETTLES_ON(&self->picture);

	ASSERT_EQ(0, vfd_send_raw(&self->vfd, BYTES("\x0craw")));
	OWNER_IS("raw");
	DRAW_SAMPLE();
	SETTLES_ON(&self->picture);

	ASSERT_TRUE(vfd_draws_sample(&self->vfd, &other, &self->seed));
	ASSERT_EQ(0, vfd_set(&self->vfd, "source", "drm"));
	SETTLES_ON(&self->picture);
}

TEST_F(source, a_chosen_source_keeps_the_others_off)
{
	struct picture other = self->picture;
	const struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_set(vfd, "source", "text"));
	PRINT("text");
	DRAW_SAMPLE();
	SHOWS("text");

	ASSERT_EQ(0, system("vfdctl set source drm"));
	picture_sample(&other, &self->seed);
	ASSERT_EQ(0, vfd_draw(vfd, &other));
	PRINT("more");
	SETTLES_ON(&self->picture);
	EXPECT_EQ(0, system("vfdctl bar 50 2>&1 | grep -q 'shows only drm'"));

	/* Between two programs the screen is dark, until the choice is given up. */
	card_close(&self->card, &self->buffer);
	OWNER_IS("drm");
	EXPECT_STREQ("blanked", vfd_get(vfd, "darkness"));
	EXPECT_TRUE(vfd_is_off(vfd));
	EXPECT_EQ(0, system("vfdctl doctor 2>&1 | grep -q 'its DRM device has the screen'"));
	ASSERT_EQ(0, vfd_set(vfd, "source", "auto"));
	OWNER_IS("fb");
	SETTLES_ON(&other);
}

TEST_F(source, the_console_waits_for_the_program_to_end)
{
	const struct vfd *vfd = &self->vfd;
	struct picture before, after;

	ASSERT_EQ(0, vfd_map_console(vfd));
	ASSERT_EQ(0, file_printf(NULL, "/dev/tty1", "\033[?25l\033[H\033[Jone"));
	ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &before));
	DRAW_SAMPLE();
	ASSERT_EQ(0, file_printf(NULL, "/dev/tty1", " two"));
	SETTLES_ON(&self->picture);

	card_close(&self->card, &self->buffer);
	ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &after));
	ASSERT_EQ(0, file_printf(NULL, "/dev/tty1", "\033[H\033[Jone two"));
	SETTLES_ON(&after);
	EXPECT_LT(picture_count_lit(&before), picture_count_lit(&after));
	EXPECT_EQ(0, vfd_unmap_console());
}

TEST_F(source, a_killed_program_gives_the_screen_back)
{
	struct picture other = self->picture;
	pid_t pid;

	ASSERT_TRUE(vfd_draws_sample(&self->vfd, &other, &self->seed));
	DRAW_SAMPLE();
	picture_speckle(&self->picture, 0, 0, 128, 32, &self->seed);
	buffer_store(&self->buffer, &self->picture);
	ASSERT_EQ(0, card_flip(&self->card, &self->buffer));

	pid = fork();
	ASSERT_LE(0, pid);
	while (!pid)
		pause();
	card_close(&self->card, &self->buffer);
	OWNER_IS("drm");

	ASSERT_EQ(0, kill(pid, SIGKILL));
	ASSERT_EQ(pid, waitpid(pid, NULL, 0));
	OWNER_IS("fb");
	SETTLES_ON(&other);
}

TEST_F(source, a_buffer_that_is_left_behind_is_not_shown)
{
	struct picture other = self->picture;
	u64 id = self->buffer.id;

	ASSERT_TRUE(vfd_draws_sample(&self->vfd, &other, &self->seed));
	DRAW_SAMPLE();
	ASSERT_EQ(0, card_flip(&self->card, &self->buffer));
	ASSERT_EQ(0, card_ioctl(&self->card, IOCTL_MODE_CLOSEFB, &id));
	card_close(&self->card, &self->buffer);
	sleep_ms(100);
	OWNER_IS("fb");
	SETTLES_ON(&other);
}

TEST_F(source, only_the_end_of_the_owner_moves_the_screen)
{
	struct card bystander;

	DRAW_SAMPLE();
	ASSERT_EQ(0, card_open(&bystander, &self->vfd));
	close(bystander.fd);
	OWNER_IS("drm");

	/* A program does this while another virtual terminal is in front. */
	ASSERT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_DROP_MASTER, NULL));
	OWNER_IS("fb");
	ASSERT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_SET_MASTER, NULL));
	DRAW_SAMPLE();
	SETTLES_ON(&self->picture);

	PRINT("text");
	card_close(&self->card, &self->buffer);
	OWNER_IS("text");
}

TEST_F(source, dpms_and_idleness_switch_the_module_off)
{
	struct drm_mode_connector_set_property dpms = {
		DRM_MODE_DPMS_OFF, card_property(&self->card, self->card.connector, "DPMS"),
		self->card.connector,
	};
	const struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_set(vfd, "idle_timeout", "2"));
	DRAW_SAMPLE();
	ASSERT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_MODE_SETPROPERTY, &dpms));
	EXPECT_STREQ("blanked", vfd_get(vfd, "darkness"));
	EXPECT_TRUE(vfd_is_off(vfd));

	sleep_ms(3000);
	dpms.value = DRM_MODE_DPMS_ON;
	ASSERT_EQ(0, card_ioctl(&self->card, DRM_IOCTL_MODE_SETPROPERTY, &dpms));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));

	sleep_ms(3000);
	EXPECT_STREQ("idle", vfd_get(vfd, "darkness"));
	DRAW_SAMPLE();
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

/* As vfd_shows() for an upright display, but prints nothing. */
static bool has_arrived(const struct vfd *vfd, const struct picture *p)
{
	struct picture seen;

	return !vfd_glass(vfd, &seen) && picture_equal(&seen, p);
}

CARD_FIXTURE(flip);
VFD_VARIANT(flip, gu7000, GU7000, BUS_UART, RESET, CTS, DRM);

/* Flips to a new patch of noise, which takes the wire over 100 ms. */
#define FLIP() do {							\
	picture_speckle(&self->picture, 0, 0, 128, 32, &self->seed);	\
	buffer_store(&self->buffer, &self->picture);			\
	ASSERT_EQ(0, card_flip(&self->card, &self->buffer));		\
} while (0)

/* Nothing is sent, and yet a program gets its events, at the mode's rate. */
#define FLIPS_FREELY() do {						\
	const u64 start = now_ns();					\
									\
	ASSERT_EQ(0, vfd_mark(&self->vfd));				\
	for (int i = 0; i < 4; i++) {					\
		FLIP();							\
		ASSERT_TRUE(card_flipped(&self->card, 1000));		\
	}								\
	EXPECT_LE(3 * FRAME_MS, ms_since(start));			\
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);			\
} while (0)

TEST_F(flip, the_event_follows_the_frame)
{
	DRAW_SAMPLE();
	for (int i = 0; i < 3; i++) {
		FLIP();
		EXPECT_FALSE(has_arrived(&self->vfd, &self->picture));
		EXPECT_EQ(-EBUSY, card_flip(&self->card, &self->buffer));
		ASSERT_TRUE(card_flipped(&self->card, 1000));
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	}
}

TEST_F(flip, while_off)
{
	DRAW_SAMPLE();
	ASSERT_EQ(0, set_brightness(&self->vfd, 0));
	FLIPS_FREELY();
	ASSERT_EQ(0, set_brightness(&self->vfd, 1));
	SETTLES_ON(&self->picture);
}

TEST_F(flip, while_another_source_shows)
{
	DRAW_SAMPLE();
	ASSERT_EQ(0, vfd_set(&self->vfd, "source", "text"));
	PRINT("text");
	FLIPS_FREELY();
	SHOWS("text");
}

TEST_F(flip, while_the_raw_node_is_open)
{
	int raw;

	DRAW_SAMPLE();
	raw = open_tty(self->vfd.raw, 0);
	ASSERT_LE(0, raw);
	ASSERT_EQ(0, write_all(raw, BYTES("raw")) ?: tcdrain(raw));
	FLIPS_FREELY();
	close(raw);
	SETTLES_ON(&self->picture);
}

/* A shutdown halts the worker as a suspend does, but lets the program run on. */
TEST_F(flip, while_suspended)
{
	DRAW_SAMPLE();
	FLIP();
	ASSERT_EQ(0, suspend_devices());
	ASSERT_TRUE(card_flipped(&self->card, 1000));
	SETTLES_ON(&self->picture);

	ASSERT_EQ(0, vfd_shutdown(&self->vfd));
	EXPECT_STREQ("suspended", vfd_get(&self->vfd, "state"));
	FLIPS_FREELY();
}

TEST_F(flip, while_stalled)
{
	DRAW_SAMPLE();
	ASSERT_EQ(0, vfd_fault_begin(&self->vfd, FAULT_STUCK, 0));
	FLIP();
	ASSERT_TRUE(card_flipped(&self->card, FLIP_LIMIT_MS));
	ASSERT_TRUE(vfd_wait_state(&self->vfd, "stalled", BOUND_MS));
	FLIPS_FREELY();

	ASSERT_EQ(0, vfd_fault_end(&self->vfd, FAULT_STUCK));
	EXPECT_TRUE(recovery_mends(&self->vfd, &self->picture, 1000));
}

CARD_FIXTURE(slow);
VFD_VARIANT(slow, k610, K610, BUS_UART, .baud = 1200, DRM);

/* This frame takes longer than the DRM helpers would wait without complaining. */
TEST_F_TIMEOUT(slow, the_event_does_not_wait_for_ever, 120)
{
	DRAW_SAMPLE();
	ASSERT_EQ(0, vfd_set(&self->vfd, "pace", "200") ?: vfd_sync(&self->vfd));
	picture_noise(&self->picture, &self->seed);
	buffer_store(&self->buffer, &self->picture);
	ASSERT_EQ(0, card_flip(&self->card, &self->buffer));
	ASSERT_TRUE(card_flipped(&self->card, FLIP_LIMIT_MS));
	EXPECT_FALSE(has_arrived(&self->vfd, &self->picture));
	SETTLES_ON(&self->picture);
	EXPECT_EQ(0, klog_count("timed out"));
}

TEST_HARNESS_MAIN
