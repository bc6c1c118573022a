package layout

// Steps by which a publisher's layout puts its rows into the usual form, so that the scan need not know its habits.

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// rewrite has each row of the body changed in place, before the scan sees it.
func (h *header) rewrite(change func(rows.Row) error) {
	h.body = &lookahead{Reader: rewritten{Reader: h.body, change: change}}
}

type rewritten struct {
	rows.Reader
	change func(rows.Row) error
}

func (r rewritten) Read() (rows.Row, error) {
	row, err := r.Reader.Read()
	if err != nil {
		return row, err
	}
	return row, r.change(row)
}

// useListedNames gives countries the UN's names, for a publisher whose
// spellings are not worth keeping, such as "D.R. of the Congo".
func (p *plan) useListedNames() {
	var written [2]string // the name and code in the row above
	var listed string
	p.rewrite(func(row rows.Row) error {
		name, code := at(row.Cells, p.place), at(row.Cells, p.code)
		if name == "" || !isNumber(at(row.Cells, p.time)) {
			return nil // a note, or the header over again
		}
		if written != [...]string{name, code} {
			written = [...]string{name, code}
			_, known := place.IdentifyCoded(name, code, 0)
			listed = place.UsualName(known)
		}
		row.Cells[p.place] = listed
		return nil
	})
}

// anyYear is a label for a long history, whose column of times may go back to the year 1.
func (p *plan) anyYear(cells []string, m *cell.Meaning) bool {
	m.Time, m.HasTime = cell.Time(strings.TrimSuffix(at(cells, p.time), ".0"))
	return true
}

// countIn gives a unit to the columns of counts that state none.
func (p *plan) countIn(unit cell.Unit) {
	for i, c := range p.values {
		if p.unit == absent && cell.IsCount(cmp.Or(c.Series, p.whole.Series)) {
			p.values[i].Unit = cmp.Or(c.Unit, unit)
		}
	}
}

// observeCells takes note of the numbers in some columns of a row, for a step that must know their values.
func (m *marks) observeCells(cells []string, columns ...int) {
	for _, column := range columns {
		if n, ok := cell.ParseNumber(at(cells, column)); ok {
			m.observe(n)
		}
	}
}

// inPlaceOf writes a computed figure exactly, as 25e-1 or 25,0e-1. It has a decimal mark only if
// the number that it replaces showed one beyond doubt, and so tells the same of its table.
func inPlaceOf(n cell.Number, value float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent) // as just written
	digits := whole + fraction
	if n.Mark != 0 && !n.Ambiguous {
		digits += string(rune(n.Mark)) + "0"
	}
	return digits + "e" + strconv.Itoa(power-len(fraction))
}
