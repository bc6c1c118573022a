package setup

// Settings that are accepted, since they always were, but can do nothing with the data at hand.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

func warnOfUnusedFree(d objectives.Definition) []data.Warning {
	var warnings []data.Warning
	for _, p := range d.Parameters.Free() {
		if slices.Contains(d.Case.Unused, p.Base()) {
			warnings = append(warnings, warning.NoEffect.Newf(
				"%s has no effect with this data, so its fitted value means nothing. Leave it out of --free.", p.Name))
		}
	}
	return warnings
}

// warnOfUnusedValues finds fixed values that the data leaves without effect.
func (s *Setup) warnOfUnusedValues(parameters objectives.Parameters) []data.Warning {
	var warnings []data.Warning
	for _, p := range parameters {
		if !p.Free && slices.Contains(s.Fitted.Unused, p.Base()) && IsNamed(p, s.Choices.Set) {
			warnings = append(warnings,
				warning.NoEffect.Newf("%s has no effect with this data, so --set changes nothing.", p.Name))
		}
	}
	return warnings
}

// IsNamed reports whether any of the names stands for a parameter: its own, or that of its path or group.
func IsNamed[V any](p objectives.Parameter, named map[string]V) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(named)), func(name string) bool {
		_, err := objectives.Parameters{p}.Match(name)
		return err == nil
	})
}

func warnOfUniformWeights(d objectives.Definition) []data.Warning {
	var warnings []data.Warning
	for _, w := range d.Weights {
		if w.Value != 0 && w.Value != 1 && isUniform(w, d) {
			warnings = append(warnings, warning.NoEffect.Newf(
				"A --weight shares a target's weight among its observations, so one for them all has no effect. "+
					"To weigh the whole series, use --target %s=%g beside the other targets.",
				cmp.Or(w.Series, "SERIES"), w.Value))
		}
	}
	return warnings
}

// isUniform reports whether a weight selects all or none of each target's observations.
func isUniform(w objectives.Weight, d objectives.Definition) bool {
	d.Weights = []objectives.Weight{w}
	o, err := objectives.New(d)
	if err != nil {
		return false
	}
	return !slices.ContainsFunc(o.Score(make([]float64, len(d.Case.Outputs))), func(s objectives.Score) bool {
		return slices.ContainsFunc(s.Points, func(p objectives.Point) bool { return p.Weight != s.Points[0].Weight })
	})
}

// warnOfIdleHints is for data that is all built in, and so needs none.
func (s *Setup) warnOfIdleHints() []data.Warning {
	if !s.HasHints && !s.Projections || !datapath.AllBuiltIn(s.Data) {
		return nil
	}
	return []data.Warning{warning.NoEffect.Newf(
		"The built-in data is read as it is, so the flags that say how to read a file have no effect.")}
}

// warnOfIdleKnots is for a run without a fit, in which nothing else moves them apart.
func (s *Setup) warnOfIdleKnots() []data.Warning {
	if len(s.Choices.Knots) == 0 || len(s.Choices.Set) > 0 {
		return nil
	}
	return []data.Warning{warning.NoEffect.Newf(
		"--knots has no effect while all the knots have one value: give others with --set NAME@YEAR=V.")}
}
