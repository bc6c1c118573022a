package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// plausible holds the bounds of series in standard units. They are wide: their
// purpose is to catch a wrong unit or decimal mark, not an unusual population.
var plausible = map[string]struct {
	low, high float64
	rule      string // the bounds in words, where a wrong unit is not the likely cause
}{
	data.Population: {low: 0, high: 5e10},
	data.Births:     {low: 0, high: 5e9},
	data.Migration:  {low: -1e9, high: 1e9},
	data.TFR:        {low: 0, high: 15},
	data.ASFR:       {low: 0, high: 1},
	data.ASFRShare:  {low: 0, high: 1},
	data.DeathRate:  {low: 0, high: 20},
	data.E0:         {low: 1, high: 120},
	data.SexRatio:   {low: 0.5, high: 2},
	data.GDPPerHead: {low: math.SmallestNonzeroFloat64, high: math.MaxFloat64, rule: "GDP per head is above zero"},
	data.Schooling:  {low: 0, high: 30, rule: "mean years of schooling are from 0 to 30"},
}

// scale converts the figures of one series to standard units, and refuses implausible ones.
func (s *scan) scale(series string, figures []*figure) (err error) {
	assumed := unstated
	bounds, bounded := plausible[series]
	for _, f := range figures {
		if f.unit == unstated && assumed == unstated {
			assumed, err = s.assumeUnit(series, figures)
			if err != nil {
				return err
			}
		}
		unit := cmp.Or(f.unit, assumed)
		s.reader.heededUnit = s.reader.heededUnit || unit == s.settings.hint.Unit || s.exact // which warns by itself
		if !unit.Suits(series) && (bounded || !s.exact) {
			return f.at.Errorf("%s cannot be in %v: give figures in another unit", series, unit)
		}
		value := cell.Shift(f.Value, unit.Places())
		outside := bounded && (value < bounds.low || value > bounds.high)
		if outside && !s.exact && bounds.rule != "" {
			return f.at.Errorf("%v is implausible for %v, as %s: correct it, or leave the cell empty",
				f.Value, f.key, bounds.rule)
		}
		if math.IsInf(value, 0) || outside && !s.exact {
			return f.at.Errorf("%v is implausible for %v (unit: %v): "+
				"correct it, or say how to read it with --unit, --decimal or --series", f.Value, f.key, unit)
		}
		f.Value = value
	}
	return nil
}

// assumeUnit returns the unit of the figures that have none of their own: the
// user's or the title's, and failing those a guess.
func (s *scan) assumeUnit(series string, figures []*figure) (cell.Unit, error) {
	if s.exact {
		return cell.Standard, nil
	}
	isCount := func(f figure) bool { return cell.IsCount(f.key.Series) }
	if series == data.GDPPerHead && slices.ContainsFunc(s.figures, isCount) {
		return cell.Standard, nil // the table's "thousands" are of people
	}
	for _, u := range []cell.Unit{s.settings.hint.Unit, s.titleUnit} {
		if u != unstated && u.Suits(series) {
			return u, nil
		}
	}

	largest, fractions := surveyUnstated(figures)
	unit, sure := guessUnit(largest.key, math.Abs(largest.Value), fractions)
	if unit == unstated {
		return unstated, largest.at.Errorf("the unit of %s is unclear from figures such as %v: "+
			"give it in the heading, or with --unit (persons, thousands, millions, per-1000, …)", series, largest.Value)
	}
	expected := s.published && series == data.SexRatio // publishers use both scales
	if !sure && !expected {
		s.warn(warning.UnitGuessed, fmt.Sprintf("from the size of its figures, the unit of %s is taken to be %v: "+
			"confirm that with --unit", series, unit))
	}
	return unit, nil
}

// surveyUnstated returns the largest in size of the figures without a unit, and whether any of them has a fraction.
func surveyUnstated(figures []*figure) (largest *figure, fractions bool) {
	for _, f := range figures {
		if f.unit != unstated {
			continue
		}
		if largest == nil || math.Abs(f.Value) > math.Abs(largest.Value) {
			largest = f
		}
		if f.Value != math.Trunc(f.Value) {
			fractions = true
		}
	}
	return largest, fractions
}

// guessUnit judges a unit by the largest figure. It returns unstated if several are likely.
func guessUnit(k data.Key, largest float64, fractions bool) (unit cell.Unit, sure bool) {
	// In standard units, real figures stay below these.
	const (
		maxFraction  = 1 // births a woman in a year, or a share of all births
		maxSexRatio  = 2
		maxDeathRate = 2
	)
	switch {
	case cell.IsCount(k.Series):
		return guessCountUnit(k, largest, fractions)
	case k.Series == data.ASFR && largest > maxFraction:
		return cell.Per1000, false
	case k.Series == data.ASFRShare && largest > maxFraction:
		return cell.Percent, false
	case k.Series == data.SexRatio && largest > maxSexRatio:
		return cell.Per100, false
	case k.Series == data.DeathRate && largest > maxDeathRate:
		return unstated, false // per 1,000 and per 100,000 are both usual
	}
	return cell.Standard, true
}

// guessCountUnit is guessUnit for counts of persons.
func guessCountUnit(k data.Key, largest float64, fractions bool) (unit cell.Unit, sure bool) {
	const (
		worldTotal    = 1e7  // as thousands, this would outnumber mankind
		worldAgeGroup = 1e6  // and this, any of its five-year age groups
		village       = 1000 // a smaller population is more likely in thousands or millions
	)
	inAgeGroup := k.Age.To > 0 && k.Age.To-k.Age.From <= groupYears
	switch {
	case largest >= worldTotal, inAgeGroup && largest >= worldAgeGroup:
		return cell.Persons, true
	case fractions, k.Series == data.Population && largest < village:
		return unstated, false
	}
	return cell.Persons, false
}
