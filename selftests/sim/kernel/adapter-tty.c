// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives a simulated adapter a tty that comes and goes as usb-serial's do. It is
 * /dev/ttyADPn, or /dev/ttyACMn for cdc-acm; the two share one series of numbers.
 */

#include <linux/delay.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/tty_flip.h>

#include "adapter.h"

#define NR_PORTS	16
#define PORT_NAME	"vfd-sim-port"
#define ACM_MAJOR	166

/* How long the hub takes to report that the plug is out. */
#define NOTICE_US	2000

/**
 * struct sim_port - one plugging in. It lasts while its tty is open, even beyond the board.
 * @port: for the tty layer, and the count of references
 * @minor: its number
 * @device: the parent of the tty's device
 * @kind: a copy of the adapter's
 * @control_us: likewise
 * @wake_work: wakes the writer
 * @lock: guards @adapter, and is taken before the board's
 * @irq_flags: saved by port_enter()
 * @adapter: NULL once the plug is out
 */
struct sim_port {
	struct tty_port port;
	int minor;
	struct platform_device *device;
	struct adapter_kind kind;
	u32 control_us;
	struct work_struct wake_work;
	spinlock_t lock; /* for adapter */
	unsigned long irq_flags;
	struct sim_adapter *adapter;
};

static struct tty_driver *adp_driver, *acm_driver;
static DEFINE_IDR(ports);

/* Guards the table of ports. */
static DEFINE_MUTEX(ports_lock);

/* Takes the port's lock, and the board's too unless the plug is out. */
static void port_enter(struct sim_port *port) __acquires(&port->lock)
{
	unsigned long flags;

	spin_lock_irqsave(&port->lock, flags);
	port->irq_flags = flags;
	if (port->adapter)
		sim_enter(port->adapter->uart.board);
}

static void port_leave(struct sim_port *port) __releases(&port->lock)
{
	if (port->adapter)
		sim_leave(port->adapter->uart.board);
	spin_unlock_irqrestore(&port->lock, port->irq_flags);
}

DEFINE_GUARD(sim_port, struct sim_port *, port_enter(_T), port_leave(_T))

static struct sim_port *to_port(struct tty_port *port)
{
	return container_of(port, struct sim_port, port);
}

static struct tty_driver *driver_of(const struct adapter_kind *kind)
{
	return kind->traits & CDC_ACM ? acm_driver : adp_driver;
}

/* Sleeps until a control request reaches the chip. */
static void begin_request(struct sim_port *port)
{
	u64 frame = 0;

	if (!port->kind.urb)
		return;

	scoped_guard(sim_port, port)
		if (port->adapter)
			frame = sim_adapter_book(port->adapter, port->adapter->clock);
	sim_sleep_until(frame);
}

/* And until its answer is back. */
static void end_request(const struct sim_port *port)
{
	if (port->kind.urb)
		sim_sleep_until(ktime_get_ns() + port->control_us * NSEC_PER_USEC);
}

/* Returns the chip's answer to @question, or a negative errno. */
static int ask(struct sim_port *port, bool (*question)(const struct sim_adapter *adapter))
{
	int answer = -ENODEV;

	begin_request(port);
	scoped_guard(sim_port, port)
		if (port->adapter)
			answer = port->adapter->suspended ? -EIO : question(port->adapter);
	end_request(port);

	return answer;
}

static void configure(struct sim_port *port, struct tty_struct *tty)
{
	speed_t baud = tty_get_baud_rate(tty), reported = baud;

	if (port->kind.traits & CLEARS_FLOW) {
		tty->termios.c_cflag &= ~CRTSCTS;
		tty->termios.c_iflag &= ~(IXON | IXOFF);
	}

	begin_request(port);
	scoped_guard(sim_port, port)
		if (port->adapter)
			reported = sim_adapter_configure(port->adapter, baud, tty->termios.c_cflag);
	end_request(port);

	if (reported != baud)
		tty_encode_baud_rate(tty, reported, reported);
}

static int port_activate(struct tty_port *tport, struct tty_struct *tty)
{
	struct sim_port *port = to_port(tport);

	scoped_guard(sim_port, port) {
		if (!port->adapter)
			return -ENODEV;
		sim_adapter_open(port->adapter);
	}
	if (port->kind.traits & CDC_ACM)
		set_bit(TTY_NO_WRITE_SPLIT, &tty->flags);
	configure(port, tty);

	return 0;
}

