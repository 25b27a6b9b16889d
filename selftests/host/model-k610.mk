# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-k610
model-k610-src := $(MODELS)/sim.c $(MODELS)/font.c $(wildcard $(MODELS)/k610*.c)
