// SPDX-License-Identifier: GPL-2.0-only
/* How text looks on each model: glyphs, cursors, fonts, the light and rotation */

#include "text.h"

#define GLYPHS		8

/* Whether the glass shows self->picture */
#define LOOKS_RIGHT()	EXPECT_TRUE(cells_look_like(&self->vfd, &self->picture, 0))

static void fill_cell(struct picture *p, unsigned int col, unsigned int row, unsigned int top)
{
	picture_fill(p, col * CELL_DOTS_ACROSS, row * CELL_DOTS_DOWN + top, 5,
		     CELL_DOTS_DOWN - top, true);
}

static void add_underline(struct picture *p, unsigned int col, unsigned int row)
{
	fill_cell(p, col, row, CELL_DOTS_DOWN - 1);
}

static void add_block(struct picture *p, unsigned int col, unsigned int row)
{
	fill_cell(p, col, row, 0);
}

static void add_glyph(struct picture *p, unsigned int col, unsigned int row, const u8 *rows)
{
	for (unsigned int y = 0; y < CELL_DOTS_DOWN; y++)
		for (unsigned int x = 0; x < 5; x++)
			picture_set(p, col * CELL_DOTS_ACROSS + x, row * CELL_DOTS_DOWN + y,
				    rows[y] >> (4 - x) & 1);
}

static void reverse_cells(struct picture *p, unsigned int col, unsigned int row, unsigned int count)
{
	for (unsigned int y = row * CELL_DOTS_DOWN; y < (row + 1) * CELL_DOTS_DOWN; y++)
		for (unsigned int x = 0; x < count * CELL_DOTS_ACROSS; x++)
			p->dots[y * p->width + col * CELL_DOTS_ACROSS + x] ^= 1;
}

/* Going backwards, each dot is read before it is written. */
static void double_size(struct picture *p)
{
	for (unsigned int y = p->height; y--;)
		for (unsigned int x = p->width; x--;)
			p->dots[y * p->width + x] = p->dots[y / 2 * p->width + x / 2];
}

/* Gives a user glyph random rows, of which the driver must ignore the top three bits. */
static int define_glyph(const struct vfd *vfd, unsigned int number, u8 *rows, u32 *seed)
{
	char text[32];
	int len = sprintf(text, LCD "G%u", number);

	for (unsigned int y = 0; y < CELL_DOTS_DOWN; y++) {
		rows[y] = random_below(seed, 256);
		len += sprintf(text + len, "%02x", rows[y]);
	}
	sprintf(text + len, ";");

	return vfd_print(vfd, text);
}

VFD_FIXTURE(looks);
QUICK_MODELS(looks);

TEST_F(looks, user_glyphs)
{
	u8 rows[GLYPHS][CELL_DOTS_DOWN];

	for (unsigned int i = 0; i < GLYPHS; i++)
		ASSERT_EQ(0, define_glyph(&self->vfd, i, rows[i], &self->seed));
	ASSERT_EQ(0, file_write(NULL, self->vfd.tty, BYTES("\0\1\2\3\4\5\6\7A\nB\3")));
	PRINT("");
	EXPECT_TRUE(cells_hold(&self->vfd, "₀₁₂₃₄₅₆₇A\nB₃"));

	/* Cells follow their glyph, through more shapes than a 7000 has room for. */
	for (unsigned int round = 0; round < 12; round++) {
		cells_picture(&self->vfd, &self->picture, "        A\nB");
		for (unsigned int i = 0; i < GLYPHS; i++)
			add_glyph(&self->picture, i, 0, rows[i]);
		add_glyph(&self->picture, 1, 1, rows[3]);
		if (round % 4 == 0 || round == 11)
			LOOKS_RIGHT();
		ASSERT_EQ(0, define_glyph(&self->vfd, round % 5, rows[round % 5], &self->seed));
	}

	/* Letters leave nothing of a glyph's eighth row. */
	PRINT("\033[Hlettered\n\n");
	SHOWS("lettered");
}

TEST_F(looks, cursor_and_blink)
{
	struct picture steady, lit;
	unsigned int phases;
	u64 start;

	PRINT("abc\nde" LCD "C");
	cells_picture(&self->vfd, &self->picture, "abc\nde");
	add_underline(&self->picture, 2, 1);
	LOOKS_RIGHT();
	EXPECT_TRUE(stays_quiet(&self->vfd, 3000));

	PRINT(LCD "x1y0;");
	cells_picture(&self->vfd, &self->picture, "abc\nde");
	steady = self->picture;
	lit = self->picture;
	add_underline(&self->picture, 1, 0);
	LOOKS_RIGHT();

	PRINT(LCD "c" LCD "B");
	add_block(&lit, 1, 0);
	ASSERT_TRUE(cells_look_like(&self->vfd, &lit, 1500));
	start = now_ns();
	for (phases = 0; phases < 2; phases++)
		ASSERT_TRUE(cells_look_like(&self->vfd, phases % 2 ? &lit : &steady, 1000));
	EXPECT_LE(500, ms_since(start));

	PRINT(LCD "b");
	SHOWS("abc\nde");
	EXPECT_TRUE(stays_quiet(&self->vfd, 3000));

	/* A cursor that is off the screen costs nothing. */
	PRINT(LCD "x0y99;" LCD "B" LCD "C");
	EXPECT_TRUE(stays_quiet(&self->vfd, 3000));
	SHOWS("abc\nde");
}

