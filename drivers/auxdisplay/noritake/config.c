// SPDX-License-Identifier: GPL-2.0-only
/* The device-tree properties of a link, whatever its bus */

#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/of_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/seq_buf.h>

#include "link.h"

#define VFD_MIN_WIDTH	64

/* Packets wait to be complete, so half of the K610's buffer is kept for them. */
#define VFD_PACKET_SHARE	2

const char *const vfd_bus_names[] = {
	[VFD_BUS_UART] = "uart",
	[VFD_BUS_SPI] = "spi",
	[VFD_BUS_I2C] = "i2c",
	[VFD_BUS_PARALLEL] = "parallel",
};

/* Leaves @value alone and returns true if there is no such property. */
static bool vfd_property_read(const struct fwnode_handle *node, const char *name, u32 *value)
{
	return !fwnode_property_present(node, name) ||
	       (fwnode_property_count_u32(node, name) == 1 &&
		!fwnode_property_read_u32(node, name, value));
}

/**
 * vfd_property_range() - read an optional number, and refuse one out of range
 * @dev: the device being probed
 * @node: its node, or a child of that
 * @name: the property
 * @min: the least allowed
 * @max: the most allowed
 * @value: the default, and the result
 *
 * Return: 0, or -EINVAL after a message.
 */
int vfd_property_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		       u32 min, u32 max, u32 *value)
{
	if (vfd_property_read(node, name, value) && *value >= min && *value <= max)
		return 0;

	return dev_err_probe(dev, -EINVAL, "%s must be %u to %u\n", name, min, max);
}
EXPORT_SYMBOL_GPL(vfd_property_range);

static const char *vfd_separator(unsigned int index, unsigned int count)
{
	if (!index)
		return "";

	return index + 1 == count ? " or " : ", ";
}

/**
 * vfd_property_choice() - read an optional number, and refuse one not listed
 * @dev: the device being probed
 * @node: its node, or a child of that
 * @name: the property
 * @allowed: the list
 * @count: its length
 * @value: the default, and the result
 *
 * Return: 0, or -EINVAL after a message.
 */
int vfd_property_choice(struct device *dev, const struct fwnode_handle *node, const char *name,
			const u32 *allowed, unsigned int count, u32 *value)
{
	bool readable = vfd_property_read(node, name, value);
	DECLARE_SEQ_BUF(list, 80);
	unsigned int i;

	for (i = 0; i < count; i++) {
		if (readable && *value == allowed[i])
			return 0;
		seq_buf_printf(&list, "%s%u", vfd_separator(i, count), allowed[i]);
	}

	return dev_err_probe(dev, -EINVAL, "%s must be %s\n", name, seq_buf_str(&list));
}
EXPORT_SYMBOL_GPL(vfd_property_choice);

static int vfd_read_model(struct vfd_bus *bus)
{
	const struct of_device_id *id = of_match_device(bus->dev->driver->of_match_table, bus->dev);
	unsigned int type, listed = 0;
	DECLARE_SEQ_BUF(list, 40);
	unsigned long buses;

	if (!id)
		return dev_err_probe(bus->dev, -EINVAL, "compatible must name a model\n");

	bus->model = vfd_model_find(id->compatible + strlen(VFD_VENDOR));
	buses = bus->model->buses;
	if (buses & BIT(bus->ops->type))
		return 0;

	for_each_set_bit(type, &buses, ARRAY_SIZE(vfd_bus_names))
		seq_buf_printf(&list, "%s%s", vfd_separator(listed++, hweight_long(buses)),
			       vfd_bus_names[type]);

	return dev_err_probe(bus->dev, -EINVAL, "compatible %s must be on %s, not %s\n",
			     id->compatible, seq_buf_str(&list), vfd_bus_names[bus->ops->type]);
}

static int vfd_read_size(struct vfd_link *link)
{
	static const u32 heights[] = { 16, 32, 64 };
	const struct vfd_model *model = link->bus.model;
	struct device *dev = link->bus.dev;
	const struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	if (model->height) {
		const u32 width = model->width, height = model->height;

		link->width = width;
		link->height = height;

		return vfd_property_choice(dev, node, "noritake,width", &width, 1, &link->width) ?:
		       vfd_property_choice(dev, node, "noritake,height", &height, 1, &link->height);
	}

	ret = vfd_property_choice(dev, node, "noritake,height", heights, ARRAY_SIZE(heights),
				  &link->height);
	if (ret)
		return ret;

	return vfd_property_range(dev, node, "noritake,width", VFD_MIN_WIDTH,
				  min_t(u32, model->width, VFD_MAX_DOTS / link->height),
				  &link->width);
}

