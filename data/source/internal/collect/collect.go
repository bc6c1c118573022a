// Package collect gathers the observations of one input by place.
package collect

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/data/source/internal/rows"
)

// A Collector groups observations by place.
type Collector struct {
	wanted  []place.Query
	byLabel map[label]*Group // nil for a place that is not wanted
	byID    map[place.ID]*Group
	groups  []*Group
	names   []string
}

type label struct {
	name   string
	number int
}

// New returns a Collector of the wanted places, or of all if there are none.
func New(wanted []place.Query) *Collector {
	return &Collector{wanted: wanted, byLabel: map[label]*Group{}, byID: map[place.ID]*Group{}}
}

// Group returns the group of the place with that name or code and, if it is not
// 0, that UN number. It returns nil if the place is not wanted.
func (c *Collector) Group(name string, number int) *Group {
	if g, seen := c.byLabel[label{name, number}]; seen {
		return g
	}
	name = strings.Clone(name)
	id, p := place.Identify(name, number)
	g := c.byID[id]
	if g == nil && (len(c.wanted) == 0 || slices.ContainsFunc(c.wanted, func(q place.Query) bool { return q.Matches(id, p) })) {
		g = &Group{ID: id, place: p}
		c.byID[id], c.groups = g, append(c.groups, g)
	}
	if g == nil {
		c.names = append(c.names, p.Name)
	}
	c.byLabel[label{name, number}] = g
	return g
}

// Unwanted returns the names of the places that were met and passed over.
func (c *Collector) Unwanted() []string { return c.names }

// Finish returns the groups that have observations, each with its Dataset set.
// The datasets' sources have only their paths.
func (c *Collector) Finish() ([]*Group, error) {
	groups := slices.DeleteFunc(slices.Clone(c.groups), func(g *Group) bool { return len(g.observations) == 0 })
	errs := make([]error, len(groups))
	workers := min(runtime.GOMAXPROCS(0), len(groups))
	var running sync.WaitGroup
	for w := range workers {
		running.Go(func() {
			for i := w; i < len(groups); i += workers {
				errs[i] = groups[i].finish()
			}
		})
	}
	running.Wait()
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return groups, nil
}

// A Group is the observations of one place.
type Group struct {
	ID      place.ID
	Dataset *data.Dataset // set by Collector.Finish

	place        data.Place
	observations []data.Observation
	origins      []origin
	warnings     []data.Warning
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
	d := data.New(g.place, g.observations)
	if len(d.Observations()) < len(g.observations) {
		if err := g.checkRepeats(); err != nil {
			return err
		}
	}
	for _, o := range g.origins {
		if source := (data.Source{Path: o.File}); !slices.Contains(d.Sources, source) {
			d.Sources = append(d.Sources, source)
		}
	}
	d.Warnings = g.warnings
	g.Dataset, g.observations, g.origins = d, nil, nil
	return nil
}

// checkRepeats refuses a key that has two values. For a region it only warns,
// since the UN's own files repeat rows of regions that few users need.
func (g *Group) checkRepeats() error {
	seen := make(map[data.Key]int, len(g.observations))
	for i, o := range g.observations {
		j, repeated := seen[o.Key]
		if !repeated {
			seen[o.Key] = i
		}
		if !repeated || o.Value == g.observations[j].Value {
			continue
		}
		conflict := fmt.Sprintf("%v of %s is %v here but %v at %v", o.Key, g.place.Name, o.Value, g.observations[j].Value, g.position(j))
		if !g.place.Region {
			return g.position(i).Errorf("%s: remove one of the rows", conflict)
		}
		g.Warn(data.Warning{
			Code:    "conflicting-rows",
			Message: fmt.Sprintf("%v: %s; wherever rows disagree the later is used: remove the wrong ones", g.position(i), conflict),
		})
		break
	}
	return nil
}

func (g *Group) position(observation int) rows.Position {
	next, _ := slices.BinarySearchFunc(g.origins, observation+1, func(o origin, i int) int { return o.first - i })
	return g.origins[next-1].Position
}
