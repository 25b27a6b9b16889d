// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl show with animations, and with --scroll */

#include "feed.h"
#include "gif.h"

/* For starting vfdctl, for a frame on the fast wire, and between two looks at the glass */
#define SLACK_MS	40

/* vfd_wait_shows() looks too seldom to tell when. */
static bool appears(const struct vfd *vfd, const struct picture *p)
{
	struct picture seen;

	for (int i = 0; i < 200 && !vfd_glass(vfd, &seen) && !picture_equal(&seen, p); i++)
		sleep_ms(10);

	return picture_matches(&seen, p);
}

/* Leaves the last frame in @p. */
static void save_noise_gif(struct picture *p, u32 *seed, unsigned int frames, unsigned int ms,
			   int repeats)
{
	FILE *file = gif_begin("a.gif", p->width, p->height, repeats);

	while (frames--) {
		picture_noise(p, seed);
		gif_add(file, p, (struct gif_frame){ .ms = ms });
	}
	gif_end(file);
}

/* The part from column @from on of an endless strip of noise */
static void strip_part(struct picture *p, unsigned int from)
{
	for (unsigned int x = 0; x < p->width; x++) {
		u32 seed = (from + x) * 2654435761U;

		for (unsigned int y = 0; y < p->height; y++)
			picture_set(p, x, y, random_below(&seed, 2));
	}
}

/* The strip is @more columns wider than the glass, and each dot is @zoom pixels a side. */
static void save_strip(const struct picture *glass, unsigned int more, unsigned int zoom)
{
	FILE *file = fopen("strip.pgm", "w");
	struct picture left = *glass, right = *glass;

	strip_part(&left, 0);
	strip_part(&right, more);
	fprintf(file, "P5 %u %u 1\n", (glass->width + more) * zoom, glass->height * zoom);
	for (unsigned int y = 0; y < glass->height * zoom; y++)
		for (unsigned int x = 0; x < (glass->width + more) * zoom; x++)
			putc(picture_get(&left, x / zoom, y / zoom) ||
			     picture_get(&right, x / zoom - more, y / zoom), file);
	fclose(file);
}

VFD_FIXTURE(fast);
VFD_VARIANT(fast, spi, GU800, BUS_SPI);

TEST_F(fast, delays_disposal_and_repeats)
{
	static const struct gif_frame frames[] = {
		{ 0, 0, 200, KEEP }, { 8, 8, 300, RESTORE }, { 40, 0, 0, CLEAR },
		{ 4, 4, 500, KEEP, .transparent = true },
	};
	FILE *file = gif_begin("a.gif", 128, 64, 1);
	struct picture box, shown[ARRAY_SIZE(frames)];
	unsigned int due = 0;
	u64 start = 0;
	pid_t pid;

	picture_init(&box, 16, 16);
	picture_fill(&box, 0, 0, 16, 8, true);
	for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
		gif_add(file, &box, frames[i]);
		shown[i] = self->picture;
		picture_fill(&shown[i], 0, 0, 16, 8, true);
		picture_fill(&shown[i], frames[i].left, frames[i].top, 16, 8, true);
	}
	gif_end(file);

	pid = spawn("show - <a.gif");
	for (size_t i = 0; i < 2 * ARRAY_SIZE(frames); i++) {
		ASSERT_TRUE(appears(&self->vfd, &shown[i % ARRAY_SIZE(frames)]));
		start = start ?: now_ns();
		EXPECT_GE(SLACK_MS, abs((int)(ms_since(start) - due)));
		due += frames[i % ARRAY_SIZE(frames)].ms ?: 100;
	}
	EXPECT_TRUE(ended_with(wait_for(pid), 0, ""));
	EXPECT_GE(SLACK_MS, abs((int)(ms_since(start) - due)));
	EXPECT_TRUE(vfd_shows(&self->vfd, &shown[ARRAY_SIZE(frames) - 1]));
}

