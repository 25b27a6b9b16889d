// SPDX-License-Identifier: GPL-2.0-only
/* What the GU-7000 model does at the right end of a line in horizontal scroll mode (MD3). */
#include "gu7000.h"
#include "model-gu7000.h"

#define SCROLL_ROW	2

/* Where the line lies in memory. Window 0 is the base window. */
static const struct line {
	unsigned int window, all_screen, left, right;
} lines[] = {
	{ 0, 0, 0, 256 }, { 0, 0, 256, 512 }, { 0, 1, 0, 512 },
	{ 1, 0, 0, 252 }, { 2, 0, 13, 50 }, { 3, 0, 201, 256 }, { 4, 0, 201, 262 },
	{ 1, 1, 201, 262 }, { 1, 0, 300, 512 }, { 1, 0, 100, 128 },
};

/* A font width and a magnification, and the dots and rows that a cell then has. */
static const struct font {
	u8 width, magnify_x, magnify_y;
	unsigned int dots, rows;
} fonts[] = {
	{ 0, 1, 1, 6, 1 }, { 1, 1, 1, 7, 1 }, { 2, 1, 1, 6, 1 }, { 3, 1, 1, 7, 1 },
	{ 0, 1, 2, 6, 2 }, { 0, 3, 1, 18, 1 }, { 1, 4, 2, 28, 2 },
};

/* The screen shows only half of it. */
static u8 *memory(void)
{
	return ((struct gu7000 *)m)->memory;
}

static u8 pattern(unsigned int x, unsigned int row)
{
	return (x + 37 * row) % 255 + 1;
}

static void fill_memory(void)
{
	for (unsigned int i = 0; i < GU_COLUMNS * GU_MAX_ROWS; i++)
		memory()[i] = pattern(i / GU_MAX_ROWS, i % GU_MAX_ROWS);
}

/* Whether the line moved by @dots and ends in @blank dark ones, and all else stayed. */
static bool scrolled(const struct line *line, unsigned int rows, unsigned int dots,
		     unsigned int blank)
{
	for (unsigned int i = 0; i < GU_COLUMNS * GU_MAX_ROWS; i++) {
		unsigned int x = i / GU_MAX_ROWS, row = i % GU_MAX_ROWS;
		u8 expected = pattern(x, row);

		if (x >= line->left && x < line->right &&
		    row >= SCROLL_ROW && row < SCROLL_ROW + rows)
			expected = x < line->right - blank ? pattern(x + dots, row) : 0;
		if (memory()[i] != expected)
			return false;
	}
	return true;
}

/* Leaves the cursor @missing dots short of room for a cell. A user window begins at row 1. */
static void approach_end(const struct line *line, const struct font *font, unsigned int missing)
{
	unsigned int x = line->right - font->dots + missing % font->dots;

	SEND(WINDOW(0x10), line->all_screen, FONT(3), font->width);
	SEND(FONT(0x40), font->magnify_x, font->magnify_y);
	if (line->window) {
		SEND(WINDOW(2), line->window, 1, LE16(line->left), LE16(1),
		     LE16(line->right - line->left), LE16(4), WINDOW(1), line->window);
		SEND(CURSOR, LE16(x - line->left), LE16(SCROLL_ROW - 1));
	} else {
		SEND(CURSOR, LE16(x), LE16(SCROLL_ROW));
	}
	SEND(MODE(3));
	fill_memory();
	/* Only a step out of the last cell takes the cursor all the way. */
	if (missing == font->dots)
		SEND('\t');
}

FIXTURE(tab) { };

FIXTURE_VARIANT(tab) {
	const char *model;
	u32 quirks;
	bool by_dots;
};

FIXTURE_VARIANT_ADD(tab, gu7000) { PLAIN };
FIXTURE_VARIANT_ADD(tab, gu7000_by_dots) { PLAIN, QUIRK_SCROLL_BY_DOTS, true };
FIXTURE_VARIANT_ADD(tab, gu7900) { B_SERIES, 0, true };
FIXTURE_VARIANT_ADD(tab, gu7900_clearing) { B_SERIES, QUIRK_SCROLL_CLEARS_CELL, true };

