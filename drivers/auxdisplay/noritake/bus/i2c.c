// SPDX-License-Identifier: GPL-2.0-only
/* Noritake Itron VFD modules on I2C */

#include <linux/i2c.h>
#include <linux/module.h>

#include "../compat.h"
#include "../probe/probe.h"

/* A start, the address, a byte and a stop at an assumed 100 kHz. Only cost estimates use this. */
#define VFD_I2C_BYTE_NS	200000

/* The module needs a pause after each byte, so each is a transfer of its own. */
static int vfd_i2c_write(struct vfd_bus *bus, const u8 *bytes, unsigned int len, bool command)
{
	int ret = 0;

	while (len-- && !ret)
		ret = i2c_smbus_write_byte(bus->priv, *bytes++);

	return ret;
}

static int vfd_i2c_read(struct vfd_bus *bus, u8 dummy)
{
	return i2c_smbus_read_byte(bus->priv);
}

static const struct vfd_bus_ops vfd_i2c_bus_ops = {
	.type = VFD_BUS_I2C,
	.write = vfd_i2c_write,
	.read = vfd_i2c_read,
};

static int vfd_i2c_probe(struct i2c_client *client)
{
	struct vfd_bus *bus;

	bus = devm_vfd_bus_alloc(&client->dev, &vfd_i2c_bus_ops, client);
	if (IS_ERR(bus))
		return PTR_ERR(bus);
	bus->byte_ns = VFD_I2C_BYTE_NS;

	return devm_vfd_bus_register(bus);
}

MODULE_DEVICE_TABLE(of, vfd_of_match);

static struct i2c_driver vfd_i2c_driver = {
	.driver = {
		.name = "noritake-vfd-i2c",
		.of_match_table = vfd_of_match,
		.pm = pm_sleep_ptr(&vfd_pm_ops),
	},
	.vfd_i2c_probe_method = vfd_i2c_probe,
};
module_i2c_driver(vfd_i2c_driver);

MODULE_DESCRIPTION("Noritake Itron VFD modules on I2C");
MODULE_LICENSE("GPL");
