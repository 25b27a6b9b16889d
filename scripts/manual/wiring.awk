# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: awk -v folder=FOLDER -f wiring.awk wiring.rst
#
# Draws each "images/wiring-NAME.svg" of the page from the table that follows it, under its
# alternative text as a title. The columns are the host, the wire, the module and a parameter.
# The first two rows are the supply and the ground. A later row whose host is "ground" or
# "supply" ties a pin to that. The tables "Chip" and "Line" give the shifters and the pull-ups.

BEGIN {
	WIDTH = 820; MARGIN = 20; TOP = 112; PITCH = 42
	HOST_EDGE = 170; GROUND_LINK = 184; PULL_UP = 210
	CHIP_LEFT = 324; CHIP_RIGHT = 476; MODULE_EDGE = 620
	INK = "#1a1a1a"; FAINT = "#555"; RED = "#c01c28"; BLUE = "#1a5fb4"; GREEN = "#16713c"

	# The header pin of each GPIO line, from GPIO 0 on
	for (i = split("27 28 3 5 7 29 31 26 24 21 19 23 32 33 8 10 36 11 12 35 38 40 15 16 18 22 37 13",
		       pins, " "); i; i--)
		header_pin["GPIO" (i - 1)] = pins[i]
}

function fail(message) {
	printf "%s:%d: %s\n", FILENAME, FNR, message >"/dev/stderr"
	failed = 1
	exit 1
}

# Reading the page

# Each arrow becomes one byte, so that columns line up in an awk that knows no UTF-8.
function cut_cells(line,    i, start, cell) {
	gsub(/→/, ">", line); gsub(/←/, "<", line); gsub(/↔/, "~", line); gsub(/—/, "-", line)
	start = 1
	for (i = 1; i <= columns; i++) {
		cell = substr(line, start, length(rule[i]))
		gsub(/``|^ +| +$/, "", cell)
		cells[rows, i] = cell
		start += length(rule[i]) + 1
	}
}

function end_table(    row) {
	if (file != "")
		draw_picture()
	for (row = 1; row <= rows; row++) {
		if (cells[0, 1] == "Chip") {
			chip_supply[cells[row, 1]] = cells[row, 2]
			chip_direction[cells[row, 1]] = cells[row, 3]
			chip_job[cells[row, 1]] = cells[row, 4]
		} else if (cells[0, 1] == "Line") {
			pulled_up[cells[row, 2]] = 1
		}
	}
	file = ""
}

/^\.\. image:: images\/wiring-/ {
	if (file != "")
		fail("the last picture has no table")
	file = folder "/" substr($3, length("images/") + 1)
}

$1 == ":alt:" {
	title = substr($0, index($0, $2))
}

/^=+( =+)+$/ {
	if (++rules == 1) {
		columns = split($0, rule, " ")
		rows = -1
	} else if (rules == 3) {
		rules = 0
		end_table()
	}
	next
}

rules {
	rows++
	cut_cells($0)
}

END {
	if (!failed && file != "")
		fail("the last picture has no table")
}

# Shapes

function label(x, y, anchor, style, words) {
	gsub(/&/, "\\&amp;", words); gsub(/</, "\\&lt;", words)
	printf "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\"%s>%s</text>\n", x, y, anchor, style,
	       words >file
}

function bold() {
	return " font-weight=\"bold\""
}

function small(colour) {
	return " font-size=\"12\" fill=\"" colour "\""
}

function box(left, top, right, bottom, fill) {
	printf "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" rx=\"5\" fill=\"%s\" stroke=\"%s\"/>\n",
	       left, top, right - left, bottom - top, fill, FAINT >file
}

function stroke(path, colour, dashed) {
	printf "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"2\"%s/>\n", path, colour,
	       (dashed ? " stroke-dasharray=\"7 4\"" : "") >file
}

function junction(x, y, colour) {
	printf "<circle cx=\"%d\" cy=\"%d\" r=\"4\" fill=\"%s\"/>\n", x, y, colour >file
}

# The tip is at x. A positive length points to the right.
function arrowhead(x, y, size, colour) {
	printf "<path d=\"M%d %d l%d -6 v12 z\" fill=\"%s\"/>\n", x, y, -size, colour >file
}

