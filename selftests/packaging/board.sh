# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# An emulated Pi 3 or PC, by $DEBARCH, that boots the system in $ROOT with a simulated
# module. The caller also sets DEBIAN, the folder from rootfs, WORK and, for a Pi, DTB.

# Seconds that the guest may take over a command, and the glass over a picture
COMMAND_LIMIT=1200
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

# make_disk: a disk with that system, which starts serve.
make_disk() {
	local units=$ROOT/etc/systemd/system

	cp "$TESTS/serve" "$ROOT/srv"
	printf '%s\n' '[Service]' ExecStart=/srv/serve >"$units/serve.service"
	ln -sf ../serve.service "$units/multi-user.target.wants"
	rm -f "$ROOT.img"
	mke2fs -q -t ext4 -O ^has_journal -d "$ROOT" "$ROOT.img" 2G >/dev/null
	rm "$units"/{,multi-user.target.wants/}serve.service
}

# firmware BUS...: do what the Pi's firmware does for a dtoverlay= line each,
# with the overlays that are installed.
firmware() {
	local bus mini_uart=/soc/serial@7e215040

	cp "$DEBIAN/boot/board.dtb" "$DTB"
	for bus; do
		fdtoverlay -i "$DTB" -o "$DTB" "$ROOT/boot/firmware/overlays/noritake-vfd-$bus.dtbo"
	done
	# The overlay takes the mini-UART's pins. QEMU's needs none to be the console.
	fdtput -ts "$DTB" $mini_uart status okay
	fdtput -d "$DTB" $mini_uart pinctrl-0 pinctrl-names
}

# monitor COMMAND...: give it to the PC's QEMU.
monitor() {
	echo "$*" >"$WORK/monitor.in"
}

# boot NAME [OPTION]... MODEL: start the board, with its log in $WORK/NAME.console. The module
# is on the first UART, or on the QEMU device in ADAPTER. INITRD and CMDLINE are optional too.
boot() {
	local disk=file=$ROOT.img,format=raw,snapshot=on machine wire=(-serial chardev:wire)
	local options=(console=ttyS1 loglevel=1 maxcpus=1 rw vt.global_cursor_default=0
		systemd.show_status=0 systemd.mask=serial-getty@ttyS1.service
		systemd.mask=timers.target systemd.default_timeout_start_sec=900)

	say "Booting ($1)"
	console=$WORK/$1.console
	shift
	rm -f "$WORK"/{keyboard,monitor.in,port,glass.pbm}
	mkfifo "$WORK"/{keyboard,monitor.in}
	: >"$console"
	: >"$WORK/monitor.out"
	if [[ $DEBARCH == arm64 ]]; then
		machine=(-M raspi3b -drive "$disk,if=sd" -dtb "$DTB")
	else
		machine=(-M q35 -m 1G -drive "$disk,if=virtio" -device VGA -device qemu-xhci
			-monitor "pipe:$WORK/monitor")
	fi
	[[ ! ${ADAPTER-} ]] || wire=(-serial null -device "$ADAPTER,chardev=wire")
	setpriv --pdeathsig KILL "$WORK/sim/bridge" "$@" "$WORK" "qemu-system-$(cpu)" \
		"${machine[@]}" -accel tcg,thread=single -nodefaults -display none \
		"${wire[@]}" -serial chardev:console \
		-kernel "$DEBIAN/boot/vmlinuz" -initrd "${INITRD:-$DEBIAN/boot/initrd}" \
		-append "${options[*]} ${CMDLINE-}" \
		<>"$WORK/keyboard" >>"$console" 2>&1 &
	board=$!
	eventually "$COMMAND_LIMIT" grep -q '^@@ready' "$console"
	[[ ${INITRD-} ]] || settle
}

# Unlike a new boot(), this keeps what the guest has written to its disk.
reboot_guest() {
	guest 'systemd-run -q --on-active=1 --timer-property=AccuracySec=1ms systemctl reboot'
	: >"$console"
	eventually "$COMMAND_LIMIT" grep -aq '^@@ready' "$console"
}

# settle: wait until udev and the unit that places the console have done their work.
settle() {
	guest 'udevadm settle -t 600; unit=noritake-vfd-console.service;' \
		"while systemctl list-jobs | grep \$unit >/dev/null; do sleep 1; done;" \
		"! systemctl -q is-failed \$unit"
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

wait_for_power_off() {
	timeout $COMMAND_LIMIT tail --pid "$board" -f /dev/null
}

halt() {
	kill "$board" 2>/dev/null || true
	wait "$board" || true
}

# glass_shows FILE: wait until the glass equals that plain PBM.
glass_shows() {
	grep -q 0 <(tail -n +3 "$1") || die "$1 is dark, so it would prove nothing"
	eventually $GLASS_LIMIT cmp -s "$1" "$WORK/glass.pbm"
}
