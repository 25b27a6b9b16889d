/* SPDX-License-Identifier: GPL-2.0-only */
/* Sending commands to the GU-7000 model, and looking at its glass. */
#ifndef MODEL_GU7000_H
#define MODEL_GU7000_H

#include <stdlib.h>

#include "kselftest_harness.h"
#include "sim.h"

#define US		1000ULL
#define MS		1000000ULL

#define PLAIN		"gu256x64d-7000"
#define B_SERIES	"gu256x64d-7900bx"

/*
 * A stream is a list of items. Each is sent from its highest byte that is not
 * zero, except that LE16() makes a two-byte parameter, low byte first.
 */
#define PARAMETER	0x8000000000000000ULL
#define END		(~0ULL)
#define LE16(n)		(PARAMETER | (n))
#define STREAM(...)	((const u64[]){ __VA_ARGS__, END })
#define SEND(...)	send_stream(STREAM(__VA_ARGS__))
#define MAX_STREAM	64

#define CLEAR		0x0c
#define INITIALISE	0x1b40
#define MODE(n)		(0x1f00 | (n))
#define CURSOR		0x1f24
#define ACTION(n)	(0x1f286100 | (n))
#define DOTS(n)		(0x1f286400 | (n))
#define FONT(n)		(0x1f286700 | (n))
#define WINDOW(n)	(0x1f287700 | (n))
#define IMAGE		0x1f286611
#define REWRITE		0x1c7c4dd0
#define MODEIN		0x4d4f4445494e

/* Each test is a process of its own, with one module at a time. */
static struct sim_module *m;
static u64 now;

static inline bool build(struct sim_config config)
{
	free(m);
	m = calloc(1, sim_gu7000.size);
	now = 0;
	return m && sim_setup(m, &config);
}

static inline void settle(void)
{
	u64 ready = sim_gu7000.ready_at(m, now);

	now = ready > now ? ready : now;
}

static inline bool receive(u8 byte)
{
	return sim_gu7000.receive(m, now, byte, false);
}

/* Waits for BUSY before each byte, and returns how long the last keeps it high. */
static inline u64 send_bytes(const u8 *bytes, size_t len)
{
	while (len--) {
		settle();
		receive(*bytes++);
	}
	return sim_gu7000.ready_at(m, now) - now;
}

static inline size_t flatten(const u64 *items, u8 *bytes)
{
	size_t len = 0;
	int shift;

	for (; *items != END; items++) {
		if (*items & PARAMETER) {
			bytes[len++] = *items;
			bytes[len++] = *items >> 8;
			continue;
		}
		for (shift = 56; shift >= 0; shift -= 8)
			if (*items >> shift || !shift)
				bytes[len++] = *items >> shift;
	}
	return len;
}

static inline u64 send_stream(const u64 *items)
{
	u8 bytes[MAX_STREAM];

	return send_bytes(bytes, flatten(items, bytes));
}

/* A cleared module; siblings are 140x32. */
static inline void start_as(struct sim_config config)
{
	if (!strncmp(config.model, "gu-", 3)) {
		config.width = 140;
		config.height = 32;
	}
	if (!build(config))
		abort();
	SEND(CLEAR);
	settle();
}

static inline void start_on(const char *model, enum sim_interface interface)
{
	start_as((struct sim_config) { .model = model, .interface = interface });
}

static inline void start_with(const char *model, u32 quirks)
{
	start_as((struct sim_config) { .model = model, .quirks = quirks });
}

static inline void start(const char *model)
{
	start_on(model, SIM_UART);
}

static inline const u8 *glass(void)
{
	static u8 dots[SIM_MAX_WIDTH * SIM_MAX_HEIGHT];

	sim_gu7000.render(m, now, dots);
	return dots;
}

/* Eight dots downward from (@x, @y). */
static inline u8 column(unsigned int x, unsigned int y)
{
	const u8 *dots = glass();
	unsigned int i, bits = 0;

	for (i = 0; i < 8; i++)
		bits = bits << 1 | dots[(y + i) * m->config.width + x];
	return bits;
}

static inline unsigned int lit(void)
{
	const u8 *dots = glass();
	unsigned int i, count = 0;

	for (i = 0; i < m->config.width * m->config.height; i++)
		count += dots[i];
	return count;
}

static inline bool shows(u32 unicode, unsigned int x, unsigned int y)
{
	unsigned int i;

	for (i = 0; i < 5; i++)
		if (column(x + i, y) != sim_glyph_column(unicode, i))
			return false;
	return true;
}

static inline unsigned int violations(void)
{
	unsigned int kind, count = 0;

	for (kind = 0; kind < SIM_NR_VIOLATIONS; kind++)
		count += m->violations[kind];
	return count;
}

static inline bool logged(const char *lines)
{
	return strstr(m->log, lines);
}

#endif
