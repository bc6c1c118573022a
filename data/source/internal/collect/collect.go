// Package collect gathers the observations of one input by place.
//
// A layout asks the [Collector] for the [Group] of each row's place, and adds
// the row's figures to it. A place that is not wanted has no group, so its rows
// need not be parsed. [Collector.Finish] then checks each group for figures that
// disagree, and makes it a dataset.
package collect

import (
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/parallel"
)

// A Collector groups observations by place.
type Collector struct {
	wanted   []place.Query
	whole    func(data.Place) bool
	byLabel  map[label]*Group // saves identifying a place on every row; nil for one that is not wanted
	byID     map[place.ID]*Group
	groups   []*Group          // in the order met
	unwanted []string          // the names of the places passed over
	credits  map[string]string // the publisher of each file
	tally    tally
}

// A label is a place as a file gives it.
type label struct {
	name, code string
	number     int
}

// New returns a Collector of the wanted places, or of all if there are none.
// Unless whole is nil, it only lists the places that whole rejects.
func New(wanted []place.Query, whole func(data.Place) bool) *Collector {
	return &Collector{
		wanted:  wanted,
		whole:   whole,
		byLabel: map[label]*Group{},
		byID:    map[place.ID]*Group{},
		credits: map[string]string{},
	}
}

// Group returns the group of the place with that name or code and, if it is not
// 0, that UN number. It returns nil if the place is not wanted.
func (c *Collector) Group(name string, number int) *Group { return c.Coded(name, "", number) }

// Coded is Group with an ISO code, as in [place.IdentifyCoded].
func (c *Collector) Coded(name, code string, number int) *Group {
	l := label{name: name, code: code, number: number}
	if g, seen := c.byLabel[l]; seen {
		return g
	}
	// The strings are cut from a reader's buffer, which must not be kept.
	l.name = strings.Clone(l.name)
	l.code = strings.Clone(l.code)
	g := c.identify(l)
	c.byLabel[l] = g
	return g
}

// identify returns the group for a label that is new, although its place may have been met under another.
func (c *Collector) identify(l label) *Group {
	id, p := place.IdentifyCoded(l.name, l.code, l.number)
	if g, ok := c.byID[id]; ok {
		return g
	}
	if !c.wants(id, p) {
		c.unwanted = append(c.unwanted, p.Name)
		return nil
	}
	g := &Group{ID: id, place: p, credits: c.credits, listedOnly: c.whole != nil && !c.whole(p)}
	c.byID[id] = g
	c.groups = append(c.groups, g)
	return g
}

func (c *Collector) wants(id place.ID, p data.Place) bool {
	matches := func(q place.Query) bool { return q.Matches(id, p) }
	return len(c.wanted) == 0 || slices.ContainsFunc(c.wanted, matches)
}

// Credit records the publisher of a file, if it is known.
func (c *Collector) Credit(file, publisher string) {
	if publisher != "" {
		c.credits[file] = publisher
	}
}

// OnlyWanted returns the place that was asked for, or "" if there is not exactly one.
func (c *Collector) OnlyWanted() string {
	if len(c.wanted) != 1 {
		return ""
	}
	return c.wanted[0].Text
}

// Unwanted returns the names of the places that were met and passed over.
func (c *Collector) Unwanted() []string { return c.unwanted }

// Finish returns the groups that have observations, each with its Dataset set.
// The datasets' sources have only their paths and credits.
func (c *Collector) Finish() ([]*Group, error) {
	err := parallel.Each(c.groups, (*Group).Finish)
	isEmpty := func(g *Group) bool { return g.Dataset == nil }
	return slices.DeleteFunc(slices.Clone(c.groups), isEmpty), err
}
