# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Counting results. A tally is a file with lines of "passed failed skipped name".

# summarise TALLY...: name what failed, print the sums, and fail if anything did.
summarise() {
	awk '{ passed += $1; failed += $2; skipped += $3 }
	$2 { $1 = $2 = $3 = ""; sub(/^ */, ""); print "# Failed: " $0 }
	END {
		printf "%d passed, %d failed", passed, failed
		print skipped ? ", " skipped " skipped" : ""
		exit failed || !(passed + skipped)
	}' "$@"
}

# check TALLY NAME COMMAND...: count a command as one test.
check() {
	local tally=$1 name=$2 status
	shift 2

	say "$name"
	# In a condition, bash would go on past a step of COMMAND that fails.
	set +e
	(
		set -e
		"$@"
	)
	status=$?
	set -e
	echo "$((status == 0)) $((status != 0)) 0 $name" >>"$tally"
}

# suite TALLY NAME COMMAND...: run a command that keeps a tally, and add that to ours.
suite() {
	local tally=$1 name=$2 part=$1.part
	shift 2

	: >"$part"
	if ! TALLY=$part "$@" && ! grep -q '^[0-9]* [1-9]' "$part"; then
		echo "0 1 0 $name" >>"$part"
	fi
	cat "$part" >>"$tally"
	rm "$part"
}

# new_tally NAME: print the name of an empty tally, the caller's if it gave one.
new_tally() {
	local tally=${TALLY:-$OUT/$1.tally}

	mkdir -p "$OUT"
	: >"$tally"
	echo "$tally"
}
