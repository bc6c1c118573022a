package berdekuncz

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
)

// The series that the model reads, besides the TFR and population.
const (
	childrenSeries = "children_per_person"
	survivalSeries = "survival"
)

// usualSurvival stands in where the data has none. The paper's middle paths start from it.
const usualSurvival = 0.4

// inputs holds the given paths, with a value for each period.
type inputs struct {
	fertility []float64 // F, children per person
	survival  []float64 // s, pensioners per older worker of the period before
}

// readInputs adds to the case's warnings whatever it assumes.
func readInputs(d *data.Dataset, c *model.Case) (inputs, error) {
	var in inputs
	for _, step := range c.Steps {
		f, err := readFertility(d, step)
		if err != nil {
			return in, err
		}
		s, err := readSurvival(d, step)
		if err != nil {
			return in, err
		}
		in.fertility = append(in.fertility, f)
		in.survival = append(in.survival, s)
	}
	hasFertility := fillGaps(c, "Fertility", in.fertility)
	if !hasFertility {
		return in, refuse.Errorf(
			"%s: no fertility from %d to %d: supply tfr or %s for 12 years of a period or more, "+
				"or change --from and --to",
			d.Place.Name, c.Steps[0].From, c.Steps[len(c.Steps)-1].To, childrenSeries)
	}
	hasSurvival := fillGaps(c, "Survival", in.survival)
	if !hasSurvival {
		in.survival = slices.Repeat([]float64{usualSurvival}, len(c.Steps))
		c.Warnings = append(c.Warnings, warning.SurvivalAssumed.Newf(
			"No period has an observation of survival, so it is taken as %g throughout. Supply the series %s.",
			usualSurvival, survivalSeries))
	}
	return in, nil
}

// readFertility returns children per person, or 0 if the period has no observation.
func readFertility(d *data.Dataset, step data.Time) (float64, error) {
	sources := []struct {
		series  string
		parents float64 // the people whose children the series counts
	}{
		{series: childrenSeries, parents: 1},
		{series: data.TFR, parents: 2},
	}
	for _, source := range sources {
		k := data.Key{Series: source.series, Time: step}
		v, ok := d.Value(k)
		if !ok {
			continue
		}
		if v <= 0 {
			return 0, refuse.Errorf("%s: %s is %g: fertility must be above 0", d.Place.Name, k, v)
		}
		return v / source.parents, nil
	}
	return 0, nil
}

// readSurvival returns s, or 0 if the period has no observation.
func readSurvival(d *data.Dataset, step data.Time) (float64, error) {
	k := data.Key{Series: survivalSeries, Time: step}
	s, ok := d.Value(k)
	if !ok {
		return 0, nil
	}
	if s <= 0 || s > 1 {
		return 0, refuse.Errorf(
			"%s: %s is %g: give pensioners per older worker of the period before, above 0 and at most 1",
			d.Place.Name, k, s)
	}
	return s, nil
}

// fillGaps replaces each zero of a path with the last value before it, or
// failing that the first. It reports whether the path has any value.
func fillGaps(c *model.Case, what string, path []float64) bool {
	first := slices.IndexFunc(path, func(v float64) bool { return v > 0 })
	if first < 0 {
		return false
	}
	var gaps []data.Time
	held := path[first]
	for t, v := range path {
		if v == 0 {
			path[t] = held
			gaps = append(gaps, c.Steps[t])
		}
		held = path[t]
	}
	if gaps != nil {
		c.Warnings = append(c.Warnings, warning.InputHeld.Newf(
			"%s is missing in %d of the %d periods, first in %s. "+
				"They keep the last value observed, or else the first; supply your own to change that.",
			what, len(gaps), len(path), gaps[0]))
	}
	return true
}
