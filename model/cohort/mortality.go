package cohort

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// modelTable identifies a model life table, so that each is solved once.
type modelTable struct {
	family *westFamily
	e0     float64
}

func (r *reader) lifeTables(step data.Time) (female, male lifeTable, err error) {
	if female, err = r.lifeTable(data.Female, &femaleWest, step); err == nil {
		male, err = r.lifeTable(data.Male, &maleWest, step)
	}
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
	for _, t := range byDistance(slices.Concat(r.d.Times(data.DeathRate), r.d.Times(data.E0)), step) {
		if table, ok, err := r.lifeTableAt(t, sex, family, step); ok || err != nil {
			r.assume("assumed-mortality", "Mortality is not given in full for %s: the nearest observed is held. Supply mx or e0 to change it.", step)
			return table, err
		}
	}
	return lifeTable{}, refuse.Errorf("%s: no %s mortality: the model needs the series mx (death rates by age) or e0 (life expectancy at birth). %s",
		r.d.Place.Name, sex, whereToGet)
}

func (r *reader) lifeTableAt(t data.Time, sex data.Sex, family *westFamily, step data.Time) (table lifeTable, ok bool, err error) {
	for _, observed := range []data.Sex{sex, data.BothSexes} {
		if table, ok, err = r.fromRates(observed, t, step); !ok && err == nil {
			table, ok, err = r.fromExpectancy(observed, family, t, step)
		}
		if ok && observed != sex {
			r.assume("assumed-mortality-sex", "Mortality for %s is not by sex: the figure for both is used for each.", step)
		}
		if ok || err != nil {
			break
		}
	}
	return table, ok, err
}

func (r *reader) fromRates(sex data.Sex, t, step data.Time) (lifeTable, bool, error) {
	for _, observed := range r.d.Times(data.DeathRate) {
		if gap(observed, t) >= 0 {
			continue
		}
		ages := r.d.Ages(data.DeathRate, sex, observed)
		rates, ok := r.values(data.Key{Series: data.DeathRate, Sex: sex, Time: t}, ages)
		if !ok || len(ages) < 2 {
			continue
		}
		if least := slices.Min(rates); least < 0 {
			return lifeTable{}, false, refuse.Errorf("%s: a death rate in %s is %g; mx cannot be negative", r.d.Place.Name, t, least)
		}
		if ages[len(ages)-1].From < Age(Groups-1).From {
			r.assume("assumed-old-age-mortality", "Death rates for %s end before age 80: the last rate is used for all older ages.", step)
		}
		return tableFromRates(ages, rates), true, nil
	}
	return lifeTable{}, false, nil
}

func (r *reader) values(k data.Key, ages []data.Age) ([]float64, bool) {
	values := make([]float64, len(ages))
	for i, age := range ages {
		k.Age = age
		var ok bool
		if values[i], ok = r.d.Value(k); !ok {
			return nil, false
		}
	}
	return values, true
}

func (r *reader) fromExpectancy(sex data.Sex, family *westFamily, t, step data.Time) (lifeTable, bool, error) {
	k := data.Key{Series: data.E0, Sex: sex, Time: t}
	e0, ok := r.d.Value(k)
	switch {
	case !ok:
		return lifeTable{}, false, nil
	case e0 <= 0 || e0 > mostExpectancy:
		return lifeTable{}, false, refuse.Errorf("%s: %s is %g; life expectancy must be above 0 and at most %d years",
			r.d.Place.Name, k, e0, mostExpectancy)
	case e0 < leastExpectancy:
		r.assume("low-e0", "Life expectancy in %s is below 15 years: the life table for 15 is used. Supply death rates (mx) to avoid it.", step)
		e0 = leastExpectancy
	}
	r.assume("model-life-table", "No death rates for %s: survival comes from life expectancy, by the Coale–Demeny West tables. Supply mx to use the place's own.", step)
	id := modelTable{family, e0}
	if _, solved := r.models[id]; !solved {
		r.models[id] = family.withExpectancy(e0)
	}
	return r.models[id], true, nil
}

// gap is the number of years between two times; it is negative if they overlap.
func gap(a, b data.Time) int {
	return max(a.From-(b.From+b.Years()), b.From-(a.From+a.Years()))
}

// byDistance sorts times from the nearest to the step to the farthest.
func byDistance(times []data.Time, step data.Time) []data.Time {
	slices.SortStableFunc(times, func(a, b data.Time) int { return cmp.Compare(gap(a, step), gap(b, step)) })
	return times
}
