/* SPDX-License-Identifier: GPL-2.0-only */
/* Ways in which a real module may differ from the models' reading of its datasheet. */
#ifndef SIM_QUIRKS_H
#define SIM_QUIRKS_H

/**
 * enum sim_quirk - flags that change what the glass shows, but not what counts
 *	as a violation. A model ignores those of other families.
 * @QUIRK_BOLD_ROM: every built-in glyph that is not blank is a block: all of its
 *	font's dots, as 5x7, or on the K612, whose datasheet does not place the
 *	glyph, all of its 6x8 or 12x16 cell
 * @QUIRK_NARROW_REVERSE: 7000 series: reverse leaves the spacing around a 5x7
 *	character dark
 * @QUIRK_INIT_KEEPS_SCROLL: 7000 series: ESC @ does not undo a scroll action
 * @QUIRK_INIT_CLEARS: 7000 series: memory is blank, not junk, after ESC @, a
 *	reset and power-on
 * @QUIRK_INIT_KEEPS_PICTURE: 7000 series: ESC @ leaves memory alone
 * @QUIRK_LF_NO_SCROLL: 7000 series: LF on the last line in MD2 does nothing
 * @QUIRK_COPY_MISPLACES: 7900BX: a copy of display memory lands one dot too
 *	far right
 * @QUIRK_CLEAR_KEEPS_START: 800A: the clear does not zero the start column
 * @QUIRK_SHIFT_REVERSED: 800A: a vertical shift goes the other way
 * @QUIRK_GRAPHIC_AT_CURSOR: K612: in scroll mode a graphic column moves the
 *	picture, but is drawn at the cursor, which advances
 * @QUIRK_INVERT_ONCE: K612: 14h inverts the dots that are there, and none that
 *	are written later
 * @QUIRK_RESET_KEEPS_EFFECTS: K610: the reset command (19h) leaves a scroll and
 *	a flashing window going, at their speeds, and the window selected. It
 *	also keeps an extended font, although the datasheet says that it selects
 *	the 5x7 font.
 * @QUIRK_ONE_CODE_PAGE: 7000 series: ESC t is accepted, but the page stays PC437
 * @QUIRK_SCROLL_BY_DOTS: 7000 and siblings: in MD3 a line scrolls by just the
 *	dots that a character lacks, as on the 7900BX, and not by a character
 * @QUIRK_SCROLL_CLEARS_CELL: 7000 series: a scroll in MD3 blanks the whole cell
 *	at the right end, and not only the dots that it uncovers
 * @QUIRK_DEFINE_RESETS_MODE: 7000 series: defining a user window again puts it
 *	back in MD1
 */
enum sim_quirk {
	QUIRK_BOLD_ROM		= 1 << 0,
	QUIRK_NARROW_REVERSE	= 1 << 1,
	QUIRK_INIT_KEEPS_SCROLL	= 1 << 2,
	QUIRK_INIT_CLEARS	= 1 << 3,
	QUIRK_INIT_KEEPS_PICTURE = 1 << 4,
	QUIRK_LF_NO_SCROLL	= 1 << 5,
	QUIRK_COPY_MISPLACES	= 1 << 6,
	QUIRK_CLEAR_KEEPS_START	= 1 << 7,
	QUIRK_SHIFT_REVERSED	= 1 << 8,
	QUIRK_GRAPHIC_AT_CURSOR	= 1 << 9,
	QUIRK_INVERT_ONCE	= 1 << 10,
	QUIRK_RESET_KEEPS_EFFECTS = 1 << 11,
	QUIRK_ONE_CODE_PAGE	= 1 << 12,
	QUIRK_SCROLL_BY_DOTS	= 1 << 13,
	QUIRK_SCROLL_CLEARS_CELL = 1 << 14,
	QUIRK_DEFINE_RESETS_MODE = 1 << 15,
};

#endif
