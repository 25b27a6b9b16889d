/* SPDX-License-Identifier: GPL-2.0-only */
/* Displays on serial ports that no device tree describes */
#ifndef VFDCTL_PORTS_H
#define VFDCTL_PORTS_H

#include <chips/chips.h>
#include <uapi/ldisc.h>

#include "../lib/util.h"
#include "../parts/parts.h"

#define PORTS_FILE	"/etc/noritake-vfd.conf"
#define LDISC_MODULE	"noritake-vfd-ldisc"

/**
 * struct port_line - a line of PORTS_FILE
 * @next: the next, or NULL
 * @place: the file and the line's number
 * @port: its first word
 * @node: the file that this leads to, or NULL if there is none now
 * @parameters: the rest
 */
struct port_line {
	struct port_line *next;
	const char *place;
	const char *port;
	const char *node;
	const char *parameters;
};

/* The first line that says anything, or NULL */
const struct port_line *ports_read(void);

/* The name of the device that the driver adds for a port's @node, as "vfd-ttyUSB0" */
const char *port_device(const char *node);

/* Who else is using a port's @node, as in "it is in use by ...", or NULL */
const char *port_user(const char *node);

/* Return: NULL if the driver supports that part, or else a sentence that says why not. */
const char *ports_refuse_part(const struct part_number *number);

/**
 * ports_describe() - parameters_describe() for the words after a port, which may name a part
 * @words: parameters, perhaps after a part number. That is replaced by its own parameters.
 * @description: the result
 *
 * Return: NULL, or what is wrong with them.
 */
const char *ports_describe(const char **words, const struct vfd_ldisc_description **description);

/**
 * parameters_describe() - do with the UART overlay's parameters what the firmware does
 * @parameters: parted by blanks or commas
 * @description: the result
 *
 * Return: NULL, or what is wrong with one of them, by parameters_check() too.
 */
const char *parameters_describe(const char *parameters,
				const struct vfd_ldisc_description **description);

/* Return: a sentence on the model that parameters_describe() has assumed, or NULL if none. */
const char *parameters_assumption(const char *parameters);

/**
 * struct refusal - why the driver would refuse a display, in the words of its parameters
 * @cause: the driver's message, or NULL if it would accept the display
 * @cure: what to do, if @cause does not say; or NULL
 * @property: the one that is at fault, or NULL
 */
struct refusal {
	const char *cause;
	const char *cure;
	const struct vfd_ldisc_property *property;
};

/**
 * parameters_check() - judge a display's properties, by running the driver's own checks
 * @description: the properties
 * @bus: the kind of bus that it is on
 * @assumed: no model= was given
 *
 * Return: the first fault.
 */
struct refusal parameters_check(const struct vfd_ldisc_description *description,
				enum vfd_bus_type bus, bool assumed);

/* Return: the buses of a model, as "spi or parallel", or NULL if there is no such model. */
const char *parameters_buses(const char *name);

/* Return: the parameters for what a name that is no model's probably means, or NULL. */
const char *parameters_guess_model(const char *name);

/* Return: the same for a name that is none of @names, which are each between spaces. */
const char *parameters_guess(const char *name, const char *names);

/* A message of the driver's, with each property's name turned back into its parameter's */
const char *parameters_explain(const char *message);

#endif
