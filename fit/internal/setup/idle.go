package fit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// Settings that are accepted, since they always were, but can do nothing in the fit at hand.

// warnOfIdleSettings takes a spec with its defaults filled in.
func warnOfIdleSettings(s Spec, d objectives.Definition) []data.Warning {
	var warnings []data.Warning
	idle := func(format string, args ...any) { warnings = append(warnings, warning("no-effect", format, args...)) }

	isSearched := len(d.Parameters.Free()) > 0
	isTuned := s.Starts != 0 || s.Step != 0 || s.TimeLimit != 0 || s.Budget != s.DefaultBudget || s.Seed != 0
	switch {
	case !isSearched && isTuned:
		idle("Nothing is free, so the settings of the search have no effect. Free a parameter with --free.")
	case s.Method == "random" && s.Starts != 0:
		idle("A random search has no starts, so --starts has no effect.")
	}
	if s.Method == "random" && len(s.Start) > 0 {
		idle("A random search takes no first guess, so --guess and --start-from have no effect.")
	}
	for _, p := range d.Parameters.Free() {
		if p.Start != p.Value && s.Method != "random" && (isNamed(p, s.Start) || isNamed(p, s.Set)) {
			idle("The first guess of %g for %s is outside its bounds, so the search starts from %g. "+
				"To allow it, widen them with --free %[2]s=LO:HI.", p.Value, p.Name, p.Start)
		}
	}
	for _, w := range d.Weights {
		if w.Value != 0 && w.Value != 1 && isUniform(w, d) {
			idle("A --weight shares a target's weight among its observations, so one for them all has no effect. "+
				"To weigh the whole series, use --target %s=%g beside the other targets.",
				cmp.Or(w.Series, "SERIES"), w.Value)
		}
	}
	return append(warnings, warnOfUnusedValues(s, d.Case, d.Parameters)...)
}

func isNamed[V any](p objectives.Parameter, named map[string]V) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(named)), func(name string) bool {
		_, err := objectives.Parameters{p}.Match(name)
		return err == nil
	})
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

// warnOfUnusedValues finds fixed values that the data leaves without effect.
func warnOfUnusedValues(s Spec, c *model.Case, parameters objectives.Parameters) []data.Warning {
	var warnings []data.Warning
	for _, p := range parameters {
		if !p.Free && slices.Contains(c.Unused, p.Base()) && isNamed(p, s.Set) {
			warnings = append(warnings,
				warning("no-effect", "%s has no effect with this data, so --set changes nothing.", p.Name))
		}
	}
	return warnings
}

// warnOfIdleHints is for data that is all built in, and so needs none.
func warnOfIdleHints(s Spec) []data.Warning {
	isOwn := func(input string) bool { return !strings.HasPrefix(input, "builtin:") }
	if len(s.Hints) == 0 && !s.Projections || len(s.Data) == 0 || slices.ContainsFunc(s.Data, isOwn) {
		return nil
	}
	return []data.Warning{warning("no-effect",
		"The built-in data is read as it is, so the flags that say how to read a file have no effect.")}
}

// warnOfIdleRequests is for settings that the search turned out to leave without effect.
func (r *Result) warnOfIdleRequests() {
	if r.Spec.StandardErrors == classicalErrors && len(r.Trust.Names) == 0 && len(r.Trust.Withheld) == 0 {
		r.warn("no-effect", "This fit has no standard errors, so --standard-errors has no effect. "+
			"They need a search that reaches a minimum, and parameters that the data fixes.")
	}
	runsInTurn := r.Spec.Method == "evolution" || r.Spec.Method == "es"
	if runsInTurn && r.Status == search.Budget && len(r.Starts) < r.Spec.Starts {
		r.warn("no-effect", "The budget reached for %d of the %d starts, which run one after another: raise --budget.",
			len(r.Starts), r.Spec.Starts)
	}
}
