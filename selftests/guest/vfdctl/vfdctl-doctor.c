// SPDX-License-Identifier: GPL-2.0-only
/* vfdctl doctor, on a made-up Raspberry Pi and on simulated displays */

#include <sys/stat.h>

#include "devicetree.h"
#include "framebuffer.h"
#include "terminal.h"
#include "vfdctl.h"

#define RELEASE	"6.12.47+rpt-rpi-v8"
#define ON_VOLUMIO	"mkdir -p etc && echo VOLUMIO_VERSION=4.0 >etc/os-release"
#define MODULES	"lib/modules/" RELEASE
#define TREE	"sys/firmware/devicetree/base"
#define UART	TREE "/soc/serial@7e201000"
#define DEVICE	"sys/bus/serial/devices/serial0-0"
#define DRIVER	"sys/bus/serial/drivers/noritake-vfd-serdev"
#define CLASS	"sys/class/noritake-vfd"
#define VFD	CLASS "/vfd0"
#define CONFIG	"boot/firmware/config.txt"
#define OVERLAY	"boot/firmware/overlays/noritake-vfd-uart.dtbo"
#define LOADER	"lib/ld-linux-armhf.so.3"
#define FBCON	"sys/class/vtconsole/vtcon1"

/* A Pi on which all is well: each file, and its text */
static const char * const healthy_pi[][2] = {
	{ CONFIG, "[all]\r\n  dtoverlay=noritake-vfd-uart,model=gu256x64d-7000\r\n" },
	{ OVERLAY, "" },
	{ "dev/kmsg", "" },
	{ "proc/cmdline", "console=ttyAMA10,115200 console=tty1 fbcon=map:1\n" },
	{ "proc/sys/kernel/osrelease", RELEASE "\n" },
	{ "proc/sys/kernel/arch", "aarch64\n" },
	{ MODULES "/modules.dep", "updates/dkms/noritake-vfd.ko.xz:\n" },
	{ MODULES "/build/Makefile", "" },
	{ TREE "/model", "Raspberry Pi 4 Model B Rev 1.5" },
	{ TREE "/aliases/uart0", "/soc/serial@7e201000" },
	{ TREE "/aliases/uart1", "/soc/serial@7e215040" },
	{ UART "/status", "okay" },
	{ UART "/bluetooth/status", "disabled" },
	{ UART "/display/compatible", "noritake,gu256x64d-7000" },
	{ DEVICE "/driver", "" },
	{ DRIVER "/bind", "" },
	{ VFD "/model", "gu256x64d-7000\n" },
	{ VFD "/state", "ok\n" },
	{ VFD "/owner", "fb\n" },
	{ VFD "/fb1/dev", "29:1\n" },
	{ VFD "/darkness", "none\n" },
	{ FBCON "/name", "(M) frame buffer device\n" },
	{ FBCON "/bind", "1\n" },
};

/* "make check-overlays" tries the reading of config.txt on the real overlays. */
#define PARAMETERS	"__overrides__ { model = \"cellcompatible{gu256x64d-7000=a}\"; };"

static void make_pi(void)
{
	size_t size;
	void *overlay = overlay_compile(PARAMETERS, &size);

	for (size_t i = 0; i < ARRAY_SIZE(healthy_pi); i++) {
		char path[256];
		FILE *file;

		snprintf(path, sizeof(path), "pi/%s", healthy_pi[i][0]);
		for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
			*slash = '\0';
			mkdir(path, 0755);
			*slash = '/';
		}
		file = fopen(path, "w");
		fputs(healthy_pi[i][1], file);
		fclose(file);
	}
	if (symlink("../../../../../" UART "/display", "pi/" DEVICE "/of_node") ||
	    file_write("pi", OVERLAY, overlay, size))
		note("cannot make the Pi: %m");
	free(overlay);
}

/* What the doctor says once a shell command has changed the healthy Pi */
#define FINDS(status, words, change) do {					\
	WORKS("rm -rf pi");							\
	make_pi();								\
	SAYS(status, words, "cd pi && %s && vfdctl doctor --root .", change);	\
} while (0)

#define NO_DISPLAY	"rm -r " VFD " " DEVICE "/driver"
#define NO_NODE		NO_DISPLAY " " UART "/display"
#define NO_DRIVER	NO_DISPLAY " " CLASS " " MODULES "/modules.dep"
#define ON_32_BITS	NO_DRIVER " " MODULES "/build && touch " LOADER " boot/firmware/"

TEST(healthy)
{
	FINDS(0, "No problem found", "true");
	EXPECT_FALSE(printed("note:"));
}

TEST(overlay)
{
	FINDS(1, "no overlay", NO_NODE " && sed -i 's/ dt/#dt/' " CONFIG);
	FINDS(1, "Reboot", NO_NODE);
	FINDS(1, "'noritake-vfd-serial', which is not", "sed -i s/uart/serial/ " CONFIG);
	FINDS(1, "98 characters", "printf 'dtoverlay=noritake-vfd-uart,%071d' 0 >" CONFIG);
	FINDS(1, "no model 'GU256", "sed -i s/gu256/GU256/ " CONFIG);
	FINDS(1, "no config.txt", NO_NODE " boot");
	FINDS(1, "not in ", "echo overlay_prefix=mine/ >>" CONFIG);
	FINDS(1, "/userconfig.txt", NO_NODE " && : >" CONFIG " && " ON_VOLUMIO);
}

