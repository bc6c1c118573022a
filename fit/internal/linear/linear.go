// Package linear approximates an objective by its Jacobian at a fitted point,
// to tell what the data fixes, and how firmly.
//
// Near the point, a move δ of the parameters changes the residuals by Jδ, where
// J is the Jacobian. With the singular value decomposition J = UΣVᵀ, errors e in
// the residuals would make a least-squares refit
//
//	move the parameters by  −VΣ⁻¹Uᵀe     ([Fit.Shift])
//	leave the residuals     (I − UUᵀ)e   ([Fit.Remainder])
//
// UUᵀ is the hat matrix, whose diagonal holds the leverages. The directions whose
// singular values are nearly zero form the null space, in which the data fixes
// nothing ([Fit.Unidentified]). J's columns are first scaled to length 1, so that
// the parameters' units do not decide its rank.
//
// [Noise] models the errors themselves.
package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/cohortfit/cohortfit/objectives"
)

const (
	// relativeStep is the step of the finite differences, as a share of a
	// parameter's range on the scale of the search.
	relativeStep = 1e-5

	// Between wide bounds that is far, so a step is at most mostOfValue of the value
	// itself, though never under leastOfRange of the range.
	mostOfValue  = 1e-3
	leastOfRange = 1e-9

	// Over steps this short, two in a row change a smooth model's residuals almost
	// alike. If they differ by noisyBend, that is noise, as from outputs printed to
	// seven digits, and the steps are made noisyStretch times as long.
	noisyBend    = 0.005
	noisyStretch = 30

	// rankTolerance is the singular value, relative to the largest, below which a
	// direction is taken as flat. Differencing leaves errors of about 1e-8.
	rankTolerance = 1e-6

	// effectTolerance is the change in the residuals, relative to the largest that
	// any parameter makes, below which a column is rounding error. Scaled to length
	// 1, such a column would pass for an effect.
	effectTolerance = 1e-3 * rankTolerance
)

// A Fit is an objective near a point. Parameters are numbered among the free ones.
type Fit struct {
	// Residuals are those at the point: the observations' first, then the priors'.
	Residuals []float64

	columns [][]float64 // of the Jacobian, each scaled to length 1; nil for a parameter without effect
	norms   []float64   // the length that each column had before

	levels int           // the free levels, each of which takes a degree of freedom
	inner  []int         // the parameters that are off their bounds and have an effect
	svd    decomposition // of their columns
}

// At linearises an objective, by 2p+1 evaluations for p free parameters, or twice
// as many for a noisy model. It returns nil if there are none, or if the model
// breaks down in an evaluation.
func At(o *objectives.Objective, fitted objectives.Parameters) *Fit {
	free := fitted.Free()
	if len(free) == 0 {
		return nil
	}
	steps := make([]float64, len(free))
	for j, p := range free {
		steps[j] = inwardStep(p)
	}
	residuals, changes, bend := differences(o, fitted.Point(), steps)
	if bend > noisyBend {
		floats.Scale(noisyStretch, steps)
		residuals, changes, _ = differences(o, fitted.Point(), steps)
	}
	if residuals == nil {
		return nil
	}
	lengths := make([]float64, len(free))
	for j, change := range changes {
		lengths[j] = floats.Norm(change, 2)
	}

	f := &Fit{
		Residuals: residuals,
		levels:    o.FreeLevels(),
		columns:   make([][]float64, len(free)),
		norms:     make([]float64, len(free)),
	}
	noEffect := effectTolerance * slices.Max(lengths)
	for j, length := range lengths {
		if length <= noEffect {
			continue
		}
		floats.Scale(math.Copysign(1/length, steps[j]), changes[j])
		f.columns[j] = changes[j]
		f.norms[j] = length / math.Abs(steps[j])
		if !free[j].AtBound() {
			f.inner = append(f.inner, j)
		}
	}
	f.svd = f.decompose(f.inner)
	return f
}

// inwardStep returns a small step towards the middle of a parameter's range, so
// that differencing stays within the bounds.
func inwardStep(p objectives.Parameter) float64 {
	width := p.Upper - p.Lower
	size := relativeStep * width
	if p.Value != 0 && !p.AtBound() {
		size = min(size, max(mostOfValue*math.Abs(p.Value), leastOfRange*width))
	}
	if p.Log {
		size = relativeStep * p.Value * math.Log(p.Upper/p.Lower)
	}
	return math.Copysign(size, 0.5-p.Position())
}

