// SPDX-License-Identifier: GPL-2.0-only
/* Reading a module's answers from the raw node, as its writer or beside it */

#include <poll.h>
#include <sys/wait.h>

#include "power.h"
#include "raw.h"

/* Reads exactly @size bytes, and sees that no more follow. */
static bool replied(int fd, const void *bytes, size_t size)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };
	u8 seen[64];
	size_t len = 0;
	ssize_t got;

	while (poll(&input, 1, 300) > 0 && (got = read(fd, seen + len, sizeof(seen) - len)) > 0)
		len += got;
	if (len == size && !memcmp(seen, bytes, size))
		return true;

	note("%zu bytes came for %zu:", len, size);
	for (size_t i = 0; i < len; i++)
		note("  %02x", seen[i]);

	return false;
}

VFD_FIXTURE(replies);
VFD_VARIANT(replies, uart, K610, BUS_UART, .replies = true);
VFD_VARIANT(replies, uart_undeclared, K610, BUS_UART);
VFD_VARIANT(replies, spi, K610, BUS_SPI, .replies = true);
VFD_VARIANT(replies, spi_buffered, K610, BUS_SPI, RESET, BUSY, .replies = true, .buffered = true);
VFD_VARIANT(replies, i2c, K610, BUS_I2C, .replies = true);
VFD_VARIANT(replies, i2c_buffered, K610, BUS_I2C, .replies = true, .buffered = true);

TEST_F(replies, checksum_and_port)
{
	bool plain = !self->vfd.spec.buffered;
	const u8 sum[] = { 'C', (u8)('A' + 'B' + 0x1b + 'C') };
	int fd = open_tty(self->vfd.raw, 0);

	/* The driver's own conversation is not the program's to read. */
	EXPECT_TRUE(replied(fd, "", 0));

	ASSERT_EQ(0, write_all(fd, BYTES("\031\033B\033C")));
	ASSERT_EQ(0, tcdrain(fd));
	sleep_ms(50);
	ASSERT_EQ(0, tcflush(fd, TCIFLUSH));
	ASSERT_EQ(0, write_all(fd, BYTES("AB\033C")));
	EXPECT_TRUE(replied(fd, sum + plain, sizeof(sum) - plain));

	/* A terminal would take 0Dh and 13h for itself. */
	for (const char *levels = "\r\023"; *levels; levels++) {
		const u8 port[] = { 'I', *levels };
		const u8 set_and_read[] = { 0x1b, 'O', *levels, 0x1b, 'R' };

		ASSERT_EQ(0, vfd_set_port(&self->vfd, *levels));
		ASSERT_EQ(0, write_all(fd, set_and_read, sizeof(set_and_read)));
		EXPECT_TRUE(replied(fd, port + plain, sizeof(port) - plain));
	}

	/* Bytes that only look like a question */
	ASSERT_EQ(0, write_all(fd, BYTES("\030\002\033C")));
	EXPECT_TRUE(replied(fd, "", 0));

	/* An answer that was never read does not upset the driver. */
	ASSERT_EQ(0, write_all(fd, BYTES("\033C")));
	close(fd);
	PRINT("text");
	SHOWS("text");
	EXPECT_TRUE(faultless(&self->vfd));
}

VFD_FIXTURE(packets);
VFD_VARIANT(packets, uart, K610, BUS_UART, .packet_mode = true);
VFD_VARIANT(packets, spi, K610, BUS_SPI, .packet_mode = true);
VFD_VARIANT(packets, i2c, K610, BUS_I2C, .packet_mode = true);

TEST_F(packets, are_acknowledged)
{
	int fd = open_tty(self->vfd.raw, 0);

	ASSERT_EQ(0, write_all(fd, BYTES("\002\003\031Hi\312\003")));
	EXPECT_TRUE(replied(fd, BYTES("P")));
	ASSERT_EQ(0, write_all(fd, BYTES("\002\001!\0\003")));
	EXPECT_TRUE(replied(fd, BYTES("E")));
	EXPECT_TRUE(raw_shows(&self->vfd, "Hi"));

	ASSERT_EQ(0, write_all(fd, BYTES("\002\040cut short")));
	close(fd);
	PRINT("text");
	SHOWS("text");
}

VFD_FIXTURE(echo);
VFD_VARIANT(echo, declared, K612, BUS_UART, .replies = true);
VFD_VARIANT(echo, undeclared, K612, BUS_UART);

TEST_F(echo, is_the_programs_own)
{
	int fd;

	ASSERT_EQ(0, file_printf(NULL, self->vfd.tty, "the driver's bytes"));
	fd = open_tty(self->vfd.raw, 0);
	ASSERT_EQ(0, write_all(fd, BYTES("\020Hi")));
	EXPECT_TRUE(replied(fd, BYTES("\020Hi")));
	close(fd);
}

