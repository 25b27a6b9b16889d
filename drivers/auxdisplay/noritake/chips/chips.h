/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The models and their command sets. A chip turns drawing into a stream of bytes. It knows what a
 * byte costs on the bus but never touches that, and it never sleeps, allocates or fails.
 */
#ifndef NORITAKE_CHIPS_H
#define NORITAKE_CHIPS_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../bitmap.h"

enum vfd_bus_type {
	VFD_BUS_UART,
	VFD_BUS_SPI,
	VFD_BUS_I2C,
	VFD_BUS_PARALLEL,
};

#define VFD_ON(bus)		BIT(VFD_BUS_##bus)

/* Abilities that only some models of a family have */
#define VFD_HAS_DOT_UNIT	BIT(0)	/* dot-unit images, and copies in memory */
#define VFD_HAS_FLASH		BIT(1)	/* a memory re-write mode */
#define VFD_HAS_WINDOWS		BIT(2)	/* a K610's windows, effects and extended fonts */

/* Pins that a whole family has */
#define VFD_HAS_BUSY		BIT(3)
#define VFD_HAS_STATUS		BIT(4)	/* /RD, to read BUSY on D7 */
#define VFD_HAS_DC		BIT(5)
#define VFD_HAS_FRP		BIT(6)
#define VFD_HAS_PARALLEL_CS	BIT(7)
#define VFD_HAS_ENABLE		BIT(8)	/* as the parallel strobe */
#define VFD_HAS_WR		BIT(9)	/* likewise */
#define VFD_HAS_PORT		BIT(10)

/* Settings that a whole family has */
#define VFD_HAS_PARITY		BIT(11)
#define VFD_HAS_OPTIONAL_BUFFER	BIT(12)	/* without that setting it has no receive buffer */
#define VFD_HAS_PACKETS		BIT(13)
#define VFD_HAS_WEB_MODE	BIT(14)
#define VFD_HAS_ADDRESS		BIT(15)	/* on a multi-drop line */

/* Replies by which a whole family shows what it has received */
#define VFD_HAS_CHECKSUM	BIT(16)
#define VFD_HAS_ECHO		BIT(17)

/* A whole family has the horizontal scroll mode, MD3, but few are known to scroll by dots in it. */
#define VFD_HAS_MD3		BIT(18)
#define VFD_HAS_DOT_SCROLL	BIT(19)

/* The addresses on a multi-drop line go from 1 to this. */
#define VFD_MAX_ADDRESS		31

/* What BUSY says about a module that has a receive buffer */
enum vfd_busy_meaning {
	VFD_BUSY_WORKING,	/* it is working on a byte */
	VFD_BUSY_NOT_EMPTY,	/* the buffer holds a byte */
	VFD_BUSY_FULL,		/* the buffer is full */
};

/**
 * struct vfd_family - what all modules with one command set share
 * @chip: the commands
 * @abilities: VFD_HAS_*
 * @busy_meaning: what BUSY says, if the receive buffer is in use
 * @bauds: the UART's rates, rising, ending with 0
 * @default_baud: the factory setting
 * @brightness: the number of steps up to 100 %
 * @reset_us: the shortest reset pulse; 0 if there is no reset pin
 * @boot_ms: the time from reset or power-on to the first byte
 * @slow_boot_ms: the same with the EEPROM full; 0 if that makes no difference
 * @busy_lag_ns: how long after a serial byte BUSY may still be low
 * @busy_rest_ns: the pause between BUSY falling and the next byte
 * @setup_ns: parallel data before the strobe
 * @strobe_ns: the width of the strobe
 * @hold_ns: parallel data after the strobe, and the time BUSY needs to rise
 * @spi_max_hz: the fastest SPI clock
 * @spi_mode3: SPI is always mode 3; otherwise the module's menu chooses
 * @spi_lsb_first: SPI is always least significant bit first
 * @spi_dummy: a byte that does no harm, even with a stray bit in it or before it
 * @spi_no_cs: SPI has no chip select, so only a reset or more edges undo a stray one
 */
struct vfd_family {
	const struct vfd_chip *chip;
	u32 abilities;
	enum vfd_busy_meaning busy_meaning;
	u32 bauds[9];
	u32 default_baud;
	u8 brightness;
	u16 reset_us;
	u16 boot_ms;
	u16 slow_boot_ms;
	u16 busy_lag_ns;
	u16 busy_rest_ns;
	u16 setup_ns;
	u16 strobe_ns;
	u16 hold_ns;
	u32 spi_max_hz;
	bool spi_mode3;
	bool spi_lsb_first;
	u8 spi_dummy;
	bool spi_no_cs;
};

