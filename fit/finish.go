package fit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit/internal/diagnose"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/likelihood"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// This file turns the end of a search into a result. That takes evaluations too,
// which a slow or hung model must not stretch far beyond a time limit or a Ctrl-C.

const (
	// The best point has leastScoringGrace to be scored, and the usual time of so many evaluations and starts.
	leastScoringGrace  = time.Second
	scoringEvaluations = 10
	scoringStarts      = 4

	// The diagnostics have leastProbingGrace, or one part in probingDivisor of the time limit.
	leastProbingGrace = 200 * time.Millisecond
	probingDivisor    = 10
)

// finish scores and diagnoses the best point.
func (w *sitting) finish(ctx context.Context, o *objectives.Objective, found *search.Result) (*Result, error) {
	r, err := w.scoreInTime(ctx, found)
	if err != nil {
		return nil, err
	}
	if w.keepEarly != nil && (w.earlier == nil || likelihood.IsLower(r.Loss, w.earlier.Loss)) {
		early := *r
		early.Status = search.Interrupted
		early.Warnings = slices.Clone(r.Warnings)
		w.keepEarly(w.conclude(&early, o, found, nil))
	}

	limited, cancel := w.overtime(ctx, max(leastProbingGrace, w.spec.TimeLimit/probingDivisor))
	defer cancel()
	fitted := r.forDiagnosis()
	around, err := guard.Run(limited, w.record, func(g *guard.Guard) (*diagnose.Surroundings, error) {
		return w.explore(g, o, fitted), nil
	})
	switch {
	case err != nil && limited.Err() == nil:
		return nil, err
	case err != nil && ctx.Err() != nil:
		r.Status = search.Interrupted // so that the same command completes it
	}
	return w.conclude(r, o, found, around), nil
}

// conclude completes a scored result. Without surroundings, it says only what the search itself shows.
func (w *sitting) conclude(
	r *Result, o *objectives.Objective, found *search.Result, around *diagnose.Surroundings,
) *Result {
	r.Warnings = append(r.Warnings, w.record.Warnings()...)
	r.addDiagnosis(r.forDiagnosis().Diagnose(o, found, around))
	r.warnOfIdleRequests()
	if w.isRestarted {
		r.warnOfRestart()
	}
	r.Timing = Timing{
		Seconds: time.Since(w.began).Seconds(),
		Workers: w.spec.Workers,
		Started: w.began.UTC().Truncate(time.Second),
	}
	return r
}

// explore evaluates what the diagnosis needs.
func (w *sitting) explore(g *guard.Guard, o *objectives.Objective, fitted diagnose.Fit) *diagnose.Surroundings {
	o = g.Objective(o)
	how := diagnose.Exploration{Budget: w.spec.Budget}
	if !w.spec.descends() {
		how.Descent = new(Problem(o))
	}
	if w.kind.Costly {
		how.Workers = w.spec.Workers
	}
	return fitted.Explore(g.Context(), o, how)
}

// scoreInTime also scores the hold-out, if there is one.
func (w *sitting) scoreInTime(ctx context.Context, found *search.Result) (*Result, error) {
	limited, cancel := w.overtime(ctx, w.scoringGrace(found))
	defer cancel()
	r, err := guard.Run(limited, w.record, func(g *guard.Guard) (*Result, error) {
		r, err := w.score(g, found)
		if err == nil && w.holdout != nil {
			w.holdout.score(r, g.Model(w.setup.Model))
		}
		return r, err
	})
	switch {
	case err != nil && limited.Err() != nil:
		return nil, cmp.Or(ctx.Err(), errors.New("the time limit has passed, and the model no longer answers"))
	case errors.Is(err, objectives.ErrInfeasible):
		return nil, w.record.Explain(errors.New("the model fails at the best point, where it worked before: " +
			"its outputs must depend on the parameters alone"))
	}
	return r, err
}

// scoringGrace allows a ModelCommand to be started again, for the fit and for a hold-out.
func (w *sitting) scoringGrace(found *search.Result) time.Duration {
	usual := time.Since(w.began) * time.Duration(w.spec.Workers) / time.Duration(found.Evaluations)
	return leastScoringGrace + scoringEvaluations*usual + scoringStarts*w.process.Startup()
}

// overtime returns a context that ends a while after ctx does, or after the time limit.
// The built-in models take microseconds, so for them it never ends, however busy the machine.
func (w *sitting) overtime(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	extended, cancel := context.WithCancel(context.WithoutCancel(ctx))
	if w.kind.BuiltIn {
		return extended, cancel
	}
	var limit <-chan time.Time
	if w.spec.TimeLimit > 0 {
		limit = time.After(w.spec.TimeLimit - time.Since(w.began))
	}
	go func() {
		defer cancel()
		select {
		case <-ctx.Done():
		case <-limit:
		case <-extended.Done():
		}
		select {
		case <-time.After(grace):
		case <-extended.Done():
		}
	}()
	return extended, cancel
}

// score runs the model at the best point, for all its outputs.
func (c *Calibration) score(g *guard.Guard, found *search.Result) (*Result, error) {
	d := c.objective.Definition()
	fitted := d.Parameters.At(found.X)
	out, err := objectives.Simulate(g.Case(d.Case), fitted)
	if err != nil {
		return nil, err
	}

	scores := c.objective.Score(out)
	levels := objectives.LevelsOf(scores)
	levels.Apply(d.Case, out)
	stored := c.spec
	stored.Progress = nil
	stored.Trace = nil
	stored.WorkersNow = nil
	r := &Result{
		Format:       formatFor(levels),
		Version:      version.String(),
		Place:        d.Data.Place,
		Status:       found.Status,
		Loss:         found.Loss,
		Evaluations:  found.Evaluations,
		Parameters:   fitted,
		Targets:      scores,
		Warnings:     append([]data.Warning{}, c.warnings...), // stored as [], never as null
		Starts:       found.Starts,
		StartsAtBest: startsAtBest(found),
		History:      found.History,
		Spec:         stored,
		Model:        inDataUnits(d.Model, levels),
		Steps:        d.Case.Steps,
		Data:         c.spec.Dataset,
		Simulated:    d.Case.Label(d.Data.Place, out),
	}
	if c.kind.Declared && !g.Objective(c.objective).Confirms(found.X, found.Loss) {
		r.warn(warning.NotRepeatable, "The model gave another loss when it was run again at the best point, "+
			"so the search was misled by chance. Its outputs must depend on the parameters alone: "+
			"if it draws random numbers, set their seed at the start of every evaluation.")
	}
	return r, nil
}

// startsAtBest counts the independent starts that reached the best loss.
func startsAtBest(found *search.Result) int {
	count := 0
	for _, start := range found.Starts {
		if !start.Hop && search.NearBest(start.Loss, found.Loss) {
			count++
		}
	}
	return count
}

// inDataUnits returns a description in which the series with a level have the data's units.
func inDataUnits(d model.Description, levels objectives.Levels) model.Description {
	d.Series = slices.Clone(d.Series)
	for i, s := range d.Series {
		if _, ok := levels[s.Name]; ok {
			d.Series[i].Unit = cmp.Or(s.DataUnit, data.Unit(s.Name), "the data's unit")
		}
	}
	return d
}
