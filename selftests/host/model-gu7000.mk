# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-gu7000
model-gu7000-src := $(wildcard $(MODELS)/gu7000*.c) $(MODELS)/sim.c $(MODELS)/font.c
