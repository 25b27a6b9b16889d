// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the recipes of the raw node's manual page, taken from the page itself.
 * A recipe is the indented text under a heading that is underlined with tildes.
 */

#include "raw.h"

#define PAGE		"/usr/share/doc/raw.rst"
#define PREAMBLE	"\nRecipes\n="
#define UNDERLINE	"\n~~~"
#define INDENT		"    "

#define WIDTH		256

/**
 * struct lettering - how a model draws the stand-in font
 * @pitch: dots from one character to the next; 0 for each glyph's own width and one more
 * @across: a glyph's width, to which its five columns are stretched
 * @tall: how many dots high each of its rows is
 */
struct lettering {
	unsigned int pitch;
	unsigned int across;
	unsigned int tall;
};

static const struct lettering small = { 6, 5, 1 }, spaced = { 7, 5, 1 };
static const struct lettering proportional = { 0, 5, 1 }, magnified = { 28, 20, 2 };
static const struct lettering large_7900 = { 8, 7, 2 };
static const struct lettering large_k610 = { 11, 10, 2 }, large_k612 = { 12, 10, 2 };

/* Return: the column after the text. */
static int letter(struct picture *p, int x, int y, const struct lettering *style, const char *text)
{
	while (*text) {
		unsigned int first = 0, end = style->across;
		u32 unicode = take_utf8(&text);

		if (!style->pitch) {
			while (end > 2 && !sim_glyph_column(unicode, end - 1))
				end--;
			while (unicode != ' ' && !sim_glyph_column(unicode, first))
				first++;
		}
		for (unsigned int i = first; i < end; i++) {
			unsigned int from = (2 * i + 1) * 5 / (2 * style->across);
			u8 column = sim_glyph_column(unicode, from);

			for (unsigned int dot = 0; dot < 7; dot++)
				picture_fill(p, x + i - first, y + dot * style->tall, 1,
					     style->tall, column << dot & 0x80);
		}
		x += style->pitch ?: end - first + 1;
	}

	return x;
}

static void invert_area(struct picture *p, int x, int y, int width, int height)
{
	for (int row = y; row < y + height; row++)
		for (int col = x; col < x + width; col++)
			picture_set(p, col, row, !picture_get(p, col, row));
}

/* Whether the glass goes back and forth between two pictures, with nothing sent */
static bool alternates(const struct vfd *vfd, const struct picture *a, const struct picture *b)
{
	vfd_mark(vfd);
	for (unsigned int phase = 0; phase < 4; phase++)
		if (!vfd_wait_shows(vfd, phase % 2 ? a : b, 1000))
			return false;

	return !vfd_stats(vfd).bytes;
}

/* Each of these is given a dark picture to draw on, and says whether its recipe worked. */

static bool windows(const struct vfd *vfd, struct picture *p)
{
	letter(p, 1, 0, &spaced, "Log:");
	letter(p, 129, 16, &spaced, "two");
	letter(p, 129, 24, &spaced, "three");

	return vfd_shows(vfd, p);
}

static bool sliding(const struct vfd *vfd, struct picture *p)
{
	letter(p, 1, 0, &spaced, "Page 2");

	return decoded_in_order(vfd, "char 31\nchar 32\nscroll 8 256 1") && vfd_shows(vfd, p);
}

/* The 7000 scrolls by whole characters, and the 7900BX no further than it must. */
static bool ticker(const struct vfd *vfd, struct picture *p)
{
	letter(p, WIDTH + 1 - strlen("Breaking news") * spaced.pitch, 0, &spaced, "Breaking news");

	return decoded_in_order(vfd, "mode 3\nscroll-speed 2") && vfd_shows(vfd, p);
}

static bool blink(const struct vfd *vfd, struct picture *p)
{
	struct picture reversed;

	letter(p, 1, 0, &spaced, "ALARM");
	reversed = *p;
	picture_invert(&reversed);

	return alternates(vfd, p, &reversed);
}

static bool magnified_text(const struct vfd *vfd, struct picture *p)
{
	letter(p, 4, 0, &magnified, "12:30");
	letter(p, 4, 16, &magnified, "Monday 21");

	return vfd_shows(vfd, p);
}

static bool proportional_text(const struct vfd *vfd, struct picture *p)
{
	const char *text = "Will it fit in 1 line?";

	return letter(p, 0, 0, &proportional, text) < strlen(text) * small.pitch &&
	       vfd_shows(vfd, p);
}

static bool code_pages(const struct vfd *vfd, struct picture *p)
{
	letter(p, 1, 0, &spaced, "5€ Мир");

	return decoded_in_order(vfd, "code-table 16\nchar 80\ncode-table 17\nchar 8c") &&
	       vfd_shows(vfd, p);
}

static bool downloaded(const struct vfd *vfd, struct picture *p)
{
	static const char *const heart[] = { "     ", " # # ", "#####", "#####", " ### ", "  #  " };

	letter(p, 1, 0, &spaced, "I VFD");
	for (unsigned int y = 0; y < ARRAY_SIZE(heart); y++)
		for (unsigned int x = 0; x < 5; x++)
			picture_set(p, 8 + x, y, heart[y][x] == '#');

	return vfd_shows(vfd, p);
}

