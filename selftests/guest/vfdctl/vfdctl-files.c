// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl show with every kind of PNG and Netpbm file, and with animated and damaged ones */

#include "vfdctl.h"

#define MAX_PART	4096

enum png_colour { GREY = 0, RGB = 2, PALETTE = 3, GREY_ALPHA = 4, RGBA = 6 };

/**
 * struct png_kind - how to write a picture
 * @colour: the colour type
 * @depth: bits in a sample
 * @interlaced: Adam7
 * @keyed: dark dots are bright, but of a colour that tRNS makes transparent
 * @orientation: for an eXIf chunk, or 0
 */
struct png_kind {
	enum png_colour colour;
	unsigned int depth;
	bool interlaced;
	bool keyed;
	u8 orientation;
};

struct buffer {
	u8 bytes[1 << 17];
	size_t bits;
};

static void put_bits(struct buffer *buffer, u32 value, unsigned int count)
{
	for (; count--; buffer->bits++) {
		u8 *byte = &buffer->bytes[buffer->bits / 8];

		*byte = *byte << 1 | (value >> count & 1);
	}
}

static void put_chunk(FILE *file, const char *type, const void *data, size_t len)
{
	u32 crc = ~0U;

	for (size_t i = 0; i < 4 + len; i++) {
		crc ^= i < 4 ? (u8)type[i] : ((const u8 *)data)[i - 4];
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}

	fwrite(&(u32){ htobe32(len) }, 4, 1, file);
	fputs(type, file);
	fwrite(data, 1, len, file);
	fwrite(&(u32){ htobe32(~crc) }, 4, 1, file);
}

/* Where there is alpha, dark dots are white and transparent. */
static void put_pixel(struct buffer *raw, const struct png_kind *kind, bool lit)
{
	bool alpha = kind->colour == GREY_ALPHA || kind->colour == RGBA;
	u32 white = (1 << kind->depth) - 1;
	u32 dark = alpha ? white : kind->keyed ? white - 1 : 0;

	if (kind->colour == PALETTE) {
		put_bits(raw, !lit, kind->depth);
		return;
	}

	for (int i = 0; i < (kind->colour & RGB ? 3 : 1); i++)
		put_bits(raw, lit ? white : dark, kind->depth);
	if (alpha)
		put_bits(raw, lit ? white : 0, kind->depth);
}

static void put_rows(struct buffer *raw, const struct png_kind *kind, const struct picture *p)
{
	/* Left, top and the two steps: of a plain file, then of each Adam7 pass */
	static const u8 passes[][4] = {
		{ 0, 0, 1, 1 }, { 0, 0, 8, 8 }, { 4, 0, 8, 8 }, { 0, 4, 4, 8 },
		{ 2, 0, 4, 4 }, { 0, 2, 2, 4 }, { 1, 0, 2, 2 }, { 0, 1, 1, 2 },
	};

	for (size_t i = kind->interlaced; i < (kind->interlaced ? ARRAY_SIZE(passes) : 1); i++) {
		const u8 *pass = passes[i];

		for (unsigned int y = pass[1]; y < p->height && pass[0] < p->width; y += pass[3]) {
			put_bits(raw, 0, 8);
			for (unsigned int x = pass[0]; x < p->width; x += pass[2])
				put_pixel(raw, kind, picture_get(p, x, y));
			put_bits(raw, 0, -raw->bits % 8);
		}
	}
}

/* With a @sequence to count on, these are a later frame's pixels. */
static void put_part(FILE *file, u32 *sequence, const void *data, size_t len)
{
	u32 part[1 + MAX_PART / 4];

	if (!sequence) {
		put_chunk(file, "IDAT", data, len);
		return;
	}

	part[0] = htobe32((*sequence)++);
	memcpy(part + 1, data, len);
	put_chunk(file, "fdAT", part, 4 + len);
}

