/* SPDX-License-Identifier: GPL-2.0-only */
/* The options that the commands share */
#ifndef VFDCTL_OPTIONS_H
#define VFDCTL_OPTIONS_H

#include <stdbool.h>

/**
 * struct options - the command line, less the command and its arguments
 * @display: which display, or NULL for the only one
 * @root: put before every system path; "" as a rule
 * @listed: a port's parameters are in the file under /etc
 * @yes: store without asking
 * @dither: diffuse the error of each dot
 * @invert: light what is dark in a file
 * @columns: each byte of a C array is eight dots of a column, as the modules take them
 * @width: the most dots across for a picture; 0 for the display's
 * @height: the most dots down
 * @scroll: dots a second by which to move a wide picture; 0 to fit it
 * @text: the splash is words, not a file
 * @keep: do not erase the macros first
 * @bank: the first flash bank to write
 */
struct options {
	const char *display;
	const char *root;
	bool listed;
	bool yes;
	bool dither;
	bool invert;
	bool columns;
	unsigned int width;
	unsigned int height;
	unsigned int scroll;
	bool text;
	bool keep;
	unsigned int bank;
};

extern struct options options;

#define FLASH_BANKS	16

#endif
