/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The text node's grid of cells and the language that fills it. Nothing here
 * sleeps, allocates or locks, and the work for each byte is bounded.
 */
#ifndef NORITAKE_TEXT_H
#define NORITAKE_TEXT_H

#include "../bitmap.h"

/* A text node's whole state has this size. It holds no pointers, so it may be copied. */
struct vfd_grid;
extern const size_t vfd_grid_size;

/* The mode decides whether control codes mean what they do to charlcd or to a terminal. */
enum vfd_mode {
	VFD_CHARLCD,
	VFD_TERMINAL,	/* but a newline also returns, and "ESC[L" is still charlcd's */
	VFD_VT102,
};

/* A frame is a screenful of text, which a program may send in several writes. */
enum vfd_frame {
	VFD_FRAME_DONE,
	VFD_FRAME_CLEARED,	/* the grid was cleared, so more text is likely to follow */
	VFD_FRAME_OPEN,		/* the program has promised more, with "ESC[?2026h" */
};

/**
 * struct vfd_grid_status - what a grid asks of its node
 * @cols: cells across in the present font
 * @rows: cells down in the present font
 * @windows_1252: bytes that are not UTF-8 are Windows-1252, not HD44780 codes
 * @light: the light is wanted on
 * @visible: the text is not hidden
 * @mode: the language of the control codes
 */
struct vfd_grid_status {
	u8 cols;
	u8 rows;
	bool windows_1252;
	bool light;
	bool visible;
	enum vfd_mode mode;
};

void vfd_grid_init(struct vfd_grid *grid, unsigned int width, unsigned int height);
void vfd_grid_write(struct vfd_grid *grid, const u8 *buf, size_t len);
void vfd_grid_set_charset(struct vfd_grid *grid, bool windows_1252);
struct vfd_grid_status vfd_grid_status(const struct vfd_grid *grid);
bool vfd_grid_take_flash(struct vfd_grid *grid);
enum vfd_frame vfd_grid_frame(const struct vfd_grid *grid, const struct vfd_grid *shown);
void vfd_grid_end_frame(struct vfd_grid *grid);
bool vfd_grid_blinks(const struct vfd_grid *grid);
unsigned int vfd_grid_marquee_ms(const struct vfd_grid *grid);
void vfd_grid_marquee_step(struct vfd_grid *grid);
void vfd_grid_marquee_follow(struct vfd_grid *grid, const struct vfd_grid *shown);
void vfd_grid_tiles(const struct vfd_grid *grid, bool blink_on, struct vfd_tiles *tiles);
size_t vfd_grid_dump(const struct vfd_grid *grid, char *buf, size_t size);

void vfd_recognise_init(void);
struct vfd_tile vfd_recognise(u64 dots);
bool vfd_recognise_font(const u8 *rows);

#endif
