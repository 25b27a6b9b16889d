// SPDX-License-Identifier: GPL-2.0-only
/*
 * A cell that a character can put right is not marked dirty, and is written last.
 * The dots of a ROM character are unknown, so a cell that shows one is right only
 * while that character is wanted. Otherwise all of its dots are dirty.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "steps.h"

/* Defining a download character pays once this many cells have its pattern. */
#define VFD_COMMON_CELLS	3
/* With more patterns than this, download characters are tried only for those that repeat. */
#define VFD_MAX_PATTERNS	96

#define VFD_ONE_CELL		(VFD_FULL_CELL + 1)

static unsigned int vfd_cols(const struct vfd_planner *planner)
{
	return DIV_ROUND_UP(planner->whole.width, VFD_CELL_WIDTH);
}

static unsigned int vfd_col_end(const struct vfd_planner *planner, unsigned int col)
{
	return min_t(unsigned int, (col + 1) * VFD_CELL_WIDTH, planner->whole.width);
}

/* Returns a bit for each band that has any of @rows. */
static u8 vfd_bands_of(u64 rows)
{
	return vfd_mark_bands(rows) * 0x0102040810204080ULL >> 56;
}

static u64 vfd_rows_of(u8 bands)
{
	return vfd_mark_bands(VFD_EACH_BAND(bands) & 0x8040201008040201ULL) * 0xff;
}

/* Notes the wanted ROM characters. Returns true if a cell needs redrawing despite equal dots. */
bool vfd_cells_read(struct vfd_planner *planner)
{
	const struct vfd_tiles *tiles = planner->tiles;
	bool stale = planner->shown->invalid;
	unsigned int col, band;

	if (tiles)
		vfd_pages_read(planner);

	planner->any_unknown = stale;
	for (col = 0; col < vfd_cols(planner); col++) {
		struct vfd_cells cells = {};

		for (band = 0; tiles && col < tiles->cols && band < tiles->rows; band++) {
			const struct vfd_tile *tile = &tiles->tile[band * tiles->cols + col];

			if (!planner->pages[band * tiles->cols + col])
				continue;
			cells.in_rom |= BIT(band);
			cells.spaces |= (tile->unicode == ' ') << band;
			cells.reversed |= tile->reverse << band;
		}
		planner->cells[col] = cells;
		planner->any_unknown |= planner->shown->dots_unknown[col];
		stale |= planner->shown->dots_unknown[col] & ~cells.in_rom;
	}

	return stale;
}

/* Moves the marks of unknown cells with their dots. Such moves are always by whole cells. */
void vfd_cells_move(struct vfd_planner *planner, const struct vfd_move *move)
{
	int first = move->box.x / VFD_CELL_WIDTH, col, from;
	int end = DIV_ROUND_UP(move->box.x + move->box.width, VFD_CELL_WIDTH);
	const u8 *unknown = planner->shown->dots_unknown;
	u8 bands;

	for (col = 0; col < vfd_cols(planner); col++)
		planner->cells[col].unknown = planner->shown->invalid ? U8_MAX : unknown[col];
	if (!planner->any_unknown || move->type == VFD_MOVE_NONE || move->type == VFD_MOVE_INVERT)
		return;

	bands = vfd_bands_of(vfd_box_rows(move->box));
	for (col = first; col < end; col++) {
		planner->cells[col].unknown &= ~bands;
		from = col - move->dx / VFD_CELL_WIDTH;
		if ((move->dx || move->dy) && from >= 0 && from < vfd_cols(planner))
			planner->cells[col].unknown |=
				bands & vfd_column_move(unknown[from], move->dy / VFD_BAND_HEIGHT);
	}
}

static u8 vfd_cells_wrong(const struct vfd_planner *planner, unsigned int col)
{
	const struct vfd_cells *cells = &planner->cells[col];
	u8 all = vfd_bands_of(vfd_box_rows(planner->whole));
	u64 rows = 0;

	if (planner->shown->invalid)
		return all;

	for (unsigned int x = col * VFD_CELL_WIDTH; x < vfd_col_end(planner, col); x++)
		rows |= planner->dirty.col[x];

	return vfd_bands_of(rows) | (cells->unknown & ~cells->in_rom);
}

