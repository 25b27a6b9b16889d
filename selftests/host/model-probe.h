/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A model with a clock of its own, and ways to look at it.
 */
#ifndef MODEL_PROBE_H
#define MODEL_PROBE_H

#include <stdlib.h>

#include "sim.h"

#define US	1000ULL
#define MS	(1000 * US)

struct probe {
	struct sim_module *m;
	u64 now;
	u8 dots[SIM_MAX_WIDTH * SIM_MAX_HEIGHT];
};

/* Replaces the module, if there is one, with a new one at time 0. */
static inline bool probe_open(struct probe *p, const struct sim_config *config)
{
	free(p->m);
	p->m = calloc(1, sim_find_family(config->model)->size);
	p->now = 0;
	return p->m && sim_setup(p->m, config);
}

static inline bool probe_put(struct probe *p, u8 byte, bool command)
{
	return p->m->family->receive(p->m, p->now, byte, command);
}

/* Waits until the module is ready; returns how long that took. */
static inline u64 probe_wait(struct probe *p)
{
	u64 start = p->now, ready = p->m->family->ready_at(p->m, start);

	if (ready > start)
		p->now = ready;
	return p->now - start;
}

static inline void probe_restart(struct probe *p, bool cold)
{
	p->m->family->restart(p->m, p->now, cold);
}

/* Renders the glass into @p->dots; returns how many are lit. */
static inline unsigned int probe_lit(struct probe *p)
{
	unsigned int i, lit = 0;

	p->m->family->render(p->m, p->now, p->dots);
	for (i = 0; i < p->m->config.width * p->m->config.height; i++)
		lit += p->dots[i];
	return lit;
}

/* @rows dots downwards from (@x, @y), the topmost in the highest bit */
static inline unsigned int probe_strip(struct probe *p, unsigned int x, unsigned int y,
				       unsigned int rows)
{
	unsigned int strip = 0;

	p->m->family->render(p->m, p->now, p->dots);
	while (rows--)
		strip = strip << 1 | p->dots[y++ * p->m->config.width + x];
	return strip;
}

/* Reads one counter and zeroes it, so that what a test expects does not stay behind. */
static inline u32 probe_take(struct probe *p, enum sim_violation kind)
{
	u32 count = p->m->violations[kind];

	p->m->violations[kind] = 0;
	return count;
}

/* Frees the module; returns the newest violation's cause if any was not taken, or "". */
static inline const char *probe_close(struct probe *p)
{
	const char *cause = "";
	unsigned int kind;

	for (kind = 0; kind < SIM_NR_VIOLATIONS; kind++)
		if (p->m->violations[kind])
			cause = p->m->last_violation;
	free(p->m);
	return cause;
}

static inline bool probe_logged(const struct probe *p, const char *lines)
{
	return strstr(p->m->log, lines);
}

#endif
