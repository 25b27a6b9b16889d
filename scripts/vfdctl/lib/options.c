// SPDX-License-Identifier: GPL-2.0-only
/* The options: reading them from a command line, and their help */

#include <err.h>
#include <getopt.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "util.h"

#define SHORT_OPTIONS	"d:yh"
#define DEFAULT_SPEED	"30"
#define DEFAULT_SECONDS	5
#define MIN_SECONDS	0.1
#define MAX_SECONDS	86400

struct options options = { .root = "" };

/**
 * struct known_option - a row of the help
 * @letter: stands for it in the program, and on the command line if it is in SHORT_OPTIONS
 * @name: its word
 * @value: what follows that; in brackets if it may be left out
 * @help: what it does
 */
struct known_option {
	char letter;
	const char *name;
	const char *value;
	const char *help;
};

static const struct known_option known_options[] = {
	{ 'd', "display", " DISPLAY", "N, vfdN or one of its files, if there are several" },
	{ 'y', "yes", "", "store without asking" },
	{ 'A', "at", " X,Y", "change only a box, whose top left dot this is" },
	{ 'S', "size", " WxH", "the size of the box, or the most for a picture" },
	{ 'F', "font", " FONT", "a family and a style, such as 'Serif Bold'" },
	{ 'P', "font-size", " DOTS", "instead of the largest that fits" },
	{ 'G', "align", " SIDE", "left, centre or right" },
	{ 'M', "scroll", "[=SPEED]", "move what is too wide, at " DEFAULT_SPEED " dots a second" },
	{ 'N', "min", " NUMBER", "the foot of a graph, instead of 0 or the least" },
	{ 'X', "max", " NUMBER", "its top, instead of the greatest" },
	{ 'O', "for", " SECONDS", "how long a message stays, instead of 5" },
	{ 'I', "invert", "", "light what is dark" },
	{ 'D', "dither", "", "render a picture's greys as patterns" },
	{ 'C', "columns", "", "each byte of a C array is eight dots of a column" },
	{ 'T', "text", "", "the splash is the text to show, not a file" },
	{ 'K', "keep", "", "do not erase the other macros first" },
	{ 'B', "bank", " N", "the first bank of flash to write, 0 to 15" },
	{ 'L', "listed", "", "take a port's parameters from /etc/noritake-vfd.conf" },
	{ 'W', "files", "", "print which files the firmware reads, for installers" },
	{ 'R', "root", " DIR", "look at the system under DIR" },
	{ 'h', "help", "", "print this; with a command, its own help" },
	{ 'V', "version", "", "print the version" },
};

/* Return: @valid. If that is false, this has said what the option takes. */
static bool check(bool valid, const char *rule, const char *value)
{
	if (!valid)
		warnx("%s, not '%s'", rule, value);

	return valid;
}

static bool read_range(const char *string, u32 min, u32 max, u32 *number)
{
	return read_number(string, number) && *number >= min && *number <= max;
}

static bool read_pair(const char *string, const char *separator, u32 min, u32 *first, u32 *second)
{
	char *copy = text("%s", string), *rest = copy;
	bool valid = read_range(strsep(&rest, separator), min, SHRT_MAX, first) && rest &&
		     read_range(rest, min, SHRT_MAX, second);

	free(copy);

	return valid;
}

static enum align align_by_name(const char *name)
{
	if (equal(name, "centre") || equal(name, "center"))
		return ALIGN_CENTRE;
	if (equal(name, "right"))
		return ALIGN_RIGHT;

	return equal(name, "left") ? ALIGN_LEFT : ALIGN_DEFAULT;
}

static bool take_value(int letter, const char *value)
{
	switch (letter) {
	case 'd':
		options.display = value;
		return true;
	case 'A':
		return check(read_pair(value, ",", 0, &options.x, &options.y),
			     "--at takes dots from the left and from the top, as in 0,16", value);
	case 'S':
		return check(read_pair(value, "x", 1, &options.width, &options.height),
			     "--size takes dots across and down, as in 64x16", value);
	case 'F':
		options.font = value;
		return true;
	case 'P':
		return check(read_range(value, 1, MAX_FONT_SIZE, &options.font_size),
			     "--font-size takes 1 to 128 dots", value);
	case 'G':
		options.align = align_by_name(value);
		return check(options.align, "--align takes left, centre or right", value);
	case 'M':
		return check(read_range(value ?: DEFAULT_SPEED, 1, SHRT_MAX, &options.scroll),
			     "--scroll takes a speed of at least 1 dot a second, up to 32767",
			     value);
	case 'N':
		return check(read_decimal(value, "", &options.min), "--min takes a number", value);
	case 'X':
		return check(read_decimal(value, "", &options.max), "--max takes a number", value);
	case 'O':
		return check(read_decimal(value, "s", &options.seconds) &&
			     options.seconds >= MIN_SECONDS && options.seconds <= MAX_SECONDS,
			     "--for takes 0.1 to 86400 seconds", value);
	case 'B':
		return check(read_range(value, 0, FLASH_BANKS - 1, &options.bank),
			     "the bank must be a number from 0 to 15", value);
	case 'R':
		options.root = value;
		return true;
	case '?':
		warnx("try 'vfdctl --help'");
		return false;
	default:
		return true;
	}
}

char **options_parse(int argc, char **argv)
{
	struct option long_options[ARRAY_SIZE(known_options) + 1] = {};
	int letter;

	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++) {
		const struct known_option *known = &known_options[i];

		long_options[i].name = known->name;
		long_options[i].val = known->letter;
		if (*known->value)
			long_options[i].has_arg = *known->value == '[' ? optional_argument :
									 required_argument;
	}

	options = (struct options){ .root = "", .min = NAN, .max = NAN };
	options.seconds = DEFAULT_SECONDS;

	/* This makes getopt forget the line before. */
	optind = 0;
	while ((letter = getopt_long(argc, argv, SHORT_OPTIONS, long_options, NULL)) != -1) {
		if (!take_value(letter, optarg))
			return NULL;
		options.given[letter] = true;
	}

	options.yes = options.given['y'];
	options.placed = options.given['A'];
	options.invert = options.given['I'];
	options.dither = options.given['D'];
	options.columns = options.given['C'];
	options.text = options.given['T'];
	options.keep = options.given['K'];
	options.listed = options.given['L'];
	options.files = options.given['W'];

	return argv + optind;
}

const char *options_other_than(const char *letters)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++)
		if (options.given[(u8)known_options[i].letter] &&
		    !strchr(letters, known_options[i].letter))
			return known_options[i].name;

	return NULL;
}

void options_print(const char *letters)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_options); i++) {
		const struct known_option *known = &known_options[i];
		const bool has_short = strchr(SHORT_OPTIONS, known->letter);

		if (!letters || strchr(letters, known->letter))
			printf("  %3s --%-19s%s\n", has_short ? text("-%c,", known->letter) : "",
			       text("%s%s", known->name, known->value), known->help);
	}
}
