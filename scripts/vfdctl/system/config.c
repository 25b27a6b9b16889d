// SPDX-License-Identifier: GPL-2.0-only
/* Reading config.txt as the firmware does */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/options.h"
#include "config.h"

/* This limit ends files that include one another. */
#define MAX_FILES	64

/* Each filter for a model, and what follows "Raspberry Pi " in the names of its boards */
static const char * const models[][2] = {
	{ "[pi0]", "Zero*" },
	{ "[pi0w]", "Zero ?(2 )W*" },
	{ "[pi02]", "Zero 2*" },
	{ "[pi1]", "@(Model|Compute Module Rev)*" },
	{ "[pi2]", "2*" },
	{ "[pi3]", "?(Compute Module )3*" },
	{ "[pi3+]", "?(Compute Module )3*Plus*" },
	{ "[pi4]", "?(Compute Module )4*" },
	{ "[pi400]", "400*" },
	{ "[pi5]", "?(Compute Module )5*" },
	{ "[pi500]", "500*" },
	{ "[cm1]", "Compute Module Rev*" },
	{ "[cm3]", "Compute Module 3*" },
	{ "[cm3+]", "Compute Module 3 Plus*" },
	{ "[cm4]", "Compute Module 4?( *)" },
	{ "[cm4s]", "Compute Module 4S*" },
	{ "[cm5]", "Compute Module 5*" },
};

/**
 * struct reader - how far the reading has come
 * @boot: the folder of the files
 * @end: where the next line is to be linked
 * @files: how many have been opened
 * @never: a filter that hides all lines up to the next [all], or NULL
 * @model: the filter for a model that is in force, if it is not this board's
 * @conditional: a filter other than [all] is in force
 */
struct reader {
	const char *boot;
	struct config_line **end;
	unsigned int files;
	const char *never;
	const char *model;
	bool conditional;
};

const char *boot_dir(void)
{
	if (exists(options.root, "boot/firmware/config.txt"))
		return text("%s/boot/firmware", options.root);

	return exists(options.root, "boot/config.txt") ? text("%s/boot", options.root) : NULL;
}

bool is_volumio(void)
{
	return strstr(read_text(options.root, "etc/os-release"), "VOLUMIO_VERSION=");
}

const char *config_to_edit(void)
{
	return is_volumio() ? "userconfig.txt" : "config.txt";
}

static bool board_matches(const char *pattern)
{
	const char *name = read_text(options.root, "sys/firmware/devicetree/base/model");

	return !fnmatch(text("Raspberry Pi %s", pattern), name, FNM_EXTMATCH);
}

static const char *boards_of(const char *filter)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (starts_with(filter, models[i][0]))
			return models[i][1];

	return NULL;
}

bool board_is(const char *filter)
{
	return board_matches(boards_of(filter));
}

/* A filter that cannot be judged here, such as a monitor's name or a pin's level, counts as met. */
static void take_filter(struct reader *reader, const char *filter)
{
	reader->conditional = !starts_with(filter, "[all]");
	if (!reader->conditional) {
		reader->never = NULL;
		reader->model = NULL;
	} else if (starts_with(filter, "[none]") || starts_with(filter, "[tryboot]")) {
		reader->never = filter;
	} else if (boards_of(filter)) {
		reader->model = board_matches("*") && !board_is(filter) ? filter : NULL;
	}
}

static struct config_line *add_line(struct reader *reader, const char *place, const char *words)
{
	struct config_line *line = allocate(sizeof(*line));

	line->place = place;
	line->text = words;
	line->filter = reader->never ?: reader->model;
	line->conditional = reader->conditional;
	*reader->end = line;
	reader->end = &line->next;

	return line;
}

static void set_error(struct config_line *line, const char *error, const char *advice)
{
	line->error = error;
	line->advice = advice;
}

/* Return: the first @len characters, less the spaces at either end. */
static const char *trimmed(const char *string, size_t len)
{
	while (len && isspace((u8)string[len - 1]))
		len--;
	string = text("%.*s", (int)len, string);

	return string + strspn(string, " \t");
}