/* A solid cell needs no download character, since a plain or reversed space draws it. */
static bool vfd_is_solid(u64 dots)
{
	return !dots || dots == VFD_FULL_CELL;
}

static u64 *vfd_histogram_slot(struct vfd_planner *planner, u64 dots)
{
	unsigned int i = (u32)(dots ^ dots >> 23) % VFD_HISTOGRAM_SLOTS;

	while (planner->histogram[i] && (planner->histogram[i] & VFD_FULL_CELL) != dots)
		i = (i + 1) % VFD_HISTOGRAM_SLOTS;

	return &planner->histogram[i];
}

/* Assigns the cells that @glyphs selects to characters. Returns whether that is worth a trial. */
static bool vfd_choose_glyphs(struct vfd_planner *planner, enum vfd_glyphs glyphs)
{
	unsigned int cols = planner->whole.width / VFD_CELL_WIDTH, col, band, patterns = 0;
	bool common = false;

	memset(planner->histogram, 0, sizeof(planner->histogram));
	for (col = 0; col < cols; col++) {
		struct vfd_cells *cells = &planner->cells[col];

		cells->as_char = cells->wrong & ~cells->in_rom;
		for (band = 0; cells->as_char >> band; band++) {
			u64 dots = vfd_bitmap_cell(planner->wanted, col, band), *slot;

			if (!(cells->as_char & BIT(band)) || vfd_is_solid(dots))
				continue;
			slot = vfd_histogram_slot(planner, dots);
			patterns += !*slot;
			*slot = (*slot | dots) + VFD_ONE_CELL;
			common |= *slot >= VFD_COMMON_CELLS * VFD_ONE_CELL;
		}
		if (patterns > VFD_MAX_PATTERNS && (!common || glyphs == VFD_GLYPHS_ALL))
			return false;
	}
	/* Solid cells alone are left to paint, which is not bound to the grid. */
	if (glyphs == VFD_GLYPHS_ALL)
		return patterns;

	for (col = 0; common && col < cols; col++) {
		struct vfd_cells *cells = &planner->cells[col];

		for (band = 0; cells->as_char >> band; band++) {
			u64 dots = vfd_bitmap_cell(planner->wanted, col, band);

			if (!vfd_is_solid(dots) &&
			    *vfd_histogram_slot(planner, dots) < VFD_COMMON_CELLS * VFD_ONE_CELL)
				cells->as_char &= ~BIT(band);
		}
	}

	return common;
}

/* This module's characters overwrite a whole cell, so its dots need no other drawing. */
static void vfd_claim_covering(struct vfd_planner *planner, unsigned int col)
{
	struct vfd_cells *cells = &planner->cells[col];
	u64 as_char, unknown;

	cells->as_char |= cells->in_rom & (cells->wrong | cells->unknown);
	cells->to_write = cells->as_char & cells->wrong;
	as_char = vfd_rows_of(cells->as_char);
	unknown = vfd_rows_of(cells->unknown & cells->wrong & ~cells->as_char);

	for (unsigned int x = col * VFD_CELL_WIDTH; x < vfd_col_end(planner, col); x++)
		planner->dirty.col[x] = (planner->dirty.col[x] & ~as_char) | unknown;
}

/* This module's characters replace only characters, so other dots must be cleared first. */
static void vfd_claim_wiping(struct vfd_planner *planner, unsigned int col)
{
	u64 blank = vfd_negative(planner->enc) ? U64_MAX : 0;
	unsigned int x, end = vfd_col_end(planner, col);
	struct vfd_cells *cells = &planner->cells[col];
	u64 as_char, replaced, unknown, dirty = 0;
	u8 wiped_only = cells->spaces;

	if (!planner->shown->invalid)
		wiped_only &= ~cells->unknown;
	cells->as_char = cells->in_rom & ~(cells->reversed ^ blank) & ~wiped_only &
			 (cells->wrong | cells->unknown);
	cells->to_write = cells->as_char & cells->wrong;
	as_char = vfd_rows_of(cells->as_char);
	replaced = vfd_rows_of(cells->as_char & cells->unknown);
	unknown = vfd_rows_of(cells->unknown & cells->wrong & ~cells->as_char);

	for (x = col * VFD_CELL_WIDTH; x < end; x++) {
		u64 dots = (planner->wanted->col[x] & ~as_char) | (blank & as_char);

		planner->background.col[x] = dots;
		planner->dirty.col[x] = ((planner->moved.col[x] ^ dots) & ~replaced) | unknown;
		dirty |= planner->dirty.col[x];
	}

	/* An image covers several bands here, so next to an unknown cell redraw them all. */
	if (dirty && planner->chip->image_bands > 1 && cells->unknown & ~cells->as_char)
		for (x = col * VFD_CELL_WIDTH; x < end; x++)
			planner->dirty.col[x] = vfd_box_rows(planner->whole);
}

