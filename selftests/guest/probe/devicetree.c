// SPDX-License-Identifier: GPL-2.0-only
/* Probe: what it refuses, what it accepts, and how modules are found and started. */

#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "fixture.h"
#include "framebuffer.h"

#define KEYPAD		K610, BUS_I2C, .keypad = true

/**
 * struct mistake - a node that probe must refuse
 * @property: the message names this
 * @allowed: and says this of it
 * @spec: the node
 */
struct mistake {
	const char *property;
	const char *allowed;
	struct vfd_spec spec;
};

static const struct mistake bad_wires[] = {
	{ "current-speed", "9600, 19200, 38400 or 115200",
	  { GU7000, BUS_UART, .props = "current-speed = <57600>;" } },
	{ "current-speed", "9600, 19200, 38400 or 115200",
	  { GU7900, BUS_UART, .props = "current-speed = <0>;" } },
	{ "current-speed", "1200, 2400, 4800, 9600, 19200, 38400, 57600 or 76800",
	  { K610, BUS_UART, .props = "current-speed = <115200>;" } },
	{ "current-speed", "9600 or 19200",
	  { K612, BUS_UART, .props = "current-speed = \"9600\";" } },
	{ "compatible", "spi or parallel",
	  { K610, BUS_UART, .props = "compatible = \"noritake," GU800 "\";" } },
	{ "compatible", "uart or parallel",
	  { K610, BUS_SPI, .props = "compatible = \"noritake," GU7000 "\";" } },
	{ "compatible", "uart or parallel",
	  { K610, BUS_I2C, .props = "compatible = \"noritake," GU7900 "\";" } },
	{ "compatible", "on uart,",
	  { K610, BUS_PARALLEL, .props = "compatible = \"noritake," K612 "\";" } },
	{ "spi-max-frequency", "to 5000000", { GU800, BUS_SPI, .spi_hz = 5000001 } },
	{ "spi-max-frequency", "to 500000", { K610, BUS_SPI, .spi_hz = 500001 } },
	{ "spi-max-frequency", "to 2000000",
	  { GU7003_FAMILY, BUS_SPI, 112, 16, .spi_hz = 2000001 } },
	{ "dc-gpios", "needs", { GU800, BUS_SPI, .props = "/delete-property/ dc-gpios;" } },
	{ "dc-gpios", "needs", { GU800, BUS_M68, .props = "/delete-property/ dc-gpios;" } },
	{ "wr-gpios", "or enable-gpios",
	  { GU800, BUS_I80, .props = "/delete-property/ wr-gpios;" } },
	{ "enable-gpios", "needs",
	  { K610, BUS_PARALLEL, .props = "/delete-property/ enable-gpios;" } },
	{ "data-gpios", "8", { K610, BUS_PARALLEL, .props = "data-gpios = <&gpio 0 0>;" } },
	{ "busy-gpios", "not allowed", { GU800, BUS_SPI, .props = "busy-gpios = <&gpio 15 0>;" } },
	{ "frp-gpios", "not allowed", { K610, BUS_SPI, .props = "frp-gpios = <&gpio 16 0>;" } },
	{ "reset-gpios", "not allowed",
	  { K612, BUS_UART, .props = "reset-gpios = <&gpio 14 1>;" } },
	{ "noritake,cts", "or busy-gpios",
	  { K610, BUS_UART, .handshake = HANDSHAKE_GPIO, .props = "noritake,cts;" } },
	{ "noritake,even-parity", "not allowed",
	  { GU7000, BUS_UART, .props = "noritake,even-parity;" } },
	{ "noritake,replies", "not allowed", { K610, BUS_PARALLEL, .props = "noritake,replies;" } },
	{ "noritake,packet-mode", "noritake,replies",
	  { K610, BUS_UART, .props = "noritake,packet-mode;" } },
	{ "noritake,web-mode", "not allowed", { K610, BUS_UART, .props = "noritake,web-mode;" } },
	{ "noritake,dot-scroll", "not allowed",
	  { K610, BUS_UART, .props = "noritake,dot-scroll;" } },
};

