package analysis

import (
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// mostDeparture is how far, in logarithms, a scenario's own series may lie from
// the baseline's times the effect, before that is worth a warning.
const mostDeparture = 0.05

// effectWarnings compares a scenario's run, which is the best fit's, with the median effects over the draws.
func effectWarnings(p *Projection) []data.Warning {
	var departing []string
	hasEffect := false
	for o := range p.Baseline.All() {
		effect, ok := p.Series.Value(data.Key{Series: o.Series + EffectSuffix, Time: o.Time})
		if !ok {
			continue
		}
		hasEffect = hasEffect || effect != 1
		own, _ := p.Series.Value(o.Key)
		if math.Abs(math.Log(own/(o.Value*effect))) > mostDeparture && !slices.Contains(departing, o.Series) {
			departing = append(departing, o.Series)
		}
	}
	switch {
	case departing != nil:
		return []data.Warning{warning.BestFitDiffers.Newf("The scenario's own series are one "+
			"run of the best fit, which responds unlike the median draw in %s. For those, quote the effects.",
			display.List(departing))}
	case !hasEffect && p.Scenario.changesParameters():
		return []data.Warning{warning.NoEffect.Newf("The scenario changes nothing: " +
			"its parameters keep their values, or no longer act after the origin.")}
	}
	return nil
}
