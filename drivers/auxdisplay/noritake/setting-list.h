/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The numeric settings. The driver and vfdctl define VFD_SETTING() and include this, so that both
 * have the same names and ranges. A setting whose maximum is 1 is a flag in the device tree.
 *
 * VFD_SETTING(sysfs name, minimum, maximum, property, enum vfd_setting, default, events)
 */
#define VFD_MAX_SECONDS	86400
#define VFD_NORMAL_PACE	100

VFD_SETTING(threshold, 1, 255, "noritake,threshold", VFD_THRESHOLD, 128, VFD_DIRTY)
VFD_SETTING(dither, 0, 1, "noritake,dither", VFD_DITHER, 0, VFD_DIRTY)
VFD_SETTING(msb_first, 0, 1, "noritake,msb-first", VFD_MSB_FIRST, 0, VFD_DIRTY)
VFD_SETTING(invert, 0, 1, "noritake,invert", VFD_INVERT, 0, VFD_DIRTY)
/* Users change this when the screen is corrupt, so it is cleared and repainted. */
VFD_SETTING(plain_updates, 0, 1, "noritake,plain-updates", VFD_PLAIN_UPDATES, 0,
	    VFD_DIRTY | VFD_RESTART)
/* A module that cannot do this has shown a wrong picture, so a change repaints it too. */
VFD_SETTING(dot_scroll, 0, 1, "noritake,dot-scroll", VFD_DOT_SCROLL, 0, VFD_DIRTY | VFD_RESTART)
VFD_SETTING(keep_on_shutdown, 0, 1, "noritake,keep-on-shutdown", VFD_KEEP_ON_SHUTDOWN, 0, 0)
VFD_SETTING(idle_timeout, 0, VFD_MAX_SECONDS, "noritake,idle-timeout-sec", VFD_IDLE_TIMEOUT, 0,
	    VFD_WAKE)
VFD_SETTING(shift_interval, 0, VFD_MAX_SECONDS, "noritake,shift-interval-sec", VFD_SHIFT_INTERVAL,
	    0, VFD_DIRTY | VFD_RESTART_TIMERS)
VFD_SETTING(refresh_interval, 0, VFD_MAX_SECONDS, "noritake,refresh-interval-sec",
	    VFD_REFRESH_INTERVAL, 0, VFD_RESTART_TIMERS)
/* Users change the pace when the screen is corrupt, so it is cleared and repainted. */
VFD_SETTING(pace, 10, 2000, "noritake,pace-percent", VFD_PACE, VFD_NORMAL_PACE, VFD_RESTART)
VFD_SETTING(dim_light, 0, 1, "noritake,dim-light", VFD_DIM_LIGHT, 0, 0)
