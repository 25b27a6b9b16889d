// SPDX-License-Identifier: GPL-2.0-only
/* This maps the characters that people write to those that the font has. */

#include <linux/array_size.h>
#include <linux/string.h>

#include "internal.h"

#define DEGREE_SIGN	0x00b0
#define MIDDLE_DOT	0x00b7
#define FIRST_FRACTION	0x2150
#define LAST_FRACTION	0x215f
#define ZERO_THIRDS	0x2189
#define FIRST_CIRCLED	0x2460
#define LAST_CIRCLED	0x2473
#define FIRST_KANA	0xff61
#define FIRST_HIRAGANA	0x3041
#define LAST_HIRAGANA	0x309e
#define FIRST_KATAKANA	0x30a1
#define LAST_KATAKANA	0x30fe
#define KANA_ROW	16
#define VOICED		0xff9e
#define SEMI_VOICED	0xff9f
#define FIRST_STYLED	0x1d400
#define LAST_STYLED	0x1d6a3

struct vfd_range {
	u32 first;
	u32 last;
};

/* These are 80h to 9Fh of Windows-1252, which is otherwise Latin-1. */
static const char windows_1252_extras[] =
	"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/* E0h to FFh of the HD44780's usual ROM, A00 */
static const char hd44780_symbols[] =
	"αäβεµσρg√¹jˣ¢£ñöpqθ∞ΩüΣπxy千万円÷ █";

/* 60h to 7Eh of DEC's line drawing */
static const char line_drawing[] =
	"◆▒????°±░☃┘┐┌└┼¯───_├┤┴┬│≤≥π≠£·";

/* From FIRST_KATAKANA: the half-width forms, and which are voiced or semi-voiced */
static const struct {
	const char *half_width;
	const char *voicing;
} kana[] = {
	{ "ｧｱｨｲｩｳｪｴｫｵｶｶｷｷｸｸ", "...........v.v.v" },
	{ "ｹｹｺｺｻｻｼｼｽｽｾｾｿｿﾀﾀ", ".v.v.v.v.v.v.v.v" },
	{ "ﾁﾁｯﾂﾂﾃﾃﾄﾄﾅﾆﾇﾈﾉﾊﾊ", ".v..v.v.v......v" },
	{ "ﾊﾋﾋﾋﾌﾌﾌﾍﾍﾍﾎﾎﾎﾏﾐﾑ", "s.vs.vs.vs.vs..." },
	{ "ﾒﾓｬﾔｭﾕｮﾖﾗﾘﾙﾚﾛﾜﾜｲ", "................" },
	{ "ｴｦﾝｳｶｹﾜｲｴｦ･ｰ､､", "...v..vvvv...v" },
};

/*
 * What stands in for characters that the font lacks, one for each of the range; the last serves for
 * all that remain. A letter keeps those of its accents that vfd_charset_compose() would give it.
 */
