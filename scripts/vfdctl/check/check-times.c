// SPDX-License-Identifier: GPL-2.0-only
/*
 * Timing a module by its BUSY line. The raw node's tcdrain() returns when BUSY falls, so all
 * of a command but its last byte is sent first, and then that byte is timed. The host's own
 * delay is not subtracted, so a time may come out too long but never too short.
 */

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <chips/gu7000.h>
#include <chips/k610.h>
#include <chips/k612.h>

#include "../store/raw.h"
#include "check.h"

#define ROUNDS		9
#define MAX_BURST	31
#define MARGIN_PERCENT	20
#define PACE_ROUNDING	10

/**
 * struct busy_test - a command whose busy time is measured
 * @name: its word in the report
 * @families: the modules that do it this way
 * @allowed_us: what the driver allows it without BUSY, at the default pace
 * @code: the bytes that lead up to it, and last the one that sets it off
 * @burst: how many more times that byte can be sent without a new command
 */
struct busy_test {
	const char *name;
	unsigned int families;
	unsigned int allowed_us;
	struct code code;
	unsigned int burst;
};

/* The driver uses a 7900BX's hidden area too, so the whole memory is selected for timing. */
#define WHOLE_MEMORY	"\x1b@\x1f(w\x10\1"
#define COPY(size)	CODE(WHOLE_MEMORY "\x1f(d\x20\0\1\0\0\2\0\0\0\0\0\0\0\0\0" size "\1")
/* Eight line feeds take the cursor past the last row of the tallest screen. */
#define LINE_FEED	"\x1f\2\n\n\n\n\n\n\n\n"
/* This defines a window of eight cells that scrolls left, and tabs past its end. */
#define TAB		"\x1f(w\2\1\1\0\0\0\0\x30\0\1\0\x11\x1f\3\t\t\t\t\t\t\t\t\t"

/*
 * The commands are from section 7.1 of the 7000 series' datasheets, and from "Software
 * commands" in the K610's and the K612's.
 */
static const struct busy_test tests[] = {
	{ "byte", GU7X00, GU7000_BYTE_US, CODE("\x1b@\x1f(f\x11\x20\0\1\0\1U"), MAX_BURST },
	{ "character", GU7X00, GU7000_CHAR_US, CODE("\vW"), 7 },
	{ "initialise", GU7X00, GU7000_SLOW_US, CODE("\x1b@"), 0 },
	{ "clear", GU7000, GU7000_SLOW_US, CODE("\f"), 0 },
	{ "clear", GU7900, GU7000_SLOW_US, CODE(WHOLE_MEMORY "\f"), 0 },
	{ "scroll", GU7X00, GU7000_SLOW_US, CODE(LINE_FEED), 0 },
	{ "row scroll", GU7X00, GU7000_SLOW_US, CODE(TAB), 0 },
	{ "copy 8x8", GU7900, GU7000_SLOW_US, COPY("\x08\0\x08\0"), 0 },
	/* The driver adds GU7000_COPY_DOT_US for each dot, so it allows a little more. */
	{ "copy 256x64", GU7900, 65000, COPY("\0\1\x40\0"), 0 },

	{ "byte", K610, K610_DATA_US, CODE("\x10\0\0\x18\x20U"), MAX_BURST },
	{ "character", K610, K610_CHAR_US, CODE("\x10\0\7W"), 7 },
	/* This area fits the smallest screen, and the datasheet has one time for any area. */
	{ "clear", K610, K610_AREA_US, CODE("\x12\0\0\x3f\x0f"), 0 },

	{ "byte", K612, K612_BYTE_US, CODE("\x10\x17\x10U"), MAX_BURST },
	{ "character", K612, K612_BYTE_US, CODE("\x10\x1bTW"), 7 },
	{ "scroll", K612, K612_BYTE_US, CODE("\x10\x11\x17\1UU"), 0 },
	{ "clear", K612, K612_RESET_US, CODE("\x10"), 0 },
	{ }
};

/* Return: an upper bound, in microseconds, on the time for each of @count bytes of @value. */
static unsigned int time_bytes(struct raw *raw, u8 value, unsigned int count,
			       unsigned int wire_us)
{
	u8 bytes[MAX_BURST];
	u64 start, us;

	memset(bytes, value, count);
	start = monotonic_us();
	raw_send(raw, bytes, count, 0);
	us = monotonic_us() - start;

	/* The module cannot start work before the first byte has arrived. */
	return (us - MIN(us, wire_us)) / count;
}

static int compare_times(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

/*
 * A burst divides the host's delay among its bytes, but cannot go faster than the wire. Both
 * ways give too long a time, so the lower median is taken.
 */
static unsigned int time_test(struct raw *raw, const struct busy_test *test, unsigned int wire_us)
{
	const u8 *bytes = (const u8 *)test->code.bytes, *last = bytes + test->code.len - 1;
	unsigned int singles[ROUNDS], bursts[ROUNDS];

	for (int i = 0; i < ROUNDS; i++) {
		raw_send(raw, bytes, last - bytes, 0);
		singles[i] = time_bytes(raw, *last, 1, wire_us);
		bursts[i] = test->burst ? time_bytes(raw, *last, test->burst, wire_us) : INT_MAX;
	}
	qsort(singles, ROUNDS, sizeof(*singles), compare_times);
	qsort(bursts, ROUNDS, sizeof(*bursts), compare_times);

	return MIN(singles[ROUNDS / 2], bursts[ROUNDS / 2]);
}

static const char *why_not_timed(const struct display *display)
{
	if (display->family == FAMILY_GU800)
		return "this module has no BUSY";
	if (display_is(display, "handshake", "none"))
		return "BUSY is not wired";
	if (display_port(display))
		return "an attached port reports CTS too late";
	if (display_is(display, "protocol", "buffered") ||
	    display_is(display, "protocol", "packet"))
		return "with its buffer on, a K610 is busy only when that is full";
	if (check_lacks_raw(display))
		return "the raw tty needs sudo";

	return NULL;
}

void check_times(const struct display *display)
{
	unsigned int baud = atoi(display_get(display, "baud")), pace = PACE_DEFAULT;
	/* A byte has arrived after its start bit, eight data bits and half of the stop bit. */
	unsigned int wire_us = baud ? 9500000 / baud : 0;
	struct raw raw;

	if (why_not_timed(display)) {
		check_report("\nNo times were measured: %s.", why_not_timed(display));
		return;
	}

	check_report("\n%-12s %11s %11s", "Time in us", "measured", "allowed");
	raw_open(&raw, display);
	for (const struct busy_test *test = tests; test->name; test++) {
		unsigned int us;

		if (!(test->families & BIT(display->family)))
			continue;
		us = time_test(&raw, test, wire_us);
		check_report("%-12s %11u %11u", test->name, us, test->allowed_us);
		pace = MAX(pace, howmany(us * (100 + MARGIN_PERCENT), test->allowed_us));
	}
	raw_close(&raw);

	if (pace > PACE_MAX)
		check_report("Without BUSY no pace would be safe.");
	else
		check_report("Safe without BUSY, with %u %% in hand: pace=%u", MARGIN_PERCENT,
			     roundup(pace, PACE_ROUNDING));
}
