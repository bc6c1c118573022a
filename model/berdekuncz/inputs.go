package berdekuncz

import (
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// The series that the model reads, besides the TFR and population.
const (
	childrenSeries = "children_per_person"
	survivalSeries = "survival"
)

// usualSurvival stands in where the data has none. The paper's middle paths start from it.
const usualSurvival = 0.4

// inputs holds F and s for each period.
type inputs struct{ fertility, survival []float64 }

// readInputs adds to the case's warnings whatever it assumes.
func readInputs(d *data.Dataset, c *model.Case) (inputs, error) {
	var in inputs
	for _, step := range c.Steps {
		f, err := readFertility(d, step)
		if err != nil {
			return in, err
		}
		k := data.Key{Series: survivalSeries, Time: step}
		s, ok := d.Value(k)
		if ok && (s <= 0 || s > 1) {
			return in, refuse.Errorf("%s: %s is %g: give pensioners per older worker of the period before, above 0 and at most 1", d.Place.Name, k, s)
		}
		in.fertility, in.survival = append(in.fertility, f), append(in.survival, s)
	}
	if !fillGaps(c, "Fertility", in.fertility) {
		return in, refuse.Errorf("%s: no fertility from %d to %d: supply tfr or %s for 12 years of a period or more, or change --from and --to",
			d.Place.Name, c.Steps[0].From, c.Steps[len(c.Steps)-1].To, childrenSeries)
	}
	if !fillGaps(c, "Survival", in.survival) {
		in.survival = slices.Repeat([]float64{usualSurvival}, len(c.Steps))
		c.Warnings = append(c.Warnings, data.Warning{Code: "survival-assumed", Message: fmt.Sprintf(
			"No period has an observation of survival, so it is taken as %g throughout. Supply the series %s.", usualSurvival, survivalSeries)})
	}
	return in, nil
}

// readFertility returns children per person, or 0 if the period has no observation.
func readFertility(d *data.Dataset, step data.Time) (float64, error) {
	for _, source := range []struct {
		series  string
		parents float64
	}{{childrenSeries, 1}, {data.TFR, 2}} {
		k := data.Key{Series: source.series, Time: step}
		switch v, ok := d.Value(k); {
		case ok && v <= 0:
			return 0, refuse.Errorf("%s: %s is %g: fertility must be above 0", d.Place.Name, k, v)
		case ok:
			return v / source.parents, nil
		}
	}
	return 0, nil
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
			path[t], gaps = held, append(gaps, c.Steps[t])
		}
		held = path[t]
	}
	if gaps != nil {
		c.Warnings = append(c.Warnings, data.Warning{Code: "input-held", Message: fmt.Sprintf(
			"%s is missing in %d of the %d periods, first in %s. They keep the last value observed, or else the first; supply your own to change that.",
			what, len(gaps), len(path), gaps[0])})
	}
	return true
}
