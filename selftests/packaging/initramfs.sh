# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The manual's lines for a display that works before the root file system is mounted.

# add_to_initramfs FOLDER SCRIPT: give initramfs-tools that script, for hooks or scripts/.
add_to_initramfs() {
	# shellcheck disable=SC2016 # for that script
	printf '#!/bin/sh\n[ "$1" != prereqs ] || exit 0\n%s\n' "$2" |
		install -D /dev/stdin "$ROOT/etc/initramfs-tools/$1/serve"
}

# The boot stops where cryptsetup would ask for the passphrase, and takes commands there.
make_initramfs() {
	local release=("$ROOT"/lib/modules/*) lines

	lines=$(sed -n 's/^  \(.*initramfs.*\)/\1/p' "$TOP/Documentation/install.rst" |
		sed -n 's/sudo //p')
	[[ $lines == *update-initramfs* ]] || die "the manual has lost its lines"
	cp "$TESTS/serve" "$ROOT/srv/early"
	add_to_initramfs scripts/local-top /srv/early
	add_to_initramfs hooks '. /usr/share/initramfs-tools/hook-functions
		copy_exec /bin/bash && copy_exec /bin/setfont && copy_file script /srv/early'
	# Only an image that exists is updated.
	: >"$ROOT/boot/initrd.img-${release[0]##*/}"
	enter "$lines"
	mv "$ROOT/boot/initrd.img-${release[0]##*/}" "$WORK/initrd"
}

early_prompt_shows() {
	guest '! grep ext4 /proc/mounts'
	guest "printf 'Please unlock disk root: ' >/dev/console"
	guest 'grep -q "unlock disk" /dev/vcs1'
	console_has_size '8 32'
	glass_shows_console
}
