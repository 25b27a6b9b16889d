// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random input to the text node's parser; the sanitizers watch too */

#include <linux/array_size.h>

#include "kselftest_harness.h"
#include "text.h"

#define INPUT_LEN	300

static const u16 sizes[][2] = {
	{ 256, 64 }, { 64, 256 }, { 128, 64 }, { 256, 32 }, { 280, 16 }, { 16, 280 }, { 16, 64 },
};

/* Plain random bytes would seldom get far into a sequence. */
static const char * const pieces[] = {
	LCD, LCD, LCD, LCD, LCD "S", LCD "F", LCD "f", LCD "G", LCD "x", LCD "y", LCD "L", CSI, CSI,
	"\033]", "\033(", ";", ";", "0", "1", "2", "7", "38", "41", "99999", "1f0e", "H", "K", "m",
	"y", "\n", "\r", "\b", "some text ", "e", "\u0301", "é", "€", "😀", "\ufeff", "\337",
	"\360\237\230", ";;;;;;;;;;;;;;;;",
	TERMINAL, VT102, CSI "?7000l", CSI "?1049h", CSI "?1049l", CSI "?6h", CSI "?7l", CSI "4h",
	CSI "2;3r", "\033(0", "\033]P", "\0337", "\0338", "\033D", "\033M", "\033H", "\t", "?",
	LCD "M", LCD "M", LCD "M" LCD "x250;", LCD "m", LCD "V",
	"ř", "Ж", "ệ", "ジ", "\u3099", "ﬃ",
	LCD "T", LCD "T" CSI "99B\n", CSI "?2026h", CSI "?2026l", "\f", "\033P", "\033_", "\033\\",
	"\030", "\a", ":", CSI "47m", CSI "48;5;", CSI "48;2;", CSI "48:2::255:255:", "250m",
	CSI "48;5;46m", CSI "49m", "\033c", CSI "?25h",
	"7⅓", "Ⅷ", "🔥\u200d", "⣿", "▚", "╸", "▀▍▐░▓▔▕", "\377",
};

/* The final bytes of the sequences that take a count */
static const char counted[] = "@ABCDEFGHIJKLMPSTXZ`abdefr";

static void make_input(u8 input[INPUT_LEN], unsigned int *seed)
{
	for (size_t len = 0; len < INPUT_LEN;) {
		const char *piece = pieces[rand_r(seed) % ARRAY_SIZE(pieces)];
		char sequence[32];

		if (rand_r(seed) % 5 == 0) {
			unsigned int count = rand_r(seed);

			sprintf(sequence, CSI "%u%c", count >> rand_r(seed) % 32,
				counted[count % strlen(counted)]);
			piece = sequence;
		}

		if (rand_r(seed) % 4 == 0)
			input[len++] = rand_r(seed);
		else
			while (*piece && len < INPUT_LEN)
				input[len++] = *piece++;
	}
}

static void make_screen(struct vfd_grid *screen, unsigned int round)
{
	const u16 *size = sizes[round % ARRAY_SIZE(sizes)];

	vfd_grid_init(screen, size[0], size[1]);
	screen->windows_1252 = round & 1;
}

static bool look_alike(const struct vfd_grid *one, const struct vfd_grid *other)
{
	struct vfd_tiles a, b;

	vfd_grid_tiles(one, true, &a);
	vfd_grid_tiles(other, true, &b);
	for (unsigned int i = 0; i < a.cols * a.rows; i++)
		if (memcmp(a.tile[i].dots, b.tile[i].dots, VFD_CELL_WIDTH) ||
		    a.tile[i].unicode != b.tile[i].unicode)
			return false;

	return one->frame == other->frame && one->light == other->light &&
	       one->flash == other->flash;
}

TEST(any_split_gives_the_same_screen)
{
	for (unsigned int round = 0; round < 1000; round++) {
		struct vfd_grid whole, split;
		unsigned int seed = round;
		u8 input[INPUT_LEN];

		make_input(input, &seed);
		make_screen(&whole, round);
		make_screen(&split, round);
		vfd_grid_write(&whole, input, INPUT_LEN);
		for (size_t at = 0, len; at < INPUT_LEN; at += len) {
			len = rand_r(&seed) % 5 % (INPUT_LEN - at + 1);
			vfd_grid_write(&split, input + at, len);
		}

		ASSERT_TRUE(look_alike(&whole, &split))
			TH_LOG("seed %u", round);
	}
}

TEST(held_bytes_look_as_they_will_once_printed)
{
	for (unsigned int round = 0; round < 1000; round++) {
		struct vfd_grid held, printed;
		unsigned int seed = round;
		u8 input[INPUT_LEN];

		make_input(input, &seed);
		make_screen(&held, round);
		vfd_grid_write(&held, input, INPUT_LEN);
		/* In some states, held bytes are shown late or only roughly. */
		WRITE(&held, CSI "?7000l" CSI "4l" LCD "C" LCD "D");
		vfd_grid_set_large(&held, held.large);
		for (unsigned int y = 0; y < held.rows; y++)
			vfd_grid_end_title(&held, y);
		held.wrap = round & 2;

		vfd_grid_write(&held, (const u8 *)"\360\261\262", 1 + round % 3);
		printed = held;
		WRITE(&printed, "\033");

		ASSERT_TRUE(look_alike(&held, &printed))
			TH_LOG("seed %u", round);
	}
}

/* A tile's character goes to the module's character generator. */
TEST(no_input_puts_a_control_code_in_a_tile)
{
	for (unsigned int round = 0; round < 4 * ARRAY_SIZE(sizes); round++) {
		struct vfd_grid screen;
		struct vfd_tiles tiles;
		unsigned int seed = round;
		u8 input[INPUT_LEN];

		make_screen(&screen, round);
		for (unsigned int writes = 0; writes < 100; writes++) {
			make_input(input, &seed);
			vfd_grid_write(&screen, input, INPUT_LEN);
			for (unsigned int steps = writes % 16; steps; steps--)
				vfd_grid_marquee_step(&screen);
			vfd_grid_tiles(&screen, writes & 1, &tiles);

			for (unsigned int i = 0; i < tiles.cols * tiles.rows; i++) {
				u16 code = tiles.tile[i].unicode;

				ASSERT_TRUE(!code || (code >= ' ' && vfd_font_has(code)))
					TH_LOG("seed %u: U+%04X", round, code);
			}
		}

		/* Whatever came before, a client can start afresh. */
		WRITE(&screen, CSI "?7001l" LCD "Iok");
		ASSERT_STREQ("ok", cells(&screen));
	}
}

/* The Makefile has the compiler call this in every basic block. */
static unsigned long blocks;

__attribute__((no_sanitize_coverage)) void __sanitizer_cov_trace_pc(void)
{
	blocks++;
}

static unsigned long blocks_for(unsigned int count, char final)
{
	struct vfd_grid screen;
	char input[32];
	size_t len = sprintf(input, CSI "%05u%c", count, final);

	init_cells(&screen, 42, 8);
	WRITE(&screen, TERMINAL CSI "4h" CSI "2;2Hx");
	blocks = 0;
	vfd_grid_write(&screen, (u8 *)input, len);

	return blocks;
}

/* The parser runs with interrupts off. */
TEST(a_large_count_costs_no_more_than_a_screenful)
{
	for (const char *final = counted; *final; final++) {
		unsigned long screenful = blocks_for(42, *final);

		EXPECT_GT(2 * screenful, blocks_for(65535, *final))
			TH_LOG("ESC[65535%c", *final);
	}
}

TEST_HARNESS_MAIN
