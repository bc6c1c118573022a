package analysis_test

// The answers in this file are worked out by hand, on models too simple to need reference files.

import (
	"math"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// flatSpec fits y = a to so many years from 2000, and can be projected.
func flatSpec(years int, observe func(t float64) float64) fit.Spec {
	flat := formula{years: years, y: func(p []float64, _ float64) float64 { return p[0] }}
	spec := flat.spec(observe)
	spec.Custom = spanned{flat}
	spec.To = 2000 + years
	spec.Set = map[string][]float64{"b": {0}, "c": {0}}
	return spec
}

// seesaw is −1, 1, −1, 1 and so on.
func seesaw(t float64) float64 { return 2*math.Mod(t, 2) - 1 }

// Against observations of 0 the absolute loss is a, and the squared loss a². So four of them give
// the density a⁻⁴ under either, and between the bounds 1 and 3 the distribution (1 − a⁻³)/(1 − 3⁻³).
func TestEachLossHasItsOwnPowerInTheLikelihood(t *testing.T) {
	below := func(a float64) float64 { return (1 - math.Pow(a, -3)) / (1 - math.Pow(3, -3)) }
	for _, loss := range []objectives.Loss{objectives.MAD, objectives.MSE} {
		spec := flatSpec(4, func(float64) float64 { return 0 })
		spec.Free = []model.Free{{Name: "a", Lower: 1, Upper: 3}}
		spec.Loss = loss
		a := posterior(t, spec, analysis.PosteriorOptions{EffectiveObservations: 4}).Parameters[0]
		for share, value := range map[float64]float64{0.05: a.Lower, 0.5: a.Median, 0.95: a.Upper} {
			// Four standard errors at the least effective sample size.
			if math.Abs(below(value)-share) > 4*math.Sqrt(share*(1-share)/1000) {
				t.Errorf("%s: the %g quantile is really the %g quantile", loss, share, below(value))
			}
		}
	}
}

func TestAPosteriorsBandLeavesATwentiethOfItsSampleOnEachSide(t *testing.T) {
	p := posterior(t, flatSpec(10, seesaw), analysis.PosteriorOptions{Budget: 100_000})
	var sample []float64 // of a, and so of y
	for _, point := range p.Sample {
		sample = append(sample, point[0])
	}
	slices.Sort(sample)
	for series, twentieths := range map[string]int{"y_lower90": 1, "y": 10, "y_upper90": 19} {
		edge, _ := p.Paths.Value(data.Key{Series: series, Time: data.Time{From: 2000, To: 2001}})
		if n := twentieths * len(sample) / 20; edge < sample[n-1] || edge > sample[n] {
			t.Errorf("%s is %g, want it from %g to %g", series, edge, sample[n-1], sample[n])
		}
	}
}

// Errors of ±1 in turn hold ρ at 0, so a replicate's errors are independent normals, rescaled by their own remainder.
// The refitted mean of ten then follows Student's t with 9 degrees of freedom, whose 95% point is 1.833, times s/√10 = 1/3.
func TestTheBootstrapIntervalOfAMeanIsStudents(t *testing.T) {
	_, s := study(t, flatSpec(10, seesaw))
	intervals, err := s.Intervals(t.Context(), 4000)
	if err != nil {
		t.Fatal(err)
	}
	a := intervals.Parameters[0]
	// An end has a standard error of 2.5%.
	testenv.Near(t, "the interval", 0.1, []float64{a.Lower, a.Upper}, []float64{-1.833 / 3, 1.833 / 3})
}

// echoed is a formula that gives y a second time, as z.
type echoed struct{ formula }

func (m echoed) Describe() model.Description {
	d := m.formula.Describe()
	d.Series = append(d.Series, model.Series{Name: "z"})
	return d
}

func (m echoed) Prepare(d *data.Dataset, s model.Settings) (*model.Case, error) {
	c, err := m.formula.Prepare(d, s)
	if err != nil {
		return nil, err
	}
	for _, step := range c.Steps {
		c.Outputs = append(c.Outputs, data.Key{Series: "z", Time: step})
	}
	newSimulator := c.NewSimulator
	c.NewSimulator = func(wanted []bool) model.Simulator {
		simulator := newSimulator(wanted[:m.years])
		return model.SimulatorFunc(func(values model.Values, out []float64) bool {
			feasible := simulator.Simulate(values, out[:m.years])
			copy(out[m.years:], out)
			return feasible
		})
	}
	return c, nil
}

// Two series have the same errors of ±1 at each of T times, which alternate, so ρ is held at 0. Their common mean
// absorbs 1/(T−1) of what it leaves, against 1/(2T−1) of independent errors: a design effect of D = (2T−1)/(T−1).
// Then n = 1 + (2T−1)/(1 + (D−1)(1 + 20/T)) = 1 + (2T−1)(T−1)/(2T+19).
func TestAShortSpanCountsForFewerObservations(t *testing.T) {
	for times, want := range map[int]float64{6: 1 + 11.0*5/31, 10: 1 + 19.0*9/39, 40: 1 + 79.0*39/99} {
		m := echoed{formula{years: times, y: func(p []float64, _ float64) float64 { return p[0] }}}
		c, err := m.Prepare(nil, model.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		observed := make([]float64, 2*times)
		for i := range observed {
			observed[i] = 2 + seesaw(float64(i))
		}
		p := posterior(t, fit.Spec{
			Custom:  m,
			Dataset: c.Label(data.Place{Name: "Here"}, observed),
			Targets: []model.Target{{Series: "y", Scale: model.Linear}, {Series: "z", Scale: model.Linear}},
			Set:     map[string][]float64{"b": {0}, "c": {0}},
		}, analysis.PosteriorOptions{Budget: 20_000})
		testenv.Near(t, "effective observations", 1e-5, []float64{p.EffectiveObservations}, []float64{want})
	}
}

// normalEdges gives, by suffix, the normal distribution's 2.5%, 10%, 50%, 90% and 97.5% points.
var normalEdges = map[string]float64{"_lower95": -1.96, "_lower80": -1.2816, "": 0, "_upper80": 1.2816, "_upper95": 1.96}

// The observations lie 0.02 below and above 2 in turn, in logarithms, and end above. So the gap moves by 0.04 a
// step, and with the base error of 0.03 the walk's step is 0.05. The band stops widening after ten steps.
func TestTheBandsOfAnyModelAreThoseOfARandomWalk(t *testing.T) {
	spec := flatSpec(10, func(t float64) float64 { return 2 * math.Exp(0.02*seesaw(t)) })
	spec.Targets[0].Scale = model.Log
	spec.Free = []model.Free{{Name: "a", Lower: 1, Upper: 3}}
	_, s := study(t, spec)
	p := project(t, s, analysis.Scenario{To: 2030})
	for ahead, spread := range map[int]float64{1: 0.05, 4: 0.1, 9: 0.15, 16: 0.05 * math.Sqrt(10)} {
		gap := 0.02 * math.Pow(0.8, float64(ahead))
		for suffix, z := range normalEdges {
			got := valueOf(t, p, "y"+suffix, 2009+ahead, 2010+ahead)
			testenv.Near(t, "y"+suffix, 1e-6, []float64{got}, []float64{2 * math.Exp(gap+z*spread)})
		}
	}
}

// doubling is a Projector whose y is a in 2000, and doubles in each step of five years. Its edges are its centre.
type doubling struct{ formula }

func (doubling) Prepare(_ *data.Dataset, s model.Settings) (*model.Case, error) {
	c := &model.Case{Outputs: []data.Key{{Series: "y", Time: data.Year(2000)}}}
	for year := 2000; year < s.To; year += 5 {
		c.Steps = append(c.Steps, data.Time{From: year, To: year + 5})
		c.Outputs = append(c.Outputs, data.Key{Series: "y", Time: data.Year(year + 5)})
	}
	c.NewSimulator = func([]bool) model.Simulator {
		return model.SimulatorFunc(func(values model.Values, out []float64) bool {
			for t := range out {
				out[t] = math.Ldexp(values.At(t)[0], t)
			}
			return true
		})
	}
	return c, nil
}

func (m doubling) Outlook(f model.Future) (*model.Outlook, error) {
	c, err := m.Prepare(f.Known, f.Settings)
	if err != nil {
		return nil, err
	}
	run := func(values model.Values, _ model.Edge, _ []float64) ([]float64, bool) { return c.Simulate(values) }
	return &model.Outlook{Steps: c.Steps, Outputs: c.Outputs, Run: run}, nil
}

// projectDoubling fits y with a free level up to 2020, and projects it to 2040.
func projectDoubling(t *testing.T, byYear map[int]float64) *analysis.Projection {
	t.Helper()
	var observations []data.Observation
	for year, y := range byYear {
		observations = append(observations, data.Observation{Key: data.Key{Series: "y", Time: data.Year(year)}, Value: y})
	}
	_, s := study(t, fit.Spec{
		Custom:  doubling{},
		Dataset: data.New(data.Place{Name: "Here"}, observations),
		To:      2020,
		Targets: []model.Target{{Series: "y", Scale: model.Log, FreeLevel: true}},
		Set:     map[string][]float64{"a": {1}, "b": {0}},
		Budget:  100,
	})
	return project(t, s, analysis.Scenario{To: 2040})
}

// The data is 100 times the model, and more by 0.04 in logarithms at every second date. With the base
// error of 0.03 that is 0.05 a step, which adds up as an error of trend does.
func TestTheBandsOfAFreeLevelWidenEvenly(t *testing.T) {
	up := math.Exp(0.04)
	p := projectDoubling(t, map[int]float64{2000: 100, 2005: 200 * up, 2010: 400, 2015: 800 * up, 2020: 1600})
	for suffix, z := range normalEdges {
		got := []float64{valueOf(t, p, "y"+suffix, 2025, 2025), valueOf(t, p, "y"+suffix, 2040, 2040)}
		testenv.Near(t, "y"+suffix, 1e-9, got, []float64{3200 * math.Exp(z*0.05), 25600 * math.Exp(z*0.2)})
	}
}

// The model doubles in five years, so from 1000 in 2016 it reaches 1000 × 2^(9/5) in 2025.
func TestAFreeLevelGoesOnFromAnObservationBetweenTwoDates(t *testing.T) {
	p := projectDoubling(t, map[int]float64{2000: 100, 2005: 200, 2010: 400, 2015: 800, 2016: 1000})
	testenv.Near(t, "y in 2025", 1e-9, []float64{valueOf(t, p, "y", 2025, 2025)}, []float64{1000 * math.Pow(2, 1.8)})
}

// With y = a + b = 1, doubling b has the effect 1 + b. Eleven draws have b = 0, 0.1, … 1.
func TestAnEffectsIntervalLeavesATenthOfTheDrawsOnEachSide(t *testing.T) {
	sum := formula{years: 10, y: func(p []float64, _ float64) float64 { return p[0] + p[1] }}
	spec := sum.spec(func(t float64) float64 { return 1 + seesaw(t)/10 })
	spec.Custom = spanned{sum}
	spec.To = 2010
	spec.Set = map[string][]float64{"c": {0}}
	_, s := study(t, spec)
	draws := &analysis.Posterior{Converged: true}
	for i := range 11 {
		b := float64(i) / 10
		draws.Sample = append(draws.Sample, []float64{1 - b, b})
	}
	p, err := s.ProjectOver(t.Context(), analysis.Scenario{To: 2012, Scales: []analysis.Scale{{Name: "b", Factor: 2}}}, draws)
	if err != nil {
		t.Fatal(err)
	}
	for series, want := range map[string]float64{"y_effect_lower80": 1.1, "y_effect": 1.5, "y_effect_upper80": 1.9} {
		testenv.Near(t, series, 1e-9, []float64{valueOf(t, p, series, 2011, 2012)}, []float64{want})
	}
}
