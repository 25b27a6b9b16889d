// SPDX-License-Identifier: GPL-2.0-only
/* The results as an SVG chart: a panel for each model, a row for each workload */

#include <err.h>
#include <math.h>
#include <stdio.h>

#include "bench.h"

#define PANELS_ACROSS	3
#define PANEL_WIDTH	300
#define LABEL_WIDTH	78
#define DECADE_WIDTH	60
#define DECADES		3
#define ROW_HEIGHT	17
#define PANEL_TOP	34
#define PANEL_BOTTOM	26
#define HEADER_HEIGHT	52
#define MARGIN		14

/* Shapes tell the strategies apart as well as colours do. */
static const struct {
	const char *name;
	const char *shape;
} marks[NR_STRATEGIES] = {
	[FULL_FRAME] = { "full frame", "<path d='M0-7v14' stroke='#555' stroke-width='2'/>" },
	[ONE_RECTANGLE] = { "one rectangle",
		"<path d='M-5-5h10v10h-10z' fill='white' stroke='#c55a11' stroke-width='1.5'/>" },
	[PLANNER] = { "this driver", "<circle r='4' fill='#0b6e99'/>" },
};

static void put_text(FILE *svg, double x, int y, const char *attributes, const char *text)
{
	fprintf(svg, "<text x='%.0f' y='%d' %s>", x, y, attributes);
	for (; *text; text++) {
		if (*text == '<' || *text == '>' || *text == '&')
			fprintf(svg, "&#%d;", *text);
		else
			fputc(*text, svg);
	}
	fputs("</text>\n", svg);
}

static void put_mark(FILE *svg, double x, int y, enum strategy strategy)
{
	fprintf(svg, "<g transform='translate(%.1f %d)'>%s</g>\n", x, y, marks[strategy].shape);
}

static double position(double bytes)
{
	return LABEL_WIDTH + DECADE_WIDTH * log10(fmax(bytes, 1));
}

static void put_panel(FILE *svg, const struct report *report)
{
	int y, bottom = PANEL_TOP + report->count * ROW_HEIGHT - ROW_HEIGHT / 2;
	enum strategy strategy;
	char label[16];
	unsigned int i;

	put_text(svg, LABEL_WIDTH, PANEL_TOP - 18, "font-weight='bold'", report->model);
	for (i = 0; i <= DECADES; i++) {
		double bytes = pow(10, i);

		fprintf(svg, "<path d='M%.0f %dV%d' stroke='#ddd'/>\n", position(bytes),
			PANEL_TOP - ROW_HEIGHT / 2, bottom);
		snprintf(label, sizeof(label), "%.0f", bytes);
		put_text(svg, position(bytes), bottom + 14, "text-anchor='middle'", label);
	}

	for (i = 0, y = PANEL_TOP; i < report->count; i++, y += ROW_HEIGHT) {
		const struct result *result = &report->results[i];

		put_text(svg, LABEL_WIDTH - 8, y + 4, "text-anchor='end'", result->name);
		fprintf(svg, "<path d='M%.1f %dH%.1f' stroke='#bbb'/>\n",
			position(result->bytes[PLANNER]), y, position(result->bytes[FULL_FRAME]));
		for (strategy = 0; strategy < NR_STRATEGIES; strategy++)
			put_mark(svg, position(result->bytes[strategy]), y, strategy);
	}
}

void write_chart(const char *path, const struct report *reports, unsigned int count)
{
	unsigned int i, rows = 0, panel_height, width, height;
	FILE *svg = fopen(path, "w");

	if (!svg)
		err(1, "%s", path);

	for (i = 0; i < count; i++)
		if (rows < reports[i].count)
			rows = reports[i].count;
	panel_height = PANEL_TOP + rows * ROW_HEIGHT + PANEL_BOTTOM;
	width = PANELS_ACROSS * PANEL_WIDTH + MARGIN;
	height = HEADER_HEIGHT + (count + PANELS_ACROSS - 1) / PANELS_ACROSS * panel_height;

	fprintf(svg, "<!-- %s: GPL-2.0-only -->\n", "SPDX-License-Identifier");
	fprintf(svg, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %u %u' width='%u'\n",
		width, height, width);
	fputs("font-family='sans-serif' font-size='12' fill='#222'>\n", svg);
	fputs("<rect width='100%' height='100%' fill='white'/>\n", svg);
	put_text(svg, MARGIN, 22, "font-size='15' font-weight='bold'",
		 "Bytes for each change of the picture (logarithmic; fewer is better)");
	for (i = 0; i < NR_STRATEGIES; i++) {
		put_mark(svg, MARGIN + 6 + i * 130, 40, PLANNER - i);
		put_text(svg, MARGIN + 18 + i * 130, 44, "", marks[PLANNER - i].name);
	}

	for (i = 0; i < count; i++) {
		fprintf(svg, "<g transform='translate(%u %u)'>\n", i % PANELS_ACROSS * PANEL_WIDTH,
			HEADER_HEIGHT + i / PANELS_ACROSS * panel_height);
		put_panel(svg, &reports[i]);
		fputs("</g>\n", svg);
	}
	fputs("</svg>\n", svg);
	if (fclose(svg))
		err(1, "%s", path);
}
