# SPDX-License-Identifier: GPL-2.0-only
#
# Builds $(O)/vfdctl. CC, CPPFLAGS, CFLAGS and LDFLAGS are the caller's. The readers of JPEG
# and GIF are left out if their libraries' headers are missing.

DRIVER := ../../drivers/auxdisplay/noritake
O ?= $(abspath ../../build/vfdctl)
CFLAGS ?= -O2 -g
CHANGELOG := ../../debian/changelog

have = $(shell $(CC) $(CPPFLAGS) $(CFLAGS) -E $(addprefix -include ,stdio.h $1) -x c /dev/null \
	 >/dev/null 2>&1 && echo $2)
READERS := $(call have,jpeglib.h libexif/exif-data.h,jpeg) $(call have,gif_lib.h,gif)
jpeg-libs := -ljpeg -lexif
gif-libs := -lgif

SOURCES := $(filter-out image/jpeg.c image/gif.c,$(wildcard *.c */*.c)) $(READERS:%=image/%.c)
SHARED := *.h chips/*.h uapi/*.h probe/config.[ch] property.c chips/model.c
HEADERS := $(wildcard *.h */*.h ../include/linux/*.h $(addprefix $(DRIVER)/,$(SHARED)))

$(O)/vfdctl: $(SOURCES:%.c=$(O)/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(foreach name,$(READERS),$($(name)-libs)) -lpng -ldl -lm

$(O)/main.o: $(CHANGELOG)
$(O)/main.o: DEFINES := -DVERSION='"$(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(CHANGELOG))"'

$(O)/%.o: %.c $(HEADERS)
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -Wall -Wextra -Wno-unused-parameter -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		$(DEFINES) -I../include -I$(DRIVER) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<
