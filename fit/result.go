package fit

import (
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Result is a finished fit. It holds all that is needed to report, repeat or
// analyse it on another machine, and is what result.json stores.
type Result struct {
	Format  int        `json:"format"`
	Version string     `json:"version"` // of cohortfit
	Place   data.Place `json:"place"`

	Status      search.Status         `json:"status"`
	Loss        float64               `json:"loss"`
	Evaluations int                   `json:"evaluations"`
	Parameters  objectives.Parameters `json:"parameters"`
	Targets     []objectives.Score    `json:"targets"`
	Holdout     []Holdout             `json:"holdout,omitempty"`
	Trust       Trust                 `json:"trust"`
	Warnings    []data.Warning        `json:"warnings"`

	// Starts holds where each start of the search ended, best first, as values
	// of the free parameters. StartsAtBest counts those, hops aside, that came
	// within 1% of Loss. History is the best loss as the search went on.
	Starts       []search.Start `json:"starts,omitempty"`
	StartsAtBest int            `json:"starts_at_best"`
	History      []search.Mark  `json:"history,omitempty"`

	// Spec has every default filled in. Running it again repeats the fit.
	Spec      Spec              `json:"spec"`
	Model     model.Description `json:"model"`
	Steps     []data.Time       `json:"steps"`     // those fitted
	Data      *data.Dataset     `json:"data"`      // the observations
	Simulated *data.Dataset     `json:"simulated"` // every output, at the fitted values

	Timing Timing `json:"timing"`
}

// Timing is whatever may differ between two runs of one spec.
type Timing struct {
	Seconds float64   `json:"seconds"`
	Workers int       `json:"workers"`
	Started time.Time `json:"started"`
	Command []string  `json:"command,omitempty"` // if the fit came from the command line
}

// Values returns the value of every parameter and knot by name. As a Spec's
// Start, it makes a new fit begin where this one ended.
func (r *Result) Values() map[string]float64 {
	values := map[string]float64{}
	for _, p := range r.Parameters {
		values[p.Name] = p.Value
	}
	return values
}

// Levels returns the factors that take the model's outputs to the units of the
// data, for the targets that have a free level. Simulated includes them already.
func (r *Result) Levels() objectives.Levels { return objectives.LevelsOf(r.Targets) }

func (r *Result) warn(code warning.Code, format string, args ...any) {
	r.Warnings = append(r.Warnings, code.Newf(format, args...))
}

// origin is the last fitted year.
func (r *Result) origin() int { return r.Steps[len(r.Steps)-1].To }
