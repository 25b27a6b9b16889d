// SPDX-License-Identifier: GPL-2.0-only
/* The files in sysfs and debugfs, and the tracepoints. */

#include <dirent.h>
#include <sys/stat.h>

#include "fixture.h"
#include "framebuffer.h"
#include "tracing.h"

#define SOME_USER	9

/**
 * struct setting - a file that can be read and written
 * @name: its name
 * @initial: its default
 * @other: a good value, which ALL_PROPERTIES gives it too if it has a property
 * @bad: values just out of its range
 */
static const struct setting {
	const char *name;
	const char *initial;
	const char *other;
	const char *bad[2];
} settings[] = {
	{ "source", "auto", "text", { "raw", "fb text" } },
	{ "charset", "hd44780", "windows-1252", { "utf-8", "hd" } },
	{ "hold_console", "0", "1", { "2", "11" } },
	{ "threshold", "128", "255", { "0", "256" } },
	{ "dither", "0", "1", { "2", "11" } },
	{ "msb_first", "0", "1", { "2", "11" } },
	{ "invert", "0", "1", { "2", "11" } },
	{ "plain_updates", "0", "1", { "2", "11" } },
	{ "keep_on_shutdown", "0", "1", { "2", "11" } },
	{ "idle_timeout", "0", "86400", { "86401", "5s" } },
	{ "shift_interval", "0", "600", { "86401", "5s" } },
	{ "refresh_interval", "0", "60", { "86401", "5s" } },
	{ "pace", "100", "2000", { "9", "2001" } },
	{ "dim_light", "0", "1", { "2", "11" } },
	{ "dot_scroll", "0", "1", { "2", "11" } },
};

/* The first three have no property. */
#define FIRST_PROPERTY	3
#define ALL_PROPERTIES	"noritake,threshold = <255>; noritake,dither; noritake,msb-first;"	\
			"noritake,invert; noritake,plain-updates; noritake,keep-on-shutdown;"	\
			"noritake,idle-timeout-sec = <86400>;"					\
			"noritake,pace-percent = <2000>; noritake,dim-light;"			\
			"noritake,dot-scroll;"							\
			"noritake,shift-interval-sec = <600>; noritake,refresh-interval-sec = <60>;"

static const char *const nonsense[] = {
	"", " ", "-1", "1.5", "1 1", "junk", "4294967297", "18446744073709551617",
};

static const char *const facts[] = {
	"model", "bus", "baud", "handshake", "protocol", "replies", "address", "size", "rotation",
	"state", "owner",
};

static bool rejects(const struct vfd *vfd, const char *name, const char *value)
{
	int err = vfd_set(vfd, name, value);

	if (err != -EINVAL)
		note("%s, given \"%s\": %s", name, value, strerror(-err));

	return err == -EINVAL;
}

static int mode_of(const struct vfd *vfd, const char *name)
{
	char path[VFD_PATH_MAX];
	struct stat info;

	if (!find_path(path, sizeof(path), "%s/%s", vfd->sysfs, name) || lstat(path, &info))
		return -ENOENT;

	return S_ISREG(info.st_mode) ? (int)(info.st_mode & ALLPERMS) : -EISDIR;
}

VFD_FIXTURE(files);
VFD_VARIANT(files, gu800, GU800, BUS_I80);

TEST_F(files, good_and_bad_values)
{
	struct vfd *vfd = &self->vfd;

	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		EXPECT_STREQ(s->initial, vfd_get(vfd, s->name));
		EXPECT_EQ(0, vfd_set(vfd, s->name, s->other));

		for (size_t i = 0; i < ARRAY_SIZE(s->bad); i++)
			EXPECT_TRUE(rejects(vfd, s->name, s->bad[i]));
		for (size_t i = 0; i < ARRAY_SIZE(nonsense); i++)
			EXPECT_TRUE(rejects(vfd, s->name, nonsense[i]));
		EXPECT_STREQ(s->other, vfd_get(vfd, s->name));

		/* Without a newline this time */
		EXPECT_EQ(0, file_printf(vfd->sysfs, s->name, "%s", s->initial));
		EXPECT_STREQ(s->initial, vfd_get(vfd, s->name));
	}

	EXPECT_TRUE(rejects(vfd, "refresh", "0"));
	for (size_t i = 0; i < ARRAY_SIZE(nonsense); i++)
		EXPECT_TRUE(rejects(vfd, "refresh", nonsense[i]));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
}

TEST_F(files, permissions)
{
	struct vfd *vfd = &self->vfd;
	DIR *dir = opendir(vfd->sysfs);
	unsigned int writable = 0;
	struct dirent *entry;

	for (size_t i = 0; i < ARRAY_SIZE(facts); i++)
		EXPECT_EQ(0444, mode_of(vfd, facts[i]));
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		EXPECT_EQ(0644, mode_of(vfd, settings[i].name));
	EXPECT_EQ(0200, mode_of(vfd, "refresh"));
	EXPECT_EQ(0440, mode_of(vfd, "picture"));
	EXPECT_EQ(0440, mode_of(vfd, "cells"));

	/* A new setting belongs in the table above. */
	ASSERT_NE(NULL, dir);
	while ((entry = readdir(dir)))
		writable += mode_of(vfd, entry->d_name) == 0644 && strcmp(entry->d_name, "uevent");
	closedir(dir);
	EXPECT_EQ(ARRAY_SIZE(settings), writable);
}

