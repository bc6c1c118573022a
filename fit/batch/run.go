package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/warning"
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

	// Progress, if not nil, is called after each job, by one goroutine at a time.
	Progress func(Progress)
}

// Progress counts the jobs of a shard.
type Progress struct {
	Total, Done int
	Resumed     int // of those done, by an earlier run
	Failed      int // of those done
}

// Run claims a folder and runs the jobs that it lacks, failed and damaged ones
// included. A job that fails does not stop the others. If ctx is cancelled it
// checkpoints the running jobs, and returns the context's error.
//
// The summary has a row for each job of the shard.
func (b *Batch) Run(ctx context.Context, dir string, o Options) (*Summary, error) {
	shards := max(o.Shards, 1)
	if o.Shard < 0 || o.Shard >= shards {
		return nil, refuse.Errorf(
			"there is no shard %d of %d: they are numbered from 0 to %d", o.Shard, o.Shards, shards-1)
	}
	if o.Posterior != nil {
		if err := o.Posterior.Check(); err != nil {
			return nil, err
		}
	}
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

	mu       sync.Mutex // guards progress, and the calls that report it
	progress Progress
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

// complete fills in a job's row: from its folder if it finished earlier, or else by fitting.
// An interrupted job stays missing, and is not counted.
func (r *runner) complete(ctx context.Context, row *Row) {
	dir := filepath.Join(r.dir, row.Folder)
	isAnalysed := r.options.Posterior != nil || r.options.Project != 0
	isFollowedUp := isAnalysed || r.options.Finished != nil

	releaseCore := r.takeCore()
	defer releaseCore()
	if ctx.Err() != nil {
		return
	}

	stored := readRow(dir, row.Job)
	resumed := stored.Finished() && !r.canGoOn(ctx, dir, stored)
	var result *fit.Result
	var err error
	if resumed {
		result, err = r.reopen(ctx, dir, row.Job)
	} else {
		result, err = r.fit(ctx, dir, row.Job)
	}
	if !isFollowedUp {
		releaseCore()
	}
	if err == nil && !resumed {
		err = save(dir, result)
	}
	if err == nil && isFollowedUp {
		var hasSampled bool
		hasSampled, err = r.followUp(ctx, dir, result)
		resumed = resumed && !hasSampled
	}

	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		return
	case err != nil:
		recordFailure(dir, err)
		row.Status = Failed
		row.Reason = err.Error()
	case isAnalysed || stored.Finished(): // if the point has not moved, its analyses still hold
		*row = rowIn(dir, row.Job, result)
	default:
		*row = rowOf(row.Job, result)
	}
	r.count(resumed, err != nil)
}

// reopen returns a finished job's result, with a warning if the model no longer gives its loss.
func (r *runner) reopen(ctx context.Context, dir string, job Job) (result *fit.Result, err error) {
	defer panicToError(&err)
	result, err = fit.Open(dir)
	spec := r.batch.specOf(job)
	if err != nil || kind.Of(spec.Custom, spec.ModelCommand, spec.RecordedCommand).Costly {
		return result, err // for a costly model, the job that claim has checked answers for all
	}
	calibration, err := fit.Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer calibration.Close()
	wasChanged := warning.Has(result.Warnings, warning.ModelChanged)
	err = calibration.Verify(ctx, result)
	if err == nil && wasChanged != warning.Has(result.Warnings, warning.ModelChanged) {
		err = save(dir, result) // so that a summary which is read from the folder has it too
	}
	return result, err
}

// canGoOn reports whether a job met a limit that is now higher.
func (r *runner) canGoOn(ctx context.Context, dir string, stored Row) bool {
	if stored.Status == search.Converged {
		return false
	}
	result, err := fit.Open(dir)
	if err != nil {
		return false
	}
	spec := r.batch.specOf(stored.Job)
	if spec.Budget == 0 && result.Spec.DefaultBudget == 0 { // only a prepared job knows its default budget
		calibration, err := r.origin.prepare(ctx, spec)
		if err != nil {
			return false
		}
		defer calibration.Close()
		spec = calibration.Spec()
	}
	return result.CanGoOn(spec)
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

// panicToError, when deferred, makes a panic cost one job only.
func panicToError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
}

func save(dir string, result *fit.Result) (err error) {
	defer panicToError(&err)
	return analysis.SaveResult(dir, result)
}

// fit runs a job in its folder, from a checkpoint if there is one.
func (r *runner) fit(ctx context.Context, dir string, job Job) (result *fit.Result, err error) {
	defer panicToError(&err)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	atomicfile.RemovePartial(dir)
	_ = os.Remove(filepath.Join(dir, failureFile)) // there is seldom one

	spec := r.batch.specOf(job)
	spec.Workers = 1
	spec.WorkersNow = r.coresPerJob
	calibration, err := r.origin.prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer calibration.Close()
	result, err = calibration.RunIn(ctx, dir)
	if errors.Is(err, fit.ErrBadInput) && !errors.Is(err, guard.ErrFault) {
		// The spec was accepted, so a checkpoint is to blame: start afresh without it.
		if removeErr := os.Remove(filepath.Join(dir, fit.CheckpointFile)); removeErr == nil {
			result, err = calibration.RunIn(ctx, dir)
		}
	}
	if err != nil {
		return nil, err
	}
	if result.Status == search.Interrupted {
		return nil, ctx.Err()
	}
	return result, nil
}
