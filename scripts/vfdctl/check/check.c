// SPDX-License-Identifier: GPL-2.0-only
/* "vfdctl check": asking whether each step looks right, and trying settings that might fix it */

#include <ctype.h>
#include <err.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../commands.h"
#include "check.h"

#define DEFAULT_REPORT	"vfd-report.txt"
#define MAX_LINE	200

/* The slower paces that are tried, as multiples of the one that failed */
#define SLOWEST		10
static const unsigned int slower[] = { 2, 4 };

/* This is assumed to be enough for the driver to repaint after an error, at the slowest pace. */
#define RECOVERY_SECONDS	20

static atomic_bool interrupted;
static sigset_t unblocked;

static const struct display *display;
static pid_t child;

/* The pace in use, and what has been found so far */
static unsigned int pace, failures;
static bool needs_pace, needs_plain;
static const char *ability_advice;

static noreturn void finish(const char *ending, int status)
{
	if (child) {
		kill(child, SIGKILL);
		waitpid(child, NULL, 0);
	}
	check_restore_state(display);

	check_report("\n%s", ending);
	if (needs_pace)
		check_report("Add to its parameters: pace=%u", pace);
	if (needs_plain)
		check_report("Add to its parameters: plain_updates");
	if (ability_advice)
		check_report("%s", ability_advice);
	check_report_close(display);
	exit(status);
}

static void on_signal(int number)
{
	interrupted = true;
}

/* Return: a line without its control codes and outer spaces, or NULL if there are no more. */
static const char *read_line(int fd)
{
	char *line = allocate(MAX_LINE + 1), byte = 0;
	size_t len = 0;

	fflush(stdout);
	while (byte != '\n') {
		ppoll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, NULL, &unblocked);
		if (interrupted)
			finish("Interrupted before the end.", EXIT_INTERRUPTED);
		if (read(fd, &byte, 1) != 1)
			break;
		if (len < MAX_LINE && !iscntrl((u8)byte) && (len || byte != ' '))
			line[len++] = byte;
	}
	while (len && line[len - 1] == ' ')
		line[--len] = '\0';

	return len || byte == '\n' ? line : NULL;
}

static const char *ask(const char *question)
{
	const char *answer;

	printf("%s ", question);
	answer = read_line(STDIN_FILENO);
	if (!answer)
		finish("The answers ran out before the end.", EXIT_FAILURE);

	return answer;
}

static char ask_verdict(void)
{
	static const char * const words[] = { "yes", "no", "repeat" };

	for (;;) {
		const char *answer = ask("Is that so? [yes/no/repeat]");

		for (size_t i = 0; *answer && i < ARRAY_SIZE(words); i++)
			if (!strncasecmp(answer, words[i], strlen(answer)))
				return *words[i];
		printf("'%s' is none of y, n and r. Ctrl-C ends the check.\n", answer);
	}
}

static void wait_for_recovery(void)
{
	for (int left = RECOVERY_SECONDS; left && !display_is(display, "state", "ok"); left--)
		sleep(1);
}

/*
 * Draws @step, or measures the times if that is NULL. Any error ends the process that meets
 * it, so this is done in a child, whose messages go into the report.
 */
static bool run_in_child(const struct step *step)
{
	const char *message;
	int pipe_fds[2], status;

	fflush(stdout);
	child = pipe(pipe_fds) ? -1 : fork();
	if (child < 0) {
		child = 0;
		finish(text("Cannot go on: %m."), EXIT_FAILURE);
	}
	if (!child) {
		dup2(pipe_fds[1], STDERR_FILENO);
		wait_for_recovery();
		if (step)
			step->draw(display, step);
		else
			check_times(display);
		exit(EXIT_SUCCESS);
	}

	close(pipe_fds[1]);
	while ((message = read_line(pipe_fds[0])))
		check_report("  %s", message);
	close(pipe_fds[0]);
	waitpid(child, &status, 0);
	child = 0;

	return !status;
}

