/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIB_PAIRS_H
#define LIB_PAIRS_H

/* Expands @each(arguments..., name, model, bus) for every model on every bus that it has. */
#define VFD_FOR_EACH_PAIR(each, ...)					\
	each(__VA_ARGS__, gu7000_uart, GU7000, BUS_UART)		\
	each(__VA_ARGS__, gu7000_parallel, GU7000, BUS_PARALLEL)	\
	each(__VA_ARGS__, gu7900_uart, GU7900, BUS_UART)		\
	each(__VA_ARGS__, gu7900_parallel, GU7900, BUS_PARALLEL)	\
	each(__VA_ARGS__, gu800_spi, GU800, BUS_SPI)			\
	each(__VA_ARGS__, gu800_i80, GU800, BUS_I80)			\
	each(__VA_ARGS__, gu800_m68, GU800, BUS_M68)			\
	each(__VA_ARGS__, k610_uart, K610, BUS_UART)			\
	each(__VA_ARGS__, k610_spi, K610, BUS_SPI)			\
	each(__VA_ARGS__, k610_i2c, K610, BUS_I2C)			\
	each(__VA_ARGS__, k610_parallel, K610, BUS_PARALLEL)		\
	each(__VA_ARGS__, k612_uart, K612, BUS_UART)

#endif
