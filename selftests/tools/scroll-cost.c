// SPDX-License-Identifier: GPL-2.0-only
/*
 * A part of the benchmark: the steps that vfdctl scrolls in, and their cost, at each model's
 * factory rate. It runs under virtual time, and judges no figure.
 */

#include "../guest/vfdctl/scrolling.h"
#include "need.h"

#define SECONDS		6

/* The first second is a pause, and the next ones let the step settle. */
#define SETTLE_MS	5000

#define TITLE	"Miles Davis - Kind of Blue - So What, Freddie Freeloader, Blue in Green, All Blues"

#define CTS	.handshake = HANDSHAKE_CTS
#define BY_DOTS	.quirks = QUIRK_SCROLL_BY_DOTS, .props = "noritake,dot-scroll;"

static void measure(const struct vfd *vfd, const char *command)
{
	struct scrolling seen;
	char dots[16];
	pid_t pid;

	need(!run("vfdctl clear"), "clearing");
	pid = spawn(command);
	sleep_ms(SETTLE_MS);
	seen = watch_scrolling(vfd, 1000 * SECONDS);
	kill(pid, SIGINT);
	need(wait_for(pid) == 130 && seen.steps && seen.most <= LONGEST_STEP, command);

	sprintf(dots, seen.least == seen.most ? "%u" : "%u-%u", seen.least, seen.most);
	printf(" %6s %7.1f %7llu", dots, (double)seen.steps / SECONDS, seen.bytes / SECONDS);
}

int main(void)
{
	static const struct vfd_spec specs[] = {
		{ GU7000, BUS_UART }, { GU7000, BUS_UART, CTS },
		{ GU7000, BUS_UART, BY_DOTS }, { GU7000, BUS_UART, CTS, BY_DOTS },
		{ GU7900, BUS_UART }, { GU7900, BUS_UART, CTS },
		{ GU800, BUS_SPI }, { K610, BUS_UART }, { K612, BUS_UART },
	};
	char text[256];
	struct vfd vfd;

	printf("\n%-33s %-22s %s\n", "", "   text --scroll", "   show --scroll");
	printf("%-17s %-4s %-10s %6s %7s %7s %6s %7s %7s\n", "model", "busy", "", "dots",
	       "steps/s", "bytes/s", "dots", "steps/s", "bytes/s");
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		need(!vfd_attach(&vfd, &specs[i]), "attaching");
		printf("%-17s %-4s %-10s", specs[i].model, vfd_get(&vfd, "handshake"),
		       specs[i].props ? "dot_scroll" : "");
		sprintf(text, "text --size %ux16 --scroll '" TITLE "'", vfd.width);
		measure(&vfd, text);
		save_banner(&vfd, "banner.pgm");
		measure(&vfd, "show --scroll banner.pgm");
		putchar('\n');
		need(vfd_finish(&vfd), "keeping to the datasheet");
	}

	return 0;
}
