package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// youngestOpenAge is the least age at which a column that stops early is taken to end in an open group.
// One that stops before is incomplete.
const youngestOpenAge = 60

// widenAges turns the starting ages of one table's death rates into groups.
// Ages 0, 1, 5, 10, … are an abridged table, in which a missing row stays a
// gap; the oldest age is open.
func widenAges(rows []unRow) {
	if rows[0].table.series != data.DeathRate {
		return
	}
	lastAge := 0
	singleYears := false
	for i := range rows {
		lastAge = max(lastAge, rows[i].age.From)
		if !startsAbridgedGroup(rows[i].age.From) {
			singleYears = true
		}
	}
	for i := range rows {
		age := &rows[i].age
		if !isSingleYear(*age) {
			continue
		}
		switch {
		case age.From == lastAge:
			age.To = data.OpenEnd
		case age.From > 0 && !singleYears:
			age.To = groupEnd(age.From)
		}
	}
}

// movedOpenAges returns, for each time of one table's rows, the age at which
// the open group begins if that is before the last row, and otherwise 0. Up to
// the revision of 2017, the row 80-84 holds 80+ in years whose later rows are empty.
func (p *unPlace) movedOpenAges(rows []unRow, kept []bool) []int {
	table := rows[0].table
	moved := make([]int, len(table.times))
	if table.series != data.Population && table.series != data.DeathRate {
		return moved
	}
	var times []string
	for i, column := range table.columns {
		if !kept[i] {
			continue
		}
		moved[i] = movedOpenAge(rows, column)
		if moved[i] != 0 {
			times = append(times, table.times[i].String())
		}
	}
	if times != nil {
		p.warn(warning.OpenAgeMoved, "%s has no figures for the oldest ages in %s, "+
			"so the last age group that has one is read as open, as 80+ for 80-84",
			rows[0].File, strings.Join(times, ", "))
	}
	return moved
}

// movedOpenAge is movedOpenAges for one column.
func movedOpenAge(rows []unRow, column int) int {
	oldestRow := 0
	oldestFigure := 0
	for i := range slices.Backward(rows) { // the last row usually settles it
		r := &rows[i]
		oldestRow = max(oldestRow, r.age.From)
		if !r.hasFigure(column) {
			continue
		}
		if r.age.To == data.OpenEnd {
			return 0
		}
		oldestFigure = max(oldestFigure, r.age.From)
	}
	if oldestFigure == oldestRow || oldestFigure < youngestOpenAge {
		return 0
	}
	return oldestFigure
}

// hasFigure reports whether a cell is filled. A death rate of 0 only pads a column, if no higher age has a rate.
func (r *unRow) hasFigure(column int) bool {
	text := at(r.Cells, column)
	if cell.Missing(text) {
		return false
	}
	if r.table.series != data.DeathRate {
		return true
	}
	rate, err := strconv.ParseFloat(text, 64)
	return err != nil || rate != 0
}
