// SPDX-License-Identifier: GPL-2.0-only
/* Each way to offend the GU-7000 model, and that it outlasts any stream. */
#include "model-gu7000.h"

TEST(impossible_modules_are_refused)
{
	static const struct sim_config configs[] = {
		{ .model = PLAIN, .width = 128 },
		{ .model = PLAIN, .baud = 57600 },
		{ .model = PLAIN, .interface = SIM_SPI },
		{ .model = B_SERIES, .interface = SIM_I2C },
		{ .model = "gu-7000" },
		{ .model = "gu-7000", .width = 140, .height = 12 },
		{ }
	};
	const struct sim_config *config;

	for (config = configs; config->model; config++)
		EXPECT_FALSE(build(*config));
	ASSERT_TRUE(build((struct sim_config) { .model = PLAIN }));
	EXPECT_EQ(38400, m->config.baud);
}

static unsigned int burst_taken(const char *model, enum sim_interface interface, u64 gap)
{
	unsigned int taken = 0;

	start_on(model, interface);
	SEND(IMAGE, LE16(256), LE16(4), 1);
	settle();
	for (; taken < 1024 && receive(0); now += gap)
		taken++;
	return taken;
}

TEST(overrun)
{
	EXPECT_EQ(12, burst_taken(PLAIN, SIM_UART, 0));
	EXPECT_EQ(1, m->violations[SIM_OVERRUN]);
	EXPECT_EQ(now + 12 * 152 * US, sim_gu7000.ready_at(m, now));
	EXPECT_EQ(252, burst_taken(B_SERIES, SIM_UART, 0));
	EXPECT_EQ(12, burst_taken("gu-7003", SIM_SPI, 0));
	EXPECT_EQ(1, burst_taken(B_SERIES, SIM_PARALLEL, 151 * US));
	EXPECT_EQ(1024, burst_taken(B_SERIES, SIM_PARALLEL, 152 * US));
	/* A byte's time on the wire at 38400 and at 115200 baud */
	EXPECT_EQ(1024, burst_taken(PLAIN, SIM_UART, 260 * US));
	EXPECT_GT(1024, burst_taken(B_SERIES, SIM_UART, 87 * US));

	start(PLAIN);
	sim_gu7000.restart(m, now, false);
	now += 100 * MS - 1;
	EXPECT_FALSE(receive('A'));
	now++;
	EXPECT_TRUE(receive('A'));
	EXPECT_EQ(1, m->violations[SIM_OVERRUN]);
}

TEST(bytes_after_a_bad_parameter_are_text)
{
	start(B_SERIES);
	SEND(IMAGE, LE16(513), 'A');
	EXPECT_TRUE(shows('A', 1, 0));
	SEND(CURSOR, LE16(512), 'x', 'x', 'B');
	EXPECT_TRUE(shows('B', 8, 0));
	EXPECT_EQ(2, m->violations[SIM_BAD_COMMAND]);
}

struct offence {
	const char *model;
	const u64 *stream;
};

static void expect_each(struct __test_metadata *_metadata, const struct offence *offences,
			enum sim_violation kind)
{
	const struct offence *o;

	for (o = offences; o->model; o++) {
		u8 bytes[MAX_STREAM];
		size_t last = flatten(o->stream, bytes) - 1;

		start(o->model);
		send_bytes(bytes, last);
		EXPECT_EQ(0, violations())
			TH_LOG("row %td: %s", o - offences, m->last_violation);
		send_bytes(bytes + last, 1);
		EXPECT_TRUE(m->violations[kind] == 1 && violations() == 1)
			TH_LOG("row %td:\n%s", o - offences, m->log);
	}
}

