package objectives_test

import (
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

// At a = 2 the TFR misses by 1, 0 and −4. The weights of the three steps are 1, 2 and 2 × 3.
func TestWeightsThatOverlapMultiply(t *testing.T) {
	o, err := define(t, definition{
		Targets: targets{{Series: data.TFR, Scale: model.Linear}},
		Weights: weights{{Time: data.Time{From: 2005, To: 2015}, Value: 2}, {Time: data.Year(2012), Value: 3}},
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	loss := o.NewEvaluator().Evaluate([]float64{2}, nil)
	testenv.Near(t, "the loss", 1e-12, []float64{loss}, []float64{(1 + 6*16.0) / 9})
}
