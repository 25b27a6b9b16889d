// SPDX-License-Identifier: GPL-2.0-only
/* Putting displays on a serial port, through the driver's line discipline */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <linux/serial.h>

#include "../commands.h"
#include "../lib/kernel-log.h"
#include "../lib/options.h"
#include "display.h"
#include "ports.h"

static int port_fd;

static void on_signal(int number)
{
}

/* The port's termios stay raw, or the tty would echo a module's last replies back to it. */
static void release_port(void)
{
	/* The alarm ends TIOCSETD, which would wait for ever for a stuck adapter to drain. */
	signal(SIGALRM, on_signal);
	alarm(1);
	ioctl(port_fd, TIOCSETD, &(int){ N_TTY });
	ioctl(port_fd, TIOCNXCL);
}

static int find_ldisc(void)
{
	const char *line = strstr(read_text("/proc/tty", "ldiscs"), VFD_LDISC_NAME " ");

	return line ? atoi(line + strlen(VFD_LDISC_NAME)) : 0;
}

static int load_ldisc(void)
{
	int ldisc = find_ldisc();
	char message[256] = "";
	FILE *modprobe;

	if (ldisc)
		return ldisc;

	modprobe = popen("PATH=$PATH:/usr/sbin:/sbin; modprobe " LDISC_MODULE " 2>&1", "r");
	if (modprobe) {
		message[fread(message, 1, sizeof(message) - 1, modprobe)] = '\0';
		pclose(modprobe);
	}
	ldisc = find_ldisc();
	if (!ldisc)
		errx(EXIT_FAILURE, "cannot load the module " LDISC_MODULE ": %.*s",
		     (int)strcspn(message, "\n"), message);

	return ldisc;
}

/* An FTDI adapter otherwise delays the module's replies by 16 ms. Other ports may refuse this. */
static void set_low_latency(void)
{
	struct serial_struct serial;

	if (ioctl(port_fd, TIOCGSERIAL, &serial))
		return;
	serial.flags |= ASYNC_LOW_LATENCY;
	ioctl(port_fd, TIOCSSERIAL, &serial);
}

static void take_port(const char *port, const char *node)
{
	const char *user = port_user(node);
	struct stat status;
	unsigned int device;
	int ldisc;

	if (stat(node, &status) || !S_ISCHR(status.st_mode) ||
	    starts_with(basename(node), "ttyVFD"))
		errx(EXIT_FAILURE, "%s is no serial port", port);
	if (user)
		errx(EXIT_FAILURE, "%s is in use by %s", port, user);
	ldisc = load_ldisc();

	port_fd = open(node, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port_fd < 0)
		err(EXIT_FAILURE, "%s", port);
	if (flock(port_fd, LOCK_EX | LOCK_NB))
		errx(EXIT_FAILURE, "%s is in use by a program that has locked it", port);

	/* /dev/tty and /dev/console stand for a terminal that someone is using. */
	if (ioctl(port_fd, TIOCGDEV, &device) || device != status.st_rdev)
		errx(EXIT_FAILURE, "%s is no serial port", port);
	if (ioctl(port_fd, TIOCSETD, &ldisc)) {
		if (errno == EPERM)
			errx(EXIT_FAILURE, "attaching needs CAP_SYS_ADMIN");
		errx(EXIT_FAILURE, "%s is no serial port (%m)", port);
	}
	atexit(release_port);
	ioctl(port_fd, TIOCEXCL);
	set_low_latency();

	/* On a pty, the master keeps the displays of a killed vfdctl alive, so remove any. */
	ioctl(port_fd, VFD_LDISC_DETACH);
}

static void attach(const char *subject, const char *node,
		   const struct vfd_ldisc_description *description)
{
	FILE *log = kernel_log_open();
	const char *message;
	int error;

	if (log)
		lseek(fileno(log), 0, SEEK_END);
	error = ioctl(port_fd, VFD_LDISC_ATTACH, description) ? errno : 0;

	/* The driver logs only warnings, or the reason for a refusal. */
	while ((message = kernel_log_next(log, LDISC_MODULE, port_device(node))) && !error)
		warnx("%s: %s", subject, message);
	if (log)
		fclose(log);

	/* Skip the prefix that dev_err_probe() puts before its message. */
	if (message && starts_with(message, "error -") && strstr(message, ": "))
		message = strstr(message, ": ") + 2;
	if (error)
		errx(error == EINVAL ? EXIT_USAGE : EXIT_FAILURE, "%s: %s", subject,
		     message ? parameters_explain(message) :
			       text("%s; see dmesg", strerror(error)));
}

static const struct port_line *listed(const char *port, const char *node)
{
	for (const struct port_line *line = ports_read(); line; line = line->next)
		if (line->node && equal(line->node, node))
			return line;

	errx(EXIT_USAGE, PORTS_FILE " has no line for %s", port);
}

void command_attach(char **args)
{
	const char *port = *args++, *node = realpath(port, NULL);
	const char *subject = port, *parameters = "", *error;
	const struct vfd_ldisc_description *description;
	sigset_t mask;

	if (!node)
		err(EXIT_FAILURE, "%s", port);
	if (options.listed && *args)
		errx(EXIT_USAGE, "--listed takes the parameters from " PORTS_FILE);

	for (; *args; args++)
		parameters = text("%s %s", parameters, *args);
	if (options.listed) {
		const struct port_line *line = listed(port, node);

		subject = line->place;
		parameters = line->parameters;
	}

	error = ports_describe(&parameters, &description);
	if (error)
		errx(EXIT_USAGE, "%s: %s", subject, error);
	if (geteuid())
		errx(EXIT_FAILURE, "attaching needs root; use sudo");

	mask = defer_signals(on_signal);
	take_port(port, node);
	attach(subject, node, description);
	if (parameters_assumption(parameters))
		warnx("%s: %s", subject, parameters_assumption(parameters));

	for (const struct display **display = find_displays(); *display; display++)
		if (equal(display_port(*display) ?: "", port_device(node)))
			printf("%s, a %s, is on %s until this program ends\n", (*display)->name,
			       (*display)->model, port);
	fflush(stdout);

	/* The port is never ready for writing, unless it has lost the line discipline. */
	if (ppoll(&(struct pollfd){ port_fd, POLLOUT, 0 }, 1, NULL, &mask) > 0)
		errx(EXIT_FAILURE, "%s was unplugged or hung up", port);
	if (ioctl(port_fd, VFD_LDISC_DETACH) && errno != EIO)
		err(EXIT_FAILURE, "%s", port);
}
