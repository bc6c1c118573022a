package diagnose

// This file estimates standard errors, and withholds those that the search's own record contradicts.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
)

const (
	// plausibleErrors is how many standard errors from the estimate a near-best
	// point may lie: about the reach of a 95% interval.
	plausibleErrors = 2

	// curvatureSlack allows for a basin that is not quite quadratic.
	curvatureSlack = 1.25
)

// covariance adds up the outer products of the shifts that each independent part
// of the errors would cause in the inner parameters.
func (d *Diagnosis) covariance(near *linear.Fit) *mat.SymDense {
	var shocks [][]float64
	if d.Classical {
		shocks = near.IndependentShocks()
	} else {
		shocks = linear.NewNoise(near, d.Targets).MovingShocks()
	}
	n := len(near.Inner())
	covariance := mat.NewSymDense(n, nil)
	for _, shock := range shocks {
		covariance.SymRankOne(covariance, 1, mat.NewVecDense(n, near.Shift(shock)))
	}
	return covariance
}

func (d *Diagnosis) estimateErrors(near *linear.Fit, unidentified []int) {
	if len(near.Inner()) == 0 {
		return
	}
	covariance := d.covariance(near)
	free := d.Parameters.Free()
	var kept []int // rows of the covariance
	for i, j := range near.Inner() {
		standardError := math.Sqrt(covariance.At(i, i))
		isMeaningful := standardError > 0 && !math.IsInf(standardError, 1) && !slices.Contains(unidentified, j)
		if !isMeaningful {
			continue
		}
		if d.contradicts(j, free[j].Value, standardError) {
			d.Withheld = append(d.Withheld, free[j].Name)
			continue
		}
		kept = append(kept, i)
		d.Names = append(d.Names, free[j].Name)
		d.StandardErrors = append(d.StandardErrors, standardError)
	}
	for a, i := range kept {
		row := make([]float64, len(kept))
		for b, j := range kept {
			correlation := covariance.At(i, j) / d.StandardErrors[a] / d.StandardErrors[b]
			row[b] = min(max(correlation, -1), 1)
		}
		d.Correlations = append(d.Correlations, row)
	}
}

// contradicts reports whether some near-best start has the jth free parameter
// further from its value than a standard error allows.
//
// An unsettled start may just be on its way down. In a quadratic basin with n
// observations, a loss that is a share δ above the best lies up to √(nδ) standard
// errors out, so only a start beyond that counts.
func (d *Diagnosis) contradicts(j int, value, standardError float64) bool {
	n := float64(d.observations())
	return slices.ContainsFunc(d.nearBest(), func(start search.Start) bool {
		allowed := float64(plausibleErrors)
		if !start.Settled {
			allowed = max(allowed, curvatureSlack*math.Sqrt(n*d.excess(start.Loss)))
		}
		return math.Abs(start.X[j]-value) > allowed*standardError
	})
}
