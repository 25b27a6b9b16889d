# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Shared by the installer and the rig: paths, messages, locks and Debian packages.
# Progress goes to standard error, since many scripts print a path as a result.

set -euo pipefail
shopt -s inherit_errexit nullglob

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${VFD_CACHE:-${XDG_CACHE_HOME:-${HOME-}/.cache}/noritake-vfd}
OUT=$(realpath -m "${O:-${VFD_OUT:-$TOP/build}}")
JOBS=${JOBS:-$(nproc)}
DRIVER=drivers/auxdisplay/noritake
export DRIVER JOBS VFD_OUT=$OUT

# Kbuild gives these its own meaning, and make hands them down to everything.
unset O MAKEFLAGS MFLAGS MAKELEVEL ARCH CROSS_COMPILE KDIR

say() {
	echo "== $*" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# one_of NAME VALUE ALLOWED...
one_of() {
	local name=$1 value=$2 allowed
	shift 2
	for allowed; do
		[[ $value != "$allowed" ]] || return 0
	done
	die "$name is '$value', but must be one of: $*"
}

# lock PATH: keep other runs away from PATH until this shell or subshell ends.
lock() {
	local fd
	mkdir -p "$(dirname "$1")"
	exec {fd}>"$1.lock"
	if ! flock -n "$fd"; then
		say "Waiting for another run that uses $1"
		flock "$fd"
	fi
}

# cached FOLDER KEY COMMAND...: have COMMAND fill FOLDER, unless it has for this KEY.
cached() (
	local folder=$1 key=$2
	shift 2
	[[ ! -f $folder/.done || $(<"$folder/.done") != "$key" ]] || return 0
	lock "$folder"
	[[ ! -f $folder/.done || $(<"$folder/.done") != "$key" ]] || return 0
	mkdir -p "$folder"
	rm -f "$folder/.done"
	"$@" >&2
	echo "$key" >"$folder/.done"
)

# need PACKAGE...: install on this machine those that it lacks.
need() {
	local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get
		-o DPkg::Lock::Timeout=600)

	command -v dpkg-query >/dev/null || die "this goal needs Debian or a derivative"
	for package; do
		[[ $(dpkg-query -Wf '${db:Status-Status}\n' "$package" 2>/dev/null) == \
			installed* ]] || missing+=("$package")
	done
	((${#missing[@]})) || return 0
	say "Installing ${missing[*]}"
	((EUID == 0)) || apt=(sudo "${apt[@]}")
	"${apt[@]}" update >&2 || say "Some package lists could not be updated"
	"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

# triplet DEBIAN-ARCH
triplet() {
	case $1 in
	arm64) echo aarch64-linux-gnu ;;
	armhf) echo arm-linux-gnueabihf ;;
	amd64) echo x86_64-linux-gnu ;;
	esac
}

# need_compiler DEBIAN-ARCH: what it takes to build kernels and programs for it.
need_compiler() {
	local gcc
	gcc=gcc-$(triplet "$1")
	need make gcc libc6-dev flex bison bc rsync
	[[ $1 == "$(dpkg --print-architecture)" ]] || need "${gcc//_/-}" "libc6-dev-$1-cross"
}

# mirror SUITE-PATTERN: where this machine's apt gets such a suite of Debian.
mirror() {
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v suite="^(bookworm|trixie|forky|stable|testing)$1\$" \
			'$1 ~ suite && $2 == "main" && $3 !~ /raspb/ && !n++ { print $3 }'
}

apt_prepare() {
	local folder=$1 suite=$2 main security
	local key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'

	need debian-archive-keyring
	main=${VFD_MIRROR:-$(mirror '')}
	[[ $main ]] || die "apt knows no Debian mirror here; name one in VFD_MIRROR"
	security=$(mirror -security)
	mkdir -p "$folder"/{lists/partial,cache/archives/partial,empty}
	: >"$folder/status"
	{
		echo "deb $key $main $suite main"
		if [[ $suite == *-backports ]]; then
			echo "deb-src $key $main $suite main"
		else
			echo "deb $key ${security:-${main%/}-security} $suite-security main"
		fi
	} >"$folder/sources.list"
	say "Reading the package lists of $suite"
	apt-get "${APT_OPTIONS[@]}" --error-on=any update
}

# private_apt SUITE ARCH apt-get|apt-cache ARGUMENT...
# An apt with a state of its own, so that the machine's dpkg never hears of
# another suite or architecture. Its lists last a day: versions leave the archive.
private_apt() {
	local folder=$CACHE/apt/$1-$2 suite=$1 tool=$3
	local APT_OPTIONS=(-o "APT::Architecture=$2" -o "APT::Architectures=$2"
		-o "Dir::State::Lists=$folder/lists" -o "Dir::State::status=$folder/status"
		-o "Dir::Cache=$folder/cache" -o "Dir::Etc::SourceList=$folder/sources.list"
		-o "Dir::Etc::SourceParts=$folder/empty" -o "Dir::Etc::PreferencesParts=$folder/empty"
		-o Dir::Cache::pkgcache=pkgcache.bin -o Acquire::Languages=none
		-o Acquire::Retries=3 -o "APT::Sandbox::User=$(id -un)")
	shift 3
	cached "$folder" "$(date +%F)" apt_prepare "$folder" "$suite"
	"$tool" "${APT_OPTIONS[@]}" "$@"
}

# unpack_debs FOLDER SUITE ARCH PACKAGE...
unpack_debs() (
	local folder=$1 suite=$2 debarch=$3 deb
	shift 3
	say "Fetching $* ($debarch)"
	rm -rf "$folder/.debs"
	mkdir -p "$folder/.debs"
	cd "$folder/.debs"
	private_apt "$suite" "$debarch" apt-get download "$@" >&2
	for deb in *.deb; do
		dpkg-deb -x "$deb" "$folder"
	done
	rm -rf "$folder/.debs"
)
