# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the callers use the variables
#
# The kernels that the rig builds for QEMU's virt machine.

# describe_kernel NAME: set K_VERSION, K_CONFIGS, K_DEBARCH, K_ARCH, K_CROSS,
# K_BUILD and K_IMAGE. The kernel named "custom" is the tree in KSRC.
describe_kernel() {
	K_VERSION=6.12 K_DEBARCH=arm64 K_ARCH=arm64 K_BUILD=$CACHE/kernel/$1
	one_of "the kernel" "$1" 6.12 debug 6.1 6.1-debug newest 6.18-16k arm32 ${KSRC:+custom}
	case $1 in
	6.12) K_CONFIGS=(base drm 4k gcov) ;;
	debug) K_CONFIGS=(base drm 4k debug) ;;
	6.1) K_CONFIGS=(base 4k) K_VERSION=6.1 ;;
	6.1-debug) K_CONFIGS=(base 4k debug) K_VERSION=6.1 ;;
	newest) K_CONFIGS=(base drm 4k) K_VERSION=newest ;;
	6.18-16k) K_CONFIGS=(base drm 16k) K_VERSION=6.18 ;;
	arm32) K_CONFIGS=(base drm arm32) K_DEBARCH=armhf K_ARCH=arm ;;
	custom)
		[[ -f $KSRC/Kbuild && -d $KSRC/init ]] || die "KSRC: $KSRC is no Linux source tree"
		K_CONFIGS=(base drm 4k) K_VERSION=custom
		K_BUILD+=-$(realpath "$KSRC" | cksum | cut -d' ' -f1)
		;;
	esac
	K_CROSS=$(triplet $K_DEBARCH)-
	K_IMAGE=$K_BUILD/arch/$K_ARCH/boot/Image
	# QEMU loads a 32-bit kernel where only a compressed one can run.
	[[ $K_ARCH != arm ]] || K_IMAGE=${K_IMAGE%/*}/zImage
}

kernel_source() {
	if [[ $K_VERSION == custom ]]; then
		realpath "$KSRC"
	else
		"$RIG/kernel-source" "$K_VERSION"
	fi
}

# kmake DIR ARGUMENT...: run Kbuild for the described kernel's architecture.
# Nothing here needs pahole, and Kbuild warns if one turns up after the kernel is built.
kmake() {
	make --no-print-directory -j"$JOBS" ARCH="$K_ARCH" CROSS_COMPILE="$K_CROSS" PAHOLE=none -C "$@"
}

# configure SOURCE BUILD FRAGMENT...: tinyconfig plus the fragments, all of
# whose lines must hold in the result if the tree knows their symbol. A later
# line overrides an earlier one.
configure() {
	local source=$1 build=$2 lost line symbol
	shift 2
	mkdir -p "$build"
	cat "$source"/kernel/configs/tiny*.config "$@" |
		sed -E 's/^# (CONFIG_\w+) is not set/\1=n/' | grep ^CONFIG_ | tac |
		awk -F= '!seen[$1]++' | tac >"$build/wanted.config"
	kmake "$source" -s O="$build" KCONFIG_ALLCONFIG="$build/wanted.config" allnoconfig
	lost=$(grep -hxFf "$build/wanted.config" "$@" | awk -F= '
		NR == FNR { have[$1] = $2; next }
		$2 != ($1 in have ? have[$1] : "n")' "$build/.config" -)
	for line in $lost; do
		symbol=${line%=*}
		! grep -rqE --include='Kconfig*' "^(menu)?config ${symbol#CONFIG_}\$" "$source" ||
			die "the kernel's configuration lacks $line"
		say "This kernel has no $symbol"
	done
}
