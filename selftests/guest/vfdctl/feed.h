/* SPDX-License-Identifier: GPL-2.0-only */
/* A vfdctl that keeps running while a test writes to it, and looks at parts of the screen */
#ifndef GUEST_FEED_H
#define GUEST_FEED_H

#include <fcntl.h>

#include "framebuffer.h"
#include "vfdctl.h"

/**
 * struct feed - a command that is running, with its messages going to the file "messages"
 * @pid: its process, which leads a group
 * @fd: its standard input
 */
struct feed {
	pid_t pid;
	int fd;
};

static inline struct feed feed_start(const char *command)
{
	struct feed feed;
	char line[256];
	int ends[2];

	snprintf(line, sizeof(line), "exec >messages 2>&1; exec %s", command);
	if (pipe2(ends, O_CLOEXEC))
		abort();
	feed = (struct feed){ fork(), ends[1] };
	if (!feed.pid) {
		setpgid(0, 0);
		dup2(ends[0], STDIN_FILENO);
		_exit(execlp("sh", "sh", "-c", line, NULL));
	}
	close(ends[0]);

	return feed;
}

/* Ends its input. Return: its exit status. */
static inline int feed_end(struct feed feed)
{
	close(feed.fd);

	return wait_for(feed.pid);
}

/* Sends @signal to it and its children. Return: its exit status, or -1 if that killed it. */
static inline int feed_kill(struct feed feed, int signal)
{
	kill(-feed.pid, signal);

	return feed_end(feed);
}

/* Return: 0, or -1 if the file could not be made. */
static inline int file_create(const char *name, const char *text)
{
	FILE *file = fopen(name, "w");

	return file && fputs(text, file) >= 0 && !fclose(file) ? 0 : -1;
}

static inline bool is_running(pid_t pid)
{
	return !waitpid(pid, NULL, WNOHANG);
}

static inline const char *messages(void)
{
	return file_text(NULL, "messages");
}

static inline unsigned int own_kilobytes(pid_t pid)
{
	run("awk '/^RssAnon/ { print $2 }' /proc/%d/status", pid);

	return atoi(file_text(NULL, "output"));
}

/* Makes the user "owner", and gives the group video what the udev rules would. */
static inline int share_with_video(const struct vfd *vfd)
{
	return run("echo owner:x:9:9::/tmp:/bin/sh >/etc/passwd &&\n"
		   "echo video:x:44:owner >/etc/group && chmod 1777 /tmp &&\n"
		   "chgrp video %s %s && chmod 660 %s %s &&\n"
		   "find %s/ %s/ -maxdepth 1 -type f -exec chgrp video {} + -exec chmod g=u {} +",
		   vfd->fb, vfd->tty, vfd->fb, vfd->tty, vfd->sysfs, vfd->backlight);
}

/* Return: that part of what the module shows. */
static inline struct picture part_of(const struct vfd *vfd, int x, int y, int width, int height)
{
	struct picture seen, part;

	vfd_glass(vfd, &seen);
	picture_init(&part, width, height);
	for (int i = 0; i < width * height; i++)
		part.dots[i] = picture_get(&seen, x + i % width, y + i / width);

	return part;
}

static inline unsigned int lit_in(const struct vfd *vfd, int x, int y, int width, int height)
{
	const struct picture part = part_of(vfd, x, y, width, height);

	return picture_count_lit(&part);
}

#endif
