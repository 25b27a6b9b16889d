// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules for a node's properties, from the device tree or from user space. vfdctl compiles this
 * file too, to judge config.txt before a reboot, so it reads properties and touches no hardware.
 */

#include <linux/array_size.h>
#include <linux/bitops.h>
#include <linux/input-event-codes.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/seq_buf.h>
#include <linux/string.h>

#include "config.h"

#define VFD_MAX_COMPATIBLES	16
#define VFD_MIN_WIDTH		64

/* These limits are our choice. */
#define VFD_SPI_MIN_HZ		10000
#define VFD_MIN_POLL_MS		10
#define VFD_MAX_POLL_MS		1000

static const struct {
	const char *name;
} vfd_compatibles[] = {
#define VFD_MODEL(name, ...) { VFD_VENDOR name },
#include "../model-list.h"
#undef VFD_MODEL
};

const char *const vfd_bus_names[] = {
	[VFD_BUS_UART] = "uart",
	[VFD_BUS_SPI] = "spi",
	[VFD_BUS_I2C] = "i2c",
	[VFD_BUS_PARALLEL] = "parallel",
};

/* Like of_match_device(), this finds the first match and ignores case, but takes any fwnode. */
static const struct vfd_model *vfd_match(struct device *dev)
{
	const char *names[VFD_MAX_COMPATIBLES];
	int count = device_property_string_array_count(dev, "compatible");

	if (count > 0)
		count = device_property_read_string_array(dev, "compatible", names,
							  min(count, VFD_MAX_COMPATIBLES));
	for (int i = 0; i < count; i++)
		for (unsigned int j = 0; j < ARRAY_SIZE(vfd_compatibles); j++)
			if (!strcasecmp(names[i], vfd_compatibles[j].name))
				return vfd_model_find(vfd_compatibles[j].name + strlen(VFD_VENDOR));

	return NULL;
}

static int vfd_refuse_model(struct device *dev)
{
	unsigned int i, count = ARRAY_SIZE(vfd_compatibles);
	DECLARE_SEQ_BUF(list, 256);

	for (i = 0; i < count; i++)
		seq_buf_printf(&list, "%s%s", vfd_separator(i, count), vfd_compatibles[i].name);

	return dev_err_probe(dev, -EINVAL, "compatible must be %s\n", seq_buf_str(&list));
}

static int vfd_check_bus(struct device *dev, enum vfd_bus_type bus, const struct vfd_model *model)
{
	unsigned long buses = model->buses;
	unsigned int type, listed = 0;
	DECLARE_SEQ_BUF(list, 40);

	if (buses & BIT(bus))
		return 0;

	for_each_set_bit(type, &buses, ARRAY_SIZE(vfd_bus_names))
		seq_buf_printf(&list, "%s%s", vfd_separator(listed++, hweight_long(buses)),
			       vfd_bus_names[type]);

	return dev_err_probe(dev, -EINVAL, "compatible " VFD_VENDOR "%s must be on %s, not %s\n",
			     model->name, seq_buf_str(&list), vfd_bus_names[bus]);
}

static int vfd_read_size(struct device *dev, struct vfd_setup *setup)
{
	static const u32 heights[] = { 16, 32, 64 };
	const struct vfd_model *model = setup->model;
	const struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	if (model->height) {
		const u32 width = model->width, height = model->height;

		setup->width = width;
		setup->height = height;
		return vfd_property_choice(dev, node, "noritake,width", &width, 1, &setup->width) ?:
		       vfd_property_choice(dev, node, "noritake,height", &height, 1,
					   &setup->height);
	}

	ret = vfd_property_choice(dev, node, "noritake,height", heights, ARRAY_SIZE(heights),
				  &setup->height);
	if (ret)
		return ret;

	return vfd_property_range(dev, node, "noritake,width", VFD_MIN_WIDTH,
				  min_t(u32, model->width, VFD_MAX_DOTS / setup->height),
				  &setup->width);
}

