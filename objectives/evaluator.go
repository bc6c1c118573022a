package objectives

import (
	"math"

	"github.com/cohortfit/cohortfit/model"
)

// An Evaluator computes an Objective in scratch space of its own. Only one
// goroutine may use it at a time.
type Evaluator struct {
	o         *Objective
	simulator model.Simulator
	free      []int     // the position of each free parameter
	numbers   []float64 // the value of every Parameter
	values    model.Values
	out       []float64
	residuals []float64 // for callers that want none
	lanes     *lanes    // nil unless the vector path is used
}

// NewEvaluator returns an evaluator for one goroutine.
func (o *Objective) NewEvaluator() *Evaluator {
	return o.newEvaluator(o.def.Case.NewSimulator(o.wanted), o.path)
}

func (o *Objective) newEvaluator(simulator model.Simulator, chosen path) *Evaluator {
	c := o.def.Case
	e := &Evaluator{
		o:         o,
		simulator: simulator,
		values:    o.def.Parameters.Values(c.Steps),
		out:       make([]float64, len(c.Outputs)),
		residuals: make([]float64, o.Residuals()),
	}
	for i, p := range o.def.Parameters {
		e.numbers = append(e.numbers, p.Value)
		if p.Free {
			e.free = append(e.free, i)
		}
	}
	if vectors, ok := simulator.(model.VectorSimulator); ok && chosen == vectorPath {
		e.lanes = newLanes(e, vectors)
	}
	return e
}

// Evaluate returns the loss at x, the values of the free parameters, or +Inf
// if they are infeasible. Unless residuals is nil it is filled, so that the loss
// is the sum of its squares (MSE) or of its sizes (MAD). Nothing is allocated.
func (e *Evaluator) Evaluate(x, residuals []float64) float64 {
	if e.lanes != nil {
		var loss [1]float64
		e.evaluateLanes(x, loss[:], residuals)
		return loss[0]
	}

	e.setValues(x)
	if !e.simulator.Simulate(e.values, e.out) {
		return math.Inf(1)
	}
	if residuals == nil {
		residuals = e.residuals
	}
	observations := len(e.o.terms)
	e.compare(residuals[:observations])
	loss := e.o.errors.Sum(residuals[:observations])
	return e.o.withPriors(loss, x, residuals[observations:])
}

// setValues spreads a point over the steps.
func (e *Evaluator) setValues(x []float64) {
	for j, i := range e.free {
		e.numbers[i] = x[j]
	}
	for _, l := range e.o.links {
		from, to := e.numbers[l.from], e.numbers[l.to]
		e.values[l.step][l.parameter] = from + l.share*(to-from)
	}
}

// compare fills the residuals of the observations.
func (e *Evaluator) compare(residuals []float64) {
	fitted := residuals // in place
	for i := range e.o.terms {
		t := &e.o.terms[i]
		fitted[i] = meanOf(t.cells, e.out)
		if t.log {
			fitted[i] = math.Log(fitted[i])
		}
	}
	for i := range e.o.levels {
		e.o.levels[i].apply(fitted)
	}
	for i := range e.o.terms {
		t := &e.o.terms[i]
		residuals[i] = t.factor * (fitted[i] - t.observed)
	}
}

// EvaluateBatch is Evaluate for as many points as there are losses, and gives
// the same bits. points and residuals hold one point's values after another.
func (e *Evaluator) EvaluateBatch(points, losses, residuals []float64) {
	width := 1
	if e.lanes != nil {
		width = model.Lanes
	}
	dim := len(e.free)
	perPoint := e.o.Residuals()
	for first := 0; first < len(losses); first += width {
		end := min(first+width, len(losses))
		x := points[first*dim : end*dim]
		var own []float64
		if residuals != nil {
			own = residuals[first*perPoint : end*perPoint]
		}
		if e.lanes != nil {
			e.evaluateLanes(x, losses[first:end], own)
		} else {
			losses[first] = e.Evaluate(x, own)
		}
	}
}

func meanOf(cells []int, out []float64) float64 {
	sum := 0.0
	for _, cell := range cells {
		sum += out[cell]
	}
	return sum / float64(len(cells))
}
