/* SPDX-License-Identifier: GPL-2.0-only */
/* C source, token by token */
#ifndef VFDCTL_SOURCE_H
#define VFDCTL_SOURCE_H

#include "../lib/util.h"

/* An XBM's names are made from its file's, which may have 255 bytes. A longer token is cut. */
#define TOKEN_SIZE	272

/**
 * struct source - a file being read
 * @file: the file
 * @name: its name
 * @on_comment: is given each line of each comment
 * @line: the number of the present line, from 1
 * @token: a name, a number, one sign, or '"' for a string; empty at the end of the file
 * @last: the token before that, not counting an opening parenthesis
 */
struct source {
	FILE *file;
	const char *name;
	void (*on_comment)(struct source *source, const char *words);
	unsigned int line;
	char token[TOKEN_SIZE];
	char last[TOKEN_SIZE];
};

/* Moves on to the next token. */
void source_next(struct source *source);

/* Return: false unless the token is a number up to @max, as C or Arduino's B101 spell it. */
bool source_number(const struct source *source, u32 max, u32 *number);

/* Return: true if the token begins as a number in binary does. */
bool source_is_binary(const struct source *source);

#endif
