// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl brightness, on, off and set */

#include "framebuffer.h"
#include "power.h"
#include "vfdctl.h"

VFD_FIXTURE(light);
POWER_MODELS(light);

TEST_F(light, brightness_in_steps_and_percent)
{
	struct vfd *vfd = &self->vfd;
	int steps = steps_of(vfd);
	char range[32];

	ASSERT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	WORKS("vfdctl brightness 1%% && [ $(vfdctl brightness) = 1 ]");
	EXPECT_TRUE(shows_at(vfd, &self->picture, 1));
	WORKS("vfdctl brightness 100%%");
	EXPECT_TRUE(shows_at(vfd, &self->picture, steps));
	WORKS("vfdctl brightness 50%%");
	EXPECT_TRUE(shows_at(vfd, &self->picture, dimmed(vfd)));

	snprintf(range, sizeof(range), "0 to %d, or 0%% to 100%%", steps);
	SAYS(2, range, "vfdctl brightness %d", steps + 1);
	SAYS(2, range, "vfdctl brightness 101%%");
	SAYS(2, range, "vfdctl brightness 1%%%%");
	SAYS(2, range, "vfdctl set brightness dim");
	EXPECT_TRUE(shows_at(vfd, &self->picture, dimmed(vfd)));
}

TEST_F(light, off_and_on)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	WORKS("vfdctl brightness %d && vfdctl off", dimmed(vfd));
	EXPECT_TRUE(vfd_is_off(vfd));
	WORKS("vfdctl on");
	EXPECT_TRUE(shows_at(vfd, &self->picture, dimmed(vfd)));

	ASSERT_EQ(0, vfd_blank(vfd, FB_BLANK_POWERDOWN));
	WORKS("vfdctl brightness 0%% && vfdctl on");
	EXPECT_TRUE(shows_at(vfd, &self->picture, 1));
}

VFD_FIXTURE(set);
VFD_VARIANT(set, gu800, GU800, BUS_I80);

TEST_F(set, changes_and_prints)
{
	WORKS("vfdctl set idle_timeout 0x10 && vfdctl set invert on && vfdctl set source text");
	EXPECT_STREQ("16", vfd_get(&self->vfd, "idle_timeout"));
	EXPECT_STREQ("1", vfd_get(&self->vfd, "invert"));
	EXPECT_STREQ("text", vfd_get(&self->vfd, "source"));
	WORKS("[ $(vfdctl set idle_timeout) = 16 ]");
	WORKS("vfdctl set | grep -x 'idle_timeout  *16  *0 to 86400'");
}

TEST_F(set, lists_every_file_that_can_be_changed)
{
	WORKS("for file in $(find %s/ -maxdepth 1 -type f -perm 644 ! -name uevent); do\n"
	      "vfdctl set | grep \"^${file##*/} \" || { echo $file; exit 1; }; done",
	      self->vfd.sysfs);
	EXPECT_TRUE(printed("threshold"));
}

TEST_F(set, refuses_with_the_range)
{
	SAYS(2, "threshold must be 1 to 255, not '0'", "vfdctl set threshold 0");
	SAYS(2, "pace must be 10 to 2000, not 'slow'", "vfdctl set pace slow");
	SAYS(2, "invert must be 0 or 1, not '2'", "vfdctl set invert 2");
	SAYS(2, "one of auto fb text drm, not 'raw'", "vfdctl set source raw");
	SAYS(1, "has no DRM device", "vfdctl set source drm");
	SAYS(2, "one of auto fb text drm, not 'fb text'", "vfdctl set source 'fb text'");
	SAYS(2, "no setting '../uevent'; there are brightness threshold", "vfdctl set ../uevent 1");
	EXPECT_STREQ("128", vfd_get(&self->vfd, "threshold"));
}

TEST_F(set, the_doctor_notices_a_source_and_its_cure_works)
{
	WORKS("vfdctl set source fb && echo hello >%s", self->vfd.tty);
	run("vfdctl doctor");
	EXPECT_TRUE(printed("nothing that is written to the text tty is shown"));
	WORKS("$(vfdctl doctor | grep -o 'vfdctl .* source auto') && echo hello >%s",
	      self->vfd.tty);
	EXPECT_STREQ("text", vfd_get(&self->vfd, "owner"));
	run("vfdctl doctor");
	EXPECT_FALSE(printed("source"));
}

TEST_F(set, the_doctor_notices_a_file_for_a_node_and_its_cure_works)
{
	const char *tty = self->vfd.tty;

	WORKS("rm %s && echo early >%s", tty, tty);
	SAYS(1, "is an ordinary file", "vfdctl doctor");
	WORKS("vfdctl doctor | sed -n 's/sudo //g; s/ && udevadm.*//; s/.*Run: rm/rm/p' | sh");
	WORKS("echo late >%s && grep late %s/cells; status=$?; rm %s; exit $status", tty,
	      self->vfd.sysfs, tty);
}

TEST_HARNESS_MAIN
