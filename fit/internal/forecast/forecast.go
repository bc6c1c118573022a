// Package forecast carries a fitted model beyond its data, joined to the last
// observations and with 80% bands.
//
// A step's change, in logarithms, is a mix of the last observed change and the
// model's: the weight of the first is 0.8 in the first step and shrinks by that
// factor in each further one. The result is the median over an ensemble of fits.
// docs/trust.md says how the constants were chosen.
package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	damping      = 0.8
	ensembleSize = 64     // at most
	z80          = 1.2816 // a normal error is within so many deviations 80% of the time
)

// A Task is a fit to be carried on.
type Task struct {
	Case   *model.Case // over the fitted and the projected steps
	Fitted objectives.Parameters
	Starts []search.Start // of the fit, best first
	Data   *data.Dataset  // nothing later than Origin is read
	Origin int            // the last fitted year

	// Scenario, if not nil, is the best fit's outputs under other values or
	// inputs. Their whole difference is applied to the joined projection.
	Scenario []float64
}

// A Path is one series, for one sex and age, over time.
type Path struct {
	Keys   []data.Key
	Values []float64 // observations where there are some, up to the anchor

	// Anchor is the position of the last observation, or −1 if the path is the
	// model's own. The bands and the naive rivals are set only after it.
	Anchor                           int
	Lower, Upper, Persistence, Trend []float64

	cells    []int
	observed []float64 // NaN where there is none
}

// Project returns a path for each of the model's outputs.
func Project(t Task) ([]*Path, error) {
	ensemble := t.ensemble()
	if len(ensemble) == 0 {
		return nil, objectives.ErrInfeasible
	}
	baseline, scenario := ensemble[0], ensemble[0]
	if t.Scenario != nil {
		scenario = t.Scenario
	}
	paths := t.paths()
	for _, p := range paths {
		if p.Values = p.pick(scenario); p.Anchor >= 0 {
			p.join(ensemble)
			p.applyScenario(p.pick(baseline), p.pick(scenario))
		}
	}
	reconcile(paths, t.Origin)
	return paths, nil
}

// ensemble runs the best fit and the best independent starts, those that stay
// feasible. Starts that were stopped early help too, as they fail in other ways.
func (t Task) ensemble() (runs [][]float64) {
	members := []objectives.Parameters{t.Fitted}
	independent := slices.DeleteFunc(slices.Clone(t.Starts), func(s search.Start) bool { return s.Hop })
	for _, start := range independent[:min(len(independent)/2, ensembleSize-1)] {
		members = append(members, t.Fitted.At(start.X))
	}
	for _, member := range members {
		if out, feasible := t.Case.Simulate(member.Values(t.Case.Steps)); feasible {
			runs = append(runs, out)
		}
	}
	return runs
}

func (t Task) paths() []*Path {
	var paths []*Path
	pathOf := map[data.Key]*Path{}
	for cell, k := range t.Case.Outputs {
		timeless := data.Key{Series: k.Series, Sex: k.Sex, Age: k.Age}
		if pathOf[timeless] == nil {
			pathOf[timeless] = &Path{Anchor: -1}
			paths = append(paths, pathOf[timeless])
		}
		p, observed := pathOf[timeless], math.NaN()
		if v, ok := t.Data.Value(k); ok && k.Time.To <= t.Origin {
			if observed = v; k.Time.To > t.Case.Steps[0].From { // the start is an input, and no test of the model
				p.Anchor = len(p.Keys)
			}
		}
		p.Keys, p.cells, p.observed = append(p.Keys, k), append(p.cells, cell), append(p.observed, observed)
	}
	return paths
}

func (p *Path) pick(out []float64) []float64 {
	values := make([]float64, len(p.cells))
	for i, cell := range p.cells {
		values[i] = out[cell]
	}
	return values
}

func (p *Path) isStock() bool { return p.Keys[0].Time.From == p.Keys[0].Time.To }

// A scale is where changes add up: logarithms, for a series whose last observation is positive.
type scale struct{ least float64 }

func (s scale) to(v float64) float64 {
	if s.least > 0 {
		return math.Log(max(v, s.least))
	}
	return v
}

func (s scale) from(v float64) float64 {
	if s.least > 0 {
		return math.Exp(v)
	}
	return v
}

