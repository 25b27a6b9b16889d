// SPDX-License-Identifier: GPL-2.0-only
/*
 * What is known of each part. "make pictures" writes this into Documentation/parts.rst.
 *
 * A wrong supply or level destroys a module, so a field stays empty unless the row's source
 * states it. Noritake's application note APF200 has the 7000 series' numbering in sections
 * 2.1 and 4.3, and the supply of its standard parts in the block diagrams of section 4.1.
 */

#include <fnmatch.h>
#include <string.h>

#include "parts.h"

#define ANY_SIZE	"GU+([0-9])X+([0-9])?([A-Z])-"
#define SUFFIX		"?([A-Z-]*)"

/* APF200 explains only these second digits. */
#define SERIES_7	ANY_SIZE "7[0279]"

#define LOW_SUPPLY	"A 5 V supply or 5 V signals can destroy a -7x3x."
#define CUSTOM		"A -77xx is a custom part, which may differ from the standard ones. "

const struct part parts[] = {
	{ "GU256X64D-7000", "GU256X64D-7000", "gu256x64d-7000",
	  FROM_DATASHEET, "uart parallel", "5 V", LEVELS_RS232, NULL },
	{ "GU256X64D-7900BX", "GU256X64D-7900BX", "gu256x64d-7900bx",
	  FROM_DATASHEET, "uart parallel", "5 V", LEVELS_RS232, NULL },
	{ "GU140X32F-7000, GU140X32F-7000B", "GU140X32F-7000?(B)", "gu-7000",
	  FROM_DATASHEET, "uart parallel", "5 V", LEVELS_RS232, NULL },
	{ "GU140X32F-7003B", "GU140X32F-7003B", "gu-7003",
	  FROM_DATASHEET, "uart spi", "5 V", LEVELS_TTL_5V,
	  "For the SPI overlay, choose its synchronous mode. The modes that its datasheet calls SPI and I2C are not supported.",
	},
	{ "GU140X32F-7053, GU140X32F-7903", "GU140X32F-@(7053|7903)", "gu-7003",
	  FROM_DATASHEET, "uart spi", "5 V", LEVELS_TTL_5V, NULL },
	{ "GU128X64-800A", "GU128X64-800A", "gu128x64-800a",
	  FROM_DATASHEET, "spi parallel", "5 V", LEVELS_NO_UART, NULL },
	{ "GU256X32D-K610A8", "GU256X32D-K610A8", "gu256x32d-k610a8",
	  FROM_DATASHEET, "uart spi i2c parallel", "5 V", LEVELS_TTL_5V,
	  "It leaves the factory set to SPI. Choose another bus with the button on its back.",
	},
	{ "GU160X32D-K610A8", "GU160X32D-K610A8", "gu-k610a",
	  FROM_DATASHEET, NULL, "5 V", LEVELS_NOT_KNOWN,
	  "Only its connector CON2 is known here. That has 5 V on pin 1, so a plug made for the GU256X32D-K610A8 shorts the supply.",
	},
	{ "GU126X32F-K612A4", "GU126X32F-K612A4", "gu-k610a",
	  FROM_DATASHEET, "uart spi", "5 V", LEVELS_RS232,
	  "The 12 V of a GU256X16M-K612C5 would destroy it. Add baud= with the rate that it is set to, which is 38400 at most.",
	},
	{ "GU256X16M-K612C5", "GU256X16M-K612C5", "gu256x16m-k612c5",
	  FROM_DATASHEET, "uart", "12 V", LEVELS_RS232,
	  "Read the end of the number again before you connect 12 V, which destroys a GU126X32F-K612A4.",
	},

	{ "GU...-7x30", SERIES_7 "30" SUFFIX, "gu-7000",
	  FROM_APPLICATION_NOTE, "uart parallel", "3.3 V", LEVELS_RS232,
	  "A 5 V supply, or 5 V on its logic pins, can destroy it.",
	},
	{ "GU...-7x32", SERIES_7 "32" SUFFIX, "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi parallel", "3.3 V", LEVELS_TTL, LOW_SUPPLY },
	{ "GU...-7x33", SERIES_7 "33" SUFFIX, "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi", "3.3 V", LEVELS_TTL, LOW_SUPPLY },
	{ "GU...-7000, GU...-7000B, GU...-7900, GU...-7900B", ANY_SIZE "7[09]00?(B)", "gu-7000",
	  FROM_APPLICATION_NOTE, "uart parallel", "5 V", LEVELS_RS232, NULL },
	{ "GU...-7003, GU...-7003B, GU...-7903, GU...-7903B", ANY_SIZE "7[09]03?(B)", "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi", "5 V", LEVELS_TTL_5V, NULL },
	{ "GU...-77x0", ANY_SIZE "77[0-9]0" SUFFIX, "gu-7000",
	  FROM_APPLICATION_NOTE, "uart parallel", NULL, LEVELS_RS232,
	  CUSTOM
	  "Ask the seller, or measure the supply in the equipment that it came from.",
	},
	{ "GU...-77x3, such as " PART_EXAMPLE, ANY_SIZE "77[0-9]3" SUFFIX, "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi", NULL, LEVELS_TTL,
	  CUSTOM
	  "Section 4.5.10 of APF200 shows the pins of a -7xx3 with a 5 V supply. Before you rely on that, ask the seller or Noritake, or measure the supply in the equipment that it came from.",
	},
	{ "Any other GU...-7xx0", SERIES_7 "[0-9]0" SUFFIX, "gu-7000",
	  FROM_APPLICATION_NOTE, "uart parallel", NULL, LEVELS_RS232, NULL },
	{ "Any other GU...-7xx2", SERIES_7 "[0-9]2" SUFFIX, "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi parallel", NULL, LEVELS_TTL, NULL },
	{ "Any other GU...-7xx3", SERIES_7 "[0-9]3" SUFFIX, "gu-7003",
	  FROM_APPLICATION_NOTE, "uart spi", NULL, LEVELS_TTL, NULL },

	{ "GU128X64-800B", "GU128X64-800B", "gu128x64-800a",
	  FROM_COMMANDS, NULL, NULL, LEVELS_NOT_KNOWN,
	  "It takes the commands of the GU128X64-800A, which the driver sends over SPI or a parallel bus only.",
	},
	{ "Any other GU...-K610A or GU...-K612A", ANY_SIZE "K61[02]A*", "gu-k610a",
	  FROM_COMMANDS, NULL, NULL, LEVELS_NOT_KNOWN,
	  "These differ in connectors and levels. Some have RS-232 levels, which destroy a TTL adapter or a Pi. Never give one the 12 V of a GU256X16M-K612C5.",
	},

	{ "GU...-7xx1", SERIES_7 "[0-9]1" SUFFIX, .note =
	  "It has only a USB socket, and the driver has no USB interface.",
	},
	{ "Any other GU...-800 or GU...-820", ANY_SIZE "8[02]0" SUFFIX, .note =
	  "The layout of the memory is known only for the GU128X64-800A and GU128X64-800B.",
	},
	{ "Any other GU...-K612C", ANY_SIZE "K612C*", .note =
	  "Of this series, only the commands of the GU256X16M-K612C5 are known.",
	},
	{ "GU...-3000 to GU...-3900", ANY_SIZE "3[0-9][0-9][0-9]" SUFFIX, .note =
	  "This series has a command set of its own, which the driver lacks.",
	},
	{ "CU...", "CU*", .note =
	  "It is a character module, and the driver is for graphic ones, whose numbers begin with GU.",
	},
	{ NULL, "*", .note =
	  "Its series is not known here. Compare the number with the module's board, and look for its datasheet on Noritake's web site.",
	},
};

