/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What differs between kernels. Distributions backport, so nothing here tests a version.
 * Types are taken from the kernel's own declarations. Outside a kernel tree, Kbuild also
 * includes this file everywhere, and defines VFD_LACKS_name for each name that it cannot find.
 */
#ifndef NORITAKE_COMPAT_H
#define NORITAKE_COMPAT_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#define vfd_member(type, name)	(((struct type *)NULL)->name)

/* Setting a line can fail, as on an I2C expander, but kernels before 6.15 do not report it. */
static inline int vfd_gpiod_set(struct gpio_desc *gpio, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(gpio, value), int),
				     gpiod_set_value_cansleep(gpio, value),
				     (gpiod_set_value_cansleep(gpio, value), 0));
}

/* The set methods of a GPIO chip return an error code since 6.17. */
#define vfd_gpio_set_result	typeof(vfd_member(gpio_chip, set)(NULL, 0, 0))
#define VFD_GPIO_SET_CAN_FAIL	__same_type(vfd_gpio_set_result, int)

/* Binary attributes are const since 6.16, and classes since 6.4. */
#define vfd_bin_attribute	typeof(**vfd_member(attribute_group, bin_attrs))
#define vfd_struct_class	typeof(*vfd_member(device, class))

/* Serial methods count bytes in a size_t or ssize_t since 6.6 to 6.9, and in an int before. */
#define vfd_serdev_count	typeof(vfd_member(serdev_device_ops, receive_buf)(NULL, NULL, 0))
#define vfd_tty_result		typeof(vfd_member(tty_operations, write)(NULL, NULL, 0))
#define vfd_tty_choose(old, new) \
	typeof(__builtin_choose_expr(__same_type((int (*)(struct tty_struct *, const u8 *, int))0, \
						 vfd_member(tty_operations, write)), \
				     (old)0, (new)0))
#define vfd_tty_count		vfd_tty_choose(int, size_t)
#define vfd_tty_flag		vfd_tty_choose(char, u8)

/* Newer kernels have renamed struct drm_atomic_state to struct drm_atomic_commit. */
#define vfd_drm_commit		typeof(*vfd_member(drm_crtc_state, state))

#ifdef VFD_LACKS_controls_device
#define controls_device		check_fb
#define vfd_backlight_display	struct fb_info
#else
#define vfd_backlight_display	struct device
#endif
#define vfd_backlight_result	typeof(vfd_member(backlight_ops, controls_device)(NULL, NULL))

/* The second argument of an I2C driver's probe method went in 6.3, and probe_new in 6.6. */
#if defined(VFD_OUT_OF_TREE) && !defined(VFD_LACKS_probe_new)
#define vfd_i2c_probe_method	probe_new
#else
#define vfd_i2c_probe_method	probe
#endif

/* The rest are stand-ins for helpers of Linux 6.12. */

#ifdef VFD_LACKS_abs_diff
#define abs_diff(a, b)		abs((s64)(a) - (s64)(b))
#endif

#ifdef VFD_LACKS_devm_mutex_init
/* Destroying a mutex only serves debugging. */
#define devm_mutex_init(dev, mutex)	({ (void)(dev); mutex_init(mutex); 0; })
#endif

#ifdef VFD_LACKS_tty_get_tiocm
#include <linux/tty.h>

static inline int tty_get_tiocm(struct tty_struct *tty)
{
	return tty->ops->tiocmget ? tty->ops->tiocmget(tty) : -ENOTTY;
}
#endif

#ifdef VFD_LACKS_seq_buf_str
#include <linux/seq_buf.h>

#define DECLARE_SEQ_BUF(name, bytes) \
	struct seq_buf name = { .buffer = (char[bytes]) {}, .size = (bytes) }

/* The driver adds only with seq_buf_printf(), which always ends the string. */
#define seq_buf_str(buf)	((const char *)(buf)->buffer)
#endif

#ifdef VFD_OUT_OF_TREE
#include <linux/kernel.h>
#include <linux/property.h>
#endif

#ifdef VFD_LACKS_device_is_compatible
#define device_is_compatible(dev, name)	(device_property_match_string(dev, "compatible", name) >= 0)
#endif

#ifdef VFD_LACKS_fwnode_property_match_property_string
static inline int fwnode_property_match_property_string(const struct fwnode_handle *node,
							const char *name,
							const char *const *array, size_t count)
{
	const char *value;

	return fwnode_property_read_string(node, name, &value) ?: match_string(array, count, value);
}
#endif

#ifdef VFD_LACKS_device_for_each_child_node_scoped
DEFINE_FREE(vfd_child, struct fwnode_handle *, fwnode_handle_put(_T))

#define device_for_each_child_node_scoped(dev, child)					\
	for (struct fwnode_handle *child __free(vfd_child) =				\
		device_get_next_child_node(dev, NULL);					\
	     child; child = device_get_next_child_node(dev, child))
#endif

#endif
