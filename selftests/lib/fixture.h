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
#include "pairs.h"

/* Ends a test or a set-up as skipped on a machine without the simulator. */
#define VFD_NEED_SIMULATOR() do {					\
	if (!vfd_have_simulator())					\
		SKIP(return, "the simulator is not loaded");		\
} while (0)

/* Gives a fixture variants that each hold a description, variant->spec. */
#define VFD_VARIANTS(name) FIXTURE_VARIANT(name) { struct vfd_spec spec; }

/* Adds a variant; what follows its name initialises a &struct vfd_spec. */
#define VFD_VARIANT(fixture, name, ...) \
	FIXTURE_VARIANT_ADD(fixture, name) { .spec = { __VA_ARGS__ } }

#define VFD_PAIR_VARIANT(...) VFD_VARIANT(__VA_ARGS__);

/* Adds the twelve pairs, with no handshake. */
#define VFD_ALL_PAIRS(fixture) VFD_FOR_EACH_PAIR(VFD_PAIR_VARIANT, fixture)

/* Adds each of the five models on one bus. */
#define VFD_ALL_MODELS(fixture)						\
	VFD_VARIANT(fixture, gu7000, GU7000, BUS_UART);			\
	VFD_VARIANT(fixture, gu7900, GU7900, BUS_UART);			\
	VFD_VARIANT(fixture, gu800, GU800, BUS_SPI);			\
	VFD_VARIANT(fixture, k610, K610, BUS_UART);			\
	VFD_VARIANT(fixture, k612, K612, BUS_UART)

#define VFD_FIXTURE_BASE(name)						\
	FIXTURE(name) {							\
		struct vfd vfd;						\
		struct picture picture;					\
		u32 seed;						\
	};								\
	VFD_VARIANTS(name);						\
	FIXTURE_TEARDOWN(name)						\
	{								\
		EXPECT_TRUE(vfd_finish(&self->vfd));			\
	}

/*
 * A fixture that attaches its variant's display as self->vfd, and fails the
 * test if there was any violation. self->picture is dark and of the display's
 * size, and self->seed is for random drawing. It needs at least one variant.
 */
#define VFD_FIXTURE(name)						\
	VFD_FIXTURE_BASE(name)						\
	FIXTURE_SETUP(name)						\
	{								\
		VFD_NEED_SIMULATOR();					\
		ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));	\
		vfd_picture(&self->vfd, &self->picture);		\
	}

/* The same, but each test attaches self->vfd itself, and variants are optional. */
#define VFD_EMPTY_FIXTURE(name)						\
	VFD_FIXTURE_BASE(name)						\
	FIXTURE_SETUP(name)						\
	{								\
		VFD_NEED_SIMULATOR();					\
	}

#endif