static const struct {
	u32 first;
	u32 last;
	const char *drawn_as;
} look_alikes[] = {
	/* Letters */
	{ 0x0180, 0x019f, "bBBb??OCc?DDd?ƏƏEFƒG???IKkl??NnO" },
	{ 0x01a0, 0x01b6, "Oo??Pp?????tTtTUu?VYyZz" },
	{ 0x01cd, 0x01ec, "AaIiOoUuÜüÜüÜüÜüəÄäĀāÆæGgGgKkOoŌ" },
	{ 0x01ed, 0x020c, "ō??j???Gg??NnÅåÆæØøAaAaEeEeIiIiO" },
	{ 0x020d, 0x022c, "oOoRrRrUuUuȘșȚț??HhNd??ZzAaEeÖöÕ" },
	{ 0x022d, 0x024c, "õOoŌōYylntj??ACcLTsz??B??EeJj?qR" },
	{ 0x024d, 0x024f, "rYy" },
	{ 0x0250, 0x0261, "???bo?dd?ə?ε????gg" },
	{ 0x0374, 0x0375, "'," },
	{ 0x037e, 0x0387, ";?????´¨Ά·" },
	{ 0x03d0, 0x03d5, "βθ???φ" },
	{ 0x048a, 0x04a7, "Йй??РрҐґҒғГгҖҗҘҙҚқКкКкҠҡҢңҤҥПп" },
	{ 0x04ac, 0x04ca, "ТтҮүҰұХх??ЧчЧчҺһ????ӀЖжКкЛлНнНн" },
	{ 0x04cd, 0x04ec, "МмӏӐӑӒӓӔӕӖӗӘәӘәӜӝӞӟ??ИиӤӥӦӧӨөӨөЭ" },
	{ 0x04ed, 0x04ff, "эУуӰӱӲӳӴӵГгӸӹГгХхХх" },
	{ 0x1e00, 0x1e1f, "AaBbBbBbÇçDdDdDdDdDdĒēĒēEeEeĔĕFf" },
	{ 0x1e20, 0x1e3f, "GgHhHhHhHhHhIiÏïKkKkKkLlLlLlLlMm" },
	{ 0x1e40, 0x1e5f, "MmMmNnNnNnNnÕõÕõŌōŌōPpPpRrRrRrRr" },
	{ 0x1e60, 0x1e7f, "SsSsŚśŠšSsTtTtTtTtUuUuUuŨũŪūVvVv" },
	{ 0x1e80, 0x1e9e, "WwWwWwWwWwXxXxYyZzZzZzhtwyaſſſß" },
	{ 0x1ea0, 0x1ebf, "AaAaÂâÂâÂâÂâÂâĂăĂăĂăĂăĂăEeEeEeÊê" },
	{ 0x1ec0, 0x1edf, "ÊêÊêÊêÊêIiIiOoOoÔôÔôÔôÔôÔôÓóÒòOo" },
	{ 0x1ee0, 0x1eff, "ÕõOoUuUuÚúÙùUuŨũUuYyYyYyYy????Yy" },
	{ 0x1f00, 0x1f1d, "ααααάάααΑΑΑΑΆΆΑΑεεεεέέ??ΕΕΕΕΈΈ" },
	{ 0x1f20, 0x1f3f, "ηηηηήήηηΗΗΗΗΉΉΗΗιιιιίίιιΙΙΙΙΊΊΙΙ" },
	{ 0x1f40, 0x1f5f, "οοοοόό??ΟΟΟΟΌΌ??υυυυύύυυ?Υ?Υ?Ύ?Υ" },
	{ 0x1f60, 0x1f7d, "ωωωωώώωωΩΩΩΩΏΏΩΩαάεέηήιίοόυύωώ" },
	{ 0x1f80, 0x1f9f, "ααααάάααΑΑΑΑΆΆΑΑηηηηήήηηΗΗΗΗΉΉΗΗ" },
	{ 0x1fa0, 0x1fbe, "ωωωωώώωωΩΩΩΩΏΏΩΩααααά?ααΑΑΑΆΑ?ι" },
	{ 0x1fc1, 0x1fe0, "¨ηηή?ηηΕΈΗΉΗ???ιιϊΐ??ιϊΙΙΙΊ????υ" },
	{ 0x1fe1, 0x1ffd, "υϋΰρρυϋΥΥΥΎΡ¨¨`??ωωώ?ωωΟΌΩΏΩ´" },
	/* Spaces and punctuation */
	{ 0x02b9, 0x02bd, "'\"‘’‘" },
	{ 0x02c7, 0x02cb, "v'¯´`" },
	{ 0x02da, 0x02da, "°" },
	{ 0x2000, 0x200a, " " },
	{ 0x2010, 0x2017, "---–——║_" },
	{ 0x201b, 0x2029, "‘“”„“†‡•►.……· " },
	{ 0x202f, 0x2036, " ‰?'\"?`\"" },
	{ 0x2043, 0x2044, "-/" },
	{ 0x205f, 0x205f, " " },
	{ 0x2071, 0x2071, "i" },
	{ 0x207c, 0x208e, "=()ⁿ0123456789+-=()" },
	{ 0x20c0, 0x20cf, "¤" },
	{ 0x210a, 0x2115, "gHHHhħIILl?N" },
	{ 0x2119, 0x211d, "PQR" },
	{ 0x2124, 0x2139, "Z?Ω?Z?KÅBCeeEF?Mo????i" },
	{ 0x2212, 0x2212, "-" },
	{ 0x2215, 0x2217, "/\\*" },
	{ 0x2236, 0x2236, ":" },
	{ 0x22c5, 0x22c6, "·★" },
	{ 0x2460, 0x2468, "123456789" },
	{ 0x2329, 0x232a, "<>" },
	{ 0x27e8, 0x27e9, "<>" },
	{ 0x29f8, 0x29f9, "/\\" },
	{ 0x3000, 0x3003, " ､｡\"" },
	{ 0x3008, 0x3011, "<>«»｢｣｢｣[]" },
	{ 0x301c, 0x301c, "~" },
	{ 0x3030, 0x3030, "~" },
	{ 0x3099, 0x309c, "ﾞﾟﾞﾟ" },
	{ 0xa789, 0xa789, ":" },
	/* Currencies */
	{ 0x058f, 0x058f, "¤" }, { 0x060b, 0x060b, "¤" }, { 0x09f3, 0x09f3, "¤" },
	{ 0x0e3f, 0x0e3f, "B" }, { 0x17db, 0x17db, "¤" }, { 0xfdfc, 0xfdfc, "¤" },
	{ 0xffe0, 0xffe6, "¢£¬¯¦¥W" },
	/* Boxes and shapes */
	{ 0x23ba, 0x23bd, "¯──_" },
	{ 0x2501, 0x250b, "─││──││──│" },
	{ 0x250d, 0x251b, "┌┌┌┐┐┐┐└└└└┘" },
	{ 0x251d, 0x252b, "├├├├├├├┤" },
	{ 0x252d, 0x253b, "┬┬┬┬┬┬┬┴" },
	{ 0x253d, 0x254f, "┼┼┼┼┼┼┼┼┼┼┼┼┼┼┼──│" },
	{ 0x256d, 0x2573, "┌┐┘└/\\X" },
	{ 0x25aa, 0x25af, "■□■□■□" },
	{ 0x25b3, 0x25c8, "▲▲▲▶▶⏵⏵►►▼▼▼▼◀◀⏴⏴◄◄◆" },
	{ 0x25e6, 0x25e6, "°" },
	{ 0x25fb, 0x25fe, "□■□■" },
	/* Signs and emoji */
	{ 0x21a9, 0x21aa, "←→" },
	{ 0x21ba, 0x21ba, "↻" },
	{ 0x21c6, 0x21c6, "⇄" },
	{ 0x21d0, 0x21d5, "←↑→↓↔↕" },
	{ 0x231a, 0x231a, "⏰" },
	{ 0x23f1, 0x23f7, "⏰⏰⌛⏴⏵▲▼" },
	{ 0x2607, 0x2609, "⚡⛈☀" },
	{ 0x263b, 0x263d, "☺☀☾" },
	{ 0x2662, 0x266c, "◆••♥◆••♪♪♫" },
	{ 0x26aa, 0x26ab, "○●" }, { 0x26c4, 0x26c7, "☃⛅⛆☃" }, { 0x2705, 0x2705, "✓" },
	{ 0x2714, 0x2718, "✓×✗" }, { 0x2745, 0x2746, "❄" }, { 0x274c, 0x274c, "✗" },
	{ 0x2753, 0x2754, "?" }, { 0x2755, 0x2755, "!" }, { 0x2757, 0x2757, "!" },
	{ 0x2763, 0x2765, "♥" }, { 0x276e, 0x276f, "‹›" },
	{ 0x2794, 0x2797, "→+-÷" }, { 0x279c, 0x27a4, "→" }, { 0x2934, 0x2935, "↗↘" },
	{ 0x2b05, 0x2b07, "←↑↓" }, { 0x2b1b, 0x2b1c, "■□" }, { 0x2b50, 0x2b50, "★" },
	{ 0x2b55, 0x2b55, "○" },
	{ 0x1f311, 0x1f320, "☾☾☾☾○☾☾☾☾☾☾☾○☀★" },
	{ 0x1f324, 0x1f32b, "⛅⛅⛆⛆❄⛈•≡" },
	{ 0x1f3b5, 0x1f3b6, "♪♫" },
	{ 0x1f493, 0x1f49c, "♥" },
	{ 0x1f500, 0x1f504, "⇄↻" },
	{ 0x1f550, 0x1f567, "⏰" },
	{ 0x1f600, 0x1f60e, "☺" },
	{ 0x1f642, 0x1f642, "☺" },
};

