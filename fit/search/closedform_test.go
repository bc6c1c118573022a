package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
)

// Each residual is x, plus normal noise that is η = 10⁻⁸ of the start's size. So the step is √η of that size.
func TestTheDifferenceStepIsTheRootOfTheNoise(t *testing.T) {
	const residuals, start, eta = 2000, 0.25, 1e-8
	noisy := func(x []float64) []float64 {
		rng := rand.New(rand.NewPCG(1, math.Float64bits(x[0])))
		r := make([]float64, residuals)
		for i := range r {
			r[i] = x[0] + eta*start*rng.NormFloat64()
		}
		return r
	}
	p := startingAt(problemOf(residuals, noisy, Bound{Lower: 0, Upper: 1}), start)
	d, method, err := begin(p, LeastSquares{Starts: 1}, Settings{Budget: 1000})
	if err != nil {
		t.Fatal(err)
	}
	method.round(d)
	// The estimate has a standard error under 1%.
	testenv.Near(t, "the step", 0.05, []float64{d.RelativeStep}, []float64{math.Sqrt(eta)})
}
