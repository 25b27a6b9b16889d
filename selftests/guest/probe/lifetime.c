// SPDX-License-Identifier: GPL-2.0-only
/* A display is removed, suspended or shut down at a bad moment. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/fb.h>
#include <pty.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <termios.h>

#include "fixture.h"
#include "lines.h"
#include "load.h"
#include "power.h"
#include "recovery.h"

#define TIME_LIMIT_S	120

#define CORE_MODULE	"noritake-vfd"
#define DRM_MODULE	"noritake-vfd-drm"
#define LDISC_MODULE	"noritake-vfd-ldisc"
#define OUTPUTS		0x0f

enum ending { UNBIND, RMMOD, OVERLAY, SUSPEND, SHUTDOWN };

static const char *const bus_modules[] = {
	[BUS_UART] = "noritake-vfd-serdev",
	[BUS_SPI] = "noritake-vfd-spi",
	[BUS_I2C] = "noritake-vfd-i2c",
	[BUS_PARALLEL] = "noritake-vfd-parallel",
};

static int outcome(long returned)
{
	return returned < 0 ? -errno : 0;
}

static bool is_gone(int err)
{
	if (err == -ENODEV || err == -EIO)
		return true;

	note("the call gave \"%s\"", strerror(-err));
	return false;
}

static int unload(const char *module)
{
	char name[32];

	snprintf(name, sizeof(name), "%s", module);
	for (char *dash; (dash = strchr(name, '-'));)
		*dash = '_';

	return outcome(syscall(SYS_delete_module, name, O_NONBLOCK));
}

static int reload(const char *module)
{
	char path[PATH_MAX];
	int fd, err;

	snprintf(path, sizeof(path), "/lib/modules/%s.ko", module);
	fd = open(path, O_RDONLY);
	err = outcome(fd) ?: outcome(syscall(SYS_finit_module, fd, "", 0));
	close(fd);

	return err == -EEXIST ? 0 : err;
}

FIXTURE(life) {
	struct vfd vfd;
	struct picture picture;
	u32 seed;
};

FIXTURE_VARIANT(life) {
	enum ending ending;
	struct vfd_spec spec;
};

#define LIFE(name, ending, ...)							\
	FIXTURE_VARIANT_ADD(life, name) { ending, { __VA_ARGS__ } };		\
	struct vfd_spec

/* Each has a handshake to get stuck, and something more to be left in use. */
#define ON_UART		.keypad = true, WITH_CTS, SMALL_K610(BUS_UART)
#define ON_SPI		.regulator = true, WITH_BUSY, SMALL_7000(BUS_SPI)
#define ON_I2C		.port = true, .port_inputs = (u8)~OUTPUTS, WITH_BUSY, SMALL_K610(BUS_I2C)
#define ON_PARALLEL	.reset = true, WITH_STATUS, SMALL_7000(BUS_PARALLEL)

LIFE(unbind_uart, UNBIND, ON_UART);
LIFE(unbind_spi, UNBIND, ON_SPI);
LIFE(unbind_i2c, UNBIND, ON_I2C);
LIFE(unbind_parallel, UNBIND, ON_PARALLEL);
LIFE(rmmod_uart, RMMOD, ON_UART);
LIFE(rmmod_spi, RMMOD, ON_SPI);
LIFE(rmmod_i2c, RMMOD, ON_I2C);
LIFE(rmmod_parallel, RMMOD, ON_PARALLEL);
LIFE(overlay_uart, OVERLAY, ON_UART);
LIFE(overlay_spi, OVERLAY, ON_SPI);
LIFE(overlay_i2c, OVERLAY, ON_I2C);
LIFE(overlay_parallel, OVERLAY, ON_PARALLEL);
LIFE(suspend_uart, SUSPEND, ON_UART);
LIFE(suspend_spi, SUSPEND, ON_SPI);
LIFE(suspend_i2c, SUSPEND, ON_I2C);
LIFE(suspend_parallel, SUSPEND, ON_PARALLEL);
LIFE(shutdown_uart, SHUTDOWN, ON_UART);
LIFE(shutdown_spi, SHUTDOWN, ON_SPI);
LIFE(shutdown_i2c, SHUTDOWN, ON_I2C);
LIFE(shutdown_parallel, SHUTDOWN, ON_PARALLEL);

FIXTURE_SETUP(life)
{
	VFD_NEED_SIMULATOR();
	if (variant->ending == SUSPEND && access("/sys/power/pm_test", W_OK))
		SKIP(_exit(KSFT_SKIP), "this kernel has no pm_test");

	ASSERT_EQ(0, vfd_attach(&self->vfd, &variant->spec));
	vfd_picture(&self->vfd, &self->picture);
	ASSERT_LT(0, recovery_repaint_ms(&self->vfd, &self->picture, &self->seed));
}

