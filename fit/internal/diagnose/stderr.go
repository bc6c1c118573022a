package fit

// This file estimates standard errors, and withholds those that the search's own record contradicts.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/objectives"
)

// The values of Spec.StandardErrors.
const (
	sandwichErrors  = "sandwich"
	classicalErrors = "classical"
)

const (
	// plausibleErrors is how many standard errors from the estimate a near-best
	// point may lie: about the reach of a 95% interval.
	plausibleErrors = 2

	// curvatureSlack allows for a basin that is not quite quadratic.
	curvatureSlack = 1.25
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

// covariance adds up the outer products of the shifts that each independent part
// of the errors would cause in the inner parameters.
func (r *Result) covariance(near *linear.Fit) *mat.SymDense {
	var shocks [][]float64
	if r.Spec.StandardErrors == classicalErrors {
		shocks = near.IndependentShocks()
	} else {
		shocks = linear.NewNoise(near, r.Targets).Shocks
	}
	n := len(near.Inner())
	covariance := mat.NewSymDense(n, nil)
	for _, shock := range shocks {
		covariance.SymRankOne(covariance, 1, mat.NewVecDense(n, near.Shift(shock)))
	}
	return covariance
}

func (r *Result) estimateErrors(near *linear.Fit, unidentified []int) {
	if len(near.Inner()) == 0 {
		return
	}
	covariance := r.covariance(near)
	free := r.Parameters.Free()
	t := &r.Trust
	var kept []int // rows of the covariance
	for i, j := range near.Inner() {
		standardError := math.Sqrt(covariance.At(i, i))
		isMeaningful := standardError > 0 && !math.IsInf(standardError, 1) && !slices.Contains(unidentified, j)
		if !isMeaningful {
			continue
		}
		if r.contradicts(j, free[j].Value, standardError) {
			t.Withheld = append(t.Withheld, free[j].Name)
			continue
		}
		kept = append(kept, i)
		t.Names = append(t.Names, free[j].Name)
		t.StandardErrors = append(t.StandardErrors, standardError)
	}
	for a, i := range kept {
		row := make([]float64, len(kept))
		for b, j := range kept {
			correlation := covariance.At(i, j) / t.StandardErrors[a] / t.StandardErrors[b]
			row[b] = min(max(correlation, -1), 1)
		}
		t.Correlations = append(t.Correlations, row)
	}
}

// contradicts reports whether some near-best start has the jth free parameter
// further from its value than a standard error allows.
//
// An unsettled start may just be on its way down. In a quadratic basin with n
// observations, a loss that is a share δ above the best lies up to √(nδ) standard
// errors out, so only a start beyond that counts.
func (r *Result) contradicts(j int, value, standardError float64) bool {
	n := float64(r.observations())
	return slices.ContainsFunc(r.nearBest(), func(start search.Start) bool {
		allowed := float64(plausibleErrors)
		if !start.Settled {
			allowed = max(allowed, curvatureSlack*math.Sqrt(n*r.excess(start.Loss)))
		}
		return math.Abs(start.X[j]-value) > allowed*standardError
	})
}
