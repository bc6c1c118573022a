package layout

import (
	"cmp"
	"fmt"
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
)

// plausible holds the bounds of series in standard units.
var plausible = map[string][2]float64{
	data.Population: {0, 5e10}, data.Births: {0, 5e9}, data.Migration: {-1e9, 1e9},
	data.TFR: {0, 15}, data.ASFR: {0, 1}, data.ASFRShare: {0, 1},
	data.DeathRate: {0, 20}, data.E0: {1, 120}, data.SexRatio: {0.5, 2},
}

// settle gives the table's figures their final values, in standard units.
func (s *scan) settle() error {
	bySeries := map[string][]*figure{}
	var order []string
	for i := range s.figures {
		f := &s.figures[i]
		var err error
		if f.Value, err = s.marks.resolve(f.at, f.Number, f.key.Series, f.unit); err != nil {
			return err
		}
		if bySeries[f.key.Series] == nil {
			order = append(order, f.key.Series)
		}
		bySeries[f.key.Series] = append(bySeries[f.key.Series], f)
	}
	for _, series := range order {
		figures := bySeries[series]
		if !s.exact {
			unmirror(figures)
			closeAges(figures)
			s.widenAges(figures)
		}
		if err := s.scale(series, figures); err != nil {
			return err
		}
	}
	return nil
}

func (s *scan) scale(series string, figures []*figure) (err error) {
	var assumed cell.Unit
	bounds, bounded := plausible[series]
	for _, f := range figures {
		if f.unit == 0 && assumed == 0 {
			if assumed, err = s.assumeUnit(series, figures); err != nil {
				return err
			}
		}
		unit, written := cmp.Or(f.unit, assumed), f.Value
		if !unit.Suits(series) && (bounded || !s.exact) {
			return f.at.Errorf("%s cannot be in %v: give figures in another unit", series, unit)
		}
		f.Value = cell.Shift(written, unit.Places())
		if math.IsInf(f.Value, 0) || bounded && !s.exact && (f.Value < bounds[0] || f.Value > bounds[1]) {
			return f.at.Errorf("%v is implausible for %v (unit: %v): correct it, or say how to read it with --unit, --decimal or --series", written, f.key, unit)
		}
	}
	return nil
}

// assumeUnit returns the unit of the figures that have none of their own.
func (s *scan) assumeUnit(series string, figures []*figure) (cell.Unit, error) {
	if s.exact {
		return cell.Standard, nil
	}
	for _, u := range []cell.Unit{s.countUnit, s.settings.hint.Unit, s.titleUnit} {
		if u != 0 && u.Suits(series) && (u != s.countUnit || cell.IsCount(series)) {
			return u, nil
		}
	}
	var largest *figure
	fractions := false
	for _, f := range figures {
		if f.unit == 0 {
			if largest == nil || math.Abs(f.Value) > math.Abs(largest.Value) {
				largest = f
			}
			fractions = fractions || f.Value != math.Trunc(f.Value)
		}
	}
	unit, sure := guessUnit(largest.key, math.Abs(largest.Value), fractions)
	if unit == 0 {
		return 0, largest.at.Errorf("the unit of %s is unclear from figures such as %v: give it in the heading, or with --unit (persons, thousands, millions, per-1000, …)", series, largest.Value)
	}
	if !sure && (!s.published || series != data.SexRatio) {
		s.warn("unit-guessed", fmt.Sprintf("from the size of its figures, the unit of %s is taken to be %v: confirm that with --unit", series, unit))
	}
	return unit, nil
}

// guessUnit judges a unit by the largest figure. It returns 0 if several are likely.
func guessUnit(k data.Key, largest float64, fractions bool) (unit cell.Unit, sure bool) {
	switch {
	case cell.IsCount(k.Series):
		// As thousands, these would outnumber mankind.
		if largest >= 1e7 || largest >= 1e6 && k.Age.To > 0 && k.Age.To-k.Age.From <= 5 {
			return cell.Persons, true
		}
		if fractions || k.Series == data.Population && largest < 1000 {
			return 0, false
		}
		return cell.Persons, false
	case k.Series == data.ASFR && largest > 1:
		return cell.Per1000, false
	case k.Series == data.ASFRShare && largest > 1:
		return cell.Percent, false
	case k.Series == data.SexRatio && largest > 2:
		return cell.Per100, false
	case k.Series == data.DeathRate && largest > 2:
		return 0, false
	}
	return cell.Standard, true
}

// unmirror undoes the minus signs that draw one sex on the left of a pyramid.
func unmirror(figures []*figure) {
	upright := map[data.Sex]bool{data.BothSexes: true}
	for _, f := range figures {
		if f.Value > 0 || f.key.Series != data.Population {
			upright[f.key.Sex] = true
		}
	}
	for _, f := range figures {
		if !upright[f.key.Sex] {
			f.Value = math.Abs(f.Value)
		}
	}
}

// remainingAges stands for an open group that begins where a table's other ages end.
var remainingAges = data.Age{From: data.OpenEnd, To: data.OpenEnd}

// closeAges gives remainingAges its start.
func closeAges(figures []*figure) {
	type table struct {
		group *collect.Group
		sex   data.Sex
		time  data.Time
	}
	ends := map[table]int{}
	for _, f := range figures {
		if f.key.Age == remainingAges {
			ends[table{f.group, f.key.Sex, f.key.Time}] = 0
		}
	}
	for _, f := range figures {
		t := table{f.group, f.key.Sex, f.key.Time}
		if end, open := ends[t]; open && f.key.Age.To < data.OpenEnd {
			ends[t] = max(end, f.key.Age.To)
		}
	}
	for _, f := range figures {
		if f.key.Age == remainingAges {
			// With no other ages it says nothing that the total does not, so it stays out of every tiling.
			f.key.Age.From = cmp.Or(ends[table{f.group, f.key.Sex, f.key.Time}], oldest)
		}
	}
}

// widenAges reads ages 0, 5, 10, … or 0, 1, 5, … as the starts of groups.
func (s *scan) widenAges(figures []*figure) {
	starts, last := map[int]bool{}, 0
	for _, f := range figures {
		a := f.key.Age
		if a.IsZero() {
			continue
		}
		if a.To != a.From+1 && a.To != data.OpenEnd || a.From > 1 && a.From%5 != 0 {
			return
		}
		starts[a.From], last = true, max(last, a.From)
	}
	if !starts[last-5] || !starts[last-10] || s.credit != "" && s.age >= 0 {
		return
	}
	for _, f := range figures {
		switch a := &f.key.Age; {
		case a.To != a.From+1, a.From == 0 && starts[1]:
		case a.From == last && starts[0]:
			a.To = data.OpenEnd
		default:
			a.To = a.From/5*5 + 5
		}
	}
	s.warn("ages-widened", "took ages five years apart as the starts of groups: write them as 20-24 to be sure")
}
