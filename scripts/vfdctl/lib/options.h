/* SPDX-License-Identifier: GPL-2.0-only */
/* The options that the commands share */
#ifndef VFDCTL_OPTIONS_H
#define VFDCTL_OPTIONS_H

#include <limits.h>
#include <stdbool.h>

/* By default a line of text begins at the side from which it is read. */
enum align { ALIGN_DEFAULT, ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

/**
 * struct options - the command line, less the command and its arguments
 * @display: which display, or NULL for the only one
 * @root: put before every system path; "" as a rule
 * @listed: a port's parameters are in the file under /etc
 * @files: print which files the firmware reads
 * @yes: store without asking
 * @dither: diffuse the error of each dot
 * @invert: light what is dark in a file
 * @columns: each byte of a C array is eight dots of a column, as the modules take them
 * @placed: --at was given
 * @x: the left column of the box to draw in
 * @y: its top row
 * @width: its dots across, or the most for a picture; 0 if no size was given
 * @height: its dots down
 * @scroll: dots a second by which to move a wide picture or text; 0 to fit it
 * @font: a font's family and style, or NULL
 * @font_size: the font's size in dots; 0 for the largest that fits
 * @align: where each line of text goes in its box
 * @min: the number at the foot of a graph, or NAN
 * @max: the number at its top, or NAN
 * @seconds: how long a message stays
 * @text: the splash is words, not a file
 * @keep: do not erase the macros first
 * @bank: the first flash bank to write
 * @given: whether each option was given, by its letter
 */
struct options {
	const char *display;
	const char *root;
	bool listed;
	bool files;
	bool yes;
	bool dither;
	bool invert;
	bool columns;
	bool placed;
	unsigned int x;
	unsigned int y;
	unsigned int width;
	unsigned int height;
	unsigned int scroll;
	const char *font;
	unsigned int font_size;
	enum align align;
	double min;
	double max;
	double seconds;
	bool text;
	bool keep;
	unsigned int bank;
	bool given[UCHAR_MAX + 1];
};

extern struct options options;

#define FLASH_BANKS	16
#define MAX_FONT_SIZE	128

/**
 * options_parse() - set @options afresh from a command line
 * @argc: the number of words
 * @argv: the words, after a name for messages. The options are moved to the front.
 *
 * Return: the other words, ending with NULL; or NULL, having said what is wrong.
 */
char **options_parse(int argc, char **argv);

/* Return: the name of an option that was given and whose letter is not in @letters, or NULL. */
const char *options_other_than(const char *letters);

/* Prints a line of help for each option whose letter is in @letters, or for all if that is NULL. */
void options_print(const char *letters);

#endif
