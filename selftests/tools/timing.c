// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's second half: the whole driver in a guest, under virtual time,
 * where an instruction takes a nanosecond. It prints figures and judges none.
 */

#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "glass.h"

#define LATENCY_ROUNDS	6
#define BUSY_UPDATES	3
#define CONSOLE_LINES	20
#define TYPED		"ls -l /dev/fb0"
#define BLINK_SECONDS	4
#define MANY		10

#define CTS		.handshake = HANDSHAKE_CTS
#define BUSY		.handshake = HANDSHAKE_GPIO

/* Beside the twelve pairs, which have no handshake */
static const struct vfd_spec others[] = {
	{ GU7000, BUS_UART, CTS },
	{ GU7000, BUS_UART, BUSY },
	{ GU7000, BUS_UART, .baud = 115200 },
	{ GU7000, BUS_UART, .baud = 115200, CTS },
	{ GU7000, BUS_UART, .baud = 115200, BUSY },
	{ GU7000, BUS_PARALLEL, BUSY },
	{ GU7000, BUS_PARALLEL, .handshake = HANDSHAKE_STATUS },
	{ GU800, BUS_SPI, .spi_hz = 1000000 },
	{ K610, BUS_UART, BUSY },
	{ K610, BUS_UART, .baud = 76800 },
	{ K610, BUS_SPI, BUSY },
	{ K610, BUS_I2C, BUSY },
	{ K610, BUS_PARALLEL, BUSY },
	{ K612, BUS_UART, CTS },
};

static u32 seed = 1;

static void need(bool condition, const char *what)
{
	if (!condition) {
		fprintf(stderr, "timing: %s failed\n", what);
		exit(1);
	}
}

static u64 longer(u64 a, u64 b)
{
	return a > b ? a : b;
}

/* The longest time from a write(), or from the first store, to the first byte */
static double latency_ms(const struct vfd *vfd, int fd, bool mapped)
{
	size_t size = vfd->width * vfd->height * sizeof(u16);
	void *map = mmap(NULL, size, PROT_WRITE, MAP_SHARED, fd, 0);
	static u16 pixels[PICTURE_MAX_DOTS];
	struct picture picture;
	u64 worst = 0;

	need(map != MAP_FAILED, "mmap");
	vfd_picture(vfd, &picture);

	for (int round = 0; round < LATENCY_ROUNDS; round++) {
		u64 start;

		/* Noise is the dearest picture to plan; a store's wait does not depend on that. */
		if (round || mapped)
			picture_scribble(&picture, &seed);
		else
			picture_noise(&picture, &seed);
		picture_set(&picture, 0, 0, !(round & 1));
		fb_encode(&picture, pixels, 16, vfd->width * sizeof(u16));
		sleep_us(20000 + random_below(&seed, 4000));
		vfd_mark(vfd);

		start = now_ns();
		if (mapped)
			memcpy(map, pixels, size);
		else
			need(pwrite(fd, pixels, size, 0) == size, "write");
		sleep_ms(40);
		need(!fsync(fd) && vfd_shows(vfd, &picture), "drawing");
		worst = longer(worst, vfd_stats(vfd).first_byte_ns - start);
	}
	munmap(map, size);

	return (double)worst / NS_PER_MS;
}

/* The share of a core, the simulator's own included, while a frame is on the wire */
static double cpu_percent(const struct vfd *vfd, int fd, u64 *frame_ns)
{
	struct picture picture;
	u64 start, busy;

	vfd_picture(vfd, &picture);
	picture_noise(&picture, &seed);
	need(!fb_write(fd, &picture), "write");
	/* A task's own time is added up when it sleeps. */
	sleep_us(20);
	start = now_ns();
	busy = cpu_busy_ns();
	need(!fsync(fd), "fsync");
	busy = cpu_busy_ns() - busy;
	*frame_ns = now_ns() - start;

	return 100.0 * busy / *frame_ns;
}

/* Draws new noise four times as fast as the wire takes it. */
static double link_percent(const struct vfd *vfd, int fd, u64 frame_ns, long long *behind)
{
	static u16 pixels[PICTURE_MAX_DOTS];
	size_t size = vfd->width * vfd->height * sizeof(u16);
	struct vfd_stats stats;
	long long frames = 0;
	u64 needed;

	for (size_t i = 0; i < ARRAY_SIZE(pixels); i++)
		pixels[i] = random_below(&seed, 2) ? UINT16_MAX : 0;

	vfd_mark(vfd);
	for (int i = 0; i < 4 * BUSY_UPDATES; i++) {
		/* A dot in every few changes nearly every byte, and leaves the driver the CPU. */
		for (size_t j = i % 7; j < vfd->width * vfd->height; j += 7)
			pixels[j] = ~pixels[j];
		sleep_us(frame_ns / 4 / NS_PER_US);
		need(pwrite(fd, pixels, size, 0) == size, "write");
		frames = file_number(vfd->debugfs, "frames");
	}
	need(!fsync(fd), "fsync");
	*behind = file_number(vfd->debugfs, "frames") - frames;

	/* Wire and module work at the same time only on a UART, and only if CTS lets them. */
	stats = vfd_stats(vfd);
	if (vfd->spec.bus == BUS_UART && vfd->spec.handshake != HANDSHAKE_CTS)
		needed = longer(stats.wire_ns, stats.work_ns);
	else
		needed = stats.active_ns;

	return 100.0 * needed / (stats.last_byte_ns - stats.first_byte_ns);
}

