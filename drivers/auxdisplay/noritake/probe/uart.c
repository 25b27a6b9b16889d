// SPDX-License-Identifier: GPL-2.0-only
/* The properties of a UART, shared by the serdev driver and the line discipline */

#include <linux/export.h>

#include "probe.h"

/* The rate may be off by one part in this many (2 %), which any receiver is assumed to accept. */
#define VFD_BAUD_ERROR_DIVISOR	50

/**
 * vfd_uart_read_config() - read a UART's settings from its properties
 * @bus: the bus, whose baud and byte_ns are set too
 * @uart: the result
 */
void vfd_uart_read_config(struct vfd_bus *bus, struct vfd_uart *uart)
{
	struct device *dev = bus->dev;

	uart->baud = bus->model->family->default_baud;
	device_property_read_u32(dev, "current-speed", &uart->baud);
	uart->parity = device_property_read_bool(dev, "noritake,even-parity");
	uart->cts = device_property_read_bool(dev, "noritake,cts");

	bus->baud = uart->baud;
	/* A byte takes a start bit, eight data bits, any parity bit and a stop bit. */
	bus->byte_ns = DIV_ROUND_UP_ULL((10ULL + uart->parity) * NSEC_PER_SEC, uart->baud);
}
EXPORT_SYMBOL_GPL(vfd_uart_read_config);

/**
 * devm_vfd_uart_register() - check a UART's settings, then call devm_vfd_bus_register()
 * @bus: the bus
 * @wanted: from vfd_uart_read_config()
 * @actual: the rate that the UART runs at, and whether it has parity and CTS
 *
 * Return: 0, or an error after a message.
 */
int devm_vfd_uart_register(struct vfd_bus *bus, const struct vfd_uart *wanted,
			   const struct vfd_uart *actual)
{
	if (abs_diff(actual->baud, wanted->baud) > wanted->baud / VFD_BAUD_ERROR_DIVISOR)
		return dev_err_probe(bus->dev, -EINVAL,
				     "current-speed is %u, but this UART makes %u\n", wanted->baud,
				     actual->baud);
	if (wanted->parity && !actual->parity)
		return dev_err_probe(bus->dev, -EINVAL,
				     "noritake,even-parity: this UART has none\n");
	if (wanted->cts && !actual->cts)
		return dev_err_probe(bus->dev, -EINVAL, "noritake,cts: this UART has none\n");

	if (wanted->cts)
		bus->handshake = VFD_HANDSHAKE_CTS;

	return devm_vfd_bus_register(bus);
}
EXPORT_SYMBOL_GPL(devm_vfd_uart_register);
