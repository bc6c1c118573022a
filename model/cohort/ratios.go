package cohort

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// SurvivalSeries names the series that gives Survival.Into directly, by sex, age
// group and step. Where the data has it, mx and e0 are not read.
const SurvivalSeries = "survival"

// fromRatios builds a step's life table from survival ratios. Between the times
// given, it interpolates the logarithm of the chance of dying.
func (r *reader) fromRatios(sex data.Sex, step data.Time) (lifeTable, error) {
	before, after, weight := around(r.d.Times(SurvivalSeries), step)
	if before == after && !overlaps(before, step) {
		r.assume(warning.AssumedMortality, step,
			"No survival ratios for %s: the nearest given are held. Supply survival to change it.")
	}
	if len(r.d.Times(data.DeathRate))+len(r.d.Times(data.E0)) > 0 {
		r.assume(warning.UnusedMortality, step,
			"Mortality for %s comes from the series survival, not from mx or e0. Leave survival out to use them.")
	}
	var into [Groups]float64
	for a := range into {
		earlier, err := r.survivalRatio(sex, a, before)
		if err != nil {
			return lifeTable{}, err
		}
		later, err := r.survivalRatio(sex, a, after)
		if err != nil {
			return lifeTable{}, err
		}
		into[a] = 1 - math.Pow(1-earlier, 1-weight)*math.Pow(1-later, weight)
	}
	return tableFromRatios(into), nil
}

// survivalRatio returns the share that survives into a group, as the data gives it.
func (r *reader) survivalRatio(sex data.Sex, group int, t data.Time) (float64, error) {
	k := data.Key{Series: SurvivalSeries, Sex: sex, Age: Age(group), Time: t}
	ratio, ok := r.d.Value(k)
	if !ok {
		return 0, refuse.Errorf(
			"%s: no %s: give survival for each sex and each group from 0-4 to 80+, "+
				"or leave it out and supply mx or e0",
			r.d.Place.Name, k)
	}
	immortal := ratio == 1 && group == Groups-1
	if ratio <= 0 || ratio > 1 || immortal {
		return 0, refuse.Errorf("%s: %s is %g; give the share that survives five years, between 0 and 1",
			r.d.Place.Name, k, ratio)
	}
	return ratio, nil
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
	t.personYears[last] /= 1 - into[last] // the open group sums a geometric series
	t.aliveAt15 = (t.personYears[FirstAdult-1] + t.personYears[FirstAdult]) / (2 * Width)
	return t
}
