// SPDX-License-Identifier: GPL-2.0-only
/* Finding out why a working display is dark, and waking it */

#include <err.h>
#include <sys/ioctl.h>

#include <linux/fb.h>

#include "console.h"

static struct darkness explained(const struct display *display, const char *cause,
				 const char *command)
{
	return (struct darkness){ text("%s is dark: %s.", display->name, cause),
				  text("Run: %s", command) };
}

struct darkness display_darkness(const struct display *display)
{
	const char *word = display_get(display, "darkness");
	const char *on = text("vfdctl -d %s on", display->name);
	const char *tty = display_node(display, NODE_TEXT) ?: "";

	if (equal(word, "brightness"))
		return explained(display, "its brightness is 0", on);
	if (equal(word, "bl_power"))
		return explained(display, "'vfdctl off' or bl_power has switched it off", on);
	if (equal(word, "idle"))
		return explained(display,
				 text("its picture did not change for the idle_timeout of %s s",
				      display_get(display, "idle_timeout")),
				 text("vfdctl -d %s set idle_timeout 0", display->name));
	if (equal(word, "blanked") && display_is(display, "owner", "drm"))
		return explained(display, "its DRM device has the screen, and no output is on",
				 text("vfdctl -d %s set source fb", display->name));
	if (equal(word, "blanked"))
		return explained(display, "a program or the console's timer has blanked it", on);
	if (equal(word, "light"))
		return explained(display, "a program sent ESC[L- to its text tty",
				 text("printf '\\033[L+' >%s", tty));
	if (equal(word, "hidden"))
		return explained(display, "a program sent ESC[Ld to its text tty",
				 text("printf '\\033[LD' >%s", tty));

	return (struct darkness){};
}

void display_wake(const struct display *display, int fb)
{
	if (ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK))
		display_failed(display);

	/* Drawing an unchanged picture would not end idleness, but setting the brightness does. */
	if (display_is(display, "darkness", "idle"))
		display_set(display, text("%s/brightness", display->name),
			    text("%u", display_brightness(display)));
}

bool display_hold_console(const struct display *display, int fb)
{
	if (write_text(display->dir, "hold_console", "1"))
		return true;

	if (console_is_on(fb))
		warnx("the console will draw over the picture; %s",
		      exists(display->dir, "hold_console") ?
		      "to stop that, use sudo or join the video group" :
		      "reboot, since the driver that is loaded is older than this program");

	return false;
}

/* This is only a warning, because a script may draw first and raise the brightness later. */
void display_warn_if_dark(const struct display *display)
{
	struct darkness darkness = display_darkness(display);

	if (darkness.cause)
		warnx("%s %s", darkness.cause, darkness.advice);
}

void display_wait(const struct display *display, int fb)
{
	u32 crtc = 0;

	if (ioctl(fb, FBIO_WAITFORVSYNC, &crtc))
		display_failed(display);
	display_warn_if_dark(display);
}
