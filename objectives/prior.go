package objectives

import (
	"math"

	"github.com/cohortfit/cohortfit/internal/likelihood"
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

// A boundPrior is a Prior on one coordinate of the search.
type boundPrior struct {
	likelihood.Prior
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
			return nil, refuse.Errorf("%s has a prior but is fixed: free it with --free %s, or drop the prior",
				prior.Name, prior.Name)
		}
		if !isFinite(prior.Centre) || !isFinite(prior.Width) || prior.Width <= 0 {
			return nil, refuse.Errorf(
				"the prior of %s has centre %g and width %g: give finite numbers, and a positive width",
				prior.Name, prior.Centre, prior.Width)
		}
		density := likelihood.Prior{Centre: prior.Centre, Width: prior.Width}
		for _, j := range coordinates {
			bound = append(bound, boundPrior{Prior: density, coordinate: j})
		}
	}
	return bound, nil
}

// withPriors completes the loss of the observations, and fills in the residuals of the priors.
func (o *Objective) withPriors(loss float64, x, penalties []float64) float64 {
	if len(o.priors) > 0 {
		for i, prior := range o.priors {
			penalties[i] = o.errors.Penalty(prior.Prior, x[prior.coordinate], loss, len(o.terms))
		}
		loss += o.errors.Sum(penalties[:len(o.priors)])
	}
	if math.IsNaN(loss) {
		return math.Inf(1)
	}
	return loss
}
