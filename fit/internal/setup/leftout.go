package setup

// This file says which years of its targets a fit leaves out.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// yearsLeftOut is the observations of the targets that lie beyond one end of the span.
type yearsLeftOut struct {
	series      []string // each with its years, as in "tfr from 1950 to 1990"
	first, last int      // of all the series
}

// add records the times of one series, which are in order.
func (y *yearsLeftOut) add(series string, times []data.Time) {
	if len(times) == 0 {
		return
	}
	first := times[0].From
	last := times[len(times)-1].To
	text := fmt.Sprintf("%s from %d to %d", series, first, last)
	if len(times) == 1 {
		text = fmt.Sprintf("%s in %s", series, times[0])
	}
	if y.series == nil || first < y.first {
		y.first = first
	}
	y.last = max(y.last, last)
	y.series = append(y.series, text)
}

// warnOfYearsLeftOut has a warning for each end of the span that the user did not choose, if targets go beyond it.
func (s *Setup) warnOfYearsLeftOut(targets []model.Target) []data.Warning {
	const format = "The fit %s in %d and leaves out %s, because %s."
	before, after := s.yearsBeyondSpan(targets)
	steps := s.Whole.Steps

	var warnings []data.Warning
	choseStart := s.settings.From != 0
	if !choseStart && before.series != nil && !s.isKnownRemainder(s.From-before.first, steps[0]) {
		warnings = append(warnings, warning.YearsLeftOut.Newf(
			format, "starts", s.From, display.List(before.series), s.whyNoEarlier(before.first)))
	}
	choseEnd := s.settings.To != 0 || s.Holdout != 0
	if !choseEnd && after.series != nil && !s.isKnownRemainder(after.last-s.To, steps[len(steps)-1]) {
		warnings = append(warnings, warning.YearsLeftOut.Newf(
			format, "ends", s.To, display.List(after.series), s.whyNoLater(after.last)))
	}
	return warnings
}

// isKnownRemainder reports whether so many years are less than a step of built-in data, which the user cannot mend.
func (s *Setup) isKnownRemainder(years int, step data.Time) bool {
	return years < step.Years() && datapath.AllBuiltIn(s.Data)
}

// yearsBeyondSpan finds the targets' observations that lie wholly before the span, and wholly after it.
func (s *Setup) yearsBeyondSpan(targets []model.Target) (before, after yearsLeftOut) {
	isOverSteps := map[string]bool{}
	for _, k := range s.Whole.Outputs {
		if k.Time.From != k.Time.To {
			isOverSteps[k.Series] = true
		}
	}
	seen := map[string]bool{} // a series may be a target both in total and by age
	for _, target := range targets {
		series := strings.TrimSuffix(target.Series, "_by_age")
		if target.Average || seen[series] {
			continue // an average matches observations of any date
		}
		seen[series] = true
		lastYear := s.To
		if isOverSteps[series] {
			lastYear-- // a step does not cover the year that ends it
		}
		var early, late []data.Time
		for _, t := range s.timesOf(series) {
			switch {
			case t.From+t.Years() <= s.From:
				early = append(early, t)
			case t.From > lastYear:
				late = append(late, t)
			}
		}
		before.add(series, early)
		after.add(series, late)
	}
	return before, after
}

// timesOf returns the times at which a series is observed, or else those of a series that it is derived from.
func (s *Setup) timesOf(series string) []data.Time {
	d := s.Dataset
	times := d.Times(series)
	if !slices.Contains(fertilityMeasures, series) {
		return times
	}
	for _, source := range []string{data.ASFR, data.TFR, data.ASFRShare} {
		if times == nil {
			times = d.Times(source)
		}
	}
	return times
}

// warnOfCut is for a last year that was asked for, but ends no step.
func (s *Setup) warnOfCut() []data.Warning {
	asked := s.settings.To
	if asked <= s.To {
		return nil
	}
	return []data.Warning{warning.SpanCut.Newf("The span ends in %d, the last whole step before %d.", s.To, asked)}
}

// warnOfUnmatched finds targets of which a program gives too few times to meet most observations.
func (s *Setup) warnOfUnmatched(o *objectives.Objective) []data.Warning {
	if !s.Kind.Declared {
		return nil
	}
	d := o.Definition()
	var warnings []data.Warning
	for _, score := range o.Score(make([]float64, len(d.Case.Outputs))) {
		times := slices.DeleteFunc(d.Data.Times(score.Series), func(t data.Time) bool {
			return t.From < s.From || t.To > s.To
		})
		unmatched := uncovered(times, score.Points)
		if 2*len(unmatched) > len(times) {
			warnings = append(warnings, warning.TimesUnmatched.Newf("The data has %s at %d times in the span, "+
				"but the model has no output at %d of them, such as %s. To use them, have it give those times.",
				score.Series, len(times), len(unmatched), unmatched[len(unmatched)-1]))
		}
	}
	return warnings
}

// uncovered returns the times whose first year lies in the time of no point. Both lists are in order of time.
func uncovered(times []data.Time, points []objectives.Point) (missed []data.Time) {
	for _, t := range times {
		for len(points) > 0 && points[0].Time.From+points[0].Time.Years() <= t.From {
			points = points[1:]
		}
		if len(points) == 0 || !points[0].Time.Contains(t.From) {
			missed = append(missed, t)
		}
	}
	return missed
}