static bool font_8x16(const struct vfd *vfd, struct picture *p)
{
	letter(p, 0, 0, &large_7900, "Large");
	letter(p, 0, 16, &large_7900, "letters");

	return vfd_shows(vfd, p);
}

/* The model has no glyphs for these three, so the codes that it decoded must do. */
static bool japanese(const struct vfd *vfd, struct picture *p)
{
	return decoded_in_order(vfd, "two-byte-type 0\nchar 93fa\nchar 967b\nchar 8cea");
}

static bool korean(const struct vfd *vfd, struct picture *p)
{
	return decoded_in_order(vfd, "two-byte-type 1\nchar c7d1\nchar b1b9\nchar beee");
}

static bool chinese(const struct vfd *vfd, struct picture *p)
{
	return decoded_in_order(vfd, "two-byte-type 2\nchar baba\nchar d7d6\nlf") &&
	       decoded_in_order(vfd, "lf\ntwo-byte-type 3\nchar ba7e\nchar a672");
}

/* The two fonts on the right are checked by their commands. */
static bool fonts(const struct vfd *vfd, struct picture *p)
{
	struct picture seen;

	letter(p, 0, 0, &small, "Small");
	letter(p, 0, 17, &large_k610, "Large");
	if (vfd_glass(vfd, &seen))
		return false;
	picture_fill(&seen, WIDTH / 2, 0, WIDTH / 2, seen.height, false);

	return picture_matches(&seen, p) &&
	       decoded_in_order(vfd, "font mini\nchar 0x4d\nfont 0x03\nchar 0x54");
}

static bool boxes(const struct vfd *vfd, struct picture *p)
{
	picture_invert(p);
	picture_fill(p, 1, 1, WIDTH - 2, p->height - 2, false);
	letter(p, 8, 8, &small, "Volume");
	invert_area(p, 6, 6, 39, 11);
	picture_fill(p, 8, 20, 128, 8, true);

	return vfd_shows(vfd, p);
}

/* The whole text is seen inside the window at one place, and then at another further left. */
static bool scroll_window(const struct vfd *vfd, struct picture *p)
{
	unsigned int left[2];
	struct picture seen;

	sleep_ms(700);
	for (unsigned int i = 0; i < ARRAY_SIZE(left); i++) {
		sleep_ms(400);
		if (vfd_glass(vfd, &seen))
			return false;
		for (left[i] = 64; left[i] < 192 && !picture_get(&seen, left[i], 8);)
			left[i]++;
		vfd_picture(vfd, p);
		letter(p, left[i], 8, &small, "Now playing");
		if (!picture_matches(&seen, p))
			return false;
	}

	return left[1] < left[0] && decoded_in_order(vfd, "scroll 0x22 repeat 0");
}

static bool flash(const struct vfd *vfd, struct picture *p)
{
	struct picture without = *p;

	letter(p, 0, 0, &small, "ALARM in zone 3");
	letter(&without, 0, 0, &small, "      in zone 3");

	return alternates(vfd, p, &without);
}

static bool wipe(const struct vfd *vfd, struct picture *p)
{
	struct picture halfway;

	letter(p, 0, 0, &small, "Finished");
	invert_area(p, 0, 0, WIDTH, 8);
	sleep_ms(500);

	return !vfd_glass(vfd, &halfway) && picture_get(&halfway, 0, 7) &&
	       !picture_get(&halfway, WIDTH - 1, 7) && vfd_wait_shows(vfd, p, 2000);
}

static bool fading(const struct vfd *vfd, struct picture *p)
{
	letter(p, 0, 0, &small, "Good night");

	return decoded_in_order(vfd, "fade 1 speed 3") && vfd_stats(vfd).brightness == 1 &&
	       vfd_shows(vfd, p);
}

static bool effects(const struct vfd *vfd, struct picture *p)
{
	letter(p, 0, 1, &large_k612, "Open until six");

	return decoded_in_order(vfd, "buffer \"Welcome              \"\neffect 5\ndelay 85") &&
	       decoded_in_order(vfd, "delay 85\neffect 7") && vfd_shows(vfd, p);
}

static bool loop_mode(const struct vfd *vfd, struct picture *p)
{
	struct picture dark = *p;

	letter(p, 98, 1, &large_k612, "ERROR");

	return alternates(vfd, p, &dark) && !vfd_print(vfd, "text") && cells_show(vfd, "text");
}

enum { ON_7000 = 1, ON_7900 = 2, ON_K610 = 4, ON_K612 = 8, ON_SERIES = ON_7000 | ON_7900 };