// differences returns the residuals at x and, for each coordinate, their
// derivative times its step. It takes one step and two, for a one-sided
// difference of second order. Both results are nil if the model breaks down.
// bend is how much the two steps' changes differ, as a share, in the median coordinate.
func differences(o *objectives.Objective, x, steps []float64) (residuals []float64, changes [][]float64, bend float64) {
	// Point 0 is x. Points 2j+1 and 2j+2 lie along coordinate j.
	dim := len(x)
	count := 2*dim + 1
	points := slices.Repeat(x, count)
	for j, step := range steps {
		points[(2*j+1)*dim+j] += step
		points[(2*j+2)*dim+j] += 2 * step
	}

	m := o.Residuals()
	losses := make([]float64, count)
	all := make([]float64, count*m)
	o.NewEvaluator().EvaluateBatch(points, losses, all)
	if math.IsInf(slices.Max(losses), 1) {
		return nil, nil, 0
	}

	residuals = all[:m]
	changes = make([][]float64, dim)
	bends := make([]float64, dim)
	for j := range changes {
		oneStep := all[(2*j+1)*m:]
		twoSteps := all[(2*j+2)*m:]
		changes[j] = make([]float64, m)
		for i, r := range residuals {
			changes[j][i] = (4*(oneStep[i]-r) - (twoSteps[i] - r)) / 2
			second := twoSteps[i] - 2*oneStep[i] + r
			bends[j] += second * second
		}
		bends[j] = math.Sqrt(bends[j]) / max(floats.Norm(changes[j], 2), math.SmallestNonzeroFloat64)
	}
	slices.Sort(bends)
	return residuals, changes, bends[dim/2]
}

// A decomposition is the singular value decomposition of some columns, split at their rank.
type decomposition struct {
	left  [][]float64 // the columns of U, up to the rank
	right [][]float64 // those of V, each divided by its singular value
	null  [][]float64 // the rest of V: an orthonormal basis of the null space
}

// decompose factorises the chosen parameters' columns. The result is empty if that fails.
func (f *Fit) decompose(chosen []int) decomposition {
	var d decomposition
	if len(chosen) == 0 {
		return d
	}
	jacobian := mat.NewDense(len(f.Residuals), len(chosen), nil)
	for i, j := range chosen {
		jacobian.SetCol(i, f.columns[j])
	}
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDThinU|mat.SVDFullV) {
		return d
	}

	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	rank := svd.Rank(rankTolerance)
	for k := range chosen {
		direction := mat.Col(nil, k, &v)
		if k >= rank {
			d.null = append(d.null, direction)
			continue
		}
		floats.Scale(1/values[k], direction)
		d.left = append(d.left, mat.Col(nil, k, &u))
		d.right = append(d.right, direction)
	}
	return d
}

// Inner returns the free parameters that are off their bounds and have an effect.
func (f *Fit) Inner() []int { return f.inner }

// MinSpare is the fewest degrees of freedom with which residuals say anything of the errors' size.
const MinSpare = 3

// Spare returns the residual degrees of freedom: the number of residuals, less
// the rank of the inner parameters' Jacobian and the number of free levels.
func (f *Fit) Spare() int { return len(f.Residuals) - len(f.svd.left) - f.levels }

// Remainder returns what a refit would leave of errors in the residuals.
func (f *Fit) Remainder(errors []float64) []float64 { return without(f.svd.left, errors) }

// without returns the part of v that is orthogonal to some orthonormal vectors.
func without(basis [][]float64, v []float64) []float64 {
	rest := slices.Clone(v)
	for _, u := range basis {
		floats.AddScaled(rest, -floats.Dot(u, v), u)
	}
	return rest
}

// Shift returns how far a refit would move each inner parameter, for errors in the residuals.
func (f *Fit) Shift(errors []float64) []float64 {
	shift := make([]float64, len(f.inner))
	for k, u := range f.svd.left {
		floats.AddScaled(shift, -floats.Dot(u, errors), f.svd.right[k])
	}
	for i, j := range f.inner {
		shift[i] /= f.norms[j] // back to the parameter's own units
	}
	return shift
}

// IndependentShocks stands for errors that are independent and of one size s, as
// the residuals estimate it. Only their part in the Jacobian's column space moves the
// parameters, so the shocks are U's columns times s. The covariance is then s²(JᵀJ)⁻¹.
func (f *Fit) IndependentShocks() [][]float64 {
	size := floats.Norm(f.Residuals, 2) / math.Sqrt(float64(f.Spare()))
	var shocks [][]float64
	for _, u := range f.svd.left {
		shocks = append(shocks, floats.ScaleTo(make([]float64, len(u)), size, u))
	}
	return shocks
}
