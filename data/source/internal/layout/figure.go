package layout

// One cell of a scanned row, as a figure with a standard key.

import (
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// readFigure keeps the number in one column of a row, unless it is missing or of no use.
func (s *scan) readFigure(row rows.Row, index int, m cell.Meaning, group *collect.Group) error {
	text := at(row.Cells, index)
	if cell.Missing(text) {
		return nil
	}
	n, ok := cell.ParseNumber(text)
	switch {
	case !ok:
		return row.Cell(index).Errorf("%q is not a finite number: write it as 1234.5, or leave it empty", text)
	case m.Series == "" && s.reader.isInSequel:
		s.reader.Warn(warning.PassedOver.Newf("%v: passed over figures for which no title names a series", s.Position))
		return nil
	case m.Series == "":
		return row.Errorf("nothing says what column %d, %q, measures: name the series with --series",
			index+1, s.cells[index])
	case !m.HasTime:
		return row.Errorf("nothing says which year column %d, %q, is for: add a year column, or give it with --year",
			index+1, s.cells[index])
	}
	s.marks.observe(n)
	if !s.exact && !s.standardise(&m.Key) {
		return nil
	}
	if n.Percent {
		m.Unit = cell.Percent
	}
	if n.Scaled && s.titleUnit == unstated {
		s.titleUnit = cell.Persons // where large counts have a multiplier, the others need none
	}
	projected := m.Projected || s.noteFuture(m.Time)
	if projected && !s.settings.mayKeepProjections() {
		s.reader.leftOut = s.File
		return nil
	}
	if err := s.reader.collector.Admit(row.Position, group, m.Key, 1); err != nil {
		return err
	}
	s.figures = append(s.figures, figure{
		Number:    n,
		group:     group,
		at:        row.Position,
		column:    index,
		key:       m.Key,
		unit:      m.Unit,
		projected: projected,
		measure:   s.measureOf(row, index, m),
	})
	return nil
}

// measureOf returns what tells one series of GDP per head from another: its
// indicator or heading, and any unit. For other series it returns "".
func (s *scan) measureOf(row rows.Row, index int, m cell.Meaning) string {
	if m.Series != data.GDPPerHead {
		return ""
	}
	name := at(row.Cells, s.series)
	if s.series == absent && s.anyValue(func(c column) bool { return c.index == index && c.Series != "" }) {
		name = s.cells[index]
		if s.time == absent {
			name = strings.Replace(name, m.Time.String(), "", 1) // years across are one series
		}
	}
	return strings.TrimSpace(name + " " + at(row.Cells, s.unit))
}

// childbearingAges are the least that a fertility rate must cover to be the total.
var childbearingAges = data.Age{From: 15, To: 45}

// standardise rewrites a key as the tidy format has it, and reports false if that has no such key.
func (s *scan) standardise(k *data.Key) bool {
	if k.Time.From < k.Time.To && (s.inclusive || looksInclusive(k.Time)) {
		k.Time.To++
	}
	// "Fertility rate" heads both the total and the rates by age.
	if k.Series == data.TFR && !k.Age.IsZero() {
		if k.Age.Contains(childbearingAges) {
			k.Age = data.Age{}
		} else {
			k.Series = data.ASFR
		}
	}
	switch k.Series {
	case data.TFR, data.ASFR, data.ASFRShare, data.SexRatio:
		k.Sex = data.BothSexes // "per woman" does not make these a series of one sex
	case data.E0:
		if k.Age.From > 0 {
			s.passLaterAges()
			return false
		}
		k.Age = data.Age{}
	}
	needsAge := k.Series == data.ASFR || k.Series == data.ASFRShare || k.Series == data.DeathRate
	if needsAge && k.Age.IsZero() {
		s.pass("passed over figures of " + k.Series + " that have no age: give one in a column named age")
		return false
	}
	return true
}

// looksInclusive reports whether a period such as 1950-1954 or 1951-1960 needs
// its last year to make a multiple of five years.
func looksInclusive(t data.Time) bool { return t.From%5 <= 1 && (t.To-t.From)%5 == 4 }

// passLaterAges leaves out life expectancy at an age other than 0. Nobody expects that of a life table to be read.
func (s *scan) passLaterAges() {
	if !s.anyValue(func(c column) bool { return c.Series == data.DeathRate }) {
		s.pass("passed over life expectancy at ages other than 0")
	}
}
