// SPDX-License-Identifier: GPL-2.0-only
/* The text node as a tty: what reaches the glass, when, and for how many bytes */

#include "../vfdctl/vfdctl.h"
#include "text.h"

#define MEGABYTE	(1024 * 1024)

/* Fills @text with whole rows that differ from one another and by @shift, with no last newline. */
/* No row is another moved sideways, which a K612 would do instead of writing it. */
static void make_page(const struct vfd *vfd, char *text, unsigned int shift)
{
	for (unsigned int row = 0; row < cells_down(vfd); row++) {
		for (unsigned int col = 0; col < cells_across(vfd); col++)
			*text++ = 'A' + (col * (1 + 2 * (row + shift)) + row + shift) % 26;
		*text++ = '\n';
	}
	text[-1] = '\0';
}

/* Return: the bytes that @text costs on the wire, or a negative errno. */
static long long cost_of(const struct vfd *vfd, const char *text)
{
	return vfd_mark(vfd) ?: vfd_print(vfd, text) ?: (long long)vfd_stats(vfd).bytes;
}

VFD_FIXTURE(wiring);
VFD_ALL_PAIRS(wiring);
VFD_VARIANT(wiring, gu7000_fast, GU7000, BUS_UART, RESET, .baud = 115200);
VFD_VARIANT(wiring, gu7003_spi, GU7003_FAMILY, BUS_SPI, 140, 32, RESET, BUSY);
VFD_VARIANT(wiring, k610_fast, K610, BUS_UART, .baud = 76800);
VFD_VARIANT(wiring, k610_packets, K610, BUS_UART, .packet_mode = true);
VFD_VARIANT(wiring, k612_web, K612, BUS_UART, .web_mode = true);

TEST_F_TIMEOUT(wiring, hello_stays, 120)
{
	char line[64 + VFD_PATH_MAX], page[CELLS_TEXT_MAX];

	/* The shell closes the node long before the wire has finished. */
	snprintf(line, sizeof(line), "echo Hello > %s", self->vfd.tty);
	ASSERT_EQ(0, system(line));
	ASSERT_TRUE(vfd_wait_quiet(&self->vfd, 200, 5000));
	SHOWS("Hello");

	EXPECT_TRUE(stays_quiet(&self->vfd, 60000));
	SHOWS("Hello");
	EXPECT_STREQ("text", vfd_get(&self->vfd, "owner"));

	make_page(&self->vfd, page, 0);
	memcpy(page, "`_| ~", 5);
	PRINT("\f");
	PRINT(page);
	SHOWS(page);
}

VFD_FIXTURE(node);
QUICK_MODELS(node);

TEST_F(node, is_a_tty_of_the_grid_size)
{
	unsigned int cols = is_model(&self->vfd, GU800) ? 21 : 42, rows = self->vfd.height / 8;
	struct winsize size, other = { .ws_row = 24, .ws_col = 80 };
	int fd = open_tty(self->vfd.tty, 0);
	struct termios settings;
	const char *cells;

	ASSERT_EQ(0, tcgetattr(fd, &settings));
	EXPECT_EQ(0, settings.c_oflag & OPOST);
	EXPECT_EQ(0, settings.c_lflag & ECHO);

	ioctl(fd, TIOCSWINSZ, &other);
	ASSERT_EQ(0, ioctl(fd, TIOCGWINSZ, &size));
	EXPECT_EQ(cols, size.ws_col);
	EXPECT_EQ(rows, size.ws_row);

	cells = vfd_get(&self->vfd, "cells");
	EXPECT_EQ(cols, strcspn(cells, "\n"));
	EXPECT_EQ(rows * (cols + 1) - 1, strlen(cells));
	EXPECT_EQ(-EACCES, vfd_set(&self->vfd, "cells", "x"));

	/* A program that holds the node sees the font that another has chosen. */
	PRINT(LCD "F");
	ASSERT_EQ(0, ioctl(fd, TIOCGWINSZ, &size));
	EXPECT_EQ(cols / 2, size.ws_col);
	EXPECT_EQ(rows / 2, size.ws_row);

	/* Output processing is there for those who ask. */
	settings.c_oflag = OPOST | ONLCR;
	ASSERT_EQ(0, tcsetattr(fd, TCSADRAIN, &settings));
	PRINT(LCD "fone\ntwo");
	SHOWS("one\ntwo");
	close(fd);
}

