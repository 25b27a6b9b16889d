// SPDX-License-Identifier: GPL-2.0-only
/* Telling picture formats apart, and what to do about those that cannot be read */

#include <ctype.h>
#include <err.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

/* Room for a licence in a comment before an XBM's or SVG's first word */
#define HEAD_SIZE	4096

/**
 * struct unsupported - a format that another program has to convert
 * @pattern: a shell pattern for the head of the file, with spaces for its zero bytes
 * @what: its name
 * @command: makes the file %2$s from the file %1$s
 * @suffix: for the new file's name
 * @package: where Debian has the program
 */
struct unsupported {
	const char *pattern;
	const char *what;
	const char *command;
	const char *suffix;
	const char *package;
};

#define MAGICK	"convert %1$s'[0]' -auto-orient %2$s", ".png", "imagemagick"
#define HEIF	"heif-convert %1$s %2$s", ".png", "libheif-examples"
#define JXL	"djxl %1$s %2$s", ".png", "libjxl-tools"
#define ICONV	"iconv -f UTF-16 -t UTF-8 %1$s >%2$s", ".txt", "libc-bin"
#define FFMPEG	"ffmpeg -i %1$s -vf fps=10,scale=256:-1 -loop -1 %2$s", ".gif", "ffmpeg"

static const struct unsupported unsupported_formats[] = {
	{ "RIFF????WEBP*", "WebP", MAGICK },
	{ "II[*+] *", "TIFF", MAGICK },
	{ "MM [*+]*", "TIFF", MAGICK },
	{ "/? XPM*", "XPM", MAGICK },
	{ "%PDF*", "PDF", "pdftoppm -singlefile -png %1$s >%2$s", ".png", "poppler-utils" },
	{ "*<svg*", "SVG", "rsvg-convert %1$s -o %2$s", ".png", "librsvg2-bin" },
	{ "????ftypavi[fs]*", "AVIF", HEIF },
	{ "????ftyphe[iv]*", "HEIC", HEIF },
	{ "????ftypm[is]f1*", "HEIF", HEIF },
	{ "????JXL *", "JPEG XL", JXL },
	{ "\xff\n*", "JPEG XL", JXL },
	{ "????ftyp*", "video", FFMPEG },
	{ "RIFF????AVI *", "video", FFMPEG },
	{ "\x1a\x45\xdf\xa3*", "video", FFMPEG },
	{ "\x1f\x8b*", "gzip", "zcat <%1$s >%2$s", ".out", "gzip" },
	{ "\xff\xfe*", "UTF-16 text", ICONV },
	{ "\xfe\xff*", "UTF-16 text", ICONV },
	{ "*", NULL, MAGICK },
};

/* How far image_next() has come in its stream */
static enum { AT_START, AFTER_PICTURE, AT_END } position;

static bool matches(const char *head, const char *pattern)
{
	return !fnmatch(pattern, head, 0);
}

/* Return: a file's name, quoted as one shell word that cannot be taken for an option. */
static const char *shell_word(const char *name)
{
	char *rest = text("%s%s", *name == '-' ? "./" : "", name), *word;

	if (!matches(rest, "*[!A-Za-z0-9_./+-]*"))
		return rest;

	for (word = strsep(&rest, "'"); rest;)
		word = text("%s'\\''%s", word, strsep(&rest, "'"));

	return text("'%s'", word);
}

static const struct unsupported *unsupported_format(const char *head)
{
	const struct unsupported *format = unsupported_formats;

	while (!matches(head, format->pattern))
		format++;

	return format;
}

/* A long comment may fill the head. Without the test for text, any binary file could pass. */
static bool is_c_source(const char *head)
{
	if (matches(head, "[#/]*define*width*"))
		return true;
	if (unsupported_format(head)->what || matches(head, "*[\1-\10\16-\31]*"))
		return false;

	return matches(head, "/[/*]*") || matches(head, "#[dip][efnr]*") ||
	       matches(head, "0[bBxX]*,*") || matches(head, "*]*=*{*");
}