static void port_shutdown(struct tty_port *tport)
{
	struct sim_port *port = to_port(tport);

	guard(sim_port)(port);
	if (port->adapter)
		sim_adapter_close(port->adapter, port->kind.traits & CLOSE_PURGES);
}

static void port_dtr_rts(struct tty_port *tport, sim_dtr_level active)
{
	struct sim_port *port = to_port(tport);

	begin_request(port);
	scoped_guard(sim_port, port)
		if (port->adapter && !active && port->kind.traits & DTR_ENDS_FLOW)
			port->adapter->uart.flow_control = false;
	end_request(port);
}

static void port_destruct(struct tty_port *tport)
{
	struct sim_port *port = to_port(tport);

	scoped_guard(mutex, &ports_lock)
		idr_remove(&ports, port->minor);
	kfree(port);
}

static const struct tty_port_operations port_ops = {
	.activate = port_activate,
	.shutdown = port_shutdown,
	.dtr_rts = port_dtr_rts,
	.destruct = port_destruct,
};

static int adp_install(struct tty_driver *driver, struct tty_struct *tty)
{
	struct sim_port *port;
	int err;

	scoped_guard(mutex, &ports_lock) {
		port = idr_find(&ports, tty->index);
		if (!port || driver_of(&port->kind) != driver || !tty_port_get(&port->port))
			return -ENODEV;
	}

	err = tty_port_install(&port->port, driver, tty);
	if (err)
		tty_port_put(&port->port);

	return err;
}

static void adp_cleanup(struct tty_struct *tty)
{
	tty_port_put(tty->port);
}

static int adp_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void adp_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void adp_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static sim_tty_result adp_write(struct tty_struct *tty, const u8 *bytes, sim_tty_count len)
{
	struct sim_port *port = to_port(tty->port);

	guard(sim_port)(port);
	if (!port->adapter)
		return -ENODEV;

	return len ? sim_adapter_write(port->adapter, bytes, len) : 0;
}

static unsigned int adp_write_room(struct tty_struct *tty)
{
	struct sim_port *port = to_port(tty->port);

	guard(sim_port)(port);

	return port->adapter ? sim_adapter_room(port->adapter) : BUFFER_SIZE;
}

static unsigned int adp_chars_in_buffer(struct tty_struct *tty)
{
	struct sim_port *port = to_port(tty->port);

	guard(sim_port)(port);

	return port->adapter ? sim_adapter_pending(port->adapter) : 0;
}

/* usb-serial has no way to take back what was written; cdc-acm unlinks its transfers. */
static void adp_flush_buffer(struct tty_struct *tty)
{
	struct sim_port *port = to_port(tty->port);

	guard(sim_port)(port);
	if (port->adapter && (!port->kind.urb || port->kind.traits & CDC_ACM))
		sim_adapter_flush(port->adapter);
}

/* The drivers take a request that fails for a yes. */
static bool seems_empty(struct tty_struct *tty)
{
	guard(mutex)(&tty->port->mutex);

	return tty_io_error(tty) || ask(to_port(tty->port), sim_adapter_empty);
}

static void adp_wait_until_sent(struct tty_struct *tty, int timeout)
{
	unsigned int byte_time = 10 * HZ / (tty_get_baud_rate(tty) ?: OPENING_BAUD);
	unsigned long start = jiffies;

	if (!(to_port(tty->port)->kind.traits & TELLS_FIFO))
		return;

	while (!seems_empty(tty)) {
		schedule_timeout_interruptible(byte_time ?: 1);
		if (signal_pending(current) || (timeout && jiffies - start > timeout))
			break;
	}
}

static void adp_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	guard(mutex)(&tty->port->mutex);

	if (!tty_io_error(tty))
		configure(to_port(tty->port), tty);
}

