// Package setup binds a model to one place's data. It settles all that a fit
// leaves to its defaults before there is a loss: the preset, the options, the
// span, which parameters are free and which series are matched. It also says what
// it assumed, and what was given but is of no use.
package setup

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Request is what was asked of a model. Its fields are those of fit.Spec.
type Request struct {
	Dataset *data.Dataset
	Preset  string
	Options map[string]string

	From, To, Holdout int

	Choices objectives.Choices
	Targets []model.Target
	Loss    objectives.Loss
	Weights []objectives.Weight
	Priors  []objectives.Prior

	Data        []string // where the Dataset was read from, if that is known
	HasHints    bool
	Projections bool

	Kind kind.Traits
}

// A Setup is a model bound to its data: enough to simulate. It never changes.
type Setup struct {
	// Request has its preset, options and span filled in, and only the data that the model knows.
	Request
	Model       model.Model
	Description model.Description
	span

	preset model.Preset
	given  []string              // the series in the data, known to the model or not
	stored objectives.Parameters // those of earlier work, if the setup keeps to them
}

// Bind prepares a model for a request.
func Bind(ctx context.Context, m model.Model, r Request) (*Setup, error) {
	description := m.Describe()
	given := r.Dataset.Series()
	r.Dataset = knownTo(description, r.Dataset)
	preset, years, err := choosePreset(ctx, m, description, r)
	if err != nil {
		return nil, err
	}
	if r.Holdout != 0 {
		years, err = years.holdBack(ctx, m, r, preset)
		if err != nil {
			return nil, err
		}
	}

	r.Preset = preset.Name
	r.Options = years.settings.Options
	r.From = years.Whole.Steps[0].From
	r.To = lastYear(years.Whole.Steps)
	return &Setup{Request: r, Model: m, Description: description, span: years, preset: preset, given: given}, nil
}

// Objective returns the loss to minimise, and what the user should know of it.
func (s *Setup) Objective() (*objectives.Objective, []data.Warning, error) {
	choices := s.Choices
	if choices.Start == nil {
		choices.Start = s.preset.Start
	}
	parameters, err := objectives.Resolve(s.Description, s.Fitted, s.preset, choices)
	if err != nil {
		return nil, nil, err
	}
	parameters, ofHeld := s.hold(parameters)

	d := objectives.Definition{
		Model:      s.Description,
		Case:       s.Fitted,
		Parameters: parameters,
		Data:       s.observed,
		Loss:       s.Loss,
		Weights:    s.Weights,
		Priors:     s.Priors,
	}
	if err := s.checkNeeds(d); err != nil {
		return nil, nil, err
	}
	targets, ofTargets := s.chooseTargets(d)
	d.Targets = targets
	o, err := objectives.New(d)
	if err != nil {
		return nil, nil, err
	}
	return o, slices.Concat(
		s.assumptions(),
		s.warnOfCut(),
		ofHeld,
		warnOfUnusedFree(d),
		s.warnOfFuture(targets),
		ofTargets,
		s.warnOfUnusedSeries(targets),
		s.warnOfUnmatched(o),
		warnOfUniformWeights(d),
		s.warnOfUnusedValues(parameters),
		s.warnOfYearsLeftOut(targets),
	), nil
}

// Values returns the parameters of a run without a fit, and what the user should know of them.
func (s *Setup) Values() (objectives.Parameters, []data.Warning, error) {
	parameters, err := objectives.Resolve(s.Description, s.Fitted, s.preset, s.Choices)
	if err != nil {
		return nil, nil, err
	}
	return parameters, slices.Concat(s.assumptions(), s.warnOfUnusedValues(parameters), s.warnOfIdleKnots()), nil
}

// Inputs returns the observations that the model reads, and does not write itself.
func (s *Setup) Inputs(written []string) *data.Dataset {
	return s.observed.Filter(func(k data.Key) bool {
		return slices.Contains(s.Description.Inputs, k.Series) && !slices.Contains(written, k.Series)
	})
}

// assumptions returns what was assumed in reading the data and the model's inputs.
func (s *Setup) assumptions() []data.Warning {
	return slices.Concat(s.observed.Warnings, s.Whole.Warnings, s.warnOfIdleHints())
}