static int open_reader(const struct vfd *vfd)
{
	int fd = open(vfd->raw, O_RDONLY | O_NOCTTY);

	return fd < 0 ? -errno : fd;
}

VFD_FIXTURE(readers);
VFD_VARIANT(readers, k612, K612, BUS_UART, CTS);

TEST_F(readers, hear_writers_that_come_and_go)
{
	int reader = open_reader(&self->vfd);

	ASSERT_LE(0, reader);
	SEND("\020\033Tone");
	EXPECT_TRUE(raw_shows(&self->vfd, "one"));
	SEND(" two");
	EXPECT_TRUE(replied(reader, BYTES("\020\033Tone two")));

	/* The session lasts until the last of them has gone. */
	ASSERT_EQ(0, file_printf(NULL, self->vfd.tty, "text"));
	EXPECT_EQ(-EBUSY, vfd_sync(&self->vfd));
	close(reader);
	ASSERT_EQ(0, vfd_sync(&self->vfd));
	SHOWS("text");
	EXPECT_TRUE(faultless(&self->vfd));
}

TEST_F(readers, do_not_disturb_the_writer)
{
	int writer = open_tty(self->vfd.raw, 0);
	char command[VFD_PATH_MAX + 32];

	ASSERT_EQ(0, write_all(writer, BYTES("\020\033Tone")));
	snprintf(command, sizeof(command), "stty -F %s 19200 raw -echo", self->vfd.raw);
	EXPECT_EQ(0, system(command));
	EXPECT_EQ(-EBUSY, open_tty(self->vfd.raw, 0));
	EXPECT_EQ(-1, open(self->vfd.raw, O_WRONLY));

	ASSERT_EQ(0, write_all(writer, BYTES(" two")));
	EXPECT_TRUE(replied(writer, BYTES("\020\033Tone two")));
	close(writer);
}

TEST_F(readers, are_kept_from_an_exclusive_writer)
{
	int fd = open_reader(&self->vfd);

	EXPECT_EQ(-EBUSY, open_tty(self->vfd.raw, O_EXCL));
	EXPECT_EQ(0, system("vfdctl run 1 2>&1 | grep -q 'another program has the raw tty'"));
	close(fd);

	fd = open_tty(self->vfd.raw, O_EXCL);
	EXPECT_EQ(-EBUSY, open_reader(&self->vfd));
	ASSERT_EQ(0, write_all(fd, BYTES("\020mine")));
	EXPECT_TRUE(replied(fd, BYTES("\020mine")));
	close(fd);
	EXPECT_EQ(0, close(open_reader(&self->vfd)));
}

TEST_F(readers, do_not_keep_a_killed_writers_bytes)
{
	int reader = open_reader(&self->vfd);
	pid_t pid = fork();

	if (!pid) {
		int fd = open_tty(self->vfd.raw, 0);

		for (int i = 0; i < 1000; i++)
			write_all(fd, BYTES("\020."));
		raise(SIGKILL);
	}
	ASSERT_EQ(pid, waitpid(pid, NULL, 0));

	/* Two seconds' worth was queued; only the write in progress is finished. */
	sleep_ms(400);
	EXPECT_TRUE(stays_quiet(&self->vfd, 500));
	SEND("\020\033Tnext");
	EXPECT_TRUE(raw_shows(&self->vfd, "next"));
	close(reader);
}

TEST_F(readers, can_leave_while_the_writer_is_closing)
{
	int reader = open_reader(&self->vfd);
	pid_t pid = fork();

	if (!pid) {
		int fd = open_tty(self->vfd.raw, 0);

		close(reader);
		_exit(vfd_fault_begin(&self->vfd, FAULT_STUCK, 0) ?:
		      write_all(fd, BYTES("\020\033Tlate")) ?: close(fd));
	}
	sleep_ms(2000);
	EXPECT_EQ(0, close(open_reader(&self->vfd)) ?: close(reader));
	EXPECT_EQ(0, waitpid(pid, NULL, WNOHANG));

	ASSERT_EQ(0, vfd_fault_end(&self->vfd, FAULT_STUCK));
	ASSERT_EQ(pid, waitpid(pid, NULL, 0));
	EXPECT_TRUE(raw_shows(&self->vfd, "late"));
}

TEST_F(readers, do_not_keep_a_failed_session)
{
	int reader = open_reader(&self->vfd);

	ASSERT_EQ(0, suspend_devices());
	EXPECT_EQ(0, close(open_reader(&self->vfd)));
	ASSERT_EQ(0, suspend_devices());
	SEND("\020\033Tagain");
	EXPECT_TRUE(replied(reader, BYTES("\020\033Tagain")));
	EXPECT_TRUE(raw_shows(&self->vfd, "again"));
	close(reader);
}

TEST_HARNESS_MAIN
