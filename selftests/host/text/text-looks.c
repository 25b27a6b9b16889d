// SPDX-License-Identifier: GPL-2.0-only
/* How the text node's cells are drawn: font, cursor, reverse and user glyphs */

#include <iconv.h>

#include <linux/array_size.h>

#include "kselftest_harness.h"
#include "text.h"

/* Columns of dots, as dots_of() gives them */
#define BLANK		"000000000000"
#define LETTER_L	"7f4040404000"
#define REVERSE_L	"80bfbfbfbfff"
#define UNDERLINE	"808080808000"
#define BLOCK		"ffffffffff00"

FIXTURE(looks) {
	struct vfd_grid screen;
	struct vfd_tiles tiles;
};

FIXTURE_SETUP(looks)
{
	init_cells(&self->screen, 5, 4);
}

FIXTURE_TEARDOWN(looks)
{
}

static const char *dots_of(const struct vfd_tile *tile)
{
	static char hex[2 * VFD_CELL_WIDTH + 1];

	for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
		sprintf(hex + 2 * x, "%02x", tile->dots[x]);

	return hex;
}

#define DRAW(input, blink_on) do {					\
	WRITE(&self->screen, input);					\
	vfd_grid_tiles(&self->screen, blink_on, &self->tiles);	\
} while (0)

#define TILE(col, row)	(&self->tiles.tile[(row) * self->tiles.cols + (col)])

#define LOOKS(col, row, dots, character) do {				\
	const struct vfd_tile *tile = TILE(col, row);			\
	EXPECT_STREQ(dots, dots_of(tile));				\
	EXPECT_EQ(character, tile->unicode);				\
} while (0)

TEST_F(looks, no_cursor_at_first)
{
	DRAW("L", true);
	LOOKS(0, 0, LETTER_L, 'L');
	LOOKS(1, 0, BLANK, ' ');
	EXPECT_FALSE(vfd_grid_blinks(&self->screen));
}

TEST_F(looks, cursor_and_blink)
{
	DRAW("L" LCD "C", true);
	LOOKS(1, 0, UNDERLINE, 0);
	DRAW(LCD "c" LCD "B\r", true);
	LOOKS(0, 0, BLOCK, 0);
	LOOKS(1, 0, BLANK, ' ');
	EXPECT_TRUE(vfd_grid_blinks(&self->screen));
	DRAW("", false);
	LOOKS(0, 0, LETTER_L, 'L');
	DRAW(LCD "b", true);
	LOOKS(0, 0, LETTER_L, 'L');
}

TEST_F(looks, initialise_turns_on_cursor_and_blink)
{
	DRAW(LCD "d" LCD "I", false);
	LOOKS(0, 0, UNDERLINE, 0);
	DRAW("", true);
	LOOKS(0, 0, BLOCK, 0);
}

TEST_F(looks, where_the_cursor_shows)
{
	DRAW(LCD "B\337", true);
	LOOKS(1, 0, BLOCK, 0);
	DRAW(LCD "R", true);
	LOOKS(2, 0, BLOCK, 0);
	DRAW("\f1234567", true);
	LOOKS(4, 0, BLOCK, 0);
	DRAW(LCD "x9;", true);
	EXPECT_FALSE(vfd_grid_blinks(&self->screen));
	DRAW(LCD "x0y4;", true);
	EXPECT_FALSE(vfd_grid_blinks(&self->screen));
	DRAW(LCD "y0;" LCD "d", true);
	EXPECT_FALSE(vfd_grid_blinks(&self->screen));
}

TEST_F(looks, hidden_rows_keep_their_text)
{
	DRAW("L\nL" LCD "d", false);
	LOOKS(0, 0, BLANK, ' ');
	DRAW(LCD "D" LCD "n", false);
	LOOKS(0, 0, LETTER_L, 'L');
	LOOKS(0, 1, BLANK, ' ');
	DRAW(LCD "N", false);
	LOOKS(0, 1, LETTER_L, 'L');
}

TEST_F(looks, reverse)
{
	DRAW(CSI "7mL" CSI "0mL" CSI "1;7mL" CSI "27mL" CSI "38;5;7mL\n"
	     CSI "7;38;2;0;0;0mL" CSI "mL", false);
	LOOKS(0, 0, REVERSE_L, 'L');
	EXPECT_TRUE(TILE(0, 0)->reverse);
	LOOKS(1, 0, LETTER_L, 'L');
	EXPECT_FALSE(TILE(1, 0)->reverse);
	LOOKS(2, 0, REVERSE_L, 'L');
	LOOKS(3, 0, LETTER_L, 'L');
	LOOKS(4, 0, LETTER_L, 'L');
	LOOKS(0, 1, REVERSE_L, 'L');
	LOOKS(1, 1, LETTER_L, 'L');
}

TEST_F(looks, background_decides_in_terminal_mode)
{
	DRAW(CSI "30;47mL" TERMINAL "L" CSI "7mL" CSI "0;34mL" CSI "39;42mL" CSI "45mL", false);
	LOOKS(0, 0, LETTER_L, 'L');
	LOOKS(1, 0, REVERSE_L, 'L');
	LOOKS(2, 0, LETTER_L, 'L');
	LOOKS(3, 0, LETTER_L, 'L');
	LOOKS(4, 0, REVERSE_L, 'L');
	LOOKS(0, 1, LETTER_L, 'L');
}

TEST_F(looks, user_glyphs)
{
	DRAW("\3" LCD "G3100804020100E01F;\3\2", false);
	LOOKS(0, 0, "818284889000", 0);
	LOOKS(1, 0, "818284889000", 0);
	LOOKS(2, 0, BLANK, 0);
	DRAW(LCD "G31f;" LCD "I\3", false);
	LOOKS(0, 0, "818385899100", 0);
}

