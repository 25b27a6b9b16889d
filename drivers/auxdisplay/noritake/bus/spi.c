// SPDX-License-Identifier: GPL-2.0-only
/* Noritake Itron VFD modules on SPI */

#include <linux/bitrev.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "../probe/probe.h"

/* One SPI message carries at most this many bytes. */
#define VFD_SPI_BATCH		64
/* This is the assumed overhead of a transfer on a Raspberry Pi. Only cost estimates use it. */
#define VFD_SPI_OVERHEAD_NS	10000

/* The module prints a spare byte as a character. BUSY is not read, so this time is assumed. */
#define VFD_SPI_SPARE_US	3000

/* The GU-800's chip select times (datasheet 10.3.1) are assumed from public sources. */
#define VFD_CS_SETUP_NS		40
#define VFD_CS_HOLD_NS		150
#define VFD_CS_HIGH_NS		80

struct vfd_spi {
	struct spi_device *spi;
	struct gpio_desc *dc;		/* the C/D line, or NULL */
	int dc_level;			/* -1 if it is not known */
	bool bitrev;			/* done in software, since a Pi cannot send LSB first */
	bool cs_off;			/* chip select stays inactive during transfers */
	struct spi_transfer transfers[VFD_SPI_BATCH];	/* one per byte, so CS rises between */

	u8 tx[VFD_SPI_BATCH] __aligned(ARCH_DMA_MINALIGN);

	u8 rx __aligned(ARCH_DMA_MINALIGN);
};

static u8 vfd_spi_bit_order(const struct vfd_spi *priv, u8 byte)
{
	return priv->bitrev ? bitrev8(byte) : byte;
}

static int vfd_spi_exchange(struct vfd_spi *priv, const u8 *bytes, unsigned int len, u8 *rx)
{
	for (unsigned int i = 0; i < len; i++) {
		priv->tx[i] = vfd_spi_bit_order(priv, bytes[i]);
		priv->transfers[i] = (struct spi_transfer){
			.tx_buf = &priv->tx[i],
			.rx_buf = rx,
			.len = 1,
			.cs_off = priv->cs_off,
			/* On the last transfer, cs_change would keep CS active instead. */
			.cs_change = i + 1 < len,
			.cs_change_delay = { VFD_CS_HIGH_NS, SPI_DELAY_UNIT_NSECS },
			.delay = { VFD_CS_HOLD_NS, SPI_DELAY_UNIT_NSECS },
		};
	}

	return spi_sync_transfer(priv->spi, priv->transfers, len);
}

static int vfd_spi_write(struct vfd_bus *bus, const u8 *bytes, unsigned int len, bool command)
{
	struct vfd_spi *priv = bus->priv;
	unsigned int count;
	int ret = 0;

	/* C/D must not change together with CS. */
	if (command != priv->dc_level) {
		ndelay(VFD_CS_HIGH_NS);
		ret = vfd_gpiod_set(priv->dc, command);
		ndelay(VFD_CS_HIGH_NS);
		priv->dc_level = ret ? -1 : command;
	}

	for (; len && !ret; bytes += count, len -= count) {
		count = min_t(size_t, len, VFD_SPI_BATCH);
		ret = vfd_spi_exchange(priv, bytes, count, NULL);
	}

	return ret;
}

static int vfd_spi_read(struct vfd_bus *bus, u8 dummy)
{
	struct vfd_spi *priv = bus->priv;

	return vfd_spi_exchange(priv, &dummy, 1, &priv->rx) ?: vfd_spi_bit_order(priv, priv->rx);
}

static int vfd_spi_send_spare(struct vfd_spi *priv, u32 mode, u8 byte)
{
	int ret;

	priv->spi->mode = (priv->spi->mode & ~SPI_MODE_X_MASK) | mode;
	ret = spi_setup(priv->spi) ?: vfd_spi_exchange(priv, &byte, 1, NULL);
	fsleep(VFD_SPI_SPARE_US);

	return ret;
}

/*
 * A module without a chip select takes the clock's rise to mode 3's idle level for a bit, and we
 * cannot tell whether that rise is still to come. A byte in mode 0 leaves the clock low, so the
 * next in mode 3 adds exactly one stray bit. Eight such rounds add up to a whole byte.
 */
