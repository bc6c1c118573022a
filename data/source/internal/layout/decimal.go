package layout

import (
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// marks gathers the evidence for a table's decimal mark. Alone, 1,234 may be a
// thousand or little more than one; a 2,15 elsewhere in the table decides.
type marks struct {
	given        byte // by the user, or 0
	delimiter    rune
	point, comma bool // whether a number has shown it beyond doubt
}

func newMarks(h header) marks { return marks{given: h.settings.mark, delimiter: h.delimiter} }

// observe takes note of a number of the table.
func (m *marks) observe(n cell.Number) {
	if n.Ambiguous {
		return
	}
	switch n.Mark {
	case '.':
		m.point = true
	case ',':
		m.comma = true
	}
}

// resolve returns the value of a number, or refuses one that could be read either way.
func (m *marks) resolve(at rows.Position, n cell.Number, series string, unit cell.Unit) (float64, error) {
	switch {
	case !n.Ambiguous:
		return n.Value, nil
	case m.delimiter == rows.Typed && n.Mark == '.':
		return n.Value, nil
	case m.given != 0:
		return n.With(m.given), nil
	case staysBelowThousand(series, unit):
		return n.Value, nil
	case m.comma && !m.point:
		return n.With(','), nil
	case m.point && !m.comma:
		return n.With('.'), nil
	case !m.comma && n.Mark == '.' && m.delimiter != ';':
		// Without evidence a point is decimal, unless semicolons suggest a country of decimal commas.
		return n.With('.'), nil
	case !m.comma && m.delimiter == ',' && cell.IsCount(series) && unit <= cell.Persons:
		// Persons are whole. Were they thousands with a decimal comma, the count would be the same.
		return n.With('.'), nil
	}
	const decimals = 3 // only so many make a number ambiguous
	text := strings.Replace(strconv.FormatFloat(n.Value, 'f', decimals, 64), ".", string(rune(n.Mark)), 1)
	return 0, at.Errorf("%q could be %v or %.0f: name the decimal mark with --decimal point or --decimal comma",
		text, n.Value, n.With(0))
}

// staysBelowThousand reports whether a series is too small to have a thousands separator.
func staysBelowThousand(series string, unit cell.Unit) bool {
	switch series {
	case data.TFR:
		return unit != cell.Per1000
	case data.E0, data.SexRatio, data.ASFR, data.ASFRShare, data.Schooling:
		return true
	}
	return false
}