/*
 * What is appended to a file that has no last newline becomes the end of its last line.
 * Return: a dtoverlay= or dtparam= that directly follows another word, or NULL.
 */
static const char *find_joined(const char *line)
{
	for (const char *at = line; *at; at++)
		if ((isalnum((u8)*at) || strchr("].)", *at)) &&
		    (starts_with(at + 1, "dtoverlay=") || starts_with(at + 1, "dtparam=")))
			return at + 1;

	return NULL;
}

static void read_lines(struct reader *reader, const char *name);

static void take_line(struct reader *reader, const char *place, const char *start)
{
	const char *words = trimmed(start, strnlen(start, MAX_CONFIG_LINE));
	const char *whole = trimmed(start, strlen(start)), *name;
	const char *joined = find_joined(whole);
	struct config_line *line;

	if (*words == '[')
		take_filter(reader, words);
	if (!*whole || *whole == '#' || *words == '[') {
		if (joined)
			add_line(reader, place, "")->joined = joined;
		return;
	}

	line = add_line(reader, place, words);
	line->joined = joined;
	/* Nothing is lost if the cut falls in a comment. */
	if (!equal(words, whole) && strcspn(whole, "#") >= strlen(words))
		set_error(line, text("is cut at %d characters, losing '%s'", MAX_CONFIG_LINE,
				     whole + strlen(words)),
			  "Shorten it. An overlay's parameters may go on dtparam= lines just below.");
	else if (starts_with(words, BYTE_ORDER_MARK))
		set_error(line, "begins with a byte-order mark, which the firmware may not skip",
			  "Save the file as UTF-8 without that mark.");

	if (line->filter || fnmatch("include[ \t]*", words, 0))
		return;

	name = trimmed(words + strlen("include"), strlen(words) - strlen("include"));
	if (!exists(reader->boot, name))
		set_error(line, text("includes %s, which is not in %s", name, reader->boot),
			  "Correct the name, if that file is needed.");
	else if (++reader->files >= MAX_FILES)
		set_error(line, "includes files in a circle", "Delete one of those includes.");
	else
		read_lines(reader, name);
}

static void read_lines(struct reader *reader, const char *name)
{
	size_t size;
	char *rest = read_file(text("%s/%s", reader->boot, name), &size);

	if (strlen(rest) < size) {
		set_error(add_line(reader, name, ""), "has zero bytes, as UTF-16 does",
			  "Save it as plain text, in ASCII or UTF-8.");
		return;
	}

	/* Before a comment or an empty line, the mark does no harm. */
	if (!fnmatch(BYTE_ORDER_MARK "[#\r\n]*", rest, 0))
		rest += strlen(BYTE_ORDER_MARK);

	for (unsigned int number = 1; *rest; number++)
		take_line(reader, text("%s:%u", name, number), cut_line(&rest));
}

const struct config_line *config_read(const char *boot)
{
	struct config_line *first = NULL;

	read_lines(&(struct reader){ .boot = boot, .end = &first }, "config.txt");

	return first;
}

const char *config_value(const struct config_line *first, const char *name, const char *fallback)
{
	const char *start = text("%s=", name), *value = fallback;

	for (const struct config_line *line = first; line; line = line->next)
		if (!line->filter && starts_with(line->text, start))
			value = line->text + strlen(start);

	return value;
}

const char *config_os_prefix(const struct config_line *first)
{
	bool upstream = strtol(config_value(first, "upstream_kernel", "0"), NULL, 0);

	return config_value(first, "os_prefix", upstream ? "upstream/" : "");
}

const char *config_overlays(const char *boot, const struct config_line *first,
			    const char *os_prefix)
{
	const char *shared = config_value(first, "overlay_prefix", "overlays/");
	const char *own = text("%s%s", os_prefix, shared);

	/* A README tells the firmware that this kernel has overlays of its own. */
	return exists(boot, text("%sREADME", own)) ? own : shared;
}
