package collect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// A Group is the observations of one place.
type Group struct {
	ID      place.ID
	Dataset *data.Dataset // set by Collector.Finish

	place        data.Place
	observations []data.Observation
	origins      []origin
	warnings     []data.Warning
	credits      map[string]string // by file
}

// An origin is the row that gave the observations from first up to the next origin's first.
type origin struct {
	rows.Position
	first int
}

// Grow makes room for n more observations.
func (g *Group) Grow(n int) { g.observations = slices.Grow(g.observations, n) }

// Add records an observation and where it was read.
func (g *Group) Add(at rows.Position, k data.Key, value float64) {
	if n := len(g.origins); n == 0 || g.origins[n-1].Position != at {
		g.origins = append(g.origins, origin{at, len(g.observations)})
	}
	g.observations = append(g.observations, data.Observation{Key: k, Value: value})
}

// Warn attaches a warning to the place, once.
func (g *Group) Warn(w data.Warning) {
	if !slices.Contains(g.warnings, w) {
		g.warnings = append(g.warnings, w)
	}
}

func (g *Group) finish() error {
	distinct, err := g.distinct()
	if err != nil {
		return err
	}
	d := data.New(g.place, distinct)
	for i, o := range g.origins {
		if i > 0 && o.File == g.origins[i-1].File {
			continue
		}
		if source := (data.Source{Path: o.File, Credit: g.credits[o.File]}); !slices.Contains(d.Sources, source) {
			d.Sources = append(d.Sources, source)
		}
	}
	d.Warnings = g.warnings
	g.Dataset, g.observations, g.origins = d, nil, nil
	return nil
}

// distinct returns the last observation of each key. They come in descending
// order, which data.New sorts fastest.
func (g *Group) distinct() ([]data.Observation, error) {
	distinct := make([]data.Observation, 0, len(g.observations))
	kept, warned := -1, false
	for _, s := range slices.Backward(sortKeys(g.observations)) {
		o := g.observations[s.index]
		if kept < 0 || o.Key != g.observations[kept].Key {
			distinct, kept = append(distinct, o), s.index
		} else if o.Value != g.observations[kept].Value && !warned {
			if err := g.conflict(s.index, kept); err != nil {
				return nil, err
			}
			warned = true
		}
	}
	return distinct, nil
}

// conflict refuses a key that has two values. For a region it only warns,
// since the UN's own files repeat rows of regions that few users need.
func (g *Group) conflict(earlier, later int) error {
	o := g.observations[later]
	cause := fmt.Sprintf("%v of %s is %v here but %v at %v", o.Key, g.place.Name, o.Value, g.observations[earlier].Value, g.position(earlier))
	if !g.place.Region {
		return g.position(later).Errorf("%s: remove one of the rows", cause)
	}
	g.Warn(data.Warning{
		Code:    "conflicting-rows",
		Message: fmt.Sprintf("%v: %s; wherever rows disagree the later is used: remove the wrong ones", g.position(later), cause),
	})
	return nil
}

func (g *Group) position(observation int) rows.Position {
	next, _ := slices.BinarySearchFunc(g.origins, observation+1, func(o origin, i int) int { return o.first - i })
	return g.origins[next-1].Position
}

// A sortKey stands for an observation in integers, which sort several times faster.
type sortKey struct {
	kind       int    // the rank of its series and sex
	timeAndAge uint64 // four bounds of 16 bits, the most that their parsers allow
	index      int
}

// sortKeys orders observations by key, and then as they came.
func sortKeys(observations []data.Observation) []sortKey {
	kindOf := func(o data.Observation) data.Key { return data.Key{Series: o.Series, Sex: o.Sex} }
	startsRun := func(i int) bool { return i == 0 || kindOf(observations[i]) != kindOf(observations[i-1]) }
	byKind := func(a, b data.Key) int { return cmp.Or(cmp.Compare(a.Series, b.Series), cmp.Compare(a.Sex, b.Sex)) }
	var kinds []data.Key
	for i, o := range observations {
		if startsRun(i) {
			kinds = append(kinds, kindOf(o))
		}
	}
	slices.SortFunc(kinds, byKind)

	keys, kind := make([]sortKey, len(observations)), 0
	for i, o := range observations {
		if startsRun(i) {
			kind, _ = slices.BinarySearchFunc(kinds, kindOf(o), byKind)
		}
		keys[i] = sortKey{kind, uint64(o.Time.From)<<48 | uint64(o.Time.To)<<32 | uint64(o.Age.From)<<16 | uint64(o.Age.To), i}
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		switch {
		case a.kind != b.kind:
			return a.kind - b.kind
		case a.timeAndAge != b.timeAndAge:
			return cmp.Compare(a.timeAndAge, b.timeAndAge)
		}
		return a.index - b.index
	})
	return keys
}
