package cohort

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// modelTable identifies a model life table, so that each is solved once.
type modelTable struct {
	family *westFamily
	e0     float64
}

func (r *reader) lifeTables(step data.Time) (female, male lifeTable, err error) {
	female, err = r.lifeTable(data.Female, &femaleWest, step)
	if err != nil {
		return lifeTable{}, lifeTable{}, err
	}
	male, err = r.lifeTable(data.Male, &maleWest, step)
	return female, male, err
}

// lifeTable takes survival ratios if there are any. Otherwise it prefers the step
// itself to the times nearest it, the sex itself to both sexes together, and
// death rates to life expectancy.
func (r *reader) lifeTable(sex data.Sex, family *westFamily, step data.Time) (lifeTable, error) {
	if len(r.d.Times(SurvivalSeries)) > 0 {
		return r.fromRatios(sex, step)
	}
	if table, ok, err := r.lifeTableAt(step, sex, family, step); ok || err != nil {
		return table, err
	}
	observed := slices.Concat(r.d.Times(data.DeathRate), r.d.Times(data.E0))
	for _, t := range byDistance(observed, step) {
		if table, ok, err := r.lifeTableAt(t, sex, family, step); ok || err != nil {
			r.assume(warning.AssumedMortality, step,
				"Mortality is not given in full for %s: the nearest observed is held. Supply mx or e0 to change it.")
			return table, err
		}
	}
	return lifeTable{}, refuse.Errorf(
		"%s: no %s mortality: the model needs the series mx (death rates by age) or e0 (life expectancy at birth). %s",
		r.d.Place.Name, sex, whereToGet)
}

// lifeTableAt builds a table from the mortality of time t, and reports whether
// the data has any. Its warnings name the step that the table will serve.
func (r *reader) lifeTableAt(t data.Time, sex data.Sex, family *westFamily, step data.Time) (lifeTable, bool, error) {
	for _, observed := range []data.Sex{sex, data.BothSexes} {
		table, ok, err := r.fromRates(observed, t, step)
		if !ok && err == nil {
			table, ok, err = r.fromExpectancy(observed, family, t, step)
		}
		if err != nil {
			return lifeTable{}, false, err
		}
		if !ok {
			continue
		}
		if observed != sex {
			r.assume(warning.AssumedMortalitySex, step,
				"Mortality for %s is not by sex: the figure for both is used for each.")
		}
		return table, true, nil
	}
	return lifeTable{}, false, nil
}

// fromRates builds a table from the death rates of time t, in the age groups of
// the first overlapping observation that covers it.
func (r *reader) fromRates(sex data.Sex, t, step data.Time) (lifeTable, bool, error) {
	for _, observed := range r.d.Times(data.DeathRate) {
		if !overlaps(observed, t) {
			continue
		}
		ages := r.d.Ages(data.DeathRate, sex, observed)
		rates, ok := r.values(data.Key{Series: data.DeathRate, Sex: sex, Time: t}, ages)
		if !ok || len(ages) < 2 {
			continue
		}
		if least := slices.Min(rates); least < 0 {
			return lifeTable{}, false, refuse.Errorf("%s: a death rate in %s is %g; mx cannot be negative",
				r.d.Place.Name, t, least)
		}
		if ages[len(ages)-1].From < Age(Groups-1).From {
			r.assume(warning.AssumedOldAgeMortality, step,
				"Death rates for %s end before age 80: the last rate is used for all older ages.")
		}
		return tableFromRates(ages, rates), true, nil
	}
	return lifeTable{}, false, nil
}

// fromExpectancy returns the model life table that has the life expectancy of time t.
func (r *reader) fromExpectancy(sex data.Sex, family *westFamily, t, step data.Time) (lifeTable, bool, error) {
	k := data.Key{Series: data.E0, Sex: sex, Time: t}
	e0, ok := r.d.Value(k)
	switch {
	case !ok:
		return lifeTable{}, false, nil
	case e0 <= 0 || e0 > maxExpectancy:
		return lifeTable{}, false, refuse.Errorf("%s: %s is %g; life expectancy must be above 0 and at most %d years",
			r.d.Place.Name, k, e0, maxExpectancy)
	case e0 < minExpectancy:
		r.assume(warning.LowE0, step,
			"Life expectancy in %s is below 15 years: the life table for 15 is used. "+
				"Supply death rates (mx) to avoid it.")
		e0 = minExpectancy
	}
	r.assume(warning.ModelLifeTable, step,
		"No death rates for %s: survival comes from life expectancy, by the Coale–Demeny West tables. "+
			"Supply mx to use the place's own.")
	id := modelTable{family: family, e0: e0}
	if _, solved := r.models[id]; !solved {
		r.models[id] = family.withExpectancy(e0)
	}
	return r.models[id], true, nil
}
