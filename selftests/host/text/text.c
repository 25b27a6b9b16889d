// SPDX-License-Identifier: GPL-2.0-only
/* The text node's language: what each input leaves in the cells */

#include <iconv.h>

#include "kselftest_harness.h"
#include "text.h"

TEST(control_codes)
{
	SHOWS("Hello\n", "Hello");
	SHOWS("abc\b\bX", "aX");
	SHOWS("abc\r\b", " bc");
	SHOWS("12345678\bX", "1234567X");
	SHOWS("a\nb\fc", "c");
	SHOWS("abc\rX", "Xbc");
	SHOWS("a\tb", "a b");
	SHOWS("\0\1\2\3\4\5\6\7", "₀₁₂₃₄₅₆₇");
	SHOWS("\013\016\017\020\037\177", "₃₆₇  ←");
}

TEST(rows_neither_wrap_nor_scroll)
{
	SHOWS("123456789abc\nd", "12345678|d");
	SHOWS("abcdef\rX\n", "X");
	SHOWS("aaa\nb\nc\nX", "Xaa|b|c");
}

TEST(clear_home_and_erase)
{
	SHOWS("a\nb" CSI "2Jc", "c");
	SHOWS("aa\nb" CSI "Hc", "ca|b");
	SHOWS("abcd\nef" LCD "x1y0;" LCD "kX", "aX|ef");
	SHOWS("abcd" LCD "x2;" CSI "KX", "abX");
	SHOWS("abcd" LCD "x1;" CSI "1K", "  cd");
	SHOWS("abcd" CSI "2KX", "    X");
}

TEST(cursor_steps)
{
	SHOWS("abc" LCD "l" LCD "lX", "aXc");
	SHOWS(LCD "lX" LCD "rY", "X Y");
	SHOWS("12345678" LCD "r" LCD "r" LCD "lX", "1234567X");
}

TEST(go_to)
{
	SHOWS(LCD "x3y1;X", "|   X");
	SHOWS(LCD "y1x3;X", "|   X");
	SHOWS(LCD "x000y002;X", "||X");
	SHOWS("a" LCD "y1;X" LCD "x0;Y", "a|YX");
	SHOWS(LCD "x1y2x4;X", "||    X");
	SHOWS(CSI "2;3HX" CSI ";2HY" CSI "3HZ", " Y|  X|Z");
	SHOWS(CSI "99;99HX" CSI "0;0HY", "Y||       X");
}

TEST(go_to_off_the_screen)
{
	SHOWS(LCD "x8;X" LCD "x0y3;Y" LCD "k", "");
	SHOWS(LCD "x65536;X" LCD "x0y4294967296;Y", "");
	SHOWS(LCD "y4;X\nY", "||Y");
}

TEST(broken_sequences)
{
	SHOWS("a" LCD "x;b" LCD "xy1;c" LCD "x1yy1;d" LCD "x-1;e", "abcde");
	SHOWS("a" LCD "x1\nb", "a|b");
	SHOWS("a" LCD "x1" LCD "x4;b", "a   b");
	SHOWS("a" LCD "?b" LCD "G8ff;c", "abc");
	SHOWS(LCD "x000000000000000000000text", "text");
	SHOWS(CSI "3é", "é");
}

TEST(display_shift)
{
	SHOWS("abc\nd" LCD "L", "bc     a|       d");
	SHOWS("abc" LCD "RX", " abcX");
	SHOWS("abc" LCD "L" LCD "R", "abc");
	SHOWS(LCD "R\fa", "a");
}

TEST(large_font_halves_the_grid)
{
	struct vfd_grid screen;

	vfd_grid_init(&screen, 128, 64);
	EXPECT_EQ(21, screen.cols);
	EXPECT_EQ(8, screen.rows);
	WRITE(&screen, LCD "F0123456789ab\nb\nc\nd\nX");
	EXPECT_EQ(10, screen.cols);
	EXPECT_EQ(4, screen.rows);
	EXPECT_STREQ("X123456789|b|c|d", cells(&screen));
	WRITE(&screen, LCD "f");
	EXPECT_EQ(21, screen.cols);
	EXPECT_STREQ("X123456789|b|c|d", cells(&screen));
}