/**
 * struct vfd_model - one compatible
 * @name: the compatible without its vendor
 * @family: its family
 * @buses: VFD_ON() of each bus that it has
 * @width: dots across; the most that the device tree may give if @height is 0
 * @height: dots down; 0 if the device tree gives the size
 * @buffer: bytes that its serial receive buffer holds
 * @abilities: VFD_HAS_* beyond its family's
 * @boost: the top brightness step, if there are any above 100 %
 */
struct vfd_model {
	const char *name;
	const struct vfd_family *family;
	u8 buses;
	u16 width;
	u16 height;
	u16 buffer;
	u32 abilities;
	u8 boost;
};

static inline bool vfd_model_has(const struct vfd_model *model, unsigned int ability)
{
	return (model->abilities | model->family->abilities) & ability;
}

const struct vfd_model *vfd_model_find(const char *name);

/* The ways in which a module can be set to receive bytes */
enum vfd_protocol {
	VFD_PROTOCOL_PLAIN,
	VFD_PROTOCOL_BUFFERED,
	VFD_PROTOCOL_PACKET,	/* buffered too */
	VFD_PROTOCOL_WEB,
};

/**
 * struct vfd_setup - how the modules on one wire are set up; fixed by probe
 * @model: their model
 * @width: dots across
 * @height: dots down
 * @protocol: how they receive bytes
 * @baud: their UART's rate, or 0 on another bus
 * @parity: it has even parity
 * @port_inputs: the lines of their port that are stored as inputs
 * @byte_ns: the time that a byte spends on the bus
 * @overlap: a module works on one byte while the next is on the bus
 * @handshake: BUSY is wired in some way, and can be trusted to set the pace
 * @needs_reset_to_resync: a stray clock edge would stay until the reset line is used
 * @short_commands: commands are kept short, since a port is served between them
 */
struct vfd_setup {
	const struct vfd_model *model;
	u32 width;
	u32 height;
	enum vfd_protocol protocol;
	u32 baud;
	bool parity;
	u32 port_inputs;
	u32 byte_ns;
	bool overlap;
	bool handshake;
	bool needs_reset_to_resync;
	bool short_commands;
};

/* A stream has room for the longest resynchronisation, and for the longest screen of text. */
#define VFD_STREAM_SIZE		8192

/* The GU-800's C/D pin is high for this byte. */
#define VFD_BYTE_COMMAND	BIT(0)
/* A command begins with this byte, so the wire may pause before it. */
#define VFD_BYTE_START		BIT(1)
/* The picture changes from this byte on, so it is best sent just after a frame pulse. */
#define VFD_BYTE_VSYNC		BIT(2)
/* The module now writes its EEPROM or flash. It must not be reset, and may receive nothing. */
#define VFD_BYTE_STORES		BIT(3)

/**
 * struct vfd_byte - a byte for the module
 * @value: the byte
 * @flags: VFD_BYTE_*
 * @busy_us: how long the module works on it. Where no datasheet says, this is
 *	an estimate if there is a handshake and a generous allowance if not.
 */
struct vfd_byte {
	u8 value;
	u8 flags;
	u16 busy_us;
};

/**
 * struct vfd_stream - bytes in the order in which they are to be sent
 * @len: how many
 * @bytes: the bytes
 */
struct vfd_stream {
	unsigned int len;
	struct vfd_byte bytes[VFD_STREAM_SIZE];
};

/* One module, as its chip sees it */
struct vfd_encoder;

/* Ways to change much of the picture at once */
enum vfd_move_type {
	VFD_MOVE_NONE,
	VFD_MOVE_CLEAR,		/* darken the whole screen */
	VFD_MOVE_CLEAR_BOX,	/* darken the box */
	VFD_MOVE_UP,		/* scroll the whole screen up by whole bands */
	VFD_MOVE_DOWN,		/* or down */
	VFD_MOVE_ACROSS,	/* or sideways by dots */
	VFD_MOVE_LEFT,		/* scroll the box, which is whole bands, left */
	VFD_MOVE_INVERT,	/* swap lit and dark on the whole screen */
	VFD_MOVE_COPY,		/* fill the box with dots from elsewhere */
	VFD_MOVE_FLIP,		/* draw out of sight, then show the result */
};

#define VFD_CAN(move)	BIT(VFD_MOVE_##move)

/**
 * struct vfd_move - the first step of a plan
 * @type: what it does
 * @box: the area that it changes
 * @dx: how far dots move to the right
 * @dy: how far they move down
 */
