// SPDX-License-Identifier: GPL-2.0-only
/* The life of a worker and its displays, from probe through suspend to the last close */

#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "internal.h"

#define VFD_RATELIMIT_INTERVAL	(30 * HZ)
/* The driver chooses this as enough to resync after raw access and switch off, at 9600 baud. */
#define VFD_HALT_MS		5000

static bool vfd_raw_cancelled(const struct vfd_worker *worker)
{
	return READ_ONCE(worker->session_state) != VFD_SESSION_READY;
}

static ktime_t vfd_deadline(const struct vfd_worker *worker)
{
	return atomic64_read(&worker->deadline);
}

static bool vfd_refreshed(const struct vfd_worker *worker)
{
	return READ_ONCE(worker->refreshed);
}

static unsigned int vfd_failures(const struct vfd_worker *worker)
{
	return worker->failures;
}

static void vfd_report_busy(struct vfd_worker *worker, ktime_t end)
{
	/* A refresh applies to one wait, which is still the same if it overruns its known end. */
	if (end != KTIME_MAX)
		WRITE_ONCE(worker->refreshed, false);
	atomic64_set(&worker->busy_until, end);
	vfd_raw_wake(worker);
	wake_up_all(&worker->wait);
}

static void vfd_report_abandoned(struct vfd_worker *worker, ktime_t end)
{
	worker->restart_at = end;
}

static void vfd_report_resend(struct vfd_worker *worker)
{
	worker->displays[0]->counters.errors++;
}

static const struct vfd_link_ops vfd_link_ops = {
	.raw_cancelled = vfd_raw_cancelled,
	.deadline = vfd_deadline,
	.refreshed = vfd_refreshed,
	.failures = vfd_failures,
	.report_busy = vfd_report_busy,
	.report_abandoned = vfd_report_abandoned,
	.report_resend = vfd_report_resend,
	.between_commands = vfd_port_serve,
	.raw_reply = vfd_raw_receive,
};

/* Passes a module's bytes to the raw session, or else to the link. Any context may call this. */
void vfd_worker_receive(struct vfd_worker *worker, const u8 *bytes, size_t len)
{
	if (!vfd_raw_receive(worker, bytes, len))
		vfd_link_receive(worker->link, bytes, len);
}

static void vfd_worker_release(struct kref *ref)
{
	struct vfd_worker *worker = container_of(ref, struct vfd_worker, ref);

	while (worker->count--) {
		kfree(worker->displays[worker->count]->queue);
		kfree(worker->displays[worker->count]);
	}
	vfree(worker);
}

/* Takes a reference for the display's nodes, whose number traces are to show as @trace_id. */
void vfd_get(struct vfd *vfd, int trace_id)
{
	vfd->trace_id = trace_id;
	kref_get(&vfd->worker->ref);
}

void vfd_put(struct vfd *vfd)
{
	kref_put(&vfd->worker->ref, vfd_worker_release);
}

static void vfd_worker_drop(void *data)
{
	struct vfd_worker *worker = data;

	if (worker->workqueue)
		destroy_workqueue(worker->workqueue);
	kref_put(&worker->ref, vfd_worker_release);
}

/**
 * devm_vfd_worker_alloc() - give a link its worker, which does not run yet
 * @dev: the bus device
 * @link: the link
 * @setup: how its modules are set up
 *
 * Return: the worker, or NULL.
 */
struct vfd_worker *devm_vfd_worker_alloc(struct device *dev, struct vfd_link *link,
					 const struct vfd_setup *setup)
{
	struct vfd_worker *worker = vzalloc(sizeof(*worker) + vfd_planner_size);

	if (!worker)
		return NULL;

	worker->dev = dev;
	worker->link = link;
	worker->setup = setup;
	worker->planner = (struct vfd_planner *)(worker + 1);
	atomic64_set(&worker->deadline, KTIME_MAX);
	worker->parked = true;
	kref_init(&worker->ref);
	spin_lock_init(&worker->lock);
	init_waitqueue_head(&worker->wait);
	ratelimit_state_init(&worker->ratelimit, VFD_RATELIMIT_INTERVAL, 1);
	ratelimit_set_flags(&worker->ratelimit, RATELIMIT_MSG_ON_RELEASE);
	vfd_link_set_worker(link, &vfd_link_ops, worker, &worker->wait);

	INIT_DELAYED_WORK(&worker->work, vfd_work);
	worker->workqueue = alloc_ordered_workqueue("vfd-%s", WQ_HIGHPRI, dev_name(dev));
	if (devm_add_action_or_reset(dev, vfd_worker_drop, worker) || !worker->workqueue)
		return NULL;

	return worker;
}

