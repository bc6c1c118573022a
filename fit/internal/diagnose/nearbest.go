package fit

// This file reads the search's record for other points that fit almost as well.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/render/display"
)

// A Range runs from the least to the greatest value that a free parameter has at
// the fitted point, and at the ends of the starts whose loss is within 10% of the
// best. It is what the search came across, and no confidence interval.
type Range struct {
	Name  string  `json:"name"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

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
func (r *Result) nearBest() []search.Start {
	return slices.DeleteFunc(slices.Clone(r.Starts), func(s search.Start) bool {
		return s.Loss > nearBestLoss*r.Loss && !search.NearBest(s.Loss, r.Loss)
	})
}

// excess returns the share by which a loss is above the best.
func (r *Result) excess(loss float64) float64 {
	if r.Loss == 0 {
		return 0
	}
	return loss/r.Loss - 1
}

// findRanges gives none unless the search had several starts. A range of no width would pass for certainty.
func (r *Result) findRanges() {
	if len(r.Starts) < 2 {
		return
	}
	starts := r.nearBest()
	for j, p := range r.Parameters.Free() {
		found := Range{Name: p.Name, Lower: p.Value, Upper: p.Value}
		for _, start := range starts {
			found.Lower = min(found.Lower, start.X[j])
			found.Upper = max(found.Upper, start.X[j])
		}
		r.Trust.Ranges = append(r.Trust.Ranges, found)
	}
}

// findRivals ignores the unidentified parameters, which differ between any two starts.
func (r *Result) findRivals(unidentified []int) {
	best := r.positions(r.Parameters.Point(), unidentified)
	known := [][]float64{best}
	for _, start := range r.nearBest() {
		if !start.Settled || len(r.Trust.Rivals) == mostRivals {
			continue
		}
		at := r.positions(start.X, unidentified)
		isClose := func(other []float64) bool { return floats.Distance(at, other, math.Inf(1)) < rivalDistance }
		if !slices.ContainsFunc(known, isClose) {
			known = append(known, at)
			r.Trust.Rivals = append(r.Trust.Rivals, start.Minimum)
		}
	}
	if len(r.Trust.Rivals) == 0 {
		return
	}

	var distances []float64
	for _, at := range known[1:] {
		distances = append(distances, floats.Distance(at, best, 2))
	}
	furthest := floats.MaxIdx(distances)
	r.warnOfRival(r.Trust.Rivals[furthest], known[1+furthest], best)
}

// positions places a point in the unit box, with zero for the ignored coordinates.
func (r *Result) positions(x []float64, ignored []int) []float64 {
	at := make([]float64, len(x))
	for j, p := range r.Parameters.At(x).Free() {
		if !slices.Contains(ignored, j) {
			at[j] = p.Position()
		}
	}
	return at
}

// warnOfRival names the parameters that differ most, for their ranges, first.
func (r *Result) warnOfRival(rival search.Minimum, rivalAt, bestAt []float64) {
	gap := func(j int) float64 { return math.Abs(rivalAt[j] - bestAt[j]) }
	free := r.Parameters.Free()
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
	r.warn("rival-minima", "Quite different parameters fit almost as well: the loss is only %.1f%% higher with %s. "+
		"Read the fitted values as one account of several; a --prior would choose between them.",
		100*r.excess(rival.Loss), display.List(changes))
}
