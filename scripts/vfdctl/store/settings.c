// SPDX-License-Identifier: GPL-2.0-only
/* The settings in a K610's EEPROM */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include <chips/k610.h>

#include "../commands.h"
#include "raw.h"
#include "settings.h"

/*
 * Enable I/O Port takes longest ("Software commands"). Set Serial Comms has no stated time,
 * and is assumed to take no longer.
 */
#define SETTING_MS	(K610_DIRECTION_US / 1000)

/* These bits, and those in rates[], make up the parameter of Set Serial Comms. */
#define SERIAL_EVEN	0x04
#define SERIAL_BUFFER	0x20
#define SERIAL_PACKETS	0x40
#define SERIAL_AUTO	0x80

/* A 16550 divides its clock by 16, and the driver takes a rate that is off by one in 50. */
#define UART_PRESCALER	16
#define BAUD_TOLERANCE	50

/* The GU126X32F-K612A4's datasheet has no higher rate. */
#define K612A_MAX_BAUD	38400

struct serial_word {
	const char *word;
	u8 bits;
};

static const struct serial_word rates[] = {
	{ "1200", 0x0a }, { "2400", 0x0b }, { "4800", 0x00 }, { "9600", 0x01 },
	{ "19200", 0x02 }, { "38400", 0x03 }, { "57600", 0x08 }, { "76800", 0x09 },
	{ }
};

static const struct serial_word modes[] = {
	{ "even", SERIAL_EVEN }, { "buffer", SERIAL_BUFFER },
	{ "packets", SERIAL_PACKETS }, { "auto-send", SERIAL_AUTO },
	{ }
};

static const struct display *choose_module(void)
{
	const struct display *display = choose_display();

	if (display->family != FAMILY_K610)
		errx(EXIT_FAILURE, "%s is a %s; only the K610 stores this setting", display->name,
		     display->model);

	return display;
}

static const struct display *choose_module_with_port(void)
{
	const struct display *display = choose_module();

	if (display_is(display, "bus", "parallel"))
		errx(EXIT_FAILURE, "%s uses its port as the parallel bus", display->name);

	return display;
}

static void store(const struct display *display, const char *what, const u8 *command, size_t len)
{
	struct raw raw;

	raw_begin_storing(&raw, display, what);
	raw_send(&raw, command, len, SETTING_MS);
	raw_end_storing(&raw);
}

void advise_lock(const struct display *display)
{
	if (display->family == FAMILY_K610)
		puts("When all works, run 'vfdctl lock' to keep stray bytes out of the EEPROM.");
}

static void advise(const char *when, const char *parameters)
{
	printf("Stored, unless the EEPROM is locked. It applies %s.\n", when);
	printf("Make the display's parameters match: %s\n", parameters);
}

static u8 serial_bits(const struct serial_word *choice, const char *word)
{
	const char *all = "";

	for (; choice->word; choice++) {
		if (equal(word, choice->word))
			return choice->bits;
		all = text("%s %s", all, choice->word);
	}

	errx(EXIT_USAGE, "'%s' is not one of%s", word, all);
}

static const char *on_off(bool on)
{
	return on ? "on" : "off";
}

/* Return: true if the display's UART has a compatible that matches the shell pattern. */
static bool uart_is(const struct display *display, const char *pattern)
{
	return display_is(display, "device/../of_node/compatible", pattern);
}

/* Return: the clock of an attached port in Hz, or 0 if its driver does not give one. */
static unsigned int port_clock(const struct display *display)
{
	const char *port = display_port(display);

	if (!port)
		return 0;

	return atoi(read_text("/sys/class/tty", text("%s/uartclk", port + strlen("vfd-"))));
}

static bool clock_makes(unsigned int clock, int baud)
{
	int fastest = clock / UART_PRESCALER, divisor = (fastest + baud / 2) / baud;

	return divisor && abs(fastest / divisor - baud) <= baud / BAUD_TOLERANCE;
}

