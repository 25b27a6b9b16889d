# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the test programs and tools, statically, into $(O)/bin.
#
#   O=dir          where to build
#   CC=compiler    for the machine that will run them
#   KSELFTEST=dir  the kernel's tools/testing/selftests
#   PROGS=names    only these

TOP := $(abspath ..)
O ?= $(TOP)/build/selftests
KSELFTEST ?= $(shell $(TOP)/scripts/rig/kselftest-dir)

SOURCES := $(wildcard guest/*/*.c tools/*.c)
NAMES := $(basename $(notdir $(SOURCES)))
ifneq ($(words $(NAMES)),$(words $(sort $(NAMES))))
$(error Two guest programs have the same name)
endif

PROGS ?= $(NAMES)
LIB := $(wildcard lib/*.c) sim/models/font.c sim/models/gu7000-pages.c

CFLAGS := -std=gnu11 -O2 -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	  -Wno-missing-field-initializers -Werror -pthread
CPPFLAGS := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Ilib -isystem $(KSELFTEST)
LINK := $(CC) $(CFLAGS) -static -s

all: $(PROGS:%=$(O)/bin/%)

include objects.mk

define program
$(O)/bin/$(basename $(notdir $1)): $(call objects,$1 $(LIB)) $(O)/values/LIB $(O)/values/LINK
	@mkdir -p $$(@D)
	$(LINK) -o $$@ $$(filter %.o,$$^)
endef
$(foreach source,$(SOURCES),$(eval $(call program,$(source))))

.PHONY: all