/*
 * Characters that may take several cells, VFD_MAX_SPELLING at most. There is a word for each from
 * @first on. The rows are in the order of Unicode, for the search.
 */
static const struct {
	u32 first;
	const char *words;
} spellings[] = {
	{ 0x01c4, "DŽ Dž dž LJ Lj lj NJ Nj nj" },
	{ 0x203c, "!!" },
	{ 0x2047, "?? ?! !?" },
	{ 0x20a0, "ECU C Cr F £ m N ₧ Rs W NIS đ € K T Dr" },
	{ 0x20b0, "Pf P G A ₴ ¢ lt S T ₹ ₺ M m ₽ GEL B" },
	{ 0x2100, "a/c a/s C ℃ CL c/o c/u E" },
	{ 0x2117, "(P)" },
	{ 0x2120, "SM TEL" },
	{ 0x2150, "1/7 1/9 1/10 1/3 2/3 1/5 2/5 3/5 4/5 1/6 5/6 1/8 3/8 5/8 7/8 1/" },
	{ 0x2160, "I II III IV V VI VII VIII IX X XI XII L C D M" },
	{ 0x2170, "i ii iii iv v vi vii viii ix x xi xii l c d m" },
	{ 0x2189, "0/3" },
	{ 0x2469, "10 11 12 13 14 15 16 17 18 19 20" },
	{ 0x338e, "mg kg Hz kHz MHz GHz" },
	{ 0x339c, "mm cm km mm² cm² m² km² mm³ cm³ m³" },
	{ 0xfb00, "ff fi fl ffi ffl st st" },
	{ 0x1f507, "◀× ◀ ◀) ◀))" },
};