/* A zlib stream of stored blocks, spread over several chunks */
static void put_data(FILE *file, u32 *sequence, const u8 *bytes, size_t len)
{
	u32 low = 1, high = 0;

	put_part(file, sequence, "\x78\x01", 2);
	for (size_t at = 0, size; at < len; at += size) {
		size = len - at < MAX_PART ? len - at : MAX_PART;
		put_part(file, sequence,
			 (u8[]){ at + size == len, size, size >> 8, ~size, ~size >> 8 }, 5);
		put_part(file, sequence, bytes + at, size);
	}

	for (size_t i = 0; i < len; i++) {
		low = (low + bytes[i]) % 65521;
		high = (high + low) % 65521;
	}
	put_part(file, sequence, &(u32){ htobe32(high << 16 | low) }, 4);
}

static void put_picture(FILE *file, u32 *sequence, const struct png_kind *kind,
			const struct picture *p)
{
	static struct buffer raw;

	raw.bits = 0;
	put_rows(&raw, kind, p);
	put_data(file, sequence, raw.bytes, raw.bits / 8);
}

static FILE *begin_png(const char *name, const struct png_kind *kind, u32 width, u32 height)
{
	u32 header[] = {
		htobe32(width), htobe32(height), htobe32(kind->depth << 24 | kind->colour << 16),
		htobe32(kind->interlaced << 24),
	};
	FILE *file = fopen(name, "w");

	fputs("\x89PNG\r\n\x1a\n", file);
	put_chunk(file, "IHDR", header, 13);

	return file;
}

static void put_colours(FILE *file, const struct png_kind *kind)
{
	if (kind->colour == PALETTE) {
		put_chunk(file, "PLTE", (u8[]){ 0, 255, 0, 255, kind->keyed ? 255 : 0, 0 }, 6);
		put_chunk(file, "tRNS", (u8[]){ 255, kind->keyed ? 0 : 255 }, 2);
	} else if (kind->keyed) {
		put_chunk(file, "tRNS", (u8[]){ 0, 254, 0, 254, 0, 254 },
			  kind->colour == RGB ? 6 : 2);
	}
	put_chunk(file, "iCCP", "no profile", 10);
}

static void save_png(const struct picture *p, const char *name, const struct png_kind *kind)
{
	const u8 exif[26] = {
		'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, kind->orientation,
	};
	FILE *file = begin_png(name, kind, p->width, p->height);

	/* Programs put the orientation before the pixels, or after them. */
	put_colours(file, kind);
	if (kind->orientation == 6)
		put_chunk(file, "eXIf", exif, sizeof(exif));
	put_picture(file, NULL, kind, p);
	if (kind->orientation && kind->orientation != 6)
		put_chunk(file, "eXIf", exif, sizeof(exif));
	put_chunk(file, "IEND", "", 0);
	fclose(file);
}

enum png_disposal { KEEP, CLEAR, RESTORE };

/**
 * struct png_frame - a part of an animation of 8x4 pixels, which stays for half a second
 * @left: its first column
 * @columns: a '#' for each that is lit, and a '.' for each that is transparent
 * @disposal: what becomes of it afterwards
 * @blends: what is behind it shows through
 * @shown: the whole picture meanwhile
 */
struct png_frame {
	u32 left;
	const char *columns;
	enum png_disposal disposal;
	bool blends;
	const char *shown;
};

static void fill_columns(struct picture *p, const char *columns)
{
	unsigned int width = p->width / strlen(columns);

	for (unsigned int i = 0; columns[i]; i++)
		picture_fill(p, i * width, 0, width, p->height, columns[i] == '#');
}