FIXTURE_TEARDOWN(life)
{
	EXPECT_EQ(0, vfd_unmap_console());
	EXPECT_TRUE(vfd_finish(&self->vfd));
	EXPECT_EQ(0, reload(CORE_MODULE));
	for (enum vfd_bus bus = 0; bus < ARRAY_SIZE(bus_modules); bus++)
		EXPECT_EQ(0, reload(bus_modules[bus]));

	/* The overlay code's words for a node that somebody still holds */
	EXPECT_EQ(0, klog_count("memory leak"));
}

/* Does the deed, and tells whether it was done in bounded time. */
static bool end_life(struct vfd *vfd, enum ending ending)
{
	u64 ms, start = now_ns();
	int err;

	switch (ending) {
	case UNBIND:
		err = vfd_unbind(vfd);
		break;
	case RMMOD:
		err = unload(bus_modules[vfd->spec.bus]);
		break;
	case OVERLAY:
		err = vfd_detach(vfd);
		break;
	case SUSPEND:
		err = suspend_devices();
		break;
	default:
		err = vfd_shutdown(vfd);
	}

	ms = ms_since(start);
	if (err || ms > BOUND_MS)
		note("it gave \"%s\" after %llu ms", strerror(-err), ms);

	return !err && ms <= BOUND_MS;
}

/* Whether the module is off, where there still is one and it has not been resumed. */
static bool is_off(const struct vfd *vfd, enum ending ending)
{
	return ending == OVERLAY || ending == SUSPEND ||
	       (!vfd_stats(vfd).powered && vfd_stats(vfd).supplied == !vfd->spec.regulator);
}

/* Brings the display back, and sees that it works. */
static bool revives(struct vfd *vfd, enum ending ending)
{
	struct picture dark;
	int err;

	if (ending == RMMOD)
		err = reload(bus_modules[vfd->spec.bus]) ?: vfd_wait_ready(vfd);
	else if (ending == OVERLAY)
		err = vfd_attach(vfd, &vfd->spec);
	else
		err = ending == SUSPEND ? vfd_wait_ready(vfd) : vfd_rebind(vfd);

	vfd_picture(vfd, &dark);
	return !err && !vfd_draw(vfd, &dark) && recovery_mends(vfd, &dark, 0) &&
	       vfd_draws_random(vfd, 1, 0);
}

/* Opens the keypad's event node or requests the port's lines; 0 if there is neither. */
static int open_port(const struct vfd *vfd)
{
	char found[VFD_PATH_MAX], node[PATH_MAX];

	if (!find_path(found, sizeof(found), "%s/input*/event*", vfd->sysfs) &&
	    !find_path(found, sizeof(found), "%s/gpiochip*", vfd->device))
		return vfd->spec.keypad || vfd->spec.port ? -ENOENT : 0;

	snprintf(node, sizeof(node), "/dev/%s%s", vfd->spec.keypad ? "input/" : "",
		 basename(found));

	return vfd->spec.keypad ? open(node, O_RDONLY | O_NONBLOCK) :
				  lines_request(node, 8, OUTPUTS, 0x05);
}

/* Before Linux 6.5, a line that is released after its chip has gone pins the module for good. */
static bool gpiolib_leaks(void)
{
	return strverscmp(file_text("/proc/sys/kernel", "osrelease"), "6.5") < 0;
}

