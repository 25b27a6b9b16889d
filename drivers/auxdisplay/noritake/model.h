/* SPDX-License-Identifier: GPL-2.0-only */
/* What tells one module from another */
#ifndef NORITAKE_MODEL_H
#define NORITAKE_MODEL_H

#include <linux/bits.h>
#include <linux/types.h>

enum vfd_bus_type {
	VFD_BUS_UART,
	VFD_BUS_SPI,
	VFD_BUS_I2C,
	VFD_BUS_PARALLEL,
};

#define VFD_ON(bus)		BIT(VFD_BUS_##bus)

/* Abilities that only some models of a family have */
#define VFD_HAS_DOT_UNIT	BIT(0)	/* dot-unit images, and copies in memory */
#define VFD_HAS_FLASH		BIT(1)	/* a memory re-write mode */

/* Abilities of a whole family */
#define VFD_HAS_PARITY		BIT(2)
#define VFD_HAS_BUSY		BIT(3)
#define VFD_HAS_STATUS		BIT(4)	/* BUSY can be read on D7 */
#define VFD_HAS_DC		BIT(5)	/* C/D, FRP, CS for each byte; no byte stream */
#define VFD_HAS_ENABLE		BIT(6)	/* the parallel strobe may be ENABLE */
#define VFD_HAS_WR		BIT(7)	/* the parallel strobe may be /WR */
#define VFD_HAS_CHECKSUM	BIT(8)	/* and packets, and an optional buffer */
#define VFD_HAS_PORT		BIT(9)
#define VFD_HAS_ECHO		BIT(10)	/* and addresses, and WEB mode */

struct vfd_chip;

/**
 * struct vfd_family - what all modules with one command set share
 * @chip: the commands
 * @abilities: VFD_HAS_*
 * @bauds: the UART's rates, rising, ending with 0
 * @default_baud: the factory setting
 * @brightness: the number of steps up to 100 %
 * @reset_us: the shortest reset pulse; 0 if there is no reset pin
 * @boot_ms: the time from reset or power-on to the first byte
 * @slow_boot_ms: the same with the EEPROM full; 0 if that makes no difference
 * @busy_lag_ns: how long after a serial byte BUSY may still be low
 * @busy_rest_ns: the pause between BUSY falling and the next byte
 * @setup_ns: parallel data before the strobe
 * @strobe_ns: the width of the strobe
 * @hold_ns: parallel data after the strobe, and the time BUSY needs to rise
 * @spi_max_hz: the fastest SPI clock
 * @spi_mode3: SPI is always mode 3; otherwise the module's menu chooses
 * @spi_lsb_first: SPI is always least significant bit first
 */
struct vfd_family {
	const struct vfd_chip *chip;
	u16 abilities;
	u32 bauds[9];
	u32 default_baud;
	u8 brightness;
	u16 reset_us;
	u16 boot_ms;
	u16 slow_boot_ms;
	u16 busy_lag_ns;
	u16 busy_rest_ns;
	u16 setup_ns;
	u16 strobe_ns;
	u16 hold_ns;
	u32 spi_max_hz;
	bool spi_mode3;
	bool spi_lsb_first;
};

/**
 * struct vfd_model - one compatible
 * @name: the compatible without its vendor
 * @family: its family
 * @buses: VFD_ON() of each bus that it has
 * @width: dots across; the most that the device tree may give if @height is 0
 * @height: dots down; 0 if the device tree gives the size
 * @buffer: bytes that its serial receive buffer holds
 * @abilities: VFD_HAS_* beyond its family's
 * @boost: the top brightness step, if there are any above 100 %
 */
struct vfd_model {
	const char *name;
	const struct vfd_family *family;
	u8 buses;
	u16 width;
	u16 height;
	u16 buffer;
	u16 abilities;
	u8 boost;
};

static inline bool vfd_model_has(const struct vfd_model *model, unsigned int ability)
{
	return (model->abilities | model->family->abilities) & ability;
}

const struct vfd_model *vfd_model_find(const char *name);

#endif
