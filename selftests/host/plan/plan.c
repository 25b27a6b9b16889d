// SPDX-License-Identifier: GPL-2.0-only
/* The planner's promises, for seeded pictures on every family */

#include <linux/bitops.h>

#include "jig-variants.h"

#define ROUNDS	400

/* Waits until the module has obeyed all that was sent, and returns the simulated time. */
static u64 settle(struct jig *w)
{
	probe_wait(&w->probe);
	if (!w->setup.handshake)
		w->probe.now = max(w->probe.now, w->paced_until);

	return w->probe.now;
}

/* Sends the stream, and returns the simulated time that wire and module took for it. */
static u64 timed_flush(struct jig *w)
{
	u64 start = settle(w);

	jig_flush(w);

	return settle(w) - start;
}

/*
 * Sends one image of the whole screen, and then puts both ends back as they were.
 * Where there are layers, a frame also needs an address and a Display On/Off command.
 */
static u64 frame_ns(struct jig *w, const struct vfd_bitmap *picture, bool plain)
{
	size_t size = w->probe.m->family->size;
	void *module = memcpy(alloca(size), w->probe.m, size);
	void *enc = memcpy(alloca(w->chip->size), w->enc, w->chip->size);
	struct jig before = *w;
	u64 ns;

	w->enc->state.plain = plain || jig_has(w, HAS_LAYERS);
	jig_image(w->enc, picture, vfd_screen_box(w->enc));
	if (jig_has(w, HAS_LAYERS))
		w->chip->set_brightness(w->enc, 0);
	ns = timed_flush(w);

	*w = before;
	memcpy(w->probe.m, module, size);
	memcpy(w->enc, enc, w->chip->size);

	return ns;
}

static unsigned int count_flag(const struct jig *w, u8 flag)
{
	unsigned int i, count = 0;

	for (i = 0; i < w->stream.len; i++)
		count += !!(w->stream.bytes[i].flags & flag);

	return count;
}

TEST_F(bus, shows_any_picture_for_no_more_than_a_frame)
{
	struct jig *w = self->w;
	unsigned int round;

	for (round = 0; round < ROUNDS; round++) {
		bool plain = !seeded(&self->seed, 8);
		u64 limit;

		picture_change(&self->picture, self->glass, &self->seed);
		limit = frame_ns(w, &self->picture, plain);
		jig_plan(w, &self->picture, plain);
		if (w->stream.len && jig_has(w, HAS_LAYERS))
			ASSERT_EQ(1, count_flag(w, VFD_BYTE_VSYNC));
		ASSERT_LE(timed_flush(w), limit) TH_LOG("round %u", round);
		ASSERT_STREQ("", jig_fault(w, &self->picture)) TH_LOG("round %u", round);
	}
}

TEST_F(bus, sends_nothing_for_no_change)
{
	picture_noise(&self->picture, self->glass, &self->seed);
	ASSERT_LT(0, jig_show(self->w, &self->picture, false));
	EXPECT_EQ(0, jig_show(self->w, &self->picture, false));
	EXPECT_EQ(0, jig_show(self->w, &self->picture, true));
}

/* A select follows each picture, as it does on a shared line. */
TEST_F(bus, pictures_never_become_commands)
{
	struct jig *w = self->w;
	struct vfd_box box = self->glass;
	unsigned int round;

	for (round = 0; round < ROUNDS / 4; round++) {
		box.x = round % 2 ? 0x1e : 0;
		box.width = round % 3 ? 0x1d + round % 4 : self->glass.width - box.x;
		picture_awkward(&self->picture, box, &self->seed);
		jig_plan(w, &self->picture, round % 5 == 0);
		if (jig_has(w, HAS_ADDRESS))
			w->chip->select(w->enc);
		jig_flush(w);
		ASSERT_STREQ("", jig_fault(w, &self->picture)) TH_LOG("round %u", round);
	}
}

