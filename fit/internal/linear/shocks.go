// Shocks are the independent parts of the errors. Each is the response of all the
// residuals to one cluster's innovations, which decays by ρ at each later time.
//
// With a shock for each time and an entry for each residual, their matrix S would
// grow as the square of the data. So it is never formed. All that is needed of it
// takes one pass of the recursion, forwards or backwards.

package linear

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// spanTolerance is the share of its length that rounding leaves of a vector, once a basis that spans it is taken out.
const spanTolerance = 1e-14

// makeShocks splits the observations' residuals into shocks that add up to them, under the
// current autocorrelations. An innovation is the part of a residual that the one before it does not predict.
func (n *Noise) makeShocks() {
	residuals := n.fit.Residuals
	n.innovations = slices.Clone(residuals[:len(n.previous)])
	for t, target := range n.targets {
		for i := target.from; i < target.to; i++ {
			n.innovations[i] -= n.autocorrelation[t] * n.before(i, residuals)
		}
	}
}

// before returns the entry that comes before the ith in its series, or zero for the first.
func (n *Noise) before(i int, errors []float64) float64 {
	if n.previous[i] == noPrevious {
		return 0
	}
	return errors[n.previous[i]]
}

// combine returns Sw, the sum of the shocks under one weight each.
func (n *Noise) combine(weights []float64) []float64 {
	errors := make([]float64, len(n.fit.Residuals))
	for t, target := range n.targets {
		rho := n.autocorrelation[t]
		for i := target.from; i < target.to; i++ {
			errors[i] = rho*n.before(i, errors) + weights[n.cluster[i]]*n.innovations[i]
		}
	}
	return errors
}

// along returns Sᵀv, each shock's dot product with v.
func (n *Noise) along(v []float64) []float64 {
	products := make([]float64, n.clusters)
	reach := slices.Clone(v) // each entry gains the later ones of its series, decayed by ρ
	for t, target := range n.targets {
		rho := n.autocorrelation[t]
		for i := target.to - 1; i >= target.from; i-- {
			products[n.cluster[i]] += n.innovations[i] * reach[i]
			if previous := n.previous[i]; previous != noPrevious {
				reach[previous] += rho * reach[i]
			}
		}
	}
	return products
}

// shockMoments returns each target's moments, summed over all the shocks. No two innovations
// of a series are in one shock, so a residual's variance is v(t) = ρ² v(t−1) + u(t)².
func (n *Noise) shockMoments() []moments {
	sums := make([]moments, len(n.targets))
	variances := make([]float64, len(n.innovations))
	for t, target := range n.targets {
		rho := n.autocorrelation[t]
		for i := target.from; i < target.to; i++ {
			covariance := rho * n.before(i, variances)
			variances[i] = rho*covariance + n.innovations[i]*n.innovations[i]
			sums[t].squares += variances[i]
			sums[t].products += covariance
		}
	}
	return sums
}

// MovingShocks returns the independent parts of the errors that move the parameters: at most one for each.
//
// Independent standard normal weights stay so under a rotation, so the shocks may be
// rotated too. Take a rotation whose first columns span SᵀU. The shocks that the
// other columns make are orthogonal to U, so a refit leaves them as they are.
func (n *Noise) MovingShocks() [][]float64 {
	var rotation, shocks [][]float64
	for _, u := range n.fit.svd.left {
		products := n.along(u)
		weights := without(rotation, without(rotation, products)) // Gram–Schmidt, twice against rounding
		length := floats.Norm(weights, 2)
		if length > spanTolerance*floats.Norm(products, 2) {
			floats.Scale(1/length, weights)
			rotation = append(rotation, weights)
			shocks = append(shocks, n.combine(weights))
		}
	}
	return shocks
}
