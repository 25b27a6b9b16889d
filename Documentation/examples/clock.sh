#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A clock that fills any display. The format ends in an empty line, which is the update.

while date "+text --font 'Sans Bold' --align centre %H:%M%n"; do
	sleep $((60 - $(date +%s) % 60))
done | vfdctl batch "$@"
