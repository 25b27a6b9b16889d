// SPDX-License-Identifier: GPL-2.0-only
/* What programs and files really send to the text node, and what nobody should */

#include "text.h"

#define PROPERTY_TIME_LIMIT_S	300

/* Closes any open sequence, and leaves a lit screen that holds still. */
#define STEADY	LCD "b" LCD "+"

#define FRESH	LCD "I" LCD "b" LCD "c" LCD "G00000000000000000;"

static unsigned int rounds(unsigned int wanted)
{
	return getenv("VFD_SLOW_KERNEL") ? (wanted + 3) / 4 : wanted;
}

/* As a client of /dev/lcd does it: open, write and close, with no waiting */
static int reopen_and_write(const struct vfd *vfd, const void *bytes, size_t size)
{
	int err, fd = open(vfd->tty, O_WRONLY | O_CREAT | O_TRUNC | O_NOCTTY, 0666);

	if (fd < 0)
		return -errno;

	err = write_all(fd, bytes, size);
	close(fd);

	return err;
}

static int reopen_and_print(const struct vfd *vfd, const char *text)
{
	return reopen_and_write(vfd, text, strlen(text));
}

#define CLIENT_SENDS(text)	ASSERT_EQ(0, reopen_and_print(&self->vfd, text))

/* Fills @input with pieces of the language and of noise. Return: its length. */
static size_t make_input(u8 *input, size_t size, u32 *seed)
{
	static const char *const pieces[] = {
		"\n", "\r\n", "\r", "\b", "\t", "word ", "`", "é", "€", "→", "\337", "\033",
		"\033[H", "\033[K", "\033[7m", "\033[0m", "\033[1;31m", "\033[2;3H", LCD, LCD "k",
		LCD "l", LCD "r", LCD "L", LCD "R", LCD "S", LCD "s", LCD "C", LCD "c", LCD "x9y1;",
		LCD "G01e1e1e06060606ff;", LCD "G0060600001f1f0000;",
		"\033[2A", "\033[3P", "\033[2@", "\033[1L", "\033[M", "\033[J", "\033M",
		"\033[?7000h", "\033[?7000l", "\033(0", "\033(B", "Ж", "ジ",
		LCD "T", "\033[?2026h", "\033[?2026l", "\033[48;5;46m", "⣤", "▚",
	};
	size_t len = 0;

	while (len + 32 < size) {
		u32 pick = random_below(seed, 3 * ARRAY_SIZE(pieces));

		if (pick < ARRAY_SIZE(pieces))
			len += sprintf((char *)input + len, "%s", pieces[pick]);
		else
			input[len++] = random_below(seed, 256);
	}

	return len;
}

/* All that the driver needs to draw text, in the words of the models' logs */
static const char *const *drawing_commands(const struct vfd *vfd)
{
	static const char *const gu7000[] = {
		"char ??", "cursor *", "bs", "ht", "lf", "cr", "home", "clear", "mode [12]",
		"reverse ?", "mix [03]", "download *", "image *", "dot-image *", "dot-copy *",
		"code-table [01]", "code-table 1[678]", "use-downloads [01]", NULL
	};
	static const char *const gu800[] = {
		"[xy] *", "increment*", "clear *", "shift *", "start x *", "display layers ?", NULL
	};
	static const char *const k610[] = {
		"char 0x[2-7]?", "cursor *", "carriage return", "graphic [0-9]*", "set area *",
		"clear area *", "invert area *", "* pixel", "write mode 0x[08]0", NULL
	};
	static const char *const k612[] = {
		"char [2-7]?", "column *", "font [TB]", "graphic *", "reset", "buffer clear",
		"scroll o*", "direction *", "invert o*", NULL
	};

	if (is_7000_series(vfd))
		return gu7000;

	return is_model(vfd, GU800) ? gu800 : is_model(vfd, K610) ? k610 : k612;
}

/* Whether @bytes leave the module showing the cells, having been told to do nothing but draw */
static bool stays_text(const struct vfd *vfd, const void *bytes, size_t size)
{
	struct vfd_stats before = vfd_stats(vfd), after;

	if (vfd_mark(vfd) || reopen_and_write(vfd, bytes, size) || vfd_print(vfd, STEADY))
		return false;

	after = vfd_stats(vfd);
	if (!after.idle || !after.powered || after.brightness != before.brightness) {
		note("idle %llu, powered %llu, brightness %llu", after.idle, after.powered,
		     after.brightness);
		return false;
	}

	return decoded_only(vfd, drawing_commands(vfd)) && cells_reach_glass(vfd, 0) &&
	       vfd_no_violations(vfd);
}

