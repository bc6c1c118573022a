package main

// This file solves the equation "Time on children" for s. In x = logit s it reads
//
//	f(x) = ε·x + (1−ε)·ln(1+eˣ) = rhs,
//
// where x has no bounds and the slope f′ = ε + (1−ε)·s lies between ε and 1.
//
// Evaluating f takes an exponential and a logarithm, but its derivatives then
// cost only products. So each Newton step d = (rhs − f)/f′ is corrected by
// reverting f's Taylor series. With an error of order d⁴, the root is at
//
//	x + d + bend·d² + twist·d³,  bend = −f″/(2f′),  twist = 2·bend² − f‴/(6f′).
//
// The same series predicts how far the last step's root moves when rhs changes.
// That guess is usually so close that one evaluation of f is enough.

import (
	"math"

	"github.com/cohortfit/cohortfit/internal/build/vectorize"
)

const (
	// tolerance is the largest Newton step after which the series leaves an error of about 1e-13.
	tolerance = 1e-3
	// seriesRadius is the Newton step from which on the higher terms could do more harm than good.
	seriesRadius = 1
)

// forgetRoots makes the first guess a Newton step from x = 0.
func (k kernel) forgetRoots() {
	epsilon := k.one("p.epsilon")
	zero := k.Constant(0).Repeat(fertileGroups)
	k.set("s.rhs", epsilon.From(1).Mul(math.Ln2).Repeat(fertileGroups))          // f(0)
	k.set("s.perSlope", k.Constant(2).Div(epsilon.Add(1)).Repeat(fertileGroups)) // 1/f′(0)
	k.set("s.root", zero)
	k.set("s.bend", zero)
	k.set("s.twist", zero)
}

// correct adds the series' terms to the Newton step d, where it is short enough for that.
func correct(d, bend, twist value) value {
	short := d.Abs().IfLess(seriesRadius, d, 0)
	return twist.MulAdd(short, bend).Mul(short).MulAdd(short, d)
}

// oneIfInRange is NaN where any x might be beyond the range of the exponential.
// One test of their sum of squares is faster than Exp's test of each.
func oneIfInRange(x value) value {
	return x.Dot(x).IfLess(vectorize.ExpLimit*vectorize.ExpLimit, 1, math.NaN())
}

// aim computes the right-hand side of "Time on children", and the first guess at x.
func (k kernel) aim() {
	quality := steadyHumanCapital(k.each("born.education"), k.one("s.growth"))
	qualityPerPrice := quality.Mul(k.each("s.perPrice"))
	rhs := qualityPerPrice.Log().MulAdd(k.one("p.epsilon").From(1), k.one("s.odds"))

	// At the last root, f is the last right-hand side.
	d := rhs.Sub(k.each("s.rhs")).Mul(k.each("s.perSlope"))
	k.set("s.rhs", rhs)
	move := correct(d, k.each("s.bend"), k.each("s.twist"))
	k.set("s.logit", move.Add(k.each("s.root")))
}

// solve makes one iteration on "Time on children", and reports whether any lane
// needs another. A lane that is done keeps its x, so that further iterations
// repeat its result. One that is not has NaN for s.
func (k kernel) solve() {
	epsilon := k.one("p.epsilon")
	x := k.each("s.logit")
	curvature := epsilon.From(1)

	// The Newton step.
	one := oneIfInRange(x)
	odds := x.ExpUnchecked()
	onePlusOdds := odds.Add(one)
	softplus := onePlusOdds.LogUnchecked()
	residual := softplus.MulFrom(curvature, x.MulFrom(epsilon, k.each("s.rhs")))
	perSlope := k.set("s.perSlope", odds.Add(epsilon).Reciprocal().Mul(onePlusOdds))
	d := residual.Mul(perSlope)

	// Its correction. f″ = (1−ε)·s′, and f‴ = f″·skew.
	rest := onePlusOdds.Reciprocal() // 1 − s
	s := odds.Mul(rest)
	spread := s.Mul(rest) // s′
	skew := rest.Sub(s)   // s″/s′
	bend := k.set("s.bend", spread.Mul(perSlope).Mul(curvature.Mul(-0.5)))
	twist := k.set("s.twist", bend.MulAdd(2, skew.Mul(1.0/3)).Mul(bend))
	move := correct(d, bend, twist)

	// A lane is done when all its age groups are.
	largest := d.Abs().Fold(vectorize.Value.Max)
	limit := k.Constant(tolerance)
	limit.ReportLess(largest)
	root := k.set("s.root", x.Add(move))
	k.set("s.logit", limit.IfLess(largest, root, x))

	// s at the root comes from its own Taylor series, which saves an exponential:
	// s + s′·move·(1 + skew/2·move + (1/6 − s′)·move²).
	higherTerms := spread.From(1.0/6).MulAdd(move, skew.Mul(0.5))
	oneIfDone := largest.IfLess(tolerance, 1, math.NaN())
	atRoot := higherTerms.MulAdd(move, oneIfDone).Mul(move).MulAdd(spread, s)

	// At ε = 1 the result must be exactly γ, as it is when no lane needs the solver.
	k.set("s.onChild", k.Constant(0).IfLess(curvature.Abs(), atRoot, k.one("p.gamma")))
}