/* Runs of letters and digits in other styles, which repeat @count characters from @plain on */
static const struct {
	u32 first;
	u32 last;
	char plain;
	u8 count;
} styled[] = {
	{ 0x24b6, 0x24cf, 'A', 26 },	/* in circles */
	{ 0x24d0, 0x24e9, 'a', 26 },
	{ 0xff01, 0xff5e, '!', 94 },	/* wide, as East Asian keyboards type them */
	{ 0x1d7ce, 0x1d7ff, '0', 10 },	/* for mathematics */
	{ 0x1f130, 0x1f149, 'A', 26 },	/* in squares and circles */
	{ 0x1f150, 0x1f169, 'A', 26 },
	{ 0x1f170, 0x1f189, 'A', 26 },
	{ 0x1f1e6, 0x1f1ff, 'A', 26 },	/* a flag is the two letters of its country */
};

/* These hold Unicode's pictographs, and the ornaments among them. */
static const struct vfd_range emoji[] = {
	{ 0x2328, 0x2328 }, { 0x23e9, 0x23fa }, { 0x2600, 0x27bf }, { 0x2b1b, 0x2b1c },
	{ 0x2b50, 0x2b55 }, { 0x303d, 0x303d }, { 0x3297, 0x3297 }, { 0x3299, 0x3299 },
	{ 0x1f000, 0x1faff },
};

