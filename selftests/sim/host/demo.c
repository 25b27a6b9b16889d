// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: demo MODEL BUS live|FILE.png QEMU...
 *
 * Shows a guest's display in the terminal and passes keys to it, or saves a
 * picture of the display when the guest has finished.
 */

#include <err.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "panel.h"

#define QUIT_KEY	CTRL(']')
#define STATUS_ROWS	4
#define PATIENCE_SEC	300

static sig_atomic_t quit, resized;
static struct termios cooked;

static void on_signal(int number)
{
	if (number == SIGWINCH)
		resized = true;
	else
		quit = true;
}

static void leave_screen(void)
{
	fputs("\033[?25h\033[?1049l", stdout);
	fflush(stdout);
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &cooked);
}

/* Every key but one goes to the guest, Ctrl-C too. */
static void enter_screen(void)
{
	struct termios raw;

	if (tcgetattr(STDIN_FILENO, &cooked))
		err(1, "standard input");
	raw = cooked;
	cfmakeraw(&raw);
	raw.c_cc[VMIN] = 0;
	raw.c_cc[VTIME] = 0;
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &raw);
	setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
	fputs("\033[?1049h\033[?25l", stdout);
}

static void draw(const struct glass *glass, bool ready)
{
	struct winsize size = { 0 };
	bool whole;

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	if (!size.ws_col || size.ws_row <= STATUS_ROWS)
		size = (struct winsize){ .ws_col = 80, .ws_row = 24 };
	fputs("\033[H", stdout);
	whole = panel_print(glass, size.ws_col, size.ws_row - STATUS_ROWS);
	printf("\033[J\r\n%s Ctrl-] quits.\r\n",
	       ready ? "Keys go to a shell on the display. Try \"vfdctl list\"." : "Booting...");
	if (!whole)
		printf("The whole display needs a terminal of %u by %u.", (glass->width + 1) / 2,
		       glass->height / 4 + STATUS_ROWS);
	fflush(stdout);
}

static bool said(const struct machine *m, const char *text)
{
	return strstr(m->output, text);
}

/* Returns false at the key that quits. Keys wait until the guest can take them. */
static bool pass_keys(struct machine *m, bool ready)
{
	static char keys[4096];
	static size_t len;
	ssize_t count = read(STDIN_FILENO, keys + len, sizeof(keys) - len);

	if (count > 0)
		len += count;
	if (memchr(keys, QUIT_KEY, len))
		return false;
	if (ready && len && write(m->console, keys, len) == len)
		len = 0;
	return true;
}

static void run_live(struct machine *m)
{
	static struct glass shown;
	bool ready = false;

	enter_screen();
	draw(&shown, ready);
	while (!quit && !said(m, "rig: exit 0\n") && !said(m, "rig: exit 1") &&
	       machine_poll(m, -1)) {
		bool was_ready = ready;

		ready = said(m, "rig: ready");
		if (!pass_keys(m, ready))
			quit = true;
		if (resized || ready != was_ready || memcmp(&shown, &m->glass, sizeof(shown))) {
			resized = false;
			shown = m->glass;
			draw(&shown, ready);
		}
	}
	leave_screen();
}

static void run_script(struct machine *m, const char *path)
{
	time_t deadline = time(NULL) + PATIENCE_SEC;

	while (!said(m, "rig: exit 0\n"))
		if (quit || said(m, "rig: exit 1") || time(NULL) > deadline || !machine_poll(m, -1))
			return;
	panel_save(&m->glass, path);
	printf("Saved %s\n", path);
}

int main(int argc, char **argv)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGWINCH };
	struct sim_config config = { .interface = SIM_UART };
	struct machine *m;
	bool live, good;
	int i;

	if (argc < 5)
		errx(2, "usage: demo MODEL BUS live|FILE.png QEMU...");
	config.model = argv[1];
	live = !strcmp(argv[3], "live");
	m = machine_start(strcmp(argv[2], "uart") ? NULL : &config, argv + 4);
	for (i = 0; i < sizeof(signals) / sizeof(*signals); i++)
		signal(signals[i], on_signal);

	if (live)
		run_live(m);
	else
		run_script(m, argv[3]);
	good = said(m, "rig: exit 0\n") || (live && quit);
	if (!good && !quit)
		warnx("the guest failed. Its console said:\n%s", m->output);
	machine_stop(m);
	return !good;
}
