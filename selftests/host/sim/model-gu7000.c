// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000 model against its datasheets' examples. */
#include "model-gu7000.h"

TEST(junk_stays_until_cleared)
{
	ASSERT_TRUE(build((struct sim_config) { .model = PLAIN }));
	EXPECT_NE(0, lit());
	SEND(CLEAR);
	EXPECT_EQ(0, lit());
	SEND(ACTION(0x10), LE16(2048), LE16(1), 0);
	EXPECT_NE(0, lit());
	SEND(INITIALISE);
	EXPECT_NE(0, lit());
	SEND(WINDOW(0x10), 1, CLEAR, ACTION(0x10), LE16(2048), LE16(1), 0);
	EXPECT_EQ(0, lit());
	EXPECT_EQ(0, violations());
}

TEST(image_goes_down_each_column_and_is_clipped)
{
	start(PLAIN);
	SEND(CURSOR, LE16(254), LE16(6), IMAGE, LE16(3), LE16(3), 1, 0x80, 2, 3, 4, 5, 6, 7, 8);
	EXPECT_FALSE(m->idle);
	SEND(9);
	EXPECT_TRUE(m->idle);
	EXPECT_EQ(1, glass()[48 * 256 + 254]);
	EXPECT_EQ(2, column(254, 56));
	EXPECT_EQ(4, column(255, 48));
	EXPECT_EQ(5, lit());
	EXPECT_STREQ("clear\ncursor 254 6\nimage 3 3 1\n", m->log);
	EXPECT_EQ(0, violations());
}

TEST(mixing_and_reverse)
{
	static const u8 results[] = { 0x3c, 0xfc, 0x30, 0xcc };
	u8 mix;

	for (mix = 0; mix < 4; mix++) {
		start(PLAIN);
		SEND(IMAGE, LE16(1), LE16(1), 1, 0xf0, 0x1f, 'w', mix, 0x1f, 'r', 1);
		SEND(IMAGE, LE16(1), LE16(1), 1, 0xc3);
		EXPECT_EQ(results[mix], column(0, 0));
	}
}

TEST(character_widths_and_magnification)
{
	start(PLAIN);
	SEND('A', 'B', FONT(3), 0, 'C', FONT(3), 2, ' ', 'H');
	EXPECT_TRUE(shows('A', 1, 0) && shows('B', 8, 0) && shows('C', 14, 0));
	EXPECT_TRUE(shows('H', 23, 0));
	SEND(CLEAR, 0x1b, '%', 1, 0x1b, '&', 1, 'a', 'a', 5, 0, 0x91, 0, 0, 0);
	SEND(FONT(0x40), 2, 2, 'a', 'a');
	EXPECT_EQ(0xc3, column(1, 0));
	EXPECT_EQ(0xc3, column(4, 0));
	EXPECT_EQ(16, lit());
	EXPECT_EQ(0, violations());
}

TEST(sixteen_download_characters)
{
	u8 code;

	start(B_SERIES);
	for (code = 'A'; code <= 'Q'; code++)
		SEND(0x1b, '&', 1, code, code, 7, 1, 1, 1, 1, 1, 1, code);
	EXPECT_EQ(1, m->violations[SIM_BAD_COMMAND]);
	SEND('P', 0x1b, '%', 1, 'P', 'Q', 0x1b, '?', 1, 'P', 'P');
	EXPECT_TRUE(shows('P', 1, 0) && shows('Q', 15, 0) && shows('P', 22, 0));
	EXPECT_EQ('P', column(13, 0));
	EXPECT_EQ(1, violations());
}

TEST(window_edges_in_each_mode)
{
	start(PLAIN);
	SEND(FONT(3), 0, WINDOW(2), 1, 1, LE16(10), LE16(1), LE16(12), LE16(2), 0x11);
	SEND('A', 'B', 'C', 'D', 'E');
	EXPECT_TRUE(shows('E', 10, 8) && shows('B', 16, 8) && shows('C', 10, 16));
	SEND(CLEAR, MODE(2), 'A', 'B', 'C', 'D');
	EXPECT_TRUE(shows('A', 10, 8));
	SEND('E');
	EXPECT_TRUE(shows('D', 16, 8) && shows('E', 10, 16) && shows(' ', 16, 16));
	SEND('\n', 'F');
	EXPECT_TRUE(shows('E', 10, 8) && shows(' ', 10, 16) && shows('F', 16, 16));
	SEND('\r', '\b', 'G');
	EXPECT_TRUE(shows('G', 16, 8));
	SEND(CLEAR, MODE(3), 'A', '\n', 'B', 'C');
	EXPECT_TRUE(shows('B', 10, 8) && shows('C', 16, 8));
	SEND(WINDOW(2), 1, 0, 0x11, 'Z');
	EXPECT_TRUE(shows('Z', 0, 0));
	EXPECT_EQ(0, violations());
}

