// SPDX-License-Identifier: GPL-2.0-only
/* The "notice" file in sysfs */

#include <fcntl.h>

#include "fixture.h"
#include "framebuffer.h"

/* Writes @p as a notice, with @extra bytes too many or too few. */
static int post(const struct vfd *vfd, const char *ms, const struct picture *p, int extra)
{
	const unsigned int pitch = (p->width + 7) / 8;
	char bytes[4096] = "";
	int len = sprintf(bytes, "%s\nP4\n%u %u\n", ms, p->width, p->height);

	for (unsigned int y = 0; y < p->height; y++, len += pitch)
		for (unsigned int x = 0; x < p->width; x++)
			bytes[len + x / 8] |= !picture_get(p, x, y) << (7 - x % 8);

	return file_write(vfd->sysfs, "notice", bytes, len + extra);
}

VFD_FIXTURE(models);
VFD_VARIANT(models, gu7000, GU7000_FAMILY, BUS_UART, .width = 140, .height = 16);
VFD_VARIANT(models, turned, K612, BUS_UART, .props = "rotation = <90>;");

/* These modules draw the text node's cells themselves, which must not show through. */
TEST_F(models, covers_text_for_its_time)
{
	const struct vfd *vfd = &self->vfd;
	struct picture text, after;

	ASSERT_EQ(0, vfd_print(vfd, "Hi") ?: vfd_glass(vfd, &text));
	picture_noise(&self->picture, &self->seed);
	ASSERT_EQ(0, post(vfd, "3000", &self->picture, 0) ?: vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	EXPECT_STREQ("text", vfd_get(vfd, "owner"));

	sleep_ms(2000);
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	sleep_ms(2000);
	ASSERT_EQ(0, vfd_glass(vfd, &after));
	EXPECT_TRUE(picture_matches(&after, &text) && stays_silent(vfd));
}

VFD_FIXTURE(one);
VFD_VARIANT(one, gu7000, GU7000_FAMILY, BUS_UART, .width = 140, .height = 16);

TEST_F(one, lights_a_blanked_or_idle_display_only_meanwhile)
{
	const struct vfd *vfd = &self->vfd;

	picture_noise(&self->picture, &self->seed);
	for (int idle = 0; idle < 2; idle++) {
		ASSERT_EQ(0, vfd_blank(vfd, idle ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN));
		ASSERT_EQ(0, vfd_set(vfd, "idle_timeout", idle ? "2" : "0") ?: vfd_sync(vfd));
		ASSERT_TRUE(WAIT_FOR(vfd_is_off(vfd), 4000));

		ASSERT_EQ(0, post(vfd, "60000", &self->picture, 0) ?: vfd_sync(vfd));
		EXPECT_TRUE(!vfd_is_off(vfd) && vfd_shows(vfd, &self->picture));
		EXPECT_STREQ("none", vfd_get(vfd, "darkness"));
		ASSERT_EQ(0, vfd_set(vfd, "notice", "0\n") ?: vfd_sync(vfd));
		EXPECT_TRUE(vfd_is_off(vfd));
	}
}

TEST_F(one, refuses_bad_input_and_an_open_raw_node)
{
	const struct vfd *vfd = &self->vfd;
	struct picture lit = self->picture, wider;
	int raw;

	picture_invert(&lit);
	picture_init(&wider, 144, 16);
	EXPECT_EQ(-EINVAL, post(vfd, "60001", &lit, 0));
	EXPECT_EQ(-EINVAL, post(vfd, "4294967297", &lit, 0));
	EXPECT_EQ(-EINVAL, post(vfd, "-1", &lit, 0));
	EXPECT_EQ(-EINVAL, post(vfd, "1000", &lit, 1));
	EXPECT_EQ(-EINVAL, post(vfd, "1000", &lit, -1));
	EXPECT_EQ(-EINVAL, post(vfd, "1000", &wider, 0));
	EXPECT_EQ(-EINVAL, vfd_set(vfd, "notice", "1000"));
	EXPECT_TRUE(!vfd_sync(vfd) && vfd_shows(vfd, &self->picture));

	raw = open(vfd->raw, O_RDWR | O_NOCTTY);
	ASSERT_EQ(1, write(raw, "A", 1));
	EXPECT_EQ(-EBUSY, post(vfd, "9000", &lit, 0));
	close(raw);
	ASSERT_EQ(0, post(vfd, "9000", &lit, 0) ?: vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &lit));
}

TEST_HARNESS_MAIN
