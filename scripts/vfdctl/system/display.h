/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's displays, as sysfs shows them */
#ifndef VFDCTL_DISPLAY_H
#define VFDCTL_DISPLAY_H

#include "../lib/util.h"

/* The driver's families, with the 7900BX apart because it has flash and more commands */
enum family { FAMILY_GU7000, FAMILY_GU7900, FAMILY_GU800, FAMILY_K610, FAMILY_K612 };

/**
 * struct display - one display
 * @dir: its folder in sysfs
 * @name: "vfdN"
 * @model: its compatible, less the vendor
 * @family: its command set
 * @width: dots across the screen
 * @height: dots down the screen
 * @rotation: degrees clockwise from the framebuffer to the screen
 */
struct display {
	const char *dir;
	const char *name;
	const char *model;
	enum family family;
	unsigned int width;
	unsigned int height;
	unsigned int rotation;
};

/* Return: all displays, or the one that -d names, in an array that ends with NULL. */
const struct display **find_displays(void);

/* Return: the display that -d names, or the only one. Otherwise the program ends. */
const struct display *choose_display(void);

const char *display_get(const struct display *display, const char *attribute);
void display_set(const struct display *display, const char *attribute, const char *value);
bool display_is(const struct display *display, const char *attribute, const char *value);
unsigned int display_brightness(const struct display *display);

/* The name of its device if "vfdctl attach" has put it on a serial port, else NULL */
const char *display_port(const struct display *display);

/* The path in /dev of the display's node that matches a shell pattern, or NULL */
const char *display_node(const struct display *display, const char *pattern);

#define NODE_FB		"fb[0-9]*"
#define NODE_TEXT	"ttyVFD[0-9]*"
#define NODE_RAW	"ttyVFDraw[0-9]*"

/* Opens a node for reading and writing, or explains why it cannot be done. */
int display_open(const struct display *display, const char *pattern);

/* Ends the program because of errno, which a call on one of the display's nodes set. */
noreturn void display_failed(const struct display *display);

/**
 * struct darkness - why the driver keeps a healthy display dark, whatever is drawn
 * @cause: a sentence, or NULL if it does not
 * @advice: a sentence that ends in a command
 */
struct darkness {
	const char *cause;
	const char *advice;
};

struct darkness display_darkness(const struct display *display);

/* Ends blanking and idleness, through the open framebuffer @fb. The console may redraw. */
void display_wake(const struct display *display, int fb);

/* Keeps the console off @fb until a key is typed. If it cannot, it warns and returns false. */
bool display_hold_console(const struct display *display, int fb);

void display_warn_if_dark(const struct display *display);

/* Waits until what was drawn on @fb has been sent, and warns if it cannot be seen. */
void display_wait(const struct display *display, int fb);

#endif
