// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl check: its steps, on modules that keep and that break the driver's assumptions */

#include "owner.h"
#include "terminal.h"

/* So many wrong dots are seen at once. */
#define GLARING		100

/* What a step must make the models decode, and must not, as patterns for their whole log */
static const struct proof {
	const char *models, *step, *log, *never;
} proofs[] = {
	{ "*-7*", "images", "*image *" },
	{ "*-7*", "glyphs", "*download 1 191 191*download 1 176 176*" },
	{ "*-7*", "clear", "*image*\nclear\n*" },
	{ "*-7*", "fill", "*reverse 1*char 20*reverse 0*char 20*" },
	{ "*-7*", "invert", "*mix 3*" },
	{ "*-7*", "up", "*mode 2*\nlf\n*" },
	{ "*-7900*", "down", "*dot-copy*" },
	{ "*-7900*", "left", "*dot-copy*" },
	{ "*-7900*", "right", "*dot-copy*" },
	{ "*-7*", "row", "*window 1*\nht\nht\nwindow 0*" },
	{ "*-7*", "box", "*define-window 1 1 [1-9]*\nht\nht\nwindow 0*" },
	{ "*-7900*", "dots", "*window 1*cursor 252 4\nht\nwindow 0*" },
	{ "*-7000", "dot_scroll", "*window 2*cursor 52 0\nht*" },
	{ "*-7*", "text", "*char 23*char 82*" },
	{ "*-7*", "western", "*code-table 16*char c3*", "*download 1*" },
	{ "*-7*", "central", "*code-table 18*char a5*", "*download 1*" },
	{ "*-7*", "cyrillic", "*code-table 17*char 81*", "*download 1*" },
	{ "*-7*", "katakana", "*code-table 1\n*char b1*", "*download 1*" },
	{ "*-7*", "refresh", "*magnify 1 1*image*", "*initialise*" },
	{ "*-7*", "overwrite", "*char 82*", "*initialise*" },
	{ "*-7*", "resync", "*window 4\ninitialise*" },
	{ "*-7*", "initialise", "*window 4\ninitialise*" },
	{ "*-800a", "images", "*display layers*" },
	{ "*-800a", "clear", "*display layers*clear 3\n*" },
	{ "*-800a", "up", "*shift up 8*" },
	{ "*-800a", "down", "*shift down 8*" },
	{ "*-800a", "left", "*start x*" },
	{ "*-800a", "right", "*start x*" },
	{ "*-800a", "refresh", "*shift up 8*clear [12] home*" },
	{ "*-k610*", "images", "*graphic*" },
	{ "*-k610*", "escapes", "*graphic 255*" },
	{ "*-k610*", "horizontal", "*graphic 255*cursor 0 4\ngraphic 32*" },
	{ "*-k610*", "clear", "*graphic*clear area*" },
	{ "*-k610*", "fill", "*set area*clear area*" },
	{ "*-k610*", "invert", "*invert area*" },
	{ "*-k610*", "text", "*char 0x23*char 0x41*" },
	{ "*-k610*", "refresh", "*font 5x7*graphic*", "*reset*" },
	{ "*-k610*", "overwrite", "*font 5x7*char 0x41*", "*font 5x7*clear area 0 *" },
	{ "*-k610*", "resync", "*carriage return*reset*" },
	{ "*-k612*", "images", "*graphic*" },
	{ "*-k612*", "escapes", "*graphic 255*" },
	{ "*-k612*", "clear", "*graphic*reset*" },
	{ "*-k612*", "invert", "*invert*graphic*" },
	{ "*-k612*", "left", "*scroll*graphic 4*" },
	{ "*-k612*", "right", "*scroll*decrement*graphic 4*" },
	{ "*-k612*", "text", "*char 23*char 41*" },
	{ "*-k612*", "refresh", "*buffer clear*reset*" },
	{ "*-k612*", "resync", "*graphic 64*buffer clear*reset*" },
};

static bool proves(const struct vfd *vfd, const struct proof *proof)
{
	const char *log = vfd_log(vfd);

	if (!fnmatch(proof->log, log, 0) && (!proof->never || fnmatch(proof->never, log, 0)))
		return true;

	note("%s did not use its command: %s", proof->step, log);

	return false;
}

