# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the driver's font for the console, with 256 glyphs and with 512, in $(O).

TOP := $(abspath ../..)
DRIVER := $(TOP)/drivers/auxdisplay/noritake
O ?= $(TOP)/build/font
HOSTCC ?= cc

all: $(O)/noritake-6x8.psf $(O)/noritake-6x8-512.psf

$(O)/noritake-6x8.psf: $(O)/mkpsf
	$< 256 > $@

$(O)/noritake-6x8-512.psf: $(O)/mkpsf
	$< 512 > $@

$(O)/mkpsf: mkpsf.c $(addprefix $(DRIVER)/,text/font.c text/shapes.c text/charset.c text/internal.h)
	@mkdir -p $(O)
	$(HOSTCC) -std=gnu11 -O1 -Wall -I$(TOP)/scripts/include -I$(DRIVER) \
		-o $@ $(filter %.c,$^)

.PHONY: all
.DELETE_ON_ERROR:
