// SPDX-License-Identifier: GPL-2.0-only
/* Makes an SPI or I2C transfer take its real time. */

#include "board.h"

/* A Raspberry Pi's SPI controller polls for a transfer shorter than this. */
#define POLL_LIMIT_NS	(30 * NSEC_PER_USEC)

void sim_burst_advance(struct sim_board *board, u64 now)
{
	struct sim_burst *burst = board->burst;

	while (board->next_byte_at <= now) {
		u64 end = board->next_byte_at;

		burst->failed = !burst->exchange(board, burst->done++, end - burst->byte_ns, end);
		if (burst->failed || burst->done == burst->len)
			board->next_byte_at = SIM_NEVER;
		else
			board->next_byte_at += burst->byte_ns;
	}
}

/**
 * sim_burst_run() - move a burst of one byte or more, and wait for its end
 * @board: entered by the caller. It is left during the wait, and entered again.
 * @burst: the bytes
 *
 * Return: false if it failed.
 */
bool sim_burst_run(struct sim_board *board, struct sim_burst *burst)
{
	u64 duration = burst->len * burst->byte_ns;
	u64 end = board->now + duration;

	board->burst = burst;
	board->next_byte_at = board->now + burst->byte_ns;
	sim_leave(board);

	if (duration >= POLL_LIMIT_NS)
		sim_sleep_until(end);
	while (ktime_get_ns() < end)
		cpu_relax();

	sim_enter(board);
	board->burst = NULL;

	return !burst->failed;
}
