// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl: draw on, look at, test and set up Noritake VFD modules. These are its commands. */

#include <err.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "draw/scene.h"
#include "lib/options.h"
#include "lib/words.h"

/**
 * struct command - a row of the help
 * @name: its word
 * @args: what follows it
 * @help: what it does
 * @example: a line for the shell
 * @min_args: the fewest arguments
 * @max_args: the most
 * @options: the letters of those that it uses. Every command lets -d and -y pass.
 * @run: does it; NULL if that is only to show what @render gives
 * @render: renders it, if it may be in a batch
 */
struct command {
	const char *name;
	const char *args;
	const char *help;
	const char *example;
	int min_args;
	int max_args;
	const char *options;
	void (*run)(char **args);
	int (*render)(const struct display *display, char **args, struct clip **clip);
};

static void command_batch(char **args);
static void command_quote(char **args);

static const struct command commands[] = {
	{ "list", "", "each display's model, bus, health and device files",
	  "vfdctl list", 0, 0, "dR", .run = command_list },
	{ "doctor", "", "explain a dark screen",
	  "sudo vfdctl doctor", 0, 0, "dR", .run = command_doctor },
	{ "config", "", "print and check config.txt as the firmware reads it",
	  "vfdctl config", 0, 0, "RW", .run = command_config },
	{ "identify", "PART", "say how to power, connect and set up a part number",
	  "vfdctl identify GU140X32F-7703A", 1, INT_MAX, "", .run = command_identify },
	{ "attach", "PORT [PART] ...", "put a display on a serial port, and hold that",
	  "sudo vfdctl attach /dev/ttyUSB0 GU140X32F-7703A baud=38400 cts", 1, INT_MAX, "L",
	  .run = command_attach },
	{ "console", "[off|default]", "put the console on the display, or take it off",
	  "sudo vfdctl console", 0, 1, "d", .run = command_console },
	{ "brightness", "[N|N%]", "print or set the brightness",
	  "vfdctl brightness 50%", 0, 1, "d", .run = command_brightness },
	{ "on", "", "light the display", "vfdctl on", 0, 0, "d", .run = command_on },
	{ "off", "", "switch it off, keeping its picture",
	  "vfdctl off", 0, 0, "d", .run = command_off },
	{ "set", "[NAME [VALUE]]", "list, print or change the settings",
	  "vfdctl set idle_timeout 600", 0, 2, "d", .run = command_set },
	{ "pattern", "", "draw a first-light test",
	  "vfdctl pattern", 0, 0, "d", .run = command_pattern },
	{ "check", "[REPORT]", "test the driver's assumptions on your module",
	  "sudo vfdctl check report.txt", 0, 1, "d", .run = command_check },
	{ "text", "STRING", "draw text in the system's fonts",
	  "vfdctl text --font 'Sans Bold' --align centre 'Hello, world'", 1, 1, "dASFPGMI",
	  .render = render_text },
	{ "bar", "PERCENT", "draw a progress bar",
	  "vfdctl bar --at 0,8 --size 100x8 75", 1, 1, "dASI", .render = render_bar },
	{ "graph", "NUMBER...", "draw a column for each number",
	  "vfdctl graph --size 64x16 --max 10 3 1 4 1 5 9", 1, INT_MAX, "dASNXI",
	  .render = render_graph },
	{ "clear", "", "darken a box, or the screen and the text tty",
	  "vfdctl clear --at 0,8 --size 100x8", 0, 0, "dASI", command_clear, render_clear },
	{ "show", "FILE", "draw a picture, or play a GIF or a stream",
	  "vfdctl show --dither photo.jpg", 1, 1, "dACDISM", command_show, render_show },
	{ "batch", "", "read drawing commands; an empty line shows them",
	  "printf '%s\\n' clear 'text --size 100x8 Hello' 'bar --at 0,8 75' | vfdctl batch",
	  0, 0, "d", .run = command_batch },
	{ "quote", "COMMAND [WORD]...", "print a line for batch, with any text made safe",
	  "vfdctl quote text -- \"It's $(date)\" | vfdctl batch", 1, INT_MAX, "",
	  .run = command_quote },
	{ "notify", "TEXT", "show a message over whatever is running",
	  "vfdctl notify --for 2 'Tea is ready'", 1, 1, "dOFPGMI", .run = command_notify },
	{ "snapshot", "FILE", "save the picture as .png, .pbm, .pgm or .ppm",
	  "vfdctl snapshot screen.png", 1, 1, "d", .run = command_snapshot },
	{ "splash", "FILE [N=FILE]...", "K610, K612: store a power-on picture, and macros",
	  "sudo vfdctl splash --text Starting...", 1, INT_MAX, "dyCDISTK", .run = command_splash },
	{ "macros", "N=FILE...", "K610, K612: store files of commands as macros",
	  "sudo vfdctl macros 1=alarm.bin 2=menu.bin", 1, INT_MAX, "dyK", .run = command_macros },
	{ "erase", "", "K610, K612: erase the splash and all macros",
	  "sudo vfdctl erase", 0, 0, "dy", .run = command_erase },
	{ "run", "N", "K610, K612: run a stored macro",
	  "sudo vfdctl run 1", 1, 1, "d", .run = command_run },
	{ "flash", "FILE...", "7900BX: store pictures, 16 to a bank",
	  "sudo vfdctl flash --bank 1 day.png night.png", 1, INT_MAX, "dyCDISB",
	  .run = command_flash },
	{ "flash-show", "N", "7900BX: show a stored picture",
	  "sudo vfdctl flash-show 17", 1, 1, "d", .run = command_flash_show },
	{ "serial", "BAUD [WORD]...", "K610: store a rate; even buffer packets auto-send",
	  "sudo vfdctl serial 38400 buffer", 1, INT_MAX, "dy", .run = command_serial },
	{ "keys", "", "K610: store that the port scans keys",
	  "sudo vfdctl keys", 0, 0, "dy", .run = command_keys },
	{ "port", "INPUTS", "K610: store the mask of the port's input lines",
	  "sudo vfdctl port 0xf0", 1, 1, "dy", .run = command_port },
	{ "lock", "", "K610: lock the EEPROM",
	  "sudo vfdctl lock", 0, 0, "dy", .run = command_lock },
	{ "unlock", "", "K610: unlock the EEPROM",
	  "sudo vfdctl unlock", 0, 0, "dy", .run = command_unlock },
};