/* Refuses a property that the model or the bus cannot honour, since the node is then mistaken. */
static int vfd_check_flags(struct device *dev, enum vfd_bus_type bus, const struct vfd_model *model)
{
	static const struct {
		const char *name;
		unsigned int ability;
		bool serial_only;
		bool needs_replies;
	} flags[] = {
		{ "busy-gpios", VFD_HAS_BUSY },
		{ "frp-gpios", VFD_HAS_FRP },
		{ "noritake,even-parity", VFD_HAS_PARITY },
		{ "noritake,buffered", VFD_HAS_OPTIONAL_BUFFER, true },
		{ "noritake,packet-mode", VFD_HAS_PACKETS, true, true },
		{ "noritake,web-mode", VFD_HAS_WEB_MODE },
		{ "noritake,dot-scroll", VFD_HAS_MD3 },
		{ "noritake,keypad", VFD_HAS_PORT, true, true },
		{ "gpio-controller", VFD_HAS_PORT, true, true },
		/* The overlays set this with those above, so it is last: errors name the cause. */
		{ "noritake,replies", VFD_HAS_CHECKSUM | VFD_HAS_ECHO, true },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(flags); i++) {
		if (!device_property_present(dev, flags[i].name))
			continue;
		if (!vfd_model_has(model, flags[i].ability) ||
		    (flags[i].serial_only && bus == VFD_BUS_PARALLEL))
			return dev_err_probe(dev, -EINVAL, "%s is not allowed for %s on %s\n",
					     flags[i].name, model->name, vfd_bus_names[bus]);
		if (flags[i].needs_replies && !device_property_read_bool(dev, "noritake,replies"))
			return dev_err_probe(dev, -EINVAL, "%s needs noritake,replies\n",
					     flags[i].name);
	}

	if (device_property_present(dev, "noritake,keypad") &&
	    device_property_present(dev, "gpio-controller"))
		return dev_err_probe(dev, -EINVAL,
				     "the port is either noritake,keypad or gpio-controller\n");

	return 0;
}

/**
 * vfd_read_setup() - read how the modules on a wire are set up
 * @dev: the bus device
 * @bus: its kind of bus
 * @setup: the result, less what only the bus driver knows
 *
 * Return: 0, or -EINVAL after one message that names the property.
 */
int vfd_read_setup(struct device *dev, enum vfd_bus_type bus, struct vfd_setup *setup)
{
	const struct vfd_model *model = vfd_match(dev);
	int ret;

	if (!model)
		return vfd_refuse_model(dev);
	setup->model = model;

	if (device_property_read_bool(dev, "noritake,packet-mode"))
		setup->protocol = VFD_PROTOCOL_PACKET;
	else if (device_property_read_bool(dev, "noritake,buffered"))
		setup->protocol = VFD_PROTOCOL_BUFFERED;
	else if (device_property_read_bool(dev, "noritake,web-mode"))
		setup->protocol = VFD_PROTOCOL_WEB;

	setup->parity = device_property_read_bool(dev, "noritake,even-parity");
	setup->overlap = bus == VFD_BUS_UART;
	setup->short_commands = device_property_present(dev, "noritake,keypad") ||
				device_property_present(dev, "gpio-controller");
	setup->port_inputs = U8_MAX;

	ret = vfd_check_bus(dev, bus, model) ?:
	      vfd_read_size(dev, setup) ?:
	      vfd_check_flags(dev, bus, model) ?:
	      vfd_property_range(dev, dev_fwnode(dev), "noritake,port-inputs", 0, U8_MAX,
				 &setup->port_inputs);
	if (!ret && !model->family->reset_us && device_property_present(dev, "reset-gpios"))
		return dev_err_probe(dev, -EINVAL, "reset-gpios is not allowed for %s\n",
				     model->name);

	return ret;
}

/* These two are for optional numbers that are read where they are used. */
static int vfd_check_range(struct device *dev, const struct fwnode_handle *node, const char *name,
			   u32 min, u32 max)
{
	u32 value = min;

	return vfd_property_range(dev, node, name, min, max, &value);
}

static int vfd_check_choice(struct device *dev, const struct fwnode_handle *node, const char *name,
			    const u32 *allowed, unsigned int count)
{
	u32 value = allowed[0];

	return vfd_property_choice(dev, node, name, allowed, count, &value);
}

static int vfd_check_uart(struct device *dev, const struct vfd_family *family, bool busy_gpio)
{
	unsigned int count = 0;
	int ret;

	while (family->bauds[count])
		count++;
	ret = vfd_check_choice(dev, dev_fwnode(dev), "current-speed", family->bauds, count);
	if (!ret && busy_gpio && device_property_read_bool(dev, "noritake,cts"))
		return dev_err_probe(dev, -EINVAL,
				     "the handshake is either noritake,cts or busy-gpios\n");

	return ret;
}

/* Returns a display's noritake,console as a static string, or NULL if it is none of the modes. */
const char *vfd_console_mode(const struct fwnode_handle *node)
{
	static const char *const modes[] = { "auto", "on", "off" };
	int i = 0;

	if (fwnode_property_present(node, "noritake,console"))
		i = fwnode_property_match_property_string(node, "noritake,console", modes,
							  ARRAY_SIZE(modes));

	return i < 0 ? NULL : modes[i];
}

