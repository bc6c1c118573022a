// Profiles of the loss, the counterpart of a profile likelihood. Each value gets
// a global search of its own, rather than a descent from its neighbour's
// minimum, so the values run in parallel and a profile can change valleys.

package analysis

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/objectives"
)

// profileValues puts a value at every 5% of the range.
const profileValues = 21

// A Profile is the lowest loss at each value of one parameter, with the other
// free ones refitted. Values at which the model breaks down are left out.
type Profile struct {
	Name   string    `json:"name"`
	Log    bool      `json:"log,omitempty"`    // the values are spaced evenly in logarithms
	Fitted float64   `json:"fitted,omitempty"` // the value in the fit, which may have been made without it
	Values []float64 `json:"values"`           // ascending
	Losses []float64 `json:"losses"`

	Warnings []data.Warning `json:"warnings,omitempty"` // that the model has changed since the fit
}

// Profile follows each parameter that a range names, by default over its bounds.
// It tries 21 evenly spaced values, and the fitted one if that is in the range.
func (s *Study) Profile(ctx context.Context, r Range) ([]Profile, error) {
	return guarded(ctx, s, func(ctx context.Context, s *Study) ([]Profile, error) {
		return s.profiles(ctx, r)
	})
}

func (s *Study) profiles(ctx context.Context, r Range) ([]Profile, error) {
	chosen, err := s.resolve(r)
	if err != nil {
		return nil, err
	}
	var profiles []Profile
	for _, p := range chosen {
		profile, err := s.profileOf(ctx, p)
		if err != nil {
			return nil, err
		}
		profiles = append(profiles, profile)
	}
	return profiles, nil
}

func (s *Study) profileOf(ctx context.Context, p objectives.Parameter) (Profile, error) {
	fitted := min(max(p.Value, p.Lower), p.Upper)
	values := append(grid(p, profileValues), fitted)
	slices.Sort(values)
	values = slices.Compact(values)

	losses := make([]float64, len(values))
	err := s.each(ctx, len(values), func(i int, rng *rand.Rand) (err error) {
		losses[i], err = s.lowestLoss(ctx, p.Name, values[i], rng.Uint64())
		return err
	})
	if err != nil {
		return Profile{}, err
	}

	profile := Profile{Name: p.Name, Log: p.Log, Fitted: p.Value, Warnings: s.doubts()}
	for i, loss := range losses {
		if !math.IsInf(loss, 1) {
			profile.Values = append(profile.Values, values[i])
			profile.Losses = append(profile.Losses, loss)
		}
	}
	return profile, nil
}

// lowestLoss searches with one parameter held at a value. It returns +Inf if no point is feasible.
func (s *Study) lowestLoss(ctx context.Context, name string, value float64, seed uint64) (float64, error) {
	problem, err := s.pinnedProblem(name, value)
	if err != nil {
		return 0, err
	}
	if len(problem.Bounds) == 0 {
		return problem.NewEvaluator().Evaluate(nil, nil), nil
	}

	settings := search.Settings{Budget: s.kind.Effort.Profile * len(problem.Bounds), Seed: seed, Workers: 1}
	settings.Unsupervised = true // the guard sees to a model that hangs
	found, err := search.Minimize(ctx, problem, search.Auto{Quick: s.kind.BuiltIn}, settings)
	if errors.Is(err, search.ErrInfeasible) {
		return math.Inf(1), nil
	}
	if err != nil {
		return 0, err
	}
	return found.Loss, nil
}

// pinnedProblem returns the search over the other free parameters.
func (s *Study) pinnedProblem(name string, value float64) (search.Problem, error) {
	pinned := slices.IndexFunc(s.result.Parameters.Free(), func(p objectives.Parameter) bool { return p.Name == name })
	if pinned < 0 {
		// The fit held it fixed too, so only its value changes.
		definition := s.objective.Definition()
		definition.Parameters = s.withFixed(name, value)
		objective, err := objectives.New(definition)
		if err != nil {
			return search.Problem{}, err
		}
		return fit.Problem(objective), nil
	}

	// It stays free in the objective, so that a prior on it still counts, and is hidden from the search.
	problem := fit.Problem(s.objective)
	problem.Bounds = slices.Delete(problem.Bounds, pinned, pinned+1)
	problem.Start = slices.Delete(problem.Start, pinned, pinned+1)
	problem.NewEvaluator = func() search.Evaluator {
		return &pinnedEvaluator{inner: s.objective.NewEvaluator(), at: pinned, value: value}
	}
	return problem, nil
}

// A pinnedEvaluator inserts a constant coordinate into each point.
type pinnedEvaluator struct {
	inner  *objectives.Evaluator
	at     int // the coordinate's position in a full point
	value  float64
	points []float64 // scratch for the full points
}

func (e *pinnedEvaluator) Evaluate(x, residuals []float64) float64 {
	var loss [1]float64
	e.EvaluateBatch(x, loss[:], residuals)
	return loss[0]
}

func (e *pinnedEvaluator) EvaluateBatch(points, losses, residuals []float64) {
	dim := len(points) / len(losses)
	e.points = e.points[:0]
	for i := range losses {
		x := points[i*dim:][:dim]
		e.points = append(e.points, x[:e.at]...)
		e.points = append(e.points, e.value)
		e.points = append(e.points, x[e.at:]...)
	}
	e.inner.EvaluateBatch(e.points, losses, residuals)
}
