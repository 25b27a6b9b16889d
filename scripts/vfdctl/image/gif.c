// SPDX-License-Identifier: GPL-2.0-only
/*
 * GIF files, through giflib. A file is gone through twice: first without unpacking it, so that
 * one that is too long or cut short is refused at once.
 */

#include <ctype.h>
#include <err.h>
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "animation.h"

/**
 * struct reader - a file being read
 * @file: the file
 * @name: its name
 * @bytes: what has been read of it, since a pipe cannot be rewound
 * @size: how much that is
 * @at: how much of it giflib has had in this pass
 * @gif: giflib's state
 * @control: the present frame's delay, disposal and transparent colour
 * @plays: how often the frames are shown; 0 is without end
 * @lacks_trailer: the file ended without it
 * @is_unterminated: the file ended among the blocks of a frame
 */
struct reader {
	FILE *file;
	const char *name;
	u8 *bytes;
	size_t size;
	size_t at;
	GifFileType *gif;
	GraphicsControlBlock control;
	unsigned int plays;
	bool lacks_trailer;
	bool is_unterminated;
};

static noreturn void refuse(const struct reader *reader, const char *cause)
{
	errx(EXIT_FAILURE, "%s: damaged GIF: %s", reader->name, cause);
}

static void check(const struct reader *reader, int result)
{
	if (result == GIF_ERROR && reader->is_unterminated)
		image_cut_short(reader->file, reader->name);
	if (result == GIF_ERROR)
		refuse(reader, GifErrorString(reader->gif->Error) ?: "a block makes no sense");
}

/* Return: false at the end of the file, where the buffer has room to spare. */
static bool read_more(struct reader *reader)
{
	const size_t step = 1000000;
	size_t len;

	if (reader->size >= ANIMATION_MAX_MEGABYTES * step)
		errx(EXIT_FAILURE, "%s: too large: the most for a GIF is %u MB", reader->name,
		     ANIMATION_MAX_MEGABYTES);

	reader->bytes = realloc(reader->bytes, reader->size + step);
	if (!reader->bytes)
		errx(EXIT_FAILURE, "out of memory");

	len = fread(reader->bytes + reader->size, 1, step, reader->file);
	if (ferror(reader->file))
		err(EXIT_FAILURE, "%s", reader->name);
	reader->size += len;

	return len;
}

/* White space may be left. Zeros may not, as an unfinished download is filled up with them. */
static bool is_at_end(struct reader *reader)
{
	for (size_t at = reader->at; at < reader->size || read_more(reader); at++)
		if (!isspace(reader->bytes[at]))
			return false;

	return true;
}

static int on_read(GifFileType *gif, GifByteType *bytes, int len)
{
	struct reader *reader = gif->UserData;

	while (reader->at + len > reader->size)
		if (!read_more(reader))
			image_cut_short(reader->file, reader->name);
	memcpy(bytes, reader->bytes + reader->at, len);
	reader->at += len;

	return len;
}

static void begin_pass(struct reader *reader)
{
	int error;

	reader->at = 0;
	reader->gif = DGifOpen(reader, on_read, &error);
	if (!reader->gif)
		refuse(reader, GifErrorString(error));
}

/* Each block begins with its length. Return: true if the extension announces a frame. */
static bool read_extension(struct reader *reader)
{
	GifByteType *block;
	bool loops;
	int code;

	check(reader, DGifGetExtension(reader->gif, &code, &block));
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		check(reader, DGifExtensionToGCB(block[0], block + 1, &reader->control));
	loops = block && code == APPLICATION_EXT_FUNC_CODE && block[0] == 11 &&
		(!memcmp(block + 1, "NETSCAPE2.0", 11) || !memcmp(block + 1, "ANIMEXTS1.0", 11));

	while (block) {
		check(reader, DGifGetExtensionNext(reader->gif, &block));
		if (loops && block && block[0] >= 3 && block[1] == 1) {
			unsigned int repeats = block[2] | block[3] << 8;

			reader->plays = repeats ? repeats + 1 : 0;
		}
	}

	return code == GRAPHICS_EXT_FUNC_CODE;
}

/* Return: false at the end of the file, or true with the frame's place in gif->Image. */
static bool next_frame(struct reader *reader)
{
	bool is_announced = false;
	GifRecordType type;

	reader->control = (GraphicsControlBlock){ .TransparentColor = NO_TRANSPARENT_COLOR };
	for (;;) {
		/* As in a browser, the trailer may be missing. */
		reader->lacks_trailer = !is_announced && is_at_end(reader);
		if (reader->lacks_trailer)
			return false;
		check(reader, DGifGetRecordType(reader->gif, &type));
		if (type != EXTENSION_RECORD_TYPE)
			break;
		is_announced |= read_extension(reader);
	}
	if (type == TERMINATE_RECORD_TYPE)
		return false;

	check(reader, DGifGetImageHeader(reader->gif));

	return true;
}

