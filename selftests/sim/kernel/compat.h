/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs for the simulator between kernels. Kbuild defines the HAVE_ names. */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/kfifo.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/serdev.h>
#include <linux/tty.h>

#define sim_member(type, name)	(((struct type *)NULL)->name)

#define sim_serdev_result	typeof(sim_member(serdev_controller_ops, write_buf)(NULL, NULL, 0))
#define sim_remove_result	typeof(sim_member(platform_driver, remove)(NULL))
#define sim_tty_result		typeof(sim_member(tty_operations, write)(NULL, NULL, 0))

/* The first type if that method of a tty has the signature of Linux 6.1, or else the second */
#define sim_choose(type, name, signature, old, new) \
	typeof(__builtin_choose_expr(__same_type(*sim_member(type, name), signature), \
				     (old)0, (new)0))
#define sim_tty_count \
	sim_choose(tty_operations, write, int(struct tty_struct *, const u8 *, int), int, size_t)
#define sim_dtr_level \
	sim_choose(tty_port_operations, dtr_rts, void(struct tty_port *, int), int, bool)

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef kfifo_skip_count
#define kfifo_skip_count(fifo, count)	((fifo)->kfifo.out += (count))
#endif

#ifndef HAVE_OVERLAY_BASE
#define of_overlay_fdt_apply(blob, size, id, base) \
	((void)(base), of_overlay_fdt_apply(blob, size, id))
#endif

#ifndef HAVE_SERDEV_HOST
#define serdev_controller_alloc(host, parent, size) \
	((void)(host), serdev_controller_alloc(parent, size))
#endif

#endif
