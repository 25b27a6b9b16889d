// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pictures in C source: XBM files, and the arrays that tools for Arduino displays write. Only XBM
 * has a fixed place for the size, so every size that the text mentions is noted, and the one that
 * agrees with the array's length is taken.
 */

#include <ctype.h>
#include <err.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../lib/options.h"
#include "image.h"
#include "source.h"

#define MAX_SIZES	256

/* The largest picture, with each of its rows padded to 16 bits */
#define MAX_BYTES	(MAX_MEGAPIXELS * 1000000 / NBBY + 2 * MAX_SIDE)

/* With fewer edges than these, one order of the dots may look smoother by chance. */
#define MIN_EDGES	200
#define MIN_SEAM_EDGES	24

/**
 * enum order - which dots the bytes stand for
 * @ROWS: eight of a row, with bit 7 on the left
 * @XBM_ROWS: the same, with bit 0 on the left
 * @COLUMNS: eight of a column, with bit 7 on top, and column by column
 * @PAGES: eight of a column, with bit 0 on top, and in bands across the picture
 */
enum order { ROWS, XBM_ROWS, COLUMNS, PAGES };

enum element { BYTES, X10_WORDS, NO_DOTS };

/**
 * struct size - one that the text mentions
 * @width: dots across
 * @height: dots down
 * @is_defined: constants give it, rather than a comment or a name
 * @prefix: what the names of both constants begin with, as "logo" in logo_width
 */
struct size {
	u32 width;
	u32 height;
	bool is_defined;
	char prefix[32];
};

/**
 * struct array - a declaration and its numbers
 * @name: its name, once that is known
 * @element: the type of its numbers
 * @is_xbm: its name or an attribute says so
 * @has_braces: it is no bare list of numbers
 * @has_binary: some number is written in binary
 * @bytes: the numbers
 * @len: how many bytes they are
 */
struct array {
	char name[TOKEN_SIZE];
	enum element element;
	bool is_xbm;
	bool has_braces;
	bool has_binary;
	u8 *bytes;
	size_t len;
};

/**
 * struct reader - a file being read
 * @source: its tokens
 * @defined: the latest constants for a width and a height
 * @has_xbm_width: a width is defined as in an XBM
 * @sizes: in the order of the text
 * @count: how many there are
 */
struct reader {
	struct source source;
	struct size defined;
	bool has_xbm_width;
	struct size sizes[MAX_SIZES];
	unsigned int count;
};

static bool matches(const char *word, const char *pattern)
{
	return !fnmatch(pattern, word, FNM_EXTMATCH);
}

/* If there are too many, the first ones and the latest are kept. */
static void note_size(struct reader *reader, struct size size)
{
	reader->count = MIN(reader->count + 1, MAX_SIZES);
	reader->sizes[reader->count - 1] = size;
}

/* Notes each "128x64" or "128 x 64". The 0 of a hexadecimal number is no width. */
static void note_sizes_in(struct source *source, const char *words)
{
	while (*(words += strcspn(words, "0123456789"))) {
		struct size size = {};

		if (sscanf(words, "%9u %*1[xX] %9u", &size.width, &size.height) == 2 &&
		    size.width && size.height)
			note_size((struct reader *)source, size);
		words += strspn(words, "0123456789");
	}
}

/* Return: the length of @constant before @suffix and any underscore, or -1 if it ends otherwise. */
static int prefix_len(const char *constant, const char *suffix)
{
	int len = (int)strlen(constant) - (int)strlen(suffix);

	if (len < 0 || strcasecmp(constant + len, suffix))
		return -1;

	return len - (len && constant[len - 1] == '_');
}

