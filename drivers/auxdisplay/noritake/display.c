// SPDX-License-Identifier: GPL-2.0-only
/* A display: its device, who has its glass, and waiting for it */

#include <linux/cleanup.h>
#include <linux/idr.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "vfd.h"

static DEFINE_IDA(vfd_ida);

static void vfd_release(struct device *dev)
{
	struct vfd *vfd = to_vfd(dev);

	vfd_raw_free(vfd->raw);
	vfd_text_free(vfd->text);
	if (vfd->id >= 0)
		ida_free(&vfd_ida, vfd->id);
	vfd_link_put(vfd->link);
	kfree(vfd);
}

const struct class vfd_class = {
	.name = VFD_NAME,
	.dev_groups = vfd_groups,
	.dev_release = vfd_release,
};

/* An open node may keep the display, but must not keep an overlay's node. */
static void vfd_drop(void *data)
{
	struct vfd *vfd = data;

	if (device_is_registered(&vfd->dev))
		device_del(&vfd->dev);
	fwnode_handle_put(dev_fwnode(&vfd->dev));
	device_set_node(&vfd->dev, NULL);
	put_device(&vfd->dev);
}

static int vfd_read_geometry(struct vfd *vfd, const struct fwnode_handle *node)
{
	static const u32 rotations[] = { 0, 90, 180, 270 };
	const struct vfd_link *link = vfd->link;
	int ret;

	ret = vfd_property_choice(link->bus.dev, node, "rotation", rotations,
				  ARRAY_SIZE(rotations), &vfd->rotation);
	if (ret)
		return ret;

	vfd->width = link->width;
	vfd->height = link->height;
	if (vfd->rotation % 180)
		swap(vfd->width, vfd->height);

	return 0;
}

static void vfd_init_encoder(struct vfd *vfd, unsigned int address)
{
	struct vfd_link *link = vfd->link;
	struct vfd_encoder *enc = &vfd->enc;

	enc->model = link->bus.model;
	enc->width = link->width;
	enc->height = link->height;
	enc->byte_ns = link->bus.byte_ns;
	enc->overlap = link->bus.ops->type == VFD_BUS_UART;
	enc->handshake = link->bus.handshake != VFD_HANDSHAKE_NONE;
	enc->buffered = link->buffered;
	enc->packets = link->packets;
	enc->web_mode = link->web_mode;
	enc->brief = link->uses_port;
	enc->address = address;
	enc->out = &link->stream;
}

/**
 * devm_vfd_add() - add a display and its nodes to a link
 * @link: a link whose worker has not started
 * @node: the display's description
 * @address: its multi-drop address, or 0
 *
 * Return: 0 or an error.
 */
int devm_vfd_add(struct vfd_link *link, struct fwnode_handle *node, unsigned int address)
{
	struct device *parent = link->bus.dev;
	struct vfd *vfd;
	int ret;

	vfd = kzalloc(sizeof(*vfd), GFP_KERNEL);
	if (!vfd)
		return -ENOMEM;

	kref_get(&link->ref);
	vfd->link = link;
	vfd->id = ida_alloc_max(&vfd_ida, VFD_MAX_DISPLAYS - 1, GFP_KERNEL);
	vfd->owner = VFD_SOURCE_FB;
	atomic_set(&vfd->news, VFD_DIRTY | VFD_WAKE | VFD_RETIME);
	vfd_init_encoder(vfd, address);

	device_initialize(&vfd->dev);
	vfd->dev.class = &vfd_class;
	vfd->dev.parent = parent;
	device_set_node(&vfd->dev, fwnode_handle_get(node));
	ret = devm_add_action_or_reset(parent, vfd_drop, vfd);
	if (ret)
		return ret;

	if (vfd->id == -ENOSPC)
		return dev_err_probe(parent, vfd->id, "there can be no more than %d displays\n",
				     VFD_MAX_DISPLAYS);
	if (vfd->id < 0)
		return vfd->id;

	/* sysfs shows the text from the moment that the device is added. */
	ret = vfd_read_geometry(vfd, node) ?:
	      vfd_read_settings(vfd, node) ?:
	      vfd_text_alloc(vfd) ?:
	      dev_set_name(&vfd->dev, "vfd%d", vfd->id) ?:
	      device_add(&vfd->dev);
	if (ret)
		return ret;

	link->displays[link->count++] = vfd;

	return devm_vfd_debugfs_add(vfd) ?:
	       devm_vfd_backlight_add(vfd, node) ?:
	       devm_vfd_fb_add(vfd, node) ?:
	       devm_vfd_text_add(vfd) ?:
	       devm_vfd_raw_add(vfd);
}

