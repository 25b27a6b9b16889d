// SPDX-License-Identifier: GPL-2.0-only
/* A terminal's sequences on the text node, with and without terminal mode */

#include "kselftest_harness.h"
#include "text.h"

#define FULL	"abcdefgh" CSI "2Hijklmnop" CSI "3Hqrstuvwx"

/* What either mode shows, if that is the same */
static const char *after_in_both(const char *input)
{
	static char plain[4 * VFD_MAX_CELLS + 1];
	char switched[256];
	int len = snprintf(switched, sizeof(switched), TERMINAL "%s", input);

	snprintf(plain, sizeof(plain), "%s", after(input, strlen(input)));

	return strcmp(plain, after(switched, len)) ? "something else in terminal mode" : plain;
}

#define BOTH_SHOW(input, want)	EXPECT_STREQ(want, after_in_both(input))

TEST(moving)
{
	BOTH_SHOW("one\ntwo\n" CSI "1Axx", "one|xxo");
	BOTH_SHOW("ab" CSI "2;3fX", "ab|  X");
	BOTH_SHOW(CSI "Ba" CSI "2Cb" CSI "A" CSI "3Dc" CSI "2Ed" CSI "Fe", " c|e  b|d");
	BOTH_SHOW(CSI "3Ga" CSI "3db" CSI "2`c" CSI "H" CSI "e" CSI "5ad", "  a|     d| c b");
	BOTH_SHOW(CSI "99999B" CSI "99999Ca" CSI "99A" CSI "99Db", "b||       a");
	BOTH_SHOW("a\033Db\033Ec\033M\033M\033Md", " d|a| b");
	BOTH_SHOW("a\033Eb\033Ec\033Dd", "b|c| d");
	SHOWS(LCD "x99y99;" CSI "Da", "||       a");
}

TEST(tab_stops)
{
	BOTH_SHOW(CSI "3G\033H" CSI "5G\033H\r" CSI "2Ia" CSI "2Zb" CSI "9Ic", "  b a  c");
	BOTH_SHOW(CSI "3G\033H" CSI "g\r" CSI "Ia", "       a");
	BOTH_SHOW(CSI "3G\033H" CSI "5G" CSI "3g" CSI "Za", "a");
}

TEST(erasing)
{
	BOTH_SHOW("old line\nsecond\n" CSI "H" CSI "J" CSI "3Jnew", "new");
	BOTH_SHOW(FULL CSI "2;4H" CSI "J", "abcdefgh|ijk");
	BOTH_SHOW(FULL CSI "2;4H" CSI "1J", "|    mnop|qrstuvwx");
	BOTH_SHOW(FULL CSI "2;2H" CSI "2X" CSI "3;7H" CSI "99X", "abcdefgh|i  lmnop|qrstuv");
	SHOWS(FULL CSI "2;2H" CSI "2JX", "X");
	SHOWS(TERMINAL FULL CSI "2;2H" CSI "2JX", "| X");
}

TEST(inserting_and_deleting)
{
	BOTH_SHOW(FULL CSI "1;2H" CSI "2@" CSI "2;2H" CSI "2P", "a  bcdef|ilmnop|qrstuvwx");
	BOTH_SHOW(FULL CSI "1;2H" CSI "99@" CSI "2;2H" CSI "99P", "a|i|qrstuvwx");
	BOTH_SHOW("abcdefgh\r" CSI "4h12" CSI "4l3", "123bcdef");
	BOTH_SHOW(FULL CSI "2H" CSI "1L", "abcdefgh||ijklmnop");
	BOTH_SHOW(FULL CSI "H" CSI "2M", "qrstuvwx");
	BOTH_SHOW(FULL CSI "2H" CSI "99M", "abcdefgh");
	BOTH_SHOW(FULL CSI "2S" CSI "T", "|qrstuvwx");
	BOTH_SHOW("é" CSI "2b-" CSI "99b\n" CSI "b", "ééé-----");
}

TEST(scrolling_region)
{
	BOTH_SHOW(FULL CSI "1;2r" CSI "9B\033DX", "ijklmnop|X|qrstuvwx");
	BOTH_SHOW(FULL CSI "2r" CSI "2H\033MX", "abcdefgh|X|ijklmnop");
	BOTH_SHOW(FULL CSI "2;3r" CSI "M" CSI "3;2r" CSI "?6hX" CSI "9HY",
		  "abcdefgh|Xjklmnop|Yrstuvwx");
	SHOWS(LCD "Stitle" CSI "2r" CSI "B1\n2\n3", "title|2|3");
}