/* Divides the work left by the move between characters and dirty dots. False if it is futile. */
bool vfd_cells_claim(struct vfd_planner *planner, enum vfd_glyphs glyphs)
{
	bool covers = planner->chip->define_char;

	for (unsigned int x = 0; x < planner->whole.width; x++)
		planner->dirty.col[x] = planner->moved.col[x] ^ planner->wanted->col[x];

	planner->by_cells = planner->tiles || planner->any_unknown || glyphs != VFD_GLYPHS_NONE;
	planner->target = planner->by_cells && !covers ? &planner->background : planner->wanted;
	if (!planner->by_cells)
		return true;

	for (unsigned int col = 0; col < vfd_cols(planner); col++) {
		struct vfd_cells *cells = &planner->cells[col];

		cells->wrong = vfd_cells_wrong(planner, col);
		cells->kept = cells->unknown & ~cells->wrong;
		cells->as_char = 0;
	}
	if (glyphs != VFD_GLYPHS_NONE && !vfd_choose_glyphs(planner, glyphs))
		return false;

	for (unsigned int col = 0; col < vfd_cols(planner); col++) {
		if (covers)
			vfd_claim_covering(planner, col);
		else
			vfd_claim_wiping(planner, col);
	}

	return true;
}

/* Paint must neither invert dots that are not known, nor make a character blink. */
bool vfd_cells_forbid(const struct vfd_planner *planner, unsigned int x, u64 rows,
		      enum vfd_rop rop)
{
	const struct vfd_cells *cells = &planner->cells[x / VFD_CELL_WIDTH];

	return vfd_bands_of(rows) & cells->unknown &
	       (rop == VFD_ROP_INVERT ? U8_MAX : cells->as_char);
}

/* Paint or an image has overwritten @box, so the characters in it must be written again. */
void vfd_cells_touch(struct vfd_planner *planner, struct vfd_box box)
{
	u8 bands = planner->chip->image_bands > 1 ? U8_MAX : vfd_bands_of(vfd_box_rows(box));
	unsigned int col = box.x / VFD_CELL_WIDTH;

	for (; planner->by_cells && col * VFD_CELL_WIDTH < box.x + box.width; col++) {
		struct vfd_cells *cells = &planner->cells[col];

		cells->to_write |= cells->as_char & bands;
		cells->kept &= ~bands;
	}
}

static void vfd_cell_write(struct vfd_planner *planner, unsigned int col, unsigned int band)
{
	const struct vfd_cells *cells = &planner->cells[col];
	const struct vfd_chip *chip = planner->chip;
	bool reverse = cells->reversed & BIT(band);
	int code = -1;

	if (cells->in_rom & BIT(band))
		code = vfd_pages_choose_code(planner, band * planner->tiles->cols + col);
	if (code < 0) {
		u64 dots = vfd_bitmap_cell(planner->wanted, col, band);

		reverse = dots == VFD_FULL_CELL;
		code = vfd_is_solid(dots) ? ' ' : chip->define_char(planner->enc, dots);
	}
	chip->put_char(planner->enc, col, band, code, reverse);
}

/* Writes the characters, which is a plan's last step, and notes which cells are now unknown. */
void vfd_cells_write(struct vfd_planner *planner)
{
	if (!planner->by_cells)
		return;

	for (unsigned int band = 0; band < planner->whole.height / VFD_BAND_HEIGHT; band++)
		for (unsigned int col = 0; col < vfd_cols(planner); col++)
			if (planner->cells[col].to_write & BIT(band))
				vfd_cell_write(planner, col, band);

	for (unsigned int col = 0; col < vfd_cols(planner); col++) {
		struct vfd_cells *cells = &planner->cells[col];

		cells->unknown = (cells->as_char | cells->kept) & cells->in_rom & ~cells->spaces;
	}
}