static int vfd_spi_realign(struct vfd_spi *priv, u8 spare)
{
	int ret = 0;

	for (unsigned int strays = 0; strays < BITS_PER_BYTE && !ret; strays++) {
		ret = vfd_spi_send_spare(priv, SPI_MODE_0, ror8(spare, strays));
		ret = vfd_spi_send_spare(priv, SPI_MODE_3, ror8(spare, strays + 1)) ?: ret;
	}

	return ret;
}

/* The clock may idle low until the first mode 3 transfer, which then has an extra rising edge. */
static int vfd_spi_prepare(struct vfd_bus *bus, bool reset)
{
	const struct vfd_family *family = bus->model->family;
	struct vfd_spi *priv = bus->priv;
	int ret;

	if (!family->spi_mode3 || !(priv->spi->mode & SPI_CPOL))
		return 0;
	if (family->spi_no_cs && !reset)
		return vfd_spi_realign(priv, family->spi_dummy);

	/* Some controllers assert chip select despite cs_off, so the byte must be harmless. */
	priv->cs_off = true;
	ret = vfd_spi_write(bus, &family->spi_dummy, 1, true);
	priv->cs_off = false;

	return ret;
}

static const struct vfd_bus_ops vfd_spi_bus_ops = {
	.type = VFD_BUS_SPI,
	.prepare = vfd_spi_prepare,
	.write = vfd_spi_write,
	.read = vfd_spi_read,
};

static int vfd_spi_configure(struct vfd_bus *bus, struct vfd_spi *priv)
{
	const struct vfd_family *family = bus->model->family;
	struct spi_device *spi = priv->spi;
	int ret;

	if (device_property_read_u32(bus->dev, "spi-max-frequency", &spi->max_speed_hz))
		spi->max_speed_hz = family->spi_max_hz;
	spi->bits_per_word = BITS_PER_BYTE;
	spi->cs_setup = (struct spi_delay){ VFD_CS_SETUP_NS, SPI_DELAY_UNIT_NSECS };

	/* The GU-800 samples at the rising edge (datasheet 10.3), so mode 0 will do for it too. */
	if (family->spi_mode3 && spi->controller->mode_bits & SPI_CPHA)
		spi->mode |= SPI_MODE_3;
	else if (family->spi_no_cs)
		return dev_err_probe(bus->dev, -EINVAL,
				     "%s needs SPI mode 3, which this controller lacks, as a Pi's spi1 does: use spi0\n",
				     bus->model->name);
	if (family->spi_no_cs && !device_property_present(bus->dev, "reset-gpios"))
		dev_notice(bus->dev, "without reset-gpios, only switching off undoes a lost bit\n");

	/* The SPI core refuses spi-lsb-first before probe unless the controller can do it. */
	priv->bitrev = !(spi->mode & SPI_LSB_FIRST) &&
			(family->spi_lsb_first ||
			 device_property_read_bool(bus->dev, "noritake,lsb-first"));

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(bus->dev, ret, "the controller refuses the SPI mode\n");

	bus->byte_ns = BITS_PER_BYTE * (NSEC_PER_SEC / spi->max_speed_hz) + VFD_SPI_OVERHEAD_NS;

	return 0;
}

static int vfd_spi_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct vfd_spi *priv;
	struct vfd_bus *bus;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;
	priv->spi = spi;

	bus = devm_vfd_bus_alloc(dev, &vfd_spi_bus_ops, priv);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	return vfd_get_dc_gpio(bus, &priv->dc) ?:
	       vfd_spi_configure(bus, priv) ?:
	       devm_vfd_bus_register(bus);
}

MODULE_DEVICE_TABLE(of, vfd_of_match);

/* The modalias of an SPI device is one of these names, even if it comes from a device tree. */
static const struct spi_device_id vfd_spi_ids[] = {
#define VFD_MODEL(name, ...) { name },
#include "../model-list.h"
#undef VFD_MODEL
	{ }
};
MODULE_DEVICE_TABLE(spi, vfd_spi_ids);

static struct spi_driver vfd_spi_driver = {
	.driver = {
		.name = "noritake-vfd-spi",
		.of_match_table = vfd_of_match,
		.pm = pm_sleep_ptr(&vfd_pm_ops),
	},
	.id_table = vfd_spi_ids,
	.probe = vfd_spi_probe,
};
module_spi_driver(vfd_spi_driver);

MODULE_DESCRIPTION("Noritake Itron VFD modules on SPI");
MODULE_LICENSE("GPL");
