# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Building a guest and booting it. Call use_kernel first. A guest is put
# together in $WORK/root and packed into $WORK/initrd.

# shellcheck source=scripts/rig/kernels.sh
. "$RIG/kernels.sh"

KERNEL_FAULT='\[ *[0-9.]+\] .*(WARNING:|BUG:|Oops|UBSAN:|ODEBUG:|Kernel panic|detected stall)'

# use_kernel NAME: have that kernel ready. "pi" is Debian's, on a Pi 3.
use_kernel() {
	KERNEL=$1
	WORK=$OUT/$1${VFD_COVERAGE:+-coverage}
	MODULE_OPTIONS=()
	if [[ $1 == pi || $1 == x86-64 ]]; then
		K_DEBARCH=arm64 K_ARCH=arm64
		[[ $1 == pi ]] || K_DEBARCH=amd64 K_ARCH=x86
		STOCK=$("$RIG/stock-kernel" $K_DEBARCH)
		K_BUILD=$STOCK/build K_IMAGE=$STOCK/Image K_CROSS=$(triplet $K_DEBARCH)-
		# Type information would need pahole and vmlinux.
		MODULE_OPTIONS=(CONFIG_DEBUG_INFO_BTF_MODULES=)
	else
		describe_kernel "$1"
		need_compiler "$K_DEBARCH"
		"$RIG/kernel" "$1" >/dev/null
	fi
	lock "$WORK"
	mkdir -p "$WORK"
}

# copy_sources FOLDER...: Kbuild builds in place, so each kernel gets a copy.
# A changed file takes the time of copying, lest it look older than its object.
copy_sources() {
	mkdir -p "$WORK/src"
	(cd "$TOP" && rsync -rcR --delete --exclude-from=.gitignore --exclude='*.gcno' \
		"$@" "$WORK/src")
}

# build_module FOLDER [ARGUMENT]...
build_module() {
	kmake "$K_BUILD" -s M="$WORK/src/$1" "${MODULE_OPTIONS[@]}" "${@:2}" modules >&2
}

# check_driver ARGUMENT...: build it; any warning is a failure. Objects are kept
# only from a build without one, since a file that is up to date warns no more.
check_driver() {
	WORK+=/check$(printf -- -%s "${@//=/}")
	[[ -e $WORK/passed ]] || rm -rf "$WORK"
	rm -f "$WORK/passed"
	copy_sources "$DRIVER"
	silent build_module "$DRIVER" "$@"
	touch "$WORK/passed"
}

