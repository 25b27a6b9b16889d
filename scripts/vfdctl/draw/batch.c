// SPDX-License-Identifier: GPL-2.0-only
/* Reading drawing commands from standard input, and showing them an update at a time */

#include <err.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../commands.h"
#include "../lib/words.h"
#include "scene.h"

/* While nothing happens, the batch looks this often whether its display is still there. */
#define IDLE_US		US_PER_S

/* One read takes all that a pipe holds, so updates that have been overtaken are not waited for. */
#define INPUT_SIZE	65536

/* Lines that keep coming hold up the screen no longer than this. */
#define READING_US	(20 * US_PER_MS)

/**
 * struct batch - its input and its screen
 * @display: where it draws
 * @scene: what it has drawn
 * @render: renders a line
 * @number: that of the last line, from 1
 * @failed: some line was bad
 * @line: the line so far; one byte more than the limit shows that it is too long
 * @len: the bytes in @line
 * @input: what was last read
 * @next: the first byte of @input that is not yet taken
 * @end: the end of @input's bytes
 * @words: the last line, taken apart
 */
struct batch {
	const struct display *display;
	struct scene *scene;
	int (*render)(const struct display *display, int argc, char **argv, struct clip **clip);
	u64 number;
	bool failed;
	char line[MAX_LINE + 1];
	size_t len;
	char input[INPUT_SIZE];
	size_t next;
	size_t end;
	struct words words;
};

static bool draw_words(struct batch *batch)
{
	const struct words *words = &batch->words;
	char *argv[MAX_WORDS + 2] = { program_invocation_short_name };
	struct clip *clip;

	memcpy(argv + 1, words->word, words->count * sizeof(*argv));

	return !batch->render(batch->display, words->count + 1, argv, &clip) &&
	       scene_add(batch->scene, clip);
}

/* Every message begins with the program's name, so for this line its number is put there. */
static void take_line(struct batch *batch)
{
	const char *error = words_split(batch->line, batch->len, &batch->words);
	char *name = program_invocation_short_name;

	program_invocation_short_name = text("%s: line %llu", name, ++batch->number);
	if (error) {
		warnx("%s", error);
		batch->failed = true;
	} else if (batch->words.count) {
		batch->failed |= !draw_words(batch);
	} else if (!memchr(batch->line, '#', batch->len)) {
		scene_commit(batch->scene);
	}
	free(program_invocation_short_name);
	program_invocation_short_name = name;
	batch->len = 0;
}

/* The rest of a line that is too long is dropped, so that it is never taken for a command. */
static void take_input(struct batch *batch)
{
	const u64 deadline = monotonic_us() + READING_US;

	while (batch->next < batch->end) {
		const char byte = batch->input[batch->next++];

		if (byte == '\n') {
			take_line(batch);
			if (monotonic_us() > deadline)
				return;
		} else if (batch->len < sizeof(batch->line)) {
			batch->line[batch->len++] = byte;
		}
	}
}

/* Waits until @due for more input, unless some is left. Return: false at its end. */
static bool read_input(struct batch *batch, u64 due)
{
	const u64 now = monotonic_us(), us = due > now ? MIN(due - now, IDLE_US) : 0;
	const struct timespec timeout = { us / US_PER_S, us % US_PER_S * 1000 };
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };
	ssize_t len;

	if (batch->next < batch->end || ppoll(&input, 1, &timeout, NULL) <= 0)
		return true;

	len = read(STDIN_FILENO, batch->input, sizeof(batch->input));
	if (len < 0 && errno != EAGAIN)
		err(EXIT_FAILURE, "standard input");
	batch->next = 0;
	batch->end = MAX(len, 0);

	return len;
}

void batch_run(int (*render)(const struct display *display, int argc, char **argv,
			     struct clip **clip))
{
	static struct batch batch;
	u64 due = NEVER;

	/* The framebuffer would otherwise take the place of an input that is closed. */
	if (read(STDIN_FILENO, NULL, 0) < 0 && errno == EBADF)
		err(EXIT_FAILURE, "standard input");

	batch.display = choose_display();
	batch.scene = scene_open(batch.display);
	batch.render = render;

	while (read_input(&batch, due)) {
		take_input(&batch);
		due = scene_draw(batch.scene, batch.next == batch.end);
	}

	if (batch.len)
		take_line(&batch);
	scene_commit(batch.scene);
	scene_draw(batch.scene, false);
	scene_finish(batch.scene);
	if (batch.failed)
		exit(EXIT_FAILURE);
}