/* If the file ends where a block should begin, the second pass finds whether pixels are lost. */
static void skip_pixels(struct reader *reader)
{
	GifByteType *block;

	do {
		if (reader->at == reader->size && !read_more(reader)) {
			reader->bytes[reader->size++] = 0;
			reader->is_unterminated = true;
		}
		check(reader, DGifGetCodeNext(reader->gif, &block));
	} while (block);
}

/* The first pass. The canvas grows to hold every frame. Return: the number of frames. */
static unsigned int count_frames(struct reader *reader, u32 *width, u32 *height)
{
	unsigned int count = 0;

	begin_pass(reader);
	*width = reader->gif->SWidth;
	*height = reader->gif->SHeight;

	while (next_frame(reader)) {
		const GifImageDesc *frame = &reader->gif->Image;

		animation_check_count(reader->name, ++count);
		image_check_size(reader->name, frame->Width, frame->Height);
		*width = MAX(*width, (u32)(frame->Left + frame->Width));
		*height = MAX(*height, (u32)(frame->Top + frame->Height));
		image_check_size(reader->name, *width, *height);
		skip_pixels(reader);
	}
	DGifCloseFile(reader->gif, NULL);
	if (!count)
		refuse(reader, "it holds no picture");

	return count;
}

static void draw_row(const struct reader *reader, struct image *canvas, const u8 *row, int y)
{
	const GifImageDesc *frame = &reader->gif->Image;
	const ColorMapObject *map = frame->ColorMap ?: reader->gif->SColorMap;

	for (int x = 0; x < frame->Width; x++) {
		const GifColorType *colour;

		if (row[x] == reader->control.TransparentColor)
			continue;
		if (!map || row[x] >= map->ColorCount)
			refuse(reader, "a colour is not in the palette");

		colour = &map->Colors[row[x]];
		image_put(canvas, frame->Left + x, frame->Top + y,
			  (const u8[]){ colour->Red, colour->Green, colour->Blue, WHITE });
	}
}

/* Return: true if the frame hides the whole canvas. */
static bool draw_frame(const struct reader *reader, struct image *canvas)
{
	/* The first row and the step: of a plain frame, then of each interlaced pass */
	static const u8 passes[][2] = { { 0, 1 }, { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 } };
	const GifImageDesc *frame = &reader->gif->Image;
	bool hides = (u32)(frame->Width * frame->Height) == canvas->width * canvas->height;
	int clear = reader->control.TransparentColor;
	u8 *row = allocate(frame->Width);

	for (size_t i = frame->Interlace; i < (frame->Interlace ? ARRAY_SIZE(passes) : 1); i++) {
		for (int y = passes[i][0]; y < frame->Height; y += passes[i][1]) {
			check(reader, DGifGetLine(reader->gif, row, frame->Width));
			draw_row(reader, canvas, row, y);
			if (clear != NO_TRANSPARENT_COLOR && memchr(row, clear, frame->Width))
				hides = false;
		}
	}
	free(row);

	return hides;
}

/* As in a browser, the background is transparent. */
static enum disposal disposal_of(const struct reader *reader)
{
	switch (reader->control.DisposalMode) {
	case DISPOSE_BACKGROUND:
		return FRAME_IS_CLEARED;
	case DISPOSE_PREVIOUS:
		return FRAME_IS_UNDONE;
	default:
		return FRAME_STAYS;
	}
}

struct image gif_load(FILE *file, const char *name, struct frames *frames)
{
	struct reader reader = { .file = file, .name = name, .plays = 1 };
	u32 width, height, count = count_frames(&reader, &width, &height);
	struct image canvas;

	/* Only unpacking the last frame could tell whether it is whole. */
	if (reader.is_unterminated && count > 1 && !frames)
		image_cut_short(file, name);
	if (reader.lacks_trailer && (count > 1 || reader.plays != 1))
		warnx("%s: the GIF has no end mark, and may have lost frames", name);

	if (frames)
		frames->plays = reader.plays;
	else
		count = 1;

	canvas = animation_canvas(name, count, width, height);
	begin_pass(&reader);
	for (unsigned int i = 0; i < count && next_frame(&reader); i++) {
		const GifImageDesc *frame = &reader.gif->Image;
		const struct area area = { frame->Left, frame->Top, frame->Width, frame->Height };
		enum disposal disposal = i + 1 < count ? disposal_of(&reader) : FRAME_STAYS;
		u8 *background = animation_save_background(&canvas, area, disposal);
		unsigned int ms = animation_delay(reader.control.DelayTime * 10);

		/* What shows through the first frame is dark, with or without --invert. */
		if (!draw_frame(&reader, &canvas) && !i)
			canvas.opposite.min = 0;
		if (count > 1)
			frames->add(frames, &canvas, ms);
		animation_restore_background(&canvas, area, background);
	}
	DGifCloseFile(reader.gif, NULL);
	free(reader.bytes);

	return canvas;
}
