// SPDX-License-Identifier: GPL-2.0-only
/* The chips' brightness and text, and how they follow a program's own bytes */

#include <linux/bitrev.h>

#include "jig-variants.h"

static void set_cell(struct vfd_bitmap *picture, unsigned int col, unsigned int row,
		     const u8 *dots, bool reverse)
{
	unsigned int i;

	for (i = 0; i < VFD_CELL_WIDTH; i++) {
		u64 *column = &picture->col[col * VFD_CELL_WIDTH + i];

		*column &= ~vfd_band_rows(row);
		*column |= (u64)(u8)(reverse ? ~dots[i] : dots[i]) << (row * VFD_BAND_HEIGHT);
	}
}

/* Write a character of the module's own, and add it to @picture; returns its bytes. */
static unsigned int put_rom(struct jig *w, struct vfd_bitmap *picture, unsigned int col,
			    unsigned int row, u32 unicode, unsigned int page)
{
	u8 dots[VFD_CELL_WIDTH] = {};
	unsigned int i;

	for (i = 0; i < VFD_CELL_WIDTH - 1; i++)
		dots[i] = bitrev8(sim_glyph_column(unicode, i));
	set_cell(picture, col, row, dots, false);
	w->chip->put_char(w->enc, col, row, w->chip->rom_code(unicode, page), false);

	return jig_flush(w);
}

TEST_F(bus, light_sets_every_level_once)
{
	struct jig *w = self->w;
	unsigned int level;

	for (level = 0; level <= w->setup.model->family->brightness; level++) {
		w->chip->set_brightness(w->enc, level);
		jig_flush(w);
		EXPECT_EQ(level > 0, w->probe.m->powered);
		if (level)
			EXPECT_EQ(level, w->probe.m->brightness);
		w->chip->set_brightness(w->enc, level);
		EXPECT_EQ(0, w->stream.len);
	}
	EXPECT_STREQ("", jig_fault(w, &self->picture));
}

TEST_F(bus, characters_land_in_their_cells_for_a_few_bytes)
{
	unsigned int cols = self->glass.width / VFD_CELL_WIDTH;
	unsigned int rows = self->glass.height / VFD_BAND_HEIGHT;
	const struct vfd_move scroll = { .type = VFD_MOVE_UP, .dy = -VFD_BAND_HEIGHT };
	unsigned int round, cell = 0;
	struct jig *w = self->w;

	if (!jig_has(w, HAS_ROM))
		SKIP(return, "this family has no character generator");

	for (round = 0; round < 600; round++) {
		u32 unicode = seeded(&self->seed, 256);

		if (w->chip->rom_code(unicode, 0) < 0)
			continue;
		if (jig_has(w, HAS_DOWNLOAD) && !seeded(&self->seed, 16)) {
			w->chip->move(w->enc, &scroll, NULL, NULL);
			jig_flush(w);
			picture_shift(&self->picture, self->glass, 0, -VFD_BAND_HEIGHT);
			cell = cols * rows - 2;
		} else if (seeded(&self->seed, 2)) {
			cell = seeded(&self->seed, cols * rows);
		}
		cell = (cell + 1) % (cols * rows);
		/* The 7000 series leaves its scroll mode only before the last cell. */
		ASSERT_GE(w->setup.protocol == VFD_PROTOCOL_WEB ||
			  (jig_has(w, HAS_DOWNLOAD) && cell == cols * rows - 1) ? 9 : 7,
			  put_rom(w, &self->picture, cell % cols, cell / cols, unicode, 0));
		ASSERT_STREQ("", jig_fault(w, &self->picture)) TH_LOG("round %u", round);
	}
}

TEST_F(bus, download_characters_are_a_cache)
{
	struct jig *w = self->w;
	unsigned int i;

	if (!jig_has(w, HAS_DOWNLOAD))
		SKIP(return, "this family has no download characters");

	/* Glyph 0 is used every other time, so it outlasts the 39 that pass through. */
	for (i = 0; i < 80; i++) {
		unsigned int glyph = i % 2 ? i / 2 + 1 : 0;
		u8 dots[VFD_CELL_WIDTH] = { glyph, 0xff, ~glyph, 0x81, 0, 0x55 };
		u64 columns = 0;
		u16 code;

		memcpy(&columns, dots, sizeof(dots));
		code = w->chip->define_char(w->enc, le64toh(columns));
		ASSERT_EQ(i && !glyph, !w->stream.len);
		w->chip->put_char(w->enc, i % 17, i % 2, code, i % 3 == 0);
		set_cell(&self->picture, i % 17, i % 2, dots, i % 3 == 0);
		jig_flush(w);
		ASSERT_STREQ("", jig_fault(w, &self->picture));
	}
}

/* A download character is written between any two, since it shares its code with some. */
TEST_F(bus, every_code_of_every_page_is_its_character)
{
	unsigned int count = 0;
	struct jig *w = self->w;

	if (!jig_has(w, HAS_CODE_PAGES))
		SKIP(return, "this family has no code pages that a table confirms");

	for (u32 unicode = 0; unicode < 0x11000; unicode++) {
		for (unsigned int page = 0; page < w->chip->code_pages; page++) {
			const u8 dots[VFD_CELL_WIDTH] = { count % 20 + 1 };

			if (w->chip->rom_code(unicode, page) < 0)
				continue;
			w->chip->put_char(w->enc, 0, 0, w->chip->define_char(w->enc, *dots), false);
			set_cell(&self->picture, 0, 0, dots, false);
			put_rom(w, &self->picture, 1, 0, unicode, page);
			ASSERT_STREQ("", jig_fault(w, &self->picture))
				TH_LOG("U+%04X in page %u", unicode, page);
			count += unicode > '~';
		}
	}
	EXPECT_LT(400, count);
}

