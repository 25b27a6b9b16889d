/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SHIM_LINUX_BITOPS_H
#define SHIM_LINUX_BITOPS_H

#include <linux/bits.h>

#define hweight8(byte)	hweight64((unsigned char)(byte))
#define hweight64(word)	((unsigned int)__builtin_popcountll(word))
#define hweight_long	hweight64
#define __ffs64(word)	((unsigned int)__builtin_ctzll(word))

/* This is for a bitmap of one word. */
#define for_each_set_bit(bit, word, size) \
	for (unsigned long left = *(word) & (BIT(size) - 1); \
	     left && ((bit) = __ffs64(left), 1); left &= left - 1)

static inline int fls64(unsigned long long word)
{
	return word ? 64 - __builtin_clzll(word) : 0;
}

#endif
