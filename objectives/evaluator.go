package objectives

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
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
	residuals []float64
	lanes     *lanes // nil unless the model has a vector path
}

// NewEvaluator returns an evaluator for one goroutine.
func (o *Objective) NewEvaluator() *Evaluator {
	c := o.def.Case
	e := &Evaluator{
		o: o, simulator: c.NewSimulator(o.wanted), values: o.def.Parameters.Values(c.Steps),
		out: make([]float64, len(c.Outputs)), residuals: make([]float64, o.Residuals()),
	}
	for i, p := range o.def.Parameters {
		e.numbers = append(e.numbers, p.Value)
		if p.Free {
			e.free = append(e.free, i)
		}
	}
	if simulator, ok := e.simulator.(model.VectorSimulator); ok {
		e.lanes = newLanes(e, simulator)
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
	for j, i := range e.free {
		e.numbers[i] = x[j]
	}
	for _, l := range e.o.links {
		e.values[l.step][l.parameter] = e.numbers[l.from] + l.share*(e.numbers[l.to]-e.numbers[l.from])
	}
	if !e.simulator.Simulate(e.values, e.out) {
		return math.Inf(1)
	}
	if residuals == nil {
		residuals = e.residuals
	}
	for i := range e.o.terms {
		t := &e.o.terms[i]
		fitted := e.out[t.cells[0]]
		if len(t.cells) > 1 {
			fitted = meanOf(t.cells, e.out)
		}
		if t.log {
			fitted = math.Log(fitted)
		}
		residuals[i] = t.factor * (fitted - t.observed)
	}
	n := len(e.o.terms)
	return e.o.withPriors(e.o.def.Loss.sum(residuals[:n]), x, residuals[n:])
}

// EvaluateBatch is Evaluate for as many points as there are losses, and gives
// the same bits. points and residuals hold one point's values after another.
func (e *Evaluator) EvaluateBatch(points, losses, residuals []float64) {
	width := 1
	if e.lanes != nil {
		width = model.Lanes
	}
	dim, m := len(e.free), e.o.Residuals()
	for first := 0; first < len(losses); first += width {
		end := min(first+width, len(losses))
		var part []float64
		if residuals != nil {
			part = residuals[first*m : end*m]
		}
		if e.lanes != nil {
			e.evaluateLanes(points[first*dim:end*dim], losses[first:end], part)
		} else {
			losses[first] = e.Evaluate(points[first*dim:end*dim], part)
		}
	}
}

// withPriors completes the loss of the observations, and fills in the residuals of the priors.
func (o *Objective) withPriors(loss float64, x, penalties []float64) float64 {
	if len(o.priors) > 0 {
		for i, prior := range o.priors {
			penalties[i] = prior.residual(x, loss/float64(len(o.terms)), o.def.Loss)
		}
		loss += o.def.Loss.sum(penalties[:len(o.priors)])
	}
	if math.IsNaN(loss) {
		return math.Inf(1)
	}
	return loss
}

func (l Loss) sum(residuals []float64) (sum float64) {
	if l == MAD {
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

func meanOf(cells []int, out []float64) float64 {
	sum := 0.0
	for _, cell := range cells {
		sum += out[cell]
	}
	return sum / float64(len(cells))
}

// A link sets a model's parameter in one step, the given share of the way
// between two Parameters.
type link struct {
	step, parameter int
	from, to        int
	share           float64
}

// linksOf lists the values that a search moves.
func linksOf(ps Parameters, steps []data.Time) []link {
	if !slices.ContainsFunc(ps, Parameter.IsKnot) {
		steps = steps[:1]
	}
	var links []link
	first := 0
	for parameter, path := range ps.paths() {
		for t, step := range steps {
			if from, to, share := path.between(float64(step.From)); path[from].Free || path[to].Free {
				links = append(links, link{t, parameter, first + from, first + to, share})
			}
		}
		first += len(path)
	}
	return links
}
