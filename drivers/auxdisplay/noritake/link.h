/* SPDX-License-Identifier: GPL-2.0-only */
/* A link: one wire, the worker that owns it, and the displays at its end */
#ifndef NORITAKE_LINK_H
#define NORITAKE_LINK_H

#include <linux/kfifo.h>
#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/ratelimit_types.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "bus.h"
#include "plan.h"
#include "stream.h"

#define VFD_MAX_ADDRESS	31

struct regulator;
struct vfd;
struct vfd_link;

/* What the modules would make of the next byte */
enum vfd_step {
	VFD_IN_STEP,
	VFD_OUT_OF_STEP,	/* they may be inside one of the driver's commands */
	VFD_AFTER_RAW,		/* they may be inside any command */
};

enum vfd_halt {
	VFD_RUNNING,
	VFD_SUSPENDED,
	VFD_SHUT_DOWN,
	VFD_REMOVED,
};

/**
 * struct vfd_check - a way to hold a module to its answers
 * @recover: prepare for a resynchronisation. Optional.
 * @send: send bytes in whatever wrapping it takes. Optional.
 * @verify: see that all of the link's stream arrived. Without @compare it began
 *	out of step, so any answer will do. Optional.
 */
struct vfd_check {
	int (*recover)(struct vfd_link *link);
	int (*send)(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
	int (*verify)(struct vfd_link *link, bool compare);
};

/**
 * struct vfd_wire - the pace of a link; the worker's alone
 * @sent: when the last byte arrives at the module
 * @ready: when the module should have finished with it
 * @grace: until then a long BUSY is expected
 * @raw: the raw node is sending, so any BUSY is legitimate
 * @wary: the module has proved slower than its datasheet
 * @unchecked: bytes sent since BUSY was last looked at
 * @sum: of the bytes sent since the K610 last gave its own
 * @chunk: the bytes of one write
 */
struct vfd_wire {
	ktime_t sent;
	ktime_t ready;
	ktime_t grace;
	bool raw;
	bool wary;
	unsigned int unchecked;
	u8 sum;
	u8 chunk[VFD_MAX_CHUNK];
};

/**
 * struct vfd_port - requests for the K610's port, which the worker carries out
 * @mutex: admits one request at a time
 * @pending: there is one; this and all below are under the link's lock
 * @serial: tells it from an earlier one that was given up
 * @write: it is to set @outputs, not to read
 * @driven: @outputs was set, and must be again after a restart
 * @outputs: the levels and pull-ups
 * @result: the levels read, or an error
 */
struct vfd_port {
	struct mutex mutex; /* held from a request to its result */
	bool pending;
	unsigned int serial;
	bool write;
	bool driven;
	u8 outputs;
	int result;
};

/**
 * struct vfd_link - a wire. It lives on for as long as any of its displays does.
 * @bus: the part that buses see; only the worker may follow its pointers
 * @ref: held by the bus device and by each display
 * @busy_gpio: the module's BUSY, or NULL
 * @reset_gpio: its reset, or NULL
 * @frp_gpio: its frame pulse, or NULL
 * @supply: its supply, or NULL
 * @width: dots across
 * @height: dots down
 * @buffer: bytes that may be sent ahead of the module's work
 * @replies: the module's answers are wired
 * @buffered: the K610's buffer is on
 * @packets: the K610 takes packets
 * @web_mode: the K612 is set to WEB
 * @uses_port: the K610's port is a keypad or a GPIO chip
 * @port_inputs: the K610's port lines that are stored as inputs
 * @check: how answers are checked; never NULL
 * @displays: the displays
 * @count: how many; grows only before the worker starts
 * @reboot: switches them off; serdev had no shutdown method before Linux 7.0
 * @workqueue: runs @work
 * @work: the worker
 * @wait: woken when the worker has done something, or has an answer to read
 * @lock: guards @halt, @raw, @raw_session, @rx and who has each display's glass
 * @halt: why the worker is not to run
 * @raw: the display whose raw node is open
 * @raw_session: changes whenever a raw node is opened or closed
 * @rx: what the module sent
 * @port: the K610's port
 * @wire: the pace; this and all below are the worker's alone
 * @step: whether the modules are between commands
 * @powered: the module has its supply, and was given time to start
 * @parked: the worker has obeyed @halt
 * @selected: the display that is listening
 * @raw_served: the @raw_session that the worker has begun, or ended
 * @raw_idle: the raw node's last byte ended a command
 * @echo_raw: the K612 is known to echo bytes as they were sent
 * @echo_decoded: it is known to echo them unescaped
 * @failures: attempts that failed in a row
 * @retry_at: when to make the next, in jiffies
 * @complaints: limits messages, which may be drawn on this very display
 * @frame: the picture being planned for
 * @planner: the planner's working memory
 * @stream: the bytes being sent
 */
struct vfd_link {
	struct vfd_bus bus;
	struct kref ref;