TEST_F(looks, large_font)
{
	u8 rows[CELL_DOTS_DOWN];

	PRINT("small\ntext");
	ASSERT_EQ(0, define_glyph(&self->vfd, 1, rows, &self->seed));
	PRINT(LCD "F\f21°C \1" LCD "C");
	cells_picture(&self->vfd, &self->picture, "21°C");
	add_glyph(&self->picture, 5, 0, rows);
	add_underline(&self->picture, 6, 0);
	double_size(&self->picture);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	PRINT(LCD "c" LCD "f\fsmall\nagain");
	SHOWS("small\nagain");
}

TEST_F(looks, reverse_hide_and_shift)
{
	PRINT("a\033[7m b€ \033[0mc\n\033[7md\033[me");
	cells_picture(&self->vfd, &self->picture, "a b€ c\nde");
	reverse_cells(&self->picture, 1, 0, 4);
	reverse_cells(&self->picture, 0, 1, 1);
	LOOKS_RIGHT();

	PRINT("\033[Ha b€ c\nde");
	SHOWS("a b€ c\nde");

	PRINT(LCD "n");
	cells_picture(&self->vfd, &self->picture, "a b€ c");
	LOOKS_RIGHT();
	PRINT(LCD "d" LCD "Nf");
	vfd_picture(&self->vfd, &self->picture);
	LOOKS_RIGHT();
	PRINT(LCD "D" LCD "R");
	SHOWS(" a b€ c\n def");
}

TEST_F(looks, light_and_flash)
{
	u64 start;

	if (!is_model(&self->vfd, K612))
		ASSERT_EQ(0, file_printf(self->vfd.backlight, "brightness", "3"));

	PRINT("one" LCD "-");
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);
	LOOKS_RIGHT();
	PRINT(" two");
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);

	start = now_ns();
	PRINT(LCD "*");
	SHOWS("one two");
	sleep_ms(3800 - ms_since(start));
	EXPECT_TRUE(vfd_stats(&self->vfd).powered);
	sleep_ms(700);
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);

	/* A flash does not switch off a light that is on. */
	PRINT(LCD "+" LCD "*");
	EXPECT_TRUE(stays_quiet(&self->vfd, 6000));
	SHOWS("one two");
	EXPECT_EQ(is_model(&self->vfd, K612) ? 1 : 3, vfd_stats(&self->vfd).brightness);
}

/* Few of these are in any ROM, and there are more of them than a 7000 can download. */
TEST_F(looks, characters_beyond_ascii)
{
	static const char *const pages[] = {
		"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔ\nÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèé",
		"êëìíîïðñòóôõö÷øùúûüýþ\nÿ¡¢£¤¥¦§¨©ª«¬®¯°±²³´µ",
		"¶·¸¹º»¼½¾¿€←↑→↓\n█▀▄▌▐░▒▓π≤≥■",
	};
	const char *languages =
		"Łódź Dvořák ışık Țară\nПривет Καλημέρα ⏵⏸♫☀℃";

	for (unsigned int i = 0; i < ARRAY_SIZE(pages); i++) {
		PRINT("\f");
		PRINT(pages[i]);
		SHOWS(pages[i]);
	}

	/* These are not in the console font, from which SHOWS() draws what it expects. */
	PRINT("\f");
	PRINT(languages);
	EXPECT_TRUE(cells_hold(&self->vfd, languages));
	EXPECT_TRUE(cells_reach_glass(&self->vfd, 0));

	PRINT("\fa漢b🔥c");
	SHOWS("a?b•c");
}

VFD_FIXTURE(turned);
VFD_VARIANT(turned, gu7000_90, GU7000, BUS_UART, RESET, .props = "rotation = <90>;");
VFD_VARIANT(turned, gu7900_180, GU7900, BUS_UART, RESET, .props = "rotation = <180>;");
VFD_VARIANT(turned, gu800_270, GU800, BUS_SPI, RESET, .props = "rotation = <270>;");
VFD_VARIANT(turned, k610_180, K610, BUS_UART, .props = "rotation = <180>;");
VFD_VARIANT(turned, k612_90, K612, BUS_UART, .props = "rotation = <90>;");

TEST_F(turned, text_turns_too)
{
	unsigned int cols = cells_across(&self->vfd), rows = cells_down(&self->vfd);
	int fd = open_tty(self->vfd.tty, 0);
	struct winsize size;
	char text[64];

	ASSERT_NE(0, self->vfd.rotation);
	ASSERT_EQ(0, ioctl(fd, TIOCGWINSZ, &size));
	EXPECT_EQ(cols, size.ws_col);
	EXPECT_EQ(rows, size.ws_row);
	close(fd);

	snprintf(text, sizeof(text), "Up\né" LCD "x%uy%u;" LCD "C", cols - 1, rows - 1);
	PRINT(text);
	cells_picture(&self->vfd, &self->picture, "Up\né");
	add_underline(&self->picture, cols - 1, rows - 1);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	PRINT(LCD "c" LCD "S\n");
	SHOWS("é");
}

TEST_HARNESS_MAIN
