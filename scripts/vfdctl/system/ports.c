// SPDX-License-Identifier: GPL-2.0-only
/* Serial ports: the file that lists those with a display, and who uses one */

#include <err.h>
#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../lib/options.h"
#include "ports.h"

#define BLANKS	" \t"

static struct port_line *parse_line(char *rest, unsigned int number)
{
	struct port_line *line;

	if (number == 1 && starts_with(rest, BYTE_ORDER_MARK))
		rest += strlen(BYTE_ORDER_MARK);
	rest[strcspn(rest, "#")] = '\0';
	rest += strspn(rest, BLANKS);
	if (!*rest)
		return NULL;

	line = allocate(sizeof(*line));
	line->place = text(PORTS_FILE ":%u", number);
	line->port = text("%s", strsep(&rest, BLANKS));
	line->parameters = text("%s", rest ?: "");
	if (*line->port == '/')
		line->node = realpath(text("%s%s", options.root, line->port), NULL);

	return line;
}

const struct port_line *ports_read(void)
{
	const char *path = text("%s" PORTS_FILE, options.root);
	struct port_line *first = NULL, **end = &first;
	size_t size;
	char *rest = read_file(path, &size);

	if (access(path, R_OK) && errno != ENOENT)
		err(EXIT_FAILURE, PORTS_FILE);
	if (strlen(rest) < size)
		errx(EXIT_FAILURE, PORTS_FILE " has zero bytes, as UTF-16 does; save it as UTF-8");

	for (unsigned int number = 1; *rest; number++) {
		*end = parse_line(cut_line(&rest), number);
		if (*end)
			end = &(*end)->next;
	}

	return first;
}

const char *ports_refuse_part(const struct part_number *number)
{
	const struct part *part = part_find(number);
	const struct vfd_ldisc_description *description;
	const char *cause;

	if (!part->model)
		return text("%s is not supported. %.*s", number->name, (int)strlen(part->note) - 1,
			    part->note);

	/* The driver's own rules judge the size. Every model that takes a size has a UART. */
	if (!strstr(parameters_buses(part->model), "uart"))
		return NULL;
	cause = parameters_describe(part_parameters(part, number), &description);

	return cause ? text("%s is not supported. Its size is beyond the driver's limits: %.*s",
			    number->name, (int)strcspn(cause, ";"), cause) : NULL;
}

/* Return: a parameter among @words that would contradict a part number, or NULL. */
static const char *find_contradiction(const char *words)
{
	for (char *rest = text("%s", words); rest;) {
		const char *word = strsep(&rest, "," BLANKS "\r\n");

		if (!fnmatch("@(model|width|height)=*", word, FNM_EXTMATCH))
			return word;
	}

	return NULL;
}

const char *ports_describe(const char **words, const struct vfd_ldisc_description **description)
{
	struct part_number number;
	const char *error, *contradiction;

	if (part_number_begins(*words)) {
		error = part_number_read(words, &number) ?: ports_refuse_part(&number);
		if (error)
			return error;
		contradiction = find_contradiction(*words);
		if (contradiction)
			return text("%s already gives the model and the size; leave out %s",
				    number.name, contradiction);
		*words = text("%s %s", part_parameters(part_find(&number), &number), *words);
	}

	return parameters_describe(*words, description);
}

const char *port_device(const char *node)
{
	return text("vfd-%s%s", strstr(node, "/pts/") ? "pts" : "", basename(node));
}

static bool has_open(const char *process, const char *node)
{
	char target[PATH_MAX];

	for (char **fd = find_all(text("%s/fd", process), "*"); *fd; fd++) {
		ssize_t len = readlink(*fd, target, sizeof(target));

		if (len == (ssize_t)strlen(node) && !memcmp(target, node, len))
			return true;
	}

	return false;
}

const char *port_user(const char *node)
{
	const char *consoles = read_text(options.root, "sys/class/tty/console/active");

	if (strstr(text(" %s ", consoles), text(" %s ", basename(node))))
		return "the kernel's console";

	for (char **process = find_all("/proc", "[0-9]*"); *process; process++)
		if (has_open(*process, node))
			return text("%s (process %s)", read_text(*process, "comm"),
				    basename(*process));

	return NULL;
}
