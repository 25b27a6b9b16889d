// SPDX-License-Identifier: GPL-2.0-only
/*
 * The simulator's checks of SPI, I2C and the UART can fail. These tests drive
 * the first two through their character devices.
 */

#include <linux/i2c-dev.h>

#include "simulator.h"

VFD_EMPTY_FIXTURE(serial);

TEST_F(serial, spi_mode_and_clock)
{
	int fd = plug_spidev(&self->vfd, SPEC(K610, BUS_SPI, SPIDEV), SPI_MODE_0);
	const u32 too_fast = 500001;
	const u8 mode = SPI_MODE_2;

	ASSERT_EQ(0, send_byte(fd, 'A'));
	EXPECT_TRUE(vfd_no_violations(&self->vfd));
	ASSERT_EQ(0, ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &too_fast));
	ASSERT_EQ(0, send_byte(fd, 'A'));
	EXPECT_TRUE(tripped(&self->vfd, SIM_FRAMING, "too fast"));
	ASSERT_EQ(0, ioctl(fd, SPI_IOC_WR_MODE, &mode));
	ASSERT_EQ(0, send_byte(fd, 'A'));
	EXPECT_TRUE(tripped(&self->vfd, SIM_FRAMING, "mode"));
	EXPECT_EQ(3, vfd_stats(&self->vfd).messages);
}

TEST_F(serial, spi_too_soon_after_busy)
{
	int fd = plug_spidev(&self->vfd, SPEC(K610, BUS_SPI, SPIDEV, .slowness = 10000),
			     SPI_MODE_0);

	ASSERT_EQ(0, send_byte(fd, RETURN));
	ASSERT_EQ(0, send_byte(fd, RETURN));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "too soon"));
}

TEST_F(serial, spi_chip_select)
{
	int fd = plug_spidev(&self->vfd, SPEC(GU800, BUS_SPI, SPIDEV), SPI_MODE_3);
	const u8 bytes[] = { GU800_BRIGHT, GU800_BRIGHT }, mode = SPI_MODE_3 | SPI_NO_CS;

	ASSERT_LE(0, lines_request(self->vfd.gpiochip, LINE_BUSY, HOST_LINES, IDLE));
	ASSERT_EQ(0, write_all(fd, bytes, sizeof(bytes)));
	EXPECT_EQ(1, vfd_violations(&self->vfd, SIM_CHIP_SELECT));
	ASSERT_EQ(0, ioctl(fd, SPI_IOC_WR_MODE, &mode));
	ASSERT_EQ(0, send_byte(fd, GU800_BRIGHT));
	EXPECT_EQ(2, vfd_violations(&self->vfd, SIM_CHIP_SELECT));
	EXPECT_EQ(1, vfd_stats(&self->vfd).bytes);
	vfd_forgive_garbage(&self->vfd);
}

TEST_F(serial, bytes_during_frp)
{
	int fd = plug_spidev(&self->vfd, SPEC(GU800, BUS_SPI, SPIDEV), SPI_MODE_3);

	ASSERT_LE(0, lines_request(self->vfd.gpiochip, LINE_BUSY, HOST_LINES, IDLE));
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(0, send_byte(fd, GU800_BRIGHT));

	/* FRP is high for 16 % of the time. */
	EXPECT_LE(8, vfd_stats(&self->vfd).frp_bytes);
	EXPECT_GE(32, vfd_stats(&self->vfd).frp_bytes);
}

/*
 * A program cannot time nanoseconds, so it gets a module that is this much slower. The hold time
 * must still fit the 16 bits of a transfer's delay.
 */
#define SLOWNESS	400000

static u16 slow_us(unsigned int ns)
{
	return ns * SLOWNESS / NS_PER_US;
}

/* Sends one byte with CS low for @setup before it and @hold after it. */
static int send_framed(int fd, unsigned int setup, unsigned int hold)
{
	const u8 byte = GU800_BRIGHT;
	struct spi_ioc_transfer transfers[] = {
		{ .delay_usecs = slow_us(setup) },
		{ .tx_buf = (uintptr_t)&byte, .len = 1 },
		{ .delay_usecs = slow_us(hold) },
	};

	return ioctl(fd, SPI_IOC_MESSAGE(3), transfers);
}

