package guard

import (
	"fmt"
	"sync"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// A Kind is a way in which an evaluation can give nothing.
type Kind int

// The kinds.
const (
	Declined Kind = iota // the model itself calls the point infeasible
	Panicked
	Crashed
	TimedOut
)

// A Setback makes one point infeasible, and the work goes on.
type Setback struct {
	Kind   Kind
	Detail string
}

func (s *Setback) Error() string { return s.Detail }

// A Record counts setbacks, and keeps an example of each kind. It is safe for concurrent use.
type Record struct {
	mu       sync.Mutex
	counts   [TimedOut + 1]int
	examples [TimedOut + 1]string
}

// add keeps the example that sorts first, which does not depend on the workers.
func (r *Record) add(s Setback) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.counts[s.Kind] == 0 || s.Detail < r.examples[s.Kind] {
		r.examples[s.Kind] = s.Detail
	}
	r.counts[s.Kind]++
}

// Explain adds an example of what went wrong to an error that says no more than that points were infeasible.
func (r *Record) Explain(err error) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	verbs := [...]string{Declined: "said", Panicked: "panicked", Crashed: "crashed", TimedOut: "timed out"}
	for kind, example := range r.examples {
		if example != "" {
			err = fmt.Errorf("%w\nThe model %s: %s", err, verbs[kind], example)
		}
	}
	return err
}

// Warnings has one for each kind of setback that the model did not intend.
func (r *Record) Warnings() []data.Warning {
	r.mu.Lock()
	defer r.mu.Unlock()
	var warnings []data.Warning
	for _, w := range []struct {
		kind   Kind
		code   warning.Code
		format string
	}{
		{Panicked, warning.ModelPanic, "The model panicked at %s, taken as infeasible. One message was: %s"},
		{Crashed, warning.ModelCrash, "The model crashed at %s, taken as infeasible, and was started again. " +
			"Have it reply 'fail' where it cannot work. For example, %s"},
		{TimedOut, warning.ModelTimeout, "The model hung at %s, taken as infeasible, and was started again. " +
			"If it is only slow, raise --model-timeout. For example, %s"},
	} {
		if n := r.counts[w.kind]; n > 0 {
			warnings = append(warnings, w.code.Newf(w.format, display.Count(n, "point"), r.examples[w.kind]))
		}
	}
	return warnings
}
