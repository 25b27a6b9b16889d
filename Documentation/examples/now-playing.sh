#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# What MPD is playing, on a display of 256x64. It needs the package mpc.

while
	echo clear
	vfdctl quote text --size 256x24 --scroll -- "$(mpc -f '[%title%|%file%]' current)"
	vfdctl quote text --at 0,24 --size 256x16 --scroll -- "$(mpc -f '%artist%' current)"
	vfdctl quote text --at 0,48 --size 56x16 -- "$(mpc status '%currenttime%')"
	vfdctl quote bar --at 56,52 --size 200x8 -- "$(mpc status '%percenttime%')"
	echo
do sleep 1; done | vfdctl batch "$@"
