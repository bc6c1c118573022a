package search

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A worker evaluates for one goroutine, one task at a time.
type worker struct {
	d         *driver
	evaluator Evaluator
	staged    []float64 // points within the bounds, one after another
	losses    []float64
	allowance int
	bestLoss  float64
	tally
	algebra
	_ [64]byte // keeps workers off each other's cache lines
}

// A tally is one task's part of the ledger.
type tally struct {
	spent, infeasible int
	improvements      []Mark // counted from the start of the task
	bestX             []float64
	trace             []float64 // each point, then its loss; only if the search is traced
	panic             string
}

// batchWidth is a number of points that fills the vector registers of any processor.
const batchWidth = 8

func (w *worker) ready() Evaluator {
	if w.evaluator == nil {
		w.evaluator = w.d.problem.NewEvaluator()
	}
	return w.evaluator
}

// beginTask reuses the buffers of an old tally.
func (w *worker) beginTask(old tally, allowance int) {
	w.tally = tally{improvements: old.improvements[:0], bestX: old.bestX, trace: old.trace[:0]}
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
	w.d.box.fromUnit(w.stage(), unit)
	return w.evaluateStaged(residuals)[0]
}

// stage returns room for one more point of the next batch.
func (w *worker) stage() []float64 {
	first := len(w.staged)
	w.staged = slices.Grow(w.staged, w.d.dim())[:first+w.d.dim()]
	return w.staged[first:]
}

// evaluateStaged is loss for all the staged points. The slice that it returns
// is valid until the next call.
func (w *worker) evaluateStaged(residuals []float64) []float64 {
	dim, m := w.d.dim(), w.d.problem.Residuals
	staged := len(w.staged) / dim
	sized(&w.losses, staged)
	residualsOf := func(first, end int) []float64 {
		if residuals == nil {
			return nil
		}
		return residuals[first*m : end*m]
	}
	done := 0
	if n := min(staged, w.left()); n > 0 && w.tryBatch(w.staged[:n*dim], w.losses[:n], residualsOf(0, n)) {
		done = n
	}
	for i := range w.losses {
		switch x := w.staged[i*dim : (i+1)*dim]; {
		case i < done:
			w.losses[i] = w.count(x, w.losses[i])
		case w.left() > 0:
			w.losses[i] = w.count(x, w.tryOne(x, residualsOf(i, i+1)))
		default:
			w.losses[i] = math.Inf(1)
		}
	}
	w.staged = w.staged[:0]
	return w.losses
}

// tryBatch fails on a panic, so that the points can be tried singly and only the guilty one is lost.
func (w *worker) tryBatch(points, losses, residuals []float64) (ok bool) {
	evaluator, ok := w.ready().(BatchEvaluator)
	if ok {
		defer func() {
			if recover() != nil {
				ok, w.evaluator = false, nil
			}
		}()
		evaluator.EvaluateBatch(points, losses, residuals)
	}
	return ok
}

func (w *worker) tryOne(x, residuals []float64) (loss float64) {
	evaluator := w.ready()
	defer func() {
		if cause := recover(); cause != nil {
			loss, w.panic = math.Inf(1), cmp.Or(w.panic, fmt.Sprint(cause))
			w.evaluator = nil // its scratch space may be half written
		}
	}()
	return evaluator.Evaluate(x, residuals)
}

func (w *worker) count(x []float64, loss float64) float64 {
	w.spent++
	if math.IsNaN(loss) || math.IsInf(loss, 0) {
		w.infeasible++
		loss = math.Inf(1)
	}
	if w.d.settings.Trace != nil {
		w.trace = append(append(w.trace, x...), loss)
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
		p.redraw(rng)
	}
	return false
}
