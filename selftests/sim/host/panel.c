// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>

#include "panel.h"

/* In pixels of the PNG */
#define PITCH		5
#define DOT		4
#define MARGIN		(5 * PITCH)
#define GLOW_RADIUS	4.0

/* How many dots away a glow still shows */
#define GLOW_REACH	2

static const u8 backdrop[] = { 4, 9, 11 };
static const u8 unlit_dot[] = { 13, 25, 28 };
static const u8 lit_dot[] = { 110, 245, 215 };
static const double glow_colour[] = { 3, 28, 26 };

static bool lit(const struct glass *glass, unsigned int x, unsigned int y)
{
	return x < glass->width && y < glass->height && glass->dots[y * glass->width + x];
}

static void print_half_block(const struct glass *glass, unsigned int x, unsigned int y)
{
	static const char * const blocks[] = { " ", "\u2580", "\u2584", "\u2588" };

	fputs(blocks[lit(glass, x, y) | lit(glass, x, y + 1) << 1], stdout);
}

static void print_braille(const struct glass *glass, unsigned int x, unsigned int y)
{
	static const u8 bit[4][2] = { { 0, 3 }, { 1, 4 }, { 2, 5 }, { 6, 7 } };
	unsigned int cell = 0, i;

	for (i = 0; i < 8; i++)
		cell |= lit(glass, x + i % 2, y + i / 2) << bit[i / 2][i % 2];
	/* U+2800 + cell */
	printf("\xe2%c%c", 0xa0 | cell >> 6, 0x80 | (cell & 0x3f));
}

bool panel_print(const struct glass *glass, unsigned int columns, unsigned int rows)
{
	unsigned int step = glass->width <= columns && glass->height <= 2 * rows ? 1 : 2;
	unsigned int width = columns * step, height = rows * 2 * step, x, y;

	for (y = 0; y < glass->height && y < height; y += 2 * step) {
		fputs("\033[2K\033[38;5;86;48;5;233m", stdout);
		for (x = 0; x < glass->width && x < width; x += step)
			(step == 1 ? print_half_block : print_braille)(glass, x, y);
		fputs("\033[m\r\n", stdout);
	}
	return glass->width <= width && glass->height <= height;
}

/* (@x, @y) is in pixels from the first dot's corner. */
static double glow_at(const struct glass *glass, int x, int y)
{
	int column = floor((double)x / PITCH), row = floor((double)y / PITCH), i, j;
	double glow = 0;

	for (j = row - GLOW_REACH; j <= row + GLOW_REACH; j++) {
		for (i = column - GLOW_REACH; i <= column + GLOW_REACH; i++) {
			double distance = hypot(x - i * PITCH - (DOT - 1) / 2.0,
						y - j * PITCH - (DOT - 1) / 2.0);

			if (lit(glass, i, j))
				glow += exp(-pow(distance / GLOW_RADIUS, 2) / 2);
		}
	}
	return glow;
}

static void paint(const struct glass *glass, int x, int y, u8 *pixel)
{
	double glow = glow_at(glass, x, y);
	const u8 *colour = backdrop;
	int i;

	if (x >= 0 && x < glass->width * PITCH && x % PITCH < DOT &&
	    y >= 0 && y < glass->height * PITCH && y % PITCH < DOT)
		colour = lit(glass, x / PITCH, y / PITCH) ? lit_dot : unlit_dot;
	for (i = 0; i < 3; i++)
		pixel[i] = fmin(255, colour[i] + glow * glow_colour[i]);
}

void panel_save(const struct glass *glass, const char *path)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = glass->width * PITCH + 2 * MARGIN,
		.height = glass->height * PITCH + 2 * MARGIN,
		.format = PNG_FORMAT_RGB,
	};
	u8 *pixels = malloc(PNG_IMAGE_SIZE(image));
	int x, y;

	if (!pixels)
		err(1, "malloc");
	for (y = 0; y < image.height; y++)
		for (x = 0; x < image.width; x++)
			paint(glass, x - MARGIN, y - MARGIN, pixels + 3 * (y * image.width + x));
	if (!png_image_write_to_file(&image, path, 0, pixels, 0, NULL))
		errx(1, "%s: %s", path, image.message);
	free(pixels);
}
