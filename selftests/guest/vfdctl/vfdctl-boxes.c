// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl bar, graph, clear, batch, and show in a box or from a stream. This guest has no Pango. */

#include <sys/file.h>

#include "feed.h"
#include "gif.h"

/* A bar with an outline, of which @lit dots are full */
static void expect_bar(struct picture *p, int x, int y, int width, int height, int lit)
{
	picture_fill(p, x, y, width, height, true);
	picture_fill(p, x + 1, y + 1, width - 2, height - 2, false);
	picture_fill(p, x + 2, y + 2, lit, height - 4, true);
}

/* A dot that goes to and fro for ever between (0, 0) and (1, 0) */
static void save_endless_gif(void)
{
	FILE *file = gif_begin("a.gif", 2, 1, FOREVER);
	struct picture dot;

	picture_init(&dot, 1, 1);
	picture_set(&dot, 0, 0, true);
	for (unsigned int x = 0; x < 2; x++)
		gif_add(file, &dot, (struct gif_frame){ x, 0, 300, CLEAR });
	gif_end(file);
}

static bool dot_moves(const struct vfd *vfd)
{
	for (int i = 0; i < 4; i++)
		if (!WAIT_FOR(lit_in(vfd, i % 2, 0, 1, 1) && !lit_in(vfd, !(i % 2), 0, 1, 1), 5000))
			return false;

	return true;
}

VFD_FIXTURE(depths);
VFD_VARIANT(depths, usual, K612, BUS_UART);
VFD_VARIANT(depths, turned, GU800, BUS_SPI,
	    .props = "rotation = <90>; noritake,bits-per-pixel = <32>;");
VFD_VARIANT(depths, mono, GU800, BUS_SPI, .props = "noritake,bits-per-pixel = <1>;");

TEST_F(depths, only_the_box_changes)
{
	struct picture *want = &self->picture;

	picture_noise(want, &self->seed);
	ASSERT_EQ(0, vfd_draw(&self->vfd, want));

	WORKS("vfdctl bar --at 3,1 --size 44x7 25%% && vfdctl clear --at 5,9 --size 13x3");
	expect_bar(want, 3, 1, 44, 7, 10);
	picture_fill(want, 5, 9, 13, 3, false);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));
}

VFD_FIXTURE(fast);
VFD_VARIANT(fast, spi, GU800, BUS_SPI);

TEST_F(fast, bars)
{
	struct picture *want = &self->picture;

	WORKS("vfdctl bar 100 && vfdctl bar --at 28,60 12.5 --invert");
	expect_bar(want, 0, 0, 128, 64, 124);
	picture_fill(want, 28, 60, 100, 4, true);
	picture_fill(want, 28, 60, 13, 4, false);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));

	WORKS("vfdctl bar --size 2x50 10");
	picture_fill(want, 0, 0, 2, 45, false);
	picture_fill(want, 0, 45, 2, 5, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));
}

TEST_F(fast, graphs)
{
	struct picture *want = &self->picture;

	WORKS("vfdctl graph --size 12x8 1 4 2");
	picture_fill(want, 0, 6, 3, 2, true);
	picture_fill(want, 4, 0, 3, 8, true);
	picture_fill(want, 8, 4, 3, 4, true);
	WORKS("vfdctl graph --at 20,0 --size 3x10 --min -5 --max 5 -- 5 5 -9 0 99");
	picture_fill(want, 21, 5, 1, 5, true);
	picture_fill(want, 22, 0, 1, 10, true);
	WORKS("vfdctl graph --at 30,0 0 0");
	EXPECT_TRUE(vfd_shows(&self->vfd, want));
}

