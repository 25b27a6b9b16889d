// SPDX-License-Identifier: GPL-2.0-only
/* Sets up one of the manual's screenshots, and sends the simulated screen to the host as a PBM. */

#include <err.h>

#include "../guest/vfdctl/player.h"

#define START_MS	20000

/* As the guide has it, the module is on a USB adapter and is attached by its part number. */
static bool show_pattern(struct vfd *vfd)
{
	return !vfd_plug(vfd, SPEC(GU7003_FAMILY, BUS_UART, .adapter = ADAPTER_FTDI, .width = 140,
				   .height = 32)) &&
	       !vfd_holder_start(vfd, "GU140X32F-7703A") && !vfd_wait_ready(vfd) &&
	       !run("vfdctl pattern");
}

static bool show_now_playing(struct vfd *vfd)
{
	if (vfd_attach(vfd, SPEC(GU7000, BUS_UART)) || player_install() || player_seek(83) ||
	    file_create("title", "So What\n"))
		return false;
	feed_start(EXAMPLES "now-playing.sh");

	return WAIT_FOR(lit_in(vfd, 58, 54, 196, 1), START_MS);
}

int main(int argc, char **argv)
{
	const char *scene = argc == 2 ? argv[1] : "";
	struct vfd vfd;
	bool shown;

	if (!strcmp(scene, "pattern"))
		shown = show_pattern(&vfd);
	else if (!strcmp(scene, "now-playing"))
		shown = show_now_playing(&vfd);
	else
		errx(2, "usage: screenshot pattern|now-playing");

	if (!shown || !vfd_wait_quiet(&vfd, 1500, START_MS))
		errx(1, "%s did not appear", scene);

	return run("{ stty raw <&1 && cat %s/glass && sleep 1; } 1<>/dev/hvc0", vfd.sim);
}
