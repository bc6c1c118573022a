package batch

// This file takes one job from what its folder holds to its row of the summary.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// worthSaving is how long a search must have taken to be saved before its diagnosis too.
// A quicker one is cheaper to repeat than to save twice.
const worthSaving = time.Second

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

	var warnings []data.Warning
	folder := analysis.Folder{Dir: dir, Warn: func(w data.Warning) { warnings = append(warnings, w) }}
	if r.options.Draw != nil {
		folder.Draw = func(result *fit.Result, f *analysis.Findings) error { return r.options.Draw(dir, result, f) }
	}
	stored := readRow(dir, row.Job)
	resumed := stored.Finished() && !r.canGoOn(ctx, dir, stored)
	var result *fit.Result
	var err error
	if resumed {
		result, err = r.reopen(ctx, folder, row.Job)
	} else {
		result, err = r.fit(ctx, folder, row.Job)
	}
	if !isFollowedUp {
		releaseCore()
	}
	if err == nil && !resumed {
		result, err = save(folder, result)
	}
	if err == nil && isFollowedUp {
		var hasSampled bool
		hasSampled, err = r.followUp(ctx, folder, result)
		resumed = resumed && !hasSampled
	}

	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		r.abandon(err)
		return
	case err != nil:
		*row = failedRow(dir, row.Job, err)
	case isAnalysed || stored.Finished(): // if the point has not moved, its analyses still hold
		*row = rowIn(dir, row.Job, result)
	default:
		*row = rowOf(row.Job, result)
	}
	row.addWarnings(warnings)
	r.count(resumed, err != nil)
}

// failedRow records why a job failed. One that has a result keeps it.
func failedRow(dir string, job Job, cause error) Row {
	row := readRow(dir, job)
	if !row.Finished() {
		recordFailure(dir, cause)
		row.Status = Failed
	}
	row.Reason = cause.Error()
	return row
}

// reopen returns a finished job's result, with a warning if the model no longer gives its loss.
func (r *runner) reopen(ctx context.Context, folder analysis.Folder, job Job) (result *fit.Result, err error) {
	defer panicToError(&err)
	result, err = fit.Open(folder.Dir)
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
		return save(folder, result) // so that a summary which is read from the folder has it too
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

// panicToError, when deferred, makes a panic cost one job only.
func panicToError(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("panic: %v", cause)
	}
}

// save returns the result that the job then has.
func save(folder analysis.Folder, result *fit.Result) (saved *fit.Result, err error) {
	defer panicToError(&err)
	return folder.SaveResult(result)
}

// fit runs a job in its folder, from a checkpoint if there is one.
func (r *runner) fit(ctx context.Context, folder analysis.Folder, job Job) (result *fit.Result, err error) {
	defer panicToError(&err)
	dir := folder.Dir
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	_ = atomicfile.Remove(filepath.Join(dir, failureFile)) // one that stays is passed over beside a result

	spec := r.batch.specOf(job)
	spec.Workers = 1
	spec.WorkersNow = r.coresPerJob
	calibration, err := r.origin.prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	defer calibration.Close()
	calibration.BeforeDiagnosis(func(early *fit.Result) {
		if ctx.Err() == nil && early.Timing.Seconds >= worthSaving.Seconds() {
			_, _ = folder.SaveResult(early) // the whole result follows, and so would the failure
		}
	})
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
	if ctx.Err() != nil && result.Status == search.Interrupted {
		return nil, errors.Join(ctx.Err(), checkpointFailure(job, result))
	}
	return result, nil
}

// checkpointFailure returns nil unless a job's search could not save its state.
func checkpointFailure(job Job, result *fit.Result) error {
	for _, w := range result.Warnings {
		if warning.CheckpointFailed.Is(w) {
			return atomicfile.Unsaved("the job "+job.Folder, errors.New(w.Message))
		}
	}
	return nil
}