# add_module FILE: the guest loads its modules in the order of these calls.
add_module() {
	local name=${1##*/} dependency file

	name=${name%.xz}
	[[ ! -e $WORK/root/lib/modules/$name ]] || return 0
	for dependency in $(PATH=$PATH:/sbin modinfo -F depends "$1" | tr , ' '); do
		file=$(find -H "$WORK/src" ${STOCK:+"$STOCK/modules"} \
			-regex ".*/${dependency//[-_]/[-_]}\.ko\(\.xz\)?" -print -quit)
		add_module "$file"
	done
	xz -dcf "$1" >"$WORK/root/lib/modules/$name"
	echo "$name" >>"$WORK/root/etc/modules"
}

add_modules() {
	local name

	copy_sources "$DRIVER"
	build_module "$DRIVER" ${VFD_COVERAGE:+GCOV_PROFILE=y}
	if [[ $KERNEL == pi ]]; then
		add_module "$WORK/src/$DRIVER/noritake-vfd-serdev.ko"
		# A test loads these when it has a module on their bus.
		cp "$WORK/src/$DRIVER"/noritake-vfd-{spi,i2c,parallel}.ko "$WORK/root/lib/modules"
		for name in spi/spi i2c/busses/i2c; do
			xz -dcf "$STOCK/modules/kernel/drivers/$name"-bcm2835.ko* \
				>"$WORK/root/lib/modules/${name##*/}-bcm2835.ko"
		done
		return
	fi
	for name in serdev ldisc spi i2c parallel; do
		add_module "$WORK/src/$DRIVER/noritake-vfd-$name.ko"
	done
	! grep -qs ^CONFIG_DRM=y "$K_BUILD/.config" ||
		add_module "$WORK/src/$DRIVER/noritake-vfd-drm.ko"
	copy_sources selftests/sim/kernel selftests/sim/models
	build_module selftests/sim/kernel
	add_module "$WORK/src/selftests/sim/kernel/vfd-sim.ko"
	cp "$K_BUILD/drivers/video/fbdev/vfb.ko" "$WORK/root/lib/modules"
}

# build_guest [PROGRAM]...: a root with the driver, the tools and these of selftests/.
build_guest() {
	local root=$WORK/root build=$OUT/$K_DEBARCH userland kselftest usr lib name
	local make=(make -s -j"$JOBS") examples=$TOP/Documentation/examples

	need qemu-system-arm cpio device-tree-compiler kmod xz-utils
	userland=$("$RIG/userland" "$K_DEBARCH")
	kselftest=$("$RIG/kselftest-dir")
	say "Building the guest for the $KERNEL kernel"
	rm -rf "$root"
	cp -a "$userland/root" "$root"
	ln -sf "$userland/pixbuf.cpio" "$WORK"
	mkdir -p "$root"/{etc,lib/modules,usr/share/{consolefonts,doc}}
	cp "$RIG"/guest/* "$root"
	: >"$root/etc/modules"
	add_modules

	usr=$userland/sysroot/usr lib=lib/${K_CROSS%-}
	(
		lock "$build"
		"${make[@]}" -C "$TOP/scripts/font" O="$build/font"
		"${make[@]}" -C "$TOP/scripts/vfdctl" O="$build/vfdctl" CC="${K_CROSS}gcc" \
			CFLAGS="-O2 -isystem $usr/include -isystem $usr/include/${K_CROSS%-}" \
			LDFLAGS="-s -L$usr/$lib -Wl,-rpath-link,$userland/root/$lib"
		"${make[@]}" -C "$build" -f /dev/null VPATH="$examples" CC="${K_CROSS}gcc" \
			CFLAGS='-O2 -Wall -Wextra -Werror' bounce
		(($# == 0)) || "${make[@]}" -C "$TOP/selftests" O="$build/selftests" \
			CC="${K_CROSS}gcc" KSELFTEST="$kselftest" PROGS="$*"
	) >&2
	cp "$build"/font/*.psf "$root/usr/share/consolefonts"
	cp "$build/vfdctl/vfdctl" "$root/usr/bin"
	cp "$TOP/Documentation/raw.rst" "$root/usr/share/doc"
	cp -r "$examples" "$root/usr/share/doc"
	cp "$build/bounce" "$root/usr/share/doc/examples"
	mkdir "$root/selftests"
	for name; do
		cp "$build/selftests/bin/$name" "$root/selftests"
	done
}

# archive FIND-TEST...: print an archive of those files of the root.
archive() (
	cd "$WORK/root" && find . "$@" | cpio --quiet -o -H newc -R 0:0
)

# extras PROGRAM...: print the archives that these need beside the root, as they are slow to unpack.
extras() {
	local part parts=()

	case " $* " in
	*" vfdctl-examples "*) parts=(pango python) ;;
	*" vfdctl-text "* | *" vfdctl-notify "* | *-cost" "* | *" screenshot "*) parts=(pango) ;;
	esac
	for part in "${parts[@]}"; do
		cat "$("$RIG/extras" "$K_DEBARCH" "$part")"
	done
}

pack_guest() {
	archive >"$WORK/initrd"
	cat "$WORK/initrd" "$WORK/pixbuf.cpio" >"$WORK/initrd-pixbuf"
}

# pi_tree MODEL|controllers: print the name of the Pi's device tree with that
# model on its PL011, or with a display on each of its other controllers.
pi_tree() (
	local dtb=$WORK/$1.dtb draft=$WORK/new.dtb overlay=$WORK/dtbs/noritake-vfd
	local pl011=/soc/serial@7e201000 mini_uart=/soc/serial@7e215040 spi=/soc/spi@7e204000 gpio

	lock "$draft"
	make -sC "$TOP" O="$WORK" dtbs >&2
	cp "$STOCK/dtbs/broadcom/bcm2837-rpi-3-b.dtb" "$draft"
	if [[ $1 == controllers ]]; then
		# Raspberry Pi's own trees have this label and these chip selects.
		gpio=$(fdtget "$draft" /soc/gpio@7e200000 phandle)
		fdtput -ts "$draft" /__symbols__ spi0 $spi
		fdtput "$draft" $spi cs-gpios "$gpio" 8 1 "$gpio" 7 1
		fdtoverlay -i "$draft" -o "$draft" "$overlay"-{spi,i2c,parallel}.dtbo
		# The node that "uart1,cts" gives; fdtoverlay takes no parameters.
		fdtput -pts "$draft" $mini_uart/display compatible noritake,gu256x64d-7000
		fdtput "$draft" $mini_uart/display noritake,cts
		fdtput -r "$draft" $pl011/bluetooth
	else
		fdtoverlay -i "$draft" -o "$draft" "$overlay-uart.dtbo"
		fdtput -ts "$draft" $pl011/display compatible "noritake,$1"
		# The overlay takes the mini-UART's pins. QEMU's needs none to be the console.
		fdtput -ts "$draft" $mini_uart status okay
		fdtput -d "$draft" $mini_uart pinctrl-0 pinctrl-names
	fi
	mv "$draft" "$dtb"
	echo "$dtb"
)

# machine OPTIONS COMMAND...: set QEMU to a command line that boots the guest,
# with more kernel OPTIONS, into COMMAND. The caller adds the character devices
# "console" and "wire": the PL011 on the Pi, /dev/hvc0 elsewhere. With
# NO_WIRE=1, the Pi's PL011 is its console instead. With NO_KMEMLEAK=1, the
# debug kernel looks for no leaks.
machine() {
	local options="loglevel=5 panic=-1 fbcon=map:O console=tty0 $1" word
	local initrd=${INITRD:-$WORK/initrd}
	shift

	# Of the tests, only one gives vfdctl a BMP, whose libraries are slow to unpack.
	[[ $1 == /serve || $1 == /selftests/* && $1 != */vfdctl-formats ]] ||
		initrd=$WORK/initrd-pixbuf
	QEMU=(qemu-system-aarch64)
	case $KERNEL in
	pi) QEMU+=(-M raspi3b) ;;
	arm32) QEMU=(qemu-system-arm -cpu cortex-a15) ;;
	6.18-16k) QEMU+=(-cpu cortex-a76) ;;
	*) QEMU+=(-cpu cortex-a53) ;;
	esac
	if [[ $KERNEL == pi && ${NO_WIRE-} ]]; then
		options+=" console=ttyAMA0"
	elif [[ $KERNEL == pi ]]; then
		options+=" console=ttyS1"
		QEMU+=(-serial chardev:wire)
	else
		options+=" console=ttyAMA0"
		QEMU+=(-M virt -device virtio-serial-device -device "virtconsole,chardev=wire")
		if [[ $KERNEL == *debug ]]; then
			QEMU+=(-smp 2 -m 512)
			options+=" VFD_SLOW_KERNEL=1 kasan_multi_shot${NO_KMEMLEAK:+ kmemleak=off}"
		else
			QEMU+=(-m 256)
		fi
	fi
	options+="${VFD_COVERAGE:+ VFD_COVERAGE=1} --"
	for word; do
		options+=" \"$word\""
	done
	QEMU+=(-nodefaults -display none -no-reboot -serial chardev:console
		-kernel "$K_IMAGE" -initrd "$initrd" -append "$options")
}

