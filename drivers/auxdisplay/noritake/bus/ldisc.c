// SPDX-License-Identifier: GPL-2.0-only
/*
 * Noritake Itron VFD modules on any tty, through a line discipline. It adds a platform device below
 * the port, so that probe, removal and suspend are those of every other bus.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/serial.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "../compat.h"
#include "../probe/probe.h"
#include "ldisc-nodes.h"

static int number = N_DEVELOPMENT;
module_param_named(ldisc, number, int, 0444);
MODULE_PARM_DESC(ldisc, "Number of the line discipline (default 29, for out-of-tree use)");

struct vfd_ldisc {
	struct tty_struct *tty;
	wait_queue_head_t write_wait;	/* woken when the port has taken bytes */
	struct mutex mutex;		/* guards @nodes, @pdev and @probe_result */
	struct vfd_ldisc_nodes nodes;
	struct platform_device *pdev;	/* NULL unless attached */
	int probe_result;
	spinlock_t rx_lock;		/* guards @bus against the receive path */
	struct vfd_bus *bus;		/* NULL unless it can take received bytes */
};

static struct tty_struct *to_tty(const struct vfd_bus *bus)
{
	return bus->priv;
}

/*
 * Nothing may be sent once a hang-up has dropped queued bytes, as the module could take picture
 * data for commands, nor after the last close, which shuts the port down before telling us.
 */
static bool vfd_serial_is_closing(struct tty_struct *tty)
{
	return test_bit(TTY_HUPPING, &tty->flags) || READ_ONCE(tty->closing) || tty_io_error(tty);
}

static int vfd_serial_write(struct vfd_bus *bus, const u8 *bytes, unsigned int len, bool command)
{
	struct tty_struct *tty = to_tty(bus);
	ssize_t ret;

	if (vfd_serial_is_closing(tty))
		return -EIO;

	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	ret = tty->ops->write(tty, bytes, len);

	return ret < 0 ? ret : ret == len ? 0 : -EIO;
}

static bool vfd_serial_has_queue(struct tty_struct *tty)
{
	return !vfd_serial_is_closing(tty) && tty_chars_in_buffer(tty);
}

/*
 * The worker holds no file, so it must not sleep on the tty's own wait queue, which the
 * last close expects to be empty. It checks again at every jiffy, since the tty core passes
 * on no wake-up while it is closing the line discipline.
 */
static void vfd_serial_wait_taken(struct vfd_bus *bus, long timeout)
{
	struct tty_struct *tty = to_tty(bus);
	struct vfd_ldisc *ldisc = tty->disc_data;
	unsigned long end = jiffies + timeout;

	while (vfd_serial_has_queue(tty) && time_before(jiffies, end))
		wait_event_idle_timeout(ldisc->write_wait, !vfd_serial_has_queue(tty), 1);
}

/* This does what tty_wait_until_sent() does, without sleeping on the tty's wait queue. */
static void vfd_serial_drain(struct vfd_bus *bus, long timeout)
{
	struct tty_struct *tty = to_tty(bus);
	unsigned long end = jiffies + timeout;

	vfd_serial_wait_taken(bus, timeout);
	timeout = end - jiffies;
	if (timeout > 0 && tty->ops->wait_until_sent && !vfd_serial_is_closing(tty))
		tty->ops->wait_until_sent(tty, timeout);
}

static void vfd_serial_discard(struct vfd_bus *bus)
{
	tty_driver_flush_buffer(to_tty(bus));
}

/* The termios is read unlocked, since this line discipline has no ioctl that could change it. */
static void vfd_serial_flow_control(struct vfd_bus *bus, bool on)
{
	struct tty_struct *tty = to_tty(bus);
	struct ktermios termios = tty->termios;

	termios.c_cflag = (termios.c_cflag & ~CRTSCTS) | (on ? CRTSCTS : 0);
	if (!vfd_serial_is_closing(tty))
		tty_set_termios(tty, &termios);
}

static int vfd_serial_busy(struct vfd_bus *bus)
{
	int lines = vfd_serial_is_closing(to_tty(bus)) ? -EIO : tty_get_tiocm(to_tty(bus));

	return lines < 0 ? lines : !(lines & TIOCM_CTS);
}

static const struct vfd_bus_ops vfd_serial_bus_ops = {
	.type = VFD_BUS_UART,
	.write = vfd_serial_write,
	.wait_taken = vfd_serial_wait_taken,
	.drain = vfd_serial_drain,
	.discard = vfd_serial_discard,
	.flow_control = vfd_serial_flow_control,
	.busy = vfd_serial_busy,
};

