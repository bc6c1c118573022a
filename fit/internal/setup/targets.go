package setup

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// chooseTargets takes the request's targets, or else those of the preset that the data has.
func (s *Setup) chooseTargets(d objectives.Definition) ([]model.Target, []data.Warning) {
	if len(s.Targets) > 0 {
		return measuredAsInPreset(s.Targets, s.preset), nil
	}

	isObserved := observer(d, s.preset.Targets)
	var targets []model.Target
	var warnings []data.Warning
	for _, t := range s.preset.Targets {
		switch {
		case isObserved(t): // if weights leave nothing of it, objectives.New says so
			targets = append(targets, t)
		case s.preset.Name != "": // without presets, a model's every series is only on offer
			warnings = append(warnings, warning.TargetMissing.Newf(
				"The data has no %s from %d to %d, so it is not matched. Supply it with --data for a firmer fit.",
				t.Series, s.From, s.Origin()))
		}
	}
	if targets == nil {
		return s.preset.Targets, warnings // for objectives.New to refuse by name
	}
	return targets, warnings
}

// observer returns Definition.Observed for some targets, without d's weights.
// Each is bound to the outputs of its own series alone, since there may be thousands.
func observer(d objectives.Definition, targets []model.Target) func(model.Target) bool {
	alone := map[string]*objectives.Definition{}
	for _, t := range targets {
		alone[strings.TrimSuffix(t.Series, "_by_age")] = &objectives.Definition{Case: &model.Case{}, Data: d.Data}
	}
	for _, s := range d.Model.Series {
		if own := alone[s.Name]; own != nil {
			own.Model.Series = []model.Series{s}
		}
	}
	for _, k := range d.Case.Outputs {
		if own := alone[k.Series]; own != nil {
			own.Case.Outputs = append(own.Case.Outputs, k)
		}
	}
	return func(t model.Target) bool { return alone[strings.TrimSuffix(t.Series, "_by_age")].Observed(t) }
}

// measuredAsInPreset gives each target that names no scale the preset's way to measure its series.
func measuredAsInPreset(targets []model.Target, preset model.Preset) []model.Target {
	inPreset := map[string]model.Target{}
	for _, t := range preset.Targets {
		inPreset[t.Series] = t
	}
	targets = slices.Clone(targets)
	for i := range targets {
		t := &targets[i]
		usual, ok := inPreset[t.Series]
		if !ok || t.Scale != "" {
			continue
		}
		t.Scale = usual.Scale
		t.FreeLevel = t.FreeLevel || usual.FreeLevel
		t.Average = t.Average || usual.Average
	}
	return targets
}

// checkNeeds refuses data that has none of the series for which the preset exists.
func (s *Setup) checkNeeds(d objectives.Definition) error {
	needs := s.preset.NeedsAny
	isObserved := func(series string) bool { return d.Observed(model.Target{Series: series}) }
	if len(needs) == 0 || len(s.Targets) > 0 || slices.ContainsFunc(needs, isObserved) {
		return nil
	}
	return refuse.Errorf("%s has no %s at the model's dates from %d to %d, and the %s preset needs some: "+
		"supply it with --data, or choose another preset",
		s.Dataset.Place.Name, strings.Join(needs, " or "), s.From, s.Origin(), s.preset.Name)
}
