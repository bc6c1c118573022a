package baseline

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/builtin"
	"github.com/cohortfit/cohortfit/data/source"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/cohort"
	"github.com/cohortfit/cohortfit/model/coupled"
)

// The baseline takes these parameters, and the first two may change over time. It has the others' defaults built in.
var (
	changing = []string{"tau", "gamma"}
	constant = []string{"epsilon", "rho", "a_star", "theta", "education0"}
)

var parameters = coupled.Model{}.Describe().Parameters

func TestTheThesisRunsAsInTheReference(t *testing.T) {
	input, err := builtin.Input("thesis")
	if err != nil {
		t.Fatal(err)
	}
	datasets, err := source.Load(t.Context(), []source.Input{input}, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := model.Settings{Steps: 20, Options: map[string]string{"accounting": "thesis"}}
	compare(t, datasets[0], settings, nil)
}

func TestACountryRunsAsInTheReference(t *testing.T) {
	for name, migrants := range map[string]float64{"closed": 0, "immigration": 300, "exodus": -1500} {
		t.Run(name, func(t *testing.T) {
			c := madeUpCountry(migrants)
			compare(t, c.dataset(), model.Settings{Steps: c.Steps}, c)
		})
	}
}

// compare runs both models at drawn points. With no country, the baseline uses its own copy of the thesis's data.
func compare(t *testing.T, d *data.Dataset, settings model.Settings, c *country) {
	t.Helper()
	// A rate near zero is a difference of larger numbers, and keeps their error.
	const draws, tolerance, smallRate = 40, 1e-9, 0.01

	reference, err := coupled.Model{}.Prepare(d, settings)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	var points []point
	var wanted []*data.Dataset
	for range draws {
		values := draw(rng, len(reference.Steps))
		if out, feasible := reference.Simulate(values); feasible {
			points = append(points, pointOf(values))
			wanted = append(wanted, reference.Label(d.Place, out))
		}
	}
	if len(points) < draws/2 {
		t.Fatalf("only %d of %d draws are feasible", len(points), draws)
	}

	outputs := runBaseline(t, request{Country: c, Points: points})
	for i, want := range wanted {
		for step, time := range reference.Steps {
			for column, k := range columns(time) {
				got := outputs[i][step][column]
				value, found := want.Value(k)
				agrees := found && math.Abs(got-value) <= tolerance*max(math.Abs(value), smallRate)
				if !agrees {
					t.Fatalf("%s is %v in the baseline but %v in the reference, at %v", k, got, value, points[i][step])
				}
			}
		}
	}
}

// draw returns a row for each step, within the bounds. A quarter of the draws keep ε at 1, which has its own branch.
func draw(rng *rand.Rand, steps int) model.Values {
	keepsEpsilon := rng.IntN(4) == 0
	values := make(model.Values, steps)
	for _, p := range parameters {
		within := func() float64 { return p.Lower + rng.Float64()*(p.Upper-p.Lower) }
		first, last := p.Default, p.Default
		switch {
		case p.Name == "epsilon" && keepsEpsilon:
		case slices.Contains(changing, p.Group()):
			first, last = within(), within()
		case slices.Contains(constant, p.Group()):
			first = within()
			last = first
		}
		for t := range values {
			values[t] = append(values[t], first+(last-first)*float64(t)/float64(steps))
		}
	}
	return values
}

// columns names the baseline's outputs for a step.
func columns(step data.Time) []data.Key {
	keys := []data.Key{{Series: data.TFR, Time: step}}
	for _, series := range []string{data.ASFR, data.ASFRShare} {
		for i := range cohort.FertileGroups {
			keys = append(keys, data.Key{Series: series, Age: cohort.Age(cohort.FirstAdult + i), Time: step})
		}
	}
	return append(keys,
		data.Key{Series: data.Population, Time: data.Year(step.To)},
		data.Key{Series: "technology_growth", Time: step},
		data.Key{Series: "education", Time: data.Year(step.From)},
		data.Key{Series: "human_capital", Time: data.Year(step.From)},
	)
}

// A request is what testdata/simulate.py reads.
type request struct {
	Country *country
	Points  []point
}

// A point has the values of each step, by parameter or group.
type point []map[string][]float64

func pointOf(values model.Values) (steps point) {
	for _, row := range values {
		byName := map[string][]float64{}
		for i, p := range parameters {
			byName[p.Group()] = append(byName[p.Group()], row[i])
		}
		steps = append(steps, byName)
	}
	return steps
}

// runBaseline returns the outputs by point, step and column.
func runBaseline(t *testing.T, r request) (outputs [][][]float64) {
	t.Helper()
	const driver = "testdata/simulate.py"
	python := testenv.Program(t, "python3", "COHORTFIT_PYTHON")
	if exec.CommandContext(t.Context(), python, "-c", "import numpy").Run() != nil {
		testenv.Missing(t, "needs NumPy in "+python+": install it, or name another Python in COHORTFIT_PYTHON")
	}
	// This tells go test's cache what the result depends on.
	for _, script := range []string{driver, "coupled.py"} {
		if _, err := os.Stat(script); err != nil {
			t.Fatal(err)
		}
	}

	input, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), python, driver)
	command.Stdin = bytes.NewReader(input)
	command.Stderr = t.Output()
	reply, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(reply, &outputs); err != nil {
		t.Fatal(err)
	}
	return outputs
}
