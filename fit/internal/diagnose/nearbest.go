package diagnose

// This file reads the search's record for other points that fit almost as well.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

const (
	// nearBestLoss, times the best loss, is the most that a near-best point has.
	nearBestLoss = 1.1

	// A rival is a near-best minimum in which some parameter lies rivalDistance of
	// its range away from the best point and from every better rival.
	rivalDistance = 0.2
	mostRivals    = 5

	// mostChangesNamed keeps the warning about a rival to a few lines.
	mostChangesNamed = 4
)

// nearBest returns the starts that ended near the best loss, settled or not. A
// race drops most starts early, and one that already fits so well is evidence too.
func (d *Diagnosis) nearBest() []search.Start {
	return slices.DeleteFunc(slices.Clone(d.Starts), func(s search.Start) bool {
		return s.Loss > nearBestLoss*d.Loss && !search.NearBest(s.Loss, d.Loss)
	})
}

// excess returns the share by which a loss is above the best.
func (d *Diagnosis) excess(loss float64) float64 {
	if d.Loss == 0 {
		return 0
	}
	return loss/d.Loss - 1
}

// findRanges gives none unless the search had several starts. A range of no width would pass for certainty.
func (d *Diagnosis) findRanges() {
	if len(d.Starts) < 2 {
		return
	}
	starts := d.nearBest()
	for j, p := range d.Parameters.Free() {
		found := Range{Name: p.Name, Lower: p.Value, Upper: p.Value}
		for _, start := range starts {
			found.Lower = min(found.Lower, start.X[j])
			found.Upper = max(found.Upper, start.X[j])
		}
		d.Ranges = append(d.Ranges, found)
	}
}

// findRivals ignores the unidentified parameters, which differ between any two starts.
func (d *Diagnosis) findRivals(unidentified []int) {
	best := d.positions(d.Parameters.Point(), unidentified)
	known := [][]float64{best}
	for _, start := range d.nearBest() {
		if !start.Settled || len(d.Rivals) == mostRivals {
			continue
		}
		at := d.positions(start.X, unidentified)
		isClose := func(other []float64) bool { return floats.Distance(at, other, math.Inf(1)) < rivalDistance }
		if !slices.ContainsFunc(known, isClose) {
			known = append(known, at)
			d.Rivals = append(d.Rivals, start.Minimum)
		}
	}
	if len(d.Rivals) == 0 {
		return
	}

	var distances []float64
	for _, at := range known[1:] {
		distances = append(distances, floats.Distance(at, best, 2))
	}
	furthest := floats.MaxIdx(distances)
	d.warnOfRival(d.Rivals[furthest], known[1+furthest], best)
}

// positions places a point in the unit box, with zero for the ignored coordinates.
func (d *Diagnosis) positions(x []float64, ignored []int) []float64 {
	at := make([]float64, len(x))
	for j, p := range d.Parameters.At(x).Free() {
		if !slices.Contains(ignored, j) {
			at[j] = p.Position()
		}
	}
	return at
}

// warnOfRival names the parameters that differ most, for their ranges, first.
func (d *Diagnosis) warnOfRival(rival search.Minimum, rivalAt, bestAt []float64) {
	gap := func(j int) float64 { return math.Abs(rivalAt[j] - bestAt[j]) }
	free := d.Parameters.Free()
	var differing []int
	for j := range free {
		if gap(j) >= rivalDistance {
			differing = append(differing, j)
		}
	}
	slices.SortStableFunc(differing, func(a, b int) int { return cmp.Compare(gap(b), gap(a)) })

	var changes []string
	for _, j := range differing[:min(len(differing), mostChangesNamed)] {
		changes = append(changes, fmt.Sprintf("%s %s rather than %s",
			free[j].Name, display.Number(rival.X[j], 3), display.Number(free[j].Value, 3)))
	}
	d.warn(warning.RivalMinima,
		"Quite different parameters fit almost as well: the loss is only %.1f%% higher with %s. "+
			"Read the fitted values as one account of several; a --prior would choose between them.",
		100*d.excess(rival.Loss), display.List(changes))
}
