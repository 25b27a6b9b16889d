// SPDX-License-Identifier: GPL-2.0-only
/* C source, token by token */

#include <ctype.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "source.h"

/* Return: the next byte, with a newline for each kind of line ending. */
static int next_byte(struct source *source)
{
	int byte = getc_unlocked(source->file);

	if (byte == '\r') {
		byte = getc_unlocked(source->file);
		if (byte != '\n')
			ungetc(byte, source->file);
		byte = '\n';
	}
	if (byte == EOF && ferror(source->file))
		err(EXIT_FAILURE, "%s", source->name);
	source->line += byte == '\n';

	return byte;
}

static int peek(const struct source *source)
{
	return ungetc(getc_unlocked(source->file), source->file);
}

static void read_comment(struct source *source)
{
	bool is_block = next_byte(source) == '*', has_ended = false;
	char line[TOKEN_SIZE];
	size_t len = 0;

	for (int byte, last = 0; !has_ended; last = byte) {
		byte = next_byte(source);
		has_ended = byte == EOF || (is_block ? last == '*' && byte == '/' : byte == '\n');
		if (has_ended || byte == '\n') {
			line[len] = '\0';
			source->on_comment(source, line);
			len = 0;
		} else if (len < sizeof(line) - 1) {
			line[len++] = byte;
		}
	}
}

static void skip_string(struct source *source)
{
	int byte;

	while (byte = next_byte(source), byte != '"' && byte != '\n' && byte != EOF)
		if (byte == '\\')
			next_byte(source);
}

static bool is_ascii_sign(int byte)
{
	return isascii(byte) && ispunct(byte) && byte != '_' && byte != '\\';
}

static bool is_in_word(int byte)
{
	return isascii(byte) && (isalnum(byte) || byte == '_');
}

/* Anything but ASCII counts as space, since a web page brings no-break spaces with it. */
void source_next(struct source *source)
{
	size_t len = 0;
	int byte;

	if (!equal(source->token, "("))
		memcpy(source->last, source->token, TOKEN_SIZE);

	while ((byte = next_byte(source)) != EOF) {
		if (byte == '/' && (peek(source) == '/' || peek(source) == '*'))
			read_comment(source);
		else if (is_ascii_sign(byte) || is_in_word(byte))
			break;
	}
	if (byte == '"')
		skip_string(source);
	if (byte != EOF)
		source->token[len++] = byte;
	while (is_in_word(byte) && is_in_word(peek(source))) {
		source->token[len] = next_byte(source);
		len = MIN(len + 1, sizeof(source->token) - 1);
	}
	source->token[len] = '\0';
}

bool source_is_binary(const struct source *source)
{
	return *source->token == 'B' || !strncasecmp(source->token, "0b", 2);
}

bool source_number(const struct source *source, u32 max, u32 *number)
{
	bool is_binary = source_is_binary(source);
	const char *digits = is_binary ? strpbrk(source->token, "bB") + 1 : source->token;
	char *end;
	u64 value = strtoull(digits, &end, is_binary ? 2 : 0);

	*number = value;

	return isdigit(*digits) && !end[strspn(end, "uUlL")] && value <= max;
}
