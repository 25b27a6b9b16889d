// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl attach, its file, and what the doctor says of them */

#include <fcntl.h>
#include <signal.h>

#include "framebuffer.h"
#include "power.h"
#include "recovery.h"
#include "vfdctl.h"

#define FTDI		.adapter = ADAPTER_FTDI
#define LIST		"/etc/noritake-vfd.conf"
#define BY_ID		"/dev/serial/by-id/usb-adapter"
#define SMALL		"model=gu-7003 width=64 height=16"
#define MODULE		"/lib/modules/noritake-vfd-ldisc.ko"

FIXTURE(port) {
	struct vfd vfd;
};

FIXTURE_SETUP(port)
{
	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_plug(&self->vfd,
			      SPEC(SMALL_7000(BUS_UART), FTDI, .uart_max_baud = 38400)));
	WORKS(": >" LIST " && mkdir -p /dev/serial/by-id && ln -sf %s " BY_ID, self->vfd.port);
}

FIXTURE_TEARDOWN(port)
{
	EXPECT_TRUE(vfd_finish(&self->vfd));
	WORKS("rm -rf /dev/serial " LIST);
}

#define REFUSES(status, words, ...) do {					\
	SAYS(status, words, "vfdctl attach " __VA_ARGS__);			\
	EXPECT_EQ(NULL, strchr(file_text(NULL, "output"), '\n'));		\
} while (0)

TEST_F(port, names_a_wrong_parameter)
{
	static const char * const cases[][2] = {
		{ "colour=blue", "there is no parameter 'colour'" },
		{ "key17=1", "there is no parameter 'key17'" },
		{ "busy_pin=4", "busy_pin is for a Raspberry Pi's own pins" },
		{ "baud=fast", "baud must be a number, not 'fast'" },
		{ "baud=4295005696", "baud must be a number" },
		{ "cts=maybe", "cts must be on or off, not 'maybe'" },
		{ "model=gu-7000 addr=1", "addr is only for model=" K612 },
		{ "$(seq 32 | sed s/^/addr=/)", "more than 31 times" },
		{ "model=gu256", ": model must be " GU7000 ", " },
		{ "model=gu256x64-7000", "no model 'gu256x64-7000'; try model=" GU7000 },
		/* The rest are the driver's own words. */
		{ "model=" GU800, ": model " GU800 " must be on spi or parallel" },
		{ "model=gu-7000", ": height must be 16, 32 or 64" },
		{ "baud=57600", ": baud must be 9600, 19200, 38400 or 115200" },
		{ "baud=115200", ": baud is 115200, but this UART makes 9600" },
		{ "keypad", ": keypad is not allowed for " GU7000 },
		{ "rotate=45", ": rotate must be 0, 90, 180 or 270" },
		{ "console=yes", ": console must be auto, on or off" },
		{ "addr=32", ": addr must be 1 to 31" },
		{ "addr=2 addr=2", "2 is taken" },
		{ "model=" K610 " keypad scan1=3", ": scan<n> and key<n> must be of equal length" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		REFUSES(2, cases[i][1], BY_ID " %s", cases[i][0]);
	EXPECT_EQ(0, vfd_stats(&self->vfd).bytes);
}

TEST_F(port, names_what_is_in_the_way)
{
	REFUSES(1, "/dev/ttyUSB9: No such file", "/dev/ttyUSB9");
	REFUSES(1, "/dev/zero is no serial port", "/dev/zero");
	REFUSES(1, "/dev/ptmx is no serial port", "/dev/ptmx");
	REFUSES(1, "/init is no serial port", "/init");
	REFUSES(1, "in use by the kernel's console", "/dev/ttyAMA0");
	REFUSES(2, "cts: this UART has none", "/dev/hvc0 cts");
	REFUSES(1, "in use by sleep (process", BY_ID " $(sleep 2 <" BY_ID " >&- & sleep 1)");
	sleep_ms(2000);

	WORKS("rmmod noritake_vfd_ldisc");
	REFUSES(1, "cannot load the module noritake-vfd-ldisc", BY_ID);
	WORKS("insmod " MODULE);

	ASSERT_EQ(0, vfd_rebind(&self->vfd));
	REFUSES(1, "in use by vfdctl", BY_ID);
	REFUSES(1, "is no serial port", "%s", self->vfd.raw);
	EXPECT_TRUE(vfd_draws_random(&self->vfd, 1, 1));
}

TEST_F(port, passes_a_warning_on)
{
	ASSERT_TRUE(vfd_finish(&self->vfd));
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(SMALL_7000(BUS_UART), .adapter = ADAPTER_CDC_ACM)));
	SAYS(0, "ttyACM0: this port has no working CTS",
	     "vfdctl attach %s " SMALL " cts & sleep 1; kill $!; wait $!", self->vfd.port);
}

#define BRIEFLY(words)	"vfdctl attach " BY_ID " " words " & sleep 1; kill $!; wait $!"

