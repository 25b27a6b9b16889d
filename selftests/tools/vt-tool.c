// SPDX-License-Identifier: GPL-2.0-only
/*
 * What BusyBox cannot do to the first console.
 *
 * vt-tool map FB	show it on that frame buffer
 * vt-tool font		give it the PSF 2 font on standard input
 * vt-tool type		pass standard input to it, as if typed
 */

#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define CONSOLE		"/dev/tty1"

/* KDFONTOP takes every glyph padded to 32 rows. */
#define GLYPH_BYTES	32
#define MAX_GLYPHS	512

enum { MAGIC, VERSION, HEADER_SIZE, FLAGS, GLYPHS, GLYPH_SIZE, HEIGHT, WIDTH, PSF2_FIELDS };

static void control(const char *path, unsigned long request, void *argument)
{
	int fd = open(path, O_RDONLY | O_NOCTTY);

	if (fd < 0 || ioctl(fd, request, argument))
		err(1, "%s", path);
	close(fd);
}

/* The Unicode table is left out: ASCII is where the console expects it. */
static void load_font(void)
{
	static unsigned char glyphs[MAX_GLYPHS][GLYPH_BYTES];
	struct console_font_op font = { .op = KD_FONT_OP_SET, .data = *glyphs };
	__le32 header[PSF2_FIELDS];

	if (!fread(header, sizeof(header), 1, stdin))
		errx(1, "the font has no header");
	font.charcount = le32toh(header[GLYPHS]);
	font.height = le32toh(header[HEIGHT]);
	font.width = le32toh(header[WIDTH]);
	if (font.charcount > MAX_GLYPHS || font.height > GLYPH_BYTES || font.width > 8)
		errx(1, "the font is too large");
	for (unsigned int i = 0; i < font.charcount; i++)
		if (!fread(glyphs[i], font.height, 1, stdin))
			errx(1, "the font is cut short");
	control(CONSOLE, KDFONTOP, &font);
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "map")) {
		struct fb_con2fbmap map = { .console = 1, .framebuffer = atoi(argv[2]) };
		char path[32];

		snprintf(path, sizeof(path), "/dev/fb%u", map.framebuffer);
		control(path, FBIOPUT_CON2FBMAP, &map);
	} else if (argc == 2 && !strcmp(argv[1], "font")) {
		load_font();
	} else if (argc == 2 && !strcmp(argv[1], "type")) {
		char key;

		/* Opened anew each time: the end of a session hangs the terminal up. */
		while (read(STDIN_FILENO, &key, 1) == 1)
			control(CONSOLE, TIOCSTI, &key);
	} else {
		errx(2, "usage: vt-tool map FB|font|type");
	}
	return 0;
}
