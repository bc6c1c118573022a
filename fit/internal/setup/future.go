package setup

import (
	"strings"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/storage/datapath"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
)

// warnOfFuture finds targets for years that are still to come. Readers leave out a
// publisher's, so these are from tidy data, which may be a simulation meant to be fitted.
func (s *Setup) warnOfFuture(targets []model.Target) []data.Warning {
	if s.Projections || len(s.Data) == 0 || datapath.AllBuiltIn(s.Data) {
		return nil
	}
	thisYear := time.Now().Year()
	for _, target := range targets {
		series := strings.TrimSuffix(target.Series, "_by_age")
		for _, t := range s.observed.Times(series) {
			if t.From > thisYear && t.To <= s.Origin() {
				return []data.Warning{warning.YearsToCome.Newf("The tidy data has %s for %s, which is still to come, "+
					"and the fit matches it. If it is a projection, end the fit earlier with --to; "+
					"if it is meant, add --projections.", series, t)}
			}
		}
	}
	return nil
}
