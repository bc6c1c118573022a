// A scenario's effects. For each draw of the posterior the model runs with the
// scenario and without it, and an effect is the ratio of the two. The scenario's
// own series are then one more run, of the best fit, that follows the median effects.

package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/forecast"
	"github.com/cohortfit/cohortfit/internal/numeric/descriptive"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// effectLevels gives, by suffix, the median and the ends of an 80% interval.
var effectLevels = map[string]float64{"": 0.5, LowerSuffix: 0.1, UpperSuffix: 0.9}

// doubtShare of the draws is enough to move an end of that interval.
const doubtShare = 0.1

// A trial is one draw under a scenario.
type trial struct {
	// ofChange holds each output's ratio to what it is with the scenario's data
	// but the draw's own values, and ofAll to what it is with neither.
	ofChange, ofAll []float64
	doubts          []data.Warning
	err             error // why the draw cannot carry the scenario
}

// addScenario replaces a projection's series, which are the baseline's, by its scenario's.
func (s *Study) addScenario(ctx context.Context, p *Projection, baseline *forecast.Forecast, over *Posterior) error {
	sc := p.Scenario
	f, err := s.forecastOf(sc)
	if err != nil {
		return err
	}
	values, err := s.valuesOf(s.result.Parameters, sc, f.Steps, len(s.result.Steps))
	if err != nil {
		return err
	}
	points := [][]float64{s.result.Parameters.Point()}
	if over != nil {
		points = over.Sample
	}
	trials := make([]trial, len(points))
	err = parallel.Try(ctx, s.Workers, len(points), func(i int) error {
		trials[i] = s.try(s.result.Parameters.At(points[i]), sc, f, baseline)
		return nil
	})
	if err != nil {
		return err
	}
	carried, warnings, err := sift(trials)
	if err != nil {
		return err
	}

	paths, err := f.Paths(s.withMeaning(values), medianEffects(carried))
	if err != nil {
		return refuse.Errorf("%w before %d: try an earlier --to, or a milder scenario", err, sc.To)
	}
	series := s.label(f, paths)
	p.Series = series.Overlay(s.effectSeries(f.Outputs, carried))
	p.Series.Warnings = slices.Concat(series.Warnings, warnings, effectWarnings(p))
	if over != nil && (!over.Converged || warning.Has(over.Warnings, warning.ModelChanged)) {
		isRepeated := func(w data.Warning) bool { return slices.Contains(p.Series.Warnings, w) }
		p.Series.Warnings = append(p.Series.Warnings, slices.DeleteFunc(slices.Clone(over.Warnings), isRepeated)...)
	}
	p.Assumptions = f.Assumptions
	p.over = over
	p.Draws = len(trials)
	p.Dropped = len(trials) - len(carried)
	if sc.Data != nil {
		p.Supplied = s.supplied(sc).Series()
		p.Series.Warnings = append(p.Series.Warnings, s.unusedWarnings(sc, p.Supplied)...)
	}
	return nil
}

// try runs one draw. f has the scenario's data, and baseline does not.
func (s *Study) try(draw objectives.Parameters, sc Scenario, f, baseline *forecast.Forecast) (t trial) {
	changed, err := s.valuesOf(draw, sc, f.Steps, len(s.result.Steps))
	if err == nil {
		err = s.checkMeaning(changed)
	}
	if err != nil {
		return trial{err: err}
	}
	fitted := draw.Values(f.Steps)
	response, err := f.Respond(fitted, changed)
	if err != nil {
		return trial{err: err}
	}
	t = trial{ofChange: ratios(response.Changed, response.Baseline), doubts: response.Doubts}
	t.ofAll = t.ofChange
	if sc.Data != nil {
		plain, feasible := baseline.Run(fitted, model.Centre, nil)
		if !feasible {
			return trial{err: objectives.ErrInfeasible}
		}
		t.ofAll = ratios(response.Changed, plain)
	}
	return t
}

// ratios are 1 where nothing has changed, and NaN where a ratio has no meaning.
func ratios(changed, baseline []float64) []float64 {
	quotients := make([]float64, len(changed))
	for i, before := range baseline {
		switch {
		case changed[i] == before:
			quotients[i] = 1
		case before > 0 && changed[i] >= 0:
			quotients[i] = changed[i] / before
		default:
			quotients[i] = math.NaN()
		}
	}
	return quotients
}

// sift returns the trials that carry the scenario, and what to warn of. It refuses if most do not.
func sift(trials []trial) (carried []trial, warnings []data.Warning, err error) {
	var causes []string
	var doubts []data.Warning
	for _, t := range trials {
		if t.err != nil {
			causes = append(causes, t.err.Error())
			continue
		}
		carried = append(carried, t)
		doubts = append(doubts, t.doubts...)
	}
	if len(causes) > 0 {
		cause := slices.MaxFunc(causes, func(a, b string) int { return count(causes, a) - count(causes, b) })
		finding := fmt.Sprintf("%s of the draws cannot carry this scenario, mostly because %s",
			percent(len(causes), len(trials)), cause)
		if len(causes) > len(carried) {
			return nil, nil, refuse.Errorf("%s: try a milder scenario, an earlier --to, or another preset", finding)
		}
		warnings = append(warnings, warning.DrawsDropped.Newf("%s. They are left out.", finding))
	}
	for i, doubt := range doubts {
		if slices.Index(doubts, doubt) < i {
			continue
		}
		if n := count(doubts, doubt); float64(n) >= doubtShare*float64(len(carried)) {
			doubt.Message += fmt.Sprintf(" That holds for %s of the draws.", percent(n, len(carried)))
			warnings = append(warnings, doubt)
		}
	}
	return carried, warnings, nil
}

func count[T comparable](list []T, item T) (n int) {
	for _, other := range list {
		if other == item {
			n++
		}
	}
	return n
}

func percent(part, whole int) string {
	return display.Number(100*float64(part)/float64(whole), 2) + "%"
}

// medianEffects returns, for each output, the median effect of the changed parameters, or 1 if it has none.
func medianEffects(trials []trial) []float64 {
	var runs [][]float64
	for _, t := range trials {
		runs = append(runs, t.ofChange)
	}
	medians := slices.Repeat([]float64{1}, len(runs[0]))
	for cell := range medians {
		if values := finiteAt(runs, cell); len(values) > 0 {
			medians[cell] = descriptive.Quantile(values, 0.5)
		}
	}
	return medians
}

// effectSeries gives the effects on each total after the origin, where every trial has one.
func (s *Study) effectSeries(outputs []data.Key, trials []trial) *data.Dataset {
	var runs [][]float64
	for _, t := range trials {
		runs = append(runs, t.ofAll)
	}
	var observations []data.Observation
	for cell, k := range outputs {
		if !isTotal(k) || k.Time.To <= s.origin() {
			continue
		}
		values := finiteAt(runs, cell)
		if len(values) < len(runs) {
			continue
		}
		for suffix, level := range effectLevels {
			observations = appendFinite(observations, k, EffectSuffix+suffix, descriptive.Quantile(values, level))
		}
	}
	return data.New(s.result.Place, observations)
}

// withMeaning keeps the best fit's changed values where they mean something. It
// may have to, though most draws need not, since the best fit often lies on a bound.
func (s *Study) withMeaning(values model.Values) model.Values {
	for i, p := range s.objective.Definition().Model.Parameters {
		if p.Min == 0 && p.Max == 0 {
			continue
		}
		for _, row := range values {
			if row[i] < p.Min || row[i] > p.Max {
				row[i] = min(max(row[i], p.Lower), p.Upper)
			}
		}
	}
	return values
}
