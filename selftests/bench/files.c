// SPDX-License-Identifier: GPL-2.0-only
/* Workloads from DIR/WxH/NAME.pbm, and their costs from DIR/costs.tsv */

#include <ctype.h>
#include <dirent.h>
#include <err.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define SUFFIX	".pbm"

/* The next character that is neither white space nor in a comment */
static int next_token(FILE *file)
{
	bool comment = false;
	int c;

	while ((c = getc(file)) != EOF && (comment || c == '#' || isspace(c)))
		comment = c == '#' || (comment && c != '\n');

	return c;
}

/* A number and the one white space after it; 0 if there is none. */
static unsigned int read_number(FILE *file)
{
	unsigned int number = 0;
	int c;

	for (c = next_token(file); isdigit(c) && number < INT_MAX / 10; c = getc(file))
		number = number * 10 + c - '0';

	return isspace(c) ? number : 0;
}

/* Returns false at the end of the file. */
static bool read_frame(struct workload *workload, FILE *file, const char *path)
{
	unsigned int x, y, number = workload->count + 1;
	struct vfd_bitmap *frame;
	int c = next_token(file);

	if (c == EOF)
		return false;
	if (c != 'P' || getc(file) != '4')
		errx(1, "%s: image %u is not a binary PBM (P4)", path, number);
	if (read_number(file) != workload->width || read_number(file) != workload->height)
		errx(1, "%s: image %u is not %ux%u", path, number, workload->width,
		     workload->height);

	frame = add_frame(workload);
	for (y = 0; y < workload->height; y++) {
		for (x = 0; x < workload->width; x++) {
			c = x % 8 ? c << 1 : getc(file);
			if (c == EOF)
				errx(1, "%s: image %u is cut short", path, number);
			/* White is lit, and in a PBM white is 0. */
			frame->col[x] |= (u64)!(c & 0x80) << y;
		}
	}

	return true;
}

static void read_workload(struct workload *workload, const char *folder, const char *name)
{
	int len = strlen(name) - strlen(SUFFIX);
	char *path;
	FILE *file;

	if (asprintf(&path, "%s/%s", folder, name) < 0)
		err(1, "%s", name);
	if (len >= NAME_SIZE)
		errx(1, "%s: the name is longer than %d bytes", path, NAME_SIZE - 1);
	memcpy(workload->name, name, len);

	file = fopen(path, "rb");
	if (!file)
		err(1, "%s", path);
	while (read_frame(workload, file, path))
		;
	if (ferror(file))
		err(1, "%s", path);
	if (workload->count < 2)
		errx(1, "%s: a workload needs at least two images", path);
	fclose(file);
	free(path);
}

static int is_workload(const struct dirent *entry)
{
	const char *suffix = strrchr(entry->d_name, '.');

	return entry->d_name[0] != '.' && suffix && !strcmp(suffix, SUFFIX);
}

unsigned int read_workloads(struct workload *list, unsigned int width, unsigned int height,
			    const char *dir)
{
	char folder[PATH_MAX];
	struct dirent **entries;
	int i, count;

	snprintf(folder, sizeof(folder), "%s/%ux%u", dir, width, height);
	count = scandir(folder, &entries, is_workload, alphasort);
	if (count < 0 && errno == ENOENT)
		return 0;
	if (count < 0)
		err(1, "%s", folder);
	if (count > MAX_WORKLOADS)
		errx(1, "%s holds more than %d workloads", folder, MAX_WORKLOADS);

	for (i = 0; i < count; i++) {
		list[i].width = width;
		list[i].height = height;
		read_workload(&list[i], folder, entries[i]->d_name);
		free(entries[i]);
	}
	free(entries);

	return count;
}

/* After a heading, each line is a family, a workload, the peer's bytes and the reference's. */
void read_costs(struct result *result, const char *family, const char *dir)
{
	char path[PATH_MAX], line[256], who[sizeof(line)], what[sizeof(line)];
	double peer, reference;
	unsigned int number;
	FILE *file;

	snprintf(path, sizeof(path), "%s/costs.tsv", dir);
	file = fopen(path, "r");
	if (!file && errno == ENOENT)
		return;
	if (!file)
		err(1, "%s", path);

	for (number = 1; fgets(line, sizeof(line), file); number++) {
		if (number == 1 || !line[strspn(line, " \t\r\n")])
			continue;
		if (sscanf(line, "%[^\t]\t%[^\t]%lf%lf", who, what, &peer, &reference) != 4)
			errx(1, "%s: line %u is not a family, a workload and two numbers", path,
			     number);
		if (!strcmp(who, family) && !strcmp(what, result->name)) {
			result->peer = peer;
			result->reference = reference;
		}
	}
	fclose(file);
}
