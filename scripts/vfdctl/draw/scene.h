/* SPDX-License-Identifier: GPL-2.0-only */
/* The clips that one process has on a display, each over those before it */
#ifndef VFDCTL_SCENE_H
#define VFDCTL_SCENE_H

#include "clip.h"

struct scene;

/* From now on Ctrl-C or SIGTERM ends the program, with a whole picture and EXIT_INTERRUPTED. */
void scene_catch_signals(void);

/* Catches those signals, wakes the display and holds the console off. Return: an empty scene. */
struct scene *scene_open(const struct display *display);

/*
 * Takes @clip for the next update. One that is equal to a clip in motion carries on from there.
 * Return: false, having said so, if too many would move at once.
 */
bool scene_add(struct scene *scene, struct clip *clip);

/* Ends an update: the next scene_draw() shows all that has been added. */
void scene_commit(struct scene *scene);

/*
 * Draws what is new and what has moved, and waits until that has been sent if @wait says so.
 * It outlasts a fault, but ends the program once the display has gone or the console is back.
 * Return: when to call it again, by monotonic_us(); NEVER if nothing moves.
 */
u64 scene_draw(struct scene *scene, bool wait);

/* Adds @clip, and draws until it stands still, which may be never. */
void scene_play(struct scene *scene, struct clip *clip);

/* Waits until all has been sent. If that cannot be, the program ends with the reason. */
void scene_finish(struct scene *scene);

/* Does all of that for a single clip. */
void scene_show(const struct display *display, struct clip *clip);

#endif
