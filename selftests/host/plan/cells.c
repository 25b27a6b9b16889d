// SPDX-License-Identifier: GPL-2.0-only
/* The planner with characters: text beside dots, and passing from one to the other */

#include <linux/bitops.h>
#include <linux/bitrev.h>

#include "jig-variants.h"
#include "text/internal.h"

#define ROUNDS	300

/* What is wanted: dots, and the cells of them that are text */
struct page {
	struct vfd_bitmap dots;
	struct vfd_tiles tiles;
};

static void page_init(struct page *page, struct vfd_box glass)
{
	*page = (struct page){};
	page->tiles.cols = glass.width / VFD_CELL_WIDTH;
	page->tiles.rows = glass.height / VFD_BAND_HEIGHT;
	for (unsigned int i = 0; i < VFD_MAX_CELLS; i++)
		page->tiles.tile[i].unicode = ' ';
}

static void put_tile(struct page *page, unsigned int col, unsigned int row, struct vfd_tile tile)
{
	page->tiles.tile[row * page->tiles.cols + col] = tile;
	for (unsigned int i = 0; i < VFD_CELL_WIDTH; i++) {
		u64 *column = &page->dots.col[col * VFD_CELL_WIDTH + i];

		*column = (*column & ~vfd_band_rows(row)) | (u64)tile.dots[i] << 8 * row;
	}
}

static void put(struct page *page, unsigned int col, unsigned int row, u16 unicode, bool reverse)
{
	struct vfd_tile tile = { .unicode = unicode, .reverse = reverse };

	vfd_font_draw(unicode, tile.dots);
	for (unsigned int i = 0; reverse && i < VFD_CELL_WIDTH; i++)
		tile.dots[i] ^= 0xff;
	put_tile(page, col, row, tile);
}

static void put_row(struct page *page, unsigned int row, u64 seed, bool reverse)
{
	for (unsigned int col = 0; col < page->tiles.cols; col++)
		put(page, col, row, seeded(&seed, 6) ? '!' + seeded(&seed, 58) : ' ', reverse);
}

/* No two of these have the same dots in the driver's font, and none has those of an ASCII one. */
static const u16 alphabets[][9] = {
	u"çñüßπΩ±°", u"ãõøœ€©¾þ", u"ąćłńřůŞż",
	u"БЖЩЮбдшя", u"ｱｳｶｾﾀﾎﾜｰ",
};

static void put_words(struct page *page, unsigned int row, const u16 *alphabet, u64 seed)
{
	for (unsigned int col = 0; col < page->tiles.cols; col++)
		put(page, col, row, seeded(&seed, 7) ? alphabet[seeded(&seed, 8)] : ' ', false);
}

/* Moves the rows from @first to before @end by whole cells. Spaces follow them. */
static void slide(struct page *page, unsigned int first, unsigned int end, int right, int down)
{
	const struct vfd_tiles old = page->tiles;

	for (unsigned int row = first; row < end; row++) {
		for (unsigned int col = 0; col < old.cols; col++) {
			if (col - right < old.cols && row - down < old.rows)
				put_tile(page, col, row,
					 old.tile[(row - down) * old.cols + col - right]);
			else
				put(page, col, row, ' ', false);
		}
	}
}

static void edit(struct page *page, struct vfd_box glass, u64 *seed)
{
	static const u16 others[] = { '|', '_', '`', 0xe9, 0x20ac, 0x2588, 0x2500 };
	unsigned int col = seeded(seed, page->tiles.cols), row = seeded(seed, page->tiles.rows);
	struct vfd_tile tile = {};

	switch (seeded(seed, 13)) {
	case 0:
		page_init(page, glass);
		break;
	case 1:
		slide(page, 0, page->tiles.rows, 0, seeded(seed, 5) - 2);
		break;
	case 2:
		slide(page, 0, page->tiles.rows, seeded(seed, 5) - 2, 0);
		break;
	case 3:
		slide(page, row, row + 1, -1, 0);
		break;
	case 4:
		for (unsigned int i = 0; i < page->tiles.cols * page->tiles.rows; i++) {
			tile = page->tiles.tile[i];
			put(page, i % page->tiles.cols, i / page->tiles.cols, tile.unicode ?: 'x',
			    !tile.reverse);
		}
		break;
	case 5:
		for (unsigned int i = 0; i < VFD_CELL_WIDTH; i++)
			tile.dots[i] = seeded(seed, 256);
		put_tile(page, col, row, tile);
		break;
	case 6:
		put(page, col, row, others[seeded(seed, ARRAY_SIZE(others))], seeded(seed, 2));
		break;
	case 7:
	case 8:
		put_words(page, row, alphabets[seeded(seed, ARRAY_SIZE(alphabets))], *seed);
		break;
	case 9:
		put(page, col, row, alphabets[col % ARRAY_SIZE(alphabets)][seeded(seed, 8)],
		    seeded(seed, 2));
		break;
	default:
		put_row(page, row, seeded(seed, 1000), !seeded(seed, 4));
	}
}

