// SPDX-License-Identifier: GPL-2.0-only
/* Putting clips on the screen together, and keeping those in motion that move */

#include <err.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../system/console.h"
#include "fb.h"
#include "scene.h"

/* Clips in motion, counting those that the next update is to replace */
#define MAX_MOVERS	32

#define RETRY_US	US_PER_S

/* What a dot belongs to. A mover's dots have its index added to DOT_MOVER. */
enum { DOT_UNTOUCHED, DOT_DARK, DOT_LIT, DOT_MOVER };

/**
 * struct mover - a clip in motion
 * @clip: the clip, or NULL if this place is free
 * @start_us: when it was first on the screen; NEVER until then
 * @due_us: when to paint it again; 0 for at once
 * @step: the dots in each step, if it scrolls
 */
struct mover {
	struct clip *clip;
	u64 start_us;
	u64 due_us;
	unsigned int step;
};

/**
 * struct scene - all that one process draws
 * @fb: where it goes
 * @picture: the dots to write
 * @scratch: where a clip is painted, before its share of dots is taken
 * @size: the dots in each of those, and the bytes in each of the next three
 * @added: what each dot will belong to in the next update
 * @current: what it belongs to in the last one
 * @unwritten: not zero if it has yet to be written to @fb
 * @movers: the clips in motion
 * @sent_us: how long the last two drawings took to send, or 0 if nothing waited for them
 * @must_write: some dot is unwritten
 * @holds_console: the driver is keeping the console off the display for us
 * @seen: something has reached the module, so any warning about darkness has been given
 * @faulty: the last drawing did not reach it, and that has been said
 */
struct scene {
	struct fb fb;
	struct image picture;
	struct image scratch;
	size_t size;
	u8 *added;
	u8 *current;
	u8 *unwritten;
	struct mover movers[MAX_MOVERS];
	u64 sent_us[2];
	bool must_write;
	bool holds_console;
	bool seen;
	bool faulty;
};

/* A frame is written in one call, and the driver sends all of it whether we wait or not. */
static void on_signal(int number)
{
	_exit(EXIT_INTERRUPTED);
}

void scene_catch_signals(void)
{
	signal(SIGINT, on_signal);
	signal(SIGTERM, on_signal);
}

struct scene *scene_open(const struct display *display)
{
	struct scene *scene = allocate(sizeof(*scene));

	scene_catch_signals();
	scene->fb = fb_open(display);
	scene->holds_console = display_hold_console(display, scene->fb.fd);
	scene->picture = picture_new(display);
	scene->scratch = picture_new(display);
	scene->size = scene->picture.width * scene->picture.height;
	scene->added = allocate(scene->size);
	scene->current = allocate(scene->size);
	scene->unwritten = allocate(scene->size);

	return scene;
}

static bool has_dots(const struct scene *scene, const u8 *owners, unsigned int mover)
{
	return memchr(owners, DOT_MOVER + mover, scene->size);
}

static void drop_covered_movers(struct scene *scene)
{
	for (unsigned int i = 0; i < MAX_MOVERS; i++) {
		if (scene->movers[i].clip && !has_dots(scene, scene->added, i) &&
		    !has_dots(scene, scene->current, i)) {
			free(scene->movers[i].clip);
			scene->movers[i].clip = NULL;
		}
	}
}

/* Takes @clip. Return: the index of its mover, or of an equal one; MAX_MOVERS if none is free. */
static unsigned int add_mover(struct scene *scene, struct clip *clip)
{
	unsigned int place = MAX_MOVERS;

	drop_covered_movers(scene);
	for (unsigned int i = 0; i < MAX_MOVERS; i++) {
		const struct clip *other = scene->movers[i].clip;

		if (!other) {
			place = i;
		} else if (other->size == clip->size && !memcmp(other, clip, clip->size)) {
			free(clip);
			return i;
		}
	}

	if (place < MAX_MOVERS)
		scene->movers[place] = (struct mover){ clip, NEVER, 0, clip->unit };
	else
		free(clip);

	return place;
}

static void add_still(struct scene *scene, struct clip *clip)
{
	const struct box box = clip->box;

	clip_paint(clip, 0, 0, &scene->scratch);
	free(clip);

	for (unsigned int y = box.y; y < box.y + box.height; y++) {
		const u8 *dots = image_dot(&scene->scratch, 0, y);
		u8 *owners = &scene->added[y * scene->picture.width];

		for (unsigned int x = box.x; x < box.x + box.width; x++)
			owners[x] = dots[x] ? DOT_LIT : DOT_DARK;
	}
}

bool scene_add(struct scene *scene, struct clip *clip)
{
	const struct box box = clip->box;
	unsigned int mover;

	if (clip->motion == MOTION_STILL) {
		add_still(scene, clip);
		return true;
	}

	mover = add_mover(scene, clip);
	if (mover == MAX_MOVERS) {
		warnx("no more than %d boxes can move at once", MAX_MOVERS);
		return false;
	}
	for (unsigned int y = box.y; y < box.y + box.height; y++)
		memset(&scene->added[y * scene->picture.width + box.x], DOT_MOVER + mover,
		       box.width);

	return true;
}

