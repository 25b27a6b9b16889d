// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: config.txt */

#include <ctype.h>
#include <err.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "../commands.h"
#include "../lib/options.h"
#include "../system/config.h"
#include "../system/ports.h"
#include "doctor.h"
#include "overlay.h"

#define BLANKS	" \t"
#define ATTACH	"Run: sudo vfdctl attach PORT PART-NUMBER. "

/**
 * struct survey - what has been found in the lines so far
 * @overlays: what comes before the name of an overlay in its path
 * @board: what our overlays have added to the device tree
 * @ours: the last of our overlays, or NULL
 * @current: the overlay that a dtparam= line would go to, or NULL
 * @garbled: a value for @ours was lost, so the driver's verdict would mislead
 * @named: a line for this board names one of our overlays, rightly or not
 * @hidden: a line that does, but not for this board, or NULL
 * @commented: a line that does, but has become the end of a comment, or NULL
 * @mini_uart: the line that has the parameter uart1, or NULL
 */
struct survey {
	const char *overlays;
	struct node board;
	struct node *ours;
	struct node *current;
	bool garbled;
	bool named;
	const struct config_line *hidden;
	const struct config_line *commented;
	const struct config_line *mini_uart;
};

/* Return: a copy of the value, under either spelling of a setting, or NULL for another line. */
static char *value_of(const struct config_line *line, const char *name, const char *long_name)
{
	if (!starts_with(line->text, name) && !starts_with(line->text, long_name))
		return NULL;

	return text("%s", strchr(line->text, '=') + 1);
}

static bool in_our_overlay(const struct survey *survey)
{
	return survey->ours && survey->current == survey->ours;
}

/* Return: the part of @string before the first of @stops. */
static const char *before(const char *string, const char *stops)
{
	return text("%.*s", (int)strcspn(string, stops), string);
}

/* This also matches a name with a wrong dash, so that such a line is not passed over. */
static bool is_our_name(const char *string)
{
	return !fnmatch("*noritake*vfd*", string, FNM_CASEFOLD);
}

static bool is_our_line(const char *string)
{
	return is_our_name(string) && strcasestr(string, "overlay");
}

static const struct word *new_word(const struct config_line *line, const char *name,
				   const char *value)
{
	struct word *word = allocate(sizeof(*word));

	*word = (struct word){ line->place, name, value };

	return word;
}

/* The firmware passes a parameter that the overlay lacks on to the board's own device tree. */
static void check_unlisted(const struct survey *survey, const struct config_line *line,
			   const char *name)
{
	const char *board = text("%s/sys/firmware/devicetree/base/__overrides__", options.root);
	const char *guess;

	/* Without that tree, as on a card in a PC, only the dtoverlay= line can be judged. */
	if (exists(board, name) || (!exists(board, "") && !is_our_name(line->text)))
		return;

	if (in_our_overlay(survey)) {
		guess = parameters_guess(name, overlay_parameters(survey->ours));
		report_problem(text("%s: %s.dtbo has no parameter '%s'.", line->place,
				    survey->ours->origin->name, name),
			       text("The firmware skips it. %s", guess ? text("Try %s.", guess) :
				    "The manual's page on overlays lists them all."));
	} else if (overlay_has(survey->ours, name)) {
		report_problem(text("%s: '%s' does not reach the display.", line->place, name),
			       "Move it up: dtparam= belongs to the dtoverlay= line last before it.");
	}
}

static void check_parameters(struct survey *survey, const struct config_line *line, char *list)
{
	while (list) {
		char *value = strsep(&list, ",");
		const char *name = strsep(&value, "=");

		if (!overlay_has(survey->current, name)) {
			if (*name)
				check_unlisted(survey, line, name);
		} else if (in_our_overlay(survey)) {
			survey->garbled |= !doctor_value(survey->ours, new_word(line, name, value));
			if (equal(name, "uart1"))
				survey->mini_uart = line;
		}
	}
}

/* Return: @list as its writer meant it, with a comma for the blanks between two words. */
static char *without_blanks(const char *list)
{
	char *result = allocate(strlen(list) + 1), *end = result;

	while (*list) {
		size_t blanks = strspn(list, BLANKS);

		list += blanks;
		if (!blanks)
			*end++ = *list++;
		else if (end > result && !strchr(",:=", end[-1]) && !strchr(",:=", *list))
			*end++ = ',';
	}

	return result;
}

/* Return: @list up to any comment, after reporting that. */
static char *check_comment(const struct config_line *line, const char *list)
{
	const char *advice = "Move the comment to a line of its own.", *last;
	size_t len = strcspn(list, "#");
	char *words;

	if (!list[len])
		return text("%s", list);

	while (len && strchr(BLANKS, list[len - 1]))
		len--;
	words = text("%.*s", (int)len, list);
	last = strrchr(words, ',') ?: words;

	/* Owners report that a comment does no harm after a value, and that it spoils a name. */
	if (strchr(last, '=') || equal(last, ","))
		report_note(text("%s ends in a comment, which may spoil the last value.",
				 line->place), advice);
	else
		report_problem(text("%s ends in a comment, which spoils the name '%s'.",
				    line->place, last + (*last == ',')), advice);

	return words;
}

