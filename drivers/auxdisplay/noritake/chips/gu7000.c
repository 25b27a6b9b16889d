// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000 and GU-7900 series */

#include <linux/bitrev.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/string.h>

#include "gu7000.h"

#define GU7000_UNSCALED		1			/* 7.1.29 */
#define GU7000_MIX_XOR		3			/* 7.1.21 */
#define GU7000_FROM_DISPLAY	2			/* 7900BX 7.1.35 */
#define GU7000_HIDDEN_X		256			/* 6.2 */
#define GU7000_LARGEST_IMAGE	4096
#define GU7000_GLYPH_WIDTH	7			/* 7.1.12 */

/* Download characters hide the ROM's at these codes, which most pages use for box drawing. */
#define GU7000_FIRST_GLYPH	0xb0

/* These times are assumed. With a handshake they only rank plans, so they have no margin. */
#define GU7000_LIKELY_BYTE_US	160
#define GU7000_LIKELY_CHAR_US	250
#define GU7000_LIKELY_SLOW_US	2000

static u16 gu7000_byte_us(const struct vfd_encoder *enc)
{
	return enc->setup->handshake ? GU7000_LIKELY_BYTE_US : GU7000_BYTE_US;
}

static u16 gu7000_char_us(const struct vfd_encoder *enc)
{
	return enc->setup->handshake ? GU7000_LIKELY_CHAR_US : GU7000_CHAR_US;
}

static u16 gu7000_slow_us(const struct vfd_encoder *enc)
{
	return enc->setup->handshake ? GU7000_LIKELY_SLOW_US : GU7000_SLOW_US;
}

static void gu7000_control(struct vfd_encoder *enc, u8 code, u16 busy_us)
{
	vfd_emit(enc, code, VFD_BYTE_START, busy_us);
}

static void gu7000_begin(struct vfd_encoder *enc, const char *code)
{
	vfd_emit_command(enc, (const u8 *)code, strlen(code), gu7000_byte_us(enc),
			 gu7000_byte_us(enc));
}

static void gu7000_byte(struct vfd_encoder *enc, u8 value)
{
	vfd_emit(enc, value, 0, gu7000_byte_us(enc));
}

/* Sends a position or a size as two 16-bit words, low byte first. */
static void gu7000_pair(struct vfd_encoder *enc, unsigned int x, unsigned int y)
{
	gu7000_byte(enc, x & 0xff);
	gu7000_byte(enc, x >> 8);
	gu7000_byte(enc, y & 0xff);
	gu7000_byte(enc, y >> 8);
}

static void gu7000_set(struct vfd_encoder *enc, const char *code, u8 value)
{
	gu7000_begin(enc, code);
	gu7000_byte(enc, value);
}

/* Makes a setting that is seldom changed, and that the module may be slow to obey. */
static void gu7000_set_slowly(struct vfd_encoder *enc, const char *code, u8 value)
{
	gu7000_begin(enc, code);
	vfd_emit(enc, value, 0, gu7000_slow_us(enc));
}

static unsigned int gu7000_last_band(const struct vfd_encoder *enc)
{
	return enc->setup->height / VFD_BAND_HEIGHT - 1;
}

static void gu7000_set_scrolling(struct vfd_encoder *enc, bool scrolls)
{
	if (enc->state.gu7000.scrolls != scrolls)
		gu7000_begin(enc, scrolls ? GU7000_MD2 : GU7000_MD1);
	enc->state.gu7000.scrolls = scrolls;
}

static void gu7000_set_pen(struct vfd_encoder *enc, bool reverse, bool xor)
{
	if (enc->state.gu7000.reverse != reverse)
		gu7000_set(enc, GU7000_REVERSE, reverse);
	if (enc->state.gu7000.xor != xor)
		gu7000_set(enc, GU7000_MIXTURE, xor ? GU7000_MIX_XOR : 0);
	enc->state.gu7000.reverse = reverse;
	enc->state.gu7000.xor = xor;
}

