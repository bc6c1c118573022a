package objectives_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/objectives"
)

func TestMeasure(t *testing.T) {
	// The misses are 1, 0 and −4. The observed mean is 3 and the variance 14/3.
	m := objectives.Measure([]objectives.Point{{Observed: 1, Fitted: 2}, {Observed: 2, Fitted: 2}, {Observed: 6, Fitted: 2}})
	testenv.Near(t, "metrics", 1e-12,
		[]float64{float64(m.N), m.MSE, m.MAD, m.RMSE, *m.MAPE, *m.R2, m.Theil.Bias, m.Theil.Variation},
		[]float64{3, 17.0 / 3, 5.0 / 3, math.Sqrt(17.0 / 3), 500.0 / 9, -3.0 / 14, 3.0 / 17, 14.0 / 17})
}

func TestMetricsWithoutMeaningAreAbsent(t *testing.T) {
	if m := objectives.Measure(make([]objectives.Point, 2)); m.MAPE != nil || m.R2 != nil || m.Theil != nil {
		t.Errorf("a perfect fit of zeros has %+v", m)
	}
}

func TestTheilSharesSumToOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		points := make([]objectives.Point, 1+random.IntN(9))
		for i := range points {
			points[i] = objectives.Point{Observed: random.NormFloat64(), Fitted: random.Float64()}
		}
		u := objectives.Measure(points).Theil
		if min(u.Bias, u.Variation, u.Covariation) < 0 || !(math.Abs(u.Bias+u.Variation+u.Covariation-1) < 1e-12) {
			t.Fatalf("the shares for %v are %+v", points, u)
		}
	}
}

func TestScoreByAge(t *testing.T) {
	o, err := define(t, definition{Targets: targets{{Series: "population_by_age"}}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	out, err := objectives.Simulate(o.Definition().Case, o.Definition().Parameters)
	if err != nil {
		t.Fatal(err)
	}
	s := o.Score(out)[0]
	testenv.Near(t, "MAD of all, young and old", 1e-12, []float64{s.MAD, s.ByAge[0].MAD, s.ByAge[1].MAD}, []float64{3, 2, 4})
}
