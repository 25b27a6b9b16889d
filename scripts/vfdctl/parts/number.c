// SPDX-License-Identifier: GPL-2.0-only
/* Reading a part number as it is typed, or pasted from a seller's page */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "parts.h"

/* Web pages and word processors put these in the place of a space and a hyphen. */
#define ANY_BLANK	" ", "\t", "\r", "\n", "\u00a0", "\u3000"
#define ANY_DASH	"-", "_", "\u2010", "\u2011", "\u2013", "\u2014", "\u2212"

#define MAX_SIZE_DIGITS	4

static const char * const blanks[] = { ANY_BLANK, NULL };
static const char * const gaps[] = { ANY_BLANK, ANY_DASH, NULL };
static const char * const makers[] = { ANY_BLANK, BYTE_ORDER_MARK, "Noritake", "Itron", NULL };
static const char * const times[] = { "x", "*", "\u00d7", NULL };

/* Moves @at past one of @choices, in either case. Return: false if none is there. */
static bool skip_one(const char **at, const char * const *choices)
{
	for (; *choices; choices++) {
		if (!strncasecmp(*at, *choices, strlen(*choices))) {
			*at += strlen(*choices);
			return true;
		}
	}

	return false;
}

static void skip_all(const char **at, const char * const *choices)
{
	while (skip_one(at, choices))
		;
}

static bool matches(const char *string, const char *pattern)
{
	return !fnmatch(pattern, string, FNM_CASEFOLD | FNM_EXTMATCH);
}

static bool read_dots(const char **at, unsigned int *dots)
{
	size_t digits = strspn(*at, "0123456789");

	if (!digits || digits > MAX_SIZE_DIGITS)
		return false;
	*dots = strtoul(*at, NULL, 10);
	*at += digits;

	return true;
}

/* Return: the letters, digits and hyphens at @at, in capitals. */
static const char *read_capitals(const char **at)
{
	size_t len = 0;
	char *word;

	while (isalnum((u8)(*at)[len]) || (*at)[len] == '-')
		len++;
	word = text("%.*s", (int)len, *at);
	*at += len;
	while (len--)
		word[len] = toupper((u8)word[len]);

	return word;
}

/* Reads the "GU140X32" of a graphic module's number. */
static bool read_size(const char **at, struct part_number *number)
{
	if (strncasecmp(*at, "GU", 2))
		return false;
	*at += 2;
	skip_all(at, gaps);
	if (!read_dots(at, &number->width))
		return false;
	skip_all(at, blanks);
	if (!skip_one(at, times))
		return false;
	skip_all(at, blanks);

	return read_dots(at, &number->height);
}

static bool is_character_module(const char *at)
{
	return matches(at, "CU?([- ])[0-9]*");
}

bool part_number_begins(const char *words)
{
	skip_all(&words, makers);

	return is_character_module(words) || read_size(&words, &(struct part_number){});
}

static const char *refuse(const char *words)
{
	const int len = strcspn(words, "\r\n");
	const char *series = words + (strncasecmp(words, "GU", 2) ? 0 : 2);

	skip_all(&series, gaps);
	if (matches(series, "@([37][0-9][0-9][0-9]|8[0-9][0-9]|K6[0-9][0-9])?([!0-9]*)"))
		return text("'%.*s' is only a series; give the whole number, such as %s",
			    len, words, PART_EXAMPLE);

	return text("'%.*s' is no part number; the module's board has one like %s", len, words,
		    PART_EXAMPLE);
}

const char *part_number_read(const char **words, struct part_number *number)
{
	const char *start = *words, *at, *size;

	skip_all(&start, makers);
	at = start;
	*number = (struct part_number){};

	if (is_character_module(at)) {
		at += 2;
		skip_all(&at, gaps);
		number->name = text("CU%s", read_capitals(&at));
	} else if (read_size(&at, number)) {
		/* A letter for the size of a dot may follow. */
		size = text("GU%uX%u", number->width, number->height);
		if (isalpha((u8)*at) && !matches(at, "K6[0-9][0-9]*"))
			size = text("%s%c", size, toupper((u8)*at++));
		skip_all(&at, gaps);

		/* No parameter begins like a series, so a space may stand for the dash. */
		if (!matches(at, "?([A-Z])[0-9]*"))
			return text("%s lacks the series that follows the size, as in %s", size,
				    PART_EXAMPLE);
		number->name = text("%s-%s", size, read_capitals(&at));
	} else {
		return refuse(start);
	}

	if (*at && *at != ',' && !skip_one(&at, blanks))
		return refuse(start);
	skip_all(&at, blanks);
	*words = at;

	return NULL;
}
