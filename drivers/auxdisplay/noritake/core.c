// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noritake Itron graphic VFD modules: the life of a link, from probe through
 * suspend and shutdown to removal
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/ratelimit.h>
#include <linux/reboot.h>
#include <linux/slab.h>

#include "tty.h"
#include "vfd.h"

#define VFD_COMPLAINT_INTERVAL	(30 * HZ)

static void vfd_link_release(struct kref *ref)
{
	struct vfd_link *link = container_of(ref, struct vfd_link, ref);

	mutex_destroy(&link->port.mutex);
	kvfree(link);
}

void vfd_link_put(struct vfd_link *link)
{
	kref_put(&link->ref, vfd_link_release);
}

static void vfd_link_drop(void *data)
{
	struct vfd_link *link = data;

	if (link->workqueue)
		destroy_workqueue(link->workqueue);
	vfd_link_put(link);
}

/**
 * devm_vfd_bus_alloc() - begin the probe of a bus device
 * @dev: the device, matched through VFD_OF_MATCH()
 * @ops: its kind of bus
 * @priv: for the bus's own use
 *
 * Reads the properties that all buses share, and sets the driver data.
 *
 * Return: the bus, to be completed and registered, or an error pointer.
 */
struct vfd_bus *devm_vfd_bus_alloc(struct device *dev, const struct vfd_bus_ops *ops, void *priv)
{
	struct vfd_link *link;
	int ret;

	link = kvzalloc(sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);

	link->bus.dev = dev;
	link->bus.ops = ops;
	link->bus.priv = priv;
	link->step = VFD_OUT_OF_STEP;
	kref_init(&link->ref);
	spin_lock_init(&link->lock);
	mutex_init(&link->port.mutex);
	init_waitqueue_head(&link->wait);
	INIT_KFIFO(link->rx);
	ratelimit_state_init(&link->complaints, VFD_COMPLAINT_INTERVAL, 1);
	ratelimit_set_flags(&link->complaints, RATELIMIT_MSG_ON_RELEASE);

	/* Nodes kick the worker as they appear; it must not run until all have. */
	INIT_DELAYED_WORK(&link->work, vfd_link_work);
	disable_delayed_work(&link->work);

	ret = devm_add_action_or_reset(dev, vfd_link_drop, link);
	if (ret)
		return ERR_PTR(ret);

	ret = vfd_link_configure(link);
	if (ret)
		return ERR_PTR(ret);

	link->workqueue = alloc_ordered_workqueue("vfd-%s", WQ_HIGHPRI, dev_name(dev));
	if (!link->workqueue)
		return ERR_PTR(-ENOMEM);

	dev_set_drvdata(dev, &link->bus);

	return &link->bus;
}
EXPORT_SYMBOL_GPL(devm_vfd_bus_alloc);

static int vfd_link_add_child(struct vfd_link *link, struct fwnode_handle *child, u32 *taken)
{
	struct device *dev = link->bus.dev;
	u32 address = 0;
	int ret;

	ret = vfd_property_range(dev, child, "reg", 1, VFD_MAX_ADDRESS, &address);
	if (ret)
		return ret;
	if (*taken & BIT(address))
		return dev_err_probe(dev, -EINVAL, "reg must be 1 to %d, and %u is taken\n",
				     VFD_MAX_ADDRESS, address);
	*taken |= BIT(address);

	return devm_vfd_add(link, child, address);
}

static int vfd_link_add_displays(struct vfd_link *link)
{
	struct device *dev = link->bus.dev;
	u32 taken = 0;
	int ret;

	if (!vfd_link_has(link, VFD_HAS_ECHO) || !device_get_child_node_count(dev))
		return devm_vfd_add(link, dev_fwnode(dev), 0);

	device_for_each_child_node_scoped(dev, child) {
		ret = vfd_link_add_child(link, child, &taken);
		if (ret)
			return ret;
	}

	return 0;
}

static int vfd_link_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	vfd_link_halt(container_of(block, struct vfd_link, reboot), VFD_SHUT_DOWN);

	return NOTIFY_DONE;
}

/* Nobody is left waiting for the worker after this, and it never runs again. */
static void vfd_link_stop(void *data)
{
	struct vfd_link *link = data;

	vfd_link_halt(link, VFD_REMOVED);
	disable_delayed_work_sync(&link->work);
}

/**
 * devm_vfd_bus_register() - add the displays on a bus, and start them
 * @bus: from devm_vfd_bus_alloc(), and ready to be written to
 *
 * Returns at once: the modules are started in the background.
 *
 * Return: 0 or an error.
 */
int devm_vfd_bus_register(struct vfd_bus *bus)
{
	struct vfd_link *link = to_vfd_link(bus);
	int ret;

	ret = vfd_link_add_displays(link) ?: devm_vfd_keypad_add(link->displays[0]);
	if (ret) {
		/* The worker never ran, but someone may be waiting for it on one of the nodes. */
		link->parked = true;
		vfd_link_halt(link, VFD_REMOVED);
		return ret;
	}

	enable_delayed_work(&link->work);
	ret = devm_add_action_or_reset(bus->dev, vfd_link_stop, link);
	if (ret)
		return ret;

	vfd_link_kick(link);
	link->reboot.notifier_call = vfd_link_reboot;

	/* Hogs set their lines as the chip is added, which takes a running worker. */
	return devm_register_reboot_notifier(bus->dev, &link->reboot) ?:
	       devm_vfd_gpio_add(link->displays[0]);
}
EXPORT_SYMBOL_GPL(devm_vfd_bus_register);

/**
 * vfd_bus_receive() - pass on what a module sent unasked
 * @bus: the bus
 * @bytes: the bytes
 * @len: how many
 *
 * What nobody listens for is dropped. Safe in any context.
 */
void vfd_bus_receive(struct vfd_bus *bus, const u8 *bytes, size_t len)
{
	struct vfd_link *link = to_vfd_link(bus);

	scoped_guard(spinlock_irqsave, &link->lock) {
		if (link->raw && vfd_raw_receive(link->raw, bytes, len))
			return;
		if (!link->replies)
			return;
		kfifo_in(&link->rx, bytes, len);
	}
	wake_up_all(&link->wait);
}
EXPORT_SYMBOL_GPL(vfd_bus_receive);

static int vfd_suspend(struct device *dev)
{
	vfd_link_halt(to_vfd_link(dev_get_drvdata(dev)), VFD_SUSPENDED);

	return 0;
}

static int vfd_resume(struct device *dev)
{
	vfd_link_resume(to_vfd_link(dev_get_drvdata(dev)));

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(vfd_pm_ops, vfd_suspend, vfd_resume);

static int __init vfd_init(void)
{
	int ret;

	ret = class_register(&vfd_class);
	if (ret)
		return ret;

	ret = vfd_ttys_register(&vfd_text_ttys);
	if (ret)
		goto unregister_class;

	ret = vfd_ttys_register(&vfd_raw_ttys);
	if (ret)
		goto unregister_text;

	vfd_debugfs_init();

	return 0;

unregister_text:
	vfd_ttys_unregister(&vfd_text_ttys);
unregister_class:
	class_unregister(&vfd_class);
	return ret;
}
module_init(vfd_init);

static void __exit vfd_exit(void)
{
	vfd_debugfs_exit();
	vfd_ttys_unregister(&vfd_raw_ttys);
	vfd_ttys_unregister(&vfd_text_ttys);
	class_unregister(&vfd_class);
}
module_exit(vfd_exit);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules");
MODULE_LICENSE("GPL");
