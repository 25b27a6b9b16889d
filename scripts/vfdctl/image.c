// SPDX-License-Identifier: GPL-2.0-only
/* What the picture formats share, and telling them apart */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "image.h"

/* A camera's photograph passes, and takes a byte for each pixel. */
#define MAX_SIDE	32768
#define MAX_MEGAPIXELS	64

struct image image_new(unsigned int width, unsigned int height)
{
	return (struct image){ width, height, allocate((size_t)width * height) };
}

struct image image_for_file(const char *name, u32 width, u32 height)
{
	if (!width || !height)
		errx(EXIT_FAILURE, "%s: damaged: its size is %ux%u", name, width, height);
	if (width > MAX_SIDE || height > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1000000)
		errx(EXIT_FAILURE,
		     "%s: too large: %ux%u, where the most is %u a side and %u megapixels",
		     name, width, height, MAX_SIDE, MAX_MEGAPIXELS);

	return image_new(width, height);
}

/* The weights are the driver's. What is transparent stays dark when inverted. */
u8 image_grey(const u8 rgba[4])
{
	unsigned int luma = (77 * rgba[0] + 150 * rgba[1] + 29 * rgba[2]) >> 8;

	return (options.invert ? WHITE - luma : luma) * rgba[3] / WHITE;
}

void image_cut_short(FILE *file, const char *name)
{
	if (ferror(file))
		err(EXIT_FAILURE, "%s", name);

	errx(EXIT_FAILURE, "%s: damaged: the file is cut short", name);
}

static noreturn void refuse_format(const char *name, const char *magic)
{
	static const char * const formats[][2] = {
		{ "\xff\xd8", "JPEG" }, { "GI", "GIF" }, { "BM", "BMP" }, { "RI", "WebP" },
		{ "II", "TIFF" }, { "MM", "TIFF" }, { "%P", "PDF" }, { "<?", "SVG" },
		{ "<s", "SVG" }, { "\x1f\x8b", "gzip" },
		{ "\xff\xfe", "UTF-16 text" }, { "\xfe\xff", "UTF-16 text" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (equal(magic, formats[i][0]))
			errx(EXIT_FAILURE, "%s: %s is not supported; convert it to PNG or Netpbm",
			     name, formats[i][1]);

	errx(EXIT_FAILURE, "%s: not a PNG or Netpbm picture", name);
}

/* A text editor may have put a byte-order mark or blank lines before plain Netpbm. */
static int first_byte(FILE *file)
{
	int byte;

	do
		byte = getc(file);
	while (isspace(byte) || byte == 0xef || byte == 0xbb || byte == 0xbf);

	return byte;
}

struct image image_load(const char *name)
{
	FILE *file = open_input(name);
	int first = first_byte(file);
	const char magic[] = { first, getc(file), '\0' };
	struct image image;

	if (ferror(file))
		err(EXIT_FAILURE, "%s", name);
	if (first == EOF)
		errx(EXIT_FAILURE, "%s: the file is empty", name);

	if (equal(magic, "\x89P"))
		image = png_load(file, name);
	else if (magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '7')
		image = netpbm_load(file, name, magic[1]);
	else
		refuse_format(name, magic);

	if (file != stdin)
		fclose(file);

	return image;
}