/* 42 characters leave four dots of a line, and none of a window of 252. */
TEST(horizontal_scroll_at_the_right_end)
{
	static const struct {
		const char *model;
		unsigned int window, old_x, new_x;
	} cases[] = {
		{ PLAIN, 0, 240, 250 }, { PLAIN, 1, 240, 246 },
		{ B_SERIES, 0, 244, 250 }, { B_SERIES, 1, 240, 246 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i].model);
		SEND(FONT(3), 0, WINDOW(2), 1, 1, LE16(0), LE16(0), LE16(252), LE16(1));
		SEND(WINDOW(1), cases[i].window, MODE(3));
		for (u8 code = 'A'; code < 'A' + 42; code++)
			SEND(code);
		EXPECT_TRUE(shows('A', 0, 0));
		SEND('!');
		EXPECT_TRUE(shows('A' + 41, cases[i].old_x, 0) && shows('!', cases[i].new_x, 0));
	}
}

TEST(line_feed_from_the_last_line_differs)
{
	start(PLAIN);
	SEND(CURSOR, LE16(20), LE16(7), '\n', 'A');
	EXPECT_TRUE(shows('A', 1, 0));
	start(B_SERIES);
	SEND(CURSOR, LE16(20), LE16(7), '\n', 'A');
	EXPECT_TRUE(shows('A', 21, 0));
}

TEST(example_scroll_one_dot_left)
{
	start(PLAIN);
	SEND('A');
	EXPECT_EQ(28 * MS, SEND(ACTION(0x10), 0x08, 0x00, LE16(1), 2));
	EXPECT_TRUE(shows('A', 0, 0));
	EXPECT_EQ(0, violations());
}

TEST(blink_wait_saver_and_power)
{
	start(PLAIN);
	EXPECT_EQ(1500 * MS, SEND(ACTION(1), 3));
	EXPECT_EQ(840 * MS, SEND(ACTION(0x11), 2, 10, 10, 3));
	EXPECT_TRUE(logged("wait 3\nblink 2 10 10 3\n"));
	now += 419 * MS;
	EXPECT_EQ(0, lit());
	now += MS;
	EXPECT_EQ(256 * 64, lit());
	SEND(ACTION(0x40), 3);
	now += 140 * MS;
	EXPECT_EQ(256 * 64, lit());
	SEND(0x1f, 'X', 3);
	EXPECT_EQ(0, lit());
	EXPECT_EQ(3, m->brightness);
	SEND(ACTION(0x40), 0, INITIALISE);
	EXPECT_FALSE(m->powered);
	EXPECT_EQ(0, lit());
	EXPECT_EQ(0, violations());
}

TEST(example_two_byte_character)
{
	start(B_SERIES);
	SEND(FONT(1), 2, FONT(2), 1, FONT(0x0f), 2, 0xb0);
	EXPECT_FALSE(m->idle);
	EXPECT_EQ(6 * 250 * US, SEND(0xa2));
	EXPECT_TRUE(logged("two-byte-type 2\nchar b0a2\n"));
	SEND(FONT(1), 1, 'A');
	EXPECT_TRUE(shows('A', 17, 0));
	EXPECT_EQ(0, violations());
}

TEST(other_fonts_and_scroll_speed)
{
	start(B_SERIES);
	SEND(0x1b, 't', 16, FONT(1), 2, FONT(2), 1, FONT(0x0f), 0, 0x88a0, 0xb0);
	SEND(FONT(0x0f), 3, 0xa440, MODE(3), 0x1f, 's', 3, CURSOR, LE16(250), LE16(0));
	EXPECT_TRUE(logged("code-table 16\n") && logged("char 88a0\nchar b0\n"));
	EXPECT_TRUE(logged("char a440\n"));
	/* Two dots short of room, at two ticks for each */
	EXPECT_EQ(2 * MS + 4 * 14 * MS, SEND('\t'));
	EXPECT_EQ(0, violations());
}

