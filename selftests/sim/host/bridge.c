// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: bridge [-k] [-s WxH] MODEL FOLDER QEMU...
 *
 * Puts a module on a guest's UART, and the guest's console on standard input
 * and output. FOLDER/glass.pbm follows the display, lit being white. With -k
 * the K610 scans keys: a byte written to the pipe FOLDER/port sets its port.
 * -s gives the size of a model that has none of its own.
 */

#include <err.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "machine.h"

static void save(int folder, const struct glass *glass)
{
	FILE *file = fdopen(openat(folder, "glass.new", O_WRONLY | O_CREAT | O_TRUNC, 0644), "w");
	unsigned int i;

	if (!file)
		err(1, "glass.new");
	fprintf(file, "P1\n%u %u\n", glass->width, glass->height);
	for (i = 1; i <= glass->width * glass->height; i++)
		fprintf(file, "%d%s", !glass->dots[i - 1], i % glass->width ? "" : "\n");
	if (fclose(file) || renameat(folder, "glass.new", folder, "glass.pbm"))
		err(1, "glass.pbm");
}

int main(int argc, char **argv)
{
	struct sim_config config = { .interface = SIM_UART };
	static struct glass saved;
	int option, folder, port = -1;
	size_t printed = 0;
	struct machine *m;
	u8 levels;

	while ((option = getopt(argc, argv, "+ks:")) == 'k' || option == 's') {
		if (option == 'k')
			config.keypad = true;
		else if (sscanf(optarg, "%ux%u", &config.width, &config.height) != 2)
			break;
	}
	if (option != -1 || argc - optind < 3)
		errx(2, "usage: bridge [-k] [-s WxH] MODEL FOLDER QEMU...");
	argv += optind - 1;
	config.model = argv[1];
	folder = open(argv[2], O_DIRECTORY | O_CLOEXEC);
	if (folder < 0)
		err(1, "%s", argv[2]);
	if (config.keypad) {
		mkfifoat(folder, "port", 0600);
		port = openat(folder, "port", O_RDWR | O_NONBLOCK | O_CLOEXEC);
		if (port < 0)
			err(1, "%s/port", argv[2]);
	}

	m = machine_start(&config, argv + 3);
	while (machine_poll(m, STDIN_FILENO)) {
		printed += fwrite(m->output + printed, 1, m->output_len - printed, stdout);
		fflush(stdout);
		if (m->module->family->set_port && read(port, &levels, 1) == 1)
			m->module->family->set_port(m->module, machine_time(m), levels);
		if (memcmp(&saved, &m->glass, sizeof(saved))) {
			saved = m->glass;
			save(folder, &saved);
		}
	}
	machine_stop(m);
	return 0;
}
