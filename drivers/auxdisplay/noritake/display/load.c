// SPDX-License-Identifier: GPL-2.0-only
/* Limiting the worker's share of a processor */

#include <linux/delay.h>

#include "internal.h"

/* The driver chooses to compute for at most this share of the time under continuous drawing. */
#define VFD_CPU_PERCENT		28
/* The worker may get this far ahead of its share, so that the first updates are prompt. */
#define VFD_CPU_CREDIT_MS	60

/* Charges the time since @start to the worker's share. */
void vfd_cpu_charge(struct vfd_worker *worker, ktime_t start)
{
	/* The time may include preemption, so it is capped to keep the next pause short. */
	u32 us = min_t(s64, ktime_us_delta(ktime_get(), start), VFD_CPU_CREDIT_MS * USEC_PER_MSEC);

	worker->cpu_until = ktime_add_us(max(worker->cpu_until, start), us * 100 / VFD_CPU_PERCENT);
}

/* Sleeps until the worker is no more than VFD_CPU_CREDIT_MS ahead of its share. */
void vfd_cpu_throttle(const struct vfd_worker *worker)
{
	s64 us = ktime_us_delta(worker->cpu_until, ktime_get()) - VFD_CPU_CREDIT_MS * USEC_PER_MSEC;

	if (us > 0)
		usleep_range_state(us, us + us / 64, TASK_IDLE);
}
