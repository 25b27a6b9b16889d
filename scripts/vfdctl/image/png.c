// SPDX-License-Identifier: GPL-2.0-only
/* PNG files, through libpng */

#include <ctype.h>
#include <err.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "animation.h"

#define RGBA		4
#define ALPHA		3
#define SIGNATURE_LEN	8
#define MAX_COPY_SIZE	(ANIMATION_MAX_MEGABYTES * 1000000)

/**
 * struct reader - a file, or one frame of an animation, being read
 * @file: the file
 * @name: its name
 * @png: libpng's state
 * @info: what libpng has found
 * @copy: keeps what is read for as long as the file may be an animation, and is NULL otherwise
 * @bytes: the content of @copy
 * @size: the length of that
 * @orientation: EXIF's number from 1 to 8, or 0 until there is one
 * @is_animated: the file is known to be an animation
 * @has_all_rows: the file may end now
 */
struct reader {
	FILE *file;
	const char *name;
	png_struct *png;
	png_info *info;
	FILE *copy;
	char *bytes;
	size_t size;
	unsigned int orientation;
	bool is_animated;
	bool has_all_rows;
};

static noreturn void on_error(png_struct *png, const char *message)
{
	const struct reader *reader = png_get_error_ptr(png);

	errx(EXIT_FAILURE, "%s: damaged PNG: %s", reader->name, message);
}

/* libpng warns about chunks that make no difference here. */
static void on_warning(png_struct *png, const char *message)
{
}

static void end_copy(struct reader *reader)
{
	if (reader->copy && (ferror(reader->copy) || fclose(reader->copy)))
		errx(EXIT_FAILURE, "out of memory");
	reader->copy = NULL;
}

static void on_read(png_struct *png, u8 *bytes, size_t len)
{
	struct reader *reader = png_get_io_ptr(png);

	if (fread(bytes, 1, len, reader->file) < len) {
		if (reader->has_all_rows && !ferror(reader->file))
			png_longjmp(png, 1);
		image_cut_short(reader->file, reader->name);
	}
	if (!reader->copy || (png_get_io_state(png) & PNG_IO_SIGNATURE))
		return;

	if (ftell(reader->copy) + len <= MAX_COPY_SIZE)
		fwrite(bytes, 1, len, reader->copy);
	else if (reader->is_animated)
		errx(EXIT_FAILURE, "%s: too large: the most for an animated PNG is %u MB",
		     reader->name, ANIMATION_MAX_MEGABYTES);
	else
		end_copy(reader);
}

/* Return: true if the chunk may be dropped, which a small first letter says. */
static int on_chunk(png_struct *png, png_unknown_chunk *chunk)
{
	struct reader *reader = png_get_user_chunk_ptr(png);

	if (exif_orientation && chunk->size && equal((const char *)chunk->name, "eXIf"))
		reader->orientation = exif_orientation(chunk->data, chunk->size);

	return islower(*chunk->name);
}

/* Reading begins after @skipped bytes of the signature. */
static void begin(struct reader *reader, int skipped)
{
	png_struct *png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error,
						 on_warning);

	reader->png = png;
	reader->info = png_create_info_struct(png);
	if (!reader->info)
		errx(EXIT_FAILURE, "libpng cannot start");

	png_set_read_fn(png, reader, on_read);
	png_set_sig_bytes(png, skipped);
	/* Our own limits come with better messages. */
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_chunk_malloc_max(png, MAX_COPY_SIZE);
	/* Text and profiles may unpack to any size, so they go to on_chunk() as they are. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_read_user_chunk_fn(png, reader, on_chunk);
	/* Some distributions patch libpng to know these. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, (const u8 *)"acTL\0fcTL\0fdAT", 3);
}

/*
 * An interlaced file is seven small pictures. Putting their pixels in place
 * here saves holding the whole of it in colour.
 */
static void read_pass(png_struct *png, struct image *image, struct area area, bool blends,
		      bool interlaced, int pass)
{
	unsigned int left = interlaced ? PNG_PASS_START_COL(pass) : 0;
	unsigned int top = interlaced ? PNG_PASS_START_ROW(pass) : 0;
	unsigned int across = interlaced ? PNG_PASS_COL_OFFSET(pass) : 1;
	unsigned int down = interlaced ? PNG_PASS_ROW_OFFSET(pass) : 1;
	u8 *row = allocate(area.width * RGBA);

	for (unsigned int y = top; y < area.height && left < area.width; y += down) {
		const u8 *pixel = row;

		png_read_row(png, row, NULL);
		for (unsigned int x = left; x < area.width; x += across, pixel += RGBA) {
			u8 *dot = image_dot(image, area.left + x, area.top + y);
			u8 behind = blends ? *dot * (WHITE - pixel[ALPHA]) / WHITE : 0;

			image_put(image, area.left + x, area.top + y, pixel);
			*dot += behind;
		}
	}
	free(row);
}

