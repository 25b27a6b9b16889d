/* SPDX-License-Identifier: GPL-2.0-only */
/* Noritake's part numbers, and what is known of each part */
#ifndef VFDCTL_PARTS_H
#define VFDCTL_PARTS_H

#include "../lib/util.h"

#define PART_EXAMPLE	"GU140X32F-7703A"

/**
 * struct part_number - a number such as PART_EXAMPLE
 * @name: the number as Noritake spells it
 * @width: the dots across that it names, or 0 for a character module
 * @height: the dots down
 */
struct part_number {
	const char *name;
	unsigned int width;
	unsigned int height;
};

/* Return: true if @words begin with what can only be meant as a part number. */
bool part_number_begins(const char *words);

/**
 * part_number_read() - read a part number, spelt as a seller might
 * @words: text that begins with it; on success this moves on to what follows
 * @number: the result
 *
 * Return: NULL, or why that is no part number.
 */
const char *part_number_read(const char **words, struct part_number *number);

/* What the facts of a row rest on. The manual has a table for each. */
enum part_source { FROM_DATASHEET, FROM_APPLICATION_NOTE, FROM_COMMANDS, NR_PART_SOURCES };

/* The signals of the asynchronous serial interface */
enum part_levels { LEVELS_NOT_KNOWN, LEVELS_NO_UART, LEVELS_RS232, LEVELS_TTL_5V, LEVELS_TTL };

/**
 * struct part - one part, or several of which the same is known
 * @title: what the manual calls them
 * @pattern: matches their numbers, by fnmatch() with FNM_EXTMATCH
 * @model: the driver's model for them, or NULL if they are not supported
 * @source: what the fields below rest on
 * @buses: the overlays that they can use, parted by spaces; NULL if not known
 * @supply: the supply voltage, or NULL if not known
 * @levels: the signals of their UART
 * @note: what else an owner must know, or NULL. Without a @model, why there is none.
 */
struct part {
	const char *title;
	const char *pattern;
	const char *model;
	enum part_source source;
	const char *buses;
	const char *supply;
	enum part_levels levels;
	const char *note;
};

/* The first row that matches a number counts. The last matches any, and has no title. */
extern const struct part parts[];

const struct part *part_find(const struct part_number *number);

/* Return: the parameters, parted by commas, for a supported @part of that @number. */
const char *part_parameters(const struct part *part, const struct part_number *number);

/* Return: that field of a supported @part, in the words that vfdctl and the manual share. */
const char *part_buses(const struct part *part);
const char *part_supply(const struct part *part);
const char *part_levels(const struct part *part);
const char *part_adapter(const struct part *part);

/* Return: sentences that say what facts from @source rest on, and where to find the rest. */
const char *part_source(enum part_source source);

#endif
