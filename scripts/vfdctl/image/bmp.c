// SPDX-License-Identifier: GPL-2.0-only
/*
 * BMP files, through gdk-pixbuf. It brings GLib with it, so it is loaded only when such a file
 * comes. Its few calls are declared here, which spares the user GLib's build tools.
 */

#include <dlfcn.h>
#include <endian.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "image.h"

#define LIBRARY	"libgdk_pixbuf-2.0.so.0"
#define PACKAGE	"libgdk-pixbuf-2.0-0"

/* Every BMP begins with little-endian numbers of 32 bits, at these places. */
#define BMP_FILE_SIZE_AT	2
#define BMP_OFFSET_AT		10
#define BMP_HEADER_SIZE_AT	14
#define BMP_START_LEN		18

#define BMP_MAX_HEADER		0xffffff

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
 * @name: its name
 * @loader: the library's state
 * @error: what the library last refused
 * @width: pixels across, once the library knows
 * @height: pixels down
 * @rows: how many of them it has decoded
 */
struct reader {
	const char *name;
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
	errx(EXIT_FAILURE, "%s: damaged BMP: %s", reader->name, cause);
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

static void begin(struct reader *reader)
{
	if (!g_object_unref && !load_library())
		errx(EXIT_FAILURE, "%s: BMP needs a library: sudo apt install %s (%s)",
		     reader->name, PACKAGE, dlerror());

	reader->loader = gdk_pixbuf_loader_new_with_type("bmp", &reader->error);
	if (!reader->loader)
		errx(EXIT_FAILURE, "%s: gdk-pixbuf: %s", reader->name, reader->error->message);

	g_signal_connect_data(reader->loader, "size-prepared", on_size, reader, NULL, 0);
	g_signal_connect_data(reader->loader, "area-updated", on_rows, reader, NULL, 0);
}

static void loader_write(struct reader *reader, const void *bytes, size_t len)
{
	check(reader, gdk_pixbuf_loader_write(reader->loader, bytes, len, &reader->error));
}

static struct image finish(struct reader *reader)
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
				  (const u8[]){ pixel[0], pixel[1], pixel[2],
						channels > 3 ? pixel[3] : WHITE });
	}
	g_object_unref(reader->loader);

	return image;
}

static u32 le32_at(const u8 *bytes)
{
	u32 number;

	memcpy(&number, bytes, sizeof(number));

	return le32toh(number);
}

struct image bmp_load(FILE *file, const char *name)
{
	struct reader reader = { .name = name };
	u8 bytes[BUFSIZ];
	s64 left;

	begin(&reader);

	/* The library takes memory for whatever lies before the pixels, however much is claimed. */
	if (!fread(bytes, BMP_START_LEN, 1, file))
		image_cut_short(file, name);
	if (le32_at(bytes + BMP_OFFSET_AT) > BMP_MAX_HEADER ||
	    le32_at(bytes + BMP_HEADER_SIZE_AT) > BMP_MAX_HEADER)
		refuse(&reader, "its header is of an absurd size");
	loader_write(&reader, bytes, BMP_START_LEN);
	left = (s64)le32_at(bytes + BMP_FILE_SIZE_AT) - BMP_START_LEN;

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

	return finish(&reader);
}
