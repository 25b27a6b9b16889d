// SPDX-License-Identifier: GPL-2.0-only
/* The raw node and the other sources: what it drew stays, and what it left is undone. */

#include "raw.h"

#define TIME_LIMIT_S	120

#define DROP_COUNT	3

#define STOP_DISPLAY	"\036\036\036\377"

/**
 * struct leftover - a state in which a program may leave a module
 * @name: for a failure's message
 * @model: part of the names of the models that it is for
 * @bytes: what brings it about
 * @len: their number
 * @cut: it ends inside a command, so that the module may count what follows as garbage
 */
static const struct leftover {
	const char *name;
	const char *model;
	const char *bytes;
	size_t len;
	bool cut;
} leftovers[] = {
	{ "window and modes", "-7",
	  BYTES("\037(w\002\004\001\040\0\002\0\100\0\002\0\024\037\003\037r\001\037w\003"
		"\037(g@\002\002\033t\021\037C\001\033&\001tt\005\377\377\377\377\377\033%\001t") },
	{ "scroll action, blink, dim and off", "-7",
	  BYTES("\037(a\020\010\0\041\0\0\037(a\021\002\001\001\0\037X\001\037(a@\0") },
	{ "inside the largest image", "-7", BYTES("\037(f\021\0\002\010\0\001") },
	{ "inside a header", "-7", BYTES("\037(f\021\001"), true },
	{ "two-byte characters", GU7900, BYTES("\037(g\001\002\037(g\002\001\260\242") },
	{ "inside a two-byte character", GU7900, BYTES("\037(g\001\002\037(g\002\001\260"), true },
	{ "re-write mode", GU7900, BYTES("\034|M\320MODEIN") },
	{ "hex mode, font, cursor, window and off", K610,
	  BYTES("\033H\036\032\173\033\202\0\0\077\037\033\206\377\033\371\033F") },
	{ "two flashing windows and an extended font", K610,
	  BYTES("\033\201\033\202\0\0\077\007\033\206\377"
		"\033\200\033\202\100\0\177\007\033\206\377\033\230\003") },
	{ "scrolling text", K610, BYTES("\033\202\0\0\077\007\033\220\002\0text\0") },
	{ "inside scrolling text", K610, BYTES("\033\202\0\0\077\007\033\220\002\0text"), true },
	{ "inside a graphic", K610, BYTES("\032\200\020\0\0\030\377") },
	{ "inside a hex escape", K610, BYTES("\033H`1"), true },
	{ "after an escape", K610, BYTES("\033"), true },
	{ "self-test", K610, BYTES("\017") },
	{ "toggles", K612, BYTES("\021\022\024\023\033B\032\027") },
	{ "faded", K612, BYTES("\032\001") },
	{ "loop mode", K612, BYTES(STOP_DISPLAY "\020loop\035\052\024\037") },
	{ "another address", K612, BYTES("\036\036\036\005") },
	/* The stop command has to precede the padding, and here lands among the data. */
	{ "inside a graphic", K612, BYTES("\025\0\027\377"), true },
	{ "inside a hex escape", K612, BYTES("`1"), true },
	{ "inside a select", K612, BYTES("\036\036"), true },
};

static int set_brightness(const struct vfd *vfd, unsigned int level)
{
	return file_printf(vfd->backlight, "brightness", "%u", level) ?: vfd_sync(vfd);
}

VFD_FIXTURE(after);
VFD_VARIANT(after, gu7000, GU7000, BUS_UART);
VFD_VARIANT(after, gu7900, GU7900, BUS_UART);
VFD_VARIANT(after, gu7000_reset, GU7000, BUS_PARALLEL, RESET, STATUS);
VFD_VARIANT(after, k610, K610, BUS_UART);
VFD_VARIANT(after, k610_keeps_effects, K610, BUS_UART, .quirks = QUIRK_RESET_KEEPS_EFFECTS);
VFD_VARIANT(after, k610_checked, K610, BUS_UART, .replies = true, .buffered = true);
VFD_VARIANT(after, k610_reset, K610, BUS_SPI, RESET, BUSY);
VFD_VARIANT(after, k612, K612, BUS_UART);

