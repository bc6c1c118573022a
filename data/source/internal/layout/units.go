package layout

import (
	"cmp"
	"errors"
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
// Those without a unit are in the assumed one.
func (s *scan) scale(series string, figures []*figure, assumed cell.Unit) error {
	bounds, bounded := plausible[series]
	for _, f := range figures {
		unit := cmp.Or(f.unit, assumed)
		if series == data.TFR && unit == cell.Per1000 && f.Value <= bounds.high && !s.exact {
			unit = cell.Standard // "per 1,000" was said of the rates by age beside it
		}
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
	if s.exact || !slices.ContainsFunc(figures, func(f *figure) bool { return f.unit == unstated }) {
		return cell.Standard, nil
	}
	isCount := func(f figure) bool { return cell.IsCount(f.key.Series) }
	if series == data.GDPPerHead && slices.ContainsFunc(s.figures, isCount) {
		return cell.Standard, nil // the table's "thousands" are of people
	}
	largest, fractions := surveyUnstated(figures)
	for _, u := range []cell.Unit{s.settings.hint.Unit, s.titleUnitOf(largest)} {
		if u != unstated && u.Suits(series) {
			return u, nil
		}
	}

	unit, sure := guessUnit(largest.key, math.Abs(largest.Value), fractions)
	if unit == unstated {
		return unstated, largest.at.Errorf("the unit of %s %w from figures such as %v: give it in the heading, "+
			"or with --unit (persons, thousands, millions, per-1000, …)", series, errUnclear, largest.Value)
	}
	expected := s.published && series == data.SexRatio // publishers use both scales
	if !sure && !expected {
		s.warn(warning.UnitGuessed, fmt.Sprintf("from the size of its figures, the unit of %s is taken to be %v: "+
			"confirm that with --unit", series, unit))
	}
	return unit, nil
}

// errUnclear marks a unit that cannot be guessed.
var errUnclear = errors.New("is unclear")

// titleUnitOf returns the unit that the titles give the series of a figure, which is its largest.
// The scale of another count is shared, with a warning, only by one that is much smaller.
func (s *scan) titleUnitOf(largest *figure) cell.Unit {
	const leastRatio = 10 // of a population to its births or migrants
	series := largest.key.Series
	isOther := func(f figure) bool { return f.key.Series != series }
	if !s.isTyped() || s.facts.Unit != unstated || !slices.ContainsFunc(s.figures, isOther) {
		return s.titleUnit
	}
	var others []string
	for _, caption := range s.captions() {
		unit, named := cell.UnitFor(caption, series)
		if unit != unstated {
			return unit
		}
		others = append(others, named...)
	}
	if others == nil {
		return s.titleUnit
	}
	dwarfs := func(f figure) bool {
		return slices.Contains(others, f.key.Series) && f.Value >= leastRatio*math.Abs(largest.Value)
	}
	if !cell.IsCount(series) || !s.titleUnit.Suits(series) || !slices.ContainsFunc(s.figures, dwarfs) {
		return unstated
	}
	if s.settings.hint.Unit == unstated {
		s.warn(warning.UnitGuessed, fmt.Sprintf("the title's unit, %v, is taken to be that of %s too: "+
			"confirm that with --unit, or give another with --column", s.titleUnit, series))
	}
	return s.titleUnit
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
