// SPDX-License-Identifier: GPL-2.0-only
/*
 * The benchmark's second half: the whole driver in a guest, under virtual time,
 * where an instruction takes a nanosecond. It prints figures and judges none.
 */

#include <fcntl.h>
#include <linux/kd.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "framebuffer.h"
#include "languages.h"
#include "need.h"
#include "terminal.h"

#define LATENCY_ROUNDS	6
#define BUSY_UPDATES	3
#define CONSOLE_LINES	12
#define CONSOLE_PAGES	3
#define SHORTEST_ROW	25
#define FONT		"/usr/share/consolefonts/noritake-6x8.psf"
#define TYPED		"ls -l /dev/fb0"
#define BLINK_SECONDS	4
#define MANY		10
#define FLOOD_BYTES	(10 << 20)
#define FLOOD_WRITES	2560

#define FLAT_OUT_PICTURES	4
#define FLAT_OUT_FRAMES		24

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
	{ GU7000, BUS_UART, .adapter = ADAPTER_CH341 },
	{ GU7000, BUS_UART, .adapter = ADAPTER_FTDI, CTS },
	{ GU7000, BUS_UART, .adapter = ADAPTER_FTDI, .baud = 115200 },
	{ GU7000, BUS_UART, .adapter = ADAPTER_FTDI, .baud = 115200, CTS },
	{ GU7000, BUS_UART, .adapter = ADAPTER_16550, CTS },
	{ K610, BUS_UART, .adapter = ADAPTER_CP210X },
	{ K612, BUS_UART, .adapter = ADAPTER_PL2303, CTS },
};

static const char *const adapter_names[] = {
	[ADAPTER_FTDI] = "ftdi", [ADAPTER_CH341] = "ch341", [ADAPTER_PL2303] = "pl2303",
	[ADAPTER_CP210X] = "cp210x", [ADAPTER_16550] = "16550",
};

static u32 seed = 1;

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
	       adapter_names[spec->adapter] ?: vfd_bus_names[spec->bus], speed,
	       vfd_get(&vfd, "handshake"),
	       (double)frame_ns / NS_PER_MS, write_ms, store_ms, link, behind, cpu);
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

