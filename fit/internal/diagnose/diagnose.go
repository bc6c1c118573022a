package fit

// This file says what a reader should doubt about a result. All of it is cheap:
// it uses the search's own record, and a few evaluations around the fitted point.

import (
	"context"
	"slices"

	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/objectives"
)

// Trust is what can cheaply be said of how firmly the data fixes a fit.
type Trust struct {
	// Unidentified lists sets of parameters. One on its own has no effect at the
	// fitted point; several can make up for each other exactly.
	Unidentified [][]string `json:"unidentified,omitempty"`

	// Rivals are other points at which starts settled, with nearly the same loss
	// but other values of the free parameters.
	Rivals []search.Minimum `json:"rivals,omitempty"`

	// Ranges has an entry for each free parameter, or none if the search had no starts to compare.
	Ranges []Range `json:"ranges,omitempty"`

	// Withheld names the parameters whose standard errors a near-best start contradicts.
	// They are not among Names, unless the result was stored without this list.
	Withheld []string `json:"withheld,omitempty"`

	// Names are the parameters for which a standard error means something: those
	// of a squared loss that are identified and off their bounds. Spec.StandardErrors
	// says what the errors assume.
	Names          []string    `json:"names,omitempty"`
	StandardErrors []float64   `json:"standard_errors,omitempty"`
	Correlations   [][]float64 `json:"correlations,omitempty"`
}

func (r *Result) warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, warning(code, format, args...))
}

// The surroundings are all that the diagnostics need of the model.
type surroundings struct {
	bottom search.Minimum // of the fitted point's basin
	probes []probe        // around that
	near   *linear.Fit    // nil if the model breaks down beside the fitted point
}

func (r *Result) explore(ctx context.Context, o *objectives.Objective) *surroundings {
	around := &surroundings{bottom: r.bottomOfBasin(ctx, o)}
	ended := r.Parameters.At(around.bottom.X).Free()
	if r.Spec.ModelCommand == "" { // one batch fills the vector lanes
		around.probes = probeAround(o, ended, 0, len(ended))
		around.near = linear.At(o, r.Parameters)
		return around
	}
	around.probes = make([]probe, len(ended))
	parallel.For(r.Spec.Workers, 1+len(ended), func(_, task int) {
		if task == 0 {
			around.near = linear.At(o, r.Parameters)
		} else {
			around.probes[task-1] = probeAround(o, ended, task-1, task)[0]
		}
	})
	return around
}

// diagnose fills in the result's Trust, and adds the warnings that go with it.
// around is nil if there was no time to explore.
func (r *Result) diagnose(o *objectives.Objective, found *search.Result, around *surroundings) {
	if o.IsFallback() {
		r.warn("reference-model", "The model's fast vector code does not give what its reference code gives, "+
			"as happens once an equation is edited. This fit is the reference's, and so was slower. "+
			"To regain the speed, make the same change in the vector code, as docs/development.md describes.")
	}
	r.warnOfPoorFit()
	r.warnOfCollapse()
	r.warnOfFewObservations(o.FreeLevels())
	if around == nil {
		r.guessBounds()
		r.warn("undiagnosed", "The model is too slow for the fit to be checked in the time that was left, "+
			"so there are no standard errors, and a bound counts only where a value lies on it.")
		r.findRanges()
		return
	}
	isAtEdge := r.findLimits(around)
	r.warnOfBreakdowns(found)

	var unidentified []int
	if near := around.near; near != nil {
		unidentified = r.findUnidentified(near)
		if r.Spec.Loss == objectives.MSE && r.isAtMinimum() && !isAtEdge && near.Spare() >= linear.MinSpare {
			r.estimateErrors(near, unidentified)
		}
	}
	r.findRanges()
	r.findRivals(unidentified)
}

// isAtMinimum reports whether the fit is a local minimum, even if the search went on to look for a better one.
func (r *Result) isAtMinimum() bool {
	isTheFit := func(s search.Start) bool { return s.Settled && s.Loss <= (1+sameLoss)*r.Loss }
	return r.Status == search.Converged || r.Status == search.Budget && slices.ContainsFunc(r.Starts, isTheFit)
}

func (r *Result) warnOfBreakdowns(found *search.Result) {
	if 2*found.Infeasible > found.Evaluations {
		r.warn("mostly-infeasible",
			"The model broke down at %d of the %d points tried. Narrower bounds would waste fewer.",
			found.Infeasible, found.Evaluations)
	}
}

// findUnidentified returns the positions, among the free parameters, of those that the data does not fix.
func (r *Result) findUnidentified(near *linear.Fit) (unidentified []int) {
	free := r.Parameters.Free()
	var withoutEffect []string
	for _, set := range near.Unidentified() {
		var names []string
		for _, j := range set {
			names = append(names, free[j].Name)
		}
		unidentified = append(unidentified, set...)
		r.Trust.Unidentified = append(r.Trust.Unidentified, names)
		if len(set) == 1 {
			withoutEffect = append(withoutEffect, names[0])
			continue
		}
		r.warn("unidentified", "The data does not fix %s one by one: a change in one can be made up by the others. "+
			"Fix one of them with --set, or give it a --prior.", display.List(names))
	}
	if withoutEffect != nil {
		r.warn("unidentified", "The data does not fix %s: near the fitted point, a change has no effect. "+
			"Read nothing into the fitted value, or fix it with --set.", display.List(withoutEffect))
	}
	return unidentified
}
