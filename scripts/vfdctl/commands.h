/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands that main() runs */
#ifndef VFDCTL_COMMANDS_H
#define VFDCTL_COMMANDS_H

/* Each takes as many arguments as main() allows it, ending with NULL, and exits if it fails. */
void command_list(char **args);
void command_brightness(char **args);
void command_on(char **args);
void command_off(char **args);
void command_set(char **args);
void command_pattern(char **args);
void command_show(char **args);
void command_notify(char **args);
void command_snapshot(char **args);
void command_doctor(char **args);
void command_config(char **args);
void command_check(char **args);
void command_identify(char **args);
void command_attach(char **args);
void command_console(char **args);
void command_splash(char **args);
void command_macros(char **args);
void command_erase(char **args);
void command_run(char **args);
void command_flash(char **args);
void command_flash_show(char **args);
void command_serial(char **args);
void command_keys(char **args);
void command_port(char **args);
void command_lock(char **args);
void command_unlock(char **args);

struct clip;
struct display;

/*
 * These draw in a box, alone or as a line of a batch, so they neither leak nor exit on bad input.
 * Return: 0 and a new @clip, or an exit status once they have said what is wrong.
 */
int render_text(const struct display *display, char **args, struct clip **clip);
int render_bar(const struct display *display, char **args, struct clip **clip);
int render_graph(const struct display *display, char **args, struct clip **clip);
int render_clear(const struct display *display, char **args, struct clip **clip);
int render_show(const struct display *display, char **args, struct clip **clip);

void command_clear(char **args);

/* Draws what standard input says. @render is given each line's words, after a name for messages. */
void batch_run(int (*render)(const struct display *display, int argc, char **argv,
			     struct clip **clip));

#endif