/* Terminal programs expect these characters to take two cells. */
static const struct vfd_range wides[] = {
	{ 0x1100, 0x115f }, { 0x231a, 0x231b }, { 0x2329, 0x232a }, { 0x23e9, 0x23ec },
	{ 0x23f0, 0x23f0 }, { 0x23f3, 0x23f3 }, { 0x25fd, 0x25fe }, { 0x2614, 0x2615 },
	{ 0x2648, 0x2653 }, { 0x267f, 0x267f }, { 0x2693, 0x2693 }, { 0x26a1, 0x26a1 },
	{ 0x26aa, 0x26ab }, { 0x26bd, 0x26be }, { 0x26c4, 0x26c5 }, { 0x26ce, 0x26ce },
	{ 0x26d4, 0x26d4 }, { 0x26ea, 0x26ea }, { 0x26f2, 0x26f3 }, { 0x26f5, 0x26f5 },
	{ 0x26fa, 0x26fa }, { 0x26fd, 0x26fd }, { 0x2705, 0x2705 }, { 0x270a, 0x270b },
	{ 0x2728, 0x2728 }, { 0x274c, 0x274c }, { 0x274e, 0x274e }, { 0x2753, 0x2755 },
	{ 0x2757, 0x2757 }, { 0x2795, 0x2797 }, { 0x27b0, 0x27b0 }, { 0x27bf, 0x27bf },
	{ 0x2b1b, 0x2b1c }, { 0x2b50, 0x2b50 }, { 0x2b55, 0x2b55 }, { 0x2e80, 0xa4cf },
	{ 0xac00, 0xd7a3 }, { 0xf900, 0xfaff }, { 0xfe30, 0xfe6f }, { 0xff01, 0xff60 },
	{ 0xffe0, 0xffe6 }, { 0x1f18e, 0x1f18e }, { 0x1f191, 0x1f19a }, { 0x1f200, 0x1f320 },
	{ 0x1f32d, 0x1f64f }, { 0x1f680, 0x1f6ff }, { 0x1f7e0, 0x1f7f0 }, { 0x1f90c, 0x1f9ff },
	{ 0x1fa70, 0x1faff }, { 0x20000, 0x3fffd },
};

static const struct vfd_range invisibles[] = {
	{ 0x1160, 0x11ff },	/* the rest of a decomposed Korean syllable */
	{ 0x200b, 0x200f },	/* zero-width space, joiners, direction marks */
	{ 0x202a, 0x202e },	/* direction embedding */
	{ 0x2060, 0x2069 },	/* word joiner, direction isolates */
	{ 0xfe00, 0xfe0f },	/* variation selectors */
	{ 0xfeff, 0xfeff },	/* byte-order mark */
	{ 0x1f3fb, 0x1f3ff },	/* skin tones of emoji */
	{ 0xe0000, 0xe01ef },	/* tags of flags, more variation selectors */
};

static const struct vfd_range accents[] = {
	{ 0x0300, 0x036f }, { 0x0483, 0x0489 }, { 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff },
	{ 0x20d0, 0x20ff }, { 0xfe20, 0xfe2f },
};