/* What a cell looks like with the module's own glyph in it, learnt from a module of its kind */
static u64 rom_cell(const struct jig *w, u16 unicode)
{
	static u64 known[0x10000];
	struct vfd_bitmap glass;
	struct jig *other;
	int code = -1;

	for (unsigned int page = 0; code < 0 && page < w->chip->code_pages; page++)
		code = w->chip->rom_code(unicode, page);
	if (known[unicode] || code < 0)
		return known[unicode];

	other = jig_open(&w->probe.m->config, true);
	jig_start(other);
	other->chip->put_char(other->enc, 1, 0, code, false);
	jig_flush(other);
	jig_glass(other, &glass);
	jig_close(other);

	return known[unicode] = vfd_bitmap_cell(&glass, 1, 0);
}

/* Each character is in one font or the other, and every other dot is exact. */
static const char *page_fault(struct jig *w, const struct page *page, unsigned int *in_rom)
{
	struct page expected = *page;
	struct vfd_bitmap glass;

	if (!jig_has(w, HAS_ROM))
		return jig_fault(w, &page->dots);

	jig_glass(w, &glass);
	for (unsigned int i = 0; i < page->tiles.cols * page->tiles.rows; i++) {
		unsigned int col = i % page->tiles.cols, row = i / page->tiles.cols;
		struct vfd_tile tile = page->tiles.tile[i];
		u64 rom = tile.unicode > ' ' ? rom_cell(w, tile.unicode) : 0;
		u64 dots = vfd_bitmap_cell(&glass, col, row);

		if (!rom || dots != (rom ^ (tile.reverse ? VFD_FULL_CELL : 0)))
			continue;
		for (unsigned int x = 0; x < VFD_CELL_WIDTH; x++)
			tile.dots[x] = dots >> 8 * x;
		put_tile(&expected, col, row, tile);
		++*in_rom;
	}

	return jig_fault(w, &expected.dots);
}

static unsigned int show(struct jig *w, const struct page *page)
{
	vfd_plan(w->planner, w->enc, &w->shown, &page->dots, &page->tiles, false);

	return jig_flush(w);
}

static struct jig *reopen(struct jig *w, unsigned int quirks)
{
	struct sim_config config = w->probe.m->config;
	bool handshake = w->setup.handshake;

	jig_close(w);
	config.quirks |= quirks;
	w = jig_open(&config, handshake);
	w->chip->resync(w->enc, false);
	jig_start(w);
	jig_flush(w);

	return w;
}

static void mix(struct __test_metadata *_metadata, struct jig *w, struct vfd_box glass, u64 seed)
{
	unsigned int in_rom = 0;
	struct vfd_bitmap picture;
	struct page page;

	page_init(&page, glass);
	for (unsigned int round = 0; round < ROUNDS; round++) {
		edit(&page, glass, &seed);
		if (jig_has(w, HAS_ABSOLUTE_MODES) && !seeded(&seed, 20)) {
			w->chip->reapply_modes(w->enc);
			w->shown.invalid = true;
			w->chip->set_brightness(w->enc, 1);
		}
		show(w, &page);
		ASSERT_STREQ("", page_fault(w, &page, &in_rom)) TH_LOG("round %u", round);
		ASSERT_EQ(0, show(w, &page));

		/* A program's picture, often the very same dots */
		if (seeded(&seed, 5))
			continue;
		picture = page.dots;
		if (seeded(&seed, 2))
			picture_change(&picture, glass, &seed);
		jig_show(w, &picture, !seeded(&seed, 8));
		ASSERT_STREQ("", jig_fault(w, &picture)) TH_LOG("picture in round %u", round);
	}
	EXPECT_EQ(jig_has(w, HAS_ROM), in_rom > ROUNDS);
}

TEST_F(bus, text_and_pictures_leave_no_stale_dot)
{
	mix(_metadata, self->w, self->glass, self->seed);
}

