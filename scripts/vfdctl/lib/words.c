// SPDX-License-Identifier: GPL-2.0-only
/* Taking a line apart into words, and quoting a word for that */

#include <stdbool.h>
#include <string.h>

#include "words.h"

#define QUOTED(number)	#number
#define DIGITS(macro)	QUOTED(macro)

#define DELETE		0x7f

/**
 * struct scanner - a place in a line. No quote makes a word longer, so @out has room.
 * @in: the next byte
 * @end: the end of the line
 * @out: where the next byte of a word goes
 */
struct scanner {
	const char *in;
	const char *end;
	char *out;
};

/* Return: the next byte, or 0 at the end. A line with a zero byte is refused before. */
static char peek(const struct scanner *scanner)
{
	return scanner->in < scanner->end ? *scanner->in : 0;
}

/* Return: the next byte, having passed it, if it is one of @set; otherwise 0. */
static char accept(struct scanner *scanner, const char *set)
{
	return peek(scanner) && strchr(set, peek(scanner)) ? *scanner->in++ : 0;
}

static bool accept_blanks(struct scanner *scanner)
{
	const char *start = scanner->in;

	while (accept(scanner, " \t\r"))
		continue;

	return scanner->in != start;
}

/* Return: the value of up to @most digits, which is 0 if there are none. */
static unsigned int scan_number(struct scanner *scanner, const char *digits, unsigned int base,
				unsigned int most)
{
	unsigned int value = 0;
	char digit;

	while (most-- && (digit = accept(scanner, digits)))
		value = value * base + (digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10);

	return value;
}

/* Return: the byte that an escape in $'...' stands for, or 0 if it stands for none. */
static char scan_escape(struct scanner *scanner)
{
	static const char letters[] = "abeEfnrtv\\'\"", bytes[] = "\a\b\033\033\f\n\r\t\v\\'\"";
	char letter = accept(scanner, letters);
	unsigned int value;

	if (letter)
		return bytes[strchr(letters, letter) - letters];

	value = accept(scanner, "x") ? scan_number(scanner, "0123456789abcdefABCDEF", 16, 2) :
				       scan_number(scanner, "01234567", 8, 3);

	return value <= 0xff ? value : 0;
}

enum quote { SINGLE_QUOTE, DOUBLE_QUOTE, DOLLAR_QUOTE };

static const char *scan_quote(struct scanner *scanner, enum quote quote)
{
	while (!accept(scanner, quote == DOUBLE_QUOTE ? "\"" : "'")) {
		char byte = peek(scanner);

		if (!byte)
			return "a quote is not closed";
		scanner->in++;

		if (byte == '\\' && quote == DOUBLE_QUOTE)
			byte = accept(scanner, "\\\"$`") ?: byte;
		else if (byte == '\\' && quote == DOLLAR_QUOTE)
			byte = scan_escape(scanner);
		if (!byte)
			return "an escape in $'...' is unknown, or stands for a zero byte";
		*scanner->out++ = byte;
	}

	return NULL;
}

static const char *scan_word(struct scanner *scanner)
{
	const char *error = NULL;

	while (!error && peek(scanner) && !accept_blanks(scanner)) {
		char byte = *scanner->in++;

		if (byte == '\'')
			error = scan_quote(scanner, SINGLE_QUOTE);
		else if (byte == '"')
			error = scan_quote(scanner, DOUBLE_QUOTE);
		else if (byte == '$' && accept(scanner, "'"))
			error = scan_quote(scanner, DOLLAR_QUOTE);
		else if (byte != '\\')
			*scanner->out++ = byte;
		else if (peek(scanner))
			*scanner->out++ = *scanner->in++;
		else
			error = "the line ends in a backslash";
	}
	*scanner->out++ = '\0';

	return error;
}

const char *words_split(const char *line, size_t len, struct words *words)
{
	struct scanner scanner = { line, line + len, words->bytes };
	const char *error = NULL;

	words->count = 0;
	words->word[0] = NULL;
	if (len > MAX_LINE)
		return "the line is longer than " DIGITS(MAX_LINE) " bytes";
	if (memchr(line, '\0', len))
		return "the line has a zero byte";

	accept_blanks(&scanner);
	if (accept(&scanner, "#"))
		return NULL;

	while (!error && peek(&scanner)) {
		if (words->count == MAX_WORDS)
			return "the line has more than " DIGITS(MAX_WORDS) " words";
		words->word[words->count++] = scanner.out;
		words->word[words->count] = NULL;
		error = scan_word(&scanner);
	}

	return error;
}

/* The only escape used is \x, which the echo of dash leaves alone, unlike \n or \\. */
void words_quote(FILE *file, const char *word)
{
	static const char plain[] = "abcdefghijklmnopqrstuvwxyz0123456789%,-./=_";

	if (*word && !word[strspn(word, plain)]) {
		fputs(word, file);
		return;
	}

	fputs("$'", file);
	for (; *word; word++) {
		unsigned char byte = *word;

		if (byte < ' ' || byte == DELETE || byte == '\'' || byte == '\\')
			fprintf(file, "\\x%02x", byte);
		else
			putc(byte, file);
	}
	putc('\'', file);
}
