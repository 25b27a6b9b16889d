/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Errors, strings and small files. Most commands run once and end, so an error
 * ends the program, and only loops free the strings that are returned here.
 */
#ifndef VFDCTL_UTIL_H
#define VFDCTL_UTIL_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdnoreturn.h>

#include <linux/array_size.h>
#include <linux/types.h>

#define BYTE_ORDER_MARK		"\xef\xbb\xbf"

#define EXIT_USAGE		2
#define EXIT_INTERRUPTED	130

/* text() is asprintf() and allocate() is calloc(), but both end the program if they fail. */
[[gnu::format(printf, 1, 2)]] char *text(const char *format, ...);
void *allocate(size_t size);
bool equal(const char *a, const char *b);
bool starts_with(const char *string, const char *prefix);

/* Return: false unless all of @string is a decimal or 0x number that fits. */
bool read_number(const char *string, u32 *number);

/* The same, but anything else, or a number over @max, is a usage error about @what. */
unsigned int parse_number(const char *string, const char *what, unsigned int max);

/* Return: false unless @string is a decimal number, such as -1.5, and then @suffix or nothing. */
bool read_decimal(const char *string, const char *suffix, double *number);

/*
 * Blocks the signals that ask a program to end, and gives them to @handler. One that is ignored,
 * as under nohup, stays so. Return: the mask under which they arrive.
 */
sigset_t defer_signals(void (*handler)(int number));

#define US_PER_MS	1000ULL
#define US_PER_S	1000000ULL

/* The time by CLOCK_MONOTONIC */
u64 monotonic_us(void);
void sleep_until(u64 us);

/* "-" is standard input. */
FILE *open_input(const char *name);

bool exists(const char *dir, const char *name);

/* A file's text less its final newline, or "" if it cannot be read */
char *read_text(const char *dir, const char *name);

/* Return: true if that text matches a shell pattern. It leaks nothing, so loops may call it. */
bool text_matches(const char *dir, const char *name, const char *pattern);

/* Return: false, with errno set, if the file did not take the text. */
bool write_text(const char *dir, const char *name, const char *content);

/* Ends the first line of @rest, at LF, CR LF or CR, and moves @rest on to the next. */
char *cut_line(char **rest);

/* Return: as many words of @rest as fit in @columns, and at least one. @rest moves past them. */
char *cut_words(const char **rest, size_t columns);

/* A regular file's bytes and then a zero; @size is 0 if it cannot be read. */
void *read_file(const char *path, size_t *size);

/*
 * Makes @bytes the content of a file, or ends the program and leaves what was there. Links,
 * the owner and the permissions stay. A device or a pipe is simply written to.
 */
void save_file(const char *name, const void *bytes, size_t size);

/* The paths in @dir that match a shell pattern, in natural order and ending with NULL */
char **find_all(const char *dir, const char *pattern);

#endif