TEST_F(looks, large_font)
{
	DRAW(LCD "FLLL", false);
	EXPECT_TRUE(self->tiles.large);
	EXPECT_EQ(5, self->tiles.cols);
	EXPECT_EQ(4, self->tiles.rows);
	LOOKS(2, 0, "ffff00000000", 0);
	LOOKS(3, 0, BLANK, 0);
	LOOKS(2, 1, "3f3f30303030", 0);
	LOOKS(3, 1, "303030300000", 0);
	LOOKS(4, 0, BLANK, ' ');
	LOOKS(0, 2, BLANK, ' ');
}

static const char *glyph(u16 unicode)
{
	struct vfd_tile tile;

	vfd_font_draw(unicode, tile.dots);

	return dots_of(&tile);
}

TEST_F(looks, graphs)
{
	DRAW("╺━╸\n▖▚▟\n⠋⣤⣿", false);
	LOOKS(0, 0, "000008080800", u'╺');
	LOOKS(1, 0, "080808080800", u'─');
	LOOKS(2, 0, "080808000000", u'╸');
	LOOKS(0, 1, "707070000000", u'▖');
	LOOKS(1, 1, "0f0f0f707000", u'▚');
	LOOKS(2, 1, "7070707f7f00", u'▟');
	LOOKS(0, 2, "050500010100", u'⠋');
	LOOKS(1, 2, "505000505000", u'⣤');
	LOOKS(2, 2, "555500555500", u'⣿');
}

TEST(every_half_line_and_block)
{
	static const char *const wanted[] = {
		/* ╴╵╶╷, light and then heavy, and ╼╽╾╿ */
		"080808000000", "00000f000000", "000008080800", "000078000000",
		"080808000000", "00000f000000", "000008080800", "000078000000",
		"080808080800", "00007f000000", "080808080800", "00007f000000",
		/* ▀, and ▁ to █ */
		"0f0f0f0f0f00", "404040404000", "606060606000", "707070707000", "707070707000",
		"787878787800", "7c7c7c7c7c00", "7e7e7e7e7e00", "7f7f7f7f7f00",
		/* ▉ to ▏, and ▐ */
		"7f7f7f7f0000", "7f7f7f7f0000", "7f7f7f000000", "7f7f7f000000", "7f7f00000000",
		"7f0000000000", "7f0000000000", "0000007f7f00",
		/* ░▒▓▔▕ */
		"55002a005500", "552a552a5500", "2a7f557f2a00", "010101010100", "000000007f00",
		/* ▖▗▘▙▚▛▜▝▞▟ */
		"707070000000", "000000707000", "0f0f0f000000", "7f7f7f707000", "0f0f0f707000",
		"7f7f7f0f0f00", "0f0f0f7f7f00", "0000000f0f00", "7070700f0f00", "7070707f7f00",
	};

	ASSERT_EQ(u'▟' - u'╴' + 1, ARRAY_SIZE(wanted));
	for (unsigned int i = 0; i < ARRAY_SIZE(wanted); i++)
		EXPECT_STREQ(wanted[i], glyph(u'╴' + i));
}

TEST(every_point_of_braille)
{
	static const char *const wanted[] = {
		"010100000000", "040400000000", "101000000000", "000000010100",
		"000000040400", "000000101000", "404000000000", "000000404000",
	};

	EXPECT_TRUE(vfd_font_has(0x2800));
	EXPECT_STREQ(BLANK, glyph(0x2800));
	for (unsigned int i = 0; i < ARRAY_SIZE(wanted); i++)
		EXPECT_STREQ(wanted[i], glyph(0x2800 + (1 << i)));
}

TEST(font_has_all_of_code_page_437)
{
	iconv_t to_unicode = iconv_open("WCHAR_T", "IBM437");

	ASSERT_NE((iconv_t)-1, to_unicode);
	for (unsigned int code = 0x80; code <= 0xff; code++) {
		wchar_t unicode = 0;
		char byte = code, *in = &byte, *out = (char *)&unicode;
		size_t in_left = 1, out_left = sizeof(unicode);

		iconv(to_unicode, &in, &in_left, &out, &out_left);
		EXPECT_TRUE(vfd_font_has(unicode))
			TH_LOG("no glyph for U+%04X", unicode);
	}
	iconv_close(to_unicode);
}

TEST(glyphs_of_an_alphabet_all_differ)
{
	static const u16 alphabets[][2] = {
		{ ' ', '~' }, { u'Ā', u'ſ' }, { u'Ș', u'ț' }, { u'Α', u'Ρ' },
		{ u'Σ', u'ώ' }, { u'Ѐ', u'џ' },
	};
	u8 dots[VFD_CELL_WIDTH], others[VFD_CELL_WIDTH];

	for (size_t i = 0; i < ARRAY_SIZE(alphabets); i++) {
		for (u16 code = alphabets[i][0]; code <= alphabets[i][1]; code++) {
			EXPECT_TRUE(vfd_font_has(code))
				TH_LOG("no glyph for U+%04X", code);
			vfd_font_draw(code, dots);
			for (u16 other = alphabets[i][0]; other < code; other++) {
				vfd_font_draw(other, others);
				EXPECT_NE(0, memcmp(dots, others, VFD_CELL_WIDTH))
					TH_LOG("U+%04X looks like U+%04X", code, other);
			}
		}
	}
}

TEST_HARNESS_MAIN
