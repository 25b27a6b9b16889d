// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parameters as properties, and the driver's verdict on those in the parameters' words.
 * "make check-overlays" compares the table here with the UART overlay.
 */

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "ports.h"

/* The rules are the driver's own code, whose tables leave their last fields out. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#include <chips/model.c>
#include <probe/config.c>
#include <property.c>
#pragma GCC diagnostic pop

/* The models point to their command sets, which no rule looks at. */
const struct vfd_chip vfd_gu7000_chip, vfd_gu800_chip, vfd_k610_chip, vfd_k612_chip;

/* A longer word is not compared with the names. */
#define MAX_NAME	32

#define VENDOR		VFD_VENDOR
#define DEFAULT_MODEL	"gu256x64d-7000"
#define SHARED_MODEL	"gu256x16m-k612c5"

enum kind {
	FLAG,
	REPLY_FLAG,	/* a flag that implies "replies" */
	NUMBER,
	ELEMENT,	/* a number in a list; its place ends the parameter's name */
	WORD,
	MODEL,
	ADDRESS,
};

struct parameter {
	const char *name;
	const char *property;
	enum kind kind;
	bool per_display;	/* each display on a shared line has its own */
};

static const struct parameter parameters[] = {
	{ "model", "compatible", MODEL, false },
	{ "baud", "current-speed", NUMBER, false },
	{ "even_parity", VENDOR "even-parity", FLAG, false },
	{ "cts", VENDOR "cts", FLAG, false },
	{ "web_mode", VENDOR "web-mode", FLAG, false },
	{ "addr", "reg", ADDRESS, true },
	{ "replies", VENDOR "replies", FLAG, false },
	{ "buffered", VENDOR "buffered", FLAG, false },
	{ "packet_mode", VENDOR "packet-mode", REPLY_FLAG, false },
	{ "keypad", VENDOR "keypad", REPLY_FLAG, false },
	{ "scan<n>", VENDOR "scancodes", ELEMENT, false },
	{ "key<n>", "linux,keycodes", ELEMENT, false },
	{ "poll_interval", "poll-interval", NUMBER, false },
	{ "port", "gpio-controller", REPLY_FLAG, false },
	{ "port_inputs", VENDOR "port-inputs", NUMBER, false },
	{ "width", VENDOR "width", NUMBER, false },
	{ "height", VENDOR "height", NUMBER, false },
	{ "rotate", "rotation", NUMBER, true },
	{ "brightness", "default-brightness", NUMBER, true },
	{ "boost", VENDOR "allow-boost", FLAG, true },
	{ "bpp", VENDOR "bits-per-pixel", NUMBER, true },
	{ "threshold", VENDOR "threshold", NUMBER, true },
	{ "dither", VENDOR "dither", FLAG, true },
	{ "msb_first", VENDOR "msb-first", FLAG, true },
	{ "invert", VENDOR "invert", FLAG, true },
	{ "plain_updates", VENDOR "plain-updates", FLAG, true },
	{ "dot_scroll", VENDOR "dot-scroll", FLAG, true },
	{ "keep_on_shutdown", VENDOR "keep-on-shutdown", FLAG, true },
	{ "idle_timeout", VENDOR "idle-timeout-sec", NUMBER, true },
	{ "shift_interval", VENDOR "shift-interval-sec", NUMBER, true },
	{ "refresh_interval", VENDOR "refresh-interval-sec", NUMBER, true },
	{ "pace", VENDOR "pace-percent", NUMBER, true },
	{ "dim_light", VENDOR "dim-light", FLAG, true },
	{ "console", VENDOR "console", WORD, true },
	{ "drm", VENDOR "drm", FLAG, true },
};

#define NR_PARAMETERS	ARRAY_SIZE(parameters)

/* The properties of each node so far. One without a name is absent. */
struct draft {
	struct vfd_ldisc_property nodes[1 + VFD_LDISC_MAX_CHILDREN][NR_PARAMETERS];
	unsigned int children;
};

/* Return: how many letters must be added, dropped, changed or swapped to turn @a into @b. */
static size_t distance(const char *a, const char *b)
{
	size_t rows = strlen(a), columns = strlen(b), steps[MAX_NAME][MAX_NAME];

	if (rows >= MAX_NAME || columns >= MAX_NAME)
		return MAX_NAME;

	for (size_t i = 0; i <= rows; i++) {
		for (size_t j = 0; j <= columns; j++) {
			size_t least = i + j;

			if (i && j) {
				least = steps[i - 1][j - 1] + (tolower((u8)a[i - 1]) != b[j - 1]);
				least = min(least, steps[i - 1][j] + 1);
				least = min(least, steps[i][j - 1] + 1);
			}
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				least = min(least, steps[i - 2][j - 2] + 1);
			steps[i][j] = least;
		}
	}

	return steps[rows][columns];
}