/* Return: what the writer meant by the text after dtoverlay= or dtparam=, after any report. */
static char *check_spelling(const struct config_line *line, const char *list)
{
	const char *words = check_comment(line, list);
	char *meant = without_blanks(words);

	/* The firmware skips blanks only where a number follows. */
	if (fnmatch("*([![:blank:]]|=+([[:blank:]])[0-9])", words, FNM_EXTMATCH))
		report_problem(text("%s has a space, but only commas part the parameters.",
				    line->place),
			       text("Write: %s=%s", before(line->text, "="), meant));

	return meant;
}

/* Return: false, after a report, if a line has a character that only looks like the right one. */
static bool check_ascii(const struct config_line *line)
{
	for (const char *at = line->text; *at && *at != '#'; at++) {
		if (isascii(*at))
			continue;
		report_problem(text("%s has a character that is not ASCII, after '%.*s'.",
				    line->place, (int)(at - line->text), line->text),
			       "Type it again: web pages and word processors change dashes, quotes and spaces.");
		return false;
	}

	return true;
}

static void end_overlay(struct survey *survey)
{
	if (in_our_overlay(survey) && !survey->garbled)
		overlay_merge(&survey->board, survey->ours);
	survey->current = NULL;
}

static void check_overlay(struct survey *survey, const struct config_line *line, char *list)
{
	bool ours = is_our_name(before(list, ",:#"));
	const char *name;

	end_overlay(survey);
	if (ours && !line->error && !check_ascii(line))
		return;
	if (ours)
		list = check_spelling(line, list);

	name = strsep(&list, ",:");
	survey->current = overlay_read(text("%s%s.dtbo", survey->overlays, name),
				       new_word(line, name, NULL));
	if (!ours)
		return;

	if (overlay_has(survey->current, "model")) {
		survey->ours = survey->current;
		survey->garbled = line->error;
		check_parameters(survey, line, list);
		if (is_volumio() && !fnmatch("?(volumio)config.txt:*", line->place, FNM_EXTMATCH))
			report_note(text("%s will be lost at Volumio's next update.", line->place),
				    "Move it, and its dtparam= lines, to userconfig.txt.");
	} else {
		report_problem(text("%s names the overlay '%s', which is not in %s.",
				    line->place, name, survey->overlays),
			       "Its name is noritake-vfd-uart, -spi, -i2c or -parallel. If so, install again.");
	}
}

/* Return: true if a dtparam= line has a word for our overlay, and not only for the board. */
static bool is_for_ours(const struct survey *survey, const char *list)
{
	char *rest = without_blanks(before(list, "#"));

	while (rest && in_our_overlay(survey)) {
		char *word = strsep(&rest, ",");

		if (overlay_has(survey->ours, strsep(&word, "=")))
			return true;
	}

	return false;
}

static void check_dtparam(struct survey *survey, const struct config_line *line, char *list)
{
	if (!is_for_ours(survey, list)) {
		check_parameters(survey, line, list);
	} else if (line->error || check_ascii(line)) {
		survey->garbled |= !!line->error;
		check_parameters(survey, line, check_spelling(line, list));
	} else {
		survey->garbled = true;
	}
}

static void report_joined(const struct config_line *line,
			  void (*report)(const char *finding, const char *advice))
{
	report(text("%s is two lines in one, as when the file had no last newline.", line->place),
	       text("Begin a new line before %s", line->joined));
}

static bool concerns_display(const struct survey *survey, const char *string)
{
	return is_our_line(string) ||
	       (starts_with(string, "dtparam=") && is_for_ours(survey, strchr(string, '=') + 1));
}

/* A line that a comment has swallowed does no harm if it was written again. */
static void check_joined(struct survey *survey, const struct config_line *line)
{
	if (*line->text) {
		report_joined(line, report_problem);
		survey->garbled = true;
	} else if (is_our_line(line->joined)) {
		survey->commented = line;
	} else {
		report_joined(line, report_note);
	}
}