func (p *Path) join(ensemble [][]float64) {
	last := p.observed[p.Anchor]
	s := scale{last / 1000}
	members := make([][]float64, len(ensemble))
	for m, out := range ensemble {
		members[m] = p.pick(out)
		for i, v := range members[m] {
			members[m][i] = s.to(v)
		}
	}
	for i, v := range p.observed {
		if !math.IsNaN(v) {
			p.Values[i] = v
		}
	}
	p.Lower, p.Upper, p.Persistence, p.Trend = slices.Clone(p.Values), slices.Clone(p.Values), slices.Clone(p.Values), slices.Clone(p.Values)

	change, surprise := p.observedChange(s, p.Anchor), p.surprise(s, members[0])
	if math.IsNaN(change) {
		change = 0
	}
	levels := slices.Repeat([]float64{s.to(last)}, len(members))
	weight, trend := 1.0, s.to(last)
	for i := p.Anchor + 1; i < len(p.Values); i++ {
		weight *= damping
		trend += weight * change
		for m, member := range members {
			if p.isStock() && !p.Keys[0].Age.IsZero() { // each step brings another cohort, so its trend means nothing
				levels[m] = member[i] + weight*(s.to(last)-member[p.Anchor])
			} else {
				levels[m] += weight*change + (1-weight)*(member[i]-member[i-1])
			}
		}
		sorted := slices.Sorted(slices.Values(levels))
		centre := (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
		disagreement := (stat.Quantile(0.9, stat.Empirical, sorted, nil) - stat.Quantile(0.1, stat.Empirical, sorted, nil)) / 2
		width := math.Hypot(z80*surprise*buildUp(i-p.Anchor), disagreement)
		p.Values[i], p.Lower[i], p.Upper[i] = s.from(centre), s.from(centre-width), s.from(centre+width)
		p.Persistence[i], p.Trend[i] = last, s.from(trend)
		if last == 0 && slices.Min(members[0]) >= 0 {
			p.Values[i], p.Lower[i], p.Trend[i] = max(p.Values[i], 0), max(p.Lower[i], 0), 0
		}
	}
}

// observedChange is NaN unless the value and the one before it are observed.
func (p *Path) observedChange(s scale, i int) float64 {
	if i < 1 || s.least > 0 && p.observed[i-1] <= 0 {
		return math.NaN()
	}
	return s.to(p.observed[i]) - s.to(p.observed[i-1])
}

// surprise is the typical error of the first projected step, judged by how the
// same rule would have done at each earlier time.
func (p *Path) surprise(s scale, best []float64) float64 {
	// A smooth past promises no smooth future, hence the least value.
	const inflation = 1.2
	least := 0.03
	if p.isStock() {
		least = 0.008
	}
	if s.least <= 0 {
		least = 0
	}
	squares, n := 0.0, 0
	for i := 2; i <= p.Anchor; i++ {
		miss := p.observedChange(s, i) - damping*p.observedChange(s, i-1) - (1-damping)*(best[i]-best[i-1])
		if !math.IsNaN(miss) {
			squares, n = squares+miss*miss, n+1
		}
	}
	return inflation * math.Sqrt(squares/float64(max(n, 1))+least*least)
}

// buildUp is how many times larger than a step's surprise the error is after so
// many steps, as each surprise lives on in the damped trend. Beyond the horizon
// that could be tested, it grows as a random walk's does.
func buildUp(steps int) float64 {
	const tested = 4
	echo, squares := 0.0, 0.0
	for range min(steps, tested) {
		echo = 1 + damping*echo
		squares += echo * echo
	}
	return math.Sqrt(squares * max(float64(steps)/tested, 1))
}

func (p *Path) applyScenario(baseline, scenario []float64) {
	for i := p.Anchor + 1; i < len(p.Values); i++ {
		if baseline[i] > 0 && scenario[i] >= 0 {
			p.scale(i, scenario[i]/baseline[i])
			continue
		}
		effect := scenario[i] - baseline[i]
		p.Values[i], p.Lower[i], p.Upper[i] = p.Values[i]+effect, p.Lower[i]+effect, p.Upper[i]+effect
	}
}

func (p *Path) scale(i int, factor float64) {
	if p.Values[i] *= factor; p.Anchor >= 0 {
		p.Lower[i], p.Upper[i] = p.Lower[i]*factor, p.Upper[i]*factor
	}
}