TEST(saving_and_resetting)
{
	BOTH_SHOW("a\0337\n\nb\0338c" CSI "s\nd" CSI "ue", "ace|d|b");
	BOTH_SHOW("\033(0\0337\033(Bq\0338q", "─");
	BOTH_SHOW("old\n\033cnew", "new");
	BOTH_SHOW(CSI "4h" CSI "2r\033(0\033c\033]Rabc\rq", "qbc");
	BOTH_SHOW("\033]P1ff0000red", "red");
	BOTH_SHOW("old" CSI "?1049hnew", "   new");
	BOTH_SHOW("old" CSI "?1049h\nnew" CSI "?1049l!", "old!");
}

TEST(control_codes_in_terminal_mode)
{
	SHOWS(TERMINAL "abc\b\bX\a\0\1\177\tY", "aXc    Y");
	SHOWS(TERMINAL "abc\rX\nd", "Xbc|d");
	SHOWS(TERMINAL "a\nb\nc\nd\fe", "c|d| e");
	SHOWS(TERMINAL "\033)0\016lqk0\017q", "┌─┐█q");
	SHOWS(VT102 "a\nb", "a| b");
}

TEST(control_codes_within_a_sequence)
{
	SHOWS(VT102 "abcd" CSI "2\rCx", "abxd");
	SHOWS(TERMINAL "abcd" CSI "\b\b2\177\0\aDx", "xbcd");
	SHOWS(VT102 "a\033\n[\v3Gx", "a||  x");
	SHOWS(TERMINAL "a\033(\r0q", "─");
	SHOWS(TERMINAL "a" CSI "2 \rqx", "x");
	SHOWS(TERMINAL "a" CSI "2\030Cb" CSI "2\032D", "aCbD");
	SHOWS(TERMINAL "a" CSI "2" CSI "Cb", "a b");
	/* charlcd's programs, and its sequences, start afresh at any control code. */
	SHOWS("abcd" CSI "2\rCx", "Cxcd");
	SHOWS(TERMINAL "a" LCD "x1\nb", "a|b");
}

TEST(strings_are_skipped)
{
	BOTH_SHOW("a\033P+q544e\033\\b\033_Gi=1\033\\c", "abc");
	BOTH_SHOW("a\033^privé\033\\b\033Xstring\033\\c\033ktitle\033\\d", "abcd");
	BOTH_SHOW("a\033Pq#0;2;0;0;0\r\n#0~~@@-\n\033\\b", "ab");
	BOTH_SHOW("a\033Ptmux;\033\033]52;c;eA==\a\033\\b", "ab");
	BOTH_SHOW("a\033_x\ab\033Px\030c\033]0;x\032d\033Px" CSI "Ce", "abcd e");
	BOTH_SHOW("a\033Pnever ended\033cb", "b");
	SHOWS("a\033Pnever ended\fb", "b");
	SHOWS("a\033]0;never ended\nb", "a|b");
	SHOWS(TERMINAL "a\033]0;two\nlines\ab", "ab");
}

/* The cells of a screen of 8x3 that are reversed after @input, as '#' */
static const char *lit_after(const char *input)
{
	static char map[3 * 9 + 1];
	struct vfd_grid screen;

	init_cells(&screen, 8, 3);
	vfd_grid_write(&screen, (const u8 *)input, strlen(input));
	for (unsigned int i = 0; i < 3 * 9; i++)
		map[i] = i % 9 == 8 ? '\n' : " #"[vfd_grid_cell(&screen, i % 9, i / 9).reverse];

	return trim_rows(map, 3 * 9);
}

#define LIGHTS(input, want)	EXPECT_STREQ(want, lit_after(input))
#define ON(colour)		CSI "48" colour "m "

