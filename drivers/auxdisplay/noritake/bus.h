/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the core and the buses. A bus moves bytes and knows no commands. */
#ifndef NORITAKE_BUS_H
#define NORITAKE_BUS_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/types.h>

#include "model.h"

/* The most that one write carries: a full frame, and less than a UART buffers. */
#define VFD_MAX_CHUNK	2304

#define VFD_VENDOR	"noritake,"

/*
 * A row of model-list.h as an &of_device_id. Every bus matches every model, so
 * that a model on the wrong bus is told so and not silently left without a driver.
 */
#define VFD_OF_MATCH(name)	{ .compatible = VFD_VENDOR name },

struct vfd_bus;

/**
 * struct vfd_bus_ops - a kind of bus. Only the worker calls these; all may sleep.
 * @type: which kind
 * @write: send bytes, with the C/D pin high if @command. They have arrived
 *	on return, unless there is a @drain.
 * @drain: wait a little for written bytes to leave; true once they have
 * @purge: be rid of the bytes that will not drain
 * @busy: 1 if the module is busy, 0 if not, or an error. Used with
 *	%VFD_HANDSHAKE_CTS and %VFD_HANDSHAKE_STATUS.
 * @read: fetch a byte from the module, sending @dummy if the bus is duplex.
 *	A bus on which the module speaks unasked calls vfd_bus_receive().
 */
struct vfd_bus_ops {
	enum vfd_bus_type type;
	int (*write)(struct vfd_bus *bus, const u8 *bytes, unsigned int len, bool command);
	bool (*drain)(struct vfd_bus *bus);
	void (*purge)(struct vfd_bus *bus);
	int (*busy)(struct vfd_bus *bus);
	int (*read)(struct vfd_bus *bus, u8 dummy);
};

enum vfd_handshake {
	VFD_HANDSHAKE_NONE,
	VFD_HANDSHAKE_CTS,
	VFD_HANDSHAKE_GPIO,
	VFD_HANDSHAKE_STATUS,
};

/**
 * struct vfd_bus - the way to one module, or to a multi-drop line of them
 * @dev: the bus device
 * @ops: its operations
 * @model: the model that its compatible names
 * @handshake: %VFD_HANDSHAKE_GPIO if there are busy-gpios; the bus may set
 *	one of its own if there are none
 * @byte_ns: set by the bus: the time that a byte takes, exact on a UART
 * @priv: the bus's own
 */
struct vfd_bus {
	struct device *dev;
	const struct vfd_bus_ops *ops;
	const struct vfd_model *model;
	enum vfd_handshake handshake;
	u32 byte_ns;
	void *priv;
};

struct vfd_bus *devm_vfd_bus_alloc(struct device *dev, const struct vfd_bus_ops *ops, void *priv);
int devm_vfd_bus_register(struct vfd_bus *bus);
void vfd_bus_receive(struct vfd_bus *bus, const u8 *bytes, size_t len);
int vfd_property_range(struct device *dev, const struct fwnode_handle *node, const char *name,
		       u32 min, u32 max, u32 *value);
int vfd_property_choice(struct device *dev, const struct fwnode_handle *node, const char *name,
			const u32 *allowed, unsigned int count, u32 *value);

/* Gets the line NAME-gpios, or NULL if it is not wired. */
static inline int vfd_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
			       struct gpio_desc **gpio)
{
	*gpio = devm_gpiod_get_optional(dev, name, flags);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);

	return 0;
}

/* Gets the C/D line, on a model that has one. */
static inline int vfd_get_dc_gpio(const struct vfd_bus *bus, struct gpio_desc **gpio)
{
	if (!vfd_model_has(bus->model, VFD_HAS_DC))
		return 0;

	if (!device_property_present(bus->dev, "dc-gpios"))
		return dev_err_probe(bus->dev, -EINVAL, "%s needs dc-gpios\n", bus->model->name);

	return vfd_get_gpio(bus->dev, "dc", GPIOD_OUT_LOW, gpio);
}

/* The device's driver data is the &struct vfd_bus. */
extern const struct dev_pm_ops vfd_pm_ops;

#endif