/* Each stream ends with a byte at the right end of the last line, where 252 dots are used. */
TEST(whatever_scrolls_takes_its_time)
{
	const u64 scroll = SIM_GU7000_TIMES.scroll, cell = SIM_GU7000_TIMES.character;
	const u64 t = SIM_GU7000_TIMES.effect;
	const struct {
		const char *model;
		const u64 *stream;
		u64 ns;
	} cases[] = {
		{ PLAIN, STREAM(MODE(1), 'A'), cell },
		{ PLAIN, STREAM(MODE(2), 'A'), scroll + cell },
		{ PLAIN, STREAM(MODE(2), '\t'), scroll },
		{ PLAIN, STREAM(MODE(2), '\n'), scroll },
		{ PLAIN, STREAM(MODE(2), 0x1f, 's', 31, 'A'), scroll + cell },
		{ PLAIN, STREAM(MODE(2), FONT(0x40), 4, 1, 'A'), scroll + 4 * cell },
		{ PLAIN, STREAM(MODE(3), 'A'), scroll + cell },
		{ PLAIN, STREAM(MODE(3), '\t'), scroll },
		{ PLAIN, STREAM(MODE(3), 0x1f, 's', 1, 'A'), scroll + 4 * t + cell },
		{ PLAIN, STREAM(MODE(3), 0x1f, 's', 31, '\t'), scroll + 7 * 30 * t },
		{ PLAIN, STREAM(MODE(3), 0x1f, 's', 2, CURSOR, LE16(252), LE16(6),
				FONT(0x40), 4, 2, 'A'), scroll + 28 * t + 8 * cell },
		{ B_SERIES, STREAM(MODE(3), 0x1f, 's', 2, 'A'), scroll + 3 * t + cell },
		{ B_SERIES, STREAM(MODE(3), 0x1f, 's', 2, 'A', 'B'), scroll + 7 * t + cell },
		{ B_SERIES, STREAM(MODE(3), 0x1f, 's', 2, CURSOR, LE16(252), LE16(4), FONT(1), 2,
				   FONT(0x40), 2, 2, 'A'), scroll + 12 * t + 16 * cell },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(cases[i].model);
		SEND(CURSOR, LE16(252), LE16(7));
		EXPECT_EQ(cases[i].ns, send_stream(cases[i].stream))
			TH_LOG("row %zu", i);
		EXPECT_EQ(0, violations());
	}
}

TEST(example_dot_image)
{
	unsigned int i;

	start(B_SERIES);
	SEND(DOTS(0x21), LE16(2), LE16(3), LE16(8), LE16(14), 1);
	for (i = 0; i < 8; i++)
		SEND(1 << i, 0xff);
	EXPECT_TRUE(m->idle);
	EXPECT_EQ(0x01, column(2, 3));
	EXPECT_EQ(0x80, column(9, 3));
	EXPECT_EQ(0xfc, column(9, 11));
	EXPECT_EQ(8 * 7, lit());
	EXPECT_EQ(0, violations());
}

TEST(example_dot_text)
{
	start(B_SERIES);
	SEND(FONT(3), 0, FONT(0x40), 2, 2, DOTS(0x30), LE16(2), LE16(3), 0, 2, 'A', 'B');
	SEND(DOTS(0x30), LE16(0xffff), LE16(3), 0, 2, 0x11, ' ');
	EXPECT_TRUE(shows('A', 2, 3) && shows('B', 8, 3));
	EXPECT_EQ(0xff, column(14, 3));
	EXPECT_EQ(0, violations());
}

TEST(copy_through_the_hidden_area)
{
	start(B_SERIES);
	SEND('A', WINDOW(0x10), 1);
	EXPECT_EQ(4096 * US, SEND(DOTS(0x20), LE16(256), LE16(0), 2, 0, 0, 0, LE16(0),
				  LE16(0), LE16(0), LE16(256), LE16(64), 1));
	SEND(DOTS(0x20), LE16(0), LE16(3), 2, 0, 0, 0, LE16(0),
	     LE16(257), LE16(0), LE16(255), LE16(61), 1);
	EXPECT_TRUE(shows('A', 0, 3));
	EXPECT_EQ(0, violations());
}

TEST(example_flash_image)
{
	unsigned int i;
	size_t size;

	start(B_SERIES);
	SEND(REWRITE, MODEIN, 'B', 0xbd, 0);
	for (i = 0; i < 0x7fff; i++)
		SEND(i & 0xff);
	EXPECT_EQ(500 * MS, SEND(0xff));
	/* 128 times the sum of 0 to 255 */
	EXPECT_EQ(152 * US, SEND('S', 0xac, 0x00, 0x3f, 0xc0, 0x00, 0));
	EXPECT_EQ(2000 * MS, SEND('S', 0xac, 0x00, 0x3f, 0xc0, 0x01, 0));
	EXPECT_TRUE(logged("sum right\n") && logged("sum wrong\n"));
	EXPECT_FALSE(m->idle);
	SEND('E', 0xba);
	EXPECT_TRUE(m->idle);
	sim_gu7000.restart(m, now, true);
	EXPECT_EQ(0x34, sim_gu7000.stored(m, &size)[0x1234]);
	EXPECT_EQ(0x80000, size);

	SEND(CLEAR, DOTS(0x20), LE16(2), LE16(3), 1, 0x00, 0x10, 0x00, LE16(16),
	     LE16(1), LE16(3), LE16(9), LE16(12), 1);
	/* The last column is bytes 90h and 91h, less three dots above and one below. */
	EXPECT_EQ(0x84, column(10, 3));
	EXPECT_EQ(0x80, column(10, 11));
	EXPECT_EQ(0, column(11, 3));
	SEND(0x1f, '(', 'f', 0x10, 1, 0x20, 0, 0, LE16(4), LE16(2), LE16(2), 1);
	EXPECT_EQ(0x25, column(1, 8));
	EXPECT_EQ(1, m->violations[SIM_STORED]);
	EXPECT_EQ(1, violations());
}

TEST_HARNESS_MAIN
