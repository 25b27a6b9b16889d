// SPDX-License-Identifier: GPL-2.0-only
/* Noritake Itron graphic VFD modules: assembling a link, its displays and their nodes */

#include <linux/module.h>
#include <linux/reboot.h>
#include <linux/regulator/consumer.h>

#include "../display/display.h"
#include "../nodes/nodes.h"
#include "probe.h"

struct vfd_probe {
	struct vfd_bus bus;		/* the only member that the bus drivers see */
	struct vfd_setup setup;
	struct vfd_wiring wiring;
	struct vfd_link *link;
	struct vfd_worker *worker;
	struct vfd_device *first;	/* the display that gets the keypad or the GPIO chip */
	struct notifier_block reboot;	/* serdev had no shutdown method before Linux 7.0 */
};

#define to_vfd_probe(ptr)	container_of(ptr, struct vfd_probe, bus)

static const char *const vfd_handshake_names[] = {
	[VFD_HANDSHAKE_NONE] = "none",
	[VFD_HANDSHAKE_CTS] = "cts",
	[VFD_HANDSHAKE_GPIO] = "gpio",
	[VFD_HANDSHAKE_STATUS] = "status",
};

static const char *const vfd_protocol_names[] = {
	[VFD_PROTOCOL_PLAIN] = "plain",
	[VFD_PROTOCOL_BUFFERED] = "buffered",
	[VFD_PROTOCOL_PACKET] = "packet",
	[VFD_PROTOCOL_WEB] = "web",
};

/* Some SPI controllers unbind at shutdown. If the screen is to stay lit, the regulator is kept. */
static void vfd_put_supply(void *data)
{
	struct vfd_probe *probe = data;

	if (!vfd_link_powered(probe->link))
		regulator_put(probe->wiring.supply);
}

static int vfd_get_wiring(struct vfd_probe *probe)
{
	struct vfd_wiring *wiring = &probe->wiring;
	struct device *dev = probe->bus.dev;
	int ret;

	ret = vfd_get_gpio(dev, "busy", GPIOD_IN, &wiring->busy) ?:
	      vfd_get_gpio(dev, "frp", GPIOD_IN, &wiring->frp) ?:
	      vfd_get_gpio(dev, "reset", GPIOD_OUT_LOW, &wiring->reset);
	if (ret)
		return ret;
	if (wiring->busy)
		probe->bus.handshake = VFD_HANDSHAKE_GPIO;

	if (!device_property_present(dev, "vcc-supply"))
		return 0;

	wiring->supply = regulator_get(dev, "vcc");
	if (IS_ERR(wiring->supply))
		return dev_err_probe(dev, PTR_ERR(wiring->supply), "cannot get vcc-supply\n");

	return devm_add_action_or_reset(dev, vfd_put_supply, probe);
}

/**
 * devm_vfd_bus_alloc() - begin the probe of a bus device
 * @dev: the device, whose compatible names the model
 * @ops: its kind of bus
 * @priv: for the bus's own use
 *
 * Checks the properties, gets the lines that all buses share, and sets the driver data.
 *
 * Return: the bus, to be completed and registered, or an error pointer.
 */
struct vfd_bus *devm_vfd_bus_alloc(struct device *dev, const struct vfd_bus_ops *ops, void *priv)
{
	struct vfd_probe *probe = devm_kzalloc(dev, sizeof(*probe), GFP_KERNEL);
	int ret;

	if (!probe)
		return ERR_PTR(-ENOMEM);

	probe->bus = (struct vfd_bus){ .dev = dev, .ops = ops, .priv = priv };
	ret = vfd_read_setup(dev, ops->type, &probe->setup);
	if (ret)
		return ERR_PTR(ret);
	probe->bus.model = probe->setup.model;
	probe->wiring.replies = device_property_read_bool(dev, "noritake,replies");

	probe->link = devm_vfd_link_alloc(&probe->bus, &probe->setup, &probe->wiring);
	if (probe->link)
		probe->worker = devm_vfd_worker_alloc(dev, probe->link, &probe->setup);
	if (!probe->worker)
		return ERR_PTR(-ENOMEM);

	ret = vfd_get_wiring(probe) ?:
	      vfd_check_properties(dev, ops->type, probe->bus.model, probe->wiring.busy);
	if (ret)
		return ERR_PTR(ret);

	dev_set_drvdata(dev, &probe->bus);

	return &probe->bus;
}
EXPORT_SYMBOL_GPL(devm_vfd_bus_alloc);