static void print_help(void)
{
	puts("Usage: vfdctl [OPTION]... COMMAND [ARGUMENT]...");
	puts("Draw on, look at, test and set up Noritake VFD modules.\n\nCommands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-25s%s\n", text("%s %s", commands[i].name, commands[i].args),
		       commands[i].help);

	puts("\nOptions:");
	options_print(NULL);
	puts("\nSee 'vfdctl COMMAND --help' for an example, and vfdctl(1) for the rest.");
}

static void print_command_help(const struct command *command)
{
	printf("Usage: vfdctl %s%s%s%s\n  %s\n", command->name,
	       *command->options ? " [OPTION]..." : "", *command->args ? " " : "", command->args,
	       command->help);
	if (*command->options) {
		puts("\nOptions:");
		options_print(command->options);
	}
	printf("\nExample:\n  %s\n", command->example);
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++)
		if (equal(name, commands[i].name))
			return &commands[i];

	return NULL;
}

/* Return: false, having said why, unless @command takes @args and the options that were given. */
static bool accepts(const struct command *command, char **args)
{
	char *letters = text("dy%s", command->options);
	const char *other = options_other_than(letters);
	int count = 0;

	free(letters);
	while (args[count])
		count++;

	if (count < command->min_args || count > command->max_args)
		warnx("usage: vfdctl %s %s", command->name, command->args);
	else if (other)
		warnx("%s does not take --%s", command->name, other);
	else
		return true;

	return false;
}

/* Return: the command of that name if it may be in a batch; otherwise NULL, having said so. */
static const struct command *find_drawing(const char *name)
{
	const struct command *command = find_command(name);

	if (command && command->render)
		return command;
	warnx("a batch takes text, bar, graph, clear and show, not '%s'", name ?: "");

	return NULL;
}

static int render_line(const struct display *display, int argc, char **argv, struct clip **clip)
{
	const struct command *command = find_drawing(argv[1]);
	char **words = command ? options_parse(argc, argv) : NULL;

	if (!words || !accepts(command, words + 1))
		return EXIT_USAGE;
	if (options.display) {
		warnx("give --display to batch itself");
		return EXIT_USAGE;
	}

	return command->render(display, words + 1, clip);
}

static void command_batch(char **args)
{
	batch_run(render_line);
}

static void command_quote(char **args)
{
	if (!find_drawing(args[0]))
		exit(EXIT_USAGE);

	for (; *args; args++) {
		words_quote(stdout, *args);
		putchar(args[1] ? ' ' : '\n');
	}
}

static void draw_alone(const struct command *command, char **args)
{
	const struct display *display = choose_display();
	struct clip *clip;
	int status = command->render(display, args, &clip);

	if (status)
		exit(status);
	scene_show(display, clip);
}

static void run(const struct command *command, char **args)
{
	if (!accepts(command, args))
		exit(EXIT_USAGE);

	if (options.given['R']) {
		const char *root = options.root;

		options.root = realpath(root, NULL);
		if (!options.root)
			err(EXIT_FAILURE, "%s", root);
	}

	if (command->run)
		command->run(args);
	else
		draw_alone(command, args);
}

/* The options of a command that is to be quoted are not ours, and a series as "-7000" is none. */
static bool has_no_options(int argc, char **argv)
{
	if (argc > 2 && equal(argv[1], "identify"))
		return !fnmatch("-?([Kk])[0-9]*", argv[argc - 1], FNM_EXTMATCH);

	return argc > 2 && equal(argv[1], "quote") && *argv[2] != '-';
}

int main(int argc, char **argv)
{
	char **words = has_no_options(argc, argv) ? argv + 1 : options_parse(argc, argv);
	const struct command *command;

	if (!words)
		return EXIT_USAGE;
	command = find_command(words[0]);

	if (options.given['V'])
		puts("vfdctl " VERSION);
	else if (options.given['h'] && command)
		print_command_help(command);
	else if (options.given['h'])
		print_help();
	else if (command)
		run(command, words + 1);
	else if (words[0])
		errx(EXIT_USAGE, "there is no command '%s'; try 'vfdctl --help'", words[0]);
	else
		errx(EXIT_USAGE, "no command; try 'vfdctl --help'");

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "standard output");

	return EXIT_SUCCESS;
}
