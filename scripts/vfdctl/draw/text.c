// SPDX-License-Identifier: GPL-2.0-only
/* Fitting text into a box */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <bitmap.h>

#include "../commands.h"
#include "../lib/options.h"
#include "clip.h"
#include "pango.h"

#define DEFAULT_FAMILY	"Sans"
#define MAX_TEXT	4096
#define MAX_FONT_NAME	256
#define MAX_STRIP	32768

/* Smaller letters cannot be read, so text is cut short instead of being made smaller. */
#define MIN_FITTED_SIZE	9U

/* A line of Debian's default font is nearly 7/6 as high as the font's size. */
#define SIZE_FOR_HEIGHT(height)	((height) * 6 / 7)

#define NO_WRAPPING	-1

/**
 * struct block - text that is being laid out
 * @string: the text, which may not be UTF-8
 * @layout: Pango's state
 * @font: its font
 * @box: where it has to fit
 * @right_to_left: its first letter is of a script that is read from the right
 * @ink: the dots that it lights, as last measured
 * @logical: the room that its lines take
 */
struct block {
	const char *string;
	struct pango_layout *layout;
	struct pango_description *font;
	struct box box;
	bool right_to_left;
	struct pango_rectangle ink;
	struct pango_rectangle logical;
};

/* Control characters would be drawn as boxes, so they become spaces. */
static void set_string(struct block *block, bool keep_newlines)
{
	char *valid = pango.g_utf8_make_valid(block->string, -1);

	for (char *byte = valid; *byte; byte++)
		if (((u8)*byte < ' ' || *byte == '\x7f') && !(*byte == '\n' && keep_newlines))
			*byte = ' ';

	pango.layout_set_text(block->layout, valid, -1);
	block->right_to_left = pango.find_base_dir(valid, -1) == PANGO_DIRECTION_RTL;
	pango.g_free(valid);
}

static void measure(struct block *block)
{
	pango.layout_get_pixel_extents(block->layout, &block->ink, &block->logical);
}

static void set_size(struct block *block, unsigned int dots)
{
	pango.font_description_set_absolute_size(block->font, dots * PANGO_SCALE);
	pango.layout_set_font_description(block->layout, block->font);
}

/* The lines of some fonts have much room to spare, which may well be outside the box. */
static bool fits_at(struct block *block, unsigned int dots)
{
	set_size(block, dots);
	measure(block);

	return block->ink.height <= (int)block->box.height &&
	       (options.scroll || block->logical.width <= (int)block->box.width);
}

/* Return: the largest size at which the text fits. The largest of all is tried first. */
static unsigned int fitted_size(struct block *block)
{
	unsigned int high = MIN(MAX(SIZE_FOR_HEIGHT(block->box.height), 1), MAX_FONT_SIZE);
	unsigned int low = MIN(MIN_FITTED_SIZE, MAX(high, block->box.height));

	for (unsigned int size = high; low < high; size = (low + high + 1) / 2) {
		if (fits_at(block, size))
			low = size;
		else
			high = size - 1;
	}

	return low;
}

/* Pango swaps left and right for a text that is read from the right. */
static enum pango_alignment alignment(const struct block *block)
{
	if (options.align == ALIGN_CENTRE)
		return PANGO_ALIGN_CENTER;
	if (options.align == (block->right_to_left ? ALIGN_LEFT : ALIGN_RIGHT))
		return PANGO_ALIGN_RIGHT;

	return PANGO_ALIGN_LEFT;
}

/* Return: true if the text is to scroll. Otherwise it has been wrapped, aligned and cut short. */
static bool lay_out(struct block *block, unsigned int size)
{
	const int width = block->box.width * PANGO_SCALE;

	set_string(block, !options.scroll);
	pango.layout_set_alignment(block->layout, alignment(block));
	pango.layout_set_width(block->layout, options.scroll ? NO_WRAPPING : width);
	pango.layout_set_wrap(block->layout, PANGO_WRAP_WORD);

	if (!fits_at(block, size ?: fitted_size(block)) && !options.scroll) {
		/* Pango would leave out whole lines without a sign, so they are joined. */
		set_string(block, false);
		pango.layout_set_wrap(block->layout, PANGO_WRAP_WORD_CHAR);
		pango.layout_set_ellipsize(block->layout, PANGO_ELLIPSIZE_END);
		pango.layout_set_height(block->layout, block->box.height * PANGO_SCALE);
	} else if (block->logical.width > (int)block->box.width) {
		return true;
	}
	pango.layout_set_width(block->layout, width);
	measure(block);

	return false;
}

