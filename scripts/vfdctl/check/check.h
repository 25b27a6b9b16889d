/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of "vfdctl check" */
#ifndef VFDCTL_CHECK_H
#define VFDCTL_CHECK_H

#include <linux/bits.h>

#include "../system/display.h"

/* Sets of families */
#define GU7000		BIT(FAMILY_GU7000)
#define GU7900		BIT(FAMILY_GU7900)
#define GU800		BIT(FAMILY_GU800)
#define K610		BIT(FAMILY_K610)
#define K612		BIT(FAMILY_K612)
#define GU7X00		(GU7000 | GU7900)

/* The driver's range of sysfs pace, in percent, from its default upwards */
#define PACE_DEFAULT	100
#define PACE_MAX	2000

/* Clears the text node, and gives it its default modes. */
#define TEXT_RESET	"\033[LI\033[Lc\033[Lb"

/* Commands for the raw node. They have a length, because they may contain zeros. */
struct code {
	const char *bytes;
	size_t len;
};

#define CODE(string)	{ string, sizeof(string) - 1 }

/**
 * struct step - a picture that comes out wrong if one of the driver's assumptions is wrong
 * @name: its word in the report
 * @families: the modules of which the driver assumes it
 * @draw: shows it, or ends the process with the reason
 * @expected: what the owner should see, as a sentence
 * @dx: how far each frame moves the picture to the right
 * @dy: and down
 * @margin: a sliding row keeps this far from the sides, so that it needs a window of its own
 * @sample: the text that it repeats, if not the usual one
 * @code: what goes through the raw node first
 * @upright: the assumption is made only without rotation
 * @parameter: the driver makes this assumption only if it is given this parameter
 * @advice: what to do about a failure, if no setting can help
 */
struct step {
	const char *name;
	unsigned int families;
	void (*draw)(const struct display *display, const struct step *step);
	const char *expected;
	int dx;
	int dy;
	int margin;
	const char *sample;
	struct code code;
	bool upright;
	const char *parameter;
	const char *advice;
};

/* The last step has no name. */
extern const struct step check_steps[];

/* Return: true if the display has a raw node that this user may not open. */
bool check_lacks_raw(const struct display *display);

/* Reports how long the module holds BUSY, and the pace that follows. Exits if it fails. */
void check_times(const struct display *display);

/* Return: true if the setting @name, which the check changes, was on before it. */
bool check_was_on(const char *name);

/*
 * The first saves the picture and switches off what would disturb the steps. The second undoes
 * it.
 */
void check_save_state(const struct display *display);
void check_restore_state(const struct display *display);

/* Opens the report, which is added to if it exists, and describes the display there. */
void check_report_open(const struct display *display, const char *name);

/* Prints a line, and adds it to the report. */
[[gnu::format(printf, 1, 2)]] void check_report(const char *format, ...);

/* Adds what the driver has to say. Exits if the report could not be written. */
void check_report_close(const struct display *display);

#endif
