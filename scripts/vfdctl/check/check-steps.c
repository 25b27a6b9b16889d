// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the check shows. The driver chooses its commands by cost, so each step changes the
 * picture in a way for which the command under test is by far the cheapest. Most steps end
 * with rings, which cost much to send, match no shifted copy of themselves, and reveal any
 * part that is out of place. Coordinates are the screen's, before rotation.
 */

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../commands.h"
#include "../draw/fb.h"
#include "../store/raw.h"
#include "check.h"

#define CELL_WIDTH	6
#define FRAMES		4
#define RING_PITCH	9
#define RING_WIDTH	4
#define SQUARE		10
#define MARGIN		8
#define LEVEL_US	400000

/* The sample mixes characters from the modules' fonts with others that the driver must draw. */
#define SAMPLE		"Az09`_|~éπ"
#define SAMPLE_CELLS	10

/* Each of these has as many letters, most of which only one code page has. */
#define WESTERN		"ÃÕØãõøŒœðþ"
#define CENTRAL		"ąćęłńśżčřů"
#define CYRILLIC	"БЖЩЮЯбдлшя"
#define KATAKANA	"ｱｳｶｻｾﾀﾈﾎﾔﾜ"

/* The step "dot_scroll" shows a bar of this width and twice this height, from this column on. */
#define BAR		8
#define BAR_X		32

#define RINGS		"Rings surround the middle of the screen, unbroken out to its edges."
#define REPEATS(sample)	"Each row repeats " sample " evenly, with nothing between or behind."
#define SAMPLES		REPEATS(SAMPLE)

bool check_lacks_raw(const struct display *display)
{
	const char *node = display_node(display, NODE_RAW);

	return node && access(node, R_OK | W_OK) && errno == EACCES;
}

/* Sets each dot of @screen to @lit, an expression in x and y. */
#define DRAW(screen, lit) do {								\
	const struct image *image__ = (screen);						\
											\
	for (int y = 0; y < (int)image__->height; y++)					\
		for (int x = 0; x < (int)image__->width; x++)				\
			*image_dot(image__, x, y) = (lit) ? WHITE : 0;			\
} while (0)

#define SHOW(on, lit) do {								\
	const struct display *shown__ = (on);						\
	struct image dots__ = image_new(shown__->width, shown__->height);		\
											\
	DRAW(&dots__, lit);								\
	show(shown__, dots__);								\
} while (0)

static void show(const struct display *display, struct image screen)
{
	for (unsigned int turn = 0; turn < display->rotation; turn += 90) {
		struct image turned = image_new(screen.height, screen.width);

		DRAW(&turned, *image_dot(&screen, screen.width - 1 - y, x));
		screen = turned;
	}
	display_set(display, "source", "fb");
	picture_show(display, &screen);
}

static void wait_for_screen(const struct display *display)
{
	display_wait(display, display_open(display, NODE_FB));
}

static bool ring(const struct display *display, int x, int y)
{
	int radius = hypot(x - (display->width - 1) / 2.0, y - (display->height - 1) / 2.0);

	return radius % RING_PITCH < RING_WIDTH;
}

/* This starts from a dark screen, so that the driver cannot reuse the last step's picture. */
static void show_rings(const struct display *display, int right, int down)
{
	SHOW(display, false);
	SHOW(display, ring(display, x - right, y - down));
}

static void draw_pattern(const struct display *display, const struct step *step)
{
	display_set(display, "source", "fb");
	command_pattern(NULL);
}

static void draw_rings(const struct display *display, const struct step *step)
{
	show_rings(display, 0, 0);
}

/* These stripes contain the hex prefix, 60h, whichever bit of a byte is on top. */
static void draw_thin_stripes(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	SHOW(display, (x + y) % 8 < 2);
}

/* Each row has three different cells, and the screen has more than a module has user glyphs. */
static void draw_wide_stripes(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	SHOW(display, (8 * x + 5 * y) / 8 % (3 * CELL_WIDTH) < CELL_WIDTH + 2);
}

static void draw_clear(const struct display *display, const struct step *step)
{
	int left = (display->width - SQUARE) / 2, top = (display->height - SQUARE) / 2;

	show_rings(display, 0, 0);
	/* Both layers must be in use, or the driver would switch to the dark one and not clear. */
	if (display->family == FAMILY_GU800)
		SHOW(display, !ring(display, x, y));
	SHOW(display, x >= left && x < left + SQUARE && y >= top && y < top + SQUARE);
}

