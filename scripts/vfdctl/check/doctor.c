// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: the command, and the displays that the driver has */

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../commands.h"
#include "../lib/options.h"
#include "../system/console.h"
#include "../system/display.h"
#include "check.h"
#include "doctor.h"

#define LEFT_IN_MODE	"%s: a program left its text tty in %s mode, where \\f does not clear."
#define STRAY_FILE	"/dev/%s is an ordinary file, made by a write before the display came."

static const char *handshake_line(const struct display *display)
{
	return display_is(display, "handshake", "cts") ? "CTS" : "BUSY";
}

static void report_busy(const struct display *display)
{
	int seconds = atoi(display_get(display, "busy_time"));
	const char *finding;

	if (!seconds)
		finding = text("the module still holds %s after bytes from the raw tty",
			       handshake_line(display));
	else if (seconds < 120)
		finding = text("a command from the raw tty runs for %d more seconds", seconds);
	else
		finding = text("a command from the raw tty runs for %d more minutes",
			       seconds / 60);

	report_problem(text("%s is busy: %s.", display->name, finding),
		       text("Wait, or switch the module off and on, and write 1 to %s/refresh.",
			    display->dir));
}

static void check_state(const struct display *display)
{
	const char *name = display->name, *state = display_get(display, "state");

	if (equal(state, "busy"))
		report_busy(display);
	else if (equal(state, "stalled"))
		report_problem(text("%s: %s is stuck, so nothing can be sent.", name,
				    handshake_line(display)),
			       text("Check the module's supply, that wire, and its polarity (%s).",
				    display_port(display) ? "see your part's table in the manual" :
							    "busy_active_low"));
	else if (equal(state, "error"))
		report_problem(text("%s: the bus fails, or the module answers wrongly.", name),
			       "Check the supply and wires, and that the parameters match the module's settings.");
	else if (!equal(state, "ok"))
		report_problem(text("%s is %s.", name, state), "Try again in a few seconds.");
}

static void check_light(const struct display *display)
{
	struct darkness darkness = display_darkness(display);
	const char *name = display->name;

	if (darkness.cause)
		report_problem(darkness.cause, darkness.advice);
	else if (display_is(display, "darkness", "empty"))
		report_note(text("%s: nothing is drawn on it.", name),
			    text("Try: vfdctl -d %s pattern", name));
	else if (!exists(display->dir, "darkness"))
		report_problem("The driver that is loaded is older than this program.", "Reboot.");

	if (atoi(display_get(display, "idle_timeout")) && !display_is(display, "darkness", "idle"))
		report_note(text("%s switches off after %s idle seconds.", name,
				 display_get(display, "idle_timeout")),
			    text("To keep it lit: vfdctl -d %s set idle_timeout 0", name));
}

static void check_pace(const struct display *display)
{
	int pace = atoi(display_get(display, "pace"));

	if (pace && pace < PACE_DEFAULT)
		report_note(text("%s: pace is %d, so the module may be overrun and store junk.",
				 display->name, pace),
			    text("Write %d to %s/pace, and take any pace= out of its parameters.",
				 PACE_DEFAULT, display->dir));
}

static void check_console(const struct display *display, const char *node)
{
	int own = atoi(node + strlen("/dev/fb")), console = console_fb(display);
	const char *name = display->name, *finding, *advice;
	bool bound = console_is_bound(), here = bound && console == own;

	if (here && display_is(display, "hold_console", "1"))
		report_note(text("%s: a picture is being kept in front of the console.", name),
			    text("Type a key there, or run: sudo vfdctl -d %s console", name));
	if (here || display_is(display, "console", "off"))
		return;

	finding = text("%s is fb%d, and the console is %s.", name, own,
		       bound && console >= 0 ? text("on fb%d", console) : "on no framebuffer");
	advice = text("To put it here: sudo vfdctl -d %s console", name);

	if (console_boot_map())
		report_note(text("%s cmdline.txt has fbcon=map:%s", finding, console_boot_map()),
			    advice);
	else if (display_is(display, "darkness", "empty") &&
		 (!bound || display_is(display, "console", "on")))
		report_problem(finding, advice);
	else
		report_note(finding, advice);
}

static void check_owner(const struct display *display)
{
	const char *node = display_node(display, NODE_FB), *name = display->name;
	const char *source = display_get(display, "source");

	if (equal(source, "fb") || equal(source, "text") || equal(source, "drm"))
		report_note(text("%s: source is %s, so nothing that is written to %s is shown.",
				 name, source,
				 equal(source, "fb") ? "the text tty" : "the framebuffer"),
			    text("To show whichever was written last: vfdctl -d %s set source auto",
				 name));

	if (!display_is(display, "owner", "fb"))
		report_note(text("%s: the %s %s has the screen, so the framebuffer is not shown.",
				 name, display_get(display, "owner"),
				 display_is(display, "owner", "drm") ? "device" : "tty"),
			    text("Draw on it, or for the console run: sudo vfdctl -d %s console",
				 name));
	else if (node)
		check_console(display, node);
}

static void check_text_mode(const struct display *display)
{
	const char *mode = display_get(display, "text_mode");

	if (*mode && !equal(mode, "charlcd"))
		report_note(text(LEFT_IN_MODE, display->name, mode),
			    text("To restore the default mode: vfdctl -d %s clear", display->name));
}

/* Return: how to give a node its place back, which the kernel tries only as the display comes. */
static const char *node_advice(const char *name)
{
	char *number = read_text(text("%s/sys/class/%s/%s", options.root,
				      starts_with(name, "fb") ? "graphics" : "tty", name), "dev");
	const char *major = strsep(&number, ":");
	const char *advice = text("Run: sudo rm /dev/%s", name);

	if (number)
		return text("%s && sudo mknod /dev/%s c %s %s && sudo udevadm trigger /dev/%s",
			    advice, name, major, number, name);
	if (equal(name, "lcd"))
		return text("%s && sudo udevadm trigger -y 'ttyVFD*'", advice);

	return advice;
}

/* A shell's ">" makes an ordinary file of a node that is not there yet. */
static void check_nodes(void)
{
	static const char * const patterns[] = { NODE_FB, NODE_TEXT, NODE_RAW, "lcd" };
	const char *dev = text("%s/dev", options.root);
	struct stat status;

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		for (char **path = find_all(dev, patterns[i]); *path; path++)
			if (!lstat(*path, &status) && S_ISREG(status.st_mode))
				report_problem(text(STRAY_FILE, basename(*path)),
					       node_advice(basename(*path)));
}

void command_doctor(char **args)
{
	const struct display **displays = find_displays();
	bool have_driver = doctor_driver(), described = doctor_tree(have_driver);

	described |= doctor_ports(have_driver);
	doctor_config(described || *displays);
	check_nodes();

	for (; *displays; displays++) {
		const struct display *display = *displays;

		printf("found:   %s, a %s on the %s bus\n", display->name, display->model,
		       display_get(display, "bus"));
		check_state(display);
		check_pace(display);
		check_light(display);
		check_owner(display);
		check_text_mode(display);
	}

	if (problem_count())
		exit(EXIT_FAILURE);

	puts("No problem found. What the host cannot see: the module's supply, the level shifter,");
	puts("the polarity of the lines, and whether the module's jumpers match its parameters.");
}
