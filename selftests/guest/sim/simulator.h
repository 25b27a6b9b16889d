/* SPDX-License-Identifier: GPL-2.0-only */
/* For the tests that take the driver's place, and break one of the simulator's rules each. */
#ifndef GUEST_SIMULATOR_H
#define GUEST_SIMULATOR_H

#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

#include "fixture.h"
#include "lines.h"

#define NO_DRIVER	.props = "compatible = \"none\";"
#define SPIDEV		.props = "compatible = \"rohm,dh2228fv\";"

#define HOST_LINES	(LINE(BUSY) - 1)
#define IDLE		(LINE(WR) | LINE(RD) | LINE(RESET) | LINE(DC))

/* Commands of one byte. */
#define RETURN		0x0d
#define GU800_BRIGHT	0x40

/* Whether @kind was counted, for a cause that contains @cause. It is then forgiven. */
static inline bool tripped(const struct vfd *vfd, enum sim_violation kind, const char *cause)
{
	if (vfd_violations(vfd, kind) > 0 && strstr(vfd_last_violation(vfd), cause))
		return !vfd_forgive(vfd, kind);

	note("wanted \"%s\"; the last violation is \"%s\"", cause, vfd_last_violation(vfd));
	return false;
}

static inline int open_child(const char *parent, const char *pattern)
{
	char path[VFD_PATH_MAX], node[VFD_PATH_MAX + 8];

	if (!find_path(path, sizeof(path), "%s/%s", parent, pattern))
		return -ENOENT;

	snprintf(node, sizeof(node), "/dev/%s", basename(path));
	return open(node, O_RDWR);
}

static inline int plug_spidev(struct vfd *vfd, const struct vfd_spec *spec, u8 mode)
{
	int fd = vfd_plug(vfd, spec) ?: open_child(vfd->device, "spidev/spidev*");

	return fd < 0 || !ioctl(fd, SPI_IOC_WR_MODE, &mode) ? fd : -errno;
}

static inline int send_byte(int fd, u8 byte)
{
	int err = write_all(fd, &byte, 1);

	sleep_ms(2);
	return err;
}

#endif