static noreturn void refuse_format(const char *name, const char *head)
{
	const struct unsupported *format = unsupported_format(head);
	const char *file = equal(name, "-") ? "FILE" : name;

	errx(EXIT_FAILURE, "%s: %s; convert it (package %s): %s", name,
	     format->what ? text("%s is not supported", format->what) :
			    "not a PNG, JPEG, GIF, BMP, XBM or Netpbm picture, or a C array",
	     format->package,
	     text(format->command, shell_word(file),
		  shell_word(text("%s%s", file, format->suffix))));
}

static noreturn void refuse_unbuilt(const char *name, const char *what, const char *packages)
{
	errx(EXIT_FAILURE,
	     "%s: vfdctl was built without %s: sudo apt install %s, then make install again",
	     name, what, packages);
}

/*
 * A text editor may have put a byte-order mark or blank lines before a picture in plain text,
 * and a camera may pad its frames with zeros.
 */
static int first_byte(FILE *file)
{
	int byte;

	do
		byte = getc(file);
	while (isspace(byte) || byte == 0xef || byte == 0xbb || byte == 0xbf ||
	       (!byte && position == AFTER_PICTURE));

	return byte;
}

/* A pipe cannot be rewound. In @head, zero bytes become spaces for the sake of the patterns. */
static void put_back(FILE *file, char *head, size_t len)
{
	while (len--) {
		if (ungetc((u8)head[len], file) == EOF)
			errx(EXIT_FAILURE, "out of memory");
		head[len] = head[len] ?: ' ';
	}
}

/* Return: false unless the two bytes in @head begin a picture that another may follow. */
static bool load_streamable(FILE *file, const char *name, char *head, struct frames *frames,
			    struct image *image)
{
	bool has_attachments = false;

	if (equal(head, "\x89P")) {
		*image = png_load(file, name, frames);
	} else if (matches(head, "P[1-7]")) {
		*image = netpbm_load(file, name, head[1]);
	} else if (equal(head, "\xff\xd8")) {
		if (!jpeg_load)
			refuse_unbuilt(name, "JPEG", "libjpeg-dev libexif-dev");
		put_back(file, head, 2);
		*image = jpeg_load(file, name, &has_attachments);
	} else if (equal(head, "BM")) {
		put_back(file, head, 2);
		*image = bmp_load(file, name);
	} else {
		return false;
	}
	image->is_frame |= position == AFTER_PICTURE;
	position = has_attachments ? AT_END : AFTER_PICTURE;

	return true;
}

/* It takes more than the two bytes in @head to tell the other formats apart. */
static struct image load_other(FILE *file, const char *name, char *head, struct frames *frames)
{
	put_back(file, head, feof(file) ? 1 : 2 + fread(head + 2, 1, HEAD_SIZE - 3, file));
	position = AT_END;

	if (matches(head, "GIF8*")) {
		if (!gif_load)
			refuse_unbuilt(name, "GIF", "libgif-dev");
		return gif_load(file, name, frames);
	}
	if (is_c_source(head))
		return array_load(file, name);

	refuse_format(name, head);
}

bool image_next(FILE *file, const char *name, struct frames *frames, struct image *image)
{
	int first = position == AT_END ? EOF : first_byte(file);
	char head[HEAD_SIZE] = { first, first == EOF ? 0 : getc(file) };

	if (ferror(file))
		err(EXIT_FAILURE, "%s", name);
	if (load_streamable(file, name, head, frames, image))
		return true;

	if (position == AT_START) {
		if (first == EOF)
			errx(EXIT_FAILURE, "%s: the file is empty", name);
		*image = load_other(file, name, head, frames);
		return true;
	}

	if (first != EOF)
		warnx("%s: the rest is ignored, as it is no PNG, JPEG, BMP or Netpbm picture",
		      name);
	position = AT_START;

	return false;
}

struct image image_load(const char *name, struct frames *frames)
{
	FILE *file = open_input(name);
	struct image image;

	image_next(file, name, frames, &image);
	position = AT_START;
	if (file != stdin)
		fclose(file);

	return image;
}
