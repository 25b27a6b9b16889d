// SPDX-License-Identifier: GPL-2.0-only
/*
 * BMP and XBM files, through gdk-pixbuf. It brings GLib with it, so it is loaded only when such
 * a file comes. Its few calls are declared here, which spares the user GLib's build tools.
 */

#include <ctype.h>
#include <dlfcn.h>
#include <endian.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image.h"

#define LIBRARY	"libgdk_pixbuf-2.0.so.0"
#define PACKAGE	"libgdk-pixbuf-2.0-0"

/**
 * struct bmp_start - what every BMP begins with, in little-endian numbers
 * @magic: "BM"
 * @file_size: its length, which some programs get wrong
 * @reserved: unused
 * @offset: where the pixels begin
 * @header_size: the length of the header that begins with this number
 */
struct [[gnu::packed]] bmp_start {
	char magic[2];
	u32 file_size;
	u32 reserved;
	u32 offset;
	u32 header_size;
};

#define BMP_MAX_HEADER	0xffffff

/* GLib's GError */
struct gerror {
	u32 domain;
	int code;
	char *message;
};

/* GDK_PIXBUF_ERROR_INSUFFICIENT_MEMORY */
#define NO_MEMORY	1

static void *(*gdk_pixbuf_loader_new_with_type)(const char *type, struct gerror **error);
static int (*gdk_pixbuf_loader_write)(void *loader, const void *bytes, size_t len,
				      struct gerror **error);
static int (*gdk_pixbuf_loader_close)(void *loader, struct gerror **error);
static void *(*gdk_pixbuf_loader_get_pixbuf)(void *loader);
static int (*gdk_pixbuf_get_n_channels)(const void *pixbuf);
static int (*gdk_pixbuf_get_rowstride)(const void *pixbuf);
static const u8 *(*gdk_pixbuf_read_pixels)(const void *pixbuf);
static unsigned long (*g_signal_connect_data)(void *object, const char *signal, void *handler,
					      void *data, void *destroy, int flags);
static void (*g_object_unref)(void *object);

/**
 * struct reader - a file being read
 * @file: the file
 * @name: its name
 * @format: what it is, for messages
 * @loader: the library's state
 * @error: what the library last refused
 * @width: pixels across, once the library knows
 * @height: pixels down
 * @rows: how many of them it has decoded
 */
struct reader {
	FILE *file;
	const char *name;
	const char *format;
	void *loader;
	struct gerror *error;
	u32 width;
	u32 height;
	u32 rows;
};

static bool load_library(void)
{
	void *library = dlopen(LIBRARY, RTLD_LAZY);

#define FIND(function)	((function) = dlsym(library, #function))
	return library && FIND(gdk_pixbuf_loader_new_with_type) && FIND(gdk_pixbuf_loader_write) &&
	       FIND(gdk_pixbuf_loader_close) && FIND(gdk_pixbuf_loader_get_pixbuf) &&
	       FIND(gdk_pixbuf_get_n_channels) && FIND(gdk_pixbuf_get_rowstride) &&
	       FIND(gdk_pixbuf_read_pixels) && FIND(g_signal_connect_data) && FIND(g_object_unref);
}

static noreturn void refuse(const struct reader *reader, const char *cause)
{
	errx(EXIT_FAILURE, "%s: damaged %s: %s", reader->name, reader->format, cause);
}

static void check(const struct reader *reader, bool success)
{
	if (success)
		return;
	if (reader->error && reader->error->code == NO_MEMORY)
		errx(EXIT_FAILURE, "%s: out of memory", reader->name);

	refuse(reader, reader->error ? reader->error->message : "it cannot be decoded");
}

/* This comes before the library takes memory for the pixels. */
static void on_size(void *loader, int width, int height, struct reader *reader)
{
	image_check_size(reader->name, width, height);
	reader->width = width;
	reader->height = height;
}

static void on_rows(void *loader, int x, int y, int width, int height, struct reader *reader)
{
	reader->rows += height;
}

static void begin(struct reader *reader, const char *type)
{
	if (!g_object_unref && !load_library())
		errx(EXIT_FAILURE, "%s: %s needs a library: sudo apt install %s (%s)", reader->name,
		     reader->format, PACKAGE, dlerror());

	reader->loader = gdk_pixbuf_loader_new_with_type(type, &reader->error);
	if (!reader->loader)
		errx(EXIT_FAILURE, "%s: gdk-pixbuf: %s", reader->name, reader->error->message);

	g_signal_connect_data(reader->loader, "size-prepared", on_size, reader, NULL, 0);
	g_signal_connect_data(reader->loader, "area-updated", on_rows, reader, NULL, 0);
}

static void loader_write(struct reader *reader, const void *bytes, size_t len)
{
	check(reader, gdk_pixbuf_loader_write(reader->loader, bytes, len, &reader->error));
}

static struct image finish(struct reader *reader, u8 flip)
{
	const u8 *row, *pixel;
	struct image image;
	const void *pixbuf;
	int channels;

