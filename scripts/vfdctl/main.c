// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl: look at, test and set up Noritake VFD modules. This is its command line. */

#include <err.h>
#include <getopt.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "lib/options.h"
#include "lib/util.h"

static const struct option long_options[] = {
	{ "display", required_argument, NULL, 'd' },
	{ "yes", no_argument, NULL, 'y' },
	{ "help", no_argument, NULL, 'h' },
	{ "dither", no_argument, NULL, 'D' },
	{ "invert", no_argument, NULL, 'I' },
	{ "columns", no_argument, NULL, 'C' },
	{ "size", required_argument, NULL, 'S' },
	{ "scroll", optional_argument, NULL, 'M' },
	{ "text", no_argument, NULL, 'T' },
	{ "keep", no_argument, NULL, 'K' },
	{ "bank", required_argument, NULL, 'B' },
	{ "listed", no_argument, NULL, 'L' },
	{ "root", required_argument, NULL, 'R' },
	{ }
};

/**
 * struct command - a row of the help
 * @name: its word
 * @args: what follows it
 * @help: what it does
 * @run: does it
 * @min_args: the fewest arguments
 * @max_args: the most
 * @options: the letters, in long_options, of those that it takes besides -d and -y
 */
struct command {
	const char *name;
	const char *args;
	const char *help;
	void (*run)(char **args);
	int min_args;
	int max_args;
	const char *options;
};

static const struct command commands[] = {
	{ "list", "", "each display's model, bus, health and nodes", command_list, 0, 0, "R" },
	{ "doctor", "", "explain a dark panel", command_doctor, 0, 0, "R" },
	{ "config", "", "print and check config.txt as the firmware reads it",
	  command_config, 0, 0, "R" },
	{ "attach", "PORT [NAME=V]...", "put a display on a serial port, and hold that",
	  command_attach, 1, INT_MAX, "L" },
	{ "console", "[off|default]", "put the console on the display, or take it off",
	  command_console, 0, 1, "" },
	{ "brightness", "[N|N%]", "print or set the brightness", command_brightness, 0, 1, "" },
	{ "on", "", "light the display", command_on, 0, 0, "" },
	{ "off", "", "switch it off, keeping its picture", command_off, 0, 0, "" },
	{ "set", "[NAME [VALUE]]", "list, print or change the settings", command_set, 0, 2, "" },
	{ "pattern", "", "draw a first-light test", command_pattern, 0, 0, "" },
	{ "check", "[REPORT]", "test the driver's assumptions on your module",
	  command_check, 0, 1, "" },
	{ "show", "FILE", "draw a picture or play a GIF, scaled to fit",
	  command_show, 1, 1, "CDISM" },
	{ "snapshot", "FILE", "save the picture as .png, .pbm, .pgm or .ppm",
	  command_snapshot, 1, 1, "" },
	{ "splash", "FILE [N=FILE]...", "K610, K612: store a power-on picture, and macros",
	  command_splash, 1, INT_MAX, "CDISTK" },
	{ "macros", "N=FILE...", "K610, K612: store files of commands as macros",
	  command_macros, 1, INT_MAX, "K" },
	{ "erase", "", "K610, K612: erase the splash and all macros", command_erase, 0, 0, "" },
	{ "run", "N", "K610, K612: run a stored macro", command_run, 1, 1, "" },
	{ "flash", "FILE...", "7900BX: store pictures, 16 to a bank",
	  command_flash, 1, INT_MAX, "CDISB" },
	{ "flash-show", "N", "7900BX: show a stored picture", command_flash_show, 1, 1, "" },
	{ "serial", "BAUD [WORD]...", "K610: store a rate; even buffer packets auto-send",
	  command_serial, 1, INT_MAX, "" },
	{ "keys", "", "K610: store that the port scans keys", command_keys, 0, 0, "" },
	{ "port", "INPUTS", "K610: store the mask of the port's input lines",
	  command_port, 1, 1, "" },
	{ "lock", "", "K610: lock the EEPROM", command_lock, 0, 0, "" },
	{ "unlock", "", "K610: unlock it", command_unlock, 0, 0, "" },
};

