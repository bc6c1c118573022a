package elgin

import (
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const (
	lifeSpread  = 25  // the standard deviation of the length of life, in years
	longestLife = 150 // a life expectancy above this is not in years
)

// readMortality sets ξ, the chance that a normally distributed life ends before the cut-off age.
func (in *inputs) readMortality(d *data.Dataset, cutoff string) error {
	first, yearly, err := in.yearlyLifeExpectancy(d)
	if err != nil {
		return err
	}
	age := float64(periodYears)
	if cutoff == twoPeriods {
		age *= 2
	}
	from := in.steps[0].From
	end := first + len(yearly)

	// A period with no observed year keeps the mean before it, which starts as the nearest figure.
	life := distuv.Normal{Mu: yearly[0], Sigma: lifeSpread}
	if from >= end {
		life.Mu = yearly[len(yearly)-1]
	}
	for t := range in.mortality {
		p := nthPeriod(from, t)
		lo := max(p.From, first)
		hi := min(p.To, end)
		if lo < hi {
			life.Mu = stat.Mean(yearly[lo-first:hi-first], nil)
		}
		in.mortality[t] = life.CDF(age)
	}
	if from < first || in.steps[len(in.steps)-1].To > end {
		in.warn(warning.MortalityHeld,
			"Life expectancy is known from %d to %d only. "+
				"A period takes the mean of the years that it has, or else holds the nearest value. "+
				"Supply e0 for the rest.",
			first, end-1)
	}
	return nil
}

// yearlyLifeExpectancy returns a figure for each year from the first observed
// to the last, with straight lines across the gaps.
func (in *inputs) yearlyLifeExpectancy(d *data.Dataset) (first int, yearly []float64, err error) {
	var interpolated, oneSex bool
	for _, year := range yearsOf(d.Times(data.E0)) {
		v, ok, partial := lifeExpectancy(d, year)
		if !ok {
			continue
		}
		if v <= 0 || v > longestLife {
			return 0, nil, refuse.Errorf("%s: e0 in %d is %g; give it in years, above 0 and up to %d",
				d.Place.Name, year, v, longestLife)
		}
		if yearly == nil {
			first = year
		}
		for gap := year - first - len(yearly); gap > 0; gap-- {
			last := yearly[len(yearly)-1]
			yearly = append(yearly, last+(v-last)/float64(gap+1))
			interpolated = true
		}
		yearly = append(yearly, v)
		oneSex = oneSex || partial
	}
	if yearly == nil {
		return 0, nil, refuse.Errorf(
			"%s: no life expectancy: supply the series e0 with --data, or do without by --set mortality=none",
			d.Place.Name)
	}
	if interpolated {
		in.warn(warning.MortalityInterpolated,
			"Life expectancy is interpolated in the years that lack it. Supply e0 for every year to avoid that.")
	}
	if oneSex {
		in.warn(warning.MortalityOneSex, "The life expectancy of one sex stands for both. Supply e0 for the other too.")
	}
	return first, yearly, nil
}

// yearsOf lists, in order, the years that any of the times covers.
func yearsOf(times []data.Time) (years []int) {
	for _, t := range times {
		for year := t.From; t.Contains(year); year++ {
			years = append(years, year)
		}
	}
	slices.Sort(years)
	return slices.Compact(years)
}

// lifeExpectancy is that of both sexes, or else the mean of those that are given.
func lifeExpectancy(d *data.Dataset, year int) (e0 float64, ok, oneSex bool) {
	of := func(sex data.Sex) (float64, bool) {
		return d.Value(data.Key{Series: data.E0, Sex: sex, Time: data.Year(year)})
	}
	if both, ok := of(data.BothSexes); ok {
		return both, true, false
	}
	women, hasWomen := of(data.Female)
	men, hasMen := of(data.Male)
	switch {
	case hasWomen && hasMen:
		return (women + men) / 2, true, false
	case hasWomen:
		return women, true, true
	}
	return men, hasMen, hasMen
}