/* Return: the one of @names, each between spaces, that @name is a slip for; or NULL. */
static const char *nearest(const char *name, const char *names)
{
	size_t least = strlen(name) > 4 ? 3 : 2;
	const char *best = NULL;

	for (char *rest = text("%s", names); rest;) {
		const char *each = strsep(&rest, " ");

		if (*each && distance(name, each) < least) {
			least = distance(name, each);
			best = each;
		}
	}

	return best;
}

/* A model's own name is often typed without the letter after its size, or without its end. */
static const char *model_of_part(const struct part_number *number)
{
	const char *series = strchr(number->name, '-');
	const struct part *part = part_find(number);

	for (const struct vfd_model *model = vfd_models;
	     series && model < vfd_models + ARRAY_SIZE(vfd_models); model++)
		if (model->width == number->width && model->height == number->height &&
		    !strncasecmp(strchr(model->name, '-'), series, strlen(series)))
			return text("model=%s", model->name);

	return part->model ? part_parameters(part, number) : NULL;
}

const char *parameters_guess_model(const char *name)
{
	const char *part = strcasestr(name, "gu") ?: name, *names = " ", *guess = NULL;
	const char *words = part;
	struct part_number number;

	if (!part_number_read(&words, &number))
		return model_of_part(&number);

	/* A model is often called by its series alone, as in "7900BX". */
	for (size_t i = 0; i < ARRAY_SIZE(vfd_models); i++) {
		names = text("%s%s ", names, vfd_models[i].name);
		if (!guess && strlen(name) >= 3 &&
		    strcasestr(strchr(vfd_models[i].name, '-'), name))
			guess = vfd_models[i].name;
	}
	guess = nearest(part, names) ?: guess;

	return guess ? text("model=%s", guess) : NULL;
}