TEST(light)
{
	struct vfd_grid screen;

	init_cells(&screen, 8, 3);
	EXPECT_TRUE(screen.light);
	WRITE(&screen, LCD "-");
	EXPECT_FALSE(screen.light || screen.flash);
	WRITE(&screen, LCD "*");
	EXPECT_TRUE(!screen.light && screen.flash);
	WRITE(&screen, LCD "+");
	EXPECT_TRUE(screen.light);
	WRITE(&screen, LCD "-" LCD "I");
	EXPECT_TRUE(screen.light);
}

TEST(initialise)
{
	SHOWS("old\n" LCD "F" LCD "S" LCD "L" LCD "I123456789", "12345678");
}

TEST(wrap_and_scroll)
{
	SHOWS(LCD "S123456789", "12345678|9");
	SHOWS(LCD "S12345678\na", "12345678|a");
	SHOWS(LCD "Sa\nb\nc\nd", "b|c|d");
	SHOWS(LCD "Sa\r\nb\r\nc\r\n", "b|c");
	SHOWS(LCD "Sa\nb\n123456789", "b|12345678|9");
	SHOWS(LCD "S" LCD "s123456789\nb\nc\nX", "X2345678|b|c");
	SHOWS(LCD "S" LCD "F12345", "5");
}

TEST(a_log_fills_every_row)
{
	SHOWS(LCD "Ta\nb\nc\n", "a|b|c");
	SHOWS(LCD "Ta\r\nb\r\nc\r\nd\r\n", "b|c|d");
	SHOWS(LCD "Ta\n\rb\n\rc\n\rd\n\r", "b|c|d");
	SHOWS(LCD "Ta\nb\nc\n\nd\n", "c||d");
	SHOWS(LCD "Ta\nb\n12345678\n123456789\n", "12345678|12345678|9");
	SHOWS(LCD "Ta\nb\nc\n\033(B" CSI "m" CSI "?25h\033]0;title\033\\", "a|b|c");
	SHOWS(LCD "Ta\nb\nc\n\337", "b|c|°");
	SHOWS(LCD "Ttitle" CSI "2r" CSI "B1\n2\n3\n", "title|2|3");
	SHOWS(TERMINAL LCD "Ta\nb\nc\nd\n", "b|c|d");
}

TEST(a_late_scroll_comes_before_any_use_of_the_cursor)
{
	SHOWS(LCD "Ta\nb\nc\n\r" CSI "2Kd", "b|c|d");
	SHOWS(LCD "Ta\nb\nc\n" CSI "AX", "b|X");
	SHOWS(LCD "Ta\nb\nc\n\033MX", "b|X");
	SHOWS(LCD "Ta\nb\nc\n" LCD "x2;d", "b|c|  d");
	SHOWS(LCD "Ta\nb\nc\n\bd", "b|c|d");
	SHOWS(LCD "Ta\nb\nc\n" CSI "?1049h" CSI "?1049ld", "b|c|d");
	SHOWS(LCD "Ta\nb\nc\n\fd", "d");
	SHOWS(LCD "T" LCD "Sa\nb\nc\n", "b|c");
	SHOWS(LCD "T\033c" TERMINAL "a\nb\nc\n", "b|c");
}

TEST(hd44780_codes)
{
	SHOWS("21\337C\377", "21°C█");
	SHOWS("\341\342\344\364\367\376\365", "äβµΩπ ü");
	SHOWS("\245\200\261\335a", "· ｱﾝa");
}

TEST(byte_that_could_begin_utf8_shows_at_once)
{
	SHOWS("21\337", "21°");
	SHOWS("\344\261", "µｱ");
	SHOWS("1234567\344\261", "1234567µ");
	SHOWS(LCD "Sa\nb\n1234567\344\261", "b|1234567µ|ｱ");
	SHOWS("21\337" LCD "x4;a", "21° a");
}

TEST(utf8)
{
	SHOWS("é€→█°", "é€→█°");
	SHOWS("a語b🔥c", "a?b•c");
	SHOWS("a♥\ufe0fb👍🏽c", "a♥b•c");
	SHOWS("Ａ１\u2212\u202f\u03bc\u2126", "A1- μΩ");
	/* The subscripts that stand for user glyphs in a dump are not glyphs. */
	SHOWS("₀", "0");
}

