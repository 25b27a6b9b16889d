# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What the installer tells machines that the emulator cannot be.

# pretend RELEASE BITS [KERNEL]...: make $fake a Pi 4 with Raspberry Pi OS that runs
# that release, and has the headers of those kernels.
pretend() {
	local kernel

	fake=$WORK/fake
	rm -rf "$fake"
	cp -a "$WORK/staged" "$fake"
	mkdir -p "$fake"/{bin,boot/firmware,sys/firmware/devicetree/base}
	: >"$fake/boot/firmware/config.txt"
	printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >"$fake/sys/firmware/devicetree/base/compatible"
	# shellcheck disable=SC2016 # for the stand-ins
	{
		printf '#!/bin/sh\n[ "$1" = -r ] && echo %s || echo aarch64\n' "$1" >"$fake/bin/uname"
		printf '#!/bin/sh\n[ "$1" = status ] || echo "built $4"\n' >"$fake/bin/dkms"
	}
	printf '#!/bin/sh\necho %s\n' "$2" >"$fake/bin/getconf"
	chmod +x "$fake"/bin/*
	for kernel in "${@:3}"; do
		install -D /dev/null "$fake/lib/modules/$kernel/build/Makefile"
	done
}

# says STATUS COMMAND PATTERN: what setup does there.
says() {
	local output status=0

	output=$(PATH=$fake/bin:$PATH DPKG_ROOT=$fake "$fake/usr/share/noritake-vfd/setup" "$2" 2>&1) ||
		status=$?
	# shellcheck disable=SC2053 # a pattern
	[[ $status == "$1" && ${output//$'\n'/ } == $3 ]] || die "status $status, and: $output"
}

# refusal_says TEXT RELEASE BITS [KERNEL]...: "make install" stops; the package only says it.
refusal_says() {
	pretend "${@:2}"
	says 1 check "*$1*"
	says 0 add "*$1*"
}

advises_32_bits_only_if_they_boot() {
	pretend 6.12.9+rpt-rpi-v8 32 6.12.9+rpt-rpi-v7
	: >"$fake/boot/firmware/kernel7.img"
	says 1 check '!(*arm_64bit*)'
	: >"$fake/boot/firmware/kernel7l.img"
	says 1 check '*arm_64bit=0*'
	echo brcm,bcm2712 >"$fake/sys/firmware/devicetree/base/compatible"
	says 1 check '!(*arm_64bit*)'
}

builds_for_every_flavour() {
	pretend 6.12.9+rpt-rpi-v8 64 6.12.{8,9,10}+rpt-rpi-{v8,2712}
	says 0 add 'built 6.12.10+rpt-rpi-v8 built 6.12.10+rpt-rpi-2712 built 6.12.9+rpt-rpi-v8 nori*'
}

passes_over_an_old_kernel() {
	pretend 6.1.0-rpi7-rpi-v8 64 6.1.0-rpi7-rpi-{v8,2712} 6.12.9+rpt-rpi-v8
	says 0 check ''
	says 0 add 'built 6.12.9+rpt-rpi-v8 noritake-vfd: * works after a reboot*'
}

accepts_older_kernels() {
	local release

	for release in 6.6.74+rpt-rpi-v8 6.8.0-1010-raspi 6.1.0-42-arm64; do
		pretend $release 64 $release
		install -D /dev/null "$fake/lib/modules/$release/source/include/linux/cleanup.h"
		says 0 check ''
		says 0 add "built $release *"
	done
}

names_a_missing_option() {
	local release=6.17.1-300.fc43.aarch64 config

	pretend $release 64 $release
	config=$fake/lib/modules/$release/build/.config
	printf 'CONFIG_%s=y\n' TTY INPUT GPIOLIB BACKLIGHT_CLASS_DEVICE BITREVERSE \
		FB_{CORE,DEFERRED_IO,SYSMEM_FOPS} FB_SYS_{FILLRECT,COPYAREA,IMAGEBLIT} >"$config"
	says 1 check "noritake-vfd: Linux $release was built without CONFIG_FB_DEVICE, * needs."
	says 0 add 'noritake-vfd: * without CONFIG_FB_DEVICE, *'
	cp -r "$fake"/lib/modules/{$release,${release/17/18}}
	echo CONFIG_FB_DEVICE=y >>"$config"
	says 0 check ''
	says 0 add "*Linux ${release/17/18} was built without*stays dark*built $release *"
}

# be_volumio RELEASE [KERNEL]
be_volumio() {
	pretend "$1" 64 "${@:2}"
	install -D /dev/stdin "$fake/etc/os-release" <<<'VOLUMIO_VERSION="4.0"'
	: >"$fake/etc/rpi-issue"
	mv "$fake/boot/firmware/config.txt" "$fake/boot"
	echo 'include userconfig.txt' >"$fake/boot/config.txt"
	: >"$fake/boot/userconfig.txt"
}

advises_volumio() {
	be_volumio 5.10.92-v7l+
	says 1 check '*Update Volumio from its settings*'
	says 1 check '!(*upgrade*)'
	be_volumio 6.6.62-v8+
	says 1 check '*sudo volumio kernelsource'

	be_volumio 6.6.62-v8+ 6.6.62-v8+
	says 0 add '*End */boot/userconfig.txt with*'
	echo dtoverlay=noritake-vfd-uart >"$fake/boot/userconfig.txt"
	says 0 add 'built 6.6.62-v8+'
	mv "$fake"/boot/{userconfig,config}.txt
	says 0 add "*config.txt:1 will be lost at Volumio's next update*userconfig.txt*"
}