struct vfd_move {
	enum vfd_move_type type;
	struct vfd_box box;
	int dx;
	int dy;
};

/* A raster operation is what is done to every dot of an area. */
enum vfd_rop {
	VFD_ROP_CLEAR,
	VFD_ROP_FILL,
	VFD_ROP_INVERT,
};

/**
 * struct vfd_costs - typical costs, in the units of vfd_trial_end()
 * @moves: VFD_CAN() of each move that the module has
 * @image: to begin an image
 * @data: for each byte of it
 * @any_height: an image may be higher than &vfd_chip.image_bands
 * @any_row: an image may begin on any row, not only at the top of a band
 * @left_unit: %VFD_MOVE_LEFT goes by a multiple of this many dots, and so does its box's width
 * @window_x: the first column of the window that its last box needed, which is cheaper to reuse
 * @window_width: that window's width, or 0 if there is none
 * @code_page: to select another code page
 * @define: to define a download character
 * @paint: to begin painting an area
 * @dot: to clear or fill one dot; 0 if areas are made of cells
 * @cell: for each text cell of an area; 0 if any box has the same cost
 */
struct vfd_costs {
	unsigned int moves;
	u32 image;
	u32 data;
	bool any_height;
	bool any_row;
	u8 left_unit;
	u16 window_x;
	u16 window_width;
	u32 code_page;
	u32 define;
	u32 paint;
	u32 dot;
	u32 cell;
};

/**
 * struct vfd_scan - what a byte from the raw node does
 * @busy_us: how long to allow for it where there is no handshake
 * @flags: %VFD_BYTE_STORES, or 0
 * @reply_len: how many bytes the module then has to reply with
 */
struct vfd_scan {
	u64 busy_us;
	u8 flags;
	u8 reply_len;
};

/* Where the raw node's bytes have left a module */
enum vfd_position {
	VFD_BETWEEN_COMMANDS,
	VFD_IN_COMMAND,
	VFD_IN_STORE,	/* more bytes would go into its EEPROM or flash; a reset is the way out */
	VFD_IN_MACRO,	/* the same, but a reset would leave the macro half written */
};

/* No chip uses more code pages than this. */
#define VFD_MAX_CODE_PAGES	5

/**
 * struct vfd_chip - a command set
 * @size: of the memory that vfd_encoder_init() wants
 * @min_busy_us: no byte's &vfd_byte.busy_us is less
 * @image_bands: an image covers a multiple of this many bands
 * @code_pages: how many it uses. The module starts in the first, and all have the same ASCII.
 * @resync: end whatever command the modules on the wire are in, at any byte of
 *	anything that the driver sends. With @after_raw a program's last command
 *	has been ended with @harmless, and the padding allows for bytes that the
 *	module lost. A module between commands keeps its picture.
 * @select: have this module, and no other on the wire, listen. Optional.
 * @init: from between commands, set every mode that the driver relies on and
 *	clear the screen; @set_brightness follows
 * @reapply_modes: the same for a module that @init has reached or that has lost power
 *	since, but keeping its picture. Optional.
 * @restore_modes: undo what @draw_row and @put_char have changed of the modes that @init sets,
 *	such as the code page. A program on the raw node expects that. Optional.
 * @set_brightness: switch on at a brightness, or off at 0, if that is not so already.
 *	After @resync alone it still works, though a K612 may lose its picture.
 * @get_costs: fill in @costs, which comes zeroed
 * @draw_image: overwrite a box, and as little more as may be, with that part of a picture
 * @draw_row: the same in horizontal bytes, for a box that is one dot high and whose edges are
 *	at multiples of eight. It costs what an image of as many bytes does. @restore_modes
 *	must follow before the next @draw_image. Optional.
 * @move: make a move. @moved comes as the planner expects it, with darkness where
 *	dots have moved away; a chip that leaves something else there corrects it.
 * @paint: apply a raster operation to a box. Optional. With &vfd_costs.cell the box is a
 *	row of whole cells in one band, beginning at any column.
 * @rom_code: what @put_char takes for a Unicode character from one of the code pages, or a
 *	negative number. Optional; @put_char comes with it, and @define_char if there are several.
 * @put_char: write a code into a cell that is blank or was written this way. If
 *	vfd_negative(), blank is lit and every character is reversed.
 * @define_char: give a code to a cell's dots, a byte to a column, good until the
 *	next call. Optional; with it, @put_char covers every dot and can reverse.
 * @scan_begin: the raw node's bytes follow, for a module in the driver's own modes
 * @scan: follow one of them. These four are absent if commands need the C/D pin.
 * @position: where those that were followed have left the module
 * @harmless: unless that is between commands, the byte that carries the command
 *	on with the least effect. It goes through @scan like a program's.
 */
