// SPDX-License-Identifier: GPL-2.0-only
/* The driver's displays, as sysfs shows them, and the command that lists them */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "../commands.h"
#include "../lib/options.h"
#include "display.h"
#include "ports.h"

/* A text that is the same as the last is shared, so a stream can ask once for each frame. */
const char *display_get(const struct display *display, const char *attribute)
{
	static char *last;
	char *value = read_text(display->dir, attribute);

	if (last && equal(last, value))
		free(value);
	else
		last = value;

	return last;
}

void display_set(const struct display *display, const char *attribute, const char *value)
{
	if (!write_text(display->dir, attribute, value))
		warn("%s/%s", display->dir, attribute);
}

bool display_is(const struct display *display, const char *attribute, const char *value)
{
	return text_matches(display->dir, attribute, value);
}

unsigned int display_brightness(const struct display *display)
{
	return atoi(display_get(display, text("%s/brightness", display->name)));
}

const char *display_port(const struct display *display)
{
	const char *driver = realpath(text("%s/device/driver", display->dir), NULL);
	const char *device = realpath(text("%s/device", display->dir), NULL);

	return device && driver && equal(basename(driver), LDISC_MODULE) ? basename(device) : NULL;
}

static enum family family_of(const char *model)
{
	/* These are the words in the table's family column. */
	const enum family gu7000 = FAMILY_GU7000, gu800 = FAMILY_GU800;
	const enum family k610 = FAMILY_K610, k612 = FAMILY_K612;
	const struct {
		const char *name;
		enum family family;
	} models[] = {
		/* This row comes first, because the table counts the 7900BX as a gu7000. */
		{ "gu256x64d-7900bx", FAMILY_GU7900 },
#define VFD_MODEL(name, family, ...) { name, family },
#include <model-list.h>
#undef VFD_MODEL
	};

	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		if (equal(model, models[i].name))
			return models[i].family;

	/* Nothing is ever stored in this family, so it is safe for a newer driver's model. */
	return FAMILY_GU7000;
}

static const struct display *describe(const char *dir)
{
	struct display *display = allocate(sizeof(*display));
	char *rest;

	display->dir = dir;
	display->name = basename(dir);
	display->model = display_get(display, "model");
	display->family = family_of(display->model);
	display->width = strtoul(display_get(display, "size"), &rest, 10);
	display->height = *rest ? atoi(rest + 1) : 0;
	display->rotation = atoi(display_get(display, "rotation"));

	return display;
}

static bool is_named(const char *dir, const char *name)
{
	const char *node = realpath(name, NULL);

	if (equal(basename(dir), name) || equal(basename(dir), text("vfd%s", name)))
		return true;

	/* The name may also be that of a node, or of one of udev's links to it. */
	return node && exists(text("%s/%s", dir, basename(node)), "dev");
}

const struct display **find_displays(void)
{
	char **dirs = find_all(text("%s/sys/class/noritake-vfd", options.root), "vfd*");
	const struct display **displays;
	size_t count = 0;

	while (dirs[count])
		count++;
	displays = allocate((count + 1) * sizeof(*displays));

	for (count = 0; *dirs; dirs++)
		if (!options.display || is_named(*dirs, options.display))
			displays[count++] = describe(*dirs);

	if (options.display && !count)
		errx(EXIT_FAILURE, "there is no display '%s'; try 'vfdctl list'", options.display);

	return displays;
}

static const struct display **need_displays(void)
{
	const struct display **displays = find_displays();

	if (!displays[0])
		errx(EXIT_FAILURE, "there is no display; try 'vfdctl doctor'");

	return displays;
}

const struct display *choose_display(void)
{
	const struct display **displays = need_displays();

	if (displays[1])
		errx(EXIT_USAGE, "there are several displays; choose one of 'vfdctl list' with -d");

	return displays[0];
}

const char *display_node(const struct display *display, const char *pattern)
{
	const char *path = *find_all(display->dir, pattern);

	return path ? text("/dev/%s", basename(path)) : NULL;
}

void display_failed(const struct display *display)
{
	if (errno == ENODEV)
		errx(EXIT_FAILURE, "%s has been removed", display->name);
	if (errno == EBUSY)
		errx(EXIT_FAILURE, "%s: another program has the raw tty open", display->name);

	err(EXIT_FAILURE, "%s is not working (try 'vfdctl doctor')", display->name);
}

int display_open(const struct display *display, const char *pattern)
{
	const char *node = display_node(display, pattern);
	int fd;

	if (!node)
		errx(EXIT_FAILURE, "%s has no device file like %s", display->name, pattern);

	/* O_EXCL keeps out other readers, which would take the module's replies. */
	fd = open(node, O_RDWR | O_NOCTTY | (equal(pattern, NODE_RAW) ? O_EXCL : 0));
	if (fd >= 0)
		return fd;

	if (errno == EACCES)
		errx(EXIT_FAILURE, "%s: permission denied; use sudo%s", node,
		     equal(pattern, NODE_RAW) ? "" : ", or join the video group");
	if (errno == ENOENT)
		err(EXIT_FAILURE, "%s", node);
	display_failed(display);
}

void command_list(char **args)
{
	static const char * const nodes[] = { NODE_FB, NODE_TEXT, NODE_RAW };
	static const char row[] = "%-6s %-17s %-7s %-9s %-9s %-9s %-5s";
	const struct display **displays = need_displays();

	printf(row, "NAME", "MODEL", "SIZE", "BUS", "HANDSHAKE", "STATE", "OWNER");
	puts(" NODES");

	for (; *displays; displays++) {
		const struct display *display = *displays;
		const char *bus = display_get(display, "bus");

		if (atoi(display_get(display, "address")))
			bus = text("%s@%s", bus, display_get(display, "address"));

		printf(row, display->name, display->model, display_get(display, "size"), bus,
		       display_get(display, "handshake"), display_get(display, "state"),
		       display_get(display, "owner"));
		for (size_t i = 0; i < ARRAY_SIZE(nodes); i++)
			if (display_node(display, nodes[i]))
				printf(" %s", display_node(display, nodes[i]));
		putchar('\n');
	}
}
