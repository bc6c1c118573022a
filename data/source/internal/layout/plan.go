package layout

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A plan says where in a table to find figures and what they mean. A figure's
// meaning is that of its column, filled in from its row and then from the table.
type plan struct {
	header
	credit string // the publisher, as a report should cite it; "" if unknown

	// The columns that label a row. Each may be absent.
	place      int // its name
	code       int // its ISO code
	number     int // its UN number
	time       int
	age        int
	sex        int
	series     int
	unit       int
	multiplier int // of the unit

	lastAge  int // the column that ends an age group, if age only begins it
	ageWidth int // the column of an age group's years, likewise

	values []column     // the columns that hold figures
	whole  cell.Meaning // what holds for all the table
	where  string       // the place, if the table names one for all rows

	// label, if set, adds what a row says in a publisher's own codes, before the
	// columns above are read. It returns false for a row to leave out.
	label func(cells []string, m *cell.Meaning) bool
	// seriesOf reads a cell of the series column. It is called once for each distinct text.
	seriesOf func(text string) (cell.Meaning, bool)

	exact     bool      // keys and values are taken as they stand, with no guess or repair
	published bool      // what is passed over needs no warning, nor does the scale of a sex ratio
	streams   bool      // each place's figures can be settled alone, and so need not wait for the end
	inclusive bool      // a period includes its last year
	titleUnit cell.Unit // from a caption, for the series that it suits

	// headingOf reads the heading of a column, for addHeadings.
	headingOf func(text string) (cell.Meaning, bool)

	typedPlan
	warnings collect.Warnings
	unread   string // why label has left rows out, for a table that then has none
}

// A typedPlan is the part of a plan that only the layout typed fills in.
type typedPlan struct {
	stack        stack
	samples      [][]string // the first rows with figures
	firstSection int        // how many of those come before any line that may head another section
	beside       []*plan    // the further blocks under the same header
	totalsOf     []int      // columns of other categories, of which only the totals are read
	divisions    []int      // those that have no total
}

func (p *plan) isTyped() bool { return p.stack != nil }

// A column holds figures, of which its heading may say something.
type column struct {
	index int
	where string // the place, if they are across
	cell.Meaning
}

// unstated is the unit of figures that leave it to the table, the user or a guess.
const unstated cell.Unit = 0

// newPlan returns a plan without columns. A credit marks the table as published.
func newPlan(h header, credit string) *plan {
	return &plan{
		header:     h,
		credit:     credit,
		published:  credit != "",
		seriesOf:   cell.Heading,
		headingOf:  cell.Heading,
		place:      absent,
		code:       absent,
		number:     absent,
		time:       absent,
		age:        absent,
		lastAge:    absent,
		ageWidth:   absent,
		sex:        absent,
		series:     absent,
		unit:       absent,
		multiplier: absent,
	}
}

// measure returns the meaning of a series in a unit. With data.BothSexes it
// leaves the sex open, for a row or title to supply.
func measure(series string, unit cell.Unit, sex data.Sex) cell.Meaning {
	return cell.Meaning{
		Key:    data.Key{Series: series, Sex: sex},
		Unit:   unit,
		HasSex: sex != data.BothSexes,
	}
}

// add takes figures from one column.
func (p *plan) add(index int, m cell.Meaning) {
	p.values = append(p.values, column{index: index, Meaning: m})
}

// addNamed takes figures from the columns that have these names.
func (p *plan) addNamed(meanings map[string]cell.Meaning) {
	for i, name := range p.names {
		if m, ok := meanings[name]; ok {
			p.add(i, m)
		}
	}
}

// addTimes takes figures from the columns that a year or period heads.
func (p *plan) addTimes() {
	for i, name := range p.names {
		if t, ok := cell.Calendar(name); ok {
			p.add(i, cell.Meaning{Key: data.Key{Time: t}, HasTime: true})
		}
	}
}

// addHeadings takes figures from the columns, starting at from, whose headings
// make sense. It returns the others, apart from those that label rows.
func (p *plan) addHeadings(from int) (unknown []int) {
	labels := []int{p.place, p.code, p.number, p.time, p.age, p.sex, p.series, p.unit}
	for i := from; i < len(p.cells); i++ {
		if slices.Contains(labels, i) {
			continue
		}
		m, understood := p.headingOf(p.cells[i])
		age, isDate := cell.AgeFromDate(p.cells[i])
		switch {
		case isDate && (p.time != absent || !understood):
			// The date is no time, so a spreadsheet made it of an age group such as 5-9.
			p.add(i, cell.Meaning{Key: data.Key{Age: age}, HasAge: true})
			p.warnOfDate(p.cells[i], age)
		case understood:
			p.add(i, m)
		default:
			unknown = append(unknown, i)
		}
	}
	return unknown
}

// anyValue reports whether any column of figures passes the test.
func (p *plan) anyValue(test func(column) bool) bool { return slices.ContainsFunc(p.values, test) }

// warn notes something of the table, once, for every place in it.
func (p *plan) warn(code warning.Code, message string) {
	p.warnings.Add(code.Newf("%s: %s", p.File, message))
}

// passColumn warns that a column is not read. Nobody expects annotations to be.
func (p *plan) passColumn(i int) {
	if isAnnotation(p.names[i]) {
		return
	}
	if cell.UnknownAge(p.cells[i]) {
		p.warn(warning.PassedOver,
			fmt.Sprintf("passed over the column %q: such people count only in a total", p.cells[i]))
		return
	}
	p.warn(warning.PassedOver, fmt.Sprintf("passed over column %d, %q: "+
		"if it holds figures, head it with a series such as population or tfr, or use --column", i+1, p.cells[i]))
}

func (p *plan) warnOfDate(text string, age data.Age) {
	p.warn(warning.AgeRepaired, repairedAge(text, age))
}

func repairedAge(text string, age data.Age) string {
	return "read the date " + text + " as the ages " + age.String() +
		": format ages as text to keep a spreadsheet from changing them"
}
