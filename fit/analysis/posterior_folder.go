package analysis

import (
	"context"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// PosteriorIn returns the posterior of the run in a folder. Unless the folder
// holds one with these options and the fit's own seed, it samples one, with a
// checkpoint there, and saves it. isNew says which.
func PosteriorIn(
	ctx context.Context, dir string, r *fit.Result, workers int, o PosteriorOptions,
) (p *Posterior, isNew bool, err error) {
	findings, err := Open(dir, r)
	if err != nil {
		return nil, false, err
	}
	if findings.Posterior.answers(o, r) {
		return findings.Posterior, false, nil
	}
	study, err := New(ctx, r)
	if err != nil {
		return nil, false, err
	}
	defer study.Close()
	study.Workers = workers
	o.Dir = dir
	p, err = study.Posterior(ctx, o)
	if err != nil {
		return nil, false, err
	}
	return p, true, (&Findings{Posterior: p}).AddTo(dir, r)
}

// answers reports whether p, which may be nil, is what sampling a fit with these options would give again.
func (p *Posterior) answers(o PosteriorOptions, r *fit.Result) bool {
	if p == nil || warning.Has(p.Warnings, warning.ModelChanged) {
		return false
	}
	given := 0.0
	if p.Given {
		given = p.EffectiveObservations
	}
	budget := o.budgetFor(r)
	sameEnd := p.Budget == budget || p.Converged && p.Evaluations <= budget
	return p.Seed == r.Spec.Seed && given == o.EffectiveObservations && sameEnd
}
