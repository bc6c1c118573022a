package layout

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// readLabels reads what a row says of all its figures, and whether they are wanted.
func (s *scan) readLabels(row rows.Row) (m cell.Meaning, wanted bool, err error) {
	if s.label != nil && !s.label(row.Cells, &m) {
		return m, false, nil
	}
	if known, err := s.readSeries(row, &m); err != nil || !known {
		return m, false, err
	}
	if err := s.readUnit(row, &m); err != nil {
		return m, false, err
	}
	if err := s.readMultiplier(row, &m); err != nil {
		return m, false, err
	}
	if text := at(row.Cells, s.age); !s.exact && !m.HasAge && cell.UnknownAge(text) {
		s.pass(fmt.Sprintf("passed over the rows of age %q: such people count only in a total", text))
		return m, false, nil
	}
	if text := at(row.Cells, s.age); s.isTyped() && isSummaryOfAges(text) {
		s.pass(fmt.Sprintf("passed over the rows of %q, which is no age group", text))
		return m, false, nil
	}
	if err := s.readSex(row, &m); err != nil {
		return m, false, err
	}
	if err := s.readAge(row, &m); err != nil {
		return m, false, err
	}
	if err := s.readTime(row, &m); err != nil {
		return m, false, err
	}
	return m, true, nil
}

// readSeries reports false for a row of some other subject. A cell that names
// only a sex or an age will do, since a title may give the series.
func (s *scan) readSeries(row rows.Row, m *cell.Meaning) (known bool, err error) {
	if s.series == absent {
		return true, nil
	}
	text := at(row.Cells, s.series)
	if text == "" {
		return false, row.Errorf("the series is empty: give it on every row")
	}
	named := s.lookUp(text, s.readIndicator)
	if named == nil || named.Series == "" && !named.HasSex && !named.HasAge {
		s.pass(fmt.Sprintf("passed over the rows of %q, which is no series that cohortfit knows: "+
			"rename it, or use the tidy format", text))
		return false, nil
	}
	*m = m.Or(*named)
	return true, nil
}

// readIndicator is seriesOf for a label that, in a typed table, may have a footnote.
func (s *scan) readIndicator(text string) (cell.Meaning, bool) {
	if s.isTyped() {
		text = withoutMark(text, s.sample(s.series))
	}
	return s.seriesOf(text)
}

// readUnit refuses an unknown unit, except for output, which may be in any currency.
func (s *scan) readUnit(row rows.Row, m *cell.Meaning) error {
	text := at(row.Cells, s.unit)
	if text == "" {
		return nil
	}
	series := cmp.Or(m.Series, s.values[0].Series, s.whole.Series)
	if !s.exact && !cell.IsCount(series) && cell.Contradicts(text, series) {
		return row.Errorf("%s cannot be in %q: give its level, not a rate or a comparison", series, text)
	}
	if named := s.lookUp(text, cell.Heading); named != nil {
		m.Unit = cmp.Or(named.Unit, m.Unit)
	} else if series != data.GDPPerHead {
		return row.Errorf("%q is not a unit: write one such as persons, thousands, percent or per 1000", text)
	}
	return nil
}

// readMultiplier reads a column that says whether counts are in units or thousands, as a word or a power of ten.
func (s *scan) readMultiplier(row rows.Row, m *cell.Meaning) error {
	text := at(row.Cells, s.multiplier)
	if isOneOf(text, "", "0", "unit", "units") {
		return nil
	}
	unit := cmp.Or(sdmxMultipliers[text], unitIn(text))
	if unit != cell.Thousands && unit != cell.Millions {
		return row.Errorf("%q is not a multiplier: write units, thousands or millions", text)
	}
	m.Unit = unit
	return nil
}

// readSex lets a filled cell override the sex that the series implies.
func (s *scan) readSex(row rows.Row, m *cell.Meaning) error {
	text := at(row.Cells, s.sex)
	if s.sex == absent || text == "" && m.HasSex {
		return nil
	}
	if text == "NA" {
		return nil
	}
	sex, err := s.sexOf(row, text)
	m.Sex, m.HasSex = sex, err == nil
	return err
}

// readAge also repairs an age group that a spreadsheet has turned into a date.
func (s *scan) readAge(row rows.Row, m *cell.Meaning) error {
	text := s.ageText(row)
	if m.HasAge || isNA(text) {
		return nil
	}
	if s.ageWidth != absent {
		m.Age, m.HasAge = unAge(text, at(row.Cells, s.ageWidth))
	}
	if !m.HasAge {
		m.Age, m.HasAge = cell.Age(text)
	}
	if !m.HasAge && isOneOf(text, "open-ended age class") {
		m.Age, m.HasAge = remainingAges, true
		return nil
	}
	if m.HasAge && (s.exact || m.Age.From <= oldest) {
		return nil
	}
	if said, ok := ageLabel(text); ok && said.Series != "" && s.isTyped() {
		*m = m.Or(said)
		return nil
	}
	m.Age, m.HasAge = cell.AgeFromDate(text)
	if !m.HasAge {
		return notAnAge(row, text)
	}
	s.warnOfDate(text, m.Age)
	return nil
}

// openAge is written as the last age of a group that has none.
const openAge = 999

// ageText returns a row's age, which two columns may bound.
func (s *scan) ageText(row rows.Row) string {
	if s.lastAge == absent {
		return at(row.Cells, s.age)
	}
	first := strings.TrimSuffix(at(row.Cells, s.age), ".0")
	last := strings.TrimSuffix(at(row.Cells, s.lastAge), ".0")
	switch {
	case last == "" && !isNumber(first):
		return first
	case last == strconv.Itoa(openAge), last == "+", last == "" && isOld(first):
		return first + "+"
	}
	return first + "-" + last
}

// isOld reports whether an age is one at which tables begin their open group.
func isOld(text string) bool {
	const youngestOpen = 60
	age, ok := cell.Age(text)
	return ok && age.From >= youngestOpen
}

// readTime takes any year in the tidy format, and elsewhere only a likely one.
func (s *scan) readTime(row rows.Row, m *cell.Meaning) error {
	if s.time == absent || m.HasTime {
		return nil
	}
	text := at(row.Cells, s.time)
	if s.exact {
		m.Time, m.HasTime = cell.Time(strings.TrimSuffix(text, ".0"))
	} else {
		m.Time, m.HasTime = cell.Calendar(text)
	}
	if !m.HasTime {
		return row.Errorf("%q is not a time: write it as 2008 or 2005-2010", text)
	}
	return nil
}

func notAnAge(row rows.Row, text string) error {
	return row.Errorf("%q is not an age: write it as 30, 20-24 or 80+, in a column formatted as text; "+
		"or say what it means with %s", text, labelFlag(text, "age"))
}

// summaryOfAges matches what tables list under their age groups.
var summaryOfAges = regexp.MustCompile(`(?i)^(?:median|mean|average) age`)

func isSummaryOfAges(text string) bool { return summaryOfAges.MatchString(text) }

// isNA reports whether a label is empty, or what R writes for an empty one.
func isNA(text string) bool { return text == "" || text == "NA" }

// lookUp returns what read makes of text, or nil. Reading words is slow and
// labels repeat, so each answer is remembered.
func (s *scan) lookUp(text string, read func(string) (cell.Meaning, bool)) *cell.Meaning {
	known, seen := s.known[text]
	if !seen {
		text = strings.Clone(text) // or the map would keep the whole line alive
		if m, ok := read(text); ok {
			known = &m
		}
		s.known[text] = known
	}
	return known
}
