// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping the console off a program's picture until a key is typed. A program
 * could set KD_GRAPHICS instead, but would have to stay to watch the keyboard,
 * and would leave the console dead if it were killed.
 */

#include <linux/console.h>
#include <linux/input-event-codes.h>
#include <linux/kd.h>
#include <linux/keyboard.h>
#include <linux/vt_kern.h>

#include "../device.h"

/* The console lock waits for any drawing to end. Ending a hold redraws what it has dropped. */
void vfd_hold_console(struct vfd_device *vdev, bool hold)
{
	struct vc_data *vc = NULL;

	console_lock();
	if (IS_ENABLED(CONFIG_VT) && vdev->hold.on && !hold)
		vc = vc_cons[fg_console].d;
	WRITE_ONCE(vdev->hold.on, hold);

	/* A redraw in KD_GRAPHICS would restore the console's depth under a running program. */
	if (IS_ENABLED(CONFIG_VT) && vc && vc->vc_mode == KD_TEXT)
		update_screen(vc);
	console_unlock();
}

static void vfd_hold_release(struct work_struct *work)
{
	vfd_hold_console(container_of(work, struct vfd_device, hold.release), false);
}

/* The codes from KEY_MACRO on are for volume, power, media and the like, but for these three. */
static bool vfd_key_types(unsigned int keycode)
{
	return keycode < KEY_MACRO || keycode == KEY_KPEQUAL || keycode == KEY_KPCOMMA ||
	       keycode == KEY_YEN;
}

/* The Enter that started the program may still be down, so only a new press counts. */
static int vfd_hold_key(struct notifier_block *block, unsigned long action, void *data)
{
	struct vfd_hold *hold = container_of(block, struct vfd_hold, keyboard);
	const struct keyboard_notifier_param *key = data;

	if (action == KBD_KEYCODE && key->down == 1 && vfd_key_types(key->value) &&
	    READ_ONCE(hold->on))
		schedule_work(&hold->release);

	return NOTIFY_DONE;
}

static void vfd_hold_remove(void *data)
{
	struct vfd_hold *hold = data;

	unregister_keyboard_notifier(&hold->keyboard);
	cancel_work_sync(&hold->release);
}

/* Watches the keyboard for the key press that ends a hold. Returns 0 or -ENOMEM. */
int devm_vfd_hold_add(struct vfd_device *vdev)
{
	struct vfd_hold *hold = &vdev->hold;

	if (!IS_ENABLED(CONFIG_VT))
		return 0;

	INIT_WORK(&hold->release, vfd_hold_release);
	hold->keyboard.notifier_call = vfd_hold_key;
	register_keyboard_notifier(&hold->keyboard);

	return devm_add_action_or_reset(vdev->dev.parent, vfd_hold_remove, hold);
}
