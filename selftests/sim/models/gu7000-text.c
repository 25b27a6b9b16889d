// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GU-7000's characters. All built-in fonts are the 5x7 stand-in: an 8x16
 * character is that glyph stretched, and a two-byte one is its two bytes as
 * 8x16 characters. The international font set shows in the log alone.
 */
#include "gu7000.h"

#define CONTINUE_X	0xffff
#define REVERSE_OFF	0x10
#define REVERSE_ON	0x11

/* A character with the space around it; bit 15 is the top dot. */
struct glyph {
	u16 columns[16];
	unsigned int width;
	unsigned int rows;
	bool spaced;		/* 5x7, with spacing below and beside it */
};

/* The size by which BS, HT and LF move. */
unsigned int gu_cell_width(const struct gu7000 *g)
{
	return (g->set.large_font ? 8 : 6 + g->set.left_space) * g->set.magnify_x;
}

unsigned int gu_cell_rows(const struct gu7000 *g)
{
	return (g->set.large_font ? 2 : 1) * g->set.magnify_y;
}

static struct gu_download *find_download(struct gu7000 *g, u8 code)
{
	unsigned int i;

	for (i = 0; i < GU_DOWNLOADS; i++)
		if (g->set.downloads[i].code == code)
			return &g->set.downloads[i];
	return NULL;
}

static u32 double_height(u16 column)
{
	u32 doubled = 0;
	unsigned int dot;

	for (dot = 0; dot < 16; dot++)
		if (column >> dot & 1)
			doubled |= 3U << 2 * dot;
	return doubled;
}

/* @unicode is what @code stands for, or 0 if that is not known. */
static u8 rom_column(const struct gu7000 *g, u32 unicode, u8 code, unsigned int x)
{
	if (sim_has_quirk(&g->m, QUIRK_BOLD_ROM) && unicode != ' ')
		return 0xfe;
	return unicode ? sim_glyph_column(unicode, x) : sim_font_column(code, x);
}

static void small_glyph(struct gu7000 *g, u8 code, struct glyph *glyph)
{
	const struct gu_download *own = g->set.use_downloads ? find_download(g, code) : NULL;
	u32 unicode = sim_gu7000_character(g->set.code_page, code);
	unsigned int x, first = 0, end = 5;
	u8 columns[5];

	glyph->rows = 1;
	if (own && own->width == 7) {
		glyph->width = 6 + g->set.left_space;
		for (x = 0; x < glyph->width; x++)
			glyph->columns[x] = own->columns[x] << 8;
		return;
	}

	for (x = 0; x < 5; x++)
		columns[x] = own ? own->columns[x] & 0xfe : rom_column(g, unicode, code, x);
	if (g->set.proportional) {
		while (end && !columns[end - 1])
			end--;
		while (first < end && !columns[first])
			first++;
		/* A blank counts as two dots wide. */
		end = end ?: 2;
	}

	glyph->width = g->set.left_space;
	for (x = first; x < end; x++)
		glyph->columns[glyph->width++] = columns[x] << 8;
	glyph->width++;
	glyph->spaced = true;
}

static void append_large_glyph(const struct gu7000 *g, u32 unicode, u8 code, struct glyph *glyph)
{
	unsigned int x;

	for (x = 0; x < 7; x++)
		glyph->columns[glyph->width + x] =
			double_height(rom_column(g, unicode, code, (2 * x + 1) * 5 / 14));
	if (sim_has_quirk(&g->m, QUIRK_BOLD_ROM) && unicode != ' ')
		memset(glyph->columns + glyph->width, 0xff, 8 * sizeof(*glyph->columns));
	glyph->width += 8;
	glyph->rows = 2;
}

static bool between(u8 byte, u8 low, u8 high)
{
	return byte >= low && byte <= high;
}

static bool is_lead_byte(const struct gu7000 *g, u8 byte)
{
	if (g->set.two_byte_type == 0)
		return between(byte, 0x81, 0x9f) || between(byte, 0xe0, 0xef);
	return between(byte, 0xa1, 0xfe);
}

static bool is_second_byte(const struct gu7000 *g, u8 byte)
{
	switch (g->set.two_byte_type) {
	case 0:
		return between(byte, 0x40, 0x7e) || between(byte, 0x80, 0xfc);
	case 3:
		return between(byte, 0x40, 0x7e) || between(byte, 0xa1, 0xfe);
	default:
		return between(byte, 0xa1, 0xfe);
	}
}