TEST_F(bus, plain_plans_are_positions_and_images)
{
	struct sim_module *m = self->w->probe.m;
	unsigned int round, images = 0;
	char *line;

	for (round = 0; round < ROUNDS / 4; round++) {
		m->log_len = 0;
		m->log[0] = '\0';
		picture_change(&self->picture, self->glass, &self->seed);
		jig_show(self->w, &self->picture, true);

		for (line = strtok(m->log, "\n"); line; line = strtok(NULL, "\n"), images++) {
			char name[32] = " ";

			/* The K612's "buffer clear" does nothing but follow a 1Eh. */
			if (!strcmp(line, "buffer clear"))
				continue;
			strncat(name, line, min(strcspn(line, " ") + 1, sizeof(name) - 2));
			ASSERT_NE(NULL, strstr(" cursor column x y image graphic ", name))
				TH_LOG("%s", line);
		}
	}
	EXPECT_LT(ROUNDS / 8, images);
}

/* Send the stream, and return how many of the dots of @steady were dark at some time. */
static unsigned int count_blinks(struct jig *w, const struct vfd_bitmap *steady)
{
	struct vfd_bitmap glass, dark = {};
	unsigned int i, x, blinks = 0;

	for (i = 0; i < w->stream.len; i++) {
		if (w->stream.bytes[i].flags & VFD_BYTE_START) {
			jig_glass(w, &glass);
			for (x = 0; x < w->setup.width; x++)
				dark.col[x] |= steady->col[x] & ~glass.col[x];
		}
		jig_put(w, w->stream.bytes[i]);
	}
	w->stream.len = 0;

	for (x = 0; x < w->setup.width; x++)
		blinks += hweight64(dark.col[x]);

	return blinks;
}

/*
 * Specks all over the glass go, and a block in the middle stays. A clear is far
 * the cheapest way, but allowed only while the block has fewer dots than they.
 */
TEST_F(bus, clears_only_if_fewer_than_half_the_dots_stay)
{
	unsigned int x, specks = 0, width = self->glass.width;
	struct vfd_bitmap block = {};
	struct jig *w = self->w;

	for (x = 0; x < width; x++) {
		if (x < width / 2 - 32 + 8 || x >= width / 2 + 32 - 8) {
			self->picture.col[x] = (x % 2 ? 0x0101010101010101 : 0x8080808080808080) &
					       vfd_box_rows(self->glass);
			specks += hweight64(self->picture.col[x]);
		}
	}
	for (x = 0; x < specks; x++)
		block.col[width / 2 - 24 + x / w->setup.height] |= BIT_ULL(x % w->setup.height);
	for (x = 0; x < width; x++)
		self->picture.col[x] |= block.col[x];

	jig_show(w, &self->picture, false);
	jig_plan(w, &block, false);
	EXPECT_EQ(0, count_blinks(w, &block));
	EXPECT_STREQ("", jig_fault(w, &block));

	/* With only a few of the block's dots staying, the change is cheap. */
	jig_show(w, &self->picture, false);
	for (x = 0; x < width; x++)
		block.col[x] = x == width / 2 - 24 ? 1 : 0;
	if (variant->config.interface != SIM_PARALLEL || !jig_has(w, HAS_LAYERS))
		EXPECT_GT(20, jig_show(w, &block, false));
}

/* As fbcon does it: lines of 8 or 16 rows, several at once, and the last old one changed too */
TEST_F(bus, finds_scrolls)
{
	unsigned int rows, longest, height = self->glass.height, width = self->glass.width;
	struct jig *w = self->w;

	if (!jig_has(w, HAS_SCROLL_UP))
		SKIP(return, "this family cannot scroll up");

	/* Without a handshake, the time allowed for a longer scroll outweighs its gain. */
	longest = w->setup.handshake ? height - VFD_BAND_HEIGHT : height / 2;
	for (rows = VFD_BAND_HEIGHT; rows <= longest; rows += VFD_BAND_HEIGHT) {
		struct vfd_box fresh = { .width = width, .y = height - rows, .height = rows };
		struct vfd_box cursor = { .x = 16, .width = 8, .y = fresh.y - 2, .height = 2 };

		picture_print(&self->picture, self->glass, &self->seed);
		jig_show(w, &self->picture, false);
		picture_shift(&self->picture, self->glass, 0, -rows);
		picture_print(&self->picture, fresh, &self->seed);
		picture_print(&self->picture, cursor, &self->seed);
		EXPECT_GT((width + 6) * rows / VFD_BAND_HEIGHT + 48,
			  jig_show(w, &self->picture, false));
		ASSERT_STREQ("", jig_fault(w, &self->picture));
	}
}