void scene_commit(struct scene *scene)
{
	for (size_t i = 0; i < scene->size; i++) {
		const u8 owner = scene->added[i];

		if (owner == DOT_UNTOUCHED)
			continue;
		if (owner >= DOT_MOVER)
			scene->movers[owner - DOT_MOVER].due_us = 0;
		scene->current[i] = owner;
		scene->picture.dots[i] = owner == DOT_LIT ? WHITE : 0;
		scene->unwritten[i] = true;
		scene->must_write = true;
	}
	memset(scene->added, DOT_UNTOUCHED, scene->size);
	drop_covered_movers(scene);
}

static bool is_shown(const struct scene *scene, unsigned int mover)
{
	return scene->movers[mover].clip && has_dots(scene, scene->current, mover);
}

/*
 * Steps of one size look smoother than whatever the wire has time for. So they grow until it keeps
 * up, and shrink only between rounds. One slow drawing may have been for another box.
 */
static void choose_step(const struct scene *scene, struct mover *mover, u64 us)
{
	const u64 sent_us = MIN(scene->sent_us[0], scene->sent_us[1]);
	const struct clip *clip = mover->clip;

	if (clip_rests(clip, us))
		mover->step = clip->unit;
	else if (clip->speed && mover->due_us)
		mover->step = clip_step(clip, mover->step, sent_us);
}

static void paint_mover(struct scene *scene, unsigned int index, u64 now)
{
	struct mover *mover = &scene->movers[index];
	const u64 start = MIN(mover->start_us, now);
	u64 until;

	choose_step(scene, mover, now - start);
	until = clip_paint(mover->clip, now - start, mover->step, &scene->scratch);
	mover->start_us = start;
	mover->due_us = until == NEVER ? NEVER : start + until;

	for (size_t i = 0; i < scene->size; i++) {
		if (scene->current[i] == DOT_MOVER + index) {
			scene->picture.dots[i] = scene->scratch.dots[i];
			scene->unwritten[i] = true;
		}
	}
	scene->must_write = true;
}

/* Return: true if a key press or "vfdctl console" has given the screen back to the console. */
static bool console_is_back(const struct scene *scene)
{
	return scene->holds_console && display_is(scene->fb.display, "hold_console", "0") &&
	       console_is_on(scene->fb.fd);
}

static bool write_dots(struct scene *scene)
{
	if (scene->must_write && !fb_write(&scene->fb, &scene->picture, scene->unwritten))
		return false;
	memset(scene->unwritten, 0, scene->size);
	scene->must_write = false;

	return true;
}

/* The driver keeps the picture through a fault, so it is enough to say that there is one. */
static void send_dots(struct scene *scene, bool wait)
{
	const struct display *display = scene->fb.display;
	const u64 start = monotonic_us();
	const bool sent = write_dots(scene) && (!wait || fb_wait(&scene->fb));

	if (!sent && errno == ENODEV)
		display_failed(display);
	if (!sent && !scene->faulty)
		warnx("%s: %s; carrying on", display->name,
		      errno == EBUSY ? "another program has the raw tty open" : strerror(errno));
	scene->faulty = !sent || (scene->faulty && !wait);
	scene->sent_us[1] = scene->sent_us[0];
	scene->sent_us[0] = sent && wait ? monotonic_us() - start : 0;

	if (sent && wait && !scene->seen) {
		display_warn_if_dark(display);
		scene->seen = true;
	}
}

u64 scene_draw(struct scene *scene, bool wait)
{
	const u64 now = monotonic_us();
	u64 due = NEVER;

	for (unsigned int i = 0; i < MAX_MOVERS; i++)
		if (is_shown(scene, i) && scene->movers[i].due_us <= now)
			paint_mover(scene, i, now);

	if (scene->must_write && console_is_back(scene))
		exit(EXIT_SUCCESS);
	if (scene->must_write)
		send_dots(scene, wait);
	else if (!exists(scene->fb.display->dir, "state"))
		errx(EXIT_FAILURE, "%s has been removed", scene->fb.display->name);

	for (unsigned int i = 0; i < MAX_MOVERS; i++) {
		struct mover *mover = &scene->movers[i];

		if (!is_shown(scene, i))
			continue;
		/* A new clip's time begins once its first picture has been sent. */
		if (mover->start_us == now && mover->due_us != NEVER) {
			mover->start_us = monotonic_us();
			mover->due_us += mover->start_us - now;
		}
		due = MIN(due, mover->due_us);
	}

	return scene->must_write ? MIN(due, now + RETRY_US) : due;
}

void scene_play(struct scene *scene, struct clip *clip)
{
	const bool still = clip->motion == MOTION_STILL;
	u64 due;

	scene_add(scene, clip);
	scene_commit(scene);
	while ((due = scene_draw(scene, !still)) != NEVER)
		sleep_until(due);
}

void scene_finish(struct scene *scene)
{
	if (!write_dots(scene) || !fb_wait(&scene->fb))
		display_failed(scene->fb.display);
	if (!scene->seen)
		display_warn_if_dark(scene->fb.display);
}

void scene_show(const struct display *display, struct clip *clip)
{
	struct scene *scene = scene_open(display);

	scene_play(scene, clip);
	scene_finish(scene);
}
