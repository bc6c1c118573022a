package objectives

import (
	"math"

	"github.com/cohortfit/cohortfit/model"
)

// lanes is an Evaluator's scratch space for several points at once. Even a
// lone point goes through it, so that a loss never depends on the batch.
type lanes struct {
	simulator model.VectorSimulator
	numbers   []model.Vector
	values    [][]model.Vector
	out       []model.Vector
	residuals []model.Vector
}

func newLanes(e *Evaluator, simulator model.VectorSimulator) *lanes {
	l := &lanes{
		simulator: simulator, numbers: broadcast(e.numbers),
		out: make([]model.Vector, len(e.out)), residuals: make([]model.Vector, len(e.o.terms)),
	}
	for _, row := range e.values {
		l.values = append(l.values, broadcast(row))
	}
	return l
}

func broadcast(values []float64) []model.Vector {
	vectors := make([]model.Vector, len(values))
	for i, v := range values {
		for lane := range model.Lanes {
			vectors[i][lane] = v
		}
	}
	return vectors
}

// evaluateLanes is EvaluateBatch for up to model.Lanes points.
func (e *Evaluator) evaluateLanes(points, losses, residuals []float64) {
	l, dim, n, m := e.lanes, len(e.free), len(e.o.terms), e.o.Residuals()
	for lane := range model.Lanes {
		x := points[min(lane, len(losses)-1)*dim:][:dim] // spare lanes repeat the last point
		for j, i := range e.free {
			l.numbers[i][lane] = x[j]
		}
	}
	l.interpolate(e.o.links)
	feasible := l.simulator.SimulateVector(l.values, l.out)
	sums := l.compare(e.o.terms, e.o.def.Loss)

	for lane := range losses {
		if !feasible[lane] {
			losses[lane] = math.Inf(1)
			continue
		}
		own := e.residuals
		if residuals != nil {
			own = residuals[lane*m:][:m]
			for i := range l.residuals {
				own[i] = l.residuals[i][lane]
			}
		}
		losses[lane] = e.o.withPriors(sums[lane], points[lane*dim:][:dim], own[n:])
	}
}

func (l *lanes) interpolate(links []link) {
	for i := range links {
		k := &links[i]
		value, from, to := &l.values[k.step][k.parameter], &l.numbers[k.from], &l.numbers[k.to]
		if k.share == 0 {
			*value = *from
			continue
		}
		for lane := range value {
			value[lane] = from[lane] + k.share*(to[lane]-from[lane])
		}
	}
}

// compare fills the residuals of the observations, and sums them.
func (l *lanes) compare(terms []term, loss Loss) (sums model.Vector) {
	for i := range terms {
		t, r := &terms[i], &l.residuals[i]
		*r = l.out[t.cells[0]]
		if len(t.cells) > 1 {
			average(r, t.cells, l.out)
		}
		for lane, fitted := range r {
			if t.log {
				fitted = math.Log(fitted)
			}
			r[lane] = t.factor * (fitted - t.observed)
			if loss == MAD {
				sums[lane] += math.Abs(r[lane])
			} else {
				sums[lane] += r[lane] * r[lane]
			}
		}
	}
	return sums
}

func average(mean *model.Vector, cells []int, out []model.Vector) {
	var a, b, c, d, e, f, g, h float64 // in registers, where an array would not be
	for _, cell := range cells {
		v := &out[cell]
		a, b, c, d, e, f, g, h = a+v[0], b+v[1], c+v[2], d+v[3], e+v[4], f+v[5], g+v[6], h+v[7]
	}
	n := float64(len(cells))
	*mean = model.Vector{a / n, b / n, c / n, d / n, e / n, f / n, g / n, h / n}
}
