// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "system.h"

#define NR_TEXTS	4
#define TEXT_SIZE	(SIM_LOG_SIZE + 1)
#define RECORD_SIZE	2048

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("# ", stdout);
	vprintf(format, args);
	putchar('\n');
	fflush(stdout);
	va_end(args);
}

static int open_in(const char *dir, const char *name, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s%s%s", dir ?: "", dir ? "/" : "", name);
	fd = open(path, flags | O_CLOEXEC | O_NOCTTY);

	return fd < 0 ? -errno : fd;
}

ssize_t file_read(const char *dir, const char *name, void *data, size_t size)
{
	int fd = open_in(dir, name, O_RDONLY);
	ssize_t total = 0, got;

	if (fd < 0)
		return fd;

	do {
		got = read(fd, data + total, size - total);
		total = got < 0 ? -errno : total + got;
	} while (got > 0 && total < size);
	close(fd);

	return total;
}

int write_all(int fd, const void *data, size_t size)
{
	do {
		ssize_t put = write(fd, data, size);

		if (put < 0)
			return -errno;
		data += put;
		size -= put;
	} while (size);

	return 0;
}

int file_write(const char *dir, const char *name, const void *data, size_t size)
{
	int fd = open_in(dir, name, O_WRONLY);
	int err;

	if (fd < 0)
		return fd;

	err = write_all(fd, data, size);
	close(fd);

	return err;
}

int file_printf(const char *dir, const char *name, const char *format, ...)
{
	va_list args;
	char *text;
	int len, err;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	if (len < 0)
		return -ENOMEM;

	err = file_write(dir, name, text, len);
	free(text);

	return err;
}

const char *file_text(const char *dir, const char *name)
{
	static __thread char texts[NR_TEXTS][TEXT_SIZE];
	static __thread unsigned int next;
	char *text = texts[next++ % NR_TEXTS];
	ssize_t len = file_read(dir, name, text, TEXT_SIZE - 1);

	if (len > 0 && text[len - 1] == '\n')
		len--;
	text[len < 0 ? 0 : len] = '\0';

	return text;
}

long long file_number(const char *dir, const char *name)
{
	char text[32] = "", *end;
	ssize_t len = file_read(dir, name, text, sizeof(text) - 1);
	long long number = strtoll(text, &end, 0);

	if (len < 0)
		return len;

	return end == text ? -EINVAL : number;
}

bool find_path(char *path, size_t size, const char *pattern, ...)
{
	char expanded[PATH_MAX];
	glob_t matches;
	va_list args;
	bool found;

	va_start(args, pattern);
	vsnprintf(expanded, sizeof(expanded), pattern, args);
	va_end(args);

	found = !glob(expanded, 0, NULL, &matches);
	snprintf(path, size, "%s", found ? matches.gl_pathv[0] : "");
	globfree(&matches);

	return found;
}

u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

void sleep_us(u64 us)
{
	struct timespec left = { .tv_sec = us / 1000000, .tv_nsec = us % 1000000 * NS_PER_US };

	while (nanosleep(&left, &left) && errno == EINTR)
		;
}

void sleep_ms(u64 ms)
{
	sleep_us(ms * 1000);
}

/* The scheduler's own figure, which is exact where /proc/stat's is in ticks. */
u64 cpu_busy_ns(void)
{
	FILE *file = fopen("/proc/schedstat", "re");
	u64 total = 0, running;
	char line[512];

	if (!file) {
		note("/proc/schedstat: %m");
		abort();
	}

	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "cpu%*u %*u %*u %*u %*u %*u %*u %llu", &running) == 1)
			total += running;
	fclose(file);

	return total;
}

int take_cpu(unsigned int index)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(index % sysconf(_SC_NPROCESSORS_ONLN), &set);

	return sched_setaffinity(0, sizeof(set), &set) ? -errno : 0;
}

int occupy_first_cpu(void)
{
	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }))
		return -errno;

	return take_cpu(0);
}

bool keep_waiting(u64 start_ns, unsigned int timeout_ms)
{
	u64 waited = now_ns() - start_ns, timeout = timeout_ms * NS_PER_MS;
	u64 pause = NS_PER_MS + waited / 8;

	if (waited >= timeout)
		return false;

	sleep_us((pause < timeout - waited ? pause : timeout - waited) / NS_PER_US);
	return true;
}

/* The log is read as it grows, and kept here from the mark on. */
static int klog_fd = -1;
static char **klog_lines;
static size_t nr_klog_lines;

void klog_mark(void)
{
	while (nr_klog_lines)
		free(klog_lines[--nr_klog_lines]);

	/* A new descriptor, since the position is shared with a parent process. */
	if (klog_fd >= 0)
		close(klog_fd);
	klog_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	lseek(klog_fd, 0, SEEK_END);
}

void klog_mark_once(void)
{
	if (klog_fd < 0)
		klog_mark();
}

static void klog_catch_up(void)
{
	char record[RECORD_SIZE];
	ssize_t len;

	if (klog_fd < 0) {
		note("the kernel's log was searched without a mark");
		abort();
	}

	while ((len = read(klog_fd, record, sizeof(record) - 1)) > 0 || errno == EPIPE) {
		char *text;

		if (len <= 0)
			continue;

		record[len] = '\0';
		text = strchr(record, ';') + 1;
		klog_lines = reallocarray(klog_lines, nr_klog_lines + 1, sizeof(*klog_lines));
		if (!klog_lines)
			abort();
		klog_lines[nr_klog_lines++] = strndup(text, strcspn(text, "\n"));
	}
}

int klog_count(const char *text)
{
	int count = 0;

	klog_catch_up();
	for (size_t i = 0; i < nr_klog_lines; i++)
		count += !!strstr(klog_lines[i], text);

	return count;
}

const char *klog_find(const char *text)
{
	klog_catch_up();
	for (size_t i = nr_klog_lines; i--;)
		if (strstr(klog_lines[i], text))
			return klog_lines[i];

	return "";
}