/* A route is a sequence of commands that takes the cursor to a position. */
struct gu7000_route {
	unsigned int len;	/* its bytes; GU7000_CURSOR_LEN stands for the cursor set */
	u8 first;		/* HOME, CR or 0 */
	int down;		/* line feeds after that */
	int right;		/* tabs after those, or backspaces if negative */
};

static void gu7000_try_route(struct gu7000_route *best, u8 first, int dx, int down)
{
	int right = dx / VFD_CELL_WIDTH;
	unsigned int len = !!first + down + abs(right);

	if (down >= 0 && !(dx % VFD_CELL_WIDTH) && len < best->len)
		*best = (struct gu7000_route){ len, first, down, right };
}

/* One-byte moves often beat the cursor set, as long as they keep off the right edge. */
static struct gu7000_route gu7000_route(const struct vfd_encoder *enc, int x, int band)
{
	struct gu7000_route best = { .len = GU7000_CURSOR_LEN };
	const struct vfd_module_state *at = &enc->state;

	if (vfd_cursor_known(enc) && (x <= at->x || x + VFD_CELL_WIDTH <= enc->setup->width)) {
		gu7000_try_route(&best, 0, x - at->x, band - at->y);
		gu7000_try_route(&best, GU7000_CR, x, band - at->y);
	}
	if (!at->plain)
		gu7000_try_route(&best, GU7000_HOME, x, band);

	return best;
}

static void gu7000_goto(struct vfd_encoder *enc, unsigned int x, unsigned int band)
{
	struct gu7000_route route = gu7000_route(enc, x, band);

	if (route.len == GU7000_CURSOR_LEN) {
		gu7000_begin(enc, GU7000_CURSOR);
		gu7000_pair(enc, x, band);
	}
	if (route.first)
		gu7000_control(enc, route.first, gu7000_byte_us(enc));
	for (int i = 0; i < route.down; i++)
		gu7000_control(enc, GU7000_LF, gu7000_byte_us(enc));
	for (int i = 0; i < abs(route.right); i++)
		gu7000_control(enc, route.right > 0 ? GU7000_HT : GU7000_BS, gu7000_byte_us(enc));
	vfd_cursor_is(enc, x, band);
}

static void gu7000_write_char(struct vfd_encoder *enc, unsigned int x, unsigned int band, u8 code)
{
	/* In MD2 the last cell of all could scroll the picture. */
	if (band == gu7000_last_band(enc) && x + 2 * VFD_CELL_WIDTH > enc->setup->width)
		gu7000_set_scrolling(enc, false);
	gu7000_goto(enc, x, band);
	gu7000_control(enc, code, gu7000_char_us(enc));
	vfd_cursor_advance(enc, VFD_CELL_WIDTH, VFD_CELL_WIDTH);
}

static void gu7000_clear(struct vfd_encoder *enc)
{
	/* The datasheet does not say what a clear or a scroll leaves while reverse is on. */
	gu7000_set_pen(enc, false, false);
	gu7000_control(enc, GU7000_CLEAR, gu7000_slow_us(enc));
	vfd_cursor_is(enc, 0, 0);
}

static void gu7000_scroll_up(struct vfd_encoder *enc, unsigned int bands)
{
	bool there = vfd_cursor_known(enc) && enc->state.y == gu7000_last_band(enc);

	gu7000_set_pen(enc, false, false);
	gu7000_set_scrolling(enc, true);
	if (!there)
		gu7000_goto(enc, 0, gu7000_last_band(enc));
	while (bands--)
		gu7000_control(enc, GU7000_LF, gu7000_slow_us(enc));
}

/* After raw access the padding allows for a module that lost some of the program's bytes. */
static void gu7000_resync(struct vfd_encoder *enc, bool after_raw)
{
	unsigned int image = enc->setup->width * enc->setup->height / VFD_BAND_HEIGHT;

	vfd_emit_fillers(enc, GU7000_FILLER,
			 GU7000_DOT_COPY_LEN + (after_raw ? GU7000_LARGEST_IMAGE : image),
			gu7000_byte_us(enc));
	vfd_forget(enc);

	/* A program may have defined the window that the filler selects. */
	if (after_raw)
		vfd_gu7000_scan(enc, GU7000_FILLER);
}

