package layout

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
)

// settle gives the table's figures their final ages and values, in standard units.
func (s *scan) settle() error {
	bySeries := map[string][]*figure{}
	var order []string // as in the table, so that the same error always comes first
	for i := range s.figures {
		f := &s.figures[i]
		series := f.key.Series
		value, err := s.marks.resolve(f.at, f.Number, series, f.unit)
		if err != nil {
			return err
		}
		f.Value = value
		if bySeries[series] == nil {
			order = append(order, series)
		}
		bySeries[series] = append(bySeries[series], f)
	}
	for _, series := range order {
		figures := bySeries[series]
		if !s.exact {
			unmirror(figures)
			startOpenGroups(figures)
			s.partSharedAges(figures)
			s.widenAges(figures)
			s.closeMothersAges(figures)
		}
		if err := s.scale(series, figures); err != nil {
			return err
		}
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
