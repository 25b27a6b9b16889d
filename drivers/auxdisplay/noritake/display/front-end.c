// SPDX-License-Identifier: GPL-2.0-only
/* A display's front ends: the nodes that have a picture, and asking them for it */

#include "internal.h"

/* Returns the front end that was added last for @source, or NULL. */
static struct vfd_front_end *vfd_front_end_of(struct vfd *vfd, enum vfd_source source)
{
	struct vfd_front_end *front_end;

	lockdep_assert_held(&vfd->front_ends_mutex);
	list_for_each_entry(front_end, &vfd->front_ends, entry)
		if (front_end->source == source)
			return front_end;

	return NULL;
}

static void vfd_front_end_remove(void *data)
{
	struct vfd_front_end *front_end = data;

	scoped_guard(mutex, &front_end->vfd->front_ends_mutex)
		list_del(&front_end->entry);
	vfd_notify(front_end->vfd, VFD_DIRTY);
}

/**
 * devm_vfd_front_end_add() - let a node supply the picture of one source
 * @dev: the front end is removed when this device is unbound
 * @vfd: the display
 * @front_end: its @ops and @source are filled in
 *
 * Return: 0 or -ENOMEM.
 */
int devm_vfd_front_end_add(struct device *dev, struct vfd *vfd, struct vfd_front_end *front_end)
{
	front_end->vfd = vfd;
	scoped_guard(mutex, &vfd->front_ends_mutex)
		list_add(&front_end->entry, &vfd->front_ends);
	vfd_notify(vfd, VFD_DIRTY);

	return devm_add_action_or_reset(dev, vfd_front_end_remove, front_end);
}
EXPORT_SYMBOL_GPL(devm_vfd_front_end_add);

/* A front end whose collect has left drawing behind calls this, to be asked at the next update. */
void vfd_collect_again(struct vfd *vfd)
{
	atomic_or(VFD_DIRTY, &vfd->events);
}

/* Without a front end the picture is dark. Returns whether the picture has changed. */
static bool vfd_render(struct vfd *vfd, struct vfd_front_end *front_end)
{
	struct vfd_worker *worker = vfd->worker;
	struct vfd_bitmap *picture = &worker->frame;
	ktime_t start = ktime_get();

	memset(picture, 0, sizeof(*picture));
	vfd->has_tiles = front_end && front_end->ops->render(front_end, picture, &vfd->tiles);
	vfd->stale = true;
	WRITE_ONCE(vfd->empty, vfd_picture_is_dark(vfd, picture));
	vfd_cpu_charge(worker, start);

	if (!memcmp(&vfd->picture, picture, sizeof(*picture)))
		return false;

	scoped_guard(spinlock_irqsave, &worker->lock)
		vfd->picture = *picture;

	return true;
}

/* Collects and renders the owner's drawing, and tells the timers of any activity. */
void vfd_front_end_compose(struct vfd *vfd)
{
	struct vfd_front_end *front_end;
	bool active, changed;

	guard(mutex)(&vfd->front_ends_mutex);

	vfd->composed = READ_ONCE(vfd->owner);
	front_end = vfd_front_end_of(vfd, vfd->composed);
	active = front_end && front_end->ops->collect(front_end);
	changed = vfd_render(vfd, front_end) && !READ_ONCE(vfd->shows_raw);
	vfd_timers_note_drawing(vfd, active, changed);
}

/* Blinking and scrolling are rendered apart from writes, since only a write is activity. */
void vfd_front_end_tick(struct vfd *vfd)
{
	struct vfd_front_end *front_end;

	guard(mutex)(&vfd->front_ends_mutex);

	list_for_each_entry(front_end, &vfd->front_ends, entry)
		if (front_end->ops->tick && front_end->ops->tick(front_end) &&
		    front_end == vfd_front_end_of(vfd, vfd->composed))
			vfd_render(vfd, front_end);
}

/* The jiffies until the front end that is shown wants a tick, or MAX_SCHEDULE_TIMEOUT */
long vfd_front_end_next_tick(struct vfd *vfd)
{
	struct vfd_front_end *front_end;

	guard(mutex)(&vfd->front_ends_mutex);

	front_end = vfd_front_end_of(vfd, vfd->composed);
	if (!front_end || !front_end->ops->next_tick)
		return MAX_SCHEDULE_TIMEOUT;

	return front_end->ops->next_tick(front_end, vfd->level);
}

enum vfd_darkness vfd_front_end_darkness(struct vfd *vfd, enum vfd_source source)
{
	struct vfd_front_end *front_end;

	guard(mutex)(&vfd->front_ends_mutex);

	front_end = vfd_front_end_of(vfd, source);

	return front_end ? front_end->ops->darkness(front_end) : VFD_DARK_NONE;
}
