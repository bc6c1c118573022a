package analysis

import (
	"cmp"
	"context"

	"github.com/cohortfit/cohortfit/fit"
)

// Posterior returns the run's posterior. Unless the folder holds one that answers
// the options, or has set such a one aside, it first samples one with the fit's own
// seed and a checkpoint there, and adds it. isNew says whether it did.
func (f Folder) Posterior(
	ctx context.Context, r *fit.Result, workers int, o PosteriorOptions,
) (p *Posterior, isNew bool, err error) {
	held, err := f.Holds(r)
	if err != nil {
		return nil, false, err
	}
	isSound := held.Posterior != nil && !held.hasDamagedDraws
	if isSound && (held.Posterior.Answers(o, r) || f.hasSetAside(r, o)) {
		return held.Posterior, false, nil
	}
	study, err := New(ctx, r)
	if err != nil {
		return nil, false, err
	}
	defer study.Close()
	study.Workers = workers
	o.Dir = f.Dir
	p, err = study.Posterior(ctx, o)
	if err != nil {
		return nil, false, err
	}
	held, err = f.Add(r, &Findings{Posterior: p})
	if err == nil && !hasSameSample(cmp.Or(held.Posterior, p), p) {
		p = held.Posterior
	}
	return p, true, err
}

// PosteriorIn is [Folder.Posterior] for a folder without reports.
func PosteriorIn(
	ctx context.Context, dir string, r *fit.Result, workers int, o PosteriorOptions,
) (p *Posterior, isNew bool, err error) {
	return Folder{Dir: dir}.Posterior(ctx, r, workers, o)
}

// Answers reports whether sampling a fit with these options, under any seed, would
// give nothing better than p, which may be nil.
func (p *Posterior) Answers(o PosteriorOptions, r *fit.Result) bool {
	if p == nil || p.isOfChangedModel() {
		return false
	}
	given := 0.0
	if p.Given {
		given = p.EffectiveObservations
	}
	return given == o.EffectiveObservations && (p.Converged || p.Budget >= o.budgetFor(r))
}
