// SPDX-License-Identifier: GPL-2.0-only
/* Other alphabets go through the 7000 series' code pages, from the text node and the console. */

#include "languages.h"
#include "terminal.h"
#include "text.h"

VFD_FIXTURE(pages);
VFD_VARIANT(pages, gu7000, GU7000, BUS_UART, RESET);
VFD_VARIANT(pages, gu7900, GU7900, BUS_UART, RESET, CTS);

TEST_F(pages, cost_about_what_english_does)
{
	const struct vfd *vfd = &self->vfd;
	const long long english = language_cost(vfd, languages);

	ASSERT_LE(cells_across(vfd) * cells_down(vfd), english);
	for (unsigned int i = 1; i < NR_LANGUAGES; i++) {
		EXPECT_GE(english * 115 / 100, language_cost(vfd, &languages[i]))
			TH_LOG("%s", languages[i].name);
		EXPECT_TRUE(cells_reach_glass(vfd, 0));
		EXPECT_EQ(1, decoded_count(vfd, "code-table *"));
	}
}

TEST_F(pages, are_not_used_by_plain_updates)
{
	const struct vfd *vfd = &self->vfd;

	ASSERT_LT(0, language_cost(vfd, &languages[1]));
	ASSERT_EQ(0, vfd_set(vfd, "plain_updates", "1"));
	ASSERT_LT(0, language_cost(vfd, &languages[1]));
	EXPECT_EQ(0, decoded_count(vfd, "code-table *") + decoded_count(vfd, "char *"));
	ASSERT_EQ(0, cells_wanted(vfd, &self->picture));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

static bool cell_shows(const struct vfd *vfd, unsigned int col, u32 unicode)
{
	struct picture seen;
	bool same = !vfd_glass(vfd, &seen);

	for (int x = 0; x < CELL_DOTS_ACROSS; x++)
		for (int y = 0; y < CELL_DOTS_DOWN; y++)
			same &= picture_get(&seen, col * CELL_DOTS_ACROSS + x, y) ==
				(sim_glyph_column(unicode, x) >> (7 - y) & 1);

	return same;
}

/* A program that does not initialise the module expects PC437, and its download characters. */
TEST_F(pages, are_undone_for_the_raw_node)
{
	const struct vfd *vfd = &self->vfd;

	ASSERT_LT(0, language_cost(vfd, &languages[NR_LANGUAGES - 1]));
	ASSERT_EQ(0, vfd_send_raw(vfd, BYTES("\x0b\x82\x1b&\1~~\5\0\0\0\0\0~")));
	EXPECT_TRUE(cell_shows(vfd, 0, u'é'));
	EXPECT_TRUE(cell_shows(vfd, 1, ' '));
}

/* The console's font has no katakana, and draws the letters that look Latin with Latin glyphs. */
TEST_F(pages, serve_the_console)
{
	static const u16 first_cells[][5] = { u"The ", u"Утpe", u"Pora", u"Le t" };
	const struct vfd *vfd = &self->vfd;
	char page[CELLS_TEXT_MAX];
	long long english = 0;

	ASSERT_EQ(0, system("mkdir -p /run && vfdctl console >/dev/null"));
	for (unsigned int i = 0; i < ARRAY_SIZE(first_cells); i++) {
		ASSERT_EQ(0, terminal_print(TERMINAL_HIDE_CURSOR "\033#8") ?: vfd_sync(vfd));
		language_page(vfd, &languages[i], page);
		ASSERT_EQ(0, vfd_mark(vfd) ?: terminal_print(page) ?: vfd_sync(vfd));
		english = english ?: vfd_stats(vfd).bytes;
		EXPECT_GE(english * 115 / 100, vfd_stats(vfd).bytes)
			TH_LOG("%s", languages[i].name);
		EXPECT_EQ(!!i, decoded_count(vfd, "code-table *"));
		for (unsigned int col = 0; first_cells[i][col]; col++)
			EXPECT_TRUE(cell_shows(vfd, col, first_cells[i][col]));
	}
	EXPECT_EQ(0, vfd_unmap_console());
}

TEST_HARNESS_MAIN
