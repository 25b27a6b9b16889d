# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What the installer tells machines that the emulator cannot be.

# pretend RELEASE BITS: make $fake an empty Raspberry Pi OS that runs that kernel.
pretend() {
	fake=$WORK/fake
	rm -rf "$fake"
	mkdir -p "$fake"/{bin,boot/firmware}
	: >"$fake/boot/firmware/config.txt"
	cp "$PACKAGING/setup" "$fake"
	: >"$fake/noritake-vfd-uart.dtbo"
	# shellcheck disable=SC2016 # for the stand-in
	printf '#!/bin/sh\n[ "$1" = -r ] && echo %s || echo aarch64\n' "$1" >"$fake/bin/uname"
	printf '#!/bin/sh\necho %s\n' "$2" >"$fake/bin/getconf"
	chmod +x "$fake"/bin/*
}

setup() {
	PATH=$fake/bin:$PATH DPKG_ROOT=$fake "$fake/setup" "$1" 2>&1
}

# refusal_says RELEASE BITS TEXT
refusal_says() {
	local output
	pretend "$1" "$2"
	! output=$(setup kernels) || die "it found headers: $output"
	[[ $output == *"$3"* ]] || die "no \"$3\" in: $output"
}

builds_for_waiting_kernels() {
	local kernel
	pretend 6.12.9+rpt-rpi-v8 64
	for kernel in 6.12.{8,9,10}+rpt-rpi-{v8,2712}; do
		install -D /dev/null "$fake/lib/modules/$kernel/build/Makefile"
	done
	[[ $(setup kernels | xargs) == '6.12.9+rpt-rpi-v8 6.12.10+rpt-rpi-v8' ]]
}

# The guest's own cmdline.txt has the clash.
no_clash_no_warning() {
	pretend 6.12.9+rpt-rpi-v8 64
	echo 'console=tty1 rootwait' >"$fake/boot/firmware/cmdline.txt"
	[[ $(setup add) != *cmdline.txt* && -f $fake/boot/firmware/overlays/noritake-vfd-uart.dtbo ]]
}
