package data

import (
	"iter"
	"maps"
	"slices"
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
	SHA256 string `json:"sha256,omitempty"` // of the file, or of the archive that held it
	Credit string `json:"credit,omitempty"` // the publisher, as a report should cite it
}

// A Warning tells the user what was assumed or is doubtful, and what would cure it.
type Warning struct {
	Code    string `json:"code"` // its kind, for programs to match, such as "unit-guessed"
	Message string `json:"message"`
}

// A Dataset is the observations of one place. They never change, so a Dataset
// is safe for concurrent use once its fields are set.
type Dataset struct {
	Place    Place
	Sources  []Source
	Warnings []Warning

	observations []Observation     // sorted by key, each key once
	series       map[string]*index // by name
}

// New returns a Dataset of a copy of the observations. Where a key is
// repeated, the last value wins.
func New(place Place, observations []Observation) *Dataset {
	return fromSorted(place, sortedDistinct(observations))
}

// fromSorted returns a Dataset that owns the observations, which are sorted by key and distinct.
func fromSorted(place Place, sorted []Observation) *Dataset {
	return &Dataset{Place: place, observations: sorted, series: indexSeries(sorted)}
}

// Observations returns a copy of the observations, by series, sex, time and age.
func (d *Dataset) Observations() []Observation { return slices.Clone(d.observations) }

// All yields the observations in the order of Observations, without copying them first.
func (d *Dataset) All() iter.Seq[Observation] { return slices.Values(d.observations) }

// AllOf is All for one series.
func (d *Dataset) AllOf(series string) iter.Seq[Observation] {
	var own []Observation
	if s := d.series[series]; s != nil {
		own = s.all
	}
	return slices.Values(own)
}

// Series returns the names of the series present, sorted.
func (d *Dataset) Series() []string { return slices.Sorted(maps.Keys(d.series)) }

// Times returns the years and periods at which a series is observed, in order.
func (d *Dataset) Times(series string) []Time {
	if s := d.series[series]; s != nil {
		return slices.Clone(s.times)
	}
	return nil
}

// Filter returns the dataset with only the observations that keep accepts.
func (d *Dataset) Filter(keep func(Key) bool) *Dataset {
	dropped := func(o Observation) bool { return !keep(o.Key) }
	if !slices.ContainsFunc(d.observations, dropped) {
		return new(*d) // observations never change, so they and their index can be shared
	}
	kept := fromSorted(d.Place, slices.DeleteFunc(d.Observations(), dropped))
	kept.Sources = d.Sources
	kept.Warnings = d.Warnings
	return kept
}

// Overlay returns d with a later dataset laid over it. An observation of d
// gives way wherever the later one says the same thing, even in other age
// groups or periods.
func (d *Dataset) Overlay(later *Dataset) *Dataset {
	kept := slices.DeleteFunc(d.Observations(), func(o Observation) bool {
		if isAdultSchooling(o.Key) {
			o.Age = Age{} // or it might outrank the later one's adults
		}
		_, superseded := later.regroup(o.Key)
		return superseded
	})
	merged := New(d.Place, append(kept, later.observations...))
	merged.Sources = slices.Concat(d.Sources, later.Sources)
	merged.Warnings = slices.Concat(d.Warnings, later.Warnings)
	return merged
}