	struct gpio_desc *busy_gpio;
	struct gpio_desc *reset_gpio;
	struct gpio_desc *frp_gpio;
	struct regulator *supply;
	u32 width;
	u32 height;
	unsigned int buffer;
	bool replies;
	bool buffered;
	bool packets;
	bool web_mode;
	bool uses_port;
	u32 port_inputs;
	const struct vfd_check *check;
	struct vfd *displays[VFD_MAX_ADDRESS];
	unsigned int count;

	struct notifier_block reboot;
	struct workqueue_struct *workqueue;
	struct delayed_work work;
	wait_queue_head_t wait;

	spinlock_t lock; /* taken with interrupts off, and never by console drawing */
	enum vfd_halt halt;
	struct vfd *raw;
	unsigned int raw_session;
	DECLARE_KFIFO(rx, u8, VFD_STREAM_SIZE);
	struct vfd_port port;

	struct vfd_wire wire;
	enum vfd_step step;
	bool powered;
	bool parked;
	struct vfd *selected;
	unsigned int raw_served;
	bool raw_idle;
	bool echo_raw;
	bool echo_decoded;
	unsigned int failures;
	unsigned long retry_at;
	struct ratelimit_state complaints;
	struct vfd_bitmap frame;
	struct vfd_planner planner;
	struct vfd_stream stream;
};

static inline struct vfd_link *to_vfd_link(struct vfd_bus *bus)
{
	return container_of(bus, struct vfd_link, bus);
}

static inline bool vfd_link_has(const struct vfd_link *link, unsigned int ability)
{
	return vfd_model_has(link->bus.model, ability);
}

/* Safe in any context, and does nothing once the bus device has gone. */
static inline void vfd_link_kick(struct vfd_link *link)
{
	mod_delayed_work(link->workqueue, &link->work, 0);
}

/* core.c */
void vfd_link_put(struct vfd_link *link);

/* config.c */
extern const char *const vfd_bus_names[VFD_BUS_PARALLEL + 1];
int vfd_link_configure(struct vfd_link *link);

/* worker.c */
void vfd_link_work(struct work_struct *work);
void vfd_link_halt(struct vfd_link *link, enum vfd_halt why);
void vfd_link_resume(struct vfd_link *link);

/* link.c */
int vfd_link_attend(struct vfd *vfd, bool may_reset);
int vfd_link_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
int vfd_link_transmit(struct vfd_link *link);
void vfd_link_power_off(struct vfd_link *link);

/* wire.c */
int vfd_wire_send(struct vfd_link *link, const struct vfd_byte *bytes, unsigned int len);
int vfd_wire_settle(struct vfd_link *link);
int vfd_wire_read(struct vfd_link *link, u8 dummy);
bool vfd_wire_await(struct vfd_link *link, unsigned int count);
void vfd_wire_discard(struct vfd_link *link);

/* link-k610.c, link-k612.c */
extern const struct vfd_check vfd_check_sum, vfd_check_packets, vfd_check_echo;
int vfd_k610_read_port(struct vfd_link *link);
int vfd_k610_write_port(struct vfd_link *link, u8 levels);

/* port.c */
int vfd_port_read(struct vfd_link *link);
int vfd_port_write(struct vfd_link *link, u8 levels);
int vfd_port_serve(struct vfd_link *link);
int vfd_port_restore(struct vfd_link *link);

#endif
