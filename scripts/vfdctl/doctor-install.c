// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: config.txt, and the driver's installation */

#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "doctor.h"

#define OVERLAY_PREFIX	"dtoverlay=noritake-vfd"

/* The firmware drops the rest of a line. */
#define MAX_CONFIG_LINE	98

/* The folder that holds config.txt, or NULL if this is no Raspberry Pi */
static const char *boot_dir(void)
{
	if (exists(options.root, "boot/firmware/config.txt"))
		return text("%s/boot/firmware", options.root);

	return exists(options.root, "boot/config.txt") ? text("%s/boot", options.root) : NULL;
}

/* Return: true if the line is in order. */
static bool check_overlay_line(const char *boot, const char *line)
{
	const char *start = line + strlen("dtoverlay=");
	const char *name = text("%.*s", (int)strcspn(start, ",: \t"), start);

	if (!exists(boot, text("overlays/%s.dtbo", name))) {
		report_problem(text("config.txt names the overlay %s, which is not in %s/overlays.",
				    name, boot),
			       "Its name ends in -uart, -spi, -i2c or -parallel. If it does, install again.");
		return false;
	}
	if (strlen(line) > MAX_CONFIG_LINE) {
		report_problem(text("config.txt cuts the line for %s at %d characters.",
				    name, MAX_CONFIG_LINE),
			       "Move some of its parameters to a dtparam= line just below.");
		return false;
	}

	return true;
}

void check_config(bool have_nodes)
{
	const char *boot = boot_dir();
	char *config = boot ? read_text(boot, "config.txt") : NULL;
	bool named = false, in_order = true;

	while (config) {
		char *line = strsep(&config, "\r\n");

		line += strspn(line, " \t");
		if (starts_with(line, OVERLAY_PREFIX)) {
			named = true;
			in_order &= check_overlay_line(boot, line);
		}
	}

	if (have_nodes || !in_order)
		return;

	if (named)
		report_problem("config.txt names the overlay, but the device tree has no display.",
			       "Reboot. If that fails, put the line under [all], and see 'sudo vclog --msg'.");
	else if (boot)
		report_problem(text("There is no overlay for the display in %s/config.txt.", boot),
			       "Add a line like dtoverlay=noritake-vfd-uart,model=gu256x64d-7000 and reboot.");
	else
		report_problem("The device tree has no display, and there is no config.txt.",
			       "Add a node with a compatible such as noritake,gu256x64d-7000.");
}

static void explain_headers(const char *release)
{
	const char *flavour = strstr(release, "-rpi-");

	if (equal(read_text(options.root, "proc/sys/kernel/arch"), "aarch64") &&
	    exists(options.root, "lib/ld-linux-armhf.so.3") &&
	    !exists(options.root, "lib/ld-linux-aarch64.so.1"))
		report_problem("This 32-bit system has no headers for its 64-bit kernel.",
			       "Install the 64-bit system, or up to the Pi 4 add arm_64bit=0 to config.txt.");
	else
		report_problem(text("Linux %s has no headers here, so the driver was not built.",
				    release),
			       text("sudo apt install linux-headers-%s && sudo dkms autoinstall",
				    flavour ? flavour + 1 : release));
}

/* Return: true if the driver is loaded, or could be. */
bool check_driver(void)
{
	const char *release = read_text(options.root, "proc/sys/kernel/osrelease");
	const char *modules = text("%s/lib/modules/%s", options.root, release);

	if (exists(options.root, "sys/class/noritake-vfd") ||
	    strstr(read_text(modules, "modules.dep"), "/noritake-vfd.ko"))
		return true;

	if (exists(modules, "build/Makefile"))
		report_problem(text("The driver is not built for Linux %s.", release),
			       "Run: sudo dkms autoinstall. If that does not build it, install it again.");
	else
		explain_headers(release);

	return false;
}
