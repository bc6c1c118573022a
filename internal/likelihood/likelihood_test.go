package likelihood

import (
	"math"
	"testing"
)

func TestHalvingALossRaisesTheLikelihoodByTheTextbookRatio(t *testing.T) {
	// With the errors' size at its best, ten normal errors give (1/2)^(−5), and ten of Laplace's (1/2)^(−10).
	for errors, want := range map[Errors]float64{Normal: 32, Laplace: 1024} {
		l := errors.Over(10)
		ratio := math.Exp(l.Log(math.Log(0.1)) - l.Log(math.Log(0.2)))
		if math.Abs(ratio/want-1) > 1e-12 || math.Abs(l.Loss(l.Log(math.Log(0.1)))-0.1) > 1e-12 {
			t.Errorf("the ratio is %g, not %g", ratio, want)
		}
	}
}

func TestAPriorCostsAFitWhatItCostsThePosterior(t *testing.T) {
	const n, loss = 10_000, 0.3
	prior := Prior{Centre: 2, Width: 0.5}
	l := Normal.Over(n)
	penalised := loss + Normal.Sum([]float64{Normal.Penalty(prior, 3, loss, n)})
	inFit := l.Log(math.Log(penalised)) - l.Log(math.Log(loss))
	if inPosterior := prior.LogDensity(3); inPosterior != -2 || math.Abs(inFit-inPosterior) > 1e-3 {
		t.Errorf("two widths cost %g and %g, not −2", inFit, inPosterior)
	}
}
