// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl show with JPEG, GIF and BMP files, with damaged ones, and with other formats */

#include "gif.h"

/* For refusals, and for what is shrunk as it is read */
#define CAPPED	"ulimit -v 30000; "

/**
 * struct jpeg_kind - how to write a picture
 * @components: 1 for grey, 3 for YCbCr, 4 for Adobe's CMYK
 * @scans: 0 for baseline, or how often a progressive file has its scans of detail
 * @orientation: for EXIF, or 0
 */
struct jpeg_kind {
	unsigned int components;
	unsigned int scans;
	unsigned int orientation;
};

struct bit_writer {
	FILE *file;
	u32 bits;
	unsigned int count;
};

static void put_bits(struct bit_writer *out, u32 value, unsigned int count)
{
	out->bits = out->bits << count | (value & ((1 << count) - 1));
	for (out->count += count; out->count >= 8; out->count -= 8)
		if (putc((u8)(out->bits >> (out->count - 8)), out->file) == 0xff)
			putc(0, out->file);
}

/* A block's level is coded as the size of its step in four bits, and the step. */
static void put_level(struct bit_writer *out, int *last, int level)
{
	int step = level - *last, size = step ? 32 - __builtin_clz(abs(step)) : 0;

	put_bits(out, size, 4);
	put_bits(out, step - (step < 0), size);
	*last = level;
}

/* Each dot becomes @zoom by @zoom flat blocks. The last component is grey or CMYK's black. */
static void put_levels(FILE *file, const struct picture *p, unsigned int zoom,
		       const struct jpeg_kind *kind)
{
	unsigned int count = kind->components, art = count == 4 ? 3 : 0;
	struct bit_writer out = { file };
	int last[4] = {};

	PUT(file, 0xff, 0xda, 0, 6 + 2 * count, count);
	for (unsigned int i = 0; i < count; i++)
		PUT(file, i + 1, 0);
	PUT(file, 0, kind->scans ? 0 : 63, 0);

	for (unsigned int y = 0; y < p->height * zoom; y++) {
		for (unsigned int n = 0; n < p->width * zoom * count; n++) {
			int level = picture_get(p, n / count / zoom, y / zoom) ? 127 : -128;

			put_level(&out, &last[n % count], n % count == art ? level : art ? 127 : 0);
			put_bits(&out, 0, !kind->scans);
		}
	}
	put_bits(&out, ~0, -out.count % 8);
}

static FILE *begin_jpeg(const char *name, u16 width, u16 height, const struct jpeg_kind *kind)
{
	FILE *file = fopen(name, "w");

	PUT(file, 0xff, 0xd8);
	if (kind->orientation)
		PUT(file, 0xff, 0xe1, 0, 34, 'E', 'x', 'i', 'f', 0, 0, 'M', 'M', 0, 42, 0, 0, 0, 8,
		    0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, kind->orientation, 0, 0, 0, 0, 0, 0);
	if (kind->components == 4)
		PUT(file, 0xff, 0xee, 0, 14, 'A', 'd', 'o', 'b', 'e', 0, 100, 0, 0, 0, 0, 0);

	PUT(file, 0xff, 0xdb, 0, 67, 0, [5 ... 68] = 8);
	PUT(file, 0xff, 0xc4, 0, 28, 0x00, [8] = 9, [21] = 0, 1, 2, 3, 4, 5, 6, 7, 8);
	PUT(file, 0xff, 0xc4, 0, 20, 0x10, 1, [21] = 0);
	PUT(file, 0xff, kind->scans ? 0xc2 : 0xc0, 0, 8 + 3 * kind->components, 8, height >> 8,
	    height, width >> 8, width, kind->components);
	for (unsigned int i = 0; i < kind->components; i++)
		PUT(file, i + 1, 0x11, 0);

	return file;
}

