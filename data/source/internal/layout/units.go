package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/cell"
	"github.com/cohortfit/cohortfit/data/source/internal/plausible"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// scale converts the figures of one series to standard units, and refuses impossible ones
// while their line is known. Those without a unit are in the assumed one.
func (s *scan) scale(series string, figures []*figure, assumed cell.Unit) error {
	low, high, bounded := plausible.Possible(series)
	isChecked := bounded && !s.exact && !s.settings.Insist
	for _, f := range figures {
		unit := cmp.Or(f.unit, assumed)
		if series == data.TFR && unit == cell.Per1000 && f.Value <= high && !s.exact {
			unit = cell.Standard // "per 1,000" was said of the rates by age beside it
		}
		s.reader.heededUnit = s.reader.heededUnit || unit == s.settings.hint.Unit || s.exact // which warns by itself
		if !unit.Suits(series) && (bounded || !s.exact) {
			return f.at.Errorf("%s cannot be in %v: give figures in another unit", series, unit)
		}
		value := cell.Shift(f.Value, unit.Places())
		if math.IsInf(value, 0) || isChecked && (value < low || value > high) {
			return errImplausible(f, unit)
		}
		f.Value = value
	}
	return nil
}

// rules has the ranges in words, for the series whose likely fault is not their unit.
var rules = map[string]string{
	data.GDPPerHead: "GDP per head is above zero",
	data.Schooling:  "mean years of schooling are from 0 to 30",
}

func errImplausible(f *figure, unit cell.Unit) error {
	if rule, ok := rules[f.key.Series]; ok {
		return f.at.Errorf("%v is implausible for %v, as %s: correct it, leave the cell empty, or add --insist",
			f.Value, f.key, rule)
	}
	return f.at.Errorf("%v is implausible for %v (unit: %v): correct it, "+
		"say how to read it with --unit, --decimal or --series, or add --insist", f.Value, f.key, unit)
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

	if s.where == unnamedPlace && cell.IsCount(series) {
		return cell.Standard, nil // a model of one's own counts in the data's unit
	}
	unit, sure := guessUnit(largest.key, math.Abs(largest.Value), fractions)
	if unit == unstated {
		return unstated, largest.at.Errorf("the unit of %s %w from figures such as %v: give it in the heading, "+
			"or with --unit (persons, thousands, millions, per-1000, …)", series, errUnclear, largest.Value)
	}
	expected := s.published && series == data.SexRatio // publishers use both scales
	if !sure && !expected {
		how := "with --unit"
		if s.titleUnit != unstated && slices.ContainsFunc(s.figures, isOtherSeries(series)) {
			how = "in its heading, or with --column" // --unit would replace the title's, for the other series too
		}
		s.warn(warning.UnitGuessed, fmt.Sprintf("from the size of its figures, the unit of %s is taken to be %v: "+
			"confirm that %s", series, unit, how))
	}
	return unit, nil
}

func isOtherSeries(series string) func(figure) bool {
	return func(f figure) bool { return f.key.Series != series }
}

// errUnclear marks a unit that cannot be guessed.
var errUnclear = errors.New("is unclear")

// titleUnitOf returns the unit that the titles give the series of a figure, which is its largest.
// The scale of another count is shared, with a warning, only by one that is much smaller.
func (s *scan) titleUnitOf(largest *figure) cell.Unit {
	const leastRatio = 10 // of a population to its births or migrants
	series := largest.key.Series
	if !s.isTyped() || s.facts.Unit != unstated || !slices.ContainsFunc(s.figures, isOtherSeries(series)) {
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
