// SPDX-License-Identifier: GPL-2.0-only
/* The families' figures, and the table of models */

#include <linux/array_size.h>
#include <linux/string.h>

#include "common.h"

/*
 * The times are from sections 5.2.2, 5.3.2 and 5.4 of the GU256X64D-7000's datasheet.
 * Synchronous serial, which only the 7003 has, is from application note APF200.
 */
static const struct vfd_family gu7000 = {
	.chip = &vfd_gu7000_chip,
	.abilities = VFD_HAS_BUSY | VFD_HAS_STATUS | VFD_HAS_WR | VFD_HAS_MD3,
	.busy_meaning = VFD_BUSY_NOT_EMPTY,
	.bauds = { 9600, 19200, 38400, 115200 },
	.default_baud = 38400,
	.brightness = 8,
	.reset_us = 1000,
	.boot_ms = 100,
	.busy_lag_ns = 20000,
	.busy_rest_ns = 1500,
	.setup_ns = 50,
	.strobe_ns = 100,
	.hold_ns = 100,
	.spi_max_hz = 2000000,
	.spi_mode3 = true,
	.spi_lsb_first = true,
	.spi_dummy = '`',
	.spi_no_cs = true,
};

/* Nobody states the M68 timing, so both parallel modes get the i80's, doubled. */
static const struct vfd_family gu800 = {
	.chip = &vfd_gu800_chip,
	.abilities = VFD_HAS_DC | VFD_HAS_FRP | VFD_HAS_PARALLEL_CS | VFD_HAS_WR | VFD_HAS_ENABLE,
	.brightness = 16,
	.reset_us = 2000,
	.boot_ms = 2,
	.setup_ns = 80,
	.strobe_ns = 300,
	.hold_ns = 300,
	.spi_max_hz = 5000000,
	.spi_mode3 = true,
	.spi_dummy = 0x84,	/* the address mode; one bit late, a brightness */
};

/*
 * The times are from the datasheet's "Reset Timing" and "Parallel Communication". The
 * reset pulse is assumed, and the SPI clock is one that other drivers have found to work.
 */
static const struct vfd_family k610 = {
	.chip = &vfd_k610_chip,
	.abilities = VFD_HAS_BUSY | VFD_HAS_ENABLE | VFD_HAS_PORT | VFD_HAS_PARITY |
		     VFD_HAS_OPTIONAL_BUFFER | VFD_HAS_PACKETS | VFD_HAS_CHECKSUM,
	.busy_meaning = VFD_BUSY_FULL,
	.bauds = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 76800 },
	.default_baud = 19200,
	.brightness = 7,
	.reset_us = 1000,
	.boot_ms = 30,
	.slow_boot_ms = 30 + 480 * 9,
	.busy_lag_ns = 10000,
	.busy_rest_ns = 10000,
	.setup_ns = 125,
	.strobe_ns = 125,
	.hold_ns = 250,
	.spi_max_hz = 500000,
};

/* The datasheet states neither of these times, so both are assumed. */
static const struct vfd_family k612 = {
	.chip = &vfd_k612_chip,
	.abilities = VFD_HAS_BUSY | VFD_HAS_PARITY | VFD_HAS_WEB_MODE | VFD_HAS_ADDRESS |
		     VFD_HAS_ECHO,
	.busy_meaning = VFD_BUSY_WORKING,
	.bauds = { 9600, 19200 },
	.default_baud = 9600,
	.brightness = 1,
	.boot_ms = 500,
	.busy_lag_ns = 20000,
};

static const struct vfd_model vfd_models[] = {
#define VFD_MODEL(_name, _family, ...) { _name, &(_family), __VA_ARGS__ },
#include "../model-list.h"
#undef VFD_MODEL
};

/* Looks up a compatible without its vendor; NULL if there is none. */
const struct vfd_model *vfd_model_find(const char *name)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(vfd_models); i++)
		if (!strcmp(vfd_models[i].name, name))
			return &vfd_models[i];

	return NULL;
}
