# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the caller uses the variables
#
# Displays on a PC's serial ports: QEMU's FTDI adapter, and a 16550.

LIST=/etc/noritake-vfd.conf
BY_ID=usb-QEMU_QEMU_USB_SERIAL_listed-if00-port0
BY_PATH=pci-0000:00:02.0-usb-0:1:1.0-port0
LISTED_ADAPTER=usb-serial,id=listed,serial=listed,port=1
# The 6x8 font would otherwise give way to the simulator's glyphs.
LISTED_LINE="/dev/serial/by-id/$BY_ID model=gu256x64d-7000,cts plain_updates console=on"

# soon LINE...: repeat that line of shell in the guest until it succeeds.
soon() {
	eventually 120 guest "$@" 2>/dev/null
}

# unit_is UNIT PROPERTY=VALUE
unit_is() {
	soon "systemctl show -p ${2%=*} $1 | grep -x $2" >/dev/null
}

# No unit is left either, not even a failed one.
is_detached() {
	soon '[ ! -e /dev/vfd ]'
	soon "! systemctl list-units --no-legend 'noritake-vfd-attach@*' | grep ."
}

# shows PICTURE
shows() {
	guest "$AS_USER vfdctl show $1.ppm"
	glass_shows "$WORK/$1.pbm"
}

# console_returns: to the glass, with a new word that no earlier picture had.
console_returns() {
	soon test -e "/dev/vfd/by-id/$BY_ID/fb"
	settle
	console_has_size '8 42'
	wait_for_prompt
	guest "printf '$SECONDS ' >/dev/tty1"
	glass_shows_console
}

console_is_on_the_monitor() {
	settle
	guest 'grep -x "0 bochs.*" /proc/fb; con2fbmap 1 | grep "framebuffer 0"' >/dev/null
	console_has_size '50 160'
}

# links_are FOLDER FB N: the links in that folder of /dev/vfd
links_are() {
	diff <(printf '/dev/%s\n' "$2" "ttyVFD$3" "ttyVFDraw$3") \
		<(guest "readlink -e /dev/vfd/$1/{fb,text,raw}")
}

adapter_gives_names() {
	local folder

	for folder in vfd0 "by-id/$BY_ID" "by-path/$BY_PATH"; do
		links_are "$folder" fb1 0
	done
	guest "[ /dev/lcd -ef /dev/ttyVFD0 ]; [ /dev/serial/by-path/$BY_PATH -ef /dev/ttyUSB0 ]"
}

jpeg_shows() {
	guest "cjpeg 5.ppm >5.jpg; $AS_USER vfdctl show 5.jpg"
	glass_shows "$WORK/5.pbm"
}