static void print_help(void)
{
	puts("Usage: vfdctl [OPTION]... COMMAND [ARGUMENT]...");
	puts("Look at, test and set up Noritake VFD modules.\n\nCommands:");
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-25s%s\n", text("%s %s", commands[i].name, commands[i].args),
		       commands[i].help);

	puts("\nOptions:\n"
	     "  -d, --display DISPLAY    N, vfdN or one of its nodes, if there are several\n"
	     "  -y, --yes                store without asking\n"
	     "      --dither             pictures: render greys as patterns\n"
	     "      --invert             pictures: light what is dark\n"
	     "      --columns            C arrays: each byte is eight dots of a column\n"
	     "      --size WxH           pictures: fit into this many dots\n"
	     "      --scroll[=SPEED]     show: move a wide picture across, at 30 dots a second\n"
	     "      --text               splash: the argument is the text to show, not a file\n"
	     "      --keep               splash, macros: do not erase the others first\n"
	     "      --bank N             flash: the first bank to write, 0 to 15\n"
	     "      --listed             attach: take the parameters from /etc/noritake-vfd.conf\n"
	     "      --root DIR           list, doctor, config: look at the system under DIR\n"
	     "  -h, --help               print this\n\n"
	     "Pictures are PNG, JPEG, GIF, BMP, XBM or Netpbm. See vfdctl(1).");
}

static void parse_size(const char *size)
{
	char *height = text("%s", size), *width = strsep(&height, "x");

	if (height) {
		options.width = parse_number(width, "the width", SHRT_MAX);
		options.height = parse_number(height, "the height", SHRT_MAX);
	}
	if (!options.width || !options.height)
		errx(EXIT_USAGE, "--size takes dots across and down, as in 64x16, not '%s'", size);
}

static void parse_speed(const char *speed)
{
	options.scroll = parse_number(speed, "the speed", SHRT_MAX);
	if (!options.scroll)
		errx(EXIT_USAGE, "--scroll takes a speed of at least 1 dot a second");
}

static void take_option(int letter)
{
	switch (letter) {
	case 'd':
		options.display = optarg;
		break;
	case 'y':
		options.yes = true;
		break;
	case 'D':
		options.dither = true;
		break;
	case 'I':
		options.invert = true;
		break;
	case 'C':
		options.columns = true;
		break;
	case 'S':
		parse_size(optarg);
		break;
	case 'M':
		parse_speed(optarg ?: "30");
		break;
	case 'T':
		options.text = true;
		break;
	case 'K':
		options.keep = true;
		break;
	case 'B':
		options.bank = parse_number(optarg, "the bank", FLASH_BANKS - 1);
		break;
	case 'L':
		options.listed = true;
		break;
	case 'R':
		options.root = realpath(optarg, NULL);
		if (!options.root)
			err(EXIT_FAILURE, "%s", optarg);
		break;
	case 'h':
		print_help();
		exit(EXIT_SUCCESS);
	default:
		errx(EXIT_USAGE, "try 'vfdctl --help'");
	}
}

static const struct command *find_command(const char *name)
{
	if (!name)
		errx(EXIT_USAGE, "no command; try 'vfdctl --help'");

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (equal(name, commands[i].name))
			return &commands[i];

	errx(EXIT_USAGE, "there is no command '%s'; try 'vfdctl --help'", name);
}

int main(int argc, char **argv)
{
	const struct command *command;
	bool given[UCHAR_MAX + 1] = {};
	int letter, count;

	while ((letter = getopt_long(argc, argv, "d:yh", long_options, NULL)) != -1) {
		take_option(letter);
		given[letter] = true;
	}

	command = find_command(argv[optind]);
	count = argc - optind - 1;
	if (count < command->min_args || count > command->max_args)
		errx(EXIT_USAGE, "usage: vfdctl %s %s", command->name, command->args);

	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(text("dy%s", command->options), option->val))
			errx(EXIT_USAGE, "%s does not take --%s", command->name, option->name);

	command->run(argv + optind + 1);

	if (fflush(stdout) || ferror(stdout))
		err(EXIT_FAILURE, "standard output");

	return EXIT_SUCCESS;
}