static const struct mistake bad_displays[] = {
	{ "rotation", "0, 90, 180 or 270", { K610, BUS_I2C, .props = "rotation = <45>;" } },
	{ "rotation", "0, 90, 180 or 270", { K610, BUS_I2C, .props = "rotation;" } },
	{ "rotation", "0, 90, 180 or 270", { K610, BUS_I2C, .props = "rotation = <90 90>;" } },
	{ "noritake,bits-per-pixel", "1, 16 or 32",
	  { K610, BUS_I2C, .props = "noritake,bits-per-pixel = <24>;" } },
	{ "noritake,console", "auto, on or off",
	  { K610, BUS_I2C, .props = "noritake,console = \"yes\";" } },
	{ "noritake,threshold", "1 to 255",
	  { K610, BUS_I2C, .props = "noritake,threshold = <0>;" } },
	{ "noritake,threshold", "1 to 255",
	  { K610, BUS_I2C, .props = "noritake,threshold = <256>;" } },
	{ "noritake,idle-timeout-sec", "0 to 86400",
	  { K610, BUS_I2C, .props = "noritake,idle-timeout-sec = <86401>;" } },
	{ "noritake,shift-interval-sec", "0 to 86400",
	  { K610, BUS_I2C, .props = "noritake,shift-interval-sec = <0xffffffff>;" } },
	{ "noritake,refresh-interval-sec", "0 to 86400",
	  { K610, BUS_I2C, .props = "noritake,refresh-interval-sec = <86401>;" } },
	{ "default-brightness", "0 to 8",
	  { GU7900, BUS_UART, .props = "default-brightness = <9>;" } },
	{ "default-brightness", "0 to 16",
	  { GU7900, BUS_UART, .props = "noritake,allow-boost; default-brightness = <17>;" } },
	{ "noritake,allow-boost", "not allowed",
	  { GU7000, BUS_UART, .props = "noritake,allow-boost;" } },
	{ "noritake,width", "256", { K610, BUS_I2C, .props = "noritake,width = <128>;" } },
	{ "noritake,width", "64 to 280",
	  { GU7000_FAMILY, BUS_UART, 140, 32, .props = "/delete-property/ noritake,width;" } },
	{ "noritake,width", "64 to 280",
	  { GU7000_FAMILY, BUS_UART, 140, 32, .props = "noritake,width = <281>;" } },
	{ "noritake,width", "64 to 256",
	  { GU7000_FAMILY, BUS_UART, 128, 64, .props = "noritake,width = <257>;" } },
	{ "noritake,width", "64 to 256",
	  { K610_FAMILY, BUS_I2C, 64, 16, .props = "noritake,width = <63>;" } },
	{ "noritake,height", "16, 32 or 64",
	  { K610_FAMILY, BUS_I2C, 64, 16, .props = "noritake,height = <24>;" } },
	{ "noritake,height", "16, 32 or 64",
	  { K610_FAMILY, BUS_I2C, 64, 16, .props = "/delete-property/ noritake,height;" } },
};

/* The good children come first, and must go again. */
static const struct mistake bad_children[] = {
	{ "reg", "1 to 31",
	  { K612, BUS_UART, .addresses = DROPS(2), .props = "display@2 { reg = <0>; };" } },
	{ "reg", "1 to 31",
	  { K612, BUS_UART, .addresses = DROPS(2), .props = "display@2 { reg = <32>; };" } },
	{ "reg", "1 to 31",
	  { K612, BUS_UART, .addresses = DROPS(2), .props = "display@2 { reg = <1>; };" } },
	{ "rotation", "0, 90, 180 or 270",
	  { K612, BUS_UART, .addresses = DROPS(2), .props = "display@2 { rotation = <1>; };" } },
};

static const struct mistake bad_ports[] = {
	{ "noritake,keypad", "noritake,replies", { K610, BUS_I2C, .props = "noritake,keypad;" } },
	{ "noritake,keypad", "not allowed", { K610, BUS_PARALLEL, .props = "noritake,keypad;" } },
	{ "noritake,keypad", "or gpio-controller", { KEYPAD, .props = "gpio-controller;" } },
	{ "poll-interval", "10 to 1000", { KEYPAD, .props = "poll-interval = <9>;" } },
	{ "poll-interval", "10 to 1000", { KEYPAD, .props = "poll-interval = <1001>;" } },
	{ "linux,keycodes", "equal length",
	  { KEYPAD, .props = "noritake,scancodes = <1 2>; linux,keycodes = <1>;" } },
	{ "noritake,scancodes", "0 to 255",
	  { KEYPAD, .props = "noritake,scancodes = <256>; linux,keycodes = <1>;" } },
	{ "linux,keycodes", "0 to 767",
	  { KEYPAD, .props = "noritake,scancodes = <1>; linux,keycodes = <768>;" } },
	{ "noritake,port-inputs", "0 to 255",
	  { K610, BUS_I2C, .port = true, .props = "noritake,port-inputs = <256>;" } },
};

