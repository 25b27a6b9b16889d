// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the console off a picture. A K610's keypad is the keyboard. */

#include <linux/input.h>
#include <linux/kd.h>

/* These are the library's names too. */
#undef BUS_I2C
#undef BUS_SPI

#include "framebuffer.h"
#include "recovery.h"
#include "terminal.h"
#include "text.h"

#define KEYMAP	"noritake,scancodes = <3 4 5 6>; linux,keycodes = <42 115 113 164>;"

FIXTURE(hold) {
	struct vfd vfd;
	struct picture picture;
	int keyboard;
};

static int send_code(int keyboard, int code, int value)
{
	const struct input_event events[] = {
		{ .type = EV_KEY, .code = code, .value = value }, { .type = EV_SYN },
	};

	return write_all(keyboard, events, sizeof(events));
}

static int send_key(int keyboard, int value)
{
	return send_code(keyboard, KEY_LEFTSHIFT, value);
}

/* The picture is drawn while a key is down, as by a command that was typed. */
FIXTURE_SETUP(hold)
{
	char path[VFD_PATH_MAX];
	u32 seed = 1;

	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(K610, BUS_I2C, .keypad = true, .props = KEYMAP)));
	ASSERT_TRUE(find_path(path, sizeof(path), "/dev/input/event*"));
	self->keyboard = open(path, O_WRONLY);
	ASSERT_EQ(0, vfd_map_console(&self->vfd));
	ASSERT_EQ(0, terminal_print(TERMINAL_RESET "old"));
	ASSERT_EQ(0, send_key(self->keyboard, 1));

	ASSERT_EQ(0, vfd_set(&self->vfd, "hold_console", "1"));
	vfd_picture(&self->vfd, &self->picture);
	picture_noise(&self->picture, &seed);
	ASSERT_EQ(0, vfd_draw(&self->vfd, &self->picture));
}

FIXTURE_TEARDOWN(hold)
{
	EXPECT_EQ(0, vfd_unmap_console());
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

static bool shows_console(const struct vfd *vfd, const char *text)
{
	struct picture p;

	vfd_picture(vfd, &p);

	return !terminal_render(&p, text) && vfd_wait_shows(vfd, &p, BOUND_MS) &&
	       !strcmp(vfd_get(vfd, "hold_console"), "0");
}

TEST_F(hold, lasts_until_a_key_is_pressed)
{
	long long frames = file_number(self->vfd.debugfs, "frames");

	ASSERT_EQ(0, send_key(self->keyboard, 2) ?: send_key(self->keyboard, 0));
	ASSERT_EQ(0, file_printf(NULL, "/dev/kmsg", "<3>a message of a test\n"));
	ASSERT_EQ(0, terminal_print("1\n2\n3\n4\n5\n"));
	sleep_ms(1000);
	ASSERT_EQ(0, terminal_print(TERMINAL_CLEAR TERMINAL_HIDE_CURSOR "new"));
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	EXPECT_EQ(frames, file_number(self->vfd.debugfs, "frames"));

	ASSERT_EQ(0, send_key(self->keyboard, 1));
	EXPECT_TRUE(shows_console(&self->vfd, "new"));
}

TEST_F(hold, outlasts_keys_that_type_nothing)
{
	static const int codes[] = { KEY_VOLUMEUP, KEY_MUTE, KEY_PLAYPAUSE };

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
		ASSERT_EQ(0, send_code(self->keyboard, codes[i], 1));
		ASSERT_EQ(0, send_code(self->keyboard, codes[i], 0));
		sleep_ms(100);
		EXPECT_STREQ("1", vfd_get(&self->vfd, "hold_console"));
	}
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

TEST_F(hold, ends_unnoticed_by_a_graphics_program)
{
	int fd = open(self->vfd.fb, O_RDWR);

	ASSERT_EQ(0, terminal_ioctl(KDSETMODE, (void *)KD_GRAPHICS) ?: fb_set_depth(fd, 32));
	ASSERT_EQ(0, fb_write(fd, &self->picture) ?: vfd_set(&self->vfd, "hold_console", "0"));
	EXPECT_EQ(0, vfd_sync(&self->vfd));
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
	ASSERT_EQ(0, terminal_ioctl(KDSETMODE, (void *)KD_TEXT));
	close(fd);
}

TEST_F(hold, ends_when_told)
{
	ASSERT_EQ(0, terminal_print(TERMINAL_HIDE_CURSOR));
	EXPECT_EQ(-EINVAL, vfd_set(&self->vfd, "hold_console", "2"));
	ASSERT_EQ(0, vfd_set(&self->vfd, "hold_console", "0"));
	EXPECT_TRUE(shows_console(&self->vfd, "old"));
}

TEST_F(hold, ends_when_the_console_is_put_here)
{
	ASSERT_EQ(0, vfd_unmap_console());
	ASSERT_EQ(0, vfd_map_console(&self->vfd));
	ASSERT_EQ(0, terminal_print(TERMINAL_CLEAR TERMINAL_HIDE_CURSOR "new"));
	EXPECT_TRUE(shows_console(&self->vfd, "new"));
}

TEST_HARNESS_MAIN
