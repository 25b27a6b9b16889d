// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl show with XBM files, and with C arrays as the tools for Arduino displays write them */

#include "vfdctl.h"

static void save_text(const char *name, const char *content)
{
	FILE *file = fopen(name, "w");

	fputs(content, file);
	fclose(file);
}

VFD_FIXTURE(arrays);
VFD_VARIANT(arrays, gu800, GU800, BUS_SPI);

TEST_F(arrays, every_spelling_is_the_same_picture)
{
	/* Each is 16x2, with the first dot set, and the last but one. */
	static const char * const kinds[] = {
		/* XBM */
		"#define a_width 16\n#define a_height 2\nstatic char a_bits[] = {\n0x01,0,0,0x40};",
		"#define width 16\n#define height 2\nstatic unsigned short bits[] = { 1, 0x4000 };",
		"/* 2 { */\r\n#define a_width 16\r\n#define a_height 2\r\n"
		"const uint8_t a[] PROGMEM =\r\n{ 1, // 0xff\r\n0, 0, 0X40, };\r\n",
		/* u8g2 */
		"static const unsigned char a_16x2_bits[] = { 1, 0, 0, 0x40 };",
		"//16X2\nstatic const uint8_t a[] U8X8_PROGMEM = { 1, 0, 0, 0x40 };",
		"#define a_width 16\n#define a_height 2\n#define b_width 8\n#define b_height 4\n"
		"static char a_bits[] = { 1, 0, 0, 0x40 };",
		/* image2cpp */
		"// 'a', 16x2px\nconst unsigned char a [] PROGMEM = {\n\t0x80, 0x00, 0x00, 0x02\n};"
		"const int all_LEN = 1;\nconst unsigned char* all[1] = {\n\ta\n};\n",
		"const unsigned char a [] PROGMEM = {\n// 'a', 16x2px\n0x80, 0, 0, 2\n};",
		"\xef\xbb\xbf// 'a', 16x2px\r0x80,\xc2\xa0 0x00, 0x00, 0x02",
		/* LCD Assistant, with the size included */
		"//----\r\n\r\nconst unsigned char a [] = {\r\n16, 2,\r\n0x80, 0, 0, 2,\r\n};\r\n",
		"const unsigned char a [] = { 0x10, 0x00, 0x02, 0x00, 0x80, 0, 0, 2 };",
		/* Adafruit */
		"#define a_width 16\n#define a_height 2\n"
		"const uint8_t PROGMEM a_data[] = { 0b10000000, 0b0, 0b0, 0b00000010 };",
		"#include <Wire.h>\n#define SCREEN_WIDTH 8\n#define SCREEN_HEIGHT 4\n"
		"#define LOGO_HEIGHT (2)\n#define LOGO_WIDTH (16)\nint pins[] = { 2, 3 };\n"
		"void setup() { print(\"a[] = {\"); }\n"
		"static const unsigned char PROGMEM logo_bmp[] =\n{ B10000000, B0, B0, B10 };",
		/* By hand */
		"byte a[2][2] = { { 128u, 0 }, { 0, 2 } };\nconst int A_W = 16, A_H = 2;\n",
	};
	struct picture dark = self->picture;

	picture_fill(&self->picture, 0, 24, 8, 8, true);
	picture_fill(&self->picture, 112, 32, 8, 8, true);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		ASSERT_EQ(0, vfd_draw(&self->vfd, &dark));
		save_text("a.h", kinds[i]);
		WORKS("cat a.h | vfdctl show -");
		EXPECT_TRUE(!printed("a") && vfd_shows(&self->vfd, &self->picture))
			TH_LOG("%s", kinds[i]);
	}
}