/* Shows @step and asks about it. @how names any setting that is being tried. */
static bool looks_right(const struct step *step, const char *how)
{
	const char *no = step->parameter ? "not on this module" : "WRONG";
	char verdict;

	do {
		printf("\n[%s%s] %s\n", step->name, how, step->expected);
		verdict = run_in_child(step) ? ask_verdict() : 'n';
	} while (verdict == 'r');
	check_report("%s%s: %s", step->name, how, verdict == 'y' ? "right" : no);

	return verdict == 'y';
}

static bool right_at(const struct step *step, unsigned int percent)
{
	display_set(display, "pace", text("%u", percent));

	return looks_right(step, text(" with pace=%u", percent));
}

/*
 * The slowest pace is tried first, so that one question can rule out timing as the cause. A
 * pace that fixes the step stays in use for the later ones.
 */
static bool try_slower(const struct step *step)
{
	unsigned int good = MIN(pace * SLOWEST, PACE_MAX);
	bool fixed;

	if ((!display_is(display, "handshake", "none") && !display_port(display)) || good == pace)
		return false;

	fixed = right_at(step, good);
	for (size_t i = 0; fixed && i < ARRAY_SIZE(slower) && pace * slower[i] < good; i++)
		if (right_at(step, pace * slower[i]))
			good = pace * slower[i];

	if (fixed)
		pace = good;
	needs_pace |= fixed;
	display_set(display, "pace", text("%u", pace));

	return fixed;
}

/* plain_updates is switched off again, or it would hide what the later steps look for. */
static bool try_plain(const struct step *step)
{
	bool fixed;

	display_set(display, "plain_updates", "1");
	fixed = looks_right(step, " with plain_updates");
	needs_plain |= fixed;
	display_set(display, "plain_updates", "0");

	return fixed;
}

/* A module may lack the ability, so that is a failure only if the driver was told otherwise. */
static void find_ability(const struct step *step)
{
	const bool has = looks_right(step, "");

	if (has != check_was_on(step->parameter)) {
		ability_advice = text("%s its parameters: %s", has ? "Add to" : "Remove from",
				      step->parameter);
		failures += !has;
	}
}

static void take_step(const struct step *step)
{
	if (step->upright && display->rotation) {
		check_report("%s: skipped, since a rotated display does not use it", step->name);
		return;
	}
	if (step->code.len && check_lacks_raw(display)) {
		check_report("%s: skipped, since the raw tty needs sudo", step->name);
		return;
	}
	if (step->parameter) {
		find_ability(step);
		return;
	}
	if (looks_right(step, ""))
		return;

	failures++;
	if (step->advice)
		check_report("  %s", step->advice);
	else if (!try_slower(step) && !try_plain(step) && step == check_steps)
		finish("No picture comes out right. See to the wiring, and try 'vfdctl doctor'.",
		       EXIT_FAILURE);
}

void command_check(char **args)
{
	display = choose_display();
	pace = atoi(display_get(display, "pace"));
	/* Writing the same pace shows that it can be restored later. Under 100, only root may. */
	if (!write_text(display->dir, "pace", text("%u", pace)))
		err(EXIT_FAILURE, "%s: the check changes settings, so use sudo", display->name);

	puts("This shows pictures and asks about each. It stores nothing in the module, and puts\n"
	     "the settings back, but for the text tty's modes. Stop any program that draws, and\n"
	     "do not run it on the display's own console. Ctrl-C ends it with a report so far.\n");
	/* Signals are taken only while waiting for a line, so never between two settings. */
	unblocked = defer_signals(on_signal);
	signal(SIGPIPE, SIG_IGN);
	check_report_open(display, args[0] ?: DEFAULT_REPORT);
	check_report("Part number: %s", ask("What is the full part number on the module?"));

	check_save_state(display);
	for (const struct step *step = check_steps; step->name; step++)
		if (step->families & BIT(display->family))
			take_step(step);
	failures += !run_in_child(NULL);

	if (failures)
		finish(text("Steps that failed: %u.", failures), EXIT_FAILURE);
	finish("Every step was right.", EXIT_SUCCESS);
}