static int vfd_check_settings(struct device *dev, const struct fwnode_handle *node)
{
	static const struct {
		const char *name;
		u32 min, max;
		const char *property;
	} settings[] = {
#define VFD_SETTING(name, min, max, property, ...) { #name, min, max, property },
#include "../setting-list.h"
#undef VFD_SETTING
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(settings); i++)
		if (settings[i].max > 1 &&
		    vfd_check_range(dev, node, settings[i].property, settings[i].min,
				    settings[i].max))
			return -EINVAL;

	return 0;
}

static int vfd_check_display(struct device *dev, const struct fwnode_handle *node,
			     const struct vfd_model *model)
{
	static const u32 rotations[] = { 0, 90, 180, 270 }, depths[] = { 1, 16, 32 };
	bool boost = fwnode_property_read_bool(node, "noritake,allow-boost");

	if (vfd_check_choice(dev, node, "rotation", rotations, ARRAY_SIZE(rotations)))
		return -EINVAL;
	if (!vfd_console_mode(node))
		return dev_err_probe(dev, -EINVAL, "noritake,console must be auto, on or off\n");
	if (vfd_check_settings(dev, node))
		return -EINVAL;
	if (boost && !model->boost)
		return dev_err_probe(dev, -EINVAL, "noritake,allow-boost is not allowed for %s\n",
				     model->name);

	return vfd_check_range(dev, node, "default-brightness", 0,
			       boost ? model->boost : model->family->brightness) ?:
	       vfd_check_choice(dev, node, "noritake,bits-per-pixel", depths, ARRAY_SIZE(depths));
}

static int vfd_check_displays(struct device *dev, const struct vfd_model *model)
{
	u32 taken = 0;

	if (!vfd_is_multi_drop(dev, model))
		return vfd_check_display(dev, dev_fwnode(dev), model);

	device_for_each_child_node_scoped(dev, child) {
		u32 address = 0;

		if (vfd_property_range(dev, child, "reg", 1, VFD_MAX_ADDRESS, &address))
			return -EINVAL;
		if (taken & BIT(address))
			return dev_err_probe(dev, -EINVAL, "reg must be 1 to %d, and %u is taken\n",
					     VFD_MAX_ADDRESS, address);
		if (vfd_check_display(dev, child, model))
			return -EINVAL;
		taken |= BIT(address);
	}

	return 0;
}

static int vfd_check_keymap(struct device *dev)
{
	int count = device_property_count_u32(dev, "linux,keycodes");
	u32 scans[VFD_MAX_KEYS], keys[VFD_MAX_KEYS];

	if (!device_property_present(dev, "noritake,scancodes") &&
	    !device_property_present(dev, "linux,keycodes"))
		return 0;

	if (count < 1 || count > VFD_MAX_KEYS ||
	    count != device_property_count_u32(dev, "noritake,scancodes") ||
	    device_property_read_u32_array(dev, "noritake,scancodes", scans, count) ||
	    device_property_read_u32_array(dev, "linux,keycodes", keys, count))
		return dev_err_probe(dev, -EINVAL,
				     "noritake,scancodes and linux,keycodes must be of equal length, 1 to %d\n",
				     VFD_MAX_KEYS);

	for (int i = 0; i < count; i++) {
		if (scans[i] > U8_MAX)
			return dev_err_probe(dev, -EINVAL, "noritake,scancodes must be 0 to %d\n",
					     U8_MAX);
		if (keys[i] > KEY_MAX)
			return dev_err_probe(dev, -EINVAL, "linux,keycodes must be 0 to %d\n",
					     KEY_MAX);
	}

	return 0;
}

/**
 * vfd_check_properties() - check what the bus drivers and the nodes will read, so they need not
 * @dev: the bus device
 * @bus: its kind of bus
 * @model: from vfd_read_setup()
 * @busy_gpio: BUSY is wired to a GPIO line
 *
 * Return: 0, or -EINVAL after one message that names the property.
 */
int vfd_check_properties(struct device *dev, enum vfd_bus_type bus, const struct vfd_model *model,
			 bool busy_gpio)
{
	int ret = 0;

	if (bus == VFD_BUS_UART)
		ret = vfd_check_uart(dev, model->family, busy_gpio);
	else if (bus == VFD_BUS_SPI)
		ret = vfd_check_range(dev, dev_fwnode(dev), "spi-max-frequency", VFD_SPI_MIN_HZ,
				      model->family->spi_max_hz);

	ret = ret ?: vfd_check_displays(dev, model);
	if (ret || !device_property_read_bool(dev, "noritake,keypad"))
		return ret;

	return vfd_check_keymap(dev) ?:
	       vfd_check_range(dev, dev_fwnode(dev), "poll-interval", VFD_MIN_POLL_MS,
			       VFD_MAX_POLL_MS);
}
