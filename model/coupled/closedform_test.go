package coupled_test

// The answers in this file are worked out by hand from docs/projections.md.

import (
	"math"
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/testenv"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/model/coupled"
)

// builtinOutlook projects the built-in data, which has three steps up to 2023, for twelve more.
func builtinOutlook(t *testing.T, revisions bool) *model.Outlook {
	t.Helper()
	places, err := fit.LoadData(t.Context(), fit.Spec{Data: []string{"builtin:turkey"}})
	if err != nil {
		t.Fatal(err)
	}
	o, err := coupled.Model{}.Outlook(model.Future{
		Known:     places[0],
		Settings:  model.Settings{From: 2008, To: 2083},
		Origin:    2023,
		Revisions: revisions,
	})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

// tfrAhead picks from a run the TFR of so many steps after 2023.
func tfrAhead(o *model.Outlook, out []float64, steps int) float64 {
	step := data.Time{From: 2018 + 5*steps, To: 2023 + 5*steps}
	return out[slices.Index(o.Outputs, data.Key{Series: data.TFR, Time: step})]
}

// defaultsUntil2023 has the default values in the three fitted steps, and some others after them.
func defaultsUntil2023(later map[string]float64) model.Values {
	var before, after []float64
	for _, p := range (coupled.Model{}).Describe().Parameters {
		value, ok := later[p.Name]
		if !ok {
			value = p.Default
		}
		before = append(before, p.Default)
		after = append(after, value)
	}
	return model.Values{before, before, before, after}
}

// In logarithms, m steps ahead, the 80% band is ±0.077 √(3m − 2) and the 95% band ±0.157 √(2m − 1),
// up to m = 10. Revisions add 0.10 and 0.17 in quadrature.
func TestTheBandsOfTheTFRHaveTheRulesWidths(t *testing.T) {
	for _, c := range []struct {
		steps          int
		revisions      bool
		band80, band95 float64
	}{
		{1, false, 0.077, 0.157},
		{2, false, 0.077 * 2, 0.157 * math.Sqrt(3)},
		{12, false, 0.077 * math.Sqrt(28), 0.157 * math.Sqrt(19)},
		{1, true, math.Hypot(0.077, 0.10), math.Hypot(0.157, 0.17)},
	} {
		o := builtinOutlook(t, c.revisions)
		logTFR := func(edge model.Edge) float64 {
			out, feasible := o.Run(defaultsUntil2023(nil), edge, nil)
			if !feasible {
				t.Fatalf("edge %d breaks down", edge)
			}
			return math.Log(tfrAhead(o, out, c.steps))
		}
		var got []float64
		for _, edge := range []model.Edge{model.Lower95, model.Lower80, model.Upper80, model.Upper95} {
			got = append(got, logTFR(edge)-logTFR(model.Centre))
		}
		testenv.Near(t, "the edges", 1e-9, got, []float64{-c.band95, -c.band80, c.band80, c.band95})
	}
}

// With ε = 1 and no limit, parents give the share γ of their time to children, whatever they earn.
// So a fifth more γ is a fifth more children, even where subsistence would take all of their income.
func TestSubsistenceDoesNotLimitProjectedFertility(t *testing.T) {
	o := builtinOutlook(t, false)
	for _, subsistence := range []float64{0, 1, 2, 100} {
		r, err := o.Respond(
			defaultsUntil2023(map[string]float64{"epsilon": 1, "gamma": 0.5, "subsistence": subsistence}),
			defaultsUntil2023(map[string]float64{"epsilon": 1, "gamma": 0.6, "subsistence": subsistence}))
		if err != nil {
			t.Fatalf("at a subsistence of %g: %v", subsistence, err)
		}
		effect := tfrAhead(o, r.Changed, 1) / tfrAhead(o, r.Baseline, 1)
		testenv.Near(t, "the effect on the TFR", 1e-9, []float64{effect}, []float64{1.2})
	}
}