/* A flag that the model cannot honour means a wrong model or a wrong belief. */
static int vfd_check_flags(const struct vfd_link *link)
{
	static const struct {
		const char *name;
		unsigned int ability;
		bool serial_only;
		bool needs_replies;
	} flags[] = {
		{ "busy-gpios", VFD_HAS_BUSY },
		{ "frp-gpios", VFD_HAS_DC },
		{ "noritake,even-parity", VFD_HAS_PARITY },
		{ "noritake,replies", VFD_HAS_CHECKSUM | VFD_HAS_ECHO, true },
		{ "noritake,buffered", VFD_HAS_CHECKSUM, true },
		{ "noritake,packet-mode", VFD_HAS_CHECKSUM, true, true },
		{ "noritake,web-mode", VFD_HAS_ECHO },
		{ "noritake,keypad", VFD_HAS_PORT, true, true },
		{ "gpio-controller", VFD_HAS_PORT, true, true },
	};
	const struct vfd_bus *bus = &link->bus;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(flags); i++) {
		if (!device_property_present(bus->dev, flags[i].name))
			continue;
		if (!vfd_link_has(link, flags[i].ability) ||
		    (flags[i].serial_only && bus->ops->type == VFD_BUS_PARALLEL))
			return dev_err_probe(bus->dev, -EINVAL, "%s is not allowed for %s on %s\n",
					     flags[i].name, bus->model->name,
					     vfd_bus_names[bus->ops->type]);
		if (flags[i].needs_replies && !link->replies)
			return dev_err_probe(bus->dev, -EINVAL, "%s needs noritake,replies\n",
					     flags[i].name);
	}

	if (device_property_present(bus->dev, "noritake,keypad") &&
	    device_property_present(bus->dev, "gpio-controller"))
		return dev_err_probe(bus->dev, -EINVAL,
				     "the port is either noritake,keypad or gpio-controller\n");

	return 0;
}

static int vfd_read_protocol(struct vfd_link *link)
{
	static const struct vfd_check unchecked;
	struct device *dev = link->bus.dev;

	link->replies = device_property_read_bool(dev, "noritake,replies");
	link->packets = device_property_read_bool(dev, "noritake,packet-mode");
	link->buffered = link->packets || device_property_read_bool(dev, "noritake,buffered");
	link->web_mode = device_property_read_bool(dev, "noritake,web-mode");

	/* The other buses outrun every module, so a buffer would gain them nothing. */
	if (link->bus.ops->type != VFD_BUS_UART ||
	    (vfd_link_has(link, VFD_HAS_CHECKSUM) && !link->buffered))
		link->buffer = 1;
	else
		link->buffer = link->bus.model->buffer / (link->packets ? VFD_PACKET_SHARE : 1);

	if (!link->replies)
		link->check = &unchecked;
	else if (link->packets)
		link->check = &vfd_check_packets;
	else if (vfd_link_has(link, VFD_HAS_ECHO))
		link->check = &vfd_check_echo;
	else
		link->check = &vfd_check_sum;

	link->uses_port = device_property_present(dev, "noritake,keypad") ||
			  device_property_present(dev, "gpio-controller");
	link->port_inputs = U8_MAX;

	return vfd_check_flags(link) ?:
	       vfd_property_range(dev, dev_fwnode(dev), "noritake,port-inputs", 0, U8_MAX,
				  &link->port_inputs);
}

/* Some SPI controllers unbind their devices at shutdown, when the glass may have to stay lit. */
static void vfd_put_supply(void *data)
{
	struct vfd_link *link = data;

	if (!link->powered)
		regulator_put(link->supply);
}

static int vfd_get_lines(struct vfd_link *link)
{
	struct device *dev = link->bus.dev;
	int ret;

	ret = vfd_get_gpio(dev, "busy", GPIOD_IN, &link->busy_gpio) ?:
	      vfd_get_gpio(dev, "frp", GPIOD_IN, &link->frp_gpio);
	if (ret)
		return ret;
	if (link->busy_gpio)
		link->bus.handshake = VFD_HANDSHAKE_GPIO;

	if (!link->bus.model->family->reset_us && device_property_present(dev, "reset-gpios"))
		return dev_err_probe(dev, -EINVAL, "reset-gpios is not allowed for %s\n",
				     link->bus.model->name);
	ret = vfd_get_gpio(dev, "reset", GPIOD_OUT_LOW, &link->reset_gpio);
	if (ret)
		return ret;

	if (!device_property_present(dev, "vcc-supply"))
		return 0;

	link->supply = regulator_get(dev, "vcc");
	if (IS_ERR(link->supply))
		return dev_err_probe(dev, PTR_ERR(link->supply), "cannot get vcc-supply\n");

	return devm_add_action_or_reset(dev, vfd_put_supply, link);
}

/**
 * vfd_link_configure() - read what the device tree says about a link
 * @link: a new link, with its bus device and operations set
 *
 * Return: 0, or an error after one message that names the property.
 */
int vfd_link_configure(struct vfd_link *link)
{
	return vfd_read_model(&link->bus) ?:
	       vfd_read_size(link) ?:
	       vfd_read_protocol(link) ?:
	       vfd_get_lines(link);
}
