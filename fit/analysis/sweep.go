package analysis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// sweepShare is how far a sweep reaches by default, as a share of the fitted value.
	sweepShare = 0.5

	// sweepValues then puts a value at every 10%, with the fitted one in the middle.
	sweepValues = 11
)

// A Sweep is the model's paths as one parameter varies and the others keep their fitted values.
type Sweep struct {
	Name string     `json:"name"`
	Runs []SweepRun `json:"runs"` // without those at which the model breaks down

	Warnings []data.Warning `json:"warnings,omitempty"` // that the model has changed since the fit
}

// A SweepRun holds the totals of the targets and of the featured series, at one value of the parameter.
type SweepRun struct {
	Value  float64       `json:"value"`
	Series *data.Dataset `json:"series"`
}

func (r SweepRun) isEmpty() bool { return r.Series == nil }

// Sweep runs the model at 11 values of each parameter that a range names. By
// default they lie within 50% of its fitted value, and within its bounds.
func (s *Study) Sweep(ctx context.Context, r Range) ([]Sweep, error) {
	return guarded(ctx, s, func(ctx context.Context, s *Study) ([]Sweep, error) {
		return s.sweeps(ctx, r)
	})
}

func (s *Study) sweeps(ctx context.Context, r Range) ([]Sweep, error) {
	chosen, err := s.resolve(r)
	if err != nil {
		return nil, err
	}
	var sweeps []Sweep
	for _, p := range chosen {
		if !r.hasBounds() {
			p = narrowed(p, sweepShare)
		}
		values := grid(p, sweepValues)
		runs := make([]SweepRun, len(values))
		err := s.each(ctx, len(values), func(i int, _ *rand.Rand) error {
			runs[i] = s.sweepRun(p.Name, values[i])
			return nil
		})
		if err != nil {
			return nil, err
		}
		runs = slices.DeleteFunc(runs, SweepRun.isEmpty)
		sweeps = append(sweeps, Sweep{Name: p.Name, Runs: runs, Warnings: s.doubts()})
	}
	return sweeps, nil
}

// sweepRun returns an empty run if the model breaks down.
func (s *Study) sweepRun(name string, value float64) SweepRun {
	c := s.objective.Definition().Case
	outputs, err := objectives.Simulate(c, s.withFixed(name, value))
	if err != nil {
		return SweepRun{}
	}
	s.result.Levels().Apply(c, outputs)
	return SweepRun{Value: value, Series: c.Label(s.result.Place, outputs).Filter(s.sweptOutputs())}
}

// sweptOutputs picks the totals of the targets and of the featured series.
func (s *Study) sweptOutputs() func(data.Key) bool {
	isShown := map[string]bool{}
	for _, m := range s.result.Model.Series {
		isShown[m.Name] = m.Featured
	}
	for _, t := range s.result.Targets {
		isShown[t.Series] = true
	}
	return func(k data.Key) bool { return isTotal(k) && isShown[k.Series] }
}
