// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <termios.h>
#include <unistd.h>

#include "load.h"

#define RUN_BYTES	16

/* Each session ends in a full recovery, during which nothing else gets through. */
#define RAW_PAUSES	20

static int outcome(long returned)
{
	return returned < 0 ? -errno : 0;
}

/* An offset that is within the framebuffer at every depth. */
static off_t any_offset(const struct vfd *vfd, u32 *seed)
{
	return random_below(seed, vfd->width * vfd->height / 8 - RUN_BYTES);
}

static int write_pixels(const struct vfd *vfd, int fd, u32 *seed)
{
	u8 run[RUN_BYTES];

	memset(run, random_below(seed, 256), sizeof(run));

	return outcome(pwrite(fd, run, sizeof(run), any_offset(vfd, seed))) ?:
	       random_below(seed, 4) ? 0 : outcome(fsync(fd));
}

static int store_pixels(const struct vfd *vfd, int fd, u32 *seed)
{
	size_t size = vfd->width * vfd->height * sizeof(u32);
	u8 *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);

	if (memory == MAP_FAILED)
		return -errno;

	memset(memory + any_offset(vfd, seed), random_below(seed, 256), RUN_BYTES);
	sleep_us(random_below(seed, 1000));
	memory[random_below(seed, size)] ^= 0xff;

	return outcome(munmap(memory, size));
}

static int change_mode(const struct vfd *vfd, int fd, u32 *seed)
{
	static const unsigned int depths[] = { 1, 16, 32 };

	if (random_below(seed, 4))
		return fb_set_depth(fd, depths[random_below(seed, ARRAY_SIZE(depths))]);

	return outcome(ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN)) ?:
	       outcome(ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK));
}

static int write_text(const struct vfd *vfd, int fd, u32 *seed)
{
	char line[16];
	int len = snprintf(line, sizeof(line), "%u\n", random_below(seed, 1000));

	return write_all(fd, line, len) ?: random_below(seed, 4) ? 0 : outcome(tcdrain(fd));
}

u8 load_harmless_command(const struct vfd *vfd)
{
	/* The K612 empties a buffer that is not shown; the others return the cursor. */
	return strcmp(vfd->spec.model, K612) ? '\r' : 0x18;
}

static int write_raw(const struct vfd *vfd, int fd, u32 *seed)
{
	u8 command = load_harmless_command(vfd);

	return write_all(fd, &command, 1);
}

static int use_sysfs(const struct vfd *vfd, int fd, u32 *seed)
{
	static const char *const settings[][3] = {
		{ "source", "text", "auto" },
		{ "source", "fb", "auto" },
		{ "charset", "windows-1252", "hd44780" },
		{ "threshold", "1", "128" },
		{ "dither", "1", "0" },
		{ "msb_first", "1", "0" },
		{ "invert", "1", "0" },
		{ "plain_updates", "1", "0" },
		{ "shift_interval", "1", "0" },
	};
	u32 choice = random_below(seed, ARRAY_SIZE(settings) + 2);
	char head[16];
	int err;

	if (choice == ARRAY_SIZE(settings))
		return outcome(read(fd, head, sizeof(head)));
	if (choice > ARRAY_SIZE(settings))
		return file_printf(vfd->backlight, "brightness", "0") ?:
		       file_printf(vfd->backlight, "brightness", "1");

	err = vfd_set(vfd, settings[choice][0], settings[choice][1]);
	sleep_us(random_below(seed, 1000));

	return err ?: vfd_set(vfd, settings[choice][0], settings[choice][2]);
}

static const struct {
	const char *name;
	int (*use)(const struct vfd *vfd, int fd, u32 *seed);
} kinds[NR_LOADS] = {
	[LOAD_WRITE] = { "write", write_pixels },
	[LOAD_MMAP] = { "mmap", store_pixels },
	[LOAD_MODE] = { "mode", change_mode },
	[LOAD_TEXT] = { "text", write_text },
	[LOAD_RAW] = { "raw", write_raw },
	[LOAD_SYSFS] = { "sysfs", use_sysfs },
};

static int open_for(const struct vfd *vfd, enum load_kind kind)
{
	char path[PATH_MAX];

	if (kind != LOAD_SYSFS)
		return open(kind == LOAD_TEXT ? vfd->tty : kind == LOAD_RAW ? vfd->raw : vfd->fb,
			    O_RDWR | O_NOCTTY);

	snprintf(path, sizeof(path), "%s/picture", vfd->sysfs);
	return open(path, O_RDONLY);
}

static bool is_explained(const struct load *load, int err)
{
	/* Waiting for the glass is refused while the raw node is open, and a suspend ends it. */
	if (err == -EBUSY || (err == -EINTR && load->may_vanish))
		return true;

	return load->may_vanish &&
	       (err == -ENODEV || err == -EIO || err == -ENOENT || err == -ENXIO);
}

static void *run(void *data)
{
	struct load_thread *self = data;
	struct load *load = self->load;
	unsigned int pause_us = load->pause_us * (self->kind == LOAD_RAW ? RAW_PAUSES : 1);

	take_cpu(self->kind);
	pthread_mutex_lock(&load->lock);
	while (!load->stop) {
		const struct vfd vfd = load->vfd;
		int fd, err;

		pthread_mutex_unlock(&load->lock);
		fd = open_for(&vfd, self->kind);
		err = outcome(fd) ?: kinds[self->kind].use(&vfd, fd, &self->seed);
		if (fd >= 0)
			close(fd);
		if (err && !is_explained(load, err))
			self->error = err;
		sleep_us(random_below(&self->seed, pause_us));

		pthread_mutex_lock(&load->lock);
		self->done += !err;
	}
	pthread_mutex_unlock(&load->lock);

	return NULL;
}

void load_start(struct load *load, const struct vfd *vfd, unsigned int pause_us, bool may_vanish)
{
	*load = (struct load){
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.vfd = *vfd,
		.pause_us = pause_us,
		.may_vanish = may_vanish,
	};

	for (enum load_kind kind = 0; kind < NR_LOADS; kind++) {
		struct load_thread *each = &load->threads[kind];

		if (kind == LOAD_RAW && !vfd->raw[0])
			continue;

		*each = (struct load_thread){ .load = load, .kind = kind, .seed = kind << 16 };
		if (pthread_create(&each->thread, NULL, run, each)) {
			note("cannot start the %s thread", kinds[kind].name);
			abort();
		}
	}
}

void load_follow(struct load *load, const struct vfd *vfd)
{
	pthread_mutex_lock(&load->lock);
	load->vfd = *vfd;
	pthread_mutex_unlock(&load->lock);
}

unsigned int load_progress(struct load *load)
{
	unsigned int least = UINT_MAX;

	pthread_mutex_lock(&load->lock);
	for (enum load_kind kind = 0; kind < NR_LOADS; kind++)
		if (load->threads[kind].load && load->threads[kind].done < least)
			least = load->threads[kind].done;
	pthread_mutex_unlock(&load->lock);

	return least;
}

bool load_stop(struct load *load)
{
	bool good = true;

	pthread_mutex_lock(&load->lock);
	load->stop = true;
	pthread_mutex_unlock(&load->lock);

	for (enum load_kind kind = 0; kind < NR_LOADS; kind++) {
		const struct load_thread *each = &load->threads[kind];

		if (!each->load)
			continue;

		pthread_join(each->thread, NULL);
		if (each->error || !each->done) {
			note("the %s thread succeeded %u times; its strange error: %s",
			     kinds[kind].name, each->done, strerror(-each->error));
			good = false;
		}
	}

	return good;
}
