// SPDX-License-Identifier: GPL-2.0-only
/* Tells the driver that the machine is powering off, though it is not. */

#include <linux/kallsyms.h>
#include <linux/notifier.h>
#include <linux/reboot.h>

#include "board.h"

static int do_nothing(struct notifier_block *block, unsigned long action, void *data)
{
	return NOTIFY_DONE;
}

static bool belongs_to_driver(const struct notifier_block *block)
{
	char name[KSYM_SYMBOL_LEN];

	snprintf(name, sizeof(name), "%ps", block->notifier_call);
	return strstr(name, "[noritake_vfd");
}

/*
 * Calls the driver's reboot notifiers, of every display. The chain is private,
 * but a block that goes to its head leads to the rest. Its lock is private too,
 * so no display may come or go meanwhile.
 */
int sim_shut_down_driver(void)
{
	struct notifier_block head = { .notifier_call = do_nothing, .priority = INT_MAX };
	int err = register_reboot_notifier(&head);

	if (err)
		return err;

	err = -ENODEV;
	for (struct notifier_block *block = head.next; block; block = block->next) {
		if (belongs_to_driver(block)) {
			block->notifier_call(block, SYS_POWER_OFF, NULL);
			err = 0;
		}
	}
	unregister_reboot_notifier(&head);

	return err;
}