/**
 * vfd_add() - add a display
 * @worker: a worker that has not started
 * @address: its multi-drop address, or 0
 *
 * Return: the display, or NULL.
 */
struct vfd *vfd_add(struct vfd_worker *worker, u8 address)
{
	struct vfd *vfd;

	vfd = kzalloc(sizeof(*vfd) + worker->setup->model->family->chip->size, GFP_KERNEL);
	if (!vfd)
		return NULL;

	vfd->worker = worker;
	vfd->address = address;
	vfd->owner = VFD_SOURCE_FB;
	vfd->composed = vfd->owner;
	vfd->withdrawn = BIT(VFD_SOURCE_DRM);
	mutex_init(&vfd->front_ends_mutex);
	INIT_LIST_HEAD(&vfd->front_ends);
	vfd->enc = (struct vfd_encoder *)(vfd + 1);
	vfd_encoder_init(vfd->enc, worker->setup, address, vfd_link_stream(worker->link));
	atomic_set(&vfd->events, VFD_DIRTY | VFD_WAKE | VFD_RESTART_TIMERS);
	worker->displays[worker->count++] = vfd;

	return vfd;
}

/* Nobody is left waiting for the worker after this, and it never runs again. */
static void vfd_worker_stop(void *data)
{
	struct vfd_worker *worker = data;

	vfd_worker_halt(worker, VFD_REMOVED);

	/*
	 * This is disable_delayed_work_sync(), which came only with Linux 6.10. Once the kicks in
	 * progress have ended, only the work can queue itself, and cancelling holds against that.
	 */
	WRITE_ONCE(worker->kickable, false);
	synchronize_rcu();
	cancel_delayed_work_sync(&worker->work);
}

/* Lets the worker run, which starts the modules in the background. Returns 0 or -ENOMEM. */
int devm_vfd_worker_start(struct vfd_worker *worker)
{
	int ret;

	worker->parked = false;
	/* Nodes kick the worker as they appear, but it must not run until it can see them all. */
	smp_store_release(&worker->kickable, true);
	ret = devm_add_action_or_reset(worker->dev, vfd_worker_stop, worker);
	if (!ret)
		vfd_kick(worker);

	return ret;
}

/**
 * vfd_worker_halt() - switch a link's displays off, and send nothing more
 * @worker: their worker
 * @why: the reason
 *
 * Whatever could not be done within %VFD_HALT_MS is abandoned at once. Only a write
 * to EEPROM or flash that a program left unfinished is always completed.
 */
void vfd_worker_halt(struct vfd_worker *worker, enum vfd_halt why)
{
	scoped_guard(spinlock_irqsave, &worker->lock) {
		WRITE_ONCE(worker->halt, max(worker->halt, why));
		atomic64_set(&worker->deadline, ktime_add_ms(ktime_get(), VFD_HALT_MS));
	}
	vfd_raw_fail(worker);
	wake_up_all(&worker->wait);

	/* flush_delayed_work() could miss the work, since any kick dequeues it for a moment. */
	vfd_kick(worker);
	wait_event_idle(worker->wait, READ_ONCE(worker->parked));
}

/**
 * vfd_worker_resume() - start a suspended link's displays again
 * @worker: their worker
 */
void vfd_worker_resume(struct vfd_worker *worker)
{
	scoped_guard(spinlock_irqsave, &worker->lock) {
		if (worker->halt != VFD_SUSPENDED)
			return;

		for (unsigned int i = 0; i < worker->count; i++) {
			WRITE_ONCE(worker->displays[i]->state, VFD_STATE_STARTING);
			atomic_or(VFD_WAKE | VFD_RESTART_TIMERS, &worker->displays[i]->events);
		}
		atomic64_set(&worker->deadline, KTIME_MAX);
		WRITE_ONCE(worker->parked, false);
		WRITE_ONCE(worker->halt, VFD_RUNNING);
	}
	vfd_kick(worker);
}
