# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Debian's programs that show text, set up as the manual says.

CELLS=/sys/class/noritake-vfd/vfd0/cells

# copy_example N FILE: the manual's Nth literal block becomes that file in the guest.
copy_example() {
	local packed

	packed=$(awk -v n="$1" '/^[^ ]/ { inside = /::$/ && ++seen == n; next }
		inside { print substr($0, 5) }' "$TOP/Documentation/lcdproc.rst" | base64 -w0)
	guest "echo $packed | base64 -d | install -D -m 644 /dev/stdin $2"
}

# cells_are ROW...: the eight rows, as patterns that leave out the blanks at their ends.
cells_are() {
	local wanted shown

	printf -v wanted '%s\n' "$@"
	shown=$(guest "sed 's/ *\$/;/' $CELLS" | tee "$WORK/cells")
	# shellcheck disable=SC2053 # a pattern
	[[ $shown$'\n' == ${wanted//$'\n'/$';\n'} ]]
}

clear_clears() {
	guest 'seq 8 >/dev/ttyVFD0; export TERM=noritake-vfd;' \
		'{ clear; tput cup 2 3; printf here; } >/dev/ttyVFD0'
	cells_are '' '' '   here' '' '' '' '' ''
}

# Boxes for missing glyphs would stay the same when a word is changed.
recipe_draws_three_scripts() {
	local recipe change

	recipe=$(grep -o "vfdctl text '東京.*" "$TOP/Documentation/drawing.rst")
	for change in '' s/東京/大阪/ s/你好/谢谢/ s/안녕/사랑/; do
		guest "export LC_ALL=C.UTF-8; $(sed "$change" <<<"$recipe")" >&2
		guest 'vfdctl snapshot /tmp/words.pbm; cksum </tmp/words.pbm'
	done >"$WORK/sums"
	[[ $(sort -u "$WORK/sums" | wc -l) == 4 ]] || die "different words look alike"
	! glass_is_dark || die "the glass is dark"
}

lcdd_starts() {
	copy_example 1 /etc/LCDd.conf
	copy_example 2 /etc/systemd/system/lcdproc.service.d/override.conf
	guest 'echo 127.0.0.1 localhost >/etc/hosts; systemctl daemon-reload; systemctl restart lcdproc'
	eventually 300 guest ': </dev/tcp/localhost/13666' 2>/dev/null
}

# The bars are 53 and 32 dots long, in cells that LCDd takes for 5x8.
lcdd_draws_title_and_bars() {
	local bar

	guest "{ printf '%s\n' hello 'screen_add s' 'widget_add s t title' 'widget_set s t Radio'" \
		"'widget_add s h hbar' 'widget_set s h 1 2 53' 'widget_add s v vbar'" \
		"'widget_set s v 42 8 32'; until [ -e /tmp/seen ]; do sleep 1; done; }" \
		'>/dev/tcp/localhost/13666 2>&1 &'
	printf -v bar '%42s' '#'
	eventually "$GLASS_LIMIT" cells_are '## Radio #################################' \
		'==========-' '' '' "$bar" "$bar" "$bar" "$bar"
	guest touch /tmp/seen
	! glass_is_dark || die "the glass is dark"
}

# Its screens take turns, and the hour lasts.
lcdproc_draws_big_clock() {
	guest 'date -s 12:00 >/dev/null; lcdproc K >/dev/null 2>&1'
	eventually 300 cells_are '               _*' '             | _|*' '             ||_*' \
		'' '' '' '' ''
}