TEST_F(bus, finds_sideways_scrolls)
{
	struct jig *w = self->w;
	int dx;

	if (!jig_has(w, HAS_SCROLL_ACROSS | HAS_COPY))
		SKIP(return, "this family cannot scroll sideways");

	for (dx = -3; dx <= 3; dx++) {
		picture_noise(&self->picture, self->glass, &self->seed);
		jig_show(w, &self->picture, false);
		picture_shift(&self->picture, self->glass, dx, 0);
		EXPECT_GT(100, jig_show(w, &self->picture, false));
		ASSERT_STREQ("", jig_fault(w, &self->picture));
	}
}

/* Moves @box left by @dots, and returns the bytes for that. New columns of print come in. */
static unsigned int slide(struct jig *w, struct vfd_bitmap *picture, struct vfd_box box,
			  unsigned int dots, u64 *seed)
{
	struct vfd_box fresh = { box.x + box.width - dots, dots, box.y, box.height };

	picture_shift(picture, box, -dots, 0);
	picture_print(picture, fresh, seed);

	return jig_show(w, picture, false);
}

/* The line fills the width, or runs between things that stand still, with or without a gap. */
TEST_F(bus, a_line_slides_for_35_bytes_a_step)
{
	struct jig *w = self->w;

	if (!jig_has(w, HAS_SCROLL_ROW) || (!w->setup.handshake && self->glass.width < 256))
		SKIP(return, "this module has no scroll of a line that is quicker than an image");

	for (unsigned int round = 0; round < 18; round++) {
		unsigned int dots = jig_has(w, HAS_DOT_SCROLL) ? 1 + round / 3 : VFD_CELL_WIDTH;
		unsigned int margin = round % 3 * (3 + round / 3), gap = round % 3 == 2 ? 4 : 0;
		struct vfd_box line = { margin, self->glass.width - 2 * margin, 8, 8 };
		unsigned int bytes = 0;

		picture_print(&self->picture, self->glass, &self->seed);
		vfd_bitmap_clear(&self->picture,
				 (struct vfd_box){ line.x - gap, line.width + 2 * gap, 8, 8 });
		picture_print(&self->picture, line, &self->seed);
		jig_show(w, &self->picture, false);

		/* The first steps find the window. */
		for (unsigned int step = 0; step < 15; step++) {
			unsigned int sent = slide(w, &self->picture, line, dots, &self->seed);

			bytes += step < 5 ? 0 : sent;
			ASSERT_STREQ("", jig_fault(w, &self->picture));
		}
		/* A window of whole cells may leave up to five columns to the image. */
		EXPECT_GE(10 * (jig_has(w, HAS_DOT_SCROLL) ? 35 : 37), bytes)
			TH_LOG("round %u", round);
	}
}

TEST_F(bus, any_box_slides_by_any_step)
{
	struct jig *w = self->w;

	picture_print(&self->picture, self->glass, &self->seed);
	for (unsigned int round = 0; round < ROUNDS / 4; round++) {
		struct vfd_box box = { .x = seeded(&self->seed, self->glass.width - 40) };

		box.width = 40 + seeded(&self->seed, self->glass.width - 39 - box.x);
		box.y = seeded(&self->seed, self->glass.height);
		box.height = 1 + seeded(&self->seed, self->glass.height - box.y);
		for (unsigned int step = 0; step < 2; step++) {
			slide(w, &self->picture, box, 1 + seeded(&self->seed, step ? 6 : 36),
			      &self->seed);
			ASSERT_STREQ("", jig_fault(w, &self->picture)) TH_LOG("round %u", round);
		}
	}
}

