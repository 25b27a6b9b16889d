/* SPDX-License-Identifier: GPL-2.0-only */
/* From the characters that people write to those that the font has */
#ifndef NORITAKE_CHARSET_H
#define NORITAKE_CHARSET_H

#include <linux/types.h>

/* Bytes in the UTF-8 of any character that the font has */
#define VFD_MAX_UTF8	3

u16 vfd_charset_legacy(u8 byte, bool windows_1252);
u16 vfd_charset_drawable(u32 unicode);
bool vfd_charset_is_invisible(u32 unicode);
bool vfd_charset_is_accent(u32 unicode);
u16 vfd_charset_compose(u16 letter, u32 accent);
size_t vfd_charset_utf8(u16 code, u8 out[VFD_MAX_UTF8]);

#endif