/* Sets the modes in which the driver differs from the module's defaults. */
static void gu7000_set_up(struct vfd_encoder *enc)
{
	vfd_forget(enc);
	to_gu7000(enc)->glyphs.count = 0;

	/* Copies reach the hidden area only if it is part of the window. */
	if (vfd_model_has(enc->setup->model, VFD_HAS_DOT_UNIT))
		gu7000_set(enc, GU7000_SCREEN_MODE, 1);
	gu7000_set(enc, GU7000_FONT_WIDTH, 0);
	gu7000_set(enc, GU7000_USE_GLYPHS, 1);
}

static void gu7000_init(struct vfd_encoder *enc)
{
	struct gu7000_scanner *scanner = &to_gu7000(enc)->scanner;

	/*
	 * A module that lost a byte is still in re-write mode. To any other the end command
	 * is text, whose last byte may begin a two-byte character.
	 */
	if (scanner->has_rewritten) {
		vfd_emit_command(enc, (const u8 *)GU7000_END_REWRITE, strlen(GU7000_END_REWRITE),
				 gu7000_slow_us(enc), gu7000_slow_us(enc));
		vfd_emit(enc, GU7000_SECOND_BYTE, 0, gu7000_slow_us(enc));
	}
	scanner->has_rewritten = false;

	vfd_emit_command(enc, (const u8 *)GU7000_INITIALISE, strlen(GU7000_INITIALISE),
			 gu7000_byte_us(enc), gu7000_slow_us(enc));
	gu7000_set_up(enc);
	gu7000_clear(enc);
}

/* ESC @ may clear the screen, so this sets each mode that stray bytes could have changed. */
static void gu7000_reapply_modes(struct vfd_encoder *enc)
{
	gu7000_control(enc, GU7000_BASE_WINDOW, gu7000_byte_us(enc));
	gu7000_begin(enc, GU7000_MD1);
	gu7000_set(enc, GU7000_REVERSE, 0);
	gu7000_set(enc, GU7000_MIXTURE, 0);
	gu7000_set(enc, GU7000_SCROLL_SPEED, 0);
	gu7000_set(enc, GU7000_SHOW_CURSOR, 0);
	gu7000_set_slowly(enc, GU7000_FONT_SET, 0);
	gu7000_set_slowly(enc, GU7000_CODE_TABLE, 0);
	gu7000_set(enc, GU7000_MAGNIFY, 1);
	gu7000_byte(enc, 1);
	gu7000_set_up(enc);
}

static void gu7000_set_brightness(struct vfd_encoder *enc, unsigned int level)
{
	if (vfd_level_is(enc, level))
		return;
	if (level)
		gu7000_set_slowly(enc, GU7000_BRIGHTNESS, level);
	if (!level || !vfd_is_lit(enc))
		gu7000_set_slowly(enc, GU7000_POWER, !!level);
	vfd_level_set(enc, level);
}

/* Neither this nor the next changes the characters that are on the screen. */
static void gu7000_set_code_page(struct vfd_encoder *enc, enum gu7000_code_page page)
{
	static const u8 parameters[VFD_MAX_CODE_PAGES] = {
		[GU7000_PC437] = 0,
		[GU7000_WPC1252] = 16,
		[GU7000_PC852] = 18,
		[GU7000_PC866] = 17,
		[GU7000_KATAKANA] = 1,
	};

	if (enc->state.code_page != page)
		gu7000_set_slowly(enc, GU7000_CODE_TABLE, parameters[page]);
	enc->state.code_page = page;
}

static void gu7000_set_rom_only(struct vfd_encoder *enc, bool rom_only)
{
	if (enc->state.gu7000.rom_only != rom_only)
		gu7000_set(enc, GU7000_USE_GLYPHS, !rom_only);
	enc->state.gu7000.rom_only = rom_only;
}

static void gu7000_restore_modes(struct vfd_encoder *enc)
{
	gu7000_set_code_page(enc, GU7000_PC437);
	gu7000_set_rom_only(enc, false);
}

