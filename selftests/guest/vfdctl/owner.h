/* SPDX-License-Identifier: GPL-2.0-only */
/* A module's owner, who runs "vfdctl check" and answers from the simulated glass */
#ifndef GUEST_OWNER_H
#define GUEST_OWNER_H

#include <fcntl.h>
#include <fnmatch.h>
#include <poll.h>

#include "cells.h"
#include "recovery.h"
#include "vfdctl.h"

#define REPORT		"vfd-report.txt"
#define TIME_LIMIT_S	3000
#define GLANCE_MS	100

/* The smallest glass on which every step of the 7000 series uses its command */
#define SMALL_GU(wire)	.model = GU7003_FAMILY, .bus = (wire), .width = 64, .height = 32

/**
 * struct owner - one run of the check
 * @vfd: the display
 * @pid: vfdctl
 * @answers: its input
 * @fd: its output
 * @step: the title of the step that is being asked about
 * @levels: a bit for each brightness seen during it; bit 0 for a dark glass
 * @wrong: the titles that were answered with no, each followed by a semicolon; but for
 *	"dot_scroll", where no is a right answer too
 * @faintest: the fewest wrong dots among all that were
 */
struct owner {
	const struct vfd *vfd;
	pid_t pid;
	int answers;
	int fd;
	char step[64];
	u32 levels;
	char wrong[512];
	unsigned int faintest;
};

static inline void owner_begin(struct owner *owner, const struct vfd *vfd)
{
	int in[2], out[2];

	unlink(REPORT);
	if (pipe2(in, O_CLOEXEC) || pipe2(out, O_CLOEXEC))
		abort();
	*owner = (struct owner){ vfd, fork(), .answers = in[1], .fd = out[0], .faintest = ~0U };
	if (!owner->pid) {
		dup2(in[0], STDIN_FILENO);
		dup2(out[1], STDOUT_FILENO);
		_exit(execlp("vfdctl", "vfdctl", "check", NULL));
	}
	close(in[0]);
	close(out[1]);
	dprintf(owner->answers, "GU-TEST\n");
}

static inline void owner_glance(struct owner *owner)
{
	struct picture seen;

	vfd_glass(owner->vfd, &seen);
	owner->levels |= 1 << (picture_count_lit(&seen) ? vfd_stats(owner->vfd).brightness : 0);
}

/* Reads up to the next question. Return: false if vfdctl has ended instead. */
static inline bool owner_listen(struct owner *owner)
{
	char line[256];
	size_t len = 0;

	for (;;) {
		while (!strncmp(owner->step, "brightness", strlen("brightness")) &&
		       !poll(&(struct pollfd){ .fd = owner->fd, .events = POLLIN }, 1, GLANCE_MS))
			owner_glance(owner);
		if (len == sizeof(line) - 1 || read(owner->fd, &line[len], 1) != 1)
			return false;

		line[++len] = '\0';
		if (strstr(line, "repeat] "))
			return true;
		if (line[len - 1] != '\n')
			continue;
		if (sscanf(line, "[%63[^]]", owner->step) == 1)
			owner->levels = 0;
		len = 0;
	}
}

/* Whether the glass shows what the check drew. Text may be in the module's own font. */
static inline bool owner_approves(struct owner *owner)
{
	const struct vfd *vfd = owner->vfd;
	u32 all_levels = (2 << file_number(vfd->backlight, "max_brightness")) - 1;
	struct picture seen, wanted;
	unsigned int wrong = 0;

	vfd_glass(vfd, &seen);
	picture_rotate(&seen, (360 - vfd->rotation) % 360);
	cells_wanted(vfd, &wanted);
	for (unsigned int i = 0; i < seen.width * seen.height; i++)
		wrong += seen.dots[i] != wanted.dots[i];

	if (picture_count_lit(&seen) && (!owner->levels || owner->levels == all_levels) &&
	    (!wrong || (!strcmp(vfd_get(vfd, "owner"), "text") && cells_reach_glass(vfd, 0))))
		return true;

	if (wrong < owner->faintest)
		owner->faintest = wrong;
	if (strcmp(owner->step, "dot_scroll"))
		stpcpy(stpcpy(strchr(owner->wrong, '\0'), strdupa(owner->step)), ";");

	return false;
}

static inline void owner_answer(struct owner *owner)
{
	bool yes = owner_approves(owner);

	vfd_mark(owner->vfd);
	dprintf(owner->answers, yes ? "y\n" : "n\n");
}

/* Answers until vfdctl asks about @step, and gives true, or until it ends. */
static inline bool owner_reach(struct owner *owner, const char *step)
{
	while (owner_listen(owner)) {
		if (!strcmp(owner->step, step))
			return true;
		owner_answer(owner);
	}

	return false;
}

/* The last steps leave the datasheets on purpose, in the ways that the models count here. */
static inline void forgive_last_steps(const struct vfd *vfd)
{
	const char *last = vfd_last_violation(vfd);
	int expected = strstr(last, "scroll action through a hidden area") ? 1 :
		       strstr(last, "data among three 1Eh") ? 2 : 0;

	if (vfd_violations(vfd, SIM_UNDOCUMENTED) == expected)
		vfd_forgive(vfd, SIM_UNDOCUMENTED);
}

/* Answers whatever is left. Return: vfdctl's exit status. */
static inline int owner_end(struct owner *owner)
{
	int status;

	owner_reach(owner, "");
	waitpid(owner->pid, &status, 0);
	close(owner->answers);
	close(owner->fd);
	forgive_last_steps(owner->vfd);

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static inline int owner_check(struct owner *owner, const struct vfd *vfd)
{
	owner_begin(owner, vfd);

	return owner_end(owner);
}

/* What follows @words in the report, or NULL */
static inline const char *report_after(const char *words)
{
	const char *found = strstr(file_text(NULL, REPORT), words);

	return found ? found + strlen(words) : NULL;
}

static inline bool reported(const char *words)
{
	if (!report_after(words))
		note("no \"%s\" in: %s", words, file_text(NULL, REPORT));

	return report_after(words);
}

#endif
