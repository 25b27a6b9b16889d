// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO controller, and the pins that do not depend on the bus: reset, BUSY and FRP. */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/math64.h>
#include <linux/module.h>
#include <linux/property.h>

#include "board.h"

/* FRP comes at 140 Hz, and is low for 6 ms. */
#define FRP_PERIOD_NS	(NSEC_PER_SEC / 140)
#define FRP_LOW_NS	(6 * NSEC_PER_MSEC)

#define MODULE_OUTPUTS	(LINE(BUSY) | LINE(FRP))

static u32 frp_phase(u64 time)
{
	u32 phase;

	div_u64_rem(time, FRP_PERIOD_NS, &phase);
	return phase;
}

bool sim_gpio_frp(const struct sim_board *board, u64 time)
{
	const struct sim_unit *unit = board->units[0];

	if (!sim_is_family(board, &sim_gu800) || !sim_unit_running(unit) ||
	    !sim_unit_connected(unit))
		return false;

	return unit->faults & BIT(FAULT_STUCK) || frp_phase(time) >= FRP_LOW_NS;
}

/* The serial ports that have RS-232 polarity pull their BUSY pin low. */
static bool busy_is_low(const struct sim_board *board)
{
	const struct sim_config *config = &board->units[0]->model->config;

	return config->interface == SIM_UART && !sim_is_family(board, &sim_k610) &&
	       strcmp(config->model, "gu-7003");
}

u32 sim_gpio_module_levels(const struct sim_board *board)
{
	u32 levels = board->gpio.levels & ~MODULE_OUTPUTS;

	if (sim_unit_ready_from(board->units[0], board->now) > board->now)
		levels |= LINE(BUSY);
	if (sim_gpio_frp(board, board->now))
		levels |= LINE(FRP);

	return levels ^ (board->gpio.idle & LINE(BUSY));
}

u32 sim_gpio_host_levels(const struct sim_board *board)
{
	return sim_gpio_module_levels(board) ^ board->gpio.inverted;
}

/* The K610's datasheet gives no width that can be read. */
static u32 reset_pulse_ns(const struct sim_board *board)
{
	if (sim_is_family(board, &sim_gu7000))
		return 1000 * NSEC_PER_USEC;

	return sim_is_family(board, &sim_gu800) ? 1500 * NSEC_PER_USEC : 0;
}

static void follow_reset(struct sim_board *board)
{
	struct sim_unit *unit = board->units[0];
	struct sim_gpio *gpio = &board->gpio;

	if (!(gpio->levels & LINE(RESET))) {
		gpio->reset_at = board->now;
		return;
	}

	if (board->now - gpio->reset_at < (u64)reset_pulse_ns(board) * board->slowness)
		sim_violation(board, SIM_PIN_TIMING, "the reset pulse was too short");
	if (unit->supplied) {
		unit->stats.resets++;
		sim_unit_restart(unit, board->now, false);
	}
}

static void take_time(const struct sim_gpio *gpio)
{
	might_sleep_if(gpio->chip.can_sleep);
	if (gpio->chip.can_sleep && gpio->delay_us)
		sim_sleep_until(ktime_get_ns() + gpio->delay_us * NSEC_PER_USEC);
}

/* Sets the lines in @mask to @values, makes @outputs outputs and @inputs inputs, all at once. */
static int drive(struct gpio_chip *chip, u32 mask, u32 values, u32 outputs, u32 inputs)
{
	struct sim_board *board = gpiochip_get_data(chip);
	struct sim_gpio *gpio = &board->gpio;
	u32 levels, changed, turned;

	take_time(gpio);

	guard(sim_pins)(board);
	turned = (outputs & ~gpio->outputs) | (inputs & gpio->outputs);
	gpio->outputs ^= turned;
	gpio->values = (gpio->values & ~mask) | (values & mask);

	levels = ((gpio->values ^ gpio->inverted) & gpio->outputs) | (gpio->idle & ~gpio->outputs);
	changed = levels ^ gpio->levels;
	gpio->levels = levels;
	for (u32 lines = changed | (turned & DATA_LINES); lines; lines &= lines - 1)
		gpio->changed_at[__ffs(lines)] = sim_pin_clock(board);

	if (turned & outputs & MODULE_OUTPUTS)
		sim_violation(board, SIM_CONTENTION, "the host drove BUSY or FRP");
	if (changed & LINE(RESET))
		follow_reset(board);
	if (changed | turned && board->bus->pins_changed)
		board->bus->pins_changed(board, changed, turned);

	return 0;
}

static int sim_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return drive(chip, 0, 0, 0, BIT(line));
}

static int sim_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	return drive(chip, BIT(line), value ? ALL_LINES : 0, BIT(line), 0);
}

/* Older kernels' setters return nothing. */
#define SET_RESULT typeof(((struct gpio_chip *)NULL)->set(NULL, 0, 0))

static SET_RESULT sim_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	return (SET_RESULT)drive(chip, BIT(line), value ? ALL_LINES : 0, 0, 0);
}