VFD_FIXTURE(input);
QUICK_MODELS(input);

TEST_F(input, lcdproc)
{
	unsigned int cols = cells_across(&self->vfd), rows = cells_down(&self->vfd);
	char line[64], screen[CELLS_TEXT_MAX];

	/* Whole frames: every row at full width with a newline, the last too */
	CLIENT_SENDS(LCD "I");
	for (unsigned int frame = 0; frame < 2; frame++) {
		CLIENT_SENDS("\033[H");
		screen[0] = '\0';
		for (unsigned int row = 0; row < rows; row++) {
			snprintf(line, sizeof(line), "row %u%*u\n", row, cols - 5, frame);
			CLIENT_SENDS(line);
			strcat(screen, line);
		}
		PRINT("");
		EXPECT_TRUE(cells_hold(&self->vfd, screen));
		EXPECT_TRUE(cells_reach_glass(&self->vfd, 1000));
	}

	/* Changed spans, with either way of writing a position */
	CLIENT_SENDS(LCD "c" LCD "b" LCD "x3y1;");
	CLIENT_SENDS("+span");
	CLIENT_SENDS(LCD "x000y001;");
	PRINT("R");
	memcpy(screen + cols + 1, "Row+span", 8);
	SHOWS(screen);

	/* A bar that grows by redefining its last cell */
	CLIENT_SENDS("\f" LCD "G11010101010101010;\377\377\1");
	CLIENT_SENDS(LCD "G11c1c1c1c1c1c1c1c;");
	PRINT("");
	cells_picture(&self->vfd, &self->picture, "██");
	picture_fill(&self->picture, 2 * CELL_DOTS_ACROSS, 0, 3, CELL_DOTS_DOWN, true);
	EXPECT_TRUE(cells_look_like(&self->vfd, &self->picture, 0));
}

TEST_F_TIMEOUT(input, module_commands_stay_text, PROPERTY_TIME_LIMIT_S)
{
	static const char *const commands[] = {
		/* 7000 series: initialise, dim, wait, re-write flash */
		"\033@x\037X\001\037(a\001\377\n\034|M\320MODEIN",
		/* K610: reset, off, erase, store a macro, self-test; some of them in hex */
		"\031\033Fx\033Mx\033\001\002ab\017\n`19`1B`46`1B`4D``",
		/* K612: toggles, erase, select, macros, loop */
		"\023\024\036\036\036\376\036\036\036\002\n`10`13\340\377\037",
	};
	unsigned int cols = cells_across(&self->vfd), rows = cells_down(&self->vfd);
	u8 input[CELLS_TEXT_MAX];
	size_t len = 0;

	PRINT("x");
	for (unsigned int i = 0; i < ARRAY_SIZE(commands); i++) {
		CLIENT_SENDS("\f");
		EXPECT_TRUE(stays_text(&self->vfd, commands[i], strlen(commands[i])));
	}

	/* Every byte gets a cell of its own, so that none is cleared before it is shown. */
	for (unsigned int byte = 0, cell = 0; byte < 256; byte++) {
		if (byte == '\f')
			continue;
		len += sprintf((char *)input + len, LCD "x%uy%u;%c", cell % cols, cell / cols,
			       byte);
		if (++cell == cols * rows || cell == 128 || byte == 255) {
			EXPECT_TRUE(stays_text(&self->vfd, input, len));
			cell = 0;
			len = 0;
		}
	}

	/* A glyph's columns are sent as they are: 1Eh three times, and 60h. */
	CLIENT_SENDS("\f" LCD "G00000001f1f1f1f00;" LCD "G1001f1f0000000000;");
	EXPECT_TRUE(stays_text(&self->vfd, BYTES("\0\0\0\1\1\n\0\0\0\1\1")));
}

TEST_F_TIMEOUT(input, random_bytes_stay_text, PROPERTY_TIME_LIMIT_S)
{
	u8 input[300];

	PRINT("x");
	for (u32 round = 1; round <= rounds(24); round++) {
		u32 seed = round;

		/* The large font is drawn by other code. */
		CLIENT_SENDS(round % 4 == 2 ? LCD "F" : LCD "f");
		ASSERT_TRUE(stays_text(&self->vfd, input, make_input(input, sizeof(input), &seed)))
			TH_LOG("seed %u", round);
	}
}

