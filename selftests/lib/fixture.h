/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The one header that a test program needs. A whole program:
 *
 *	#include "fixture.h"
 *
 *	VFD_FIXTURE(drawing);
 *	VFD_ALL_PAIRS(drawing);
 *	VFD_VARIANT(drawing, fast, GU7000, BUS_UART, .baud = 115200);
 *
 *	TEST_F(drawing, noise)
 *	{
 *		picture_noise(&self->picture, &self->seed);
 *		ASSERT_EQ(0, vfd_draw(&self->vfd, &self->picture));
 *		EXPECT_TRUE(vfd_shows(&self->vfd, &self->picture));
 *	}
 *
 *	TEST_HARNESS_MAIN
 *
 * The harness's time limit, 30 s unless TEST_F_TIMEOUT() gives another, is in
 * virtual time.
 */
#ifndef LIB_FIXTURE_H
#define LIB_FIXTURE_H

#include "kselftest_harness.h"

#include "glass.h"

/* Ends a test or a set-up as skipped on a machine without the simulator. */
#define VFD_NEED_SIMULATOR() do {						\
	if (!vfd_have_simulator())						\
		SKIP(_exit(KSFT_SKIP), "the simulator is not loaded");		\
} while (0)

/*
 * The macros below make definitions, and end in a declaration that takes the
 * caller's semicolon. Where the arguments are "...", they are a fixture's name.
 */

/* Gives a fixture variants that each hold a description, variant->spec. */
#define VFD_VARIANTS(name)							\
	FIXTURE_VARIANT(name) { struct vfd_spec spec; };			\
	struct vfd_spec

/* Adds a variant; what follows its name initialises a &struct vfd_spec. */
#define VFD_VARIANT(fixture, name, ...)						\
	FIXTURE_VARIANT_ADD(fixture, name) { .spec = { __VA_ARGS__ } };		\
	struct vfd_spec

/* Adds the twelve of vfd_pairs[]. */
#define VFD_ALL_PAIRS(...)							\
	VFD_VARIANT(__VA_ARGS__, gu7000_uart, GU7000, BUS_UART);		\
	VFD_VARIANT(__VA_ARGS__, gu7000_parallel, GU7000, BUS_PARALLEL);	\
	VFD_VARIANT(__VA_ARGS__, gu7900_uart, GU7900, BUS_UART);		\
	VFD_VARIANT(__VA_ARGS__, gu7900_parallel, GU7900, BUS_PARALLEL);	\
	VFD_VARIANT(__VA_ARGS__, gu800_spi, GU800, BUS_SPI);			\
	VFD_VARIANT(__VA_ARGS__, gu800_i80, GU800, BUS_I80);			\
	VFD_VARIANT(__VA_ARGS__, gu800_m68, GU800, BUS_M68);			\
	VFD_VARIANT(__VA_ARGS__, k610_uart, K610, BUS_UART);			\
	VFD_VARIANT(__VA_ARGS__, k610_spi, K610, BUS_SPI);			\
	VFD_VARIANT(__VA_ARGS__, k610_i2c, K610, BUS_I2C);			\
	VFD_VARIANT(__VA_ARGS__, k610_parallel, K610, BUS_PARALLEL);		\
	VFD_VARIANT(__VA_ARGS__, k612_uart, K612, BUS_UART);			\
	struct vfd_spec

/* Adds each of the five models on one bus. */
#define VFD_ALL_MODELS(...)							\
	VFD_VARIANT(__VA_ARGS__, gu7000, GU7000, BUS_UART);			\
	VFD_VARIANT(__VA_ARGS__, gu7900, GU7900, BUS_UART);			\
	VFD_VARIANT(__VA_ARGS__, gu800, GU800, BUS_SPI);			\
	VFD_VARIANT(__VA_ARGS__, k610, K610, BUS_UART);				\
	VFD_VARIANT(__VA_ARGS__, k612, K612, BUS_UART);				\
	struct vfd_spec

#define VFD_FIXTURE_BASE(...)							\
	FIXTURE(__VA_ARGS__) {							\
		struct vfd vfd;							\
		struct picture picture;						\
		u32 seed;							\
	};									\
	VFD_VARIANTS(__VA_ARGS__);						\
	FIXTURE_TEARDOWN(__VA_ARGS__)						\
	{									\
		EXPECT_TRUE(vfd_finish(&self->vfd));				\
	}									\
	struct vfd

/*
 * A fixture that attaches its variant's display as self->vfd, and fails the
 * test if there was any violation. self->picture is dark and of the display's
 * size, and self->seed is for random drawing. It needs at least one variant.
 */
#define VFD_FIXTURE(...)							\
	VFD_FIXTURE_BASE(__VA_ARGS__);						\
	FIXTURE_SETUP(__VA_ARGS__)						\
	{									\
		VFD_NEED_SIMULATOR();						\
		ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));		\
		vfd_picture(&self->vfd, &self->picture);			\
	}									\
	struct vfd

/* The same, but each test attaches self->vfd itself, and variants are optional. */
#define VFD_EMPTY_FIXTURE(...)							\
	VFD_FIXTURE_BASE(__VA_ARGS__);						\
	FIXTURE_SETUP(__VA_ARGS__)						\
	{									\
		VFD_NEED_SIMULATOR();						\
	}									\
	struct vfd

#endif
