/* SPDX-License-Identifier: GPL-2.0-only */
/* The four steps of a plan: a move, paint, images to cover the rest, and characters */
#ifndef NORITAKE_PLAN_STEPS_H
#define NORITAKE_PLAN_STEPS_H

#include "../chips/chips.h"
#include "plan.h"

/* A change is a column that has dirty dots. */
struct vfd_change {
	u64 rows;	/* its dirty dots */
	unsigned int x;	/* its position */
};

/* This says which wrong cells a plan draws as download characters, if the ROM lacks them. */
enum vfd_glyphs {
	VFD_GLYPHS_NONE,
	VFD_GLYPHS_COMMON,	/* the solid ones, and those whose pattern repeats */
	VFD_GLYPHS_ALL,
};

/* The histogram is a hash table, so its size is a prime above the number of cells. */
#define VFD_HISTOGRAM_SLOTS	509

/* This describes one column of cells. Each field has a bit for each band. */
struct vfd_cells {
	u8 in_rom;	/* wanted as a character that the module has */
	u8 spaces;	/* those of them that are spaces, whose dots are known */
	u8 reversed;	/* those of them that are dark on lit */
	u8 unknown;	/* as &vfd_shadow.dots_unknown, after the steps so far */
	u8 kept;	/* those of them that are right, and that no step has touched */
	u8 wrong;	/* not as wanted after the move */
	u8 as_char;	/* to be drawn as a character, whatever earlier steps do there */
	u8 to_write;	/* those of them that are to be written */
};

/* The planner keeps nothing here from one plan to the next. */
struct vfd_planner {
	struct vfd_encoder *enc;
	struct vfd_box whole;			/* the module's screen */
	bool trial;				/* the steps are only being priced */
	const struct vfd_chip *chip;
	struct vfd_costs costs;
	const struct vfd_shadow *shown;		/* before the plan */
	const struct vfd_bitmap *wanted;	/* after it */
	const struct vfd_tiles *tiles;		/* the characters in @wanted, or NULL */
	struct vfd_bitmap moved;		/* @shown after the move */
	struct vfd_bitmap dirty;		/* the dots that paint or images have yet to draw */
	const struct vfd_bitmap *target;	/* the picture that they draw */
	bool any_unknown;			/* @shown has cells whose dots are not known */
	bool by_cells;				/* @cells is in use in this plan */
	struct vfd_cells cells[VFD_MAX_COLS];
	u8 pages[VFD_MAX_CELLS];		/* for each tile, a bit for each page that has it */
	u16 page_tiles[VFD_MAX_CODE_PAGES];	/* how many tiles each code page has */
	u64 histogram[VFD_HISTOGRAM_SLOTS];	/* cell patterns, with a count above bit 47 */
	struct vfd_bitmap background;		/* @wanted without its characters */
	struct vfd_change changes[VFD_MAX_WIDTH];	/* the columns that are left to images */
};

/* The search yields at most a clear, an inversion, a row scroll, and one scroll or copy. */
#define VFD_MAX_MOVES	4

/* moves.c, paint.c, rows.c, cover.c */
unsigned int vfd_find_moves(const struct vfd_planner *planner,
			    struct vfd_move moves[VFD_MAX_MOVES]);
bool vfd_make_move(struct vfd_planner *planner, const struct vfd_move *move);
bool vfd_paint_areas(struct vfd_planner *planner);
bool vfd_cover_rows(struct vfd_planner *planner);
void vfd_cover(struct vfd_planner *planner);

/* code-pages.c */
void vfd_pages_read(struct vfd_planner *planner);
int vfd_pages_choose_code(const struct vfd_planner *planner, unsigned int tile);

/* cells.c */
bool vfd_cells_read(struct vfd_planner *planner);
void vfd_cells_move(struct vfd_planner *planner, const struct vfd_move *move);
bool vfd_cells_claim(struct vfd_planner *planner, enum vfd_glyphs glyphs);
bool vfd_cells_forbid(const struct vfd_planner *planner, unsigned int x, u64 rows,
		      enum vfd_rop rop);
void vfd_cells_touch(struct vfd_planner *planner, struct vfd_box box);
void vfd_cells_write(struct vfd_planner *planner);

#define VFD_EACH_BAND(byte)	(0x0101010101010101ULL * (byte))

/* Turns each byte into 1 if it is not 0. */
static inline u64 vfd_mark_bands(u64 column)
{
	return (column | ((column & VFD_EACH_BAND(0x7f)) + VFD_EACH_BAND(0x7f))) >> 7 &
	       VFD_EACH_BAND(1);
}

#endif
