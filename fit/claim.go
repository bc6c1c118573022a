package fit

// This file says whose work a folder holds, and runs a calibration there.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// Claim reserves an existing folder for this calibration. It refuses one that
// holds anything but this calibration's own work. If that is finished, it
// returns the result, as Verify leaves it. Work that met a limit which is now higher
// is not finished. The calibration then keeps to that work's parameters, as by KeepTo.
func (c *Calibration) Claim(dir string) (finished *Result, err error) {
	earlier, err := c.earlierResult(dir)
	if err != nil {
		return nil, err
	}
	if earlier != nil && !earlier.CanGoOn(c.spec) {
		return earlier, c.Verify(context.Background(), earlier)
	}

	text, err := c.encodeCheckpoint(nil)
	if err != nil {
		return nil, err
	}
	err = atomicfile.WriteNew(filepath.Join(dir, CheckpointFile), text)
	if errors.Is(err, fs.ErrExist) {
		_, err = c.readCheckpoint(dir) // which checks whose it is
	}
	return nil, err
}

// earlierResult returns this calibration's result in a folder, or nil if the
// folder holds a checkpoint at most. It adopts that work, and refuses any other.
func (c *Calibration) earlierResult(dir string) (*Result, error) {
	earlier, err := Open(dir)
	if err != nil {
		return nil, atomicfile.CheckUnused(dir, CheckpointFile, ModelLogFile)
	}
	stored, err := identityOf(earlier.Spec, earlier.Parameters.Free(), earlier.Targets)
	if err != nil {
		return nil, err
	}
	return earlier, c.adopt(dir, stored, earlier.Parameters, earlier.Status == search.Interrupted)
}

// adopt makes the calibration keep to the parameters of a folder's work, if that work is its own.
func (c *Calibration) adopt(dir string, stored identity.Identity, ps objectives.Parameters, anyLimits bool) error {
	kept := *c
	keepErr := kept.KeepTo(ps)
	if err := cmp.Or(kept.checkOwner(dir, stored, anyLimits), keepErr); err != nil {
		return err
	}
	if kept.setup != c.setup { // so that only an edited model makes a calibration change
		c.resolution = kept.resolution
	}
	return nil
}

// checkOwner refuses work that was stored by another calibration, naming the difference.
// A lower limit is a difference, unless anyLimits lets a mistyped one be taken back.
func (c *Calibration) checkOwner(dir string, stored identity.Identity, anyLimits bool) error {
	own, err := c.identity()
	if err != nil {
		return err
	}
	if anyLimits {
		return own.WithoutLimits().Check(dir, stored.WithoutLimits())
	}
	return own.Check(dir, stored)
}

// RunIn is Run with a checkpoint in a folder, renewed every ten seconds and when
// ctx is cancelled. It goes on from one that is there, and ends with the same
// bits as an undisturbed run. A traced search always starts from the beginning.
//
// If the folder holds an earlier result with a lower loss, it returns that one, with a
// warning. Like Claim, it leaves the calibration keeping to the parameters of the folder's work.
func (c *Calibration) RunIn(ctx context.Context, dir string) (*Result, error) {
	if hasResult(dir) {
		_, _ = c.earlierResult(dir) // which adopts its parameters; refusing a folder is for Claim
	}
	stored, err := c.readCheckpoint(dir)
	if err != nil {
		return nil, err
	}
	resume := stored.Search
	c.process.LogTo(filepath.Join(dir, ModelLogFile))
	settings := c.searchSettings()
	if settings.Trace == nil {
		settings.Resume = resume
	}
	var saveErr error
	settings.CheckpointEvery = checkpointInterval
	canResume := resume != nil
	settings.Checkpoint = func(snapshot []byte) {
		canResume = true
		saveErr = c.writeCheckpoint(dir, snapshot)
	}

	r, err := c.run(ctx, settings)
	if err == nil && settings.Resume != nil && stored.Version != version.String() {
		r.warn(warning.OtherVersion, "This search was begun by %s, and went on under %s. "+
			"It is a sound fit, but running it again in a new folder may not give the same digits.",
			cmp.Or(stored.Version, "an earlier cohortfit"), version.String())
	}
	if err == nil && saveErr != nil && r.Status == search.Interrupted {
		r.warn(warning.CheckpointFailed, "The search will go on from an earlier point: %s", saveErr)
	}
	modelFailed := err != nil && ctx.Err() == nil && c.kind.Declared
	if errors.Is(err, search.ErrInfeasible) || modelFailed && !canResume {
		_ = os.Remove(filepath.Join(dir, CheckpointFile)) // there is nothing to go on with
	}
	if err != nil {
		return r, err
	}
	return c.betterOf(ctx, r, dir), nil
}

// identityOf takes a calibration's free parameters, and its targets' scores. They
// count only for a ModelCommand, where they follow from no setting.
func identityOf(s Spec, free objectives.Parameters, scores []objectives.Score) (identity.Identity, error) {
	var declared struct {
		Bounds       []string `json:"model_bounds,omitempty"`
		Observations int      `json:"matched_observations,omitempty"`
	}
	if s.kind().Declared {
		declared.Bounds = spellBounds(free)
		for _, score := range scores {
			declared.Observations += len(score.Points)
		}
	}
	return identity.New([]*data.Dataset{s.Dataset}, s, declared)
}

func (c *Calibration) identity() (identity.Identity, error) {
	if !c.kind.Declared {
		return identityOf(c.spec, nil, nil)
	}
	return identityOf(c.spec, c.objective.Definition().Parameters.Free(), c.matched())
}

// spellBounds writes each parameter as --free would take it.
func spellBounds(free objectives.Parameters) []string {
	var spelt []string
	for _, p := range free {
		text := fmt.Sprintf("%s=%g:%g", p.Name, p.Lower, p.Upper)
		if p.Log {
			text += ":log"
		}
		spelt = append(spelt, text)
	}
	return spelt
}