/* Notes @value if @constant is a width or a height. */
static void note_constant(struct reader *reader, const char *constant, u32 value)
{
	int width = MAX(prefix_len(constant, "width"), prefix_len(constant, "_w"));
	int height = MAX(prefix_len(constant, "height"), prefix_len(constant, "_h"));
	struct size size = reader->defined;
	bool is_pair;

	if (width >= 0)
		size.width = value;
	else if (height >= 0)
		size.height = value;
	else
		return;

	size.is_defined = true;
	snprintf(size.prefix, sizeof(size.prefix), "%.*s", MAX(width, height), constant);
	is_pair = equal(size.prefix, reader->defined.prefix);
	reader->defined = size;

	/* This may be the width of one picture with the height of another. */
	if (!is_pair)
		*size.prefix = '\0';
	if (size.width && size.height)
		note_size(reader, size);
}

static void note_word(const struct source *source, struct array *array)
{
	const char *word = source->token;

	if (equal(word, "short"))
		array->element = X10_WORDS;
	else if (matches(word, "@(static|char|byte|uint8_t)"))
		array->element = BYTES;
	else if (matches(word, "@([*]|int|long|float|double|String)") &&
		 !equal(source->last, "short"))
		array->element = NO_DOTS;

	array->is_xbm |= matches(word, "U8@(X8|G)_PROGMEM");
	if (equal(word, "[") && !*array->name)
		memcpy(array->name, source->last, TOKEN_SIZE);
}

/* Return: true after the opening brace of the next array that may be a picture. */
static bool find_array(struct reader *reader, struct array *array)
{
	char constant[TOKEN_SIZE] = "";
	u32 value;

	for (; *reader->source.token; source_next(&reader->source)) {
		const char *token = reader->source.token, *last = reader->source.last;
		bool is_assigned = equal(last, "=");

		if (*token == '{' && is_assigned && *array->name && array->element != NO_DOTS) {
			array->has_braces = true;
			array->is_xbm |= matches(array->name, "?(*_)bits");
			note_sizes_in(&reader->source, array->name);
			source_next(&reader->source);
			return true;
		}

		if (strchr(";{}", *token)) {
			*array = (struct array){};
		} else if (*token == '=') {
			memcpy(constant, last, TOKEN_SIZE);
		} else if (source_number(&reader->source, ~0U, &value)) {
			note_constant(reader, is_assigned ? constant : last, value);
			reader->has_xbm_width |= matches(last, "?(*_)width");
		} else {
			note_word(&reader->source, array);
		}
	}

	return false;
}

static void add_number(const struct source *source, struct array *array)
{
	u32 number, max = array->element == X10_WORDS ? 0xffff : 0xff;
	const size_t step = 1 << 16;

	if (!source_number(source, max, &number))
		errx(EXIT_FAILURE, "%s: line %u: '%s' is no number from 0 to %u%s", source->name,
		     source->line, source->token, max,
		     number > max ? "; export the picture with one bit for each dot" : "");
	if (array->len >= MAX_BYTES)
		errx(EXIT_FAILURE, "%s: too large: the array has over %u megapixels", source->name,
		     MAX_MEGAPIXELS);

	if (array->len % step == 0) {
		array->bytes = realloc(array->bytes, array->len + step);
		if (!array->bytes)
			errx(EXIT_FAILURE, "out of memory");
	}
	array->bytes[array->len++] = number;
	if (array->element == X10_WORDS)
		array->bytes[array->len++] = number >> NBBY;
	array->has_binary |= source_is_binary(source);
}

/* Inner braces, as around each row, make no difference. */
static void read_numbers(struct source *source, struct array *array)
{
	for (size_t depth = 1; *source->token; source_next(source)) {
		if (*source->token == '{')
			depth++;
		else if (*source->token == '}' && !--depth)
			return;
		else if (!strchr(",}", *source->token))
			add_number(source, array);
	}
	if (array->has_braces)
		image_cut_short(source->file, source->name);
}

/* Adafruit's files name their sizes as an XBM does, but no XBM has numbers in binary. */
static enum order order_of(const struct reader *reader, const struct array *array)
{
	if (options.columns)
		return COLUMNS;

