package objectives

import (
	"math"

	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A Prior pulls free parameters towards a centre. A parameter that lies one
// width from it adds as much to the loss as an average observation does, so
// that the width acts as a standard deviation whatever the loss's units.
type Prior struct {
	Name   string  `json:"name"` // a group, a parameter or a knot
	Centre float64 `json:"centre"`
	Width  float64 `json:"width"`
}

type boundPrior struct {
	Prior
	coordinate int
}

func bindPriors(priors []Prior, ps Parameters) ([]boundPrior, error) {
	var bound []boundPrior
	for _, prior := range priors {
		if _, err := ps.Match(prior.Name); err != nil {
			return nil, err
		}
		coordinates, err := ps.Free().Match(prior.Name)
		if err != nil {
			return nil, refuse.Errorf("%s has a prior but is fixed: free it with --free %s, or drop the prior", prior.Name, prior.Name)
		}
		if !(prior.Width > 0) || !(math.Abs(prior.Centre)+prior.Width < math.Inf(1)) {
			return nil, refuse.Errorf("the prior of %s has centre %g and width %g: give finite numbers, and a positive width",
				prior.Name, prior.Centre, prior.Width)
		}
		for _, j := range coordinates {
			bound = append(bound, boundPrior{prior, j})
		}
	}
	return bound, nil
}

func (p boundPrior) residual(x []float64, lossPerObservation float64, loss Loss) float64 {
	if loss == MSE {
		lossPerObservation = math.Sqrt(lossPerObservation)
	}
	return lossPerObservation * (x[p.coordinate] - p.Centre) / p.Width
}