TEST_F(node, only_changes_are_sent)
{
	unsigned int cols = cells_across(&self->vfd), rows = cells_down(&self->vfd);
	/* The K610 and K612 place the cursor in 3 and 4 bytes. The 800A needs an image. */
	long long cost, limit = is_model(&self->vfd, GU800) ? 12 : 8;
	char input[CELLS_TEXT_MAX] = "\f", *page = input + 1;

	make_page(&self->vfd, page, 0);
	cost = cost_of(&self->vfd, input);
	SHOWS(page);
	if (!is_model(&self->vfd, GU800)) {
		EXPECT_EQ(cols * rows, decoded_count(&self->vfd, "char *"));
		EXPECT_GE(cols * rows + 8 * (rows + 1), cost);
	}

	/* With or without a clear */
	EXPECT_EQ(0, cost_of(&self->vfd, input));
	PRINT("\033[H");
	EXPECT_EQ(0, cost_of(&self->vfd, page));

	for (unsigned int round = 0; round < 12; round++) {
		unsigned int col = round < 4 ? round % 2 * (cols - 1) :
					       random_below(&self->seed, cols);
		unsigned int row = round < 4 ? round / 2 * (rows - 1) :
					       random_below(&self->seed, rows);

		page[row * (cols + 1) + col] = round == 11 ? ' ' : 'a' + round;
		cost = cost_of(&self->vfd, input);
		EXPECT_LT(0, cost);
		EXPECT_GE(limit, cost)
			TH_LOG("column %u, row %u", col, row);
	}
	SHOWS(page);
}

TEST_F(node, scrolls)
{
	unsigned int cols = cells_across(&self->vfd), rows = cells_down(&self->vfd);
	char page[CELLS_TEXT_MAX], line[64];

	make_page(&self->vfd, page, 0);
	PRINT(LCD "S");
	PRINT(page);

	for (unsigned int lines = 1; lines <= 2; lines++) {
		long long cost;

		make_page(&self->vfd, page, lines);
		snprintf(line, sizeof(line), "\n%.*s", cols, page + (rows - 1) * (cols + 1));
		cost = cost_of(&self->vfd, line);
		SHOWS(page);

		/* The K610 and K612 cannot move their picture up. */
		if (is_7000_series(&self->vfd)) {
			EXPECT_TRUE(decoded_in_order(&self->vfd, "mode 2\nlf"));
			EXPECT_GE(cols + 20, cost);
		} else if (is_model(&self->vfd, GU800)) {
			EXPECT_EQ(1, decoded_count(&self->vfd, "shift up 8"));
			EXPECT_GE(2 * self->vfd.width + 20, cost);
		}
	}

	/* Scrolling must not make the next change dearer. */
	EXPECT_GE(is_model(&self->vfd, GU800) ? 12 : 8, cost_of(&self->vfd, "\b"));
	page[strlen(page) - 1] = ' ';
	SHOWS(page);
}

#define TITLE	"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Whether the first row comes to begin with @start. WAIT_FOR() would sleep through steps. */
static bool turns_to(const struct vfd *vfd, const char *start, unsigned int timeout_ms)
{
	for (u64 begun = now_ns(); ms_since(begun) < timeout_ms; sleep_ms(10))
		if (!strncmp(vfd_get(vfd, "cells"), start, strlen(start)))
			return true;

	return false;
}

TEST_F(node, title_scrolls_by_itself)
{
	unsigned int cols = cells_across(&self->vfd);
	char page[CELLS_TEXT_MAX];
	u64 start;

	PRINT(LCD "V1000;" LCD "M" TITLE "\nstays");
	ASSERT_TRUE(turns_to(&self->vfd, "123", 7000));
	start = now_ns();
	PRINT("");

	ASSERT_EQ(0, vfd_mark(&self->vfd));
	ASSERT_TRUE(turns_to(&self->vfd, "234", 2000));
	EXPECT_LE(900, ms_since(start));
	PRINT("");
	snprintf(page, sizeof(page), "%.*s\nstays", cols, &TITLE[2]);
	SHOWS(page);
	/* The row's characters, and the 6 bytes that place the cursor */
	if (is_7000_series(&self->vfd))
		EXPECT_GE(cols + 6, vfd_stats(&self->vfd).bytes);

	PRINT("\033[Hshort\n");
	SHOWS("short\nstays");
	EXPECT_TRUE(stays_quiet(&self->vfd, 3000));
}

VFD_FIXTURE(title);
VFD_VARIANT(title, gu7000, GU7000, BUS_UART, RESET);

/* A timer that ran would turn the cells, whether or not the glass shows them. */
static bool title_stands(const struct vfd *vfd)
{
	char before[CELLS_TEXT_MAX];

	snprintf(before, sizeof(before), "%s", vfd_get(vfd, "cells"));

	return stays_quiet(vfd, 3000) && cells_hold(vfd, before);
}