TEST(invalid_utf8_is_one_byte_codes)
{
	SHOWS("\300\233", "ﾀ");
	SHOWS("\340\200\261", "α ｱ");
	SHOWS("\355\240\261", "£ ｱ");
	SHOWS("\364\220\200\261", "Ω  ｱ");
	SHOWS("\342\202a", "β a");
}

/* The C library's table is the reference. */
TEST(windows_1252)
{
	iconv_t to_utf8 = iconv_open("UTF-8", "WINDOWS-1252");

	ASSERT_NE((iconv_t)-1, to_utf8);
	for (unsigned int code = 0x80; code <= 0xff; code++) {
		char byte = code, want[8] = "?", *in = &byte, *out = want;
		size_t in_left = 1, out_left = sizeof(want);
		struct vfd_grid screen;

		iconv(to_utf8, &in, &in_left, &out, &out_left);
		init_cells(&screen, 8, 3);
		screen.windows_1252 = true;
		vfd_grid_write(&screen, (u8 *)&byte, 1);
		EXPECT_STREQ(want, cells(&screen));
		EXPECT_STREQ(want, after(want, strlen(want)));
	}
	iconv_close(to_utf8);
}

TEST(files_as_people_save_them)
{
	static const char clean[] = "Café|Größe";

	SHOWS("Café\nGröße\n", clean);
	SHOWS("Café\nGröße", clean);
	SHOWS("\ufeffCafé\r\nGröße\r\n", clean);
	SHOWS("Café\r\r\nGröße\r\r\n", clean);
	SHOWS("Cafe\u0301\nGro\u0308ße\n", clean);
	SHOWS(CSI "01;31m" CSI "KCafé\r" CSI "m\nGröße" CSI "0m\n", clean);
	SHOWS(CSI "38;2;255;128;0;48;2;100;100;100mCafé\n" CSI "38:5:7mGröße", clean);
	SHOWS(CSI "?25l" CSI "1mCafé\033(B" CSI "m\nGröße" CSI "m\017" CSI "3J", clean);
	SHOWS("\033]8;;file:///é\aCafé\033]8;;\033\\\nGröße", clean);
	SHOWS("old text\nold text" CSI "HCafé\r\nGröße\r\n", clean);
}

TEST(combining_accents)
{
	SHOWS("A\u030aS\u030cc\u0327n\u0303y\u0308E\u0300o\u0302", "ÅŠçñÿÈô");
	SHOWS("r\u030cřq\u0301", "řřq");
	SHOWS("\u0301e\n\u0301", "e");
	SHOWS("1234567e\u0301", "1234567é");
	SHOWS("1234567ea\u0301", "1234567e");
	SHOWS(LCD "S1234567e\u0301a\u0300", "1234567é|à");
}

TEST(lcdproc_frames_and_spans)
{
	SHOWS(LCD "I" CSI "HCPU  12%\nMem  40%\nUp  3:07\n"
	      CSI "HCPU   9%\nMem  41%\nUp  3:07\n", "CPU   9%|Mem  41%|Up  3:07");
	SHOWS(LCD "I" LCD "c" LCD "b" LCD "x0y1;Vol" LCD "G11818181818181818;"
	      LCD "x3y1;\377\377\1", "|Vol██₁");
}

TEST(dump_is_full_width_and_keeps_to_its_buffer)
{
	struct vfd_grid screen;
	char text[16] = "";

	init_cells(&screen, 3, 2);
	WRITE(&screen, "a€");
	EXPECT_EQ(1, vfd_grid_dump(&screen, text, 3));
	EXPECT_STREQ("a", text);
	EXPECT_EQ(10, vfd_grid_dump(&screen, text, sizeof(text)));
	EXPECT_STREQ("a€\x20\n  \x20\n", text);
}

TEST(a_megabyte_ends_on_its_last_screen)
{
	struct vfd_grid screen;
	char line[16];

	init_cells(&screen, 42, 4);
	WRITE(&screen, LCD "S");
	for (unsigned int i = 100000; i <= 200000; i++)
		vfd_grid_write(&screen, (u8 *)line, sprintf(line, "line %u\n", i));
	EXPECT_STREQ("line 199998|line 199999|line 200000", cells(&screen));
}

TEST_HARNESS_MAIN