static int adp_tiocmget(struct tty_struct *tty)
{
	struct sim_port *port = to_port(tty->port);
	int cts = 0;

	guard(mutex)(&port->port.mutex);
	if (tty_io_error(tty))
		return -EIO;

	if (port->kind.traits & CDC_ACM) {
		cts = 1;
	} else if (port->kind.traits & CACHES_CTS) {
		guard(sim_port)(port);
		cts = port->adapter && port->adapter->cached_cts;
	} else {
		cts = ask(port, sim_adapter_cts);
	}

	return cts < 0 ? cts : TIOCM_DTR | TIOCM_RTS | (cts ? TIOCM_CTS : 0);
}

static const struct tty_operations adp_ops = {
	.install = adp_install,
	.cleanup = adp_cleanup,
	.open = adp_open,
	.close = adp_close,
	.hangup = adp_hangup,
	.write = adp_write,
	.write_room = adp_write_room,
	.chars_in_buffer = adp_chars_in_buffer,
	.flush_buffer = adp_flush_buffer,
	.wait_until_sent = adp_wait_until_sent,
	.set_termios = adp_set_termios,
	.tiocmget = adp_tiocmget,
};

static void wake_writer(struct work_struct *work)
{
	tty_port_tty_wakeup(&container_of(work, struct sim_port, wake_work)->port);
}

void sim_adapter_notify(struct sim_board *board)
{
	struct sim_adapter *adapter = to_adapter(board);
	struct sim_port *port;
	u8 bytes[256];
	size_t len;
	bool wake;

	scoped_guard(sim_board, board) {
		port = adapter->port;
		len = sim_adapter_read(adapter, bytes, sizeof(bytes));
		wake = adapter->wake;
		adapter->wake = false;
	}
	if (!port)
		return;

	if (len) {
		tty_insert_flip_string(&port->port, bytes, len);
		tty_flip_buffer_push(&port->port);
	}

	if (wake && port->kind.urb) {
		schedule_work(&port->wake_work);
	} else if (wake) {
		/* The serial core does this from its interrupt, under the lock that writes take. */
		guard(spinlock_irqsave)(&port->lock);
		tty_port_tty_wakeup(&port->port);
	}
}

static struct tty_driver *driver_of_device(const struct platform_device *pdev)
{
	return driver_of(&to_adapter(platform_get_drvdata(pdev))->kind);
}

static int port_probe(struct platform_device *pdev)
{
	struct tty_driver *driver = driver_of_device(pdev);

	/* A new adapter does not inherit the settings of the last that had its number. */
	kfree(driver->termios[pdev->id]);
	driver->termios[pdev->id] = NULL;

	return PTR_ERR_OR_ZERO(tty_register_device(driver, pdev->id, &pdev->dev));
}

static sim_remove_result port_remove(struct platform_device *pdev)
{
	tty_unregister_device(driver_of_device(pdev), pdev->id);

	return (sim_remove_result)0;
}

int sim_adapter_set_suspended(struct sim_board *board, bool suspended)
{
	if (board->bus != &sim_adapter_bus)
		return -EINVAL;

	guard(sim_board)(board);
	sim_adapter_suspend(to_adapter(board), suspended);

	return 0;
}

static int port_suspend(struct device *dev)
{
	return sim_adapter_set_suspended(dev_get_drvdata(dev), true);
}

static int port_resume(struct device *dev)
{
	return sim_adapter_set_suspended(dev_get_drvdata(dev), false);
}

static DEFINE_SIMPLE_DEV_PM_OPS(port_pm_ops, port_suspend, port_resume);

static struct platform_driver port_driver = {
	.probe = port_probe,
	.remove = port_remove,
	.driver = {
		.name = PORT_NAME,
		.pm = pm_sleep_ptr(&port_pm_ops),
		.suppress_bind_attrs = true,
	},
};

/* Writes fail first, then the tty is hung up, and its device and their parent go last. */
static void unplug(struct sim_adapter *adapter)
{
	struct sim_board *board = adapter->uart.board;
	struct sim_port *port = adapter->port;
	struct tty_struct *tty;

	scoped_guard(spinlock_irqsave, &port->lock) {
		guard(sim_board)(board);
		sim_adapter_close(adapter, true);
		adapter->suspended = false;
		adapter->port = NULL;
		port->adapter = NULL;
	}
	sim_flush_timer(board);
	fsleep(NOTICE_US);

	tty = tty_port_tty_get(&port->port);
	if (tty)
		tty_vhangup(tty);
	tty_kref_put(tty);
	cancel_work_sync(&port->wake_work);

	platform_device_unregister(port->device);
	tty_port_put(&port->port);
}