	return array->is_xbm || (reader->has_xbm_width && !array->has_binary) ? XBM_ROWS : ROWS;
}

static u64 row_len(const struct array *array, u64 width)
{
	return array->element == X10_WORDS ? 2 * howmany(width, 2 * NBBY) : howmany(width, NBBY);
}

static u64 len_of(const struct array *array, enum order order, struct size size)
{
	if (order == COLUMNS || order == PAGES)
		return size.width * howmany((u64)size.height, NBBY);

	return size.height * row_len(array, size.width);
}

static bool is_named_for(const struct size *size, const struct array *array)
{
	return *size->prefix && !strncasecmp(array->name, size->prefix, strlen(size->prefix));
}

/* Constants with the array's own name count most, and then a size that agrees with its length. */
static unsigned int rank(const struct size *size, const struct array *array, enum order order)
{
	/* Other constants are the picture's in an XBM, but often the screen's in a sketch. */
	bool is_usual = size->is_defined == (order == XBM_ROWS);

	return is_named_for(size, array) << 2 | (len_of(array, order, *size) == array->len) << 1 |
	       is_usual;
}

/* LCD Assistant can put the size before the dots. Return: true if it was there and is removed. */
static bool take_leading_size(struct array *array, enum order order, struct size *size)
{
	static const u8 zeros[4];
	const u8 *b = array->len > sizeof(zeros) ? array->bytes : zeros;
	/* In a byte each, then in two bytes each of either order */
	const struct size sizes[] = {
		{ .width = b[0], .height = b[1] },
		{ .width = b[0] | b[1] << 8, .height = b[2] | b[3] << 8 },
		{ .width = b[0] << 8 | b[1], .height = b[2] << 8 | b[3] },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		size_t skipped = i ? 4 : 2;

		if (sizes[i].width && len_of(array, order, sizes[i]) + skipped == array->len) {
			*size = sizes[i];
			array->len -= skipped;
			memmove(array->bytes, b + skipped, array->len);
			return true;
		}
	}

	return false;
}

static struct size choose_size(const struct reader *reader, struct array *array, enum order order)
{
	const struct size given = { .width = options.width, .height = options.height };
	struct size size = {};
	u64 len;

	for (unsigned int i = 0; i < reader->count; i++)
		if (!i || rank(&reader->sizes[i], array, order) >= rank(&size, array, order))
			size = reader->sizes[i];

	if (given.width && !is_named_for(&size, array) &&
	    (!size.width || len_of(array, order, size) != array->len))
		size = given;
	len = len_of(array, order, size);
	if ((len && len == array->len) || take_leading_size(array, order, &size))
		return size;

	if (!size.width)
		errx(EXIT_FAILURE, "%s: no size is given for its %zu bytes; use --size WxH",
		     reader->source.name, array->len);
	image_check_size(reader->source.name, size.width, size.height);
	errx(EXIT_FAILURE, "%s: %s has too %s bytes: %zu, where %ux%u takes %llu in %s",
	     reader->source.name, *array->name ? array->name : "the list",
	     array->len < len ? "few" : "many", array->len, size.width, size.height,
	     (unsigned long long)len, order == COLUMNS ? "columns" : "rows");
}

static bool is_set(const struct array *array, enum order order, struct size size, u32 x, u32 y)
{
	switch (order) {
	case COLUMNS:
		return array->bytes[x * howmany(size.height, NBBY) + y / NBBY] & 0x80 >> y % NBBY;
	case PAGES:
		return array->bytes[y / NBBY * size.width + x] & 1 << y % NBBY;
	default:
		return array->bytes[y * row_len(array, size.width) + x / NBBY] &
		       (order == XBM_ROWS ? 1 << x % NBBY : 0x80 >> x % NBBY);
	}
}