static void save_jpeg(const struct picture *p, unsigned int zoom, const char *name,
		      const struct jpeg_kind *kind)
{
	FILE *file = begin_jpeg(name, p->width * zoom * 8, p->height * zoom * 8, kind);

	put_levels(file, p, zoom, kind);
	for (unsigned int i = 0; i < kind->scans * kind->components; i++) {
		PUT(file, 0xff, 0xda, 0, 8, 1, i % kind->components + 1, 0, 1, 63, 0);
		for (unsigned int n = 0; n < p->width * p->height * zoom * zoom; n += 8)
			putc(0, file);
	}
	PUT(file, 0xff, 0xd9);
	fclose(file);
}

/* A file that ends where its pixels should begin */
static void claim_jpeg(const char *name, u16 side, const struct jpeg_kind *kind)
{
	FILE *file = begin_jpeg(name, side, side, kind);

	put_levels(file, &(struct picture){}, 1, kind);
	fclose(file);
}

enum bmp_coding { PLAIN, RLE8, RLE4, BITFIELDS };

/**
 * struct bmp_kind - how to write a picture
 * @header: its size: 12 or 64 for OS/2, 40 for Windows, 108 for V4 and 124 for V5
 * @depth: bits in a pixel
 * @coding: with BITFIELDS, dark dots are white and transparent
 * @top_down: the height is negative
 */
struct bmp_kind {
	unsigned int header;
	unsigned int depth;
	enum bmp_coding coding;
	bool top_down;
};

/* White is colour 0, so that a reader must heed the palette. */
static void put_bmp_row(FILE *file, const struct picture *p, int y, const struct bmp_kind *kind)
{
	u8 bits = 0;

	for (unsigned int x = 0; x < p->width; x++) {
		bool lit = picture_get(p, x, y);

		if (kind->coding == RLE8 || kind->coding == RLE4) {
			PUT(file, 1, !lit << (8 - kind->depth));
		} else if (kind->coding == BITFIELDS) {
			PUT(file, 255, 255, 255, lit ? 255 : 0);
		} else if (kind->depth > 8) {
			fwrite(&(u32){ lit ? 0xffffff : 0 }, 1, kind->depth / 8, file);
		} else {
			bits = bits << kind->depth | !lit;
			if ((x + 1) * kind->depth % 8 == 0)
				putc(bits, file);
		}
	}
	if (kind->coding == RLE8 || kind->coding == RLE4)
		PUT(file, 0, !y);
}

static FILE *begin_bmp(const char *name, u32 width, u32 height, const struct bmp_kind *kind)
{
	unsigned int colours = kind->depth <= 8 ? 1 << kind->depth : 0;
	unsigned int entry = kind->header == 12 ? 3 : 4;
	u32 header[31] = {
		kind->header, width, kind->top_down ? -height : height, kind->depth << 16 | 1,
		kind->coding, [10] = 0xff0000, 0xff00, 0xff, 0xff000000,
	};
	FILE *file = fopen(name, "w");

	if (kind->header == 12) {
		header[1] = height << 16 | width;
		header[2] = header[3];
	}
	PUT(file, 'B', 'M', [9] = 0);
	PUT_LE16(file, 14 + kind->header + colours * entry, 0);
	fwrite(header, 1, kind->header, file);
	for (unsigned int i = 0; i < colours; i++)
		fwrite(&(u32){ i ? 0 : 0xffffff }, 1, entry, file);

	return file;
}

/* The picture's width needs no padding. */
static void save_bmp(const struct picture *p, const char *name, const struct bmp_kind *kind)
{
	FILE *file = begin_bmp(name, p->width, p->height, kind);

	for (unsigned int y = 0; y < p->height; y++)
		put_bmp_row(file, p, kind->top_down ? y : p->height - 1 - y, kind);
	fclose(file);
}

/* Makes noise of 16x8 @blocks, and @glass what they look like there. */
static void make_blocks(struct picture *blocks, struct picture *glass, u32 *seed)
{
	picture_init(blocks, 16, 8);
	picture_noise(blocks, seed);
	for (int i = 0; i < 16 * 8; i++)
		picture_fill(glass, i % 16 * 8, i / 16 * 8, 8, 8, blocks->dots[i]);
}

VFD_FIXTURE(formats);
VFD_VARIANT(formats, gu800, GU800, BUS_SPI);

