/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated module's side of a display: its glass, counters and faults.
 * All of it works while no driver is bound. Results are as in vfd.h.
 */
#ifndef LIB_GLASS_H
#define LIB_GLASS_H

#include "../sim/models/sim.h"
#include "vfd.h"

/* What the glass shows, the module's way up. Without power it is dark. */
int vfd_glass(const struct vfd *vfd, struct picture *p);

/* Whether the glass shows @p, turned by the display's rotation, dot for dot. */
bool vfd_shows(const struct vfd *vfd, const struct picture *p);
bool vfd_wait_shows(const struct vfd *vfd, const struct picture *p, unsigned int timeout_ms);

/* Draws noise, then @rounds scribbles on it, checking the glass after each fsync(). */
bool vfd_draws_random(const struct vfd *vfd, uint32_t seed, unsigned int rounds);

/* Whether no module on the bus has counted a violation. Prints the log's end if one has. */
bool vfd_no_violations(const struct vfd *vfd);
long long vfd_violations(const struct vfd *vfd, enum sim_violation kind);

/* The cause of the newest violation, or "". */
const char *vfd_last_violation(const struct vfd *vfd);

/* Zeroes one count, or all but SIM_STORED, once the test has accounted for them. */
int vfd_forgive(const struct vfd *vfd, enum sim_violation kind);
int vfd_forgive_garbage(const struct vfd *vfd);

/* For a teardown: detaches, and tells whether there were no violations to the very end. */
bool vfd_finish(struct vfd *vfd);

/**
 * struct vfd_stats - a module's state, and its counts since vfd_mark()
 * @supplied: it has power
 * @powered: and its display is switched on
 * @brightness: in its own steps
 * @port: the levels on the K610's port
 * @idle: the next byte would begin a command
 * @busy: BUSY is asserted
 * @host_levels: each line's voltage at the GPIO controller; test with LINE()
 * @module_levels: the same at the module's pins, beyond any inverter
 * @host_outputs: the lines that the host drives
 * @bytes: bytes that came down the wire, whether taken or lost
 * @first_byte_ns: when the first of them began, by now_ns(); 0 if none
 * @last_byte_ns: when the last ended
 * @wire_ns: time for which the wire was carrying them
 * @work_ns: time for which the module worked on them
 * @active_ns: time for which either was so
 * @messages: SPI messages, I2C transfers or UART writes
 * @changes: bytes that changed the visible picture, under vfd_watch()
 * @frp_bytes: bytes that arrived while the GU-800's FRP was high
 * @resets: pulses on the reset pin
 * @power_ups: times that power came on
 */
struct vfd_stats {
	uint64_t supplied;
	uint64_t powered;
	uint64_t brightness;
	uint64_t port;
	uint64_t idle;
	uint64_t busy;
	uint64_t host_levels;
	uint64_t module_levels;
	uint64_t host_outputs;
	uint64_t bytes;
	uint64_t first_byte_ns;
	uint64_t last_byte_ns;
	uint64_t wire_ns;
	uint64_t work_ns;
	uint64_t active_ns;
	uint64_t messages;
	uint64_t changes;
	uint64_t frp_bytes;
	uint64_t resets;
	uint64_t power_ups;
};

/* Aborts the test if the module is gone. */
struct vfd_stats vfd_stats(const struct vfd *vfd);

/* Zeroes the counts, and empties the capture and the log. Violations stay. */
int vfd_mark(const struct vfd *vfd);

/* Turns on &vfd_stats.changes, which renders the glass after every byte and so is slow. */
int vfd_watch(const struct vfd *vfd, bool on);

/* Waits until no byte has arrived for @quiet_ms. */
bool vfd_wait_quiet(const struct vfd *vfd, unsigned int quiet_ms, unsigned int timeout_ms);

/* The commands decoded since the mark, one to a line; it lasts as file_text()'s does. */
const char *vfd_log(const struct vfd *vfd);

#define VFD_CAPTURE_MAX	16384

/* The bytes since the mark, or the last VFD_CAPTURE_MAX of them. Returns how many. */
ssize_t vfd_capture(const struct vfd *vfd, void *bytes, size_t size);

/* The module's EEPROM or flash. Returns how many bytes were read. */
ssize_t vfd_stored(const struct vfd *vfd, void *bytes, size_t size);

/* Applies levels to the K610's port, or gives its key scan byte. */
int vfd_set_port(const struct vfd *vfd, uint8_t levels);

/*
 * Hands bytes straight to the model, each once it is ready, as another host
 * might have. @command is the GU-800's C/D. Answers are thrown away.
 */
int vfd_feed(const struct vfd *vfd, const void *bytes, size_t size, bool command);

/**
 * enum vfd_fault - what can go wrong. Bytes lost to a fault are no violation,
 *	but what the module makes of the rest may be.
 * @FAULT_STUCK: BUSY and CTS say busy, and the module takes nothing
 * @FAULT_UNPLUGGED: the data cable is out: the same, and I2C gets no
 *	acknowledgment. The module keeps its state.
 * @FAULT_POWER_LOSS: the module is dark and takes nothing, but does not look
 *	busy; it starts cold when the fault ends
 * @FAULT_DEAF: the module takes nothing, and the host cannot tell. To restart
 *	the host at a cut point: begin this, draw, unbind, end it, and bind.
 * @FAULT_BUS_ERROR: every SPI transfer fails, or I2C gets no acknowledgment
 * @FAULT_BUS_ERROR_ONCE: the same for one byte, which is lost
 * @FAULT_DROP: one byte is lost unnoticed
 * @FAULT_CORRUPT: one byte has its lowest bit flipped
 * @NR_FAULTS: how many there are
 */
enum vfd_fault {
	FAULT_STUCK,
	FAULT_UNPLUGGED,
	FAULT_POWER_LOSS,
	FAULT_DEAF,
	FAULT_BUS_ERROR,
	FAULT_BUS_ERROR_ONCE,
	FAULT_DROP,
	FAULT_CORRUPT,
	NR_FAULTS
};

/* The fault begins once @after_bytes more bytes have arrived: at once if that is 0. */
int vfd_fault_begin(const struct vfd *vfd, enum vfd_fault fault, unsigned int after_bytes);
int vfd_fault_end(const struct vfd *vfd, enum vfd_fault fault);

#endif