static SET_RESULT sim_gpio_set_multiple(struct gpio_chip *chip, unsigned long *mask,
					unsigned long *values)
{
	return (SET_RESULT)drive(chip, *mask, *values, 0, 0);
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct sim_board *board = gpiochip_get_data(chip);
	const struct sim_gpio *gpio = &board->gpio;

	take_time(gpio);

	guard(sim_board)(board);
	if (BIT(line) & DATA_LINES & ~gpio->outputs && board->bus->read_data)
		return board->bus->read_data(board, line) ^ !!(gpio->inverted & BIT(line));

	return !!(sim_gpio_host_levels(board) & BIT(line));
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	const struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);

	return READ_ONCE(gpio->outputs) & BIT(line) ? GPIO_LINE_DIRECTION_OUT :
						      GPIO_LINE_DIRECTION_IN;
}

static void find_edges(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;
	u32 levels = sim_gpio_host_levels(board);
	u32 wanted = (levels & gpio->irq_rising) | (~levels & gpio->irq_falling);

	gpio->irq_pending |= (levels ^ gpio->irq_levels) & wanted & gpio->irq_enabled;
	gpio->irq_levels = levels;
}

static u64 next_busy_edge(const struct sim_board *board)
{
	const struct sim_unit *unit = board->units[0];

	if (unit->busy_until <= board->now)
		return board->next_byte_at;

	return min(board->next_byte_at,
		   unit->busy_from > board->now ? unit->busy_from : unit->busy_until);
}

static u64 next_frp_edge(const struct sim_board *board)
{
	u32 phase = frp_phase(board->now);

	return board->now - phase + (phase < FRP_LOW_NS ? FRP_LOW_NS : FRP_PERIOD_NS);
}

/* When an interrupt may next be due. */
u64 sim_gpio_next_event(struct sim_board *board)
{
	const struct sim_gpio *gpio = &board->gpio;

	if (!gpio->irq_enabled)
		return SIM_NEVER;

	find_edges(board);
	if (gpio->irq_pending)
		return board->now;

	return min(gpio->irq_enabled & LINE(BUSY) ? next_busy_edge(board) : SIM_NEVER,
		   gpio->irq_enabled & LINE(FRP) ? next_frp_edge(board) : SIM_NEVER);
}

void sim_gpio_notify(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;
	unsigned long pending;
	unsigned int line;

	if (!READ_ONCE(gpio->irq_enabled))
		return;

	scoped_guard(sim_board, board) {
		find_edges(board);
		pending = gpio->irq_pending;
		gpio->irq_pending = 0;
	}

	for_each_set_bit(line, &pending, NR_LINES)
		generic_handle_domain_irq(gpio->chip.irq.domain, line);
}

static struct sim_board *irq_to_board(struct irq_data *data)
{
	return gpiochip_get_data(irq_data_get_irq_chip_data(data));
}

static void sim_irq_mask(struct irq_data *data)
{
	struct sim_board *board = irq_to_board(data);

	scoped_guard(sim_board, board) {
		board->gpio.irq_enabled &= ~BIT(irqd_to_hwirq(data));
		board->gpio.irq_pending &= board->gpio.irq_enabled;
	}
	gpiochip_disable_irq(&board->gpio.chip, irqd_to_hwirq(data));
}

static void sim_irq_unmask(struct irq_data *data)
{
	struct sim_board *board = irq_to_board(data);

	gpiochip_enable_irq(&board->gpio.chip, irqd_to_hwirq(data));

	guard(sim_board)(board);
	find_edges(board);
	board->gpio.irq_enabled |= BIT(irqd_to_hwirq(data));
}

/* Delivering an edge has cleared it already. */
static void sim_irq_ack(struct irq_data *data)
{
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_board *board = irq_to_board(data);
	struct sim_gpio *gpio = &board->gpio;
	u32 line = BIT(irqd_to_hwirq(data));

	if (!(line & MODULE_OUTPUTS) || type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	guard(sim_board)(board);
	gpio->irq_rising = (gpio->irq_rising & ~line) | (type & IRQ_TYPE_EDGE_RISING ? line : 0);
	gpio->irq_falling = (gpio->irq_falling & ~line) | (type & IRQ_TYPE_EDGE_FALLING ? line : 0);

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "vfd-sim",
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_ack = sim_irq_ack,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

int sim_gpio_add(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;
	struct gpio_chip *chip = &gpio->chip;
	struct device *dev = board->dev;

	device_property_read_u32(dev, "inverted", &gpio->inverted);
	device_property_read_u32(dev, "gpio-delay-us", &gpio->delay_us);

	gpio->idle = LINE(WR) | LINE(RD) | LINE(RESET);
	if (board->falling_edge)
		gpio->idle |= LINE(ENABLE);
	if (busy_is_low(board))
		gpio->idle |= LINE(BUSY);
	gpio->levels = gpio->idle;

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = NR_LINES;
	chip->can_sleep = device_property_read_bool(dev, "sleeping-gpio");
	chip->get_direction = sim_gpio_get_direction;
	chip->direction_input = sim_gpio_input;
	chip->direction_output = sim_gpio_output;
	chip->get = sim_gpio_get;
	chip->set = sim_gpio_set;
	chip->set_multiple = sim_gpio_set_multiple;
	if (!chip->can_sleep) {
		gpio_irq_chip_set_chip(&chip->irq, &sim_irq_chip);
		chip->irq.handler = handle_edge_irq;
	}

	return devm_gpiochip_add_data(dev, chip, board);
}
