// SPDX-License-Identifier: GPL-2.0-only
/* The modules' parallel ports: what they make of edges on the GPIO lines. */

#include <linux/of_platform.h>
#include <linux/property.h>

#include "board.h"

/* The GU-7000's status read. */
#define READ_PULSE_NS	100
#define READ_VALID_NS	80
#define READ_RELEASE_NS	30

/* D0 to D6 are indefinite during it, so they must not look like zeros. */
#define STATUS_NOISE	0x55

/**
 * struct parallel_port - how a module takes a byte
 * @strobe: the line that it is pulsed in with
 * @active_high: the pulse is high
 * @leading: the byte is taken at the pulse's start, not at its end
 * @qualifiers: the other lines that must be steady around that edge
 * @read_mask: the lines that decide whether the module drives D0 to D7
 * @read_levels: their levels when it does
 * @timing: the minimum times
 */
struct parallel_port {
	enum sim_line strobe;
	bool active_high;
	bool leading;
	u32 qualifiers;
	u32 read_mask;
	u32 read_levels;
	struct sim_timing timing;
};

static const struct parallel_port gu7000_port = {
	.strobe = LINE_WR,
	.read_mask = LINE(RD),
	.timing = { .setup = 50, .hold = 10, .pulse = 100, .after_busy = 1500, .busy_lag = 100 },
};

static const struct parallel_port i80_port = {
	.strobe = LINE_WR,
	.qualifiers = LINE(DC) | LINE(CS),
	.read_mask = LINE(RD) | LINE(CS),
	.timing = { .setup = 40, .pulse = 150 },
};

/* Nobody states the M68 times, so they are the i80's. */
static const struct parallel_port m68_port = {
	.strobe = LINE_ENABLE,
	.active_high = true,
	.qualifiers = LINE(DC) | LINE(CS) | LINE(RW),
	.read_mask = LINE(ENABLE) | LINE(RW) | LINE(CS),
	.read_levels = LINE(ENABLE) | LINE(RW),
	.timing = { .setup = 40, .pulse = 150 },
};

/* MB's lag is not stated either: it takes as long as the data must be held. */
static const struct parallel_port k610_port = {
	.strobe = LINE_ENABLE,
	.active_high = true,
	.leading = true,
	.timing = { .setup = 125, .hold = 250, .pulse = 125, .after_busy = 10000, .busy_lag = 250 },
};

/**
 * struct sim_parallel - a port's state
 * @port: its rules
 * @pulse_start: when the strobe last began
 * @pulse_at: the same by the pin clock, as are the other times
 * @taken_at: when the last byte was taken
 * @reading: the module drives the data lines
 * @read_changed_at: when that began or ended
 */
struct sim_parallel {
	struct parallel_port port;
	u64 pulse_start;
	u64 pulse_at;
	u64 taken_at;
	bool reading;
	u64 read_changed_at;
};

static void take_byte(struct sim_board *board)
{
	struct sim_parallel *parallel = board->bus_data;
	const struct parallel_port *port = &parallel->port;
	const struct sim_gpio *gpio = &board->gpio;
	unsigned long steady = DATA_LINES | port->qualifiers;
	unsigned int line;
	u64 newest = 0;

	/* The M68's strobe serves reads too. */
	if (gpio->levels & port->qualifiers & LINE(RW))
		return;
	if (gpio->levels & port->qualifiers & LINE(CS)) {
		sim_violation(board, SIM_CHIP_SELECT, "a byte was strobed while CS was high");
		return;
	}

	for_each_set_bit(line, &steady, NR_LINES)
		newest = max(newest, gpio->changed_at[line]);
	sim_check_time(board, newest, port->timing.setup, "a line was not set up for the strobe");
	if (~gpio->outputs & DATA_LINES)
		sim_violation(board, SIM_PIN_TIMING, "the data lines were not driven");

	parallel->taken_at = sim_pin_clock(board);
	sim_unit_receive(board->units[0], parallel->pulse_start, board->now,
			 gpio->levels & DATA_LINES);
}

static void follow_strobe(struct sim_board *board)
{
	struct sim_parallel *parallel = board->bus_data;
	const struct parallel_port *port = &parallel->port;
	bool begins = !!(board->gpio.levels & BIT(port->strobe)) == port->active_high;

	if (begins) {
		parallel->pulse_start = board->now;
		parallel->pulse_at = sim_pin_clock(board);
	} else {
		sim_check_time(board, parallel->pulse_at, port->timing.pulse,
			       "the strobe was too short");
	}

	if (begins == port->leading)
		take_byte(board);
}

static void follow_read(struct sim_board *board, u32 changed)
{
	struct sim_parallel *parallel = board->bus_data;
	const struct parallel_port *port = &parallel->port;
	bool reading = port->read_mask &&
		       (board->gpio.levels & port->read_mask) == port->read_levels;
	u32 driven = board->gpio.outputs & DATA_LINES;

	if (reading != parallel->reading) {
		if (!reading)
			sim_check_time(board, parallel->read_changed_at, READ_PULSE_NS,
				       "the read pulse was too short");
		parallel->reading = reading;
		parallel->read_changed_at = sim_pin_clock(board);
	}

	if (driven && reading)
		sim_violation(board, SIM_CONTENTION, "the host drove a data line during a read");
	else if (driven & changed &&
		 sim_too_soon(board, parallel->read_changed_at, READ_RELEASE_NS))
		sim_violation(board, SIM_CONTENTION,
			      "the host drove a data line too soon after a read");
}

static void parallel_pins_changed(struct sim_board *board, u32 changed, u32 turned)
{
	const struct sim_parallel *parallel = board->bus_data;
	const struct parallel_port *port = &parallel->port;

	if ((changed | turned) & DATA_LINES || changed & port->qualifiers)
		sim_check_time(board, parallel->taken_at, port->timing.hold,
			       "a line was not held after the strobe");
	follow_read(board, changed | turned);
	if (changed & BIT(port->strobe))
		follow_strobe(board);
}

static bool parallel_read_data(struct sim_board *board, enum sim_line line)
{
	const struct sim_parallel *parallel = board->bus_data;

	/* A line that floats keeps the charge that it was left with. */
	if (!parallel->reading)
		return (board->gpio.values ^ board->gpio.inverted) & BIT(line);
	if (line != LINE_D7 || !sim_is_family(board, &sim_gu7000))
		return STATUS_NOISE & BIT(line);

	sim_check_time(board, parallel->read_changed_at, READ_VALID_NS,
		       "D7 was read before it was valid");

	return sim_unit_ready_from(board->units[0], board->now) > board->now;
}

static int parallel_init(struct sim_board *board)
{
	struct sim_parallel *parallel = devm_kzalloc(board->dev, sizeof(*parallel), GFP_KERNEL);

	if (!parallel)
		return -ENOMEM;

	if (sim_is_family(board, &sim_gu7000)) {
		parallel->port = gu7000_port;
	} else if (sim_is_family(board, &sim_k610)) {
		parallel->port = k610_port;
		parallel->port.active_high = !board->falling_edge;
	} else if (of_device_is_compatible(board->dev->of_node, "vfd-sim-m68")) {
		parallel->port = m68_port;
	} else {
		parallel->port = i80_port;
	}
	board->bus_data = parallel;
	board->timing = &parallel->port.timing;

	return 0;
}

static int parallel_add(struct sim_board *board)
{
	return devm_of_platform_populate(board->dev);
}

const struct sim_bus sim_parallel_bus = {
	.interface = SIM_PARALLEL,
	.init = parallel_init,
	.add = parallel_add,
	.pins_changed = parallel_pins_changed,
	.read_data = parallel_read_data,
};
