// SPDX-License-Identifier: GPL-2.0-only
/* A 100 kHz I2C adapter with a K610 on it. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/property.h>

#include "board.h"

/* Eight bits and the acknowledgment. */
#define BYTE_NS		(9 * 10 * NSEC_PER_USEC)

/* The bus has pull-ups. */
#define SDA_IDLE	0xff

static const struct sim_timing i2c_timing = { .after_busy = 10000 };

struct sim_i2c {
	struct i2c_adapter adapter;
	u32 address;
};

static bool acknowledges(const struct sim_unit *unit)
{
	return sim_unit_running(unit) && sim_unit_connected(unit) &&
	       !(unit->faults & BIT(FAULT_BUS_ERROR));
}

static bool exchange_address(struct sim_board *board, unsigned int index, u64 start, u64 end)
{
	const struct sim_i2c *i2c = board->bus_data;

	sim_unit_count_wire(board->units[0], start, end);

	return board->burst->tx[index] == i2c->address && acknowledges(board->units[0]);
}

static bool exchange_data(struct sim_board *board, unsigned int index, u64 start, u64 end)
{
	const struct sim_burst *burst = board->burst;
	struct sim_unit *unit = board->units[0];

	if (!acknowledges(unit) || sim_unit_bus_error(unit))
		return false;

	/* The module's hardware shifts a byte in, so only its end need find it ready. */
	sim_unit_count_wire(unit, start, end);
	if (burst->tx)
		sim_unit_receive(unit, end, end, burst->tx[index]);
	else if (!sim_unit_reply(unit, &burst->rx[index]))
		burst->rx[index] = SDA_IDLE;

	return true;
}

static bool move_message(struct sim_board *board, const struct i2c_msg *message)
{
	const u8 address = message->addr;
	struct sim_burst head = {
		.exchange = exchange_address,
		.tx = &address,
		.len = 1,
		.byte_ns = BYTE_NS,
	};
	struct sim_burst body = {
		.exchange = exchange_data,
		.tx = message->flags & I2C_M_RD ? NULL : message->buf,
		.rx = message->buf,
		.len = message->len,
		.byte_ns = BYTE_NS,
	};

	return sim_burst_run(board, &head) && (!body.len || sim_burst_run(board, &body));
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct sim_board *board = i2c_get_adapdata(adapter);

	guard(sim_board)(board);
	board->units[0]->stats.messages++;
	for (int i = 0; i < count; i++)
		if (!move_message(board, &messages[i]))
			return -EREMOTEIO;

	return count;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static int i2c_init(struct sim_board *board)
{
	struct sim_i2c *i2c = devm_kzalloc(board->dev, sizeof(*i2c), GFP_KERNEL);

	if (!i2c)
		return -ENOMEM;

	board->bus_data = i2c;
	board->timing = &i2c_timing;

	return device_property_read_u32(board->dev, "i2c-address", &i2c->address);
}

static int i2c_add(struct sim_board *board)
{
	struct sim_i2c *i2c = board->bus_data;
	struct i2c_adapter *adapter = &i2c->adapter;

	strscpy(adapter->name, dev_name(board->dev), sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->algo = &sim_i2c_algorithm;
	adapter->dev.parent = board->dev;
	adapter->dev.of_node = board->dev->of_node;
	i2c_set_adapdata(adapter, board);

	return devm_i2c_add_adapter(board->dev, adapter);
}

const struct sim_bus sim_i2c_bus = {
	.interface = SIM_I2C,
	.init = i2c_init,
	.add = i2c_add,
	.advance = sim_burst_advance,
};