function wire(left, right, y, direction, colour, dashed) {
	stroke("M" left " " y " H" right, colour, dashed)
	if (direction ~ /[>~]/)
		arrowhead(right, y, 12, colour)
	if (direction ~ /[<~]/)
		arrowhead(left, y, -12, colour)
}

# Parts of a picture

# A module's pin is on the connector that heads its column, unless it names another.
function connector_of(row,    cell) {
	cell = cells[row, 3]

	return sub(/ [0-9]+ [^ ]+$/, "", cell) ? cell : cells[0, 3]
}

# The gaps leave room for the host's name and ground, and for the name of a further connector.
function y_of(row) {
	if (row <= 3)
		return TOP + (row == 3 ? 4 : row - 1) * PITCH

	return y_of(row - 1) + (connector_of(row) == connector_of(row - 1) ? 1 : 2) * PITCH
}

function chip_of(row) {
	return row > 2 && row <= rows ? substr(cells[row, 2], 3) : ""
}

# A cell is "[CONNECTOR] [NUMBER] NAME". The number goes next to the wire.
function draw_pin(cell, y, edge, inwards,    word, count, anchor) {
	count = split(cell, word, " ")
	anchor = inwards > 0 ? "start" : "end"
	if (count > 1)
		label(edge + inwards * 18, y + 5, "middle", bold(), word[count - 1])
	label(edge + inwards * (count > 1 ? 40 : 12), y + 5, anchor, "", word[count])
}

# Each connector has a box of its own, since two of them can have the same pin numbers.
function draw_module(    first, last, row) {
	for (first = 1; first <= rows; first = last + 1) {
		for (last = first; last < rows && connector_of(last + 1) == connector_of(first); last++)
			;
		box(MODULE_EDGE, y_of(first) - 50, WIDTH - MARGIN, y_of(last) + 22, "#ddf4ec")
		label(MODULE_EDGE + 10, y_of(first) - 30, "start", bold(), connector_of(first))
	}
	label(WIDTH - MARGIN, TOP - 56, "end", small(FAINT), "on the module")
	for (row = 1; row <= rows; row++)
		draw_pin(cells[row, 3], y_of(row), MODULE_EDGE, 1)
}

function draw_power(    y, host_ground, supply) {
	supply = cells[1, 1]
	if (!sub(/ supply$/, "", supply) || cells[2, 1] !~ /GND$/)
		fail("a picture's table must begin with the supply and the ground")

	y = y_of(1)
	box(MARGIN, y - 18, HOST_EDGE, y + PITCH + 18, "#fde8e8")
	label(MARGIN + 10, y + PITCH / 2 + 5, "start", bold(), cells[1, 1])
	label(HOST_EDGE - 14, y + 5, "middle", bold(), "+")
	label(HOST_EDGE - 14, y + PITCH + 5, "middle", bold(), "−")
	wire(HOST_EDGE, MODULE_EDGE, y, "-", RED)
	label((CHIP_LEFT + CHIP_RIGHT) / 2, y - 7, "middle", small(RED), "+" supply)

	y = y_of(2)
	host_ground = y_of(3) - PITCH
	wire(HOST_EDGE, MODULE_EDGE, y, "-", INK)
	label((CHIP_LEFT + CHIP_RIGHT) / 2, y - 7, "middle", small(INK), "ground")
	stroke("M" HOST_EDGE " " host_ground " H" GROUND_LINK " V" y, INK)
	junction(GROUND_LINK, y, INK)
	draw_pin(cells[2, 1], host_ground, HOST_EDGE, -1)

	return supply
}

function draw_pull_up(y) {
	junction(PULL_UP, y, INK)
	stroke("M" PULL_UP " " y " v-6 h-4 v-16 h8 v16 h-4 m0 -16 v-6 m-7 0 h14", INK)
	label(PULL_UP + 11, y - 13, "start", small(INK), "4.7 kΩ to 3.3 V")
}

# Return where the tied pin's wire begins.
function draw_tie(y, to, supply, end,    x) {
	x = end - 50
	if (to == "ground")
		stroke("M" x " " y " v6 m-9 0 h18 m-15 4 h12 m-9 4 h6", INK)
	else
		stroke("M" x " " y " v-10 m-8 0 h16", RED)
	label(x - 14, y + 5, "end", small(to == "ground" ? INK : RED),
	      to == "ground" ? "ground" : "+" supply)

	return x
}