TEST_F(port, says_which_model_it_assumes)
{
	ASSERT_TRUE(vfd_finish(&self->vfd));
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU7000, BUS_UART, FTDI)));
	WORKS("ln -sf %s " BY_ID, self->vfd.port);
	SAYS(0, "no model= is given, so this assumes " GU7000 ", of 256x64 dots", BRIEFLY(""));
	SAYS(0, "until this program ends", BRIEFLY("model=" GU7000));
	EXPECT_FALSE(printed("assumes"));

	ASSERT_TRUE(vfd_finish(&self->vfd));
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(K612, BUS_UART, FTDI, .addresses = 1 << 1)));
	WORKS("ln -sf %s " BY_ID, self->vfd.port);
	SAYS(0, "so addr= assumes " K612 ", of 256x16 dots", BRIEFLY("addr=1"));
}

TEST_F(port, gives_every_setting)
{
	/* A parameter, its file, and what that then holds */
	static const char * const cases[][3] = {
		{ "cts cts=off", "handshake", "none" },
		{ "baud=38400", "baud", "38400" },
		{ "rotate=180", "rotation", "180" },
		{ "console=off", "console", "off" },
		{ "threshold=0x30", "threshold", "48" },
		{ "dither=no", "dither", "0" },
		{ "msb_first=1", "msb_first", "1" },
		{ "plain_updates=on", "plain_updates", "1" },
		{ "keep_on_shutdown", "keep_on_shutdown", "1" },
		{ "idle_timeout=100", "idle_timeout", "100" },
		{ "shift_interval=200", "shift_interval", "200" },
		{ "refresh_interval=300", "refresh_interval", "300" },
		{ "pace=150", "pace", "150" },
		{ "dim_light", "dim_light", "1" },
		{ "brightness=3", "vfd0/brightness", "3" },
		{ "bpp=32", "fb0/bits_per_pixel", "32" },
	};
	char words[512], *end = stpcpy(words, SMALL);
	struct vfd *vfd = &self->vfd;
	struct picture p;
	u32 seed = 1;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		end += sprintf(end, ",%s", cases[i][0]);
	ASSERT_EQ(0, vfd_holder_start(vfd, words) ?: vfd_wait_ready(vfd));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_STREQ(cases[i][2], vfd_get(vfd, cases[i][1]));

	ASSERT_EQ(0, vfd_set(vfd, "shift_interval", "0"));
	EXPECT_TRUE(vfd_draws_sample(vfd, &p, &seed));
	EXPECT_EQ(0, vfd_holder_end(vfd, SIGINT));
	EXPECT_TRUE(vfd_shows(vfd, &p));
}

TEST_F(port, follows_the_file)
{
	struct vfd *vfd = &self->vfd;

	REFUSES(2, LIST " has no line for", "--listed %s", vfd->port);
	ASSERT_EQ(0, file_printf(NULL, LIST, "#" BY_ID "\n\n" BY_ID " rotate=1\n"));
	REFUSES(2, LIST ":3: rotate must be", "--listed %s", vfd->port);
	SAYS(1, LIST ":3: rotate must be 0, 90, 180 or 270, not 1", "vfdctl doctor");

	/* Only the kernel can know what the adapter lacks. */
	ASSERT_EQ(0, file_printf(NULL, LIST, "#" BY_ID "\n\n" BY_ID " baud=115200\n"));
	REFUSES(2, LIST ":3: baud is 115200, but", "--listed %s", vfd->port);
	REFUSES(2, "--listed takes the parameters", "--listed %s cts", vfd->port);
	SAYS(1, ":3: " BY_ID " is not attached. The kernel says: ", "vfdctl doctor");
	EXPECT_TRUE(printed("baud is 115200, but"));
	EXPECT_TRUE(printed("systemctl restart noritake-vfd-attach@ttyADP"));
	EXPECT_EQ(0, vfd_stats(vfd).bytes);

	ASSERT_EQ(0, file_printf(NULL, LIST, "\xef\xbb\xbf " BY_ID "\t" SMALL ",pace=99 #cts\r\n"));
	ASSERT_EQ(0, vfd_holder_start(vfd, "--listed") ?: vfd_wait_ready(vfd));
	EXPECT_STREQ("99", vfd_get(vfd, "pace"));
	SAYS(0, "No problem found", "vfdctl doctor");
}

TEST_F(port, takes_a_part_number)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_TRUE(vfd_finish(vfd));
	ASSERT_EQ(0, vfd_plug(vfd, SPEC(GU7003_FAMILY, BUS_UART, FTDI, .width = 140, .height = 32,
					.baud = 19200)));
	WORKS("ln -sf %s " BY_ID, vfd->port);
	SAYS(0, "gu-7003", "vfdctl identify GU140X32F-7703A");
	REFUSES(2, "GU140X32F-3900B is not supported", BY_ID " GU140X32F-3900B");
	EXPECT_EQ(0, vfd_stats(vfd).bytes);

	SAYS(0, "a gu-7003, is on", BRIEFLY("GU140X32F-7703A baud=19200"));
	EXPECT_FALSE(printed("assumes"));

	ASSERT_EQ(0, file_printf(NULL, LIST, BY_ID " gu140\u00d732f 7703a baud=19200 pace=110\n"));
	ASSERT_EQ(0, vfd_holder_start(vfd, "--listed") ?: vfd_wait_ready(vfd));
	EXPECT_STREQ("110", vfd_get(vfd, "pace"));
	SAYS(0, "140x32", "vfdctl list");
	EXPECT_TRUE(vfd_draws_random(vfd, 1, 1));
	SAYS(0, "No problem found", "vfdctl doctor");
}

