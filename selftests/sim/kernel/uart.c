// SPDX-License-Identifier: GPL-2.0-only
/* A serdev controller that behaves as serdev-ttyport does over the serial core and a PL011. */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/sched/signal.h>

#include "uart.h"

#define WAKEUP_LEVEL	256
#define CLOSING_WAIT	(30 * HZ)

static void uart_notify(struct sim_board *board)
{
	struct sim_uart *uart = board->bus_data;
	bool wake_writer, drained;

	scoped_guard(sim_board, board) {
		if (sim_uart_receive_due(uart) <= board->now) {
			uart->unannounced = 0;
			queue_work(system_highpri_wq, &uart->receive_work);
		}
		wake_writer = uart->wakeup_wanted && kfifo_len(&uart->buffer) < WAKEUP_LEVEL;
		if (wake_writer)
			uart->wakeup_wanted = false;
		drained = kfifo_is_empty(&uart->buffer);
	}

	if (wake_writer)
		serdev_controller_write_wakeup(uart->controller);
	if (drained)
		wake_up_interruptible(&uart->drained);
}

/* As in the tty layer, what the client leaves is offered again when more arrives. */
static void hand_over_received(struct work_struct *work)
{
	struct sim_uart *uart = container_of(work, struct sim_uart, receive_work);
	unsigned int offered, taken;
	u8 bytes[64];

	do {
		scoped_guard(sim_board, uart->board)
			offered = kfifo_out_peek(&uart->received, bytes, sizeof(bytes));
		if (!offered)
			return;

		taken = serdev_controller_receive_buf(uart->controller, bytes, offered);
		scoped_guard(sim_board, uart->board)
			kfifo_skip_count(&uart->received, min(taken, kfifo_len(&uart->received)));
	} while (taken);
}

static struct sim_uart *to_uart(struct serdev_controller *controller)
{
	return serdev_controller_get_drvdata(controller);
}

static sim_serdev_result uart_write_buf(struct serdev_controller *controller, const u8 *bytes,
					size_t len)
{
	struct sim_uart *uart = to_uart(controller);
	struct sim_board *board = uart->board;

	scoped_guard(sim_board, board) {
		if (!uart->open)
			return 0;

		len = kfifo_in(&uart->buffer, bytes, len);
		uart->wakeup_wanted = true;
		board->units[0]->stats.messages++;
		sim_uart_advance(board, board->now);
	}

	/* Starting the transmitter wakes the writer if there is room, as its interrupt does. */
	uart_notify(board);

	return len;
}

static void uart_write_flush(struct serdev_controller *controller)
{
	struct sim_uart *uart = to_uart(controller);

	scoped_guard(sim_board, uart->board)
		kfifo_reset(&uart->buffer);
	uart_notify(uart->board);
}

static bool buffer_empty(struct sim_uart *uart)
{
	guard(sim_board)(uart->board);

	return kfifo_is_empty(&uart->buffer);
}

static bool transmitter_empty(struct sim_uart *uart)
{
	guard(sim_board)(uart->board);

	return kfifo_is_empty(&uart->fifo) && !uart->host.sending;
}

/* The tty layer sleeps until its buffer is empty; then the serial core polls the hardware. */
static void uart_wait_until_sent(struct serdev_controller *controller, long timeout)
{
	struct sim_uart *uart = to_uart(controller);
	unsigned long start;

	timeout = wait_event_interruptible_timeout(uart->drained, buffer_empty(uart),
						   timeout ?: MAX_SCHEDULE_TIMEOUT);
	if (timeout <= 0)
		return;

	if (!uart->flow_control) {
		long fifo_time = nsecs_to_jiffies((u64)FIFO_SIZE * uart->frame_ns +
						  20 * NSEC_PER_MSEC);

		timeout = min(timeout, 2 * fifo_time);
	}

	start = jiffies;
	while (!transmitter_empty(uart)) {
		msleep_interruptible(jiffies_to_msecs(1));
		if (signal_pending(current) || jiffies - start > timeout)
			break;
	}
}

