# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# An emulated Pi 3 that runs Debian from $DISK, with a simulated module on its
# PL011. The caller sets IMAGE, the folder from rootfs, and WORK.

# Seconds that the guest may take over a command, and the glass over a picture
COMMAND_LIMIT=${COMMAND_LIMIT:-3600}
GLASS_LIMIT=180

# eventually SECONDS COMMAND...: repeat it until it succeeds.
eventually() {
	local end=$((SECONDS + $1))
	shift
	until "$@"; do
		kill -0 "$board" 2>/dev/null || die "the emulator stopped; see $console"
		((SECONDS < end)) || die "waited in vain for: $*; see $console"
		sleep 1
	done
}

# new_disk: a fresh system that has $WORK/srv as its /srv.
new_disk() {
	local file unit=/etc/systemd/system

	cp --sparse=always "$IMAGE/disk.img" "$DISK"
	printf '%s\n' '[Service]' ExecStart=/srv/serve >"$WORK/serve.service"
	{
		echo "cd /srv"
		for file in "$WORK"/srv/* "$PACKAGING/test/serve"; do
			echo "write \"$file\" ${file##*/}"
		done
		echo "cd $unit"
		echo "write \"$WORK/serve.service\" serve.service"
		echo "cd multi-user.target.wants"
		echo "symlink serve.service $unit/serve.service"
	} | debugfs -w -f - "$DISK" >"$WORK/debugfs.log" 2>&1
}

# firmware BUS...: do what the Pi's firmware does for a dtoverlay= line each,
# with the overlays that are installed on the disk.
firmware() {
	local bus mini_uart=/soc/serial@7e215040

	cp "$IMAGE/board.dtb" "$DTB"
	for bus; do
		debugfs -R "cat /boot/firmware/overlays/noritake-vfd-$bus.dtbo" "$DISK" \
			>"$WORK/overlay.dtbo" 2>/dev/null
		[[ -s $WORK/overlay.dtbo ]] || die "the $bus overlay is not installed on $DISK"
		fdtoverlay -i "$DTB" -o "$DTB" "$WORK/overlay.dtbo"
	done
	# The overlay takes the mini-UART's pins. QEMU's needs none to be the console.
	fdtput -ts "$DTB" $mini_uart status okay
	fdtput -d "$DTB" $mini_uart pinctrl-0 pinctrl-names
}

# boot NAME [-k] MODEL: start the board, with its log in $WORK/NAME.log.
boot() {
	local options=(console=ttyS1 loglevel=1 maxcpus=1 rw vt.global_cursor_default=0
		systemd.show_status=0 systemd.mask=serial-getty@ttyS1.service
		systemd.mask=timers.target systemd.default_timeout_start_sec=900)

	say "Booting ($1)"
	console=$WORK/$1.log
	shift
	rm -f "$WORK"/{keyboard,port,glass.pbm}
	mkfifo "$WORK/keyboard"
	: >"$console"
	setpriv --pdeathsig KILL "$WORK/sim/bridge" "$@" "$WORK" qemu-system-aarch64 \
		-M raspi3b -accel tcg,thread=single -nodefaults -display none \
		-serial chardev:wire -serial chardev:console \
		-drive "file=$DISK,if=sd,format=raw,cache=unsafe" -dtb "$DTB" \
		-kernel "$IMAGE/vmlinuz" -initrd "$IMAGE/initrd" -append "${options[*]}" \
		<>"$WORK/keyboard" >>"$console" 2>&1 &
	board=$!
	eventually "$COMMAND_LIMIT" grep -q '^@@ready' "$console"
	guest udevadm settle -t 600
}

# guest COMMAND...: run a line of shell there, giving its output and its status.
guest() {
	local mark
	mark=$(wc -c <"$console")

	echo "$mark $*" >"$WORK/keyboard"
	eventually "$COMMAND_LIMIT" grep -aq "^@@$mark end [0-9]" "$console"
	sed -n "/^@@$mark begin/,/^@@$mark end/{/^@@/d;/^\$/d;p}" "$console"
	grep -aq "^@@$mark end 0" "$console" && return
	echo "In the guest, this failed: $*" >&2
	return 1
}

# QEMU's Pi cannot power off, so it is stopped once the disk is safe.
halt() {
	guest 'sync; echo u >/proc/sysrq-trigger; sleep 2; sync'
	kill "$board"
	wait "$board" || true
}

# glass_shows FILE: wait until the glass equals that plain PBM.
glass_shows() {
	grep -q 0 <(tail -n +3 "$1") || die "$1 is dark, so it would prove nothing"
	eventually $GLASS_LIMIT cmp -s "$1" "$WORK/glass.pbm"
}