/* The 8250 driver reports the rate that it was asked for, whatever its divisor gives. */
static u32 vfd_serial_baud(struct tty_struct *tty)
{
	u32 baud = tty_get_baud_rate(tty);
	struct serial_struct uart = {};

	if (!baud || !tty->ops->get_serial || tty->ops->get_serial(tty, &uart) ||
	    uart.type < PORT_8250 || uart.type > PORT_16550A || uart.baud_base < baud)
		return baud;

	return uart.baud_base / DIV_ROUND_CLOSEST(uart.baud_base, baud);
}

static struct vfd_uart vfd_serial_configure(struct tty_struct *tty, const struct vfd_uart *uart)
{
	struct ktermios termios = tty->termios;

	termios.c_iflag = IGNBRK;
	termios.c_oflag = 0;
	termios.c_lflag = 0;
	termios.c_cflag = CS8 | CREAD | CLOCAL | HUPCL | (uart->parity ? PARENB : 0) |
			  (uart->cts ? CRTSCTS : 0);
	tty_termios_encode_baud_rate(&termios, uart->baud, uart->baud);
	tty_set_termios(tty, &termios);

	return (struct vfd_uart){ vfd_serial_baud(tty), C_PARENB(tty), tty_get_tiocm(tty) >= 0 };
}

/*
 * Returns true if a port that was asked for CRTSCTS will not obey CTS. Its driver should clear the
 * flag then, as cp210x does for some CP2102Ns. cdc-acm keeps the flag, though its USB class has no
 * such line, and reports CTS as always asserted.
 */
static bool vfd_serial_ignores_cts(const struct tty_struct *tty)
{
	return !C_CRTSCTS(tty) || !strcmp(tty->driver->driver_name ?: "", "acm");
}

static void vfd_ldisc_set_bus(struct vfd_ldisc *ldisc, struct vfd_bus *bus)
{
	scoped_guard(spinlock_irqsave, &ldisc->rx_lock)
		ldisc->bus = bus;
}

static void vfd_ldisc_stop_receiving(void *ldisc)
{
	vfd_ldisc_set_bus(ldisc, NULL);
}

static int vfd_ldisc_add_bus(struct vfd_ldisc *ldisc, struct device *dev)
{
	struct vfd_bus *bus = devm_vfd_bus_alloc(dev, &vfd_serial_bus_ops, ldisc->tty);
	struct vfd_uart wanted, actual;
	int ret;

	ret = PTR_ERR_OR_ZERO(bus) ?: devm_add_action(dev, vfd_ldisc_stop_receiving, ldisc);
	if (ret)
		return ret;

	if (tty_io_error(ldisc->tty))
		return dev_err_probe(dev, -EIO, "this port has no UART\n");

	vfd_uart_read_config(bus, &wanted);
	actual = vfd_serial_configure(ldisc->tty, &wanted);
	if (wanted.cts && actual.cts && vfd_serial_ignores_cts(ldisc->tty)) {
		dev_warn(dev, "this port has no working CTS, so pacing is by time alone\n");
		wanted.cts = false;
	}
	vfd_ldisc_set_bus(ldisc, bus);

	return devm_vfd_uart_register(bus, &wanted, &actual);
}

static int vfd_ldisc_probe(struct platform_device *pdev)
{
	struct vfd_ldisc *ldisc = dev_get_platdata(&pdev->dev);

	ldisc->probe_result = vfd_ldisc_add_bus(ldisc, &pdev->dev);

	return ldisc->probe_result;
}