/* The file says that it has @promised frames. With a @cover, its ordinary picture is not one. */
static void save_animation(const char *name, const struct png_frame *frames, u32 count,
			   u32 promised, bool cover)
{
	const struct png_kind kind = { PALETTE, 2, .interlaced = cover, .keyed = true };
	FILE *file = begin_png(name, &kind, 8, 4);
	struct picture p;
	u32 sequence = 0;

	put_chunk(file, "acTL", (u32[]){ htobe32(promised), htobe32(1) }, 8);
	put_colours(file, &kind);
	if (cover) {
		picture_init(&p, 8, 4);
		fill_columns(&p, "#");
		put_picture(file, NULL, &kind, &p);
	}
	for (u32 i = 0; i < count; i++) {
		u32 control[] = {
			htobe32(sequence++), htobe32(strlen(frames[i].columns)), htobe32(4),
			htobe32(frames[i].left), 0, htobe32(1 << 16 | 2),
			htobe32(frames[i].disposal << 24 | frames[i].blends << 16),
		};

		put_chunk(file, "fcTL", control, 26);
		picture_init(&p, strlen(frames[i].columns), 4);
		fill_columns(&p, frames[i].columns);
		put_picture(file, i || cover ? &sequence : NULL, &kind, &p);
	}
	put_chunk(file, "IEND", "", 0);
	fclose(file);
}

static const struct png_frame frames[] = {
	{ 0, "##......", KEEP, true, "##......" },
	{ 1, ".#", RESTORE, false, "#.#....." },
	{ 1, "..#", KEEP, true, "##.#...." },
	{ 3, ".#", CLEAR, true, "##.##..." },
	{ 7, "#", CLEAR, false, "##.....#" },
};

VFD_FIXTURE(files);
VFD_VARIANT(files, gu800, GU800, BUS_SPI);

