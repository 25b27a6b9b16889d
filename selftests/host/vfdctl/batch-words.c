// SPDX-License-Identifier: GPL-2.0-only
/* The lines of "vfdctl batch": quoting, limits, and random input */

#include <stdlib.h>

#include "kselftest_harness.h"

#include "../../../scripts/vfdctl/lib/words.h"
#include "seeded.h"

#define ROUNDS	100000

static struct words words;

/* The line is copied to a block of just its size, so that the sanitizer sees a read past it. */
static const char *split(const char *line, size_t len)
{
	char *copy = memcpy(malloc(len), line, len);
	const char *error = words_split(copy, len, &words);

	free(copy);

	return error;
}

/* Return: the error, or each word in angle brackets. */
static const char *parsed(const char *line)
{
	static char result[256];
	const char *error = split(line, strlen(line));

	*result = '\0';
	for (int i = 0; i < words.count; i++)
		sprintf(strchr(result, '\0'), "<%s>", words.word[i]);

	return error ?: result;
}

TEST(quotes)
{
	EXPECT_STREQ("<bar><--at><0,8><5>", parsed(" bar\t--at  0,8 5 \r"));
	EXPECT_STREQ("<a b><><it's>", parsed("'a b' '' it\\'s"));
	EXPECT_STREQ("<a\\n\"><\"\\$\\n'>", parsed("'a\\n\"' \"\\\"\\\\\\$\\n'\""));
	EXPECT_STREQ("<a\nb'\033\377A1>", parsed("$'a\\nb\\'\\E\\377\\x411'"));
	EXPECT_STREQ("<a\nb>", parsed("'a'$'\\n''b'"));
	EXPECT_STREQ("<$HOME><`x`><*;><#1>", parsed("$HOME `x` *; #1"));
	EXPECT_STREQ("", parsed("  # it's a comment"));
}

TEST(errors)
{
	static const char escape[] = "an escape in $'...' is unknown, or stands for a zero byte";

	EXPECT_STREQ("a quote is not closed", parsed("text it's"));
	EXPECT_STREQ("a quote is not closed", parsed("\"a\\\""));
	EXPECT_STREQ("the line ends in a backslash", parsed("a\\"));
	EXPECT_STREQ(escape, parsed("$'\\q'"));
	EXPECT_STREQ(escape, parsed("$'\\x00'"));
	EXPECT_STREQ(escape, parsed("$'\\777'"));
	EXPECT_STREQ("the line has a zero byte", split("a\0b", 3) ?: "");
}

TEST(limits)
{
	static char line[MAX_LINE + 1];

	memset(line, 'a', sizeof(line));
	ASSERT_EQ(NULL, split(line, MAX_LINE));
	EXPECT_EQ(MAX_LINE, strlen(words.word[0]));
	EXPECT_STREQ("the line is longer than 32768 bytes", split(line, MAX_LINE + 1) ?: "");

	for (size_t i = 1; i < sizeof(line); i += 2)
		line[i] = ' ';
	ASSERT_EQ(NULL, split(line, 2 * MAX_WORDS));
	EXPECT_EQ(MAX_WORDS, words.count);
	EXPECT_STREQ("the line has more than 1024 words", split(line, 2 * MAX_WORDS + 1) ?: "");
}

/* Most of the bytes are those that mean something. */
static size_t random_text(char *text, size_t size, u64 *seed)
{
	static const char special[] = "'\"\\$ \t\r\n#x07afn-";
	size_t len = seeded(seed, size);

	for (size_t i = 0; i < len; i++)
		text[i] = seeded(seed, 4) ? special[seeded(seed, strlen(special))] :
					    1 + seeded(seed, 255);
	text[len] = '\0';

	return len;
}

TEST(any_title_stays_one_word_on_one_line)
{
	char title[24], line[128];
	u64 seed = 1;

	for (int round = 0; round < ROUNDS; round++) {
		FILE *file = fmemopen(line, sizeof(line), "w");

		random_text(title, sizeof(title), &seed);
		words_quote(file, title);
		fclose(file);

		ASSERT_EQ(NULL, strchr(line, '\n'));
		ASSERT_EQ(NULL, split(line, strlen(line)));
		ASSERT_EQ(1, words.count);
		ASSERT_STREQ(title, words.word[0]);
	}
}

TEST(random_lines_give_no_more_than_they_hold)
{
	unsigned int good = 0;
	char line[24];
	u64 seed = 2;

	for (int round = 0; round < ROUNDS; round++) {
		size_t len = random_text(line, sizeof(line), &seed), total = 0;

		if (split(line, len))
			continue;
		good++;
		for (int i = 0; i < words.count; i++)
			total += strlen(words.word[i]) + 1;
		ASSERT_GE(len + 1, total);
		ASSERT_EQ(NULL, words.word[words.count]);
	}
	EXPECT_LT(ROUNDS / 4, good);
	EXPECT_GT(ROUNDS * 3 / 4, good);
}

TEST_HARNESS_MAIN
