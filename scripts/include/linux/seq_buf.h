/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_SEQ_BUF_H
#define SHIM_LINUX_SEQ_BUF_H

#include <stdio.h>
#include <string.h>

#include <linux/minmax.h>

struct seq_buf {
	size_t size;
	char buffer[256];
};

#define DECLARE_SEQ_BUF(name, bytes)	struct seq_buf name = { .size = (bytes) }
#define seq_buf_str(seq)		((seq)->buffer)
#define seq_buf_printf(seq, ...) ({ struct seq_buf *to = (seq); size_t used = strlen(to->buffer); \
	snprintf(to->buffer + used, min(to->size, sizeof(to->buffer)) - used, __VA_ARGS__); })

#endif