static int vfd_add_display(struct vfd_probe *probe, struct fwnode_handle *node, u32 address)
{
	const struct vfd_model *model = probe->bus.model;
	struct vfd_info info = {
		.model = model->name,
		.bus = vfd_bus_names[probe->bus.ops->type],
		.handshake = vfd_handshake_names[probe->bus.handshake],
		.protocol = vfd_protocol_names[probe->setup.protocol],
		.console = vfd_console_mode(node),
		.replies = probe->wiring.replies,
		.baud = probe->bus.baud,
		.address = address,
		.width = probe->setup.width,
		.height = probe->setup.height,
	};
	struct vfd *vfd = vfd_add(probe->worker, address);
	struct vfd_device *vdev;
	int ret;

	if (!vfd)
		return -ENOMEM;

	fwnode_property_read_u32(node, "rotation", &info.rotation);
	vdev = devm_vfd_device_add(probe->bus.dev, node, vfd, &info);
	if (IS_ERR(vdev))
		return PTR_ERR(vdev);
	probe->first = probe->first ?: vdev;

	ret = devm_vfd_backlight_add(vdev, model->family->brightness, model->boost) ?:
	      devm_vfd_fb_add(vdev) ?:
	      devm_vfd_text_add(vdev) ?:
	      devm_vfd_drm_add(vdev);

	return ret || !model->family->chip->scan ? ret : devm_vfd_raw_add(vdev);
}

static int vfd_add_displays(struct vfd_probe *probe)
{
	struct device *dev = probe->bus.dev;

	if (!vfd_is_multi_drop(dev, probe->bus.model))
		return vfd_add_display(probe, dev_fwnode(dev), 0);

	device_for_each_child_node_scoped(dev, child) {
		u32 address;
		int ret = fwnode_property_read_u32(child, "reg", &address) ?:
			  vfd_add_display(probe, child, address);

		if (ret)
			return ret;
	}

	return 0;
}

/**
 * vfd_bus_shut_down() - switch off each display that does not have keep_on_shutdown set
 * @bus: a registered bus, on which nothing more will be sent
 */
void vfd_bus_shut_down(struct vfd_bus *bus)
{
	vfd_worker_halt(to_vfd_probe(bus)->worker, VFD_SHUT_DOWN);
}
EXPORT_SYMBOL_GPL(vfd_bus_shut_down);

static int vfd_reboot(struct notifier_block *block, unsigned long action, void *data)
{
	vfd_bus_shut_down(&container_of(block, struct vfd_probe, reboot)->bus);

	return NOTIFY_DONE;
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
	struct vfd_probe *probe = to_vfd_probe(bus);
	int ret;

	probe->setup.baud = bus->baud;
	probe->setup.byte_ns = bus->byte_ns;
	/* A USB adapter may ignore CTS without saying so, so its handshake is not trusted. */
	probe->setup.handshake = bus->handshake != VFD_HANDSHAKE_NONE && !vfd_bus_has_adapter(bus);
	probe->setup.needs_reset_to_resync = bus->ops->type == VFD_BUS_SPI &&
					     bus->model->family->spi_no_cs && probe->wiring.reset;
	probe->reboot.notifier_call = vfd_reboot;
	vfd_link_choose_pacing(probe->link);

	ret = vfd_add_displays(probe);
	if (!ret && probe->setup.short_commands)
		ret = devm_vfd_port_add(probe->worker);
	if (!ret && device_property_read_bool(bus->dev, "noritake,keypad"))
		ret = devm_vfd_keypad_add(probe->first);
	if (ret) {
		/* The worker never ran, but someone may be waiting for it on one of the nodes. */
		vfd_worker_halt(probe->worker, VFD_REMOVED);
		return ret;
	}

	ret = devm_vfd_worker_start(probe->worker) ?:
	      devm_register_reboot_notifier(bus->dev, &probe->reboot);
	if (ret || !device_property_present(bus->dev, "gpio-controller"))
		return ret;

	/* GPIO hogs set their lines as the chip is added, so the worker must be running by now. */
	return devm_vfd_gpio_add(probe->first, probe->setup.port_inputs);
}
EXPORT_SYMBOL_GPL(devm_vfd_bus_register);

/**
 * vfd_bus_receive() - pass on bytes that a UART has received from a module
 * @bus: the bus
 * @bytes: the bytes
 * @len: how many
 *
 * Bytes that nobody is waiting for are dropped. This may be called in any context.
 */
void vfd_bus_receive(struct vfd_bus *bus, const u8 *bytes, size_t len)
{
	vfd_worker_receive(to_vfd_probe(bus)->worker, bytes, len);
}
EXPORT_SYMBOL_GPL(vfd_bus_receive);

static int vfd_suspend(struct device *dev)
{
	vfd_worker_halt(to_vfd_probe(dev_get_drvdata(dev))->worker, VFD_SUSPENDED);

	return 0;
}

static int vfd_resume(struct device *dev)
{
	vfd_worker_resume(to_vfd_probe(dev_get_drvdata(dev))->worker);

	return 0;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(vfd_pm_ops, vfd_suspend, vfd_resume);

MODULE_DESCRIPTION("Noritake Itron graphic VFD modules");
MODULE_LICENSE("GPL");