static int uart_open(struct serdev_controller *controller)
{
	struct sim_uart *uart = to_uart(controller);

	guard(sim_board)(uart->board);
	uart->open = true;
	uart->flow_control = true;
	sim_uart_set_format(uart, OPENING_BAUD, SERDEV_PARITY_NONE);

	return 0;
}

static void uart_close(struct serdev_controller *controller)
{
	struct sim_uart *uart = to_uart(controller);

	scoped_guard(sim_board, uart->board) {
		uart->open = false;
		uart->wakeup_wanted = false;
		uart->unannounced = 0;
		kfifo_reset(&uart->received);
	}
	sim_flush_timer(uart->board);
	cancel_work_sync(&uart->receive_work);

	uart_wait_until_sent(controller, CLOSING_WAIT);

	guard(sim_board)(uart->board);
	kfifo_reset(&uart->buffer);
	kfifo_reset(&uart->fifo);
}

static void uart_set_flow_control(struct serdev_controller *controller, bool enable)
{
	struct sim_uart *uart = to_uart(controller);

	guard(sim_board)(uart->board);
	uart->flow_control = enable;
}

static int uart_set_parity(struct serdev_controller *controller, enum serdev_parity parity)
{
	struct sim_uart *uart = to_uart(controller);

	guard(sim_board)(uart->board);
	sim_uart_set_format(uart, uart->baud, parity);

	return 0;
}

/* The serial core answers a rate that it cannot make by keeping the old one. */
static unsigned int uart_set_baudrate(struct serdev_controller *controller, unsigned int baud)
{
	struct sim_uart *uart = to_uart(controller);

	guard(sim_board)(uart->board);
	if (baud && baud <= uart->max_baud)
		sim_uart_set_format(uart, baud, uart->parity);

	return uart->baud;
}

static int uart_get_tiocm(struct serdev_controller *controller)
{
	struct sim_uart *uart = to_uart(controller);
	struct sim_board *board = uart->board;

	guard(sim_board)(board);

	return TIOCM_DTR | TIOCM_RTS |
	       (sim_uart_cts_from(uart, board->now) == board->now ? TIOCM_CTS : 0);
}

static const struct serdev_controller_ops uart_ops = {
	.write_buf = uart_write_buf,
	.write_flush = uart_write_flush,
	.open = uart_open,
	.close = uart_close,
	.set_flow_control = uart_set_flow_control,
	.set_parity = uart_set_parity,
	.set_baudrate = uart_set_baudrate,
	.wait_until_sent = uart_wait_until_sent,
	.get_tiocm = uart_get_tiocm,
};

static int uart_init(struct sim_board *board)
{
	struct sim_uart *uart = devm_kzalloc(board->dev, sizeof(*uart), GFP_KERNEL);

	if (!uart)
		return -ENOMEM;

	sim_uart_init(uart, board);
	init_waitqueue_head(&uart->drained);
	INIT_WORK(&uart->receive_work, hand_over_received);

	return 0;
}

static void uart_remove(void *controller)
{
	serdev_controller_remove(controller);
	serdev_controller_put(controller);
}

static int uart_add(struct sim_board *board)
{
	struct sim_uart *uart = board->bus_data;
	int err;

	uart->controller = serdev_controller_alloc(board->dev, board->dev, 0);
	if (!uart->controller)
		return -ENOMEM;

	serdev_controller_set_drvdata(uart->controller, uart);
	uart->controller->ops = &uart_ops;
	err = serdev_controller_add(uart->controller);
	if (err) {
		serdev_controller_put(uart->controller);
		return err;
	}

	return devm_add_action_or_reset(board->dev, uart_remove, uart->controller);
}

const struct sim_bus sim_uart_bus = {
	.interface = SIM_UART,
	.init = uart_init,
	.add = uart_add,
	.advance = sim_uart_advance,
	.next_event = sim_uart_next_event,
	.notify = uart_notify,
};
