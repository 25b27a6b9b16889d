/* SPDX-License-Identifier: GPL-2.0-only */
/* A benchmark ends at the first step that fails, since its figures would mean nothing. */
#ifndef TOOLS_NEED_H
#define TOOLS_NEED_H

#include <err.h>
#include <stdbool.h>

static inline void need(bool condition, const char *what)
{
	if (!condition)
		errx(1, "%s failed", what);
}

#endif
