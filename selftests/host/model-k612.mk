# SPDX-License-Identifier: GPL-2.0-only
TESTS += model-k612
model-k612-src := $(wildcard $(MODELS)/*.c)
