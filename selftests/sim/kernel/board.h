/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A board is one device-tree node that is a GPIO controller, a regulator and
 * a bus controller at once, with simulated modules wired to them.
 *
 * Time moves lazily. Whoever looks at a board first brings it up to date,
 * giving each byte the time at which it really arrived, so the timer is needed
 * only for what the host must be told of: a wake-up, an answer, an interrupt.
 */
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>

#include "compat.h"
#include "control.h"
#include "wiring.h"

#define SIM_NEVER	U64_MAX
#define SIM_MAX_UNITS	31

struct sim_board;

/**
 * struct sim_timing - a module's minimum times on one bus, in nanoseconds
 * @setup: from data, C/D or CS to the edge that takes them
 * @hold: from that edge to their next change
 * @pulse: a strobe's width, or how long CS is high between SPI bytes
 * @after_busy: from BUSY's fall to the next byte
 * @busy_lag: from a byte to BUSY's rise; a maximum, which the module uses up
 */
struct sim_timing {
	u32 setup;
	u32 hold;
	u32 pulse;
	u32 after_busy;
	u32 busy_lag;
};

/**
 * struct sim_unit - a module, and what surrounds its model
 * @board: what it is wired to
 * @model: its command set
 * @stats: the counts since the mark; the rest is filled in when they are read
 * @work_at_mark: the model's work by the time of the mark
 * @work_until: when it will have worked through the bytes so far
 * @active_until: the end of what &vfd_stats.active_ns has counted
 * @supplied: it has power
 * @busy_from: when BUSY rose, or will
 * @busy_until: when BUSY fell, or will; 0 if the last byte did not raise it
 * @bits: its SPI shift register, the newest bit lowest
 * @nr_bits: how many of them belong to the next byte
 * @faults_armed: a bit for each fault that is waiting or has begun
 * @faults: those that have begun
 * @fault_after: bytes to go before each begins
 * @watching: count changes of the picture
 * @seen: the picture after the last byte, if so
 * @capture: the last bytes; &vfd_stats.bytes is the position
 */
struct sim_unit {
	struct sim_board *board;
	struct sim_module *model;
	struct vfd_stats stats;
	u64 work_at_mark;
	u64 work_until;
	u64 active_until;
	bool supplied;
	u64 busy_from;
	u64 busy_until;
	u16 bits;
	unsigned int nr_bits;
	unsigned long faults_armed;
	unsigned long faults;
	unsigned int fault_after[NR_FAULTS];
	bool watching;
	u8 *seen;
	u8 capture[VFD_CAPTURE_MAX];
};

/**
 * struct sim_bus - a kind of bus controller. Only @init and @add are required.
 * @interface: what the models call it
 * @init: sets &sim_board.bus_data and &sim_board.timing
 * @add: registers the controller, and so its child, until the board goes
 * @advance: moves bytes until @now
 * @next_event: when @notify should next be called, or SIM_NEVER
 * @notify: tells the host what has happened; from the timer, without the lock
 * @pins_changed: the host changed the level of some lines, and turned others round
 * @read_data: the level that the module puts on a data line
 */
struct sim_bus {
	enum sim_interface interface;
	int (*init)(struct sim_board *board);
	int (*add)(struct sim_board *board);
	void (*advance)(struct sim_board *board, u64 now);
	u64 (*next_event)(struct sim_board *board);
	void (*notify)(struct sim_board *board);
	void (*pins_changed)(struct sim_board *board, u32 changed, u32 turned);
	bool (*read_data)(struct sim_board *board, enum sim_line line);
};

/**
 * struct sim_gpio - the GPIO controller; each mask has a bit per &enum sim_line
 * @chip: for gpiolib
 * @delay_us: how long an access takes
 * @inverted: lines with an inverter between host and module
 * @idle: the module's level of each line that the host does not drive
 * @outputs: lines that the host drives
 * @values: what it drives them with
 * @levels: the module's level of each line that it does not drive itself
 * @changed_at: when each last changed, by the pin clock
 * @reset_at: when the reset pin fell
 * @irq_enabled: lines whose interrupt is unmasked
 * @irq_rising: lines that interrupt when they rise
 * @irq_falling: and when they fall
 * @irq_levels: the host's levels when edges were last looked for
 * @irq_pending: interrupts for the timer to deliver
 */
struct sim_gpio {
	struct gpio_chip chip;
	u32 delay_us;
	u32 inverted;
	u32 idle;
	u32 outputs;
	u32 values;
	u32 levels;
	u64 changed_at[NR_LINES];
	u64 reset_at;
	u32 irq_enabled;
	u32 irq_rising;
	u32 irq_falling;
	u32 irq_levels;
	u32 irq_pending;
};

/**
 * struct sim_board - one bus and the modules on it
 * @dev: its platform device
 * @bus: its kind of bus
 * @bus_data: the controller's state
 * @timing: the modules' times on that bus
 * @slowness: multiplies each minimum time
 * @falling_edge: the K610's setting for its clock or strobe
 * @units: the modules, nearest to the host first
 * @nr_units: how many
 * @dots: room to render a module's glass
 * @lock: guards all that changes here and in the units, models and controllers.
 *	It is raw because interrupt chips take it.
 * @irq_flags: saved by the lock's holder
 * @now: the time up to which the board has been advanced
 * @overhead: time spent in the simulator's own pin handling
 * @timer: for events that the host must be told of
 * @timer_at: when it fires, or SIM_NEVER
 * @retired: the board is going, and the timer must not be armed
 * @next_byte_at: when the byte on the wire will have arrived, or SIM_NEVER
 * @burst: the SPI or I2C transfer that is under way
 * @supply_on: the state of the regulator
 * @gpio: the GPIO controller
 */
