package forecast

import (
	"math"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A series runs away if it grows or shrinks by both of these over a projection.
// The rate is more than the fastest population, or any rich economy, has kept up for a lifetime.
const (
	runawayFactor = 3
	runawayRate   = 0.035 // a year
)

// mostSchooling, in years, is more than any population has had on average.
const mostSchooling = 20

// Runaways warns of each fitted total that a path takes beyond all experience.
func (f *Forecast) Runaways(path []float64) (warnings []data.Warning) {
	for _, target := range f.fitted {
		first, last := -1, -1 // the outputs at the origin and at the end
		for _, cell := range f.cellsOf(target.Series) {
			if !isTotal(f.Outputs[cell]) {
				continue
			}
			last = cell
			if f.Outputs[cell].Time.To <= f.future.Origin {
				first = cell
			}
		}
		if first < 0 || path[first] <= 0 || path[last] < 0 {
			continue
		}
		change := math.Log(path[last] / path[first])
		years := float64(f.Outputs[last].Time.To - f.Outputs[first].Time.To)
		isTooFast := math.Abs(change) > max(math.Log(runawayFactor), runawayRate*years)
		if isTooFast || target.Series == data.Schooling && path[last] > max(mostSchooling, path[first]) {
			warnings = append(warnings, warning.Runaway.Newf(
				"The projected %s goes from %s to %s in %s. Nothing in the model checks the trend that it was "+
					"fitted to, so do not read that as a forecast.", target.Series,
				display.Number(path[first], 3), display.Number(path[last], 3), f.Outputs[last].Time))
		}
	}
	return warnings
}