overlays_of_fake() {
	find "$fake"/{boot,etc} -name '*noritake-vfd-uart*' -printf '%p\n' |
		sed "s|^$fake/||; s|^boot/firmware/||; s|noritake-vfd-uart.dtbo||" | sort | xargs
}

# copies_to PREFIXES CONFIG [FILE]...: where the overlays go, with those files beside config.txt.
copies_to() {
	local file

	pretend 6.12.9+rpt-rpi-v8 64 6.12.9+rpt-rpi-v8
	mkdir "$fake/etc"
	printf '%b\n[all]\ndtoverlay=noritake-vfd-uart\n' "$2" >"$fake/boot/firmware/config.txt"
	for file in "${@:3}"; do
		install -D /dev/null "$fake/boot/firmware/$file"
	done
	says 0 add 'built 6.12.9+rpt-rpi-v8'
	[[ $(overlays_of_fake) == "$1" ]] || die "$2: the overlays are in: $(overlays_of_fake)"
	says 0 remove '*still names*'
	[[ -z $(overlays_of_fake) ]] || die "$2: overlays are left in: $(overlays_of_fake)"
}

follows_the_prefixes() {
	copies_to overlays/ os_prefix=a/ a/overlays/other.dtbo
	copies_to a/overlays/ 'os_prefix=b/\r\nos_prefix=a/\r' {a,b}/overlays/README
	copies_to test-overlays/ os_prefix=test- test-overlays/README
	copies_to 'a/overlays/ overlays/' '[gpio4=0]\nos_prefix=a/' a/overlays/README
	copies_to 'overlays/ upstream/overlays/' upstream_kernel=1 upstream/overlays/README
	copies_to mine/ overlay_prefix=mine/
	copies_to mine- overlay_prefix=mine-
	copies_to mine/ 'os_prefix=a/\noverlay_prefix=mine/' a/overlays/README
	copies_to a/mine/ 'os_prefix=a/\noverlay_prefix=mine/' a/mine/README

	echo console=serial0 >"$fake/boot/firmware/a/cmdline.txt"
	says 0 add '*/a/cmdline.txt has console=serial0*'
	mv "$fake"/boot/firmware/{a/,}mine
	install -D /dev/null "$fake/boot/firmware/a/mine/README"
	[[ $("$fake/usr/bin/vfdctl" config --root "$fake") == *'not in '*/a/mine/.* ]]
	: >"$fake/boot/firmware/config.txt"
	says 0 remove ''
	[[ -z $(overlays_of_fake) ]] || die "overlays are left in: $(overlays_of_fake)"
}

serves_flash_kernel() {
	local boot config='[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/'

	copies_to current/overlays/ "$config" current/overlays/README
	copies_to 'current/overlays/ new/overlays/' "$config" {current,new}/overlays/README
	boot=$fake/boot/firmware
	mkdir -p "$fake/etc/flash-kernel/dtbs"
	says 0 add 'built 6.12.9+rpt-rpi-v8'
	diff -r "$fake/etc/flash-kernel/dtbs/overlays" "$boot/current/overlays" -x README

	# The new kernel has passed its trial boot.
	mv "$boot"/{current,old}
	mv "$boot"/{new,current}
	says 0 remove '*still names*'
	[[ -z $(overlays_of_fake) ]] || die "overlays are left in: $(overlays_of_fake)"
	rmdir "$fake/etc/flash-kernel/dtbs"
}

reads_the_firmwares_files() {
	local boot

	pretend 6.12.9+rpt-rpi-v8 64 6.12.9+rpt-rpi-v8
	boot=$fake/boot/firmware
	echo 'console=tty1 rootwait' >"$boot/cmdline.txt"
	printf '[none]\r\ndtoverlay=noritake-vfd-uart\r\n' >"$boot/config.txt"
	says 0 add '*is under ?none?*lines such as these*'

	printf 'include vfd.txt\r\n' >"$boot/config.txt"
	printf 'dtoverlay=noritake-vfd-uart\r\n' >"$boot/vfd.txt"
	says 0 add 'built 6.12.9+rpt-rpi-v8'

	printf 'dtparam=model=GU-7000\r\ncmdline=other.txt\r\n' >>"$boot/config.txt"
	printf 'console=ttyAMA0\r\n' >"$boot/other.txt"
	says 0 add "*other.txt has console=ttyAMA0, *config.txt:2: there is no model 'GU-7000'*"
	says 0 remove '*still names*'
}

advises_a_pc() {
	local variable=sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c

	pretend 6.1.0-28-amd64 64 {6.1.0-28,6.12.9+deb12}-amd64
	rm -r "$fake"/{boot/firmware,sys/firmware/devicetree}
	install -D /dev/stdin "$fake/bin/mokutil" <<<$'#!/bin/sh\necho is not enrolled'
	printf '\6\0\0\0\0' | install -D /dev/stdin "$fake/$variable"
	says 0 add 'built 6.12.9+deb12-amd64 *after a reboot*vfdctl attach*/etc/noritake-vfd.conf*'
	says 0 add '!(*config.txt*|*Secure Boot*)'

	printf '\6\0\0\0\1' >"$fake/$variable"
	says 0 add '*Secure Boot*mokutil --import /var/lib/dkms/mok.pub*'
	sed -i s/not/already/ "$fake/bin/mokutil"
	says 0 add '!(*Secure Boot*)'
}