static const struct {
	u16 accent;
	const char *letters;
	const char *composed;
} compositions[] = {
	{ 0x0300, "AEIOUaeiouЕИеи", "ÀÈÌÒÙàèìòùЀЍѐѝ" },
	{ 0x0301, "AEIOUYaeiouyCcLlNnRrSsZz",
		  "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź" },
	{ 0x0301, "ΑΕΗΙΟΥΩϊαεηιϋουωГКгк",
		  "ΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќ" },
	{ 0x0302, "AEIOUaeiouCcGgHhJjSsWwYy",
		  "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ" },
	{ 0x0303, "ANOanoIiUu", "ÃÑÕãñõĨĩŨũ" },
	{ 0x0304, "AaEeIiOoUu", "ĀāĒēĪīŌōŪū" },
	{ 0x0306, "AaEeGgIiOoUuУИиуАаЕе", "ĂăĔĕĞğĬĭŎŏŬŭЎЙйўӐӑӖӗ" },
	{ 0x0307, "CcEeGgIZz", "ĊċĖėĠġİŻż" },
	{ 0x0308, "AEIOUaeiouyYΙΥιυЕІеіАаЖжЗзИиОоУуЧчЫы",
		  "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёїӒӓӜӝӞӟӤӥӦӧӰӱӴӵӸӹ" },
	{ 0x030a, "AaUu", "ÅåŮů" },
	{ 0x030b, "OoUuУу", "ŐőŰűӲӳ" },
	{ 0x030c, "CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž" },
	{ 0x0326, "SsTt", "ȘșȚț" },
	{ 0x0327, "CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ" },
	{ 0x0328, "AaEeIiUu", "ĄąĘęĮįŲų" },
	/* A sign without its stroke would say the opposite. */
	{ 0x0338, "=<>←→↔≈≡≤≥", "≠?????????" },
	/* In terminal mode a kana has a second cell, blank until it is voiced. */
	{ 0x3099, " ", "ﾞ" },
	{ 0x309a, " ", "ﾟ" },
};

/* Past the end of @string, this gives its last character. */
static u16 nth(const char *string, unsigned int n)
{
	u16 unicode = vfd_literal_next(&string);

	while (n-- && *string)
		unicode = vfd_literal_next(&string);

	return unicode;
}

static bool in_ranges(u32 unicode, const struct vfd_range *range, size_t count)
{
	for (; count; count--, range++)
		if (unicode >= range->first && unicode <= range->last)
			return true;

	return false;
}

static u16 from_hd44780(u8 byte)
{
	/* Programs use two of the Japanese marks for what they look like. */
	if (byte == 0xa5)
		return MIDDLE_DOT;
	if (byte == 0xdf)
		return DEGREE_SIGN;

	if (byte >= 0xe0)
		return nth(hd44780_symbols, byte - 0xe0);
	if (byte >= 0xa1)
		return FIRST_KANA + byte - 0xa1;

	return ' ';
}

/* Reads a byte over 7Fh that is no part of a UTF-8 character, as one that the font has. */
u16 vfd_charset_legacy(u8 byte, bool windows_1252)
{
	if (!windows_1252)
		return from_hd44780(byte);

	return byte < 0xa0 ? nth(windows_1252_extras, byte - 0x80) : byte;
}

/* Reads printable ASCII as DEC's line drawing, with the Linux console's arrows and block. */
u16 vfd_charset_line_drawing(u8 byte)
{
	if (byte >= '+' && byte <= '0')
		return nth("→←↑↓/█", byte - '+');

	return byte < '`' ? byte : nth(line_drawing, byte - '`');
}

static u16 look_alike(u32 unicode)
{
	for (size_t i = 0; i < ARRAY_SIZE(styled); i++)
		if (unicode >= styled[i].first && unicode <= styled[i].last)
			return styled[i].plain + (unicode - styled[i].first) % styled[i].count;

	/* Alphabets in bold, italic and script, meant for mathematics and found in titles */
	if (unicode >= FIRST_STYLED && unicode <= LAST_STYLED)
		return ((unicode - FIRST_STYLED) / 26 % 2 ? 'a' : 'A') +
		       (unicode - FIRST_STYLED) % 26;

	for (size_t i = 0; i < ARRAY_SIZE(look_alikes); i++)
		if (unicode >= look_alikes[i].first && unicode <= look_alikes[i].last)
			return nth(look_alikes[i].drawn_as, unicode - look_alikes[i].first);

	return 0;
}

static size_t spell_kana(unsigned int index, u16 codes[VFD_MAX_SPELLING])
{
	char voicing = kana[index / KANA_ROW].voicing[index % KANA_ROW];

	codes[0] = nth(kana[index / KANA_ROW].half_width, index % KANA_ROW);
	codes[1] = voicing == 'v' ? VOICED : SEMI_VOICED;

	return voicing == '.' ? 1 : 2;
}

