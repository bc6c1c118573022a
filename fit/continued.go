package fit

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A search that stopped short may go on in the same folder, and must never leave it with a worse result.

// CanGoOn reports whether the search stopped short, in a way that running a spec of the same work would mend.
func (r *Result) CanGoOn(s Spec) bool {
	hasMoreTime := s.TimeLimit == 0 || s.TimeLimit > r.Spec.TimeLimit
	return r.Status == search.Interrupted ||
		r.Status == search.Budget && s.Budget > r.Spec.Budget ||
		r.Status == search.TimeLimit && hasMoreTime
}

// RunIn is Run with a checkpoint in a folder, renewed every ten seconds and when
// ctx is cancelled. It goes on from one that is there, and ends with the same
// bits as an undisturbed run. A traced search always starts from the beginning.
//
// If the folder holds an earlier result with a lower loss, it returns that one, with a
// warning. Like Claim, it leaves the calibration keeping to the parameters of the folder's work.
func (c *Calibration) RunIn(ctx context.Context, dir string) (*Result, error) {
	defer c.Close()
	w := c.newSitting()
	w.earlier = w.rivalIn(ctx, dir)
	stored, err := c.readCheckpoint(dir)
	if err != nil {
		return nil, err
	}
	c.process.LogTo(filepath.Join(dir, ModelLogFile))
	settings := c.searchSettings()
	if settings.Trace == nil {
		settings.Resume = stored.Search
	}
	var saveErr error
	settings.CheckpointEvery = checkpointInterval
	canResume := stored.Search != nil
	settings.Checkpoint = func(snapshot []byte) {
		canResume = true
		saveErr = c.writeCheckpoint(dir, snapshot)
	}

	r, err := w.run(ctx, settings)
	modelFailed := err != nil && ctx.Err() == nil && c.kind.Declared
	if errors.Is(err, search.ErrInfeasible) || modelFailed && !canResume {
		_ = atomicfile.Remove(filepath.Join(dir, CheckpointFile)) // there is nothing to go on with
	}
	if err != nil {
		return nil, errors.Join(err, atomicfile.Unsaved("the search's state", saveErr))
	}
	if settings.Resume != nil && stored.Version != version.String() {
		r.warn(warning.OtherVersion, "This search was begun by %s, and went on under %s. "+
			"It is a sound fit, but running it again in a new folder may not give the same digits.",
			cmp.Or(stored.Version, "an earlier cohortfit"), version.String())
	}
	r = betterOf(r, w.earlier)
	if saveErr != nil && r.Status != search.Converged {
		r.warn(warning.CheckpointFailed,
			"The search's state was not saved, so it will go on from an earlier point: %s", saveErr)
	}
	return r, nil
}

// rivalIn returns the result that a folder holds of this calibration, and adopts
// its parameters. It returns nil if there is none, or if its loss is of another model.
func (w *sitting) rivalIn(ctx context.Context, dir string) *Result {
	if !hasResult(dir) {
		return nil
	}
	earlier, err := w.earlierResult(dir)
	if err != nil || earlier == nil { // refusing a folder is for Claim
		return nil
	}
	w.process.LogTo(filepath.Join(dir, ModelLogFile))
	if isSame, err := w.confirms(ctx, earlier); err == nil && !isSame {
		w.isRestarted = true
		return nil
	}
	return earlier
}

// betterOf returns the earlier result, which may be nil, if r is worse. That can
// happen when a search starts again, or goes on from a snapshot before its end.
func betterOf(r, earlier *Result) *Result {
	if earlier == nil || !likelihood.IsLower(earlier.Loss, r.Loss) {
		return r
	}
	if r.Status == search.Interrupted && earlier.CanGoOn(r.Spec) {
		earlier.Status = search.Interrupted
	}
	isOutdated := func(w data.Warning) bool { return warning.EarlierResult.Is(w) || warning.CheckpointFailed.Is(w) }
	earlier.Warnings = slices.DeleteFunc(earlier.Warnings, isOutdated)
	earlier.warn(warning.EarlierResult,
		"A later search reached only the loss %.6g, with the status %s after %d evaluations. "+
			"So this earlier result is kept.", r.Loss, r.Status, r.Evaluations)
	return earlier
}

// warnOfRestart says, once, that the folder's earlier work was of another model.
func (r *Result) warnOfRestart() {
	if !warning.Has(r.Warnings, warning.ModelChanged) {
		r.warn(warning.ModelChanged, "The model no longer gives the loss that was stored when this search stopped, "+
			"so it has been changed. This fit is of the model as it is now.")
	}
}