static const struct {
	const char *name;
	const char *adapter;
} levels[] = {
	[LEVELS_NOT_KNOWN] = { "not known", "not known; buy none until you know the levels" },
	[LEVELS_NO_UART] = { "no UART", "none will do; wire it to a Raspberry Pi's pins" },
	[LEVELS_RS232] = { "RS-232", "USB to RS-232, with a 9-pin plug; never a TTL one" },
	[LEVELS_TTL_5V] = { "TTL, 5 V", "USB to TTL serial, with 5 V signals; never RS-232" },
	[LEVELS_TTL] = { "TTL", "USB to TTL serial, at the module's supply voltage; never RS-232" },
};

const struct part *part_find(const struct part_number *number)
{
	const struct part *part = parts;

	while (fnmatch(part->pattern, number->name, FNM_EXTMATCH))
		part++;

	return part;
}

const char *part_parameters(const struct part *part, const struct part_number *number)
{
	/* A model that is named after a whole series has no size of its own. */
	if (starts_with(part->model, "gu-"))
		return text("model=%s,width=%u,height=%u", part->model, number->width,
			    number->height);

	return text("model=%s", part->model);
}

const char *part_buses(const struct part *part)
{
	static const char * const names[] = { "UART", "SPI", "I2C", "parallel" };
	const char *list = NULL;

	for (size_t i = 0; part->buses && i < ARRAY_SIZE(names); i++)
		if (strcasestr(part->buses, names[i]))
			list = list ? text("%s, %s", list, names[i]) : names[i];

	return list ?: "not known";
}

const char *part_supply(const struct part *part)
{
	return part->supply ?: "not known";
}

const char *part_levels(const struct part *part)
{
	return levels[part->levels].name;
}

const char *part_adapter(const struct part *part)
{
	return levels[part->levels].adapter;
}

const char *part_source(enum part_source source)
{
	static const char * const sentences[] = {
		[FROM_DATASHEET] =
		"This is from the part's own datasheet. The manual's Wiring page has the pins.",
		[FROM_APPLICATION_NOTE] =
		"This is what Noritake's application note APF200 says of the series and its numbering. Confirm it, and take the pins and the current, from the datasheet with your exact part number.",
		[FROM_COMMANDS] =
		"Only the commands are known. Take the supply, the levels, the buses and the pins from the datasheet with your exact part number.",
	};

	return sentences[source];
}