TEST_F(title, stands_while_out_of_sight)
{
	PRINT(LCD "M" TITLE LCD "-");
	EXPECT_TRUE(title_stands(&self->vfd));
	PRINT(LCD "+");
	EXPECT_TRUE(turns_to(&self->vfd, "234", 3000));

	ASSERT_EQ(0, vfd_set(&self->vfd, "source", "fb"));
	PRINT("");
	EXPECT_TRUE(title_stands(&self->vfd));
	ASSERT_EQ(0, vfd_set(&self->vfd, "source", "text"));
	EXPECT_TRUE(turns_to(&self->vfd, "789", 3000));
}

TEST_F(title, is_no_change_for_idle_timeout)
{
	const char *frame = "\f" LCD "V20;" LCD "M" TITLE;

	ASSERT_EQ(0, vfd_set(&self->vfd, "idle_timeout", "3"));
	PRINT(frame);
	EXPECT_TRUE(turns_to(&self->vfd, "9ab", 1000));

	/* Nor is writing it again, between steps or at the time of one. */
	for (unsigned int i = 0; i < 100; i++) {
		ASSERT_EQ(0, file_write(NULL, self->vfd.tty, frame, strlen(frame)));
		sleep_ms(47);
	}
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);
	EXPECT_TRUE(title_stands(&self->vfd));
}

/*
 * Sequences that change nothing draw out each write, so that on the debug kernel's two CPUs the
 * worker finds it half parsed: when it collects the write before, and when a step is due.
 */
TEST_F_TIMEOUT(title, carries_on_through_a_long_write, 60)
{
	char filler[1900] = "";

	while (strlen(filler) + sizeof(LCD "V20;") <= sizeof(filler))
		strcat(filler, LCD "V20;");

	PRINT(LCD "V20;" LCD "M" TITLE "+end");
	ASSERT_EQ(0, vfd_set(&self->vfd, "idle_timeout", "20"));
	for (u64 start = now_ns(); ms_since(start) < 20500;) {
		ASSERT_EQ(0, file_printf(NULL, self->vfd.tty, "\r" LCD "k" TITLE "%s+end", filler));
		sleep_us(random_below(&self->seed, 50000));
	}
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);
}

VFD_FIXTURE(modes);
VFD_VARIANT(modes, k612, K612, BUS_UART);

TEST_F(modes, sysfs_and_the_doctor_name_the_mode)
{
	EXPECT_STREQ("charlcd", vfd_get(&self->vfd, "text_mode"));
	EXPECT_EQ(-EACCES, vfd_set(&self->vfd, "text_mode", "vt102"));

	PRINT("\033[?7000hHello");
	EXPECT_STREQ("terminal", vfd_get(&self->vfd, "text_mode"));
	SAYS(0, "left its text tty in terminal mode", "vfdctl doctor");
	PRINT("\033[?7001h");
	EXPECT_STREQ("vt102", vfd_get(&self->vfd, "text_mode"));
	SAYS(0, "left its text tty in vt102 mode", "vfdctl doctor");

	PRINT("\033cHello");
	EXPECT_STREQ("charlcd", vfd_get(&self->vfd, "text_mode"));
	SAYS(0, "No problem", "vfdctl doctor");
	EXPECT_FALSE(printed("left its text tty"));
}

TEST_F(modes, the_manuals_recipes_work_in_each)
{
	static const char *const modes[] = { "\033[?7000l", "\033[?7000h", "\033[?7001h" };

	for (unsigned int i = 0; i < ARRAY_SIZE(modes); i++) {
		PRINT(modes[i]);
		WORKS("printf '\\033c\\033[LM%%s\\n%%s' Title Artist >%s", self->vfd.tty);
		SHOWS("Title\nArtist");

		PRINT(modes[i]);
		WORKS("{ printf '\\033c\\033[LT'; seq 5; } >%s", self->vfd.tty);
		SHOWS("4\n5");
	}
}

VFD_FIXTURE(checking);
VFD_VARIANT(checking, gu7000, GU7000, BUS_UART, RESET);

/* Every other test relies on this comparison, which allows two glyphs for a cell. */
TEST_F(checking, notices_a_wrong_character)
{
	PRINT("é");
	SHOWS("é");

	note("a difference is expected: the module is given the Latin-1 code");
	ASSERT_EQ(0, vfd_feed(&self->vfd, BYTES("\v\351"), false));
	EXPECT_FALSE(cells_reach_glass(&self->vfd, 0));
}

VFD_FIXTURE(sessions);
VFD_VARIANT(sessions, gu7000, GU7000, BUS_UART, RESET);

