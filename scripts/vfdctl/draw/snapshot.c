// SPDX-License-Identifier: GPL-2.0-only
/* Saving what the driver shows */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "../commands.h"
#include "../image/image.h"
#include "../system/display.h"

#define PNG	'P'

/* Return: PNG, or the digit of a Netpbm format. */
static char kind_by_name(const char *name)
{
	static const struct {
		const char *suffix;
		char kind;
	} kinds[] = {
		{ ".png", PNG }, { ".pbm", '4' }, { ".pnm", '4' }, { ".pgm", '5' }, { ".ppm", '6' },
	};
	const char *suffix = equal(name, "-") ? ".pbm" : strrchr(name, '.');

	for (size_t i = 0; suffix && i < ARRAY_SIZE(kinds); i++)
		if (!strcasecmp(suffix, kinds[i].suffix))
			return kinds[i].kind;

	errx(EXIT_USAGE, "%s: the name must end in .png, .pbm, .pgm, .ppm or .pnm", name);
}

void command_snapshot(char **args)
{
	const char *name = args[0];
	char kind = kind_by_name(name);
	const struct display *display = choose_display();
	struct image picture = image_load(text("%s/picture", display->dir), NULL);
	char *bytes;
	size_t size;
	FILE *file = open_memstream(&bytes, &size);

	if (!file)
		errx(EXIT_FAILURE, "out of memory");

	if (kind == PNG)
		png_save(file, name, &picture);
	else
		netpbm_save(file, kind, &picture);
	if (ferror(file) || fclose(file))
		errx(EXIT_FAILURE, "out of memory");

	if (equal(name, "-"))
		fwrite(bytes, 1, size, stdout);
	else
		save_file(name, bytes, size);

	if (display_is(display, "owner", "raw"))
		warnx("the raw tty has the screen, and what it drew is not in the snapshot");
}
