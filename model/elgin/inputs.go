package elgin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
)

const (
	periodYears = 35  // a generation
	maxSteps    = 100 // bounds the solver's work if a year is mistyped

	// minSolved periods are solved in full however short the span, since
	// people look beyond its end.
	minSolved = 9
)

// inputs is what all simulations of one case share.
type inputs struct {
	steps     []data.Time
	mortality []float64       // ξ in every period, those after the steps too
	sigma     float64         // 1 if deaths shrink the next cohort, else 0
	bases     map[string]base // of the series that the model gives only as an index
	warnings  []data.Warning
}

// A base is the observation that puts an index into real units.
type base struct {
	period int // the first that is observed
	value  float64
}

func read(d *data.Dataset, s model.Settings) (*inputs, error) {
	steps, err := span(d, s)
	if err != nil {
		return nil, err
	}
	in := &inputs{steps: steps, bases: map[string]base{}}
	if s.Options[deaths] == deathsCounted {
		in.sigma = 1
	}
	in.mortality = make([]float64, max(len(steps), minSolved)+tail+1)
	if s.Options[mortality] != noMortality {
		if err := in.readMortality(d, s.Options[cutoff]); err != nil {
			return nil, err
		}
	}
	for _, series := range []string{data.Population, gdpPerHead} {
		if err := in.readBase(d, series); err != nil {
			return nil, err
		}
	}
	if len(d.Times(grr)) == 0 && len(d.Times(data.TFR)) > 0 {
		in.warn(warning.SexRatioAssumed,
			"The TFR is taken to be %g times the model's gross reproduction rate. Supply grr to avoid that.",
			birthsPerGirl)
	}
	return in, nil
}

func (in *inputs) warn(code warning.Code, format string, args ...any) {
	in.warnings = append(in.warnings, code.Newf(format, args...))
}

// readBase takes a series' first observation as its base, or else starts it at 1.
func (in *inputs) readBase(d *data.Dataset, series string) error {
	firstTime := keyOf(series, in.steps[0]).Time
	for t, step := range in.steps {
		k := keyOf(series, step)
		v, ok := d.Value(k)
		if !ok {
			continue
		}
		if v <= 0 {
			return refuse.Errorf("%s: %s is %g; it must be above 0", d.Place.Name, k, v)
		}
		if t > 0 {
			in.warn(warning.LateBase,
				"The model's %s begins in %s, with its first observation. Supply it for %s to have it all.",
				series, k.Time, firstTime)
		}
		in.bases[series] = base{period: t, value: v}
		return nil
	}
	in.bases[series] = base{period: 0, value: 1}
	in.warn(warning.IndexOnly,
		"No period has an observation of %s, so it is an index that starts at 1. Supply it for %s to have real units.",
		series, firstTime)
	return nil
}

// matched lists the series whose observations decide the default span.
var matched = []string{grr, data.TFR, data.ASFR, data.Population, gdpPerHead}

// span returns the periods to simulate: by default, from the first observation
// to the last period that has one.
func span(d *data.Dataset, s model.Settings) ([]data.Time, error) {
	from := cmp.Or(s.From, firstYear(d))
	if from == 0 {
		return nil, refuse.Errorf("%s: the data has none of the series that this model reads: supply e0 and one of %s",
			d.Place.Name, strings.Join(matched, ", "))
	}
	count := s.Steps
	switch {
	case s.To != 0:
		count = (s.To - from) / periodYears
		if count < 1 || count > maxSteps {
			return nil, refuse.Errorf(
				"the span from %d to %d must hold 1 to %d periods of %d years: set --to between %d and %d",
				from, s.To, maxSteps, periodYears, from+periodYears, from+maxSteps*periodYears)
		}
	case count == 0:
		count = observedPeriods(d, from)
		if count == 0 {
			return nil, refuse.Errorf(
				"%s: nothing is observed in a %d-year period from %d: "+
					"supply grr, tfr or gdp_per_head for 21 of its years or population for its end, "+
					"or give the span with --from and --to",
				d.Place.Name, periodYears, from)
		}
	}
	steps := make([]data.Time, count)
	for t := range steps {
		steps[t] = nthPeriod(from, t)
	}
	return steps, nil
}

// observedPeriods counts the periods from a year up to the last that is observed.
func observedPeriods(d *data.Dataset, from int) int {
	count := maxSteps
	for count > 0 && !isObserved(d, nthPeriod(from, count-1)) {
		count--
	}
	return count
}

func nthPeriod(from, t int) data.Time {
	return data.Time{From: from + t*periodYears, To: from + (t+1)*periodYears}
}

// firstYear is the first by which both life expectancy and something to match are observed.
func firstYear(d *data.Dataset) int {
	return max(earliest(d, data.E0), earliest(d, matched...))
}

// earliest is the first year in which any of the series is observed, or 0 if none is.
func earliest(d *data.Dataset, series ...string) int {
	var years []int
	for _, name := range series {
		if times := d.Times(name); len(times) > 0 {
			years = append(years, times[0].From)
		}
	}
	if years == nil {
		return 0
	}
	return slices.Min(years)
}

func isObserved(d *data.Dataset, step data.Time) bool {
	return slices.ContainsFunc(matched, func(series string) bool {
		_, ok := d.Value(keyOf(series, step))
		return ok
	})
}
