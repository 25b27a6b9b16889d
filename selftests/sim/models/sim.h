/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Models of the modules' command sets, for the host and for the kernel.
 *
 * They are written from the datasheets and share nothing with the driver, or
 * they would only repeat its mistakes. A model sees whole bytes and the time
 * at which each arrives; wires and pins are the caller's business. It never
 * allocates, sleeps or reads a clock. Times are nanoseconds and never go back.
 */
#ifndef SIM_H
#define SIM_H

#ifdef __KERNEL__
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>
#else
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
#endif

#include "pace.h"
#include "quirks.h"

#define SIM_MAX_WIDTH	512
#define SIM_MAX_HEIGHT	64
#define SIM_LOG_SIZE	8192

enum sim_interface {
	SIM_UART,
	SIM_SPI,
	SIM_I2C,
	SIM_PARALLEL,
};

/* What a test expects to stay at zero. */
enum sim_violation {
	SIM_FRAMING,		/* wrong baud rate, parity, SPI mode or clock rate */
	SIM_OVERRUN,		/* a byte lost to a full buffer or a busy module */
	SIM_PIN_TIMING,		/* setup, hold, pulse width, or too soon after BUSY */
	SIM_CHIP_SELECT,	/* CS did not rise between bytes */
	SIM_CONTENTION,		/* host and module drove a line together */
	SIM_BAD_COMMAND,	/* no such command, or a parameter out of range */
	SIM_UNDOCUMENTED,	/* the result depends on something nobody states */
	SIM_STORED,		/* a write to EEPROM or flash */
	SIM_NR_VIOLATIONS
};

/* Which field of &struct sim_pace scales a time. */
enum sim_work {
	SIM_WORK_BYTE,
	SIM_WORK_CHARACTER,
	SIM_WORK_CLEAR,
	SIM_WORK_SCROLL,
	SIM_WORK_COPY,
	SIM_WORK_SETTING,
	SIM_WORK_EFFECT,
	SIM_WORK_STORE,		/* "all" alone */
	SIM_WORK_TIMED,		/* none */
	SIM_NR_WORKS
};

/**
 * struct sim_config - a module's jumpers and set-up menu
 * @model: one of the five models' names in lower case, as "gu256x64d-7000",
 *	or a sibling's family: "gu-7000", "gu-7003" or "gu-k610a"
 * @width: dots across; 0 takes the model's own
 * @height: dots down; 0 takes the model's own
 * @interface: how bytes arrive
 * @baud: UART rate; 0 takes the factory setting
 * @even_parity: K610 and K612
 * @buffered: the K610's receive buffer is on
 * @packet_mode: the K610 takes packets
 * @keypad: the K610's port scans keys
 * @port_inputs: the K610's stored port direction, 1 for an input
 * @web_mode: the K612 is set to WEB
 * @address: the K612's multi-drop address
 * @echo_decoded: the K612 echoes bytes after unescaping them, not before
 * @splash: a power-on macro is stored; on the K612 it runs until stopped
 * @pace: how slow it is
 * @quirks: flags of &enum sim_quirk
 */
struct sim_config {
	const char *model;
	unsigned int width;
	unsigned int height;
	enum sim_interface interface;
	u32 baud;
	bool even_parity;
	bool buffered;
	bool packet_mode;
	bool keypad;
	u8 port_inputs;
	bool web_mode;
	u8 address;
	bool echo_decoded;
	bool splash;
	struct sim_pace pace;
	u32 quirks;
};

struct sim_module;

/**
 * struct sim_family - one command set
 * @size: bytes of the family's state, which begins with a &struct sim_module
 * @setup: fill in the defaults of a zeroed module's config and its stored
 *	memory; false if the config is not of this family or cannot be built
 * @restart: power came on (@cold), or the reset pin was released. Stored
 *	memory survives.
 * @receive: the last bit of a byte arrived; @command is the GU-800's C/D pin.
 *	The byte takes effect at once, and its work extends the busy time.
 *	Returns false if it was lost.
 * @ready_at: when the BUSY output falls, if no more bytes arrive; at or
 *	before @now if it is low
 * @render: what the glass shows at @now, row by row, a byte per dot, 1 if lit
 * @set_port: the levels applied to the K610's port, or its key scan byte
 * @stored: the module's EEPROM or flash as it stands, and its size
 */
