// SPDX-License-Identifier: GPL-2.0-only
/* Showing a file: still, as an animation, scrolling, or as a stream of pictures */

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../commands.h"
#include "../lib/options.h"
#include "scene.h"

/* A batch waits no longer for a file, which may be a pipe that nobody writes to. */
#define LOAD_SECONDS	30

/**
 * struct show - a picture or an animation that is being rendered
 * @frames: takes an animation's frames from the file, and has the number of plays
 * @display: where it goes
 * @box: the area that it changes, unless it keeps its own size
 * @width: the most dots across
 * @height: the most dots down
 * @dots: the last frame, rendered
 * @clip: all frames so far, or NULL
 * @needs_no_check: some frame is not blank, or the warning about that has been given
 */
struct show {
	struct frames frames;
	const struct display *display;
	struct box box;
	unsigned int width;
	unsigned int height;
	struct image dots;
	struct clip *clip;
	bool needs_no_check;
};

static bool keeps_own_size(void)
{
	return options.placed && !options.width;
}

/* What would be off the screen is cut off first, so that a large picture costs no more. */
static struct image render_own_size(const struct show *show, const struct image *image)
{
	const unsigned int width = options.scroll ? image->width : MIN(image->width, show->width);
	struct image part = image_new(width, MIN(image->height, show->height));
	struct image dots;

	for (unsigned int y = 0; y < part.height; y++)
		memcpy(image_dot(&part, 0, y), image_dot(image, 0, y), part.width);
	dots = picture_render(show->display, &part, part.width, part.height);
	free(part.dots);

	return dots;
}

/* To scroll, a picture is shrunk only until its height fits. If its width does too, it is still. */
static struct image render_to_fit(const struct show *show, const struct image *image)
{
	bool wide = options.scroll && image->width > show->width &&
		    image->width * show->height > image->height * show->width;

	return picture_render(show->display, image, wide ? image->width : show->width,
			      show->height);
}

static struct clip *first_frame(const struct show *show, unsigned int ms)
{
	struct box view = show->box;
	struct clip *clip;

	view.width = MIN(show->dots.width, show->width);
	view.height = show->dots.height;
	if (!keeps_own_size()) {
		view.x += (show->box.width - view.width) / 2;
		view.y += (show->box.height - view.height) / 2;
	}

	clip = clip_new(keeps_own_size() ? view : show->box, view, &show->dots, ms);
	if (show->dots.width > view.width)
		clip_scroll(clip, show->display, MOTION_ACROSS);

	return clip;
}

/* All frames are rendered first, so that playing costs little and cannot meet a damaged frame. */
static void add_frame(struct frames *frames, const struct image *image, unsigned int ms)
{
	struct show *show = (struct show *)frames;
	const bool was_lit = show->clip && *show->dots.dots;

	free(show->dots.dots);
	show->dots = keeps_own_size() ? render_own_size(show, image) : render_to_fit(show, image);
	show->needs_no_check |= !picture_is_blank(&show->dots) ||
				(show->clip && was_lit != !!*show->dots.dots);

	show->clip = show->clip ? clip_add_frame(show->clip, &show->dots, ms) :
				  first_frame(show, ms);
}

/* Without --at the whole screen changes, and --size only limits the picture in its middle. */
static bool show_begin(struct show *show, const struct display *display)
{
	*show = (struct show){ .frames.add = add_frame, .display = display };

	if (!options.placed) {
		show->box = box_of_screen(display);
		picture_max_size(display, &show->width, &show->height);
		return true;
	}
	if (!box_from_options(display, &show->box))
		return false;
	show->width = show->box.width;
	show->height = show->box.height;

	return true;
}

static struct frames *frames_wanted(struct show *show)
{
	return options.scroll ? NULL : &show->frames;
}

/* Return: the clip of the picture that has just been read, whose last frame is @image. */
static struct clip *take_clip(struct show *show, const struct image *image)
{
	struct clip *clip;

