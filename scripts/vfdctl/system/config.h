/* SPDX-License-Identifier: GPL-2.0-only */
/* The Raspberry Pi firmware's config.txt */
#ifndef VFDCTL_CONFIG_H
#define VFDCTL_CONFIG_H

#include "../lib/util.h"

/* The firmware drops the rest of a line. */
#define MAX_CONFIG_LINE	98

/**
 * struct config_line - a line of config.txt, or of a file that it includes
 * @next: the one that the firmware reads after it, or NULL
 * @place: its file and number, as "config.txt:7"
 * @text: what the firmware keeps of it, less the spaces at either end
 * @filter: the filter, such as "[pi5]", that hides it from this board, or NULL
 * @conditional: it is under some filter other than [all], met or not
 * @joined: its end, if that was meant to be a line of its own; or NULL
 * @error: why the firmware does not read it as it was meant, or NULL
 * @advice: how to correct @error
 */
struct config_line {
	struct config_line *next;
	const char *place;
	const char *text;
	const char *filter;
	bool conditional;
	const char *joined;
	const char *error;
	const char *advice;
};

/* The folder that holds config.txt, or NULL if this is no Raspberry Pi */
const char *boot_dir(void);

/* Volumio's updates replace config.txt, and it does not get its kernel from apt. */
bool is_volumio(void);

/* The name of the file beside config.txt that an owner's lines belong in */
const char *config_to_edit(void);

/* Return: true if this is known to be a board that a filter such as "[pi4]" is for. */
bool board_is(const char *filter);

/*
 * The first line, or NULL. Empty lines are left out, and so are comments and filters,
 * except that one with a line joined to it is there without its text.
 */
const struct config_line *config_read(const char *boot);

/* The value that the lines from @first on give a setting on this board, or else @fallback */
const char *config_value(const struct config_line *first, const char *name, const char *fallback);

/* What the firmware puts before the names of the kernel's files, such as "current/" */
const char *config_os_prefix(const struct config_line *first);

/* What it puts before an overlay's name when it boots with @os_prefix, such as "overlays/" */
const char *config_overlays(const char *boot, const struct config_line *first,
			    const char *os_prefix);

#endif
