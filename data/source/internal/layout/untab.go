package layout

import (
	"slices"
	"strconv"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// unTab reads the World Population Prospects as the wpp packages for R hold
// them: a file a series, with times across. Rows wait until finish, because one
// file tells where another's projections begin, and the TFR in one turns the
// shares in another into rates.
type unTab struct {
	collector *collect.Collector
	settings  Settings
	estimates bool       // whether a file was not one of projections
	atYearEnd bool       // whether the yearly populations are known to be of 31 December
	horizon   horizon    // of all rows, wanted or not
	places    []*unPlace // the wanted ones, in order of appearance
	byGroup   map[*collect.Group]*unPlace
}

// A unRow is a row of a wanted place. Its figures are still text.
type unRow struct {
	rows.Row
	table        *unTable
	age          data.Age
	lastObserved int // 0 if not given
}

func newUNTab(c *collect.Collector, s Settings) *unTab {
	return &unTab{collector: c, settings: s, byGroup: map[*collect.Group]*unPlace{}}
}

// recognises reports whether h heads a tab file. It claims a renamed one too,
// for read to refuse helpfully, unless the user names its series and no sex is lost.
func (*unTab) recognises(h header) bool {
	if !h.has("country_code") || h.hasAny("year", "time", "value", "series") {
		return false
	}
	if file, named := unFileOf(h); named {
		return file.sex != data.BothSexes || !h.has("sex")
	}
	isUnsettled := h.settings.hint.Series == "" || mayLoseSex(h)
	return isUnsettled && isNumber(at(h.body.peek(), h.column("country_code")))
}

// read keeps the rows of the wanted places in one file.
func (u *unTab) read(h header) error {
	table, err := newUNTable(h)
	if err != nil {
		return err
	}
	u.collector.Credit(h.File, unCredit)
	u.dateTable(h, table)
	if !table.projected {
		u.estimates = true
	}
	return h.each(func(row rows.Row) error { return u.readRow(&h, table, row) })
}

func (u *unTab) readRow(h *header, table *unTable, row rows.Row) error {
	code := at(row.Cells, table.code)
	number, err := strconv.Atoi(code)
	switch {
	case err != nil && h.isAside(row, false):
		return nil
	case !h.fits(row):
		return h.misfit(row)
	case err != nil || number <= 0:
		return row.Errorf("%q is not a country code: give the UN number, such as 792", code)
	}
	year, _ := strconv.Atoi(at(row.Cells, table.lastObserved)) // checked by keep, if the row is wanted
	u.horizon.see(table, year)

	name := at(row.Cells, table.place)
	group := u.collector.Group(name, number)
	if group == nil {
		return nil
	}
	if err := checkName(row, name); err != nil {
		return err
	}
	return u.keep(group, table, row)
}

// keep checks a row's labels, and files a copy of it under its place.
func (u *unTab) keep(group *collect.Group, table *unTable, row rows.Row) error {
	age, err := unTabAge(row, at(row.Cells, table.age), group)
	if err != nil {
		return err
	}
	if table.byAge && age.IsZero() {
		return row.Errorf("the age is missing: give it in a column named age")
	}
	lastObserved := 0
	if text := at(row.Cells, table.lastObserved); !cell.Missing(text) {
		lastObserved, err = strconv.Atoi(text)
		if err != nil {
			return row.Errorf("last.observed is %q: write a year, or NA", text)
		}
	}
	table.observeMarks(row.Cells)
	first := data.Key{Series: table.series, Sex: table.sex, Age: age, Time: table.times[0]}
	if err := u.collector.Admit(row.Position, group, first, len(row.Cells)); err != nil {
		return err
	}

	p := u.byGroup[group]
	if p == nil {
		p = &unPlace{group: group}
		u.byGroup[group] = p
		u.places = append(u.places, p)
	}
	row.Cells = slices.Clone(row.Cells)
	p.rows = append(p.rows, unRow{Row: row, table: table, age: age, lastObserved: lastObserved})
	return nil
}

// unTabAge reads an age, and repairs one that a spreadsheet has turned into a date.
func unTabAge(row rows.Row, text string, group *collect.Group) (data.Age, error) {
	if age, ok := cell.Age(text); ok {
		return age, nil
	}
	age, ok := cell.AgeFromDate(text)
	if !ok {
		return age, notAnAge(row, text)
	}
	group.Warn(warning.AgeRepaired.Newf("%s: %s", row.File, repairedAge(text, age)))
	return age, nil
}

// finish emits the rows. It is told whether the input's other tables had observations.
func (u *unTab) finish(observedElsewhere bool) error {
	nothingElse := !observedElsewhere && !u.estimates
	for _, p := range u.places {
		p.inputHorizon = u.horizon
		p.atYearEnd = u.atYearEnd
		switch {
		case u.settings.KeepAll:
			p.keepAll = true
		case nothingElse:
			p.keepAll = true
			p.group.Warn(onlyProjections(p.rows[0].File))
		default:
			p.rows = slices.DeleteFunc(p.rows, func(r unRow) bool { return r.table.projected })
		}
	}
	return parallel.Each(u.places, (*unPlace).emit)
}
