package fit

import (
	"cmp"

	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// methods are the searches that a spec can name. The first is the default.
var methods = []struct {
	name string
	make func(Spec) search.Method
}{
	{"auto", func(s Spec) search.Method { return search.Auto{Starts: s.Starts} }},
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

// defaultBudget is what a search may spend for each free parameter. Most converge far sooner.
const defaultBudget = 20_000

// chooseMethod fills in a spec's method and budget.
func (s *Spec) chooseMethod(freeParameters int) (search.Method, error) {
	s.Method = cmp.Or(s.Method, methods[0].name)
	s.Budget = cmp.Or(s.Budget, defaultBudget*freeParameters)
	for _, m := range methods {
		if m.name != s.Method {
			continue
		}
		method := m.make(*s)
		if _, random := method.(search.Random); !random && s.Step != 0 {
			return nil, refuse.Errorf("only a random search has a grid: add --method random, or drop --step")
		}
		return method, nil
	}
	return nil, refuse.Unknown("method", s.Method, Methods())
}
