// SPDX-License-Identifier: GPL-2.0-only
/* The commands that read and change a display's brightness and its settings */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <linux/fb.h>

#include "../commands.h"
#include "display.h"

/**
 * struct setting - a file in a display's folder that a user may change
 * @name: the file
 * @min: the least number that it takes
 * @max: the greatest
 * @words: the words that it takes instead, each between spaces; NULL for a number
 */
struct setting {
	const char *name;
	u32 min;
	u32 max;
	const char *words;
};

static const struct setting settings[] = {
#define VFD_SETTING(name, min, max, ...) { #name, min, max, NULL },
#include <setting-list.h>
#undef VFD_SETTING
	{ "hold_console", 0, 1, NULL },
	{ "source", 0, 0, " auto fb text drm " },
	{ "charset", 0, 0, " hd44780 windows-1252 " },
};

static void store(const struct display *display, const char *file, const char *value)
{
	if (write_text(display->dir, file, value))
		return;

	if (errno == EACCES)
		errx(EXIT_FAILURE, "%s: permission denied; use sudo, or join the video group",
		     display->name);
	if (errno == ENODEV && equal(value, "drm"))
		errx(EXIT_FAILURE, "%s has no DRM device; add the parameter drm", display->name);
	if (errno == EPERM && equal(file, "pace"))
		errx(EXIT_FAILURE, "a pace under %d can overrun the module, and needs root",
		     VFD_NORMAL_PACE);
	err(EXIT_FAILURE, "%s/%s", display->dir, file);
}

static const char *range_of(const struct setting *setting)
{
	if (setting->words)
		return text("one of%.*s", (int)strlen(setting->words) - 1, setting->words);

	return setting->max == 1 ? "0 or 1" : text("%u to %u", setting->min, setting->max);
}

/* Return: @value as the driver reads it. A value out of range ends the program. */
static const char *checked(const struct setting *setting, const char *value)
{
	bool flag = setting->max == 1;
	u32 number;

	if (setting->words && !strchr(value, ' ') && strstr(setting->words, text(" %s ", value)))
		return value;
	if (flag && (equal(value, "on") || equal(value, "off")))
		return equal(value, "on") ? "1" : "0";
	if (!setting->words && read_number(value, &number) && number >= setting->min &&
	    number <= setting->max)
		return text("%u", number);

	errx(EXIT_USAGE, "%s must be %s, not '%s'", setting->name, range_of(setting), value);
}

static const struct setting *find_setting(const char *name)
{
	const char *names = "";

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		if (equal(name, settings[i].name))
			return &settings[i];
		names = text("%s %s", names, settings[i].name);
	}

	errx(EXIT_USAGE, "there is no setting '%s'; there are brightness%s", name, names);
}

static const char *backlight(const struct display *display, const char *file)
{
	return text("%s/%s", display->name, file);
}

static unsigned int max_brightness(const struct display *display)
{
	return atoi(display_get(display, backlight(display, "max_brightness")));
}

/* A percentage goes to the nearest step, but only 0 % switches the display off. */
static unsigned int parse_brightness(const char *value, unsigned int max)
{
	int digits = strcspn(value, "%");
	u32 number;

	if (read_number(text("%.*s", digits, value), &number)) {
		if (!value[digits] && number <= max)
			return number;
		if (equal(value + digits, "%") && number <= 100)
			return number ? MAX((number * max + 50) / 100, 1) : 0;
	}

	errx(EXIT_USAGE, "brightness must be 0 to %u, or 0%% to 100%%, not '%s'", max, value);
}

static void set_backlight(const struct display *display, const char *file, unsigned int value)
{
	store(display, backlight(display, file), text("%u", value));

	/* Reading this waits until the module has the change, unless it is busy or at fault. */
	display_get(display, "darkness");
}

void command_brightness(char **args)
{
	const struct display *display = choose_display();

	if (args[0])
		set_backlight(display, "brightness",
			      parse_brightness(args[0], max_brightness(display)));
	else
		printf("%u\n", display_brightness(display));
}

void command_off(char **args)
{
	set_backlight(choose_display(), "bl_power", FB_BLANK_POWERDOWN);
}

void command_on(char **args)
{
	const struct display *display = choose_display();

	set_backlight(display, "bl_power", FB_BLANK_UNBLANK);
	set_backlight(display, "brightness", display_brightness(display) ?: 1);
	display_wake(display, display_open(display, NODE_FB));
	display_warn_if_dark(display);
}

static void list_settings(const struct display *display)
{
	printf("%-17s %-13u 0 to %u\n", "brightness", display_brightness(display),
	       max_brightness(display));
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		printf("%-17s %-13s %s\n", settings[i].name, display_get(display, settings[i].name),
		       range_of(&settings[i]));
}

void command_set(char **args)
{
	const struct setting *setting;

	if (!args[0]) {
		list_settings(choose_display());
	} else if (equal(args[0], "brightness")) {
		command_brightness(args + 1);
	} else {
		setting = find_setting(args[0]);
		if (args[1])
			store(choose_display(), setting->name, checked(setting, args[1]));
		else
			puts(display_get(choose_display(), setting->name));
	}
}
