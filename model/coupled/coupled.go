// Package coupled is the economy–demography model of Dural-Selçuk (2015): a
// cohort-component projection whose fertility is chosen, age group by age
// group, by the parents of Galor and Weil's unified growth model.
//
// The curvature ε is this project's extension, after Elgin (2012). At ε = 1
// the model is the thesis's. docs/models/coupled.md gives the equations.
package coupled

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
)

// Model is the coupled model.
type Model struct{}

const (
	adult   = cohort.FirstAdult
	parents = cohort.FertileGroups
	retired = cohort.FirstRetired
)

// inputs is what all simulations of one case share.
type inputs struct {
	*cohort.Inputs
	education, humanCapital startValues
	thesisAccounting        bool
}

// startValues holds, for the age groups below retirement, the values that the data gives.
type startValues struct {
	value [retired]float64
	given [retired]bool
}

func (s *startValues) or(group int, otherwise float64) float64 {
	if s.given[group] {
		return s.value[group]
	}
	return otherwise
}

// Prepare implements model.Model.
func (Model) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	steps, err := cohort.Span(d, s.From, s.To, s.Steps)
	if err != nil {
		return nil, err
	}
	in := &inputs{thesisAccounting: s.Options[accounting] == thesisAccounting}
	if in.Inputs, err = cohort.Read(d, steps); err != nil {
		return nil, err
	}
	if in.education, err = readStart(d, educationSeries, steps[0].From); err != nil {
		return nil, err
	}
	if in.humanCapital, err = readStart(d, humanCapitalSeries, steps[0].From); err != nil {
		return nil, err
	}

	keys, placed := layOut(steps)
	c := &model.Case{
		Steps: steps, Outputs: keys, Warnings: in.Warnings,
		NewSimulator: func(wanted []bool) model.Simulator {
			return withLanes(&simulator{newEconomy(in), newRecorder(placed, wanted)}, len(keys))
		},
	}
	if !slices.Contains(in.education.given[:], false) {
		c.Unused = []string{"education0"}
	}
	return c, nil
}

func readStart(d *data.Dataset, series string, year int) (start startValues, err error) {
	for a := range retired {
		k := data.Key{Series: series, Age: cohort.Age(a), Time: data.Year(year)}
		start.value[a], start.given[a] = d.Value(k)
		if start.value[a] < 0 {
			return start, refuse.Errorf("%s: %s is %g; it cannot be negative", d.Place.Name, k, start.value[a])
		}
	}
	return start, nil
}

type simulator struct {
	economy
	recorder
}

// Simulate implements model.Simulator.
func (s *simulator) Simulate(values model.Values, out []float64) bool {
	e := &s.economy
	e.start(values.At(0))
	s.record(atDate, 0, e, out)
	for t := range e.in.Steps {
		step := &e.in.Steps[t]
		e.choose(values.At(t), step)
		s.record(atStepStart, t, e, out)
		if !e.advance(step) {
			return false
		}
		s.record(overStep, t, e, out)
		s.record(atDate, t+1, e, out)
	}
	return true
}
