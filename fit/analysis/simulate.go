package analysis

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// Simulate runs the fitted model as it is, not joined to any observation. Beyond
// the data it holds the last mortality and migration. If the scenario ends within
// the fit, its changes hold from the first step.
func (s *Study) Simulate(sc Scenario) (*data.Dataset, error) {
	return guarded(context.Background(), s, func(_ context.Context, s *Study) (*data.Dataset, error) {
		return s.simulate(sc)
	})
}

func (s *Study) simulate(sc Scenario) (*data.Dataset, error) {
	kept := len(s.result.Steps)
	if sc.To <= s.origin() {
		kept = 0
	}
	c, err := s.extend(sc, kept)
	if err != nil {
		return nil, err
	}
	values, err := s.valuesOf(s.result.Parameters, sc, c.Steps, kept)
	if err != nil {
		return nil, err
	}
	outputs, feasible := c.Simulate(values)
	if !feasible {
		return nil, refuse.Errorf("%w: try an earlier --to, or a milder scenario", objectives.ErrInfeasible)
	}
	s.result.Levels().Apply(c, outputs)
	series := c.Label(s.result.Place, outputs)
	series.Warnings = s.newWarnings(c.Warnings)
	if (sc.changesParameters() || sc.Data != nil) && s.changesNothing(sc, series) {
		series.Warnings = append(series.Warnings, warning.NoEffect.Newf("The scenario changes nothing: "+
			"its parameters do not act in these years, or its data has nothing that the model reads."))
	}
	return series, nil
}

// changesNothing reports whether a scenario's series are those of the run without it.
func (s *Study) changesNothing(sc Scenario, series *data.Dataset) bool {
	plain, err := s.simulate(Scenario{To: sc.To})
	return err == nil && slices.Equal(plain.Observations(), series.Observations())
}

// extend prepares the model from the fit's first step to the scenario's last. The
// scenario's data leaves the first kept steps as they were fitted.
func (s *Study) extend(sc Scenario, kept int) (*model.Case, error) {
	inputs := s.known()
	if sc.Data != nil {
		inputs = inputs.Overlay(sc.Data.Filter(func(k data.Key) bool { return kept == 0 || s.isFuture(k) }))
	}
	settings := s.settingsTo(sc)
	c, err := s.model.Prepare(holdMigration(inputs, s.lastStep(), settings.To), settings)
	if err != nil {
		return nil, err
	}
	if end := c.Steps[len(c.Steps)-1].To; end < settings.To {
		return nil, refuse.Errorf("the model %s runs only to %d with this data: give an earlier --to",
			s.result.Spec.Model, end)
	}
	return c, nil
}

// holdMigration gives each step after the last fitted one, if it has no
// migration, that of the latest step that has some.
func holdMigration(d *data.Dataset, last data.Time, to int) *data.Dataset {
	migration := d.Filter(func(k data.Key) bool { return k.Series == data.Migration }).Observations()
	times := d.Times(data.Migration)
	years := last.Years()

	var held []data.Observation
	source := last
	for from := last.To; from+years <= to; from += years {
		step := data.Time{From: from, To: from + years}
		if slices.ContainsFunc(times, func(t data.Time) bool { return t.Contains(step.To - 1) }) {
			source = step
			continue
		}
		for _, o := range migration {
			o.Time = source
			if v, ok := d.Value(o.Key); ok {
				o.Time = step
				o.Value = v
				held = append(held, o)
			}
		}
	}
	return d.Overlay(data.New(d.Place, held))
}

// newWarnings leaves out those that the fit has given already, and adds the doubts about it.
func (s *Study) newWarnings(warnings []data.Warning) []data.Warning {
	alreadyGiven := func(w data.Warning) bool { return slices.Contains(s.result.Warnings, w) }
	return append(s.doubts(), slices.DeleteFunc(slices.Clone(warnings), alreadyGiven)...)
}
