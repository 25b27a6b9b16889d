// SPDX-License-Identifier: GPL-2.0-only
/* A screenful that comes in several writes reaches the glass whole, and soon. */

#include "framebuffer.h"
#include "text.h"

#define BEGIN		"\033[?2026h"
#define END		"\033[?2026l"

/* The manual's limits, and what a timer's rounding and a few bytes on the wire may add */
#define CLEAR_MS	50
#define FRAME_MS	1000
#define SLACK_MS	45

#define TITLE		"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Unlike PRINT(), this does not drain. The pause lets the worker run, as a second core would. */
#define SEND(text) do {								\
	ASSERT_EQ(0, file_printf(NULL, self->vfd.tty, "%s", text));		\
	sleep_ms(5);								\
} while (0)

VFD_FIXTURE(frames);
VFD_VARIANT(frames, gu7000, GU7000, BUS_UART, RESET);
VFD_VARIANT(frames, gu800, GU800, BUS_SPI, RESET);

/* Looks at the glass alone, since reading sysfs picture would hurry the driver. */
static bool glass_has(const struct vfd *vfd, const char *text)
{
	struct picture wanted;

	cells_picture(vfd, &wanted, text);

	return cells_look_like(vfd, &wanted, 0);
}

/* The milliseconds from writing @text to the first byte on the wire, or 2000 and more for none */
static u64 delay_of(const struct vfd *vfd, const char *text)
{
	u64 start = now_ns();

	vfd_mark(vfd);
	file_write(NULL, vfd->tty, text, strlen(text));
	sleep_ms(2 * FRAME_MS);

	return ((vfd_stats(vfd).bytes ? vfd_stats(vfd).first_byte_ns : now_ns()) - start) /
	       NS_PER_MS;
}

/* bash's printf makes a write of each line. */
TEST_F(frames, the_same_text_line_by_line_sends_nothing_and_is_idle)
{
	static const char *const clears[] = { "\f", "\033c", "\033[2J", "\033[?7000h\033[H\033[J" };

	PRINT("Title\nArtist\n3:07");
	ASSERT_EQ(0, vfd_set(&self->vfd, "idle_timeout", "3"));
	PRINT("");
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	for (unsigned int i = 0; i < 20; i++) {
		SEND(clears[i < ARRAY_SIZE(clears) ? i : 1]);
		SEND("Title\n");
		SEND("Artist\n");
		SEND("3:07");
		sleep_ms(200);
		if (i == 10)
			EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
	}
	EXPECT_TRUE(vfd_is_off(&self->vfd));
}

TEST_F(frames, only_a_clear_that_leaves_a_gap_waits)
{
	u64 ms;

	PRINT("one\ntwo");
	EXPECT_GT(15, delay_of(&self->vfd, "\b"));
	EXPECT_GT(15, delay_of(&self->vfd, "\fONE\nTWO"));
	EXPECT_GT(15, delay_of(&self->vfd, BEGIN "\fONE" END));
	EXPECT_TRUE(glass_has(&self->vfd, "ONE"));

	ms = delay_of(&self->vfd, "\f");
	EXPECT_LE(CLEAR_MS - 10, ms);
	EXPECT_GT(CLEAR_MS + SLACK_MS, ms);
	EXPECT_TRUE(glass_has(&self->vfd, ""));
}

TEST_F(frames, a_stream_of_clears_does_not_freeze_the_glass)
{
	PRINT("old text");
	for (u64 start = now_ns(); ms_since(start) < 2 * (CLEAR_MS + SLACK_MS);)
		SEND("\fnew");
	EXPECT_TRUE(glass_has(&self->vfd, "new"));

	for (u64 start = now_ns(); ms_since(start) < FRAME_MS + 4 * SLACK_MS;)
		SEND(BEGIN "\fnewer");
	EXPECT_TRUE(glass_has(&self->vfd, "newer"));
}

TEST_F(frames, whoever_waits_gets_a_clear_at_once)
{
	u64 start;

	PRINT("one two three");
	SEND("\fone two");
	EXPECT_TRUE(cells_hold(&self->vfd, "one two"));
	start = now_ns();
	PRINT("");
	EXPECT_GT(CLEAR_MS - 15, ms_since(start));
	EXPECT_TRUE(glass_has(&self->vfd, "one two"));

	SEND("\fone");
	SHOWS("one");
	SEND("\f");
	EXPECT_STREQ("empty", vfd_get(&self->vfd, "darkness"));
}

TEST_F(frames, an_open_frame_waits_for_its_end)
{
	struct picture old;

	PRINT("old");
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	SEND(BEGIN "\033cnew\n");
	sleep_ms(FRAME_MS / 2);
	SEND("text");

	/* Looking does not spoil the frame. */
	EXPECT_TRUE(cells_hold(&self->vfd, "new\ntext"));
	cells_picture(&self->vfd, &old, "old");
	ASSERT_EQ(0, cells_wanted(&self->vfd, &self->picture));
	EXPECT_TRUE(picture_matches(&self->picture, &old));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);

	EXPECT_GT(15, delay_of(&self->vfd, END));
	EXPECT_TRUE(glass_has(&self->vfd, "new\ntext"));
}

TEST_F(frames, time_or_tcdrain_ends_a_frame)
{
	u64 ms;

	PRINT("a");
	ms = delay_of(&self->vfd, BEGIN "b");
	EXPECT_LE(FRAME_MS - 10, ms);
	EXPECT_GT(FRAME_MS + SLACK_MS, ms);
	EXPECT_GT(15, delay_of(&self->vfd, "c"));

	ms = now_ns();
	SEND(BEGIN "d");
	PRINT("");
	EXPECT_GT(SLACK_MS, ms_since(ms));
	EXPECT_TRUE(glass_has(&self->vfd, "abcd"));
}

TEST_F(frames, old_text_does_not_return_when_the_node_takes_the_glass)
{
	PRINT("old text");
	vfd_picture(&self->vfd, &self->picture);
	ASSERT_EQ(0, vfd_draw(&self->vfd, &self->picture));
	EXPECT_LE(2 * FRAME_MS, delay_of(&self->vfd, "\f"));
	EXPECT_STREQ("text", vfd_get(&self->vfd, "owner"));
}

TEST_F(frames, a_title_goes_on_scrolling_and_stays_idle)
{
	PRINT(LCD "M" TITLE "\nArtist");
	ASSERT_EQ(0, vfd_set(&self->vfd, "idle_timeout", "3"));
	for (unsigned int i = 0; i < 50; i++) {
		SEND("\033c" LCD "M" TITLE "\n");
		SEND("Artist");
		sleep_ms(73);
	}
	EXPECT_TRUE(vfd_is_off(&self->vfd));
	/* Three seconds are twelve steps, of which the first four are a rest. */
	EXPECT_NE(NULL, strchr("789", vfd_get(&self->vfd, "cells")[0]));
}

/* The first write fills the row, so only cells beyond the screen's edge are still to come. */
TEST_F(frames, a_title_in_two_writes_stays_idle)
{
	PRINT(LCD "M" TITLE " by Artist");
	ASSERT_EQ(0, vfd_set(&self->vfd, "idle_timeout", "3"));
	for (unsigned int i = 0; i < 50; i++) {
		SEND("\033c" LCD "M" TITLE);
		SEND(" by Artist");
		sleep_ms(73);
	}
	EXPECT_TRUE(vfd_is_off(&self->vfd));
	EXPECT_NE(NULL, strchr("789", vfd_get(&self->vfd, "cells")[0]));
}

TEST_HARNESS_MAIN
