package objectives

import (
	"cmp"
	"errors"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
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
	errors  likelihood.Errors
	targets []*target
	terms   []term
	levels  []freeLevel
	priors  []boundPrior
	links   []link
	wanted  []bool // for each output, whether a term reads it
	path    path
}

// A term makes one residual: factor × (mean of the cells − observed).
type term struct {
	cells    []int // positions among the case's outputs
	log      bool  // the mean's logarithm is taken; observed is one already
	levelled bool  // a free level applies first
	observed float64
	factor   float64
}

// New checks a definition and binds its targets to the observations.
func New(d Definition) (*Objective, error) {
	d.Loss = cmp.Or(d.Loss, MSE)
	if d.Loss != MSE && d.Loss != MAD {
		return nil, refuse.Unknown("loss", string(d.Loss), []string{string(MSE), string(MAD)})
	}
	b := newBinder(d)
	if err := b.checkWeights(); err != nil {
		return nil, err
	}

	o := &Objective{
		def:    d,
		errors: likelihood.ErrorsOf(d.Loss),
		links:  linksOf(d.Parameters, d.Case.Steps),
		wanted: make([]bool, len(d.Case.Outputs)),
	}
	bySeries := map[string][]*target{}
	for _, unbound := range d.Targets {
		series := seriesOf(unbound.Series)
		t, err := o.bindTarget(b, unbound, bySeries[series])
		if err != nil {
			return nil, err
		}
		bySeries[series] = append(bySeries[series], t)
		if err := o.addTarget(t); err != nil {
			return nil, err
		}
	}
	if len(o.terms) == 0 {
		return nil, refuse.Errorf("nothing is matched: give a target with a positive weight")
	}

	var err error
	o.priors, err = bindPriors(d.Priors, d.Parameters)
	if err != nil {
		return nil, err
	}
	o.path = o.choosePath()
	return o, nil
}

// bindTarget checks a target against the data, and against the earlier targets of its series.
func (o *Objective) bindTarget(b binder, unbound model.Target, earlier []*target) (*target, error) {
	if slices.ContainsFunc(earlier, func(other *target) bool { return other.Series == unbound.Series }) {
		return nil, refuse.Errorf("the target %s is given twice: keep one", unbound.Series)
	}
	t, err := b.bind(unbound)
	if err != nil {
		return nil, err
	}
	if len(t.points) == 0 {
		return nil, b.errUnobserved(unbound)
	}
	return t, o.checkLevel(t, earlier)
}

func (o *Objective) addTarget(t *target) error {
	o.targets = append(o.targets, t)
	if t.ScoreOnly {
		return nil
	}

	if t.FreeLevel {
		t = t.withoutUnit()
		level := t.freeLevel()
		level.first = len(o.terms)
		o.levels = append(o.levels, level)
	}
	terms, err := t.terms(o.errors)
	if err != nil {
		return err
	}
	o.terms = append(o.terms, terms...)
	for _, cell := range slices.Concat(t.cells...) {
		o.wanted[cell] = true
	}
	return nil
}

// terms shares the target's weight among its observations.
func (t *target) terms(assumed likelihood.Errors) ([]term, error) {
	unit := 1.0
	if t.Scale == model.Relative {
		unit = t.meanSize()
	}
	if unit == 0 {
		return nil, refuse.Errorf(
			"every observation of %s is zero, so a relative error has no meaning: give the target a linear scale",
			t.Series)
	}

	totalWeight := t.totalWeight()
	terms := make([]term, len(t.points))
	for i, p := range t.points {
		share := t.Weight * p.Weight / totalWeight
		terms[i] = term{
			cells:    t.cells[i],
			log:      t.Scale == model.Log,
			levelled: t.FreeLevel,
			observed: t.onScale(p.Observed),
			factor:   assumed.Residual(share) / unit,
		}
	}
	return terms, nil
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
