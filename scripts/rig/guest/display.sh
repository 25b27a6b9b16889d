# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
#
# For scripts in a guest with one display.

VFD=/sys/class/noritake-vfd/vfd0
PROMPTED=/tmp/prompted

# await COMMAND...: give it a minute to succeed.
await() {
	local tries=600

	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || return 1
		sleep 0.1
	done
}

# Set FB to the number of the display's frame buffer, once it is up.
find_display() {
	await grep -qs ok $VFD/state || return 1
	set -- $VFD/fb[0-9]*
	FB=${1##*fb}
}

# Wait until the module has all that was drawn.
flush_display() {
	dd if=/dev/null of="/dev/fb$FB" conv=notrunc,fsync status=none
}

map_console() {
	/selftests/vt-tool map "$FB"
}

# Run a shell on the first console. It notes each prompt, for type_line.
console_shell() {
	TERM=linux PS1="\$(echo >>$PROMPTED)# " setsid sh -c 'exec sh -i <>/dev/tty1 >&0 2>&0'
}

# True once the shell has begun a new prompt, and the cursor stands after it.
prompting() {
	[ -e $PROMPTED ] && [ "$(od -An -tu1 -j2 -N1 /dev/vcsa1)" -eq 2 ]
}

type_line() {
	await prompting && rm $PROMPTED && echo "$1" | /selftests/vt-tool type && await prompting
}
