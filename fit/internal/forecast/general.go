// The projection of a model that has no way of its own. It is one run of the
// model. A model seldom passes through the last observation, so each observed
// series is scaled to meet it, with one factor for all its ages and sexes. The
// factor dies away, and leaves the model's own path. Counts of people keep theirs,
// since they cannot catch up. So does a series that was not fitted, whose units may differ.

package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// damping is the share of a gap, or of a trend, that is left after each step.
	damping = 0.8

	// A smooth past promises no smooth future, so this error, in logarithms, is added to the one measured.
	baseError = 0.03
	// A band grows as a random walk's does, for up to widestStep steps, and never beyond a factor of widestBand.
	widestStep = 10
	widestBand = 10
)

// deviations holds each edge's distance from the centre, in a normal error's standard deviations.
var deviations = [...]float64{model.Lower80: -1.2816, model.Upper80: 1.2816, model.Lower95: -1.96, model.Upper95: 1.96}

// A general is the projection of any model.
type general struct {
	c        *model.Case
	levels   objectives.Levels
	families []*family // nil for a model that asks not to be joined
}

func generalOutlook(m model.Model, future model.Future, fitted []objectives.Score) (*model.Outlook, error) {
	inputs := future.Known
	if future.Supplied != nil {
		inputs = inputs.Overlay(future.Supplied)
	}
	c, err := m.Prepare(inputs, future.Settings)
	if err != nil {
		return nil, err
	}
	description := m.Describe()
	if end := c.Steps[len(c.Steps)-1].To; end < future.To {
		return nil, refuse.Errorf("the model %s runs only to %d with this data: give an earlier --to",
			description.Name, end)
	}

	g := &general{c: c, levels: objectives.LevelsOf(fitted)}
	assumptions := []string{
		"Every series is the fitted model's own, with each parameter held at its last fitted value.",
		"Inputs that the data lacks are filled as the model's warnings say.",
	}
	if !description.Unjoined {
		restated, err := restatementsOf(description)
		if err != nil {
			return nil, err
		}
		g.families = familiesOf(c, restated, future, fitted)
		assumptions = append(assumptions, "An observed series is scaled to meet its last observation. "+
			"That gap shrinks by a fifth in each step, except for counts of people and series that were not fitted. "+
			"The bands come from how the gap moved in the past, and have not been tested.")
	}
	return &model.Outlook{
		Steps:       c.Steps,
		Outputs:     c.Outputs,
		Assumptions: assumptions,
		Warnings:    c.Warnings,
		Run:         g.run,
		Respond:     g.respond,
	}, nil
}

// run ignores effects, since the model itself follows the values.
func (g *general) run(values model.Values, edge model.Edge, _ []float64) ([]float64, bool) {
	out, feasible := g.c.Simulate(values)
	if !feasible || edge != model.Centre && g.families == nil {
		return nil, feasible
	}
	g.levels.Apply(g.c, out)
	for _, f := range g.families {
		f.join(out, deviations[edge])
	}
	return out, true
}

func (g *general) respond(fitted, changed model.Values) (r model.Response, err error) {
	var baselineHolds, changedHolds bool
	r.Baseline, baselineHolds = g.run(fitted, model.Centre, nil)
	r.Changed, changedHolds = g.run(changed, model.Centre, nil)
	if !baselineHolds || !changedHolds {
		return r, errors.New("the model breaks down")
	}
	return r, nil
}

// A family is the outputs that one factor scales: a series, and those that are the same thing in other terms.
type family struct {
	times    []moment // in order
	keepsGap bool
}

// A moment is a family's outputs at one time.
type moment struct {
	time  data.Time
	cells []int
	// observed is the sum of the observations of the matched cells, if there are any.
	matched  []int
	observed float64
}

