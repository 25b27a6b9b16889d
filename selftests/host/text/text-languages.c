// SPDX-License-Identifier: GPL-2.0-only
/* People's languages on the text node, and what stands in for characters that the font lacks */

#include <linux/array_size.h>

#include "kselftest_harness.h"
#include "text.h"

static const char *on_a_wide_row(const char *text)
{
	struct vfd_grid screen;

	init_cells(&screen, 46, 2);
	vfd_grid_write(&screen, (const u8 *)text, strlen(text));

	return cells(&screen);
}

TEST(drawn_as_written)
{
	static const char *const texts[] = {
		"Łódź Dvořák ışık Erdős Țară și Ķēniņš Əli",
		"Привет Καλημέρα ΆΈΉΊΌΎΏΐΰς",
		"Ґанок їжак ўсё Ђорђе ѓѕќ",
		"ӘәҒғҚқҢңӨөҰұҮүҺһҖҗҘҙҠҡҪҫ",
		"ӐӑӖӗӲӳӔӕӀӏӒӓӦӧӰӱӸӹҤҥӜӝӞӟӤӥӴӵ",
		"⏵⏸⏹♫ 21℃",
		"⏴⏺⏏⏪⏩⏮⏭⏯⏻↻⇄♪♭♯♡☆✗☺⚠⌛⏰₴₽№",
		"☀☁☂☃☔⛅⛆⛈❄⚡☾℉↖↗↘↙",
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++)
		EXPECT_STREQ(texts[i], on_a_wide_row(texts[i]));
}

TEST(letters_lose_the_accents_that_the_font_lacks)
{
	SHOWS("Mỹ Tâm", "My Tâm");
	SHOWS("Việt Sơn", "Viêt Son");
	SHOWS("Lǐ Ẁḩ ẞ", "Li Wh ß");
	SHOWS("Ἀθῆναι", "Αθηναι");
	SHOWS("за\u0301мок", "замок");
	SHOWS("1\ufe0f\u20e3x\u0336\u0489", "1x");
}

TEST(kana_become_half_width)
{
	EXPECT_STREQ("ﾗｼﾞｵ ﾗｼﾞｵ ｻｸﾗ",
		     on_a_wide_row("ラジオ ﾗｼﾞｵ さくら"));
	SHOWS("「パーティ」。", "｢ﾊﾟｰﾃｨ｣｡");
	SHOWS("ヴぁをん・", "ｳﾞｧｦﾝ･");
}

TEST(signs_become_look_alikes)
{
	SHOWS("aʼ‛⁄‒∶", "a’‘/-:");
	SHOWS("ﬁ Ⅲ‼", "fi III!!");
	SHOWS("CO₂⁴①𝐀𝓫", "CO2⁴1Ab");
	SHOWS("╭━╮┃▸", "┌─┐│⏵");
	SHOWS("🎵🔁🌧❤\ufe0f🔇", "♪↻⛆♥◀×");
	SHOWS("≮<\u0338=\u0338", "??≠");
	SHOWS("한\u1112\u1161\u11ab", "??");
}

#define ROW_SHOWS(text, want)	EXPECT_STREQ(want, on_a_wide_row(text))

TEST(numbers_keep_their_value)
{
	ROW_SHOWS("33⅓ rpm", "33 1/3 rpm");
	ROW_SHOWS("⅓ 2 ⅔ x⅛ 1⅒ 7↉ 2½", "1/3 2 2/3 x1/8 1 1/10 7 0/3 2½");
	ROW_SHOWS("Ⅳ Ⅶ Ⅷ Ⅻ Ⅿ ⅸ ⅿ ⑳ 𝟎𝟗𝟿", "IV VII VIII XII M ix m 20 099");
	ROW_SHOWS("10⁴ 10⁻⁶ 2¹⁰", "10⁴ 10⁻⁶ 2¹⁰");
	ROW_SHOWS("4㎡ 2㎥ 5㎏ 96㎑", "4m² 2m³ 5kg 96kHz");
}

TEST(signs_in_titles)
{
	ROW_SHOWS("AC⧸DC Ⅶ ♮ ⅛ ₹ ₺ 🔥", "AC/DC VII ♮ 1/8 ₹ ₺ •");
	ROW_SHOWS("₩ ₪ ₫ ₨ ₱ ₿ ฿ ￦ ֏", "W NIS đ Rs P B B W ¤");
	ROW_SHOWS("a⧹b꞉ ℒℴ𝓋ℯ ℝ ⓐⓏ 🅰 5ℓ ⁈", "a\\b: Love R aZ A 5l ?!");
}

TEST(an_emoji_is_one_sign)
{
	ROW_SHOWS("😀🚀🚀✨❗🇩🇪", "☺•••!DE");
	ROW_SHOWS("👨\u200d👩\u200d👧 👩🏽\u200d🚀 ❤\ufe0f\u200d🔥", "• • ♥");
	ROW_SHOWS("a\u200d🔥\u200db🔥\u200dé", "a•b•é");
}

#define PRINT_SIGNS \
	"perl -le 'chr =~ /\\p{Emoji}|(?=\\p{InCurrencySymbols})\\p{Sc}/ and print for 161..0x1faff'"

/* Perl's tables are the reference. Two of the emoji are question marks. */
TEST(no_emoji_or_currency_is_a_question_mark)
{
	FILE *all = popen(PRINT_SIGNS, "r");
	unsigned int unicode, count = 0;

	ASSERT_NE(NULL, all);
	for (; fscanf(all, "%u", &unicode) == 1; count++) {
		u16 codes[VFD_MAX_SPELLING];

		if (vfd_charset_spell(unicode, codes) && unicode != u'❓' && unicode != u'❔') {
			EXPECT_NE('?', codes[0])
				TH_LOG("U+%04X", unicode);
		}
	}

	EXPECT_EQ(0, pclose(all));
	EXPECT_LT(1300, count);
}

TEST(every_character_is_spelt_with_glyphs)
{
	for (u32 unicode = 0x80; unicode <= 0x10ffff; unicode += unicode < 0x20000 ? 1 : 97) {
		u16 codes[VFD_MAX_SPELLING];

		for (size_t len = vfd_charset_spell(unicode, codes); len--;) {
			ASSERT_TRUE(vfd_font_has(codes[len]))
				TH_LOG("U+%04X", unicode);
		}
	}
}

/* Perl's tables are the reference. This prints each character that decomposes, and its parts. */
#define PRINT_PAIRS \
	"perl -CO -MUnicode::Normalize -le '$_ eq NFD($_) or print qq($_\t), NFD($_) for map chr, 161..0xd7ff'"

TEST(composed_and_decomposed_look_the_same)
{
	char composed[16], decomposed[32], shown[32];
	unsigned int compared = 0;
	FILE *pairs;

	pairs = popen(PRINT_PAIRS, "r");
	ASSERT_NE(NULL, pairs);

	while (fscanf(pairs, "%15s %31s", composed, decomposed) == 2) {
		snprintf(shown, sizeof(shown), "%s", on_a_wide_row(decomposed));
		/* Of a script that the font lacks, each mark is one more question mark. */
		if (strspn(shown, "?") == strlen(shown))
			shown[1] = '\0';

		EXPECT_STREQ(shown, on_a_wide_row(composed))
			TH_LOG("%s", composed);
		compared += *shown != '?';
	}

	EXPECT_EQ(0, pclose(pairs));
	EXPECT_LT(800, compared);
}

TEST_HARNESS_MAIN
