// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K610's eight port lines. Their directions are stored in EEPROM, which the
 * driver never writes, so the device tree says what they are.
 */

#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/property.h>

#include "compat.h"
#include "vfd.h"

/**
 * struct vfd_gpio - the port as a GPIO chip
 * @chip: the chip
 * @link: its link
 * @mutex: guards @levels, and keeps writes in order
 * @levels: the outputs' levels, and 1 for each input to keep its pull-up on
 */
struct vfd_gpio {
	struct gpio_chip chip;
	struct vfd_link *link;
	struct mutex mutex; /* taken before the port's own */
	unsigned long levels;
};

static int vfd_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	const struct vfd_gpio *gpio = gpiochip_get_data(chip);

	return gpio->link->port_inputs & BIT(line) ? GPIO_LINE_DIRECTION_IN :
						     GPIO_LINE_DIRECTION_OUT;
}

static int vfd_gpio_get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	const struct vfd_gpio *gpio = gpiochip_get_data(chip);
	int levels = vfd_port_read(gpio->link);

	if (levels < 0)
		return levels;

	*bits = (*bits & ~*mask) | (levels & *mask);

	return 0;
}

static int vfd_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	return vfd_gpio_get_multiple(chip, &mask, &bits) ?: !!bits;
}

static int vfd_gpio_direction_input(struct gpio_chip *chip, unsigned int line)
{
	return vfd_gpio_get_direction(chip, line) == GPIO_LINE_DIRECTION_IN ? 0 : -EPERM;
}

static int vfd_gpio_direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct vfd_gpio *gpio = gpiochip_get_data(chip);

	if (gpio->link->port_inputs & BIT(line))
		return -EPERM;

	guard(mutex)(&gpio->mutex);
	__assign_bit(line, &gpio->levels, value);

	return vfd_port_write(gpio->link, gpio->levels);
}

static vfd_gpio_set_result vfd_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (vfd_gpio_set_result)vfd_gpio_direction_output(chip, line, value);
}

/**
 * devm_vfd_gpio_add() - add the GPIO chip, if the device tree describes one
 * @vfd: the display
 *
 * Return: 0 or an error.
 */
int devm_vfd_gpio_add(struct vfd *vfd)
{
	struct device *dev = vfd->link->bus.dev;
	struct vfd_gpio *gpio;
	int ret;

	if (!device_property_present(dev, "gpio-controller"))
		return 0;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	ret = devm_mutex_init(dev, &gpio->mutex);
	if (ret)
		return ret;

	gpio->link = vfd->link;
	gpio->levels = vfd->link->port_inputs;
	gpio->chip = (struct gpio_chip){
		.label = dev_name(&vfd->dev),
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = BITS_PER_BYTE,
		.can_sleep = true,
		.get_direction = vfd_gpio_get_direction,
		.direction_input = vfd_gpio_direction_input,
		.direction_output = vfd_gpio_direction_output,
		.get = vfd_gpio_get,
		.get_multiple = vfd_gpio_get_multiple,
		.set = vfd_gpio_set,
	};

	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}
