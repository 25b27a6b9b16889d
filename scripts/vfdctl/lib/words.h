/* SPDX-License-Identifier: GPL-2.0-only */
/* The lines that "vfdctl batch" reads: words, quoted as in the shell */
#ifndef VFDCTL_WORDS_H
#define VFDCTL_WORDS_H

#include <stddef.h>
#include <stdio.h>

/* A line's bytes, less its newline. The longest text fits even if every byte is escaped. */
#define MAX_LINE	32768
#define MAX_WORDS	1024

/**
 * struct words - a line, taken apart
 * @count: how many there are; 0 for a blank line or a comment
 * @word: each of them, and then NULL
 * @bytes: what @word points into
 */
struct words {
	int count;
	char *word[MAX_WORDS + 1];
	char bytes[MAX_LINE + 1];
};

/**
 * words_split() - take a line apart. This depends on nothing else, and changes only @words.
 * @line: any bytes; they need no zero at their end
 * @len: how many
 * @words: the result
 *
 * Blanks part the words, and a line that begins with # has none. The quotes are the shell's: \,
 * '...', "..." and $'...'. Nothing is expanded, and a quote must end on its line.
 *
 * Return: NULL, or what is wrong with the line.
 */
const char *words_split(const char *line, size_t len, struct words *words);

/* Writes @word so that words_split() gives it back, with no newline in between. */
void words_quote(FILE *file, const char *word);

#endif
