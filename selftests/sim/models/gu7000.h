/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the GU-7000 model share. Callers need only sim.h. */
#ifndef SIM_GU7000_H
#define SIM_GU7000_H

#include "sim.h"

/* Display memory. A row is a band of eight dots, bit 7 on top. */
#define GU_COLUMNS		512
#define GU_MAX_ROWS		8

#define GU_WINDOWS		5
#define GU_DOWNLOADS		16
#define GU_MAX_BUFFER		252
#define GU_BANK_SIZE		0x8000
#define GU_FLASH_SIZE		(16 * GU_BANK_SIZE)
#define GU_MAX_CODE		10
#define GU_MAX_PARAMS		10

/* Times that the datasheets give, as "approximately". */
#define GU_TICK_NS		14000000ULL
#define GU_WAIT_NS		500000000ULL
#define GU_SAVER_NS		2000000000ULL

/* Times from application notes. Those of ordinary work are in pace.h. */
#define GU_RESET_NS		100000000ULL
#define GU_WRONG_SUM_NS		2000000000ULL

/* A guess: nobody states it. */
#define GU_BANK_NS		500000000U

enum gu_mode { GU_OVERWRITE, GU_SCROLL_UP, GU_SCROLL_LEFT };
enum gu_mix { GU_MIX_NONE, GU_MIX_OR, GU_MIX_AND, GU_MIX_XOR };
enum gu_effect { GU_NORMAL, GU_BLANK, GU_REVERSE, GU_ALL_LIT };

/* Columns and rows of display memory; right and bottom are just outside. */
struct gu_area {
	unsigned int left, right, top, bottom;
};

/* The cursor is a column and row of memory. It may rest at area.right. */
struct gu_window {
	struct gu_area area;
	unsigned int x, y;
	enum gu_mode mode;
	bool defined;
};

/* A slot is free while its code is 0. */
struct gu_download {
	u8 code;
	u8 width;
	u8 columns[7];
};

/* From start to end, each period shows the picture for normal_ns, then the effect. */
struct gu_animation {
	enum gu_effect effect;
	u64 start, end, normal_ns, period_ns;
};

/* All that ESC @ puts back. */
struct gu_settings {
	struct gu_window windows[GU_WINDOWS];
	unsigned int selected;
	bool all_screen;
	bool show_cursor;
	bool reverse;
	enum gu_mix mix;
	unsigned int scrolled;		/* bytes, by scroll actions */
	struct gu_animation blink;
	unsigned int crawl_speed;
	unsigned int magnify_x, magnify_y;
	bool left_space;
	bool proportional;
	unsigned int code_page;
	bool large_font;
	bool two_byte;
	unsigned int two_byte_type;
	bool use_downloads;
	struct gu_download downloads[GU_DOWNLOADS];
	bool dot_text_placed;
	unsigned int dot_text_x;
};

/* The progress of the data that follow a command's parameters. */
struct gu_transfer {
	unsigned int x, y;		/* in dots of memory */
	unsigned int top, bottom;
	unsigned int left;		/* columns, characters or bytes to come */
	bool reverse;
	u32 address;
	struct gu_download download;
};

struct gu7000;

struct gu_param {
	u8 size;			/* bytes, the lowest first; 0 ends the list */
	u8 min;
	u32 max;
};

/* Only the 7900BX has the command. */
#define GU_B_ONLY		0x1
/* The 7900BX drops the command at the first bad parameter, not after the last. */
#define GU_CANCELS		0x2
/* The parameters end after the second unless that is 1. */
#define GU_OPTIONAL_TAIL	0x4
/* It takes the time of &sim_pace.setting. */
#define GU_SETTING		0x8

/**
 * struct gu_command - a row of a command table; an empty row ends the table
 * @code: the bytes that select it, none of them 0
 * @name: for the log, where the parameters follow it in decimal
 * @run: carries it out, once all parameters have arrived and are in range
 * @params: their sizes and fixed ranges
 * @flags: GU_B_ONLY and so on
 * @allows: optional; whether parameter @i also suits the module's state and
 *	the parameters before it
 */
