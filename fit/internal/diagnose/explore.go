package diagnose

import (
	"context"

	"github.com/cohortfit/cohortfit/fit/internal/linear"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/objectives"
)

// finishingSteps bounds the descent from a point that is already near its minimum.
const finishingSteps = 30

// The Surroundings of a fit are all that its diagnosis needs of the model.
type Surroundings struct {
	bottom search.Minimum // of the fitted point's basin
	probes []probe        // around that
	near   *linear.Fit    // nil if the model breaks down beside the fitted point
}

// An Exploration says how to look around a fit.
type Exploration struct {
	// Descent, if not nil, is the fit's problem, and says that its search may have stopped above the
	// bottom of its basin. Budget is the most to spend on getting there.
	Descent *search.Problem
	Budget  int

	// Workers, if not zero, share the evaluations. Otherwise they are one batch, which fills the vector lanes.
	Workers int
}

// Explore evaluates the model around the fitted point. It changes nothing.
func (f Fit) Explore(ctx context.Context, o *objectives.Objective, e Exploration) *Surroundings {
	around := &Surroundings{bottom: f.bottomOfBasin(ctx, e)}
	ended := f.Parameters.At(around.bottom.X).Free()
	if e.Workers == 0 {
		around.probes = probeAround(o, ended, 0, len(ended))
		around.near = linear.At(o, f.Parameters)
		return around
	}
	around.probes = make([]probe, len(ended))
	parallel.For(e.Workers, 1+len(ended), func(_, task int) {
		if task == 0 {
			around.near = linear.At(o, f.Parameters)
		} else {
			around.probes[task-1] = probeAround(o, ended, task-1, task)[0]
		}
	})
	return around
}

// bottomOfBasin returns the point at which to judge the limits. After a method
// that does not descend, that is the end of a short descent from the fitted point:
// in a narrow valley, one parameter cannot reach its bound unless the others move too.
func (f Fit) bottomOfBasin(ctx context.Context, e Exploration) search.Minimum {
	fitted := search.Minimum{X: f.Parameters.Point(), Loss: f.Loss}
	wasStopped := f.Status == search.TimeLimit || f.Status == search.Interrupted
	if e.Descent == nil || wasStopped || len(fitted.X) == 0 {
		return fitted
	}
	problem := *e.Descent
	problem.Start = fitted.X
	settings := search.Settings{Budget: min(finishingSteps*(len(fitted.X)+1), e.Budget), Workers: 1}
	found, err := search.Minimize(ctx, problem, search.LeastSquares{Starts: 1}, settings)
	if err != nil || found.Loss >= fitted.Loss { // an error means that the fit was interrupted
		return fitted
	}
	return found.Minimum
}
