// SPDX-License-Identifier: GPL-2.0-only
/* Saying what a part number stands for. This opens no port and no display. */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "parts/parts.h"
#include "system/ports.h"

#define LABEL_COLUMNS	10
#define VALUE_COLUMNS	69

static void print_fact(const char *label, const char *value)
{
	while (*value) {
		printf("%-*s%s\n", LABEL_COLUMNS, label, cut_words(&value, VALUE_COLUMNS));
		label = "";
	}
}

static void print_commands(const struct part *part, const struct part_number *number)
{
	/* Where the part's buses are not known, the simplest of the driver's is shown. */
	const char *simplest = strstr(parameters_buses(part->model), "uart") ? "uart" : "spi";
	char *buses = text("%s", part->buses ?: simplest);
	const char *proviso = part->buses ? "" : ", if the module has that bus";

	if (strstr(buses, "uart"))
		printf("\nOn a serial port%s:\n  sudo vfdctl attach /dev/ttyUSB0 %s\n", proviso,
		       number->name);

	printf("\nOn a Raspberry Pi's pins%s, put %s in config.txt.\n", proviso,
	       strchr(buses, ' ') ? "one of these" : "this");
	puts("Those pins take 3.3 V at most, so read about level shifting first.");
	while (buses)
		printf("  dtoverlay=noritake-vfd-%s,%s\n", strsep(&buses, " "),
		       part_parameters(part, number));
}

void command_identify(char **args)
{
	const char *words = "", *error, *refusal;
	struct part_number number;
	const struct part *part;

	for (; *args; args++)
		words = text("%s %s", words, *args);
	error = part_number_read(&words, &number);
	if (error)
		errx(EXIT_USAGE, "%s", error);
	if (*words)
		errx(EXIT_USAGE, "'%s' follows %s; give the number alone, with its end in one word",
		     words, number.name);

	refusal = ports_refuse_part(&number);
	if (refusal)
		errx(EXIT_FAILURE, "%s", refusal);

	part = part_find(&number);
	print_fact("Part:", number.name);
	print_fact("Model:", part->model);
	print_fact("Size:", text("%ux%u dots", number.width, number.height));
	print_fact("Buses:", part_buses(part));
	print_fact("Supply:", part_supply(part));
	print_fact("Serial:", part_levels(part));
	print_fact("Adapter:", part_adapter(part));
	print_fact("Note:", part->note ?: "");
	print_fact("Source:", part_source(part->source));
	print_commands(part, &number);
}
