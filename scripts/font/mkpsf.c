// SPDX-License-Identifier: GPL-2.0-only
/* mkpsf 256|512: write the driver's font to standard output as a 6x8 console font (PSF 2). */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <linux/array_size.h>
#include <linux/bits.h>

#include "text/internal.h"

#define PSF2_MAGIC		0x864ab572
#define PSF2_HAS_UNICODE_TABLE	1
#define PSF2_END_OF_GLYPH	0xff
#define HALF			256
#define MAX_GLYPHS		512
#define CHARACTERS		0x10000

/* At 1 bit per pixel, the console's erased cells have the ninth bit set. */
#define ERASED			(HALF + ' ')

static u8 glyphs[MAX_GLYPHS][VFD_CELL_WIDTH];
static unsigned int used;
/* For each character, the glyph that shows it, if any */
static const u8 *glyph_of[CHARACTERS];

/* The first half is in the order of Windows-1252. These take its 38 unprintable codes. */
static const u16 extras[] = {
	u'◆', u'←', u'↑', u'→', u'↓', u'▲', u'▼', u'►', u'◄', u'■',
	u'█', u'▀', u'▄', u'▌', u'▐', u'░', u'▒', u'▓', u'─', u'│',
	u'┌', u'┐', u'└', u'┘', u'├', u'┤', u'┬', u'┴', u'┼', u'▁',
	u'▂', u'▅', u'▆', u'▇', u'≤', u'≥', u'≠', u'π',
};

/* The second half has the letters of these ranges, and then signs until it is full. */
static const u16 alphabets[][2] = {
	{ u'Ā', u'ž' }, { u'Ș', u'ț' }, { u'Ά', u'ώ' }, { u'Ѐ', u'џ' }, { u'Ґ', u'ґ' },
};

static const u16 signs[] = u"⏵⏸⏮⏭⏪⏩●♪♫♥★✓☀☁☂❄⚡☾℃";

/* A character with no glyph, and the one that stands in */
static const u16 stand_ins[][2] = {
	{ u'═', u'─' }, { u'║', u'│' }, { u'╔', u'┌' }, { u'╗', u'┐' },
	{ u'╚', u'└' }, { u'╝', u'┘' }, { u'╠', u'├' }, { u'╣', u'┤' },
	{ u'╦', u'┬' }, { u'╩', u'┴' }, { u'╬', u'┼' }, { u'▃', u'▄' },
	{ u'▶', u'►' }, { u'◀', u'◄' }, { u'●', u'•' }, { u'\ufffd', u'?' },
	{ u'⁰', u'°' }, { u'⁴', u'4' }, { u'⁵', u'5' }, { u'⁶', u'6' },
	{ u'⁷', u'7' }, { u'⁸', u'8' }, { u'⁹', u'9' }, { u'⁺', u'+' },
	{ u'⁻', u'-' },
};

static void put_header(unsigned int count)
{
	const u32 header[] = {
		PSF2_MAGIC, 0, 8 * sizeof(u32), PSF2_HAS_UNICODE_TABLE,
		count, VFD_BAND_HEIGHT, VFD_BAND_HEIGHT, VFD_CELL_WIDTH,
	};

	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		for (unsigned int shift = 0; shift < 32; shift += 8)
			putchar(header[i] >> shift & 0xff);
}

/* Lines and blocks reach into the gaps between cells, so that neighbours join. */
static void fill_gaps(u16 unicode, u8 dots[VFD_CELL_WIDTH])
{
	/* A shade's pattern repeats after two dots. */
	unsigned int back = unicode >= u'░' ? 2 : 1;

	if (unicode < u'─' || unicode > u'▓')
		return;

	dots[VFD_FONT_WIDTH] = dots[VFD_FONT_WIDTH - back];
	for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
		if (dots[x] & BIT(VFD_FONT_HEIGHT - back))
			dots[x] |= BIT(VFD_FONT_HEIGHT);
}

static void draw(u16 unicode, u8 dots[VFD_CELL_WIDTH])
{
	vfd_font_draw(unicode, dots);
	fill_gaps(unicode, dots);
}

static void add(u16 unicode)
{
	used += used == ERASED;
	draw(unicode, glyphs[used]);
	glyph_of[unicode] = glyphs[used++];
}

/* Alphabets have many shapes in common. A new one is added if fewer than @room are used. */
static void share_or_add(u16 unicode, unsigned int room)
{
	u8 dots[VFD_CELL_WIDTH];

	if (!vfd_font_has(unicode))
		return;

	draw(unicode, dots);
	for (unsigned int i = 0; i < used && !glyph_of[unicode]; i++)
		if (!memcmp(glyphs[i], dots, sizeof(dots)))
			glyph_of[unicode] = glyphs[i];

	if (!glyph_of[unicode] && used < room)
		add(unicode);
}

static void lay_out(unsigned int count)
{
	const u16 *extra = extras;

	for (unsigned int code = 0; code < HALF; code++) {
		u16 unicode = code < 0x80 ? code : vfd_charset_legacy(code, true);

		add(vfd_font_has(unicode) && (unicode != '?' || code == '?') ? unicode : *extra++);
	}

	for (size_t i = 0; i < ARRAY_SIZE(alphabets); i++)
		for (u16 unicode = alphabets[i][0]; unicode <= alphabets[i][1]; unicode++)
			share_or_add(unicode, count);
	for (const u16 *sign = signs; *sign; sign++)
		share_or_add(*sign, count);
}

/* Gives the characters that are left what the text node would show, or something like it. */
static void fall_back(void)
{
	u16 codes[VFD_MAX_SPELLING];

	for (u32 unicode = 0; unicode < CHARACTERS; unicode++)
		share_or_add(unicode, 0);

	for (size_t i = 0; i < ARRAY_SIZE(stand_ins); i++)
		if (!glyph_of[stand_ins[i][0]])
			glyph_of[stand_ins[i][0]] = glyph_of[stand_ins[i][1]];

	for (u32 unicode = 0; unicode < CHARACTERS; unicode++)
		if (!glyph_of[unicode] && vfd_charset_spell(unicode, codes) == 1 && *codes != '?')
			glyph_of[unicode] = glyph_of[*codes];
}

static void put_glyph(const u8 dots[VFD_CELL_WIDTH])
{
	for (unsigned int y = 0; y < VFD_BAND_HEIGHT; y++) {
		u8 row = 0;

		for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
			if (dots[x] & BIT(y))
				row |= 0x80 >> x;
		putchar(row);
	}
}

static void put_mapping(const u8 *glyph)
{
	u8 bytes[VFD_MAX_UTF8];

	for (u32 unicode = 0; unicode < CHARACTERS; unicode++)
		if (glyph_of[unicode] == glyph)
			fwrite(bytes, 1, vfd_charset_utf8(unicode, bytes), stdout);

	putchar(PSF2_END_OF_GLYPH);
}

int main(int argc, char **argv)
{
	unsigned int count = argc == 2 ? atoi(argv[1]) : 0;

	if (count != HALF && count != MAX_GLYPHS) {
		fputs("usage: mkpsf 256|512\n", stderr);
		return 2;
	}

	lay_out(count);
	fall_back();
	put_header(count);
	for (unsigned int i = 0; i < count; i++)
		put_glyph(glyphs[i]);
	for (unsigned int i = 0; i < count; i++)
		put_mapping(glyphs[i]);

	if (fflush(stdout) || ferror(stdout)) {
		perror("mkpsf");
		return 1;
	}

	return 0;
}