TEST_F(formats, jpeg_kinds_and_orientations)
{
	static const unsigned int turns[] = { 0, 0, 0, 180, 180, 270, 270, 90, 90 };
	static const struct jpeg_kind kinds[] = {
		{ 1 }, { 3, 0, 1 }, { 4, 0, 2 }, { 1, 1, 3 }, { 3, 1, 4 }, { 4, 1, 5 }, { 3, 0, 6 },
		{ 1, 0, 7 }, { 1, 0, 8 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		bool mirrored = i == 2 || i == 4 || i == 5 || i == 7;
		struct picture blocks, stored;

		make_blocks(&blocks, &self->picture, &self->seed);
		stored = blocks;
		for (int n = 0; mirrored && n < 16 * 8; n++)
			stored.dots[n] = blocks.dots[n ^ 15];
		picture_rotate(&stored, turns[i]);
		save_jpeg(&stored, 1, "a.jpg", &kinds[i]);
		WORKS("cat a.jpg | vfdctl show -");
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("kind %zu", i);
	}
}

TEST_F(formats, photograph_is_shrunk_as_it_is_read)
{
	struct picture blocks;

	make_blocks(&blocks, &self->picture, &self->seed);
	save_jpeg(&blocks, 40, "a.jpg", &(struct jpeg_kind){ 1 });
	/* Less than its 13 megapixels */
	WORKS("ulimit -v 12000; vfdctl show a.jpg");
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(formats, gif_kinds)
{
	static const struct gif_frame kinds[] = {
		{}, { .interlaced = true }, { .transparent = true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		picture_noise(&self->picture, &self->seed);
		save_gif(&self->picture, "a.gif", kinds[i]);
		WORKS("cat a.gif | vfdctl show -");
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("kind %zu", i);
	}
}

TEST_F(formats, bmp_kinds)
{
	static const struct bmp_kind kinds[] = {
		{ 40, 1 }, { 12, 4 }, { 64, 8 }, { 40, 4, RLE4 }, { 108, 8, RLE8 }, { 40, 16 },
		{ 124, 24, .top_down = true }, { 40, 32 }, { 124, 32, BITFIELDS },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		picture_noise(&self->picture, &self->seed);
		save_bmp(&self->picture, "a.bmp", &kinds[i]);
		WORKS("cat a.bmp | vfdctl show -");
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("kind %zu", i);
	}
}

TEST_F(formats, only_the_end_is_missing_or_wrong)
{
	static const char * const files[] = {
		"head -c -2 a.jpg", "head -c -1 a.jpg", "cat a.jpg; echo Hello",
		/* The last scan is all zeros, which alone would pass for an unfinished download. */
		"head -c -2 scans.jpg; echo",
		"head -c -1 a.gif", "head -c -2 a.gif", "head -c -1 a.gif; echo", "cat a.gif a.jpg",
		/* A camera's photograph, whose MPF segment announces the preview that follows */
		"printf '\\377\\330\\377\\342\\0\\6MPF\\0'; tail -c +3 a.jpg; cat dark.jpg",
	};
	struct picture blocks, dark = self->picture;

	picture_init(&blocks, 16, 8);
	save_jpeg(&blocks, 1, "dark.jpg", &(struct jpeg_kind){ 1 });
	make_blocks(&blocks, &self->picture, &self->seed);
	save_jpeg(&blocks, 1, "a.jpg", &(struct jpeg_kind){ 1 });
	save_jpeg(&blocks, 1, "scans.jpg", &(struct jpeg_kind){ 3, 1 });
	save_gif(&blocks, "a.gif", (struct gif_frame){});

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		ASSERT_EQ(0, vfd_draw(&self->vfd, &dark));
		WORKS("{ %s; } | vfdctl show -", files[i]);
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("%s", files[i]);
	}
}

static void save_dots_gif(const char *name, u16 side, unsigned int frames)
{
	FILE *file = gif_begin(name, side, side, FOREVER);
	struct picture dot;

	picture_init(&dot, 1, 1);
	while (frames--)
		gif_add(file, &dot, (struct gif_frame){});
	gif_end(file);
}

TEST_F(formats, bad_files_leave_the_module_alone)
{
	static const char * const files[][2] = {
		{ "head -c 50 a.jpg", "cut short" },
		{ "head -c -20 a.jpg", "cut short" },
		{ "head -c -20 a.jpg; head -c 500 /dev/zero", "cut short" },
		/* The last scan has 10 bytes of header and 16 of data. */
		{ "head -c -28 scan.jpg", "cut short" },
		{ "head -c -40 a.jpg; tail -c 2 a.jpg", "damaged JPEG" },
		{ "cat huge.jpg", "too large: 65535x65535" },
		{ "cat deep.jpg", "needs over 320 MB" },
		{ "cat big.jpg", "out of memory" },
		{ "cat scans.jpg", "over 100 scans" },
		{ "head -c -20 a.gif", "cut short" },
		/* The last row is a block of 18 bytes, and 4 bytes follow it. */
		{ "head -c -22 a.gif", "cut short" },
		{ "head -c -12 a.gif; head -c 12 /dev/zero", "damaged GIF" },
		{ "head -c -1 a.gif; head -c 33 a.gif | tail -c 8", "cut short" },
		{ "head -c 50 a.gif; printf '\\201'; tail -c +52 a.gif", "damaged GIF" },
		{ "head -c 25 a.gif; echo ';'", "holds no picture" },
		{ "cat huge.gif", "too large: 65535x65535" },
		{ "cat long.gif", "over 10000 frames" },
		{ "cat heavy.gif", "8 frames of 8000x8000" },
		{ "head -c -20 a.bmp", "cut short" },
		{ "echo BMW cars, in a list that is longer than a header", "damaged BMP" },
		{ "cat huge.bmp", "too large: 20000x20000" },
	};
	struct picture blocks;

	make_blocks(&blocks, &self->picture, &self->seed);
	save_jpeg(&blocks, 1, "a.jpg", &(struct jpeg_kind){ 1 });
	save_jpeg(&blocks, 1, "scans.jpg", &(struct jpeg_kind){ 1, 100 });
	save_jpeg(&blocks, 1, "scan.jpg", &(struct jpeg_kind){ 1, 1 });
	claim_jpeg("huge.jpg", 65535, &(struct jpeg_kind){ 1 });
	claim_jpeg("deep.jpg", 8000, &(struct jpeg_kind){ 3, 1 });
	claim_jpeg("big.jpg", 8000, &(struct jpeg_kind){ 1, 1 });
	save_gif(&blocks, "a.gif", (struct gif_frame){});
	save_dots_gif("huge.gif", 65535, 1);
	save_dots_gif("long.gif", 1, 10001);
	save_dots_gif("heavy.gif", 8000, 8);
	save_bmp(&self->picture, "a.bmp", &(struct bmp_kind){ 40, 8, RLE8 });
	fclose(begin_bmp("huge.bmp", 20000, 20000, &(struct bmp_kind){ 40, 8 }));

	ASSERT_EQ(0, vfd_mark(&self->vfd));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		SAYS(1, files[i][1], "{ %s; } >bad; " CAPPED "vfdctl show bad", files[i][0]);
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_F(formats, names_a_command_or_a_package)
{
	SAYS(1, "WebP is not supported", "printf 'RIFF\\0\\1\\0\\0WEBP' >a; vfdctl show a");
	EXPECT_TRUE(printed("(package imagemagick): convert a'[0]' -auto-orient a.png"));
	SAYS(1, "heif-convert FILE FILE.png", "printf '\\0\\0\\0 ftypheic' | vfdctl show -");
	SAYS(1, "rsvg-convert 'it'\\''s a' -o", "echo '<?xml?><svg>' >\"it's a\"; vfdctl show it*");
	SAYS(1, "-png ./-a >./-a.png", "echo %%PDF >-a; vfdctl show -- -a");
	SAYS(1, "apt install libgdk-pixbuf-2.0-0",
	     "touch libgdk_pixbuf-2.0.so.0; echo BM | LD_LIBRARY_PATH=. vfdctl show -");
}

TEST_HARNESS_MAIN
