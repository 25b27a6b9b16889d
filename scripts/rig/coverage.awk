# SPDX-License-Identifier: GPL-2.0-only
#
# Merge gcov's listings of the files under "driver" into a table, and write the
# lines that never ran to the file "missed".

BEGIN { FS = ":" }

$2 + 0 == 0 && $3 == "Source" {
	at = index($4, driver)
	file = at ? substr($4, at + length(driver)) : $4 ~ /^(\/|\.\/(arch|include)\/)/ ? "" : $4
}

file != "" && $1 ~ /^ *([0-9]+\*?|#####)$/ {
	line = file ":" $2 + 0
	ran[line] += $1 !~ /#/
	text[line] = substr($0, length($1 $2) + 3)
}

function row(name, covered, lines) {
	return sprintf("%-28s %5d of %5d %6.1f %%", name, covered, lines, 100 * covered / lines)
}

END {
	to_missed = "sort -t: -k1,1 -k2,2n >'" missed "'"
	printf "" | to_missed
	for (line in ran) {
		split(line, part, ":")
		lines[part[1]]++
		covered[part[1]] += ran[line] > 0
		all_lines++
		all_covered += ran[line] > 0
		if (!ran[line])
			print line ":" text[line] | to_missed
	}
	if (!all_lines) {
		print "No guest sent any counts" >"/dev/stderr"
		exit 1
	}
	for (file in lines)
		print row(file, covered[file], lines[file]) | "sort"
	close("sort")
	print row("Total", all_covered, all_lines)
}