TEST_F(port, doctor_names_a_wrong_line)
{
	static const char * const cases[][2] = {
		{ "model=" GU7000, ":1 does not begin with a port's path" },
		{ BY_ID " cst", ":1: there is no parameter 'cst'" },
		{ BY_ID "-2", "there is no " BY_ID "-2.\n         Plugged in now: " BY_ID },
		{ BY_ID "\n" BY_ID, ":2 is not read: " LIST ":1 has the same port" },
		{ "# One\r\n# Two\r" BY_ID " cst\r", ":3: there is no parameter 'cst'" },
		{ "\\377\\376/\\0d\\0", "has zero bytes, as UTF-16 does" },
		{ "/dev/ttyAMA0", "is in use by the kernel's console" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		SAYS(1, cases[i][1], "printf '%s' >" LIST "; vfdctl doctor", cases[i][0]);

	/* A PC */
	WORKS("mkdir -p pc/sys/class/noritake-vfd");
	SAYS(1, "Run: sudo vfdctl attach PORT PART-NUMBER. No USB", "vfdctl doctor --root pc");
}

TEST_F(port, takes_a_pty)
{
	int master = posix_openpt(O_RDWR | O_NOCTTY);
	struct vfd far = { .count = 1 };
	char byte;

	ASSERT_EQ(0, unlockpt(master) ?: ptsname_r(master, far.port, sizeof(far.port)));
	ASSERT_EQ(0, vfd_holder_start(&far, SMALL));
	EXPECT_EQ(1, read(master, &byte, 1));

	/* The master keeps the line discipline, and its display, for the next to clear away. */
	EXPECT_EQ(128 + SIGKILL, vfd_holder_end(&far, SIGKILL));
	ASSERT_EQ(0, vfd_holder_start(&far, SMALL));
	close(master);
	EXPECT_EQ(1, vfd_holder_end(&far, 0));
}

VFD_FIXTURE(storing);
VFD_VARIANT(storing, k610, K610, BUS_UART, FTDI, WITH_REPLIES, .adapter_latency_ms = 255);
VFD_VARIANT(storing, k612, K612, BUS_UART, .adapter = ADAPTER_PL2303, .adapter_late_ms = 20);
VFD_VARIANT(storing, gu7900, GU7900, BUS_UART, .baud = 115200, .adapter = ADAPTER_CH341, WITH_CTS);

TEST_F_TIMEOUT(storing, a_picture, 300)
{
	bool flash = !strcmp(variant->spec.model, GU7900);

	picture_speckle(&self->picture, 8, 0, 24, 16, &self->seed);
	save_pgm(&self->picture, "picture");
	WORKS("vfdctl -y %s picture", flash ? "flash" : "splash");
	EXPECT_TRUE(has_stored(&self->vfd));

	/* A K610 runs its splash only at power-on, but vfdctl has compared the checksum. */
	if (!strcmp(variant->spec.model, K610))
		return;
	WORKS("vfdctl %s 0", flash ? "flash-show" : "run");
	EXPECT_TRUE(vfd_wait_shows(&self->vfd, &self->picture, 2000));
}

TEST(multi_drop)
{
	const char *words = "pace=110 addr=1 baud=19200 addr=2 rotate=180 addr=31 pace=120 replies";
	struct picture p[3];
	struct vfd line[3];

	VFD_NEED_SIMULATOR();
	ASSERT_EQ(0, vfd_plug(line, SPEC(K612, BUS_UART, FTDI, .baud = 19200,
					 .addresses = 1 << 1 | 1 << 2 | 1U << 31)));
	ASSERT_EQ(0, vfd_holder_start(line, words) ?: vfd_wait_ready(line));
	for (u32 i = 0, seed = 1; i < 3; i++) {
		EXPECT_EQ(i == 2 ? 120 : 110, file_number(line[i].sysfs, "pace"));
		EXPECT_EQ(i == 1 ? 180 : 0, line[i].rotation);
		vfd_picture(&line[i], &p[i]);
		picture_sample(&p[i], &seed);
		ASSERT_EQ(0, vfd_draw(&line[i], &p[i]));
	}
	for (int i = 0; i < 3; i++)
		EXPECT_TRUE(vfd_shows(&line[i], &p[i]));

	EXPECT_EQ(0, vfd_holder_end(line, SIGHUP));
	for (int i = 0; i < 3; i++)
		EXPECT_TRUE(vfd_is_off(&line[i]));
	EXPECT_TRUE(vfd_finish(line));
}

TEST_HARNESS_MAIN