struct sim_family {
	size_t size;
	bool (*setup)(struct sim_module *m);
	void (*restart)(struct sim_module *m, u64 now, bool cold);
	bool (*receive)(struct sim_module *m, u64 now, u8 byte, bool command);
	u64 (*ready_at)(struct sim_module *m, u64 now);
	void (*render)(struct sim_module *m, u64 now, u8 *dots);
	void (*set_port)(struct sim_module *m, u64 now, u8 levels);
	const u8 *(*stored)(const struct sim_module *m, size_t *size);
};

/**
 * struct sim_module - what every model has
 * @family: its command set
 * @config: its settings, with the defaults filled in
 * @pace: the factor for each &enum sim_work, in ten-thousandths
 * @violations: counts by &enum sim_violation
 * @last_violation: the cause of the newest, for a failing test to print
 * @powered: the display's own supply is on and the display enabled
 * @brightness: in the module's own steps, higher being brighter, 0 off
 * @port: the levels on the K610's port
 * @idle: the next byte would begin a command
 * @rewriting: the 7900BX is in memory re-write mode
 * @stray_rewrite_bytes: bytes that it has taken in that mode which were no part
 *	of its three documented commands, and so might reach the factory's
 * @work_ns: total time spent working on bytes
 * @reply: bytes that the module has to send, oldest first
 * @reply_len: how many
 * @log: decoded commands, one to a line, the oldest dropped when it is full
 * @log_len: its length
 */
struct sim_module {
	const struct sim_family *family;
	struct sim_config config;
	u32 pace[SIM_NR_WORKS];
	u32 violations[SIM_NR_VIOLATIONS];
	const char *last_violation;
	bool powered;
	unsigned int brightness;
	u8 port;
	bool idle;
	bool rewriting;
	u64 stray_rewrite_bytes;
	u64 work_ns;
	u8 reply[64];
	unsigned int reply_len;
	char log[SIM_LOG_SIZE];
	size_t log_len;
};

extern const struct sim_family sim_gu7000, sim_gu800, sim_k610, sim_k612;

/* For callers */
extern const char *const sim_violation_names[SIM_NR_VIOLATIONS];
const struct sim_family *sim_find_family(const char *model);
bool sim_setup(struct sim_module *m, const struct sim_config *config);
bool sim_take_reply(struct sim_module *m, u8 *byte);

/* For models */
static inline bool sim_has_quirk(const struct sim_module *m, enum sim_quirk quirk)
{
	return m->config.quirks & quirk;
}

u64 sim_paced(const struct sim_module *m, enum sim_work work, u32 ns);
void sim_violate(struct sim_module *m, enum sim_violation kind, const char *cause);
void sim_reply(struct sim_module *m, u8 byte);
#ifdef __KERNEL__
__printf(2, 3)
#endif
void sim_log(struct sim_module *m, const char *format, ...);

/*
 * The stand-in font: no module's ROM is reproduced. Gives column @x (0 to 4)
 * of the 5x7 glyph for @code, bit 7 on top and bit 0 clear. 20h to 7Eh are
 * legible ASCII; every other code has a pattern of its own.
 */
u8 sim_font_column(u8 code, unsigned int x);

/* The same, or if @bold the font of QUIRK_BOLD_ROM. */
u8 sim_rom_column(bool bold, u8 code, unsigned int x);

/**
 * sim_glyph_column() - one column of a character's stand-in 5x7 glyph
 * @unicode: the character
 * @x: the column, from the left; those past the fifth are blank
 *
 * ASCII is as in sim_font_column(). Every other character up to U+FFFF has a
 * pattern of its own, five dots wide, which sim_font_column() gives for no
 * code. Those beyond U+FFFF look like U+FFFD.
 *
 * Return: the column's dots, bit 7 on top and bit 0 clear.
 */
u8 sim_glyph_column(u32 unicode, unsigned int x);

/**
 * sim_gu7000_character() - which character a code is in the 7000 series' 5x7 font
 * @page: the code page, as the parameter of ESC t
 * @code: the byte; 20h to 7Eh are ASCII in every page
 *
 * The model draws the result with sim_glyph_column(), or if that is 0, @code
 * with sim_font_column(). 7Ch counts as ASCII, though its bar is broken.
 *
 * Return: the character in Unicode, which is U+0020 for every blank cell; or 0
 * for a cell that is not identified, a control code, or no such page.
 */
u32 sim_gu7000_character(unsigned int page, u8 code);

#endif