FIXTURE_SETUP(tab)
{
	start_with(variant->model, variant->quirks);
}

FIXTURE_TEARDOWN(tab)
{
}

TEST_F(tab, scrolls_the_line_and_stops_at_its_last_cell)
{
	for (size_t i = 0; i < ARRAY_SIZE(lines) * ARRAY_SIZE(fonts); i++) {
		const struct line *line = &lines[i / ARRAY_SIZE(fonts)];
		const struct font *font = &fonts[i % ARRAY_SIZE(fonts)];

		for (unsigned int missing = 1; missing <= font->dots; missing++) {
			unsigned int dots = variant->by_dots ? missing : font->dots;
			bool clears = variant->quirks & QUIRK_SCROLL_CLEARS_CELL;
			unsigned int last_cell = line->right - font->dots;

			SEND(INITIALISE);
			approach_end(line, font, missing);
			SEND('\t');
			ASSERT_TRUE(scrolled(line, font->rows, dots, clears ? font->dots : dots))
				TH_LOG("line %td, font %td, %u missing",
				       line - lines, font - fonts, missing);

			SEND(IMAGE, LE16(1), LE16(1), 1, 0xff);
			ASSERT_EQ(0xff, memory()[last_cell * GU_MAX_ROWS + SCROLL_ROW]);
		}
	}
	EXPECT_EQ(0, violations());
}

TEST_F(tab, at_the_end_scrolls_every_other_time)
{
	approach_end(lines, fonts, 0);
	SEND('\t');
	EXPECT_TRUE(scrolled(lines, 1, 0, 0));
	SEND('\t', '\t');
	EXPECT_TRUE(scrolled(lines, 1, 6, 6));
	SEND('\t');
	EXPECT_TRUE(scrolled(lines, 1, 12, 12));
}

TEST_F(tab, uncovers_dark_dots_whatever_the_reverse_and_mixing)
{
	approach_end(lines, fonts, 6);
	SEND(0x1f, 'r', 1, 0x1f, 'w', 1, '\t');
	EXPECT_TRUE(scrolled(lines, 1, 6, 6));
}

TEST_F(tab, comes_before_a_character_that_lacks_room)
{
	approach_end(lines, fonts, 2);
	SEND('A');
	EXPECT_EQ(pattern(variant->by_dots ? 2 : 6, SCROLL_ROW), column(0, SCROLL_ROW * 8));
	EXPECT_TRUE(shows('A', 250, SCROLL_ROW * 8));
	SEND('B');
	EXPECT_TRUE(shows('A', 244, SCROLL_ROW * 8) && shows('B', 250, SCROLL_ROW * 8));
	EXPECT_EQ(0, violations());
}

TEST(the_large_font_scrolls_eight_dots_of_two_rows)
{
	const struct font large = { 0, 1, 1, 8, 2 };

	start(B_SERIES);
	SEND(FONT(1), 2);
	approach_end(lines, &large, 8);
	SEND('\t');
	EXPECT_TRUE(scrolled(lines, 2, 8, 8));
}

TEST(a_sibling_scrolls_at_the_edge_of_its_screen)
{
	for (int by_dots = 0; by_dots <= 1; by_dots++) {
		start_with("gu-7003", by_dots * QUIRK_SCROLL_BY_DOTS);
		SEND(MODE(3), CURSOR, LE16(128), LE16(0), 'A', 'B');
		EXPECT_TRUE(shows('A', by_dots ? 127 : 122, 0) && shows('B', 134, 0));
		EXPECT_EQ(0, violations());
	}
}

TEST(a_window_defined_again_keeps_or_loses_its_mode)
{
	for (int resets = 0; resets <= 1; resets++) {
		start_with(B_SERIES, resets * QUIRK_DEFINE_RESETS_MODE);
		SEND(WINDOW(2), 1, 1, LE16(0), LE16(0), LE16(14), LE16(1), 0x11, MODE(3));
		SEND(WINDOW(2), 1, 1, LE16(0), LE16(0), LE16(14), LE16(1), 'A', 'B', 'C');
		EXPECT_TRUE(shows('C', resets ? 1 : 8, 0));
		EXPECT_EQ(0, violations());
	}
}

TEST_HARNESS_MAIN
