/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the files of a link */
#ifndef NORITAKE_LINK_INTERNAL_H
#define NORITAKE_LINK_INTERNAL_H

#include <linux/gpio/consumer.h>
#include <linux/kfifo.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/spinlock.h>

#include "link.h"

/* Whether the modules would take the next byte for the start of a command */
enum vfd_sync_state {
	VFD_IN_SYNC,
	VFD_OUT_OF_SYNC,	/* they may be inside one of the driver's commands */
	VFD_AFTER_RAW,		/* they may be inside any command */
};

/* Whose bytes are on the wire, which decides what may cut them short */
enum vfd_traffic {
	VFD_TRAFFIC_DRIVER,
	VFD_TRAFFIC_RAW,	/* a program's bytes, which may hold BUSY for any time */
	VFD_TRAFFIC_STORE,	/* bytes that finish its EEPROM or flash write, even in a halt */
};

enum k612_echo {
	K612_ECHO_UNKNOWN,
	K612_ECHO_VERBATIM,
	K612_ECHO_DECODED,
};

/* How a module's replies are used to confirm a transfer. Each operation is optional. */
struct vfd_reply_ops {
	int (*recover)(struct vfd_link *link);	/* prepares for a resynchronisation */
	/* Replaces vfd_wire_send(), to keep a checksum or to build packets. */
	int (*send)(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
	/* Confirms that the stream arrived. Without @compare, as in a resync, any reply will do. */
	int (*verify)(struct vfd_link *link, bool compare);
};

/**
 * struct vfd_pacing - a pacing mode
 * @name: for debugfs
 * @wait: wait until the next write may begin; 0 or an error. NULL if that is left to
 *	the UART's flow control, which makes the estimates needless.
 * @settle: wait until the module has finished with the last write; 0 or an error
 * @timed: a write ends where the module would fall too far behind, by the bytes' times
 * @drains: every write to a UART waits until its bytes have left
 * @max_write: the most bytes in a write; 0 for as many as the module's buffer holds
 * @stricter: the mode for the raw node's bytes, and after a fall back; NULL if it is this one
 */
struct vfd_pacing {
	const char *name;
	int (*wait)(struct vfd_link *link);
	int (*settle)(struct vfd_link *link);
	bool timed;
	bool drains;
	unsigned int max_write;
	const struct vfd_pacing *stricter;
};

/* How far the bytes on a link have got */
struct vfd_wire {
	ktime_t sent;			/* when the last byte arrives at the module */
	ktime_t ready;			/* when the module should have finished with it */
	ktime_t latest;			/* the worst case of @ready, kept if there is a handshake */
	ktime_t grace;			/* a long BUSY is no fault until this time */
	enum vfd_traffic traffic;	/* whose bytes are being sent */
	bool storing;			/* the last byte had VFD_BYTE_STORES */
	bool held;			/* a UART may still have bytes that CTS held back */
	unsigned int written;		/* counts the bytes that reach the module; it may wrap */
	unsigned int unchecked;		/* bytes since BUSY was read, or an adapter drained */
	u8 chunk[VFD_MAX_CHUNK];
};

/* A link is freed when its bus device is unbound. */
struct vfd_link {
	struct vfd_bus *bus;
	const struct vfd_setup *setup;
	const struct vfd_wiring *wiring;
	const struct vfd_link_ops *ops;	/* provided by the worker */
	struct vfd_worker *worker;	/* opaque here: the argument of @ops */
	wait_queue_head_t *wait;	/* woken for a reply, and by the worker to end a wait */
	const struct vfd_pacing *pacing;	/* the mode for the driver's bytes */
	unsigned int pace;		/* percent of the stated times that a timed mode allows */
	ktime_t busy_until;		/* the time last passed to @ops->report_busy */
	ktime_t idle_time;		/* what the last stream spent waiting for frame pulses */
	struct vfd_stream stream;	/* the bytes to send; every encoder appends to it */
	unsigned int buffer;		/* bytes that may be sent ahead of a module's work */
	spinlock_t rx_lock;		/* keeps the bus from adding to @rx while it is emptied */
	DECLARE_KFIFO(rx, u8, VFD_STREAM_SIZE);	/* what the modules sent */
	struct vfd_wire wire;
	enum vfd_sync_state sync_state;	/* whether the modules are between commands */
	bool powered;			/* the modules are on, or are being started */
	bool raw_idle;			/* the raw node's last byte ended a command */
	struct vfd_encoder *raw_enc;	/* the module that the raw node wrote to */
	struct vfd_encoder *enc_before_stream;	/* a copy of @raw_enc, to undo a scan */
	u64 stream_store_us;		/* the time that the stream's bytes take to store */
	ktime_t stored_at;		/* when the module has stored all that was sent */
	const struct vfd_encoder *selected;	/* the module that is listening */
	const struct vfd_reply_ops *reply_ops;	/* never NULL */
	u8 checksum;			/* of the bytes sent since a K610 reported its own */
	enum k612_echo echo;		/* the kind that a K612 has been seen to send */
};

/* wire.c */
int vfd_wire_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
int vfd_wire_settle(struct vfd_link *link);
int vfd_wire_read(struct vfd_link *link, u8 dummy);
bool vfd_wire_wait_rx(struct vfd_link *link, unsigned int count);
void vfd_wire_discard(struct vfd_link *link);

/* wait.c */
void vfd_sleep_until(ktime_t when);
void vfd_wait_set_busy(struct vfd_link *link, ktime_t end);
void vfd_wait_add_timed(struct vfd_link *link, u64 us);
void vfd_wait_add_untimed(struct vfd_link *link, u64 us);
ktime_t vfd_wait_expected_end(const struct vfd_link *link);
int vfd_wait_check_cancelled(const struct vfd_link *link, ktime_t end);
int vfd_wait_check_timeout(struct vfd_link *link, ktime_t now, ktime_t due);
void vfd_wait_end_polling(struct vfd_link *link);
int vfd_wait_long(struct vfd_link *link);

/* pacing.c */
u32 vfd_pacing_scale(const struct vfd_link *link);
u32 vfd_pacing_credit_ns(const struct vfd_link *link);

/* raw.c */
enum vfd_position vfd_link_raw_position(const struct vfd_link *link);
int vfd_link_raw_finish(struct vfd_link *link);

/* uart.c */
void vfd_uart_purge(struct vfd_link *link);
void vfd_uart_set_flow_control(struct vfd_link *link);
int vfd_uart_drain(struct vfd_link *link, ktime_t start, ktime_t end);
int vfd_uart_write_usb(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
int vfd_uart_wait_cts(struct vfd_link *link);

/* k610.c, echo.c */
extern const struct vfd_reply_ops vfd_checksum_ops, vfd_packet_ops, vfd_echo_ops;
int vfd_drop_late_echoes(struct vfd_link *link);

static inline const struct vfd_pacing *vfd_pacing(const struct vfd_link *link)
{
	const struct vfd_pacing *pacing = link->pacing;

	return link->wire.traffic == VFD_TRAFFIC_DRIVER ? pacing : pacing->stricter ?: pacing;
}

static inline bool vfd_link_has(const struct vfd_link *link, unsigned int ability)
{
	return vfd_model_has(link->setup->model, ability);
}

static inline bool vfd_busy_means(const struct vfd_link *link, enum vfd_busy_meaning meaning)
{
	return link->setup->model->family->busy_meaning == meaning;
}

static inline bool vfd_link_is_uart(const struct vfd_link *link)
{
	return link->bus->ops->type == VFD_BUS_UART;
}

/* A USB adapter is assumed to delay a reply by at most an FTDI's longest latency timer. */
static inline unsigned int vfd_link_latency_ms(const struct vfd_link *link)
{
	return vfd_bus_has_adapter(link->bus) ? 255 : 0;
}

/* Applies the pace to a time that must not be shortened. With a handshake it has no effect. */
static inline u64 vfd_link_stretch(const struct vfd_link *link, u64 time)
{
	return mul_u64_u32_div(time, link->setup->handshake ? 100 : max(link->pace, 100U), 100);
}

/* Counts @len bytes as written unless @result is a fault, after which their fate is unknown. */
static inline void vfd_wire_count(struct vfd_link *link, unsigned int len, int result)
{
	if (!result || result == -ECANCELED)
		link->wire.written += len;
}

/* As vfd_wire_send(), but wrapped as the module expects; -EBADMSG if it refuses them. */
static inline int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes,
				unsigned int len)
{
	return (link->reply_ops->send ?: vfd_wire_send)(link, bytes, len);
}

#endif
