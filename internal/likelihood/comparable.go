package likelihood

import (
	"maps"
	"math"
)

// A Definition is all that decides what a loss measures, and so has nothing of
// the model. K says which observation it is, and how its error is taken.
type Definition[K comparable] struct {
	Errors       Errors
	Observations map[K]Observation
	Priors       map[NamedPrior]int // how often each is given
}

// An Observation is a value to match, and its share of the loss.
type Observation struct {
	Value, Weight float64
}

// A NamedPrior is a prior on the parameters that a name stands for.
type NamedPrior struct {
	Name string
	Prior
}

// Comparable reports whether two losses measure the same thing, so that the lower is the better fit.
func Comparable[K comparable](a, b Definition[K]) bool {
	return a.Errors == b.Errors && maps.Equal(a.Observations, b.Observations) && maps.Equal(a.Priors, b.Priors)
}

// roundingShare is the share of a loss by which two ends of one descent may differ.
const roundingShare = 1e-9

// IsLower reports whether a loss is below a comparable one by more than rounding.
func IsLower(loss, other float64) bool { return loss+roundingShare*math.Abs(loss) < other }
