package layout

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// settle gives the table's figures their final ages and values, in standard units.
func (s *scan) settle() error {
	bySeries := map[string][]*figure{}
	var order []string // as in the table, so that the same error always comes first
	tableUnit := cmp.Or(s.settings.hint.Unit, s.titleUnit)
	for i := range s.figures {
		f := &s.figures[i]
		series := f.key.Series
		value, err := s.marks.resolve(f.at, f.Number, series, cmp.Or(f.unit, tableUnit))
		if err != nil {
			return err
		}
		f.Value = value
		if bySeries[series] == nil {
			order = append(order, series)
		}
		bySeries[series] = append(bySeries[series], f)
	}
	assumed := map[string]cell.Unit{} // before any figure is scaled, since one series may judge by another
	for _, series := range order {
		figures := bySeries[series]
		if !s.exact {
			unmirror(figures)
			startOpenGroups(figures)
			s.partSharedAges(figures)
			s.widenAges(figures)
			s.closeMothersAges(figures)
		}
		unit, err := s.assumeUnit(series, figures)
		if errors.Is(err, errUnclear) && series != s.settings.hint.Series && bySeries[s.settings.hint.Series] != nil {
			s.warn(warning.PassedOver, "passed over "+series+", whose unit is unclear: give it with --unit")
			continue // the user has asked for another
		}
		if err != nil {
			return err
		}
		assumed[series] = unit
	}
	for _, series := range order {
		if assumed[series] == unstated {
			continue
		}
		if err := s.scale(series, bySeries[series], assumed[series]); err != nil {
			return err
		}
	}
	if len(assumed) < len(order) {
		s.figures = slices.DeleteFunc(s.figures, func(f figure) bool { return assumed[f.key.Series] == unstated })
	}
	s.checkPrices()
	return nil
}

// unmirror undoes the minus signs that draw one sex on the left of a population
// pyramid. A sex with any positive figure is left for scale to refuse.
func unmirror(figures []*figure) {
	keepsSign := map[data.Sex]bool{data.BothSexes: true}
	for _, f := range figures {
		if f.Value > 0 || f.key.Series != data.Population {
			keepsSign[f.key.Sex] = true
		}
	}
	for _, f := range figures {
		if !keepsSign[f.key.Sex] {
			f.Value = math.Abs(f.Value)
		}
	}
}