/* A program that draws frame after frame, and waits for each */
static void measure_flat_out(const struct vfd_spec *spec)
{
	static u16 pixels[FLAT_OUT_PICTURES][PICTURE_MAX_DOTS];
	struct picture picture;
	struct vfd vfd;
	int fd;

	need(!vfd_attach(&vfd, spec), "attaching");
	fd = open(vfd.fb, O_RDWR);
	printf("%-17s %-8s %7u", spec->model, vfd_bus_names[spec->bus], spec->spi_hz);

	for (int noise = 1; noise >= 0; noise--) {
		size_t size = vfd.width * vfd.height * sizeof(u16);
		u64 start = 0, busy = 0;

		for (int i = 0; i < FLAT_OUT_PICTURES; i++) {
			vfd_picture(&vfd, &picture);
			picture_speckle(&picture, 0, 0, vfd.width >> !noise, vfd.height, &seed);
			fb_encode(&picture, pixels[i], 16, vfd.width * sizeof(u16));
		}

		/* The first frames are prompt, and not typical. */
		for (int i = -FLAT_OUT_FRAMES / 2; i < FLAT_OUT_FRAMES; i++) {
			if (!i) {
				start = now_ns();
				busy = cpu_busy_ns();
			}
			need(pwrite(fd, pixels[i & (FLAT_OUT_PICTURES - 1)], size, 0) == size &&
			     !fsync(fd), "drawing");
		}
		start = now_ns() - start;
		printf(" %9.0f %5.0f", (double)FLAT_OUT_FRAMES * NS_PER_S / start,
		       100.0 * (cpu_busy_ns() - busy) / start);
	}
	puts("");
	close(fd);
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

static void measure_flood(void)
{
	static char text[FLOOD_BYTES / FLOOD_WRITES];
	u64 start, writing;
	struct vfd vfd;
	int fd;

	need(!vfd_attach(&vfd, SPEC(GU7000, BUS_UART)), "attaching");
	fd = open(vfd.tty, O_WRONLY | O_NOCTTY);
	for (size_t i = 0; i < sizeof(text); i++)
		text[i] = i % 32 == 31 ? '\n' : 'a' + i % 32 % 26;

	start = now_ns();
	writing = clock();
	for (int i = 0; i < FLOOD_WRITES; i++)
		need(!write_all(fd, text, sizeof(text)), "write");
	writing = clock() - writing;
	need(!tcdrain(fd), "waiting");
	printf("\n10 MB into the text tty: %.2f s in the writer, %.2f s in all\n",
	       (double)writing / CLOCKS_PER_SEC, (double)(now_ns() - start) / NS_PER_S);
	close(fd);
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

/* Bytes and time to the glass, summed over pieces of text */
struct cost {
	u64 bytes;
	u64 ns;
	unsigned int count;
};

static void print(const struct vfd *vfd, int console, const char *text, struct cost *cost)
{
	u64 start;

	vfd_mark(vfd);
	start = now_ns();
	need(!write_all(console, text, strlen(text)) && !vfd_sync(vfd), "the console");
	if (cost)
		*cost = (struct cost){ cost->bytes + vfd_stats(vfd).bytes,
				       cost->ns + now_ns() - start, cost->count + 1 };
}

static void print_cost(struct cost cost)
{
	printf(" %5llu %5.0f", cost.bytes / cost.count, (double)cost.ns / cost.count / NS_PER_MS);
}

/* Appends the next of the kernel's own messages that fills most of a row, cut to fit it. */
static char *add_row(char *end, int log, unsigned int cols)
{
	char record[2048], *text;

	do {
		ssize_t len = read(log, record, sizeof(record) - 1);

		need(len > 0, "reading the kernel's log");
		record[len] = '\0';
		record[strcspn(record, "\n")] = '\0';
		text = strchr(record, ';') + 1;
	} while (strlen(text) < SHORTEST_ROW);

	return end + sprintf(end, "%.*s", cols - 1, text);
}

static void measure_console(const struct vfd_spec *spec, bool our_font)
{
	int console, log = open("/dev/kmsg", O_RDONLY);
	struct cost lines = {}, pages = {}, keys = {};
	struct console_font_op usual = { .op = KD_FONT_OP_SET_DEFAULT };
	char text[1024], *end;
	unsigned int cols;
	struct vfd vfd;

	need(!vfd_attach(&vfd, spec) && !vfd_map_console(&vfd), "attaching");
	need(!(our_font ? terminal_load_font(FONT) : terminal_ioctl(KDFONTOP, &usual)), "the font");
	cols = vfd.width / (our_font ? 6 : 8);
	console = open("/dev/tty1", O_WRONLY | O_NOCTTY);
	print(&vfd, console, TERMINAL_HIDE_CURSOR TERMINAL_CLEAR, NULL);

	/* The first half fills the screen. */
	for (int line = 0; line < 2 * CONSOLE_LINES; line++) {
		add_row(stpcpy(text, "\n"), log, cols);
		print(&vfd, console, text, line < CONSOLE_LINES ? NULL : &lines);
	}
	for (int page = 0; page < CONSOLE_PAGES; page++) {
		end = stpcpy(text, TERMINAL_CLEAR);
		for (unsigned int row = 0; row < vfd.height / 8; row++)
			end = add_row(stpcpy(end, row ? "\n" : ""), log, cols);
		print(&vfd, console, text, &pages);
	}

	print(&vfd, console, "\n" TERMINAL_SHOW_CURSOR, NULL);
	for (unsigned int i = 0; TYPED[i]; i++)
		print(&vfd, console, (char []){ TYPED[i], 0 }, &keys);

	printf("%-17s %-4s %-4s", spec->model, our_font ? "6x8" : "8x8",
	       vfd_get(&vfd, "handshake"));
	print_cost(lines);
	print_cost(pages);
	print_cost(keys);
	vfd_mark(&vfd);
	sleep_ms(BLINK_SECONDS * 1000);
	printf(" %6llu\n", vfd_stats(&vfd).bytes / BLINK_SECONDS);

	close(console);
	close(log);
	vfd_unmap_console();
	need(vfd_finish(&vfd), "keeping to the datasheet");
}

static void measure_languages(const struct vfd_spec *spec)
{
	struct vfd vfd;

	need(!vfd_attach(&vfd, spec), "attaching");
	printf("%-17s %-4s", spec->model, vfd_get(&vfd, "handshake"));
	for (size_t i = 0; i < NR_LANGUAGES; i++) {
		long long bytes = language_cost(&vfd, &languages[i]);

		need(bytes > 0 && cells_reach_glass(&vfd, 0), languages[i].name);
		printf(" %8lld", bytes);
	}
	putchar('\n');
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
		{ GU7000, BUS_UART }, { GU7000, BUS_UART, CTS },
		{ GU7900, BUS_UART }, { GU7900, BUS_UART, CTS },
		{ GU800, BUS_SPI, .spi_hz = 1000000 },
		{ K610, BUS_UART }, { K610, BUS_UART, BUSY },
		{ K612, BUS_UART }, { K612, BUS_UART, CTS },
	};
	static const struct vfd_spec quick[] = {
		{ GU800, BUS_SPI, .spi_hz = 5000000 }, { GU800, BUS_SPI, .spi_hz = 1000000 },
		{ GU800, BUS_I80 },
	};

	/* A simulated bus that spins must not keep the drawing from being continuous. */
	need(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }), "real-time priority");

	printf("%-17s %-8s %7s %-6s %8s %8s %8s %6s %6s %5s\n", "model", "bus", "rate", "busy",
	       "frame ms", "write ms", "store ms", "link %", "behind", "cpu %");
	for (size_t i = 0; i < VFD_NR_PAIRS; i++)
		measure_link(&vfd_pairs[i]);
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		measure_link(&others[i]);

	printf("\n%-17s %-8s %7s %9s %5s %9s %5s\n", "flat out", "bus", "rate", "noise/s", "cpu %",
	       "half/s", "cpu %");
	for (size_t i = 0; i < ARRAY_SIZE(quick); i++)
		measure_flat_out(&quick[i]);

	printf("\n%-17s %-4s %-4s %5s %5s %5s %5s %5s %5s %6s\n", "console", "font", "busy", "line",
	       "ms", "page", "ms", "key", "ms", "idle/s");
	for (int our_font = 1; our_font >= 0; our_font--)
		for (size_t i = 0; i < ARRAY_SIZE(models); i++)
			measure_console(&models[i], our_font);

	printf("\n%-17s %-4s", "a page of text", "busy");
	for (size_t i = 0; i < NR_LANGUAGES; i++)
		printf(" %8s", languages[i].name);
	putchar('\n');
	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		measure_languages(&models[i]);

	measure_many();

	/* At real-time priority the writer would leave the driver no time to waste. */
	need(!sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){}), "normal priority");
	measure_flood();

	return 0;
}
