// Package linear approximates an objective by its Jacobian at a fitted point,
// to tell what the data fixes, and how firmly.
package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/cohortfit/cohortfit/objectives"
)

// A Fit is an objective near a point.
type Fit struct {
	Residuals []float64

	free    objectives.Parameters
	columns [][]float64 // of the Jacobian, each of length 1; nil for a parameter without effect
	sizes   []float64   // the length that each had, per unit of its parameter

	// The parameters that are off their bounds and have an effect, and the
	// decomposition of their columns, cut to its rank.
	inner []int
	left  [][]float64
	right [][]float64 // over their singular values
}

// negligible is the singular value, relative to the largest, below which a
// direction is taken as flat. Differencing leaves errors of about 1e-8.
const negligible = 1e-6

// At linearises by 2p+1 evaluations. It returns nil if the model breaks down within them.
func At(o *objectives.Objective, fitted objectives.Parameters) *Fit {
	const step = 1e-5 // of the range, on the scale of the search
	x, m := fitted.Point(), o.Residuals()
	f := &Fit{free: fitted.Free(), columns: make([][]float64, len(x)), sizes: make([]float64, len(x))}
	points, moves := slices.Repeat(x, 2*len(x)+1), make([]float64, len(x))
	for j, p := range f.free {
		if moves[j] = step * (p.Upper - p.Lower); p.Log {
			moves[j] = step * p.Value * math.Log(p.Upper/p.Lower)
		}
		moves[j] = math.Copysign(moves[j], 0.5-p.Position())
		points[(2*j+1)*len(x)+j] += moves[j]
		points[(2*j+2)*len(x)+j] += 2 * moves[j]
	}
	losses, residuals := make([]float64, 2*len(x)+1), make([]float64, (2*len(x)+1)*m)
	o.NewEvaluator().EvaluateBatch(points, losses, residuals)
	if len(x) == 0 || math.IsInf(slices.Max(losses), 1) {
		return nil
	}
	f.Residuals = residuals[:m]

	changes := make([]float64, len(x))
	for j := range x {
		column := make([]float64, m)
		for i, r := range f.Residuals { // second order, from one side
			column[i] = (4*(residuals[(2*j+1)*m+i]-r) - (residuals[(2*j+2)*m+i] - r)) / 2
		}
		f.columns[j], changes[j] = column, floats.Norm(column, 2)
	}
	for j, change := range changes {
		if change <= 1e-3*negligible*slices.Max(changes) {
			f.columns[j] = nil
			continue
		}
		floats.Scale(math.Copysign(1/change, moves[j]), f.columns[j])
		if f.sizes[j] = change / math.Abs(moves[j]); !f.free[j].AtBound() {
			f.inner = append(f.inner, j)
		}
	}
	f.left, f.right, _ = f.decompose(f.inner)
	return f
}

// decompose returns the singular vectors of some columns, and a basis of the flat directions.
func (f *Fit) decompose(chosen []int) (left, right, flat [][]float64) {
	if len(chosen) == 0 {
		return nil, nil, nil
	}
	a := mat.NewDense(len(f.Residuals), len(chosen), nil)
	for i, j := range chosen {
		a.SetCol(i, f.columns[j])
	}
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThinU|mat.SVDFullV) {
		return nil, nil, nil
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values, rank := svd.Values(nil), svd.Rank(negligible)
	for k := range chosen {
		direction := mat.Col(nil, k, &v)
		if k >= rank {
			flat = append(flat, direction)
			continue
		}
		floats.Scale(1/values[k], direction)
		left, right = append(left, mat.Col(nil, k, &u)), append(right, direction)
	}
	return left, right, flat
}

// Unidentified returns the sets of free parameters that the data does not fix.
// One on its own has no effect; several can make up for each other.
func (f *Fit) Unidentified() (sets [][]int) {
	var effective []int
	for j, column := range f.columns {
		if column == nil {
			sets = append(sets, []int{j})
		} else {
			effective = append(effective, j)
		}
	}
	_, _, flat := f.decompose(effective)
	linked := func(a, b int) bool { // by the projection onto the flat directions
		sum := 0.0
		for _, direction := range flat {
			sum += direction[a] * direction[b]
		}
		return math.Abs(sum) > 1e-4
	}
	taken := make([]bool, len(effective))
	for first := range effective {
		if taken[first] || !linked(first, first) {
			continue
		}
		var set []int
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			for other := range effective {
				if !taken[other] && linked(queue[0], other) {
					taken[other], queue, set = true, append(queue, other), append(set, effective[other])
				}
			}
		}
		slices.Sort(set)
		sets = append(sets, set)
	}
	return sets
}

// Inner returns the free parameters that are off their bounds and have an effect.
func (f *Fit) Inner() []int { return f.inner }

// Spare is the number of residuals beyond those that the inner parameters can absorb.
func (f *Fit) Spare() int { return len(f.Residuals) - len(f.left) }

// Remainder returns what a refit would leave of errors in the residuals.
func (f *Fit) Remainder(errors []float64) []float64 {
	rest := slices.Clone(errors)
	for _, u := range f.left {
		floats.AddScaled(rest, -floats.Dot(u, errors), u)
	}
	return rest
}

// Shift returns how far a refit would move each inner parameter, for errors in the residuals.
func (f *Fit) Shift(errors []float64) []float64 {
	shift := make([]float64, len(f.inner))
	for k, u := range f.left {
		floats.AddScaled(shift, -floats.Dot(u, errors), f.right[k])
	}
	for i, j := range f.inner {
		shift[i] /= f.sizes[j]
	}
	return shift
}