struct vfd_chip {
	size_t size;
	u16 min_busy_us;
	u8 image_bands;
	u8 code_pages;

	void (*resync)(struct vfd_encoder *enc, bool after_raw);
	void (*select)(struct vfd_encoder *enc);
	void (*init)(struct vfd_encoder *enc);
	void (*reapply_modes)(struct vfd_encoder *enc);
	void (*restore_modes)(struct vfd_encoder *enc);
	void (*set_brightness)(struct vfd_encoder *enc, unsigned int level);

	void (*get_costs)(const struct vfd_encoder *enc, struct vfd_costs *costs);
	void (*draw_image)(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			   struct vfd_box box);
	void (*draw_row)(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			 struct vfd_box box);
	void (*move)(struct vfd_encoder *enc, const struct vfd_move *move,
		     struct vfd_bitmap *moved, const struct vfd_bitmap *wanted);
	void (*paint)(struct vfd_encoder *enc, struct vfd_box box, enum vfd_rop rop);

	int (*rom_code)(u32 unicode, unsigned int page);
	void (*put_char)(struct vfd_encoder *enc, unsigned int col, unsigned int row, u16 code,
			 bool reverse);
	u16 (*define_char)(struct vfd_encoder *enc, u64 dots);

	void (*scan_begin)(struct vfd_encoder *enc);
	struct vfd_scan (*scan)(struct vfd_encoder *enc, u8 byte);
	enum vfd_position (*position)(const struct vfd_encoder *enc);
	u8 (*harmless)(struct vfd_encoder *enc);
};

void vfd_encoder_init(struct vfd_encoder *enc, const struct vfd_setup *setup, u8 address,
		      struct vfd_stream *stream);
const struct vfd_chip *vfd_chip(const struct vfd_encoder *enc);
struct vfd_box vfd_screen_box(const struct vfd_encoder *enc);

/* Whether %VFD_MOVE_INVERT has left the module showing the negative of what it is sent */
bool vfd_negative(const struct vfd_encoder *enc);

/* Which of the chip's code pages the module is in */
unsigned int vfd_code_page(const struct vfd_encoder *enc);

/* The owner says whether a module that lacks %VFD_HAS_DOT_SCROLL scrolls by dots all the same. */
void vfd_set_dot_scroll(struct vfd_encoder *enc, bool works);

/* The module's port has been set to these levels. */
void vfd_note_port(struct vfd_encoder *enc, u8 levels);

/* These enclose a plan, which with @plain is all bit images and trusts no cursor. */
void vfd_drawing_begin(struct vfd_encoder *enc, bool plain);
void vfd_drawing_end(struct vfd_encoder *enc);

/* Commands between these two are neither sent nor remembered. The second gives their cost. */
void vfd_trial_begin(struct vfd_encoder *enc);
u32 vfd_trial_end(struct vfd_encoder *enc);

/* Begins a byte in hexadecimal on the K610 and the K612 */
#define VFD_HEX_PREFIX	0x60

/**
 * struct vfd_hex - the reading of 60h escapes
 * @on: 60h begins a byte in hexadecimal
 * @due: how many digits of one are to come
 * @value: its value so far
 */
struct vfd_hex {
	bool on;
	u8 due;
	u8 value;
};

bool vfd_unhex(struct vfd_hex *hex, u8 *byte);

/*
 * A K610 packet is a header, a length, data, their sum and a footer. The module replies
 * with one letter. See the datasheet's "Packet Mode".
 */
#define K610_PACKET_HEADER	0x02
#define K610_PACKET_FOOTER	0x03
#define K610_PACKET_DATA	32
#define K610_PACKET_SIZE	(K610_PACKET_DATA + 4)
#define K610_PACKET_GOOD	'P'
#define K610_PACKET_BAD		'E'

/* A link uses these of the K610's "Software Commands" to read from it and to set its port. */
#define K610_CR			0x0d
#define K610_ESC		0x1b
#define K610_HEX_OFF		'B'
#define K610_CHECKSUM		'C'
#define K610_SET_PORT		'O'
#define K610_READ_PORT		'R'

/* A byte takes 50 us, and the datasheet's "Important Notes" add a scan period to that. */
#define K610_SCAN_US		100
#define K610_BYTE_US		(K610_SCAN_US + 50)
/* By the same notes a visible cursor adds this to every time. */
#define K610_CURSOR_US		50

#endif
