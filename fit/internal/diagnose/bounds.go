package diagnose

// This file finds what holds a fit back: a bound, or a region where the model
// breaks down. Nearness alone does not tell, since between wide bounds an
// interior minimum is near one too. So the loss is probed along each parameter.

import (
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// Distances are shares of a parameter's range, on the scale of the search.
const (
	// limitReach is how far short of a limit a fit may stop and still count as
	// held by it. Random and evolutionary searches only come close.
	limitReach = 0.02

	// slopeStep is the step off a bound that shows which way the loss slopes there.
	slopeStep = 1e-5

	// edgeStep is the step that looks for an infeasible region. Between wide
	// bounds that is far, so it changes a value by at most maxEdgeChange of itself.
	edgeStep      = 1e-3
	maxEdgeChange = 0.01
)

// Changes of the loss are shares of it.
const (
	// sameLoss allows for a descent that has stopped a hair short of a bound.
	sameLoss = 1e-6

	// flatLoss is rounding error.
	flatLoss = 1e-12
)

// A probe holds the losses at four values of one parameter, with the others as they are.
type probe struct {
	onBound, offBound float64 // on the nearer bound, and a slopeStep inside it
	below, above      float64 // an edgeStep to either side of its value
}

// findLimits sets each free parameter's Bound, and warns of the active ones and
// of an infeasible region next to the fit. It reports whether there is such a region.
func (d *Diagnosis) findLimits(around *Surroundings) (isAtEdge bool) {
	bottom, probes := around.bottom, around.probes
	ended := d.Parameters.At(bottom.X).Free()

	var onBound, atEdge []string
	j := 0
	for i := range d.Parameters {
		p := &d.Parameters[i]
		if !p.Free {
			continue
		}
		p.Bound = objectives.NoBound
		boundGap := math.Abs(p.Position() - math.Round(ended[j].Position()))
		if boundGap <= limitReach && probes[j].isBoundActive(bottom.Loss, boundGap == 0) {
			p.Bound = nearerBound(*p)
			onBound = append(onBound, p.Name)
		}
		bottomGap := math.Abs(p.Position() - ended[j].Position())
		if bottomGap <= limitReach && probes[j].isAtEdge(bottom.Loss) {
			atEdge = append(atEdge, p.Name)
		}
		j++
	}

	if onBound != nil {
		d.warn(warning.AtBound, "On a bound: %s. There the bound decides the value, not the data. "+
			"If other values are plausible, widen it with --free NAME=LO:HI.", strings.Join(onBound, ", "))
	}
	if atEdge != nil {
		d.warn(warning.AtInfeasible, "The fit rests against values at which the model breaks down: "+
			"a small change in %s crosses over. That edge decides the fit as a bound would, "+
			"so no standard errors are given.", display.List(atEdge))
	}
	return atEdge != nil
}

// isBoundActive reports whether the bound is as good as the point itself, and the
// loss rises from it. Where the loss is flat, only a value that touches the bound is on it.
func (p probe) isBoundActive(loss float64, touches bool) bool {
	rises := p.offBound > (1+flatLoss)*p.onBound
	falls := p.offBound < (1-flatLoss)*p.onBound
	return p.onBound <= (1+sameLoss)*loss && (rises || touches && !falls)
}

// isAtEdge reports whether one side is infeasible, and the other no better than the point.
func (p probe) isAtEdge(loss float64) bool {
	return math.IsInf(max(p.below, p.above), 1) && min(p.below, p.above) >= loss
}

func nearerBound(p objectives.Parameter) objectives.Bound {
	if p.Position() < 0.5 {
		return objectives.LowerBound
	}
	return objectives.UpperBound
}

// probeAround evaluates the probes of the free parameters from first up to end, in one batch.
func probeAround(o *objectives.Objective, free objectives.Parameters, first, end int) []probe {
	const perProbe = 4
	x := free.Point()
	var points []float64
	for j := first; j < end; j++ {
		p := free[j]
		bound, inside := p.Lower, p.ValueAt(slopeStep)
		if nearerBound(p) == objectives.UpperBound {
			bound, inside = p.Upper, p.ValueAt(1-slopeStep)
		}
		step := p.ValueAt(p.Position()+edgeStep) - p.Value
		if p.Value != 0 {
			step = min(step, maxEdgeChange*math.Abs(p.Value))
		}
		for _, value := range [perProbe]float64{bound, inside, max(p.Value-step, p.Lower), min(p.Value+step, p.Upper)} {
			points = append(points, x...)
			points[len(points)-len(x)+j] = value
		}
	}

	losses := make([]float64, perProbe*(end-first))
	o.NewEvaluator().EvaluateBatch(points, losses, nil)
	var probes []probe
	for own := range slices.Chunk(losses, perProbe) {
		probes = append(probes, probe{onBound: own[0], offBound: own[1], below: own[2], above: own[3]})
	}
	return probes
}
