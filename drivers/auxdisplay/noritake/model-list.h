/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The model table. The chips and the buses define VFD_MODEL() and include this,
 * so that one row gives a model its data, its match entries and its aliases.
 *
 * VFD_MODEL(name, family, buses, width, height, buffer, other fields...)
 */
VFD_MODEL("gu256x64d-7000", gu7000, VFD_ON(UART) | VFD_ON(PARALLEL), 256, 64, 12)
VFD_MODEL("gu256x64d-7900bx", gu7000, VFD_ON(UART) | VFD_ON(PARALLEL), 256, 64, 252,
	  .abilities = VFD_HAS_DOT_UNIT | VFD_HAS_DOT_SCROLL | VFD_HAS_FLASH, .boost = 16)
VFD_MODEL("gu128x64-800a", gu800, VFD_ON(SPI) | VFD_ON(PARALLEL), 128, 64, 1)
VFD_MODEL("gu256x32d-k610a8", k610, VFD_ON(UART) | VFD_ON(SPI) | VFD_ON(I2C) | VFD_ON(PARALLEL),
	  256, 32, 256, .abilities = VFD_HAS_WINDOWS)
VFD_MODEL("gu256x16m-k612c5", k612, VFD_ON(UART), 256, 16, 192)

/* Siblings, whose size is in the device tree */
VFD_MODEL("gu-7000", gu7000, VFD_ON(UART) | VFD_ON(PARALLEL), 280, 0, 12)
VFD_MODEL("gu-7003", gu7000, VFD_ON(UART) | VFD_ON(SPI) | VFD_ON(PARALLEL), 280, 0, 12)
VFD_MODEL("gu-k610a", k610, VFD_ON(UART) | VFD_ON(SPI) | VFD_ON(I2C) | VFD_ON(PARALLEL),
	  256, 0, 256)