/* Returns the word of spellings[] for @unicode, which ends at a space or a NUL, or else NULL. */
static const char *find_spelling(u32 unicode)
{
	const char *word = NULL;
	u32 first = 0;

	for (size_t i = 0; i < ARRAY_SIZE(spellings) && spellings[i].first <= unicode; i++) {
		word = spellings[i].words;
		first = spellings[i].first;
	}

	for (; word && first < unicode; first++) {
		word = strchr(word, ' ');
		if (word)
			word++;
	}

	return word;
}

/**
 * vfd_charset_spell() - find what to print for a character that is no accent
 * @unicode: the character
 * @codes: gets itself if the font has it, else what is most like it, else a bullet for an
 *	emoji and '?' for the rest
 *
 * Return: the number of @codes, which is 0 for an invisible character.
 */
size_t vfd_charset_spell(u32 unicode, u16 codes[VFD_MAX_SPELLING])
{
	const char *word;
	size_t len = 0;

	codes[0] = vfd_font_has(unicode) ? unicode : look_alike(unicode);
	if (codes[0])
		return 1;

	if (in_ranges(unicode, invisibles, ARRAY_SIZE(invisibles)))
		return 0;
	if (unicode >= FIRST_HIRAGANA && unicode <= LAST_HIRAGANA)
		return spell_kana(unicode - FIRST_HIRAGANA, codes);
	if (unicode >= FIRST_KATAKANA && unicode <= LAST_KATAKANA)
		return spell_kana(unicode - FIRST_KATAKANA, codes);

	word = find_spelling(unicode) ?: vfd_charset_is_emoji(unicode) ? "•" : "?";
	while (*word && *word != ' ')
		codes[len++] = vfd_literal_next(&word);

	return len;
}

bool vfd_charset_is_wide(u32 unicode)
{
	return in_ranges(unicode, wides, ARRAY_SIZE(wides));
}

bool vfd_charset_is_emoji(u32 unicode)
{
	return in_ranges(unicode, emoji, ARRAY_SIZE(emoji));
}

/* Returns whether @unicode is a fraction that is spelt with a slash. */
bool vfd_charset_is_fraction(u32 unicode)
{
	return (unicode >= FIRST_FRACTION && unicode <= LAST_FRACTION) || unicode == ZERO_THIRDS;
}

/* Returns whether @unicode is such a fraction, a Roman numeral or a number in a circle. */
bool vfd_charset_is_number(u32 unicode)
{
	return (unicode >= FIRST_FRACTION && unicode <= ZERO_THIRDS) ||
	       (unicode >= FIRST_CIRCLED && unicode <= LAST_CIRCLED);
}

/* Returns whether @unicode joins the last character. Only @wide_kana take a voicing mark. */
bool vfd_charset_is_accent(u32 unicode, bool wide_kana)
{
	return in_ranges(unicode, accents, ARRAY_SIZE(accents)) ||
	       (wide_kana && (unicode == 0x3099 || unicode == 0x309a));
}

/* Returns @letter with @accent as one character, or @letter if the font lacks that. */
u16 vfd_charset_compose(u16 letter, u32 accent)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions); i++) {
		const char *letters = compositions[i].letters;

		for (size_t n = 0; compositions[i].accent == accent && *letters; n++)
			if (vfd_literal_next(&letters) == letter)
				return nth(compositions[i].composed, n);
	}

	return letter;
}

/* Return: the number of bytes written to @out. */
size_t vfd_charset_utf8(u16 code, u8 out[VFD_MAX_UTF8])
{
	size_t len = code < 0x80 ? 1 : code < 0x800 ? 2 : 3;

	for (size_t i = len - 1; i; i--, code >>= 6)
		out[i] = 0x80 | (code & 0x3f);
	out[0] = len == 1 ? code : code | (0xff00 >> len);

	return len;
}
