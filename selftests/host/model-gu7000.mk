# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-gu7000
model-gu7000-src := $(wildcard $(MODELS)/*.c)
