// SPDX-License-Identifier: GPL-2.0-only
/*
 * A module that stalls, is unplugged or loses power gets back to the right
 * picture, and stores nothing on the way.
 */

#include <errno.h>

#include "fixture.h"
#include "framebuffer.h"
#include "recovery.h"

#define TIME_LIMIT_S	300

/* Less than the driver's patience with BUSY */
#define BRIEF_MS	100

/* Once the pauses have grown, there are no more than two attempts in a second. */
#define SETTLE_MS	3000
#define WATCH_MS	8000
#define MOST_ATTEMPTS	(2 * WATCH_MS / 1000)
#define DRAW_EVERY_MS	200

/* Longer than any family takes to start */
#define BOOT_MS		1000

FIXTURE(outage) {
	struct vfd vfd;
	struct picture picture;
	u32 seed;
	int repaint_ms;
};

FIXTURE_VARIANT(outage) {
	enum vfd_fault fault;
	const char *state;
	struct vfd_spec spec;
};

#define OUTAGE(name, fault, state, ...)						\
	FIXTURE_VARIANT_ADD(outage, name) { fault, state, { __VA_ARGS__ } };	\
	struct vfd_spec

#define STUCK(name, ...)	OUTAGE(stuck_##name, FAULT_STUCK, "stalled", __VA_ARGS__)
#define UNPLUGGED(name, ...)	OUTAGE(unplugged_##name, FAULT_UNPLUGGED, __VA_ARGS__)
#define BUS_ERROR(name, ...)	OUTAGE(error_##name, FAULT_BUS_ERROR, "error", __VA_ARGS__)
#define POWERLESS(name, ...)	OUTAGE(powerless_##name, FAULT_POWER_LOSS, "error", __VA_ARGS__)

STUCK(gu7000_cts, GU7000, BUS_UART, WITH_CTS);
STUCK(gu7000_uart, SMALL_7000(BUS_UART), WITH_BUSY);
STUCK(gu7000_spi, SMALL_7000(BUS_SPI), WITH_BUSY);
STUCK(gu7000_status, SMALL_7000(BUS_PARALLEL), WITH_STATUS, WITH_RESET);
STUCK(gu7900_parallel, GU7900, BUS_PARALLEL, WITH_BUSY);
STUCK(k610_cts, SMALL_K610(BUS_UART), WITH_CTS);
STUCK(k610_uart, SMALL_K610(BUS_UART), WITH_BUSY);
STUCK(k610_spi, SMALL_K610(BUS_SPI), WITH_BUSY, WITH_RESET);
STUCK(k610_i2c, SMALL_K610(BUS_I2C), WITH_BUSY);
STUCK(k610_expander, SMALL_K610(BUS_PARALLEL), WITH_BUSY, .sleeping_gpio = true);
STUCK(k612_cts, K612, BUS_UART, WITH_CTS);
STUCK(k612_busy, K612, BUS_UART, WITH_BUSY);

UNPLUGGED(gu7000_cts, "stalled", SMALL_7000(BUS_UART), WITH_CTS, .baud = 115200);
UNPLUGGED(gu7000_parallel, "stalled", SMALL_7000(BUS_PARALLEL), WITH_BUSY);
UNPLUGGED(k610_uart, "error", SMALL_K610(BUS_UART), WITH_REPLIES);
UNPLUGGED(k610_spi, "error", SMALL_K610(BUS_SPI), WITH_REPLIES);
UNPLUGGED(k610_i2c, "error", SMALL_K610(BUS_I2C));
UNPLUGGED(k610_packets, "error", K610, BUS_UART, WITH_PACKETS);
UNPLUGGED(k612, "error", K612, BUS_UART, WITH_REPLIES);

BUS_ERROR(gu800_spi, GU800, BUS_SPI);
BUS_ERROR(gu7000_spi, SMALL_7000(BUS_SPI));
BUS_ERROR(k610_spi, SMALL_K610(BUS_SPI));
BUS_ERROR(k610_i2c, K610, BUS_I2C);

POWERLESS(k610_i2c, SMALL_K610(BUS_I2C));
POWERLESS(k612, K612, BUS_UART, WITH_REPLIES);

FIXTURE_SETUP(outage)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));
	vfd_picture(&self->vfd, &self->picture);
	self->repaint_ms = recovery_repaint_ms(&self->vfd, &self->picture, &self->seed);
	ASSERT_LT(0, self->repaint_ms);
	picture_noise(&self->picture, &self->seed);
	klog_mark();
}

