// SPDX-License-Identifier: GPL-2.0-only
/*
 * A serdev controller that behaves as serdev-ttyport does over the serial core
 * and a PL011. Each module's TXD feeds the next module, and the last the host.
 */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/kfifo.h>
#include <linux/property.h>
#include <linux/sched/signal.h>
#include <linux/serdev.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "board.h"

#define BUFFER_SIZE	4096
#define FIFO_SIZE	16
#define WAKEUP_LEVEL	256
#define CLOSING_WAIT	(30 * HZ)
#define OPENING_BAUD	9600

/* A PL011 interrupts at half a FIFO, or when it has heard nothing for 32 bits. */
#define IRQ_LEVEL	(FIFO_SIZE / 2)
#define RX_TIMEOUT_BITS	32

/* What a wrong rate or parity does to a byte. */
#define GARBLED(byte)	((u8)((byte) << 1 ^ 0x5a))

/* SBUSY is late; nobody says that the other families' outputs are. */
static const struct sim_timing gu7000_timing = { .busy_lag = 20000 };
static const struct sim_timing prompt_timing;

/**
 * struct transmitter - a shift register
 * @sending: it holds a byte
 * @byte: which
 * @start: when that began
 * @end: when it ends; while idle, the earliest that the next can begin
 */
struct transmitter {
	bool sending;
	u8 byte;
	u64 start;
	u64 end;
};

/**
 * struct sim_uart - the controller
 * @board: what it is part of
 * @controller: for the serdev core
 * @cts_wired: CTS is the first module's BUSY; otherwise it never clears
 * @max_baud: the fastest rate that it can make
 * @module_frame_ns: how long the modules take to send a byte
 * @open: a client has it open
 * @baud: its rate
 * @parity: its parity
 * @flow_control: it obeys CTS
 * @frame_ns: how long it takes to send a byte
 * @mismatch: why it and the modules do not understand each other, or NULL
 * @buffer: the serial core's transmit buffer
 * @fifo: the hardware's, which cannot be flushed
 * @host: its transmitter
 * @modules: the modules' transmitters
 * @wakeup_wanted: the client has written since it was last woken
 * @drained: woken when @buffer is empty
 * @received: bytes for the client
 * @unannounced: how many of them have raised no interrupt yet
 * @received_at: when the last arrived
 * @receive_work: hands them over
 */
struct sim_uart {
	struct sim_board *board;
	struct serdev_controller *controller;
	bool cts_wired;
	u32 max_baud;
	u32 module_frame_ns;
	bool open;
	u32 baud;
	enum serdev_parity parity;
	bool flow_control;
	u32 frame_ns;
	const char *mismatch;

	DECLARE_KFIFO(buffer, u8, BUFFER_SIZE);
	DECLARE_KFIFO(fifo, u8, FIFO_SIZE);
	struct transmitter host;
	struct transmitter modules[SIM_MAX_UNITS];
	bool wakeup_wanted;
	wait_queue_head_t drained;

	DECLARE_KFIFO(received, u8, BUFFER_SIZE);
	unsigned int unannounced;
	u64 received_at;
	struct work_struct receive_work;
};

static u32 frame_ns(u32 baud, bool parity)
{
	return div_u64((10ULL + parity) * NSEC_PER_SEC, baud);
}

static void set_format(struct sim_uart *uart, u32 baud, enum serdev_parity parity)
{
	const struct sim_config *config = &uart->board->units[0]->model->config;

	uart->baud = baud;
	uart->parity = parity;
	uart->frame_ns = frame_ns(baud, parity != SERDEV_PARITY_NONE);

	if (baud != config->baud)
		uart->mismatch = "wrong baud rate";
	else if (parity != (config->even_parity ? SERDEV_PARITY_EVEN : SERDEV_PARITY_NONE))
		uart->mismatch = "wrong parity";
	else
		uart->mismatch = NULL;
}

static void transmit(struct transmitter *tx, u64 start, u32 duration)
{
	tx->sending = true;
	tx->start = start;
	tx->end = start + duration;
}

static void start_reply(struct sim_uart *uart, unsigned int index, u64 now)
{
	struct transmitter *tx = &uart->modules[index];

	if (!tx->sending && sim_unit_reply(uart->board->units[index], &tx->byte))
		transmit(tx, max(now, tx->end), uart->module_frame_ns);
}

/* Ends @tx's byte at module @index, or at the host if that is past the last. */
static void arrive(struct sim_uart *uart, struct transmitter *tx, unsigned int index)
{
	struct sim_board *board = uart->board;

	tx->sending = false;
	if (index < board->nr_units) {
		sim_unit_receive(board->units[index], tx->start, tx->end, tx->byte);
		start_reply(uart, index, tx->end);
	} else if (uart->open) {
		kfifo_put(&uart->received, uart->mismatch ? GARBLED(tx->byte) : tx->byte);
		uart->unannounced++;
		uart->received_at = tx->end;
	}
}

/* The far end goes first, so that each transmitter is free for what reaches it. */
static void advance_modules(struct sim_uart *uart, u64 now)
{
	bool moved;

	do {
		moved = false;
		for (unsigned int i = uart->board->nr_units; i--;) {
			struct transmitter *tx = &uart->modules[i];

			if (tx->sending && tx->end <= now) {
				arrive(uart, tx, i + 1);
				start_reply(uart, i, tx->end);
				moved = true;
			}
		}
	} while (moved);
}

static u64 cts_clear_from(const struct sim_uart *uart, u64 time)
{
	return uart->cts_wired ? sim_unit_ready_from(uart->board->units[0], time) : SIM_NEVER;
}

