// SPDX-License-Identifier: GPL-2.0-only
/* JPEG files, through libjpeg, and the orientation in any file's EXIF data, through libexif */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image.h"

/* libjpeg's headers need stdio.h, and then to come in this order. */
#include <jpeglib.h>
#include <jerror.h>
#include <libexif/exif-data.h>

/* libjpeg holds a progressive file whole. This is enough for 50 megapixels in full colour. */
#define MAX_MEGABYTES	320

/* Each scan is a pass over the picture, and may take only a few bytes. Encoders make about 10. */
#define MAX_SCANS	100

/* A photograph is shrunk as it is decoded, but both sides stay longer than any screen. */
#define MIN_SIDE	512
#define MAX_SCALE_DENOM	8

/* An unfinished download is filled up with zeros, which would decode as pixels. */
#define MAX_LAST_ZEROS	2

#define EXIF_MARKER	(JPEG_APP0 + 1)
#define EXIF_MAGIC	"Exif\0"

/* A camera's preview or gain map follows the photograph as a further JPEG (CIPA DC-007). */
#define MPF_MARKER	(JPEG_APP0 + 2)
#define MPF_MAGIC	"MPF"

/**
 * struct reader - a file being read
 * @jpeg: libjpeg's state
 * @file: the file
 * @name: its name
 * @orientation: EXIF's number from 1 to 8, or 0 until there is one
 * @has_attachments: what follows the picture belongs to it
 * @lacks_end: the file has ended without its marker
 * @zeros: how many zero bytes have come last
 * @scanned: a bit for each component that has had a scan
 * @buffer: what libjpeg has been given of the file
 */
struct reader {
	struct jpeg_decompress_struct jpeg;
	FILE *file;
	const char *name;
	unsigned int orientation;
	bool has_attachments;
	bool lacks_end;
	size_t zeros;
	unsigned int scanned;
	u8 buffer[BUFSIZ];
};

static noreturn void on_error(j_common_ptr jpeg)
{
	const struct reader *reader = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	if (reader->lacks_end)
		image_cut_short(reader->file, reader->name);

	jpeg->err->format_message(jpeg, message);
	switch (jpeg->err->msg_code) {
	case JERR_OUT_OF_MEMORY:
		errx(EXIT_FAILURE, "%s: out of memory", reader->name);
	case JERR_NO_BACKING_STORE:
		errx(EXIT_FAILURE, "%s: too large: this progressive JPEG needs over %u MB",
		     reader->name, MAX_MEGABYTES);
	case JERR_IMAGE_TOO_BIG:
		image_check_size(reader->name, reader->jpeg.image_width, reader->jpeg.image_height);
		break;
	case JERR_BAD_PRECISION:
	case JERR_SOF_UNSUPPORTED:
		errx(EXIT_FAILURE, "%s: %s; save it as an ordinary JPEG", reader->name, message);
	}

	errx(EXIT_FAILURE, "%s: damaged JPEG: %s", reader->name, message);
}

/* libjpeg only warns of damage, and makes up the rest of the picture. */
static void on_message(j_common_ptr jpeg, int level)
{
	const struct reader *reader = jpeg->client_data;

	if (level >= 0)
		return;

	switch (jpeg->err->msg_code) {
	case JWRN_ADOBE_XFORM:
	case JWRN_JFIF_MAJOR:
	case JWRN_NOT_SEQUENTIAL:
		return;
	case JWRN_EXTRANEOUS_DATA:
		if (reader->lacks_end)
			on_error(jpeg);
		/* Damage leaves bytes over, but so do some cameras. */
		if (reader->jpeg.input_scan_number && !jpeg->err->num_warnings++)
			warnx("%s: the JPEG has stray bytes, and may be damaged", reader->name);
		return;
	default:
		on_error(jpeg);
	}
}

static void on_progress(j_common_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;

	for (int i = 0; i < reader->jpeg.comps_in_scan; i++)
		reader->scanned |= 1 << reader->jpeg.cur_comp_info[i]->component_index;
	if (reader->jpeg.input_scan_number > MAX_SCANS)
		errx(EXIT_FAILURE, "%s: too large: it has over %u scans", reader->name, MAX_SCANS);
}

/* This stops at whatever may be the end marker, since the next picture may be long in coming. */
static boolean fill_buffer(j_decompress_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	size_t len = 0;
	int byte;

	while (len < sizeof(reader->buffer) && (byte = getc_unlocked(reader->file)) != EOF) {
		reader->buffer[len++] = byte;
		reader->zeros = byte ? 0 : reader->zeros + 1;
		if (byte == JPEG_EOI && (len == 1 || reader->buffer[len - 2] == 0xff))
			break;
	}

	/* As in a browser, the marker may be missing. libjpeg complains if it wants more. */
	if (!len) {
		if (reader->lacks_end || reader->zeros > MAX_LAST_ZEROS || ferror(reader->file))
			image_cut_short(reader->file, reader->name);
		reader->lacks_end = true;
		reader->buffer[len++] = 0xff;
		reader->buffer[len++] = JPEG_EOI;
	}

	jpeg->src->next_input_byte = reader->buffer;
	jpeg->src->bytes_in_buffer = len;

	return TRUE;
}

static u8 next_byte(j_decompress_ptr jpeg)
{
	if (!jpeg->src->bytes_in_buffer)
		fill_buffer(jpeg);
	jpeg->src->bytes_in_buffer--;

	return *jpeg->src->next_input_byte++;
}

static void skip_bytes(j_decompress_ptr jpeg, long count)
{
	while (count-- > 0)
		next_byte(jpeg);
}