TEST_F_TIMEOUT(life, nodes_open, TIME_LIMIT_S)
{
	const enum ending ending = variant->ending;
	struct vfd *vfd = &self->vfd;
	size_t pitch = vfd->width * sizeof(u16), size = pitch * vfd->height;
	int fb = open(vfd->fb, O_RDWR), tty = open(vfd->tty, O_RDWR | O_NOCTTY);
	u8 *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	int port = open_port(vfd);
	u8 event[64];
	u32 screen = 0;

	ASSERT_NE(MAP_FAILED, memory);
	ASSERT_LE(0, tty);
	ASSERT_LE(0, port);

	/* A requested line pins the module whose driver has the chip. */
	if (ending == RMMOD && vfd->spec.port) {
		EXPECT_EQ(-EWOULDBLOCK, unload(bus_modules[vfd->spec.bus]));
		close(port);
		port = 0;
	} else if (ending != SUSPEND && vfd->spec.port && gpiolib_leaks()) {
		close(port);
		port = 0;
	}

	/* These stores are still waiting to be collected. */
	picture_invert(&self->picture);
	fb_encode(&self->picture, memory, 16, pitch);
	ASSERT_TRUE(end_life(vfd, ending));
	EXPECT_TRUE(is_off(vfd, ending));

	if (ending == SUSPEND) {
		EXPECT_TRUE(recovery_mends(vfd, &self->picture, 0));
		EXPECT_EQ(vfd->spec.regulator ? 2 : 0, vfd_stats(vfd).power_ups);
		if (vfd->spec.port)
			EXPECT_EQ(0x05, lines_get(port, OUTPUTS));
	}

	picture_invert(&self->picture);
	fb_encode(&self->picture, memory, 16, pitch);

	if (ending == SUSPEND) {
		EXPECT_EQ(0, fsync(fb));
		EXPECT_TRUE(vfd_shows(vfd, &self->picture));
		EXPECT_EQ(1, write(tty, "A", 1));
	} else {
		EXPECT_TRUE(is_gone(outcome(fsync(fb))));
		EXPECT_TRUE(is_gone(outcome(ioctl(fb, FBIO_WAITFORVSYNC, &screen))));
		if (vfd->spec.port && port)
			EXPECT_TRUE(is_gone(lines_get(port, OUTPUTS)));
		if (ending != OVERLAY)
			EXPECT_TRUE(stays_silent(vfd));
	}

	if (ending < SUSPEND) {
		EXPECT_TRUE(is_gone(outcome(write(fb, "A", 1))));
		EXPECT_TRUE(is_gone(fb_set_depth(fb, 1)));
		EXPECT_TRUE(is_gone(outcome(write(tty, "A", 1))));
		EXPECT_TRUE(is_gone(outcome(tcdrain(tty))));
		if (vfd->spec.keypad)
			EXPECT_TRUE(is_gone(outcome(read(port, event, sizeof(event)))));
	}

	/* The old files must not reach the new display, even as they go. */
	ASSERT_TRUE(revives(vfd, ending));
	close(fb);
	close(tty);
	if (port)
		close(port);
	if (ending != SUSPEND) {
		ASSERT_EQ(0, vfd_draw(vfd, &self->picture));
		memset(memory, 0xff, size);
		sleep_ms(100);
		EXPECT_TRUE(vfd_shows(vfd, &self->picture));
	}
	EXPECT_EQ(0, munmap(memory, size));
}

/**
 * struct caller - a thread that blocks in the driver
 * @thread: the thread
 * @vfd: the display
 * @picture: what it draws; NULL to flood the raw node instead
 * @result: of its call, or 1 while that lasts
 */
struct caller {
	pthread_t thread;
	struct vfd vfd;
	const struct picture *picture;
	atomic_int result;
};

static void *call(void *data)
{
	struct caller *caller = data;
	static u8 flood[64 * 1024];

	memset(flood, load_harmless_command(&caller->vfd), sizeof(flood));
	caller->result = caller->picture ? vfd_draw(&caller->vfd, caller->picture) :
					   vfd_send_raw(&caller->vfd, flood, sizeof(flood));

	return NULL;
}

/* Starts the call, and has the module stall once it is under way. */
static bool blocks(struct caller *caller, const struct vfd *vfd, const struct picture *picture)
{
	const unsigned int stall_at = 20;

	*caller = (struct caller){ .vfd = *vfd, .picture = picture, .result = 1 };
	if (vfd_mark(vfd) || vfd_fault_begin(vfd, FAULT_STUCK, stall_at) ||
	    pthread_create(&caller->thread, NULL, call, caller))
		return false;

	return WAIT_FOR(vfd_stats(vfd).bytes >= stall_at, BOUND_MS) && caller->result == 1;
}

static bool is_released(struct caller *caller)
{
	return WAIT_FOR(caller->result != 1, BOUND_MS) && !pthread_join(caller->thread, NULL) &&
	       is_gone(caller->result);
}

static void check_blocked(struct __test_metadata *_metadata, struct vfd *vfd, enum ending ending,
			  const struct picture *picture)
{
	static struct caller caller;

	ASSERT_TRUE(blocks(&caller, vfd, picture));
	ASSERT_TRUE(end_life(vfd, ending));
	ASSERT_TRUE(is_released(&caller));

	if (ending != OVERLAY)
		ASSERT_EQ(0, vfd_fault_end(vfd, FAULT_STUCK));
	if (ending != OVERLAY && ending != SUSPEND)
		EXPECT_TRUE(stays_silent(vfd));
	EXPECT_TRUE(revives(vfd, ending));
}

TEST_F_TIMEOUT(life, stuck_in_fsync, TIME_LIMIT_S)
{
	picture_noise(&self->picture, &self->seed);
	check_blocked(_metadata, &self->vfd, variant->ending, &self->picture);
}

TEST_F_TIMEOUT(life, stuck_in_raw_write, TIME_LIMIT_S)
{
	check_blocked(_metadata, &self->vfd, variant->ending, NULL);
}

