package fit

import (
	"fmt"
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/search"
)

// diagnose says what a reader should doubt about a result.
func diagnose(r *Result, found *search.Result) []data.Warning {
	var warnings []data.Warning
	warn := func(code, format string, args ...any) {
		warnings = append(warnings, data.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
	}
	var pressed []string
	for _, p := range r.Parameters {
		if p.AtBound() {
			pressed = append(pressed, p.Name)
		}
	}
	if pressed != nil {
		warn("at-bound", "On a bound: %s. There the bound decides the value, not the data. If other values are plausible, widen it with --free NAME=LO:HI.",
			strings.Join(pressed, ", "))
	}
	if found.Panic != "" {
		warn("model-panic", "The model panicked at some points, which were taken as infeasible. The first message was: %s", found.Panic)
	}
	if 2*found.Infeasible > found.Evaluations {
		warn("mostly-infeasible", "The model broke down at %d of the %d points tried. Narrower bounds would waste fewer.", found.Infeasible, found.Evaluations)
	}
	return warnings
}
