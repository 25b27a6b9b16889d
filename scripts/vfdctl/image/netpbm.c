// SPDX-License-Identifier: GPL-2.0-only
/* Netpbm files: P1 to P3 in digits, P4 to P6 in binary, and P7 (PAM) */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "image.h"

#define MAX_MAXVAL	65535

/**
 * struct reader - a file being read
 * @file: the file
 * @name: its name
 * @kind: the digit after its 'P'
 * @width: pixels across
 * @height: pixels down
 * @depth: samples in a pixel: grey, grey and alpha, RGB, or RGB and alpha
 * @maxval: the sample for white
 * @crlf: a line of the header ended in CR LF
 * @bits: the P4 byte being used up
 */
struct reader {
	FILE *file;
	const char *name;
	char kind;
	u32 width;
	u32 height;
	u32 depth;
	u32 maxval;
	bool crlf;
	u8 bits;
};

static noreturn void refuse(const struct reader *reader, const char *cause)
{
	errx(EXIT_FAILURE, "%s: damaged Netpbm: %s", reader->name, cause);
}

static int next_byte(struct reader *reader)
{
	int byte = getc_unlocked(reader->file);

	if (byte == EOF)
		image_cut_short(reader->file, reader->name);

	return byte;
}

/* Return: the first byte that is neither white space nor in a comment. */
static int skip_space(struct reader *reader)
{
	bool comment = false;

	for (int byte, last = 0;; last = byte) {
		byte = next_byte(reader);
		reader->crlf |= last == '\r' && byte == '\n';
		comment = byte == '#' || (comment && byte != '\n' && byte != '\r');
		if (!comment && !isspace(byte))
			return byte;
	}
}

static u32 next_number(struct reader *reader)
{
	int byte = skip_space(reader);
	u64 number = 0;

	if (!isdigit(byte))
		refuse(reader, "something else stands where a number should");

	for (; isdigit(byte); byte = getc_unlocked(reader->file)) {
		number = number * 10 + byte - '0';
		if (number != (u32)number)
			refuse(reader, "a number is too large");
	}
	ungetc(byte, reader->file);

	return number;
}

static void next_word(struct reader *reader, char *word, size_t size)
{
	int byte = skip_space(reader);

	for (; !isspace(byte) && --size; byte = next_byte(reader))
		*word++ = byte;
	*word = '\0';
	ungetc(byte, reader->file);
}

static void read_pam_header(struct reader *reader)
{
	char word[32];

	do {
		next_word(reader, word, sizeof(word));
		if (equal(word, "WIDTH"))
			reader->width = next_number(reader);
		else if (equal(word, "HEIGHT"))
			reader->height = next_number(reader);
		else if (equal(word, "DEPTH"))
			reader->depth = next_number(reader);
		else if (equal(word, "MAXVAL"))
			reader->maxval = next_number(reader);
		else if (equal(word, "TUPLTYPE"))
			next_word(reader, word, sizeof(word));
		else if (!equal(word, "ENDHDR"))
			refuse(reader, "the header has an unknown line");
	} while (!equal(word, "ENDHDR"));
}

/* One byte of white space comes before binary samples, which may look like more of it. */
static void end_header(struct reader *reader)
{
	int byte = next_byte(reader);

	/* The header of a PAM is in lines, so only the end of its last line counts. */
	while (reader->kind == '7' && isblank(byte))
		byte = next_byte(reader);
	if (byte == '#')
		while (byte != '\n' && byte != '\r')
			byte = next_byte(reader);
	if (!isspace(byte))
		refuse(reader, "the header runs into the samples");
	if (byte == '\r' && reader->crlf)
		next_byte(reader);
}

static void read_header(struct reader *reader)
{
	if (reader->kind == '7') {
		read_pam_header(reader);
	} else {
		reader->width = next_number(reader);
		reader->height = next_number(reader);
		reader->depth = strchr("36", reader->kind) ? 3 : 1;
		reader->maxval = strchr("14", reader->kind) ? 1 : next_number(reader);
	}

	if (!reader->maxval || reader->maxval > MAX_MAXVAL)
		refuse(reader, "the maximum value is not from 1 to 65535");
	if (!reader->depth || reader->depth > 4)
		refuse(reader, "the depth is not from 1 to 4");
	if (reader->kind >= '4')
		end_header(reader);
}

/* In a bitmap, 1 is black. */
static u32 next_sample(struct reader *reader, unsigned int x)
{
	u32 sample;

	switch (reader->kind) {
	case '1':
		return '1' - skip_space(reader);
	case '2':
	case '3':
		return next_number(reader);
	case '4':
		reader->bits = x % 8 ? reader->bits << 1 : next_byte(reader);
		return !(reader->bits & 0x80);
	default:
		sample = next_byte(reader);
		return reader->maxval > WHITE ? sample << 8 | next_byte(reader) : sample;
	}
}

static void read_pixel(struct reader *reader, struct image *image, unsigned int x, unsigned int y)
{
	u8 pixel[4] = { 0, WHITE, 0, WHITE };

	for (unsigned int i = 0; i < reader->depth; i++) {
		u32 sample = next_sample(reader, x);

		if (sample > reader->maxval)
			refuse(reader, "a sample is out of range");
		pixel[i] = (sample * WHITE + reader->maxval / 2) / reader->maxval;
	}

	if (reader->depth < 3)
		image_put(image, x, y, (const u8[]){ pixel[0], pixel[0], pixel[0], pixel[1] });
	else
		image_put(image, x, y, pixel);
}

struct image netpbm_load(FILE *file, const char *name, char kind)
{
	struct reader reader = { .file = file, .name = name, .kind = kind };
	struct image image;

	read_header(&reader);
	image = image_for_file(name, reader.width, reader.height);
	for (unsigned int y = 0; y < image.height; y++)
		for (unsigned int x = 0; x < image.width; x++)
			read_pixel(&reader, &image, x, y);

	return image;
}

static void save_bits(FILE *file, const struct image *image, unsigned int y)
{
	for (unsigned int left = 0; left < image->width; left += 8) {
		u8 bits = 0;

		for (unsigned int x = left; x < left + 8 && x < image->width; x++)
			bits |= *image_dot(image, x, y) ? 0 : 0x80 >> x % 8;
		putc(bits, file);
	}
}

void netpbm_save(FILE *file, char kind, const struct image *image)
{
	unsigned int depth = kind == '6' ? 3 : 1;

	fprintf(file, "P%c\n%u %u\n%s", kind, image->width, image->height,
		kind == '4' ? "" : "255\n");

	for (unsigned int y = 0; y < image->height; y++) {
		if (kind == '4')
			save_bits(file, image, y);
		else
			for (unsigned int i = 0; i < image->width * depth; i++)
				putc(*image_dot(image, i / depth, y), file);
	}
}
