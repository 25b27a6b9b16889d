/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chips remember about a module, so as to send nothing twice */
#ifndef NORITAKE_CHIPS_STATE_H
#define NORITAKE_CHIPS_STATE_H

#include <linux/types.h>

#define GU7000_GLYPHS	16
#define GU800_COLUMNS	128
#define GU800_ROWS	16

/**
 * struct vfd_state - all that a trial plan changes, and the planner puts back
 * @cost: the sum of vfd_byte_cost() over the bytes so far; it may wrap
 * @plain: a plan of plain bit images is under way, which trusts no cursor
 * @sync_due: the next change to the picture gets %VFD_BYTE_SYNC
 * @x_known: @x is valid
 * @y_known: @y is valid
 * @x: the cursor's column, in the module's own terms
 * @y: its row
 * @level_known: @level is valid
 * @level: the brightness, 0 being off
 * @gu7000: the 7000 series' modes
 * @gu7000.scrolls: MD2 is set, not MD1
 * @gu7000.reverse: what is written is reversed
 * @gu7000.xor: what is written is mixed with the picture
 * @gu800: where the GU-800's picture lies in its memory
 * @gu800.left: the display start column
 * @gu800.top: the display start row, in bands
 * @gu800.layer: the layer that is shown
 * @k612: the K612's modes
 * @k612.font: the letter of its font
 */
struct vfd_state {
	u32 cost;
	bool plain;
	bool sync_due;
	bool x_known;
	bool y_known;
	u16 x;
	u8 y;
	bool level_known;
	u8 level;
	union {
		struct {
			bool scrolls;
			bool reverse;
			bool xor;
		} gu7000;
		struct {
			u8 left;
			u8 top;
			u8 layer;
		} gu800;
		struct {
			u8 font;
		} k612;
	};
};

/**
 * struct gu7000_glyphs - the download characters
 * @count: how many are defined
 * @order: their numbers, the last used first
 * @dots: their columns, by number
 */
struct gu7000_glyphs {
	u8 count;
	u8 order[GU7000_GLYPHS];
	u64 dots[GU7000_GLYPHS];
};

/**
 * union vfd_memory - a module's RAM; a trial plan leaves it alone
 * @glyphs: the 7000 series'
 * @gram: the GU-800's, both layers of it
 */
union vfd_memory {
	struct gu7000_glyphs glyphs;
	u8 gram[GU800_ROWS][GU800_COLUMNS];
};

/**
 * struct vfd_scanner - the state of &vfd_chip.scan
 * @head: the command so far, less its data; on the 7000 series the last bytes
 * @len: how much of @head is filled
 * @data: how many data bytes are to come
 * @rewriting: a 7900BX is in its memory re-write mode
 * @large_font: its 8x16 font is selected
 * @magnified: the cells that a 7000-series character covers, beyond the first
 * @hex_mode: 60h begins a byte in hexadecimal
 * @hex_due: how many digits of one are to come
 * @hex: its value so far
 * @write_mode: the K610's
 * @packet_at: how many bytes of a K610 packet have passed
 * @packet_len: its data length
 * @packet: the time and the replies that its commands come to
 * @packet.busy_us: the time
 * @packet.reply_len: the replies
 */
struct vfd_scanner {
	u8 head[13];
	u8 len;
	u32 data;
	bool rewriting;
	bool large_font;
	u8 magnified;
	bool hex_mode;
	u8 hex_due;
	u8 hex;
	u8 write_mode;
	u8 packet_at;
	u8 packet_len;
	struct {
		u32 busy_us;
		u8 reply_len;
	} packet;
};

#endif
