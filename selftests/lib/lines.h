/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A GPIO controller's lines, through its character device. Every mask has bit
 * N for line N. Unless it says otherwise, a function returns 0 or a negative errno.
 */
#ifndef LIB_LINES_H
#define LIB_LINES_H

#include "system.h"

/* Requests lines 0 to @count - 1, configured as by lines_turn(). Returns a descriptor. */
int lines_request(const char *chip, unsigned int count, u32 outputs, u32 levels);

/* Makes @outputs outputs at @levels, and the others inputs. */
int lines_turn(int fd, u32 outputs, u32 levels);

int lines_set(int fd, u32 mask, u32 levels);

/* Returns the levels of the lines in @mask. */
int lines_get(int fd, u32 mask);

/* Returns a descriptor from which each edge of a line is read as a gpio_v2_line_event. */
int lines_watch(const char *chip, unsigned int line);

#endif
