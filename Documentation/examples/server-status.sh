#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# A server's name, memory, disk and load, on a display of 256x64.
# DISK may name a folder on another disk than the root.

loads=$(seq 32 | sed 's/.*/0/' | xargs)

draw() {
	read -r load _ </proc/loadavg
	loads="${loads#* } $load"
	memory=$(awk '/^MemTotal/ { all = $2 } /^MemAvailable/ { print 100 - 100 * $2 / all }' \
		/proc/meminfo)
	disk=$(df -P "${DISK:-/}" | awk 'NR == 2 { print $5 + 0 }')

	vfdctl quote text --size 160x16 --font 'Sans Bold' -- "$(uname -n)"
	cat <<-END
		text --at 160,0 --size 96x16 --align right 'Load $load'
		text --at 0,24 --size 56x16 Memory
		bar --at 60,28 --size 92x8 $memory
		text --at 0,48 --size 56x16 Disk
		bar --at 60,52 --size 92x8 $disk
		graph --at 160,24 --size 96x40 --max $(nproc) $loads

	END
}

{
	echo clear
	while draw; do
		sleep 5
	done
} | vfdctl batch "$@"
