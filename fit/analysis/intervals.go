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

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

// Intervals are 90% bootstrap intervals of the free parameters. They describe
// the fitted minimum only, not its rivals.
type Intervals struct {
	Replicates int        `json:"replicates"`
	Seed       uint64     `json:"seed"`
	Parameters []Interval `json:"parameters"`
}

// An Interval runs from the 5th to the 95th percentile of a parameter's refitted values.
type Interval struct {
	Name  string  `json:"name"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// Intervals refits the model to made-up data: the fitted values, plus errors
// that have the residuals' size and their correlation over time and across ages.
// Zero replicates means 400.
func (s *Study) Intervals(ctx context.Context, replicates int) (*Intervals, error) {
	replicates = cmp.Or(replicates, 400)
	near := linear.At(s.objective, s.result.Parameters)
	switch {
	case replicates < 20:
		return nil, refuse.Errorf("%d replicates give no 90%% interval: ask for 20 or more", replicates)
	case near == nil:
		return nil, refuse.Errorf("intervals need a free parameter, and a model that works all around the fitted point")
	case near.Spare() < 3:
		return nil, refuse.Errorf("the fit leaves only %d spare observations, too few to judge its errors by: free fewer parameters", near.Spare())
	}
	noise := linear.NewNoise(near, s.result.Targets)
	refits := make([][]float64, replicates)
	err := s.each(ctx, replicates, func(i int, rng *rand.Rand) (err error) {
		shift := noise.Draw(rng)
		floats.Sub(shift, near.Residuals[:len(shift)])
		refits[i], err = s.refit(ctx, shift)
		return err
	})
	if err != nil {
		return nil, err
	}
	intervals := &Intervals{Replicates: replicates, Seed: s.Seed}
	for j, p := range s.result.Parameters.Free() {
		var values []float64
		for _, x := range refits {
			values = append(values, x[j])
		}
		slices.Sort(values)
		// gonum's interpolation puts the kth of n values at k/n; these put it at k/(n+1).
		at := func(level float64) float64 {
			return stat.Quantile(level*float64(replicates+1)/float64(replicates), stat.LinInterp, values, nil)
		}
		intervals.Parameters = append(intervals.Parameters, Interval{p.Name, at(0.05), at(0.95)})
	}
	return intervals, nil
}

// refit descends from the fitted point, with each observation moved so that its residual shifts.
func (s *Study) refit(ctx context.Context, shift []float64) ([]float64, error) {
	problem := fit.Problem(s.objective)
	problem.NewEvaluator = func() search.Evaluator { return shifted{s.objective.NewEvaluator(), shift, problem.Absolute} }
	found, err := search.Minimize(ctx, problem, search.LeastSquares{Starts: 1}, search.Settings{Budget: 60 * (len(problem.Bounds) + 1), Workers: 1})
	if err != nil {
		return nil, errors.Join(errors.New("a bootstrap refit failed"), err)
	}
	return found.X, nil
}

// shifted serves least squares, which always asks for the residuals.
type shifted struct {
	inner    *objectives.Evaluator
	shift    []float64
	absolute bool
}

func (s shifted) Evaluate(x, residuals []float64) float64 {
	var loss [1]float64
	s.EvaluateBatch(x, loss[:], residuals)
	return loss[0]
}

func (s shifted) EvaluateBatch(points, losses, residuals []float64) {
	s.inner.EvaluateBatch(points, losses, residuals)
	m := len(residuals) / len(losses)
	for i, loss := range losses {
		if own := residuals[i*m:][:m]; !math.IsInf(loss, 1) {
			floats.Add(own[:len(s.shift)], s.shift)
			if losses[i] = floats.Dot(own, own); s.absolute {
				losses[i] = floats.Norm(own, 1)
			}
		}
	}
}