TEST_F(serial, spi_select_times)
{
	int fd = plug_spidev(&self->vfd, SPEC(GU800, BUS_SPI, SPIDEV, .slowness = SLOWNESS),
			     SPI_MODE_3);
	int lines = lines_request(self->vfd.gpiochip, LINE_BUSY, HOST_LINES, IDLE);

	sleep_us(slow_us(100));
	ASSERT_EQ(1, send_framed(fd, 41, 151));
	EXPECT_TRUE(vfd_no_violations(&self->vfd));
	ASSERT_EQ(1, send_framed(fd, 41, 151));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "high too briefly"));
	sleep_us(slow_us(100));
	ASSERT_EQ(1, send_framed(fd, 10, 151));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "first clock"));
	sleep_us(slow_us(100));
	ASSERT_EQ(1, send_framed(fd, 41, 50));
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "last clock"));
	lines_set(lines, LINE(DC), 0);
	EXPECT_TRUE(tripped(&self->vfd, SIM_PIN_TIMING, "C/D"));
}

/* A UART has no character device here, so the driver is given a wrong description. */
static bool misleads_uart(struct vfd *vfd, const struct vfd_spec *spec)
{
	return !vfd_attach(vfd, spec) && vfd_violations(vfd, SIM_FRAMING) > 0 &&
	       !vfd_unbind(vfd) && !vfd_forgive_garbage(vfd) && !vfd_forgive(vfd, SIM_STORED);
}

TEST_F(serial, uart_wrong_rate)
{
	EXPECT_TRUE(misleads_uart(&self->vfd, SPEC(GU7000, BUS_UART,
						   .props = "current-speed = <19200>;")));
}

TEST_F(serial, uart_wrong_parity)
{
	EXPECT_TRUE(misleads_uart(&self->vfd, SPEC(K610, BUS_UART,
						   .props = "noritake,even-parity;")));
}

TEST_F(serial, uart_overrun)
{
	static const u8 wait_half_a_second[] = { 0x1f, 0x28, 0x61, 0x01, 0x01 };

	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU7000, BUS_UART)));
	ASSERT_EQ(0, vfd_feed(&self->vfd, wait_half_a_second, sizeof(wait_half_a_second), false));
	vfd_picture(&self->vfd, &self->picture);
	picture_noise(&self->picture, &self->seed);
	ASSERT_EQ(0, vfd_draw(&self->vfd, &self->picture));
	ASSERT_EQ(0, vfd_unbind(&self->vfd));
	EXPECT_LT(0, vfd_violations(&self->vfd, SIM_OVERRUN));
	vfd_forgive_garbage(&self->vfd);
}

TEST_F(serial, a_crash_leaves_no_display)
{
	char path[VFD_PATH_MAX];
	int status;

	if (!fork()) {
		if (!vfd_plug(&self->vfd, SPEC(GU7000, BUS_PARALLEL, NO_DRIVER)))
			raise(SIGKILL);
		_exit(EXIT_FAILURE);
	}
	ASSERT_LT(0, wait(&status));
	EXPECT_TRUE(WIFSIGNALED(status));
	EXPECT_FALSE(find_path(path, sizeof(path), "/sys/devices/platform/vfd-sim-*"));
}

static u64 work_of(const struct vfd *vfd, const char *bytes, size_t size)
{
	return vfd_mark(vfd) || vfd_feed(vfd, bytes, size, false) ? 0 : vfd_stats(vfd).work_ns;
}

#define WORK(bytes)	work_of(&self->vfd, bytes, sizeof(bytes) - 1)

TEST_F(serial, each_pace_reaches_the_module)
{
	const struct sim_times nominal = SIM_GU7000_TIMES;

	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU7900, BUS_UART, NO_DRIVER,
					       .pace = { 200, 50, 150, 250, 350, 550, 650, 750 })));
	EXPECT_EQ(8 * nominal.byte, WORK("\x1f\x02\x1f$\0\0\x07\0"));
	EXPECT_EQ(3 * nominal.character, WORK("A"));
	EXPECT_EQ(7 * nominal.scroll, WORK("\n"));
	EXPECT_EQ(5 * nominal.clear, WORK("\f"));
	EXPECT_EQ(22 * nominal.byte + 11 * 100 * nominal.copy,
		  WORK("\x1f(d \0\0\0\0\x02\0\0\0\0\0\0\x01\0\0\x64\0\x08\0\x01"));
	EXPECT_EQ(2 * nominal.byte + 13 * nominal.setting, WORK("\x1fX\x04"));
	EXPECT_EQ(11 * nominal.byte, WORK("\x1f\x03\x1fs\x02\x1f$\xfb\0\0\0"));
	EXPECT_EQ(7 * nominal.scroll + 15 * nominal.effect, WORK("\t"));
}

