// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running vfdctl's parsers many times in one process. They exit at bad input and leave their
 * memory to that exit. So the Makefile renames exit(), err() and errx() to the functions here,
 * and all that a run has allocated is freed after it.
 */

#include <assert.h>
#include <sanitizer/allocator_interface.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>

#include "fuzz.h"
#include "lib/options.h"
#include "lib/util.h"

#define MAX_BLOCKS	(1024 * 1024)

static jmp_buf at_exit;
static FILE *stream;

/* libFuzzer has a thread of its own, whose memory is not ours to free. */
static __thread bool running;
static void *blocks[MAX_BLOCKS];
static size_t nr_blocks;

static void on_malloc(const void *block, size_t size)
{
	if (running && nr_blocks < MAX_BLOCKS)
		blocks[nr_blocks++] = (void *)block;
}

static void on_free(const void *block)
{
	for (size_t i = running ? nr_blocks : 0; i--;) {
		if (blocks[i] == block) {
			blocks[i] = blocks[--nr_blocks];
			return;
		}
	}
}

noreturn void fuzz_exit(int status)
{
	assert(status == EXIT_FAILURE || status == EXIT_USAGE);
	longjmp(at_exit, 1);
}

/* The message is formatted, so that the sanitizer sees its arguments. */
noreturn void fuzz_err(int status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	assert(vfprintf(stderr, format, args) > 0);
	va_end(args);
	fuzz_exit(status);
}

FILE *fuzz_stream(const u8 *bytes, size_t size)
{
	stream = fmemopen((void *)bytes, size, "r");
	assert(stream);

	return stream;
}

void fuzz_file(const char *path, const u8 *bytes, size_t size)
{
	FILE *file;

	options.root = getenv("FUZZ_ROOT");
	assert(options.root);
	file = fopen(text("%s/%s", options.root, path), "w");
	assert(file && fwrite(bytes, 1, size, file) == size && !fclose(file));
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	static char buffer[BUFSIZ];

	/* The C library would allocate this buffer during a run, and keep it. */
	setvbuf(stdout, buffer, _IOFBF, sizeof(buffer));

	return !__sanitizer_install_malloc_and_free_hooks((void *)on_malloc, (void *)on_free);
}

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t size)
{
	running = true;
	if (!setjmp(at_exit))
		fuzz(bytes, size);
	if (stream)
		fclose(stream);
	stream = NULL;

	running = false;
	while (nr_blocks)
		free(blocks[--nr_blocks]);

	return 0;
}
