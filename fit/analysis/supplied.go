package analysis

// The future paths that a scenario's data supplies.

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// rivalSeries are sets in which each series tells the same thing, so that one of them replaces all.
var rivalSeries = [][]string{{data.DeathRate, data.E0, cohort.SurvivalSeries}, {data.Migration}}

// supplied returns those of a scenario's observations that reach the projected steps, and can be used.
func (s *Study) supplied(sc Scenario) *data.Dataset {
	read := s.model.Describe().Inputs
	if _, ok := s.model.(model.Projector); ok && read != nil {
		// Its population comes from the past alone, but its fertility can be given.
		read = slices.DeleteFunc(slices.Clone(read), func(series string) bool { return series == data.Population })
		read = append(read, data.TFR, data.ASFR, data.ASFRShare)
	}
	end := s.endOf(sc)
	usable := sc.Data.Filter(func(k data.Key) bool {
		return s.isFuture(k) && k.Time.From <= end && (read == nil || slices.Contains(read, k.Series))
	})

	// A rate "in 2100" lies in no step of a projection to 2100, but is meant as its last.
	var goals []data.Observation
	for o := range usable.All() {
		if o.Time == data.Year(end) && o.Series != data.Migration && o.Series != data.Population {
			o.Time = data.Year(end - 1)
			goals = append(goals, o)
		}
	}
	within := usable.Filter(func(k data.Key) bool { return k.Time.From < end || k.Series == data.Population })
	return data.New(usable.Place, goals).Overlay(within)
}

// withoutReplaced drops the run's own later mortality or migration, from the
// step in which the supplied one begins. It could otherwise prevail, being more detailed.
func (s *Study) withoutReplaced(known, supplied *data.Dataset) *data.Dataset {
	for _, rivals := range rivalSeries {
		var years []int
		for _, series := range rivals {
			for _, time := range supplied.Times(series) {
				years = append(years, max(time.From, s.origin()))
			}
		}
		if years == nil {
			continue
		}
		first := slices.Min(years)
		first -= (first - s.origin()) % s.lastStep().Years()
		known = endedAt(known, rivals, first)
	}
	return known
}

// endedAt returns a dataset in which some series end in a year. A span across it is cut short.
func endedAt(d *data.Dataset, series []string, year int) *data.Dataset {
	isLater := func(k data.Key) bool { return slices.Contains(series, k.Series) && k.Time.From+k.Time.Years() > year }
	var cut []data.Observation
	for o := range d.Filter(isLater).All() {
		if o.Time.From >= year {
			continue
		}
		if o.Series == data.Migration { // a count, where the others are rates
			o.Value *= float64(year-o.Time.From) / float64(o.Time.Years())
		}
		o.Time.To = year
		cut = append(cut, o)
	}
	return data.New(d.Place, cut).Overlay(d.Filter(func(k data.Key) bool { return !isLater(k) }))
}

// unusedWarnings name the series of a scenario's data that have later years, and yet are not among those used.
func (s *Study) unusedWarnings(sc Scenario, used []string) []data.Warning {
	isUsed := func(series string) bool { return slices.Contains(used, series) }
	unused := slices.DeleteFunc(slices.Clone(sc.Data.Filter(s.isFuture).Series()), isUsed)
	if len(unused) == 0 {
		return nil
	}
	return []data.Warning{warning.NotSupplied.Newf("The projection does not use the %s in the "+
		"scenario's data: it works that out itself, has no use for it, or ends too early.", display.List(unused))}
}
