// SPDX-License-Identifier: GPL-2.0-only
/* Errors, strings and small files */

#include <ctype.h>
#include <dirent.h>
#include <err.h>
#include <fnmatch.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "util.h"

char *text(const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	if (vasprintf(&string, format, args) < 0)
		errx(EXIT_FAILURE, "out of memory");
	va_end(args);

	return string;
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		errx(EXIT_FAILURE, "out of memory");

	return memory;
}

bool equal(const char *a, const char *b)
{
	return !strcmp(a, b);
}

bool starts_with(const char *string, const char *prefix)
{
	return !strncmp(string, prefix, strlen(prefix));
}

bool read_number(const char *string, u32 *number)
{
	char *end;
	u64 value = strtoull(string, &end, strncasecmp(string, "0x", 2) ? 10 : 16);

	*number = value;

	return isdigit((u8)*string) && !*end && value == *number;
}

unsigned int parse_number(const char *string, const char *what, unsigned int max)
{
	u32 number;

	if (!read_number(string, &number) || number > max)
		errx(EXIT_USAGE, "%s must be a number from 0 to %u, not '%s'", what, max, string);

	return number;
}

bool read_decimal(const char *string, const char *suffix, double *number)
{
	/* No counter is larger, and sums of such numbers cannot overflow. */
	const double limit = 1e20;
	char *end;

	*number = strtod(string, &end);

	return end != string && (!*end || equal(end, suffix)) && fabs(*number) <= limit;
}

sigset_t defer_signals(void (*handler)(int number))
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	sigset_t deferred, old;

	sigemptyset(&deferred);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		sigaddset(&deferred, signals[i]);
	sigprocmask(SIG_BLOCK, &deferred, &old);

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signal(signals[i], handler) == SIG_IGN)
			signal(signals[i], SIG_IGN);

	return old;
}

u64 monotonic_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000ULL + now.tv_nsec / 1000;
}

void sleep_until(u64 us)
{
	const struct timespec time = { us / US_PER_S, us % US_PER_S * 1000 };

	while (monotonic_us() < us)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

FILE *open_input(const char *name)
{
	FILE *file = equal(name, "-") ? stdin : fopen(name, "rb");

	if (!file)
		err(EXIT_FAILURE, "%s", name);

	return file;
}

bool exists(const char *dir, const char *name)
{
	char *path = text("%s/%s", dir, name);
	bool found = !access(path, F_OK);

	free(path);

	return found;
}

char *read_text(const char *dir, const char *name)
{
	char *path = text("%s/%s", dir, name), *content = allocate(1);
	FILE *file = fopen(path, "r");
	size_t size = 1;
	ssize_t len = file ? getdelim(&content, &size, '\0', file) : 0;

	free(path);
	if (file)
		fclose(file);
	if (len <= 0)
		*content = '\0';
	else if (content[len - 1] == '\n')
		content[len - 1] = '\0';

	return content;
}

bool text_matches(const char *dir, const char *name, const char *pattern)
{
	char *content = read_text(dir, name);
	bool matches = !fnmatch(pattern, content, 0);

	free(content);

	return matches;
}

bool write_text(const char *dir, const char *name, const char *content)
{
	FILE *file = fopen(text("%s/%s", dir, name), "w");

	return file && fputs(content, file) >= 0 && !fclose(file);
}

char *cut_line(char **rest)
{
	char *line = *rest, *end = line + strcspn(line, "\r\n");

	*rest = end + (starts_with(end, "\r\n") ? 2 : !!*end);
	*end = '\0';

	return line;
}

char *cut_words(const char **rest, size_t columns)
{
	const char *start = *rest;
	size_t len = strcspn(start, " ");

	while (start[len] && len + 1 + strcspn(start + len + 1, " ") <= columns)
		len += 1 + strcspn(start + len + 1, " ");
	*rest += len + strspn(start + len, " ");

	return text("%.*s", (int)len, start);
}

void *read_file(const char *path, size_t *size)
{
	FILE *file = fopen(path, "rb");
	struct stat status;
	void *content;

	*size = file && !fstat(fileno(file), &status) ? status.st_size : 0;
	content = allocate(*size + 1);
	if (file) {
		*size = fread(content, 1, *size, file);
		fclose(file);
	}

	return content;
}

char **find_all(const char *dir, const char *pattern)
{
	struct dirent **entries;
	int count = scandir(dir, &entries, NULL, versionsort);
	char **paths = allocate((count > 0 ? count + 1 : 1) * sizeof(*paths));

	for (int i = 0, found = 0; i < count; i++)
		if (!fnmatch(pattern, entries[i]->d_name, FNM_PERIOD))
			paths[found++] = text("%s/%s", dir, entries[i]->d_name);

	return paths;
}
