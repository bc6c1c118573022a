package search

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A worker evaluates for one goroutine, one task at a time.
type worker struct {
	d         *driver
	evaluator Evaluator
	x         []float64
	allowance int
	bestLoss  float64
	tally
	_ [64]byte // keeps workers off each other's cache lines
}

// A tally is one task's part of the ledger.
type tally struct {
	spent, infeasible int
	improvements      []Mark // counted from the start of the task
	bestX             []float64
	panic             string
}

// beginTask reuses the buffers of an old tally.
func (w *worker) beginTask(old tally, allowance int) {
	if w.evaluator == nil {
		w.evaluator, w.x = w.d.problem.NewEvaluator(), make([]float64, w.d.dim(), w.d.dim()+8)
	}
	w.tally = tally{improvements: old.improvements[:0], bestX: old.bestX}
	w.allowance, w.bestLoss = allowance, w.d.Best.Loss
}

// left is the number of evaluations that the task may still spend. Even a
// stopped search makes its first, so that there is something to show.
func (w *worker) left() int {
	if w.d.stopped.Load() && w.d.Spent+w.spent > 0 {
		return 0
	}
	return w.allowance - w.spent
}

// loss evaluates a point of the unit box. It gives +Inf for an infeasible
// point, and for any point once the allowance is spent.
func (w *worker) loss(unit, residuals []float64) float64 {
	w.d.box.fromUnit(w.x, unit)
	return w.lossAt(w.x, residuals)
}

// lossAt is loss for a point within the bounds.
func (w *worker) lossAt(x, residuals []float64) float64 {
	if w.left() == 0 {
		return math.Inf(1)
	}
	return w.count(x, w.guarded(x, residuals))
}

func (w *worker) guarded(x, residuals []float64) (loss float64) {
	defer func() {
		if cause := recover(); cause != nil {
			if loss = math.Inf(1); w.panic == "" {
				w.panic = fmt.Sprint(cause)
			}
			w.evaluator = w.d.problem.NewEvaluator() // its scratch space may be half written
		}
	}()
	return w.evaluator.Evaluate(x, residuals)
}

func (w *worker) count(x []float64, loss float64) float64 {
	w.spent++
	if math.IsNaN(loss) || math.IsInf(loss, 0) {
		w.infeasible++
		return math.Inf(1)
	}
	if loss < w.bestLoss {
		w.bestLoss, w.bestX = loss, append(w.bestX[:0], x...)
		w.improvements = append(w.improvements, Mark{w.spent, loss})
	}
	return loss
}

// makeFeasible evaluates p, and redraws it for as long as it is infeasible.
func (w *worker) makeFeasible(p *point, residuals []float64, rng *rand.Rand) bool {
	for w.left() > 0 {
		if p.Loss = w.loss(p.At, residuals); !math.IsInf(p.Loss, 1) {
			return true
		}
		for j := range p.At {
			p.At[j] = rng.Float64()
		}
	}
	return false
}