TEST_F_TIMEOUT(after, any_state_is_recovered, TIME_LIMIT_S)
{
	u64 brightness = vfd_stats(&self->vfd).brightness;
	bool use_text = false;

	/* These columns are 60h, which hex mode would take for an escape. */
	picture_fill(&self->picture, 96, 1, 3, 2, true);
	picture_fill(&self->picture, 250, 9, 6, 7, true);

	for (const struct leftover *left = leftovers; left < leftovers + ARRAY_SIZE(leftovers);
	     left++) {
		bool right;

		if (!strstr(self->vfd.spec.model, left->model))
			continue;

		ASSERT_EQ(0, vfd_send_raw(&self->vfd, left->bytes, left->len));
		use_text = !use_text;
		ASSERT_EQ(0, use_text ? vfd_print(&self->vfd, "\ftext €\nagain") :
					vfd_draw(&self->vfd, &self->picture));

		/* An effect that was left running would show by now. */
		sleep_ms(700);
		right = use_text ? cells_show(&self->vfd, "text €\nagain") :
				   vfd_shows(&self->vfd, &self->picture);
		if (left->cut) {
			vfd_forgive(&self->vfd, SIM_BAD_COMMAND);
			vfd_forgive(&self->vfd, SIM_UNDOCUMENTED);
		}
		EXPECT_TRUE(right && vfd_no_violations(&self->vfd) && faultless(&self->vfd) &&
			    vfd_stats(&self->vfd).brightness == brightness)
			TH_LOG("%s", left->name);
		vfd_forgive_garbage(&self->vfd);
	}
}

VFD_FIXTURE(stays);
VFD_VARIANT(stays, gu7000, GU7000, BUS_UART, RESET);
VFD_VARIANT(stays, gu7900, GU7900, BUS_UART, RESET);
VFD_VARIANT(stays, k610, K610, BUS_SPI, RESET, BUSY);
VFD_VARIANT(stays, k610_keypad, K610, BUS_UART, .keypad = true);
VFD_VARIANT(stays, k612, K612, BUS_UART);

TEST_F(stays, until_another_source_writes)
{
	PRINT("text");

	/* Opening is not writing. */
	close(open_tty(self->vfd.raw, 0));
	PRINT("");
	EXPECT_STREQ("text", vfd_get(&self->vfd, "owner"));
	SHOWS("text");

	PRINT(LCD "B");
	ASSERT_EQ(0, raw_print(&self->vfd, "one"));
	ASSERT_EQ(0, vfd_set(&self->vfd, "refresh_interval", "1"));
	ASSERT_EQ(0, vfd_set(&self->vfd, "shift_interval", "1"));
	sleep_ms(2500);
	EXPECT_TRUE(raw_shows(&self->vfd, "one"));
	ASSERT_EQ(0, vfd_set(&self->vfd, "refresh_interval", "0"));
	ASSERT_EQ(0, vfd_set(&self->vfd, "shift_interval", "0"));

	/* A second session carries on from the first. */
	SEND(" two");
	EXPECT_TRUE(raw_shows(&self->vfd, "one two"));
	EXPECT_STREQ("raw", vfd_get(&self->vfd, "owner"));

	PRINT(LCD "b");
	SHOWS("text");
}

TEST_F(stays, through_brightness_changes)
{
	unsigned int level = is_model(&self->vfd, K612) ? 1 : 3;

	ASSERT_EQ(0, raw_print(&self->vfd, "raw"));
	ASSERT_EQ(0, set_brightness(&self->vfd, level));
	EXPECT_EQ(level, vfd_stats(&self->vfd).brightness);
	EXPECT_TRUE(raw_shows(&self->vfd, "raw"));

	ASSERT_EQ(0, set_brightness(&self->vfd, 0));
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);
	ASSERT_EQ(0, set_brightness(&self->vfd, level));
	EXPECT_TRUE(raw_shows(&self->vfd, "raw"));
	EXPECT_STREQ("raw", vfd_get(&self->vfd, "owner"));
}

/* A shell script opens the node for each printf, wherever in a command that may be. */
TEST_F(stays, with_a_command_split_between_sessions)
{
	size_t len;
	const char *start = raw_start(&self->vfd, &len);

	for (size_t i = 0; i < len; i++) {
		ASSERT_EQ(0, vfd_send_raw(&self->vfd, start + i, 1));
		sleep_ms(100);
	}
	SEND("split");
	EXPECT_TRUE(raw_shows(&self->vfd, "split"));
}

TEST_F(stays, and_nothing_else_is_sent_while_open)
{
	unsigned int level = is_model(&self->vfd, K612) ? 1 : 3;
	int fd = open_tty(self->vfd.raw, 0);

	ASSERT_LE(0, fd);
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	picture_fill(&self->picture, 0, 0, 9, 9, true);
	ASSERT_EQ(0, vfd_write(&self->vfd, &self->picture));
	EXPECT_EQ(-EBUSY, vfd_sync(&self->vfd));
	ASSERT_EQ(0, file_printf(self->vfd.backlight, "brightness", "%u", level));
	PRINT("meanwhile");
	sleep_ms(2000);
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);

	close(fd);
	PRINT("");
	SHOWS("meanwhile");
	EXPECT_EQ(level, vfd_stats(&self->vfd).brightness);
}

VFD_FIXTURE(looping);
VFD_VARIANT(looping, k612, K612, BUS_UART);

