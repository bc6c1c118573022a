package coupled_test

import (
	"fmt"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

// The check values come from an independent calculation of the same equations.
const tolerance = 1e-5

type values = map[string][]float64

func simulate(t *testing.T, spec fit.Spec) func(series string, age data.Age, from, to int) float64 {
	t.Helper()
	d, err := fit.Simulate(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	return func(series string, age data.Age, from, to int) float64 {
		v, _ := d.Value(data.Key{Series: series, Age: age, Time: data.Time{From: from, To: to}})
		return v
	}
}

var allAges data.Age

func TestThesisCheckValues(t *testing.T) {
	get := simulate(t, fit.Spec{Preset: "thesis"})
	for step, want := range map[int][]float64{
		0:  {2.518195, 77_022_418, 0.084332, 0.075566, 0.681261},
		1:  {2.459738, 82_092_323, 0.085658, 0.076501, 0.644659},
		4:  {2.340142, 95_720_983, 0.088666, 0.078965, 0.547278},
		9:  {2.532168, 114_882_475, 0.088625, 0.080294, 0.405622},
		19: {2.590589, 155_325_682, 0.090237, 0.085676, 0.365782},
	} {
		y := 2008 + 5*step
		testenv.Near(t, fmt.Sprint("step ", step), tolerance, []float64{
			get("tfr", allAges, y, y+5), get("population", allAges, y+5, y+5), get("technology_growth", allAges, y, y+5),
			get("education", allAges, y, y), get("human_capital", allAges, y, y),
		}, want)
	}

	get = simulate(t, fit.Spec{Preset: "thesis", Set: values{"gamma": {0.528}, "epsilon": {0.49}}})
	testenv.Near(t, "TFR at ε = 0.49", tolerance,
		[]float64{get("tfr", allAges, 2008, 2013), get("tfr", allAges, 2103, 2108)}, []float64{1.494537, 1.449867})
}

func TestThesisTables(t *testing.T) {
	for table, c := range map[int]struct{ tau, errors []float64 }{
		4: {[]float64{0.87, 0.21, 0.32, 0.30, 0.73, 0.62, 0.82}, []float64{0.0030181, 0.037221}},
		5: {[]float64{0.61, 0.25, 0.25, 0.39, 0.82, 0.77, 0.78}, []float64{0.0021840, 0.041517}},
		6: {[]float64{0.70, 0.25, 0.25, 0.30, 0.79, 0.81, 0.74}, []float64{0.0020257, 0.035392}},
		7: {[]float64{0.731, 0.250, 0.250, 0.343, 0.829, 0.857, 0.780}, []float64{0.0018656, 0.035287}},
		0: {[]float64{0.85, 0.25, 0.25, 0.33734, 0.85, 0.85, 0.85}, []float64{0.0017074}}, // the best point in the box
	} {
		r, err := fit.Run(t.Context(), fit.Spec{Preset: "thesis", Set: values{"tau": c.tau}})
		if err != nil {
			t.Fatal(err)
		}
		got := []float64{r.Loss, r.Targets[0].MAD}
		testenv.Near(t, fmt.Sprint("table ", table), 3e-5, got[:len(c.errors)], c.errors) // they have five digits
	}
}

func TestRatesCheckValues(t *testing.T) {
	spec := fit.Spec{Data: []string{testenv.Reference(t, "data/wpp2019")}, Country: "Turkey", Set: values{
		"tau": {0.3, 0.12, 0.1, 0.14, 0.22, 0.4, 0.7}, "gamma": {0.6}, "epsilon": {0.5},
		"rho": {0.5}, "a_star": {1}, "theta": {0.4}, "education0": {0.02},
	}}
	get := simulate(t, spec)
	for y, want := range map[int][]float64{
		1950: {10.604550, 0.588853, 26_629_745, 0.034265},
		1980: {5.054744, 0.256974, 69_640_644, 0.072123},
		2015: {1.442370, 0.076197, 113_780_126, 0.134386},
	} {
		testenv.Near(t, fmt.Sprint(y), tolerance, []float64{
			get("tfr", allAges, y, y+5), get("asfr", data.Age{From: 25, To: 30}, y, y+5), get("population", allAges, y+5, y+5),
		}, want[:3])
		testenv.Near(t, fmt.Sprint("g in ", y), 1.5e-5, []float64{get("technology_growth", allAges, y, y+5)}, want[3:]) // six decimals
	}
	for country, want := range map[string]float64{"Turkey": 0.7800432, "Kuwait": 1.728799} {
		spec.Country = country
		r, err := fit.Run(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Near(t, country, tolerance, []float64{r.Loss}, []float64{want})
	}
}
