# SPDX-License-Identifier: GPL-2.0-only
#
# Builds $(O)/bench, which counts the bytes that updates cost.

TOP := $(abspath ../..)
DRIVER := $(TOP)/drivers/auxdisplay/noritake
O ?= $(TOP)/build/bench

CFLAGS := -std=gnu11 -O2 -g -Wall
CPPFLAGS := -D_GNU_SOURCE -I$(TOP)/scripts/include -I../host -I../sim/models -I$(DRIVER)
SOURCES := $(wildcard *.c ../sim/models/*.c) ../host/jig.c \
	   $(wildcard $(addprefix $(DRIVER)/,bitmap.c text/font.c text/shapes.c plan/*.c chips/*.c))

all: $(O)/bench

include ../objects.mk

$(O)/bench: $(call objects,$(SOURCES)) $(O)/values/SOURCES
	$(CC) -o $@ $(filter %.o,$^) -lm

.PHONY: all
