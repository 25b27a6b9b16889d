// SPDX-License-Identifier: GPL-2.0-only
/* Rows that scroll by themselves */

#include "kselftest_harness.h"
#include "text.h"

#define TITLE	LCD "M"
/* The steps for which a title stays at its start */
#define REST	4

FIXTURE(title) {
	struct vfd_grid screen;
};

FIXTURE_SETUP(title)
{
	init_cells(&self->screen, 8, 3);
}

FIXTURE_TEARDOWN(title)
{
}

#define SEND(input)	WRITE(&self->screen, input)
#define STEP_MS(want)	EXPECT_EQ(want, vfd_grid_marquee_ms(&self->screen))

#define AFTER_STEPS(steps, want) do {				\
	for (unsigned int left = steps; left; left--)		\
		vfd_grid_marquee_step(&self->screen);			\
	EXPECT_STREQ(want, cells(&self->screen));		\
} while (0)

TEST_F(title, turns_while_other_rows_stay)
{
	SEND("top\n" TITLE "0123456789\nbottom row");
	AFTER_STEPS(REST, "top|01234567|bottom r");
	AFTER_STEPS(1, "top|12345678|bottom r");
	AFTER_STEPS(6, "top|789   01|bottom r");
	AFTER_STEPS(6, "top|01234567|bottom r");
	AFTER_STEPS(REST, "top|01234567|bottom r");
	AFTER_STEPS(1, "top|12345678|bottom r");
}

TEST_F(title, needs_steps_only_if_too_long_and_in_sight)
{
	SEND("\n" TITLE "01234567    ");
	STEP_MS(0);
	AFTER_STEPS(REST + 2, "|01234567");
	SEND("8");
	STEP_MS(250);
	SEND(LCD "n");
	STEP_MS(0);
	SEND(LCD "N" LCD "d");
	STEP_MS(0);
	SEND(LCD "D\rshort\n");
	STEP_MS(0);
}

TEST_F(title, speed)
{
	SEND(TITLE "0123456789" LCD "V20;");
	STEP_MS(20);
	SEND(LCD "V10000;" LCD "V19;" LCD "V10001;" LCD "V;" LCD "V50x;" LCD "V65586;\f" TITLE);
	SEND("0123456789");
	STEP_MS(10000);
	SEND(LCD "I" TITLE "0123456789");
	STEP_MS(250);
}

TEST_F(title, holds_256_cells)
{
	SEND(LCD "S" TITLE "<");
	for (unsigned int i = 0; i < 254; i++)
		SEND("ж");
	SEND(">lost\nnext");
	AFTER_STEPS(REST + 253, "жж>   <ж|next");
}

TEST_F(title, same_text_carries_on_and_new_text_starts_again)
{
	SEND(TITLE "0123456789\n1");
	AFTER_STEPS(REST + 2, "23456789|1");
	SEND("\f");
	AFTER_STEPS(1, "");
	SEND(TITLE "0123456789\n2");
	AFTER_STEPS(0, "23456789|2");
	SEND(CSI "Habcdefghi\n");
	AFTER_STEPS(0, "abcdefgh|2");
	AFTER_STEPS(REST + 1, "bcdefghi|2");
}

TEST_F(title, keeps_a_step_taken_while_it_is_half_written)
{
	struct vfd_grid shown;

	SEND(TITLE "0123456789");
	AFTER_STEPS(REST + 1, "12345678");
	shown = self->screen;

	SEND("\f" TITLE "012345678");
	EXPECT_EQ(VFD_FRAME_CLEARED, vfd_grid_frame(&self->screen, &shown));
	vfd_grid_marquee_step(&shown);
	vfd_grid_marquee_follow(&self->screen, &shown);

	SEND("9");
	EXPECT_EQ(VFD_FRAME_DONE, vfd_grid_frame(&self->screen, &shown));
	AFTER_STEPS(0, "23456789");
}

TEST_F(title, ends)
{
	SEND(TITLE "0123456789\n" TITLE "abcdefghij");
	AFTER_STEPS(REST + 1, "12345678|bcdefghi");
	SEND(LCD "m");
	AFTER_STEPS(1, "23456789|abcdefgh");
	SEND("\f0123456789");
	STEP_MS(0);
}

TEST_F(title, is_edited_and_moved_like_any_row)
{
	SEND("\n01" TITLE "23456789e\u0301\337" LCD "x0;" CSI "2P" CSI "S");
	AFTER_STEPS(REST + 2, "456789é°");
	SEND(CSI "S");
	STEP_MS(0);
}

TEST_F(title, shows_a_held_byte)
{
	SEND(TITLE "0123456 \337");
	AFTER_STEPS(REST + 1, "123456 °");
}

TEST_F(title, has_no_cursor_while_it_turns)
{
	SEND(LCD "B" TITLE "0123");
	EXPECT_TRUE(vfd_grid_blinks(&self->screen));
	SEND("456789\r");
	EXPECT_FALSE(vfd_grid_blinks(&self->screen));
}

TEST_F(title, in_the_large_font)
{
	SEND(LCD "F" TITLE "01234");
	AFTER_STEPS(REST + 1, "1234");
}

TEST_F(title, eight_at_once)
{
	init_cells(&self->screen, 2, 10);
	for (unsigned int row = 0; row < 9; row++)
		SEND(TITLE "abc\n");
	AFTER_STEPS(REST + 1, "bc|bc|bc|bc|bc|bc|bc|bc|ab");
}

TEST_HARNESS_MAIN
