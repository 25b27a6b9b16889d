// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000 model's code pages, and the stand-in glyphs that tell their characters apart. */
#include <endian.h>
#include <iconv.h>

#include "model-gu7000.h"

#define PAGE(n)		(0x1b7400 | (n))

enum { PC437, KATAKANA, PC850, PC860, PC863, PC865, WPC1252 = 16, PC866, PC852, PC858 };

static const char *const standard_names[] = {
	[PC437] = "IBM437", [KATAKANA] = "SHIFT_JIS", [PC850] = "IBM850", [PC860] = "IBM860",
	[PC863] = "IBM863", [PC865] = "IBM865", [WPC1252] = "CP1252", [PC866] = "IBM866",
	[PC852] = "IBM852", [PC858] = "IBM858",
};

static u64 glyph_of(u32 unicode)
{
	u64 dots = 0;

	for (unsigned int x = 0; x < 8; x++)
		dots = dots << 8 | sim_glyph_column(unicode, x);
	return dots;
}

static u64 glyph_of_code(u8 code)
{
	u64 dots = 0;

	for (unsigned int x = 0; x < 8; x++)
		dots = dots << 8 | sim_font_column(code, x);
	return dots;
}

/* Eight columns of the top row, from @x on. */
static u64 seen_at(unsigned int x)
{
	const u8 *screen = glass();
	u64 dots = 0;

	for (unsigned int i = 0; i < 64; i++)
		dots = dots << 1 | screen[i % 8 * m->config.width + x + i / 8];
	return dots;
}

static int compare_glyphs(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(u64));
}

TEST(every_character_has_a_glyph_of_its_own)
{
	static u64 glyphs[0x10000 + 0x80];
	size_t count = 0;

	for (u32 unicode = 0; unicode <= 0xffff; unicode++) {
		u64 dots = glyph_of(unicode);

		ASSERT_EQ(unicode == ' ', !dots);
		ASSERT_EQ(0, dots & 0x0101010101ffffff);
		if (unicode < 0x80)
			ASSERT_EQ(glyph_of_code(unicode), dots);
		glyphs[count++] = dots;
	}
	/* These stand for the cells that are not identified. */
	for (unsigned int code = 0x80; code <= 0xff; code++)
		glyphs[count++] = glyph_of_code(code);

	qsort(glyphs, count, sizeof(*glyphs), compare_glyphs);
	while (--count)
		ASSERT_NE(glyphs[count - 1], glyphs[count]);
	EXPECT_EQ(glyph_of(0xfffd), glyph_of(0x10410));
}

/* Returns 0 if the page has no such character. */
static u32 standard_character(iconv_t from_page, char code)
{
	size_t in_left = 1, out_left = sizeof(u32);
	u32 unicode = 0;
	char *in = &code, *out = (char *)&unicode;

	iconv(from_page, &in, &in_left, &out, &out_left);
	return le32toh(unicode);
}

static u32 as_noritake_draws(unsigned int page, u8 code, u32 standard)
{
	if (!standard || standard == u'\u00a0' || (page == PC852 && code == 0xaa))
		return ' ';
	return standard == u'φ' ? u'ø' : standard;
}

TEST(pages_are_the_standard_ones_but_for_a_few_cells)
{
	for (unsigned int page = 0; page < ARRAY_SIZE(standard_names); page++) {
		unsigned int first = page == KATAKANA ? 0xa1 : 0x80;
		unsigned int last = page == KATAKANA ? 0xdf : 0xff;
		iconv_t from_page;

		if (!standard_names[page])
			continue;
		from_page = iconv_open("UTF-32LE", standard_names[page]);
		if (from_page == (iconv_t)-1)
			SKIP(return, "the C library cannot convert %s", standard_names[page]);
		for (unsigned int code = first; code <= last; code++) {
			u32 standard = standard_character(from_page, code);

			EXPECT_EQ(as_noritake_draws(page, code, standard),
				  sim_gu7000_character(page, code))
				TH_LOG("page %u, code %02x", page, code);
		}
		iconv_close(from_page);
	}
}

TEST(signs_and_kanji_of_the_katakana_page)
{
	static const u16 rows[][17] = {
		[0x8] = u"???▄????▀?????▌?",
		[0x9] = u"?▐??█▓▒→←↑↓×÷±≤≥",
		[0xe] = u"□■?○●◇◆?▶◀▲▼«»½¼",
		[0xf] = u"日月火水木金土年円分人大中小〒 ",
	};

	for (unsigned int code = 0x80; code <= 0xff; code++) {
		u32 unicode = sim_gu7000_character(KATAKANA, code);

		if (code < 0xa0 || code >= 0xe0)
			EXPECT_EQ(rows[code / 16][code % 16], unicode ?: '?');
	}
	EXPECT_EQ(' ', sim_gu7000_character(KATAKANA, 0xa0));
}

TEST(codes_below_80h_are_the_same_in_every_page)
{
	for (unsigned int page = 0; page <= 0x100; page++) {
		bool exists = page < ARRAY_SIZE(standard_names) && standard_names[page];

		EXPECT_EQ(0, sim_gu7000_character(page, 0x1f));
		for (u8 code = ' '; code <= '~'; code++)
			EXPECT_EQ(exists ? code : 0, sim_gu7000_character(page, code));
		EXPECT_EQ(exists ? ' ' : 0, sim_gu7000_character(page, 0x7f));
		EXPECT_EQ(exists, !!sim_gu7000_character(page, 0xc0));
	}
}

