// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: the values that the firmware skips, and those that the driver refuses */

#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include <linux/minmax.h>
#include <probe/config.h>

#include "../system/ports.h"
#include "doctor.h"
#include "overlay.h"

static const char *number_advice(const char *value)
{
	if (*value == '0' && !value[strspn(value, "0123456789")])
		return "Leave out the zeros in front, which make it octal.";

	return "Write digits alone, or 0x and hexadecimal digits, with no unit, point or quotes.";
}

static void report_unlisted(const struct node *overlay, const struct word *word)
{
	const char *value = word->value ?: "", *guess = parameters_guess_model(value);
	const char *advice = text("Write one of%sexactly so.", overlay_values(overlay, word->name));
	const char *buses = parameters_buses(value);

	if (buses)
		report_problem(text("%s: model %s is not for this overlay, so the default stays.",
				    word->place, value),
			       text("Wire it to %s, and name that bus's overlay.", buses));
	else
		report_problem(text("%s: there is no %s '%s', so the default stays.", word->place,
				    word->name, value),
			       guess ? text("Try %s. %s", guess, advice) : advice);
}

/* Return: false for a word that its writer meant as "off", though the firmware does not know it. */
static bool may_mean_on(const char *value)
{
	return fnmatch("?([\"'])@(n|no|none|off|false|disable*|0)?([\"'])", value,
		       FNM_EXTMATCH | FNM_CASEFOLD);
}

bool doctor_value(struct node *overlay, const struct word *word)
{
	const char *place = word->place, *name = word->name, *value = word->value ?: "";
	const char *flag_advice = text("Write %s alone, or %s=off, in lower case.", name, name);
	enum verdict verdict = overlay_set(overlay, word);

	if (verdict == VALUE_TAKEN)
		return true;
	if (verdict == VALUE_TAKEN_AS_ON && may_mean_on(value)) {
		report_note(text("%s: only newer firmware takes %s=%s for on.", place, name, value),
			    flag_advice);
		return true;
	}

	if (verdict == VALUE_NOT_LISTED)
		report_unlisted(overlay, word);
	else if (verdict == VALUE_NOT_A_NUMBER)
		report_problem(text("%s: %s must be a number, not '%s'.", place, name, value),
			       number_advice(value));
	else
		report_problem(text("%s: %s must be on or off, not '%s'.", place, name, value),
			       flag_advice);

	return false;
}

static size_t count_properties(const struct node *node)
{
	size_t count = 0;

	for (const struct property *each = node->properties; each; each = each->next)
		count++;

	return count;
}

/* Adds a node's properties to @description, and the parameter that set each to @origins. */
static void describe(const struct node *node, u32 index, struct vfd_ldisc_description *description,
		     const struct word **origins)
{
	for (const struct property *each = node->properties; each; each = each->next) {
		struct vfd_ldisc_property *to = &description->properties[description->count];

		origins[description->count++] = each->origin;
		to->node = index;
		snprintf(to->name, sizeof(to->name), "%s", each->name);
		if (each->is_string || equal(each->name, "compatible"))
			snprintf(to->string, sizeof(to->string), "%s", each->value);
		else
			to->nr_cells = min(each->size / sizeof(u32), ARRAY_SIZE(to->cells));
		for (u32 i = 0; i < to->nr_cells; i++)
			to->cells[i] = property_cell(each, i * sizeof(u32));
	}
}

static void check_display(const struct node *node, enum vfd_bus_type bus)
{
	size_t count = count_properties(node);
	struct vfd_ldisc_description *description;
	const struct word **origins, *origin;
	struct refusal refusal;
	u32 index = 0;

	for (const struct node *child = node->children; child; child = child->next)
		count += count_properties(child);
	description = allocate(sizeof(*description) + count * sizeof(*description->properties));
	origins = allocate(count * sizeof(*origins));

	describe(node, index, description, origins);
	for (const struct node *child = node->children; child; child = child->next)
		describe(child, ++index, description, origins);

	refusal = parameters_check(description, bus, !node_property(node, "compatible")->origin);
	if (!refusal.cause)
		return;

	origin = refusal.property ? origins[refusal.property - description->properties] : NULL;
	if (origin && refusal.property->nr_cells && (!origin->value || !*origin->value) &&
	    starts_with(refusal.cause, text("%s must be ", origin->name)))
		refusal.cure = text("it needs a value: write %s=NUMBER", origin->name);

	report_problem(text("%s: %s.", (origin ?: node->origin)->place, refusal.cause),
		       text("The driver would refuse the display. %s",
			    refusal.cure ? text("%c%s.", toupper(*refusal.cure), refusal.cure + 1) :
					   "Correct that value."));
}

void doctor_board(const struct node *parent)
{
	for (const struct node *node = parent->children; node; node = node->next) {
		const struct property *compatible = node_property(node, "compatible");

		if (!compatible || !starts_with(compatible->value, VFD_VENDOR) || !node->origin) {
			doctor_board(node);
			continue;
		}

		/* Each overlay is named for its bus. */
		for (enum vfd_bus_type bus = 0; bus <= VFD_BUS_PARALLEL; bus++)
			if (strcasestr(node->origin->name, vfd_bus_names[bus]))
				check_display(node, bus);
	}
}