TEST_F(files, a_pace_under_100_needs_root)
{
	struct vfd *vfd = &self->vfd;
	char path[VFD_PATH_MAX];

	ASSERT_TRUE(find_path(path, sizeof(path), "%s/pace", vfd->sysfs));
	ASSERT_EQ(0, chmod(path, 0666));
	ASSERT_EQ(0, seteuid(SOME_USER));
	EXPECT_EQ(0, vfd_set(vfd, "pace", "200"));
	EXPECT_EQ(-EPERM, vfd_set(vfd, "pace", "99"));
	EXPECT_STREQ("200", vfd_get(vfd, "pace"));
	EXPECT_EQ(0, vfd_set(vfd, "pace", "100"));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(0, klog_count("is under 100"));

	EXPECT_EQ(0, vfd_set(vfd, "pace", "99"));
	EXPECT_EQ(1, klog_count("pace 99 is under 100"));
}

TEST_F(files, counters)
{
	struct vfd *vfd = &self->vfd;
	long long frames = file_number(vfd->debugfs, "frames");
	long long bytes = file_number(vfd->debugfs, "bytes");

	ASSERT_EQ(0, vfd_mark(vfd));
	for (int round = 0; round < 3; round++)
		ASSERT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	ASSERT_EQ(0, vfd_draw(vfd, &self->picture));

	EXPECT_EQ(frames + 3, file_number(vfd->debugfs, "frames"));
	EXPECT_EQ(bytes + vfd_stats(vfd).bytes, file_number(vfd->debugfs, "bytes"));
	EXPECT_EQ(0, file_number(vfd->debugfs, "errors"));
	EXPECT_EQ(0, file_number(vfd->debugfs, "recoveries"));
}

TEST_F(files, tracepoints)
{
	struct vfd *vfd = &self->vfd;
	char line[64];

	ASSERT_EQ(0, vfd_mark(vfd));
	ASSERT_EQ(0, tracing_start("noritake_vfd:*"));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
	EXPECT_EQ(0, vfd_draw(vfd, &self->picture));
	ASSERT_EQ(0, tracing_stop());

	EXPECT_EQ(2, tracing_count("vfd_update_"));
	sprintf(line, "vfd_update_begin: vfd%u bytes=%llu\n", vfd->number, vfd_stats(vfd).bytes);
	EXPECT_EQ(1, tracing_count(line));
	sprintf(line, "vfd_update_end: vfd%u error=0\n", vfd->number);
	EXPECT_EQ(1, tracing_count(line));
}

VFD_EMPTY_FIXTURE(described);

TEST_F(described, settings)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_attach(vfd, SPEC(GU7000, BUS_UART, .reset = true,
					  .props = ALL_PROPERTIES)));
	for (size_t i = FIRST_PROPERTY; i < ARRAY_SIZE(settings); i++)
		EXPECT_STREQ(settings[i].other, vfd_get(vfd, settings[i].name));

	vfd_picture(vfd, &self->picture);
	picture_invert(&self->picture);
	EXPECT_TRUE(vfd_shows(vfd, &self->picture));
}

TEST_F(described, a_pace_under_100_is_logged)
{
	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_I80,
						 .props = "noritake,pace-percent = <99>;")));
	EXPECT_EQ(1, klog_count("pace 99 is under 100"));
}

TEST_F(described, console)
{
	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_I80)));
	EXPECT_STREQ("auto", vfd_get(&self->vfd, "console"));
	ASSERT_TRUE(vfd_finish(&self->vfd));

	ASSERT_EQ(0, vfd_attach(&self->vfd, SPEC(GU800, BUS_I80,
						 .props = "noritake,console = \"off\";")));
	EXPECT_STREQ("off", vfd_get(&self->vfd, "console"));
}

