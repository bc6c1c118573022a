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

// byAgeSuffix, after a series' name, asks for its age groups rather than its total.
const byAgeSuffix = "_by_age"

// A Point is an observation that a target matches, beside the model's value.
type Point struct {
	data.Key
	Observed float64 `json:"observed"`
	Fitted   float64 `json:"fitted"`
	Weight   float64 `json:"weight"`
}

// A target is a model.Target bound to observations and outputs. A cell is a
// position among the case's outputs.
type target struct {
	model.Target
	points []Point
	cells  [][]int // for each point, the outputs whose mean is its fitted value
}

func (t *target) totalWeight() float64 {
	total := 0.0
	for _, p := range t.points {
		total += p.Weight
	}
	return total
}

// meanSize is the mean absolute value of the observations.
func (t *target) meanSize() float64 {
	mean := 0.0
	for _, p := range t.points {
		mean += math.Abs(p.Observed) / float64(len(t.points))
	}
	return mean
}

// onScale returns a value as the target's errors are taken of it.
func (t *target) onScale(v float64) float64 {
	if t.Scale == model.Log {
		return math.Log(v)
	}
	return v
}

// seriesOf returns the series behind a target's name.
func seriesOf(target string) string { return strings.TrimSuffix(target, byAgeSuffix) }

// Observed reports whether the data has any observation for a target. A target
// that is at fault counts as observed, so that New can say what is wrong with it.
//
// Low-level: package fit uses it to leave out those of a preset's targets that the data lacks.
func (d Definition) Observed(t model.Target) bool { return newBinder(d).isObserved(t) }

func (d binder) isObserved(t model.Target) bool {
	bound, err := d.bind(t)
	return err != nil || len(bound.points) > 0
}

// bind finds a target's observations, and fills in its defaults.
func (d binder) bind(t model.Target) (*target, error) {
	t.Weight = cmp.Or(t.Weight, 1)
	levelScale := d.series[seriesOf(t.Series)].LevelScale
	t.FreeLevel = t.FreeLevel || levelScale != ""
	t.Scale = cmp.Or(t.Scale, levelScale, model.Relative)
	scales := []string{string(model.Relative), string(model.Linear), string(model.Log)}
	cells := d.cellsOf(t.Series)
	switch {
	case cells == nil:
		return nil, refuse.Unknown("target series", t.Series, d.targetNames())
	case !isWeight(t.Weight):
		return nil, refuse.Errorf("the weight of %s is %g: give a finite number, 0 or more", t.Series, t.Weight)
	case !slices.Contains(scales, string(t.Scale)):
		return nil, refuse.Unknown("scale", string(t.Scale), scales)
	}

	bound := &target{Target: t}
	for _, group := range d.groupCells(cells, t.Average) {
		key := d.Case.Outputs[group[0]]
		key.Time.To = d.Case.Outputs[group[len(group)-1]].Time.To
		weight := d.weightOf(t.Series, key)
		observed, ok := d.observe(key, t.Average)
		if !ok || weight == 0 {
			continue
		}
		mustBePositive := t.Scale == model.Log || levelScale == model.Log
		if mustBePositive && observed <= 0 {
			return nil, refuse.Errorf("%s: %s is %g, which has no logarithm: correct it, or give it the weight 0",
				d.Data.Place.Name, key, observed)
		}
		bound.points = append(bound.points, Point{Key: key, Observed: observed, Weight: weight})
		bound.cells = append(bound.cells, group)
	}
	return bound, nil
}

// cellsOf returns the outputs that a target's name stands for.
func (d binder) cellsOf(name string) []int {
	series, byAge := strings.CutSuffix(name, byAgeSuffix)
	described, ok := d.series[series]
	cells := d.outputs[series]
	if !ok || cells == nil {
		return nil
	}
	start := d.Case.Outputs[cells[0]].Time

	var totals, ages []int
	for _, cell := range cells {
		k := &d.Case.Outputs[cell]
		if described.StartGiven && k.Time == start {
			continue
		}
		if !k.Age.IsZero() {
			ages = append(ages, cell)
		} else if k.Sex == data.BothSexes {
			totals = append(totals, cell)
		}
	}
	if byAge || totals == nil {
		return ages
	}
	return totals
}

// targetNames lists all that can be matched.
func (d binder) targetNames() []string {
	var names []string
	for _, s := range d.Model.Series {
		names = append(names, s.Name)
		byAge := d.cellsOf(s.Name + byAgeSuffix)
		if byAge != nil && !slices.Equal(byAge, d.cellsOf(s.Name)) {
			names = append(names, s.Name+byAgeSuffix)
		}
	}
	return names
}

// groupCells leaves each cell alone or, for an average, gathers those of one sex and age.
func (d Definition) groupCells(cells []int, average bool) [][]int {
	if !average {
		return slices.Collect(slices.Chunk(cells, 1))
	}
	var groups [][]int
	groupOf := map[data.Key]int{}
	for _, cell := range cells {
		k := d.Case.Outputs[cell]
		k.Time = data.Time{}
		if _, seen := groupOf[k]; !seen {
			groupOf[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[groupOf[k]] = append(groups[groupOf[k]], cell)
	}
	return groups
}

// observe returns an observation or, for an average, the mean of those at all times.
func (d Definition) observe(k data.Key, average bool) (float64, bool) {
	if !average {
		return d.Data.Value(k)
	}
	if mean, ok := d.meanAt(k, d.Data.Times(k.Series)); ok {
		return mean, true
	}
	// The data may hold the series only in a form that it is derived from.
	for _, series := range d.Data.Series() {
		if mean, ok := d.meanAt(k, d.Data.Times(series)); ok {
			return mean, true
		}
	}
	return 0, false
}

func (d Definition) meanAt(k data.Key, times []data.Time) (float64, bool) {
	sum, count := 0.0, 0
	for _, time := range times {
		k.Time = time
		if v, ok := d.Data.Value(k); ok {
			sum += v
			count++
		}
	}
	return sum / float64(count), count > 0
}

func (d binder) errUnobserved(t model.Target) error {
	unweighted := d
	unweighted.Weights = nil
	if unweighted.isObserved(t) {
		return refuse.Errorf("--weight gives every observation of %s the weight 0, which leaves nothing of it: "+
			"to score it without matching it, use --target %[1]s=0 beside the other targets", t.Series)
	}
	observed := slices.DeleteFunc(d.targetNames(), func(name string) bool {
		return !d.isObserved(model.Target{Series: name})
	})
	cure := "supply it with --data"
	if len(observed) > 0 {
		cure += ", or match what the data has: " + strings.Join(observed, ", ")
	}
	steps := d.Case.Steps
	return refuse.Errorf("%s has no observation of the target %s from %d to %d: %s",
		d.Data.Place.Name, t.Series, steps[0].From, steps[len(steps)-1].To, cure)
}