TEST_F(serial, rewrite_mode_shows_in_the_stats)
{
	const struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU7900, BUS_UART, NO_DRIVER)));
	ASSERT_NE(0, WORK("\x1c|M\xd0MODEINxyz"));
	EXPECT_TRUE(tripped(vfd, SIM_BAD_COMMAND, "no such command"));
	EXPECT_TRUE(vfd_stats(vfd).rewriting);
	ASSERT_NE(0, WORK("E\xba"));
	EXPECT_FALSE(vfd_stats(vfd).rewriting);
	EXPECT_EQ(3, vfd_stats(vfd).stray_rewrite_bytes);
}

TEST_F(serial, quirks_reach_the_module)
{
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU7000, BUS_UART, NO_DRIVER,
					       .quirks = QUIRK_INIT_CLEARS)));
	picture_init(&self->picture, 256, 64);
	EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
}

FIXTURE(i2c) {
	struct vfd vfd;
	int fd;
};

FIXTURE_SETUP(i2c)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(K610, BUS_I2C, NO_DRIVER)));
	self->fd = open_child(self->vfd.device, "../i2c-dev/i2c-*");
	ASSERT_EQ(0, ioctl(self->fd, I2C_SLAVE, 0x70));
}

/* An adapter cannot be removed while its node is open. */
FIXTURE_TEARDOWN(i2c)
{
	close(self->fd);
	EXPECT_TRUE(vfd_finish(&self->vfd));
}

TEST_F(i2c, wrong_address)
{
	ASSERT_EQ(0, ioctl(self->fd, I2C_SLAVE, 0x38));
	EXPECT_EQ(-EREMOTEIO, send_byte(self->fd, RETURN));
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_F(i2c, overrun)
{
	ASSERT_EQ(0, write_all(self->fd, "AB", 2));
	EXPECT_TRUE(tripped(&self->vfd, SIM_OVERRUN, "busy"));
	EXPECT_EQ(3 * 90 * NS_PER_US, vfd_stats(&self->vfd).wire_ns);
}

/* Sends "ABC" under a fault that begins after one byte, and reads the module's checksum. */
static int sum_with_fault(const struct vfd *vfd, int fd, enum vfd_fault fault)
{
	u8 sum;

	vfd_fault_begin(vfd, fault, 1);
	for (u8 byte = 'A'; byte <= 'C'; byte++)
		send_byte(fd, byte);
	vfd_fault_end(vfd, fault);
	sleep_ms(50);

	if (send_byte(fd, 0x1b) || send_byte(fd, 0x43) || read(fd, &sum, 1) != 1)
		return -errno;

	return (u8)(sum - 0x1b - 0x43);
}

TEST_F(i2c, faults)
{
	EXPECT_EQ('A', sum_with_fault(&self->vfd, self->fd, FAULT_STUCK));
	EXPECT_EQ('A', sum_with_fault(&self->vfd, self->fd, FAULT_UNPLUGGED));
	EXPECT_EQ('A', sum_with_fault(&self->vfd, self->fd, FAULT_DEAF));
	EXPECT_EQ('A', sum_with_fault(&self->vfd, self->fd, FAULT_BUS_ERROR));
	EXPECT_EQ('A' + 'C', sum_with_fault(&self->vfd, self->fd, FAULT_BUS_ERROR_ONCE));
	EXPECT_EQ('A' + 'C', sum_with_fault(&self->vfd, self->fd, FAULT_DROP));
	EXPECT_EQ('A' + 'C' + 'C', sum_with_fault(&self->vfd, self->fd, FAULT_CORRUPT));
	EXPECT_EQ(0, sum_with_fault(&self->vfd, self->fd, FAULT_POWER_LOSS));
	EXPECT_EQ(1, vfd_stats(&self->vfd).power_ups);
}

TEST_F(i2c, feed_and_watch)
{
	struct picture expected;

	ASSERT_EQ(0, vfd_feed(&self->vfd, "A", 1, false));
	ASSERT_EQ(0, vfd_watch(&self->vfd, true));
	ASSERT_EQ(0, send_byte(self->fd, 'B'));
	ASSERT_EQ(0, send_byte(self->fd, RETURN));
	EXPECT_EQ(1, vfd_stats(&self->vfd).changes);
	picture_init(&expected, 256, 32);
	picture_text(&expected, 0, 0, "AB");
	EXPECT_TRUE(vfd_shows(&self->vfd, &expected));
}

TEST_HARNESS_MAIN
