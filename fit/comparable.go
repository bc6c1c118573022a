package fit

import (
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/model"
)

// Comparable reports whether two results' losses measure the same thing, so that
// the lower is the better fit: the same observations, weighed alike, under the same
// priors. The models may differ, and so may targets that are only scored.
func (r *Result) Comparable(other *Result) bool {
	return likelihood.Comparable(r.lossDefinition(), other.lossDefinition())
}

// A term is one observation, and how its target measures it.
type term struct {
	target model.Target
	key    data.Key
}

func (r *Result) lossDefinition() likelihood.Definition[term] {
	d := likelihood.Definition[term]{
		Errors:       likelihood.ErrorsOf(r.Spec.Loss),
		Observations: map[term]likelihood.Observation{},
		Priors:       map[likelihood.NamedPrior]int{},
	}
	for _, t := range r.Targets {
		if t.ScoreOnly {
			continue
		}
		for _, p := range t.Points {
			d.Observations[term{t.Target, p.Key}] = likelihood.Observation{Value: p.Observed, Weight: p.Weight}
		}
	}
	for _, p := range r.Spec.Priors {
		prior := likelihood.Prior{Centre: p.Centre, Width: p.Width}
		d.Priors[likelihood.NamedPrior{Name: p.Name, Prior: prior}]++
	}
	return d
}
