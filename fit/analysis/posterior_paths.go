package analysis

import (
	"context"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/numeric/descriptive"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/objectives"
)

// The suffixes of the series that hold the edges of a posterior's 90% band.
const (
	Lower90Suffix = "_lower90"
	Upper90Suffix = "_upper90"
)

// pathsOf runs the model at each point, with the levels that suit that point,
// and returns the medians and bands.
func (s *Study) pathsOf(ctx context.Context, points [][]float64) (*data.Dataset, error) {
	c := s.objective.Definition().Case
	runs := make([][]float64, len(points))
	err := parallel.Try(ctx, s.Workers, len(points), func(i int) error {
		out, err := objectives.Simulate(c, s.result.Parameters.At(points[i]))
		if err == nil {
			s.levelsAt(out).Apply(c, out)
			runs[i] = out
		}
		return nil // a draw is feasible, but for rounding
	})
	if err != nil {
		return nil, err
	}

	isBanded := s.bandedOutputs()
	var observations []data.Observation
	for cell, k := range c.Outputs {
		if !isBanded(k) {
			continue
		}
		values := finiteAt(runs, cell)
		if len(values) == 0 {
			continue
		}
		for suffix, level := range map[string]float64{"": 0.5, Lower90Suffix: lowerLevel, Upper90Suffix: upperLevel} {
			edge := k
			edge.Series += suffix
			observations = append(observations, data.Observation{Key: edge, Value: descriptive.Quantile(values, level)})
		}
	}
	return data.New(s.result.Place, observations), nil
}

// levelsAt returns the free levels that suit the outputs of one run over the fitted steps.
func (s *Study) levelsAt(out []float64) objectives.Levels {
	if len(s.result.Levels()) == 0 {
		return nil
	}
	return objectives.LevelsOf(s.objective.Score(out))
}

// bandedOutputs picks what a sweep shows, and the ages of a target that has no total.
func (s *Study) bandedOutputs() func(data.Key) bool {
	isSwept := s.sweptOutputs()
	isSchedule := map[string]bool{}
	for _, t := range s.result.Targets {
		isSchedule[t.Series] = !t.Points[0].Age.IsZero()
	}
	return func(k data.Key) bool { return isSwept(k) || k.Sex == data.BothSexes && isSchedule[k.Series] }
}

// finiteAt returns, in order, the finite values that the runs have for one output. A run may be nil.
func finiteAt(runs [][]float64, cell int) []float64 {
	var values []float64
	for _, run := range runs {
		if run != nil && !math.IsNaN(run[cell]) && !math.IsInf(run[cell], 0) {
			values = append(values, run[cell])
		}
	}
	slices.Sort(values)
	return values
}