/* Fills in the zeroed @glyph and returns true if @byte completes a character. */
static bool decode(struct gu7000 *g, u8 byte, struct glyph *glyph)
{
	u8 lead = g->lead_byte;

	if (lead) {
		g->lead_byte = 0;
		if (!is_second_byte(g, byte)) {
			sim_log(&g->m, "bad char %02x%02x", lead, byte);
			gu_bad_command(g, "second byte of a character out of range");
			return false;
		}
		sim_log(&g->m, "char %02x%02x", lead, byte);
		append_large_glyph(g, 0, lead, glyph);
		append_large_glyph(g, 0, byte, glyph);
		return true;
	}

	if (g->set.two_byte && is_lead_byte(g, byte)) {
		if (g->set.large_font) {
			g->lead_byte = byte;
			return false;
		}
		gu_undocumented(g, "two-byte character without the 8x16 font");
	}
	sim_log(&g->m, "char %02x", byte);
	if (g->set.large_font)
		append_large_glyph(g, gu_large_character(g->set.code_page, byte), byte, glyph);
	else
		small_glyph(g, byte, glyph);
	return true;
}

/* The dots of column @x that reverse leaves dark. */
static u16 unreversed(const struct gu7000 *g, const struct glyph *glyph, unsigned int x)
{
	if (!g->transfer.reverse || !glyph->spaced || !sim_has_quirk(&g->m, QUIRK_NARROW_REVERSE))
		return 0;
	return x < g->set.left_space || x == glyph->width - 1 ? 0xff00 : 0x0100;
}

/* Draws at the transfer's position, which moves on past the character. */
static void draw(struct gu7000 *g, const struct glyph *glyph, unsigned int scale_x,
		 unsigned int scale_y)
{
	unsigned int cells = glyph->rows == 1 ? 1 : (glyph->width + 5) / 6 * glyph->rows;
	struct gu_transfer *t = &g->transfer;
	unsigned int x, copy, row;

	for (x = 0; x < glyph->width; x++) {
		u16 dots = glyph->columns[x] | unreversed(g, glyph, x);
		u32 column = scale_y == 2 ? double_height(dots) : (u32)dots << 16;

		for (copy = 0; copy < scale_x; copy++, t->x++)
			for (row = 0; row < glyph->rows * scale_y; row++)
				gu_paint(g, t->x, t->y + row * 8, column >> (24 - row * 8), 8);
	}
	gu_work(g, SIM_WORK_CHARACTER, cells * scale_x * scale_y * SIM_GU7000_TIMES.character);
}

void gu_character(struct gu7000 *g, u8 byte)
{
	struct gu_window *w = gu_window(g);
	struct gu_transfer *t = &g->transfer;
	struct glyph glyph = { };
	unsigned int width;

	if (!decode(g, byte, &glyph))
		return;

	/* Nobody says whether a narrow character needs room for itself or for a whole cell. */
	width = glyph.width * g->set.magnify_x;
	if (w->mode == GU_SCROLL_LEFT && width < gu_cell_width(g) &&
	    w->x + gu_cell_width(g) > w->area.right)
		gu_undocumented(g, "horizontal scroll for a narrow proportional character");

	gu_make_room(g, width);
	gu_check_view(g);
	t->x = w->x;
	t->y = w->y * 8;
	t->reverse = g->set.reverse;
	draw(g, &glyph, g->set.magnify_x, g->set.magnify_y);
	if (t->x > w->area.right || w->y + gu_cell_rows(g) > w->area.bottom)
		gu_undocumented(g, "character does not fit in its window");
	w->x = gu_min(t->x, w->area.right);
}

static void take_dot_text(struct gu7000 *g, u8 byte)
{
	struct gu_transfer *t = &g->transfer;
	struct glyph glyph = { };

	if (byte >= 0x20 || g->lead_byte) {
		if (decode(g, byte, &glyph))
			draw(g, &glyph, 1, 1);
	} else if (byte == REVERSE_OFF || byte == REVERSE_ON) {
		t->reverse = byte == REVERSE_ON;
	} else {
		gu_undocumented(g, "control code in dot-unit text");
	}

	if (--t->left)
		return;
	g->take_data = NULL;
	g->set.dot_text_x = gu_min(t->x, GU_COLUMNS);
	if (g->lead_byte)
		gu_undocumented(g, "dot-unit text ends inside a two-byte character");
	g->lead_byte = 0;
}

static bool dot_text_allows(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	return (i == 0 && arg[0] == CONTINUE_X) || gu_dot_in_window(g, arg, i);
}

static void dot_text(struct gu7000 *g, const u32 *arg)
{
	if (arg[0] == CONTINUE_X) {
		if (!g->set.dot_text_placed)
			gu_undocumented(g, "no earlier dot-unit text to continue");
		gu_start_at_dot(g, gu_window(g)->area.left - gu_coordinates(g).left, arg[1]);
		g->transfer.x = g->set.dot_text_x;
	} else {
		gu_start_at_dot(g, arg[0], arg[1]);
	}
	g->set.dot_text_placed = true;
	g->transfer.left = arg[3];
	g->take_data = take_dot_text;
}

