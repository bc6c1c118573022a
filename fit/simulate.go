package fit

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

// Simulate runs a spec's model once, at the values that are set or else the defaults.
// Beside the outputs, the dataset has the inputs that the model read, so that
// it can be fitted as it stands.
func Simulate(ctx context.Context, spec Spec) (*data.Dataset, error) {
	s, err := setUp(ctx, spec)
	if err != nil {
		return nil, err
	}
	return s.simulate()
}

func (s *setup) simulate() (*data.Dataset, error) {
	out, err := objectives.Simulate(s.Case, s.Parameters)
	if err != nil {
		return nil, refuse.Errorf("%w: move them towards their defaults, or shorten the span", err)
	}
	simulated := s.Case.Label(s.Data.Place, out)
	written := simulated.Series()
	inputs := s.Data.Filter(func(k data.Key) bool {
		return slices.Contains(s.Model.Inputs, k.Series) && !slices.Contains(written, k.Series)
	})
	all := inputs.Overlay(simulated)
	all.Warnings = s.warnings()
	return all, nil
}