# A slip here would put 5 V on a Pi, so the page must agree with itself.
function check_signal(row, direction, chip,    word) {
	split(cells[row, 1], word, " ")
	if (direction !~ /^[-<>~]$/)
		fail(cells[row, 3] " has no direction")
	if (word[2] ~ /^GPIO/ && header_pin[word[2]] != word[1])
		fail(word[2] " is not on header pin " word[1])
	if (word[2] ~ /^GPIO/ && chip == "")
		fail(word[2] " has no level shifter")
	if (chip != "" && chip_direction[chip] != "~" && chip_direction[chip] != direction)
		fail("the table of chips has no " chip " in the direction of " cells[row, 3])
}

function draw_signal(row, supply,    y, host, direction, chip, parameter, colour, left, word) {
	y = y_of(row); host = cells[row, 1]; parameter = cells[row, 4]
	direction = substr(cells[row, 2], 1, 1); chip = chip_of(row)
	check_signal(row, direction, chip)
	colour = direction == "<" ? GREEN : direction != "-" ? BLUE : host == "supply" ? RED : INK

	left = HOST_EDGE
	if (host == "ground" || host == "supply")
		left = draw_tie(y, host, supply, chip == "" ? MODULE_EDGE : CHIP_LEFT)
	else
		draw_pin(host, y, HOST_EDGE, -1)

	if (chip != "") {
		wire(left, CHIP_LEFT, y, direction, colour, parameter != "")
		left = CHIP_RIGHT
	}
	wire(left, MODULE_EDGE, y, direction, colour, parameter != "")
	if (parameter != "")
		label((left + MODULE_EDGE) / 2, y - 9, "middle",
		      small(colour) " font-family=\"monospace\"", parameter)
	if (split(host, word, " ") == 2 && word[2] in pulled_up)
		draw_pull_up(y)
}

# Neighbouring rows share a chip, or two if they are more than a 245 has lines.
function draw_chips(    first, last, chip, middle) {
	for (first = 3; first <= rows; first = last + 1) {
		chip = chip_of(first)
		for (last = first; chip != "" && chip_of(last + 1) == chip; last++)
			;
		if (chip == "")
			continue
		middle = (y_of(first) + y_of(last)) / 2
		box(CHIP_LEFT, y_of(first) - 18, CHIP_RIGHT, y_of(last) + 18, "#fdf3d0")
		label((CHIP_LEFT + CHIP_RIGHT) / 2, middle - 2, "middle", bold(),
		      (last - first >= 8 ? "2 × " : "") chip)
		label((CHIP_LEFT + CHIP_RIGHT) / 2, middle + 13, "middle", small(INK),
		      chip_supply[chip] ", " chip_job[chip])
	}
}

function draw_picture(    bottom, height, host_bottom, has_chips, supply, row) {
	for (row = 3; row <= rows; row++) {
		if (cells[row, 1] != "ground" && cells[row, 1] != "supply")
			host_bottom = y_of(row) + 22
		if (chip_of(row) != "")
			has_chips = 1
	}
	bottom = y_of(rows) + 22
	height = bottom + (has_chips ? 62 : 44)

	print "<!-- SPDX-License-Identifier: GPL-2.0-only -->" >file
	print "<!-- \"make pictures\" draws this from its table in wiring.rst. -->" >file
	printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\"",
	       WIDTH, height, WIDTH, height >file
	printf " font-family=\"sans-serif\" font-size=\"14\" fill=\"%s\">\n", INK >file
	# The picture brings its own background, since the page's may be dark.
	box(1, 1, WIDTH - 1, height - 1, "#fff")
	label(MARGIN, 32, "start", bold() " font-size=\"16\"", title)

	draw_module()
	box(MARGIN, y_of(3) - PITCH - 50, HOST_EDGE, host_bottom, "#e3ecf9")
	label(MARGIN + 10, y_of(3) - PITCH - 30, "start", bold(), cells[0, 1])

	supply = draw_power()
	for (row = 3; row <= rows; row++)
		draw_signal(row, supply)
	draw_chips()

	label(MARGIN, bottom + 26, "start", small(FAINT),
	      "Go by the bold pin numbers, not by their order here. A dashed wire is optional, and needs the parameter above it.")
	if (has_chips)
		label(MARGIN, bottom + 44, "start", small(FAINT),
		      "Connect each chip to the supply named on it and to ground, and its other pins as its datasheet says.")
	print "</svg>" >file
	close(file)
}
