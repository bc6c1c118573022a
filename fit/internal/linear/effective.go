// The effective number of observations: how many independent ones would fix the
// parameters as firmly as these correlated ones do.
//
// A fit absorbs part of the errors, and that part moves the parameters. Errors
// that are correlated over time and age look like the model's own smooth changes,
// so it absorbs more of them than of independent ones. The ratio of the two is
// the design effect of survey sampling, and divides the residual degrees of freedom.

package linear

import (
	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/objectives"
)

// Both constants were chosen on synthetic and on real countries: see docs/posterior.md.
const (
	// spansPerMemory caps the autocorrelation time, (1+ρ)/(1−ρ), at the number of
	// times over this. A longer memory cannot be told from a trend that the model misses.
	spansPerMemory = 3.5
	// A short span hides much of the errors' correlation, and hides most where the
	// fit is furthest off. So the design effect's excess over 1 is multiplied by
	// 1 + shortSpan/times.
	shortSpan = 20
)

// EffectiveObservations takes a fit without priors, and the scores of its
// objective. The result is at most the number of observations.
func EffectiveObservations(f *Fit, scores []objectives.Score) float64 {
	observations := float64(len(f.Residuals) - f.levels)
	parameters := float64(len(f.columns))
	n := layOut(f, scores)
	if n.clusters < minTimes {
		return min(observations, parameters+float64(countSchedules(scores)))
	}
	excess := max(n.designEffect()-1, 0) * (1 + shortSpan/float64(n.clusters))
	return min(observations, parameters+(observations-parameters)/(1+excess))
}

// countSchedules counts the observations as if those of one target and time were one.
// It serves where there are too few times to estimate any correlation.
func countSchedules(scores []objectives.Score) int {
	count := 0
	for _, score := range scores {
		times := map[data.Time]bool{}
		for _, p := range score.Points {
			if !score.ScoreOnly {
				times[p.Time] = true
			}
		}
		count += len(times)
	}
	return count
}

// designEffect needs the noise laid out, with a cluster for each time.
func (n *Noise) designEffect() float64 {
	n.estimateAutocorrelation()
	memory := float64(n.clusters) / spansPerMemory
	for t, rho := range n.autocorrelation {
		n.autocorrelation[t] = min(rho, (memory-1)/(memory+1))
	}
	n.makeFullShocks()

	absorbed := 0.0
	for _, shock := range n.MovingShocks() {
		remainder := n.fit.Remainder(shock)
		absorbed += floats.Dot(shock, shock) - floats.Dot(remainder, remainder)
	}
	left := floats.Dot(n.fit.Residuals, n.fit.Residuals)
	rank := len(n.fit.svd.left)
	if rank == 0 || n.fit.Spare() <= 0 {
		return 1
	}
	ifIndependent := left * float64(rank) / float64(n.fit.Spare())
	return absorbed / ifIndependent
}
