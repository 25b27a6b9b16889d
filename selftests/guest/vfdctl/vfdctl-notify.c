// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl notify, over each kind of owner */

#include "feed.h"

#define NOTIFY(args)	feed_start("vfdctl notify --font-size 12 " args)

/* The middle of a screen of 128x64 has the 23 dots of an H, and the rest is dark. */
static bool shows_h(const struct vfd *vfd)
{
	return lit_in(vfd, 0, 0, 128, 64) == 23 && lit_in(vfd, 58, 26, 12, 12) == 23;
}

static bool h_comes(const struct vfd *vfd)
{
	return WAIT_FOR(shows_h(vfd), 9000);
}

static bool h_stays(const struct vfd *vfd, unsigned int ms)
{
	return !WAIT_FOR(!shows_h(vfd), ms);
}

VFD_FIXTURE(notify);
VFD_VARIANT(notify, spi, GU800, BUS_SPI);

TEST_F(notify, over_a_program_that_keeps_drawing_without_root)
{
	const struct vfd *vfd = &self->vfd;
	struct feed notify;

	ASSERT_EQ(0, share_with_video(vfd));
	notify = feed_start("su owner -c 'vfdctl notify --font-size 12 --for 7 H'");
	ASSERT_TRUE(h_comes(vfd));
	for (int i = 0; i < 6; i++) {
		picture_noise(&self->picture, &self->seed);
		ASSERT_EQ(0, vfd_draw(vfd, &self->picture));
		ASSERT_TRUE(h_stays(vfd, 1000));
	}
	EXPECT_EQ(0, feed_end(notify));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

TEST_F(notify, over_the_text_node_until_interrupted)
{
	const struct vfd *vfd = &self->vfd;
	struct feed notify;

	ASSERT_EQ(0, vfd_print(vfd, "\fbefore, during") ?: vfd_glass(vfd, &self->picture));
	ASSERT_EQ(0, vfd_print(vfd, "\fbefore") ?: vfd_set(vfd, "source", "text"));
	notify = NOTIFY("--for 60 H");
	ASSERT_TRUE(h_comes(vfd));
	ASSERT_EQ(0, vfd_print(vfd, ", during"));
	EXPECT_TRUE(shows_h(vfd));
	EXPECT_EQ(130, feed_kill(notify, SIGINT));
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 200));
}

TEST_F(notify, over_the_console_until_terminated)
{
	const struct vfd *vfd = &self->vfd;
	struct feed notify;

	ASSERT_EQ(0, vfd_map_console(vfd));
	WORKS("printf '\\033c\\033[?25lbefore, during' >/dev/tty1");
	ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &self->picture));
	ASSERT_LT(99, picture_count_lit(&self->picture));
	WORKS("printf '\\033c\\033[?25lbefore' >/dev/tty1");

	notify = NOTIFY("--for 60 H");
	ASSERT_TRUE(h_comes(vfd));
	WORKS("printf ', during' >/dev/tty1");
	EXPECT_TRUE(h_stays(vfd, 500));
	EXPECT_EQ(130, feed_kill(notify, SIGTERM));
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 200));
	EXPECT_EQ(0, vfd_unmap_console());
}

TEST_F(notify, goes_by_itself_when_killed)
{
	const struct vfd *vfd = &self->vfd;
	struct feed notify;

	ASSERT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	notify = NOTIFY("--for 60 H");
	ASSERT_TRUE(h_comes(vfd));
	EXPECT_EQ(-1, feed_kill(notify, SIGKILL));
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 5500));
}

TEST_F(notify, messages_take_turns)
{
	const struct vfd *vfd = &self->vfd;
	struct feed first, second, third;

	ASSERT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	first = NOTIFY("--for 5 H");
	ASSERT_TRUE(h_comes(vfd));
	second = NOTIFY("--for 2 --invert H");
	third = NOTIFY("never");
	ASSERT_TRUE(h_stays(vfd, 2000));
	EXPECT_EQ(130, feed_kill(third, SIGTERM));
	ASSERT_TRUE(h_stays(vfd, 2000));
	EXPECT_EQ(0, feed_end(first));

	EXPECT_TRUE(WAIT_FOR(lit_in(vfd, 0, 0, 128, 64) == 128 * 64 - 23, 500));
	EXPECT_EQ(0, feed_end(second));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	SAYS(2, "0.1 to 86400 seconds, not '0'", "vfdctl notify --for 0 a");
}

TEST_HARNESS_MAIN
