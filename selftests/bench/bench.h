/* SPDX-License-Identifier: GPL-2.0-only */
/* The benchmark: bytes on the wire, for each model and workload */
#ifndef BENCH_H
#define BENCH_H

#include "bitmap.h"

#define MAX_WORKLOADS	64
#define NAME_SIZE	64

/**
 * struct workload - pictures to show one after another
 * @name: what they are
 * @width: dots across
 * @height: dots down
 * @count: how many there are; the first is the starting picture
 * @frames: the pictures, on the heap
 */
struct workload {
	char name[NAME_SIZE];
	unsigned int width;
	unsigned int height;
	unsigned int count;
	struct vfd_bitmap *frames;
};

enum strategy {
	FULL_FRAME,
	ONE_RECTANGLE,
	PLANNER,
	NR_STRATEGIES
};

/**
 * struct result - the mean bytes for each change of one workload
 * @name: the workload's
 * @bytes: by &enum strategy
 * @peer: the best other driver's, from costs.tsv; 0 if not given
 * @reference: a plain plan's, from the same
 */
struct result {
	char name[NAME_SIZE];
	double bytes[NR_STRATEGIES];
	double peer;
	double reference;
};

/**
 * struct report - all results of one model
 * @model: its name
 * @count: how many
 * @results: one for each workload
 */
struct report {
	const char *model;
	unsigned int count;
	struct result results[MAX_WORKLOADS];
};

/* Each fills @list with workloads of one size, and returns how many. */
unsigned int generate_workloads(struct workload *list, unsigned int width, unsigned int height);
unsigned int read_workloads(struct workload *list, unsigned int width, unsigned int height,
			    const char *dir);

struct vfd_bitmap *add_frame(struct workload *workload);
void read_costs(struct result *result, const char *family, const char *dir);
void write_chart(const char *path, const struct report *reports, unsigned int count);

#endif
