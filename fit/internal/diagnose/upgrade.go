package diagnose

import (
	"slices"

	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// formerBoundMargin is the share of its range within which a result without
// Bounds took a parameter to be on a bound, active or not.
const formerBoundMargin = 0.001

// Upgrade finds the Bounds, Ranges and Withheld of a fit that was stored without
// them, and with the named standard errors. It runs no model.
func (f Fit) Upgrade(names []string, standardErrors []float64) *Diagnosis {
	d := f.begin()
	mistaken := d.guessBounds()
	if mistaken != nil {
		d.warn(warning.BoundMistaken, "The cohortfit that made this fit took %s to be on a bound, by nearness alone. "+
			"Its standard errors may be too small, and are withheld. To renew them, run 'cohortfit fit' on its folder.",
			display.List(mistaken))
	}
	d.findRanges()
	for j, p := range d.Parameters.Free() {
		i := slices.Index(names, p.Name)
		if i >= 0 && (mistaken != nil || d.contradicts(j, p.Value, standardErrors[i])) {
			d.Withheld = append(d.Withheld, p.Name)
		}
	}
	return d
}

// guessBounds sets each Bound from the value alone. It returns the parameters that were wrongly taken to be on one.
func (d *Diagnosis) guessBounds() (mistaken []string) {
	for i, p := range d.Parameters {
		switch {
		case p.AtBound():
			d.Parameters[i].Bound = nearerBound(p)
		case p.Free:
			d.Parameters[i].Bound = objectives.NoBound
			if min(p.Position(), 1-p.Position()) < formerBoundMargin {
				mistaken = append(mistaken, p.Name)
			}
		}
	}
	return mistaken
}