TEST_F(arrays, first_of_several_is_shown)
{
	save_text("a.h", "// 8x4\nbyte one[] = { 128, 0, 0, 0 };\n"
			 "// 16x2\nbyte two[] = { 1, 1, 1, 1 };");
	SAYS(0, "several arrays; this is the first, one", "vfdctl show a.h");
	picture_fill(&self->picture, 0, 0, 16, 16, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(arrays, size_and_order_come_from_the_options)
{
	struct picture columns = self->picture;

	save_text("a.h", "byte a[] = { 0x80, 0x01, 0x40, 0x00 };");
	SAYS(1, "no size is given for its 4 bytes; use --size", "vfdctl show a.h");

	/* Each row of 12 dots is padded to two bytes. */
	WORKS("vfdctl show --size 12x2 a.h");
	picture_set(&self->picture, 58, 31, true);
	picture_set(&self->picture, 59, 32, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	WORKS("vfdctl show --size 2x16 --columns a.h");
	picture_set(&columns, 63, 24, true);
	picture_set(&columns, 63, 39, true);
	picture_set(&columns, 64, 25, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, &columns));
}

/* Saves a disc of 64x32 dots, in pages or else in rows. In both, bit 0 comes first. */
static void save_disc(const char *array, bool pages)
{
	FILE *file = fopen("a.h", "w");

	fprintf(file, "// 64x32\nbyte %s[] = {", array);
	for (int i = 0; i < 64 * 32 / 8; i++) {
		unsigned int byte = 0;

		for (int bit = 0; bit < 8; bit++) {
			int x = (pages ? i % 64 : i % 8 * 8 + bit) - 32;
			int y = (pages ? i / 64 * 8 + bit : i / 8) - 16;

			byte |= (x * x + 4 * y * y < 800) << bit;
		}
		fprintf(file, "%u,", byte);
	}
	fputs("};", file);
	fclose(file);
}

TEST_F(arrays, another_order_gets_a_warning)
{
	save_disc("a", true);
	SAYS(0, "export it with horizontal bytes", "vfdctl show a.h");
	save_disc("a", false);
	SAYS(0, "end the array's name in _bits", "vfdctl show a.h");
	save_disc("a_bits", false);
	WORKS("vfdctl show a.h");
	EXPECT_FALSE(printed("scrambled"));
}

TEST_F(arrays, bad_files_leave_the_module_alone)
{
	static const char * const files[][2] = {
		{ "#define width 9000 #define height 9000 char a[] = {0}", "too large: 9000x9000" },
		{ "#define width 8 #define height 2 char a[] = { 1,", "cut short" },
		{ "// 8x2\nchar a[] = { 1 };", "a has too few bytes: 1, where 8x2 takes 2" },
		{ "// 8x1\nchar a[] = { 1, 2 };", "a has too many bytes: 2, where 8x1 takes 1" },
		{ "// 8x2\nchar a[] = { 1 };\n// 8x1\nchar b[] = { 1 };", "a has too few" },
		{ "// 8x1\n#define A_WIDTH 8\n#define A_HEIGHT 2\nchar a[] = { 1 };", "too few" },
		{ "// 8x1\r\nchar a[] = {\r\n256 };", "line 3: '256' is no number from 0 to 255" },
		{ "// 1x1\nuint16_t a[] = { 0xf800 };", "with one bit for each dot" },
		{ "// 8x1\nchar a[] = { ~1 };", "'~' is no number" },
		{ "// 8x1\nchar a[] = { 0b12 };", "'0b12' is no number" },
		{ "#include <Wire.h>\nint pins[] = { 1 };", "no array of bytes" },
		{ "/* XPM */\nstatic char *a[] = { \"1 1 1 1\" };", "XPM is not supported" },
	};

	ASSERT_EQ(0, vfd_mark(&self->vfd));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		save_text("a.h", files[i][0]);
		SAYS(1, files[i][1], "vfdctl show a.h");
	}
	SAYS(1, "over 64 megapixels", "{ echo 'short a[] = {'; yes 0 0 0 0; } | vfdctl show -");
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_HARNESS_MAIN