static const struct recipe {
	const char *title;
	unsigned int models;
	bool (*worked)(const struct vfd *vfd, struct picture *p);
} recipes[] = {
	{ "Windows", ON_SERIES, windows },
	{ "Sliding to a second page", ON_SERIES, sliding },
	{ "Ticker", ON_SERIES, ticker },
	{ "Blink", ON_SERIES, blink },
	{ "Magnified text", ON_SERIES, magnified_text },
	{ "Proportional text", ON_SERIES, proportional_text },
	{ "Code pages", ON_SERIES, code_pages },
	{ "Downloaded characters", ON_SERIES, downloaded },
	{ "The 8x16 font", ON_7900, font_8x16 },
	{ "Japanese", ON_7900, japanese },
	{ "Korean", ON_7900, korean },
	{ "Chinese", ON_7900, chinese },
	{ "Fonts", ON_K610, fonts },
	{ "Boxes", ON_K610, boxes },
	{ "Scroll window", ON_K610, scroll_window },
	{ "Flash", ON_K610, flash },
	{ "Wipe", ON_K610, wipe },
	{ "Fade", ON_K610, fading },
	{ "Effects", ON_K612, effects },
	{ "Loop mode", ON_K612, loop_mode },
};

static const char *page(void)
{
	static char text[32768];

	if (!*text)
		file_read(NULL, PAGE, text, sizeof(text) - 1);

	return text;
}

static const char *find_recipe(const char *title)
{
	char heading[64];

	snprintf(heading, sizeof(heading), "\n%s" UNDERLINE, title);

	return strstr(page(), heading);
}

/* Where the text under a heading ends. @start is at or before the heading's underline. */
static const char *section_end(const char *start)
{
	const char *end = strstr(strchr(start + 1, '\n') + 1, UNDERLINE);

	return end ?: strchr(start, '\0');
}

static void copy_code(FILE *script, const char *start)
{
	const char *end = section_end(start);

	while ((start = strstr(start + 1, "\n" INDENT)) && start < end)
		fwrite(start, 1, 1 + strcspn(start + 1, "\n"), script);
}

/* Return: the script's exit status. */
static int run_recipe(const struct vfd *vfd, const char *recipe)
{
	FILE *script = popen("sh -eu", "w");

	copy_code(script, strstr(page(), PREAMBLE));
	fprintf(script, "\nraw=%s", vfd->raw);
	copy_code(script, recipe);
	fputc('\n', script);

	return pclose(script);
}

static bool needs_handshake(const char *recipe)
{
	return memmem(recipe, section_end(recipe) - recipe, BYTES("handshake"));
}

TEST(every_recipe_has_a_test)
{
	unsigned int count = 0;

	ASSERT_NE(NULL, strstr(page(), PREAMBLE));
	for (const char *at = page(); (at = strstr(at + 1, UNDERLINE));)
		count++;
	EXPECT_EQ(ARRAY_SIZE(recipes), count);

	for (unsigned int i = 0; i < ARRAY_SIZE(recipes); i++) {
		EXPECT_NE(NULL, find_recipe(recipes[i].title))
			TH_LOG("%s", recipes[i].title);
	}
}

/* Each model as it leaves the factory, then paced by time at its fastest, then with a handshake */
VFD_FIXTURE(manual);
VFD_VARIANT(manual, gu7000, GU7000, BUS_UART, RESET);
VFD_VARIANT(manual, gu7900, GU7900, BUS_UART, RESET);
VFD_VARIANT(manual, k610, K610, BUS_UART);
VFD_VARIANT(manual, k612, K612, BUS_UART);
VFD_VARIANT(manual, gu7000_fast, GU7000, BUS_UART, RESET, .baud = 115200);
VFD_VARIANT(manual, gu7900_timed, GU7900, BUS_PARALLEL, RESET);
VFD_VARIANT(manual, k610_spi, K610, BUS_SPI);
VFD_VARIANT(manual, gu7000_cts, GU7000, BUS_UART, RESET, CTS);
VFD_VARIANT(manual, gu7900_parallel, GU7900, BUS_PARALLEL, RESET, STATUS);
VFD_VARIANT(manual, k610_i2c, K610, BUS_I2C, RESET, BUSY);

/* One after another, as a reader would try them */
TEST_F_TIMEOUT(manual, recipes_work, 300)
{
	const struct vfd *vfd = &self->vfd;
	unsigned int model = is_model(vfd, GU7000) ? ON_7000 : is_model(vfd, GU7900) ? ON_7900 :
			     is_model(vfd, K610) ? ON_K610 : ON_K612;

	for (const struct recipe *r = recipes; r < recipes + ARRAY_SIZE(recipes); r++) {
		const char *text = find_recipe(r->title);

		ASSERT_NE(NULL, text);
		if (!(r->models & model) || (needs_handshake(text) && !vfd->spec.handshake))
			continue;

		vfd_picture(vfd, &self->picture);
		ASSERT_EQ(0, vfd_mark(vfd));
		EXPECT_TRUE(!run_recipe(vfd, text) && r->worked(vfd, &self->picture) &&
			    vfd_no_violations(vfd) && faultless(vfd))
			TH_LOG("%s", r->title);
		vfd_forgive_garbage(vfd);
	}
}

TEST_HARNESS_MAIN