/* Return: @offset, changed by as little as brings the ink from @start on into @room. */
static int keep_inside(int offset, int start, int length, int room)
{
	return length > room ? offset : MAX(MIN(offset, room - start - length), -start);
}

/* Lines are centred by their room and not their ink, so that a changing text stays level. */
static struct image render(const struct block *block, unsigned int width, int left)
{
	const int height = block->box.height, top = (height - block->logical.height) / 2;
	struct image dots = image_new(width, height);
	struct ft_bitmap bitmap = { height, width, width, dots.dots, WHITE + 1, FT_PIXEL_MODE_GRAY,
				    0, NULL };

	pango.ft2_render_layout(&bitmap, block->layout,
				keep_inside(left, block->ink.x, block->ink.width, width),
				keep_inside(top, block->ink.y, block->ink.height, height));

	/* A font may have glyphs in greys whatever it is asked for. */
	for (unsigned int i = 0; i < width * height; i++)
		dots.dots[i] = dots.dots[i] > WHITE / 2 ? WHITE : 0;

	return dots;
}

/*
 * A gap parts the end of a scrolling text from its beginning, which follows it. The two make a
 * whole number of cells, so that a module that scrolls by cells can take the last step too.
 */
static int make_strip(const struct display *display, const struct block *block, struct clip **clip)
{
	const unsigned int least_gap = MAX(block->box.width / 4, block->box.height);
	const unsigned int width = roundup(block->logical.width + least_gap, VFD_CELL_WIDTH);
	struct image dots;

	if (block->logical.width > MAX_STRIP) {
		warnx("the text is %d dots wide, and the most that can scroll is %d",
		      block->logical.width, MAX_STRIP);
		return EXIT_USAGE;
	}

	dots = render(block, width, block->right_to_left ? width - block->logical.width : 0);
	*clip = clip_from_dots(block->box, &dots);
	clip_scroll(*clip, display, block->right_to_left ? MOTION_LOOP_RIGHT : MOTION_LOOP_LEFT);

	return 0;
}

/* Each warning is given once, since a batch may send the same line every second. */
static void warn_of_missing_fonts(const struct block *block)
{
	static bool named_family, named_glyphs;
	const char *family = pango.font_description_get_family(block->font);

	if (options.font && !named_family && !strchr(family, ',') && !pango_has_family(family)) {
		warnx("there is no font family '%s', so another is used; fc-list names them",
		      family);
		named_family = true;
	}
	if (!named_glyphs && pango.layout_get_unknown_glyphs_count(block->layout)) {
		warnx("no font has some of the characters; try the package %s",
		      "fonts-dejavu-core, fonts-vlgothic or fonts-noto");
		named_glyphs = true;
	}
}

/* A number at the end of the font's name is its size, as in other programs, but counts dots. */
static int make_clip(const struct display *display, struct block *block, struct clip **clip)
{
	const unsigned int named_size = pango.font_description_get_size(block->font);
	const unsigned int size = options.font_size ?: howmany(named_size, PANGO_SCALE);
	struct image dots;
	bool scrolls;

	if (size > MAX_FONT_SIZE) {
		warnx("a font's size must be 1 to %d dots, not %u", MAX_FONT_SIZE, size);
		return EXIT_USAGE;
	}
	if (!pango.font_description_get_family(block->font))
		pango.font_description_set_family(block->font, DEFAULT_FAMILY);

	scrolls = lay_out(block, size);
	warn_of_missing_fonts(block);
	if (scrolls)
		return make_strip(display, block, clip);

	dots = render(block, block->box.width, 0);
	*clip = clip_from_dots(block->box, &dots);

	return 0;
}

int render_text(const struct display *display, char **args, struct clip **clip)
{
	struct pango_context *context;
	struct block block;
	char *font;
	int status;

	if (strlen(args[0]) > MAX_TEXT || strlen(options.font ?: "") > MAX_FONT_NAME) {
		warnx("a text may have %d bytes, and a font's name %d", MAX_TEXT, MAX_FONT_NAME);
		return EXIT_USAGE;
	}
	if (!box_from_options(display, &block.box))
		return EXIT_USAGE;
	context = pango_get_context();
	if (!context)
		return EXIT_FAILURE;

	font = pango.g_utf8_make_valid(options.font ?: "", -1);
	block.font = pango.font_description_from_string(font);
	pango.g_free(font);
	block.layout = pango.layout_new(context);
	block.string = args[0];

	status = make_clip(display, &block, clip);
	pango.g_object_unref(block.layout);
	pango.font_description_free(block.font);

	return status;
}
