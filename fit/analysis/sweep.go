package analysis

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Sweep is the model's paths as one parameter varies and the others keep their fitted values.
type Sweep struct {
	Name string     `json:"name"`
	Runs []SweepRun `json:"runs"` // without those at which the model breaks down
}

// A SweepRun holds the totals of the targets and of the featured series.
type SweepRun struct {
	Value  float64       `json:"value"`
	Series *data.Dataset `json:"series"`
}

// Sweep varies each parameter that a range names, by default within 50% of its value and within its bounds.
func (s *Study) Sweep(ctx context.Context, r Range) ([]Sweep, error) {
	chosen, err := s.resolve(r)
	if err != nil {
		return nil, err
	}
	c := s.objective.Definition().Case
	var sweeps []Sweep
	for _, p := range chosen {
		if r.Lower == 0 && r.Upper == 0 {
			p = near(p, 0.5)
		}
		values := grid(p, 11)
		runs := make([]SweepRun, len(values))
		err := s.each(ctx, len(values), func(i int, _ *rand.Rand) error {
			if out, err := objectives.Simulate(c, s.fixing(p.Name, values[i])); err == nil {
				runs[i] = SweepRun{values[i], c.Label(s.result.Place, out).Filter(s.isShown)}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		sweeps = append(sweeps, Sweep{p.Name, slices.DeleteFunc(runs, func(run SweepRun) bool { return run.Series == nil })})
	}
	return sweeps, nil
}

// isShown picks the totals of the targets and of the featured series.
func (s *Study) isShown(k data.Key) bool {
	return k.Sex == data.BothSexes && k.Age.IsZero() &&
		(slices.ContainsFunc(s.result.Model.Series, func(m model.Series) bool { return m.Name == k.Series && m.Featured }) ||
			slices.ContainsFunc(s.result.Targets, func(t objectives.Score) bool { return t.Series == k.Series }))
}
