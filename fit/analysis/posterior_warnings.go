package analysis

import (
	"cmp"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/mcmc"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

func (p *Posterior) warnOfConvergence() []data.Warning {
	if p.Converged {
		return nil
	}
	worst := slices.MaxFunc(p.Parameters, func(a, b Marginal) int { return cmp.Compare(a.RHat, b.RHat) })
	fewest := slices.MinFunc(p.Parameters, func(a, b Marginal) int { return cmp.Compare(a.ESS, b.ESS) })
	return []data.Warning{warning.PosteriorUnconverged.Newf(
		"The sampler has not converged in %s, so do not publish these intervals yet. "+
			"R̂ is %.3f for %s, and should be at most %g; the effective sample size is %.0f for %s, "+
			"and should be at least %d. Give a larger --posterior-budget, or fix or narrow some parameters.",
		display.Count(p.Evaluations, "evaluation"),
		worst.RHat, worst.Name, mcmc.MostRHat, fewest.ESS, fewest.Name, mcmc.LeastESS)}
}

// warnOfBetterFit passes over a fit with priors, whose loss includes them.
func (p *Posterior) warnOfBetterFit(r *fit.Result) []data.Warning {
	best := slices.MinFunc(p.Draws, func(a, b Draw) int { return cmp.Compare(a.Loss, b.Loss) })
	if len(r.Spec.Priors) > 0 || search.NearBest(r.Loss, best.Loss) {
		return nil
	}
	return []data.Warning{warning.PosteriorBetterFit.Newf(
		"A draw has the loss %s, below the fit's %s, so the search missed the best minimum. "+
			"Fit again with a larger --budget or more --starts.",
		display.Number(best.Loss, 4), display.Number(r.Loss, 4))}
}
