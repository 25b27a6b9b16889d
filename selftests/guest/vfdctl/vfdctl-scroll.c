// SPDX-License-Identifier: GPL-2.0-only
/* The steps that --scroll takes on each kind of module */

#include "scrolling.h"

#define SECONDS	2

#define SMALL(...)	{ GU7003_FAMILY, BUS_UART, 140, 16, .reset = true, __VA_ARGS__ }

FIXTURE(scroll) {
	struct vfd vfd;
};

FIXTURE_VARIANT(scroll) {
	unsigned int speed;
	unsigned int least_step;
	unsigned int most_step;
	unsigned int most_bytes;	/* for each step */
	struct vfd_spec spec;
};

FIXTURE_VARIANT_ADD(scroll, by_cells) { 30, 6, 6, 50, SMALL() };
FIXTURE_VARIANT_ADD(scroll, slowly_by_redrawing) { 4, 1, 1, 300, SMALL() };
FIXTURE_VARIANT_ADD(scroll, by_dots) {
	30, 1, 1, 50, SMALL(.handshake = HANDSHAKE_CTS, .quirks = QUIRK_SCROLL_BY_DOTS,
			    .props = "noritake,dot-scroll;")
};

FIXTURE_VARIANT_ADD(scroll, plain) { 30, 3, 4, 300, SMALL(.props = "noritake,plain-updates;") };
FIXTURE_VARIANT_ADD(scroll, turned) { 30, 3, 4, 300, SMALL(.props = "rotation = <180>;") };
FIXTURE_VARIANT_ADD(scroll, k610) { 30, 5, 6, 280, { K610_FAMILY, BUS_UART, 128, 16 } };
FIXTURE_VARIANT_ADD(scroll, k612) { 30, 1, 1, 8, { K612, BUS_UART } };

FIXTURE_SETUP(scroll)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));
}

FIXTURE_TEARDOWN(scroll)
{
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

TEST_F(scroll, takes_even_steps_and_keeps_its_speed)
{
	const struct vfd *vfd = &self->vfd;
	struct picture wanted;
	struct scrolling seen;
	char command[64];
	pid_t pid;

	save_banner(vfd, "banner.pgm");
	sprintf(command, "show --scroll=%u banner.pgm", variant->speed);
	pid = spawn(command);
	sleep_ms(2500);
	seen = watch_scrolling(vfd, 1000 * SECONDS);
	kill(pid, SIGINT);
	EXPECT_EQ(130, wait_for(pid));

	EXPECT_EQ(seen.least, seen.most);
	EXPECT_LE(variant->least_step, seen.most);
	EXPECT_GE(variant->most_step, seen.most);
	EXPECT_GE(seen.most, abs((int)(seen.dots - SECONDS * variant->speed)));
	EXPECT_GE((seen.steps + 1) * variant->most_bytes, seen.bytes);
	ASSERT_EQ(0, vfd_sync(vfd) ?: cells_wanted(vfd, &wanted));
	EXPECT_TRUE(vfd_shows(vfd, &wanted));
}

TEST_HARNESS_MAIN
