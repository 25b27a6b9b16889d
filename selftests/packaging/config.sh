# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the caller sets work
#
# vfdctl's reading of config.txt and of the list of ports, against the overlays that were built.

UART_LINE=dtoverlay=noritake-vfd-uart

# card MODEL: make $card that Raspberry Pi, whose own tree has the parameter audio.
card() {
	local tree

	card=$work/card tree=$work/card/sys/firmware/devicetree/base
	rm -rf "$card"
	install -Dt "$card/boot/firmware/overlays" "$OUT"/dtbs/*.dtbo
	install -D /dev/null "$tree/__overrides__/audio"
	printf 'Raspberry Pi %s\0' "$1" >"$tree/model"
}

# reads STATUS PATTERN CONFIG: what "vfdctl config" makes of that text, with its escapes.
reads() {
	local output status=0

	printf %b "$3" >"$card/boot/firmware/config.txt"
	output=$("$work/vfdctl" config --root "$card") || status=$?
	# shellcheck disable=SC2053 # a pattern
	[[ $status == "$1" && $output == $2 ]] || die "$3: status $status, and: $output"
}

# each_reads: "reads" for each STATUS|CONFIG|PATTERN of the input, in which @ begins our overlays.
each_reads() {
	local status config pattern

	card '4 Model B'
	while IFS='|' read -r status config pattern; do
		reads "$status" "${pattern:+*}${pattern:-!(*note:*)}${pattern:+*}" \
			"${config//@/dtoverlay=noritake-vfd-}"
	done
}

config_knows_the_overlays() {
	local bus word size

	card '4 Model B'
	for bus in "${BUSES[@]}"; do
		reads 1 '!(*no parameter*|*must be a number*)' "dtoverlay=noritake-vfd-$bus,bpp=2\n$(
			awk '$1 != "model" { print "dtparam=" $1 "=1" }' "$work/$bus.targets")"
		for word in $(driver_models "$bus"); do
			size=
			[[ $word != gu-* ]] || size=,width=140,height=32
			reads 0 '!(*note:*)' "dtoverlay=noritake-vfd-$bus,model=$word$size"
		done
	done
	for word in GU256X32D-K610A8 gu-700 ''; do
		reads 1 "*txt:1: there is no model '$word'* gu-k610a *" "$UART_LINE,model=$word"
	done
	reads 1 "*no parameter 'speed'*Try baud.*" "$UART_LINE:speed=9600"
	reads 1 "*'noritake-vfd-serial', which is not*" dtoverlay=noritake-vfd-serial
	truncate -s 200 "$card/boot/firmware/overlays/noritake-vfd-uart.dtbo"
	reads 1 '*install again*' $UART_LINE
}

config_passes_the_manual() {
	local line count=0

	card '4 Model B'
	while read -r line; do
		reads 0 '!(*note:*)' "enable_uart=1\n$line"
		count=$((count + 1))
	done < <(cd "$TOP" && grep -rhoE --include='*.rst' --include='*.md' \
		'^ *dtoverlay=noritake-vfd-[a-z0-9]+,[a-z0-9_,=-]+$' ./*.md Documentation)
	((count >= 12)) || die "only $count lines were found"
}

config_passes_what_works() {
	each_reads <<-'EOF'
		0|@uart,baud=0x9600,rotate=0264,threshold= 200\ndtparam=brightness=off,,cts=yes,dither=2|
		0|@uart,rotate=2,rotate=180,keypad,keypad=off,even_parity=0|
		0|@uart,poll_interval=5,scan1=300|
		0|@uart,baud=57600\ndtparam=model=gu256x32d-k610a8|
		0|@uart,model=gu256x64d-7900bx,brightness=16,boost|
		0|@uart,width=256,height=64|
		0|@uart,model=gu-7003,width=280,height=32\n@uart,uart3,model=gu256x16m-k612c5|
		0|@uart,model=gu256x32d-k610a8,baud=57600\n@uart,uart3|
		0|@uart,addr=1,baud=19200,web_mode\n@uart,addr=31,model=gu-7000,rotate=90|
		0|@uart,addr=1,rotate=45\n@uart,addr=1,rotate=90|
		0|@spi,speed=5000000\n@spi,cs=1,model=gu256x32d-k610a8,keypad|
		0|@spi,model=gu256x32d-k610a8,model=gu128x64-800a|
		0|@i2c,addr=0x38,packet_mode,keypad,scan2=255,key2=767,poll_interval=10|
		0|@parallel,m68,model=gu128x64-800a\n@parallel,d0_pin=4,busy_pin=5|
		0|@uart\ndtparam=audio=on # sound\ndtoverlay=other,rotate=2 # not noritake-vfd|
		0|#@uart,rotate=2\n# Or: @spi\n##@i2c\n@uart|
		0|[pi5]\n@uart,rotate=2\n[pi4]\n@uart|
		0|@uart,baud=38400 # a note|note: *txt:1 ends in a comment, which may spoil the last value
		0|@uart,cts=ON|note: *only newer firmware takes cts=ON for on
		0|#x=y@uart\n@uart|note: *txt:1 is two lines in one
		0|@uart\n# Enddtparam=cts|note: *txt:2 is two lines in one
		0|@uart\nrotate=180|note: *txt:2 is no line*begin it with dtparam=
	EOF
}

config_names_refused_values() {
	each_reads <<-'EOF'
		1|[all]\n@uart,rotate=2|txt:2: rotate must be 0, 90, 180 or 270, not 2.*try rotate=180.
		1|@uart,bpp=24|bpp must be 1, 16 or 32, not 24.
		1|@uart,console=yes|console must be auto, on or off, not 'yes'.
		1|@uart,threshold=0|threshold must be 1 to 255, not 0.
		1|@uart,pace=9|pace must be 10 to 2000, not 9.
		1|@uart,idle_timeout=-1|idle_timeout must be 0 to 86400, not 4294967295.
		1|@uart,shift_interval=86401|shift_interval must be 0 to 86400, not 86401.
		1|@uart,refresh_interval=86401|refresh_interval must be 0 to 86400, not 86401.
		1|@uart,brightness=100|brightness must be 0 to 8 for gu256x64d-7000, not 100.
		1|@uart,model=gu256x64d-7900bx,brightness=9|0 to 8 for *Add boost for the steps up to 16.
		1|@uart,baud=57600|baud must be 9600, 19200, 38400 or 115200 for gu256x64d-7000, not 57600.*give model=
		1|@uart,addr=1,baud=38400|baud must be 9600 or 19200 for gu256x16m-k612c5, not 38400.
		1|@uart,baud|baud must be *write baud=NUMBER.
		1|@uart,model=gu256x32d-k610a8,baud=57600\n@uart|txt:1: baud must be * for gu256x64d-7000
		1|@spi,speed=1000000,model=gu256x32d-k610a8|speed must be 10000 to 500000 for gu256x32d-k610a8
		1|@uart,model=gu-7000,width=144,height=40|height must be 16, 32 or 64 for gu-7000, not 40.
		1|@uart,model=gu-7000,width=280,height=64|width must be 64 to 256 for gu-7000, not 280.
		1|@i2c,model=gu-k610a|width= and height= are both needed: height must be 16, 32 or 64
		1|@uart,model=gu-7003,height=16|both needed: width must be 64 to 280 for gu-7003.
		1|@uart,width=140,height=32|width must be 256 for gu256x64d-7000, not 140.*model=gu-7000.
		1|@uart,boost|boost is not allowed for gu256x64d-7000.*Leave out boost
		1|@uart,even_parity|even_parity is not allowed for gu256x64d-7000 on uart.
		1|@uart\n\ndtparam=keypad|txt:3: keypad is not allowed for gu256x64d-7000 on uart.
		1|@uart,model=gu256x32d-k610a8,web_mode|web_mode is not allowed for gu256x32d-k610a8
		1|@uart,addr=1,reset_pin=4|reset_pin is not allowed for gu256x16m-k612c5.
		1|@spi,busy_pin=4|busy_pin is not allowed for gu128x64-800a on spi.
		1|@parallel,frp_pin=4|frp_pin is not allowed for gu256x64d-7000 on parallel.
		1|@parallel,m68|m68 is not allowed for gu256x64d-7000.
		1|@uart,cts,busy_pin=5|the handshake is either cts or busy_pin.*only one
		1|@i2c,keypad,port|the port is either keypad or port.
		1|@i2c,port,port_inputs=256|port_inputs must be 0 to 255, not 256.
		1|@i2c,keypad,poll_interval=9|poll_interval must be 10 to 1000, not 9.
		1|@i2c,keypad,scan1=3|scan<n> and key<n> must be of equal length
		1|@i2c,keypad,scan1=3,key1=28,scan2=4,key2=768|key<n> must be 0 to 767.
		1|@uart,addr=32|addr must be 1 to 31, not 32.
		1|@uart,addr=1,rotate=90\n@uart,addr=2\ndtparam=rotate=45|txt:3: rotate must be *, not 45.
		1|@uart,bpp=8\n@spi,bpp=24|txt:1: bpp *not 8.*txt:2: bpp *not 24.
	EOF
}

config_names_slips() {
	each_reads <<-'EOF'
		1|@uart,baud=38400 cts|txt:1 has a space*Write: dtoverlay=noritake-vfd-uart,baud=38400,cts
		1|@uart\tcts|has a space*Write: dtoverlay=noritake-vfd-uart,cts
		1|@uart\ndtparam=cts, rotate = 90|txt:2 has a space*Write: dtparam=cts,rotate=90
		1|@uart # display|ends in a comment, which spoils the name 'noritake-vfd-uart'.*line of its own
		1|@uart\ndtparam=baud=9600,cts#busy|txt:2 ends in a comment, which spoils the name 'cts'.
		1|@uart,rotate=2 # upside down|ends in a comment*rotate must be
		1|#dtoverlay=disable-wifi@uart|txt:1 is two lines in one*before dtoverlay=noritake-vfd-uart
		1|dtparam=audio=on@uart|txt:1 is two lines in one
		1|[all]@uart|txt:1 is two lines in one
		1|@uartdtparam=cts|two lines in one*before dtparam=cts
		1|dtoverlay=noritake\xe2\x80\x93vfd-uart|not ASCII, after 'dtoverlay=noritake'.
		1|@uart\ndtparam=cts,\xc2\xa0dither|txt:2 has a character that is not ASCII, after 'dtparam=cts,'.
		1|dtoverlay=noritake_vfd_uart|'noritake_vfd_uart', which is not in
		1|@uart,baud=fast|baud must be a number, not 'fast'.
		1|@uart,brightness=50%|brightness must be a number, not '50%'.*no unit
		1|@uart,busy_pin=GPIO4|busy_pin must be a number, not 'GPIO4'.
		1|@uart,rotate=090|rotate must be a number, not '090'.*octal
		1|@uart,dither=ON|dither must be on or off, not 'ON'.*lower case
		1|@uart,cts=OFF|cts must be on or off, not 'OFF'.
		1|@uart,buad=9600|no parameter 'buad'.*Try baud.
		1|@uart,gu256x64d-7000|Try model=gu256x64d-7000.
		1|@uart,model=gu128x64-800a|model gu128x64-800a is not for this overlay*to spi or parallel
		1|@uart,model=gu256x64-7000|Try model=gu256x64d-7000. Write
		1|@uart,model=GU256X64D-7900|Try model=gu256x64d-7900bx. Write
		1|@uart,model="gu-7003"|Try model=gu-7003. Write
		1|@uart,model=k612|Try model=gu256x16m-k612c5. Write
		1|@uart,model=GU140X32F-7703A|Try model=gu-7003,width=140,height=32. Write
	EOF
	# That series has other commands, so no model is near it.
	reads 1 '!(*Try*)' "$UART_LINE,model=gu256x64d-3900"
	# The size is right for the model that was meant.
	reads 1 '!(*width must*)' "$UART_LINE,model=gu7003,width=140,height=32"
}

# The doctor's first finding for each PARAMETERS|PATTERN of a port that is not plugged in
conf_is_checked() {
	local words pattern output

	card '4 Model B'
	mkdir -p "$card"/{etc,sys/class/noritake-vfd}
	while IFS='|' read -r words pattern; do
		printf '%b' "/dev/ttyUSB0 $words" >"$card/etc/noritake-vfd.conf"
		output=$("$work/vfdctl" doctor --root "$card") || true
		# shellcheck disable=SC2053 # a pattern
		[[ ${output%%$'\n'*} == *conf:1:\ $pattern. ]] || die "$words: $output"
	done <<-'EOF'
		model=GU256X64D-7000\tbaud=09600,cts=YES # rotate=2\r\n|there is no /dev/ttyUSB0
		addr=1 addr=31 rotate=180 baud=19200|there is no /dev/ttyUSB0
		model=gu256x64-7000|there is no model 'gu256x64-7000'; try model=gu256x64d-7000
		model=hd44780|model must be gu256x64d-7000, * or gu-k610a, not 'hd44780'
		model=gu128x64-800a|model gu128x64-800a must be on spi or parallel, not uart
		model = gu256x64d-7000|there must be no space beside an equals sign
		baud= 9600|there must be no space beside an equals sign
		model=gu-7000|width= and height= are both needed: *
		rotate=3|rotate must be 0, 90, 180 or 270, not 3; it counts degrees, so try rotate=270
		addr=1 baud=38400|baud must be 9600 or 19200 for gu256x16m-k612c5, not 38400; *is set to
		addr=1 addr=2 pace=5|pace must be 10 to 2000, not 5
		addr=2 addr=2|addr must be 1 to 31, and 2 is taken
		port|port is not allowed for gu256x64d-7000 on uart; leave out port, or give model= *
		rotation=90|there is no parameter 'rotation'; try rotate
	EOF
}

config_follows_lines() {
	local fits

	fits=$UART_LINE,baud=0x$(printf %063x 9600)
	card '4 Model B'
	reads 0 $UART_LINE$'\n'dtparam=cts,audio=on \
		"\xef\xbb\xbf#$fits $fits\r\n\r\n $UART_LINE \r\ndtparam=cts,audio=on\r\n"
	reads 1 "*txt:3: *no parameter 'bod'*" "$UART_LINE\r\n\r\ndtparam=cts,bod=9600"
	reads 1 "*'baud' does not reach*" "$UART_LINE\ndtoverlay=w1-gpio\ndtparam=pullup,baud=9600"
	reads 1 '*no line that the firmware knows*' 'dtoverlay = noritake-vfd-uart'
	reads 1 '*byte-order mark*' "\xef\xbb\xbf$UART_LINE"
	reads 1 '*UTF-16*' '\xff\xfed\0t\0'

	reads 0 "$fits" "$fits\r\n"
	reads 1 "*txt:1 is cut at 98 characters, losing ',cts'*" "$fits,cts"
	reads 0 '!(*is cut*)' "$UART_LINE,baud=9600 #$fits"
	reads 0 '*note: *txt:1 is cut*' "dtoverlay=other,$(printf %090d 0)"

	reads 1 '*txt:2 has uart1, but*enable_uart=1*' "enable_uart=1\n$UART_LINE,uart1\nenable_uart=0"
	reads 0 '!(*note:*)' "$UART_LINE,uart1\nenable_uart=1"

	printf '%s\r\n' $UART_LINE >"$card/boot/firmware/vfd.txt"
	reads 1 "*config.txt:2: *no parameter 'bod'*" 'include vfd.txt\r\ndtparam=bod'
	reads 0 '' '[none]\ninclude config.txt'
	reads 0 '*includes gone.txt, which is not*' 'include gone.txt'
	reads 0 '*in a circle*' 'include config.txt'
}

config_obeys_filters() {
	local model met filter all=

	for filter in pi{0,0w,02,1,2,3,3+,4,400,5,500} cm{1,3,3+,4,4s,5}; do
		all+="[$filter]\n$filter\n"
	done
	while IFS=: read -r model met; do
		card "$model Rev 1.0"
		reads 0 "${met// /$'\n'}" "$all"
	done <<-EOF
		Model B Plus:pi1
		Zero W:pi0 pi0w
		Zero 2 W:pi0 pi0w pi02
		3 Model B:pi3
		3 Model B Plus:pi3 pi3+
		Compute Module 4:pi4 cm4
		400:pi4 pi400
		5 Model B:pi5
	EOF
	reads 1 '*txt:2 is under ?cm5?, which is not*' "[cm5]\n$UART_LINE"
	reads 0 $UART_LINE "[pi4]\n$UART_LINE,bod\n[none]\n[pi5]\nx\n[all]\n[gpio4=1]\n$UART_LINE"
}
