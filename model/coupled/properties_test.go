package coupled

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/builtin"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
)

func thesisData(t testing.TB) *data.Dataset {
	t.Helper()
	input, err := builtin.Input("thesis")
	if err != nil {
		t.Fatal(err)
	}
	datasets, err := source.Load(t.Context(), []source.Input{input}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return datasets[0]
}

func thesisCase(t testing.TB, choice string, steps int) *model.Case {
	t.Helper()
	c, err := Model{}.Prepare(thesisData(t), model.Settings{Steps: steps, Options: map[string]string{accounting: choice}})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// draw returns parameter values within the bounds, a fifth of them on one.
func draw(rng *rand.Rand) []float64 {
	var row []float64
	for _, p := range described {
		u := min(max(1.25*rng.Float64()-0.125, 0), 1)
		row = append(row, p.Lower+u*(p.Upper-p.Lower))
	}
	return row
}

func fullSimulator(c *model.Case) model.Simulator {
	return c.NewSimulator(slices.Repeat([]bool{true}, len(c.Outputs)))
}

func TestFiniteOrInfeasibleWhateverCameBefore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, choice := range []string{ratesAccounting, thesisAccounting} {
		c := thesisCase(t, choice, 20)
		reused, feasible := fullSimulator(c), 0
		out, fresh := make([]float64, len(c.Outputs)), make([]float64, len(c.Outputs))
		for range 1000 {
			values := model.Values{draw(rng), draw(rng)}[:1+rng.IntN(2)]
			if !reused.Simulate(values, out) {
				continue
			}
			feasible++
			if i := slices.IndexFunc(out, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }); i >= 0 {
				t.Fatalf("%s is %v at %v", c.Outputs[i], out[i], values)
			}
			if !fullSimulator(c).Simulate(values, fresh) || !slices.Equal(out, fresh) {
				t.Fatalf("an earlier run changed the output at %v", values)
			}
		}
		if feasible < 500 {
			t.Errorf("%s: only %d of 1000 draws are feasible", choice, feasible)
		}
	}
}

func TestEpsilonNearOneMeetsTheClosedForm(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	c := thesisCase(t, ratesAccounting, 5)
	epsilon, subsistence := position("epsilon"), position("subsistence")
	closed, near := make([]float64, len(c.Outputs)), make([]float64, len(c.Outputs))
	for range 200 {
		row := draw(rng)
		row[epsilon], row[subsistence] = 1, 0
		fullSimulator(c).Simulate(model.Values{row}, closed)
		row[epsilon] = 1 - 1e-11
		fullSimulator(c).Simulate(model.Values{row}, near)
		testenv.Near(t, "outputs", 1e-5, near, closed)
	}
}

func TestTimeOnChildrenSolvesItsEquation(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		epsilon := 0.05 + 2*rng.Float64()
		gamma := 0.02 + 0.96*rng.Float64()
		qualityPerPrice := math.Exp(12*rng.Float64() - 8)
		s := timeOnChildren(gamma, epsilon, qualityPerPrice)

		// The first-order condition, without its logarithms.
		got := math.Pow(s, epsilon) / (1 - s)
		want := gamma / (1 - gamma) * math.Pow(qualityPerPrice, 1-epsilon)
		testenv.Near(t, "s^ε/(1−s)", 1e-10, []float64{got}, []float64{want})
	}
}

func TestEverySeriesHasFiguresAndANameOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for _, s := range allSeries {
		if seen[s.Name] || s.total == nil && s.parts == nil {
			t.Errorf("%s is listed twice, or has neither a total nor parts", s.Name)
		}
		seen[s.Name] = true
	}
}
