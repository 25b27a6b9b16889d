// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "framebuffer.h"

#define SAMPLE_SIDE	12

/* 256 bytes of picture, which take a K610 or a K612 twice the period or more. */
#define FLOOD_WIDTH	128
#define FLOOD_HEIGHT	16
#define FLOOD_PERIOD_MS	40

static int read_mode(struct framebuffer *fb)
{
	if (ioctl(fb->fd, FBIOGET_VSCREENINFO, &fb->var) ||
	    ioctl(fb->fd, FBIOGET_FSCREENINFO, &fb->fix))
		return -errno;

	return 0;
}

int framebuffer_open(struct framebuffer *fb, const struct vfd *vfd)
{
	int err;

	fb->fd = open(vfd->fb, O_RDWR | O_CLOEXEC);
	if (fb->fd < 0)
		return -errno;

	err = read_mode(fb);
	if (!err) {
		fb->memory = mmap(NULL, fb->fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED,
				  fb->fd, 0);
		err = fb->memory == MAP_FAILED ? -errno : 0;
	}
	if (err)
		close(fb->fd);

	return err;
}

void framebuffer_close(struct framebuffer *fb)
{
	munmap(fb->memory, fb->fix.smem_len);
	close(fb->fd);
}

int framebuffer_set_depth(struct framebuffer *fb, unsigned int bits_per_pixel)
{
	return fb_set_depth(fb->fd, bits_per_pixel) ?: read_mode(fb);
}

void framebuffer_store(struct framebuffer *fb, const struct picture *p)
{
	fb_encode(p, fb->memory, fb->var.bits_per_pixel, fb->fix.line_length);
}

void framebuffer_plot(struct framebuffer *fb, unsigned int x, unsigned int y, u32 pixel)
{
	void *row = fb->memory + y * fb->fix.line_length;

	if (fb->var.bits_per_pixel == 32)
		((u32 *)row)[x] = pixel;
	else
		((u16 *)row)[x] = pixel;
}

int framebuffer_wait(const struct framebuffer *fb)
{
	u32 screen = 0;

	return ioctl(fb->fd, FBIO_WAITFORVSYNC, &screen) ? -errno : 0;
}

int vfd_blank(const struct vfd *vfd, int level)
{
	int fd = open(vfd->fb, O_RDWR | O_CLOEXEC);
	int err;

	if (fd < 0)
		return -errno;

	err = ioctl(fd, FBIOBLANK, level) ? -errno : 0;
	close(fd);

	return err;
}

bool vfd_is_off(const struct vfd *vfd)
{
	struct vfd_stats stats = vfd_stats(vfd);

	return !stats.supplied || !stats.powered;
}

int vfd_wanted_picture(const struct vfd *vfd, struct picture *p)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/picture", vfd->sysfs);
	return picture_load(p, path);
}

void picture_speckle(struct picture *p, int x, int y, int width, int height, u32 *seed)
{
	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			picture_set(p, column, row, random_below(seed, 2));
}

void picture_sample(struct picture *p, u32 *seed)
{
	int x = random_below(seed, p->width - SAMPLE_SIDE);
	int y = random_below(seed, p->height - SAMPLE_SIDE);

	picture_init(p, p->width, p->height);
	picture_speckle(p, x, y, SAMPLE_SIDE, SAMPLE_SIDE, seed);
	for (int corner = 0; corner < 4; corner++)
		picture_set(p, corner % 2 * (p->width - 1), corner / 2 * (p->height - 1), true);
}

bool vfd_draws_sample(const struct vfd *vfd, struct picture *p, u32 *seed)
{
	int err;

	vfd_picture(vfd, p);
	picture_sample(p, seed);
	err = vfd_draw(vfd, p);
	if (err)
		note("%s: %s", vfd->fb, strerror(-err));

	/* Each module of a daisy chain passes a byte on only once it has it all. */
	return !err && vfd_wait_shows(vfd, p, 2 * __builtin_popcount(vfd->spec.addresses));
}

pid_t vfd_flood_start(const struct vfd *vfd, u32 seed)
{
	pid_t pid = fork();
	struct picture p;

	if (pid)
		return pid < 0 ? -errno : pid;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	vfd_picture(vfd, &p);
	for (;;) {
		picture_speckle(&p, 0, 0, FLOOD_WIDTH, FLOOD_HEIGHT, &seed);
		if (vfd_write(vfd, &p))
			_exit(1);
		sleep_ms(FLOOD_PERIOD_MS);
	}
}

bool vfd_flood_stop(pid_t pid)
{
	int status;

	return pid > 0 && !kill(pid, SIGTERM) && waitpid(pid, &status, 0) == pid &&
	       WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM;
}
