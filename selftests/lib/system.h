/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Small files, the clock and the kernel's log. Unless it says otherwise, a
 * function returns 0 or a negative errno.
 */
#ifndef LIB_SYSTEM_H
#define LIB_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "kselftest.h"

#include "../sim/models/sim.h"

#define NS_PER_US	1000ULL
#define NS_PER_MS	1000000ULL
#define NS_PER_S	1000000000ULL

/* Prints a line as a KTAP diagnostic. */
__printf(1, 2) void note(const char *format, ...);

int write_all(int fd, const void *data, size_t size);

/* In these, @dir may be NULL if @name is the whole path. */

/* Returns the number of bytes read, at most @size, or a negative errno. */
ssize_t file_read(const char *dir, const char *name, void *data, size_t size);
int file_write(const char *dir, const char *name, const void *data, size_t size);
__printf(3, 4) int file_printf(const char *dir, const char *name, const char *format, ...);

/*
 * The file's text less one final newline, or "" if it cannot be read. It lasts
 * until this thread's fourth call from now.
 */
const char *file_text(const char *dir, const char *name);

/* The number that the file holds, or a negative errno. */
long long file_number(const char *dir, const char *name);

/* Copies the first path that matches a shell pattern; false, and "", if none does. */
__printf(3, 4) bool find_path(char *path, size_t size, const char *pattern, ...);

/*
 * CLOCK_MONOTONIC, which the simulator also uses. Under emulation an
 * instruction takes a nanosecond, and a sleep costs next to no real time.
 */
u64 now_ns(void);
void sleep_us(u64 us);
void sleep_ms(u64 ms);

static inline u64 ms_since(u64 start_ns)
{
	return (now_ns() - start_ns) / NS_PER_MS;
}

/* Time that all CPUs together have spent on anything but idling. */
u64 cpu_busy_ns(void);

/* Keeps this thread on one CPU. An index past the last CPU wraps around. */
int take_cpu(unsigned int index);

/* Moves this thread to CPU 0 under SCHED_FIFO, so that no work runs there until it sleeps. */
int occupy_first_cpu(void);

/* For WAIT_FOR(): sleeps longer as time goes by; false once the time is up. */
bool keep_waiting(u64 start_ns, unsigned int timeout_ms);

/* Polls until @condition holds, and gives true, or until the time is up. */
#define WAIT_FOR(condition, timeout_ms) ({				\
	const u64 start__ = now_ns();				\
	bool met__;							\
									\
	do {								\
		met__ = (condition);					\
	} while (!met__ && keep_waiting(start__, (timeout_ms)));	\
	met__;								\
})

/* Later searches begin here. A process's first vfd_plug() or vfd_attach() calls it. */
void klog_mark(void);
void klog_mark_once(void);

/* The number of kernel messages since the mark that contain @text. */
int klog_count(const char *text);

/* The newest of them, or ""; it lasts until the next mark. */
const char *klog_find(const char *text);

#endif
