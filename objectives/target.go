package objectives

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/model"
)

const byAgeSuffix = "_by_age"

// A Point is an observation that a target matches, beside the model's value.
type Point struct {
	data.Key
	Observed float64 `json:"observed"`
	Fitted   float64 `json:"fitted"`
	Weight   float64 `json:"weight"`
}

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
	inTime := w.Time == data.Time{} || w.Time.From <= k.Time.From && k.Time.To <= w.Time.To ||
		w.Time.From == w.Time.To && k.Time.Contains(w.Time.From)
	return (w.Series == "" || w.Series == target) && (w.Sex == data.BothSexes || w.Sex == k.Sex) && w.Age.Contains(k.Age) && inTime
}

// A target is a model.Target bound to observations and outputs.
type target struct {
	model.Target
	points []Point
	cells  [][]int // for each point, the outputs whose mean is its fitted value
}

// Observed reports whether the data has any observation for a target.
func (d Definition) Observed(t model.Target) bool {
	bound, err := d.bind(t)
	return err != nil || len(bound.points) > 0
}

func (d Definition) bind(t model.Target) (*target, error) {
	cells := d.cellsOf(t.Series)
	switch {
	case cells == nil:
		return nil, refuse.Unknown("target series", t.Series, d.targetNames())
	case !(t.Weight >= 0) || math.IsInf(t.Weight, 0):
		return nil, refuse.Errorf("the weight of %s is %g: give a finite number, 0 or more", t.Series, t.Weight)
	case !slices.Contains([]model.Scale{"", model.Relative, model.Linear, model.Log}, t.Scale):
		return nil, refuse.Unknown("scale", string(t.Scale), []string{string(model.Relative), string(model.Linear), string(model.Log)})
	}
	t.Weight, t.Scale = cmp.Or(t.Weight, 1), cmp.Or(t.Scale, model.Relative)
	bound := &target{Target: t}
	for _, group := range d.groupCells(cells, t.Average) {
		p := Point{Key: d.Case.Outputs[group[0]], Weight: 1}
		p.Time.To = d.Case.Outputs[group[len(group)-1]].Time.To
		for _, w := range d.Weights {
			if w.selects(t.Series, p.Key) {
				p.Weight *= w.Value
			}
		}
		var ok bool
		if p.Observed, ok = d.observe(p.Key, t.Average); !ok || p.Weight == 0 {
			continue
		}
		if t.Scale == model.Log && p.Observed <= 0 {
			return nil, refuse.Errorf("%s is %g, which has no logarithm: correct it, or give it the weight 0", p.Key, p.Observed)
		}
		bound.points, bound.cells = append(bound.points, p), append(bound.cells, group)
	}
	return bound, nil
}

// cellsOf returns the outputs that a target's name stands for.
func (d Definition) cellsOf(name string) []int {
	series, byAge := strings.CutSuffix(name, byAgeSuffix)
	i := slices.IndexFunc(d.Model.Series, func(s model.Series) bool { return s.Name == series })
	if i < 0 {
		return nil
	}
	var totals, ages []int
	first := slices.IndexFunc(d.Case.Outputs, func(k data.Key) bool { return k.Series == series })
	for cell, k := range d.Case.Outputs {
		switch {
		case k.Series != series || d.Model.Series[i].StartGiven && k.Time == d.Case.Outputs[first].Time:
		case !k.Age.IsZero():
			ages = append(ages, cell)
		case k.Sex == data.BothSexes:
			totals = append(totals, cell)
		}
	}
	if byAge || totals == nil {
		return ages
	}
	return totals
}

func (d Definition) targetNames() []string {
	var names []string
	for _, s := range d.Model.Series {
		names = append(names, s.Name)
		if byAge := d.cellsOf(s.Name + byAgeSuffix); byAge != nil && !slices.Equal(byAge, d.cellsOf(s.Name)) {
			names = append(names, s.Name+byAgeSuffix)
		}
	}
	return names
}

// groupCells leaves each cell alone or, for an average, gathers those of one sex and age.
func (d Definition) groupCells(cells []int, average bool) [][]int {
	var groups [][]int
	groupOf := map[data.Key]int{}
	for _, cell := range cells {
		k := d.Case.Outputs[cell]
		if average {
			k.Time = data.Time{}
		}
		if _, seen := groupOf[k]; !seen {
			groupOf[k], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[k]] = append(groups[groupOf[k]], cell)
	}
	return groups
}

func (d Definition) observe(k data.Key, average bool) (float64, bool) {
	if !average {
		return d.Data.Value(k)
	}
	// The data may hold the series only in a form that it is derived from.
	for _, series := range append([]string{k.Series}, d.Data.Series()...) {
		sum, n := 0.0, 0
		for _, k.Time = range d.Data.Times(series) {
			if v, ok := d.Data.Value(k); ok {
				sum, n = sum+v, n+1
			}
		}
		if n > 0 {
			return sum / float64(n), true
		}
	}
	return 0, false
}

func (d Definition) errUnobserved(t model.Target) error {
	observed := slices.DeleteFunc(d.targetNames(), func(name string) bool { return !d.Observed(model.Target{Series: name}) })
	cure := "supply it with --data"
	if len(observed) > 0 {
		cure += ", or match what the data has: " + strings.Join(observed, ", ")
	}
	steps := d.Case.Steps
	return refuse.Errorf("%s has no observation of the target %s from %d to %d: %s",
		d.Data.Place.Name, t.Series, steps[0].From, steps[len(steps)-1].To, cure)
}
