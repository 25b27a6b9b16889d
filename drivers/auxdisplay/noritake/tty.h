/* SPDX-License-Identifier: GPL-2.0-only */
/* What the text node and the raw node have in common */
#ifndef NORITAKE_TTY_H
#define NORITAKE_TTY_H

#include <linux/tty.h>

#include "vfd.h"

struct vfd_tty;

/**
 * struct vfd_ttys - a kind of node
 * @name: the nodes' name, before their number
 * @ops: their operations, with vfd_tty_install() and vfd_tty_cleanup() among them
 * @driver: the tty driver
 * @nodes: the present nodes, by display
 */
struct vfd_ttys {
	const char *name;
	const struct tty_operations *ops;
	struct tty_driver *driver;
	struct vfd_tty *nodes[VFD_MAX_DISPLAYS];
};

/**
 * struct vfd_tty - a node. It is freed with its display, which a tty keeps alive.
 * @port: the port
 * @kind: its kind
 * @vfd: its display
 */
struct vfd_tty {
	struct tty_port port;
	struct vfd_ttys *kind;
	struct vfd *vfd;
};

extern struct vfd_ttys vfd_text_ttys, vfd_raw_ttys;

int vfd_ttys_register(struct vfd_ttys *kind);
void vfd_ttys_unregister(struct vfd_ttys *kind);
void vfd_tty_init(struct vfd_tty *node, struct vfd_ttys *kind, struct vfd *vfd);
int devm_vfd_tty_add(struct vfd_tty *node);
int vfd_tty_install(struct tty_driver *driver, struct tty_struct *tty);
void vfd_tty_cleanup(struct tty_struct *tty);

#endif
