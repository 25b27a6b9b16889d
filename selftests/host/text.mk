# SPDX-License-Identifier: GPL-2.0-only
text-src := $(addprefix $(DRIVER)/,screen.c parser.c charset.c font.c)
text-looks-src := $(text-src)
text-random-src := $(text-src)
TESTS += text text-looks text-random
