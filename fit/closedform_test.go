package fit_test

// The answers in this file are worked out by hand, on models too simple to need reference files.

import (
	"math"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

// continuing is a regression that runs to the year it is asked for, with observations or without.
type continuing struct{ regression }

func (m continuing) Prepare(_ *data.Dataset, s model.Settings) (*model.Case, error) {
	return m.regression.Prepare(m.spec(make([]float64, s.To-1700)...).Dataset, s)
}

// The six fitted years lie 0.02 above and below 1 in turn, in logarithms. The gap moves by 0.04 a year,
// which the base error of 0.03 makes 0.05. So h years on, the 80% band is −0.02 × 0.8ʰ ± 1.2816 × 0.05 √h.
func TestAHoldoutCoversWhatLiesBetweenBothEdgesOfItsBand(t *testing.T) {
	at := func(h int, z float64) float64 {
		return math.Exp(-0.02*math.Pow(0.8, float64(h)) + z*0.05*math.Sqrt(float64(h)))
	}
	above, below := math.Exp(0.02), math.Exp(-0.02)
	y := []float64{above, below, above, below, above, below}
	var lower, upper []float64
	for i, z := range []float64{1.2, -1.2, 1.4, 3, -1.4} { // two within, two above, and one below
		y = append(y, at(i+1, z))
		lower = append(lower, at(i+1, -1.2816))
		upper = append(upper, at(i+1, 1.2816))
	}
	m := constant(0.5, 2)
	spec := m.spec(y...)
	spec.Custom = continuing{m}
	spec.Targets = []model.Target{{Series: "y", Scale: model.Log}}
	spec.Holdout, spec.To = 1706, 1711

	r := fitted(t, spec)
	if len(r.Holdout) != 1 {
		t.Fatalf("the scores are %v, with the warnings %v", r.Holdout, r.Warnings)
	}
	var gotLower, gotUpper []float64
	for _, p := range r.Holdout[0].Points {
		gotLower = append(gotLower, p.Lower)
		gotUpper = append(gotUpper, p.Upper)
	}
	testenv.Near(t, "the lower edge", 1e-6, gotLower, lower)
	testenv.Near(t, "the upper edge", 1e-6, gotUpper, upper)
	testenv.Near(t, "coverage", 1e-12, []float64{r.Holdout[0].Coverage}, []float64{2.0 / 5})
}

// In logarithms this is a straight line over x = −2 … 2, whose intercept is the level. The errors are orthogonal to
// both, so the slope's variance is s²/Σx², with s² = 0.001/(5 − 2) and Σx² = 10.
func TestAFreeLevelTakesADegreeOfFreedomFromTheStandardErrors(t *testing.T) {
	m := regression{
		parameters: []model.Parameter{{Name: "slope", Default: 0.5, Lower: 0, Upper: 1}},
		curve:      func(b []float64, i int) float64 { return math.Exp(b[0] * float64(i-2)) },
	}
	var y []float64
	for i, e := range []float64{0.01, -0.02, 0, 0.02, -0.01} {
		y = append(y, 100*m.curve([]float64{0.3}, i)*math.Exp(e))
	}
	spec := m.spec(y...)
	spec.Targets = []model.Target{{Series: "y", Scale: model.Log, FreeLevel: true}}
	spec.StandardErrors = "classical"
	r := fitted(t, spec)
	testenv.Near(t, "the slope", 1e-6, r.Parameters.Point(), []float64{0.3})
	testenv.Near(t, "its standard error", 1e-6, r.Trust.StandardErrors, []float64{0.01 / math.Sqrt(3)})
}
