// SPDX-License-Identifier: GPL-2.0-only
/* The check's report: the file, and what it says of the display and the system */

#include <err.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>

#include "check.h"

#define SYSLOG_READ_ALL		3
#define SYSLOG_SIZE_BUFFER	10

static FILE *report;
static const char *report_name;

void check_report(const char *format, ...)
{
	va_list args;
	char *line;

	va_start(args, format);
	if (vasprintf(&line, format, args) < 0)
		errx(EXIT_FAILURE, "out of memory");
	va_end(args);

	puts(line);
	fprintf(report, "%s\n", line);
}

static void add_files(const char *title, const char *dir, const char * const *names)
{
	fprintf(report, "%s:", title);
	for (; *names; names++)
		fprintf(report, " %s=%s", *names,
			exists(dir, *names) ? read_text(dir, *names) : "?");
	fputc('\n', report);
}

static void add_counters(const char *title, const struct display *display)
{
	add_files(title, text("/sys/kernel/debug/noritake-vfd/%s", display->name),
		  (const char * const []){ "errors", "recoveries", NULL });
}

void check_report_open(const struct display *display, const char *name)
{
	report_name = name;
	report = fopen(name, "a");
	if (!report)
		err(EXIT_FAILURE, "%s", name);

	/* Two processes write to it, and either may be killed. */
	setlinebuf(report);
	fprintf(report, "== vfdctl check of %s ==\nBoard: %s\nKernel: %s\n", display->name,
		read_text("/sys/firmware/devicetree/base", "model"),
		read_text("/proc/sys/kernel", "osrelease"));
	add_files("Display", display->dir, (const char * const []){
		  "model", "size", "bus", "handshake", "protocol", "replies", "address", NULL });
	if (display_is(display, "bus", "uart"))
		fprintf(report, "Baud: %s\n", display_get(display, "baud"));
	if (display_port(display))
		fprintf(report, "Port: %s\n",
			realpath(text("%s/device/../driver", display->dir), NULL) ?: "?");

	/* The names of the node's properties show which lines are wired. */
	fputs("Node:", report);
	for (char **path = find_all(text("%s/device/of_node", display->dir), "*"); *path; path++)
		fprintf(report, " %s", basename(*path));
	fputc('\n', report);

	add_files("Settings", display->dir, (const char * const []){
		  "rotation", "pace", "plain_updates", "dot_scroll", "state", NULL });
	add_counters("Before", display);
	if (ferror(report))
		err(EXIT_FAILURE, "%s", name);
}

static void add_kernel_messages(void)
{
	int size = klogctl(SYSLOG_SIZE_BUFFER, NULL, 0);
	char *log = allocate(size > 0 ? size + 1 : 1);

	if (size > 0)
		klogctl(SYSLOG_READ_ALL, log, size);
	while (log) {
		const char *line = strsep(&log, "\n");

		if (strstr(line, "noritake"))
			fprintf(report, "%s\n", line + strspn(line, "<01234567>"));
	}
}

void check_report_close(const struct display *display)
{
	add_counters("After", display);
	add_kernel_messages();
	fputc('\n', report);
	if (ferror(report) || fclose(report))
		err(EXIT_FAILURE, "%s", report_name);

	printf("The report is in %s. Please send it to the project, even if all was right.\n",
	       report_name);
}
