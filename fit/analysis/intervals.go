// Percentile intervals by the bootstrap. Each replicate replaces the fit's
// residuals by new errors of the same kind, which linear.Noise draws, and refits
// the whole model. Unlike standard errors, the refits respect the bounds and the
// model's curvature.

package analysis

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// The ends of a 90% interval.
	lowerLevel = 0.05
	upperLevel = 0.95

	// minReplicates leaves one refit beyond each end.
	minReplicates = 20

	// refitIterations bounds a refit, which starts close to its minimum. An
	// iteration costs an evaluation for each column of the Jacobian, and one more.
	refitIterations = 60
)

// Intervals are 90% bootstrap intervals of the free parameters. They describe
// the fitted minimum only, not its rivals.
type Intervals struct {
	Replicates int        `json:"replicates"`
	Seed       uint64     `json:"seed"`
	Parameters []Interval `json:"parameters"`

	Warnings []data.Warning `json:"warnings,omitempty"` // that the model has changed since the fit
}

// An Interval runs from the 5th to the 95th percentile of a parameter's refitted values.
type Interval struct {
	Name  string  `json:"name"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// Intervals runs a wild bootstrap. It refits the model to made-up data: the
// fitted values, plus errors that have the residuals' size, autocorrelation and
// correlation across ages and targets. Zero replicates means 400, or 100 for a
// ModelCommand.
func (s *Study) Intervals(ctx context.Context, replicates int) (*Intervals, error) {
	return guarded(ctx, s, func(ctx context.Context, s *Study) (*Intervals, error) {
		return s.intervals(ctx, replicates)
	})
}

func (s *Study) intervals(ctx context.Context, replicates int) (*Intervals, error) {
	replicates = cmp.Or(replicates, s.kind.Effort.Replicates)
	if replicates < minReplicates {
		return nil, refuse.Errorf("%d replicates give no 90%% interval: ask for %d or more", replicates, minReplicates)
	}
	linearised := linear.At(s.objective, s.result.Parameters)
	if linearised == nil {
		return nil, refuse.Errorf("intervals need a free parameter, and a model that works all around the fitted point")
	}
	if linearised.Spare() < linear.MinSpare {
		return nil, refuse.Errorf("the fit leaves only %d spare observations, too few to judge its errors by: "+
			"free fewer parameters", linearised.Spare())
	}

	refits, err := s.bootstrap(ctx, linearised, replicates)
	if err != nil {
		return nil, err
	}
	intervals := &Intervals{Replicates: replicates, Seed: s.Seed, Warnings: s.doubts()}
	for j, p := range s.result.Parameters.Free() {
		values := make([]float64, replicates)
		for i, point := range refits {
			values[i] = point[j]
		}
		slices.Sort(values)
		intervals.Parameters = append(intervals.Parameters, Interval{
			Name:  p.Name,
			Lower: quantile(lowerLevel, values),
			Upper: quantile(upperLevel, values),
		})
	}
	return intervals, nil
}

// quantile interpolates with the kth of n sorted values at k/(n+1), which is the
// chance that a further draw falls below it. gonum would put it at k/n.
func quantile(level float64, sorted []float64) float64 {
	n := len(sorted)
	return stat.Quantile(level*float64(n+1)/float64(n), stat.LinInterp, sorted, nil)
}

// bootstrap returns the refitted point of each replicate.
func (s *Study) bootstrap(ctx context.Context, linearised *linear.Fit, replicates int) ([][]float64, error) {
	noise := linear.NewNoise(linearised, s.result.Targets)
	refits := make([][]float64, replicates)
	err := s.each(ctx, replicates, func(i int, rng *rand.Rand) (err error) {
		// After this shift, the residuals at the fitted point are the drawn errors.
		shift := noise.Draw(rng)
		floats.Sub(shift, linearised.Residuals[:len(shift)])
		refits[i], err = s.refit(ctx, shift)
		return err
	})
	return refits, err
}

// refit descends from the fitted point, as if each observation had moved so as to shift its residual.
func (s *Study) refit(ctx context.Context, shift []float64) ([]float64, error) {
	problem := fit.Problem(s.objective)
	assumed := likelihood.ErrorsOf(s.objective.Definition().Loss)
	problem.NewEvaluator = func() search.Evaluator {
		return shiftedEvaluator{inner: s.objective.NewEvaluator(), shift: shift, errors: assumed}
	}
	settings := search.Settings{Budget: refitIterations * (len(problem.Bounds) + 1), Workers: 1}
	settings.Unsupervised = true // the guard sees to a model that hangs
	found, err := search.Minimize(ctx, problem, search.LeastSquares{Starts: 1}, settings)
	if err != nil {
		return nil, errors.Join(errors.New("a bootstrap refit failed"), err)
	}
	return found.X, nil
}

// A shiftedEvaluator adds a constant to each residual, and recomputes the loss.
// It serves least squares alone, which always asks for the residuals.
type shiftedEvaluator struct {
	inner  *objectives.Evaluator
	shift  []float64 // for the observations; the priors' residuals come after theirs, and stay
	errors likelihood.Errors
}

func (e shiftedEvaluator) Evaluate(x, residuals []float64) float64 {
	var loss [1]float64
	e.EvaluateBatch(x, loss[:], residuals)
	return loss[0]
}

func (e shiftedEvaluator) EvaluateBatch(points, losses, residuals []float64) {
	e.inner.EvaluateBatch(points, losses, residuals)
	perPoint := len(residuals) / len(losses)
	for i, loss := range losses {
		if math.IsInf(loss, 1) {
			continue
		}
		own := residuals[i*perPoint:][:perPoint]
		floats.Add(own[:len(e.shift)], e.shift)
		losses[i] = e.errors.Sum(own)
	}
}
