# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-gu800
model-gu800-src := $(wildcard $(MODELS)/*.c)