TEST_F(bus, a_row_of_dots_goes_in_horizontal_bytes)
{
	struct jig *w = self->w;

	if (!jig_has(w, HAS_HORIZONTAL))
		SKIP(return, "this family's bytes are all vertical");

	for (unsigned int y = 0; y < self->glass.height; y++) {
		picture_noise(&self->picture, (struct vfd_box){ 0, self->glass.width, y, 1 },
			      &self->seed);
		/* Columns after the last whole byte take a vertical image. */
		EXPECT_GE(self->glass.width / 8 + (self->glass.width % 8 ? 20 : 9),
			  jig_show(w, &self->picture, false));
		ASSERT_STREQ("", jig_fault(w, &self->picture));
	}
}

TEST_F(bus, inverts_a_line_without_sending_it)
{
	struct jig *w = self->w;
	unsigned int x;

	if (!jig_has(w, HAS_INVERT_AREA))
		SKIP(return, "this family cannot invert an area");

	picture_noise(&self->picture, self->glass, &self->seed);
	jig_show(w, &self->picture, false);
	for (x = 0; x < self->glass.width; x++)
		self->picture.col[x] ^= vfd_band_rows(1);
	EXPECT_GT(self->glass.width / 2, jig_show(w, &self->picture, false));
	EXPECT_STREQ("", jig_fault(w, &self->picture));
}

TEST_F(bus, large_updates_do_not_tear)
{
	struct jig *w = self->w;
	struct vfd_bitmap old;
	unsigned int round, i;

	if (!jig_has(w, HAS_LAYERS))
		SKIP(return, "this family has one layer");

	for (round = 0; round < 4; round++) {
		old = self->picture;
		picture_noise(&self->picture, self->glass, &self->seed);
		jig_plan(w, &self->picture, false);
		for (i = 0; !(w->stream.bytes[i].flags & VFD_BYTE_VSYNC); i++)
			jig_put(w, w->stream.bytes[i]);
		EXPECT_STREQ("", jig_fault(w, &old));

		ASSERT_EQ(i + 2, w->stream.len);
		jig_put(w, w->stream.bytes[i]);
		jig_put(w, w->stream.bytes[i + 1]);
		w->stream.len = 0;
		EXPECT_STREQ("", jig_fault(w, &self->picture));
	}
}

/* The GU-800's picture may lie anywhere in its memory, and has to be moved. */
TEST_F(bus, a_refresh_never_darkens_the_glass)
{
	struct jig *w = self->w;
	struct vfd_bitmap glass, dark = {};

	if (!jig_has(w, HAS_ABSOLUTE_MODES))
		SKIP(return, "only a reset tells this family's modes");

	for (unsigned int round = 0; round < 12; round++) {
		picture_noise(&self->picture, self->glass, &self->seed);
		jig_show(w, &self->picture, false);
		picture_shift(&self->picture, self->glass, 0, -VFD_BAND_HEIGHT);
		jig_show(w, &self->picture, false);

		w->chip->resync(w->enc, false);
		w->chip->reapply_modes(w->enc);
		w->chip->set_brightness(w->enc, 1);
		w->shown.invalid = true;
		jig_plan(w, &self->picture, false);
		for (unsigned int i = 0; i < w->stream.len; i++) {
			jig_put(w, w->stream.bytes[i]);
			/* A dark glass would stay so for many bytes. */
			if (i % 16)
				continue;
			jig_glass(w, &glass);
			ASSERT_NE(0, memcmp(&glass, &dark, sizeof(glass))) TH_LOG("byte %u", i);
		}
		w->stream.len = 0;
		ASSERT_STREQ("", jig_fault(w, &self->picture));
	}
}

/* A K612 is cleared by a reset and a GU-800 flips by its on command. */
TEST_F(bus, drawing_leaves_a_dark_module_dark)
{
	struct jig *w = self->w;
	unsigned int round;

	w->chip->set_brightness(w->enc, 0);
	for (round = 0; round < ROUNDS / 8; round++) {
		picture_change(&self->picture, self->glass, &self->seed);
		jig_show(w, &self->picture, false);
		ASSERT_FALSE(w->probe.m->powered);
	}
	w->chip->set_brightness(w->enc, 1);
	jig_flush(w);
	EXPECT_STREQ("", jig_fault(w, &self->picture));
}

TEST_HARNESS_MAIN