/* Some pieces reach the glass before the next is written, and some while it is. */
TEST_F_TIMEOUT(input, any_split_gives_the_same_screen, PROPERTY_TIME_LIMIT_S)
{
	char cells[CELLS_TEXT_MAX];
	u8 input[160];

	for (u32 round = 1; round <= rounds(8); round++) {
		u32 seed = 100 + round;
		size_t len = make_input(input, sizeof(input), &seed), piece;

		CLIENT_SENDS(FRESH);
		ASSERT_EQ(0, reopen_and_write(&self->vfd, input, len));
		PRINT(STEADY);
		snprintf(cells, sizeof(cells), "%s", vfd_get(&self->vfd, "cells"));
		ASSERT_EQ(0, cells_wanted(&self->vfd, &self->picture));

		PRINT(FRESH);
		for (size_t done = 0; done < len; done += piece) {
			piece = 1 + random_below(&seed, len - done < 6 ? len - done : 6);
			ASSERT_EQ(0, reopen_and_write(&self->vfd, input + done, piece));
			if (!random_below(&seed, 8))
				PRINT("");
		}
		PRINT(STEADY);
		ASSERT_TRUE(cells_hold(&self->vfd, cells) &&
			    cells_look_like(&self->vfd, &self->picture, 0))
			TH_LOG("round %u", round);
	}
}

VFD_FIXTURE(files);
VFD_VARIANT(files, gu7000, GU7000, BUS_UART, RESET);
VFD_VARIANT(files, gu800, GU800, BUS_SPI, RESET);

TEST_F(files, look_like_the_clean_file)
{
	static const char *const saved[] = {
		"Café 21°C\nGrüße 5 €\n",
		"Café 21°C\nGrüße 5 €",
		"\357\273\277Café 21°C\r\nGrüße 5 €\r\n",
		"Cafe\314\201 21°C\nGru\314\210ße 5 €\n",
		"\033[1;32mCafé\033[0m\t21°C\033[K\n\033[38;5;7mGrüße\033(B\033[m 5 €\n",
		"\033]0;title\aCafé 21°C   \r\nGrüße 5 €\r\n\r\n",
	};
	char line[64 + VFD_PATH_MAX];

	snprintf(line, sizeof(line), "cat saved.txt > %s", self->vfd.tty);
	for (unsigned int i = 0; i < ARRAY_SIZE(saved); i++) {
		FILE *file = fopen("saved.txt", "w");

		ASSERT_NE(NULL, file);
		fputs(saved[i], file);
		fclose(file);

		PRINT("\f");
		ASSERT_EQ(0, system(line));
		PRINT("");
		EXPECT_TRUE(cells_show(&self->vfd, saved[0]))
			TH_LOG("file %u", i);
	}
	unlink("saved.txt");
}

TEST_F(files, graphs_and_backgrounds_reach_the_glass)
{
	PRINT("╺━━╸ ▖▚▟ ⠋⣤⣿");
	EXPECT_TRUE(cells_hold(&self->vfd, "╺──╸ ▖▚▟ ⠋⣤⣿"));
	EXPECT_TRUE(cells_reach_glass(&self->vfd, 0));

	PRINT("\f\033[?7000h\033[48;5;46m  \033[m \033[48;2;255;255;255m  \033[m \033[47m\033[K");
	vfd_picture(&self->vfd, &self->picture);
	for (unsigned int col = 0; col < cells_across(&self->vfd); col++)
		picture_fill(&self->picture, col * CELL_DOTS_ACROSS, 0, CELL_DOTS_ACROSS,
			     CELL_DOTS_DOWN, col != 2 && col != 5);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(files, charset)
{
	/* The last byte could begin a UTF-8 character, and must show all the same. */
	EXPECT_STREQ("hd44780", vfd_get(&self->vfd, "charset"));
	PRINT("\377 K\341se é 21\337");
	SHOWS("█ Käse é 21°");

	ASSERT_EQ(0, vfd_set(&self->vfd, "charset", "windows-1252"));
	EXPECT_EQ(-EINVAL, vfd_set(&self->vfd, "charset", "ebcdic"));
	EXPECT_STREQ("windows-1252", vfd_get(&self->vfd, "charset"));
	PRINT("\f\200 K\344se é 21\260 Fu\337");
	SHOWS("€ Käse é 21° Fuß");

	/* Changing it changes the byte that is still held back, on the glass as in the cells. */
	ASSERT_EQ(0, vfd_set(&self->vfd, "charset", "hd44780"));
	PRINT("");
	SHOWS("€ Käse é 21° Fu°");
}

TEST_HARNESS_MAIN