VFD_FIXTURE(sound);
VFD_VARIANT(sound, gu7000, GU7000, BUS_UART);
VFD_VARIANT(sound, gu7900, GU7900, BUS_UART, .baud = 115200, WITH_CTS);
VFD_VARIANT(sound, gu7900_blind, GU7900, BUS_PARALLEL);
VFD_VARIANT(sound, gu800, GU800, BUS_SPI);
VFD_VARIANT(sound, gu800_turned, GU800, BUS_I80, .props = "rotation = <90>;");
VFD_VARIANT(sound, k610, K610, BUS_UART, WITH_PACKETS, WITH_BUSY);
VFD_VARIANT(sound, k612, K612, BUS_UART, .web_mode = true, WITH_REPLIES);

TEST_F_TIMEOUT(sound, each_step_uses_its_command, TIME_LIMIT_S)
{
	struct owner owner;

	owner_begin(&owner, &self->vfd);
	for (const struct proof *proof = proofs; proof < proofs + ARRAY_SIZE(proofs); proof++) {
		if (fnmatch(proof->models, variant->spec.model, 0))
			continue;
		ASSERT_TRUE(owner_reach(&owner, proof->step));
		EXPECT_TRUE(proves(&self->vfd, proof));
		owner_answer(&owner);
	}
	EXPECT_EQ(0, owner_end(&owner));
	EXPECT_STREQ("", owner.wrong);
	EXPECT_TRUE(reported("Part number: GU-TEST\npattern: right\n"));
	EXPECT_TRUE(reported(variant->spec.model));
	EXPECT_TRUE(reported("Every step was right.\nAfter: errors=0 "));
}

VFD_FIXTURE(ability);
VFD_VARIANT(ability, found, SMALL_GU(BUS_PARALLEL), WITH_BUSY, .quirks = QUIRK_SCROLL_BY_DOTS);
VFD_VARIANT(ability, claimed, SMALL_GU(BUS_PARALLEL), WITH_BUSY, .props = "noritake,dot-scroll;");

TEST_F_TIMEOUT(ability, names_its_parameter, TIME_LIMIT_S)
{
	const bool has = variant->spec.quirks;
	struct owner owner;

	EXPECT_EQ(!has, owner_check(&owner, &self->vfd));
	EXPECT_STREQ("", owner.wrong);
	EXPECT_LE(GLARING, owner.faintest);
	EXPECT_TRUE(reported(has ? "Every step was right.\nAdd to its parameters: dot_scroll\n" :
				   "failed: 1.\nRemove from its parameters: dot_scroll\n"));
	EXPECT_STREQ(has ? "0" : "1", vfd_get(&self->vfd, "dot_scroll"));
}

/*
 * With a handshake there is no slower pace to try, which keeps these short. A
 * second quirk is one that the driver is safe against, and must fail nothing.
 */
VFD_FIXTURE(quirk);
VFD_VARIANT(quirk, narrow_reverse, SMALL_GU(BUS_PARALLEL), WITH_BUSY,
	    .quirks = QUIRK_NARROW_REVERSE);
VFD_VARIANT(quirk, lf_no_scroll, SMALL_GU(BUS_PARALLEL), WITH_BUSY,
	    .quirks = QUIRK_LF_NO_SCROLL | QUIRK_INIT_CLEARS);
VFD_VARIANT(quirk, copy_misplaces, GU7900, BUS_PARALLEL, WITH_BUSY,
	    .quirks = QUIRK_COPY_MISPLACES | QUIRK_INIT_KEEPS_PICTURE);
VFD_VARIANT(quirk, init_keeps_scroll, SMALL_GU(BUS_PARALLEL), WITH_BUSY,
	    .quirks = QUIRK_INIT_KEEPS_SCROLL);
VFD_VARIANT(quirk, one_code_page, SMALL_GU(BUS_PARALLEL), WITH_BUSY,
	    .quirks = QUIRK_ONE_CODE_PAGE | QUIRK_DEFINE_RESETS_MODE);
