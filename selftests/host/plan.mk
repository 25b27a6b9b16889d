# SPDX-License-Identifier: GPL-2.0-only
jig-src := jig.c $(wildcard $(MODELS)/*.c) \
	   $(wildcard $(addprefix $(DRIVER)/,bitmap.c model.c plan*.c chips/*.c))
plan-src := $(jig-src) pictures.c
resync-src := $(plan-src)
chips-src := $(plan-src)
TESTS += plan resync chips

# The rows of the model table leave their last fields out.
plan-flags := -Wno-missing-field-initializers
resync-flags := $(plan-flags)
chips-flags := $(plan-flags)
