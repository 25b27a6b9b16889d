// SPDX-License-Identifier: GPL-2.0-only
/* The characters that graphs are drawn with. Their dots follow from their numbers. */

#include <linux/bits.h>

#include "internal.h"

#define FIRST_HALF_LINE		0x2574
#define UPPER_HALF		0x2580
#define FULL_BLOCK		0x2588
#define RIGHT_HALF		0x2590
#define LIGHT_SHADE		0x2591
#define MEDIUM_SHADE		0x2592
#define DARK_SHADE		0x2593
#define UPPER_EIGHTH		0x2594
#define RIGHT_EIGHTH		0x2595
#define FIRST_QUADRANT		0x2596
#define LAST_QUADRANT		0x259f
#define FIRST_BRAILLE		0x2800
#define LAST_BRAILLE		0x28ff

/* The font's boxes cross at this dot, which belongs to the upper left quadrant. */
#define MIDDLE_X		(VFD_FONT_WIDTH / 2)
#define MIDDLE_Y		(VFD_FONT_HEIGHT / 2)

enum { LEFT = BIT(0), UP = BIT(1), RIGHT = BIT(2), DOWN = BIT(3) };
enum { UPPER_L = BIT(0), UPPER_R = BIT(1), LOWER_L = BIT(2), LOWER_R = BIT(3) };

/* Heavy lines are drawn like light ones, as they are in boxes. */
static bool half_line_dot(unsigned int index, unsigned int x, unsigned int y)
{
	static const u8 arms[] = {
		LEFT, UP, RIGHT, DOWN, LEFT, UP, RIGHT, DOWN,
		LEFT | RIGHT, UP | DOWN, LEFT | RIGHT, UP | DOWN,
	};

	if (x == MIDDLE_X)
		return y == MIDDLE_Y || arms[index] & (y < MIDDLE_Y ? UP : DOWN);

	return y == MIDDLE_Y && arms[index] & (x < MIDDLE_X ? LEFT : RIGHT);
}

static bool quadrant_dot(unsigned int index, unsigned int x, unsigned int y)
{
	static const u8 quadrants[] = {
		LOWER_L, LOWER_R, UPPER_L, UPPER_L | LOWER_L | LOWER_R, UPPER_L | LOWER_R,
		UPPER_L | UPPER_R | LOWER_L, UPPER_L | UPPER_R | LOWER_R, UPPER_R,
		UPPER_R | LOWER_L, UPPER_R | LOWER_L | LOWER_R,
	};

	return quadrants[index] & BIT((x > MIDDLE_X) + 2 * (y > MIDDLE_Y));
}

/* Bars are rounded to whole dots so that the lower and left halves fit the other two. */
static bool block_dot(u32 unicode, unsigned int x, unsigned int y)
{
	switch (unicode) {
	case UPPER_HALF:
		return y <= MIDDLE_Y;
	case UPPER_HALF + 1 ... FULL_BLOCK:
		return VFD_FONT_HEIGHT - y <= (VFD_FONT_HEIGHT * (unicode - UPPER_HALF) + 3) / 8;
	case FULL_BLOCK + 1 ... RIGHT_HALF - 1:
		return x < (VFD_FONT_WIDTH * (RIGHT_HALF - unicode) + 4) / 8;
	case RIGHT_HALF:
		return x > MIDDLE_X;
	case LIGHT_SHADE:
		return (x + 2 * y) % 4 == 0;
	case MEDIUM_SHADE:
		return (x + y) % 2 == 0;
	case DARK_SHADE:
		return (x + 2 * y) % 4 != 0;
	case UPPER_EIGHTH:
		return y == 0;
	case RIGHT_EIGHTH:
		return x == VFD_FONT_WIDTH - 1;
	default:
		return quadrant_dot(unicode - FIRST_QUADRANT, x, y);
	}
}

/* Each point is two dots wide, and the points of neighbouring cells are evenly spaced. */
static bool braille_dot(u8 points, unsigned int x, unsigned int y)
{
	/* The lowest two points were added to braille last, and have the highest bits. */
	static const u8 bit_of[4][2] = { { 0, 3 }, { 1, 4 }, { 2, 5 }, { 6, 7 } };

	return x != MIDDLE_X && y % 2 == 0 && points & BIT(bit_of[y / 2][x > MIDDLE_X]);
}

bool vfd_is_shape(u32 unicode)
{
	return (unicode >= FIRST_HALF_LINE && unicode <= LAST_QUADRANT) ||
	       (unicode >= FIRST_BRAILLE && unicode <= LAST_BRAILLE);
}

/* Returns whether a shape lights the dot at @x, @y, which must be within the font's size. */
bool vfd_shape_dot(u32 unicode, unsigned int x, unsigned int y)
{
	if (unicode >= FIRST_BRAILLE)
		return braille_dot(unicode - FIRST_BRAILLE, x, y);
	if (unicode >= UPPER_HALF)
		return block_dot(unicode, x, y);

	return half_line_dot(unicode - FIRST_HALF_LINE, x, y);
}
