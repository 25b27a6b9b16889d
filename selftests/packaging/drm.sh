# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's programs on the DRM device, by the manual's own lines; and a desktop's parts beside it.

CARD=/dev/vfd/vfd0/card

# start_line UNIT TEXT: run that line until the unit is stopped. It is root's only if it has sudo.
start_line() {
	local line user=$AS_USER

	line=$(manual_line "$2")
	[[ $line != sudo\ * ]] || user='env'
	line=${line#sudo }
	# modetest ends with its input.
	guest "systemd-run -q -d -u $1 sh -c 'sleep infinity | $user ${line% &}'"
}

# The framebuffer's picture is the one that each program must give way to.
draw_beneath() {
	guest "vfdctl show 2.ppm"
	glass_shows "$WORK/2.pbm"
}

# shows_until_stopped PICTURE UNIT...
shows_until_stopped() {
	glass_shows "$WORK/$1.pbm"
	guest "grep -x drm /sys/class/noritake-vfd/vfd0/owner; systemctl stop ${*:2}"
	glass_shows "$WORK/2.pbm"
}

# draw_dots NAME CONDITION: $WORK/NAME.pbm, lit where that awk condition on x and y holds.
draw_dots() {
	awk 'BEGIN {
		print "P1\n256 64"
		for (y = 0; y < 64; y++)
			for (x = 0; x < 256; x++)
				printf "%d%s", !('"$2"'), x == 255 ? "\n" : ""
	}' >"$WORK/$1.pbm"
}

card_has_its_names() {
	diff - <(guest "stat -Lc '%G %a' $CARD; readlink -f $CARD $PORT_PATH/card") <<-EOF
		video 660
		/dev/dri/card1
		/dev/dri/card1
	EOF
}

# Of the SMPTE bars, only grey, yellow, cyan and white reach the threshold.
modetest_draws() {
	local bar='int(x * 7 / 256)'

	draw_dots bars "y < 42 ? $bar < 3 : y < 49 ? $bar == 4 || $bar == 6 : int(x * 4 / 182) == 1"
	start_line modetest 'modetest -M'
	shows_until_stopped bars modetest
}

# The squares are red, which is dark, and green.
kmssink_draws() {
	draw_dots squares '(int(x / 8) + int(y / 8)) % 2'
	start_line kmssink 'kmssink driver-name'
	shows_until_stopped squares kmssink
}

# make_film PICTURE
make_film() {
	guest "ffmpeg -v error -y -loop 1 -framerate 1 -t 300 -i $1.ppm -pix_fmt yuv420p" \
		'-c:v mpeg4 -q:v 1 film.mp4'
}

mpv_draws() {
	make_film 1
	start_line mpv 'mpv --vo=drm'
	shows_until_stopped 1 mpv
}

weston_draws() {
	local mkdir

	make_film 3
	mkdir=$(manual_line 'mkdir -pm')
	guest "${mkdir#sudo }"
	start_line weston --use-pixman
	eventually 300 guest test -S /run/vfd/wayland 2>/dev/null
	start_line client --vo=wlshm
	shows_until_stopped 3 client weston
}

mutter_is_told() {
	guest "udevadm info $CARD | grep 'CURRENT_TAGS=.*:mutter-device-ignore:'"
}

# logind needs a bus, and one with a session's rules will do.
logind_sees_no_graphics() {
	guest 'mkdir -p /run/dbus; systemd-run -q -u bus dbus-daemon --session' \
		--address=unix:path=/run/dbus/system_bus_socket
	eventually 300 guest test -S /run/dbus/system_bus_socket 2>/dev/null
	guest systemd-run -q -u seats -p Type=notify /lib/systemd/systemd-logind
	diff - <(guest 'cd /run/systemd/seats; grep -H GRAPHICAL *') <<<seat0:CAN_GRAPHICAL=0
	guest systemctl stop seats bus
}

# With no graphics card, Xorg tries card0 before it tries the framebuffer.
xorg_takes_the_monitor() {
	guest systemd-run -q -u xorg Xorg :1 -logfile /tmp/xorg.log
	eventually 300 guest "grep -s 'Initializing extension RANDR' /tmp/xorg.log" 2>/dev/null
	guest "grep 'FBDEV(0): Virtual size is 640x480' /tmp/xorg.log;" \
		"! grep $(guest readlink -f $CARD) /tmp/xorg.log"
	glass_shows "$WORK/2.pbm"
	guest systemctl stop xorg
}
