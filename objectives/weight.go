package objectives

import (
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

// A Weight multiplies the weight of the observations that it selects, within
// their target. Zero leaves them out.
type Weight struct {
	Series string    `json:"series,omitempty"` // all targets, if empty
	Sex    data.Sex  `json:"sex,omitempty"`
	Age    data.Age  `json:"age,omitzero"`  // the groups within these ages
	Time   data.Time `json:"time,omitzero"` // the times within this span, or the step around this year
	Value  float64   `json:"value"`
}

func (w Weight) selects(target string, k data.Key) bool {
	inSeries := w.Series == "" || w.Series == target
	inSex := w.Sex == data.BothSexes || w.Sex == k.Sex
	return inSeries && inSex && w.Age.Contains(k.Age) && w.selectsTime(k.Time)
}

func (w Weight) selectsTime(t data.Time) bool {
	anyTime := w.Time == data.Time{}
	within := w.Time.From <= t.From && t.To <= w.Time.To
	around := w.Time.From == w.Time.To && t.Contains(w.Time.From)
	return anyTime || within || around
}

// weightOf multiplies the weights that select an observation.
func (d Definition) weightOf(target string, k data.Key) float64 {
	product := 1.0
	for _, w := range d.Weights {
		if w.selects(target, k) {
			product *= w.Value
		}
	}
	return product
}

func isWeight(v float64) bool { return isFinite(v) && v >= 0 }

func (d binder) checkWeights() error {
	for _, w := range d.Weights {
		if !isWeight(w.Value) {
			return refuse.Errorf("an observation's weight is %g: give a finite number, 0 or more", w.Value)
		}
		selectsAny := func(t model.Target) bool {
			return slices.ContainsFunc(d.cellsOf(t.Series), func(cell int) bool {
				return w.selects(t.Series, d.Case.Outputs[cell])
			})
		}
		if !slices.ContainsFunc(d.Targets, selectsAny) {
			return refuse.Errorf("the weight %g for series %q, sex %q, age %q and time %s selects nothing: "+
				"name a target, and ages and times that it has",
				w.Value, w.Series, w.Sex, w.Age, w.Time)
		}
	}
	return nil
}
