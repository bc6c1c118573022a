package analysis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Profile is the lowest loss at each value of one parameter, with the other
// free ones refitted. Values at which the model breaks down are left out.
type Profile struct {
	Name   string    `json:"name"`
	Log    bool      `json:"log,omitempty"`
	Values []float64 `json:"values"`
	Losses []float64 `json:"losses"`
}

// Profile follows each parameter that a range names, by default over its bounds.
func (s *Study) Profile(ctx context.Context, r Range) ([]Profile, error) {
	chosen, err := s.resolve(r)
	if err != nil {
		return nil, err
	}
	var profiles []Profile
	for _, p := range chosen {
		values := slices.Compact(slices.Sorted(slices.Values(append(grid(p, 21), min(max(p.Value, p.Lower), p.Upper)))))
		losses := make([]float64, len(values))
		err := s.each(ctx, len(values), func(i int, rng *rand.Rand) (err error) {
			losses[i], err = s.lowestLoss(ctx, p.Name, values[i], rng.Uint64())
			return err
		})
		if err != nil {
			return nil, err
		}
		profile := Profile{Name: p.Name, Log: p.Log}
		for i, loss := range losses {
			if !math.IsInf(loss, 1) {
				profile.Values, profile.Losses = append(profile.Values, values[i]), append(profile.Losses, loss)
			}
		}
		profiles = append(profiles, profile)
	}
	return profiles, nil
}

// lowestLoss pins the parameter within the full objective, so that a prior on it still counts.
func (s *Study) lowestLoss(ctx context.Context, name string, value float64, seed uint64) (float64, error) {
	d := s.objective.Definition()
	d.Parameters = s.fixing(name, value)
	pinned := slices.IndexFunc(s.result.Parameters.Free(), func(p objectives.Parameter) bool { return p.Name == name })
	o := s.objective
	if pinned < 0 {
		var err error
		if o, err = objectives.New(d); err != nil {
			return 0, err
		}
	}
	problem := fit.Problem(o)
	if pinned >= 0 {
		problem.Bounds, problem.Start = slices.Delete(problem.Bounds, pinned, pinned+1), slices.Delete(problem.Start, pinned, pinned+1)
		problem.NewEvaluator = func() search.Evaluator { return &pinning{inner: o.NewEvaluator(), at: pinned, value: value} }
	}
	if len(problem.Bounds) == 0 {
		return problem.NewEvaluator().Evaluate(nil, nil), nil
	}
	found, err := search.Minimize(ctx, problem, search.Auto{}, search.Settings{Budget: 1500 * len(problem.Bounds), Seed: seed, Workers: 1})
	if errors.Is(err, search.ErrInfeasible) {
		return math.Inf(1), nil
	} else if err != nil {
		return 0, err
	}
	return found.Loss, nil
}

// pinning inserts a constant coordinate into each point.
type pinning struct {
	inner  *objectives.Evaluator
	at     int
	value  float64
	points []float64
}

func (p *pinning) Evaluate(x, residuals []float64) float64 {
	var loss [1]float64
	p.EvaluateBatch(x, loss[:], residuals)
	return loss[0]
}

func (p *pinning) EvaluateBatch(points, losses, residuals []float64) {
	dim := len(points) / len(losses)
	p.points = p.points[:0]
	for i := range losses {
		x := points[i*dim:][:dim]
		p.points = append(append(append(p.points, x[:p.at]...), p.value), x[p.at:]...)
	}
	p.inner.EvaluateBatch(p.points, losses, residuals)
}
