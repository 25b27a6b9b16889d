// SPDX-License-Identifier: GPL-2.0-only
/* Builds a board from its device-tree node, and keeps its time. */

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "board.h"

/* Takes the lock, and brings the board up to the present. */
void sim_enter(struct sim_board *board)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&board->lock, flags);
	board->irq_flags = flags;
	board->now = ktime_get_ns();
	if (board->bus->advance)
		board->bus->advance(board, board->now);
}

/* A timer that turns out to be too early does no harm, so it is never put off. */
static void arm_timer(struct sim_board *board)
{
	u64 next = sim_gpio_next_event(board);

	if (board->bus->next_event)
		next = min(next, board->bus->next_event(board));
	if (next < board->timer_at && next < KTIME_MAX && !board->retired) {
		board->timer_at = next;
		hrtimer_start(&board->timer, next, HRTIMER_MODE_ABS_HARD);
	}
}

void sim_leave(struct sim_board *board)
{
	arm_timer(board);
	raw_spin_unlock_irqrestore(&board->lock, board->irq_flags);
}

/* As sim_leave(), with the pin clock stopped since sim_enter(). */
void sim_leave_pins(struct sim_board *board)
{
	arm_timer(board);
	board->overhead += ktime_get_ns() - board->now;
	raw_spin_unlock_irqrestore(&board->lock, board->irq_flags);
}

static enum hrtimer_restart timer_fired(struct hrtimer *timer)
{
	struct sim_board *board = container_of(timer, struct sim_board, timer);

	/* timer_at is still in the past, which keeps these from arming the timer. */
	if (board->bus->notify)
		board->bus->notify(board);
	sim_gpio_notify(board);

	scoped_guard(sim_board, board)
		board->timer_at = SIM_NEVER;

	return HRTIMER_NORESTART;
}

/* Waits for a notification that may be running on another CPU. */
void sim_flush_timer(struct sim_board *board)
{
	hrtimer_cancel(&board->timer);
	scoped_guard(sim_board, board)
		board->timer_at = SIM_NEVER;
}

void sim_sleep_until(u64 time)
{
	ktime_t expires = time;

	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&expires, HRTIMER_MODE_ABS));
}

/* What goes wrong on the wires is counted by the first module. */
void sim_violation(struct sim_board *board, enum sim_violation kind, const char *cause)
{
	if (board->units[0]->supplied)
		sim_violate(board->units[0]->model, kind, cause);
}

/* @since is by the pin clock, and 0 for something that has never happened. */
bool sim_too_soon(const struct sim_board *board, u64 since, u32 minimum)
{
	return since && sim_pin_clock(board) - since < (u64)minimum * board->slowness;
}

void sim_check_time(struct sim_board *board, u64 since, u32 minimum, const char *cause)
{
	if (sim_too_soon(board, since, minimum))
		sim_violation(board, SIM_PIN_TIMING, cause);
}

static int add_units(struct sim_board *board)
{
	struct device *dev = board->dev;
	struct sim_config config = {
		.interface = board->bus->interface,
		.even_parity = device_property_read_bool(dev, "even-parity"),
		.buffered = device_property_read_bool(dev, "buffered"),
		.packet_mode = device_property_read_bool(dev, "packet-mode"),
		.keypad = device_property_read_bool(dev, "keypad"),
		.web_mode = device_property_read_bool(dev, "web-mode"),
		.echo_decoded = device_property_read_bool(dev, "echo-decoded"),
		.splash = device_property_read_bool(dev, "splash"),
	};
	u32 addresses = BIT(0), port_inputs = 0xff;
	int err;

	device_property_read_string(dev, "model", &config.model);
	device_property_read_u32(dev, "width", &config.width);
	device_property_read_u32(dev, "height", &config.height);
	device_property_read_u32(dev, "baud", &config.baud);
	device_property_read_u32(dev, "port-inputs", &port_inputs);
	device_property_read_u32(dev, "addresses", &addresses);
	device_property_read_u32(dev, "pace-all", &config.pace.all);
	device_property_read_u32(dev, "pace-byte", &config.pace.byte);
	device_property_read_u32(dev, "pace-character", &config.pace.character);
	device_property_read_u32(dev, "pace-clear", &config.pace.clear);
	device_property_read_u32(dev, "pace-scroll", &config.pace.scroll);
	device_property_read_u32(dev, "pace-copy", &config.pace.copy);
	device_property_read_u32(dev, "pace-setting", &config.pace.setting);
	device_property_read_u32(dev, "pace-effect", &config.pace.effect);
	device_property_read_u32(dev, "quirks", &config.quirks);
	config.port_inputs = port_inputs;

	if (!addresses || hweight32(addresses) > SIM_MAX_UNITS)
		return dev_err_probe(dev, -EINVAL, "addresses must name 1 to %d modules\n",
				     SIM_MAX_UNITS);

	for (; addresses; addresses &= addresses - 1) {
		config.address = __ffs(addresses);
		err = sim_unit_add(board, &config);
		if (err)
			return dev_err_probe(dev, err, "no such module can be built\n");
	}

	return 0;
}

static void init_timer(struct sim_board *board)
{
	board->timer_at = SIM_NEVER;
	hrtimer_setup(&board->timer, timer_fired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
}

/* Parks the timer for good, before what it would touch is freed. */
static void retire_timer(void *data)
{
	struct sim_board *board = data;

	scoped_guard(sim_board, board)
		board->retired = true;
	hrtimer_cancel(&board->timer);
}

static int board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct sim_board *board;
	int err;

	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;

	board->dev = dev;
	board->bus = device_get_match_data(dev);
	board->falling_edge = device_property_read_bool(dev, "falling-edge");
	board->supply_on = !device_property_read_bool(dev, "regulator");
	board->next_byte_at = SIM_NEVER;
	board->slowness = 1;
	device_property_read_u32(dev, "slowness", &board->slowness);
	raw_spin_lock_init(&board->lock);
	init_timer(board);

	/* The models were switched on at time 0, and emulation boots faster than they do. */
	sim_sleep_until(NSEC_PER_SEC);

	err = add_units(board);
	if (err)
		return err;

	/* Removal runs backwards: the display goes first, while its module still works. */
	return board->bus->init(board) ?:
	       sim_gpio_add(board) ?:
	       devm_add_action_or_reset(dev, retire_timer, board) ?:
	       sim_supply_add(board) ?:
	       sim_debugfs_add(board) ?:
	       board->bus->add(board);
}

static const struct of_device_id board_ids[] = {
	{ .compatible = "vfd-sim-uart", .data = &sim_uart_bus },
	{ .compatible = "vfd-sim-adapter", .data = &sim_adapter_bus },
	{ .compatible = "vfd-sim-spi", .data = &sim_spi_bus },
	{ .compatible = "vfd-sim-i2c", .data = &sim_i2c_bus },
	{ .compatible = "vfd-sim-parallel", .data = &sim_parallel_bus },
	{ .compatible = "vfd-sim-i80", .data = &sim_parallel_bus },
	{ .compatible = "vfd-sim-m68", .data = &sim_parallel_bus },
	{ }
};

struct platform_driver sim_board_driver = {
	.probe = board_probe,
	.driver = {
		.name = "vfd-sim",
		.of_match_table = board_ids,
		.suppress_bind_attrs = true,
	},
};