VFD_VARIANT(quirk, shift_reversed, GU800, BUS_I80,
	    .quirks = QUIRK_SHIFT_REVERSED | QUIRK_CLEAR_KEEPS_START);
VFD_VARIANT(quirk, bold_rom, SMALL_K610(BUS_UART), WITH_CTS, .quirks = QUIRK_BOLD_ROM);
VFD_VARIANT(quirk, graphic_at_cursor, K612, BUS_UART, WITH_CTS, .quirks = QUIRK_GRAPHIC_AT_CURSOR);
VFD_VARIANT(quirk, invert_once, K612, BUS_UART, WITH_CTS, .quirks = QUIRK_INVERT_ONCE);

static const struct symptom {
	enum sim_quirk quirk;
	const char *wrong, *advice;
} symptoms[] = {
	{ QUIRK_NARROW_REVERSE, "fill;invert;" },
	{ QUIRK_LF_NO_SCROLL, "up;" },
	{ QUIRK_COPY_MISPLACES, "down;left;right;" },
	{ QUIRK_INIT_KEEPS_SCROLL, "initialise;", "wire reset_pin" },
	{ QUIRK_ONE_CODE_PAGE, "western;central;cyrillic;katakana;" },
	{ QUIRK_SHIFT_REVERSED, "up;up with pace=1000;down;down with pace=1000;" },
	{ QUIRK_BOLD_ROM, "text;overwrite;" },
	{ QUIRK_GRAPHIC_AT_CURSOR, "left;right;" },
	{ QUIRK_INVERT_ONCE, "invert;" },
};

TEST_F_TIMEOUT(quirk, fails_its_steps, TIME_LIMIT_S)
{
	const struct symptom *symptom = symptoms;
	struct owner owner;

	while (!(symptom->quirk & variant->spec.quirks))
		symptom++;

	EXPECT_EQ(1, owner_check(&owner, &self->vfd));
	EXPECT_STREQ(symptom->wrong, owner.wrong);
	EXPECT_LE(GLARING, owner.faintest);
	EXPECT_TRUE(reported(symptom->advice ?: "Add to its parameters: plain_updates"));
	EXPECT_STREQ("0", vfd_get(&self->vfd, "plain_updates"));
	EXPECT_STREQ("100", vfd_get(&self->vfd, "pace"));
}

VFD_FIXTURE(ending);
VFD_VARIANT(ending, k610, SMALL_K610(BUS_UART), WITH_CTS,
	    .props = "rotation = <180>; noritake,plain-updates; noritake,pace-percent = <150>;");

#define SETTINGS	"cd %s && grep '' invert *_interval idle_timeout plain_updates pace " \
			"source owner cells vfd*/bl_power vfd*/brightness"