static void draw_fill(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	SHOW(display, true);
	SHOW(display, x < (int)display->width * 2 / 3);
}

/* The last frame shows whether a K612 goes on inverting what it is sent. */
static void draw_invert(const struct display *display, const struct step *step)
{
	show_rings(display, 0, 0);
	SHOW(display, !ring(display, x, y));
	SHOW(display, !ring(display, x, y) && x < (int)display->width * 3 / 4);
}

static void draw_slide(const struct display *display, const struct step *step)
{
	show_rings(display, -FRAMES * step->dx, -FRAMES * step->dy);
	for (int left = FRAMES - 1; left >= 0; left--)
		SHOW(display, ring(display, x + left * step->dx, y + left * step->dy));
}

/* Only one row moves, because a 7900BX would move several with a copy instead of a scroll. */
static void draw_row(const struct display *display, const struct step *step)
{
	int row = display->height / 2 / BAND_HEIGHT, end = display->width - step->margin;

	SHOW(display, false);
	for (int left = FRAMES; left >= 0; left--)
		SHOW(display, y / BAND_HEIGHT == row && x >= step->margin && x < end ?
			      ring(display, x + left * step->dx, y) : ring(display, x, y));
}

/* Only one row of each band is wrong at first, which horizontal bytes put right. */
static void draw_rows(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	SHOW(display, ring(display, x, y) != (y % BAND_HEIGHT == BAND_HEIGHT / 2 && x % 3));
	SHOW(display, ring(display, x, y));
}

/* Fills the text node with @words, which the right edge cuts off. */
static void print_rows(const struct display *display, const char *words)
{
	int fd = display_open(display, NODE_TEXT);
	const char *row = "", *rows = "";

	for (unsigned int i = 0; i < display->width / CELL_WIDTH; i += SAMPLE_CELLS)
		row = text("%s%s", row, words);
	for (unsigned int i = 1; i <= display->height / BAND_HEIGHT; i++)
		rows = text("%s\033[%u;1H%s", rows, i, row);

	dprintf(fd, TEXT_RESET "%s", rows);
	display_set(display, "source", "text");
}

static void draw_text(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	print_rows(display, "##########");
	wait_for_screen(display);
	print_rows(display, step->sample ?: SAMPLE);
	wait_for_screen(display);
}

/* An 800A is scrolled first, because its refresh must undo that without losing the picture. */
static void draw_refresh(const struct display *display, const struct step *step)
{
	if (display->family == FAMILY_GU800)
		draw_slide(display, step);
	else
		show_rings(display, 0, 0);
	display_set(display, "refresh", "1");
	wait_for_screen(display);
}

static void set_brightness(const struct display *display, unsigned int level)
{
	display_set(display, text("%s/brightness", display->name), text("%u", level));
}

/* The driver draws nothing at brightness 0, so the refresh has to write text over the rings. */
static void draw_overwrite(const struct display *display, const struct step *step)
{
	unsigned int level = display_brightness(display);

	show_rings(display, 0, 0);
	set_brightness(display, 0);
	display_set(display, "refresh", "1");
	print_rows(display, SAMPLE);
	set_brightness(display, level);
	wait_for_screen(display);
}

static void draw_brightness(const struct display *display, const struct step *step)
{
	unsigned int top = atoi(display_get(display, text("%s/max_brightness", display->name)));

	show_rings(display, 0, 0);
	for (unsigned int level = 0; level <= top; level++) {
		set_brightness(display, level);
		usleep(level ? LEVEL_US : 3 * LEVEL_US);
	}
}

static void send_code(const struct display *display, const struct step *step)
{
	struct raw raw;

	raw_open(&raw, display);
	raw_send(&raw, (const u8 *)step->code.bytes, step->code.len, 0);
	raw_close(&raw);
}

static void draw_after_raw(const struct display *display, const struct step *step)
{
	SHOW(display, false);
	send_code(display, step);
	SHOW(display, ring(display, x, y));
}

/* This goes through the raw node, because the driver might find that an image is quicker. */
static void draw_dot_scroll(const struct display *display, const struct step *step)
{
	SHOW(display, x >= BAR_X && x < BAR_X + BAR && y < 2 * BAR);
	send_code(display, step);
}

