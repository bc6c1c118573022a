// Package collect gathers the observations of one input by place.
package collect

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data/source/internal/parallel"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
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
	return groups, parallel.Each(groups, (*Group).finish)
}