TEST_F_TIMEOUT(life, console_bound, TIME_LIMIT_S)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_map_console(vfd));
	ASSERT_EQ(0, file_printf(NULL, "/dev/tty1", "\033[?25hbefore"));
	ASSERT_TRUE(end_life(vfd, variant->ending));
	EXPECT_EQ(0, file_printf(NULL, "/dev/tty1", "\r\nafter"));
	if (variant->ending != OVERLAY && variant->ending != SUSPEND)
		EXPECT_TRUE(stays_silent(vfd));
	EXPECT_TRUE(is_off(vfd, variant->ending));

	ASSERT_EQ(0, vfd_unmap_console());
	EXPECT_TRUE(revives(vfd, variant->ending));
}

VFD_FIXTURE(linked);
VFD_VARIANT(linked, uart, SMALL_K610(BUS_UART), WITH_RESET);

/*
 * On Linux 6.1 the device link to a UART display's GPIO chip holds the class device. The work
 * that drops it must not wait for a tty, which it takes the debug kernel's lockdep to see.
 */
TEST_F(linked, a_device_link_has_the_last_reference)
{
	struct vfd *vfd = &self->vfd;
	int master, slave;
	char byte;

	/* The link's work is queued on this CPU, and cannot run until the test sleeps. */
	ASSERT_EQ(0, occupy_first_cpu());
	ASSERT_EQ(0, vfd_unbind(vfd));
	ASSERT_EQ(0, sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){ 0 }));

	/* Lockdep learns the rest of the cycle from input to any tty, and the overlay's removal. */
	ASSERT_EQ(0, openpty(&master, &slave, NULL, NULL, NULL));
	EXPECT_EQ(1, write(master, "\n", 1));
	EXPECT_EQ(1, read(slave, &byte, 1));
	close(slave);
	close(master);

	ASSERT_EQ(0, vfd_rebind(vfd));
	EXPECT_EQ(0, file_printf(NULL, vfd->tty, "A"));
	EXPECT_TRUE(vfd_draws_random(vfd, 1, 0));
}

VFD_FIXTURE(modules);
VFD_VARIANT(modules, spi, GU800, BUS_SPI);

/* The files outlast the nodes for a moment. It takes the debug kernel to see a stale pointer. */
TEST_F(modules, sysfs_is_read_to_the_last)
{
	pid_t reader = fork();

	ASSERT_LE(0, reader);
	while (!reader)
		if (!*vfd_get(&self->vfd, "darkness"))
			_exit(0);

	sleep_ms(10);
	EXPECT_EQ(0, vfd_unbind(&self->vfd));
	EXPECT_EQ(reader, waitpid(reader, NULL, 0));
	EXPECT_EQ(0, vfd_rebind(&self->vfd));
}

static int unload_buses(void)
{
	int err = unload(LDISC_MODULE);

	for (enum vfd_bus bus = 0; !err && bus < ARRAY_SIZE(bus_modules); bus++)
		err = unload(bus_modules[bus]);

	return err;
}

TEST_F(modules, core_stays_while_a_node_is_held)
{
	const bool has_drm = !access("/sys/class/drm", F_OK);
	struct vfd *vfd = &self->vfd;
	int fb = open(vfd->fb, O_RDWR), tty = open(vfd->tty, O_RDWR | O_NOCTTY);
	u8 *memory = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);

	ASSERT_NE(MAP_FAILED, memory);
	ASSERT_LE(0, tty);
	EXPECT_EQ(0, unload_buses());
	if (has_drm)
		EXPECT_EQ(0, unload(DRM_MODULE));
	close(fb);
	EXPECT_EQ(-EWOULDBLOCK, unload(CORE_MODULE));
	*memory = 0xff;
	munmap(memory, 1);
	EXPECT_EQ(-EWOULDBLOCK, unload(CORE_MODULE));
	close(tty);

	/* A work item lets the tty go. */
	EXPECT_TRUE(WAIT_FOR(!unload(CORE_MODULE), BOUND_MS));
	EXPECT_EQ(-1, access("/sys/class/noritake-vfd", F_OK));

	EXPECT_EQ(0, reload(CORE_MODULE) ?: reload(LDISC_MODULE));
	if (has_drm)
		EXPECT_EQ(0, reload(DRM_MODULE));
	for (enum vfd_bus bus = 0; bus < ARRAY_SIZE(bus_modules); bus++)
		EXPECT_EQ(0, reload(bus_modules[bus]));
	ASSERT_EQ(0, vfd_wait_ready(vfd));
	EXPECT_TRUE(vfd_draws_random(vfd, 1, 0));
}

TEST_HARNESS_MAIN
