// SPDX-License-Identifier: GPL-2.0-only
/* A line for "vfdctl batch": its quoting, its options, and the commands that read no file */

#include <assert.h>
#include <string.h>

#include "commands.h"
#include "draw/clip.h"
#include "fuzz.h"
#include "lib/options.h"
#include "lib/words.h"

/* Whatever a word holds, quoting it must give one line with just that word. */
static void check_quoting(const char *word)
{
	static struct words again;
	char *line;
	size_t len;
	FILE *file = open_memstream(&line, &len);

	words_quote(file, word);
	fclose(file);
	assert(!memchr(line, '\n', len) && !words_split(line, len, &again));
	assert(again.count == 1 && equal(again.word[0], word));
}

static void draw(char **words)
{
	static const struct display display = { .dir = "", .name = "", .width = 64, .height = 16 };
	struct image picture = picture_new(&display);
	struct clip *clip;

	if ((equal(words[0], "bar") && words[1] && !render_bar(&display, words + 1, &clip)) ||
	    (equal(words[0], "graph") && words[1] && !render_graph(&display, words + 1, &clip)))
		clip_paint(clip, 0, 1, &picture);
}

void fuzz(const u8 *bytes, size_t size)
{
	static struct words words;
	char *argv[MAX_WORDS + 2] = { "vfdctl" }, **rest;

	check_quoting(text("%.*s", (int)strnlen((const char *)bytes, size), bytes));
	if (words_split((const char *)bytes, size, &words) || !words.count)
		return;

	memcpy(argv + 1, words.word, words.count * sizeof(*argv));
	rest = options_parse(words.count + 1, argv);
	if (rest && rest[0])
		draw(rest);
}
