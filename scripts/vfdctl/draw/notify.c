// SPDX-License-Identifier: GPL-2.0-only
/*
 * A message over whatever is running. The driver shows it as a notice, beneath which the owner
 * keeps drawing. A notice lasts only seconds and is renewed, so it goes even if we are killed.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/param.h>
#include <unistd.h>

#include "../commands.h"
#include "../lib/options.h"
#include "clip.h"
#include "fb.h"

#define NOTICE_MS	5000
#define RENEW_US	US_PER_S

/* The display's "notice" file, once it is our turn to write to it */
static int notice = -1;

static void end_notice(void)
{
	if (notice >= 0 && write(notice, "0", 1) == 1)
		notice = -1;
}

static void on_signal(int number)
{
	end_notice();
	_exit(EXIT_INTERRUPTED);
}

/* Waits until any message that is being shown has ended. */
static void take_turn(const struct display *display)
{
	const char *path = text("%s/notice", display->dir);
	int fd = open(path, O_WRONLY);

	if (fd < 0 && !exists(display->dir, "notice"))
		errx(EXIT_FAILURE,
		     "reboot, since the driver that is loaded is older than this program");
	if (fd < 0 && errno == EACCES)
		errx(EXIT_FAILURE, "%s: permission denied; use sudo, or join the video group",
		     path);
	if (fd < 0 || flock(fd, LOCK_EX))
		err(EXIT_FAILURE, "%s", path);
	notice = fd;
}

/* Return: false, with errno set, if the driver did not take the picture. */
static bool post(const struct image *picture)
{
	char *bytes;
	size_t size;
	FILE *file = open_memstream(&bytes, &size);
	bool taken;

	if (!file)
		errx(EXIT_FAILURE, "out of memory");
	fprintf(file, "%d\n", NOTICE_MS);
	netpbm_save(file, '4', picture);
	if (fclose(file))
		errx(EXIT_FAILURE, "out of memory");

	taken = write(notice, bytes, size) >= 0;
	free(bytes);

	return taken;
}

/* The time counts from when the message is on the screen. After that, only removal is an error. */
static void keep_posted(const struct fb *fb, const struct clip *clip)
{
	struct image picture = picture_new(fb->display);
	const u64 length = options.seconds * US_PER_S;
	u64 start, shown = 0, due = clip_paint(clip, 0, clip->unit, &picture);

	if (!post(&picture))
		display_failed(fb->display);
	display_wait(fb->display, fb->fd);
	start = monotonic_us();

	for (;;) {
		sleep_until(start + MIN(MIN(due, shown + RENEW_US), length));
		shown = monotonic_us() - start;
		if (shown >= length)
			return;

		due = clip_paint(clip, shown, clip->unit, &picture);
		if ((!post(&picture) || !fb_wait(fb)) && errno == ENODEV)
			display_failed(fb->display);
	}
}

void command_notify(char **args)
{
	const struct display *display = choose_display();
	const struct fb fb = { display, display_open(display, NODE_FB) };
	const sigset_t mask = defer_signals(on_signal);
	struct clip *clip;
	int status;

	sigprocmask(SIG_SETMASK, &mask, NULL);
	options.align = options.align ?: ALIGN_CENTRE;
	status = render_text(display, args, &clip);
	if (status)
		exit(status);

	atexit(end_notice);
	take_turn(display);
	keep_posted(&fb, clip);
	end_notice();
	fb_wait(&fb);
}