TEST(driver)
{
	FINDS(1, "not built for Linux " RELEASE, NO_DRIVER);
	FINDS(1, "apt install linux-headers-rpi-v8", NO_DRIVER " " MODULES "/build");
	FINDS(1, "arm_64bit=0", ON_32_BITS "kernel7l.img");
	FINDS(1, "no 32-bit kernel", ON_32_BITS "kernel7.img");
	FINDS(1, "needs Linux 6.1 or", NO_DRIVER " && echo 5.15.74 >proc/sys/kernel/osrelease");
	FINDS(1, "has no headers", NO_DRIVER " && echo 6.6.74 >proc/sys/kernel/osrelease");
	FINDS(1, "volumio kernelsource", NO_DRIVER " " MODULES "/build && " ON_VOLUMIO);
	FINDS(1, "older than this program", "rm " VFD "/darkness");
	FINDS(1, "modprobe noritake-vfd-serdev", NO_DISPLAY " " DRIVER);
}

TEST(uart)
{
	FINDS(1, "A console, ttyAMA0,115200", "echo console=ttyAMA0,115200 >proc/cmdline");
	FINDS(0, "No problem", "echo console=ttyS0,115200 >proc/cmdline");
	FINDS(1, "Bluetooth", "rm " UART "/bluetooth/status");
	FINDS(1, "is disabled", "echo disabled >" UART "/status");
	FINDS(1, "made no device", NO_DISPLAY " " DEVICE);
	FINDS(0, "mini-UART", "echo brcm,bcm2835-aux-uart >" UART "/compatible");
}

TEST(pace)
{
	FINDS(0, "pace is 99", "echo 99 >" VFD "/pace");
	FINDS(0, "No problem found", "echo 100 >" VFD "/pace");
	EXPECT_FALSE(printed("note:"));
}

TEST(console_elsewhere)
{
	FINDS(0, "is fb1, and the console is on fb0", "echo console=tty1 >proc/cmdline");
	EXPECT_TRUE(printed("vfdctl -d vfd0 console"));
}

VFD_EMPTY_FIXTURE(live);

TEST_F(live, failed_probe)
{
	ASSERT_EQ(0, vfd_plug(&self->vfd, SPEC(GU7000, BUS_UART, .props = "rotation = <45>;")));
	SAYS(1, "The probe of", "vfdctl doctor");
	EXPECT_TRUE(printed("rotation"));
}

TEST_F(live, dark_display)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_attach(vfd, SPEC(GU7000, BUS_UART, .handshake = HANDSHAKE_GPIO)));
	SAYS(0, "nothing is drawn", "vfdctl doctor");
	EXPECT_TRUE(printed("the console is"));

	ASSERT_EQ(0, vfd_print(vfd, "Hello"));
	SAYS(0, "the text tty has the screen", "vfdctl doctor");
	EXPECT_FALSE(printed("nothing is drawn"));

	ASSERT_EQ(0, vfd_fault_begin(vfd, FAULT_STUCK, 0));
	SAYS(1, "vfdctl doctor", "vfdctl pattern");
	SAYS(1, "BUSY is stuck", "vfdctl doctor");
	ASSERT_EQ(0, vfd_fault_end(vfd, FAULT_STUCK));
	ASSERT_TRUE(vfd_wait_state(vfd, "ok", 20000));
	ASSERT_EQ(0, vfd_forgive_garbage(vfd));
}

static bool is_lit(const struct vfd *vfd)
{
	struct picture seen;

	return !vfd_sync(vfd) && !vfd_is_off(vfd) && !vfd_glass(vfd, &seen) &&
	       picture_count_lit(&seen);
}

/* After a shell command, the doctor names the cause, and its cure lights the glass. */
#define CURES(words, ...) do {							\
	WORKS(__VA_ARGS__);							\
	SAYS(1, words, "vfdctl doctor");					\
	EXPECT_FALSE(is_lit(&self->vfd));					\
	WORKS("vfdctl doctor | sed -n 's/ *Run: //p' | sh -e");		\
	SAYS(0, "No problem", "vfdctl doctor");					\
	EXPECT_TRUE(is_lit(&self->vfd));					\
} while (0)

TEST_F_TIMEOUT(live, every_darkness_has_a_cure, 120)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_attach(vfd, SPEC(GU7000, BUS_UART, .baud = 115200)));
	ASSERT_EQ(0, vfd_print(vfd, "Hello"));
	CURES("ESC[L-", "printf '\\033[L-' >%s", vfd->tty);
	CURES("ESC[Ld", "printf '\\033[Ld' >%s", vfd->tty);
	CURES("brightness is 0", "echo 0 >%s/brightness", vfd->backlight);
	CURES("bl_power", "echo 4 >%s/bl_power", vfd->backlight);
	CURES("idle_timeout of 1 s", "echo 1 >%s/idle_timeout; sleep 2", vfd->sysfs);
	CURES("blanked", "vfdctl pattern; echo 1 >%s/fb%u/blank", vfd->sysfs, vfd->fb_number);

	ASSERT_EQ(0, vfd_map_console(vfd));
	ASSERT_EQ(0, terminal_print("login:\033[9;1]"));
	/* The timer wheel rounds a minute up by some seconds. */
	CURES("console's timer", "sleep 68");
	ASSERT_EQ(0, terminal_print("\033[9;0]"));
}

TEST_HARNESS_MAIN
