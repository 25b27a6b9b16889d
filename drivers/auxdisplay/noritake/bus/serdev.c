// SPDX-License-Identifier: GPL-2.0-only
/* Noritake Itron VFD modules on a UART */

#include <linux/module.h>
#include <linux/serdev.h>

#include "../compat.h"
#include "../probe/probe.h"

static int vfd_serdev_write(struct vfd_bus *bus, const u8 *bytes, unsigned int len, bool command)
{
	int ret = serdev_device_write_buf(bus->priv, bytes, len);

	/* The previous write has drained, so the buffer has room, and a short write is an error. */
	return ret < 0 ? ret : ret == len ? 0 : -EIO;
}

static void vfd_serdev_drain(struct vfd_bus *bus, long timeout)
{
	serdev_device_wait_until_sent(bus->priv, timeout);
}

static void vfd_serdev_discard(struct vfd_bus *bus)
{
	serdev_device_write_flush(bus->priv);
}

static void vfd_serdev_flow_control(struct vfd_bus *bus, bool on)
{
	serdev_device_set_flow_control(bus->priv, on);
}

static int vfd_serdev_busy(struct vfd_bus *bus)
{
	int lines = serdev_device_get_tiocm(bus->priv);

	return lines < 0 ? lines : !(lines & TIOCM_CTS);
}

static const struct vfd_bus_ops vfd_serdev_bus_ops = {
	.type = VFD_BUS_UART,
	.write = vfd_serdev_write,
	.drain = vfd_serdev_drain,
	.discard = vfd_serdev_discard,
	.flow_control = vfd_serdev_flow_control,
	.busy = vfd_serdev_busy,
};

static vfd_serdev_count vfd_serdev_receive(struct serdev_device *serdev, const u8 *bytes,
					   size_t len)
{
	vfd_bus_receive(serdev_device_get_drvdata(serdev), bytes, len);

	return len;
}

static const struct serdev_device_ops vfd_serdev_ops = {
	.receive_buf = vfd_serdev_receive,
	.write_wakeup = serdev_device_write_wakeup,
};

static int vfd_serdev_probe(struct serdev_device *serdev)
{
	struct vfd_uart wanted, actual = { .cts = true };
	struct device *dev = &serdev->dev;
	struct vfd_bus *bus;
	int ret;

	bus = devm_vfd_bus_alloc(dev, &vfd_serdev_bus_ops, serdev);
	if (IS_ERR(bus))
		return PTR_ERR(bus);
	vfd_uart_read_config(bus, &wanted);

	/*
	 * The driver of a Raspberry Pi's mini-UART accepts CRTSCTS, but leaves
	 * automatic flow control off, and no interrupt tells it that CTS changed.
	 */
	if (wanted.cts && device_is_compatible(&serdev->ctrl->dev, "brcm,bcm2835-aux-uart")) {
		dev_warn(dev,
			 "the mini-UART has no working CTS, so pacing is by time; give busy_pin instead of cts\n");
		wanted.cts = false;
	}

	serdev_device_set_client_ops(serdev, &vfd_serdev_ops);
	ret = devm_serdev_device_open(dev, serdev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot open the UART\n");

	actual.baud = serdev_device_set_baudrate(serdev, wanted.baud);
	actual.parity = !serdev_device_set_parity(serdev, wanted.parity ? SERDEV_PARITY_EVEN :
									  SERDEV_PARITY_NONE);

	return devm_vfd_uart_register(bus, &wanted, &actual);
}

MODULE_DEVICE_TABLE(of, vfd_of_match);

static struct serdev_device_driver vfd_serdev_driver = {
	.driver = {
		.name = "noritake-vfd-serdev",
		.of_match_table = vfd_of_match,
		.pm = pm_sleep_ptr(&vfd_pm_ops),
	},
	.probe = vfd_serdev_probe,
};
module_serdev_device_driver(vfd_serdev_driver);

MODULE_DESCRIPTION("Noritake Itron VFD modules on a UART");
MODULE_LICENSE("GPL");