static void check_line(struct survey *survey, const struct config_line *line)
{
	char *overlay = value_of(line, "dtoverlay=", "device_tree_overlay=");
	char *parameters = value_of(line, "dtparam=", "device_tree_param=");
	bool ours = is_our_line(before(line->text, "#"));

	if (line->filter) {
		survey->hidden = ours ? line : survey->hidden;
		return;
	}
	survey->named |= ours;
	if (line->joined &&
	    (concerns_display(survey, line->joined) || concerns_display(survey, line->text))) {
		check_joined(survey, line);
		return;
	}

	/* An error without text is one of a whole file. */
	if (line->error && (ours || !*line->text || (parameters && in_our_overlay(survey))))
		report_problem(text("%s %s.", line->place, line->error), line->advice);
	else if (line->error)
		report_note(text("%s %s.", line->place, line->error), line->advice);

	if (overlay)
		check_overlay(survey, line, overlay);
	else if (parameters && survey->ours)
		check_dtparam(survey, line, parameters);
	else if (ours && !line->error && !starts_with(line->text, "include"))
		report_problem(text("%s is no line that the firmware knows.", line->place),
			       "Begin it with dtoverlay=, in lower case and without spaces.");
	else if (in_our_overlay(survey) && overlay_has(survey->ours, before(line->text, "=,")))
		report_note(text("%s is no line that the firmware knows.", line->place),
			    "If it is meant for the display, begin it with dtparam=");
}

static struct survey check_lines(const char *boot, const struct config_line *first)
{
	struct survey survey = {};

	if (boot)
		survey.overlays = text("%s/%s", boot,
				       config_overlays(boot, first, config_os_prefix(first)));

	for (const struct config_line *line = first; line; line = line->next)
		check_line(&survey, line);
	end_overlay(&survey);
	doctor_board(&survey.board);

	if (survey.commented)
		report_joined(survey.commented, survey.named ? report_note : report_problem);
	if (survey.mini_uart && !strtol(config_value(first, "enable_uart", "0"), NULL, 0))
		report_problem(text("%s has uart1, but the mini-UART is not enabled.",
				    survey.mini_uart->place),
			       "Add enable_uart=1, keep console=serial0 out of cmdline.txt, and reboot.");
	if (survey.hidden && !survey.named)
		report_problem(text("%s is under %s, which is not for this board.",
				    survey.hidden->place, survey.hidden->filter),
			       "Move it, and its dtparam= lines, below a line [all].");

	return survey;
}

void doctor_config(bool have_nodes)
{
	unsigned int problems = problem_count();
	const char *boot = boot_dir();
	struct survey survey = check_lines(boot, boot ? config_read(boot) : NULL);

	if (have_nodes || problem_count() > problems)
		return;

	if (survey.named)
		report_problem("config.txt names the overlay, but the device tree has no display.",
			       "Reboot. If that fails, put the line under [all], and see 'sudo vclog --msg'.");
	else if (boot)
		report_problem(text("There is no overlay for the display in %s/%s.", boot,
				    config_to_edit()),
			       "Below [all], add a line like dtoverlay=noritake-vfd-uart,model=gu256x64d-7000");
	else if (exists(options.root, "sys/firmware/devicetree/base"))
		report_problem("The device tree has no display, and there is no config.txt.",
			       "Add a node with a compatible such as noritake,gu256x64d-7000.");
	else
		report_problem("No display is attached, and " PORTS_FILE " lists none.",
			       text(ATTACH "%s", list_adapters()));

	if (boot && *find_all(text("%s/dev/serial/by-id", options.root), "*"))
		report_note("A display on a USB adapter needs no overlay.",
			    text(ATTACH "%s", list_adapters()));
}

/* Another board, a pin's level or a kernel's trial boot may bring another os_prefix. */
static void print_other_overlays(const char *boot, const struct config_line *first,
				 const char *active)
{
	const char *usual = "", *other;

	for (const struct config_line *line = first; line; line = line->next) {
		const char *os_prefix;

		if (!starts_with(line->text, "os_prefix="))
			continue;
		os_prefix = strchr(line->text, '=') + 1;
		other = config_overlays(boot, first, os_prefix);
		if (!line->conditional)
			usual = os_prefix;
		else if (!equal(other, active) && starts_with(other, os_prefix))
			printf("overlays=%s/%s\n", boot, other);
	}

	other = config_overlays(boot, first, usual);
	if (!equal(other, active))
		printf("overlays=%s/%s\n", boot, other);
}

static void print_files(const char *boot, const struct config_line *first)
{
	const char *os_prefix = config_os_prefix(first);
	const char *overlays = config_overlays(boot, first, os_prefix);
	const char *cmdline = config_value(first, "cmdline", "cmdline.txt");

	printf("config=%s/%s\n", boot, config_to_edit());
	printf("cmdline=%s/%s%s\n", boot, *cmdline == '/' ? "" : os_prefix, cmdline);
	printf("overlays=%s/%s\n", boot, overlays);
	print_other_overlays(boot, first, overlays);
}

void command_config(char **args)
{
	const char *boot = boot_dir();
	const struct config_line *first;

	if (!boot)
		errx(EXIT_FAILURE, "there is no config.txt in /boot/firmware or /boot");

	first = config_read(boot);
	if (options.files) {
		print_files(boot, first);
		return;
	}

	for (const struct config_line *line = first; line; line = line->next)
		if (!line->filter && *line->text)
			puts(line->text);

	check_lines(boot, first);
	if (problem_count())
		exit(EXIT_FAILURE);
}
