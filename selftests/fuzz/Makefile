# SPDX-License-Identifier: GPL-2.0-only
#
# Each NAME.c but the harness is the libFuzzer program $(O)/NAME.

TOP := $(abspath ../..)
DRIVER := $(TOP)/drivers/auxdisplay/noritake
VFDCTL := $(TOP)/scripts/vfdctl
O ?= $(TOP)/build/fuzz

CC := clang
SANITIZE := address,undefined -fno-sanitize-recover=all
CFLAGS := -std=gnu11 -fdouble-square-bracket-attributes -O1 -g -fsanitize=fuzzer-no-link,$(SANITIZE)
CPPFLAGS := -D_GNU_SOURCE -I$(TOP)/scripts/include -I$(DRIVER) -I$(VFDCTL) \
	    -Dexit=fuzz_exit -Derr=fuzz_err -Derrx=fuzz_err

TARGETS := $(basename $(filter-out harness.c,$(wildcard *.c)))
PARSERS := $(wildcard $(DRIVER)/text/*.c) \
	   $(filter-out %/jpeg.c %/gif.c $(VFDCTL)/store/% $(VFDCTL)/check/check%,\
			$(wildcard $(VFDCTL)/*/*.c))

all: $(TARGETS:%=$(O)/%)

include ../objects.mk

# An archive lets each program take only the objects that it needs. Thin ones tell paths apart.
$(O)/parsers.a: $(call objects,$(PARSERS)) $(O)/values/PARSERS
	rm -f $@
	$(AR) rcT $@ $(filter %.o,$^)

$(TARGETS:%=$(O)/%): $(O)/%: $(O)/obj/selftests/fuzz/%.o $(call objects,harness.c) $(O)/parsers.a
	$(CC) -fsanitize=fuzzer,$(SANITIZE) -o $@ $^ -lpng -ldl -lm

.PHONY: all
