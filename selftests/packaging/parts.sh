# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # the caller sets work, and card() sets card
#
# Part numbers in "vfdctl identify", "vfdctl attach" and the list of ports. It needs config.sh.

# ends_with STATUS PATTERN ARGUMENT...: run vfdctl, and leave all that it printed in $output.
ends_with() {
	local status=0

	output=$("$work/vfdctl" "${@:3}" 2>&1) || status=$?
	# shellcheck disable=SC2053 # a pattern
	[[ $status == "$1" && $output == $2 ]] || die "${*:3}: status $status, and: $output"
}

# attach_takes WORD...: the words are judged first. Only then is the port found to be a file.
attach_takes() {
	ends_with 1 '*@(is no serial port|needs root; use sudo)' attach "$work/vfdctl" "$@"
}

# doctor_says PATTERN WORDS: of a line that has those words after a port that is not there
doctor_says() {
	mkdir -p "$card"/{etc,sys/class/noritake-vfd}
	printf '/dev/ttyUSB0 %s\r\n' "$2" >"$card/etc/noritake-vfd.conf"
	ends_with 1 "*conf:1: $1.*" doctor --root "$card"
}

# These are from the datasheets and from sections 2.1, 4.1 and 4.3 of APF200, not from the table.
parts_have_their_facts() {
	local part model size buses supply serial output

	while IFS='|' read -r part model size buses supply serial; do
		ends_with 0 "$(printf '%-10s%s\n' Part: "$part" Model: "$model" Size: "$size dots" \
			Buses: "$buses" Supply: "$supply" Serial: "$serial")"$'\nAdapter: *' \
			identify "$part"
		case $serial in
		RS-232) [[ $output == *'Adapter:  USB to RS-232'* ]] ;;
		TTL*) [[ $output == *'Adapter:  USB to TTL'* ]] ;;
		*) [[ $output != *'USB to'* ]] ;;
		esac || die "$part has the wrong adapter: $output"
	done <<-'EOF'
		GU256X64D-7000|gu256x64d-7000|256x64|UART, parallel|5 V|RS-232
		GU256X64C-7000|gu-7000|256x64|UART, parallel|5 V|RS-232
		GU256X64D-7900BX|gu256x64d-7900bx|256x64|UART, parallel|5 V|RS-232
		GU256X64D-7900|gu-7000|256x64|UART, parallel|5 V|RS-232
		GU128X64F-7900BX|gu-7000|128x64|UART, parallel|not known|RS-232
		GU140X32F-7000B|gu-7000|140x32|UART, parallel|5 V|RS-232
		GU140X32F-7003B|gu-7003|140x32|UART, SPI|5 V|TTL, 5 V
		GU140X32F-7053|gu-7003|140x32|UART, SPI|5 V|TTL, 5 V
		GU140X32F-7903|gu-7003|140x32|UART, SPI|5 V|TTL, 5 V
		GU280X16G-7003|gu-7003|280x16|UART, SPI|5 V|TTL, 5 V
		GU140X32F-7703A|gu-7003|140x32|UART, SPI|not known|TTL
		GU144X16D-7053B|gu-7003|144x16|UART, SPI|not known|TTL
		GU140X16G-7042|gu-7003|140x16|UART, SPI, parallel|not known|TTL
		GU160X32D-7950|gu-7000|160x32|UART, parallel|not known|RS-232
		GU140X32F-7032|gu-7003|140x32|UART, SPI, parallel|3.3 V|TTL
		GU140X32F-7933B|gu-7003|140x32|UART, SPI|3.3 V|TTL
		GU140X32F-7733A|gu-7003|140x32|UART, SPI|3.3 V|TTL
		GU140X32F-7032-7000|gu-7003|140x32|UART, SPI, parallel|3.3 V|TTL
		GU112X16G-7030|gu-7000|112x16|UART, parallel|3.3 V|RS-232
		GU128X64-800A|gu128x64-800a|128x64|SPI, parallel|5 V|no UART
		GU128X64-800B|gu128x64-800a|128x64|not known|not known|not known
		GU256X32D-K610A8|gu256x32d-k610a8|256x32|UART, SPI, I2C, parallel|5 V|TTL, 5 V
		GU160X32D-K610A8|gu-k610a|160x32|not known|5 V|not known
		GU126X32F-K612A4|gu-k610a|126x32|UART, SPI|5 V|RS-232
		GU126X64F-K612A4|gu-k610a|126x64|not known|not known|not known
		GU256X16M-K612A4|gu-k610a|256x16|not known|not known|not known
		GU256X16M-K612C5|gu256x16m-k612c5|256x16|UART|12 V|RS-232
	EOF
}

# Print a line of "MODEL NUMBER" for each name in the manual's tables, with "-" for no model.
# A name that leaves the size or a digit open gets one that no earlier row has.
manual_parts() {
	awk -F ' *[|] *' '
		/^[|]/ { names = names " " $2; model = model $3 }
		/^[+]/ {
			gsub(/,/, "", names)
			model = sub(/^``/, "", model) && sub(/``$/, "", model) ? model : "-"
			for (i = split(names, name, " "); i; i--)
				if (name[i] ~ /^[GC]U/)
					print model, name[i]
			names = model = ""
		}' "$TOP/Documentation/parts.rst" |
		sed 's/GU\.\.\./GU112X16G/; s/CU\.\.\./CU20025/; s/-7x/-70/; s/\(-7.\)x/\15/'
}

