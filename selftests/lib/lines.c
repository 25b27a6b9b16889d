// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lines.h"

static struct gpio_v2_line_config directions(u32 outputs, u32 levels)
{
	return (struct gpio_v2_line_config){
		.flags = GPIO_V2_LINE_FLAG_INPUT,
		.num_attrs = 2,
		.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS,
		.attrs[0].attr.flags = GPIO_V2_LINE_FLAG_OUTPUT,
		.attrs[0].mask = outputs,
		.attrs[1].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
		.attrs[1].attr.values = levels,
		.attrs[1].mask = outputs,
	};
}

static int submit(const char *chip, struct gpio_v2_line_request *request)
{
	int fd = open(chip, O_RDWR | O_CLOEXEC);
	int result;

	if (fd < 0)
		return -errno;

	result = ioctl(fd, GPIO_V2_GET_LINE_IOCTL, request) ? -errno : request->fd;
	close(fd);

	return result;
}

int lines_request(const char *chip, unsigned int count, u32 outputs, u32 levels)
{
	struct gpio_v2_line_request request = {
		.config = directions(outputs, levels),
		.num_lines = count,
	};

	for (unsigned int line = 0; line < count; line++)
		request.offsets[line] = line;

	return submit(chip, &request);
}

int lines_turn(int fd, u32 outputs, u32 levels)
{
	struct gpio_v2_line_config config = directions(outputs, levels);

	return ioctl(fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) ? -errno : 0;
}

int lines_set(int fd, u32 mask, u32 levels)
{
	struct gpio_v2_line_values values = { .bits = levels, .mask = mask };

	return ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) ? -errno : 0;
}

int lines_get(int fd, u32 mask)
{
	struct gpio_v2_line_values values = { .mask = mask };

	return ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) ? -errno : (int)values.bits;
}

int lines_watch(const char *chip, unsigned int line)
{
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING |
				GPIO_V2_LINE_FLAG_EDGE_FALLING,
		.num_lines = 1,
	};

	return submit(chip, &request);
}