/* When the idle transmitter can start its next byte. */
static u64 next_start(const struct sim_uart *uart)
{
	if (kfifo_is_empty(&uart->fifo))
		return SIM_NEVER;

	return uart->flow_control ? cts_clear_from(uart, uart->host.end) : uart->host.end;
}

static void fill_fifo(struct sim_uart *uart)
{
	u8 byte;

	while (!kfifo_is_full(&uart->fifo) && kfifo_get(&uart->buffer, &byte))
		kfifo_put(&uart->fifo, byte);
}

static void finish_byte(struct sim_uart *uart)
{
	advance_modules(uart, uart->host.end);
	if (uart->mismatch) {
		sim_violation(uart->board, SIM_FRAMING, uart->mismatch);
		uart->host.byte = GARBLED(uart->host.byte);
	}
	arrive(uart, &uart->host, 0);
}

static void uart_advance(struct sim_board *board, u64 now)
{
	struct sim_uart *uart = board->bus_data;
	struct transmitter *host = &uart->host;

	while (host->end <= now) {
		u64 start;

		if (host->sending)
			finish_byte(uart);

		fill_fifo(uart);
		start = next_start(uart);
		if (start > now || !kfifo_get(&uart->fifo, &host->byte)) {
			host->end = now;
			break;
		}
		transmit(host, start, uart->frame_ns);
	}
	fill_fifo(uart);
	advance_modules(uart, now);
}

/* When the host's transmitter will have sent half a FIFO, or all that it has. */
static u64 next_transmit_event(const struct sim_uart *uart)
{
	u64 start = uart->host.sending ? uart->host.end : next_start(uart);
	u64 bytes = umin(kfifo_len(&uart->fifo), IRQ_LEVEL);

	return start > KTIME_MAX ? SIM_NEVER : start + bytes * uart->frame_ns;
}

static u64 next_reply_event(const struct sim_uart *uart)
{
	unsigned int count = uart->board->nr_units;

	for (unsigned int i = count; i--;)
		if (uart->modules[i].sending)
			return uart->modules[i].end + (u64)(count - 1 - i) * uart->module_frame_ns;

	return SIM_NEVER;
}

static u64 next_receive_event(const struct sim_uart *uart)
{
	if (!uart->unannounced)
		return SIM_NEVER;
	if (uart->unannounced >= IRQ_LEVEL)
		return uart->received_at;

	return uart->received_at + (u64)RX_TIMEOUT_BITS * (NSEC_PER_SEC / uart->baud);
}

static u64 uart_next_event(struct sim_board *board)
{
	struct sim_uart *uart = board->bus_data;
	u64 next;

	/* A key or a port line may have given the module something to say. */
	start_reply(uart, 0, board->now);
	board->next_byte_at = uart->host.sending ? uart->host.end : next_start(uart);

	next = min(next_transmit_event(uart), next_receive_event(uart));

	return uart->host.sending ? next : min(next, next_reply_event(uart));
}

static void uart_notify(struct sim_board *board)
{
	struct sim_uart *uart = board->bus_data;
	bool wake_writer, drained;

	scoped_guard(sim_board, board) {
		if (next_receive_event(uart) <= board->now) {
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

static ssize_t uart_write_buf(struct serdev_controller *controller, const u8 *bytes, size_t len)
{
	struct sim_uart *uart = to_uart(controller);
	struct sim_board *board = uart->board;

	scoped_guard(sim_board, board) {
		if (!uart->open)
			return 0;

		len = kfifo_in(&uart->buffer, bytes, len);
		uart->wakeup_wanted = true;
		board->units[0]->stats.messages++;
		uart_advance(board, board->now);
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
	set_format(uart, OPENING_BAUD, SERDEV_PARITY_NONE);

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
	set_format(uart, uart->baud, parity);

	return 0;
}

/* The serial core answers a rate that it cannot make by keeping the old one. */
static unsigned int uart_set_baudrate(struct serdev_controller *controller, unsigned int baud)
{
	struct sim_uart *uart = to_uart(controller);

	guard(sim_board)(uart->board);
	if (baud && baud <= uart->max_baud)
		set_format(uart, baud, uart->parity);

	return uart->baud;
}

static int uart_get_tiocm(struct serdev_controller *controller)
{
	struct sim_uart *uart = to_uart(controller);
	struct sim_board *board = uart->board;

	guard(sim_board)(board);

	return TIOCM_DTR | TIOCM_RTS |
	       (cts_clear_from(uart, board->now) == board->now ? TIOCM_CTS : 0);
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
	const struct sim_config *config = &board->units[0]->model->config;
	struct sim_uart *uart = devm_kzalloc(board->dev, sizeof(*uart), GFP_KERNEL);

	if (!uart)
		return -ENOMEM;

	uart->board = board;
	uart->cts_wired = device_property_read_bool(board->dev, "cts");
	uart->max_baud = U32_MAX;
	device_property_read_u32(board->dev, "max-baud", &uart->max_baud);
	uart->module_frame_ns = frame_ns(config->baud, config->even_parity);
	set_format(uart, OPENING_BAUD, SERDEV_PARITY_NONE);
	INIT_KFIFO(uart->buffer);
	INIT_KFIFO(uart->fifo);
	INIT_KFIFO(uart->received);
	init_waitqueue_head(&uart->drained);
	INIT_WORK(&uart->receive_work, hand_over_received);

	board->bus_data = uart;
	board->timing = sim_is_family(board, &sim_gu7000) ? &gu7000_timing : &prompt_timing;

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
	.advance = uart_advance,
	.next_event = uart_next_event,
	.notify = uart_notify,
};
