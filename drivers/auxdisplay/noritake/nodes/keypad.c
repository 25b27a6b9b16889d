// SPDX-License-Identifier: GPL-2.0-only
/*
 * The K610's keypad. How a key maps to the port's byte is not documented, so the
 * byte is the scan code, and the device tree or EVIOCSKEYCODE says what it means.
 */

#include <linux/capability.h>
#include <linux/input.h>

#include "device.h"

/* The poll interval is our choice. */
#define VFD_DEFAULT_POLL_MS	30

struct vfd_keypad {
	struct vfd *vfd;
	int scan;			/* the last byte read, or negative if there is none */
	unsigned short pressed;		/* the key that is down, or %KEY_RESERVED */
	unsigned short keycodes[U8_MAX + 1];	/* by scan code */
};

static void vfd_keypad_poll(struct input_dev *input)
{
	struct vfd_keypad *keypad = input_get_drvdata(input);
	unsigned short key;
	int scan;

	/* The VT keyboard handler opens the device during probe, before the module has started. */
	if (vfd_state(keypad->vfd) == VFD_STATE_STARTING)
		return;

	scan = vfd_port_read(keypad->vfd, VFD_BY_POLLER);
	if (scan == keypad->scan)
		return;
	keypad->scan = scan;

	/* A failed read releases the key, which would otherwise stay down throughout a fault. */
	key = scan < 0 ? KEY_RESERVED : READ_ONCE(keypad->keycodes[scan]);

	if (scan >= 0)
		input_event(input, EV_MSC, MSC_SCAN, scan);
	if (keypad->pressed != key) {
		input_report_key(input, keypad->pressed, 0);
		input_report_key(input, key, 1);
		keypad->pressed = key;
	}
	input_sync(input);
}

/*
 * The input core lets any reader change the keymap. The console treats the keypad as a keyboard,
 * so without the capability check that reader could choose what is typed there.
 */
static int vfd_keypad_setkeycode(struct input_dev *input, const struct input_keymap_entry *entry,
				 unsigned int *old_keycode)
{
	struct vfd_keypad *keypad = input_get_drvdata(input);
	unsigned int scan = entry->index;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!(entry->flags & INPUT_KEYMAP_BY_INDEX) && input_scancode_to_scalar(entry, &scan))
		return -EINVAL;
	if (scan >= ARRAY_SIZE(keypad->keycodes))
		return -EINVAL;

	*old_keycode = keypad->keycodes[scan];
	WRITE_ONCE(keypad->keycodes[scan], entry->keycode);

	/* Another scan code may still give the old key. */
	__clear_bit(*old_keycode, input->keybit);
	for (scan = 0; scan < ARRAY_SIZE(keypad->keycodes); scan++)
		__set_bit(keypad->keycodes[scan], input->keybit);

	return 0;
}

/* Probe has checked the lengths of both lists, and the ranges of their codes. */
static void vfd_keypad_read_map(struct device *dev, struct vfd_keypad *keypad,
				struct input_dev *input)
{
	int count = device_property_count_u32(dev, "linux,keycodes");
	u32 scans[VFD_MAX_KEYS], keys[VFD_MAX_KEYS];

	if (count < 1 || count > VFD_MAX_KEYS ||
	    device_property_read_u32_array(dev, "noritake,scancodes", scans, count) ||
	    device_property_read_u32_array(dev, "linux,keycodes", keys, count))
		return;

	for (int i = 0; i < count; i++) {
		/* KEY_RESERVED marks an entry that an overlay left unused. */
		if (keys[i] != KEY_RESERVED) {
			keypad->keycodes[scans[i]] = keys[i];
			input_set_capability(input, EV_KEY, keys[i]);
		}
	}
}

static void vfd_keypad_remove(void *input)
{
	input_unregister_device(input);
}

int devm_vfd_keypad_add(struct vfd_device *vdev)
{
	struct device *dev = vdev->dev.parent;
	u32 interval = VFD_DEFAULT_POLL_MS;
	struct vfd_keypad *keypad;
	struct input_dev *input;
	int ret;

	keypad = devm_kzalloc(dev, sizeof(*keypad), GFP_KERNEL);
	if (!keypad)
		return -ENOMEM;
	keypad->vfd = vdev->vfd;
	keypad->scan = -ENODATA;

	input = input_allocate_device();
	if (!input)
		return -ENOMEM;

	input->name = "Noritake VFD keypad";
	input->id.bustype = BUS_HOST;
	input->dev.parent = &vdev->dev;
	input->keycode = keypad->keycodes;
	input->keycodesize = sizeof(keypad->keycodes[0]);
	input->keycodemax = ARRAY_SIZE(keypad->keycodes);
	input->setkeycode = vfd_keypad_setkeycode;
	input_set_drvdata(input, keypad);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__set_bit(EV_KEY, input->evbit);

	vfd_keypad_read_map(dev, keypad, input);
	device_property_read_u32(dev, "poll-interval", &interval);
	ret = input_setup_polling(input, vfd_keypad_poll);
	if (!ret) {
		input_set_poll_interval(input, interval);
		ret = input_register_device(input);
	}
	if (ret) {
		input_free_device(input);
		return ret;
	}

	/* devm_input_allocate_device() would tie it to its parent, vfdN, which is never unbound. */
	return devm_add_action_or_reset(dev, vfd_keypad_remove, input);
}
