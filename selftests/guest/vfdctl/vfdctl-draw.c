// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl's command line, and list, pattern, show and snapshot */

#include "framebuffer.h"
#include "vfdctl.h"

VFD_FIXTURE(models);
VFD_ALL_MODELS(models);
VFD_VARIANT(models, turned, K612, BUS_UART, .props = "rotation = <90>;");
VFD_VARIANT(models, deep, GU800, BUS_SPI, .props = "noritake,bits-per-pixel = <32>;");
VFD_VARIANT(models, mono, GU7000_FAMILY, BUS_UART, .width = 140, .height = 16,
	    .props = "noritake,bits-per-pixel = <1>;");
VFD_VARIANT(models, msb_first, GU800, BUS_SPI,
	    .props = "noritake,bits-per-pixel = <1>; noritake,msb-first;");

TEST_F(models, list_pattern_and_show)
{
	const struct vfd *vfd = &self->vfd;
	struct picture seen, turned;

	SAYS(0, vfd->spec.model, "vfdctl list");
	EXPECT_TRUE(printed(" ok ") && printed(vfd->fb) && printed(vfd->tty) && printed(vfd->raw));

	SAYS(0, "zigzag", "vfdctl pattern");
	ASSERT_EQ(0, vfd_glass(vfd, &seen));
	picture_rotate(&seen, (360 - vfd->rotation) % 360);
	EXPECT_TRUE(picture_get(&seen, seen.width - 1, seen.height - 1));
	EXPECT_TRUE(picture_get(&seen, 3, 3) && !picture_get(&seen, 1, 1));
	turned = seen;
	picture_rotate(&turned, 180);
	EXPECT_FALSE(picture_equal(&seen, &turned));

	picture_noise(&self->picture, &self->seed);
	save_pgm(&self->picture, "noise.pgm");
	WORKS("vfdctl show noise.pgm");
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

VFD_FIXTURE(one);
VFD_VARIANT(one, gu800, GU800, BUS_SPI);

TEST_F(one, snapshots_show_again)
{
	static const char * const kinds[][2] = {
		{ "a.PNG", "\x89PNG" }, { "a.pbm", "P4" }, { "a.pgm", "P5" }, { "a.ppm", "P6" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		picture_noise(&self->picture, &self->seed);
		ASSERT_EQ(0, vfd_draw(&self->vfd, &self->picture));
		WORKS("vfdctl snapshot %s && vfdctl pattern", kinds[i][0]);
		SAYS(0, kinds[i][1], "head -c 4 %s", kinds[i][0]);
		WORKS("vfdctl show - <%s", kinds[i][0]);
		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	}

	WORKS("vfdctl snapshot - | cmp - %s/picture", self->vfd.sysfs);
	SAYS(2, "must end in", "vfdctl snapshot a.jpg");
	SAYS(1, "No space", "ln -sf /dev/full full.png && vfdctl snapshot full.png");
}

TEST_F(one, failed_snapshot_leaves_what_was_there)
{
	WORKS("mkdir disk && mount -t tmpfs -o size=64k disk disk");
	WORKS("cd disk && echo old >a.ppm && echo old >b.ppm");
	WORKS("cd disk && ln b.ppm c.ppm && ln -s none d.ppm");
	SAYS(1, "No space", "cat /dev/zero >disk/filling");

	for (const char *name = "abde"; *name; name++)
		SAYS(1, ".ppm: No space", "vfdctl snapshot disk/%c.ppm", *name);
	SAYS(1, "File too large", "rm disk/filling; ulimit -f 1; vfdctl snapshot disk/a.ppm");
	SAYS(0, "<old old>", "echo \"<$(cat disk/a.ppm) $(cat disk/b.ppm)>\"");
	SAYS(0, "<a.ppm b.ppm c.ppm d.ppm >", "echo \"<$(ls -A disk | tr '\\n' ' ')>\"");
	WORKS("umount disk");
}

TEST_F(one, snapshot_keeps_links_and_rights)
{
	const char *picture = self->vfd.sysfs;

	WORKS("seq 999 >own.pbm && chmod 604 own.pbm && chown 12:34 own.pbm");
	WORKS("ln -s own.pbm soft.pbm && vfdctl snapshot soft.pbm && test -L soft.pbm");
	WORKS("cmp own.pbm %s/picture", picture);
	SAYS(0, "604 12 34", "stat -c '%%a %%u %%g' own.pbm");

	WORKS("seq 999 >one.pbm && ln one.pbm two.pbm && vfdctl snapshot one.pbm");
	WORKS("cmp two.pbm %s/picture", picture);

	WORKS("seq 999 >under && : >over.pbm && mount --bind under over.pbm");
	WORKS("vfdctl snapshot over.pbm && umount over.pbm && cmp under %s/picture", picture);

	SAYS(0, "640", "ln -s new to.pbm; umask 027; vfdctl snapshot to.pbm && stat -c %%a new");
	WORKS("mkfifo pipe.pbm; vfdctl snapshot pipe.pbm & cmp pipe.pbm %s/picture", picture);
}

TEST_F(one, scales_to_fit)
{
	struct picture *want = &self->picture;

	WORKS("echo 'P1 2 2 0111' | vfdctl show -");
	picture_fill(want, 32, 0, 32, 32, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));

	WORKS("echo 'P1 2 2 1000' | vfdctl show --invert --size 100x16 -");
	vfd_picture(&self->vfd, want);
	picture_fill(want, 56, 24, 8, 8, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));

	WORKS("{ echo P4 1024 128; head -c 16384 /dev/zero; } | vfdctl show -");
	picture_fill(want, 0, 24, 128, 16, true);
	EXPECT_TRUE(vfd_shows(&self->vfd, want));
}

