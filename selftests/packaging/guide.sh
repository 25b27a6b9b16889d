# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The guide's own commands, on a PC with a GU140X32F-7003B behind a USB adapter.

GUIDE=$TOP/Documentation/guide.rst

# as_in_guide TEXT...: run those lines of the guide in one shell. Only one with sudo is root's.
as_in_guide() {
	local text line script=

	for text; do
		line=$(manual_line "$text" "$GUIDE")
		case $line in
		cd\ * | *sudo\ *) script+="${line/sudo /}; " ;;
		*) script+="$AS_USER bash -c $(printf %q "$line"); " ;;
		esac
	done
	guest "$script"
}

guide_packages_exist() {
	local line

	line=$(manual_line 'apt install' "$GUIDE")
	eval "private_apt bookworm $DEBARCH apt-get -s ${line#sudo apt }" >/dev/null
}

shows_its_snapshot() {
	guest 'vfdctl snapshot - | tail -n +3 | od -An -v -tu1 -w18' | awk '
		BEGIN { print "P1\n140 32" }
		{
			for (x = 0; x < 140; x++)
				printf "%d", int($(int(x / 8) + 1) / 2 ^ (7 - x % 8)) % 2
			print ""
		}' >"$WORK/snapshot.pbm"
	grep -q 0 <(tail -n +3 "$WORK/snapshot.pbm") && cmp -s "$WORK"/{snapshot,glass}.pbm
}

# draws_as_in_guide TEXT...
draws_as_in_guide() {
	cp "$WORK/glass.pbm" "$WORK/before.pbm"
	as_in_guide "$@"
	eventually "$GLASS_LIMIT" shows_its_snapshot
	! cmp -s "$WORK"/{before,glass}.pbm || die "the screen has not changed"
}

guide_attaches() {
	local line

	line=$(manual_line 'vfdctl attach' "$GUIDE")
	as_in_guide 'vfdctl identify' | grep -F "${line% cts}"
	guest "systemd-run -q -u first-terminal ${line#sudo }"
	soon test -e /dev/vfd/vfd0/text
	settle
}

guide_prints() {
	as_in_guide 'echo Hello'
	guest grep -q ^Hello /sys/class/noritake-vfd/vfd0/cells
}

guide_lists_the_adapter() {
	guest 'systemctl kill -s INT first-terminal'
	is_detached
	as_in_guide 'tee -a' 'systemctl restart'
	soon test -e /dev/vfd/vfd0/text
	settle
	guest vfdctl doctor
}

clock_runs() {
	eventually "$GLASS_LIMIT" shows_its_snapshot
	guest 'systemctl -q is-active clock; journalctl -b -u clock >clock.log;' \
		'grep -q Started clock.log; ! grep -i font clock.log'
}

clock_outlasts_a_reboot() {
	reboot_guest
	soon test -e /dev/vfd/vfd0/fb
	clock_runs
}

# cron takes the backslash from a percent sign, and gives the rest of the line to the shell.
dims_at_night() {
	local page=$TOP/Documentation/settings.rst hour level line

	for hour in 22:1 7:8; do
		level=${hour#*:}
		line=$(manual_line "0 ${hour%:*} * * *" "$page")
		line=${line##*\* }
		guest "$AS_USER env -i $(manual_line PATH= "$page") ${line/\\%/%};" \
			"vfdctl brightness | grep -x $level"
	done
}
