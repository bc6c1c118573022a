package mcmc

import "slices"

const (
	// mostRows leaves from 2,048 to 4,096 draws.
	mostRows = 256
	// leastRows is what the first round leaves.
	leastRows = sweepsPerRound / 2
)

// An archive holds every walker's position at evenly spaced sweeps in the later
// half of the run. The earlier half is the warm-up. When the archive is full it
// drops every other row, so its memory does not grow with the run.
type archive struct {
	Rows   []row
	Stride int // the sweeps from one row to the next
}

// A row is every walker's position after one sweep.
type row struct {
	Sweep       int
	Points      []float64 // by rung, then by chain
	Likelihoods []float64 // of the cold walkers
}

func newRow(sweep, dim int) row {
	return row{Sweep: sweep, Points: make([]float64, rungs*Chains*dim), Likelihoods: make([]float64, Chains)}
}

func (r *row) point(rung, chain, dim int) []float64 {
	return r.Points[(rung*Chains+chain)*dim:][:dim]
}

// record enters one chain's positions.
func (r *row) record(chain int, l *ladder, dim int) {
	for rung := range rungs {
		copy(r.point(rung, chain, dim), l.Points[rung*dim:])
	}
	r.Likelihoods[chain] = l.Likelihoods[0]
}

func newArchive(ladders []ladder, dim int) archive {
	first := newRow(0, dim)
	for c := range ladders {
		first.record(c, &ladders[c], dim)
	}
	return archive{Rows: []row{first}, Stride: 1}
}

// newRows returns an empty row for each sweep of the next round that is to be recorded.
func (a *archive) newRows(sweepsSoFar, dim int) []row {
	var rows []row
	for sweep := sweepsSoFar + 1; sweep <= sweepsSoFar+sweepsPerRound; sweep++ {
		if sweep%a.Stride == 0 {
			rows = append(rows, newRow(sweep, dim))
		}
	}
	return rows
}

// add takes in a round's rows, and drops those that are no longer needed.
func (a *archive) add(rows []row, sweeps int) {
	a.Rows = append(a.Rows, rows...)
	a.Rows = slices.DeleteFunc(a.Rows, func(r row) bool { return 2*r.Sweep <= sweeps })
	if len(a.Rows) > mostRows {
		a.Stride *= 2
		a.Rows = slices.DeleteFunc(a.Rows, func(r row) bool { return r.Sweep%a.Stride != 0 })
	}
}

// suits reports whether the archive can be that of a run after so many sweeps.
func (a *archive) suits(sweeps, dim int) bool {
	isOdd := func(r row) bool { return len(r.Points) != rungs*Chains*dim || len(r.Likelihoods) != Chains }
	if a.Stride < 1 || slices.ContainsFunc(a.Rows, isOdd) {
		return false
	}
	if sweeps == 0 {
		return a.Stride == 1 && len(a.Rows) == 1
	}
	due := sweeps - sweeps%a.Stride
	for _, r := range slices.Backward(a.Rows) {
		if r.Sweep != due || 2*r.Sweep <= sweeps {
			return false
		}
		due -= a.Stride
	}
	return len(a.Rows) >= leastRows
}

// pointsOn returns every past position on a rung, chain by chain.
func (a *archive) pointsOn(rung, dim int) [][]float64 {
	points := make([][]float64, 0, Chains*len(a.Rows))
	for c := range Chains {
		for i := range a.Rows {
			points = append(points, a.Rows[i].point(rung, c, dim))
		}
	}
	return points
}

// coordinate returns, for each chain, the path of one coordinate of its cold walker.
func (a *archive) coordinate(j, dim int) [][]float64 {
	paths := make([][]float64, Chains)
	for c := range paths {
		for i := range a.Rows {
			paths[c] = append(paths[c], a.Rows[i].point(0, c, dim)[j])
		}
	}
	return paths
}

func (a *archive) draws(dim int) [][]Draw {
	draws := make([][]Draw, Chains)
	for c := range draws {
		for _, r := range a.Rows {
			draws[c] = append(draws[c], Draw{Point: slices.Clone(r.point(0, c, dim)), Likelihood: r.Likelihoods[c]})
		}
	}
	return draws
}