TEST_F_TIMEOUT(ending, ctrl_c_puts_everything_back, TIME_LIMIT_S)
{
	const struct vfd *vfd = &self->vfd;
	struct owner owner;

	picture_noise(&self->picture, &self->seed);
	ASSERT_EQ(0, vfd_draw(vfd, &self->picture));
	ASSERT_EQ(0, vfd_print(vfd, "21.5°C\nrain"));
	WORKS("cd %s && echo 1 >invert && echo 900 | tee *_interval idle_timeout", vfd->sysfs);
	WORKS("cd %s && echo 3 >brightness && echo 4 >bl_power", vfd->backlight);
	WORKS("(" SETTINGS ") | tee before", vfd->sysfs);

	/* The brightness step is under way when the signal comes. */
	owner_begin(&owner, vfd);
	ASSERT_TRUE(owner_reach(&owner, "refresh"));
	owner_answer(&owner);
	ASSERT_TRUE(WAIT_FOR(file_number(vfd->backlight, "brightness") == 1, 5000));
	kill(owner.pid, SIGINT);
	EXPECT_EQ(130, owner_end(&owner));
	EXPECT_STREQ("", owner.wrong);
	EXPECT_TRUE(reported("text: skipped"));
	EXPECT_TRUE(reported("refresh: right\n"));
	EXPECT_TRUE(reported("Interrupted"));

	sleep_ms(1000);
	WORKS("(" SETTINGS ") | diff - before", vfd->sysfs);
	WORKS("cd %s && echo 0 | tee invert vfd*/bl_power && echo fb >source", vfd->sysfs);
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

TEST_F_TIMEOUT(ending, answers_run_out, TIME_LIMIT_S)
{
	unlink(REPORT);
	SAYS(1, "ran out", "vfdctl check " REPORT "; vfdctl check");
	SAYS(1, "'yikes' is none of",
	     "printf ' GU 1\\r\\n YES \\r\\n\\nyikes\\nr\\nN\\ny' | vfdctl check");
	EXPECT_TRUE(reported("Part number: GU 1\npattern: right\nimages: WRONG\n"
			     "images with plain_updates: right\n\nThe answers ran out"));
	SAYS(0, "3", "grep -c '^== vfdctl check' " REPORT);
	EXPECT_STREQ("1", vfd_get(&self->vfd, "plain_updates"));
}

TEST_F(ending, refusals_send_nothing)
{
	ASSERT_EQ(0, vfd_mark(&self->vfd));
	SAYS(1, "nowhere/report: No such", "yes | vfdctl check nowhere/report");
	SAYS(1, "/dev/full: No space", "yes | vfdctl check /dev/full");
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

#define AS_MEMBER(command)	"su nobody -c '" command "'"

/* The group has what udev gives it, which is neither the raw node nor a pace under 100. */
TEST_F_TIMEOUT(ending, for_a_member_of_the_group, TIME_LIMIT_S)
{
	const struct vfd *vfd = &self->vfd;

	WORKS("echo nobody:x:9:9::/:/bin/sh >/etc/passwd && echo video:x:9: >/etc/group");
	WORKS(": >" REPORT " && for file in $(find %s/ %s/ -maxdepth 1 -type f) %s %s " REPORT
	      "; do chgrp 9 $file && chmod g=u $file; done",
	      vfd->sysfs, vfd->backlight, vfd->fb, vfd->tty);
	ASSERT_EQ(0, vfd_print(vfd, "rain"));

	SAYS(0, "Every step was right", "yes | " AS_MEMBER("vfdctl check"));
	EXPECT_TRUE(reported("resync: skipped"));
	EXPECT_TRUE(reported("No times were measured"));
	EXPECT_STREQ("150", vfd_get(vfd, "pace"));
	EXPECT_TRUE(cells_hold(vfd, "rain"));

	/* It could not put this pace back. */
	ASSERT_EQ(0, vfd_set(vfd, "pace", "99"));
	SAYS(1, "use sudo", "yes | " AS_MEMBER("vfdctl check"));
	EXPECT_FALSE(printed("Is that so?"));
	EXPECT_STREQ("99", vfd_get(vfd, "pace"));
}

TEST_F_TIMEOUT(ending, a_fault_is_no_question, TIME_LIMIT_S)
{
	unlink(REPORT);
	ASSERT_EQ(0, vfd_fault_begin(&self->vfd, FAULT_STUCK, 0));
	SAYS(1, "No picture comes out right", "yes | vfdctl check");
	EXPECT_FALSE(printed("Is that so?"));
	EXPECT_TRUE(reported("is not working"));
	EXPECT_TRUE(reported("the module stays busy"));
	ASSERT_EQ(0, vfd_fault_end(&self->vfd, FAULT_STUCK));
}

TEST_F_TIMEOUT(ending, the_console_waits, TIME_LIMIT_S)
{
	const struct vfd *vfd = &self->vfd;
	struct owner owner;

	ASSERT_EQ(0, vfd_map_console(vfd));
	owner_begin(&owner, vfd);
	ASSERT_TRUE(owner_reach(&owner, "images"));
	ASSERT_EQ(0, cells_wanted(vfd, &self->picture));
	ASSERT_EQ(0, terminal_print(TERMINAL_RESET TERMINAL_HIDE_CURSOR "login:"));
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));

	kill(owner.pid, SIGHUP);
	EXPECT_EQ(130, owner_end(&owner));
	vfd_picture(vfd, &self->picture);
	ASSERT_EQ(0, terminal_render(&self->picture, "login:"));
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	ASSERT_EQ(0, vfd_unmap_console());
}

TEST_HARNESS_MAIN
