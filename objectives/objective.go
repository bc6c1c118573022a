// Package objectives turns a model, its free parameters and observed targets
// into a deterministic loss, and scores the fit.
package objectives

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// Loss says how a target's errors are summed. The loss is the weighted sum of
// these terms over the targets, each on its target's scale.
type Loss string

// The losses.
const (
	MSE Loss = "mse" // mean squared error
	MAD Loss = "mad" // mean absolute deviation
)

// A Definition is all that an Objective is made of.
type Definition struct {
	Model      model.Description
	Case       *model.Case
	Parameters Parameters
	Data       *data.Dataset
	Targets    []model.Target
	Loss       Loss // MSE, if empty
	Weights    []Weight
	Priors     []Prior
}

// An Objective maps the values of the free parameters to a loss. It never
// changes, and is safe for concurrent use.
type Objective struct {
	def     Definition
	targets []*target
	terms   []term
	priors  []boundPrior
	links   []link
	wanted  []bool
}

// A term makes one residual: factor × (mean of the cells − observed).
type term struct {
	cells            []int
	log              bool
	observed, factor float64
}

// New checks a definition and binds its targets to the observations.
func New(d Definition) (*Objective, error) {
	d.Loss = cmp.Or(d.Loss, MSE)
	if d.Loss != MSE && d.Loss != MAD {
		return nil, refuse.Unknown("loss", string(d.Loss), []string{string(MSE), string(MAD)})
	}
	if err := d.checkWeights(); err != nil {
		return nil, err
	}
	o := &Objective{def: d, links: linksOf(d.Parameters, d.Case.Steps), wanted: make([]bool, len(d.Case.Outputs))}
	for i, t := range d.Targets {
		if slices.ContainsFunc(d.Targets[:i], func(earlier model.Target) bool { return earlier.Series == t.Series }) {
			return nil, refuse.Errorf("the target %s is given twice: keep one", t.Series)
		}
		if err := o.add(t); err != nil {
			return nil, err
		}
	}
	if len(o.terms) == 0 {
		return nil, refuse.Errorf("nothing is matched: give a target with a positive weight")
	}
	var err error
	o.priors, err = bindPriors(d.Priors, d.Parameters)
	return o, err
}

func (d Definition) checkWeights() error {
	for _, w := range d.Weights {
		if !(w.Value >= 0) || math.IsInf(w.Value, 0) {
			return refuse.Errorf("an observation's weight is %g: give a finite number, 0 or more", w.Value)
		}
		selectsAny := func(t model.Target) bool {
			return slices.ContainsFunc(d.cellsOf(t.Series), func(cell int) bool { return w.selects(t.Series, d.Case.Outputs[cell]) })
		}
		if !slices.ContainsFunc(d.Targets, selectsAny) {
			return refuse.Errorf("the weight %g for series %q, sex %q, age %q and time %s selects nothing: name a target, and ages and times that it has",
				w.Value, w.Series, w.Sex, w.Age, w.Time)
		}
	}
	return nil
}

func (o *Objective) add(unbound model.Target) error {
	t, err := o.def.bind(unbound)
	if err != nil {
		return err
	}
	if len(t.points) == 0 {
		return o.def.errUnobserved(unbound)
	}
	o.targets = append(o.targets, t)
	if t.ScoreOnly {
		return nil
	}
	var weights, size float64
	for _, p := range t.points {
		weights += p.Weight
		size += math.Abs(p.Observed) / float64(len(t.points))
	}
	if t.Scale != model.Relative {
		size = 1
	} else if size == 0 {
		return refuse.Errorf("every observation of %s is zero, so a relative error has no meaning: give the target a linear scale", t.Series)
	}
	for i, p := range t.points {
		share := t.Weight * p.Weight / weights
		if o.def.Loss == MSE {
			share = math.Sqrt(share)
		}
		next := term{cells: t.cells[i], log: t.Scale == model.Log, observed: p.Observed, factor: share / size}
		if next.log {
			next.observed = math.Log(p.Observed)
		}
		o.terms = append(o.terms, next)
		for _, cell := range next.cells {
			o.wanted[cell] = true
		}
	}
	return nil
}

// Definition returns what the objective was made of. To vary it, change a copy and call New.
func (o *Objective) Definition() Definition { return o.def }

// Residuals returns the number of residuals: one for each observation in the
// loss, in the order of the scores' points, then one for each prior.
func (o *Objective) Residuals() int { return len(o.terms) + len(o.priors) }

// ErrInfeasible says that a model broke down at the given values.
var ErrInfeasible = errors.New("the model breaks down at these parameter values")

// Simulate runs a case once, and returns a value for each of its outputs.
func Simulate(c *model.Case, ps Parameters) ([]float64, error) {
	out, feasible := c.Simulate(ps.Values(c.Steps))
	if !feasible {
		return nil, ErrInfeasible
	}
	return out, nil
}
