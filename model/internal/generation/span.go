// Package generation binds models whose period is a generation to calendar
// years, and to the units of the data.
package generation

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// Years is the length of a period.
const Years = 20

// mostPeriods keeps a mistyped year from exhausting memory.
const mostPeriods = 2000

// Span returns the periods that the settings ask for, ending at or before
// their last year. An end that they leave open is the first or last period in
// which one of the series is observed.
func Span(d *data.Dataset, s model.Settings, series ...string) ([]data.Time, error) {
	observed := func(from int) bool { return has(d, series, periodFrom(from)) }
	years := observedYears(d)
	from, count := s.From, s.Steps
	if from == 0 {
		first := slices.IndexFunc(years, func(year int) bool { return has(d, series, data.Year(year)) && observed(year) })
		if first < 0 {
			return nil, errUnobserved(d, series)
		}
		from = years[first]
	}
	switch {
	case s.To != 0:
		if count = (s.To - from) / Years; count < 1 || count > mostPeriods {
			return nil, refuse.Errorf("the span from %d to %d must hold 1 to %d periods of %d years: set --to to %d or later, up to %d",
				from, s.To, mostPeriods, Years, from+Years, from+mostPeriods*Years)
		}
	case count == 0 && len(years) > 0:
		count = min((years[len(years)-1]-from)/Years+1, mostPeriods)
		for count > 0 && !observed(from+(count-1)*Years) {
			count--
		}
	}
	if count < 1 {
		return nil, errUnobserved(d, series)
	}
	periods := make([]data.Time, count)
	for t := range periods {
		periods[t] = periodFrom(from + t*Years)
	}
	return periods, nil
}

// KeyOf dates a series in a period: population by its end, and any other by the whole of it.
func KeyOf(series string, period data.Time) data.Key {
	if series == data.Population {
		period = data.Year(period.To)
	}
	return data.Key{Series: series, Time: period}
}

// has reports whether any of the series is observed in a year or period.
func has(d *data.Dataset, series []string, t data.Time) bool {
	return slices.ContainsFunc(series, func(name string) bool {
		_, ok := d.Value(KeyOf(name, t))
		return ok
	})
}

func periodFrom(year int) data.Time { return data.Time{From: year, To: year + Years} }

// observedYears returns, in order, the years in which any observation begins or ends.
func observedYears(d *data.Dataset) []int {
	var years []int
	for _, series := range d.Series() {
		for _, t := range d.Times(series) {
			years = append(years, t.From, t.To)
		}
	}
	slices.Sort(years)
	return slices.Compact(years)
}

func errUnobserved(d *data.Dataset, series []string) error {
	return refuse.Errorf("%s: no %d-year period of the span has an observation of %s: supply one with --data (a rate needs 12 of a period's years, or a time such as 1950-1970), or change --from",
		d.Place.Name, Years, strings.Join(series, " or "))
}
