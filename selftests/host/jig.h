/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's planner and one of its chips, wired to a model of the module */
#ifndef JIG_H
#define JIG_H

#include "chips/common.h"
#include "model-probe.h"
#include "plan/plan.h"

/**
 * struct jig - both ends of a bus
 * @probe: the model, and the time
 * @setup: what the driver was told of it
 * @enc: the driver's view of it
 * @chip: its command set
 * @planner: the driver's working memory
 * @stream: what is yet to be sent
 * @shown: what the planner takes the glass to show
 * @bytes: how many have reached the model
 * @paced_until: when the driver takes the last byte's work to be done
 */
struct jig {
	struct probe probe;
	struct vfd_setup setup;
	struct vfd_encoder *enc;
	const struct vfd_chip *chip;
	struct vfd_planner *planner;
	struct vfd_stream stream;
	struct vfd_shadow shown;
	u64 bytes;
	u64 paced_until;
};

struct jig *jig_open(const struct sim_config *config, bool handshake);
void jig_close(struct jig *w);

void jig_put(struct jig *w, struct vfd_byte byte);
void jig_cut(struct jig *w, unsigned int len);
unsigned int jig_flush(struct jig *w);
struct vfd_scan jig_raw(struct jig *w, u8 byte);

void jig_start(struct jig *w);
void jig_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box);
void jig_plan(struct jig *w, const struct vfd_bitmap *picture, bool plain);
unsigned int jig_show(struct jig *w, const struct vfd_bitmap *picture, bool plain);

void jig_glass(struct jig *w, struct vfd_bitmap *glass);
const char *jig_fault(struct jig *w, const struct vfd_bitmap *picture);

/* What a module can do, by its datasheet */
enum jig_ability {
	HAS_ROM = BIT(0),
	HAS_DOWNLOAD = BIT(1),		/* download characters */
	HAS_BYTE_STREAM = BIT(2),	/* commands and data need no C/D line */
	HAS_ADDRESS = BIT(3),
	HAS_LAYERS = BIT(4),
	HAS_ABSOLUTE_MODES = BIT(5),	/* no mode is a toggle that only a reset makes known */
	HAS_SCROLL_UP = BIT(6),
	HAS_SCROLL_ROW = BIT(7),	/* one row of text scrolls left */
	HAS_SCROLL_ACROSS = BIT(8),	/* the whole screen scrolls sideways by dots */
	HAS_COPY = BIT(9),
	HAS_INVERT_AREA = BIT(10),
	HAS_INVERT_SCREEN = BIT(11),
	HAS_DOT_SCROLL = BIT(12),	/* a row scrolls left by dots */
	HAS_CODE_PAGES = BIT(13),
	HAS_HORIZONTAL = BIT(14),	/* an image's bytes may be horizontal */
};

/* The driver is not asked, so a chip that loses an ability fails the tests of it. */
static inline bool jig_has(const struct jig *w, unsigned int any_of)
{
	const struct sim_module *m = w->probe.m;
	unsigned int has = 0;

	if (m->family == &sim_gu7000)
		has = HAS_ROM | HAS_DOWNLOAD | HAS_BYTE_STREAM | HAS_ABSOLUTE_MODES |
		      HAS_SCROLL_UP | HAS_SCROLL_ROW | HAS_INVERT_AREA | HAS_CODE_PAGES;
	else if (m->family == &sim_gu800)
		has = HAS_LAYERS | HAS_ABSOLUTE_MODES | HAS_SCROLL_UP | HAS_SCROLL_ACROSS;
	else if (m->family == &sim_k610)
		has = HAS_ROM | HAS_BYTE_STREAM | HAS_ABSOLUTE_MODES | HAS_INVERT_AREA |
		      HAS_HORIZONTAL;
	else if (m->family == &sim_k612)
		has = HAS_ROM | HAS_BYTE_STREAM | HAS_ADDRESS | HAS_SCROLL_ACROSS |
		      HAS_INVERT_SCREEN;
	if (!strcmp(m->config.model, "gu256x64d-7900bx"))
		has |= HAS_COPY | HAS_DOT_SCROLL;
	if (m->config.quirks & QUIRK_SCROLL_BY_DOTS)
		has |= HAS_DOT_SCROLL;

	return has & any_of;
}

#endif
