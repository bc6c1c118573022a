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
	for _, p := range parameters() {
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

func TestTimeShareSolvesItsEquation(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var solver timeShare
	for range 5000 {
		epsilon, s := 0.05+2*rng.Float64(), 1/(1+math.Exp(24*rng.Float64()-6))
		testenv.Near(t, "s", 1e-10, []float64{solver.solve(epsilon, epsilon*math.Log(s)-math.Log1p(-s))}, []float64{s})
	}
}

func TestIncomeFloorIsBelowIncome(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		h, resources, alpha := 2*rng.Float64(), math.Exp(20*rng.Float64()-5), rng.Float64()
		if floor, income := incomeFloor(h, resources, alpha), math.Pow(h, alpha)*math.Pow(resources, 1-alpha); floor > income*(1+1e-12) {
			t.Fatalf("floor %v is above income %v", floor, income)
		}
	}
}

func TestEveryDescribedSeriesIsAnOutput(t *testing.T) {
	var described, written []string
	for _, s := range series() {
		described = append(described, s.Name)
	}
	for _, o := range outputs {
		written = append(written, o.series)
	}
	slices.Sort(described)
	slices.Sort(written)
	if !slices.Equal(described, slices.Compact(written)) {
		t.Errorf("described %v, written %v", described, written)
	}
}
