# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# "make install" as a packager runs it: without root, and with nothing writable but DESTDIR.

# packager VARIABLE=VALUE...: install into $destdir, from sources that cannot be written.
packager() {
	local top

	top=$(mktemp -d)
	# shellcheck disable=SC2064 # the folder is known now
	trap "rm -rf '$top'" EXIT
	destdir=$top/dest
	chmod 755 "$top"
	export_sources "$top/source"
	chmod -R a+rX "$top/source"
	install -d -o nobody "$destdir" "$top/tmp"
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount sh -ec 'mount --bind "$0" "$0"; mount -o remount,bind,ro /; exec "$@"' "$top" \
		setpriv --reuid=nobody --regid=nogroup --clear-groups env -i PATH="$PATH" \
		TMPDIR="$top/tmp" make -s -C "$top/source" install DESTDIR="$destdir" "$@"
	rmdir "$top/tmp"
}

# lays_out FOLDER: all that was installed is in that one.
lays_out() {
	(cd "$destdir$1" && ls bin/vfdctl lib/udev/{noritake-vfd,rules.d/90-noritake-vfd.rules} \
		lib/systemd/system/noritake-vfd-console.service share/terminfo/n/noritake-vfd \
		share/noritake-vfd/noritake-vfd-uart.dtbo share/consolefonts/noritake-6x8.psf \
		share/doc/noritake-vfd/{parts.rst,images/{demo.png,wiring-ttl-7003.svg}} \
		share/doc/noritake-vfd/ABI/testing/sysfs-class-noritake-vfd \
		"src/noritake-vfd-$VERSION"/{dkms.conf,Kbuild} >/dev/null)
	! find "$destdir" -type f ! -path "$destdir$1/*" | grep . || die "those are outside $1"
	! grep -rlF "$destdir" "$destdir" || die "those name DESTDIR"
}

destdir_takes_a_prefix() {
	packager PREFIX="$1"
	lays_out "$1"
}

destdir_takes_the_flags() {
	local vfdctl

	packager PREFIX=/usr CC='gcc -Wl,-soname,from-cc' CFLAGS='-O1 -frecord-gcc-switches' \
		LDFLAGS=-Wl,-rpath,/from-ldflags
	vfdctl=$(readelf -d -p .GCC.command.line "$destdir/usr/bin/vfdctl")
	[[ $vfdctl == *from-cc*from-ldflags*\ -O1\ * ]] || die "$vfdctl"
}

destdir_is_no_way_to_uninstall() {
	[[ $(make -s -C "$TOP" uninstall DESTDIR=/nowhere 2>&1) == *'a package manager'* ]]
}
