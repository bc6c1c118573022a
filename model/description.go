package model

import "github.com/cohortfit/cohortfit/internal/paramname"

// A Description is all that the rest of cohortfit knows of a model.
type Description struct {
	Name       string      `json:"name"`
	Title      string      `json:"title,omitempty"`
	Citations  []string    `json:"citations,omitempty"`
	Data       string      `json:"data,omitempty"`   // what is read when no data is given, such as "builtin:turkey"
	Inputs     []string    `json:"inputs,omitempty"` // the series that Prepare reads; nil for any
	Parameters []Parameter `json:"parameters"`
	Options    []Option    `json:"options,omitempty"`
	Series     []Series    `json:"series"`
	Presets    []Preset    `json:"-"`

	// Unjoined keeps projections as the model gives them. It suits a model whose
	// series are scenarios on one baseline, which joining each to its own
	// observations would pull apart.
	Unjoined bool `json:"unjoined,omitempty"`
}

// A Parameter is a number that can be set or fitted. Parameters whose names
// agree up to a dot form a group: "tau" stands for "tau.15-19" and its fellows.
type Parameter struct {
	Name    string  `json:"name"`
	Symbol  string  `json:"symbol,omitempty"`
	Meaning string  `json:"meaning,omitempty"`
	Default float64 `json:"default"`

	// Lower and Upper bound a fit unless the user gives other bounds.
	Lower float64 `json:"lower"`
	Upper float64 `json:"upper"`

	// Log makes a search move in ratios rather than differences.
	Log bool `json:"log,omitempty"`

	// Min and Max, unless both are zero, limit the values that mean anything.
	// A value or bound beyond them is refused. Max may be +Inf.
	Min float64 `json:"-"`
	Max float64 `json:"-"`
}

// Group returns the name of the parameter's group, or its own name if it has none.
func (p Parameter) Group() string { return paramname.Group(p.Name) }

// An Option is a choice between forms of the model. The first choice is the default.
type Option struct {
	Name    string   `json:"name"`
	Meaning string   `json:"meaning,omitempty"`
	Choices []string `json:"choices"`
}

// A Series is one kind of output.
type Series struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning,omitempty"` // a short label, such as "Total fertility rate"
	Unit    string `json:"unit,omitempty"`

	// StartGiven says that the series' first value is an input, so that
	// matching it proves nothing. Targets leave it out.
	StartGiven bool `json:"start_given,omitempty"`

	// Featured asks reports to draw the series even when it is not a target.
	Featured bool `json:"featured,omitempty"`
	// Headline puts the series in a projection's plots, and in the table of a scenario's
	// effects. If no series has it, reports choose among the standard names.
	Headline bool `json:"headline,omitempty"`
	// Restates names another of the model's series, of which this one is the same thing
	// in other terms. A projection that scales one to meet the data scales both alike.
	// The standard names of package data need not say so. A Projector decides for itself.
	Restates string `json:"restates,omitempty"`

	// LevelScale, if not empty, says that the model gives the series only up to
	// a factor. Every target of it then has a free level, by default on this scale.
	LevelScale Scale `json:"level_scale,omitempty"`
	// DataUnit replaces Unit once a fit has found the series' level.
	DataUnit string `json:"data_unit,omitempty"`
}