FIXTURE_TEARDOWN(outage)
{
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

TEST_F_TIMEOUT(outage, lasting, TIME_LIMIT_S)
{
	struct picture *picture = &self->picture;
	const struct vfd *vfd = &self->vfd;
	long long attempts;

	ASSERT_EQ(0, vfd_fault_begin(vfd, variant->fault, MID_FRAME));
	EXPECT_EQ(-EIO, vfd_draw(vfd, picture));
	EXPECT_STREQ(variant->state, vfd_get(vfd, "state"));
	EXPECT_EQ(-EIO, vfd_sync(vfd));
	EXPECT_EQ(-EIO, vfd_draw(vfd, picture));
	sleep_ms(SETTLE_MS);

	/* A program that draws on is not held up, and does not hurry the retries. */
	attempts = recovery_errors(vfd);
	for (int i = 0; i < WATCH_MS / DRAW_EVERY_MS; i++) {
		picture_set(picture, i, 0, !picture_get(picture, i, 0));
		ASSERT_EQ(0, vfd_write(vfd, picture));
		sleep_ms(DRAW_EVERY_MS);
	}
	attempts = recovery_errors(vfd) - attempts;
	EXPECT_LE(2, attempts);
	EXPECT_GE(MOST_ATTEMPTS, attempts);
	EXPECT_STREQ(variant->state, vfd_get(vfd, "state"));
	EXPECT_EQ(0, recovery_count(vfd));

	ASSERT_EQ(0, vfd_fault_end(vfd, variant->fault));
	ASSERT_TRUE(recovery_mends(vfd, picture, self->repaint_ms));
	EXPECT_EQ(1, recovery_count(vfd));
	EXPECT_EQ(1, recovery_complaints(vfd));

	picture_scribble(picture, &self->seed);
	EXPECT_EQ(0, vfd_draw(vfd, picture));
	EXPECT_TRUE(vfd_shows(vfd, picture));
}

/* Two in a row, as from a loose plug; the second gets no message of its own. */
TEST_F_TIMEOUT(outage, brief, TIME_LIMIT_S)
{
	struct picture *picture = &self->picture;
	const struct vfd *vfd = &self->vfd;

	for (int i = 0; i < 2; i++) {
		/* Checks hold no command that stores, should the module miss their header. */
		for (unsigned int y = 0; y < picture->height; y++)
			for (unsigned int x = 0; x < picture->width; x++)
				picture_set(picture, x, y, ((x >> i) + (y >> i)) % 2);

		ASSERT_EQ(0, vfd_mark(vfd));
		ASSERT_EQ(0, vfd_fault_begin(vfd, variant->fault, MID_FRAME));
		ASSERT_EQ(0, vfd_write(vfd, picture));
		ASSERT_TRUE(WAIT_FOR(vfd_stats(vfd).bytes >= MID_FRAME, RECOVERY_MS));
		sleep_ms(BRIEF_MS);
		ASSERT_EQ(0, vfd_fault_end(vfd, variant->fault));
		ASSERT_TRUE(recovery_mends(vfd, picture, self->repaint_ms));
	}
	EXPECT_EQ(!!recovery_errors(vfd), recovery_complaints(vfd));
}

VFD_FIXTURE(replug);
VFD_VARIANT(replug, k610_uart, SMALL_K610(BUS_UART), WITH_REPLIES);
VFD_VARIANT(replug, k610_packets, SMALL_K610(BUS_UART), WITH_PACKETS);
VFD_VARIANT(replug, k612, K612, BUS_UART, WITH_REPLIES);

/* A module that gets only the end of the driver's padding is still inside its last command. */
TEST_F_TIMEOUT(replug, in_the_middle_of_a_retry, TIME_LIMIT_S)
{
	const struct vfd *vfd = &self->vfd;
	int repaint_ms = recovery_repaint_ms(vfd, &self->picture, &self->seed);

	for (int ms = 0; ms < 1000; ms += 100) {
		picture_noise(&self->picture, &self->seed);
		ASSERT_EQ(0, vfd_fault_begin(vfd, FAULT_UNPLUGGED, MID_FRAME));
		EXPECT_EQ(-EIO, vfd_draw(vfd, &self->picture));
		sleep_ms(ms);
		ASSERT_EQ(0, vfd_fault_end(vfd, FAULT_UNPLUGGED));
		ASSERT_TRUE(recovery_mends(vfd, &self->picture, repaint_ms))
			TH_LOG("the plug returned after %d ms", ms);
	}
}

/* Faults that are there before the driver is. */
FIXTURE(absent) {
	struct vfd vfd;
	struct picture picture;
};

VFD_VARIANTS(absent);
VFD_VARIANT(absent, cts, SMALL_7000(BUS_UART), WITH_CTS);
VFD_VARIANT(absent, status, SMALL_7000(BUS_PARALLEL), WITH_STATUS, WITH_RESET);
VFD_VARIANT(absent, spi, SMALL_K610(BUS_SPI), WITH_BUSY);
VFD_VARIANT(absent, i2c, SMALL_K610(BUS_I2C));
VFD_VARIANT(absent, echo, K612, BUS_UART, WITH_REPLIES);

FIXTURE_SETUP(absent)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));
	vfd_picture(&self->vfd, &self->picture);
}

