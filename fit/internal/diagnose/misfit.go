package diagnose

// This file warns of a fit that is bad in itself, however firmly the data fixes it.

import (
	"fmt"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// collapsedShare of an observation is a fitted value near zero. No ordinary
	// miss comes close: docs/trust.md has the figures.
	collapsedShare = 0.2

	// smallShare of its series' mean is an observation that is near zero itself.
	smallShare = 0.1

	// minObservationsEach, for each fitted number, leave a third of the data to test the model.
	minObservationsEach = 1.5
)

// observations counts those in the loss.
func (d *Diagnosis) observations() int {
	n := 0
	for _, t := range d.Targets {
		if !t.ScoreOnly {
			n += t.N
		}
	}
	return n
}

// warnOfPoorFit passes over a target that is only scored, which the fit did not try to match.
func (d *Diagnosis) warnOfPoorFit() {
	var poor []string
	for _, t := range d.Targets {
		if !t.ScoreOnly && t.R2 != nil && *t.R2 < 0 {
			poor = append(poor, fmt.Sprintf("%s (%s)", t.Series, display.Number(*t.R2, 2)))
		}
	}
	if poor != nil {
		d.warn(warning.PoorFit, "R² is below zero for %s: the mean of the observations is closer than the model. "+
			"Try another --preset, or free more parameters.", display.List(poor))
	}
}

func (d *Diagnosis) warnOfCollapse() {
	var collapsed []string
	for _, t := range d.Targets {
		if p, ok := worstCollapse(totalsOverAges(t.Points)); ok {
			collapsed = append(collapsed, fmt.Sprintf("%s in %s (%s against %s observed)",
				t.Series, p.Time, display.Number(p.Fitted, 3), display.Number(p.Observed, 3)))
		}
	}
	if collapsed != nil {
		d.warn(warning.Collapsed, "The model falls towards zero where the data does not: %s. "+
			"Its parameters do not describe this place. Try another --preset or span, or a target on the log scale.",
			display.List(collapsed))
	}
}

// totalsOverAges has a point for each time. Single ages would not do, since a good fit may put a small one at zero.
func totalsOverAges(points []objectives.Point) []objectives.Point {
	var totals []objectives.Point
	indexOf := map[data.Time]int{}
	for _, p := range points {
		i, seen := indexOf[p.Time]
		if !seen {
			i = len(totals)
			indexOf[p.Time] = i
			totals = append(totals, objectives.Point{Key: data.Key{Time: p.Time}})
		}
		totals[i].Observed += p.Observed
		totals[i].Fitted += p.Fitted
	}
	return totals
}

// worstCollapse returns the point whose fitted value is the smallest share of the
// observed one, if that is a collapse. Zero is an ordinary value for a series that changes sign.
func worstCollapse(points []objectives.Point) (worst objectives.Point, ok bool) {
	mean := 0.0
	for _, p := range points {
		if p.Observed < 0 {
			return worst, false
		}
		mean += p.Observed / float64(len(points))
	}
	least := collapsedShare
	for _, p := range points {
		if p.Observed > smallShare*mean && p.Fitted < least*p.Observed {
			least = p.Fitted / p.Observed
			worst = p
			ok = true
		}
	}
	return worst, ok
}

func (d *Diagnosis) warnOfFewObservations(levels int) {
	free := len(d.Parameters.Free())
	n := d.observations()
	isEnough := n-free-levels >= linear.MinSpare && float64(n) >= minObservationsEach*float64(free+levels)
	if free == 0 || isEnough {
		return
	}
	fitted := display.Count(free, "free parameter")
	if levels > 0 {
		fitted += " and " + display.Count(levels, "free level")
	}
	d.warn(warning.FewObservations, "The fit has %s for only %s, so a close match says little for the model. "+
		"Fix some parameters with --set, or add data.", fitted, display.Count(n, "observation"))
}
