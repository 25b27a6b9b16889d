/* SPDX-License-Identifier: GPL-2.0-only */
/* A stand-in for mpc, for the now-playing example */
#ifndef GUEST_PLAYER_H
#define GUEST_PLAYER_H

#include <sys/stat.h>

#include "feed.h"

#define EXAMPLES	"/usr/share/doc/examples/"

/* It plays a song of 200 seconds, whose title is in /tmp/title and position in /tmp/seconds. */
static inline int player_install(void)
{
	return file_create("/usr/bin/mpc",
			   "#!/bin/sh\n"
			   "read -r at </tmp/seconds\n"
			   "case $* in\n"
			   "*title*) cat /tmp/title ;;\n"
			   "*artist*) echo Miles Davis ;;\n"
			   "*currenttime*) printf '%d:%02d\\n' $((at / 60)) $((at % 60)) ;;\n"
			   "*percenttime*) printf '%3d%%\\n' $((at / 2)) ;;\n"
			   "esac\n") ?: chmod("/usr/bin/mpc", 0755);
}

static inline int player_seek(unsigned int seconds)
{
	return file_create("/tmp/next", "") ?: file_printf(NULL, "/tmp/next", "%u\n", seconds) ?:
	       rename("/tmp/next", "/tmp/seconds");
}

#endif