TEST(bad_commands)
{
	const struct offence offences[] = {
		{ PLAIN, STREAM(0) },
		{ PLAIN, STREAM(0x1b, 'x') },
		{ PLAIN, STREAM(0x1b, 't', 6) },
		{ PLAIN, STREAM(0x1f, 'X', 0) },
		{ PLAIN, STREAM(0x1f, 'X', 9) },
		{ PLAIN, STREAM(0x1f, '(', 'd') },
		{ PLAIN, STREAM(0x1c) },
		{ PLAIN, STREAM(0x1b, '&', 1, 'B', 'A') },
		{ PLAIN, STREAM(0x1b, '&', 1, 'A', 'A', 6) },
		{ "gu-7003", STREAM(FONT(1)) },
		{ "gu-7000", STREAM(CURSOR, LE16(0), LE16(4)) },
		{ "gu-7000", STREAM(IMAGE, LE16(1), LE16(5), 1) },
		{ B_SERIES, STREAM(0x1f, 'X', 16, 0x1f, 'X', 17) },
		{ B_SERIES, STREAM(ACTION(0x10), LE16(8), LE16(0), 0) },
		{ B_SERIES, STREAM(WINDOW(2), 1, 1, LE16(1), LE16(0), LE16(512)) },
		{ B_SERIES, STREAM(DOTS(0x20), LE16(0), LE16(0), 2, 1, 0, 0) },
		{ B_SERIES, STREAM(FONT(1), 2, FONT(2), 1, 0xb0, 'A') },
		{ B_SERIES, STREAM(REWRITE, MODEIN, 'A') },
		{ B_SERIES, STREAM(REWRITE, MODEIN, 'B', 0xbd, 16) },
		{ }
	};

	expect_each(_metadata, offences, SIM_BAD_COMMAND);
}

TEST(stray_bytes_in_rewrite_mode_are_counted)
{
	start(B_SERIES);
	SEND(0, 0x1b, 'x', REWRITE, MODEIN, 'B', 0xbd, 0);
	for (unsigned int i = 0; i < 0x8000; i++)
		SEND(0);
	SEND('S', 0xac, 0, 0, 0, 0, 0);
	EXPECT_TRUE(m->rewriting);
	EXPECT_EQ(0, m->stray_rewrite_bytes);

	SEND(0, INITIALISE);
	EXPECT_EQ(3, m->stray_rewrite_bytes);
	SEND('E', 'E');
	EXPECT_EQ(5, m->stray_rewrite_bytes);
	SEND('B', 0xbd, 16);
	EXPECT_EQ(8, m->stray_rewrite_bytes);
	EXPECT_TRUE(m->rewriting);

	SEND('E', 0xba, 0);
	EXPECT_FALSE(m->rewriting);
	SEND(REWRITE, MODEIN);
	sim_gu7000.restart(m, now, false);
	EXPECT_FALSE(m->rewriting);
	EXPECT_EQ(8, m->stray_rewrite_bytes);
}