static unsigned int vfd_give(struct vfd *vfd, enum vfd_source owner)
{
	bool changes = vfd->owner != owner || vfd->raw_holds;

	lockdep_assert_held(&vfd->link->lock);
	WRITE_ONCE(vfd->owner, owner);
	WRITE_ONCE(vfd->raw_holds, false);

	return VFD_DIRTY | (changes ? VFD_WAKE : VFD_DRAWN);
}

/**
 * vfd_claim() - note that a program has written, and give it the glass if it may
 * @vfd: the display
 * @source: what it wrote to
 */
void vfd_claim(struct vfd *vfd, enum vfd_source source)
{
	unsigned int news;

	scoped_guard(spinlock_irqsave, &vfd->link->lock) {
		if (vfd->source != VFD_SOURCE_AUTO && vfd->source != source)
			return;
		news = vfd_give(vfd, source);
	}
	vfd_notify(vfd, news);
}

/**
 * vfd_set_source() - choose who may have the glass
 * @vfd: the display
 * @source: who; with %VFD_SOURCE_AUTO the glass stays where it is for now
 */
void vfd_set_source(struct vfd *vfd, enum vfd_source source)
{
	scoped_guard(spinlock_irqsave, &vfd->link->lock)
		WRITE_ONCE(vfd->source, source);

	if (source != VFD_SOURCE_AUTO)
		vfd_claim(vfd, source);
}

/**
 * vfd_health() - say whether it makes sense to wait for a display
 * @vfd: the display
 *
 * Return: 0, -ENODEV once it has gone, or -EIO in a fault or while it is halted.
 */
int vfd_health(const struct vfd *vfd)
{
	enum vfd_halt halt = READ_ONCE(vfd->link->halt);

	if (halt == VFD_REMOVED)
		return -ENODEV;

	return halt || READ_ONCE(vfd->state) > VFD_STATE_OK ? -EIO : 0;
}

/**
 * vfd_sync_begin() - mark all that has been drawn so far
 * @vfd: the display
 *
 * Return: a ticket for vfd_sync_wait().
 */
unsigned int vfd_sync_begin(struct vfd *vfd)
{
	unsigned int ticket = atomic_inc_return(&vfd->asked);

	vfd_link_kick(vfd->link);

	return ticket;
}

static int vfd_sync_status(const struct vfd *vfd, unsigned int ticket)
{
	if ((int)(atomic_read_acquire(&vfd->done) - ticket) >= 0)
		return 0;

	return vfd_health(vfd) ?: READ_ONCE(vfd->link->raw) ? -EBUSY : -EAGAIN;
}

/**
 * vfd_sync_wait() - wait until what was marked has gone to the module
 * @vfd: the display
 * @ticket: from vfd_sync_begin()
 * @timeout: in jiffies
 *
 * Return: 0, -EAGAIN on time-out, -EBUSY while a raw node has the wire,
 * -ERESTARTSYS, or as vfd_health().
 */
int vfd_sync_wait(struct vfd *vfd, unsigned int ticket, long timeout)
{
	int ret;

	timeout = wait_event_interruptible_timeout(vfd->link->wait,
						   (ret = vfd_sync_status(vfd, ticket)) != -EAGAIN,
						   timeout);

	return timeout < 0 ? timeout : ret;
}

/**
 * vfd_sync() - wait until all that has been drawn has gone to the module
 * @vfd: the display
 *
 * The worker's own time-outs bound the wait.
 *
 * Return: as vfd_sync_wait(), but never -EAGAIN.
 */
int vfd_sync(struct vfd *vfd)
{
	return vfd_sync_wait(vfd, vfd_sync_begin(vfd), MAX_SCHEDULE_TIMEOUT);
}
