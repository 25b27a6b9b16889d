# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the parts that need no kernel: the simulator's models and the
# driver's pure functions. Each NAME.mk adds NAME to TESTS and lists its other
# sources in NAME-src.

TOP := $(abspath ../..)
DRIVER := $(TOP)/drivers/auxdisplay/noritake
MODELS := $(TOP)/selftests/sim/models
O ?= $(TOP)/build/host
KSELFTEST ?= $(shell $(TOP)/scripts/rig/kselftest-dir)

CFLAGS := -std=gnu11 -O1 -g -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare -Werror \
	  -fsanitize=address,undefined -fno-sanitize-recover=all
CPPFLAGS = -D_GNU_SOURCE -Iinclude -I$(DRIVER) -I$(MODELS) -isystem $(KSELFTEST)
HEADERS := $(wildcard *.h include/linux/*.h $(DRIVER)/*.h $(DRIVER)/chips/*.h $(MODELS)/*.h)

.DEFAULT_GOAL := all
include $(wildcard *.mk)

all: $(TESTS:%=$(O)/%)

run: all
	@status=0; for test in $(TESTS); do $(O)/$$test || status=1; done; exit $$status

.SECONDEXPANSION:
$(O)/%: %.c $$($$*-src) $(HEADERS)
	@mkdir -p $(O)
	$(CC) $(CPPFLAGS) $(CFLAGS) $($*-flags) -o $@ $(filter %.c,$^)

.PHONY: all run
