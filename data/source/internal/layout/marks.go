package layout

import (
	"strconv"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// marks gathers the evidence for a table's decimal mark.
type marks struct {
	given        byte
	delimiter    rune
	point, comma bool
}

func newMarks(h header) marks { return marks{given: h.settings.mark, delimiter: h.delimiter} }

func (m *marks) observe(n cell.Number) {
	if !n.Ambiguous {
		m.point, m.comma = m.point || n.Mark == '.', m.comma || n.Mark == ','
	}
}

// resolve returns the value of a number, or refuses one that could be read either way.
func (m *marks) resolve(at rows.Position, n cell.Number, series string, unit cell.Unit) (float64, error) {
	switch {
	case !n.Ambiguous, m.delimiter == 0 && n.Mark == '.':
		return n.Value, nil
	case m.given != 0:
		return n.With(m.given), nil
	case series == data.TFR && unit != cell.Per1000, series == data.E0, series == data.SexRatio, series == data.ASFR, series == data.ASFRShare:
		return n.Value, nil // these never reach a thousand
	case m.comma && !m.point:
		return n.With(','), nil
	case m.point && !m.comma, !m.comma && n.Mark == '.' && m.delimiter != ';':
		return n.With('.'), nil
	}
	text := strings.Replace(strconv.FormatFloat(n.Value, 'f', 3, 64), ".", string(rune(n.Mark)), 1)
	return 0, at.Errorf("%q could be %v or %.0f: name the decimal mark with --decimal point or --decimal comma", text, n.Value, n.With(0))
}
