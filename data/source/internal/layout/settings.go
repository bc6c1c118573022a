package layout

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// Settings are what the user says of an input.
type Settings struct {
	Place    string
	KeepAll  bool // keep projections
	KeepLone bool // keep projections if there is nothing else

	hint cell.Meaning
	mark byte // the decimal mark, or 0
}

// Hint records what to assume where a table is silent. Zero values say nothing.
func (s *Settings) Hint(k data.Key, unit, decimal string) error {
	s.hint = cell.Meaning{Key: k, HasSex: k.Sex != "", HasTime: k.Time != data.Time{}}
	var ok bool
	if s.hint.Sex, ok = cell.Sex(string(k.Sex)); !ok {
		return refuse.Unknown("--sex", string(k.Sex), []string{"female", "male", "both"})
	}
	if s.hint.Series = strings.ToLower(k.Series); k.Series != "" && !slices.Contains(cell.SeriesNames(), s.hint.Series) {
		return refuse.Unknown("--series", k.Series, cell.SeriesNames())
	}
	if i := slices.Index(cell.UnitNames, strings.ToLower(unit)); i >= 0 {
		s.hint.Unit = cell.Standard + cell.Unit(i) //nolint:gosec // there are nine
	} else if unit != "" {
		return refuse.Unknown("--unit", unit, cell.UnitNames)
	}
	if s.mark, ok = map[string]byte{"": 0, "point": '.', "comma": ','}[strings.ToLower(decimal)]; !ok {
		return refuse.Unknown("--decimal", decimal, []string{"point", "comma"})
	}
	return nil
}