TEST(bright_backgrounds_are_lit)
{
	LIGHTS(TERMINAL ON(";5;46") " " CSI "m " ON(";2;255;255;255") " " CSI "m "
	       CSI "47m" CSI "K", "## ## ##");
	LIGHTS(TERMINAL ON(";5;2") ON(";5;4") ON(";5;15") ON(";5;8") ON(";5;231") ON(";5;196")
	       ON(";5;244") ON(";5;243"), "# # # #");
	LIGHTS(TERMINAL ON(";2;128;128;128") ON(";2;127;127;127") ON(";2;0;255;0")
	       ON(";2;255;0;255") ON(";5;102") ON(";5;59"), "# # #");
	LIGHTS(TERMINAL ON(":5:46") ON(":5:21") ON(":2::0:255:0") ON(":2::255:0:0")
	       ON(":2:0:255:0") CSI "49m ", "# # #");
	LIGHTS(TERMINAL CSI "38;2;0;0;0;48;5;15m " CSI "0;38:5:0;7m " CSI "4:0m " CSI "0;58;5;7m ",
	       "###");
	LIGHTS(TERMINAL ON("") ON(";5") ON(";2;255;255") ON(":2") ON(";5;15"), "    #");
	LIGHTS(ON(";5;15") CSI "47m" CSI "K" CSI "7m ", " #");
	BOTH_SHOW("a" CSI "2:3Hb", "ab");
}

TEST(erasing_takes_the_background)
{
	LIGHTS(TERMINAL CSI "47m" CSI "2J", "########|########|########");
	LIGHTS(TERMINAL CSI "2;3H" CSI "47m" CSI "J", "|  ######|########");
	LIGHTS(TERMINAL CSI "47m" CSI "2X" CSI "2H" CSI "3@" CSI "3H" CSI "P", "##|###|       #");
	LIGHTS(TERMINAL CSI "47m" CSI "1L" CSI "3H\n" CSI "T", "########");
	LIGHTS(TERMINAL CSI "47m" CSI "S", "||########");
	LIGHTS(TERMINAL CSI "7m" CSI "2J" CSI "K", "");
	LIGHTS(TERMINAL CSI "47m" CSI "2J\033c", "");
}

TEST(terminal_programs_write_latin_1)
{
	struct vfd_grid screen;

	init_cells(&screen, 20, 2);
	WRITE(&screen, TERMINAL CSI "H" CSI "JCPU 48\260C\r\nGr\374\337e aus K\366ln");
	EXPECT_STREQ("CPU 48°C|Grüße aus Köln", cells(&screen));
	SHOWS(VT102 "\311t\351 Fu\337", "Été Fuß");
	SHOWS(TERMINAL "Fus" CSI "3G\337 Ha\377", "Fuß Haÿ");
}

TEST(the_hd44780s_degree_and_block_outlast_tput)
{
	SHOWS(TERMINAL "21\337C \377\377", "21°C ██");
	SHOWS(TERMINAL "21 \337", "21 °");
	SHOWS(TERMINAL "\033cK\341se\337", "Käse°");
}

TEST(wrapping_in_terminal_mode)
{
	SHOWS(TERMINAL "123456789", "12345678|9");
	SHOWS(TERMINAL "12345678\na", "12345678|a");
	SHOWS(TERMINAL CSI "?7l123456789e\u0301", "1234567é");
	SHOWS(CSI "?7h123456789", "12345678");
}

TEST(widths_in_terminal_mode)
{
	SHOWS(TERMINAL "語aラジﬁ", "? aﾗ ｼﾞf");
	SHOWS(TERMINAL "3⅓ⅦⅤ⑫✨.", "3??V?• .");
	SHOWS(TERMINAL "シ\u3099🎵\ufe0f.", "ｼﾞ♪ .");
}

TEST(charlcd_prefix_or_insert_line)
{
	SHOWS(TERMINAL "a" LCD "x3;b", "a  b");
	SHOWS(VT102 "a\r" LCD "I", "I|a");
}

TEST(leaving_terminal_mode)
{
	SHOWS(TERMINAL CSI "?7000l\1a\bb\t3456789", "₁b 34567");
	SHOWS(TERMINAL LCD "I\1", "₁");
	SHOWS(VT102 "\033c\1", "₁");
	SHOWS(CSI "?1049h" TERMINAL CSI "?1049l\1", "₁");
	SHOWS(TERMINAL CSI "?1049h" TERMINAL CSI "?1049l\1", "");
}

TEST(only_terminal_mode_shows_a_terminals_cursor)
{
	struct vfd_grid screen;

	init_cells(&screen, 8, 3);
	WRITE(&screen, CSI "?25h" TERMINAL);
	EXPECT_FALSE(screen.cursor);
	WRITE(&screen, CSI "?25h");
	EXPECT_TRUE(screen.cursor);
	WRITE(&screen, CSI "?25l");
	EXPECT_FALSE(screen.cursor);
}

TEST_HARNESS_MAIN