TEST_F(fast, transparent_dots_keep_the_frame_before)
{
	FILE *file = gif_begin("a.gif", 128, 64, ONCE);
	struct picture box = self->picture;

	picture_noise(&self->picture, &self->seed);
	gif_add(file, &self->picture, (struct gif_frame){});
	picture_fill(&box, 9, 9, 30, 30, true);
	gif_add(file, &box, (struct gif_frame){ .transparent = true, .black = true });
	gif_end(file);

	WORKS("vfdctl show a.gif");
	picture_fill(&self->picture, 9, 9, 30, 30, false);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(fast, scrolls_dot_by_dot)
{
	u64 start = 0;
	pid_t pid;

	save_strip(&self->picture, 6, 2);
	pid = spawn("show --scroll=10 strip.pgm");
	for (unsigned int x = 0; x <= 6; x++) {
		strip_part(&self->picture, x);
		ASSERT_TRUE(appears(&self->vfd, &self->picture));
		start = start ?: now_ns();
		EXPECT_GE(SLACK_MS, abs((int)ms_since(start) - (x ? 900 + 100 * (int)x : 0)));
	}
	EXPECT_TRUE(ended_with(wait_for(pid), 0, ""));
}

TEST_F(fast, what_fits_does_not_scroll)
{
	u64 start = now_ns();

	WORKS("echo 'P1 4 1 0111' | vfdctl show --scroll -");
	EXPECT_GT(500, ms_since(start));
	picture_fill(&self->picture, 0, 16, 32, 32, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	SAYS(2, "at least 1", "vfdctl show --scroll=0 a");
}

TEST_F(fast, gives_way_to_the_console)
{
	const struct vfd *vfd = &self->vfd;
	pid_t pid;

	save_noise_gif(&self->picture, &self->seed, 2, 300, FOREVER);
	pid = spawn("show a.gif");
	ASSERT_TRUE(appears(vfd, &self->picture));

	/* As by a key that is typed on a console elsewhere */
	ASSERT_EQ(0, vfd_set(vfd, "hold_console", "0"));
	sleep_ms(1000);
	EXPECT_EQ(0, waitpid(pid, NULL, WNOHANG));

	WORKS("mkdir -p /run && printf '\\033c\\033[?25l' >/dev/tty1 && vfdctl console");
	EXPECT_EQ(0, wait_for(pid));
	ASSERT_EQ(0, vfd_sync(vfd) ?: vfd_glass(vfd, &self->picture));
	EXPECT_EQ(0, picture_count_lit(&self->picture));
	EXPECT_EQ(0, vfd_unmap_console());
}

TEST_F(fast, endless_animation_keeps_its_size)
{
	FILE *file = gif_begin("a.gif", 2, 1, FOREVER);
	unsigned int before;
	struct picture dot;
	pid_t pid;

	picture_init(&dot, 1, 1);
	picture_set(&dot, 0, 0, true);
	for (unsigned int x = 0; x < 2; x++)
		gif_add(file, &dot, (struct gif_frame){ x, 0, 20, CLEAR });
	gif_end(file);

	pid = spawn("show --size 2x1 a.gif");
	ASSERT_TRUE(WAIT_FOR(!strcmp("1", vfd_get(&self->vfd, "hold_console")), 1000));
	/* From now on it looks for the console before each frame. */
	ASSERT_EQ(0, vfd_set(&self->vfd, "hold_console", "0"));
	sleep_ms(500);

	before = own_kilobytes(pid);
	ASSERT_LT(0, before);
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	sleep_ms(4000);
	EXPECT_LT(200, vfd_stats(&self->vfd).bytes);
	EXPECT_EQ(before, own_kilobytes(pid));

	kill(pid, SIGTERM);
	EXPECT_EQ(130, wait_for(pid));
}

/* A frame of noise takes this long. */
#define FRAME_MS	200

VFD_FIXTURE(slow);
VFD_VARIANT(slow, uart, GU7000_FAMILY, BUS_UART, .width = 140, .height = 16, .baud = 19200);

TEST_F(slow, animation_drops_frames)
{
	u64 start;

	save_noise_gif(&self->picture, &self->seed, 40, 20, ONCE);
	start = now_ns();
	WORKS("vfdctl show a.gif");
	EXPECT_LT(800, ms_since(start));
	EXPECT_GT(800 + 3 * FRAME_MS + SLACK_MS, ms_since(start));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(slow, scrolling_drops_steps)
{
	u64 start;

	save_strip(&self->picture, 140, 1);
	start = now_ns();
	WORKS("vfdctl show --scroll=700 strip.pgm");
	EXPECT_LT(1200, ms_since(start));
	EXPECT_GT(1200 + 3 * FRAME_MS + SLACK_MS, ms_since(start));
	strip_part(&self->picture, 140);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(slow, signals_leave_a_whole_frame)
{
	struct picture first = self->picture, seen;
	u32 seed = self->seed;
	pid_t pid;

	picture_noise(&first, &seed);
	save_noise_gif(&self->picture, &self->seed, 2, 300, FOREVER);
	EXPECT_EQ(130, run_interrupted(&self->vfd, "show a.gif", 2000));
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	ASSERT_EQ(0, vfd_glass(&self->vfd, &seen));
	EXPECT_TRUE(picture_equal(&seen, &first) || picture_equal(&seen, &self->picture));

	save_strip(&self->picture, 140, 1);
	strip_part(&self->picture, 0);
	pid = spawn("show --scroll strip.pgm");
	ASSERT_TRUE(appears(&self->vfd, &self->picture));
	kill(pid, SIGTERM);
	EXPECT_EQ(130, wait_for(pid));
	EXPECT_TRUE(stays_silent(&self->vfd));
}

TEST_HARNESS_MAIN