static void read_rows(const struct reader *reader, struct image *image, struct area area,
		      bool blends)
{
	png_struct *png = reader->png;
	bool interlaced = png_get_interlace_type(png, reader->info) == PNG_INTERLACE_ADAM7;

	png_set_expand(png);
	png_set_scale_16(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, WHITE, PNG_FILLER_AFTER);
	png_read_update_info(png, reader->info);

	for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++)
		read_pass(png, image, area, blends, interlaced, pass);
}

/* As in a browser, a file is good if it lacks only what follows its pixels. */
static void read_end(struct reader *reader)
{
	reader->has_all_rows = true;
	if (!setjmp(png_jmpbuf(reader->png)))
		png_read_end(reader->png, reader->info);
}

static void draw_frame(const char *name, const struct apng_frame *frame, struct image *canvas)
{
	struct reader reader = { .file = fmemopen(frame->chunks, frame->size, "r"), .name = name };

	if (!reader.file)
		errx(EXIT_FAILURE, "out of memory");

	begin(&reader, SIGNATURE_LEN);
	/* The CRCs were checked as the file was read. */
	png_set_crc_action(reader.png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
	png_read_info(reader.png, reader.info);
	read_rows(&reader, canvas, frame->area, frame->blends);
	png_destroy_read_struct(&reader.png, &reader.info, NULL);
	fclose(reader.file);
}

static void read_frames(struct apng *apng, struct image *canvas, unsigned int orientation,
			struct frames *frames)
{
	/* The ordinary picture is on the canvas, and need not be a part of the animation. */
	memset(canvas->dots, 0, canvas->width * canvas->height);
	frames->plays = apng->plays;

	for (u32 left = apng->count; left--;) {
		struct apng_frame frame = apng_next_frame(apng, canvas);
		u8 *background = animation_save_background(canvas, frame.area,
							   left ? frame.disposal : FRAME_STAYS);
		struct image upright;

		draw_frame(apng->name, &frame, canvas);
		free(frame.chunks);
		upright = image_upright(canvas, orientation);
		frames->add(frames, &upright, animation_delay(frame.ms));
		free(upright.dots);
		animation_restore_background(canvas, frame.area, background);
	}
}

/* Return: the animation as far as it has been read. */
static struct apng copied_so_far(const struct reader *reader)
{
	if (reader->copy && fflush(reader->copy))
		errx(EXIT_FAILURE, "out of memory");

	return (struct apng){
		.name = reader->name,
		.bytes = (const u8 *)reader->bytes,
		.size = reader->size,
	};
}

struct image png_load(FILE *file, const char *name, struct frames *frames)
{
	struct reader reader = { .file = file, .name = name };
	struct area area = {};
	struct image image;
	struct apng apng;

	reader.copy = open_memstream(&reader.bytes, &reader.size);
	if (!reader.copy)
		errx(EXIT_FAILURE, "out of memory");

	begin(&reader, 2);
	png_read_info(reader.png, reader.info);
	area.width = png_get_image_width(reader.png, reader.info);
	area.height = png_get_image_height(reader.png, reader.info);
	image_check_size(name, area.width, area.height);

	apng = copied_so_far(&reader);
	reader.is_animated = frames && apng_begin(&apng);
	if (reader.is_animated) {
		/* To libpng, the frames are chunks whose damage does not matter. */
		png_set_crc_action(reader.png, PNG_CRC_NO_CHANGE, PNG_CRC_ERROR_QUIT);
		image = animation_canvas(name, apng.count, area.width, area.height);
	} else {
		end_copy(&reader);
		image = image_new(area.width, area.height);
	}

	read_rows(&reader, &image, area, false);
	read_end(&reader);
	end_copy(&reader);
	png_destroy_read_struct(&reader.png, &reader.info, NULL);

	if (reader.is_animated) {
		apng.bytes = (const u8 *)reader.bytes;
		apng.size = reader.size;
		read_frames(&apng, &image, reader.orientation, frames);
	}
	free(reader.bytes);
	image_make_upright(&image, reader.orientation);

	return image;
}

void png_save(FILE *file, const char *name, const struct image *image)
{
	png_image png = {
		.version = PNG_IMAGE_VERSION,
		.width = image->width,
		.height = image->height,
		.format = PNG_FORMAT_GRAY,
	};

	if (!png_image_write_to_stdio(&png, file, false, image->dots, 0, NULL))
		errx(EXIT_FAILURE, "%s: %s", name, png.message);
}
