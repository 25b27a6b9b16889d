/* SPDX-License-Identifier: GPL-2.0-only */
/* A fixture named "bus" for every family, sibling size and kind of pacing */
#ifndef JIG_VARIANTS_H
#define JIG_VARIANTS_H

#include "kselftest_harness.h"
#include "pictures.h"
#include "jig.h"

/* The driver must be right under either reading of these. */
#define OTHER_MD3	(QUIRK_SCROLL_CLEARS_CELL | QUIRK_DEFINE_RESETS_MODE)

FIXTURE(bus) {
	struct jig *w;
	struct vfd_box glass;
	struct vfd_bitmap picture;
	u64 seed;
};

FIXTURE_VARIANT(bus) {
	bool handshake;
	struct sim_config config;
};

/* A parallel bus without a handshake is the hardest test of the chips' times. */
FIXTURE_VARIANT_ADD(bus, gu7000) {
	.handshake = true,
	.config = { .model = "gu256x64d-7000" },
};

FIXTURE_VARIANT_ADD(bus, gu7000_timed) {
	.config = { .model = "gu256x64d-7000", .interface = SIM_PARALLEL },
};

FIXTURE_VARIANT_ADD(bus, gu7900) {
	.handshake = true,
	.config = { .model = "gu256x64d-7900bx" },
};

FIXTURE_VARIANT_ADD(bus, gu7900_timed) {
	.config = { .model = "gu256x64d-7900bx", .baud = 115200, .quirks = OTHER_MD3 },
};

FIXTURE_VARIANT_ADD(bus, gu7000_112x16) {
	.config = { .model = "gu-7000", .width = 112, .height = 16 },
};

FIXTURE_VARIANT_ADD(bus, gu7000_144x16) {
	.handshake = true,
	.config = { .model = "gu-7000", .width = 144, .height = 16 },
};

FIXTURE_VARIANT_ADD(bus, gu7000_280x16) {
	.handshake = true,
	.config = { .model = "gu-7000", .width = 280, .height = 16 },
};

FIXTURE_VARIANT_ADD(bus, gu7000_160x32_by_dots) {
	.handshake = true,
	.config = { .model = "gu-7000", .width = 160, .height = 32,
		    .quirks = QUIRK_SCROLL_BY_DOTS | OTHER_MD3 },
};

FIXTURE_VARIANT_ADD(bus, gu7000_128x64) {
	.handshake = true,
	.config = { .model = "gu-7000", .width = 128, .height = 64 },
};

FIXTURE_VARIANT_ADD(bus, gu7003_140x32) {
	.config = { .model = "gu-7003", .width = 140, .height = 32, .interface = SIM_SPI },
};

FIXTURE_VARIANT_ADD(bus, gu800) {
	.config = { .model = "gu128x64-800a", .interface = SIM_SPI },
};

FIXTURE_VARIANT_ADD(bus, gu800_parallel) {
	.config = { .model = "gu128x64-800a", .interface = SIM_PARALLEL },
};

FIXTURE_VARIANT_ADD(bus, k610) {
	.handshake = true,
	.config = { .model = "gu256x32d-k610a8" },
};

FIXTURE_VARIANT_ADD(bus, k610_timed) {
	.config = { .model = "gu256x32d-k610a8", .interface = SIM_PARALLEL },
};

FIXTURE_VARIANT_ADD(bus, k610_64x16) {
	.config = { .model = "gu-k610a", .width = 64, .height = 16, .baud = 76800 },
};

FIXTURE_VARIANT_ADD(bus, k610_126x32) {
	.handshake = true,
	.config = { .model = "gu-k610a", .width = 126, .height = 32, .baud = 1200 },
};

FIXTURE_VARIANT_ADD(bus, k610_240x64) {
	.config = { .model = "gu-k610a", .width = 240, .height = 64, .interface = SIM_SPI },
};

FIXTURE_VARIANT_ADD(bus, k612) {
	.handshake = true,
	.config = { .model = "gu256x16m-k612c5", .splash = true },
};

FIXTURE_VARIANT_ADD(bus, k612_web) {
	.config = { .model = "gu256x16m-k612c5", .web_mode = true, .baud = 19200 },
};

FIXTURE_VARIANT_ADD(bus, k612_address_1e) {
	.config = { .model = "gu256x16m-k612c5", .address = 0x1e, .splash = true },
};

FIXTURE_VARIANT_ADD(bus, k612_web_address_2) {
	.handshake = true,
	.config = { .model = "gu256x16m-k612c5", .address = 2, .web_mode = true },
};

/* The module is started as the driver starts it, and is blank and lit. */
FIXTURE_SETUP(bus)
{
	self->w = jig_open(&variant->config, variant->handshake);
	self->glass = vfd_screen_box(self->w->enc);
	self->picture = (struct vfd_bitmap){};
	self->seed = self->glass.width * self->glass.height + variant->handshake;

	self->w->chip->resync(self->w->enc, false);
	jig_start(self->w);
	jig_flush(self->w);
	ASSERT_STREQ("", jig_fault(self->w, &self->picture));
}

FIXTURE_TEARDOWN(bus)
{
	jig_close(self->w);
}

#endif
