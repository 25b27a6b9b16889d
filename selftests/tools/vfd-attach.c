// SPDX-License-Identifier: GPL-2.0-only
/* Attaches a simulated display, leaves it there, and prints the path of its glass. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "vfd.h"

static const struct vfd_spec *find_pair(const char *model, const char *bus)
{
	for (const struct vfd_spec *pair = vfd_pairs; pair < vfd_pairs + VFD_NR_PAIRS; pair++)
		if (!strcmp(pair->model, model) && !strcmp(vfd_bus_names[pair->bus], bus))
			return pair;

	return NULL;
}

int main(int argc, char **argv)
{
	const struct vfd_spec *pair = argc == 3 ? find_pair(argv[1], argv[2]) : NULL;
	int out = dup(STDOUT_FILENO);
	struct vfd vfd;

	if (!pair) {
		fputs("Usage: vfd-attach MODEL BUS\nThe pairs are:\n", stderr);
		for (pair = vfd_pairs; pair < vfd_pairs + VFD_NR_PAIRS; pair++)
			fprintf(stderr, "  %s %s\n", pair->model, vfd_bus_names[pair->bus]);
		return 2;
	}

	/* The library reports on standard output, where only the path belongs. */
	dup2(STDERR_FILENO, STDOUT_FILENO);
	if (vfd_attach(&vfd, pair) || vfd_keep(&vfd))
		return EXIT_FAILURE;

	dprintf(out, "%s/glass\n", vfd.sim);
	return EXIT_SUCCESS;
}