static void gu7000_put_char(struct vfd_encoder *enc, unsigned int col, unsigned int row, u16 code,
			    bool reverse)
{
	u8 byte = code & 0xff;

	if (byte >= GU7000_FIRST_GLYPH && byte < GU7000_FIRST_GLYPH + GU7000_GLYPHS)
		gu7000_set_rom_only(enc, !(code & GU7000_DOWNLOADED));
	if (byte > '~' && !(code & GU7000_DOWNLOADED))
		gu7000_set_code_page(enc, code >> GU7000_PAGE_SHIFT);
	gu7000_set_pen(enc, reverse, false);
	gu7000_write_char(enc, col * VFD_CELL_WIDTH, row, byte);
}

static struct gu7000_glyphs *gu7000_glyphs(struct vfd_encoder *enc)
{
	struct gu7000 *chip = to_gu7000(enc);

	if (!enc->trial)
		return &chip->glyphs;

	if (!enc->state.gu7000.scratch)
		chip->trial_glyphs = chip->glyphs;
	enc->state.gu7000.scratch = true;

	return &chip->trial_glyphs;
}

/* Redefining a character leaves the cells that show it as they are. */
static u16 gu7000_define_char(struct vfd_encoder *enc, u64 dots)
{
	struct gu7000_glyphs *glyphs = gu7000_glyphs(enc);
	unsigned int i, age;
	u8 glyph, code;
	bool known;

	for (age = 0; age < glyphs->count; age++)
		if (glyphs->dots[glyphs->order[age]] == dots)
			break;

	known = age < glyphs->count;
	if (age == GU7000_GLYPHS)
		age--;
	else if (!known)
		glyphs->order[age] = glyphs->count++;

	glyph = glyphs->order[age];
	memmove(glyphs->order + 1, glyphs->order, age);
	glyphs->order[0] = glyph;
	code = GU7000_FIRST_GLYPH + glyph;
	if (known)
		return GU7000_DOWNLOADED | code;

	glyphs->dots[glyph] = dots;
	gu7000_set(enc, GU7000_DEFINE_GLYPHS, 1);
	gu7000_byte(enc, code);
	gu7000_byte(enc, code);
	gu7000_byte(enc, GU7000_GLYPH_WIDTH);
	for (i = 0; i < GU7000_GLYPH_WIDTH; i++, dots >>= 8)
		gu7000_byte(enc, bitrev8(dots & 0xff));

	return GU7000_DOWNLOADED | code;
}

static bool gu7000_has_dots(const struct vfd_encoder *enc)
{
	return vfd_model_has(enc->setup->model, VFD_HAS_DOT_UNIT) && !enc->state.plain;
}

static void gu7000_get_costs(const struct vfd_encoder *enc, struct vfd_costs *costs)
{
	bool by_dots = enc->dot_scroll || vfd_model_has(enc->setup->model, VFD_HAS_DOT_SCROLL);
	u32 byte = vfd_byte_cost(enc, gu7000_byte_us(enc));

	costs->moves = VFD_CAN(CLEAR) | VFD_CAN(UP) | VFD_CAN(LEFT);
	costs->image = (GU7000_CURSOR_LEN + GU7000_IMAGE_LEN) * byte;
	costs->data = byte;
	costs->any_height = true;
	costs->left_unit = by_dots ? 1 : VFD_CELL_WIDTH;
	costs->window_x = enc->state.gu7000.window_x;
	costs->window_width = enc->state.gu7000.window_width;
	costs->code_page = (GU7000_CODE_TABLE_LEN - 1) * byte +
			   vfd_byte_cost(enc, gu7000_slow_us(enc));
	costs->define = (GU7000_DEFINE_GLYPH_LEN + GU7000_GLYPH_WIDTH) * byte;
	costs->paint = (GU7000_CURSOR_LEN + 2) * byte;
	costs->cell = vfd_byte_cost(enc, gu7000_char_us(enc));

	if (gu7000_has_dots(enc)) {
		costs->moves |= VFD_CAN(COPY);
		costs->image = GU7000_DOT_IMAGE_LEN * byte;
		costs->any_row = true;
	}
}

