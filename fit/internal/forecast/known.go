package forecast

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/model"
)

// Known returns what a model may read under a hold-out: all up to the origin,
// and its inputs after that. Later fertility, population and targets are
// withheld even if they are inputs too, as they are what is to be projected.
func Known(all *data.Dataset, m model.Description, targets []model.Target, origin int) *data.Dataset {
	withheld := map[string]bool{data.TFR: true, data.ASFR: true, data.ASFRShare: true, data.Population: true}
	for _, t := range targets {
		withheld[t.Series] = true
	}
	return all.Filter(func(k data.Key) bool {
		return k.Time.To <= origin || slices.Contains(m.Inputs, k.Series) && !withheld[k.Series]
	})
}
