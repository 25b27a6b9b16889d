/* SPDX-License-Identifier: GPL-2.0-only */
/* Threads that use a display while a test does something else to it. */
#ifndef LIB_LOAD_H
#define LIB_LOAD_H

#include <pthread.h>

#include "vfd.h"

/**
 * enum load_kind - what a thread does, over and over, each time opening its node anew
 * @LOAD_WRITE: writes to the framebuffer, and sometimes waits for the glass
 * @LOAD_MMAP: maps it and stores to it
 * @LOAD_MODE: changes its depth, or blanks it for a moment
 * @LOAD_TEXT: writes to the text node
 * @LOAD_RAW: sends a harmless command to the raw node
 * @LOAD_SYSFS: changes a setting and puts it back, or reads the picture
 * @NR_LOADS: how many there are
 */
enum load_kind { LOAD_WRITE, LOAD_MMAP, LOAD_MODE, LOAD_TEXT, LOAD_RAW, LOAD_SYSFS, NR_LOADS };

struct load;

/**
 * struct load_thread - one of them; private
 * @load: what it is part of
 * @kind: what it does
 * @thread: the thread
 * @seed: for its choices
 * @done: rounds that succeeded
 * @error: a negative errno that nothing explains, or 0
 */
struct load_thread {
	struct load *load;
	enum load_kind kind;
	pthread_t thread;
	u32 seed;
	unsigned int done;
	int error;
};

/**
 * struct load - all of them; private
 * @lock: guards @vfd, @stop and the threads' @done
 * @vfd: where the nodes are
 * @stop: the threads are to end
 * @pause_us: the longest pause between two rounds
 * @may_vanish: the display may be removed
 * @threads: by kind
 */
struct load {
	pthread_mutex_t lock;
	struct vfd vfd;
	bool stop;
	unsigned int pause_us;
	bool may_vanish;
	struct load_thread threads[NR_LOADS];
};

/* Starts a thread of each kind that the display has a node for, spread over the CPUs. */
void load_start(struct load *load, const struct vfd *vfd, unsigned int pause_us, bool may_vanish);

/* Tells the threads where the nodes are after a new bind. */
void load_follow(struct load *load, const struct vfd *vfd);

/* The rounds in which the least successful thread has succeeded. */
unsigned int load_progress(struct load *load);

/* Ends the threads. True if each had some success and no strange error; prints why not. */
bool load_stop(struct load *load);

/* A byte that is a whole command for the module, and changes nothing that is seen. */
u8 load_harmless_command(const struct vfd *vfd);

#endif
