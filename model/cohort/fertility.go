package cohort

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// Fertility is a step's births, for a model that takes them as an input.
type Fertility struct {
	TFR    float64                // the total fertility rate, in children per woman
	Shares [FertileGroups]float64 // of the TFR, by age group; they sum to 1
}

// ReadFertility takes each step's fertility from the data. A missing TFR or age
// pattern is interpolated between those given, or held beyond them.
func ReadFertility(d *data.Dataset, steps []data.Time) ([]Fertility, []data.Warning, error) {
	r := &reader{d: d}
	var ages []data.Age
	for i := range FertileGroups {
		ages = append(ages, Age(FirstAdult+i))
	}
	allAges := []data.Age{{}}
	totals, err := r.fertilityPath(data.TFR, allAges, steps)
	if err != nil {
		return nil, nil, err
	}
	patterns, err := r.fertilityPath(data.ASFRShare, ages, steps)
	if err != nil {
		return nil, nil, err
	}
	path := make([]Fertility, len(steps))
	for t, step := range steps {
		sum := 0.0
		for _, share := range patterns[t] {
			sum += share
		}
		if sum == 0 {
			return nil, nil, refuse.Errorf("%s: asfr_share is zero at every age in %s; give shares that sum to 1",
				d.Place.Name, step)
		}
		path[t].TFR = totals[t][0]
		for i, share := range patterns[t] {
			path[t].Shares[i] = share / sum
		}
	}
	return path, r.warnings(), nil
}

// fertilityPath returns a series' values at the given ages in each step.
func (r *reader) fertilityPath(series string, ages []data.Age, steps []data.Time) ([][]float64, error) {
	times, given, err := r.observedFertility(series, ages, steps)
	if err != nil {
		return nil, err
	}
	path := make([][]float64, len(steps))
	for t, step := range steps {
		if values, ok := given[step]; ok {
			path[t] = values
			continue
		}
		before, after, weight := around(times, step)
		if before == after {
			r.assume(warning.AssumedFertility, step, "No "+series+" for %s: the nearest given is held. "+
				"Supply it to change that; a publisher's projections need --projections.")
		} else if series == data.TFR {
			r.assume(warning.AssumedFertility, step, "No tfr for %s: it is interpolated. Supply it to change that.")
		}
		for i := range ages {
			path[t] = append(path[t], (1-weight)*given[before][i]+weight*given[after][i])
		}
	}
	return path, nil
}

// observedFertility returns, in order, the times at which the data has a series
// at all the given ages, and its values at each.
func (r *reader) observedFertility(
	series string, ages []data.Age, steps []data.Time,
) (times []data.Time, given map[data.Time][]float64, err error) {
	// The dataset derives figures for a step from its years, and both series
	// from age-specific rates, so those times are worth asking for too.
	candidates := slices.Concat(steps, r.d.Times(series), r.d.Times(data.ASFR))
	slices.SortStableFunc(candidates, func(a, b data.Time) int { return a.From - b.From })

	given = map[data.Time][]float64{}
	for _, t := range candidates {
		values, ok := r.values(data.Key{Series: series, Time: t}, ages)
		if !ok {
			continue
		}
		if least := slices.Min(values); least < 0 {
			return nil, nil, refuse.Errorf("%s: %s in %s is %g; it cannot be negative",
				r.d.Place.Name, series, t, least)
		}
		times = append(times, t)
		given[t] = values
	}
	if len(times) == 0 {
		return nil, nil, refuse.Errorf(
			"%s: no %s: the model needs tfr and asfr_share, or else asfr, for ages 15-19 to 45-49. %s",
			r.d.Place.Name, series, whereToGet)
	}
	return times, given, nil
}
