// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl text, alone and in a batch, in DejaVu Sans and VL PGothic */

#include <sys/param.h>

#include "feed.h"

#define ALEF	"\u05d0"
#define VAV	"\u05d5"
#define BEH	"\u0628"

/* Return: the smallest part of @p that has all its lit dots. Its left column goes to @left. */
static struct picture ink_of(struct picture p, int *left)
{
	int x0 = p.width, y0 = p.height, x1 = -1, y1 = -1;
	struct picture ink;

	for (int i = 0; i < p.width * p.height; i++) {
		const int x = i % p.width, y = i / p.width;

		if (!p.dots[i])
			continue;
		x0 = MIN(x0, x);
		x1 = MAX(x1, x);
		y0 = MIN(y0, y);
		y1 = MAX(y1, y);
	}
	picture_init(&ink, MAX(x1 - x0 + 1, 0), MAX(y1 - y0 + 1, 0));
	for (int i = 0; i < ink.width * ink.height; i++)
		ink.dots[i] = picture_get(&p, x0 + i % ink.width, y0 + i / ink.width);
	if (left)
		*left = x0;

	return ink;
}

/* The ink of one of the four rows of 16 dots */
static struct picture row_ink(const struct vfd *vfd, int row, int *left)
{
	return ink_of(part_of(vfd, 0, 16 * row, 128, 16), left);
}

/* Return: the rows of @p as '#' and '.', each followed by a space. */
static const char *art(struct picture p)
{
	static char text[2 * PICTURE_MAX_DOTS];
	char *end = text;

	for (int i = 0; i < p.width * p.height; i++)
		end += sprintf(end, "%c%s", ".#"[p.dots[i]], (i + 1) % p.width ? "" : " ");
	*end = '\0';

	return text;
}

/* Whether @p has all of @part, with that part's left column at @x and its foot on @p's */
static bool has_at(const struct picture *p, const struct picture *part, int x)
{
	const int y = p->height - part->height;

	for (int i = 0; i < part->width * part->height; i++)
		if (part->dots[i] != picture_get(p, x + i % part->width, y + i / part->width))
			return false;

	return part->width;
}

static unsigned int longest_stroke(struct picture p)
{
	unsigned int longest = 0, run = 0;

	for (int i = 0; i < p.width * p.height; i++) {
		run = p.dots[i] ? (i % p.width ? run : 0) + 1 : 0;
		longest = MAX(longest, run);
	}

	return longest;
}

#define ROW(y)	"text --at 0," #y " --size 128x16 --font-size 12 %s\n"

/* Draws the rest of a text command in each of the four rows. */
#define DRAW_ROWS(a, b, c, d) \
	WORKS("vfdctl batch <<'END'\n" ROW(0) ROW(16) ROW(32) ROW(48) "END", a, b, c, d)

VFD_FIXTURE(text);
VFD_VARIANT(text, spi, GU800, BUS_SPI);

TEST_F(text, latin_is_crisp_and_aligned)
{
	static const char letter[] =
		"#.....# #.....# #.....# #.....# ####### #.....# #.....# #.....# #.....# ";
	int left[3];

	DRAW_ROWS("H", "--align centre H", "--align right H", "--font Bold H");
	for (int row = 0; row < 3; row++)
		EXPECT_STREQ(letter, art(row_ink(&self->vfd, row, &left[row])));
	EXPECT_EQ(1, left[0]);
	EXPECT_GE(1, abs(left[1] - 60));
	EXPECT_EQ(120, left[2]);
	EXPECT_EQ(0, strncmp("##....## ", art(row_ink(&self->vfd, 3, NULL)), 9));
}

TEST_F(text, hebrew_runs_from_the_right)
{
	struct picture alef, vav, both;
	int left;

	DRAW_ROWS(ALEF, VAV, ALEF VAV, "--align left " ALEF);
	alef = row_ink(&self->vfd, 0, NULL);
	vav = row_ink(&self->vfd, 1, NULL);
	both = row_ink(&self->vfd, 2, &left);
	EXPECT_GT(alef.width, 2 * vav.width);
	EXPECT_TRUE(has_at(&both, &vav, 0) && has_at(&both, &alef, both.width - alef.width));
	EXPECT_LT(110, left);
	row_ink(&self->vfd, 3, &left);
	EXPECT_GT(3, left);
}

TEST_F(text, arabic_joins_and_japanese_falls_back)
{
	struct picture joined, one, ten;

	DRAW_ROWS(BEH BEH BEH BEH BEH, BEH, "\u4e00", "\u5341");
	EXPECT_STREQ("", file_text(NULL, "output"));
	joined = row_ink(&self->vfd, 0, NULL);
	EXPECT_GT(3 * row_ink(&self->vfd, 1, NULL).width, joined.width);
	EXPECT_LT(joined.width / 2, longest_stroke(joined));

	/* The numerals one and ten are a stroke and a cross. */
	one = row_ink(&self->vfd, 2, NULL);
	ten = row_ink(&self->vfd, 3, NULL);
	EXPECT_EQ(1, one.height);
	EXPECT_LE(10, longest_stroke(one));
	EXPECT_LE(10, longest_stroke(ten));
	EXPECT_GE(30, picture_count_lit(&ten));
	picture_rotate(&ten, 90);
	EXPECT_LE(10, longest_stroke(ten));
}

