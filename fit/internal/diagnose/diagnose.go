// Package diagnose says what a reader should doubt about a fit: parameters that
// a bound holds or the data does not fix, rival minima, and a plainly bad match.
// Where nothing speaks against them, it gives standard errors.
//
// All of it is cheap. It reads the search's own record, and needs the model only
// for the few evaluations of [Fit.Explore].
package diagnose

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Fit is the end of a search.
type Fit struct {
	Parameters objectives.Parameters
	Targets    []objectives.Score
	Loss       float64
	Status     search.Status
	Starts     []search.Start

	// Classical asks for standard errors that take the residuals as independent and of one size.
	Classical bool
}

// A Diagnosis is a fit whose parameters have their Bound, and what was found. fit.Trust describes the findings.
type Diagnosis struct {
	Fit
	Warnings []data.Warning

	Unidentified   [][]string
	Rivals         []search.Minimum
	Ranges         []Range
	Withheld       []string
	Names          []string
	StandardErrors []float64
	Correlations   [][]float64
}

// A Range is as in package fit.
type Range struct {
	Name         string
	Lower, Upper float64
}

func (f Fit) begin() *Diagnosis {
	f.Parameters = slices.Clone(f.Parameters)
	return &Diagnosis{Fit: f}
}

func (d *Diagnosis) warn(code warning.Code, format string, args ...any) {
	d.Warnings = append(d.Warnings, code.Newf(format, args...))
}

// Diagnose takes the objective and the search that gave the fit. around is nil if there was no time to explore.
func (f Fit) Diagnose(o *objectives.Objective, found *search.Result, around *Surroundings) *Diagnosis {
	d := f.begin()
	if o.IsFallback() {
		d.warn(warning.ReferenceModel, "The model's fast vector code does not give what its reference code gives, "+
			"as happens once an equation is edited. This fit is the reference's, and so was slower. "+
			"To regain the speed, make the same change in the vector code, as docs/development.md describes.")
	}
	d.warnOfPoorFit()
	d.warnOfCollapse()
	d.warnOfFewObservations(o.FreeLevels())
	if around == nil {
		d.guessBounds()
		d.warn(warning.Undiagnosed, "The fit was stopped, or ran out of time, before it could be checked, "+
			"so there are no standard errors, and a bound counts only where a value lies on it.")
		d.findRanges()
		return d
	}
	isAtEdge := d.findLimits(around)
	d.warnOfBreakdowns(found)

	var unidentified []int
	if near := around.near; near != nil {
		unidentified = d.findUnidentified(near)
		isSquared := o.Definition().Loss == objectives.MSE
		if isSquared && d.isAtMinimum() && !isAtEdge && near.Spare() >= linear.MinSpare {
			d.estimateErrors(near, unidentified)
		}
	}
	d.findRanges()
	d.findRivals(unidentified)
	return d
}

// isAtMinimum reports whether the fit is a local minimum, even if the search went on to look for a better one.
func (d *Diagnosis) isAtMinimum() bool {
	isTheFit := func(s search.Start) bool { return s.Settled && s.Loss <= (1+sameLoss)*d.Loss }
	return d.Status == search.Converged || d.Status == search.Budget && slices.ContainsFunc(d.Starts, isTheFit)
}

func (d *Diagnosis) warnOfBreakdowns(found *search.Result) {
	if 2*found.Infeasible > found.Evaluations {
		d.warn(warning.MostlyInfeasible,
			"The model broke down at %d of the %d points tried. Narrower bounds would waste fewer.",
			found.Infeasible, found.Evaluations)
	}
}

// findUnidentified returns the positions, among the free parameters, of those that the data does not fix.
func (d *Diagnosis) findUnidentified(near *linear.Fit) (unidentified []int) {
	free := d.Parameters.Free()
	var withoutEffect []string
	for _, set := range near.Unidentified() {
		var names []string
		for _, j := range set {
			names = append(names, free[j].Name)
		}
		unidentified = append(unidentified, set...)
		d.Unidentified = append(d.Unidentified, names)
		if len(set) == 1 {
			withoutEffect = append(withoutEffect, names[0])
			continue
		}
		d.warn(warning.Unidentified,
			"The data does not fix %s one by one: a change in one can be made up by the others. "+
				"Fix one of them with --set, or give it a --prior.", display.List(names))
	}
	if withoutEffect != nil {
		d.warn(warning.Unidentified, "The data does not fix %s: near the fitted point, a change has no effect. "+
			"Read nothing into the fitted value, or fix it with --set.", display.List(withoutEffect))
	}
	return unidentified
}
