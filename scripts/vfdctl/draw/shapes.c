// SPDX-License-Identifier: GPL-2.0-only
/* Bars, graphs and cleared boxes */

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../commands.h"
#include "../lib/options.h"
#include "fb.h"
#include "scene.h"

/* A bar's outline, and the dark space inside it */
#define BAR_MARGIN	2U

/* From this width on, a graph's column gives up one dot to part it from the next. */
#define MIN_SPACED	3

/* This resets the text node: its cells, its cursor and its modes. */
#define TEXT_RESET	"\033c"

static void fill(struct image *dots, struct box box, u8 grey)
{
	for (unsigned int y = box.y; y < box.y + box.height; y++)
		memset(image_dot(dots, box.x, y), grey, box.width);
}

static struct box inset(struct box box, unsigned int by)
{
	return (struct box){ box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by };
}

int render_bar(const struct display *display, char **args, struct clip **clip)
{
	struct box box, lit;
	struct image dots;
	double percent;

	if (!read_decimal(args[0], "%", &percent) || percent < 0 || percent > 100) {
		warnx("a bar takes a number from 0 to 100, not '%s'", args[0]);
		return EXIT_USAGE;
	}
	if (!box_from_options(display, &box))
		return EXIT_USAGE;

	dots = image_new(box.width, box.height);
	lit = (struct box){ 0, 0, box.width, box.height };
	if (MIN(box.width, box.height) > 2 * BAR_MARGIN) {
		fill(&dots, lit, WHITE);
		fill(&dots, inset(lit, 1), 0);
		lit = inset(lit, BAR_MARGIN);
	}

	if (box.width >= box.height) {
		lit.width = lround(lit.width * percent / 100);
	} else {
		const unsigned int dark = lit.height - lround(lit.height * percent / 100);

		lit.y += dark;
		lit.height -= dark;
	}
	fill(&dots, lit, WHITE);
	*clip = clip_from_dots(box, &dots);

	return 0;
}

/* Gives the range of a graph of the numbers in @args, which have been checked. */
static void graph_range(char **args, double *min, double *max)
{
	*min = 0;
	*max = -INFINITY;
	for (; *args; args++) {
		*min = fmin(*min, atof(*args));
		*max = fmax(*max, atof(*args));
	}
	if (!isnan(options.min))
		*min = options.min;
	if (!isnan(options.max))
		*max = options.max;
}

int render_graph(const struct display *display, char **args, struct clip **clip)
{
	unsigned int count;
	struct image dots;
	double min, max;
	struct box box;

	for (count = 0; args[count]; count++) {
		if (!read_decimal(args[count], "%", &min)) {
			warnx("a graph takes numbers from -1e20 to 1e20, not '%s'", args[count]);
			return EXIT_USAGE;
		}
	}
	if (options.min >= options.max) {
		warnx("--min must be less than --max");
		return EXIT_USAGE;
	}
	if (!box_from_options(display, &box))
		return EXIT_USAGE;

	/* The last numbers of a series are its newest, so those are kept. */
	args += count - MIN(count, box.width);
	count = MIN(count, box.width);
	graph_range(args, &min, &max);

	dots = image_new(box.width, box.height);
	for (unsigned int i = 0; i < count && max > min; i++) {
		const double share = fmin(fmax((atof(args[i]) - min) / (max - min), 0), 1);
		struct box column = { .x = i * box.width / count };

		column.width = (i + 1) * box.width / count - column.x;
		column.width -= box.width / count >= MIN_SPACED;
		column.height = lround(share * box.height);
		column.y = box.height - column.height;
		fill(&dots, column, WHITE);
	}
	*clip = clip_from_dots(box, &dots);

	return 0;
}

int render_clear(const struct display *display, char **args, struct clip **clip)
{
	struct image dots;
	struct box box;

	if (!box_from_options(display, &box))
		return EXIT_USAGE;

	dots = image_new(box.width, box.height);
	*clip = clip_from_dots(box, &dots);

	return 0;
}

/* The framebuffer is written last, so that it has the screen and a key brings the console back. */
static void clear_both_nodes(const struct display *display)
{
	const struct fb fb = { display, display_open(display, NODE_FB) };
	const struct image dark = picture_new(display);

	if (write(display_open(display, NODE_TEXT), TEXT_RESET, strlen(TEXT_RESET)) < 0)
		display_failed(display);

	display_hold_console(display, fb.fd);
	if (!fb_write(&fb, &dark, NULL) || !fb_wait(&fb))
		display_failed(display);
}

void command_clear(char **args)
{
	const struct display *display = choose_display();
	struct clip *clip;

	if (!options.placed && !options.width && !options.invert)
		clear_both_nodes(display);
	else if (render_clear(display, args, &clip))
		exit(EXIT_USAGE);
	else
		scene_show(display, clip);
}