TEST_F(text, fits_its_box_and_leaves_the_rest)
{
	const struct vfd *vfd = &self->vfd;
	struct picture ink;

	WORKS("vfdctl text H");
	EXPECT_LT(36, ink_of(part_of(vfd, 0, 0, 128, 64), NULL).height);

	WORKS("vfdctl clear --invert && vfdctl text --at 8,8 --size 60x16 Supercalifragilistic");
	EXPECT_EQ(128 * 64 - 60 * 16, lit_in(vfd, 0, 0, 128, 64) - lit_in(vfd, 8, 8, 60, 16));
	ink = ink_of(part_of(vfd, 8, 8, 60, 16), NULL);
	EXPECT_LT(48, ink.width);
	/* It ends in an ellipsis, which is a single row. */
	picture_fill(&ink, 0, 0, ink.width - 6, ink.height, false);
	EXPECT_EQ(1, ink_of(ink, NULL).height);
}

TEST_F(text, any_title_stays_text)
{
	static const char title[] = "-d '\"\\n <b>$x\377\n\nclear --invert\n";
	struct picture alone;

	ASSERT_EQ(0, file_create("title", title));
	WORKS("vfdctl text -- \"$(cat title)\"");
	ASSERT_EQ(0, vfd_glass(&self->vfd, &alone));
	EXPECT_LT(200, picture_count_lit(&alone));
	EXPECT_GT(2000, picture_count_lit(&alone));

	WORKS("vfdctl clear && vfdctl quote text -- \"$(cat title)\" | vfdctl batch");
	EXPECT_TRUE(vfd_shows(&self->vfd, &alone));

	DRAW_ROWS("H", "<b>H</b>", "H", "H");
	EXPECT_LT(7 * row_ink(&self->vfd, 0, NULL).width, row_ink(&self->vfd, 1, NULL).width);
}

TEST_F(text, says_what_is_wrong)
{
	SAYS(2, "1 to 128 dots, not '129'", "vfdctl text --font-size 129 a");
	SAYS(2, "left, centre or right, not 'up'", "vfdctl text --align up a");
	SAYS(2, "may have 4096 bytes", "vfdctl text \"$(printf %%4097s)\"");
	SAYS(2, "not 'erase'", "vfdctl quote erase");
	SAYS(1, "line 1: a font's size must be 1 to 128 dots, not 500",
	     "printf '%%s\\n' 'text --font 500 a' 'text --font Nope a' 'text \u0e01' \\\n"
	     "\"text --scroll $(printf %%0999d)\" | vfdctl batch");
	EXPECT_TRUE(printed("line 2: there is no font family 'Nope'"));
	EXPECT_TRUE(printed("line 3: no font has some of the characters"));
	EXPECT_TRUE(printed("the most that can scroll is 32768"));
}

/* The column of the only stroke in the top row, which the title below begins with */
static int stroke_at(const struct vfd *vfd)
{
	int left;

	return row_ink(vfd, 0, &left).width ? left : -1;
}

TEST_F(text, a_title_scrolls_on_while_other_boxes_change)
{
	static const char title[] = "clear\ntext --size 128x16 --scroll=10 '%28s%40s'\n"
				    "bar --at 0,60 --size 100x4 %d\n\n";
	const struct feed batch = feed_start("vfdctl batch");
	const struct vfd *vfd = &self->vfd;
	int start;

	dprintf(batch.fd, title, "|", "", 0);
	ASSERT_TRUE(WAIT_FOR(stroke_at(vfd) > 100, 9000));
	start = stroke_at(vfd);
	ASSERT_TRUE(WAIT_FOR(stroke_at(vfd) < start, 2000));

	for (int i = 1; i <= 3; i++) {
		const int before = stroke_at(vfd);

		dprintf(batch.fd, title, "|", "", 10 * i);
		sleep_ms(1000);
		EXPECT_GE(1, abs(before - 10 - stroke_at(vfd)));
		EXPECT_EQ(40 * i, lit_in(vfd, 0, 60, 128, 4));
	}

	/* Another title begins at its beginning, and a cleared one stops. */
	dprintf(batch.fd, title, "|", "x", 0);
	sleep_ms(500);
	EXPECT_EQ(start, stroke_at(vfd));
	dprintf(batch.fd, "clear --size 128x16\n\n");
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 500) && stays_silent(vfd));
	EXPECT_EQ(0, feed_end(batch));
}

TEST_F(text, hebrew_scrolls_to_the_right_and_comes_round)
{
	const struct vfd *vfd = &self->vfd;
	struct feed text;
	int start;

	text = feed_start("vfdctl text --size 128x16 --scroll=99 \"" VAV "$(printf %40s)\"");
	ASSERT_TRUE(WAIT_FOR(stroke_at(vfd) > 120, 9000));
	start = stroke_at(vfd);
	ASSERT_TRUE(WAIT_FOR(stroke_at(vfd) < 0, 2000));
	ASSERT_TRUE(WAIT_FOR(stroke_at(vfd) >= 0, 2000));
	EXPECT_GT(64, stroke_at(vfd));
	EXPECT_TRUE(WAIT_FOR(stroke_at(vfd) == start, 2000));
	EXPECT_EQ(130, feed_kill(text, SIGINT));
}

TEST_HARNESS_MAIN
