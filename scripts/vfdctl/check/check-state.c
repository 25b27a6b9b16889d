// SPDX-License-Identifier: GPL-2.0-only
/* Saving a display's picture and settings before the check, and restoring them afterwards */

#include <err.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>

#include "../system/console.h"
#include "check.h"

/* The largest screen is 280 by 64, and a dot takes 32 bits at most. */
#define MAX_FRAME	(4 * 280 * 64)

/* Each is a file in sysfs, with its value during the check, or NULL if it is only saved. */
static const struct setting {
	const char *name;
	const char *during;
} settings[] = {
	{ "invert", "0" }, { "shift_interval", "0" }, { "idle_timeout", "0" },
	{ "refresh_interval", "0" }, { "plain_updates", "0" }, { "dot_scroll", "0" },
	{ "pace", NULL }, { "vfdN/bl_power", "0" }, { "vfdN/brightness", NULL },
	{ "hold_console", NULL },
};

static const char *saved[ARRAY_SIZE(settings)], *source, *owner, *cells;
static u8 frame[MAX_FRAME];
static ssize_t frame_len;
static int fb = -1, terminal = -1;

/* The backlight's folder has the display's name. */
static const char *file_of(const struct display *display, size_t setting)
{
	const char *name = settings[setting].name, *slash = strchr(name, '/');

	return slash ? text("%s%s", display->name, slash) : name;
}

/* In text mode, the console would draw its cursor and messages over the pictures. */
static void pause_console(const char *node)
{
	int fd = console_is_bound() ? open("/dev/tty0", O_RDWR | O_NOCTTY) : -1, mode;
	struct fb_con2fbmap map = {};
	struct vt_stat state;

	if (fd < 0 || ioctl(fd, VT_GETSTATE, &state) || ioctl(fd, KDGETMODE, &mode))
		return;

	map.console = state.v_active;
	if (mode == KD_TEXT && !ioctl(fb, FBIOGET_CON2FBMAP, &map) &&
	    equal(node, text("/dev/fb%u", map.framebuffer)) && !ioctl(fd, KDSETMODE, KD_GRAPHICS))
		terminal = fd;
}

void check_save_state(const struct display *display)
{
	fb = display_open(display, NODE_FB);
	pause_console(display_node(display, NODE_FB));
	frame_len = pread(fb, frame, sizeof(frame), 0);
	source = display_get(display, "source");
	owner = display_get(display, "owner");
	cells = display_get(display, "cells");

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		saved[i] = display_get(display, file_of(display, i));
		if (settings[i].during)
			display_set(display, file_of(display, i), settings[i].during);
	}
	if (!display_brightness(display))
		display_set(display, text("%s/brightness", display->name), "1");
}

bool check_was_on(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (equal(settings[i].name, name))
			return equal(saved[i], "1");

	return false;
}

void check_restore_state(const struct display *display)
{
	const char *tty = display_node(display, NODE_TEXT);

	/* Either nothing was saved, or the display has gone. */
	if (fb < 0 || !tty)
		return;

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		display_set(display, file_of(display, i), saved[i]);

	if (!write_text("", tty, text(TEXT_RESET "%s", cells)) ||
	    pwrite(fb, frame, frame_len, 0) != frame_len)
		warn("%s: the picture could not be put back", display->name);
	display_set(display, "source", equal(owner, "raw") ? "fb" : owner);
	display_set(display, "source", source);
	if (terminal >= 0)
		ioctl(terminal, KDSETMODE, KD_TEXT);

	/* A failed step may have left the screen different from the driver's shadow of it. */
	display_set(display, "refresh", "1");
}
