package layout

import (
	"fmt"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// isStillToCome reports whether any of a time lies after the current year.
func isStillToCome(t data.Time) bool { return t.From+t.Years() > time.Now().Year()+1 }

// noteFuture takes a figure that its publisher does not mark for a projection, if its time shows that it is one.
// The tidy format is exempt, since it also holds simulations and inputs for the future.
func (s *scan) noteFuture(t data.Time) (isProjection bool) {
	if s.exact || t.To < s.thisYear || !isStillToCome(t) {
		return false
	}
	if s.firstFuture == 0 || t.From < s.firstFuture {
		s.firstFuture = t.From
	}
	return true
}

// warnOfFuture says what noteFuture has found.
func (s *scan) warnOfFuture() {
	if s.firstFuture == 0 || s.settings.KeepAll {
		return
	}
	s.warn(warning.YearsToCome, fmt.Sprintf("its figures from %d on are for years still to come, "+
		"so only --projections uses them. Its latest years before those may be projected too: "+
		"if so, end a fit earlier with --to", s.firstFuture))
}
