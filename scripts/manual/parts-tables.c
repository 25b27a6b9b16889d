// SPDX-License-Identifier: GPL-2.0-only
/* Prints vfdctl's table of parts as the reST that ends Documentation/parts.rst. */

#include <string.h>

#include "../vfdctl/parts/parts.h"

#define PAGE_COLUMNS	88

/* A width of 0 ends each list. */
static const int supported_widths[] = { 24, 20, 9, 9, 14, 0 };
static const int unsupported_widths[] = { 24, 60, 0 };

static void print_paragraph(const char *indent, const char *words)
{
	while (*words)
		printf("%s%s\n", indent, cut_words(&words, PAGE_COLUMNS - strlen(indent)));
	putchar('\n');
}

static void print_heading(const char *title)
{
	printf("%s\n", title);
	for (; *title; title++)
		putchar('=');
	puts("\n");
}

static void print_rule(const int *widths, char stroke)
{
	for (; *widths; widths++) {
		putchar('+');
		for (int i = 0; i < *widths + 2; i++)
			putchar(stroke);
	}
	puts("+");
}

/* In a grid table, unlike a simple one, the first cell too may take several lines. */
static void print_row(const int *widths, const char **cells, char stroke)
{
	for (bool more = true; more;) {
		more = false;
		for (int i = 0; widths[i]; i++) {
			printf("| %-*s ", widths[i], cut_words(&cells[i], widths[i]));
			more |= *cells[i];
		}
		puts("|");
	}
	print_rule(widths, stroke);
}

static void print_part(const struct part *part)
{
	const char *model = text("``%s``", part->model);

	print_row(supported_widths, (const char *[]){ part->title, model, part_supply(part),
		  part_levels(part), part_buses(part) }, '-');
}

static void print_supported(enum part_source source)
{
	static const char * const titles[NR_PART_SOURCES] = {
		[FROM_DATASHEET] = "Parts whose datasheet is known",
		[FROM_APPLICATION_NOTE] = "The rest of the 7000 series",
		[FROM_COMMANDS] = "Parts of which only the commands are known",
	};
	const int *widths = supported_widths;

	print_heading(titles[source]);
	print_paragraph("", part_source(source));
	print_rule(widths, '-');
	print_row(widths, (const char *[]){ "Part", "Model", "Supply", "Serial", "Buses" }, '=');
	for (const struct part *part = parts; part->title; part++)
		if (part->model && part->source == source)
			print_part(part);
	putchar('\n');

	for (const struct part *part = parts; part->title; part++) {
		if (part->model && part->source == source && part->note) {
			puts(part->title);
			print_paragraph("    ", part->note);
		}
	}
}

static void print_unsupported(void)
{
	const int *widths = unsupported_widths;

	print_heading("Parts that are not supported");
	print_rule(widths, '-');
	print_row(widths, (const char *[]){ "Part", "Why not" }, '=');
	for (const struct part *part = parts; part->title; part++)
		if (!part->model)
			print_row(widths, (const char *[]){ part->title, part->note }, '-');
}

int main(void)
{
	putchar('\n');
	for (enum part_source source = 0; source < NR_PART_SOURCES; source++)
		print_supported(source);
	print_unsupported();

	return fflush(stdout) || ferror(stdout);
}
