// SPDX-License-Identifier: GPL-2.0-only
/*
 * A part of the benchmark: what the now-playing example costs on the wire, and what a batch
 * saves over a process for each box. It runs under virtual time, and judges no figure.
 */

#include "../guest/vfdctl/player.h"
#include "need.h"

#define SONG_SECONDS	60
#define UPDATES		10

/* The example's four boxes, as lines for a batch or, after the program's name, for the shell */
#define BOXES	"%1$s text --size 256x24 --scroll 'So What'\n"			\
		"%1$s text --at 0,24 --size 256x16 --scroll 'Miles Davis'\n"	\
		"%1$s text --at 0,48 --size 56x16 1:%2$02d\n"			\
		"%1$s bar --at 56,52 --size 200x8 %3$d\n\n"

static double bytes_a_second(const struct vfd *vfd)
{
	struct feed script;
	u64 bytes;

	need(!player_install() && !player_seek(60) && !file_create("title", "So What\n"),
	     "making a player");
	script = feed_start(EXAMPLES "now-playing.sh");
	need(WAIT_FOR(lit_in(vfd, 58, 54, 196, 1), 20000) && vfd_wait_quiet(vfd, 1500, 9000),
	     "the first update");

	vfd_mark(vfd);
	for (int second = 1; second <= SONG_SECONDS; second++) {
		/* Waiting for each update counts every second of the song, and none twice. */
		bytes = vfd_stats(vfd).bytes;
		player_seek(60 + second);
		need(WAIT_FOR(vfd_stats(vfd).bytes > bytes, 3000) && vfd_wait_quiet(vfd, 200, 3000),
		     "an update");
	}
	bytes = vfd_stats(vfd).bytes;
	need(!*messages(), "the example");
	feed_kill(script, SIGTERM);

	return (double)bytes / SONG_SECONDS;
}

static void check_bar(const struct vfd *vfd, int percent)
{
	need(lit_in(vfd, 58, 54, 196, 1) == (196 * percent + 50) / 100, "drawing");
}

/* The first update is not counted in either way, since it fills the caches. */
static double cpu_ms_an_update(const struct vfd *vfd, bool in_batch)
{
	const struct feed feed = feed_start(in_batch ? "vfdctl batch" : "sh");
	u64 total = 0;

	for (int i = 0; i <= UPDATES; i++) {
		const u64 before = cpu_busy_ns();

		dprintf(feed.fd, BOXES, in_batch ? "" : "vfdctl", i, 30 + i);
		sleep_ms(2000);
		if (i)
			total += cpu_busy_ns() - before;
		check_bar(vfd, 30 + i);
	}
	need(!feed_end(feed) && !*messages(), "vfdctl");

	return (double)total / UPDATES / NS_PER_MS;
}

int main(void)
{
	double batch, alone;
	struct vfd vfd;

	need(!vfd_attach(&vfd, SPEC(GU7000, BUS_UART)), "attaching");
	printf("\nThe now-playing example on a %s: %.1f bytes a second\n", GU7000,
	       bytes_a_second(&vfd));

	batch = cpu_ms_an_update(&vfd, true);
	alone = cpu_ms_an_update(&vfd, false);
	printf("CPU time for its boxes: %.1f ms in a batch, %.1f ms in four processes (1/%.0f)\n",
	       batch, alone, alone / batch);

	return 0;
}
