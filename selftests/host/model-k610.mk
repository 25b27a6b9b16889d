# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-k610
model-k610-src := $(wildcard $(MODELS)/*.c)
