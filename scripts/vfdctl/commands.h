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
void command_snapshot(char **args);
void command_doctor(char **args);
void command_config(char **args);
void command_check(char **args);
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

#endif
