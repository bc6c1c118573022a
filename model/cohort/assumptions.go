package cohort

import (
	"strings"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// An assumption is what stood in for missing data. It becomes one warning,
// however many steps needed it.
type assumption struct {
	code   warning.Code
	format string      // the warning's message, with one %s for the times
	times  []data.Time // in order, with adjoining periods joined
}

// assume records that an assumption was needed at time t. The format tells one
// assumption from another, and calls must come in order of time.
func (r *reader) assume(code warning.Code, t data.Time, format string) {
	for i := range r.assumptions {
		if r.assumptions[i].format == format {
			r.assumptions[i].extend(t)
			return
		}
	}
	r.assumptions = append(r.assumptions, assumption{code: code, format: format, times: []data.Time{t}})
}

func (a *assumption) extend(t data.Time) {
	last := &a.times[len(a.times)-1]
	if last.To >= t.From {
		last.To = t.To
		return
	}
	a.times = append(a.times, t)
}

// warnings reports the assumptions in the order in which each was first needed.
func (r *reader) warnings() []data.Warning {
	var warnings []data.Warning
	for _, a := range r.assumptions {
		warnings = append(warnings, a.code.Newf(a.format, listTimes(a.times)))
	}
	return warnings
}

func listTimes(times []data.Time) string {
	names := make([]string, len(times))
	for i, t := range times {
		names[i] = t.String()
	}
	return strings.Join(names, ", ")
}
