// SPDX-License-Identifier: GPL-2.0-only
/*
 * What BusyBox cannot do to the first console.
 *
 * vt-tool map FB	show it on that frame buffer
 * vt-tool type		pass standard input to it, as if typed
 */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static void control(const char *path, unsigned long request, void *argument)
{
	int fd = open(path, O_RDONLY | O_NOCTTY);

	if (fd < 0 || ioctl(fd, request, argument))
		err(1, "%s", path);
	close(fd);
}

int main(int argc, char **argv)
{
	if (argc == 3 && !strcmp(argv[1], "map")) {
		struct fb_con2fbmap map = { .console = 1, .framebuffer = atoi(argv[2]) };
		char path[32];

		snprintf(path, sizeof(path), "/dev/fb%u", map.framebuffer);
		control(path, FBIOPUT_CON2FBMAP, &map);
	} else if (argc == 2 && !strcmp(argv[1], "type")) {
		char key;

		/* Opened anew each time: the end of a session hangs the terminal up. */
		while (read(STDIN_FILENO, &key, 1) == 1)
			control("/dev/tty1", TIOCSTI, &key);
	} else {
		errx(2, "usage: vt-tool map FB | vt-tool type");
	}
	return 0;
}