/* A K612 in a loop ignores its on/off toggle, so here the picture has to go. */
TEST_F(looping, can_be_switched_off)
{
	SEND(STOP_DISPLAY "\020loop\035\052\037");
	ASSERT_EQ(0, set_brightness(&self->vfd, 0));
	sleep_ms(1000);
	EXPECT_FALSE(vfd_stats(&self->vfd).powered);

	ASSERT_EQ(0, set_brightness(&self->vfd, 1));
	PRINT("text");
	SHOWS("text");
}

FIXTURE(line)
{
	struct vfd vfd[DROP_COUNT];
};

FIXTURE_SETUP(line)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_attach(self->vfd, SPEC(K612, BUS_UART, .addresses = DROPS(DROP_COUNT))));
	for (unsigned int i = 0; i < DROP_COUNT; i++)
		ASSERT_EQ(0, vfd_print(&self->vfd[i], "text"));
}

FIXTURE_TEARDOWN(line)
{
	EXPECT_TRUE(vfd_finish(self->vfd));
}

static bool comes_to_show(const struct vfd *vfd, const char *text)
{
	sleep_ms(2 * DROP_COUNT);

	return cells_show(vfd, text);
}

TEST_F(line, each_node_reaches_its_own_module)
{
	int fd = open_tty(self->vfd[1].raw, 0);

	EXPECT_EQ(-EBUSY, open_tty(self->vfd[0].raw, 0));
	close(fd);

	ASSERT_EQ(0, raw_print(&self->vfd[1], "second"));
	ASSERT_EQ(0, raw_print(&self->vfd[0], "first"));
	ASSERT_EQ(0, vfd_send_raw(&self->vfd[1], BYTES(" again")));
	EXPECT_TRUE(comes_to_show(&self->vfd[2], "text"));

	ASSERT_EQ(0, vfd_print(&self->vfd[2], " too"));
	EXPECT_TRUE(comes_to_show(&self->vfd[2], "text too"));
	EXPECT_TRUE(raw_shows(&self->vfd[0], "first"));
	EXPECT_TRUE(raw_shows(&self->vfd[1], "second again"));
}

TEST_F(line, is_recovered)
{
	/* One module is left inside a graphic, and then one in a loop. */
	ASSERT_EQ(0, vfd_send_raw(&self->vfd[0], BYTES("\025\0\027\377")));
	ASSERT_EQ(0, vfd_send_raw(&self->vfd[1], BYTES(STOP_DISPLAY "\020loop\035\052\024\037")));
	ASSERT_EQ(0, vfd_forgive(&self->vfd[0], SIM_UNDOCUMENTED));
	ASSERT_EQ(0, vfd_print(&self->vfd[2], " 2"));
	ASSERT_EQ(0, vfd_print(&self->vfd[1], " 1"));

	/* A program selects all of them, but draws nothing. */
	ASSERT_EQ(0, vfd_send_raw(&self->vfd[0], BYTES("\036\036\036\0")));
	ASSERT_EQ(0, vfd_print(&self->vfd[0], " 0"));

	EXPECT_TRUE(comes_to_show(&self->vfd[0], "text 0"));
	EXPECT_TRUE(comes_to_show(&self->vfd[1], "text 1"));
	EXPECT_TRUE(comes_to_show(&self->vfd[2], "text 2"));
}

VFD_FIXTURE(negative);
VFD_VARIANT(negative, k612, K612, BUS_UART);

/* The driver may have lit the glass by inverting it, which a program cannot know. */
TEST_F(negative, is_undone_for_the_raw_node)
{
	struct picture *p = &self->picture;
	const struct vfd *vfd = &self->vfd;

	picture_invert(p);
	ASSERT_EQ(0, vfd_mark(vfd));
	ASSERT_EQ(0, vfd_draw(vfd, p));
	ASSERT_EQ(1, decoded_count(vfd, "invert on"));

	/* A dark column at the left edge */
	ASSERT_EQ(0, vfd_send_raw(vfd, BYTES("\x15\x00\x17\x01\x00\x00")));
	picture_fill(p, 0, 0, 1, p->height, false);
	EXPECT_TRUE(vfd_shows(vfd, p));
}

VFD_FIXTURE(horizontal);
VFD_VARIANT(horizontal, k610, K610, BUS_UART);

/* A program that does not set the write mode has always found graphic bytes vertical. */
TEST_F(horizontal, is_undone_for_the_raw_node)
{
	struct picture *p = &self->picture;
	const struct vfd *vfd = &self->vfd;

	for (unsigned int x = 0; x < p->width; x += 2)
		picture_set(p, x, 20, true);
	ASSERT_EQ(0, vfd_mark(vfd) ?: vfd_draw(vfd, p));
	ASSERT_GT(p->width / 4, vfd_stats(vfd).bytes);

	ASSERT_EQ(0, vfd_send_raw(vfd, BYTES("\x10\x00\x00\x18\x01\xff")));
	picture_fill(p, 0, 0, 1, 8, true);
	EXPECT_TRUE(vfd_shows(vfd, p));
}

TEST_HARNESS_MAIN
