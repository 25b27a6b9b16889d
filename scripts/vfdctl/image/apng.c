// SPDX-License-Identifier: GPL-2.0-only
/* Taking an animated PNG apart into ordinary ones, since libpng knows only those */

#include <err.h>
#include <png.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "animation.h"

/* A chunk is a length, a type, the data and a CRC. All but the data are words of this size. */
#define WORD		4
#define CHUNK_OVERHEAD	(3 * WORD)

/* The lengths of chunks, and the places of their fields (PNG, third edition, section 11) */
#define IHDR_LEN	13
#define ACTL_LEN	8
#define ACTL_PLAYS	4
#define FCTL_LEN	26
#define FCTL_WIDTH	4
#define FCTL_HEIGHT	8
#define FCTL_LEFT	12
#define FCTL_TOP	16
#define FCTL_DELAY	20
#define FCTL_DELAY_UNIT	22
#define FCTL_DISPOSAL	24
#define FCTL_BLEND	25

#define DEFAULT_DELAY_UNIT	100

/**
 * struct chunk - a part of the file
 * @type: its four letters
 * @data: what it holds
 * @len: the length of that
 * @end: where the next chunk begins
 */
struct chunk {
	char type[WORD + 1];
	const u8 *data;
	u32 len;
	size_t end;
};

static noreturn void refuse(const struct apng *apng, const char *cause)
{
	errx(EXIT_FAILURE, "%s: damaged PNG: %s", apng->name, cause);
}

/* Return: false unless a whole chunk begins @at. */
static bool chunk_at(const struct apng *apng, size_t at, struct chunk *chunk)
{
	const u8 *bytes;

	if (at > apng->size || apng->size - at < CHUNK_OVERHEAD)
		return false;
	bytes = apng->bytes + at;
	if (apng->size - at - CHUNK_OVERHEAD < png_get_uint_32(bytes))
		return false;

	*chunk = (struct chunk){ .data = bytes + 2 * WORD, .len = png_get_uint_32(bytes) };
	memcpy(chunk->type, bytes + WORD, WORD);
	chunk->end = at + CHUNK_OVERHEAD + chunk->len;

	return true;
}

/* Return: the place of a chunk before the first pixels, or SIZE_MAX. */
static size_t find_in_header(const struct apng *apng, const char *type)
{
	struct chunk chunk;

	for (size_t at = 0; chunk_at(apng, at, &chunk) && !equal(chunk.type, "IDAT");
	     at = chunk.end)
		if (equal(chunk.type, type))
			return at;

	return SIZE_MAX;
}

bool apng_begin(struct apng *apng)
{
	struct chunk chunk;

	if (!chunk_at(apng, find_in_header(apng, "acTL"), &chunk) || chunk.len != ACTL_LEN)
		return false;

	apng->header_at = find_in_header(apng, "IHDR");
	apng->palette_at = find_in_header(apng, "PLTE");
	apng->transparency_at = find_in_header(apng, "tRNS");
	apng->count = png_get_uint_32(chunk.data);
	apng->plays = png_get_uint_32(chunk.data + ACTL_PLAYS);

	return apng->count > 1;
}

static void check_sequence(struct apng *apng, const struct chunk *chunk)
{
	if (chunk->len < WORD || png_get_uint_32(chunk->data) != apng->sequence++)
		refuse(apng, "a part of its animation is missing or out of order");
}

static struct apng_frame read_control(struct apng *apng, const struct image *canvas)
{
	struct chunk chunk;
	struct area area;
	const u8 *data;

	do {
		if (!chunk_at(apng, apng->at, &chunk))
			refuse(apng, "its animation is cut short");
		apng->at = chunk.end;
	} while (!equal(chunk.type, "fcTL"));

	check_sequence(apng, &chunk);
	data = chunk.data;
	if (chunk.len != FCTL_LEN || data[FCTL_DISPOSAL] > FRAME_IS_UNDONE)
		refuse(apng, "the description of a frame makes no sense");

	area.left = png_get_uint_32(data + FCTL_LEFT);
	area.top = png_get_uint_32(data + FCTL_TOP);
	area.width = png_get_uint_32(data + FCTL_WIDTH);
	area.height = png_get_uint_32(data + FCTL_HEIGHT);
	if (!area.width || (u64)area.left + area.width > canvas->width ||
	    !area.height || (u64)area.top + area.height > canvas->height)
		refuse(apng, "a frame lies outside the picture");

	return (struct apng_frame){
		.area = area,
		.ms = png_get_uint_16(data + FCTL_DELAY) * 1000 /
		      (png_get_uint_16(data + FCTL_DELAY_UNIT) ?: DEFAULT_DELAY_UNIT),
		.disposal = data[FCTL_DISPOSAL],
		.blends = data[FCTL_BLEND],
	};
}

static void put_chunk(FILE *file, const char *type, const u8 *data, u32 len)
{
	static const u8 no_crc[WORD];
	u8 word[WORD];

	png_save_uint_32(word, len);
	fwrite(word, 1, WORD, file);
	fputs(type, file);
	fwrite(data, 1, len, file);
	fwrite(no_crc, 1, WORD, file);
}

/* A frame has the file's kind of pixel and its palette, but a size of its own. */
static void put_header(FILE *file, const struct apng *apng, struct area area)
{
	const size_t shared[] = { apng->palette_at, apng->transparency_at };
	struct chunk chunk;
	u8 header[IHDR_LEN];

	if (!chunk_at(apng, apng->header_at, &chunk) || chunk.len != IHDR_LEN)
		refuse(apng, "it has no header");
	memcpy(header, chunk.data, IHDR_LEN);
	png_save_uint_32(header, area.width);
	png_save_uint_32(header + WORD, area.height);
	put_chunk(file, "IHDR", header, IHDR_LEN);

	/* No palette is longer than this, and a longer chunk would be copied for every frame. */
	for (size_t i = 0; i < ARRAY_SIZE(shared); i++)
		if (chunk_at(apng, shared[i], &chunk) &&
		    chunk.len <= PNG_MAX_PALETTE_LENGTH * sizeof(png_color))
			put_chunk(file, chunk.type, chunk.data, chunk.len);
}

struct apng_frame apng_next_frame(struct apng *apng, const struct image *canvas)
{
	struct apng_frame frame = read_control(apng, canvas);
	FILE *file = open_memstream(&frame.chunks, &frame.size);
	struct chunk chunk;

	if (!file)
		errx(EXIT_FAILURE, "out of memory");

	put_header(file, apng, frame.area);
	for (; chunk_at(apng, apng->at, &chunk) && !equal(chunk.type, "fcTL");
	     apng->at = chunk.end) {
		if (equal(chunk.type, "IDAT")) {
			put_chunk(file, "IDAT", chunk.data, chunk.len);
		} else if (equal(chunk.type, "fdAT")) {
			check_sequence(apng, &chunk);
			put_chunk(file, "IDAT", chunk.data + WORD, chunk.len - WORD);
		}
	}
	if (ferror(file) || fclose(file))
		errx(EXIT_FAILURE, "out of memory");

	return frame;
}
