// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: the report, and the displays that the driver has */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>

#include "commands.h"
#include "display.h"
#include "doctor.h"
#include "image.h"

static unsigned int problems;

void report_problem(const char *finding, const char *cure)
{
	printf("problem: %s\n         %s\n", finding, cure);
	problems++;
}

void report_note(const char *finding, const char *cure)
{
	printf("note:    %s\n         %s\n", finding, cure);
}

char **kernel_arguments(const char *prefix)
{
	char *line = read_text(options.root, "proc/cmdline");
	char **values = allocate((strlen(line) + 1) * sizeof(*values));

	for (size_t count = 0; line;) {
		char *word = strsep(&line, " ");

		if (starts_with(word, prefix))
			values[count++] = word + strlen(prefix);
	}

	return values;
}

static void check_state(const struct display *display)
{
	const char *name = display->name, *state = display_get(display, "state");

	if (equal(state, "stalled"))
		report_problem(text("%s: %s is stuck, so nothing can be sent.", name,
				    display_is(display, "handshake", "cts") ? "CTS" : "BUSY"),
			       "Check the module's supply, that wire, and its polarity (busy_active_low).");
	else if (equal(state, "error"))
		report_problem(text("%s: the bus fails, or the module answers wrongly.", name),
			       "Check the supply and wires, and that the overlay matches the module's settings.");
	else if (!equal(state, "ok"))
		report_problem(text("%s is %s.", name, state), "Try again in a few seconds.");
}

static void check_light(const struct display *display)
{
	const char *name = display->name;

	if (!display_brightness(display))
		report_problem(text("%s: the brightness is 0.", name),
			       text("Raise /sys/class/backlight/%s/brightness.", name));
	if (atoi(display_get(display, text("%s/bl_power", name))))
		report_problem(text("%s is switched off.", name),
			       text("Write 0 to /sys/class/backlight/%s/bl_power.", name));
	if (atoi(display_get(display, "idle_timeout")))
		report_note(text("%s switches off after %s idle seconds.", name,
				 display_get(display, "idle_timeout")),
			    text("Write 0 to %s/idle_timeout to keep it lit.", display->dir));
}

static bool is_blank(const struct display *display)
{
	const char *path = text("%s/picture", display->dir);
	struct image picture;

	if (access(path, R_OK))
		return false;
	picture = image_load(path);

	return !memchr(picture.dots, WHITE, picture.width * picture.height);
}

/* The number of tty1's framebuffer. If the kernel will not say, its command line does. */
static int console_fb(const char *node)
{
	struct fb_con2fbmap map = { .console = 1 };
	int fd = open(text("%s%s", options.root, node), O_RDONLY);

	if (fd < 0 || ioctl(fd, FBIOGET_CON2FBMAP, &map)) {
		for (char **value = kernel_arguments("fbcon="); *value; value++) {
			const char *digits = strstr(*value, "map:");

			if (digits)
				map.framebuffer = digits[strlen("map:")] - '0';
		}
	}
	if (fd >= 0)
		close(fd);

	return map.framebuffer;
}

static void check_picture(const struct display *display)
{
	const char *name = display->name, *node = display_node(display, NODE_FB);
	int own = node ? atoi(node + strlen("/dev/fb")) : 0, console = node ? console_fb(node) : 0;

	if (!display_is(display, "owner", "fb"))
		report_note(text("%s: the %s node has the glass, so the framebuffer is not shown.",
				 name, display_get(display, "owner")),
			    text("Write fb to %s/source to give it back.", display->dir));
	else if (console != own)
		report_note(text("%s is fb%d, and the console is %s.", name, own,
				 console < 0 ? "on no framebuffer" : text("on fb%d", console)),
			    text("To move it: con2fbmap 1 %d, or fbcon=map:%d in cmdline.txt.", own,
				 own));

	if (!display_is(display, "owner", "raw") && is_blank(display))
		report_note(text("%s: nothing is drawn on it.", name),
			    text("Try: vfdctl -d %s pattern", name));
}

void command_doctor(char **args)
{
	const struct display **displays = find_displays();

	check_config(check_nodes(check_driver()) || *displays);

	for (; *displays; displays++) {
		const struct display *display = *displays;

		printf("found:   %s, a %s on the %s bus\n", display->name, display->model,
		       display_get(display, "bus"));
		check_state(display);
		check_light(display);
		check_picture(display);
	}

	if (problems)
		exit(EXIT_FAILURE);

	puts("No problem found. What the host cannot see: the module's supply, the level shifter,");
	puts("the polarity of the lines, and whether the module's jumpers match the overlay.");
}
