// Package likelihood holds the statistics behind a loss: what is assumed of the
// errors, what a prior means, and when two losses measure the same thing.
//
// A fit and its posterior take these from here, so that they are of one model.
// With n independent errors of unknown size, the likelihood of some parameters is
//
//	loss^(−n/2)  for normal errors and a loss of squares,
//	loss^(−n)    for Laplace errors and a loss of absolute values.
//
// So the lowest loss is the highest likelihood. The posterior multiplies that by
// each [Prior]'s density. A fit needs residuals instead, and takes [Errors.Penalty].
package likelihood

import "math"

// Errors is the distribution that a loss assumes of its residuals.
type Errors int

// The distributions.
const (
	Normal  Errors = iota // the loss sums the residuals' squares
	Laplace               // the loss sums their absolute values
)

// ErrorsOf returns the distribution that a loss assumes, by the loss's name.
func ErrorsOf[Name ~string](loss Name) Errors {
	if loss == "mad" {
		return Laplace
	}
	return Normal
}

// Sum returns the loss of some residuals.
func (e Errors) Sum(residuals []float64) float64 {
	sum := 0.0
	if e == Laplace {
		for _, r := range residuals {
			sum += math.Abs(r)
		}
		return sum
	}
	for _, r := range residuals {
		sum += r * r
	}
	return sum
}

// Residual returns the size of the one residual that would give a loss.
func (e Errors) Residual(loss float64) float64 {
	if e == Laplace {
		return loss
	}
	return math.Sqrt(loss)
}

// A Likelihood turns losses into log-likelihoods, but for a constant.
type Likelihood struct {
	exponent float64
}

// Over returns the likelihood of so many independent observations. Where errors
// are correlated, give an effective number.
func (e Errors) Over(observations float64) Likelihood {
	if e == Laplace {
		return Likelihood{exponent: observations}
	}
	return Likelihood{exponent: observations / 2}
}

// Log takes the logarithm of a loss. A loss that is zero or infinite has no likelihood, and gives −Inf.
func (l Likelihood) Log(logLoss float64) float64 {
	if math.IsNaN(logLoss) || math.IsInf(logLoss, 0) {
		return math.Inf(-1)
	}
	return -l.exponent * logLoss
}

// Loss returns the loss that has a given log-likelihood.
func (l Likelihood) Loss(logLikelihood float64) float64 { return math.Exp(-logLikelihood / l.exponent) }