TEST(every_cell_is_drawn_as_its_character)
{
	for (unsigned int page = 0; page < ARRAY_SIZE(standard_names); page++) {
		if (!standard_names[page])
			continue;
		start("gu-7000");
		SEND(PAGE(page));
		for (unsigned int code = '~'; code <= 0xff; code++) {
			u32 unicode = sim_gu7000_character(page, code);

			SEND('\r', code);
			EXPECT_EQ(unicode ? glyph_of(unicode) : glyph_of_code(code), seen_at(1))
				TH_LOG("page %u, code %02x", page, code);
		}
		EXPECT_EQ(0, violations());
	}
}

TEST(a_change_of_page_leaves_what_is_drawn)
{
	for (int b = 0; b <= 1; b++) {
		start(b ? B_SERIES : PLAIN);
		SEND(0x82, PAGE(PC866), 0x82, PAGE(WPC1252), 0xe9);
		EXPECT_TRUE(shows(u'é', 1, 0) && shows(u'В', 8, 0) && shows(u'é', 15, 0));
		EXPECT_EQ(0, violations());
	}
}

TEST(a_page_that_does_not_exist_changes_nothing)
{
	start(PLAIN);
	SEND(PAGE(PC866), PAGE(6), PAGE(15), PAGE(20), PAGE(0xff), 0x86);
	EXPECT_TRUE(shows(u'Ж', 1, 0));
	EXPECT_EQ(4, m->violations[SIM_BAD_COMMAND]);
}

TEST(initialise_and_reset_select_pc437)
{
	start(PLAIN);
	SEND(PAGE(PC866), INITIALISE, CLEAR, 0x86, PAGE(PC866));
	EXPECT_TRUE(shows(u'å', 1, 0));
	sim_gu7000.restart(m, now, false);
	SEND(CLEAR, 0x86);
	EXPECT_TRUE(shows(u'å', 1, 0));
}

TEST(a_download_character_replaces_its_code_in_every_page)
{
	start(PLAIN);
	SEND(0x1b, '&', 1, 0x82, 0x82, 5, 2, 0, 0, 0, 0, 0x1b, '%', 1, PAGE(PC866), 0x82);
	EXPECT_EQ(1, lit());
	SEND(PAGE(WPC1252), 0xe9, PAGE(PC866), 0x1b, '?', 1, 0x82, 0x82);
	EXPECT_TRUE(shows(u'é', 8, 0) && shows(u'В', 15, 0));
	EXPECT_EQ(0, violations());
}

TEST(dot_text_follows_the_page)
{
	start(B_SERIES);
	SEND(PAGE(PC866), DOTS(0x30), LE16(2), LE16(3), 0, 1, 0x86);
	EXPECT_TRUE(shows(u'Ж', 3, 3));
	EXPECT_EQ(0, violations());
}

/* The 8x16 stand-in is the 5x7 one, seven dots wide and twice as high. */
static bool shows_large(u32 unicode)
{
	static const unsigned int stretched[] = { 0, 1, 3, 4, 6 };
	const u8 *screen = glass();

	for (unsigned int x = 0; x < 5; x++)
		for (unsigned int y = 0; y < 16; y++)
			if (screen[y * 256 + stretched[x]] !=
			    (sim_glyph_column(unicode, x) >> (7 - y / 2) & 1))
				return false;
	return true;
}

TEST(the_large_font_follows_the_page_but_for_five_cells)
{
	static const struct {
		u8 page, code;
		u16 unicode;
	} cases[] = {
		{ PC437, 0x82, u'é' }, { WPC1252, 0xe9, u'é' }, { PC866, 0x87, u'З' },
		{ PC852, 0xaa, ' ' }, { WPC1252, 0x87, u'≠' }, { PC866, 0x89, u'й' },
		{ PC866, 0xa9, u'Й' }, { PC852, 0x91, u'Ŀ' }, { PC852, 0x92, u'ŀ' },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		start(B_SERIES);
		SEND(FONT(1), 2, PAGE(cases[i].page), cases[i].code);
		EXPECT_TRUE(shows_large(cases[i].unicode))
			TH_LOG("row %zu", i);
	}
}

TEST(a_module_with_one_page_draws_pc437)
{
	start_with(PLAIN, QUIRK_ONE_CODE_PAGE);
	SEND(PAGE(PC866), 0x86);
	EXPECT_TRUE(shows(u'å', 1, 0) && logged("code-table 17\n"));
	EXPECT_EQ(0, violations());
}

TEST(a_bold_rom_fills_all_but_blank_cells)
{
	start_with(PLAIN, QUIRK_BOLD_ROM);
	SEND(PAGE(KATAKANA), 0xa0, 0xff, 0x7f);
	EXPECT_EQ(0, lit());
	SEND(0x80, 0xb1);
	EXPECT_EQ(2 * 35, lit());
}

TEST_HARNESS_MAIN