TEST_F(one, greys)
{
	unsigned int dots = self->vfd.width * self->vfd.height;
	struct picture seen;

	SAYS(0, "no dot is bright enough", "echo P2 2 1 4 1 1 >grey && vfdctl show grey");
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	WORKS("vfdctl show --dither grey");
	ASSERT_EQ(0, vfd_glass(&self->vfd, &seen));
	EXPECT_GT(picture_count_lit(&seen), dots * 23 / 100);
	EXPECT_LT(picture_count_lit(&seen), dots * 27 / 100);

	ASSERT_EQ(0, vfd_set(&self->vfd, "threshold", "64"));
	WORKS("vfdctl show grey");
	picture_invert(&self->picture);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(one, warns_of_lost_art)
{
	static const char pam[] = "printf 'P7 WIDTH 2 HEIGHT 1 DEPTH 2 MAXVAL 9 ENDHDR\\n\\0\\0";

	SAYS(0, "to light; use --invert", "%s\\0\\11' | vfdctl show -", pam);
	SAYS(0, "leave out --invert", "%s\\11\\11' | vfdctl show --invert -", pam);
	SAYS(0, "use --invert, with --dither", "%s\\0\\2' | vfdctl show -", pam);
	SAYS(0, "to light; use --dither", "echo P2 2 1 9 0 2 | vfdctl show -");
	SAYS(0, "every dot is lit; use --dither", "echo P2 2 1 9 7 9 | vfdctl show -");
	WORKS("echo P2 2 1 9 9 9 | vfdctl show -");
	EXPECT_FALSE(printed("vfdctl"));
}

TEST_F(one, keeps_the_console_off_the_picture)
{
	picture_noise(&self->picture, &self->seed);
	save_pgm(&self->picture, "noise.pgm");
	ASSERT_EQ(0, vfd_map_console(&self->vfd));
	WORKS("vfdctl show noise.pgm && echo Hello >/dev/tty1");
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));

	ASSERT_EQ(0, vfd_set(&self->vfd, "hold_console", "0"));
	WORKS("vfdctl pattern");
	EXPECT_STREQ("1", vfd_get(&self->vfd, "hold_console"));
	SAYS(0, "a picture is being kept in front of the console", "vfdctl doctor");
	WORKS("mkdir -p /run && vfdctl console");
	EXPECT_STREQ("0", vfd_get(&self->vfd, "hold_console"));

	WORKS("echo nobody:x:9:9::/:/bin/sh >/etc/passwd && chmod 666 %s", self->vfd.fb);
	SAYS(0, "over the picture; to stop that, use sudo", "su nobody -c 'vfdctl show noise.pgm'");
	EXPECT_EQ(0, vfd_unmap_console());
}

