# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the parts that need no kernel: the simulator's models and the
# driver's pure functions. Each FOLDER/NAME.c is the program NAME, and is linked
# with the sources in FOLDER-src.

TOP := $(abspath ../..)
DRIVER := $(TOP)/drivers/auxdisplay/noritake
MODELS := $(TOP)/selftests/sim/models
O ?= $(TOP)/build/host
KSELFTEST ?= $(shell $(TOP)/scripts/rig/kselftest-dir)

SOURCES := $(wildcard */*.c)
TESTS := $(basename $(notdir $(SOURCES)))
ifneq ($(words $(TESTS)),$(words $(sort $(TESTS))))
$(error Two host programs have the same name)
endif

# The rows of tables leave their last fields out.
CFLAGS := -std=gnu11 -O1 -g -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare \
	  -Wno-missing-field-initializers -Werror \
	  -fsanitize=address,undefined -fno-sanitize-recover=all
# The folders here have the names of the driver's, whose headers must come first.
CPPFLAGS := -D_GNU_SOURCE -DTOP='"$(TOP)"' -I$(TOP)/scripts/include -I$(DRIVER) -I$(MODELS) -I. \
	    -isystem $(KSELFTEST)

sim-src := $(wildcard $(MODELS)/*.c)
text-src := $(wildcard $(DRIVER)/text/*.c)
plan-src := jig.c pictures.c $(sim-src) $(text-src) \
	    $(wildcard $(addprefix $(DRIVER)/,bitmap.c plan/*.c chips/*.c))
chips-src := $(plan-src)
link-src := $(plan-src)
vfdctl-src := $(TOP)/scripts/vfdctl/lib/words.c

all: $(TESTS:%=$(O)/%)

run: all
	@status=0; for test in $(TESTS); do $(O)/$$test || status=1; done; exit $$status

include ../objects.mk

# text-random counts the basic blocks that run, so it has objects of its own.
TRACE := -fsanitize-coverage=trace-pc
objects-of = $(if $(filter text/text-random.c,$1),$(patsubst %.o,%.traced.o,$2),$2)

$(O)/obj/%.traced.o: $(TOP)/%.c $(O)/values/COMPILE $(O)/values/TRACE
	@mkdir -p $(@D)
	$(COMPILE) $(TRACE) -o $@ $<

define program
$(O)/$(basename $(notdir $1)): $(call objects-of,$1,$(call objects,$1 $($2-src))) $(O)/values/$2-src
	$(CC) $(CFLAGS) -o $$@ $$(filter %.o,$$^)
endef
$(foreach source,$(SOURCES),$(eval $(call program,$(source),$(patsubst %/,%,$(dir $(source))))))

.PHONY: all run