parts_advice_is_accepted() {
	local model part output advice line lines count=0

	card '4 Model B'
	while read -r model part; do
		count=$((count + 1))
		if [[ $model == - ]]; then
			ends_with 1 "*: $part is not supported. !(Its s*)" identify "$part"
			ends_with 2 "*: $part is not supported. *" attach "$work/vfdctl" "$part"
			doctor_says "$part is not supported. *" "$part"
			continue
		fi

		ends_with 0 "*Model:    $model"$'\n*' identify "$part"
		advice=$output
		line=$(sed -n 's|^  sudo vfdctl attach /dev/ttyUSB0 ||p' <<<"$advice")
		if [[ $model == *-800a ]]; then
			[[ -z $line ]] || die "$part has no UART: $advice"
			ends_with 2 '*must be on spi or parallel*' attach "$work/vfdctl" "$part"
		else
			[[ $line == "$part" ]] || die "$part: $advice"
			attach_takes "$line"
			doctor_says 'there is no /dev/ttyUSB0' "$line"
		fi
		lines=$(grep -o "dtoverlay=.*,model=$model\(,.*\)\?$" <<<"$advice")
		[[ $lines == "$(grep -o 'dtoverlay=.*' <<<"$advice")" ]] || die "$part: $advice"
		for line in $lines; do
			reads 0 '!(*note:*)' "$line"
		done
	done < <(manual_parts)
	((count >= 39)) || die "only $count parts were found"
}

parts_are_spelt_freely() {
	local words output

	card '4 Model B'
	while read -r words; do
		printf -v words %b "$words"
		ends_with 0 $'Part:     GU140X32F-7703A\n*' identify "$words"
		attach_takes "$words" baud=9600
		doctor_says 'there is no /dev/ttyUSB0' "$words,cts console=on # a comment"
	done <<-'EOF'
		gu140x32f-7703a
		GU140×32F 7703A
		Gu 140 x 32F - 7703A
		GU-140*32F_7703A
		GU140X32F7703A
		GU140X32F–7703A
		GU140X32F\xc2\xa07703A\xc2\xa0
		\tNoritake itron GU140X32F-7703A\x20
	EOF
	ends_with 0 $'Part:     GU140X32F-7703A\n*' identify gu140x32f 7703a
	ends_with 0 $'Part:     GU140X32F-7703A\n*' identify GU140X32F -7703A
	ends_with 0 $'Part:     GU128X64-800A\n*' identify gu128x64 800a
	ends_with 0 $'Part:     GU126X32-K610A4\n*' identify gu126x32k610a4
	attach_takes gu140x32f 7703a cts
}

parts_are_refused() {
	local status words pattern output

	while IFS='|' read -r status words pattern; do
		ends_with "$status" "vfdctl: $pattern" identify "$words"
	done <<-'EOF'
		1|GU128X32D-7901|* only a USB socket*
		1|GU128X32D-7931|* only a USB socket*
		1|GU128X128D-7203|* limits: height must be 16, 32 or 64 *, not 128
		1|GU160X80E-7900B|* limits: height *, not 80
		1|GU280X64D-7000|* limits: width must be 64 to 256 *, not 280
		1|GU280X16G-K610A8|* limits: width must be 64 to 256 *, not 280
		1|GU32X16G-7003|* limits: width *, not 32
		1|GU0X0-7000|* limits: *
		1|GU256X32-800B|* only for the GU128X64-800A*
		1|GU256X64D-3900B|* a command set of its own*
		1|GU256X64D-3900-7000|* a command set of its own*
		1|GU128X16M-K612C5|* only the commands of the GU256X16M-K612C5*
		1|cu 20025ecpb-w1j|CU20025ECPB-W1J is not supported. It is a character module*
		1|GU256X16M-K612|* series is not known*
		1|GU140X32F-7005|* series is not known*
		1|GU140X32F-7500|* series is not known*
		1|GU140X32F-70000|* series is not known*
		2|-7000|'-7000' is only a series*
		2|GU-7000|'GU-7000' is only a series*
		2|k612c5|'k612c5' is only a series*
		2|GU140X32F|GU140X32F lacks the series*
		2|GU256X64D-7900 BX|'BX' follows GU256X64D-7900;*
		2|GU140X32F-7000/7003|* is no part number*
		2|GU4294967436X32F-7000|* is no part number*
		2|hd44780|'hd44780' is no part number*
		2||'' is no part number*
	EOF
}

parts_take_parameters() {
	local words pattern output

	card '4 Model B'
	while IFS='|' read -r words pattern; do
		doctor_says "$pattern" "$words"
	done <<-'EOF'
		GU256X16M K612C5 addr=1 addr=2 rotate=180|there is no /dev/ttyUSB0
		GU140X32F-7703A baud=57600|baud must be * for gu-7003, not 57600; *is set to
		GU140X32F-7703A cst|there is no parameter 'cst'; try cts
		GU140X32F-7703A model=gu-7000|* already gives the model and the size; leave out model=*
		GU140X32F-7703A,cts,width=128|* leave out width=128
		GU126X32F-K612A4 addr=1|addr is only for model=gu256x16m-k612c5
		GU140X32F cts|GU140X32F lacks the series *
		gu-7000|there is no parameter 'gu-7000'; try model=gu-7000
	EOF
}