static struct platform_driver vfd_ldisc_driver = {
	.driver = {
		.name = "noritake-vfd-ldisc",
		.pm = pm_sleep_ptr(&vfd_pm_ops),
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
	.probe = vfd_ldisc_probe,
	.prevent_deferred_probe = true,
};

static void vfd_ldisc_release(struct device *dev)
{
	kfree(to_platform_device(dev));
}

static int vfd_ldisc_add_device(struct vfd_ldisc *ldisc)
{
	struct platform_device *pdev = kzalloc(sizeof(*pdev), GFP_KERNEL);
	const struct tty_struct *tty = ldisc->tty;
	char name[sizeof("vfd-") + sizeof(tty->name)];
	int ret;

	if (!pdev)
		return -ENOMEM;

	snprintf(name, sizeof(name), "vfd-%s", tty->name);
	pdev->name = vfd_ldisc_driver.driver.name;
	pdev->id = PLATFORM_DEVID_NONE;
	pdev->dev.init_name = name;
	/* The tty's own device cannot be the parent, since it may be deleted before the hang-up. */
	pdev->dev.parent = tty->dev ? tty->dev->parent : NULL;
	pdev->dev.platform_data = ldisc;
	pdev->dev.release = vfd_ldisc_release;
	device_set_node(&pdev->dev, ldisc->nodes.node[0]);

	ldisc->probe_result = -ENODEV;
	ret = platform_device_register(pdev);
	if (ret) {
		platform_device_put(pdev);
		return ret;
	}
	ldisc->pdev = pdev;

	return ldisc->probe_result;
}

/* Detaching acts as a system shutdown: a display goes dark unless keep_on_shutdown is set. */
static void vfd_ldisc_detach(struct vfd_ldisc *ldisc)
{
	if (ldisc->bus)
		vfd_bus_shut_down(ldisc->bus);
	platform_device_unregister(ldisc->pdev);
	ldisc->pdev = NULL;
	vfd_ldisc_nodes_remove(&ldisc->nodes);
}

static int vfd_ldisc_ioctl(struct tty_struct *tty, unsigned int cmd, unsigned long arg)
{
	struct vfd_ldisc *ldisc = tty->disc_data;
	int ret = 0;

	if (cmd != VFD_LDISC_ATTACH && cmd != VFD_LDISC_DETACH)
		return -ENOIOCTLCMD;
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;

	guard(mutex)(&ldisc->mutex);

	if (cmd == VFD_LDISC_ATTACH) {
		if (ldisc->pdev)
			return -EBUSY;
		ret = vfd_ldisc_nodes_add(&ldisc->nodes, (void __user *)arg) ?:
		      vfd_ldisc_add_device(ldisc);
	}
	if (ret || cmd == VFD_LDISC_DETACH)
		vfd_ldisc_detach(ldisc);

	return ret;
}

static int vfd_ldisc_open(struct tty_struct *tty)
{
	struct vfd_ldisc *ldisc;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	/* A pty's master has no termios to set. */
	if (!tty->ops->write ||
	    (tty->driver->type == TTY_DRIVER_TYPE_PTY && tty->driver->subtype == PTY_TYPE_MASTER))
		return -EOPNOTSUPP;

	ldisc = kzalloc(sizeof(*ldisc), GFP_KERNEL);
	if (!ldisc)
		return -ENOMEM;

	ldisc->tty = tty;
	init_waitqueue_head(&ldisc->write_wait);
	mutex_init(&ldisc->mutex);
	spin_lock_init(&ldisc->rx_lock);
	tty->disc_data = ldisc;

	return 0;
}

/* The tty core also calls this at a hang-up. No other method can run, so no lock is needed. */
static void vfd_ldisc_close(struct tty_struct *tty)
{
	vfd_ldisc_detach(tty->disc_data);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	kfree(tty->disc_data);
}

static void vfd_ldisc_write_wakeup(struct tty_struct *tty)
{
	struct vfd_ldisc *ldisc = tty->disc_data;

	wake_up(&ldisc->write_wait);
}

static vfd_tty_count vfd_ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				       const vfd_tty_flag *flags, vfd_tty_count len)
{
	struct vfd_ldisc *ldisc = tty->disc_data;

	scoped_guard(spinlock_irqsave, &ldisc->rx_lock) {
		if (ldisc->bus)
			vfd_bus_receive(ldisc->bus, bytes, len);
	}

	return len;
}

/* The only event is a hang-up, after which the tty core handles poll() without calling us. */
static __poll_t vfd_ldisc_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);

	return tty_hung_up_p(file) ? EPOLLHUP : 0;
}

static struct tty_ldisc_ops vfd_ldisc_ops = {
	.owner = THIS_MODULE,
	.name = VFD_LDISC_NAME,
	.open = vfd_ldisc_open,
	.close = vfd_ldisc_close,
	.ioctl = vfd_ldisc_ioctl,
	.poll = vfd_ldisc_poll,
	.receive_buf2 = vfd_ldisc_receive,
	.write_wakeup = vfd_ldisc_write_wakeup,
};

static int __init vfd_ldisc_init(void)
{
	int ret;

	/* Registering replaces the discipline with that number, and ttys need N_TTY and N_NULL. */
	if (number <= N_TTY || number == N_NULL || number >= NR_LDISCS) {
		pr_err("%s: ldisc must be 1 to %d, and not %d\n", vfd_ldisc_driver.driver.name,
		       NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	vfd_ldisc_ops.num = number;

	ret = platform_driver_register(&vfd_ldisc_driver);
	if (ret)
		return ret;

	ret = tty_register_ldisc(&vfd_ldisc_ops);
	if (ret)
		platform_driver_unregister(&vfd_ldisc_driver);

	return ret;
}
module_init(vfd_ldisc_init);

static void __exit vfd_ldisc_exit(void)
{
	tty_unregister_ldisc(&vfd_ldisc_ops);
	platform_driver_unregister(&vfd_ldisc_driver);
}
module_exit(vfd_ldisc_exit);

MODULE_DESCRIPTION("Noritake Itron VFD modules on any serial port");
MODULE_LICENSE("GPL");
