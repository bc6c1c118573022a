package fit

import (
	"cmp"
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/fit/internal/setup"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// ErrBadInput matches, through errors.Is, any error from cohortfit that blames
// a spec or its data. The message gives the cause and the cure.
var ErrBadInput = refuse.ErrInput

// Run fits a spec. If ctx is cancelled during the search, the result holds the
// best point so far and has the status "interrupted".
func Run(ctx context.Context, spec Spec) (*Result, error) {
	c, err := Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	return c.Run(ctx)
}

// A Calibration is a spec whose data is read and whose settings are checked.
type Calibration struct {
	asked Spec // as given, but with its data loaded
	kind  kind.Traits
	resolution
	process process

	keepEarly func(*Result) // may be nil
}

// A resolution is all that follows from a spec and its model. It never changes, but KeepTo replaces it.
type resolution struct {
	spec      Spec // with every default filled in
	setup     *setup.Setup
	objective *objectives.Objective
	method    search.Method
	holdout   *holdout // nil if the whole span is fitted
	warnings  []data.Warning
}

// Prepare does all of Run that comes before the search.
func Prepare(ctx context.Context, spec Spec) (*Calibration, error) {
	c, bound, err := bind(ctx, spec)
	if err != nil {
		return nil, err
	}
	if err := c.resolve(bound); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// bind reads the data, opens the model and prepares it. The caller must close the calibration, which is unresolved.
func bind(ctx context.Context, spec Spec) (*Calibration, *setup.Setup, error) {
	if err := spec.checkModel(); err != nil { // a slip need not wait for the data
		return nil, nil, err
	}
	spec, err := spec.withData(ctx)
	if err != nil {
		return nil, nil, err
	}
	m, running, err := spec.open(ctx)
	if err != nil {
		return nil, nil, err
	}
	bound, err := setup.Bind(ctx, m, spec.request())
	if err != nil {
		running.Close()
		return nil, nil, err
	}
	return &Calibration{asked: spec, kind: spec.kind(), process: running}, bound, nil
}

// request returns what the spec asks of its model.
func (s Spec) request() setup.Request {
	return setup.Request{
		Dataset:     s.Dataset,
		Preset:      s.Preset,
		Options:     s.Options,
		From:        s.From,
		To:          s.To,
		Holdout:     s.Holdout,
		Choices:     objectives.Choices{Free: s.Free, Set: s.Set, Knots: s.Knots, Start: s.Start},
		Targets:     s.Targets,
		Loss:        s.Loss,
		Weights:     s.Weights,
		Priors:      s.Priors,
		Data:        s.Data,
		HasHints:    len(s.Hints) > 0 || s.Insist,
		Projections: s.Projections,
		Kind:        s.kind(),
	}
}

// resolve gives the calibration the resolution that follows from a setup, or leaves it as it is.
func (c *Calibration) resolve(bound *setup.Setup) error {
	objective, warnings, err := bound.Objective()
	if err != nil {
		return err
	}
	definition := objective.Definition()
	r := resolution{spec: c.asked.withDefaults(bound, definition), setup: bound, objective: objective}
	r.warnings = slices.Concat(warnings, warnOfIdleSearch(r.spec, definition.Parameters))
	r.holdout, err = holdoutOf(bound, definition)
	if err != nil {
		return err
	}
	r.spec.StandardErrors, err = r.spec.errorEstimator()
	if err != nil {
		return err
	}
	r.method, err = r.spec.searchMethod()
	if err != nil {
		return err
	}
	if err := r.checkSearch(); err != nil {
		return err
	}
	c.resolution = r
	return nil
}

// withDefaults fills in all that the spec left open.
func (s Spec) withDefaults(bound *setup.Setup, d objectives.Definition) Spec {
	s.Model = d.Model.Name
	s.RecordedCommand = s.ModelCommand
	s.Preset = bound.Preset
	s.Options = bound.Options
	s.From = bound.From
	s.To = bound.To
	s.Targets = d.Targets
	s.Dataset = setup.WithoutUnlevelled(bound.Dataset, d.Model, d.Targets)
	s.Loss = d.Loss
	s.Method = cmp.Or(s.Method, methods[0].name)
	if s.Budget == 0 {
		s.DefaultBudget = s.kind().Effort.Search * max(1, len(d.Parameters.Free()))
		s.Budget = s.DefaultBudget
	}
	s.Workers = cmp.Or(s.Workers, parallel.Cores())
	return s
}

// Spec returns the spec with every default filled in, and its Dataset loaded.
func (c *Calibration) Spec() Spec { return c.spec }

// Objective returns the loss that the calibration minimises.
func (c *Calibration) Objective() *objectives.Objective { return c.objective }

// Model returns the calibration's model.
//
// Low-level: package analysis prepares it for other spans.
func (c *Calibration) Model() model.Model { return c.setup.Model }

// Warnings returns those that are known before the search. The result repeats them.
func (c *Calibration) Warnings() []data.Warning { return slices.Clone(c.warnings) }

// Close ends the processes of a ModelCommand. Run does so itself, and any that
// stay idle for half a minute end unasked. The calibration can still be used.
func (c *Calibration) Close() { c.process.Close() }
