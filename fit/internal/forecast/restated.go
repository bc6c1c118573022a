package forecast

import (
	"cmp"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/legacy"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// restatements holds what a model says that each of its series restates. For most that is nothing.
type restatements map[string]string

func restatementsOf(d model.Description) (restatements, error) {
	restated := restatements{}
	for _, s := range d.Series {
		restated[s.Name] = s.Restates
	}
	for _, s := range d.Series {
		further, isSeries := restated[s.Restates]
		if s.Restates != "" && (!isSeries || further != "") {
			return nil, refuse.Errorf("the model %s says that %s restates %s: "+
				"name one of its series that restates no other", d.Name, s.Name, s.Restates)
		}
	}
	return restated, nil
}

// familyOf names the family of a series. Shares of the TFR have none, since scaling would spoil their sum.
func (r restatements) familyOf(series string) string {
	series = cmp.Or(r[series], series)
	switch series {
	case data.ASFR, data.GRR, legacy.HalfTFR:
		return data.TFR
	case data.Births:
		return data.Population
	case data.ASFRShare:
		return ""
	}
	return series
}