enum claim { BY_OPENING, BY_ASKING, BY_FORCE };

/* Whether a session leader, which then exits, gets @path as its controlling terminal */
static bool leader_gets(const char *path, enum claim claim)
{
	pid_t leader = fork();
	int fd, status;

	if (!leader) {
		setsid();
		fd = open(path, O_RDONLY);
		if (claim != BY_OPENING)
			ioctl(fd, TIOCSCTTY, claim == BY_FORCE);
		_exit(fd >= 0 && tcgetsid(fd) < 0);
	}
	waitpid(leader, &status, 0);

	return !WIFEXITED(status) || !WEXITSTATUS(status);
}

TEST_F(sessions, a_leader_hangs_up_no_writer)
{
	for (int raw = 0; raw <= 1; raw++) {
		const char *path = raw ? self->vfd.raw : self->vfd.tty;
		int fd;

		EXPECT_FALSE(leader_gets(path, BY_OPENING));
		fd = open_tty(path, 0);
		EXPECT_FALSE(leader_gets(path, BY_OPENING));
		EXPECT_FALSE(leader_gets(path, BY_ASKING));
		EXPECT_EQ(1, write(fd, "A", 1));
		close(fd);
	}
}

/* The tty core lets root take any tty from its session, as getty does. */
TEST_F(sessions, force_does_not_outlast_the_leader)
{
	int old = open_tty(self->vfd.tty, 0), fd;

	EXPECT_TRUE(leader_gets(self->vfd.tty, BY_FORCE));
	fd = open_tty(self->vfd.tty, 0);
	EXPECT_FALSE(leader_gets(self->vfd.tty, BY_OPENING));
	EXPECT_EQ(1, write(fd, "A", 1));
	close(fd);
	close(old);
}

VFD_FIXTURE(slow);
VFD_VARIANT(slow, k610_1200, K610, BUS_UART, .baud = 1200);

TEST_F(slow, tcdrain_waits_and_close_does_not)
{
	char page[CELLS_TEXT_MAX];
	u64 start = now_ns();

	make_page(&self->vfd, page, 0);
	for (const char *next = page; *next; next++)
		ASSERT_EQ(0, file_write(NULL, self->vfd.tty, next, 1));
	EXPECT_TRUE(cells_hold(&self->vfd, page));
	EXPECT_GT(strlen(page) / 2, decoded_count(&self->vfd, "char *"));

	PRINT("");
	EXPECT_LE(strlen(page) * 10 * 1000 / 1200, ms_since(start));
	EXPECT_FALSE(vfd_stats(&self->vfd).busy);
	SHOWS(page);
}

TEST_F_TIMEOUT(slow, megabyte_does_not_wait_for_the_wire, 120)
{
	static char text[MEGABYTE + 64];
	int fd = open_tty(self->vfd.tty, O_NONBLOCK);
	char line[] = "line 000000 of a log that comes too fast\n", last[CELLS_TEXT_MAX] = "";
	size_t len = strlen(line), size;

	for (size = 0; size < MEGABYTE; size += len) {
		for (char *digit = line + 10; ++*digit > '9'; digit--)
			*digit = '0';
		memcpy(text + size, line, len);
	}
	memcpy(last, text + size - 3 * len, 3 * len);

	/* This fails with EAGAIN if the node ever pushes back. */
	PRINT(LCD "S");
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	ASSERT_EQ(0, write_all(fd, text, size));
	EXPECT_TRUE(cells_hold(&self->vfd, last));

	/* No backlog: the update under way, and one more */
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	ASSERT_EQ(0, tcdrain(fd));
	EXPECT_GE(2 * 4 * (42 + 8), vfd_stats(&self->vfd).bytes);
	SHOWS(last);
	close(fd);
}

VFD_FIXTURE(stalled);
VFD_VARIANT(stalled, gu7000, GU7000, BUS_UART, RESET, CTS);

TEST_F(stalled, writers_carry_on)
{
	PRINT("before");
	ASSERT_EQ(0, vfd_fault_begin(&self->vfd, FAULT_STUCK, 0));

	/* tcdrain() has no error to give, but it must come back. */
	PRINT("\fduring");
	EXPECT_STREQ("stalled", vfd_get(&self->vfd, "state"));
	PRINT("\nand on");

	ASSERT_EQ(0, vfd_fault_end(&self->vfd, FAULT_STUCK));
	ASSERT_TRUE(vfd_wait_state(&self->vfd, "ok", 5000));
	SHOWS("during\nand on");
}

TEST_HARNESS_MAIN
