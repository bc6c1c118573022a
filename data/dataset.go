// Package data holds tidy observations in standard units, and regroups them to
// the ages and periods that a model asks for.
package data

import (
	"slices"
	"sort"
)

// An Observation is one figure. Its Value is finite.
type Observation struct {
	Key
	Value float64 `json:"value"`
}

// A Place is a country, or a region made of countries.
type Place struct {
	Name   string `json:"name"`
	Code   int    `json:"code,omitempty"` // UN number; 0 if unknown
	Region bool   `json:"region,omitempty"`
}

// A Source is a file or built-in dataset that observations came from.
type Source struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256,omitempty"`
	Credit string `json:"credit,omitempty"` // the publisher, as a report should cite it
}

// A Warning tells the user what was assumed or is doubtful, and what would cure it.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

// A Dataset is the observations of one place. They never change, so a Dataset
// is safe for concurrent use once its fields are set.
type Dataset struct {
	Place    Place
	Sources  []Source
	Warnings []Warning

	observations []Observation     // sorted by key, each key once
	times        map[string][]Time // of each series, sorted
}

// New returns a Dataset of a copy of the observations. Where a key is
// repeated, the last value wins.
func New(place Place, observations []Observation) *Dataset {
	sorted := slices.Clone(observations)
	slices.Reverse(sorted)
	slices.SortStableFunc(sorted, func(a, b Observation) int { return a.compare(b.Key) })
	sorted = slices.CompactFunc(sorted, func(a, b Observation) bool { return a.Key == b.Key })

	times := map[string][]Time{}
	for i, o := range sorted {
		if i == 0 || o.compareExceptAge(sorted[i-1].Key) != 0 {
			times[o.Series] = append(times[o.Series], o.Time)
		}
	}
	for series, list := range times {
		slices.SortFunc(list, Time.compare)
		times[series] = slices.Compact(list)
	}
	return &Dataset{Place: place, observations: sorted, times: times}
}

// Observations returns a copy of the observations, by series, sex, time and age.
func (d *Dataset) Observations() []Observation { return slices.Clone(d.observations) }

// Series returns the names of the series present, sorted.
func (d *Dataset) Series() []string {
	names := make([]string, 0, len(d.times))
	for name := range d.times {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// Times returns the years and periods at which a series is observed, in order.
func (d *Dataset) Times(series string) []Time { return slices.Clone(d.times[series]) }

// Filter returns the dataset with only the observations that keep accepts.
func (d *Dataset) Filter(keep func(Key) bool) *Dataset {
	kept := New(d.Place, slices.DeleteFunc(d.Observations(), func(o Observation) bool { return !keep(o.Key) }))
	kept.Sources, kept.Warnings = d.Sources, d.Warnings
	return kept
}

// Overlay returns d with a later dataset laid over it. An observation of d
// gives way wherever the later one says the same thing, even in other age
// groups or periods.
func (d *Dataset) Overlay(later *Dataset) *Dataset {
	kept := slices.DeleteFunc(d.Observations(), func(o Observation) bool {
		_, superseded := later.regroup(o.Key)
		return superseded
	})
	merged := New(d.Place, append(kept, later.observations...))
	merged.Sources = slices.Concat(d.Sources, later.Sources)
	merged.Warnings = slices.Concat(d.Warnings, later.Warnings)
	return merged
}

// byAge returns the observations that share all of k but its age.
func (d *Dataset) byAge(k Key) []Observation {
	all := d.observations
	first := sort.Search(len(all), func(i int) bool { return all[i].compareExceptAge(k) >= 0 })
	end := first
	for end < len(all) && all[end].compareExceptAge(k) == 0 {
		end++
	}
	return all[first:end]
}