/* In a window of 56 columns, a tab at column 52 lacks two dots (the 7900BX's datasheet, 7.1.3). */
#define TWO_DOTS	"\x1f$\x34\0\0\0\t"
/* This draws the bar's top half eight dots too far right, and scrolls it back in MD3. */
#define MOVE_BAR	"\x1f$\x20\0\0\0\x1f(f\x11\x10\0\1\0\1"				\
			"\0\0\0\0\0\0\0\0\xff\xff\xff\xff\xff\xff\xff\xff"		\
			"\x1f(w\2\2\1\0\0\0\0\x38\0\1\0\x12\x1f\3"			\
			TWO_DOTS TWO_DOTS TWO_DOTS TWO_DOTS

#define ALL		(GU7X00 | GU800 | K610 | K612)
#define STRIP		"A strip slides into place, and leaves the rings unbroken."
#define SLIDES		"Rings slide to the middle of the screen, and end unbroken out to its edges."

const struct step check_steps[] = {
	{ "pattern", ALL, draw_pattern, .expected = "The picture is as described below." },
	{ "images", ALL, draw_rings, .expected = RINGS },
	{ "escapes", K610 | K612, draw_thin_stripes,
	  .expected = "Straight thin stripes cover the screen." },
	{ "horizontal", K610, draw_rows, .expected = RINGS },
	{ "glyphs", GU7X00, draw_wide_stripes,
	  .expected = "Unbroken slanting stripes cover the screen." },
	{ "clear", ALL, draw_clear,
	  .expected = "The screen ends dark, but for a square in the middle." },
	{ "fill", GU7X00 | K610, draw_fill,
	  .expected = "Two thirds of the screen end lit, with no dark lines, and the rest dark." },
	{ "invert", GU7X00 | K610 | K612, draw_invert,
	  .expected = "Rings end unbroken on three quarters of the screen, and the rest is dark." },
	{ "up", GU7X00 | GU800, draw_slide, .expected = SLIDES, .dy = -BAND_HEIGHT },
	{ "down", GU7900 | GU800, draw_slide, .expected = SLIDES, .dy = BAND_HEIGHT },
	{ "left", GU7900 | GU800 | K612, draw_slide, .expected = SLIDES, .dx = -4 },
	{ "right", GU7900 | GU800 | K612, draw_slide, .expected = SLIDES, .dx = 4 },
	{ "row", GU7X00, draw_row, .expected = STRIP, .dx = -CELL_WIDTH },
	{ "box", GU7X00, draw_row, .expected = STRIP, .dx = -CELL_WIDTH, .margin = MARGIN },
	{ "dots", GU7900, draw_row, .expected = STRIP, .dx = -2 },
	{ "dot_scroll", GU7000, draw_dot_scroll, .code = CODE(MOVE_BAR), .parameter = "dot_scroll",
	  .expected = "There is one straight bar. Two squares apart are a no, but no fault." },
	{ "text", GU7X00 | K610 | K612, draw_text, .expected = SAMPLES, .upright = true },
	{ "western", GU7X00, draw_text, REPEATS(WESTERN), .sample = WESTERN, .upright = true },
	{ "central", GU7X00, draw_text, REPEATS(CENTRAL), .sample = CENTRAL, .upright = true },
	{ "cyrillic", GU7X00, draw_text, REPEATS(CYRILLIC), .sample = CYRILLIC, .upright = true },
	{ "katakana", GU7X00, draw_text, REPEATS(KATAKANA), .sample = KATAKANA, .upright = true },
	{ "refresh", ALL, draw_refresh, .expected = RINGS, .dy = -BAND_HEIGHT },
	{ "overwrite", GU7X00 | K610, draw_overwrite, .expected = SAMPLES, .upright = true },
	{ "brightness", ALL, draw_brightness,
	  .expected = "Rings go dark, and come back unbroken: in steps, if there are any." },
	/*
	 * Each of these begins an image, and leaves the module waiting for its dots
	 * (the 7900BX's datasheet, 7.1.32, and the others' "Software commands").
	 */
	{ "resync", GU7X00, draw_after_raw, .expected = RINGS,
	  .code = CODE("\x1f(f\x11\x40\0\2\0\1") },
	{ "resync", K610, draw_after_raw, .expected = RINGS, .code = CODE("\x10\0\0\x18\x40") },
	{ "resync", K612, draw_after_raw, .expected = RINGS, .code = CODE("\x10\x17\x40") },
	/* This scrolls the view by 160 bytes (7.1.28). It is last, since a failure persists. */
	{ "initialise", GU7X00, draw_after_raw, .expected = RINGS,
	  .code = CODE("\x1f(a\x10\xa0\0\1\0\0"),
	  .advice = "Switch the module off and on. To use scroll actions, wire reset_pin." },
	{ }
};
