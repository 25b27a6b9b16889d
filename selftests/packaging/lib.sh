# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Shared by the tests of installing, which use both the installer and the rig.

# shellcheck source=scripts/rig/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../scripts/rig/lib.sh"
# shellcheck source=scripts/packaging/lib.sh
. "$TOP/scripts/packaging/lib.sh"

# shellcheck disable=SC2034 # the tests use it
TESTS=$TOP/selftests/packaging

# manual_line TEXT [PAGE]: the one command that holds TEXT, joined into one line.
# The page is programs.rst unless another is given.
manual_line() {
	local line

	line=$(sed ':more; /\\$/ { N; s/\\\n *//; b more }' \
		"${2:-$TOP/Documentation/programs.rst}" | grep '^  ' | grep -Fe "$1")
	[[ $line != *$'\n'* ]] || die "several lines of the manual have $1"
	echo "${line#  }"
}