static bool is_refused(const struct mistake *mistake)
{
	char path[VFD_PATH_MAX];
	struct vfd vfds[2];
	bool refused;
	int lines;

	klog_mark();
	if (vfd_plug(vfds, &mistake->spec))
		return false;

	/* The driver core adds a line of its own. */
	lines = klog_count("noritake-vfd") - klog_count("failed with error -22");
	refused = !vfd_is_bound(vfds) && lines == 1 &&
		  strstr(klog_find(mistake->property), mistake->allowed) &&
		  !find_path(path, sizeof(path), "%s/noritake-vfd/*", vfds->device) &&
		  !vfd_stats(vfds).bytes;
	if (!refused)
		note("%s with \"%s\": %s, %llu bytes sent, %d lines; wanted \"%s\" in \"%s\"",
		     mistake->spec.model, mistake->spec.props ?: "",
		     vfd_is_bound(vfds) ? "bound" : "not bound", vfd_stats(vfds).bytes, lines,
		     mistake->allowed, klog_find(mistake->property));

	return vfd_finish(vfds) && refused;
}

static unsigned int count_refused(const struct mistake *mistakes, unsigned int count)
{
	unsigned int refused = 0;

	while (count--)
		refused += is_refused(mistakes++);

	return refused;
}

VFD_EMPTY_FIXTURE(probe);

TEST_F(probe, refuses_bad_wires)
{
	EXPECT_EQ(ARRAY_SIZE(bad_wires), count_refused(bad_wires, ARRAY_SIZE(bad_wires)));
}

TEST_F(probe, refuses_bad_displays)
{
	EXPECT_EQ(ARRAY_SIZE(bad_displays), count_refused(bad_displays, ARRAY_SIZE(bad_displays)));
}

TEST_F(probe, refuses_bad_children)
{
	EXPECT_EQ(ARRAY_SIZE(bad_children), count_refused(bad_children, ARRAY_SIZE(bad_children)));
}

TEST_F(probe, refuses_bad_ports)
{
	EXPECT_EQ(ARRAY_SIZE(bad_ports), count_refused(bad_ports, ARRAY_SIZE(bad_ports)));
}