	check(reader, gdk_pixbuf_loader_close(reader->loader, &reader->error));
	pixbuf = gdk_pixbuf_loader_get_pixbuf(reader->loader);
	check(reader, pixbuf);

	image = image_for_file(reader->name, reader->width, reader->height);
	channels = gdk_pixbuf_get_n_channels(pixbuf);
	row = gdk_pixbuf_read_pixels(pixbuf);
	for (unsigned int y = 0; y < image.height; y++, row += gdk_pixbuf_get_rowstride(pixbuf)) {
		pixel = row;
		for (unsigned int x = 0; x < image.width; x++, pixel += channels)
			image_put(&image, x, y,
				  (const u8[]){ pixel[0] ^ flip, pixel[1] ^ flip, pixel[2] ^ flip,
						channels > 3 ? pixel[3] : WHITE });
	}
	g_object_unref(reader->loader);

	return image;
}

struct image bmp_load(FILE *file, const char *name)
{
	struct reader reader = { .file = file, .name = name, .format = "BMP" };
	struct bmp_start start;
	u8 bytes[BUFSIZ];
	s64 left;

	begin(&reader, "bmp");

	/* The library takes memory for whatever lies before the pixels, however much is claimed. */
	if (!fread(&start, sizeof(start), 1, file))
		image_cut_short(file, name);
	if (MAX(le32toh(start.offset), le32toh(start.header_size)) > BMP_MAX_HEADER)
		refuse(&reader, "its header is of an absurd size");
	loader_write(&reader, &start, sizeof(start));
	left = (s64)le32toh(start.file_size) - (s64)sizeof(start);

	/*
	 * The library does not report missing rows, so they are counted here. The file's size only
	 * serves to leave a stream at the next picture.
	 */
	while (!reader.height || reader.rows < reader.height) {
		size_t len = fread(bytes, 1, left > 0 ? MIN(left, BUFSIZ) : BUFSIZ, file);

		if (!len)
			image_cut_short(file, name);
		loader_write(&reader, bytes, len);
		left -= len;
	}
	while (left > 0 && getc(file) != EOF)
		left--;

	return finish(&reader, 0);
}

/* Return: the next byte of C source, with a space in place of a comment. */
static int next_code(const struct reader *reader)
{
	int byte = getc(reader->file), last = 0;

	if (byte == '/') {
		bool line = getc(reader->file) == '/';

		while ((byte = getc(reader->file)) != EOF) {
			if (line ? byte == '\n' : last == '*' && byte == '/')
				return ' ';
			last = byte;
		}
	}
	if (byte == EOF)
		image_cut_short(reader->file, reader->name);

	return byte;
}

/* Return: false at a brace, or true with the next name or number in @word. */
static bool next_word(const struct reader *reader, char *word, size_t size)
{
	size_t len = 0;
	int byte;

	while (byte = next_code(reader), byte != '{' && byte != '}') {
		if (!isalnum(byte) && len)
			break;
		if (isalnum(byte) && len < size - 1)
			word[len++] = byte;
	}
	if (len)
		ungetc(byte, reader->file);
	word[len] = '\0';

	return len;
}

static u32 to_number(const struct reader *reader, const char *word, u32 max)
{
	char *end;
	u64 number = strtoull(word, &end, 0);

	if (!*word || *end || number > max)
		refuse(reader, text("'%s' is no number from 0 to %u", word, max));

	return number;
}

/*
 * The library knows few ways to declare the array, takes comments for numbers, sets no limit to
 * the size and loses the high bits of X10's words. So it is given the plainest X11 spelling.
 */
struct image xbm_load(FILE *file, const char *name)
{
	struct reader reader = { .file = file, .name = name, .format = "XBM" };
	u32 width = 0, height = 0, unit = 8;
	char word[32];
	char *header;

	while (next_word(&reader, word, sizeof(word))) {
		u32 *side = equal(word, "width") ? &width : equal(word, "height") ? &height : NULL;

		if (equal(word, "short"))
			unit = 16;
		if (side && next_word(&reader, word, sizeof(word)) && isdigit(*word))
			*side = to_number(&reader, word, ~0U);
	}
	image_check_size(name, width, height);

	begin(&reader, "xbm");
	header = text("#define a_width %u\n#define a_height %u\nstatic char a_bits[] = {\n", width,
		      height);
	loader_write(&reader, header, strlen(header));

	for (u32 y = 0; y < height; y++) {
		for (u32 x = 0, bits = 0; x < width; x += 8, bits >>= 8) {
			if (x % unit == 0) {
				if (!next_word(&reader, word, sizeof(word)))
					refuse(&reader, "it has too few numbers for its size");
				bits = to_number(&reader, word, (1 << unit) - 1);
			}
			loader_write(&reader, word, sprintf(word, "%#x,", bits & 0xff));
		}
	}
	if (next_word(&reader, word, sizeof(word)))
		refuse(&reader, "it has too many numbers for its size");

	/* A set bit is the foreground, which the library makes black and the screen lights. */
	return finish(&reader, WHITE);
}