static void do_nothing(j_decompress_ptr jpeg)
{
}

unsigned int exif_orientation(const u8 *bytes, size_t size)
{
	u8 *segment = allocate(sizeof(EXIF_MAGIC) + size);
	unsigned int orientation = 0;
	const ExifEntry *entry;
	ExifData *exif;

	/* libexif takes the data only as a JPEG holds it. */
	memcpy(mempcpy(segment, EXIF_MAGIC, sizeof(EXIF_MAGIC)), bytes, size);
	exif = exif_data_new_from_data(segment, sizeof(EXIF_MAGIC) + size);
	if (!exif)
		errx(EXIT_FAILURE, "out of memory");

	entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif));
	exif_data_unref(exif);
	free(segment);

	return orientation;
}

/* jpeg_save_markers() would keep every such segment, however many there are. */
static boolean on_segment(j_decompress_ptr jpeg)
{
	struct reader *reader = jpeg->client_data;
	unsigned int size = next_byte(jpeg) << 8;
	u8 *bytes;

	size += next_byte(jpeg);
	size -= MIN(size, 2);
	bytes = allocate(size + sizeof(EXIF_MAGIC));
	for (unsigned int i = 0; i < size; i++)
		bytes[i] = next_byte(jpeg);

	if (!memcmp(bytes, MPF_MAGIC, sizeof(MPF_MAGIC)))
		reader->has_attachments = true;
	if (!reader->orientation && size > sizeof(EXIF_MAGIC) &&
	    !memcmp(bytes, EXIF_MAGIC, sizeof(EXIF_MAGIC)))
		reader->orientation = exif_orientation(bytes + sizeof(EXIF_MAGIC),
						       size - sizeof(EXIF_MAGIC));
	free(bytes);

	return TRUE;
}

/* In CMYK, Adobe's programs and most others store inverted values, so that 0 is full ink. */
static void to_rgba(const struct jpeg_decompress_struct *jpeg, const u8 *pixel, u8 rgba[4])
{
	u8 flip = jpeg->saw_Adobe_marker ? 0 : WHITE;

	for (int i = 0; i < 3; i++) {
		if (jpeg->out_color_space == JCS_CMYK)
			rgba[i] = (pixel[i] ^ flip) * (pixel[3] ^ flip) / WHITE;
		else
			rgba[i] = *pixel;
	}
	rgba[3] = WHITE;
}

static struct image read_rows(struct jpeg_decompress_struct *jpeg)
{
	struct image image = image_new(jpeg->output_width, jpeg->output_height);
	u8 rgba[4], *row = allocate(image.width * jpeg->output_components);

	for (unsigned int y = 0; y < image.height; y++) {
		jpeg_read_scanlines(jpeg, &row, 1);
		for (unsigned int x = 0; x < image.width; x++) {
			to_rgba(jpeg, row + x * jpeg->output_components, rgba);
			image_put(&image, x, y, rgba);
		}
	}
	free(row);

	return image;
}

/* libjpeg does not complain if whole scans are lost, or any part of arithmetic coding. */
static bool is_known_to_be_whole(const struct reader *reader)
{
	const struct jpeg_decompress_struct *jpeg = &reader->jpeg;

	for (int i = 0; jpeg->progressive_mode && i < jpeg->num_components; i++)
		for (int k = 0; k < DCTSIZE2; k++)
			if (jpeg->coef_bits[i][k])
				return false;

	return !jpeg->arith_code && reader->scanned == (1U << jpeg->num_components) - 1;
}

struct image jpeg_load(FILE *file, const char *name, bool *has_attachments)
{
	struct jpeg_source_mgr source = {
		.init_source = do_nothing,
		.fill_input_buffer = fill_buffer,
		.skip_input_data = skip_bytes,
		.resync_to_restart = jpeg_resync_to_restart,
		.term_source = do_nothing,
	};
	struct jpeg_progress_mgr progress = { .progress_monitor = on_progress };
	struct reader reader = { .file = file, .name = name };
	struct jpeg_decompress_struct *jpeg = &reader.jpeg;
	struct jpeg_error_mgr errors;
	struct image image;
	bool is_whole;

	jpeg->client_data = &reader;
	jpeg->err = jpeg_std_error(&errors);
	errors.error_exit = on_error;
	errors.emit_message = on_message;
	jpeg_create_decompress(jpeg);
	jpeg->progress = &progress;
	jpeg->mem->max_memory_to_use = MAX_MEGABYTES * 1000000L;
	jpeg_set_marker_processor(jpeg, EXIF_MARKER, on_segment);
	jpeg_set_marker_processor(jpeg, MPF_MARKER, on_segment);
	jpeg->src = &source;

	jpeg_read_header(jpeg, TRUE);
	image_check_size(name, jpeg->image_width, jpeg->image_height);

	jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
	jpeg->scale_num = 1;
	jpeg->scale_denom = MAX_SCALE_DENOM;
	while (jpeg->scale_denom > 1 &&
	       MIN(jpeg->image_width, jpeg->image_height) < MIN_SIDE * jpeg->scale_denom)
		jpeg->scale_denom /= 2;

	jpeg_start_decompress(jpeg);
	image = read_rows(jpeg);
	is_whole = is_known_to_be_whole(&reader);
	jpeg_finish_decompress(jpeg);
	if (reader.lacks_end && !is_whole)
		image_cut_short(file, name);
	jpeg_destroy_decompress(jpeg);
	image_make_upright(&image, reader.orientation);
	*has_attachments = reader.has_attachments;

	return image;
}