other_adapter_is_left_alone() {
	monitor chardev-add "file,id=other,path=$WORK/other"
	monitor device_add usb-serial,id=other,serial=other,port=2,chardev=other
	soon test -e /dev/serial/by-id/*other*
	settle
	guest '[ ! -e /dev/vfd/vfd1 ]; udevadm info /dev/ttyUSB1 >/tmp/info' \
		'; ! grep -E "ID_MM_.*IGNORE|SYSTEMD_WANTS" /tmp/info'
	guest 'udevadm info /dev/ttyUSB0 | grep ID_MM_PORT_IGNORE=1'
	# Whatever came before this would be in the file too.
	guest 'printf mark >/dev/ttyUSB1'
	eventually 60 grep -q mark "$WORK/other"
	printf mark | cmp - "$WORK/other"
}

drops_get_names() {
	local name=${BY_ID/listed/other}

	guest systemd-run -q -u by-hand vfdctl attach /dev/ttyUSB1 \
		model=gu256x16m-k612c5 addr=3 addr=12
	soon test -e /dev/vfd/vfd2/raw
	settle
	for name in "by-id/$name" "by-path/${BY_PATH/0:1:/0:2:}"; do
		links_are "$name@3" fb2 1
		links_are "$name@12" fb3 2
	done
	guest systemctl stop by-hand
	settle
}

wrong_line_is_named() {
	local unit=noritake-vfd-attach@ttyUSB1

	guest "cp $LIST /tmp/list; echo /dev/ttyUSB1 model=gu256x64d-7000 bod=9600 >>$LIST;" \
		'udevadm trigger -w /dev/ttyUSB1'
	unit_is $unit ActiveState=failed
	unit_is $unit NRestarts=0
	guest "if vfdctl doctor >/tmp/report; then exit 1; fi; grep '$LIST:3.*bod' /tmp/report"
	guest "cp /tmp/list $LIST; systemctl reset-failed $unit"
}

survives_a_kill() {
	guest systemctl kill -s KILL noritake-vfd-attach@ttyUSB0
	unit_is noritake-vfd-attach@ttyUSB0 NRestarts=1
	console_returns
}

unplugs_with_nodes_open() {
	guest "systemd-run -q -u holder -p WorkingDirectory=/dev/vfd/vfd0 nohup sh -c" \
		"'exec sleep infinity 3<fb 4>text 5<raw'"
	soon "[ -e /proc/\$(systemctl show -P MainPID holder)/fd/5 ]"
	monitor device_del listed
	is_detached
}

replugs() {
	monitor device_add "$LISTED_ADAPTER,chardev=wire"
	console_returns
	links_are "by-id/$BY_ID" "$(guest 'basename /sys/class/noritake-vfd/vfd1/fb*')" 1
	guest '[ /dev/lcd -ef /dev/ttyVFD1 ]'
	guest 'systemctl -q is-active holder; systemctl stop holder'
	shows 2
}

# What an upgrade runs once its driver is built
outlasts_an_upgrade() {
	local pid="systemctl show -P MainPID --state=running 'noritake-vfd-attach@*'" before

	before=$(guest "$pid")
	guest /usr/share/noritake-vfd/setup add
	[[ $before == [1-9]* && $(guest "$pid") == "$before" ]] || die "vfdctl was stopped"
}

removal_detaches() {
	guest dpkg --remove noritake-vfd >/dev/null
	eventually "$GLASS_LIMIT" glass_is_dark
	is_detached
}

attaches_by_hand() {
	guest '[ ! -e /dev/vfd ]'
	guest systemd-run -q -u by-hand vfdctl attach /dev/ttyS0 model=gu256x64d-7000 baud=38400
	soon test -e /dev/vfd/by-path/ttyS0/raw
	settle
	links_are by-path/ttyS0 fb1 0
	shows 1
	guest systemctl stop by-hand
	eventually "$GLASS_LIMIT" glass_is_dark
	is_detached
	console_is_on_the_monitor
}

# Its lines end in CR LF, in CR and in nothing. ttyS3 has no UART.
attaches_by_the_list() {
	guest "printf '\\xef\\xbb\\xbf/dev/ttyS3#\\r\\n#\\r\\t/dev/ttyS0\\tkeep_on_shutdown' >$LIST;" \
		'udevadm trigger -w /dev/ttyS{0,3}'
	soon test -e /dev/vfd/by-path/ttyS0/raw
	settle
	shows 2
}

survives_a_hang_up() {
	# TIOCVHANGUP
	guest "perl -e 'open(F, q(/dev/ttyS0)) && ioctl(F, 0x5437, 0) or die'"
	unit_is noritake-vfd-attach@ttyS0 NRestarts=1
	soon test -e /dev/vfd/by-path/ttyS0/raw
	settle
	shows 4
}

farewell_stays() {
	guest "systemd-run -q -r -p ExecStop='sleep 3' -p ExecStop='vfdctl show /srv/3.ppm' true;" \
		'systemd-run -q --on-active=1 --timer-property=AccuracySec=1ms systemctl poweroff'
	wait_for_power_off
	cmp "$WORK/3.pbm" "$WORK/glass.pbm"
}