	if (!show->clip)
		add_frame(&show->frames, image, 0);
	clip = show->clip;
	show->clip = NULL;

	if (clip->count > 1) {
		clip->motion = MOTION_FRAMES;
		clip->plays = show->frames.plays;
	}

	return clip;
}

static void warn_of_lost_art(struct show *show, const struct image *image, const char *name)
{
	if (!show->needs_no_check)
		picture_check(show->display, &show->dots, image, name);
	show->needs_no_check = true;
}

static struct clip *load_clip(struct show *show, const char *name)
{
	struct image image = image_load(name, frames_wanted(show));
	struct clip *clip = take_clip(show, &image);

	warn_of_lost_art(show, &image, name);
	free(image.dots);

	return clip;
}

/*
 * A still picture is written without waiting, so the driver drops those that the wire cannot
 * carry, and the stream's own pace is kept. A film may well begin with dark frames, so lost art
 * is named only if there was nothing else.
 */
static void play_stream(struct show *show)
{
	struct scene *scene = NULL;
	struct image image = {}, next;

	while (image_next(stdin, "-", frames_wanted(show), &next)) {
		struct clip *clip = take_clip(show, &next);

		free(image.dots);
		image = next;
		if (clip->motion != MOTION_STILL)
			warn_of_lost_art(show, &image, "-");
		scene = scene ?: scene_open(show->display);
		scene_play(scene, clip);
	}

	warn_of_lost_art(show, &image, "-");
	scene_finish(scene);
}

void command_show(char **args)
{
	struct show show;

	scene_catch_signals();
	if (!show_begin(&show, choose_display()))
		exit(EXIT_USAGE);

	if (equal(args[0], "-"))
		play_stream(&show);
	else
		scene_show(show.display, load_clip(&show, args[0]));
}

static noreturn void send_clip(struct show *show, const char *name, int fd)
{
	FILE *pipe = fdopen(fd, "w");
	const struct clip *clip;

	/* The batch's lines must not be taken for a picture, as /dev/stdin would have them. */
	if (!pipe || !freopen("/dev/null", "r", stdin))
		err(EXIT_FAILURE, "%s", name);

	alarm(LOAD_SECONDS);
	clip = load_clip(show, name);
	exit(fwrite(clip, clip->size, 1, pipe) == 1 && !fclose(pipe) ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* Closes @fd. Return: the clip that came through it, or NULL. */
static struct clip *receive_clip(int fd)
{
	FILE *pipe = fdopen(fd, "r");
	struct clip head, *clip = NULL;

	if (!pipe)
		errx(EXIT_FAILURE, "out of memory");

	if (fread(&head, sizeof(head), 1, pipe) == 1) {
		clip = memcpy(allocate(head.size), &head, sizeof(head));
		if (fread(clip->frames, head.size - sizeof(head), 1, pipe) != 1) {
			free(clip);
			clip = NULL;
		}
	}
	fclose(pipe);

	return clip;
}

/* The readers end the program on a bad file, and leak, so for a batch they run in a child. */
int render_show(const struct display *display, char **args, struct clip **clip)
{
	struct show show;
	int ends[2], status = 0;
	pid_t child;

	if (equal(args[0], "-")) {
		warnx("in a batch, show needs a file's name");
		return EXIT_USAGE;
	}
	if (!show_begin(&show, display))
		return EXIT_USAGE;
	if (pipe(ends)) {
		warn("%s", args[0]);
		return EXIT_FAILURE;
	}

	child = fork();
	if (child < 0)
		warn("%s", args[0]);
	if (!child) {
		close(ends[0]);
		send_clip(&show, args[0], ends[1]);
	}
	close(ends[1]);
	*clip = receive_clip(ends[0]);

	if (child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status)) {
		if (WTERMSIG(status) == SIGALRM)
			warnx("%s: not read after %d seconds", args[0], LOAD_SECONDS);
		else
			warnx("%s: %s", args[0], strsignal(WTERMSIG(status)));
	}

	return *clip ? 0 : EXIT_FAILURE;
}
