// SPDX-License-Identifier: GPL-2.0-only
/* The regulator that feeds a board's modules. */

#include <linux/err.h>
#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "board.h"

static int supply_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_board *board = rdev_get_drvdata(rdev);

	guard(sim_board)(board);
	board->supply_on = on;
	for (unsigned int i = 0; i < board->nr_units; i++)
		sim_unit_update_power(board->units[i], board->now);

	return 0;
}

static int supply_enable(struct regulator_dev *rdev)
{
	return supply_switch(rdev, true);
}

static int supply_disable(struct regulator_dev *rdev)
{
	return supply_switch(rdev, false);
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	const struct sim_board *board = rdev_get_drvdata(rdev);

	return board->supply_on;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

static const struct regulator_desc supply_desc = {
	.name = "vcc",
	.type = REGULATOR_VOLTAGE,
	.ops = &supply_ops,
	.owner = THIS_MODULE,
};

static const struct regulator_init_data supply_init_data = {
	.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
};

int sim_supply_add(struct sim_board *board)
{
	const struct regulator_config config = {
		.dev = board->dev,
		.of_node = board->dev->of_node,
		.init_data = &supply_init_data,
		.driver_data = board,
	};

	/* Without a regulator the modules are always on. */
	if (board->supply_on)
		return 0;

	return PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, &supply_desc, &config));
}
