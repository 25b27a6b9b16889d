# SPDX-License-Identifier: GPL-2.0-only
#
# Holds the driver, or with "-v program=vfdctl" that tool, to the layout in
# Documentation/architecture.rst. Each line of input is a file and then "F" (it
# exists), "I PATH" (it includes), "D SYMBOL" (it defines) or "U SYMBOL" (it uses).

BEGIN {
	MOST_AT_TOP = 10

	if (program == "vfdctl") {
		MOST_IN_FOLDER = 16
		LARGEST_CIRCLE = 1

		below[""] = "check draw store system parts image lib"
		below["check"] = "draw store system parts image lib"
		below["draw"] = "system parts image lib"
		below["store"] = "system parts image lib"
		below["system"] = "parts image lib"
		below["parts"] = "lib"
		below["image"] = "lib"
	} else {
		LARGEST_CIRCLE = 3

		below["bus"] = "probe"
		below["drm"] = "nodes display"
		below["probe"] = "nodes display link text plan chips"
		below["nodes"] = "display text"
		below["display"] = "link plan chips"
		below["link"] = "chips"
		below["plan"] = "chips"
	}
}

# The first folder of a path, so that a subfolder is on its parent's floor
function floor_of(file) {
	return file ~ /\// ? substr(file, 1, index(file, "/") - 1) : ""
}

# The path of the header that a file includes by the given name
function resolve(file, name) {
	sub(/[^\/]*$/, "", file)
	while (file != "" && sub(/^\.\.\//, "", name))
		sub(/[^\/]*\/$/, "", file)
	return file name
}

# The files at the top are helpers in the driver, but in vfdctl they are main().
function may_call(from, to) {
	if (to == "")
		return from == "" || program != "vfdctl"
	return to == from || index(" " below[from] " ", " " to " ")
}

# Each of the driver's folders has one header for its callers.
function may_include(from, header,    to) {
	to = floor_of(header)
	if (to == from || to == "" || to == "uapi")
		return 1
	return may_call(from, to) && (program == "vfdctl" || header == to "/" to ".h")
}

function fail(message) {
	print message
	failed = 1
}

{
	sub(/^\.\//, "", $1)
	from = floor_of($1)
}

$2 == "F" {
	files[$1]
	count[from]++
}

$2 == "I" && !may_include(from, resolve($1, $3)) {
	fail($1 " may not include " resolve($1, $3))
}

# Each module has its own init_module and the like, which no other file uses.
$2 == "D" { home[$3] = $1 }
$2 == "U" { uses[$1, $3] }

END {
	if (count[""] > MOST_AT_TOP)
		fail(count[""] " source files are at the top, where " MOST_AT_TOP " may be")
	for (name in count)
		if (MOST_IN_FOLDER && count[name] > MOST_IN_FOLDER)
			fail(count[name] " source files are in " name ", where " MOST_IN_FOLDER " may be")

	for (use in uses) {
		split(use, part, SUBSEP)
		if (!(part[2] in home))
			continue
		reaches[part[1], home[part[2]]]
		if (!may_call(floor_of(part[1]), floor_of(home[part[2]])))
			fail(part[1] " may not use " part[2] " of " home[part[2]])
	}

	for (via in files)
		for (a in files)
			if ((a, via) in reaches)
				for (b in files)
					if ((via, b) in reaches)
						reaches[a, b]

	for (a in files) {
		circle = ""
		size = 0
		for (b in files) {
			if (!(b in seen) && (a, b) in reaches && (b, a) in reaches) {
				seen[b]
				circle = circle " " b
				size++
			}
		}
		if (size > LARGEST_CIRCLE)
			fail(size " files call one another in a circle:" circle)
	}

	exit failed
}
