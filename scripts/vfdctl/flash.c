// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 7900BX's flash. It is written a bank at a time and cannot be read back,
 * so it needs no directory: picture N is the Nth screenful from the start.
 */

#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "link.h"
#include "picture.h"

#define BANK_SIZE	32768
#define STEP		512

#define BEGIN_REWRITE	"\x1c|M\xd0MODEIN"
#define WRITE_BANK	"B\xbd"
#define COMPARE_SUM	"S\xac"
#define END_REWRITE	"E\xba"
#define INITIALISE	"\x1b@"
#define BRIGHTNESS	"\x1fX"
#define SHOW_FLASH	"\x1f(f\x10\x01"

/* The datasheet gives none of these times, so they are generous. */
#define MODE_MS		100
#define BANK_MS		1000
#define BLIND_BANK_MS	3000
#define READ_ERROR_MS	3000

/* By Noritake's application note, a wrong sum holds BUSY for so long. */
#define WRONG_SUM_US	2000000

static const struct display *choose_module(void)
{
	const struct display *display = choose_display();

	if (display->family != FAMILY_7900)
		errx(EXIT_FAILURE, "%s is a %s; only the 7900BX has flash for pictures",
		     display->name, display->model);

	return display;
}

static unsigned int picture_size(const struct display *display)
{
	return display->width * display->height / BAND_HEIGHT;
}

static void load(const struct display *display, const char *name, u8 *bytes)
{
	struct image picture, image = image_load(name, NULL);
	unsigned int width, height;

	picture_room(display, &width, &height);
	picture = picture_fit(display, &image, width, height, name);
	free(image.dots);

	for (unsigned int x = 0; x < display->width; x++)
		for (unsigned int band = 0; band < display->height / BAND_HEIGHT; band++)
			*bytes++ = picture_byte(display, &picture, x, band);
	free(picture.dots);
}

static void send_code(struct link *link, const char *code, unsigned int busy_ms)
{
	link_send(link, (const u8 *)code, strlen(code), busy_ms);
}

/* The module's one answer is a longer BUSY for the last byte if the sum is wrong. */
static bool sum_is_slow(struct link *link, u32 sum)
{
	u64 start;

	send_code(link, COMPARE_SUM, 0);
	link_command(link, 0, sum >> 24, sum >> 16, sum >> 8, sum);
	start = link_clock_us();
	link_command(link, 0, 0);

	return link_clock_us() - start > WRONG_SUM_US / 2;
}

static bool sum_is_wrong(struct link *link, u32 sum)
{
	/* If bytes were lost, this first comparison only fills up the bank. */
	sum_is_slow(link, sum);

	if (!link->handshake) {
		warnx("BUSY is not wired, so watch the glass: an error there means a wrong sum");
		link_send(link, NULL, 0, READ_ERROR_MS);
		return false;
	}

	/* A busy host can make one look slow, but hardly two. */
	return sum_is_slow(link, sum) && sum_is_slow(link, sum);
}

/* Return: the number of banks written, which is less than @banks after a signal. */
static unsigned int write_banks(struct link *link, const u8 *bytes, unsigned int banks)
{
	unsigned int bank;

	for (bank = 0; bank < banks && !link_interrupted(); bank++) {
		send_code(link, WRITE_BANK, 0);
		link_command(link, 0, options.bank + bank);
		for (size_t at = bank * BANK_SIZE; at < (bank + 1) * BANK_SIZE; at += STEP) {
			link_send(link, bytes + at, STEP, 0);
			link_progress(link, at + STEP, banks * BANK_SIZE);
		}
		link_send(link, NULL, 0, link->handshake ? BANK_MS : BLIND_BANK_MS);
	}
	if (bank < banks)
		fputc('\n', stderr);

	return bank;
}

void command_flash(char **args)
{
	const struct display *display = choose_module();
	unsigned int size = picture_size(display), per_bank = BANK_SIZE / size;
	unsigned int count = 0, first = options.bank * per_bank, banks, written;
	struct link link;
	u32 sum = 0;
	bool wrong;
	u8 *bytes;

	while (args[count])
		count++;
	banks = (count + per_bank - 1) / per_bank;
	if (options.bank + banks > FLASH_BANKS)
		errx(EXIT_FAILURE,
		     "too large: %u pictures, and from bank %u on there is room for %u",
		     count, options.bank, FLASH_BANKS * per_bank - first);

	bytes = allocate(banks * BANK_SIZE);
	for (unsigned int i = 0; i < count; i++)
		load(display, args[i], bytes + i * size);

	warnx("keep the module powered until this ends, or its firmware may be damaged");
	link_begin_storing(&link, display, text("overwrite pictures %u to %u in the flash", first,
						first + banks * per_bank - 1));
	send_code(&link, BEGIN_REWRITE, MODE_MS);
	written = write_banks(&link, bytes, banks);
	for (size_t i = 0; i < written * BANK_SIZE; i++)
		sum += bytes[i];
	wrong = sum_is_wrong(&link, sum);
	send_code(&link, END_REWRITE, MODE_MS);
	link_end_storing(&link);

	if (wrong)
		errx(EXIT_FAILURE,
		     "%s: the sum check failed, so the pictures are damaged; store them again",
		     display->name);

	for (unsigned int i = 0; i < count && i < written * per_bank; i++)
		printf("%u\t%s\n", first + i, args[i]);
	if (written < banks)
		errx(EXIT_INTERRUPTED, "interrupted; pictures from %u on are as they were",
		     first + written * per_bank);
}

void command_flash_show(char **args)
{
	const struct display *display = choose_module();
	unsigned int size = picture_size(display), bands = display->height / BAND_HEIGHT;
	unsigned int last = FLASH_BANKS * BANK_SIZE / size - 1;
	u32 address = parse_number(args[0], "the picture", last) * size;
	unsigned int brightness = display_brightness(display);
	struct link link;

	link_open(&link, display);
	send_code(&link, INITIALISE, MODE_MS);
	if (brightness) {
		send_code(&link, BRIGHTNESS, 0);
		link_command(&link, 0, brightness);
	}
	send_code(&link, SHOW_FLASH, 0);
	link_command(&link, MODE_MS, address, address >> 8, address >> 16, bands, 0,
		     display->width, display->width >> 8, bands, 0, 1);
	link_close(&link);
}
