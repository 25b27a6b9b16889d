// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulator's checks of the parallel ports and the other pins can fail.
 * These tests drive them through the GPIO character device.
 */

#include <linux/gpio.h>

#include "simulator.h"

/*
 * A program cannot time nanoseconds, so it gets a module that is this much slower. The closest
 * case, a hold of 7 ns in place of 10, is then still too short after a sleep that ends 5 ms late.
 */
#define SLOWNESS	2000000

static void slow_ns(unsigned int ns)
{
	sleep_us((u64)ns * SLOWNESS / NS_PER_US);
}

/* Plugs a module in, and returns its input lines. */
static int plug_lines(struct vfd *vfd, const struct vfd_spec *spec)
{
	u32 idle = IDLE | (spec->falling_edge ? LINE(ENABLE) : 0);

	return vfd_plug(vfd, spec) ?: lines_request(vfd->gpiochip, LINE_BUSY, HOST_LINES, idle);
}

static void pulse(int lines, u32 line)
{
	int level = lines_get(lines, line);

	lines_set(lines, line, ~level);
	lines_set(lines, line, level);
}

static void write_return(int lines)
{
	lines_set(lines, DATA_LINES, RETURN);
	pulse(lines, LINE(WR));
}

struct times {
	unsigned int setup;
	unsigned int pulse;
	unsigned int hold;
};

FIXTURE(strobe) {
	struct vfd vfd;
	int lines;
	struct times times;
};

FIXTURE_VARIANT(strobe) {
	const char *model;
	enum vfd_bus bus;
	u32 line;
	u8 byte;
	struct times least;
	bool leading;
	bool falling_edge;
};

FIXTURE_VARIANT_ADD(strobe, gu7000) {
	GU7000, BUS_PARALLEL, LINE(WR), RETURN, { 50, 100, 10 }
};

FIXTURE_VARIANT_ADD(strobe, i80) {
	GU800, BUS_I80, LINE(WR), GU800_BRIGHT, { 40, 150 }
};

FIXTURE_VARIANT_ADD(strobe, m68) {
	GU800, BUS_M68, LINE(ENABLE), GU800_BRIGHT, { 40, 150 }
};

FIXTURE_VARIANT_ADD(strobe, k610_rising) {
	K610, BUS_PARALLEL, LINE(ENABLE), RETURN, { 125, 125, 250 }, true
};

FIXTURE_VARIANT_ADD(strobe, k610_falling) {
	K610, BUS_PARALLEL, LINE(ENABLE), RETURN, { 125, 125, 250 }, true, true
};

FIXTURE_SETUP(strobe)
{
	VFD_NEED_SIMULATOR();
	self->lines = plug_lines(&self->vfd, SPEC(variant->model, variant->bus, NO_DRIVER,
						  .falling_edge = variant->falling_edge,
						  .slowness = SLOWNESS));
	ASSERT_LE(0, self->lines);
	self->times = variant->least;
	/* Waiting behind other work would stretch a time that is meant to be too short. */
	ASSERT_EQ(0, occupy_first_cpu());
	slow_ns(1000);
}

FIXTURE_TEARDOWN(strobe)
{
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

static void strobe_byte(FIXTURE_DATA(strobe) * self, const FIXTURE_VARIANT(strobe) * port)
{
	const struct times *times = &self->times;
	int idle = lines_get(self->lines, port->line);

	if (!port->leading) {
		lines_set(self->lines, port->line, ~idle);
		slow_ns(times->pulse - times->setup);
	}
	lines_set(self->lines, DATA_LINES, port->byte);
	slow_ns(times->setup);
	if (port->leading) {
		lines_set(self->lines, port->line, ~idle);
		slow_ns(times->pulse);
	}
	lines_set(self->lines, port->line, idle);
	slow_ns(times->hold - (port->leading ? times->pulse : 0));
	lines_set(self->lines, DATA_LINES, 0);
}

static unsigned int too_short(unsigned int least)
{
	return least * 3 / 4;
}

TEST_F(strobe, least_times_pass)
{
	u8 bytes[2];

	strobe_byte(self, variant);
	ASSERT_EQ(1, vfd_capture(&self->vfd, bytes, sizeof(bytes)));
	EXPECT_EQ(variant->byte, bytes[0]);
}

TEST_F(strobe, short_setup)
{
	self->times.setup = too_short(self->times.setup);
	strobe_byte(self, variant);
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "not set up"));
}

TEST_F(strobe, short_pulse)
{
	self->times.pulse = too_short(self->times.pulse);
	strobe_byte(self, variant);
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "strobe was too short"));
}

/* Only the GU-800 states no hold time, and only it has a chip select. */
TEST_F(strobe, short_hold_or_no_select)
{
	if (variant->least.hold) {
		self->times.hold = too_short(self->times.hold);
		strobe_byte(self, variant);
		EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "not held"));
	} else {
		lines_set(self->lines, LINE(CS), LINE(CS));
		strobe_byte(self, variant);
		EXPECT_TRUE(tripped(&self->vfd, SIM_CHIP_SELECT, "CS was high"));
		EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
	}
}

