// SPDX-License-Identifier: GPL-2.0-only
/* Explaining a dark panel: the driver's installation */

#include <stdlib.h>
#include <string.h>

#include "../lib/options.h"
#include "../system/config.h"
#include "doctor.h"

/* Without the 32-bit kernel for this board, arm_64bit=0 would keep it from booting. */
static const char *advice_for_32_bits(void)
{
	const char *boot = boot_dir(), *image = NULL;

	if (board_is("[pi4]"))
		image = "kernel7l.img";
	else if (board_is("[pi2]") || board_is("[pi3]") || board_is("[pi02]"))
		image = "kernel7.img";

	if (boot && image && exists(boot, image))
		return text("Put arm_64bit=0, and no kernel= line, in %s; reboot and reinstall.",
			    config_to_edit());

	return "It has no 32-bit kernel for this board. Use a card with the 64-bit system.";
}

static const char *source_of_headers(const char *release)
{
	const char *flavour = strstr(release, "-rpi-");

	if (is_volumio())
		return "Run: sudo volumio kernelsource, and install the driver again.";

	return text("Run: sudo apt install linux-headers-%s, and reboot.",
		    flavour ? flavour + 1 : release);
}

static void explain_headers(const char *release)
{
	if (equal(read_text(options.root, "proc/sys/kernel/arch"), "aarch64") &&
	    exists(options.root, "lib/ld-linux-armhf.so.3") &&
	    !exists(options.root, "lib/ld-linux-aarch64.so.1"))
		report_problem("This 32-bit system has no headers for its 64-bit kernel.",
			       advice_for_32_bits());
	else
		report_problem(text("Linux %s has no headers here, so the driver was not built.",
				    release),
			       source_of_headers(release));
}

/* Return: true if the driver is loaded, or could be. */
bool doctor_driver(void)
{
	const char *release = read_text(options.root, "proc/sys/kernel/osrelease");
	const char *modules = text("%s/lib/modules/%s", options.root, release);

	if (exists(options.root, "sys/class/noritake-vfd") ||
	    strstr(read_text(modules, "modules.dep"), "/noritake-vfd.ko"))
		return true;

	if (strverscmp(release, "6.1") < 0)
		report_problem(text("The driver needs Linux 6.1 or later, not %s.", release),
			       is_volumio() ?
			       "Update Volumio from its settings, and not with apt." :
			       "Reboot if a newer kernel is waiting; else get one from your distribution.");
	else if (exists(modules, "build/Makefile"))
		report_problem(text("The driver is not built for Linux %s.", release),
			       "Run: sudo dkms autoinstall. If that does not build it, install it again to see why.");
	else
		explain_headers(release);

	return false;
}
