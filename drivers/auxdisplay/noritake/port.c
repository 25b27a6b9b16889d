// SPDX-License-Identifier: GPL-2.0-only
/*
 * Access to the K610's port. The worker carries requests out between two
 * commands, so that they neither split one nor wait for a whole frame.
 */

#include <linux/cleanup.h>

#include "vfd.h"

static int vfd_port_obstacle(const struct vfd_link *link)
{
	return READ_ONCE(link->raw) ? -EBUSY : vfd_health(link->displays[0]);
}

static int vfd_port_request(struct vfd_link *link, bool write, u8 levels)
{
	struct vfd_port *port = &link->port;
	int ret;

	guard(mutex)(&port->mutex);

	scoped_guard(spinlock_irqsave, &link->lock) {
		port->write = write;
		if (write) {
			port->outputs = levels;
			port->driven = true;
		}
		port->serial++;
		port->pending = true;
	}
	vfd_link_kick(link);

	/* The worker answers or meets a fault within a bounded time. */
	wait_event_idle(link->wait, (ret = vfd_port_obstacle(link)) || !READ_ONCE(port->pending));

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (!port->pending)
			ret = port->result;
		port->pending = false;
	}

	return ret;
}

/**
 * vfd_port_read() - read the port
 * @link: the link
 *
 * Return: its byte, -EBUSY while the raw node is open, or another error.
 */
int vfd_port_read(struct vfd_link *link)
{
	return vfd_port_request(link, false, 0);
}

/**
 * vfd_port_write() - set the port, now and after every restart of the module
 * @link: the link
 * @levels: the outputs' levels and the inputs' pull-ups
 *
 * Return: 0, -EBUSY while the raw node is open, or another error.
 */
int vfd_port_write(struct vfd_link *link, u8 levels)
{
	return vfd_port_request(link, true, levels);
}

/**
 * vfd_port_serve() - carry out the waiting request, if there is one
 * @link: a link that is between commands
 *
 * Return: 0, or the link's error.
 */
int vfd_port_serve(struct vfd_link *link)
{
	struct vfd_port *port = &link->port;
	unsigned int serial;
	bool write;
	int ret;

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (!port->pending)
			return 0;
		serial = port->serial;
		write = port->write;
	}

	ret = write ? vfd_port_restore(link) : vfd_k610_read_port(link);
	if (ret < 0)
		return ret;

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (port->serial == serial) {
			port->result = ret;
			port->pending = false;
		}
	}
	wake_up_all(&link->wait);

	return 0;
}

/**
 * vfd_port_restore() - send the outputs that were last asked for, if any
 * @link: a link that is between commands
 *
 * Return: 0, or the link's error.
 */
int vfd_port_restore(struct vfd_link *link)
{
	if (!READ_ONCE(link->port.driven))
		return 0;

	return vfd_k610_write_port(link, READ_ONCE(link->port.outputs));
}