VFD_EMPTY_FIXTURE(pins);

static void write_slowly(int lines)
{
	lines_set(lines, DATA_LINES, RETURN);
	lines_set(lines, LINE(WR), 0);
	slow_ns(100);
	lines_set(lines, LINE(WR), LINE(WR));
}

TEST_F(pins, write_too_soon_after_busy)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER,
						.slowness = SLOWNESS));

	slow_ns(1000);
	write_slowly(lines);
	slow_ns(1600);
	write_slowly(lines);
	ASSERT_TRUE(vfd_no_violations(&self->vfd));
	slow_ns(1200);
	write_slowly(lines);
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "too soon"));
}

TEST_F(pins, write_while_busy)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER));

	/* The module is busy for 100 ms after a reset. */
	lines_set(lines, LINE(RESET), 0);
	write_return(lines);
	EXPECT_TRUE(tripped(&self->vfd, SIM_OVERRUN, "during reset"));
	sleep_ms(1);
	lines_set(lines, LINE(RESET), LINE(RESET));
	write_return(lines);
	EXPECT_TRUE(tripped(&self->vfd, SIM_OVERRUN, ""));
}

TEST_F(pins, floating_data)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER));

	ASSERT_EQ(0, lines_turn(lines, HOST_LINES & ~LINE(D7), IDLE));
	lines_set(lines, DATA_LINES & ~LINE(D7), RETURN);
	pulse(lines, LINE(WR));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "not driven"));
}

TEST_F(pins, status_read)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER,
						.slowness = SLOWNESS));

	ASSERT_EQ(0, lines_turn(lines, HOST_LINES & ~DATA_LINES, IDLE));
	lines_set(lines, LINE(RD), 0);
	lines_get(lines, LINE(D7));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "before it was valid"));
	slow_ns(100);
	EXPECT_EQ(0, lines_get(lines, LINE(D7)));
	vfd_fault_begin(&self->vfd, FAULT_STUCK, 0);
	EXPECT_EQ(LINE(D7), lines_get(lines, LINE(D7)));
	lines_set(lines, LINE(RD), LINE(RD));
	EXPECT_TRUE(vfd_no_violations(&self->vfd));

	pulse(lines, LINE(RD));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "read pulse"));
	ASSERT_EQ(0, lines_turn(lines, HOST_LINES, IDLE));
	EXPECT_TRUE(tripped(&self->vfd, SIM_CONTENTION, "too soon after a read"));
}

TEST_F(pins, contention)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER));

	pulse(lines, LINE(RD));
	EXPECT_TRUE(tripped(&self->vfd, SIM_CONTENTION, "during a read"));
	close(lines);
	ASSERT_LE(0, lines_request(self->vfd.gpiochip, NR_LINES, LINE(BUSY), 0));
	EXPECT_TRUE(tripped(&self->vfd, SIM_CONTENTION, "drove BUSY"));
}

TEST_F(pins, m68_contention)
{
	int lines = plug_lines(&self->vfd, SPEC(GU800, BUS_M68, NO_DRIVER));

	lines_set(lines, LINE(RW), LINE(RW));
	pulse(lines, LINE(ENABLE));
	EXPECT_TRUE(tripped(&self->vfd, SIM_CONTENTION, "during a read"));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_F(pins, reset_pulse)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER, .slowness = 100));

	for (int ms = 100; ms >= 75; ms -= 25) {
		EXPECT_TRUE(vfd_no_violations(&self->vfd));
		lines_set(lines, LINE(RESET), 0);
		sleep_ms(ms);
		EXPECT_TRUE(vfd_stats(&self->vfd).busy);
		lines_set(lines, LINE(RESET), LINE(RESET));
	}
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "reset pulse"));
	EXPECT_EQ(2, vfd_stats(&self->vfd).resets);
}

/* How long the line stays high, in microseconds, the next time that it rises. */
static long long high_time_us(int events)
{
	struct gpio_v2_line_event rise, fall;

	do {
		if (read(events, &rise, sizeof(rise)) < 0)
			return -errno;
	} while (rise.id != GPIO_V2_LINE_EVENT_RISING_EDGE);
	if (read(events, &fall, sizeof(fall)) < 0)
		return -errno;

	return (fall.timestamp_ns - rise.timestamp_ns) / NS_PER_US;
}

TEST_F(pins, busy_interrupts)
{
	int lines = plug_lines(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER));
	int events = lines_watch(self->vfd.gpiochip, LINE_BUSY);

	ASSERT_LE(0, events);
	lines_set(lines, LINE(RESET), 0);
	sleep_ms(10);
	lines_set(lines, LINE(RESET), LINE(RESET));
	EXPECT_EQ(11, high_time_us(events) / 10000);
}

TEST_F(pins, frp_interrupts)
{
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU800, BUS_I80, NO_DRIVER)));
	EXPECT_EQ(1, high_time_us(lines_watch(self->vfd.gpiochip, LINE_FRP)) / 1000);
}

TEST_HARNESS_MAIN
