/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The numeric settings. The driver and vfdctl define VFD_SETTING() and include this, so that both
 * have the same names and ranges. A setting whose maximum is 1 is a flag in the device tree.
 *
 * VFD_SETTING(sysfs name, enum vfd_setting, property, minimum, maximum, default, events)
 */
#define VFD_MAX_SECONDS	86400
#define VFD_NORMAL_PACE	100

VFD_SETTING(threshold, VFD_THRESHOLD, "noritake,threshold", 1, 255, 128, VFD_DIRTY)
VFD_SETTING(dither, VFD_DITHER, "noritake,dither", 0, 1, 0, VFD_DIRTY)
VFD_SETTING(msb_first, VFD_MSB_FIRST, "noritake,msb-first", 0, 1, 0, VFD_DIRTY)
VFD_SETTING(invert, VFD_INVERT, "noritake,invert", 0, 1, 0, VFD_DIRTY)
/* Users change this when the screen is corrupt, so it is cleared and repainted. */
VFD_SETTING(plain_updates, VFD_PLAIN_UPDATES, "noritake,plain-updates", 0, 1, 0,
	    VFD_DIRTY | VFD_RESTART)
VFD_SETTING(keep_on_shutdown, VFD_KEEP_ON_SHUTDOWN, "noritake,keep-on-shutdown", 0, 1, 0, 0)
VFD_SETTING(idle_timeout, VFD_IDLE_TIMEOUT, "noritake,idle-timeout-sec", 0, VFD_MAX_SECONDS, 0,
	    VFD_WAKE)
VFD_SETTING(shift_interval, VFD_SHIFT_INTERVAL, "noritake,shift-interval-sec", 0, VFD_MAX_SECONDS,
	    0, VFD_DIRTY | VFD_RESTART_TIMERS)
VFD_SETTING(refresh_interval, VFD_REFRESH_INTERVAL, "noritake,refresh-interval-sec", 0,
	    VFD_MAX_SECONDS, 0, VFD_RESTART_TIMERS)
/* Users change the pace when the screen is corrupt, so it is cleared and repainted. */
VFD_SETTING(pace, VFD_PACE, "noritake,pace-percent", 10, 2000, VFD_NORMAL_PACE, VFD_RESTART)
VFD_SETTING(dim_light, VFD_DIM_LIGHT, "noritake,dim-light", 0, 1, 0, 0)
