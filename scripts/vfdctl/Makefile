# SPDX-License-Identifier: GPL-2.0-only
#
# Builds $(O)/vfdctl. CC, CPPFLAGS, CFLAGS and LDFLAGS are the caller's.

O ?= $(abspath ../../build/vfdctl)
CFLAGS ?= -O2 -g
OBJECTS := $(patsubst %.c,$(O)/%.o,$(wildcard *.c))

# A static libpng needs the other two.
$(O)/vfdctl: $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lpng -Wl,--as-needed -lz -lm

$(O)/%.o: %.c $(wildcard *.h)
	@mkdir -p $(O)
	$(CC) -std=gnu11 -Wall -Wextra -Wno-unused-parameter -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
		$(CPPFLAGS) $(CFLAGS) -c -o $@ $<