static void gu7000_draw_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture,
			      struct vfd_box box)
{
	unsigned int bytes = DIV_ROUND_UP(box.height, VFD_BAND_HEIGHT);
	struct vfd_box whole = vfd_box_whole_bands(box);
	unsigned int band = whole.y / VFD_BAND_HEIGHT, bands = whole.height / VFD_BAND_HEIGHT;
	unsigned int by_bands = gu7000_route(enc, box.x, band).len + GU7000_IMAGE_LEN +
				box.width * bands;

	gu7000_set_pen(enc, false, false);
	if (gu7000_has_dots(enc) && GU7000_DOT_IMAGE_LEN + box.width * bytes < by_bands) {
		gu7000_begin(enc, GU7000_DOT_IMAGE);
		gu7000_pair(enc, box.x, box.y);
		gu7000_pair(enc, box.width, box.height);
	} else {
		gu7000_goto(enc, box.x, band);
		gu7000_begin(enc, GU7000_IMAGE);
		gu7000_pair(enc, box.width, bands);
		box = whole;
	}
	gu7000_byte(enc, GU7000_UNSCALED);
	vfd_emit_dots(enc, picture, box, gu7000_byte_us(enc));
}

static void gu7000_copy(struct vfd_encoder *enc, struct vfd_box to, unsigned int x, unsigned int y)
{
	u32 us = gu7000_slow_us(enc);

	if (!enc->setup->handshake)
		us += to.width * to.height * GU7000_COPY_DOT_US;

	gu7000_begin(enc, GU7000_DOT_COPY);
	gu7000_pair(enc, to.x, to.y);
	gu7000_byte(enc, GU7000_FROM_DISPLAY);
	/* Five bytes give an address and a height in flash. */
	gu7000_byte(enc, 0);
	gu7000_pair(enc, 0, 0);
	gu7000_pair(enc, x, y);
	gu7000_pair(enc, to.width, to.height);
	vfd_emit(enc, GU7000_UNSCALED, 0, min_t(u32, us, U16_MAX));
}

/* Selects a window in MD3 that has the columns of @box, and all the rows. */
static void gu7000_select_window(struct vfd_encoder *enc, struct vfd_box box)
{
	bool defined = enc->state.gu7000.window_x == box.x &&
		       enc->state.gu7000.window_width == box.width;

	if (!defined) {
		gu7000_set(enc, GU7000_DEFINE_WINDOW, 1);
		gu7000_byte(enc, 1);
		gu7000_pair(enc, box.x, 0);
		gu7000_pair(enc, box.width, gu7000_last_band(enc) + 1);
	}
	gu7000_control(enc, GU7000_WINDOW_1, gu7000_byte_us(enc));
	if (!defined)
		gu7000_begin(enc, GU7000_MD3);
	enc->state.gu7000.window_x = box.x;
	enc->state.gu7000.window_width = box.width;
}

/*
 * In MD3 a tab with less than a cell to its right scrolls the window's line, and leaves the cursor
 * on the last cell. A 7900BX scrolls by just the dots that were missing (its 7.1.3). With a whole
 * cell missing, so does every model, and the tab before that one takes the cursor to the edge.
 */
static void gu7000_scroll_left(struct vfd_encoder *enc, struct vfd_box box, unsigned int dots)
{
	unsigned int odd_dots = dots % VFD_CELL_WIDTH;

	gu7000_set_pen(enc, false, false);
	gu7000_select_window(enc, box);
	for (unsigned int y = box.y; y < box.y + box.height; y += VFD_BAND_HEIGHT) {
		gu7000_begin(enc, GU7000_CURSOR);
		gu7000_pair(enc, box.width - VFD_CELL_WIDTH + odd_dots, y / VFD_BAND_HEIGHT);
		if (odd_dots)
			gu7000_control(enc, GU7000_HT, gu7000_slow_us(enc));
		for (unsigned int i = 0; i < dots / VFD_CELL_WIDTH; i++) {
			gu7000_control(enc, GU7000_HT, gu7000_byte_us(enc));
			gu7000_control(enc, GU7000_HT, gu7000_slow_us(enc));
		}
	}
	gu7000_control(enc, GU7000_BASE_WINDOW, gu7000_byte_us(enc));
	enc->state.x_known = false;
}

