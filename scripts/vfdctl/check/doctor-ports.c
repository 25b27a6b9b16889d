// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: the serial ports that are listed as having one */

#include <string.h>

#include "../lib/options.h"
#include "../system/ports.h"
#include "doctor.h"

const char *list_adapters(void)
{
	const char *list = "";

	for (char **link = find_all(text("%s/dev/serial/by-id", options.root), "*"); *link; link++)
		list = text("%s %s", list, *link + strlen(options.root));

	return *list ? text("Plugged in now:%s", list) : "No USB adapter is plugged in now.";
}

static void check_attached(const struct port_line *line)
{
	const char *device = port_device(line->node), *user, *messages;
	const char *restart = text("sudo systemctl restart noritake-vfd-attach@%s",
				   basename(line->node));

	if (exists(options.root, text("sys/bus/platform/drivers/" LDISC_MODULE "/%s", device)))
		return;

	user = port_user(line->node);
	messages = probe_messages(LDISC_MODULE, device);
	if (user)
		report_problem(text("%s: %s is in use by %s.", line->place, line->port, user),
			       text("End that, and run: %s", restart));
	else
		report_problem(text("%s: %s is not attached.%s%s", line->place, line->port,
				    messages ? " " : "",
				    messages ? parameters_explain(messages) : ""),
			       text("Run: %s", restart));
}

static const struct port_line *earlier(const struct port_line *first, const struct port_line *line)
{
	for (; first != line; first = first->next)
		if (line->node && first->node && equal(first->node, line->node))
			return first;

	return NULL;
}

bool doctor_ports(bool have_driver)
{
	const struct port_line *first = ports_read();

	for (const struct port_line *line = first; line; line = line->next) {
		const struct vfd_ldisc_description *description;
		const char *words = line->parameters;
		const char *error = ports_describe(&words, &description);

		if (!starts_with(line->port, "/dev/"))
			report_problem(text("%s does not begin with a port's path.", line->place),
				       list_adapters());
		else if (error)
			report_problem(text("%s: %s.", line->place, error),
				       "The manual's page on serial ports has the parameters.");
		else if (!line->node)
			report_problem(text("%s: there is no %s.", line->place, line->port),
				       list_adapters());
		else if (earlier(first, line))
			report_problem(text("%s is not read: %s has the same port.", line->place,
					    earlier(first, line)->place),
				       "Give a port one line, with an addr= for each display on it.");
		else if (have_driver)
			check_attached(line);
	}

	return first;
}
