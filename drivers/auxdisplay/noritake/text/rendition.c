// SPDX-License-Identifier: GPL-2.0-only
/* What "ESC[...m" means to dots that are either lit or dark */

#include <linux/bits.h>
#include <linux/minmax.h>

#include "internal.h"

/* One of these follows 38, 48 and 58, and says how the colour is given. */
#define BY_RGB		2
#define BY_INDEX	5

/* The 256 colours are the 16 named ones, a cube of six levels each way, and 24 greys. */
#define FIRST_OF_CUBE	16
#define FIRST_GREY	232

/* The weights are BT.601's, and the threshold is the framebuffer's default. */
static bool rgb_is_light(u32 red, u32 green, u32 blue)
{
	return 299 * red + 587 * green + 114 * blue >= 128 * 1000;
}

static u32 cube_level(unsigned int step)
{
	return step ? 55 + 40 * step : 0;
}

static bool index_is_light(unsigned int index)
{
	/* Of the named colours, green, yellow, cyan and white have green in them. */
	if (index < FIRST_OF_CUBE)
		return index & 2;
	if (index >= FIRST_GREY)
		return 8 + 10 * (index - FIRST_GREY) >= 128;

	index -= FIRST_OF_CUBE;

	return rgb_is_light(cube_level(index / 36), cube_level(index / 6 % 6),
			    cube_level(index % 6));
}

/* Red, green and blue are the last numbers, since a colour space may come before them. */
static bool colour_is_light(const u16 *part, unsigned int count)
{
	if (count >= 4 && part[0] == BY_RGB)
		return rgb_is_light(part[count - 3], part[count - 2], part[count - 1]);

	return count >= 2 && part[0] == BY_INDEX && index_is_light(part[1]);
}

/* Returns how many of the numbers after the one at @index are parts of it. */
static unsigned int count_parts(const struct vfd_parser *parser, unsigned int index)
{
	unsigned int count = 0, left = parser->last_param - index;
	u16 number = parser->param[index];

	while (parser->after_colon & BIT(index + 1 + count))
		count++;

	/* Most programs put semicolons between the parts of a colour. */
	if (!count && left && (number == 38 || number == 48 || number == 58))
		count = min(left, parser->param[index + 1] == BY_RGB ? 4U : 2U);

	return count;
}

/* Changes @style as the numbers of "ESC[...m" in @parser ask. */
void vfd_select_rendition(struct vfd_style *style, const struct vfd_parser *parser)
{
	for (unsigned int i = 0, parts; i <= parser->last_param; i += 1 + parts) {
		u16 number = parser->param[i];

		parts = count_parts(parser, i);

		switch (number) {
		case 0:
			style->reverse = false;
			style->on_light = false;
			break;
		case 7:
		case 27:
			style->reverse = number == 7;
			break;
		case 40 ... 47:
		case 100 ... 107:
			style->on_light = index_is_light(number % 10);
			break;
		case 48:
			style->on_light = colour_is_light(parser->param + i + 1, parts);
			break;
		case 49:
			style->on_light = false;
			break;
		}
	}
}