TEST_F(fast, refusals)
{
	SAYS(2, "from 0 to 100, not '101'", "vfdctl bar 101");
	SAYS(2, "from 0 to 100, not 'nan'", "vfdctl bar nan");
	SAYS(2, "not '1e99'", "vfdctl graph 1 1e99");
	SAYS(2, "--min must be less", "vfdctl graph --min 2 --max 2 1");
	SAYS(2, "--at 128,0 is outside the screen of 128x64", "vfdctl clear --at 128,0");
	SAYS(2, "9x1 at 120,0 does not fit", "vfdctl bar --at 120,0 --size 9x1 1");
	SAYS(2, "as in 0,16, not '4294967296,0'", "vfdctl bar --at 4294967296,0 1");
	SAYS(1, "sudo apt install libpangoft2-1.0-0", "vfdctl text Hello");
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, pictures_in_boxes)
{
	struct picture *want = &self->picture;

	WORKS("vfdctl clear --invert && echo 'P1 3 2 011 110' >a.pbm");
	picture_invert(want);

	WORKS("vfdctl show --at 10,20 a.pbm && vfdctl show --at 126,63 a.pbm");
	picture_fill(want, 11, 20, 2, 1, false);
	picture_fill(want, 10, 21, 2, 1, false);
	picture_set(want, 127, 63, false);

	WORKS("vfdctl show --at 40,8 --size 20x8 a.pbm");
	picture_fill(want, 40, 8, 20, 8, false);
	picture_fill(want, 44, 8, 4, 4, true);
	picture_fill(want, 52, 12, 4, 4, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));
}

TEST_F(fast, clear_resets_the_text_node_whatever_the_source)
{
	static const char * const sources[] = { "auto", "text", "fb" };
	const struct vfd *vfd = &self->vfd;

	for (size_t i = 0; i < ARRAY_SIZE(sources); i++) {
		WORKS("vfdctl set source auto && vfdctl pattern");
		ASSERT_EQ(0, vfd_print(vfd, "\033[H\033[2Jterminal") ?:
			     vfd_set(vfd, "source", sources[i]));
		WORKS("vfdctl clear");
		EXPECT_STREQ("", file_text(NULL, "output"));
		EXPECT_TRUE(vfd_shows(vfd, &self->picture) && stays_silent(vfd));
		EXPECT_STREQ(sources[i], vfd_get(vfd, "source"));

		ASSERT_EQ(0, vfd_print(vfd, "old\fnew"));
		EXPECT_EQ(0, strncmp("new ", vfd_get(vfd, "cells"), 4));
	}
}

