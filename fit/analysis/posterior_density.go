package analysis

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/fit/internal/mcmc"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/numeric/simd"
	"github.com/cohortfit/cohortfit/objectives"
)

// A density is a posterior on the unit box of the search.
type density struct {
	objective    *objectives.Objective // without priors
	observations float64               // the effective number
	likelihood   likelihood.Likelihood
	axes         []axis
}

// An axis is a free parameter, and the priors on it.
type axis struct {
	objectives.Parameter
	span   float64 // between the bounds, in logarithms on a log scale
	priors []likelihood.Prior
}

// newDensity takes the effective number of observations, or zero to estimate it.
func (s *Study) newDensity(observations float64) (*density, error) {
	definition := s.objective.Definition()
	axes, err := axesOf(definition)
	if err != nil {
		return nil, err
	}
	definition.Priors = nil
	objective, err := objectives.New(definition)
	if err != nil {
		return nil, err
	}
	if observations == 0 {
		observations, err = s.effectiveObservations(objective)
		if err != nil {
			return nil, err
		}
	}
	return &density{
		objective:    objective,
		observations: observations,
		likelihood:   likelihood.ErrorsOf(definition.Loss).Over(observations),
		axes:         axes,
	}, nil
}

func axesOf(d objectives.Definition) ([]axis, error) {
	free := d.Parameters.Free()
	axes := make([]axis, len(free))
	for j, p := range free {
		axes[j] = axis{Parameter: p, span: p.Upper - p.Lower}
		if p.Log {
			axes[j].span = math.Log(p.Upper / p.Lower)
		}
	}
	for _, prior := range d.Priors {
		matches, err := free.Match(prior.Name)
		if err != nil {
			return nil, err
		}
		for _, j := range matches {
			axes[j].priors = append(axes[j].priors, likelihood.Prior{Centre: prior.Centre, Width: prior.Width})
		}
	}
	return axes, nil
}

// valueAt is ValueAt, but never passes a bound through rounding.
func (a *axis) valueAt(position float64) float64 { return min(a.ValueAt(position), a.Upper) }

// logPrior is the prior's log density at a position that has the given value, but
// for a constant. A Prior is a normal distribution of the value itself.
func (a *axis) logPrior(position, value float64) float64 {
	logDensity := 0.0
	for _, prior := range a.priors {
		logDensity += prior.LogDensity(value)
	}
	if a.Log && a.priors != nil {
		logDensity += a.span * position // the Jacobian: a step in the position spans more of the higher values
	}
	return logDensity
}

// A densityWorker evaluates a density in scratch space of its own.
type densityWorker struct {
	*density
	evaluator *objectives.Evaluator
	values    []float64
	ratios    []float64 // of each value on a log scale to its lower bound
}

func (d *density) forWorker() mcmc.Density {
	w := &densityWorker{density: d, evaluator: d.objective.NewEvaluator()}
	return w.evaluate
}

func (w *densityWorker) evaluate(points, likelihoods, priors []float64) {
	dim := len(w.axes)
	w.setValues(points)
	losses := likelihoods // in place
	w.evaluator.EvaluateBatch(w.values, losses, nil)
	simd.Log(losses)
	for i, logLoss := range losses {
		likelihoods[i] = w.likelihood.Log(logLoss)
	}

	clear(priors)
	for j := range w.axes {
		if w.axes[j].priors == nil {
			continue
		}
		for i := range priors {
			priors[i] += w.axes[j].logPrior(points[i*dim+j], w.values[i*dim+j])
		}
	}
}

// setValues is valueAt for every coordinate, with all the exponentials taken together.
func (w *densityWorker) setValues(points []float64) {
	dim := len(w.axes)
	count := len(points) / dim
	w.values = slices.Grow(w.values[:0], len(points))[:len(points)]
	w.ratios = slices.Grow(w.ratios[:0], count)[:count]
	for j := range w.axes {
		a := &w.axes[j]
		if !a.Log {
			for i := j; i < len(points); i += dim {
				w.values[i] = min(a.Lower+a.span*points[i], a.Upper)
			}
			continue
		}
		for i := range w.ratios {
			w.ratios[i] = a.span * points[i*dim+j]
		}
		simd.Exp(w.ratios)
		for i, ratio := range w.ratios {
			w.values[i*dim+j] = min(a.Lower*ratio, a.Upper)
		}
	}
}
