// SPDX-License-Identifier: GPL-2.0-only
/*
 * A module has one code page at a time. A letter from another page needs either a change of page
 * or a download character, and which is cheaper depends on the letters around it.
 */

#include <linux/math.h>
#include <linux/string.h>

#include "steps.h"

/* Notes which code pages have each of the wanted characters. */
void vfd_pages_read(struct vfd_planner *planner)
{
	const struct vfd_tiles *tiles = planner->tiles;

	memset(planner->page_tiles, 0, sizeof(planner->page_tiles));
	for (unsigned int i = 0; i < tiles->cols * tiles->rows; i++) {
		planner->pages[i] = 0;
		for (unsigned int page = 0; page < planner->chip->code_pages; page++) {
			if (planner->chip->rom_code(tiles->tile[i].unicode, page) >= 0) {
				planner->pages[i] |= BIT(page);
				planner->page_tiles[page]++;
			}
		}
	}
}

/* Returns the one of @pages that has the most of the screen's characters. */
static unsigned int vfd_best_page(const struct vfd_planner *planner, u8 pages)
{
	unsigned int best = 0, most = 0;

	for (unsigned int page = 0; page < planner->chip->code_pages; page++) {
		if (pages & BIT(page) && planner->page_tiles[page] > most) {
			most = planner->page_tiles[page];
			best = page;
		}
	}

	return best;
}

/* Says whether, from @tile on, @count characters need page @to before any needs @from. */
static bool vfd_page_has_run(const struct vfd_planner *planner, unsigned int tile,
			     unsigned int from, unsigned int to, unsigned int count)
{
	const struct vfd_tiles *tiles = planner->tiles;

	for (; count && tile < tiles->cols * tiles->rows; tile++) {
		u8 pages = planner->pages[tile] & (BIT(from) | BIT(to));

		if (!(planner->cells[tile % tiles->cols].to_write & BIT(tile / tiles->cols)))
			continue;
		if (pages == BIT(from))
			break;
		count -= pages == BIT(to);
	}

	return !count;
}

/*
 * A change pays if the new page suits the whole screen better, since what is written next is
 * likely to be in the same language. Otherwise it has to pay for the change back as well.
 */
static bool vfd_page_pays(const struct vfd_planner *planner, unsigned int tile, unsigned int from,
			  unsigned int to)
{
	unsigned int letters = DIV_ROUND_UP(planner->costs.code_page, planner->costs.define);

	return planner->page_tiles[to] >= planner->page_tiles[from] + letters ||
	       vfd_page_has_run(planner, tile, from, to, 2 * letters);
}

/* Returns the code for a @tile that is in ROM, or -1 if a download character is cheaper. */
int vfd_pages_choose_code(const struct vfd_planner *planner, unsigned int tile)
{
	unsigned int page = vfd_code_page(planner->enc);

	if (!(planner->pages[tile] & BIT(page))) {
		unsigned int other = vfd_best_page(planner, planner->pages[tile]);

		if (!vfd_page_pays(planner, tile, page, other))
			return -1;
		page = other;
	}

	return planner->chip->rom_code(planner->tiles->tile[tile].unicode, page);
}
