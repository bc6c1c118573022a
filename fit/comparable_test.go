package fit_test

import (
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

func TestLossesAreComparableOnlyIfTheyMeasureTheSameThing(t *testing.T) {
	tfr, asfr := model.Target{Series: "tfr"}, model.Target{Series: "asfr"}
	of := func(spec fit.Spec) *fit.Result {
		spec.Budget = 10
		if spec.Targets == nil {
			spec.Targets = []model.Target{tfr, asfr}
		}
		return run(t, spec)
	}
	base := of(fit.Spec{})
	for name, c := range map[string]struct {
		spec fit.Spec
		want bool
	}{
		"other values":    {fit.Spec{Set: map[string][]float64{"epsilon": {0.4}}, Seed: 3}, true},
		"another order":   {fit.Spec{Targets: []model.Target{asfr, tfr}}, true},
		"a further score": {fit.Spec{Targets: []model.Target{tfr, asfr, {Series: "population", ScoreOnly: true}}}, true},
		"fewer targets":   {fit.Spec{Targets: []model.Target{tfr}}, false},
		"another weight":  {fit.Spec{Targets: []model.Target{{Series: "tfr", Weight: 2}, asfr}}, false},
		"a weighed year":  {fit.Spec{Weights: []objectives.Weight{{Time: data.Year(2010), Value: 2}}}, false},
		"another span":    {fit.Spec{To: 2018}, false},
		"another loss":    {fit.Spec{Loss: objectives.MAD}, false},
		"a prior":         {fit.Spec{Priors: []objectives.Prior{{Name: "tau", Centre: 0.3, Width: 0.1}}}, false},
	} {
		if other := of(c.spec); base.Comparable(other) != c.want || other.Comparable(base) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
