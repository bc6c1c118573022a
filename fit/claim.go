package fit

// This file says whose work a folder holds.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/identity"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/storage/atomicfile"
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
		usedErr := atomicfile.CheckUnused(dir, CheckpointFile, ModelLogFile)
		if usedErr != nil && hasResult(dir) {
			return nil, errors.Join(err, usedErr) // it may be a damaged run, or none at all
		}
		return nil, usedErr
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
