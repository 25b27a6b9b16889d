// SPDX-License-Identifier: GPL-2.0-only
/*
 * Waiting for the glass: FBIO_WAITFORVSYNC and fsync()
 *
 * fbdev gives a driver no fsync method. Its own flushes the deferred-io work
 * and reports success, and the last close() flushes the same work. To wait in
 * the deferred_io callback, as drivers of fast panels do, would therefore stall
 * every close() and every store to a mapping for half a second, and still
 * report no error. So there are two measures here:
 *
 * - The work is wrapped. It waits for the wire after deferred io has released
 *   its lock, and not at all for a close(). That serves any open file.
 * - A file that is drawn through gets a copy of fbdev's file operations with an
 *   fsync that can fail and be interrupted.
 *
 * An fsync member in &struct fb_ops would replace both.
 */

#include <linux/fdtable.h>
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/sched.h>

#include "fbdev.h"

/* How long a close() may be held up by a wait that had already begun */
#define VFD_CLOSE_POLL_MS	10

/* Guards the filling in of vfd_fb_fops, and the switch of a file to it. */
static DEFINE_SPINLOCK(vfd_fb_fops_lock);
static struct file_operations vfd_fb_fops __read_mostly;

static bool vfd_fb_nobody_waits(const struct vfd_fb *fb)
{
	unsigned int users = READ_ONCE(fb->users);

	/* close() flushes with the lock held, and fsync() without. */
	return !users || (users == 1 && mutex_is_locked(&fb->info->lock));
}

static void vfd_fb_work(struct work_struct *work)
{
	struct fb_info *info = container_of(to_delayed_work(work), struct fb_info, deferred_work);
	struct vfd_fb *fb = info->par;
	unsigned int ticket;

	fb->defio_work(work);
	if (vfd_fb_nobody_waits(fb))
		return;

	ticket = vfd_sync_begin(fb->vfd);
	while (vfd_sync_wait(fb->vfd, ticket, msecs_to_jiffies(VFD_CLOSE_POLL_MS)) == -EAGAIN)
		if (vfd_fb_nobody_waits(fb))
			break;
}

/**
 * vfd_fb_sync_init() - make fbdev's own fsync() wait for the wire
 * @fb: a framebuffer whose deferred io has just been initialised
 */
void vfd_fb_sync_init(struct vfd_fb *fb)
{
	fb->defio_work = fb->info->deferred_work.work.func;
	INIT_DELAYED_WORK(&fb->info->deferred_work, vfd_fb_work);
}

/**
 * vfd_fb_sync_arm() - give fbdev's own fsync() something to flush
 * @fb: a framebuffer that may have unsent drawing
 */
void vfd_fb_sync_arm(struct vfd_fb *fb)
{
	if (READ_ONCE(fb->users))
		schedule_delayed_work(&fb->info->deferred_work, fb->defio.delay);
}

static int vfd_fb_flush(struct vfd_fb *fb)
{
	int ret = vfd_health(fb->vfd);

	if (ret)
		return ret;

	/* Collect the stores to mappings. */
	fb->defio_work(&fb->info->deferred_work.work);

	return vfd_sync(fb->vfd);
}

static int vfd_fb_fsync(struct file *file, loff_t start, loff_t end, int datasync)
{
	struct fb_info *info = file->private_data;

	return vfd_fb_flush(info->par);
}

static void vfd_fb_switch_fops(struct file *file)
{
	if (!vfd_fb_fops.fsync) {
		vfd_fb_fops = *file->f_op;
		vfd_fb_fops.owner = THIS_MODULE;
		vfd_fb_fops.fsync = vfd_fb_fsync;
	}

	/* The open framebuffer pins this module already, and this module pins fbdev. */
	__module_get(THIS_MODULE);
	fops_put(file->f_op);
	/* Other threads may be calling through the file, and must see a whole table. */
	smp_store_release(&file->f_op, &vfd_fb_fops);
}

static int vfd_fb_adopt_file(const void *info, struct file *file, unsigned int fd)
{
	const struct inode *inode = file_inode(file);

	if (!S_ISCHR(inode->i_mode) || imajor(inode) != FB_MAJOR || file->private_data != info)
		return 0;

	spin_lock(&vfd_fb_fops_lock);
	if (file->f_op != &vfd_fb_fops)
		vfd_fb_switch_fops(file);
	spin_unlock(&vfd_fb_fops_lock);

	return 0;
}

/**
 * vfd_fb_sync_adopt() - give the calling process's files an fsync() that can fail
 * @fb: the framebuffer that it is writing or mapping
 */
void vfd_fb_sync_adopt(struct vfd_fb *fb)
{
	iterate_fd(current->files, 0, vfd_fb_adopt_file, fb->info);
}

int vfd_fb_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	/* Its argument names an output, of which there is one; many programs pass none. */
	return cmd == FBIO_WAITFORVSYNC ? vfd_fb_flush(info->par) : -ENOTTY;
}

int vfd_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	int ret;

	/* Others wait for this lock with the console lock held. */
	unlock_fb_info(info);
	ret = vfd_fb_compat_ioctl(info, cmd, arg);
	lock_fb_info(info);

	return ret;
}
