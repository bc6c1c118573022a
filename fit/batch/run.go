package batch

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
)

// Options say which jobs to run, and whom to tell.
type Options struct {
	// Shard, of Shards, runs the jobs whose position in the list leaves that
	// remainder. Shards is zero for the whole list.
	Shard, Shards int

	// Posterior, if not nil, has each job sample its posterior, unless its folder
	// holds that already. So it can be added to a batch that has been run without.
	Posterior *analysis.PosteriorOptions

	// Project, if not zero, has each job keep a projection to that year, likewise.
	Project int

	// Finished, if not nil, is called with each result as it is saved, or found
	// saved, and its folder. Calls may be concurrent. An error fails the job.
	Finished func(dir string, r *fit.Result) error

	// Draw, if not nil, is given a job's folder and all that it holds after each change, as in
	// analysis.Folder. Calls may be concurrent. An error fails the job.
	Draw func(dir string, r *fit.Result, f *analysis.Findings) error

	// Progress, if not nil, is called after each job, by one goroutine at a time.
	Progress func(Progress)
}

// Progress counts the jobs of a shard.
type Progress struct {
	Total, Done int
	Resumed     int // of those done, by an earlier run
	Failed      int // of those done
}

// Check refuses options that suit no job. Run does so too.
func (b *Batch) Check(ctx context.Context, o Options) error {
	shards := max(o.Shards, 1)
	if o.Shard < 0 || o.Shard >= shards {
		return refuse.Errorf("there is no shard %d of %d: they are numbered from 0 to %d", o.Shard, o.Shards, shards-1)
	}
	if o.Posterior != nil {
		if err := o.Posterior.Check(); err != nil {
			return err
		}
	}
	if o.Project != 0 {
		return b.checkProjection(ctx, o.Project)
	}
	return nil
}

// Run claims a folder and runs the jobs that it lacks, failed and damaged ones
// included. A job that fails does not stop the others. If ctx is cancelled it
// checkpoints the running jobs, and returns the context's error, with that of any checkpoint.
//
// The summary has a row for each job of the shard.
func (b *Batch) Run(ctx context.Context, dir string, o Options) (*Summary, error) {
	if err := b.Check(ctx, o); err != nil {
		return nil, err
	}
	shards := max(o.Shards, 1)
	begun, err := b.claim(ctx, dir)
	if err != nil {
		return nil, err
	}
	summary := &Summary{Dir: dir}
	for i := o.Shard; i < len(b.jobs); i += shards {
		if !b.canRun(b.jobs[i]) {
			return nil, refuse.Errorf("the batch was planned for shard %d of %d, and can run no other",
				b.spec.Shard, b.spec.Shards)
		}
		summary.Rows = append(summary.Rows, Row{Job: b.jobs[i], Status: Missing})
	}

	r := &runner{
		batch:    b,
		options:  o,
		dir:      dir,
		origin:   begun,
		workers:  cmp.Or(b.spec.Fit.Workers, parallel.Cores()),
		progress: Progress{Total: len(summary.Rows)},
	}
	r.completeAll(ctx, summary.Rows)
	if r.progress.Done < r.progress.Total {
		if r.unsaved != nil {
			return summary, errors.Join(ctx.Err(), r.unsaved)
		}
		return summary, ctx.Err()
	}
	return summary, nil
}

// A runner is the state that the workers of one Run share.
type runner struct {
	batch     *Batch
	options   Options
	dir       string
	origin    origin
	workers   int
	cores     chan struct{} // holds a token for each job that is computing
	remaining atomic.Int64  // jobs that are running or waiting

	mu       sync.Mutex // guards the rest, and the calls that report progress
	progress Progress
	unsaved  error // the first failure to save the state of an interrupted job
}

// completeAll runs a job on each worker, until all have ended or ctx is cancelled.
// While a job that has nothing left to compute waits for the disk, the next has its core.
func (r *runner) completeAll(ctx context.Context, rows []Row) {
	r.remaining.Store(int64(len(rows)))
	r.cores = make(chan struct{}, r.workers)
	parallel.For(2*r.workers, len(rows), func(_, i int) {
		defer r.remaining.Add(-1)
		r.complete(ctx, &rows[i])
	})
}

// takeCore waits for a core. Its release may be called more than once.
func (r *runner) takeCore() (release func()) {
	r.cores <- struct{}{}
	return sync.OnceFunc(func() { <-r.cores })
}

// coresPerJob is 1 while every worker has a job. After that, the searches that remain
// share the idle workers' cores, rounded up. Only a running job may ask.
func (r *runner) coresPerJob() int {
	running := min(r.workers, int(r.remaining.Load()))
	return (r.workers + running - 1) / running
}

// count adds a job to the progress, and reports it.
func (r *runner) count(resumed, failed bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.progress.Done++
	switch {
	case failed:
		r.progress.Failed++
	case resumed:
		r.progress.Resumed++
	}
	if r.options.Progress != nil {
		r.options.Progress(r.progress)
	}
}

// abandon leaves an interrupted job missing, and notes if its work is lost.
func (r *runner) abandon(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.unsaved == nil && errors.Is(err, atomicfile.ErrUnsaved) {
		r.unsaved = err
	}
}