TEST(undocumented_results)
{
	const struct offence offences[] = {
		{ PLAIN, STREAM(ACTION(0x10), LE16(8), LE16(1), 0, 'A') },
		{ PLAIN, STREAM(ACTION(0x10), LE16(8), LE16(1), 0, CLEAR) },
		{ PLAIN, STREAM(ACTION(0x10), LE16(8), LE16(1), 0, IMAGE, LE16(1), LE16(1), 1) },
		{ PLAIN, STREAM(FONT(0x40), 1, 2, CURSOR, LE16(0), LE16(7), 'A') },
		{ PLAIN, STREAM(WINDOW(2), 1, 1, LE16(1), LE16(0), LE16(512), LE16(1)) },
		{ PLAIN, STREAM(MODE(3), FONT(3), 2, CURSOR, LE16(247), LE16(0), ' ', ' ', ' ') },
		{ B_SERIES, STREAM(MODE(3), FONT(3), 2, CURSOR, LE16(251), LE16(0), ' ') },
		{ B_SERIES, STREAM(MODE(3), FONT(0x40), 1, 2, CURSOR, LE16(250), LE16(7), '\t') },
		{ B_SERIES, STREAM(WINDOW(2), 1, 1, LE16(9), LE16(0), LE16(6), LE16(1), 0x11,
				   MODE(3), '\t') },
		{ "gu-7000", STREAM(CURSOR, LE16(140), LE16(0)) },
		{ "gu-7000", STREAM(WINDOW(0x10), 1) },
		{ "gu-7000", STREAM(WINDOW(2), 1, 1, LE16(1), LE16(0), LE16(140), LE16(1)) },
		{ "gu-7003", STREAM(ACTION(0x10), LE16(4), LE16(1), 0) },
		{ B_SERIES, STREAM(0x1f, 'X', 0) },
		{ B_SERIES, STREAM(FONT(2), 1, 0xb0) },
		{ B_SERIES, STREAM(DOTS(0x21), LE16(256), LE16(0), LE16(1), LE16(1), 1) },
		{ B_SERIES, STREAM(DOTS(0x30), LE16(0xffff), LE16(0), 0, 1) },
		{ B_SERIES, STREAM(DOTS(0x30), LE16(0), LE16(0), 0, 1, '\n') },
		{ B_SERIES, STREAM(FONT(1), 2, FONT(2), 1, DOTS(0x30), 0, 0, 0, 0, 0, 1, 0xb0) },
		{ B_SERIES, STREAM(DOTS(0x20), LE16(0), LE16(0), 2, 0, 0, 0, LE16(0),
				   LE16(7), LE16(7), LE16(8), LE16(8), 1) },
		{ B_SERIES, STREAM(DOTS(0x20), LE16(0), LE16(0), 2, 0, 0, 0, LE16(0),
				   LE16(505), LE16(0), LE16(8), LE16(8), 1) },
		{ B_SERIES, STREAM(0x1f, '(', 'f', 0x10, 1, 0xff, 0xff, 7, LE16(1),
				   LE16(2), LE16(1), 1) },
		{ }
	};

	expect_each(_metadata, offences, SIM_UNDOCUMENTED);
}

/* Noise alone would hardly ever get past a command's code and ranges. */
static void send_random_command(void)
{
	static const char * const codes[] = {
		"", "\x0c", "\n", "\t", "\b", "\x10", "\x11", "\x1f", "\x1f$", "\x1fw", "\x1b%",
		"\x1b&\x01\x41\x42\x05", "\x1f(a\x10", "\x1f(a\x11", "\x1f(f\x10\x01",
		"\x1f(f\x11", "\x1f(d ", "\x1f(d!", "\x1f(d0", "\x1f(g\x01", "\x1f(g\x02",
		"\x1f(g\x03", "\x1f(g@", "\x1f(w\x02\x01\x01", "\x1f(w\x10", "Text\xb0\xa2",
	};
	const char *code = codes[random() % ARRAY_SIZE(codes)];
	unsigned int count = random() % 24, noise = random() % 16 + 1;

	send_bytes((const u8 *)code, strlen(code));
	while (count--) {
		u8 byte = random() % noise ? random() % 5 / 2 : random();

		SEND(byte);
	}
}

TEST(random_streams_leave_it_usable)
{
	static const char * const models[] = { PLAIN, B_SERIES, "gu-7003" };
	unsigned int model, i;

	srandom(7000);
	for (model = 0; model < ARRAY_SIZE(models); model++) {
		start(models[model]);
		for (i = 0; i < 20000; i++) {
			send_random_command();
			if (i % 1000 == 0)
				glass();
		}
		for (i = 0; i < 512 * 8 + 32; i++)
			SEND('\r');
		SEND(INITIALISE, ACTION(0x40), 1, CLEAR, 'A');
		EXPECT_TRUE(m->idle);
		EXPECT_TRUE(shows('A', 1, 0));
		EXPECT_EQ(0, m->violations[SIM_OVERRUN]);
	}
}

TEST_HARNESS_MAIN
