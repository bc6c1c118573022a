// A wild bootstrap of autoregressive innovations. A model's residuals are
// autocorrelated, differ in size, and move together across ages and targets.
// Resampling them one by one would lose all three.
//
// So each series of residuals is taken as a first-order autoregression,
//
//	r(t) = ρ r(t−1) + u(t)
//
// with one autocorrelation ρ for each target. A draw multiplies all the
// innovations u of one time by one standard normal weight, and runs the recursion
// forward again. Both ρ and the errors' size are corrected for leverage: a fit
// absorbs part of the errors, so its residuals are smaller and less
// autocorrelated than they are.
//
// The wild bootstrap is from Wu (1986), "Jackknife, bootstrap and other resampling
// methods in regression analysis". docs/trust.md gives the steps of this variant.

package linear

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// minTimes is the fewest times from which autocorrelation is estimated. With
	// fewer, a draw would also have too few weights to vary.
	minTimes = 5

	// correctionRounds is how often the autocorrelations are corrected for leverage.
	correctionRounds = 4

	// maxAutocorrelation keeps the errors stationary.
	maxAutocorrelation = 0.95

	// tinySquares stands in for a sum of squares of zero, so that a perfect fit has no autocorrelation.
	tinySquares = 1e-300

	// noPrevious marks the first residual of a series.
	noPrevious = -1
)

// Noise describes errors like a fit's residuals: a sum of shocks under random weights.
// There is a shock for each cluster of innovations.
type Noise struct {
	fit      *Fit
	targets  []span    // each one's residuals
	observed []moments // of each target's residuals
	clusters int

	// autocorrelation is ρ for each target. It is zero for all if there are too few times to tell.
	autocorrelation []float64

	// These have an entry for each observation's residual.
	previous    []int // the one before it in its series
	cluster     []int
	innovations []float64
}

// A span is the residuals from one position up to, but not including, another.
type span struct{ from, to int }

// NewNoise estimates the errors of a fit, given the scores of its objective.
func NewNoise(f *Fit, scores []objectives.Score) *Noise {
	n := layOut(f, scores)
	if n.clusters >= minTimes {
		n.estimateAutocorrelation()
	} else {
		n.clusters = len(n.cluster)
		for i := range n.cluster {
			n.cluster[i] = i
		}
	}
	n.makeFullShocks()
	return n
}

// layOut returns noise without autocorrelation or shocks, and with a cluster for each time, earliest first.
func layOut(f *Fit, scores []objectives.Score) *Noise {
	n := &Noise{fit: f}
	var years []int // in which each observation ends
	for _, score := range scores {
		if score.ScoreOnly {
			continue
		}
		first := len(years)
		latest := map[data.Key]int{} // the last residual so far of each sex and age
		for _, p := range score.Points {
			series := data.Key{Sex: p.Sex, Age: p.Age}
			previous, ok := latest[series]
			if !ok || years[previous] >= p.Time.To { // as the year 2010 does not follow 2005-2010
				previous = noPrevious
			}
			n.previous = append(n.previous, previous)
			latest[series] = len(years)
			years = append(years, p.Time.To)
		}
		n.targets = append(n.targets, span{from: first, to: len(years)})
	}

	times := slices.Compact(slices.Sorted(slices.Values(years)))
	n.clusters = len(times)
	n.cluster = make([]int, len(years))
	for i, year := range years {
		n.cluster[i], _ = slices.BinarySearch(times, year)
	}
	n.observed = n.momentsOf(f.Residuals)
	n.autocorrelation = make([]float64, len(n.targets))
	return n
}

// estimateAutocorrelation looks, by fixed-point iteration from zero, for the
// values at which a refit would leave as much autocorrelation as the residuals show.
func (n *Noise) estimateAutocorrelation() {
	for range correctionRounds {
		n.makeShocks()
		for t, expected := range n.expectedMoments() {
			rho := n.autocorrelation[t] + n.observed[t].autocorrelation() - expected.autocorrelation()
			n.autocorrelation[t] = min(max(rho, 0), maxAutocorrelation)
		}
	}
}

// makeFullShocks makes shocks of the errors' size, rather than of the residuals'.
func (n *Noise) makeFullShocks() {
	n.makeShocks()
	n.rescale(n.innovations, n.expectedMoments())
}

// Draw returns new errors, one for each residual of an observation.
//
// Each draw is rescaled by its own remainder. That carries the doubt about the
// errors' size into the draws, as Student's t does.
func (n *Noise) Draw(rng *rand.Rand) []float64 {
	weights := make([]float64, n.clusters)
	for c := range weights {
		weights[c] = rng.NormFloat64()
	}
	errors := n.combine(weights)
	n.rescale(errors, n.momentsOf(n.fit.Remainder(errors)))
	return errors[:len(n.previous)]
}

// rescale multiplies each target's errors so that a refit would leave residuals
// of the observed size, given the moments of what it would leave now.
func (n *Noise) rescale(errors []float64, remaining []moments) {
	for t, target := range n.targets {
		if remaining[t].squares > 0 {
			factor := math.Sqrt(n.observed[t].squares / remaining[t].squares)
			floats.Scale(factor, errors[target.from:target.to])
		}
	}
}

// moments are sums over one target's errors.
type moments struct {
	squares  float64
	products float64 // of each error and the one before it in its series
}

// autocorrelation is that at lag one, about a mean of zero.
func (m moments) autocorrelation() float64 { return m.products / max(m.squares, tinySquares) }

// momentsOf returns each target's moments of some errors.
func (n *Noise) momentsOf(errors []float64) []moments {
	sums := make([]moments, len(n.targets))
	for t, target := range n.targets {
		for i := target.from; i < target.to; i++ {
			sums[t].squares += errors[i] * errors[i]
			sums[t].products += errors[i] * n.before(i, errors)
		}
	}
	return sums
}

// expectedMoments returns the mean moments of what a refit would leave of the
// weighted shocks. The weights are independent and have variance 1, so that is a
// sum over the shocks, and needs no simulation. A refit changes only the moving ones.
func (n *Noise) expectedMoments() []moments {
	sums := n.shockMoments()
	for _, shock := range n.MovingShocks() {
		whole := n.momentsOf(shock)
		left := n.momentsOf(n.fit.Remainder(shock))
		for t := range sums {
			sums[t].squares += left[t].squares - whole[t].squares
			sums[t].products += left[t].products - whole[t].products
		}
	}
	return sums
}
