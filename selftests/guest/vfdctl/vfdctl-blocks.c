// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl show with QR codes and other pictures of equal blocks, and with logos that are none */

#include "vfdctl.h"

/* Makes noise with the fixed parts of a QR code: three finders, and the lines between them. */
static void make_code(struct picture *code, unsigned int side, u32 *seed)
{
	const unsigned int far = side - 7, corners[][2] = { { 0, 0 }, { far, 0 }, { 0, far } };

	picture_init(code, side, side);
	picture_noise(code, seed);
	for (unsigned int i = 0; i < side; i++) {
		picture_set(code, i, 6, i % 2);
		picture_set(code, 6, i, i % 2);
	}
	for (size_t i = 0; i < ARRAY_SIZE(corners); i++)
		for (unsigned int ring = 0; ring < 3; ring++)
			picture_fill(code, corners[i][0] + ring, corners[i][1] + ring, 7 - 2 * ring,
				     7 - 2 * ring, ring == 1);
}

/* Saves square @blocks as @pixels a side, within a white @margin of pixels. */
static void save_blocks(const struct picture *blocks, unsigned int pixels, unsigned int margin)
{
	unsigned int side = pixels + 2 * margin;
	FILE *file = fopen("a.pgm", "w");

	fprintf(file, "P5 %u %u 1\n", side, side);
	for (unsigned int i = 0; i < side * side; i++) {
		unsigned int x = i % side - margin, y = i / side - margin;

		putc(x >= pixels || y >= pixels ||
		     picture_get(blocks, x * blocks->width / pixels, y * blocks->height / pixels),
		     file);
	}
	fclose(file);
}

/* Centres @blocks at @zoom dots each on the square in the middle of @screen. */
static void draw_blocks(struct picture *screen, const struct picture *blocks, unsigned int zoom,
			bool ground)
{
	unsigned int start = (64 - blocks->width * zoom) / 2;

	picture_fill(screen, 32, 0, 64, 64, ground);
	for (unsigned int y = 0; y < blocks->height; y++)
		for (unsigned int x = 0; x < blocks->width; x++)
			picture_fill(screen, 32 + start + x * zoom, start + y * zoom, zoom, zoom,
				     picture_get(blocks, x, y));
}

VFD_FIXTURE(blocks);
VFD_VARIANT(blocks, gu800, GU800, BUS_SPI);

TEST_F(blocks, qr_code_gets_whole_dots_and_a_margin)
{
	static const struct { unsigned int side, pixels, margin, zoom; } codes[] = {
		{ 33, 99, 12, 1 }, { 21, 21, 4, 2 }, { 21, 210, 0, 2 }, { 29, 100, 7, 2 },
		{ 25, 58, 90, 2 }, { 61, 250, 0, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
		struct picture code;

		make_code(&code, codes[i].side, &self->seed);
		picture_rotate(&code, i % 4 * 90);
		save_blocks(&code, codes[i].pixels, codes[i].margin);
		WORKS("vfdctl show --dither a.pgm");
		draw_blocks(&self->picture, &code, codes[i].zoom, true);
		EXPECT_TRUE(!printed("QR") && vfd_shows(&self->vfd, &self->picture))
			TH_LOG("code %zu", i);
	}
}

TEST_F(blocks, qr_code_that_is_too_large_gets_a_warning)
{
	struct picture code;

	make_code(&code, 33, &self->seed);
	save_blocks(&code, 99, 12);
	SAYS(0, "will not scan: it needs 35 dots a side, and has 32",
	     "vfdctl show --size 128x32 a.pgm");
}

TEST_F(blocks, picture_that_fits_exactly_stays)
{
	struct picture code;

	make_code(&code, 21, &self->seed);
	save_blocks(&code, 50, 7);
	WORKS("vfdctl show a.pgm");
	picture_fill(&self->picture, 32, 0, 64, 64, true);
	for (int y = 0; y < 50; y++)
		for (int x = 0; x < 50; x++)
			picture_set(&self->picture, 39 + x, 7 + y,
				    picture_get(&code, x * 21 / 50, y * 21 / 50));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(blocks, other_blocks_get_whole_dots)
{
	static const unsigned int kinds[][2] = { { 18, 0 }, { 36, 4 }, { 100, 0 }, { 180, 10 } };
	struct picture blocks;

	picture_init(&blocks, 18, 18);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		picture_noise(&blocks, &self->seed);
		save_blocks(&blocks, kinds[i][0], kinds[i][1]);
		WORKS("vfdctl show a.pgm");
		draw_blocks(&self->picture, &blocks, 64 * kinds[i][0] / 18 /
			    (kinds[i][0] + 2 * kinds[i][1]), kinds[i][1]);
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture))
			TH_LOG("kind %zu", i);
	}
}

/* At one dot for each block, this diamond would have half the size. */
TEST_F(blocks, logo_still_fills_the_screen)
{
	struct picture logo;

	picture_init(&logo, 33, 33);
	for (int y = 0; y < 33; y++)
		picture_fill(&logo, abs(y - 16), y, 33 - 2 * abs(y - 16), 1, true);
	save_blocks(&logo, 33, 0);
	WORKS("vfdctl show a.pgm");
	for (int y = 0; y < 64; y++)
		for (int x = 0; x < 64; x++)
			picture_set(&self->picture, 32 + x, y,
				    picture_get(&logo, x * 33 / 64, y * 33 / 64));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_HARNESS_MAIN