TEST_F(bus, nor_with_glyphs_that_fill_their_cells)
{
	self->w = reopen(self->w, QUIRK_BOLD_ROM);
	mix(_metadata, self->w, self->glass, self->seed + 1);
}

static void fill(struct jig *w, struct page *page, struct vfd_box glass)
{
	page_init(page, glass);
	for (unsigned int row = 0; row < page->tiles.rows; row++)
		put_row(page, row, row, false);
	show(w, page);
}

static unsigned int changes_of_page(struct jig *w, const struct page *page)
{
	unsigned int count = 0;

	vfd_plan(w->planner, w->enc, &w->shown, &page->dots, &page->tiles, false);
	for (unsigned int i = 0; i < w->stream.len; i++) {
		const struct vfd_byte *at = &w->stream.bytes[i];

		count += at->flags & VFD_BYTE_START && at->value == 0x1b && at[1].value == 't';
	}
	jig_flush(w);

	return count;
}

TEST_F(bus, a_code_page_is_changed_for_a_row_but_not_for_a_letter)
{
	unsigned int changes = 0, in_rom = 0;
	struct jig *w = self->w;
	struct page page;

	if (!jig_has(w, HAS_CODE_PAGES))
		SKIP(return, "this family has no code pages that a table confirms");

	/* Even without a handshake, typing comes to be worth the wait. */
	page_init(&page, self->glass);
	for (unsigned int col = 0; col < page.tiles.cols; col++) {
		put(&page, col, 0, alphabets[3][col % 8], false);
		changes += changes_of_page(w, &page);
	}
	EXPECT_EQ(1, changes);

	put(&page, 3, 0, u'€', false);
	EXPECT_EQ(0, changes_of_page(w, &page));

	for (unsigned int col = 0; col < page.tiles.cols - 2; col++)
		put(&page, col, 1, alphabets[4][col % 8], false);
	EXPECT_EQ(1, changes_of_page(w, &page));
	EXPECT_STREQ("", page_fault(w, &page, &in_rom));
}

TEST_F(bus, pages_backwards_by_copying)
{
	unsigned int in_rom = 0;
	struct page page;

	if (!jig_has(self->w, HAS_COPY) || !variant->handshake)
		SKIP(return, "this module has no copy that is quicker than its text");

	fill(self->w, &page, self->glass);
	slide(&page, 0, page.tiles.rows, 0, 1);
	put_row(&page, 0, 99, false);
	EXPECT_GT(page.tiles.cols + 56, show(self->w, &page));
	EXPECT_STREQ("", page_fault(self->w, &page, &in_rom));
}

TEST_F(bus, a_row_scrolls_for_less_than_its_characters)
{
	unsigned int in_rom = 0;
	struct page page;

	if (!jig_has(self->w, HAS_SCROLL_ROW) || !variant->handshake || self->glass.width < 256)
		SKIP(return, "this module has no sideways scroll that is quicker than its text");

	fill(self->w, &page, self->glass);
	for (unsigned int step = 0; step < 8; step++) {
		slide(&page, 1, 2, -1, 0);
		put(&page, page.tiles.cols - 1, 1, 'a' + step, false);
		EXPECT_GE(step ? 18 : page.tiles.cols + 6, show(self->w, &page));
		ASSERT_STREQ("", page_fault(self->w, &page, &in_rom));
	}
}

TEST_F(bus, a_highlight_moves_by_inverting)
{
	unsigned int in_rom = 0;
	struct page page;

	if (!jig_has(self->w, HAS_INVERT_SCREEN))
		SKIP(return, "this family cannot invert its glass");

	page_init(&page, self->glass);
	for (unsigned int step = 0; step < 4; step++) {
		put_row(&page, 0, 1, step % 2);
		put_row(&page, 1, 2, !(step % 2));
		/* The four columns beyond the cells stay dark, at up to three bytes a band. */
		EXPECT_GT(step ? 36 : VFD_STREAM_SIZE, show(self->w, &page));
		ASSERT_STREQ("", page_fault(self->w, &page, &in_rom));
	}

	picture_noise(&self->picture, self->glass, &self->seed);
	jig_show(self->w, &self->picture, false);
	for (unsigned int x = 0; x < self->glass.width; x++)
		self->picture.col[x] ^= vfd_box_rows(self->glass);
	EXPECT_EQ(1, jig_show(self->w, &self->picture, false));
	EXPECT_STREQ("", jig_fault(self->w, &self->picture));
}

TEST_HARNESS_MAIN