TEST_F(probe, accepts_the_extreme_sizes)
{
	static const struct vfd_spec sizes[] = {
		{ GU7000_FAMILY, BUS_UART, 64, 16 },
		{ GU7000_FAMILY, BUS_UART, 280, 32 },
		{ GU7003_FAMILY, BUS_UART, 256, 64 },
		{ K610_FAMILY, BUS_UART, 65, 16 },
		{ K610_FAMILY, BUS_UART, 256, 64 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		ASSERT_EQ(0, vfd_attach(&self->vfd, &sizes[i]));
		EXPECT_EQ(sizes[i].width, self->vfd.width);
		EXPECT_EQ(sizes[i].height, self->vfd.height);
		EXPECT_TRUE(vfd_draws_sample(&self->vfd, &self->picture, &self->seed));
		ASSERT_TRUE(vfd_finish(&self->vfd));
	}
}

/* Whether modprobe would load that bus's module for @modalias. */
static bool has_alias(enum vfd_bus bus, const char *modalias)
{
	static const char *const modules[] = { "serdev", "spi", "i2c", "parallel" };
	static const char key[] = "\0alias=";
	char path[VFD_PATH_MAX], *file, *end;
	bool found = false;
	struct stat info;

	snprintf(path, sizeof(path), "/lib/modules/noritake-vfd-%s.ko",
		 modules[bus < BUS_PARALLEL ? bus : BUS_PARALLEL]);
	file = stat(path, &info) ? NULL : calloc(1, info.st_size + 1);
	if (!file || file_read(NULL, path, file, info.st_size) != info.st_size)
		ksft_exit_fail_perror(path);

	end = file + info.st_size;
	for (char *at = file; !found && (at = memmem(at, end - at, key, sizeof(key) - 1));) {
		at += sizeof(key) - 1;
		found = !fnmatch(at, modalias, 0);
	}
	free(file);

	return found;
}

static bool autoloads(const struct vfd_spec *spec)
{
	char modalias[VFD_PATH_MAX] = "";
	const char *line;
	struct vfd vfd;
	bool found;

	if (vfd_plug(&vfd, spec))
		return false;

	line = strstr(file_text(vfd.device, "uevent"), "MODALIAS=");
	found = line && sscanf(line, "MODALIAS=%159s", modalias) == 1 &&
		has_alias(spec->bus, modalias) && vfd_is_bound(&vfd);
	if (!found)
		note("nothing loads for %s on %s: \"%s\"", spec->model, vfd_bus_names[spec->bus],
		     modalias);

	return vfd_finish(&vfd) && found;
}

TEST_F_TIMEOUT(probe, aliases, 120)
{
	static const struct vfd_spec siblings[] = {
		{ GU7000_FAMILY, BUS_UART, 64, 16 },
		{ GU7000_FAMILY, BUS_PARALLEL, 64, 16 },
		{ GU7003_FAMILY, BUS_UART, 64, 16 },
		{ GU7003_FAMILY, BUS_SPI, 64, 16 },
		{ GU7003_FAMILY, BUS_PARALLEL, 64, 16 },
		{ K610_FAMILY, BUS_UART, 64, 16 },
		{ K610_FAMILY, BUS_SPI, 64, 16 },
		{ K610_FAMILY, BUS_I2C, 64, 16 },
		{ K610_FAMILY, BUS_PARALLEL, 64, 16 },
	};

	for (size_t i = 0; i < VFD_NR_PAIRS; i++)
		EXPECT_TRUE(autoloads(&vfd_pairs[i]));
	for (size_t i = 0; i < ARRAY_SIZE(siblings); i++)
		EXPECT_TRUE(autoloads(&siblings[i]));
}

/* Switched on, and without BUSY, a K610 must be left alone for four seconds. */
VFD_EMPTY_FIXTURE(boot);
VFD_VARIANT(boot, uart, K610, BUS_UART, .regulator = true);
VFD_VARIANT(boot, spi, K610, BUS_SPI, .regulator = true);
VFD_VARIANT(boot, i2c, K610, BUS_I2C, .regulator = true);
VFD_VARIANT(boot, parallel, K610, BUS_PARALLEL, .regulator = true);

TEST_F(boot, is_not_held_up)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_plug(vfd, &variant->spec));
	ASSERT_EQ(0, vfd_find_nodes(vfd));

	/* Nor is an early program, and its picture is kept. */
	vfd_picture(vfd, &self->picture);
	picture_sample(&self->picture, &self->seed);
	ASSERT_EQ(0, vfd_write(vfd, &self->picture));
	EXPECT_STREQ("starting", vfd_get(vfd, "state"));
	EXPECT_EQ(0, vfd_stats(vfd).bytes);

	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_STREQ("ok", vfd_get(vfd, "state"));
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

VFD_EMPTY_FIXTURE(lines);
VFD_VARIANT(lines, gu7000, GU7000, BUS_UART);
VFD_VARIANT(lines, gu800, GU800, BUS_I80);
VFD_VARIANT(lines, k610, K610, BUS_UART, .handshake = HANDSHAKE_GPIO);

TEST_F(lines, supply_follows_the_driver)
{
	struct vfd_spec spec = variant->spec;
	struct vfd *vfd = &self->vfd;

	spec.regulator = true;
	ASSERT_EQ(0, vfd_attach(vfd, &spec));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	EXPECT_EQ(1, vfd_stats(vfd).power_ups);

	ASSERT_EQ(0, vfd_unbind(vfd));
	EXPECT_FALSE(vfd_stats(vfd).supplied);

	ASSERT_EQ(0, vfd_rebind(vfd));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	EXPECT_EQ(2, vfd_stats(vfd).power_ups);
}

TEST_F(lines, reset_is_pulsed_at_each_probe)
{
	struct vfd_spec spec = variant->spec;
	struct vfd *vfd = &self->vfd;

	spec.reset = true;
	ASSERT_EQ(0, vfd_attach(vfd, &spec));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	EXPECT_EQ(1, vfd_stats(vfd).resets);

	ASSERT_EQ(0, vfd_rebind(vfd));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	EXPECT_EQ(2, vfd_stats(vfd).resets);
}

TEST_HARNESS_MAIN
