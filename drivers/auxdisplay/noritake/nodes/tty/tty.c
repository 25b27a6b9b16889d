// SPDX-License-Identifier: GPL-2.0-only
/* The registration and lifetime of the text and raw nodes */

#include <linux/async.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <linux/serial.h>
#include <linux/slab.h>

#include "../device.h"

/* Guards every &vfd_tty_driver.nodes. */
static DEFINE_MUTEX(vfd_tty_mutex);

/*
 * A session leader that opens a tty without O_NOCTTY gets it as its controlling terminal, and hangs
 * up every other user as it exits. The tty core has no flag against that, but it leaves alone a tty
 * that belongs to a session. So the tty is given to the session of the kernel's threads, which has
 * no leader. The core drops the reference, at a hang-up or when it frees the tty.
 */
static int vfd_tty_activate(struct tty_port *port, struct tty_struct *tty)
{
	scoped_guard(spinlock_irq, &tty->ctrl.lock) {
		if (!tty->ctrl.session)
			tty->ctrl.session = get_pid(task_session(&init_task));
	}

	return 0;
}

static const struct tty_port_operations vfd_tty_port_ops = {
	.activate = vfd_tty_activate,
};

int vfd_tty_driver_register(struct vfd_tty_driver *vdrv)
{
	struct tty_driver *driver;
	int ret;

	driver = tty_alloc_driver(VFD_MAX_DISPLAYS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(driver))
		return PTR_ERR(driver);

	driver->driver_name = VFD_NAME;
	driver->name = vdrv->name;
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->subtype = SERIAL_TYPE_NORMAL;
	driver->driver_state = vdrv;
	tty_set_operations(driver, vdrv->ops);

	/* Bytes pass unchanged in both directions, and none is echoed to the module. */
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag = 0;
	driver->init_termios.c_oflag = 0;
	driver->init_termios.c_lflag = 0;
	driver->init_termios.c_cflag = B38400 | CS8 | CREAD | CLOCAL;

	ret = tty_register_driver(driver);
	if (ret)
		tty_driver_kref_put(driver);
	else
		vdrv->driver = driver;

	return ret;
}

void vfd_tty_driver_unregister(struct vfd_tty_driver *vdrv)
{
	tty_unregister_driver(vdrv->driver);
	tty_driver_kref_put(vdrv->driver);
}

/* Returns @size bytes that begin with a node and are zero after it, or NULL. */
struct vfd_tty *vfd_tty_alloc(size_t size, struct vfd_tty_driver *vdrv, struct vfd_device *vdev)
{
	struct vfd_tty *node = kzalloc(size, GFP_KERNEL);

	if (!node)
		return NULL;

	tty_port_init(&node->port);
	node->port.ops = &vfd_tty_port_ops;
	/* Scripts close the text node after every write, and the raw node drains by itself. */
	node->port.closing_wait = ASYNC_CLOSING_WAIT_NONE;
	node->vdrv = vdrv;
	node->vdev = vdev;

	return node;
}

/* Unlike tty_hangup()'s work, this holds a reference to the tty, and module unload waits for it. */
static void vfd_tty_hang_up(void *tty, async_cookie_t cookie)
{
	tty_vhangup(tty);
	tty_kref_put(tty);
}

static void vfd_tty_remove(void *data)
{
	struct vfd_tty *node = data;
	struct tty_struct *tty;

	scoped_guard(mutex, &vfd_tty_mutex)
		node->vdrv->nodes[node->vdev->id] = NULL;
	tty_unregister_device(node->vdrv->driver, node->vdev->id);

	/* The hang-up is deferred, since under the line discipline we hold another tty's locks. */
	tty = tty_port_tty_get(&node->port);
	if (tty)
		async_schedule(vfd_tty_hang_up, tty);
}

int devm_vfd_tty_add(struct vfd_tty *node)
{
	struct vfd_device *vdev = node->vdev;
	struct device *dev;

	/* Some kernels would give the new tty the termios of the last one with this index. */
	kfree(node->vdrv->driver->termios[vdev->id]);
	node->vdrv->driver->termios[vdev->id] = NULL;

	/* The mutex makes an open() that follows the uevent wait until nodes[] has the node. */
	scoped_guard(mutex, &vfd_tty_mutex) {
		dev = tty_register_device(node->vdrv->driver, vdev->id, &vdev->dev);
		if (IS_ERR(dev))
			return PTR_ERR(dev);
		node->vdrv->nodes[vdev->id] = node;
	}

	return devm_add_action_or_reset(vdev->dev.parent, vfd_tty_remove, node);
}

int vfd_tty_install(struct tty_driver *driver, struct tty_struct *tty)
{
	struct vfd_tty_driver *vdrv = driver->driver_state;
	struct vfd_tty *node;
	int ret;

	guard(mutex)(&vfd_tty_mutex);

	node = vdrv->nodes[tty->index];
	if (!node)
		return -ENODEV;

	ret = tty_port_install(&node->port, driver, tty);
	if (ret)
		return ret;

	tty_port_get(&node->port);
	get_device(&node->vdev->dev);

	return 0;
}

void vfd_tty_cleanup(struct tty_struct *tty)
{
	struct vfd_device *vdev = container_of(tty->port, struct vfd_tty, port)->vdev;

	tty_port_put(tty->port);
	put_device(&vdev->dev);
}
