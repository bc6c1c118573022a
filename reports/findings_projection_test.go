package reports

import (
	"slices"
	"testing"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/model"
)

func TestTheModelChoosesTheEffectsShown(t *testing.T) {
	for name, c := range map[string]struct {
		model  string
		series []model.Series
		want   []string
	}{
		"its headlines": {
			series: []model.Series{{Name: data.TFR}, {Name: data.Population}, {Name: "wage", Headline: true}},
			want:   []string{"wage"},
		},
		"the usual ones": {
			series: []model.Series{{Name: "wage", Featured: true}, {Name: "dependency"}, {Name: data.TFR}},
			want:   []string{data.TFR, "dependency"},
		},
		"the featured ones": {
			series: []model.Series{{Name: data.TFR}, {Name: "wage", Featured: true}},
			want:   []string{"wage"},
		},
		"a run stored without headlines": {
			model:  "coupled",
			series: []model.Series{{Name: data.TFR}, {Name: data.Population}, {Name: "dependency"}, {Name: "income"}, {Name: data.GDPPerHead}},
			want:   []string{data.TFR, data.Population, "dependency", data.GDPPerHead},
		},
	} {
		var effects []data.Observation
		for _, s := range c.series {
			k := data.Key{Series: s.Name + analysis.EffectSuffix, Time: data.Year(2050)}
			effects = append(effects, data.Observation{Key: k, Value: 1})
		}
		r := &fit.Result{Model: model.Description{Name: c.model, Series: c.series}}
		got := seriesWithEffects(r, &analysis.Projection{Series: data.New(data.Place{}, effects)})
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