// familiesOf returns the families that have an observation up to the origin.
func familiesOf(c *model.Case, restated restatements, future model.Future, fitted []objectives.Score) []*family {
	var families []*family
	byName := map[string]*family{"": new(family)}
	for cell, k := range c.Outputs {
		name := restated.familyOf(k.Series)
		if byName[name] == nil {
			isFitted := func(s objectives.Score) bool { return !s.ScoreOnly && restated.familyOf(s.Series) == name }
			byName[name] = &family{keepsGap: name == data.Population || !slices.ContainsFunc(fitted, isFitted)}
			families = append(families, byName[name])
		}
		byName[name].add(k.Time, cell)
	}
	return slices.DeleteFunc(families, func(f *family) bool {
		slices.SortStableFunc(f.times, func(a, b moment) int { return a.time.To - b.time.To })
		isObserved := false
		for i := range f.times {
			isObserved = f.times[i].match(c, future) || isObserved
		}
		return !isObserved
	})
}

// add gathers a flow with the stock at the end of its step.
func (f *family) add(time data.Time, cell int) {
	i := slices.IndexFunc(f.times, func(m moment) bool { return m.time.To == time.To })
	if i < 0 {
		i = len(f.times)
		f.times = append(f.times, moment{time: time})
	}
	f.times[i].cells = append(f.times[i].cells, cell)
}

// match takes the first total that is observed or, failing any, all the parts that are.
func (m *moment) match(c *model.Case, future model.Future) (isObserved bool) {
	if m.time.To > future.Origin {
		return false
	}
	for _, cell := range m.cells {
		v, ok := future.Known.Value(c.Outputs[cell])
		switch {
		case ok && isTotal(c.Outputs[cell]):
			m.matched, m.observed = []int{cell}, v
			return true
		case ok:
			m.matched = append(m.matched, cell)
			m.observed += v
		}
	}
	return m.matched != nil
}

func (m *moment) modelled(out []float64) float64 {
	total := 0.0
	for _, cell := range m.matched {
		total += out[cell]
	}
	return total
}

// join moves the family's outputs onto their observations, and after the last
// by so many standard deviations further. It scales them if that can be done, and otherwise shifts them.
func (f *family) join(out []float64, deviation float64) {
	gaps, inLogs := f.gaps(out)
	size := oneStepError(gaps, inLogs)
	gap, ahead := 0.0, 0
	for i, m := range f.times {
		switch {
		case !math.IsNaN(gaps[i]):
			gap, ahead = gaps[i], 0
		case f.keepsGap:
			ahead++
		default:
			gap *= damping
			ahead++
		}
		offset := deviation * size * math.Sqrt(float64(min(ahead, widestStep)))
		for _, cell := range m.cells {
			if inLogs {
				out[cell] *= math.Exp(gap + withinWidestBand(offset))
			} else if len(m.cells) == 1 { // parts could not all be shifted, and still add up
				out[cell] += gap + offset
			}
		}
	}
}

// withinWidestBand limits an edge's offset, in logarithms.
func withinWidestBand(offset float64) float64 {
	return min(max(offset, -math.Log(widestBand)), math.Log(widestBand))
}

// gaps returns how far each observation lies above the model, or NaN where there
// is none. They are in logarithms if all are positive, and the model's values too.
func (f *family) gaps(out []float64) (gaps []float64, inLogs bool) {
	inLogs = !slices.ContainsFunc(f.times, func(m moment) bool {
		return m.matched != nil && min(m.observed, m.modelled(out)) <= 0
	})
	for _, m := range f.times {
		switch {
		case m.matched == nil:
			gaps = append(gaps, math.NaN())
		case inLogs:
			gaps = append(gaps, math.Log(m.observed/m.modelled(out)))
		default:
			gaps = append(gaps, m.observed-m.modelled(out))
		}
	}
	return gaps, inLogs
}

// oneStepError is the root mean square of the gaps' changes.
func oneStepError(gaps []float64, inLogs bool) float64 {
	var squares, count float64
	for i := 1; i < len(gaps); i++ {
		if change := gaps[i] - gaps[i-1]; isFinite(change) {
			squares += change * change
			count++
		}
	}
	size := math.Sqrt(squares / max(count, 1))
	if inLogs {
		return math.Hypot(size, baseError)
	}
	return size
}
