/* SPDX-License-Identifier: GPL-2.0-only */
/* Pages of text in several alphabets, for the tests and the benchmark of code pages */
#ifndef LIB_LANGUAGES_H
#define LIB_LANGUAGES_H

#include <stdio.h>

#include "cells.h"

/* English comes first, since the others are compared with it. */
static const struct language {
	const char *name;
	const char *text;
} languages[] = {
	{
		"English",
		"The morning train waits at the second platform, while a few sleepy people buy hot tea, fresh bread and papers. ",
	}, {
		"Russian",
		"Утренний поезд «Чайка» ждёт у второй платформы, а сонные люди ещё покупают горячий чай, свежий хлеб и съедобные фиги. ",
	}, {
		"Polish",
		"Poranny pociąg już czeka, a śpiący podróżni wciąż kupują gorącą herbatę, świeże bułki, śledź i żeń-szeń. ",
	}, {
		"French",
		"Le train attend déjà près du quai, où ma sœur achète du thé brûlant, des crêpes à 2 € et l’œuvre d’un maître. ",
	}, {
		"Japanese",
		"ｱｻﾉ ﾃﾞﾝｼｬｶﾞ ﾎｰﾑﾃﾞ ﾏｯﾃｲﾏｽ｡ ﾈﾑｿｳﾅ ﾋﾄﾀﾁﾊ ｱﾂｲ ｵﾁｬﾄ ﾔｷﾀﾃﾉ ﾊﾟﾝｦ ｶｯﾃｲﾏｽ｡ ",
	},
};

#define NR_LANGUAGES	(sizeof(languages) / sizeof(*languages))

/* Fills @page with every row of the grid, repeating the text as often as it takes. */
static inline void language_page(const struct vfd *vfd, const struct language *language,
				 char page[CELLS_TEXT_MAX])
{
	const unsigned int cols = cells_across(vfd);
	const char *next = language->text;

	for (unsigned int i = 0; i < cols * cells_down(vfd); i++) {
		const char *first = *next ? next : language->text;

		for (next = first + 1; (*next & 0xc0) == 0x80;)
			next++;
		if (!(i % cols))
			page += sprintf(page, "\033[%u;1H", 1 + i / cols);
		page += sprintf(page, "%.*s", (int)(next - first), first);
	}
}

/*
 * Writes a page over one of number signs, so that every cell changes.
 * Return: the bytes that the module received for it, or a negative errno.
 */
static inline long long language_cost(const struct vfd *vfd, const struct language *language)
{
	char page[CELLS_TEXT_MAX], signs[CELLS_TEXT_MAX];

	language_page(vfd, &(struct language){ .text = "#" }, signs);
	language_page(vfd, language, page);

	return vfd_print(vfd, signs) ?: vfd_mark(vfd) ?: vfd_print(vfd, page) ?:
	       (long long)vfd_stats(vfd).bytes;
}

#endif