# watch_guest: copy a guest's console until it ends; succeed if all went well.
watch_guest() {
	local line status=0 silence=300 lifetime deadline

	# In seconds of the host's time. The debug kernel takes minutes over one test.
	[[ $KERNEL != *debug ]] || silence=900
	silence=${SILENCE:-$silence}
	lifetime=$((6 * silence))
	deadline=$((SECONDS + lifetime))

	while ((SECONDS < deadline)); do
		IFS= read -rt "$silence" line || {
			(($? > 128)) && echo "rig: hung: no output for $silence s" ||
				echo "rig: the machine stopped"
			return 1
		}
		line=${line%$'\r'}
		case $line in
		*"rig: exit 0") return $status ;;
		*"rig: exit 1") return 1 ;;
		esac
		echo "$line"
		if [[ $line =~ $KERNEL_FAULT ]]; then
			echo "rig: the kernel reported a fault"
			status=1
		fi
	done
	echo "rig: hung: still running after $lifetime s"
	return 1
}

# boot WIRE-FILE COMMAND...: run COMMAND in the guest and print its output.
# The virt machine runs in virtual time, an instruction to a nanosecond.
boot() {
	local wire=$1 console pid status=0
	shift

	machine "" "$@"
	if [[ $KERNEL == pi ]]; then
		QEMU+=(-dtb "$(pi_tree gu256x64d-7000)")
	else
		QEMU+=(-icount "shift=0,sleep=off" -rtc clock=vm)
	fi
	exec {console}< <(exec setpriv --pdeathsig KILL "${QEMU[@]}" -chardev stdio,id=console \
		-chardev "file,id=wire,path=$wire" </dev/null 2>&1)
	pid=$!
	watch_guest <&"$console" || status=1
	kill -KILL $pid 2>/dev/null || true
	exec {console}<&-
	return $status
}

# boot_program WIRE-FILE NAME OPTION...: boot into that program of selftests/, without
# the others. They would be most of what the guest unpacks.
boot_program() {
	local INITRD=$WORK/$2.initrd status=0

	archive ! -path './selftests/*' -o -name "$2" >"$INITRD"
	extras "$2" >>"$INITRD"
	boot "$1" "/selftests/$2" "${@:3}" || status=1
	rm "$INITRD"
	return $status
}

# build_host_tool NAME: print the path of that program of selftests/sim/host.
build_host_tool() {
	local kselftest

	need libpng-dev
	kselftest=$("$RIG/kselftest-dir")
	make -s -j"$JOBS" -C "$TOP/selftests/sim/host" O="$WORK/host" KSELFTEST="$kselftest" \
		"$WORK/host/$1" >&2
	echo "$WORK/host/$1"
}
