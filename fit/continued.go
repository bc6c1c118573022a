package fit

import (
	"context"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A search that stopped short may go on in the same folder, and must never leave it with a worse result.

// roundingShare is the share of a loss by which two ends of one descent may differ.
const roundingShare = 1e-9

// CanGoOn reports whether the search stopped short, in a way that running a spec of the same work would mend.
func (r *Result) CanGoOn(s Spec) bool {
	hasMoreTime := s.TimeLimit == 0 || s.TimeLimit > r.Spec.TimeLimit
	return r.Status == search.Interrupted ||
		r.Status == search.Budget && s.Budget > r.Spec.Budget ||
		r.Status == search.TimeLimit && hasMoreTime
}

// betterOf returns the result in a folder in place of r, if r is worse. That can
// happen when a search starts again, or goes on from a snapshot before its end.
func (c *Calibration) betterOf(ctx context.Context, r *Result, dir string) *Result {
	if !hasResult(dir) {
		return r
	}
	earlier, err := c.earlierResult(dir)
	if err != nil || earlier == nil {
		return r
	}
	defer c.Close()
	if isSame, err := c.confirms(ctx, earlier); err == nil && !isSame { // the earlier loss is of another model
		r.warnOfRestart()
		return r
	}
	if r.Loss <= earlier.Loss+roundingShare*math.Abs(earlier.Loss) {
		return r
	}
	if r.Status == search.Interrupted {
		earlier.Status = search.Interrupted
	}
	isOutdated := func(w data.Warning) bool { return warning.EarlierResult.Is(w) }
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
