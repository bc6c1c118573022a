package fit_test

import (
	"encoding/json"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/testenv"
)

func TestEveryCountryFits(t *testing.T) {
	datasets, err := fit.LoadData(t.Context(), fit.Spec{Data: []string{testenv.Reference(t, "data/wpp2019")}})
	if err != nil {
		t.Fatal(err)
	}
	countries := 0
	for _, d := range datasets {
		if d.Place.Region {
			continue
		}
		if countries++; testing.Short() && countries%40 != 0 {
			continue
		}
		r, err := fit.Run(t.Context(), fit.Spec{Dataset: d, Preset: "dynamic", Budget: 300})
		if err == nil {
			_, err = json.Marshal(r) // which refuses NaN
		}
		if err != nil || len(r.Steps) != 14 || len(r.Targets) != 3 {
			t.Errorf("%s: %v", d.Place.Name, err)
		}
	}
	if countries != 201 {
		t.Errorf("found %d countries, want 201", countries)
	}
}

func TestAFitRecoversSimulatedValues(t *testing.T) {
	truth := map[string][]float64{"tau": {0.3, 0.12, 0.1, 0.14, 0.22, 0.4, 0.7}, "gamma": {0.6}, "epsilon": {0.5}}
	simulated, err := fit.Simulate(t.Context(), fit.Spec{To: 2078, Set: truth})
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(3) {
		r, err := fit.Run(t.Context(), fit.Spec{Dataset: simulated, Preset: "basic", Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		testenv.Near(t, "τ, γ and ε", 1e-3, r.Parameters.Point(), append(truth["tau"], 0.6, 0.5))
		if r.StartsAtBest == 0 || r.StartsAtBest > len(r.Starts) {
			t.Errorf("%d of %d starts reached the best loss", r.StartsAtBest, len(r.Starts))
		}
	}
}

func TestRaggedTargets(t *testing.T) {
	turkey, err := fit.LoadData(t.Context(), fit.Spec{})
	if err != nil {
		t.Fatal(err)
	}
	// No ASFR, no TFR in the middle step, and a population that ends early.
	ragged := turkey[0].Filter(func(k data.Key) bool {
		return k.Series != data.ASFR && (k.Series != data.TFR || k.Time.From < 2013 || k.Time.From > 2017) &&
			(k.Series != data.Population || k.Time.From <= 2015)
	})
	r, err := fit.Run(t.Context(), fit.Spec{Dataset: ragged, Budget: 500})
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Steps) != 3 || len(r.Targets) != 2 || r.Targets[0].N != 2 || r.Targets[1].N != 1 {
		t.Errorf("%d steps, targets %+v", len(r.Steps), r.Targets)
	}
	for _, w := range r.Warnings {
		if w.Code == "target-missing" {
			return
		}
	}
	t.Errorf("no warning names the missing ASFR: %v", r.Warnings)
}
