package plausible

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/cohortfit/cohortfit/data"
)

// tables yields the figures of a series for one sex and time after another, sorted
// by age, with that of all ages first. A table is valid until the next is yielded.
func (c *checker) tables(series string) iter.Seq[table] {
	return func(yield func(table) bool) {
		var t table
		for o := range c.AllOf(series) {
			if len(t) > 0 && (o.Time != t[0].Time || o.Sex != t[0].Sex) {
				if !yield(t) {
					return
				}
				t = t[:0]
			}
			t = append(t, o)
		}
		if len(t) > 0 {
			yield(t)
		}
	}
}

// A table is the figures of one series, sex and time.
type table []data.Observation

// largest returns the figure that is furthest from zero.
func (t table) largest() data.Observation {
	bySize := func(a, b data.Observation) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) }
	return slices.MaxFunc(t, bySize)
}

// hasNarrower reports whether a narrower group begins where the ith does.
func (t table) hasNarrower(i int) bool {
	return i > 0 && t[i-1].Age.From == t[i].Age.From && !t[i-1].Age.IsZero()
}

// finest yields the narrowest groups within some ages, youngest first. None overlaps another.
func (t table) finest(ages data.Age) iter.Seq[data.Observation] {
	return func(yield func(data.Observation) bool) {
		next := ages.From
		for _, o := range t {
			if o.Age.IsZero() || o.Age == ages || o.Age.From < next || !ages.Contains(o.Age) {
				continue
			}
			if !yield(o) {
				return
			}
			next = o.Age.To
		}
	}
}

// sum adds up the finest groups within some ages, each times a weight. It reports whether they cover all that matter.
func (t table) sum(ages, mattering data.Age, weight func(data.Age) float64) (sum float64, isWhole bool) {
	covered := mattering.From
	for o := range t.finest(ages) {
		sum += o.Value * weight(o.Age)
		if o.Age.From <= covered {
			covered = max(covered, o.Age.To)
		}
	}
	return sum, covered >= mattering.To
}

func once(data.Age) float64 { return 1 }

// years is the width of a group. An open one of mothers counts as five years.
func years(a data.Age) float64 {
	const openYears = 5
	if a.To == data.OpenEnd {
		return openYears
	}
	return float64(a.To - a.From)
}
