/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of "vfdctl doctor", which only reads and changes nothing */
#ifndef VFDCTL_DOCTOR_H
#define VFDCTL_DOCTOR_H

#include "../lib/util.h"

struct node;
struct word;

/* A problem makes the command fail; a note does not. */
void report_problem(const char *finding, const char *advice);
void report_note(const char *finding, const char *advice);
unsigned int problem_count(void);

/* Return: the driver's last two messages about a device, which say why a probe failed; or NULL. */
const char *probe_messages(const char *module, const char *device);

/* Return: a sentence that lists the USB serial adapters. */
const char *list_adapters(void);

/* Gives one of our overlays a parameter that it has. Return: false after reporting its value. */
bool doctor_value(struct node *overlay, const struct word *word);

/* Reports each display below a node that the driver would refuse. */
void doctor_board(const struct node *parent);

void doctor_config(bool have_nodes);
bool doctor_driver(void);

/* Return: true if the device tree has a display. */
bool doctor_tree(bool have_driver);

/* Return: true if a serial port is listed as having one. */
bool doctor_ports(bool have_driver);

#endif