TEST_F(one, says_when_only_text_is_shown)
{
	ASSERT_EQ(0, vfd_set(&self->vfd, "source", "text"));
	SAYS(1, "only text", "vfdctl pattern");
}

TEST_F(one, lights_the_glass_or_says_why_not)
{
	const struct vfd *vfd = &self->vfd;

	picture_noise(&self->picture, &self->seed);
	save_pgm(&self->picture, "noise.pgm");
	WORKS("echo 1 >%s/fb%u/blank && vfdctl show noise.pgm", vfd->sysfs, vfd->fb_number);
	EXPECT_TRUE(!vfd_is_off(vfd) && vfd_shows(vfd, &self->picture));

	ASSERT_EQ(0, vfd_set(vfd, "idle_timeout", "2"));
	ASSERT_TRUE(WAIT_FOR(vfd_is_off(vfd), 3000));
	WORKS("vfdctl show noise.pgm");
	EXPECT_TRUE(!vfd_is_off(vfd) && vfd_shows(vfd, &self->picture));

	SAYS(0, "dark: its brightness is 0", "echo 0 >%s/brightness; vfdctl pattern",
	     vfd->backlight);
}

VFD_EMPTY_FIXTURE(several);

TEST_F(several, choosing_a_display)
{
	struct vfd other;

	SAYS(1, "there is no display", "vfdctl list");
	ASSERT_EQ(0, vfd_attach(&other, SPEC(K612, BUS_UART)));
	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_SPI)));

	SAYS(0, GU800, "vfdctl list");
	EXPECT_TRUE(printed(K612));
	SAYS(2, "several displays", "vfdctl pattern");
	SAYS(1, "no display 'vfd9'", "vfdctl -d vfd9 pattern");
	SAYS(0, "128 64", "vfdctl -d %u snapshot - | head -n 2", self->vfd.number);
	SAYS(0, "256 16", "vfdctl -d vfd%u snapshot - | head -n 2", other.number);
	SAYS(0, "128 64", "ln -sf %s link && vfdctl -d link snapshot - | head -n 2", self->vfd.tty);
	EXPECT_TRUE(vfd_finish(&other));
}

TEST(command_line)
{
	SAYS(0, "flash-show N", "vfdctl --help");
	SAYS(2, "no command", "vfdctl");
	SAYS(2, "no command 'lst'", "vfdctl lst");
	SAYS(2, "usage: vfdctl show FILE", "vfdctl show");
	SAYS(2, "does not take --keep", "vfdctl show --keep a");
	SAYS(2, "as in 64x16", "vfdctl show --size 64 a");
	SAYS(2, "from 0 to 15", "vfdctl flash --bank -1 a");
}

TEST(each_command_has_help_of_its_own)
{
	WORKS("names=$(vfdctl --help | sed -n '/^Commands/,/^$/s/^  \\([a-z-]*\\).*/\\1/p')\n"
	      "for name in $names; do vfdctl $name --help >help &&\n"
	      "grep -q \"^Usage: vfdctl $name\" help &&\n"
	      "grep -A 1 ^Example help | grep -q \"vfdctl $name\" && echo \"<$name>\" || exit\n"
	      "done");
	EXPECT_TRUE(printed("<list>") && printed("<quote>") && printed("<unlock>"));

	SAYS(0, "--at X,Y", "vfdctl bar --help");
	EXPECT_FALSE(printed("--font") || printed("graph"));
	WORKS("vfdctl --version | grep -xE 'vfdctl [0-9]+(\\.[0-9]+){2}'");
}

TEST_HARNESS_MAIN
