package layout

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// A unTable is what the name and header of one tab file say of its rows.
type unTable struct {
	unFile
	projected bool // whether the whole file is a projection
	yearly    bool // whether it has populations year by year

	code, place, age, lastObserved int // the columns that label a row, or absent

	times   []data.Time
	columns []int  // of each time
	toCome  []bool // whether each time is still to come
	marks   marks

	estimatesEnd int // the last year, if the estimates may end with it; otherwise 0
}

// newUNTable refuses a file of unknown series, and one of projections that are not wanted.
func newUNTable(h header) (*unTable, error) {
	file, named := unFileOf(h)
	projected := strings.Contains(strings.ToLower(h.stem()), "proj")
	if projected && (!named || !h.settings.mayKeepProjections()) {
		return nil, h.Errorf("%w: give the file without \"proj\" in its name, or the whole folder; "+
			"--projections reads the median", ErrProjection)
	}
	if !named {
		return nil, errUnnamed(h)
	}

	table := &unTable{
		unFile:       file,
		projected:    projected,
		code:         h.column("country_code"),
		place:        h.column("name", "country"),
		age:          h.column("age"),
		lastObserved: h.column("last.observed"),
		marks:        newMarks(h),
	}
	for column, name := range h.names {
		if t, ok := cell.Time(name); ok {
			table.times = append(table.times, t)
			table.columns = append(table.columns, column)
			table.toCome = append(table.toCome, isStillToCome(t))
		} else if name != "" && '0' <= name[0] && name[0] <= '9' {
			return nil, h.Errorf("column %d: %q is not a time: write it as 2008 or 2005-2010", column+1, name)
		}
	}
	if len(table.times) == 0 {
		return nil, h.Errorf("no column is a year or period: head them as 2010 or 2005-2010")
	}
	if !slices.Contains(table.toCome, false) {
		if !h.settings.mayKeepProjections() {
			return nil, h.Errorf("%w: all its years are still to come; add --projections to use them", ErrProjection)
		}
		table.projected = true
	}
	table.estimatesEnd = table.findEstimatesEnd()
	return table, nil
}

// observeMarks looks at a row's figures, unless the decimal mark has already shown.
func (t *unTable) observeMarks(cells []string) {
	for _, column := range t.columns {
		if t.marks.point || t.marks.comma {
			return
		}
		if n, ok := cell.ParseNumber(at(cells, column)); ok {
			t.marks.observe(n)
		}
	}
}
