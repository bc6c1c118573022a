package fit

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/setup"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// methods are the searches that a spec can name. The first is the default.
var methods = []struct {
	name string
	make func(Spec) search.Method
}{
	{"auto", func(s Spec) search.Method { return search.Auto{Starts: s.Starts, Quick: s.isQuick()} }},
	{"random", func(s Spec) search.Method { return search.Random{Step: s.Step} }},
	{"evolution", func(s Spec) search.Method { return search.Evolution{Starts: s.Starts} }},
	{"es", func(s Spec) search.Method { return search.Strategy{Starts: s.Starts} }},
	{"nelder-mead", func(s Spec) search.Method { return search.NelderMead{Starts: s.Starts} }},
	{"least-squares", func(s Spec) search.Method { return search.LeastSquares{Starts: s.Starts} }},
}

// Methods returns the names of the search methods. The first is the default.
func Methods() []string {
	var names []string
	for _, m := range methods {
		names = append(names, m.name)
	}
	return names
}

// isQuick reports whether auto may take the short cuts that were tuned on the built-in models.
func (s Spec) isQuick() bool { return s.kind().BuiltIn && s.Budget == s.DefaultBudget }

// searchMethod returns the method that a spec names.
func (s Spec) searchMethod() (search.Method, error) {
	i := slices.Index(Methods(), s.Method)
	if i < 0 {
		return nil, refuse.Unknown("method", s.Method, Methods())
	}
	method := methods[i].make(s)
	_, isRandom := method.(search.Random)
	if s.Step != 0 && !isRandom {
		return nil, refuse.Errorf("only a random search has a grid: add --method random, or drop --step")
	}
	return method, nil
}

// descends reports whether the spec's method ends at the bottom of a basin.
func (s Spec) descends() bool { return s.Method == "auto" || s.Method == "least-squares" }

// warnOfIdleSearch finds settings that are accepted, since they always were, but can do
// nothing in the search at hand. It takes a spec with its defaults filled in.
func warnOfIdleSearch(s Spec, parameters objectives.Parameters) []data.Warning {
	var warnings []data.Warning
	idle := func(format string, args ...any) { warnings = append(warnings, warning.NoEffect.Newf(format, args...)) }

	free := parameters.Free()
	isTuned := s.Starts != 0 || s.Step != 0 || s.TimeLimit != 0 || s.Budget != s.DefaultBudget || s.Seed != 0
	switch {
	case len(free) == 0 && isTuned:
		idle("Nothing is free, so the settings of the search have no effect. Free a parameter with --free.")
	case s.Method == "random" && s.Starts != 0:
		idle("A random search has no starts, so --starts has no effect.")
	}
	if s.Method == "random" && len(s.Start) > 0 {
		idle("A random search takes no first guess, so --guess and --start-from have no effect.")
	}
	for _, p := range free {
		if p.Start != p.Value && s.Method != "random" && (setup.IsNamed(p, s.Start) || setup.IsNamed(p, s.Set)) {
			idle("The first guess of %g for %s is outside its bounds, so the search starts from %g. "+
				"To allow it, widen them with --free %[2]s=LO:HI.", p.Value, p.Name, p.Start)
		}
	}
	return warnings
}

// warnOfIdleRequests is for settings that the search turned out to leave without effect.
func (r *Result) warnOfIdleRequests() {
	if r.Spec.StandardErrors == classicalErrors && len(r.Trust.Names) == 0 && len(r.Trust.Withheld) == 0 {
		r.warn(warning.NoEffect, "This fit has no standard errors, so --standard-errors has no effect. "+
			"They need a search that reaches a minimum, and parameters that the data fixes.")
	}
	runsInTurn := r.Spec.Method == "evolution" || r.Spec.Method == "es"
	if runsInTurn && r.Status == search.Budget && len(r.Starts) < r.Spec.Starts {
		r.warn(warning.NoEffect,
			"The budget reached for %d of the %d starts, which run one after another: raise --budget.",
			len(r.Starts), r.Spec.Starts)
	}
}
