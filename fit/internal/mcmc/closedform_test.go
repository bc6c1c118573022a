package mcmc

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// conjugate has the likelihood u⁸ and the prior (1−u)⁴, so its posterior is Beta(9, 5).
var conjugate = Problem{
	Starts:   [][]float64{{0.2}, {0.5}, {0.8}},
	Flattest: 0.02,
	NewDensity: func() Density {
		return func(points, likelihoods, priors []float64) {
			for i, u := range points {
				likelihoods[i] = 8 * math.Log(u)
				priors[i] = 4 * math.Log(1-u)
			}
		}
	},
}

func TestALikelihoodAndAPriorGiveTheirConjugatePosterior(t *testing.T) {
	checkQuantiles(t, sampled(t, conjugate)[0], distuv.Beta{Alpha: 9, Beta: 5}.CDF)
}

// A swap must exchange the priors along with the positions and the likelihoods.
func TestEveryWalkerKeepsTheDensitiesOfItsOwnPosition(t *testing.T) {
	r, err := begin(conjugate, Settings{Budget: LeastBudget, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	r.round(t.Context())
	likelihoods, priors := make([]float64, rungs), make([]float64, rungs)
	for _, l := range r.Ladders {
		conjugate.NewDensity()(l.Points, likelihoods, priors)
		testenv.Near(t, "likelihoods", 1e-12, l.Likelihoods, likelihoods)
		testenv.Near(t, "priors", 1e-12, l.Priors, priors)
	}
}
