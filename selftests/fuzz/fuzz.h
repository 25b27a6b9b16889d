/* SPDX-License-Identifier: GPL-2.0-only */
/* What joins each parser's fuzz target to libFuzzer */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>

#include <linux/types.h>

/* Each target defines this. It gives the input to its parser, and asserts what must then hold. */
void fuzz(const u8 *bytes, size_t size);

/* Return: the input as a stream, which is closed for the target even if the parser exits. */
FILE *fuzz_stream(const u8 *bytes, size_t size);

/* Makes the input a file of a made-up system, and sets vfdctl's --root to that. */
void fuzz_file(const char *path, const u8 *bytes, size_t size);

#endif