/* The driver's own streams stand in for a program's. */
TEST_F(bus, scan_paces_without_overrun_or_crawl)
{
	struct jig *w = self->w;
	u64 scanned = 0, stated = 0;
	unsigned int round, i;

	if (!jig_has(w, HAS_BYTE_STREAM))
		SKIP(return, "this family has no byte stream");

	w->chip->scan_begin(w->enc);
	w->setup.handshake = false;
	for (round = 0; round < 60; round++) {
		picture_change(&self->picture, self->glass, &self->seed);
		jig_plan(w, &self->picture, round % 2);
		for (i = 0; i < w->stream.len; i++) {
			stated += w->stream.bytes[i].busy_us;
			scanned += jig_raw(w, w->stream.bytes[i].value).busy_us;
			ASSERT_EQ(w->probe.m->idle,
				  w->chip->position(w->enc) == VFD_BETWEEN_COMMANDS);
		}
		w->stream.len = 0;
		ASSERT_STREQ("", jig_fault(w, &self->picture)) TH_LOG("round %u", round);
	}
	EXPECT_LT(scanned, stated * 3 / 2);
}

/* Pass bytes to a K610 as the raw node would; the scan must agree with it at each. */
static void follow_k610(struct __test_metadata *_metadata, const struct sim_config *config,
			const u8 *bytes, unsigned int len)
{
	struct jig *w = jig_open(config, false);
	struct sim_module *m = w->probe.m;
	unsigned int i;

	if (!config->packet_mode)
		jig_start(w);
	jig_flush(w);
	w->chip->scan_begin(w->enc);
	for (i = 0; i < len; i++) {
		struct vfd_scan scan = jig_raw(w, bytes[i]);

		ASSERT_EQ(m->idle, w->chip->position(w->enc) == VFD_BETWEEN_COMMANDS)
			TH_LOG("byte %u", i);
		ASSERT_EQ(m->reply_len, scan.reply_len) TH_LOG("byte %u", i);
		ASSERT_LE(m->family->ready_at(m, w->probe.now), w->paced_until)
			TH_LOG("byte %u", i);
		m->reply_len = 0;
	}
	jig_close(w);
}

TEST(k610_scan_follows_every_command)
{
	static const u8 bytes[] = {
		/* Moves, dots, fonts and text */
		0x08, 0x09, 0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x10, 0x1b, 0x10, 0x16, 0x17,
		0x1c, 0x1e, 0x1d, 'T', 0x60,
		/* Areas and graphics, with parameters that look like commands */
		0x11, 1, 2, 0x1b, 0x12, 0x15, 1, 2, 0x1b, 0x12,
		0x10, 0, 0, 0x18, 3, 0x1b, 'C', 0x60,
		/* Replies, the port, power and brightness */
		0x1b, 'C', 0x1b, 'R', 0x1b, 'O', 0x1b, 0x1b, 'F', 0x1b, 'P', 0x1b, 0xfa,
		/* The EEPROM */
		0x1b, 'L', 0x1b, 'U', 0x1b, 'D', 0x0f, 0x1b, 'K', 0x1b, 'M',
		0x1b, 1, 3, 0x1b, 'R', '!', 0x1b, 'I', 2,
		/* Windows and their effects */
		0x1b, 0x80, 0x1b, 0x82, 0, 0, 0x1b, 0x0f, 0x1b, 0x83, 1, 0x1b, 0x84,
		0x1b, 0x86, 1, 0x1b, 0x87, 0x11, 0x1b, 0x89, 1, 0x1b, 0x88, 1,
		0x1b, 0x8d, 1, 0x1b, 0x8f, 1, 0x1b, 0x8e,
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
		1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 0x1b, 'R',
		0x1b, 0x91, 1, 0x1b, 0x90, 2, 1, 'u', 'p', 0,
		0x1b, 0x98, 1, 0x1b, 0x9c, 7, 0x1b, 0x9f, 3,
		/* Hex mode */
		0x1b, 'H', 0x60, '1', 'B', 0x60, '5', '2', 0x60, 0x60,
		0x10, 0, 0, 0x18, 2, 0x60, 0x60, 0x60, '0', '0', 0x19, 0x1b, 'B', 0x60,
	};
	struct sim_config config = { .model = "gu256x32d-k610a8" };

	follow_k610(_metadata, &config, bytes, sizeof(bytes));
	config.buffered = true;
	follow_k610(_metadata, &config, bytes, sizeof(bytes));
}

TEST(k610_scan_follows_packets)
{
	static const u8 bytes[] = {
		0x02, 2, 'A', 'B', 0x83, 0x03,
		0x02, 2, 0x1b, 'R', 0x6d, 0x03,
		/* One command in two packets */
		0x02, 2, 0x10, 0x02, 0x12, 0x03,
		0x02, 1, 0x03, 0x03, 0x03,
		/* A wrong sum and a wrong length, after which no command has begun */
		0x02, 1, 0x10, 0x11, 0x03,
		0x02, 33,
	};
	struct sim_config config = { .model = "gu256x32d-k610a8", .packet_mode = true };

	follow_k610(_metadata, &config, bytes, sizeof(bytes));
}

TEST_HARNESS_MAIN
