// SPDX-License-Identifier: GPL-2.0-only
/* An SPI controller that can do what a Raspberry Pi's can, and no more. */

#include <linux/bitrev.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "board.h"

/* What the host reads while nothing drives MISO. */
#define MISO_IDLE	0xff

/* What a wrong mode or too fast a clock does to a byte. */
#define SLIPPED(byte)	((u8)((byte) << 1 | 1))

enum select_rule { SELECT_NONE, SELECT_LOW, SELECT_EACH_BYTE };

struct spi_port {
	u32 mode;
	u32 max_hz;
	bool lsb_first;
	enum select_rule select;
	struct sim_timing timing;
};

static const struct spi_port gu7003_port = {
	.mode = SPI_MODE_3,
	.max_hz = 2000000,
	.lsb_first = true,
	.select = SELECT_NONE,
	.timing = { .busy_lag = 20000 },
};

static const struct spi_port gu800_port = {
	.mode = SPI_MODE_3,
	.max_hz = 5000000,
	.select = SELECT_EACH_BYTE,
	.timing = { .setup = 40, .hold = 150, .pulse = 80 },
};

static const struct spi_port k610_port = {
	.mode = SPI_MODE_0,
	.max_hz = 500000,
	.select = SELECT_LOW,
	.timing = { .after_busy = 10000 },
};

/**
 * struct sim_spi - the controller
 * @port: what the module expects
 * @selected: CS is low
 * @bytes_selected: bytes since it fell
 * @cs_changed_at: when it last changed, by the pin clock
 * @last_clock_at: when the last transfer ended, likewise
 * @garbled: why the module cannot follow the present transfer, or NULL
 */
struct sim_spi {
	struct spi_port port;
	bool selected;
	unsigned int bytes_selected;
	u64 cs_changed_at;
	u64 last_clock_at;
	const char *garbled;
};

static struct sim_board *to_board(struct spi_controller *controller)
{
	return spi_controller_get_devdata(controller);
}

static void sim_spi_set_cs(struct spi_device *device, bool high)
{
	struct sim_board *board = to_board(device->controller);
	const struct sim_timing *timing = board->timing;
	struct sim_spi *spi = board->bus_data;
	bool selected = !high && !(device->mode & SPI_NO_CS);

	guard(sim_pins)(board);
	if (selected == spi->selected)
		return;

	if (selected)
		sim_check_time(board, spi->cs_changed_at, timing->pulse, "CS was high too briefly");
	else
		sim_check_time(board, spi->last_clock_at, timing->hold,
			       "CS rose too soon after the last clock");
	sim_check_time(board, board->gpio.changed_at[LINE_DC], timing->setup,
		       "C/D changed together with CS");

	spi->selected = selected;
	spi->bytes_selected = 0;
	spi->cs_changed_at = sim_pin_clock(board);
}

static void spi_pins_changed(struct sim_board *board, u32 changed, u32 turned)
{
	const struct sim_spi *spi = board->bus_data;

	if (changed & LINE(DC))
		sim_check_time(board, spi->cs_changed_at, board->timing->setup,
			       "C/D changed together with CS");
}

static bool is_selected(struct sim_board *board)
{
	struct sim_spi *spi = board->bus_data;

	if (spi->port.select != SELECT_NONE && !spi->selected) {
		sim_violation(board, SIM_CHIP_SELECT, "a byte was sent while CS was high");
		return false;
	}
	if (spi->port.select == SELECT_EACH_BYTE && spi->bytes_selected++) {
		sim_violation(board, SIM_CHIP_SELECT, "CS did not rise between bytes");
		return false;
	}

	return true;
}

static u8 convert(const struct sim_spi *spi, u8 byte)
{
	if (spi->garbled)
		byte = SLIPPED(byte);

	return spi->port.lsb_first ? bitrev8(byte) : byte;
}

static bool spi_exchange(struct sim_board *board, unsigned int index, u64 start, u64 end)
{
	const struct sim_burst *burst = board->burst;
	const struct sim_spi *spi = board->bus_data;
	struct sim_unit *unit = board->units[0];
	u8 answer = MISO_IDLE;

	if (sim_unit_bus_error(unit))
		return false;

	if (is_selected(board)) {
		if (spi->garbled)
			sim_violation(board, SIM_FRAMING, spi->garbled);
		/* An answer leaves during a later byte than the one that asked for it. */
		if (sim_unit_reply(unit, &answer))
			answer = convert(spi, answer);
		sim_unit_receive(unit, start, end, convert(spi, burst->tx ? burst->tx[index] : 0));
	}
	if (burst->rx)
		burst->rx[index] = answer;

	return true;
}

static int sim_spi_transfer_one(struct spi_controller *controller, struct spi_device *device,
				struct spi_transfer *transfer)
{
	struct sim_board *board = to_board(controller);
	struct sim_spi *spi = board->bus_data;
	struct sim_burst burst = {
		.exchange = spi_exchange,
		.tx = transfer->tx_buf,
		.rx = transfer->rx_buf,
		.len = transfer->len,
		.byte_ns = div_u64(8ULL * NSEC_PER_SEC, transfer->speed_hz),
	};
	bool moved;

	transfer->effective_speed_hz = transfer->speed_hz;

	guard(sim_pins)(board);
	if ((device->mode & SPI_MODE_X_MASK) != spi->port.mode)
		spi->garbled = "wrong SPI mode";
	else if (transfer->speed_hz > spi->port.max_hz)
		spi->garbled = "the SPI clock is too fast";
	else
		spi->garbled = NULL;
	sim_check_time(board, spi->cs_changed_at, board->timing->setup,
		       "the first clock came too soon after CS");

	moved = sim_burst_run(board, &burst);
	spi->last_clock_at = sim_pin_clock(board);

	return moved ? 0 : -EIO;
}

static int sim_spi_prepare_message(struct spi_controller *controller, struct spi_message *message)
{
	struct sim_board *board = to_board(controller);

	guard(sim_board)(board);
	board->units[0]->stats.messages++;

	return 0;
}

static int spi_init(struct sim_board *board)
{
	struct sim_spi *spi = devm_kzalloc(board->dev, sizeof(*spi), GFP_KERNEL);

	if (!spi)
		return -ENOMEM;

	if (sim_is_family(board, &sim_gu7000)) {
		spi->port = gu7003_port;
	} else if (sim_is_family(board, &sim_gu800)) {
		spi->port = gu800_port;
	} else {
		spi->port = k610_port;
		spi->port.lsb_first = device_property_read_bool(board->dev, "lsb-first");
		if (board->falling_edge)
			spi->port.mode = SPI_MODE_2;
	}
	board->bus_data = spi;
	board->timing = &spi->port.timing;

	return 0;
}

static int spi_add(struct sim_board *board)
{
	struct spi_controller *controller = devm_spi_alloc_host(board->dev, 0);

	if (!controller)
		return -ENOMEM;

	spi_controller_set_devdata(controller, board);
	controller->dev.of_node = board->dev->of_node;
	controller->bus_num = -1;
	controller->num_chipselect = 1;
	controller->max_speed_hz = 125000000;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->prepare_message = sim_spi_prepare_message;
	controller->set_cs = sim_spi_set_cs;
	controller->transfer_one = sim_spi_transfer_one;

	return devm_spi_register_controller(board->dev, controller);
}

const struct sim_bus sim_spi_bus = {
	.interface = SIM_SPI,
	.init = spi_init,
	.add = spi_add,
	.advance = sim_burst_advance,
	.pins_changed = spi_pins_changed,
};
