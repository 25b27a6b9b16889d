# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Kernels that will not do, before the real DKMS and Kbuild of the system in $ROOT.

KERNEL_HOOK=/etc/kernel/postinst.d/dkms

# passes_over RELEASE SED-SCRIPT: a kernel with the installed one's configuration, so edited.
passes_over() {
	local installed=("$ROOT"/usr/src/linux-headers-*-"$DEBARCH") status=0
	local modules=$ROOT/lib/modules/$1

	mkdir -p "$modules/build/include"
	: >"$modules/build/Makefile"
	sed "$2" "${installed[0]}/.config" >"$modules/build/.config"
	enter "$KERNEL_HOOK $1 2>&1 | grep -c '^noritake-vfd: .*$1' | grep -x 1 &&
		{ dkms build noritake-vfd/$VERSION -k $1 || [ \$? = 77 ]; } &&
		! dkms status -k $1 | grep -E 'built|installed'" || status=$?
	rm -r "$modules"
	return $status
}

autoinstalls() {
	enter "dkms uninstall noritake-vfd/$VERSION; $KERNEL_HOOK \$(uname -r)
		dkms status | grep ': installed'"
}

# Kbuild must refuse, in one line, the lack of each option that dkms.conf asks for.
kbuild_names_each_option() {
	local source=/usr/src/noritake-vfd-$VERSION option options output

	options=$(enter "kernel_source_dir=/nowhere; . $source/dkms.conf; echo \$BUILD_EXCLUSIVE_CONFIG")
	[[ $options == *CONFIG_TTY* ]] || die "dkms.conf asks for: $options"
	for option in $options CONFIG_FB_DEVICE; do
		! output=$(enter "make -s -C /lib/modules/*/build M=$source CONFIG_FB_CORE=y \
			CONFIG_FB_DEVICE=y CONFIG_FB_SYS_FOPS= CONFIG_FB_SYSMEM_FOPS=y $option=") ||
			die "it builds without $option"
		[[ ${output%%$'\n'*} == *"built without $option, which"* ]] || die "$output"
	done
}
