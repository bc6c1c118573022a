package source

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/data/source/internal/collect"
	"github.com/cohortfit/cohortfit/data/source/internal/place"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// A merger joins what several inputs say of the same places.
type merger struct {
	stacks   []*stack // one a place, in the order met
	byID     map[place.ID]*stack
	unwanted []string // the names of the places passed over, to suggest for a misspelt one
}

// A stack is what the inputs so far say of one place. Its Dataset is their overlay.
type stack struct {
	*collect.Group
	layers []layer // one an input, to tell whose figures a later one changes
}

// add lays the places of one input over those of the earlier inputs.
func (m *merger) add(input string, groups []*collect.Group, unwanted []string) {
	m.unwanted = append(m.unwanted, unwanted...)
	for _, g := range groups {
		top := layer{Dataset: g.Dataset, input: input, isTidy: g.IsTidy}
		if s, ok := m.byID[g.ID]; ok {
			s.TwoGDPs = cmp.Or(s.TwoGDPs, g.TwoGDPs, checkSplice(s.gdp(), top))
			s.push(top)
			continue
		}
		s := &stack{Group: g, layers: []layer{top}}
		m.byID[g.ID] = s
		m.stacks = append(m.stacks, s)
	}
}

// push lays one more input over the stack, with a warning for each earlier one whose figures it changes.
func (s *stack) push(top layer) {
	merged := overlay(s.Dataset, top.Dataset)
	for i, earlier := range s.layers {
		changed := changes(earlier.Dataset, top.Dataset, merged)
		if s.TwoGDPs != nil { // which is reported in its own words
			changed = slices.DeleteFunc(changed, func(c change) bool { return isGDP(c.key) })
		}
		if len(changed) > 0 {
			merged.Warnings = append(merged.Warnings, overridden(earlier, top, changed))
		}
		s.layers[i].Dataset = earlier.without(top.Dataset)
	}
	s.layers = append(s.layers, top)
	s.Dataset = merged
}

// gdp returns the stack as one layer, named for the inputs that its GDP per head is from.
func (s *stack) gdp() layer {
	var inputs []string
	for _, l := range s.layers {
		if hasGDP(l.Dataset) {
			inputs = append(inputs, l.input)
		}
	}
	return layer{Dataset: s.Dataset, input: strings.Join(inputs, " with ")}
}

// overlay is [data.Dataset.Overlay], but also keeps what only the later dataset knows of the place.
func overlay(earlier, later *data.Dataset) *data.Dataset {
	merged := earlier.Overlay(later)
	merged.Place.Code = cmp.Or(earlier.Place.Code, later.Place.Code)
	merged.Place.Region = earlier.Place.Region || later.Place.Region
	return merged
}

// all returns every place, in the order of [place.Compare].
func (m *merger) all() []*data.Dataset {
	datasets := make([]*data.Dataset, len(m.stacks))
	for i, g := range m.stacks {
		datasets[i] = g.Dataset
	}
	slices.SortStableFunc(datasets, func(a, b *data.Dataset) int { return place.Compare(a.Place, b.Place) })
	return datasets
}

// pick returns the wanted places in order, each once. It refuses one that no input has.
func (m *merger) pick(wanted []place.Query) ([]*data.Dataset, error) {
	var datasets []*data.Dataset
	for _, q := range wanted {
		i := slices.IndexFunc(m.stacks, func(g *stack) bool { return q.Matches(g.ID, g.Dataset.Place) })
		if i < 0 && place.IsList(q.Text) {
			return nil, refuse.Errorf("%q is several places: give one, or run a batch with --countries A,B", q.Text)
		}
		if i < 0 {
			return nil, refuse.Unknown("place", q.Text, m.names())
		}
		if d := m.stacks[i].Dataset; !slices.Contains(datasets, d) {
			datasets = append(datasets, d)
		}
	}
	return datasets, nil
}

// names returns the sorted names of all the places met, wanted or not.
func (m *merger) names() []string {
	names := slices.Clone(m.unwanted)
	for _, g := range m.stacks {
		names = append(names, g.Dataset.Place.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