/*
 * The datasheet does not say whether a scroll by less than a cell clears the whole of the last
 * one. So if that has kept any lit dot, it is drawn again, together with the new columns.
 */
static void gu7000_mend_last_cell(struct vfd_encoder *enc, const struct vfd_move *move,
				  struct vfd_bitmap *moved, const struct vfd_bitmap *wanted)
{
	unsigned int end = move->box.x + move->box.width;
	struct vfd_box cells = move->box;
	u64 lit = 0, rows = vfd_box_rows(cells);
	unsigned int x;

	cells.width = roundup(-move->dx, VFD_CELL_WIDTH);
	cells.x = end - cells.width;
	for (x = cells.x; x < end; x++)
		lit |= moved->col[x];
	if (!(lit & rows))
		return;

	/* Wrong columns just beyond the window would otherwise need an image of their own. */
	for (; x < min(end + VFD_CELL_WIDTH, enc->setup->width); x++)
		if ((moved->col[x] ^ wanted->col[x]) & rows)
			cells.width = x + 1 - cells.x;

	gu7000_draw_image(enc, wanted, cells);
	vfd_bitmap_copy(moved, wanted, cells, 0, 0);
}

static void gu7000_move(struct vfd_encoder *enc, const struct vfd_move *move,
			struct vfd_bitmap *moved, const struct vfd_bitmap *wanted)
{
	struct vfd_box hidden = move->box;

	if (move->type == VFD_MOVE_CLEAR) {
		gu7000_clear(enc);
	} else if (move->type == VFD_MOVE_UP) {
		gu7000_scroll_up(enc, -move->dy / VFD_BAND_HEIGHT);
	} else if (move->type == VFD_MOVE_LEFT) {
		gu7000_scroll_left(enc, move->box, -move->dx);
		gu7000_mend_last_cell(enc, move, moved, wanted);
	} else {
		/* The datasheet does not define overlapping copies, so go via hidden memory. */
		hidden.x = GU7000_HIDDEN_X;
		gu7000_set_pen(enc, false, false);
		gu7000_copy(enc, hidden, move->box.x - move->dx, move->box.y - move->dy);
		gu7000_copy(enc, move->box, hidden.x, hidden.y);
	}
}

/* A space clears its cell; reversed it fills it, and mixed in as well it inverts it. */
static void gu7000_paint(struct vfd_encoder *enc, struct vfd_box box, enum vfd_rop rop)
{
	gu7000_set_pen(enc, rop != VFD_ROP_CLEAR, rop == VFD_ROP_INVERT);
	for (unsigned int x = box.x; x < box.x + box.width; x += VFD_CELL_WIDTH)
		gu7000_write_char(enc, x, box.y / VFD_BAND_HEIGHT, ' ');
}

const struct vfd_chip vfd_gu7000_chip = {
	.size = sizeof(struct gu7000),
	.min_busy_us = GU7000_LIKELY_BYTE_US,
	.image_bands = 1,
	.code_pages = GU7000_CODE_PAGES,
	.resync = gu7000_resync,
	.init = gu7000_init,
	.reapply_modes = gu7000_reapply_modes,
	.restore_modes = gu7000_restore_modes,
	.set_brightness = gu7000_set_brightness,
	.get_costs = gu7000_get_costs,
	.draw_image = gu7000_draw_image,
	.move = gu7000_move,
	.paint = gu7000_paint,
	.rom_code = vfd_gu7000_rom_code,
	.put_char = gu7000_put_char,
	.define_char = gu7000_define_char,
	.scan_begin = vfd_gu7000_scan_begin,
	.scan = vfd_gu7000_scan,
	.position = vfd_gu7000_position,
	.harmless = vfd_gu7000_harmless,
};