static u32 count_edges(const struct array *array, enum order order, struct size size)
{
	u32 edges = 0;

	for (u32 y = 1; y < size.height; y++) {
		for (u32 x = 1; x < size.width; x++) {
			bool dot = is_set(array, order, size, x, y);

			edges += dot != is_set(array, order, size, x - 1, y);
			edges += dot != is_set(array, order, size, x, y - 1);
		}
	}

	return edges;
}

/* The order of the bits shows only where one byte of a row meets the next. */
static u32 count_seam_edges(const struct array *array, enum order order, struct size size)
{
	u32 edges = 0;

	for (u32 y = 0; y < size.height; y++)
		for (u32 x = NBBY; x + NBBY <= size.width; x += NBBY)
			edges += is_set(array, order, size, x, y) !=
				 is_set(array, order, size, x - 1, y);

	return edges;
}

/*
 * The text seldom says which way its dots lie, but a wrong way makes far more edges. Stripes can
 * do so too, so this only warns. Return: the smoothest order.
 */
static enum order likely_order(const struct array *array, enum order order, struct size size)
{
	static const enum order layouts[] = { ROWS, COLUMNS, PAGES };
	enum order likely = order, mirrored = order == ROWS ? XBM_ROWS : ROWS;
	u32 edges = count_edges(array, order, size), fewest = edges - edges / 4;

	for (size_t i = 0; edges >= MIN_EDGES && i < ARRAY_SIZE(layouts); i++) {
		bool fits = len_of(array, layouts[i], size) == array->len;
		u32 count = fits ? count_edges(array, layouts[i], size) : edges;

		if (count < fewest) {
			fewest = count;
			likely = layouts[i];
		}
	}
	if (likely != order || order == COLUMNS)
		return likely;

	edges = count_seam_edges(array, order, size);

	return edges >= MIN_SEAM_EDGES && count_seam_edges(array, mirrored, size) < edges / 2 ?
	       mirrored : order;
}

static const char *cure_for(enum order order, enum order likely)
{
	switch (likely) {
	case XBM_ROWS:
		return "end the array's name in _bits, for the bit order of XBM and u8g2";
	case COLUMNS:
		return "use --columns";
	case PAGES:
		return "export it with horizontal bytes, not vertical ones";
	default:
		return order == COLUMNS ? "leave out --columns" :
					  "let no name end in _bits or _width, as those mean XBM";
	}
}

struct image array_load(FILE *file, const char *name)
{
	struct reader reader = {
		.source = { .file = file, .name = name, .on_comment = note_sizes_in, .line = 1 },
	};
	struct array array = {}, next = {};
	unsigned int count;
	struct image image;
	struct size size;
	enum order order, likely;
	bool has_more, is_certain;

	/* The "plain bytes" of image2cpp have no declaration. */
	source_next(&reader.source);
	if (!isdigit(*reader.source.token) && !find_array(&reader, &array))
		errx(EXIT_FAILURE, "%s: the text has no array of bytes, such as name[] = { 0x00 }",
		     name);
	read_numbers(&reader.source, &array);
	order = order_of(&reader, &array);
	is_certain = order == XBM_ROWS && array.is_xbm && reader.has_xbm_width;

	/* A size that follows may be the next array's, so it counts only if none came before. */
	count = reader.count;
	has_more = find_array(&reader, &next);
	reader.count = count ?: reader.count;

	size = choose_size(&reader, &array, order);
	image = image_for_file(name, size.width, size.height);
	for (u32 y = 0; y < size.height; y++) {
		for (u32 x = 0; x < size.width; x++) {
			u8 grey = is_set(&array, order, size, x, y) ? WHITE : 0;

			image_put(&image, x, y, (const u8[]){ grey, grey, grey, WHITE });
		}
	}

	if (has_more)
		warnx("%s: it has several arrays; this is the first, %s", name, array.name);
	likely = is_certain ? order : likely_order(&array, order, size);
	if (likely != order)
		warnx("%s: if the picture is scrambled, %s", name, cure_for(order, likely));
	free(array.bytes);

	return image;
}