const char *parameters_guess(const char *name, const char *names)
{
	/* These are other drivers' words for the same things. */
	static const char * const synonyms[][2] = {
		{ "speed", "baud" }, { "baudrate", "baud" }, { "baud", "speed" },
		{ "rotation", "rotate" }, { "address", "addr" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (equal(name, synonyms[i][0]) && strstr(names, text(" %s ", synonyms[i][1])))
			return synonyms[i][1];

	return nearest(name, names) ?: parameters_guess_model(name);
}

const char *parameters_buses(const char *name)
{
	const struct vfd_model *model = vfd_model_find(name);
	unsigned int listed = 0;
	const char *list = "";

	for (size_t bus = 0; model && bus < ARRAY_SIZE(vfd_bus_names); bus++)
		if (model->buses & BIT(bus))
			list = text("%s%s%s", list, vfd_separator(listed++, hweight8(model->buses)),
				    vfd_bus_names[bus]);

	return model ? list : NULL;
}

/* Return: the first property that the device's message names, if it is there; or NULL. */
static const struct vfd_ldisc_property *find_culprit(const struct device *dev)
{
	const struct vfd_ldisc_property *property = NULL;

	for (char *rest = text("%s", dev->message); rest && !property;)
		property = fwnode_find(&dev->child, strsep(&rest, "\n "));

	return property;
}

static const char *sibling_of(const struct vfd_model *model)
{
	for (size_t i = 0; i < ARRAY_SIZE(vfd_models); i++)
		if (vfd_models[i].family == model->family && !vfd_models[i].height)
			return vfd_models[i].name;

	return NULL;
}

static bool matches(const char *string, const char *pattern)
{
	return !fnmatch(pattern, string, FNM_EXTMATCH);
}

/* @value is the number that @cause refuses, or 0. */
static const char *find_cure(const char *cause, const struct vfd_model *model, u32 value)
{
	if (matches(cause, "@(width|height) *") && !model->height)
		return "take the size from the module's part number: a GU140X32F is 140 by 32";
	if (matches(cause, "@(width|height) *") && sibling_of(model))
		return text("for another size, give model=%s", sibling_of(model));
	if (matches(cause, "rotate *") && value >= 1 && value <= 3)
		return text("it counts degrees, so try rotate=%u", value * 90);
	if (matches(cause, "brightness *") && value <= model->boost)
		return text("add boost for the steps up to %u", model->boost);
	if (matches(cause, "baud *"))
		return "give the rate that the module is set to";
	if (matches(cause, "* is not allowed *"))
		return text("leave out %.*s", (int)strcspn(cause, " "), cause);
	if (matches(cause, "* is either *"))
		return "give only one of them";
	if (matches(cause, "* of equal length*"))
		return "give each key both";

	return NULL;
}

/* Adds the refused value to the driver's message, and the model if that sets the limits. */
static void add_details(struct refusal *refusal, const struct vfd_model *model, bool assumed)
{
	const struct vfd_ldisc_property *property = refusal->property;
	const char *cause = refusal->cause;

	refusal->cure = find_cure(cause, model, property ? property->cells[0] : 0);

	if (matches(cause, "@(baud|speed|brightness|width|height) must be *"))
		cause = text("%s for %s", cause, model->name);
	if (!property && matches(cause, "@(width|height) *"))
		cause = text("width= and height= are both needed: %s", cause);
	if (property && matches(cause, "!(model|*[ <]*) must be !(*taken)"))
		cause = text("%s, not %s", cause, property->nr_cells ?
			     text("%u", property->cells[0]) : text("'%s'", property->string));
	if (assumed && strstr(cause, model->name) && !strstr(refusal->cure ?: "", "model="))
		refusal->cure = text("%s%sgive model= if the module is no %s", refusal->cure ?: "",
				     refusal->cure ? ", or " : "", model->name);
	refusal->cause = cause;
}

struct refusal parameters_check(const struct vfd_ldisc_description *description,
				enum vfd_bus_type bus, bool assumed)
{
	struct device dev = { .node.description = description, .child.description = description };
	struct refusal refusal = {};
	struct vfd_setup setup = {};

	if (vfd_read_setup(&dev, bus, &setup) ||
	    vfd_check_properties(&dev, bus, setup.model,
				 device_property_present(&dev, "busy-gpios"))) {
		refusal.property = find_culprit(&dev);
		refusal.cause = parameters_explain(cut_line(&(char *){ dev.message }));
	} else if (bus == VFD_BUS_PARALLEL && !device_property_present(&dev, "wr-gpios") &&
		   !vfd_model_has(setup.model, VFD_HAS_ENABLE)) {
		/* m68 takes /WR away, which the driver finds only when it asks for that line. */
		refusal.cause = text("m68 is not allowed for %s", setup.model->name);
	}

	if (refusal.cause && setup.model)
		add_details(&refusal, setup.model, assumed);

	return refusal;
}

/* Return: its row, or NULL. @cell is where its number goes. */
static const struct parameter *find_parameter(const char *name, u32 *cell)
{
	for (const struct parameter *row = parameters; row < parameters + NR_PARAMETERS; row++) {
		size_t stem = strcspn(row->name, "<");

		*cell = 0;
		if (row->kind != ELEMENT ? equal(name, row->name) :
		    !strncmp(name, row->name, stem) && read_number(name + stem, cell) &&
		    --*cell < VFD_LDISC_MAX_CELLS)
			return row;
	}

	return NULL;
}

static struct vfd_ldisc_property *property_of(struct draft *draft, const struct parameter *row)
{
	return &draft->nodes[row->per_display ? draft->children : 0][row - parameters];
}

/* A new display begins with the settings that came before the first. */
static void add_child(struct draft *draft)
{
	draft->children++;
	for (size_t i = 0; i < NR_PARAMETERS; i++)
		if (parameters[i].per_display)
			draft->nodes[draft->children][i] = draft->nodes[0][i];
}

static const char *set_value(struct vfd_ldisc_property *property, const struct parameter *row,
			     u32 cell, const char *value)
{
	snprintf(property->name, sizeof(property->name), "%s", row->property);

	switch (row->kind) {
	case FLAG:
	case REPLY_FLAG:
		if (value && strcasestr(" off no n false 0 ", text(" %s ", value)))
			property->name[0] = '\0';
		else if (value && !strcasestr(" on yes y true 1 ", text(" %s ", value)))
			return "must be on or off";
		return NULL;
	case WORD:
	case MODEL:
		/* A value that is cut short here is one that the driver would refuse anyway. */
		snprintf(property->string, sizeof(property->string), "%s%s",
			 row->kind == MODEL ? VENDOR : "", value ?: "on");
		return NULL;
	default:
		if (property->nr_cells <= cell)
			property->nr_cells = cell + 1;
		return read_number(value ?: "", &property->cells[cell]) ? NULL : "must be a number";
	}
}

static const char *refuse_name(const char *name)
{
	const char *names = " ", *guess;

	for (size_t i = 0; i < NR_PARAMETERS; i++)
		names = text("%s%s ", names, parameters[i].name);
	guess = parameters_guess(name, names);

	return text("there is no parameter '%s'%s%s", name, guess ? "; try " : "", guess ?: "");
}

static const char *take_word(struct draft *draft, const char *word)
{
	char *value = text("%s", word);
	const char *name = strsep(&value, "="), *error;
	const struct parameter *row;
	u32 cell;

	if (!fnmatch("*_pin", name, 0) || !fnmatch("*_active_low", name, 0) ||
	    !fnmatch("uart[0-9]*", name, 0))
		return text("%s is for a Raspberry Pi's own pins, so only for the overlay", name);

	row = find_parameter(name, &cell);
	if (!row)
		return refuse_name(name);

	if (row->kind == ADDRESS) {
		if (draft->children == VFD_LDISC_MAX_CHILDREN)
			return text("addr is given more than %d times", VFD_LDISC_MAX_CHILDREN);
		add_child(draft);
	}
	error = set_value(property_of(draft, row), row, cell, value);

	return error ? text("%s %s, not '%s'", name, error, value ?: "") : NULL;
}

static const char *add_defaults(struct draft *draft)
{
	/* The model is the first row of parameters[]. */
	const struct vfd_ldisc_property *model = draft->nodes[0];

	for (size_t i = 0; i < NR_PARAMETERS; i++)
		if (parameters[i].kind == REPLY_FLAG && draft->nodes[0][i].name[0])
			take_word(draft, "replies");

	if (!model->name[0])
		take_word(draft, draft->children ? "model=" SHARED_MODEL : "model=" DEFAULT_MODEL);
	if (draft->children && strcasecmp(model->string, VENDOR SHARED_MODEL))
		return "addr is only for model=" SHARED_MODEL;

	return NULL;
}

/* The last model= counts, and its case does not. Return: NULL, or why it names no model. */
static const char *check_model(const struct vfd_ldisc_property *model)
{
	const char *name = model->string + strlen(VENDOR), *names = "", *guess;

	for (size_t i = 0; i < ARRAY_SIZE(vfd_models); i++) {
		if (!model->name[0] || !strcasecmp(name, vfd_models[i].name))
			return NULL;
		names = text("%s%s%s", names, vfd_separator(i, ARRAY_SIZE(vfd_models)),
			     vfd_models[i].name);
	}
	guess = parameters_guess_model(name);

	return guess ? text("there is no model '%s'; try %s", name, guess) :
		       text("model must be %s, not '%s'", names, name);
}

const char *parameters_assumption(const char *words)
{
	const bool shared = strstr(words, "addr=");
	const struct vfd_model *model = vfd_model_find(shared ? SHARED_MODEL : DEFAULT_MODEL);

	if (strstr(words, "model="))
		return NULL;

	return text("no model= is given, so %s %s, of %ux%u dots",
		    shared ? "addr= assumes" : "this assumes", model->name, model->width,
		    model->height);
}

const char *parameters_describe(const char *words, const struct vfd_ldisc_description **description)
{
	struct vfd_ldisc_description *result;
	struct draft *draft = allocate(sizeof(*draft));
	const char *error = NULL;
	struct refusal refusal;

	for (char *rest = text("%s", words); rest && !error;) {
		const char *word = strsep(&rest, ", \t\r\n");

		error = *word ? take_word(draft, word) : NULL;
	}
	error = error ?: check_model(draft->nodes[0]) ?: add_defaults(draft);

	result = allocate(sizeof(*result) + sizeof(draft->nodes));
	for (unsigned int node = 0; node <= draft->children; node++) {
		for (size_t i = 0; i < NR_PARAMETERS; i++) {
			draft->nodes[node][i].node = node;
			if (draft->nodes[node][i].name[0])
				result->properties[result->count++] = draft->nodes[node][i];
		}
	}
	*description = result;
	if (error && matches(words, "*@([ \t]=|=[ \t][[:graph:]])*"))
		return "there must be no space beside an equals sign";
	if (error)
		return error;

	refusal = parameters_check(result, VFD_BUS_UART,
				   parameters_assumption(words) && !draft->children);

	return refusal.cure ? text("%s; %s", refusal.cause, refusal.cure) : refusal.cause;
}

const char *parameters_explain(const char *message)
{
	const char *result = "";

	for (char *rest = text("%s", message); rest;) {
		const char *word = strsep(&rest, " ");
		size_t len = strcspn(word, ":;");

		for (size_t i = 0; i < NR_PARAMETERS; i++)
			if (strlen(parameters[i].property) == len &&
			    starts_with(word, parameters[i].property))
				word = text("%s%s", parameters[i].name, word + len);
		/* The other overlays' parameters are not in the table. */
		if (matches(word, "*-gpios"))
			word = text("%.*s_pin", (int)strcspn(word, "-"), word);
		if (equal(word, "spi-max-frequency"))
			word = "speed";
		if (starts_with(word, VENDOR))
			word += strlen(VENDOR);
		result = text("%s%s%s", result, word, rest ? " " : "");
	}

	return result;
}
