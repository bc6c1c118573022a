package fit

import (
	"cmp"
	"context"
	"errors"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

// unnamedPlace is where a model runs that needs no data.
const unnamedPlace = "Model"

// Simulate runs a spec's model once, at the values that are set or else the defaults.
// Beside the outputs, the dataset has the inputs that the model read, so that
// it can be fitted as it stands.
func Simulate(ctx context.Context, spec Spec) (*data.Dataset, error) {
	if spec.kind().Declared && spec.Dataset == nil && len(spec.Data) == 0 {
		spec.Dataset = data.New(data.Place{Name: cmp.Or(spec.Country, unnamedPlace)}, nil)
	}
	c, bound, err := bind(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	parameters, warnings, err := bound.Values()
	if err != nil {
		return nil, err
	}
	record := new(guard.Record)
	out, err := guard.Run(ctx, record, func(g *guard.Guard) ([]float64, error) {
		return objectives.Simulate(g.Case(bound.Fitted), parameters)
	})
	if errors.Is(err, objectives.ErrInfeasible) {
		err = record.Explain(refuse.Errorf("%w: move them towards their defaults, or shorten the span", err))
	}
	if err != nil {
		return nil, err
	}

	simulated := bound.Fitted.Label(bound.Dataset.Place, out)
	merged := bound.Inputs(simulated.Series()).Overlay(simulated)
	merged.Warnings = warnings
	return merged, nil
}
