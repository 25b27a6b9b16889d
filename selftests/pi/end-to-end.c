// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: end-to-end MODEL QEMU...
 *
 * Debian's own kernel on an emulated Pi 3, with the UART overlay. This runs on
 * the host: it gives the guest shell commands, and looks at what a model makes
 * of the bytes from the PL011. The tests share one boot, so they do without the
 * harness, which forks for each.
 */

#include <time.h>

#include "kselftest.h"
#include "machine.h"

#define WIDTH		256
#define HEIGHT		64
#define CELL_WIDTH	6
#define CELL_HEIGHT	8
#define COMMAND_SEC	240
#define GLASS_SEC	20

static struct machine *pi;
static u8 wanted[WIDTH * HEIGHT];

/* Where the guest's answer to the last command begins. */
static size_t answer;

static void note_lines(const char *text)
{
	while (*text) {
		int len = strcspn(text, "\n");

		ksft_print_msg("%.*s\n", len, text);
		text += len + !!text[len];
	}
}

/* Waits for a line of @prefix and a status, and returns whether that is 0. */
static bool await_status(const char *prefix)
{
	time_t deadline = time(NULL) + COMMAND_SEC;
	const char *line;

	while (!(line = strstr(pi->output + answer, prefix)) || !strchr(line, '\n')) {
		if (strstr(pi->output, "rig: exit 1\n") || time(NULL) > deadline ||
		    !machine_poll(pi, -1)) {
			note_lines(pi->output + answer);
			ksft_exit_fail_msg("the guest failed or hung\n");
		}
	}
	if (line[strlen(prefix)] != '0')
		note_lines(pi->output + answer);
	return line[strlen(prefix)] == '0';
}

static bool __printf(1, 2) shell(const char *format, ...)
{
	va_list args;

	answer = pi->output_len;
	va_start(args, format);
	vdprintf(pi->console, format, args);
	va_end(args);
	dprintf(pi->console, "\n");
	return await_status("rig: status ");
}

static bool glass_is_wanted(void)
{
	time_t deadline = time(NULL) + GLASS_SEC;
	unsigned int i;

	/* The last bytes may still be on their way out of QEMU. */
	while (machine_poll(pi, -1) && time(NULL) <= deadline)
		if (!memcmp(pi->glass.dots, wanted, sizeof(wanted)))
			return true;

	for (i = 0; i < sizeof(wanted); i++) {
		if (pi->glass.dots[i] != wanted[i]) {
			ksft_print_msg("dot %u,%u should be %u\n", i % WIDTH, i / WIDTH, wanted[i]);
			break;
		}
	}
	return false;
}

static bool starts_dark(void)
{
	return shell("find_display") && glass_is_wanted() && pi->module->powered;
}

/* The guest's awk and this function draw from the same generator. */
static bool write_dots(unsigned int seed, unsigned int first, unsigned int count)
{
	unsigned int state = seed, i;

	for (i = 0; i < count; i++) {
		state = (state * 75 + 74) % 65537;
		wanted[first + i] = state % 2;
	}
	return shell("awk -v s=%u -v n=%u 'BEGIN { while (n--) { %s; %s } }' >dots", seed, count,
		     "s = (s * 75 + 74) % 65537", "printf(s % 2 ? \"\\377\\377\" : \"\\1\\1\")") &&
	       shell("dd if=dots of=/dev/fb$FB bs=32k seek=%u oflag=seek_bytes conv=notrunc,fsync",
		     2 * first) &&
	       glass_is_wanted();
}

static bool fb_writes(void)
{
	return write_dots(1, 0, WIDTH * HEIGHT) &&
	       write_dots(2, 0, 1) &&
	       write_dots(3, 7 * WIDTH + 200, 300) &&
	       write_dots(4, 21 * WIDTH + 3, 13 * WIDTH) &&
	       write_dots(5, WIDTH * HEIGHT - 9, 9);
}

static bool text_node(void)
{
	static const char text[] = "Hello";
	unsigned int i, x, y;

	memset(wanted, 0, sizeof(wanted));
	for (i = 0; text[i]; i++)
		for (x = 0; x < CELL_WIDTH - 1; x++)
			for (y = 0; y < CELL_HEIGHT; y++)
				wanted[y * WIDTH + i * CELL_WIDTH + x] =
					sim_font_column(text[i], x) >> (7 - y) & 1;
	return shell("echo %s >/dev/ttyVFD0", text) && glass_is_wanted();
}

/* The console's grey on black, a character to a dot, becomes the wanted picture. */
static bool read_frame_buffer(void)
{
	const char *dots;
	unsigned int i;

	/* No kernel message may land among the dots. */
	if (!shell("dmesg -n1") ||
	    !shell("xxd -p -c2 /dev/fb$FB | sed 's/0000/-/; s/..../+/' | tr -d '\\n'"))
		return false;
	dots = strpbrk(pi->output + answer, "+-");
	if (!dots || strspn(dots, "+-") < sizeof(wanted)) {
		note_lines(pi->output + answer);
		return false;
	}
	for (i = 0; i < sizeof(wanted); i++)
		wanted[i] = dots[i] == '+';
	return memchr(wanted, 1, sizeof(wanted));
}

static bool shell_on_console(void)
{
	return shell("echo fb >$VFD/source && map_console") &&
	       shell("echo 0 >/sys/class/graphics/fbcon/cursor_blink") &&
	       shell("console_shell &") &&
	       shell("type_line 'seq 20; echo $((6 * 7)) dots'") &&
	       shell("grep -q '42 dots' /dev/vcs1 && flush_display") &&
	       read_frame_buffer() && glass_is_wanted();
}

static bool no_violations(void)
{
	const char *cause = pi->module->last_violation;

	if (cause)
		ksft_print_msg("%s\n", cause);
	return !cause;
}

/* On the way out, the guest's init checks the kernel's health. */
static bool kernel_is_well(void)
{
	answer = pi->output_len;
	dprintf(pi->console, "exit 0\n");
	return await_status("rig: exit ");
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		bool (*run)(void);
	} tests[] = {
		{ "starts_dark", starts_dark },
		{ "fb_writes", fb_writes },
		{ "text_node", text_node },
		{ "shell_on_console", shell_on_console },
		{ "no_violations", no_violations },
		{ "kernel_is_well", kernel_is_well },
	};
	struct sim_config config = { .model = argv[1], .interface = SIM_UART };
	unsigned int i;

	if (argc < 3)
		ksft_exit_fail_msg("usage: end-to-end MODEL QEMU...\n");
	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(tests));
	pi = machine_start(&config, argv + 2);
	await_status("rig: status ");
	for (i = 0; i < ARRAY_SIZE(tests); i++)
		ksft_test_result(tests[i].run(), "%s\n", tests[i].name);
	machine_stop(pi);
	ksft_finished();
}