/* The driver holds the port, so the new settings cannot be tried on it first. */
static void warn_of_uart(const struct display *display, const char *rate, u8 bits)
{
	bool mini_uart = uart_is(display, "brcm,bcm2835-aux-uart");
	unsigned int clock = port_clock(display);

	if (mini_uart && bits & SERIAL_EVEN)
		warnx("warning: the mini-UART has no parity, so it could not reach the module");

	/* Both of a Raspberry Pi's kinds of UART make all of the module's rates. */
	if (mini_uart || uart_is(display, "*pl011*"))
		return;

	if (clock && !clock_makes(clock, atoi(rate)))
		warnx("warning: this port cannot make %s baud, so it could not reach the module",
		      rate);
	if (!clock && !display_is(display, "baud", rate))
		warnx("warning: vfdctl cannot tell whether this port can do %s baud", rate);
	if (bits & SERIAL_EVEN && !exists(display->dir, "device/of_node/noritake,even-parity"))
		warnx("warning: vfdctl cannot tell whether this port can do even parity");
}

static void warn_of_wiring(const struct display *display, const char *rate, u8 bits)
{
	bool replies = display_is(display, "replies", "1");

	if (bits & SERIAL_PACKETS && !replies)
		warnx("warning: replies are not wired, and packets cannot be sent without them");

	/* The rate, parity and automatic sending belong to the UART alone. */
	if (!display_is(display, "bus", "uart"))
		return;

	if (bits & SERIAL_AUTO && (replies || bits & SERIAL_PACKETS))
		warnx("warning: the driver takes what auto-send reports for wrong replies");
	if (equal(display->model, "gu-k610a") && atoi(rate) > K612A_MAX_BAUD)
		warnx("warning: some modules, such as the GU126X32F-K612A4, stop at %d baud",
		      K612A_MAX_BAUD);
	warn_of_uart(display, rate, bits);
}

static const char *serial_parameters(const struct display *display, const char *rate, u8 bits)
{
	return text("%sbuffered=%s,packet_mode=%s%s",
		    display_is(display, "bus", "uart") ?
		    text("baud=%s,even_parity=%s,", rate, on_off(bits & SERIAL_EVEN)) : "",
		    on_off(bits & SERIAL_BUFFER), on_off(bits & SERIAL_PACKETS),
		    bits & SERIAL_PACKETS ? ",replies" : "");
}

static void store_serial(const struct display *display, const char *words, u8 bits)
{
	store(display, text("replace all the serial settings with '%s'", words),
	      (const u8[]){ ESC, K610_SET_SERIAL, bits }, 3);
}

void command_serial(char **args)
{
	const struct display *display = choose_module();
	const char *rate = args[0], *words = rate, *parameters;
	u8 bits = serial_bits(rates, rate);

	while (*++args) {
		bits |= serial_bits(modes, *args);
		words = text("%s %s", words, *args);
	}

	if (display_is(display, "bus", "parallel")) {
		store_serial(display, words, bits);
		puts("Stored, unless the EEPROM is locked. It has no effect on the parallel bus.");
		advise_lock(display);
		return;
	}

	parameters = serial_parameters(display, rate, bits);
	warnx("after its next power-on or reset the module obeys only with %s", parameters);
	warn_of_wiring(display, rate, bits);

	store_serial(display, words, bits);
	advise("from the next power-on or reset", parameters);
	puts("If the module then stops obeying, choose its settings with the button on its back.");
	advise_lock(display);
}

void command_keys(char **args)
{
	const struct display *display = choose_module_with_port();

	store(display, "make the port scan keys", (const u8[]){ ESC, K610_SCAN_KEYS }, 2);
	advise("at once", "replies,keypad");
	advise_lock(display);
}

void command_port(char **args)
{
	u8 inputs = parse_number(args[0], "the mask of inputs", 0xff);
	const struct display *display = choose_module_with_port();

	warnx("warning: ENABLE becomes an output, so it must not be grounded as for a keypad");
	store(display,
	      text("make the port's lines 0x%02x inputs, and drive the others low", inputs),
	      (const u8[]){ ESC, K610_PORT_DIRECTION, inputs }, 3);
	advise("at once", text("replies,port,port_inputs=0x%02x", inputs));
	advise_lock(display);
}

void command_lock(char **args)
{
	store(choose_module(), "lock the EEPROM", (const u8[]){ ESC, K610_LOCK }, 2);
}

void command_unlock(char **args)
{
	store(choose_module(), "unlock the EEPROM", (const u8[]){ ESC, K610_UNLOCK }, 2);
}