/* Each process fills its own rows dot by dot, so any dot that another undoes stays dark. */
TEST_F(fast, processes_keep_each_others_boxes)
{
	WORKS("for y in 0 1 2; do\n"
	      "for x in $(seq 0 15); do vfdctl bar --at $x,$y --size 1x1 100; done &\n"
	      "done; wait");
	picture_fill(&self->picture, 0, 0, 16, 3, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, a_box_waits_for_the_lock)
{
	const int fd = open(self->vfd.fb, O_RDWR | O_CLOEXEC);
	pid_t pid;

	ASSERT_EQ(0, flock(fd, LOCK_EX));
	pid = spawn("bar --size 4x1 100");
	sleep_ms(500);
	picture_fill(&self->picture, 8, 0, 4, 1, true);
	ASSERT_EQ(0, fb_write(fd, &self->picture));
	close(fd);

	EXPECT_EQ(0, wait_for(pid));
	picture_fill(&self->picture, 0, 0, 4, 1, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, batch_updates_at_empty_lines_and_at_the_end)
{
	const struct feed batch = feed_start("vfdctl batch");
	const struct vfd *vfd = &self->vfd;
	struct picture *want = &self->picture;

	dprintf(batch.fd, "bar --size 24x8 50\n# A comment\nbar --at 0,8 --size 24x8 100\n");
	sleep_ms(500);
	EXPECT_TRUE(vfd_shows(vfd, want));
	dprintf(batch.fd, "\n");
	expect_bar(want, 0, 0, 24, 8, 10);
	expect_bar(want, 0, 8, 24, 8, 20);
	EXPECT_TRUE(vfd_wait_shows(vfd, want, 500) && vfd_wait_quiet(vfd, 100, 500));

	ASSERT_EQ(0, vfd_mark(vfd));
	dprintf(batch.fd, "clear\n");
	sleep_ms(100);
	dprintf(batch.fd, "bar --size 24x8 50\nbar --at 0,8 --size 24x8 100\n\n");
	sleep_ms(100);
	EXPECT_EQ(0, vfd_stats(vfd).bytes);

	WORKS("vfdctl clear --invert --at 100,0");
	picture_fill(want, 100, 0, 28, 64, true);
	dprintf(batch.fd, "clear --size 24x8");
	EXPECT_EQ(0, feed_end(batch));
	picture_fill(want, 0, 0, 24, 8, false);
	EXPECT_TRUE(vfd_shows(vfd, want));
}

TEST_F(fast, batch_names_bad_lines_and_goes_on)
{
	static const char * const lines[][2] = {
		{ "bar 200", "a bar takes a number" },
		{ "erase --yes", "a batch takes text, bar, graph, clear and show, not 'erase'" },
		{ "bar --nonsense 1", "unrecognized option" },
		{ "bar --help 1", "bar does not take --help" },
		{ "bar -d 0 1", "give --display to batch itself" },
		{ "text it's", "a quote is not closed" },
		{ "text a b", "usage: vfdctl text STRING" },
		{ "text a", "text needs a library" },
		{ "show none.png", "none.png: No such file" },
		{ "show cut.pbm", "cut.pbm: damaged" },
		{ "show -", "in a batch, show needs a file's name" },
		{ "show /dev/stdin", "/dev/stdin: " },
	};
	const struct feed batch = feed_start("vfdctl batch");
	char wanted[128];

	WORKS("echo P4 9 9 >cut.pbm && echo P1 2 1 00 >good.pbm");
	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		dprintf(batch.fd, "%s\n", lines[i][0]);
	dprintf(batch.fd, "%40000s\nshow --at 7,7 good.pbm\n", "clear --invert");
	EXPECT_EQ(1, feed_end(batch));

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		snprintf(wanted, sizeof(wanted), "vfdctl: line %zu: %s", i + 1, lines[i][1]);
		EXPECT_NE(NULL, strstr(messages(), wanted))
			TH_LOG("no \"%s\" in: %s", wanted, messages());
	}
	EXPECT_NE(NULL, strstr(messages(), "line 13: the line is longer than 32768 bytes"));
	picture_fill(&self->picture, 7, 7, 2, 1, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, batch_keeps_its_size)
{
	const struct feed batch = feed_start("vfdctl batch");
	unsigned int sizes[2];

	save_endless_gif();
	for (size_t round = 0; round < ARRAY_SIZE(sizes); round++) {
		for (int i = 0; i < 40; i++)
			dprintf(batch.fd, "clear\nshow --at %d,9 a.gif\n\n", i);
		for (int i = 0; i < 1500; i++)
			dprintf(batch.fd, "bar --size 9x9 %d\ngraph --at 120,60 1 %d\n\n", i / 12,
				i);
		dprintf(batch.fd, "clear --invert --size %zux1\n\n", 50 + round);
		ASSERT_TRUE(WAIT_FOR(lit_in(&self->vfd, 0, 0, 128, 1) == 50 + round, 9000));
		sizes[round] = own_kilobytes(batch.pid);
	}
	EXPECT_LT(0, sizes[0]);
	/* The heap may settle by a few pages. The least leak in each update would be 47 KiB. */
	EXPECT_GE(sizes[0] + 32, sizes[1]);
	EXPECT_EQ(130, feed_kill(batch, SIGTERM));
	EXPECT_EQ(NULL, strstr(messages(), "can move at once"));
}

TEST_F(fast, batch_limits_what_moves)
{
	save_endless_gif();
	SAYS(1, "line 33: no more than 32 boxes can move at once",
	     "for y in $(seq 33); do echo show --at 0,$y a.gif; done | vfdctl batch");
	picture_fill(&self->picture, 0, 1, 1, 32, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, stream_shows_each_frame_as_it_comes_and_keeps_its_size)
{
	const struct feed show = feed_start("vfdctl show --at 0,0 -");
	unsigned int sizes[2];

	for (size_t round = 0; round < ARRAY_SIZE(sizes); round++) {
		for (int i = 0; i < 400; i++)
			dprintf(show.fd, "P4 8 1\n\377");
		dprintf(show.fd, "P4 8 1\n%c", 0x7f >> round);
		picture_set(&self->picture, round, 0, true);
		ASSERT_TRUE(vfd_wait_shows(&self->vfd, &self->picture, 5000));
		sizes[round] = own_kilobytes(show.pid);
	}
	EXPECT_LT(0, sizes[0]);
	EXPECT_EQ(sizes[0], sizes[1]);
	EXPECT_EQ(0, feed_end(show));
	EXPECT_STREQ("", messages());
}

VFD_FIXTURE(slow);
VFD_VARIANT(slow, uart, GU7000_FAMILY, BUS_UART, .width = 140, .height = 16, .baud = 19200,
	    .handshake = HANDSHAKE_GPIO);

TEST_F(slow, stream_drops_frames_and_ends_on_the_last)
{
	const unsigned int frames = 30, frame_bytes = 140 * 16 / 8;

	WORKS(": >film");
	for (unsigned int i = 0; i < frames; i++) {
		picture_noise(&self->picture, &self->seed);
		save_pgm(&self->picture, "frame");
		WORKS("cat frame >>film");
	}
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	WORKS("cat film | vfdctl show -");
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	EXPECT_GT(4 * frame_bytes, vfd_stats(&self->vfd).bytes);
}

TEST_F(slow, motion_outlasts_faults_but_not_removal)
{
	static const char * const commands[] = { "vfdctl show --at 0,0 a.gif", "vfdctl batch" };
	struct vfd *vfd = &self->vfd;

	save_endless_gif();
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct feed feed = feed_start(commands[i]);
		int raw;

		dprintf(feed.fd, "show --at 0,0 a.gif\n\n");
		ASSERT_TRUE(dot_moves(vfd));

		ASSERT_EQ(0, vfd_fault_begin(vfd, FAULT_STUCK, 0));
		ASSERT_TRUE(vfd_wait_state(vfd, "stalled", 5000));
		sleep_ms(2000);
		ASSERT_EQ(0, vfd_fault_end(vfd, FAULT_STUCK));
		ASSERT_TRUE(vfd_wait_state(vfd, "ok", 5000) && dot_moves(vfd));

		raw = open(vfd->raw, O_RDWR | O_NOCTTY);
		ASSERT_EQ(1, write(raw, "\f", 1));
		sleep_ms(1000);
		close(raw);
		ASSERT_TRUE(dot_moves(vfd));
		EXPECT_NE(NULL, strstr(messages(), "has the raw tty open; carrying on"));

		ASSERT_EQ(0, vfd_unbind(vfd));
		EXPECT_EQ(1, wait_for(feed.pid));
		EXPECT_NE(NULL, strstr(messages(), "has been removed"));
		close(feed.fd);
		ASSERT_EQ(0, vfd_rebind(vfd) ?: vfd_forgive_garbage(vfd));
	}
}

TEST_F(slow, idle_batch_ends_with_its_display)
{
	const struct feed batch = feed_start("vfdctl batch");

	sleep_ms(3000);
	ASSERT_TRUE(is_running(batch.pid));
	ASSERT_EQ(0, vfd_unbind(&self->vfd));
	EXPECT_EQ(1, wait_for(batch.pid));
	EXPECT_NE(NULL, strstr(messages(), "has been removed"));
}

TEST_HARNESS_MAIN
