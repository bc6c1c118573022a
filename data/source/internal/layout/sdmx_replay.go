package layout

// Since version 2 of SDMX-CSV a row need not be an observation. It may delete earlier
// ones, or give attributes such as UNIT_MULT to all that share its filled dimensions:
//
//	ACTION,REF_AREA,SEX,TIME_PERIOD,OBS_VALUE,UNIT_MULT
//	M,KEN,F,2010,3100,
//	M,KEN,F,2011,3200,
//	M,KEN,,,,3             both are in thousands
//	D,KEN,,2010,,          and that of 2010 is withdrawn
//
// The rules are those of the SDMX Technical Working Group's field guide to SDMX-CSV 2.0.

import (
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// maxHeldBytes bounds the observations that wait in case a later row changes them.
const maxHeldBytes = 32 << 20

// A replay gives the observations that stand once the rows around them have acted, with UNIT_MULT applied.
type replay struct {
	source header
	file   sdmxFile
	marks  marks

	action, value int
	dimensions    []int // the columns that tell observations apart
	attributes    []int // those that describe them
	scales        []int // the attributes without which a figure has no size
	identity      []int // those that must agree for one observation to replace another

	held      []rows.Row
	heldBytes int
	err       error // to follow the held rows

	patterns  [][]int               // each set of dimensions that an order has filled
	orders    map[string][]rows.Row // the rows that are no observations, by the key of their pattern
	replacers map[string]int        // the line of the last held observation that may replace others, by its identity

	gaveRows, gaveUnscaled bool // whether an observation has gone to the scan; and one without a scale
}

// replaySDMX makes the body a plain list of observations, unless it can be nothing else.
func (h *header) replaySDMX(file sdmxFile) {
	r := &replay{
		source:    *h,
		file:      file,
		marks:     newMarks(*h),
		action:    file.column("action"),
		value:     file.column("obs_value"),
		orders:    map[string][]rows.Row{},
		replacers: map[string]int{},
	}
	r.sortColumns()
	if r.action != absent || r.scales != nil {
		h.body = &lookahead{Reader: r}
	}
}

// sortColumns tells dimensions from attributes, which only a file's structure could do for certain.
func (r *replay) sortColumns() {
	for i, concept := range r.file.concepts {
		isLabel := r.file.isLabel[i]
		divides := !r.file.isAside[i] ||
			!isLabel && isOneOf(concept, "structure_id", "freq", "time_horiz", "unit", "unit_measure")
		if i == r.value {
			continue
		}
		if divides {
			r.identity = append(r.identity, i)
		}
		switch {
		case divides && r.isDimension(i):
			r.dimensions = append(r.dimensions, i)
		case isLabel && slices.Contains(r.dimensions, i-1), sdmxEnvelope.MatchString(concept):
			continue
		case !isLabel && isOneOf(concept, "unit_mult", "unit_multiplier", "unit_measure", "unit"):
			r.scales = append(r.scales, i)
			r.attributes = append(r.attributes, i)
		default:
			r.attributes = append(r.attributes, i)
		}
	}
}

// isDimension takes an unknown column for one if every observation fills it, as the first rows show.
// In the standard's order, in which the time is the last dimension, it must also stand before the figure.
func (r *replay) isDimension(column int) bool {
	if sdmxHeadings[r.file.concepts[column]] != "" {
		return true
	}
	leavesBlank := func(row rows.Row) bool {
		return isNumber(at(row.Cells, r.value)) && at(row.Cells, column) == "" && r.actionOf(row) != deletes
	}
	followsFigure := r.file.column("time_period") < r.value && r.value < column
	return !followsFigure && !slices.ContainsFunc(r.source.body.ahead(sampleRows), leavesBlank)
}

func (r *replay) Read() (rows.Row, error) {
	for {
		for r.err == nil && r.heldBytes < maxHeldBytes {
			r.err = r.takeRow()
		}
		if len(r.held) == 0 {
			return rows.Row{}, r.err
		}
		row := r.held[0]
		r.held[0] = rows.Row{}
		r.held = r.held[1:]
		r.heldBytes -= sizeOf(row)
		if !r.isRecord(row) {
			return row, nil
		}
		if r.isReplaced(row) || !r.obey(row) {
			continue
		}
		r.gaveRows = true
		r.gaveUnscaled = r.gaveUnscaled || slices.ContainsFunc(r.scales, func(i int) bool { return row.Cells[i] == "" })
		return row, r.multiply(row)
	}
}

// sizeOf estimates the memory that a row takes.
func sizeOf(row rows.Row) int {
	const stringBytes = 16
	size := stringBytes * len(row.Cells)
	for _, text := range row.Cells {
		size += len(text)
	}
	return size
}

// isRecord tells a row of the table from a note, a damaged row or the header over again, which the scan sees to.
func (r *replay) isRecord(row rows.Row) bool {
	return r.source.fits(row) && !isLone(row) && at(row.Cells, r.value) != r.source.cells[r.value]
}

// The actions that are told apart. Append counts as merge, and no action as information.
const (
	informs  = 'i'
	merges   = 'm'
	replaces = 'r'
	deletes  = 'd'
)

var sdmxActions = map[string]rune{
	"": informs, "i": informs, "information": informs,
	"m": merges, "merge": merges, "a": merges, "append": merges,
	"r": replaces, "replace": replaces,
	"d": deletes, "delete": deletes,
}

// actionOf returns 0 for an unknown action.
func (r *replay) actionOf(row rows.Row) rune {
	return sdmxActions[strings.ToLower(codeOf(at(row.Cells, r.action)))]
}

// takeRow holds the next row, or files it as an order.
func (r *replay) takeRow() error {
	row, err := r.source.body.Read()
	if err != nil {
		return err
	}
	row.Cells = slices.Clone(row.Cells)
	if r.isRecord(row) {
		row.Cells = append(row.Cells, make([]string, max(len(r.source.cells)-len(row.Cells), 0))...) // a sheet's blanks
		action := r.actionOf(row)
		isVacant := row.Cells[r.value] == ""
		switch {
		case action == 0:
			return row.Errorf("%q is not an action of SDMX: write I, A, M, R or D", row.Cells[r.action])
		case action == deletes, isVacant && (action == merges || r.isOpen(row, r.file.column("time_period"))):
			return r.fileOrder(row)
		case action != informs:
			r.replacers[r.key(row, r.identity)] = row.Line
		}
		r.marks.observeCells(row.Cells, r.value)
	}
	r.held = append(r.held, row)
	r.heldBytes += sizeOf(row)
	return nil
}

// isOpen reports whether a row leaves a dimension open, and so speaks of all its codes.
func (r *replay) isOpen(row rows.Row, column int) bool {
	return isOneOf(row.Cells[column], "", "~", "*")
}

// fileOrder keeps a deletion or a row of attributes, for the observations to find.
func (r *replay) fileOrder(row rows.Row) error {
	isFilled := func(i int) bool { return row.Cells[i] != "" }
	isDeletion := r.actionOf(row) == deletes
	hasScale := slices.ContainsFunc(r.scales, isFilled)
	if isDeletion && !isFilled(r.value) && !hasScale && slices.ContainsFunc(r.attributes, isFilled) {
		return nil // it deletes only remarks, and their figures stand
	}
	if isDeletion && r.gaveRows || hasScale && r.gaveUnscaled {
		return row.Errorf("this row may change figures too far above it to follow: " +
			"download only the places that you need, or the data without its updates")
	}
	pattern := slices.DeleteFunc(slices.Clone(r.dimensions), func(i int) bool { return r.isOpen(row, i) })
	if !slices.ContainsFunc(r.patterns, func(known []int) bool { return slices.Equal(known, pattern) }) {
		r.patterns = append(r.patterns, pattern)
	}
	key := r.key(row, pattern)
	r.orders[key] = append(r.orders[key], row)
	return nil
}

// key joins a row's codes in some columns. It leaves room for the others, so that no two patterns share a key.
func (r *replay) key(row rows.Row, columns []int) string {
	codes := make([]string, len(r.file.concepts))
	for _, i := range columns {
		codes[i], _ = r.file.parts(row.Cells, i)
	}
	return strings.Join(codes, "\x00")
}

// isReplaced reports whether a later observation takes the place of one that is no longer held.
func (r *replay) isReplaced(row rows.Row) bool {
	if len(r.replacers) == 0 {
		return false
	}
	key := r.key(row, r.identity)
	line := r.replacers[key]
	if line == row.Line {
		delete(r.replacers, key)
	}
	return line > row.Line
}

// obey gives an observation its attributes, and reports false if it is deleted. Of two values, the later holds.
func (r *replay) obey(row rows.Row) (stands bool) {
	var orders []rows.Row
	for _, pattern := range r.patterns {
		orders = append(orders, r.orders[r.key(row, pattern)]...)
	}
	if orders == nil {
		return true
	}
	orders = append(orders, rows.Row{Position: row.Position, Cells: slices.Clone(row.Cells)})
	slices.SortFunc(orders, func(a, b rows.Row) int { return a.Line - b.Line })
	for _, order := range orders {
		if r.actionOf(order) != deletes {
			r.copyAttributes(row, order)
		} else if order.Line > row.Line {
			return false
		}
	}
	return true
}

func (r *replay) copyAttributes(to, from rows.Row) {
	for _, i := range r.attributes {
		if from.Cells[i] != "" {
			to.Cells[i] = from.Cells[i]
		}
	}
}

// sdmxPowers holds the labels of UNIT_MULT, for a file that has no codes.
var sdmxPowers = map[string]int{
	"_z": 0, "units": 0, "tens": 1, "hundreds": 2, "thousands": 3, "tens of thousands": 4,
	"hundreds of thousands": 5, "millions": 6, "billions": 9, "trillions": 12,
}

// multiply raises a figure by its power of ten, unless its unit is that same power over again.
func (r *replay) multiply(row rows.Row) error {
	const mostPower = 24 // beyond the standard's list
	text := r.file.multiplier(row.Cells)
	n, isFigure := cell.ParseNumber(row.Cells[r.value])
	if text == "0" || !isFigure || cell.Missing(text) {
		return nil
	}
	power, known := sdmxPowers[text]
	if written, ok := cell.ParseNumber(text); ok && math.Abs(written.Value) <= mostPower {
		power = int(written.Value)
		known = float64(power) == written.Value
	}
	if !known {
		return row.Errorf("%q is not a multiplier: write a power of ten, such as 3 for thousands", text)
	}
	if unit := r.file.unit(row.Cells); power == 0 || power == unit.Places() {
		return nil
	}
	value, err := r.marks.resolve(row.Position, n, "", unstated)
	row.Cells[r.value] = inPlaceOf(n, cell.Shift(value, power))
	return err
}
