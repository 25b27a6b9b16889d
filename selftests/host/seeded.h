/* SPDX-License-Identifier: GPL-2.0-only */
/* Random numbers that are the same with every C library: SplitMix64 */
#ifndef SEEDED_H
#define SEEDED_H

#include <linux/types.h>

static inline u64 seeded_bits(u64 *seed)
{
	u64 bits;

	*seed += 0x9e3779b97f4a7c15ULL;
	bits = (*seed ^ *seed >> 30) * 0xbf58476d1ce4e5b9ULL;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111ebULL;

	return bits ^ bits >> 31;
}

/* From 0 to @limit - 1 */
static inline unsigned int seeded(u64 *seed, unsigned int limit)
{
	return seeded_bits(seed) % limit;
}

#endif
