/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of the text and raw nodes share. The macros need a fixture's self->vfd. */
#ifndef LIB_TEXT_H
#define LIB_TEXT_H

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "cells.h"
#include "fixture.h"

/* Begins one of charlcd's own sequences. */
#define LCD		"\033[L"

/* A string literal that may hold 00h, as two arguments */
#define BYTES(...)	"" __VA_ARGS__, sizeof(__VA_ARGS__) - 1

#define CTS		.handshake = HANDSHAKE_CTS
#define BUSY		.handshake = HANDSHAKE_GPIO
#define STATUS		.handshake = HANDSHAKE_STATUS

/* A reset spares probe its padding, which takes longer to emulate than most tests. */
#define RESET		.reset = true

/* Adds the five models, wired to start quickly. */
#define QUICK_MODELS(...)							\
	VFD_VARIANT(__VA_ARGS__, gu7000, GU7000, BUS_UART, RESET);		\
	VFD_VARIANT(__VA_ARGS__, gu7900, GU7900, BUS_UART, RESET);		\
	VFD_VARIANT(__VA_ARGS__, gu800, GU800, BUS_SPI, RESET);			\
	VFD_VARIANT(__VA_ARGS__, k610, K610, BUS_UART);				\
	VFD_VARIANT(__VA_ARGS__, k612, K612, BUS_UART);				\
	struct vfd_spec

#define PRINT(text)	ASSERT_EQ(0, vfd_print(&self->vfd, text))
#define SHOWS(text)	EXPECT_TRUE(cells_show(&self->vfd, text))

static inline bool is_model(const struct vfd *vfd, const char *model)
{
	return !strcmp(vfd->spec.model, model);
}

static inline bool is_7000_series(const struct vfd *vfd)
{
	return is_model(vfd, GU7000) || is_model(vfd, GU7900);
}

static inline int open_tty(const char *path, int flags)
{
	int fd = open(path, O_RDWR | O_NOCTTY | flags);

	return fd < 0 ? -errno : fd;
}

/* Whether the module is sent nothing for so long. This sets the mark. */
static inline bool stays_quiet(const struct vfd *vfd, unsigned int ms)
{
	vfd_mark(vfd);
	sleep_ms(ms);

	return !vfd_stats(vfd).bytes;
}

#endif
