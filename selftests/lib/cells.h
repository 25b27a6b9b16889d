/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text on the glass. A text is UTF-8 with a newline between rows; spaces at the
 * end of a row and blank rows at the end do not count. Results are as in vfd.h.
 */
#ifndef LIB_CELLS_H
#define LIB_CELLS_H

#include "glass.h"

#define CELL_DOTS_ACROSS	6
#define CELL_DOTS_DOWN		8

/* Enough for any grid as UTF-8 */
#define CELLS_TEXT_MAX		2048

/* The grid's size in the small font */
unsigned int cells_across(const struct vfd *vfd);
unsigned int cells_down(const struct vfd *vfd);

/* Decodes a character of up to three bytes, and moves @text past it. */
u32 take_utf8(const char **text);

/*
 * Makes a picture of the display's size that has @text in the driver's font.
 * A character that the console font lacks, such as a user glyph, stays dark.
 */
void cells_picture(const struct vfd *vfd, struct picture *p, const char *text);

/* Reads sysfs picture. */
int cells_wanted(const struct vfd *vfd, struct picture *p);

/* Whether sysfs cells holds @text. */
bool cells_hold(const struct vfd *vfd, const char *text);

/*
 * Waits until the glass shows @p, which is in the driver's font. Where @p has a
 * character with no cursor on it, the module's own glyph for that character
 * will do as well, if its ROM has one.
 */
bool cells_look_like(const struct vfd *vfd, const struct picture *p, unsigned int timeout_ms);

/* The same, of whatever sysfs picture has at the time. */
bool cells_reach_glass(const struct vfd *vfd, unsigned int timeout_ms);

/* Whether the cells, sysfs picture and the glass all have @text, with no effects. */
bool cells_show(const struct vfd *vfd, const char *text);

/* How many commands decoded since the mark match a shell pattern */
unsigned int decoded_count(const struct vfd *vfd, const char *pattern);

/* Whether @lines were all decoded since the mark, in order, with or without others between. */
bool decoded_in_order(const struct vfd *vfd, const char *lines);

/* Whether every command decoded since the mark matches one of @patterns, which end in NULL. */
bool decoded_only(const struct vfd *vfd, const char *const *patterns);

/* Whether the glass is right after each kind of work: images, a copy, text, a scroll, a clear */
bool vfd_does_all_work(const struct vfd *vfd, u32 *seed);

#endif