TEST_F(described, facts)
{
	static const struct {
		const char *facts;
		struct vfd_spec spec;
	} cases[] = {
		{ GU7000 " uart 38400 cts plain 0 0 256x64 90 ok fb ",
		  { GU7000, BUS_UART, .handshake = HANDSHAKE_CTS, .props = "rotation = <90>;" } },
		{ GU7003_FAMILY " parallel 0 status plain 0 0 112x16 0 ok fb ",
		  { GU7003_FAMILY, BUS_PARALLEL, 112, 16, .handshake = HANDSHAKE_STATUS } },
		{ K610 " spi 0 gpio buffered 0 0 256x32 0 ok fb ",
		  { K610, BUS_SPI, .handshake = HANDSHAKE_GPIO, .buffered = true } },
		{ K610 " i2c 0 none packet 1 0 256x32 0 ok fb ",
		  { K610, BUS_I2C, .packet_mode = true } },
		{ K612 " uart 9600 none web 0 17 256x16 0 ok fb ",
		  { K612, BUS_UART, .web_mode = true, .addresses = 1 << 17 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		char seen[256], *end = seen;

		ASSERT_EQ(0, vfd_attach(&self->vfd, &cases[i].spec));
		for (size_t fact = 0; fact < ARRAY_SIZE(facts); fact++)
			end += sprintf(end, "%.20s ", vfd_get(&self->vfd, facts[fact]));
		EXPECT_STREQ(cases[i].facts, seen);
		ASSERT_TRUE(vfd_finish(&self->vfd));
	}
}

TEST_F(described, errors_are_counted)
{
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_attach(vfd, SPEC(GU800, BUS_SPI)));
	ASSERT_EQ(0, vfd_fault_begin(vfd, FAULT_BUS_ERROR_ONCE, 0));
	vfd_picture(vfd, &self->picture);
	picture_sample(&self->picture, &self->seed);
	ASSERT_EQ(0, vfd_write(vfd, &self->picture));
	EXPECT_TRUE(vfd_wait_shows(vfd, &self->picture, 1000));
	EXPECT_TRUE(vfd_wait_state(vfd, "ok", 1000));

	EXPECT_EQ(1, file_number(vfd->debugfs, "errors"));
	EXPECT_EQ(1, file_number(vfd->debugfs, "recoveries"));
}

/* It is what was drawn: upright, and whatever the guards or the power do to the glass. */
TEST_F(described, picture)
{
	struct picture *p = &self->picture, seen;
	struct vfd *vfd = &self->vfd;

	ASSERT_EQ(0, vfd_attach(vfd, SPEC(GU7000_FAMILY, BUS_UART, 140, 32,
					  .props = "rotation = <180>; noritake,invert;")));
	ASSERT_EQ(0, vfd_blank(vfd, FB_BLANK_NORMAL));
	vfd_picture(vfd, p);
	picture_noise(p, &self->seed);
	ASSERT_EQ(0, vfd_write(vfd, p));
	ASSERT_EQ(0, vfd_wanted_picture(vfd, &seen));
	EXPECT_TRUE(picture_matches(&seen, p));

	/* Turned text is drawn in the driver's font, so the glass can vouch for it. */
	ASSERT_EQ(0, vfd_set(vfd, "invert", "0"));
	ASSERT_EQ(0, vfd_print(vfd, "Text"));
	ASSERT_EQ(0, vfd_wanted_picture(vfd, &seen));
	EXPECT_LT(0, picture_count_lit(&seen));
	EXPECT_TRUE(vfd_shows(vfd, &seen));
}

VFD_FIXTURE(model);
VFD_ALL_MODELS(model);

TEST_F(model, invert)
{
	struct picture *p = &self->picture, inverse;
	struct vfd *vfd = &self->vfd;

	ASSERT_TRUE(vfd_draws_sample(vfd, p, &self->seed));
	ASSERT_EQ(0, vfd_set(vfd, "invert", "1"));
	for (int round = 0; round < 2; round++) {
		inverse = *p;
		picture_invert(&inverse);
		ASSERT_EQ(0, vfd_sync(vfd));
		EXPECT_TRUE(vfd_shows(vfd, &inverse));

		picture_sample(p, &self->seed);
		ASSERT_EQ(0, vfd_write(vfd, p));
	}

	ASSERT_EQ(0, vfd_set(vfd, "invert", "0"));
	ASSERT_EQ(0, vfd_sync(vfd));
	EXPECT_TRUE(vfd_shows(vfd, p));
}

#define BOX_WIDTH	64
#define BOX_HEIGHT	16
#define BOX_BYTES	(BOX_WIDTH * BOX_HEIGHT / 8)

/* Lights a box, and returns the bytes that it then takes to darken it, or a negative errno. */
static long long cost_of_erasing(const struct vfd *vfd)
{
	struct picture p;
	int err = 0;

	vfd_picture(vfd, &p);
	for (int lit = 1; !err && lit >= 0; lit--) {
		picture_fill(&p, 0, 0, BOX_WIDTH, BOX_HEIGHT, lit);
		err = vfd_mark(vfd) ?: vfd_draw(vfd, &p) ?: vfd_shows(vfd, &p) ? 0 : -EBADMSG;
	}

	return err ?: (long long)vfd_stats(vfd).bytes;
}

TEST_F(model, plain_updates)
{
	struct vfd *vfd = &self->vfd;
	long long cost = cost_of_erasing(vfd);

	EXPECT_LT(0, cost);
	EXPECT_GT(BOX_BYTES, cost);

	ASSERT_EQ(0, vfd_set(vfd, "plain_updates", "1"));
	EXPECT_LE(BOX_BYTES, cost_of_erasing(vfd));
	EXPECT_TRUE(vfd_draws_sample(vfd, &self->picture, &self->seed));
}

TEST_HARNESS_MAIN