TEST_F(files, png_kinds)
{
	static const struct png_kind kinds[] = {
		{ GREY, 1 }, { GREY, 2, true }, { GREY, 4 }, { GREY, 8, .keyed = true },
		{ GREY, 16 }, { PALETTE, 1, true }, { PALETTE, 4 }, { PALETTE, 8, .keyed = true },
		{ RGB, 8 }, { RGB, 8, .keyed = true }, { RGB, 16, true }, { GREY_ALPHA, 8 },
		{ GREY_ALPHA, 16 }, { RGBA, 8, true }, { RGBA, 16 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		picture_noise(&self->picture, &self->seed);
		save_png(&self->picture, "a.png", &kinds[i]);
		WORKS("vfdctl show a.png");
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("kind %zu", i);
	}
}

TEST_F(files, interlaced_png_with_empty_passes)
{
	struct picture tiny;

	picture_init(&tiny, 2, 1);
	picture_set(&tiny, 1, 0, true);
	save_png(&tiny, "a.png", &(struct png_kind){ RGB, 8, true });
	WORKS("vfdctl show a.png");
	picture_fill(&self->picture, 64, 0, 64, 64, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(files, png_is_turned_upright)
{
	static const unsigned int turns[][2] = { { 3, 180 }, { 6, 270 }, { 8, 90 } };

	for (size_t i = 0; i < ARRAY_SIZE(turns); i++) {
		const struct png_kind kind = { GREY, 1, .orientation = turns[i][0] };
		struct picture stored;

		picture_noise(&self->picture, &self->seed);
		stored = self->picture;
		picture_rotate(&stored, turns[i][1]);
		save_png(&stored, "a.png", &kind);
		WORKS("vfdctl show a.png");
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("orientation %u", turns[i][0]);
	}
}

TEST_F(files, png_may_lack_its_end_or_have_junk_after_it)
{
	static const char * const files[] = { "head -c -12 a.png", "cat a.png; echo Hello" };

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		picture_noise(&self->picture, &self->seed);
		save_png(&self->picture, "a.png", &(struct png_kind){ GREY, 1 });
		WORKS("{ %s; } | vfdctl show -", files[i]);
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	}
}

TEST_F(files, animated_png_plays)
{
	for (int cover = 0; cover < 2; cover++) {
		pid_t pid;

		save_animation("a.png", frames, ARRAY_SIZE(frames), ARRAY_SIZE(frames), cover);
		pid = spawn("show a.png");
		for (size_t i = 0; i < ARRAY_SIZE(frames); i++) {
			sleep_ms(i ? 500 : 250);
			fill_columns(&self->picture, frames[i].shown);
			EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
				TH_LOG("cover %d, frame %zu", cover, i);
		}
		EXPECT_EQ(0, wait_for(pid));
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	}
}

TEST_F(files, netpbm_kinds)
{
	/* For printf(1): a dark pixel and a lit one */
	static const char * const kinds[] = {
		"P1\\n# a comment\\n2 1\\n1 0\\n",
		"\\357\\273\\277P1\\r\\n2 1\\r\\n10",
		"P2 2 1 1000 400 600",
		"P3 2 1 255 255 0 255 0 255 0\\n",
		"P4 2 1\\n\\200",
		"P5 2 1 255\\n\\n\\377",
		"P5\\r\\n2 1\\r\\n255\\r\\n\\n\\377",
		"P5 2 1 65535\\n\\0\\377\\377\\0",
		"P6 2 1 255\\n\\0\\0\\377\\377\\377\\0",
		"P7\\nWIDTH 2\\nHEIGHT 1\\nDEPTH 2\\nMAXVAL 1\\nENDHDR\\n\\1\\0\\1\\1",
		"P7 \\nWIDTH 2 \\nHEIGHT 1 \\nDEPTH 1 \\nMAXVAL 1 \\nENDHDR \\n\\0\\1",
	};
	struct picture dark = self->picture;

	picture_fill(&self->picture, 64, 0, 64, 64, true);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		ASSERT_EQ(0, vfd_draw(&self->vfd, &dark));
		WORKS("printf '%s' | vfdctl show -", kinds[i]);
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("%s", kinds[i]);
	}
}

TEST_F(files, bad_files_leave_the_module_alone)
{
	static const char * const files[][2] = {
		{ "true", "empty" },
		{ "echo Hello", "XBM or Netpbm picture, or a C array; convert it" },
		{ "head -c 20 a.png", "cut short" },
		{ "head -c 3000 a.png", "cut short" },
		{ "head -c -20 a.png", "cut short" },
		{ "cat few.png", "its animation is cut short" },
		{ "head -c -60 moving.png", "cut short" },
		{ "head -c -40 moving.png; printf x; tail -c 39 moving.png", "CRC error" },
		{ "cat outside.png", "a frame lies outside the picture" },
		{ "cat long.png", "over 10000 frames" },
		{ "cat heavy.png", "8 frames of 8000x8000" },
		{ "head -c 3000 a.png; printf '\\1'; tail -c +3002 a.png", "CRC error" },
		{ "tr -d '\\r' <a.png", "ASCII conversion" },
		{ "cat huge.png", "too large: 2000000x2000000" },
		{ "echo P5 30000 30000 255", "too large" },
		{ "echo P5 99999999999 1 255", "number is too large" },
		{ "echo P5 0 1 255", "its size is 0x1" },
		{ "echo P2 1 1 0 0", "maximum value" },
		{ "echo P2 1 1 7 8", "out of range" },
		{ "echo P1 1 1 x", "out of range" },
		{ "echo P6 9 9 255 abc", "cut short" },
	};
	const struct png_kind kind = { GREY, 8 };
	FILE *huge = begin_png("huge.png", &kind, 2000000, 2000000);

	put_data(huge, NULL, (const u8 *)"", 1);
	fclose(huge);
	huge = begin_png("heavy.png", &kind, 8000, 8000);
	put_chunk(huge, "acTL", (u32[]){ htobe32(8), 0 }, 8);
	put_data(huge, NULL, (const u8 *)"", 1);
	fclose(huge);
	save_animation("moving.png", frames, 2, 2, false);
	save_animation("few.png", frames, 2, 3, false);
	save_animation("long.png", frames, 2, 10001, false);
	save_animation("outside.png", &(struct png_frame){ 7, "##" }, 1, 2, true);
	save_png(&self->picture, "a.png", &kind);

	ASSERT_EQ(0, vfd_mark(&self->vfd));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		WORKS("{ %s; } >bad", files[i][0]);
		SAYS(1, files[i][1], "vfdctl show bad");
	}
	SAYS(1, "No such file", "vfdctl show missing.png");
	SAYS(1, "Is a directory", "vfdctl show .");
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_HARNESS_MAIN