FIXTURE_TEARDOWN(absent)
{
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

TEST_F(absent, plugged_in_later)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_unbind(vfd));
	ASSERT_EQ(0, vfd_fault_begin(vfd, FAULT_UNPLUGGED, 0));
	klog_mark();
	ASSERT_EQ(0, vfd_bind(vfd));
	ASSERT_EQ(0, vfd_find_nodes(vfd));

	/* Neither waits for ever, and the raw node has nothing to offer. */
	EXPECT_EQ(0, vfd_print(vfd, "anyone?"));
	EXPECT_EQ(-EIO, vfd_send_raw(vfd, "A", 1));
	recovery_patch(&self->picture, false);
	EXPECT_EQ(-EIO, vfd_draw(vfd, &self->picture));

	ASSERT_EQ(0, vfd_fault_end(vfd, FAULT_UNPLUGGED));
	EXPECT_TRUE(recovery_mends(vfd, &self->picture, 0));
	EXPECT_EQ(1, recovery_complaints(vfd));
}

/* Modules that cannot say that they have lost power. */
VFD_FIXTURE(mute);
VFD_ALL_MODELS(mute);
VFD_VARIANT(mute, gu800_reset, GU800, BUS_I80, WITH_RESET);

static bool loses_picture(const struct vfd *vfd, const struct picture *picture)
{
	struct picture seen;

	if (vfd_fault_begin(vfd, FAULT_POWER_LOSS, 0) || vfd_fault_end(vfd, FAULT_POWER_LOSS))
		return false;
	sleep_ms(BOOT_MS);

	return !vfd_glass(vfd, &seen) && !picture_equal(&seen, picture);
}

TEST_F_TIMEOUT(mute, refresh_mends_power_loss, TIME_LIMIT_S)
{
	const unsigned int interval_s = 20;
	const struct vfd *vfd = &self->vfd;
	int repaint_ms;
	u64 brightness;

	ASSERT_EQ(0, file_printf(vfd->backlight, "brightness", "1"));
	repaint_ms = recovery_repaint_ms(vfd, &self->picture, &self->seed);
	ASSERT_LT(0, repaint_ms);
	brightness = vfd_stats(vfd).brightness;

	/* Unasked, the driver sends nothing. */
	ASSERT_TRUE(loses_picture(vfd, &self->picture));
	ASSERT_EQ(0, vfd_mark(vfd));
	sleep_ms(2 * interval_s * 1000);
	EXPECT_EQ(0, vfd_stats(vfd).bytes);

	ASSERT_EQ(0, vfd_set(vfd, "refresh", "1"));
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	EXPECT_EQ(brightness, vfd_stats(vfd).brightness);

	ASSERT_EQ(0, file_printf(vfd->sysfs, "refresh_interval", "%u", interval_s));
	ASSERT_TRUE(loses_picture(vfd, &self->picture));
	sleep_ms(interval_s * 1000 - BOOT_MS);
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, RECOVERY_MS + repaint_ms));
	EXPECT_EQ(brightness, vfd_stats(vfd).brightness);
	EXPECT_EQ(0, recovery_errors(vfd));
}

/* Not the K612, whose modes only a reset can tell. */
VFD_FIXTURE(steady);
VFD_VARIANT(steady, gu7000, SMALL_7000(BUS_UART), WITH_RESET, .quirks = QUIRK_INIT_CLEARS);
VFD_VARIANT(steady, gu7900, GU7900, BUS_PARALLEL, WITH_RESET, .quirks = QUIRK_INIT_CLEARS);
VFD_VARIANT(steady, k610, SMALL_K610(BUS_UART));

static bool refreshes_unseen(const struct vfd *vfd)
{
	return !vfd_mark(vfd) && !vfd_watch(vfd, true) && !vfd_set(vfd, "refresh", "1") &&
	       !vfd_sync(vfd) && !vfd_watch(vfd, false) && vfd_stats(vfd).bytes &&
	       !vfd_stats(vfd).changes;
}

TEST_F_TIMEOUT(steady, refresh_is_not_seen, TIME_LIMIT_S)
{
	ASSERT_TRUE(vfd_draws_sample(&self->vfd, &self->picture, &self->seed));
	EXPECT_TRUE(refreshes_unseen(&self->vfd));
	ASSERT_EQ(0, vfd_print(&self->vfd, "a | b\n\033[7mc"));
	EXPECT_TRUE(refreshes_unseen(&self->vfd));
}

/* As if a header was lost, and a picture read as text and as changes of mode */
TEST_F_TIMEOUT(steady, refresh_mends_garbage, TIME_LIMIT_S)
{
	const struct vfd *vfd = &self->vfd;
	const char *garbage = strstr(vfd->spec.model, "k610") ? "\x1a\x03\x10\x09\x0fjunk\x1e" :
								"\vjunk\x1fr\x01\x1fw\x03\x1f\x03";
	struct picture before;

	ASSERT_EQ(0, vfd_print(vfd, "a | b\n\033[7mc"));
	ASSERT_EQ(0, vfd_glass(vfd, &before));
	ASSERT_EQ(0, vfd_feed(vfd, garbage, strlen(garbage), false));
	sleep_ms(BRIEF_MS);
	ASSERT_EQ(0, vfd_glass(vfd, &self->picture));
	ASSERT_FALSE(picture_equal(&before, &self->picture));

	ASSERT_EQ(0, vfd_set(vfd, "refresh", "1"));
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, &before));
}

TEST_HARNESS_MAIN
