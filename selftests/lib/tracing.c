// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "tracing.h"

#define TRACEFS		"/sys/kernel/tracing"
#define BUFFER_KB	128

int tracing_start(const char *events)
{
	int fd = open(TRACEFS "/trace", O_WRONLY | O_TRUNC | O_CLOEXEC);

	if (fd < 0)
		return -errno;
	close(fd);

	return file_printf(TRACEFS, "buffer_size_kb", "%d", BUFFER_KB) ?:
	       file_printf(TRACEFS, "set_event", "%s\n", events);
}

int tracing_stop(void)
{
	return file_printf(TRACEFS, "events/enable", "0");
}

int tracing_count(const char *text)
{
	FILE *trace = fopen(TRACEFS "/trace", "re");
	char line[512];
	int count = 0;

	if (!trace)
		return -errno;

	while (fgets(line, sizeof(line), trace))
		count += !!strstr(line, text);
	fclose(trace);

	return count;
}
