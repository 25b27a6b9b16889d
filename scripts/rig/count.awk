# SPDX-License-Identifier: GPL-2.0-only
#
# Print "passed failed skipped" for one program's TAP output. A program that
# ran nothing, stopped short of its plan or ended with a bad status has failed
# once, if none of its tests did.

/^1\.\.[0-9]+/ { planned += substr($1, 4) }
/^ok [0-9]+ .*# SKIP/ { skipped++; next }
/^ok [0-9]+ / { passed++ }
/^not ok [0-9]+ / { failed++ }

END {
	if (!failed && (status || !planned || passed + skipped != planned))
		failed = 1
	print passed + 0, failed + 0, skipped + 0
}