static int add_device(struct sim_port *port, struct sim_board *board)
{
	struct platform_device *pdev = platform_device_alloc(PORT_NAME, port->minor);
	int err;

	if (!pdev)
		return -ENOMEM;

	pdev->dev.parent = board->dev;
	platform_set_drvdata(pdev, board);
	err = platform_device_add(pdev);
	if (err)
		platform_device_put(pdev);
	else
		port->device = pdev;

	return err;
}

static int plug(struct sim_adapter *adapter)
{
	struct sim_port *port = kzalloc(sizeof(*port), GFP_KERNEL);
	struct sim_board *board = adapter->uart.board;
	int err;

	if (!port)
		return -ENOMEM;

	tty_port_init(&port->port);
	port->port.ops = &port_ops;
	port->port.drain_delay = adapter->kind.drain_delay;
	port->kind = adapter->kind;
	port->control_us = adapter->control_us;
	port->adapter = adapter;
	INIT_WORK(&port->wake_work, wake_writer);
	spin_lock_init(&port->lock);

	scoped_guard(mutex, &ports_lock)
		port->minor = idr_alloc(&ports, port, 0, NR_PORTS, GFP_KERNEL);
	if (port->minor < 0) {
		err = port->minor;
		tty_port_put(&port->port);
		return err;
	}

	scoped_guard(sim_board, board)
		adapter->port = port;
	err = add_device(port, board);
	if (err)
		unplug(adapter);

	return err;
}

int sim_adapter_set_plugged(struct sim_board *board, bool plugged)
{
	struct sim_adapter *adapter;

	if (board->bus != &sim_adapter_bus)
		return -EINVAL;

	adapter = to_adapter(board);
	guard(mutex)(&adapter->plug_lock);
	if (adapter->removed)
		return -ENODEV;
	if (plugged == !!adapter->port)
		return -EALREADY;
	if (plugged)
		return plug(adapter);

	unplug(adapter);
	return 0;
}

static void remove_adapter(void *data)
{
	struct sim_adapter *adapter = data;

	guard(mutex)(&adapter->plug_lock);
	adapter->removed = true;
	if (adapter->port)
		unplug(adapter);
}

int sim_adapter_add(struct sim_board *board)
{
	return devm_add_action_or_reset(board->dev, remove_adapter, to_adapter(board)) ?:
	       sim_adapter_set_plugged(board, true);
}

static struct tty_driver *add_driver(const char *driver_name, const char *name, int major)
{
	struct tty_driver *driver;
	int err;

	driver = tty_alloc_driver(NR_PORTS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(driver))
		return driver;

	driver->driver_name = driver_name;
	driver->name = name;
	driver->major = major;
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->subtype = SERIAL_TYPE_NORMAL;
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_cflag = B9600 | CS8 | CREAD | HUPCL | CLOCAL;
	driver->init_termios.c_ispeed = OPENING_BAUD;
	driver->init_termios.c_ospeed = OPENING_BAUD;
	tty_set_operations(driver, &adp_ops);

	err = tty_register_driver(driver);
	if (err) {
		tty_driver_kref_put(driver);
		return ERR_PTR(err);
	}

	return driver;
}

static void remove_driver(struct tty_driver *driver)
{
	tty_unregister_driver(driver);
	tty_driver_kref_put(driver);
}

int sim_adapter_register(void)
{
	int err;

	adp_driver = add_driver("vfd-sim", "ttyADP", 0);
	if (IS_ERR(adp_driver))
		return PTR_ERR(adp_driver);

	/* The test kernels have no USB, so cdc-acm's names and number are free. */
	acm_driver = add_driver("acm", "ttyACM", ACM_MAJOR);
	err = PTR_ERR_OR_ZERO(acm_driver);
	if (err)
		goto remove_adp;

	err = platform_driver_register(&port_driver);
	if (!err)
		return 0;

	remove_driver(acm_driver);
remove_adp:
	remove_driver(adp_driver);
	return err;
}

void sim_adapter_unregister(void)
{
	platform_driver_unregister(&port_driver);
	remove_driver(acm_driver);
	remove_driver(adp_driver);
	idr_destroy(&ports);
}
