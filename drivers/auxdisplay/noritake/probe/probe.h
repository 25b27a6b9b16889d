/* SPDX-License-Identifier: GPL-2.0-only */
/* The core's interface to the bus drivers, which move bytes and know no commands */
#ifndef NORITAKE_PROBE_H
#define NORITAKE_PROBE_H

#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/pm.h>

#include "../link/link.h"
#include "config.h"

/* Every bus driver matches every model, so that a model on the wrong bus gets an error message. */
static const struct of_device_id vfd_of_match[] __maybe_unused = {
#define VFD_MODEL(name, ...) { .compatible = VFD_VENDOR name },
#include "../model-list.h"
#undef VFD_MODEL
	{ }
};

struct vfd_bus *devm_vfd_bus_alloc(struct device *dev, const struct vfd_bus_ops *ops, void *priv);
int devm_vfd_bus_register(struct vfd_bus *bus);
void vfd_bus_receive(struct vfd_bus *bus, const u8 *bytes, size_t len);
void vfd_bus_shut_down(struct vfd_bus *bus);

/**
 * struct vfd_uart - a UART's settings
 * @baud: its rate
 * @parity: it sends even parity
 * @cts: BUSY is on its CTS
 */
struct vfd_uart {
	u32 baud;
	bool parity;
	bool cts;
};

void vfd_uart_read_config(struct vfd_bus *bus, struct vfd_uart *uart);
int devm_vfd_uart_register(struct vfd_bus *bus, const struct vfd_uart *wanted,
			   const struct vfd_uart *actual);

/* Sets @gpio to the line in the property "@name-gpios", or to NULL if there is none. */
static inline int vfd_get_gpio(struct device *dev, const char *name, enum gpiod_flags flags,
			       struct gpio_desc **gpio)
{
	*gpio = devm_gpiod_get_optional(dev, name, flags);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);

	return 0;
}

/* Gets the C/D (command or data) line, which is required if the model has that pin. */
static inline int vfd_get_dc_gpio(const struct vfd_bus *bus, struct gpio_desc **gpio)
{
	if (!vfd_model_has(bus->model, VFD_HAS_DC))
		return 0;

	if (!device_property_present(bus->dev, "dc-gpios"))
		return dev_err_probe(bus->dev, -EINVAL, "%s needs dc-gpios\n", bus->model->name);

	return vfd_get_gpio(bus->dev, "dc", GPIOD_OUT_LOW, gpio);
}

/* These need the driver data that devm_vfd_bus_alloc() sets, so a bus driver must not change it. */
extern const struct dev_pm_ops vfd_pm_ops;

#endif
