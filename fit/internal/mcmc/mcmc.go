// Package mcmc draws from a density on the unit box that may have several
// narrow, curved modes. It knows nothing of models or data.
//
// The method is parallel tempering. A chain is a ladder of walkers, each of
// which samples the prior times a power of the likelihood. The flattened
// densities at the hot end let walkers pass between modes, and swaps between
// neighbouring rungs hand what they find down to the cold end, whose positions
// are the draws. Even and odd pairs swap in turn, so that a position keeps
// moving one way along the ladder (Syed et al. 2022, "Non-reversible parallel
// tempering").
//
// Walkers learn their moves from an archive of past positions. Some add the
// difference between two of them (ter Braak and Vrugt 2008, "Differential
// evolution Markov chain with snooker updater and fewer chains"). Most use an
// atlas, a patchwork of normal distributions that follows the modes' bends and
// lets a walker cross a mode, or leave it for another, in one step.
//
// The chains run side by side in rounds, and share the archive only between
// rounds. Each has its own random numbers, so no result depends on the workers.
package mcmc

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

// A Problem is a likelihood and a prior on the unit box.
type Problem struct {
	// Starts are feasible points, best first. There must be one at least.
	Starts [][]float64
	// Flattest is the power to which the hottest rung raises the likelihood. It
	// should leave the valleys between modes shallow.
	Flattest float64
	// NewDensity is called once for each worker.
	NewDensity func() Density
}

// A Density sets the logarithms of the likelihood and of the prior at each of
// some points, which follow each other. The likelihood is −Inf where a point is
// infeasible. Neither may depend on the other points.
type Density func(points, likelihoods, priors []float64)

// Settings limit and observe a run.
type Settings struct {
	// Budget is the most evaluations to spend, at least LeastBudget. It is never passed.
	Budget  int
	Seed    uint64
	Workers int // zero means one for each usable core
	// Progress, if not nil, is told the evaluations spent after each sweep, from the calling goroutine.
	Progress func(evaluations int)
	// Checkpoint, if not nil, is given a snapshot as often as CheckpointEvery allows, and on cancellation.
	Checkpoint      func(snapshot []byte)
	CheckpointEvery time.Duration
	// Resume, if not nil, is a snapshot of the same problem and seed. The run
	// then ends as if it had never stopped.
	Resume []byte
}

const (
	// Chains is the number of ladders. It is also the most workers that a run can use.
	Chains = 16
	// rungs is the number of temperatures in a ladder.
	rungs = 6
	// sweepsPerRound makes a round long enough to be worth sharing out, and short enough to stop soon.
	sweepsPerRound = 32
	// LeastBudget buys enough draws to say that a run has not converged.
	LeastBudget = 20_000
)

// ErrSnapshot says that a snapshot is damaged, or of another problem.
var ErrSnapshot = errors.New("the snapshot does not suit this problem")

// A Result is the later half of the cold walkers' paths, thinned.
type Result struct {
	// Draws holds each chain's points in order.
	Draws       [][]Draw
	Diagnostics []Diagnostic // for each coordinate
	Converged   bool
	Evaluations int
}

// A Draw is a point of the unit box, and the logarithm of its likelihood.
type Draw struct {
	Point      []float64
	Likelihood float64
}

// Sample runs until every coordinate has converged, or the budget is spent.
// If ctx is cancelled, it takes a checkpoint and returns the context's error.
func Sample(ctx context.Context, p Problem, s Settings) (*Result, error) {
	r, err := begin(p, s)
	if err := cmp.Or(ctx.Err(), err); err != nil { // a density may give nothing once ctx is cancelled
		return nil, err
	}
	saved := time.Now()
	for !r.Converged && r.canAffordRound() {
		finished := r.round(ctx)
		if s.Checkpoint != nil && (!finished || time.Since(saved) >= s.CheckpointEvery) {
			s.Checkpoint(r.snapshot())
			saved = time.Now()
		}
		if !finished {
			return nil, ctx.Err()
		}
		if s.Progress != nil {
			s.Progress(r.Evaluations)
		}
		_ = failpoint.Reach(failpoint.Round, "") // nothing here can fail
	}
	return r.result(), nil
}

// A run is a sampler at work.
type run struct {
	state
	budget  int
	dim     int
	powers  []float64 // of the likelihood on each rung, from 1 down
	workers []*worker

	progress func(evaluations int) // may be nil
	inRound  atomic.Int64          // the evaluations of the round so far
	next     []ladder              // where a round works, so that an unfinished one leaves no trace
}

func begin(p Problem, s Settings) (*run, error) {
	r := &run{progress: s.Progress, budget: s.Budget, dim: len(p.Starts[0]), powers: geometricPowers(p.Flattest)}
	for range min(cmp.Or(s.Workers, parallel.Cores()), Chains) {
		r.workers = append(r.workers, &worker{run: r, density: p.NewDensity(), scores: make([]float64, r.dim)})
	}
	if s.Resume != nil {
		return r, r.restore(s.Resume)
	}
	r.start(p.Starts, s.Seed)
	return r, nil
}

func (r *run) canAffordRound() bool {
	return r.Evaluations+sweepsPerRound*Chains*rungs <= r.budget
}

// round moves every chain on. If ctx is cancelled it changes nothing, and reports false.
func (r *run) round(ctx context.Context) (finished bool) {
	r.next = copyLadders(r.next, r.Ladders)
	rows := r.Archive.newRows(r.Sweeps, r.dim)
	workers := len(r.workers)
	r.inRound.Store(0)
	parallel.For(workers, workers, func(goroutine, i int) {
		r.workers[i].advance(ctx, i*Chains/workers, (i+1)*Chains/workers, rows, goroutine == 0)
	})
	if ctx.Err() != nil {
		return false
	}

	r.Ladders, r.next = r.next, r.Ladders
	r.Sweeps += sweepsPerRound
	for _, w := range r.workers {
		r.Evaluations += w.evaluations
	}
	r.Archive.add(rows, r.Sweeps)
	r.tuneScales()
	r.renewAtlases()
	r.checkConvergence()
	return true
}

func (r *run) result() *Result {
	result := &Result{Draws: r.Archive.draws(r.dim), Evaluations: r.Evaluations, Converged: true}
	for j := range r.dim {
		d := diagnose(r.Archive.coordinate(j, r.dim))
		result.Diagnostics = append(result.Diagnostics, d)
		result.Converged = result.Converged && d.Converged()
	}
	return result
}
