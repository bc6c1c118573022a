package fit

import (
	"github.com/cohortfit/cohortfit/fit/internal/diagnose"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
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

// A Range runs from the least to the greatest value that a free parameter has at
// the fitted point, and at the ends of the starts whose loss is within 10% of the
// best. It is what the search came across, and no confidence interval.
type Range struct {
	Name  string  `json:"name"`
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`
}

// The values of Spec.StandardErrors.
const (
	sandwichErrors  = "sandwich"
	classicalErrors = "classical"
)

// errorEstimator checks the spec's choice. It spells the default as nothing, so
// that naming it does not make one fit pass for another.
func (s Spec) errorEstimator() (string, error) {
	switch s.StandardErrors {
	case "", sandwichErrors:
		return "", nil
	case classicalErrors:
		if s.Loss != objectives.MSE {
			return "", refuse.Errorf("classical standard errors need a squared loss: " +
				"use --loss mse, or leave out --standard-errors")
		}
		return classicalErrors, nil
	}
	return "", refuse.Unknown("kind of standard errors", s.StandardErrors, []string{sandwichErrors, classicalErrors})
}

// forDiagnosis returns what package diagnose reads of a result.
func (r *Result) forDiagnosis() diagnose.Fit {
	return diagnose.Fit{
		Parameters: r.Parameters,
		Targets:    r.Targets,
		Loss:       r.Loss,
		Status:     r.Status,
		Starts:     r.Starts,
		Classical:  r.Spec.StandardErrors == classicalErrors,
	}
}

// addDiagnosis replaces the result's Trust.
func (r *Result) addDiagnosis(d *diagnose.Diagnosis) {
	r.Parameters = d.Parameters
	r.Warnings = append(r.Warnings, d.Warnings...)
	r.Trust = Trust{
		Unidentified:   d.Unidentified,
		Rivals:         d.Rivals,
		Withheld:       d.Withheld,
		Names:          d.Names,
		StandardErrors: d.StandardErrors,
		Correlations:   d.Correlations,
	}
	for _, found := range d.Ranges {
		r.Trust.Ranges = append(r.Trust.Ranges, Range(found))
	}
}

// upgrade adds to a result that was stored without Bounds, Ranges and Withheld
// what follows from its own record. It takes nothing away.
func (r *Result) upgrade() {
	free := r.Parameters.Free()
	if len(free) == 0 || free[0].Bound != "" {
		return
	}
	stored := r.Trust
	r.addDiagnosis(r.forDiagnosis().Upgrade(stored.Names, stored.StandardErrors))
	stored.Ranges = r.Trust.Ranges
	stored.Withheld = r.Trust.Withheld
	r.Trust = stored
}
