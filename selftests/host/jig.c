// SPDX-License-Identifier: GPL-2.0-only
/* The driver's planner and one of its chips, wired to a model of the module */

#include <err.h>

#include "jig.h"

/* SPI at 1 MHz: eight clocks, and about 10 us for a transfer with its chip select */
#define SPI_BYTE_NS		18000
#define PARALLEL_BYTE_NS	1000

/* A module that has just come on, and a driver that has sent nothing */
struct jig *jig_open(const struct sim_config *config, bool handshake)
{
	const struct vfd_model *model = vfd_model_find(config->model);
	struct jig *w = calloc(1, sizeof(*w));

	if (!w || !model || !probe_open(&w->probe, config))
		errx(1, "cannot simulate a %s", config->model);

	config = &w->probe.m->config;
	w->chip = model->family->chip;
	w->setup = (struct vfd_setup){
		.model = model,
		.width = config->width,
		.height = config->height,
		.baud = config->interface == SIM_UART ? config->baud : 0,
		.parity = config->even_parity,
		.port_inputs = config->port_inputs,
		.byte_ns = config->interface == SIM_SPI ? SPI_BYTE_NS : PARALLEL_BYTE_NS,
		.overlap = config->interface == SIM_UART,
		.handshake = handshake,
		.protocol = config->packet_mode ? VFD_PROTOCOL_PACKET :
			    config->buffered ? VFD_PROTOCOL_BUFFERED :
			    config->web_mode ? VFD_PROTOCOL_WEB : VFD_PROTOCOL_PLAIN,
	};
	if (config->interface == SIM_UART)
		w->setup.byte_ns = 10 * 1000 * MS / (config->baud ?: model->family->default_baud);

	w->enc = calloc(1, w->chip->size);
	w->planner = malloc(vfd_planner_size);
	if (!w->enc || !w->planner)
		errx(1, "out of memory");
	vfd_encoder_init(w->enc, &w->setup, config->address, &w->stream);
	/* The owner of such a module gives the parameter. */
	vfd_set_dot_scroll(w->enc, config->quirks & QUIRK_SCROLL_BY_DOTS);

	probe_restart(&w->probe, true);
	w->probe.now = (model->family->slow_boot_ms ?: model->family->boot_ms) * MS;

	return w;
}

void jig_close(struct jig *w)
{
	probe_close(&w->probe);
	free(w->enc);
	free(w->planner);
	free(w);
}

/* Send a byte as soon as the handshake, or else the driver's own figures, allow. */
void jig_put(struct jig *w, struct vfd_byte byte)
{
	struct probe *p = &w->probe;
	u64 lead = w->setup.overlap ? w->setup.byte_ns : 0;

	if (w->setup.handshake)
		probe_wait(p);
	else if (p->now + lead < w->paced_until)
		p->now = w->paced_until - lead;

	p->now += w->setup.model->family->busy_rest_ns + w->setup.byte_ns;
	probe_put(p, byte.value, byte.flags & VFD_BYTE_COMMAND);
	w->paced_until = p->now + byte.busy_us * US;
	w->bytes++;
}

/* Send the first @len bytes of the stream, and lose the rest. */
void jig_cut(struct jig *w, unsigned int len)
{
	unsigned int i;

	for (i = 0; i < len; i++)
		jig_put(w, w->stream.bytes[i]);
	w->stream.len = 0;
}

/* Send the stream; returns its length. */
unsigned int jig_flush(struct jig *w)
{
	unsigned int len = w->stream.len;

	jig_cut(w, len);

	return len;
}

/* Send a byte as the raw node does, and allow it the time that the scan gives. */
struct vfd_scan jig_raw(struct jig *w, u8 byte)
{
	struct vfd_scan scan = w->chip->scan(w->enc, byte);

	jig_put(w, (struct vfd_byte){ .value = byte });
	w->paced_until += scan.busy_us * US;

	return scan;
}

/* Append what takes a module from between commands to a blank, lit glass. */
void jig_start(struct jig *w)
{
	w->chip->init(w->enc);
	w->chip->set_brightness(w->enc, w->setup.model->family->brightness);
	w->shown = (struct vfd_shadow){};
}

/* Append one image of the bands that @box touches, with no planning. */
void jig_image(struct vfd_encoder *enc, const struct vfd_bitmap *picture, struct vfd_box box)
{
	enc->state.vsync_due = true;
	vfd_chip(enc)->draw_image(enc, picture, vfd_box_whole_bands(box));
}

void jig_plan(struct jig *w, const struct vfd_bitmap *picture, bool plain)
{
	vfd_plan(w->planner, w->enc, &w->shown, picture, NULL, plain);
}

/* Plan and send; returns the number of bytes. */
unsigned int jig_show(struct jig *w, const struct vfd_bitmap *picture, bool plain)
{
	jig_plan(w, picture, plain);

	return jig_flush(w);
}

void jig_glass(struct jig *w, struct vfd_bitmap *glass)
{
	const u8 *dot = w->probe.dots;
	unsigned int x, y;

	w->probe.m->family->render(w->probe.m, w->probe.now, w->probe.dots);
	*glass = (struct vfd_bitmap){};
	for (y = 0; y < w->setup.height; y++)
		for (x = 0; x < w->setup.width; x++)
			glass->col[x] |= (u64)*dot++ << y;
}

/* What is wrong, or "" if the module shows @picture and has no complaint. */
const char *jig_fault(struct jig *w, const struct vfd_bitmap *picture)
{
	struct vfd_bitmap glass;
	unsigned int kind;

	for (kind = 0; kind < SIM_NR_VIOLATIONS; kind++)
		if (w->probe.m->violations[kind])
			return w->probe.m->last_violation;

	jig_glass(w, &glass);
	if (memcmp(&glass, picture, sizeof(glass)))
		return "the wrong picture";

	return w->probe.m->idle ? "" : "a command is unfinished";
}
