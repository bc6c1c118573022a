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
	Place    string // of a table that has no column for it
	KeepAll  bool   // keep projections
	KeepLone bool   // keep projections if there is nothing else
	Insist   bool   // take figures that cannot be real
	OwnModel bool   // the data is for a model of the user's own

	hint cell.Meaning // what to assume where a table is silent
	mark byte         // the decimal mark, or 0

	hasHeaderRows                 bool
	firstHeaderRow, lastHeaderRow int // zero for a table without a header
	columns                       statedColumns
	labels                        relabelling
}

// Hint records what to assume where a table is silent. Zero values say nothing.
func (s *Settings) Hint(k data.Key, unit, decimal string) error {
	sex, ok := cell.Sex(string(k.Sex))
	if !ok {
		return refuse.Unknown("--sex", string(k.Sex), []string{"female", "male", "both"})
	}
	series := strings.ToLower(k.Series)
	if series != "" && !slices.Contains(cell.SeriesNames(), series) {
		return refuse.Unknown("--series", k.Series, cell.SeriesNames())
	}
	s.hint = cell.Meaning{
		Key:     data.Key{Series: series, Sex: sex, Age: k.Age, Time: k.Time},
		HasSex:  k.Sex != "",
		HasTime: k.Time != data.Time{},
	}

	if unit != "" {
		i := slices.Index(cell.UnitNames, strings.ToLower(unit))
		if i < 0 {
			return refuse.Unknown("--unit", unit, cell.UnitNames)
		}
		s.hint.Unit = cell.Standard + cell.Unit(i) //nolint:gosec // there are ten
	}

	switch strings.ToLower(decimal) {
	case "":
		s.mark = 0
	case "point":
		s.mark = '.'
	case "comma":
		s.mark = ','
	default:
		return refuse.Unknown("--decimal", decimal, []string{"point", "comma"})
	}
	return nil
}

// mayKeepProjections reports whether a projection is worth reading at all.
func (s *Settings) mayKeepProjections() bool { return s.KeepAll || s.KeepLone }
