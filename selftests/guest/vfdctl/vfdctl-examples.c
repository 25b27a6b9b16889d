// SPDX-License-Identifier: GPL-2.0-only
/* The programs in Documentation/examples, as they are installed */

#include <time.h>

#include "player.h"

/* 2027-01-01 at 03:00:00 UTC */
#define THREE_O_CLOCK	1798772400

#define START_MS	20000

static int set_clock(time_t seconds)
{
	return clock_settime(CLOCK_REALTIME, &(struct timespec){ seconds });
}

/* Gives what those lines of a batch draw on a dark screen, and leaves it dark. */
static bool draws(const struct vfd *vfd, const char *lines, struct picture *p)
{
	return !file_create("lines", lines) && !run("vfdctl batch <lines") &&
	       !vfd_glass(vfd, p) && picture_count_lit(p) > 100 && !run("vfdctl clear");
}

VFD_FIXTURE(example);
VFD_VARIANT(example, gu7000, GU7000, BUS_UART);

TEST_F(example, now_playing)
{
	const struct vfd *vfd = &self->vfd;
	struct feed script;

	ASSERT_TRUE(draws(vfd, "text --size 256x24 -- \"-It's clear\"\n"
			       "text --at 0,24 --size 256x16 'Miles Davis'\n"
			       "text --at 0,48 --size 56x16 1:40\n"
			       "bar --at 56,52 --size 200x8 50\n", &self->picture));
	ASSERT_EQ(0, player_install() ?: player_seek(100));
	ASSERT_EQ(0, file_create("title", "-It's\nclear\n"));
	WORKS("vfdctl pattern");

	script = feed_start(EXAMPLES "now-playing.sh");
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, START_MS));
	ASSERT_EQ(0, player_seek(150));
	EXPECT_TRUE(WAIT_FOR(lit_in(vfd, 58, 54, 196, 1) == 147, 2000));
	EXPECT_STREQ("", messages());
	feed_kill(script, SIGTERM);
}

TEST_F(example, clock)
{
	const struct vfd *vfd = &self->vfd;
	struct picture later;
	struct feed script;

	ASSERT_TRUE(draws(vfd, "text --font 'Sans Bold' --align centre 02:59", &self->picture));
	ASSERT_TRUE(draws(vfd, "text --font 'Sans Bold' --align centre 03:00", &later));
	ASSERT_EQ(0, set_clock(THREE_O_CLOCK - 6));

	script = feed_start(EXAMPLES "clock.sh");
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 5000));
	EXPECT_TRUE(vfd_wait_shows(vfd, &later, 8000));
	EXPECT_STREQ("", messages());
	feed_kill(script, SIGTERM);
}

/* As under systemd, it has only the unit's group, and SIGPIPE is ignored. */
TEST_F(example, server_status_without_root)
{
	struct vfd *vfd = &self->vfd;
	struct picture name, seen;
	struct feed unit;

	ASSERT_EQ(0, sethostname("attic", 5));
	WORKS("vfdctl text --size 160x16 --font 'Sans Bold' attic");
	name = part_of(vfd, 0, 0, 160, 16);
	WORKS("vfdctl clear --invert && vfdctl set hold_console 0");
	ASSERT_EQ(0, share_with_video(vfd));
	WORKS("printf 'MemTotal: 800 kB\\nMemAvailable: 200 kB\\n' >meminfo &&\n"
	      "echo 0.50 0 0 >loadavg && mount --bind meminfo /proc/meminfo &&\n"
	      "mount --bind loadavg /proc/loadavg && cd " EXAMPLES " &&\n"
	      "grep -x SupplementaryGroups=video clock.service &&\n"
	      "mkdir -p /usr/local/bin && cp server-status.sh /usr/local/bin");
	WORKS("mkdir disk && mount -t tmpfs -o size=256k none disk &&\n"
	      "head -c 65536 /dev/zero >disk/quarter");
	ASSERT_EQ(0, setenv("DISK", "/tmp/disk", 1));

	signal(SIGPIPE, SIG_IGN);
	unit = feed_start("su owner -c $(sed -n 's/clock/server-status/; s/^ExecStart=//p' "
			  EXAMPLES "clock.service)");
	EXPECT_TRUE(WAIT_FOR(lit_in(vfd, 62, 30, 88, 1) == 66, START_MS));
	ASSERT_TRUE(vfd_wait_quiet(vfd, 500, 3000));
	seen = part_of(vfd, 0, 0, 160, 16);
	EXPECT_TRUE(picture_matches(&seen, &name));
	EXPECT_EQ(2 * 20 / sysconf(_SC_NPROCESSORS_ONLN), lit_in(vfd, 160, 24, 96, 40));
	EXPECT_EQ(22, lit_in(vfd, 62, 54, 88, 1));
	EXPECT_STREQ("1", vfd_get(vfd, "hold_console"));
	EXPECT_STREQ("", messages());

	/* It fails when the display goes, so that systemd starts it again. */
	ASSERT_EQ(0, vfd_unbind(vfd));
	EXPECT_EQ(1, feed_end(unit));
	WORKS("umount /proc/meminfo /proc/loadavg disk");
}

TEST_F_TIMEOUT(example, pillow, 60)
{
	const struct vfd *vfd = &self->vfd;
	const int x = 96 + 31, y = 31;
	struct feed script;

	ASSERT_EQ(0, set_clock(THREE_O_CLOCK + 20));
	script = feed_start("sh -c '" EXAMPLES "dial.py | vfdctl show -'");

	/* A long wait looks too seldom to see a picture that stands for one second. */
	ASSERT_TRUE(WAIT_FOR(lit_in(vfd, x, y + 1, 1, 26) > 1, START_MS));

	/* At half a minute past three the hands point right, up and down. */
	EXPECT_TRUE(WAIT_FOR(lit_in(vfd, x, y + 1, 1, 26) == 26, 3000));
	EXPECT_EQ(3 * 12, lit_in(vfd, x + 4, y - 1, 12, 3));
	EXPECT_EQ(3 * 20, lit_in(vfd, x - 1, y - 24, 3, 20));
	EXPECT_EQ(0, lit_in(vfd, x - 24, y - 1, 20, 3));
	EXPECT_STREQ("", messages());
	feed_kill(script, SIGTERM);
}

static bool square_at(const struct vfd *vfd, int x, int y)
{
	return lit_in(vfd, x, y, 8, 8) == 64 && lit_in(vfd, 0, 0, 256, 64) == 64;
}

TEST_F(example, mapping)
{
	char command[sizeof(EXAMPLES) + VFD_PATH_MAX + 8];
	struct feed program;

	snprintf(command, sizeof(command), EXAMPLES "bounce %s", self->vfd.fb);
	program = feed_start(command);

	/* It reaches the foot of the screen after 56 steps, and then goes up. */
	for (int step = 50; step < 62; step += 5) {
		const u64 start = now_ns();

		while (!square_at(&self->vfd, step, 56 - abs(56 - step)) && ms_since(start) < 5000)
			sleep_ms(15);
		ASSERT_GT(5000, ms_since(start));
	}
	feed_kill(program, SIGTERM);
}

TEST_HARNESS_MAIN