static void measure_link(const struct vfd_spec *spec)
{
	double write_ms, store_ms, cpu, link;
	unsigned int rate = spec->baud ?: spec->spi_hz;
	long long behind;
	char speed[16] = "";
	struct vfd vfd;
	u64 frame_ns;
	int fd;

	need(!vfd_attach(&vfd, spec), "attaching");
	fd = open(vfd.fb, O_RDWR);
	write_ms = latency_ms(&vfd, fd, false);
	store_ms = latency_ms(&vfd, fd, true);
	cpu = cpu_percent(&vfd, fd, &frame_ns);
	link = link_percent(&vfd, fd, frame_ns, &behind);
	close(fd);

	if (rate)
		snprintf(speed, sizeof(speed), "%u", rate);
	printf("%-17s %-8s %7s %-6s %8.1f %8.2f %8.1f %6.0f %6lld %5.0f\n", spec->model,
	       vfd_bus_names[spec->bus], speed, vfd_get(&vfd, "handshake"),
	       (double)frame_ns / NS_PER_MS, write_ms, store_ms, link, behind, cpu);
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

/* Bytes for each piece of text, given the time to reach the glass by itself */
static u64 console_bytes(const struct vfd *vfd, int console, const char *text, size_t len)
{
	vfd_mark(vfd);
	need(!write_all(console, text, len) && !vfd_sync(vfd), "the console");

	return vfd_stats(vfd).bytes;
}

static void measure_console(const struct vfd_spec *spec)
{
	static const char hide[] = "\033[?25l\033[2J\033[H", show[] = "\033[?25h";
	int console, log = open("/dev/kmsg", O_RDONLY);
	u64 scrolling = 0, typing = 0;
	struct vfd vfd;

	need(!vfd_attach(&vfd, spec) && !vfd_map_console(&vfd), "attaching");
	console = open("/dev/tty1", O_WRONLY | O_NOCTTY);
	console_bytes(&vfd, console, hide, strlen(hide));

	/* The kernel's own messages, cut to a row each; the first half fills the screen. */
	for (int line = 0; line < 2 * CONSOLE_LINES; line++) {
		char record[2048] = "", row[64];
		u64 bytes;

		need(read(log, record, sizeof(record) - 1) > 0, "reading the kernel's log");
		record[strcspn(record, "\n")] = '\0';
		snprintf(row, sizeof(row), "\n%.*s", vfd.width / 8 - 1, strchr(record, ';') + 1);
		bytes = console_bytes(&vfd, console, row, strlen(row));
		if (line >= CONSOLE_LINES)
			scrolling += bytes;
	}

	console_bytes(&vfd, console, "\n", 1);
	console_bytes(&vfd, console, show, strlen(show));
	for (unsigned int i = 0; TYPED[i]; i++)
		typing += console_bytes(&vfd, console, &TYPED[i], 1);

	vfd_mark(&vfd);
	sleep_ms(BLINK_SECONDS * 1000);
	printf("%-17s %8llu %8llu %8llu\n", spec->model, scrolling / CONSOLE_LINES,
	       typing / strlen(TYPED), vfd_stats(&vfd).bytes / BLINK_SECONDS);

	close(console);
	close(log);
	vfd_unmap_console();
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

/* Free pages, those that wait in the allocator's per-CPU lists among them */
static long free_kib(void)
{
	FILE *zones = fopen("/proc/zoneinfo", "r");
	long pages = 0, count;
	char line[128];

	/* Much is freed only after a grace period. */
	sleep_ms(3000);
	while (fgets(line, sizeof(line), zones))
		if (sscanf(line, " pages free %ld", &count) == 1 ||
		    sscanf(line, " count: %ld", &count) == 1)
			pages += count;
	fclose(zones);

	return pages * (sysconf(_SC_PAGESIZE) / 1024);
}

static double cpu_ms_for_frames(const struct vfd *vfds, int count)
{
	struct picture picture;
	u64 busy;

	vfd_picture(vfds, &picture);
	picture_noise(&picture, &seed);
	busy = cpu_busy_ns();
	for (int i = 0; i < count; i++)
		need(!vfd_write(&vfds[i], &picture), "write");
	for (int i = 0; i < count; i++)
		need(!vfd_sync(&vfds[i]), "waiting");

	return (double)(cpu_busy_ns() - busy) / NS_PER_MS;
}

static void measure_many(void)
{
	static struct vfd vfds[MANY];
	double one;
	long bound;

	for (int i = 0; i < MANY; i++)
		need(!vfd_attach(&vfds[i], SPEC(GU7000, BUS_UART)), "attaching");
	one = cpu_ms_for_frames(vfds, 1);
	printf("\nCPU time for a frame of noise: %.1f ms on one 256x64 display, %.1f ms on %d\n",
	       one, cpu_ms_for_frames(vfds, MANY), MANY);

	bound = free_kib();
	for (int i = 0; i < MANY; i++)
		need(!vfd_unbind(&vfds[i]), "unbinding");
	printf("Memory: %ld KiB a display\n", (free_kib() - bound) / MANY);
}

int main(void)
{
	static const struct vfd_spec models[] = {
		{ GU7000, BUS_UART }, { GU7900, BUS_UART }, { GU800, BUS_SPI, .spi_hz = 1000000 },
		{ K610, BUS_UART }, { K612, BUS_UART },
	};

	/* A simulated bus that spins must not keep the drawing from being continuous. */
	need(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), "real-time priority");

	printf("%-17s %-8s %7s %-6s %8s %8s %8s %6s %6s %5s\n", "model", "bus", "rate", "busy",
	       "frame ms", "write ms", "store ms", "link %", "behind", "cpu %");
	for (size_t i = 0; i < VFD_NR_PAIRS; i++)
		measure_link(&vfd_pairs[i]);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		measure_link(&others[i]);

	printf("\n%-17s %8s %8s %8s\n", "console bytes", "a line", "a key", "idle/s");
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		measure_console(&models[i]);

	measure_many();

	return 0;
}