/* Each character is its width, 5 or 7, and then that many columns. */
static void take_download(struct gu7000 *g, u8 byte)
{
	struct gu_transfer *t = &g->transfer;
	struct gu_download *new = &t->download, *slot;

	if (!new->width) {
		new->width = byte;
		t->x = 0;
		if (byte != 5 && byte != 7) {
			gu_bad_command(g, "download character neither 5 nor 7 dots wide");
			g->take_data = NULL;
		}
		return;
	}

	new->columns[t->x++] = byte;
	if (t->x < new->width)
		return;
	slot = find_download(g, new->code) ?: find_download(g, 0);
	if (slot)
		*slot = *new;
	else
		gu_bad_command(g, "more than 16 download characters");
	new->code++;
	new->width = 0;
	if (!--t->left)
		g->take_data = NULL;
}

static bool download_allows(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	return i != 2 || arg[2] >= arg[1];
}

static void define_downloads(struct gu7000 *g, const u32 *arg)
{
	g->transfer.download = (struct gu_download) { .code = arg[1] };
	g->transfer.left = arg[2] - arg[1] + 1;
	g->take_data = take_download;
}

static void delete_download(struct gu7000 *g, const u32 *arg)
{
	struct gu_download *slot = find_download(g, arg[1]);

	if (slot)
		slot->code = 0;
}

static void use_downloads(struct gu7000 *g, const u32 *arg)
{
	g->set.use_downloads = arg[0];
}

static bool code_table_allows(const struct gu7000 *g, const u32 *arg, unsigned int i)
{
	return gu_page_exists(arg[0]);
}

static void set_code_table(struct gu7000 *g, const u32 *arg)
{
	if (!sim_has_quirk(&g->m, QUIRK_ONE_CODE_PAGE))
		g->set.code_page = arg[0];
}

static void keep_stand_in_font(struct gu7000 *g, const u32 *arg)
{
}

static void set_font_size(struct gu7000 *g, const u32 *arg)
{
	g->set.large_font = arg[0] == 2;
}

static void set_two_byte(struct gu7000 *g, const u32 *arg)
{
	g->set.two_byte = arg[0];
}

static void set_two_byte_type(struct gu7000 *g, const u32 *arg)
{
	g->set.two_byte_type = arg[0];
}

static void set_width(struct gu7000 *g, const u32 *arg)
{
	g->set.left_space = arg[0] & 1;
	g->set.proportional = arg[0] & 2;
}

static void magnify(struct gu7000 *g, const u32 *arg)
{
	g->set.magnify_x = arg[0];
	g->set.magnify_y = arg[1];
}

const struct gu_command gu_text_commands[] = {
	{ "\x1b%", "use-downloads", .run = use_downloads, .params = { { 1, 0, 1 } } },
	{ "\x1b&", "download", .run = define_downloads,
	  .params = { { 1, 1, 1 }, { 1, 0x20, 0xff }, { 1, 0x20, 0xff } },
	  .allows = download_allows },
	{ "\x1b?", "delete-download", .run = delete_download,
	  .params = { { 1, 1, 1 }, { 1, 0x20, 0xff } } },
	{ "\x1bR", "font-set", .run = keep_stand_in_font, .params = { { 1, 0, 13 } },
	  .flags = GU_SETTING },
	{ "\x1bt", "code-table", .run = set_code_table, .params = { { 1, 0, 19 } },
	  .flags = GU_SETTING, .allows = code_table_allows },
	{ "\x1f(g\x01", "font-size", .run = set_font_size, .params = { { 1, 1, 2 } },
	  .flags = GU_B_ONLY | GU_SETTING },
	{ "\x1f(g\x02", "two-byte", .run = set_two_byte, .params = { { 1, 0, 1 } },
	  .flags = GU_B_ONLY | GU_SETTING },
	{ "\x1f(g\x03", "font-width", .run = set_width, .params = { { 1, 0, 3 } } },
	{ "\x1f(g\x0f", "two-byte-type", .run = set_two_byte_type, .params = { { 1, 0, 3 } },
	  .flags = GU_B_ONLY | GU_SETTING },
	{ "\x1f(g\x40", "magnify", .run = magnify, .params = { { 1, 1, 4 }, { 1, 1, 2 } } },
	{ "\x1f(d\x30", "dot-text", .run = dot_text,
	  .params = { { 2, 0, 0xffff }, { 2, 0, 63 }, { 1, 0, 0 }, { 1, 1, 255 } },
	  .flags = GU_B_ONLY | GU_CANCELS, .allows = dot_text_allows },
	{ }
};