struct gu_command {
	char code[GU_MAX_CODE + 1];
	const char *name;
	void (*run)(struct gu7000 *g, const u32 *arg);
	struct gu_param params[GU_MAX_PARAMS + 1];
	unsigned int flags;
	bool (*allows)(const struct gu7000 *g, const u32 *arg, unsigned int i);
};

struct gu_parser {
	char code[GU_MAX_CODE];
	unsigned int code_len;
	const struct gu_command *command;
	u32 args[GU_MAX_PARAMS];
	unsigned int nr_args;
	unsigned int arg_bytes;
	bool out_of_range;
};

struct gu7000 {
	struct sim_module m;
	bool b_series;
	bool sibling;
	unsigned int rows;

	/* The receive buffer, as a ring of the times at which its bytes are done. */
	u64 done_at[GU_MAX_BUFFER];
	unsigned int capacity, oldest, queued;
	u64 reset_until, busy_until;
	u64 work_start, work_ns;	/* of the byte in hand */

	struct gu_parser parser;
	void (*take_data)(struct gu7000 *g, u8 byte);	/* gets every byte while set */
	struct gu_transfer transfer;
	u8 lead_byte;			/* of a two-byte character, or 0 */

	struct gu_settings set;
	struct gu_animation saver;
	unsigned int view;		/* the byte of memory at the glass's top left */
	u32 junk;
	u8 memory[GU_COLUMNS * GU_MAX_ROWS];	/* column by column */

	u32 sum;
	u8 flash[GU_FLASH_SIZE];
};

static inline unsigned int gu_min(unsigned int a, unsigned int b)
{
	return a < b ? a : b;
}

static inline struct gu_window *gu_window(struct gu7000 *g)
{
	return &g->set.windows[g->set.selected];
}

static inline void gu_work(struct gu7000 *g, enum sim_work work, u32 ns)
{
	g->work_ns += sim_paced(&g->m, work, ns);
}

static inline void gu_undocumented(struct gu7000 *g, const char *cause)
{
	sim_violate(&g->m, SIM_UNDOCUMENTED, cause);
}

static inline void gu_bad_command(struct gu7000 *g, const char *cause)
{
	sim_violate(&g->m, SIM_BAD_COMMAND, cause);
}

/* gu7000-parser.c */
void gu_parse(struct gu7000 *g, u8 byte);

/* gu7000-memory.c */
u8 gu_junk(struct gu7000 *g);
void gu_check_view(struct gu7000 *g);
void gu_paint(struct gu7000 *g, unsigned int x, unsigned int y, u8 bits, unsigned int dots);
void gu_shift(struct gu7000 *g, const struct gu_area *area, unsigned int left, unsigned int up);

/* gu7000-screen.c */
extern const struct gu_command gu_screen_commands[];
void gu_reset(struct gu7000 *g);
void gu_initialise(struct gu7000 *g);

/* gu7000-window.c */
extern const struct gu_command gu_window_commands[];
void gu_fit_base_window(struct gu7000 *g);
struct gu_area gu_coordinates(const struct gu7000 *g);
bool gu_dot_in_window(const struct gu7000 *g, const u32 *arg, unsigned int i);
void gu_start_at_dot(struct gu7000 *g, unsigned int x, unsigned int y);

/* gu7000-cursor.c */
extern const struct gu_command gu_cursor_commands[];
void gu_make_room(struct gu7000 *g, unsigned int width);

/* gu7000-text.c */
extern const struct gu_command gu_text_commands[];
void gu_character(struct gu7000 *g, u8 byte);
unsigned int gu_cell_width(const struct gu7000 *g);
unsigned int gu_cell_rows(const struct gu7000 *g);

/* gu7000-pages.c */
bool gu_page_exists(unsigned int page);
u32 gu_large_character(unsigned int page, u8 code);

/* gu7000-image.c */
extern const struct gu_command gu_image_commands[];

/* gu7000-flash.c */
extern const struct gu_command gu_flash_commands[], gu_rewrite_commands[];

#endif
