package objectives_test

import (
	"math"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// In toy, the TFR is a, and b.young and b.old count the women. It breaks down if a is over 6.
var toy = model.Description{
	Parameters: []model.Parameter{
		{Name: "a", Default: 2, Lower: 1, Upper: 5, Log: true, Max: 9},
		{Name: "b.young", Default: 10, Upper: 50},
		{Name: "b.old", Default: 20, Upper: 50},
	},
	Series: []model.Series{{Name: data.TFR}, {Name: data.Population, StartGiven: true}, {Name: data.Births}},
}

func toyCase() *model.Case {
	c := new(model.Case)
	for year := 2000; year < 2015; year += 5 {
		step := data.Time{From: year, To: year + 5}
		c.Steps = append(c.Steps, step)
		c.Outputs = append(c.Outputs,
			data.Key{Series: data.TFR, Time: step},
			data.Key{Series: data.Population, Time: data.Year(year)},
			data.Key{Series: data.Population, Sex: data.Female, Age: data.Age{To: 50}, Time: data.Year(year)},
			data.Key{Series: data.Population, Sex: data.Female, Age: data.Age{From: 50, To: data.OpenEnd}, Time: data.Year(year)},
			data.Key{Series: data.Births, Time: step})
	}
	c.NewSimulator = func([]bool) model.Simulator {
		return model.SimulatorFunc(func(values model.Values, out []float64) bool {
			for t := range c.Steps {
				v := values.At(t)
				copy(out[5*t:], []float64{v[0], v[1] + v[2], v[1], v[2], 0})
			}
			return values.At(0)[0] <= 6
		})
	}
	return c
}

// define frees a. The observed TFRs are 1, 2 and 6. After the start, only 2005 has a population: 40, with 12 and 24 women.
func define(t *testing.T, d objectives.Definition, k knots) (*objectives.Objective, error) {
	t.Helper()
	d.Model, d.Case = toy, toyCase()
	var observations []data.Observation
	for cell, value := range map[int]float64{0: 1, 5: 2, 10: 6, 1: 1000, 6: 40, 7: 12, 8: 24} {
		observations = append(observations, data.Observation{Key: d.Case.Outputs[cell], Value: value})
	}
	d.Data = data.New(data.Place{Name: "Toyland"}, observations)
	var err error
	if d.Parameters, err = objectives.Resolve(toy, d.Case, model.Preset{}, choices{Free: free{{Name: "a"}}, Knots: k}); err != nil {
		t.Fatal(err)
	}
	return objectives.New(d)
}

type (
	definition = objectives.Definition
	targets    = []model.Target
	weights    = []objectives.Weight
	priors     = []objectives.Prior
)

var tfr = targets{{Series: data.TFR}}

func TestLoss(t *testing.T) {
	// At a = 2 the TFR misses by 1, 0 and −4, and its observed mean is 3.
	const mse, mad = 17.0 / 3 / 9, 5.0 / 3 / 3
	ln2, ln3 := math.Log(2), math.Log(3)
	prior := priors{{Name: "a", Centre: 3, Width: 0.5}}
	for name, c := range map[string]struct {
		definition
		want float64
	}{
		"mse":            {definition{Targets: tfr}, mse},
		"mad":            {definition{Targets: tfr, Loss: objectives.MAD}, mad},
		"linear":         {definition{Targets: targets{{Series: "tfr", Scale: model.Linear}}}, 17.0 / 3},
		"log":            {definition{Targets: targets{{Series: "tfr", Scale: model.Log}}}, (ln2*ln2 + ln3*ln3) / 3},
		"average":        {definition{Targets: targets{{Series: "tfr", Average: true}}}, 1.0 / 9},
		"start left out": {definition{Targets: targets{{Series: "population"}}}, 100.0 / 1600},
		"by age":         {definition{Targets: targets{{Series: "population_by_age"}}}, (4.0 + 16) / 2 / (18 * 18)},
		"weighted":       {definition{Targets: targets{{Series: "tfr", Weight: 3}, {Series: "population", Weight: 2}}}, 3*mse + 2.0/16},
		"weighted mad":   {definition{Targets: targets{{Series: "tfr", Weight: 3}}, Loss: objectives.MAD}, 3 * mad},
		"only scored":    {definition{Targets: targets{{Series: "tfr"}, {Series: "population", ScoreOnly: true}}}, mse},
		"a heavy year":   {definition{Targets: tfr, Weights: weights{{Time: data.Year(2012), Value: 2}}}, (1.0 + 2*16) / 4 / 9},
		"a span dropped": {definition{Targets: tfr, Weights: weights{{Time: data.Time{From: 2000, To: 2010}}}}, 16.0 / 36},
		"prior":          {definition{Targets: tfr, Priors: prior}, mse + 4*mse/3},
		"mad prior":      {definition{Targets: tfr, Priors: prior, Loss: objectives.MAD}, mad + 2*mad/3},
	} {
		t.Run(name, func(t *testing.T) {
			o, err := define(t, c.definition, nil)
			if err != nil {
				t.Fatal(err)
			}
			e, x, residuals := o.NewEvaluator(), []float64{2}, make([]float64, o.Residuals())
			loss, sum := e.Evaluate(x, residuals), 0.0
			for _, r := range residuals {
				if c.Loss != objectives.MAD {
					r *= r
				}
				sum += math.Abs(r)
			}
			testenv.Near(t, "loss and residuals", 1e-12, []float64{loss, sum}, []float64{c.want, c.want})
			if n := testing.AllocsPerRun(10, func() { e.Evaluate(x, nil) }); n != 0 {
				t.Errorf("an evaluation allocates %g times", n)
			}
		})
	}
}

func TestEvaluateFollowsKnotsAndSurvivesABreakdown(t *testing.T) {
	o, err := define(t, definition{Targets: tfr}, knots{"a": 2})
	if err != nil {
		t.Fatal(err)
	}
	e := o.NewEvaluator()
	for _, x := range [][]float64{{7, 1}, {1, math.NaN()}} {
		if loss := e.Evaluate(x, nil); !math.IsInf(loss, 1) {
			t.Errorf("the loss at %v is %g, want +Inf", x, loss)
		}
	}
	testenv.Near(t, "loss", 1e-12, []float64{e.Evaluate([]float64{1, 6}, nil)}, []float64{1.5 * 1.5 / 3 / 9})
}

func TestNewRefuses(t *testing.T) {
	for want, d := range map[string]definition{
		`did you mean "tfr"`:   {Targets: targets{{Series: "trf"}}},
		`did you mean "mad"`:   {Targets: tfr, Loss: "mda"},
		"the target births":    {Targets: targets{{Series: "births"}}},
		"given twice":          {Targets: targets{{Series: "tfr"}, {Series: "tfr"}}},
		"weight of tfr is -1":  {Targets: targets{{Series: "tfr", Weight: -1}}},
		"nothing is matched":   {Targets: targets{{Series: "tfr", ScoreOnly: true}}},
		"selects nothing":      {Targets: tfr, Weights: weights{{Time: data.Year(1900), Value: 2}}},
		"a prior but is fixed": {Targets: tfr, Priors: priors{{Name: "b", Width: 1}}},
		"a positive width":     {Targets: tfr, Priors: priors{{Name: "a"}}},
	} {
		_, err := define(t, d, nil)
		testenv.Refused(t, err, want)
	}
}
