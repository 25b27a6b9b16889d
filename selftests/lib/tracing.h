/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's trace events. */
#ifndef LIB_TRACING_H
#define LIB_TRACING_H

#include "system.h"

/* Empties the trace, and turns on events such as "a:b c:*". Returns 0 or a negative errno. */
int tracing_start(const char *events);

/* Turns every event off. The trace stays. Returns 0 or a negative errno. */
int tracing_stop(void);

/* The number of lines in the trace that contain @text, or a negative errno. */
int tracing_count(const char *text);

#endif
