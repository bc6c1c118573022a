package layout

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
)

// A plan says where in a table to find figures and what they mean. A figure's
// meaning is that of its column, filled in from its row and then from the table.
type plan struct {
	header
	credit string

	// The columns that label a row, or -1.
	place, code, number, time, age, sex, series, unit int

	values []column
	whole  cell.Meaning // what holds for all the table
	where  string       // the place, if the table names one for all rows

	// label, if set, adds what a row says in a publisher's own codes. It returns false for a row to leave out.
	label func(cells []string, m *cell.Meaning) bool
	// seriesOf reads the series column.
	seriesOf func(text string) (cell.Meaning, bool)
	// lastObserved, if not 0, is the year after which figures are projections.
	lastObserved int

	exact     bool      // figures are taken as they stand
	published bool      // what is passed over needs no warning, nor does the scale of a sex ratio
	inclusive bool      // a period includes its last year
	countUnit cell.Unit // of counts, where the publisher has only one
	titleUnit cell.Unit // of the series that it suits
	warnings  []data.Warning
}

// A column holds figures.
type column struct {
	index int
	cell.Meaning
}

func newPlan(h header, credit string) *plan {
	return &plan{
		header: h, credit: credit, published: credit != "", seriesOf: cell.Heading,
		place: -1, code: -1, number: -1, time: -1, age: -1, sex: -1, series: -1, unit: -1,
	}
}

// measure returns the meaning of a series in a unit, for a sex if one is given.
func measure(series string, unit cell.Unit, sex data.Sex) cell.Meaning {
	return cell.Meaning{Key: data.Key{Series: series, Sex: sex}, Unit: unit, HasSex: sex != data.BothSexes}
}

// addNamed takes figures from the columns that have these names.
func (p *plan) addNamed(meanings map[string]cell.Meaning) {
	for i, name := range p.names {
		if m, ok := meanings[name]; ok {
			p.values = append(p.values, column{i, m})
		}
	}
}

// addTimes takes figures from the columns that a year or period heads.
func (p *plan) addTimes() {
	for i, name := range p.names {
		if t, ok := cell.Calendar(name); ok {
			p.values = append(p.values, column{i, cell.Meaning{Key: data.Key{Time: t}, HasTime: true}})
		}
	}
}

// addHeadings takes figures from the columns whose headings make sense, and returns the others.
func (p *plan) addHeadings(from int) (unknown []int) {
	labels := []int{p.place, p.code, p.number, p.time, p.age, p.sex, p.series, p.unit}
	for i := from; i < len(p.cells); i++ {
		if slices.Contains(labels, i) {
			continue
		}
		m, ok := cell.Heading(p.cells[i])
		if age, isDate := cell.AgeFromDate(p.cells[i]); isDate && (p.time >= 0 || !ok) {
			m, ok = cell.Meaning{Key: data.Key{Age: age}, HasAge: true}, true
			p.warnOfDate(p.cells[i], age)
		}
		if ok {
			p.values = append(p.values, column{i, m})
		} else {
			unknown = append(unknown, i)
		}
	}
	return unknown
}

func (p *plan) anyValue(test func(column) bool) bool { return slices.ContainsFunc(p.values, test) }

// maxWarnings bounds the warnings of one table.
const maxWarnings = 20

// warn notes something of the table, for every place in it.
func (p *plan) warn(code, message string) {
	w := data.Warning{Code: code, Message: p.File + ": " + message}
	if len(p.warnings) < maxWarnings && !slices.Contains(p.warnings, w) {
		p.warnings = append(p.warnings, w)
	}
}

func (p *plan) warnOfDate(text string, age data.Age) {
	p.warn("age-repaired", repairedAge(text, age))
}

func repairedAge(text string, age data.Age) string {
	return "read the date " + text + " as the ages " + age.String() + ": format ages as text to keep a spreadsheet from changing them"
}
