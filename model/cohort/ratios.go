package cohort

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// SurvivalSeries names the series that gives Survival.Into directly, by sex, age
// group and step. Where the data has it, mx and e0 are not read.
const SurvivalSeries = "survival"

// fromRatios interpolates the logarithm of the chance of dying between the times given.
func (r *reader) fromRatios(sex data.Sex, step data.Time) (lifeTable, error) {
	before, after, weight := around(r.d.Times(SurvivalSeries), step)
	if before == after && gap(before, step) >= 0 {
		r.assume("assumed-mortality", "No survival ratios for %s: the nearest given are held. Supply survival to change it.", step)
	}
	if len(r.d.Times(data.DeathRate))+len(r.d.Times(data.E0)) > 0 {
		r.assume("unused-mortality", "Mortality for %s comes from the series survival, not from mx or e0. Leave survival out to use them.", step)
	}
	var into [Groups]float64
	for a := range into {
		k := data.Key{Series: SurvivalSeries, Sex: sex, Age: Age(a)}
		var dying [2]float64
		for i, t := range []data.Time{before, after} {
			k.Time = t
			ratio, ok := r.d.Value(k)
			if !ok {
				return lifeTable{}, refuse.Errorf("%s: no %s: give survival for each sex and each group from 0-4 to 80+, or leave it out and supply mx or e0", r.d.Place.Name, k)
			}
			if ratio <= 0 || ratio > 1 || ratio == 1 && a == Groups-1 {
				return lifeTable{}, refuse.Errorf("%s: %s is %g; give the share that survives five years, between 0 and 1", r.d.Place.Name, k, ratio)
			}
			dying[i] = 1 - ratio
		}
		into[a] = 1 - math.Pow(dying[0], 1-weight)*math.Pow(dying[1], weight)
	}
	return tableFromRatios(into), nil
}

// tableFromRatios is the inverse of lifeTable.survival. The ratios do not fix the
// number alive at 15, which it takes as the mean of the groups on either side.
func tableFromRatios(into [Groups]float64) lifeTable {
	const last = Groups - 1
	var t lifeTable
	lived := float64(Width)
	for a, ratio := range into {
		lived *= ratio
		t.personYears[a] = lived
	}
	t.personYears[last] /= 1 - into[last]
	t.aliveAt15 = (t.personYears[FirstAdult-1] + t.personYears[FirstAdult]) / (2 * Width)
	return t
}

// around returns the times on either side of a step, and how far the step lies
// from the first towards the second. Both are the same time if it covers the
// step, or if the step is beyond either end. times is sorted and not empty.
func around(times []data.Time, step data.Time) (before, after data.Time, weight float64) {
	middle := func(t data.Time) float64 { return float64(t.From) + float64(t.Years())/2 }
	before = times[0]
	for _, after = range times {
		switch {
		case after.From <= step.From && step.To <= after.To:
			return after, after, 0
		case middle(after) < middle(step):
			before = after
		case before == after:
			return before, after, 0
		default:
			return before, after, (middle(step) - middle(before)) / (middle(after) - middle(before))
		}
	}
	return before, after, 0
}