struct sim_board {
	struct device *dev;
	const struct sim_bus *bus;
	void *bus_data;
	const struct sim_timing *timing;
	u32 slowness;
	bool falling_edge;
	struct sim_unit *units[SIM_MAX_UNITS];
	unsigned int nr_units;
	u8 *dots;
	raw_spinlock_t lock;
	unsigned long irq_flags;
	u64 now;
	u64 overhead;
	struct hrtimer timer;
	u64 timer_at;
	bool retired;
	u64 next_byte_at;
	struct sim_burst *burst;
	bool supply_on;
	struct sim_gpio gpio;
};

/**
 * struct sim_burst - bytes that a clocked bus moves without a pause
 * @exchange: moves byte @index, which takes from @start to @end; false if it failed
 * @tx: bytes to send, or NULL
 * @rx: room for those received, or NULL
 * @len: how many
 * @byte_ns: how long each takes
 * @done: how many have been moved
 * @failed: @exchange failed, and the rest were not moved
 */
struct sim_burst {
	bool (*exchange)(struct sim_board *board, unsigned int index, u64 start, u64 end);
	const u8 *tx;
	u8 *rx;
	unsigned int len;
	u64 byte_ns;
	unsigned int done;
	bool failed;
};

extern const struct sim_bus sim_uart_bus, sim_spi_bus, sim_i2c_bus, sim_parallel_bus;
extern const struct sim_bus sim_adapter_bus;
extern struct platform_driver sim_board_driver;
extern struct dentry *sim_debugfs_root;

static inline bool sim_is_family(const struct sim_board *board, const struct sim_family *family)
{
	return board->units[0]->model->family == family;
}

/* The simulator's own instructions must not pass for a delay that the driver left out. */
static inline u64 sim_pin_clock(const struct sim_board *board)
{
	return board->now - board->overhead;
}

/* board.c */
void sim_enter(struct sim_board *board);
void sim_leave(struct sim_board *board);
void sim_leave_pins(struct sim_board *board);
void sim_flush_timer(struct sim_board *board);
void sim_sleep_until(u64 time);
void sim_violation(struct sim_board *board, enum sim_violation kind, const char *cause);
bool sim_too_soon(const struct sim_board *board, u64 since, u32 minimum);
void sim_check_time(struct sim_board *board, u64 since, u32 minimum, const char *cause);

DEFINE_GUARD(sim_board, struct sim_board *, sim_enter(_T), sim_leave(_T))
DEFINE_GUARD(sim_pins, struct sim_board *, sim_enter(_T), sim_leave_pins(_T))

/* unit.c; all but the first and the last need the lock */
int sim_unit_add(struct sim_board *board, const struct sim_config *config);
void sim_unit_update_power(struct sim_unit *unit, u64 now);
void sim_unit_restart(struct sim_unit *unit, u64 now, bool cold);
bool sim_unit_running(const struct sim_unit *unit);
bool sim_unit_connected(const struct sim_unit *unit);
u64 sim_unit_ready_from(const struct sim_unit *unit, u64 time);
void sim_unit_count_wire(struct sim_unit *unit, u64 start, u64 end);
void sim_unit_receive(struct sim_unit *unit, u64 start, u64 end, u8 byte);
bool sim_unit_reply(struct sim_unit *unit, u8 *byte);
bool sim_unit_bus_error(struct sim_unit *unit);
void sim_unit_render(struct sim_unit *unit, u64 now, u8 *dots);
void sim_unit_mark(struct sim_unit *unit);
void sim_unit_begin_fault(struct sim_unit *unit, enum vfd_fault fault, unsigned int after);
void sim_unit_end_fault(struct sim_unit *unit, enum vfd_fault fault);
int sim_unit_feed(struct sim_unit *unit, const u8 *bytes, size_t len, bool command);

/* gpio.c */
int sim_gpio_add(struct sim_board *board);
u32 sim_gpio_module_levels(const struct sim_board *board);
u32 sim_gpio_host_levels(const struct sim_board *board);
bool sim_gpio_frp(const struct sim_board *board, u64 time);
u64 sim_gpio_next_event(struct sim_board *board);
void sim_gpio_notify(struct sim_board *board);

/* spi.c; both take the lock, and refuse any other bus */
int sim_spi_drop_clock(struct sim_board *board);
int sim_spi_send_cs_off(struct sim_board *board, u8 byte);

/* adapter-tty.c; the last two may sleep, and refuse any other bus */
int sim_adapter_register(void);
void sim_adapter_unregister(void);
int sim_adapter_set_plugged(struct sim_board *board, bool plugged);
int sim_adapter_set_suspended(struct sim_board *board, bool suspended);

/* burst.c */
void sim_burst_advance(struct sim_board *board, u64 now);
bool sim_burst_run(struct sim_board *board, struct sim_burst *burst);

int sim_shut_down_driver(void);
int sim_supply_add(struct sim_board *board);
int sim_debugfs_add(struct sim_board *board);

#endif
