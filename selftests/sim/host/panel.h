/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures of the glass, for people. */
#ifndef PANEL_H
#define PANEL_H

#include "machine.h"

/*
 * Draws @glass at the cursor of a terminal of that size: in half blocks if they
 * fit, else in braille. Returns false if even that had to be cut short.
 */
bool panel_print(const struct glass *glass, unsigned int columns, unsigned int rows);

/* Saves a PNG that looks like the lit panel. Exits on failure. */
void panel_save(const struct glass *glass, const char *path);

#endif
