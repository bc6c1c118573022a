// Package elgin is the model of Elgin (2012): parents choose the number and
// the education of their children, while output moves from a primitive sector
// that uses land to a modern one that does not.
//
// docs/models/elgin.md gives the equations. Numbers in square brackets are
// those of the paper's.
package elgin

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
)

// Model is Elgin's model.
type Model struct{}

// Prepare implements model.Model.
func (Model) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	in, err := read(d, s)
	if err != nil {
		return nil, err
	}
	c := &model.Case{Steps: in.steps, Warnings: in.warnings}
	for _, o := range outputs {
		for _, step := range in.steps[in.bases[o.Name].period:] {
			c.Outputs = append(c.Outputs, keyOf(o.Name, step))
		}
	}
	c.NewSimulator = func([]bool) model.Simulator { return newEconomy(in) }
	return c, nil
}

// Simulate implements model.Simulator.
func (e *economy) Simulate(values model.Values, out []float64) bool {
	return e.start(values) && e.solve() && e.record(out)
}

// record fills out, series by series, and reports whether all is finite.
func (e *economy) record(out []float64) bool {
	i := 0
	for _, o := range outputs {
		base, indexed := e.in.bases[o.Name]
		scale := 1.0
		if indexed {
			scale = base.value / o.of(&e.periods[base.period])
		}
		for t := base.period; t < len(e.in.steps); t++ {
			out[i] = scale * o.of(&e.periods[t])
			if math.IsNaN(out[i]) || math.IsInf(out[i], 0) {
				return false
			}
			i++
		}
	}
	return true
}
