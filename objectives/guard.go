package objectives

// A model's vector path is a second copy of its equations, and an edit may
// reach only one of the two. This file holds the copy to the reference, the
// model's own Simulate, so that a search never fits a model that nobody meant.

import (
	"math"
	"math/rand/v2"

	"github.com/cohortfit/cohortfit/model"
)

// A path is the way in which an objective runs its model.
type path int

const (
	referencePath path = iota // the model has no other
	vectorPath
	fallbackPath // the reference, since the vector path differs from it
)

// pathTolerance is how far two paths' residuals may differ, relative to their
// size plus that of the observations. Rounding leaves about 1e-13.
const pathTolerance = 1e-7

// choosePath tries the vector path on one vector of points.
func (o *Objective) choosePath() (chosen path) {
	simulator := o.def.Case.NewSimulator(o.wanted)
	if _, hasVectors := simulator.(model.VectorSimulator); !hasVectors {
		return referencePath
	}
	defer func() {
		if recover() != nil {
			chosen = vectorPath // a search survives a model's panics, and its result is checked too
		}
	}()

	points := o.probes()
	losses := make([]float64, model.Lanes)
	o.newEvaluator(simulator, vectorPath).EvaluateBatch(points, losses, nil)

	reference := o.newEvaluator(simulator, referencePath)
	dim := len(points) / model.Lanes
	for lane, loss := range losses {
		if !o.sameLoss(loss, reference.Evaluate(points[lane*dim:][:dim], nil)) {
			return fallbackPath
		}
	}
	return vectorPath
}

// probes returns a point for each lane: the parameters' own values, then the
// same draws from within the bounds every time.
func (o *Objective) probes() []float64 {
	free := o.def.Parameters.Free()
	points := free.Point()
	rng := rand.New(rand.NewPCG(1, 1))
	for range model.Lanes - 1 {
		for _, p := range free {
			points = append(points, p.ValueAt(rng.Float64()))
		}
	}
	return points
}

func (o *Objective) sameLoss(got, want float64) bool {
	if math.IsInf(got, 1) || math.IsInf(want, 1) {
		return got == want
	}
	// The observations' size keeps two nearly perfect fits from differing.
	observations := make([]float64, len(o.terms))
	for i, t := range o.terms {
		observations[i] = t.factor * t.observed
		if t.log {
			observations[i] = t.factor // an error in a logarithm is relative already
		}
	}
	residual := o.errors.Residual
	size := residual(want) + residual(o.errors.Sum(observations))
	return math.Abs(residual(got)-residual(want)) <= pathTolerance*size
}

// Confirms reports whether the model's reference, its Simulate method, gives
// this loss at x, to within rounding.
//
// Low-level: package fit asks it of every search's result.
func (o *Objective) Confirms(x []float64, loss float64) bool {
	reference := o.newEvaluator(o.def.Case.NewSimulator(o.wanted), referencePath)
	return o.sameLoss(loss, reference.Evaluate(x, nil))
}

// Fallback returns the objective without its vector path, or o itself if it uses none.
//
// Low-level: package fit searches again with it when a result is not confirmed.
func (o *Objective) Fallback() *Objective {
	if o.path != vectorPath {
		return o
	}
	fallback := *o
	fallback.path = fallbackPath
	return &fallback
}

// IsFallback reports whether the model has a vector path that the objective
// does not use. New decides so if the path differs from the reference at the
// parameters' values, or at any of several points within their bounds.
//
// Low-level: package fit warns of it.
func (o *Objective) IsFallback() bool { return o.path == fallbackPath }

// IsVectorised reports whether the objective evaluates several points faster together than one by one.
//
// Low-level: package fit gives a search batches only if so.
func (o *Objective) IsVectorised() bool { return o.path == vectorPath }

// Through returns the objective with its case replaced by one that has the same steps and outputs.
//
// Low-level: package fit uses it to guard a model's evaluations.
func (o *Objective) Through(c *model.Case) *Objective {
	through := *o
	through.def.Case = c
	return &through
}
