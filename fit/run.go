package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/objectives"
)

// Run searches, and scores the best point.
func (c *Calibration) Run(ctx context.Context) (*Result, error) {
	defer c.Close()
	return c.newSitting().run(ctx, c.searchSettings())
}

// BeforeDiagnosis has keep called when a search has ended, so that its work can be
// saved in case the process does not outlive the diagnostics. The result lacks
// those, and so has the status "interrupted". keep is not called for one that is no
// better than the result in RunIn's folder.
func (c *Calibration) BeforeDiagnosis(keep func(*Result)) { c.keepEarly = keep }

// Problem presents an objective to package search.
//
// Low-level: for a program that runs a search of its own on a calibration's objective.
func Problem(o *objectives.Objective) search.Problem {
	d := o.Definition()
	p := search.Problem{
		Start:        d.Parameters.Point(),
		Residuals:    o.Residuals(),
		Absolute:     d.Loss == objectives.MAD,
		NewEvaluator: func() search.Evaluator { return o.NewEvaluator() },
	}
	if !o.IsVectorised() { // without batches, a search can stop after any point
		p.NewEvaluator = func() search.Evaluator { return struct{ search.Evaluator }{o.NewEvaluator()} }
	}
	for _, free := range d.Parameters.Free() {
		p.Bounds = append(p.Bounds, search.Bound{Lower: free.Lower, Upper: free.Upper, Log: free.Log})
	}
	return p
}

func (r *resolution) searchSettings() search.Settings {
	settings := search.Settings{
		Budget:     r.spec.Budget,
		Seed:       r.spec.Seed,
		Workers:    r.spec.Workers,
		WorkersNow: r.spec.WorkersNow,
		TimeLimit:  r.spec.TimeLimit,
		Trace:      r.spec.Trace,

		Unsupervised: r.spec.kind().BuiltIn,
	}
	if r.spec.Progress != nil {
		settings.Progress = func(m search.Mark) { r.spec.Progress(m.Evaluations, m.Loss) }
	}
	return settings
}

// checkSearch returns the error with which the search would refuse to begin.
func (r *resolution) checkSearch() error {
	problem := Problem(r.objective)
	if len(problem.Bounds) == 0 {
		return nil
	}
	return search.Check(problem, r.method, r.searchSettings())
}

// A search can be stopped and resumed many times. A sitting is one such stretch:
// it starts from a checkpoint or from nothing, and ends in a result.
type sitting struct {
	*Calibration
	began  time.Time
	record *guard.Record

	earlier     *Result // that of an earlier sitting with the same model, or nil
	isRestarted bool    // the folder's work was of the model before an edit
}

func (c *Calibration) newSitting() *sitting {
	return &sitting{Calibration: c, began: time.Now(), record: new(guard.Record)}
}

func (w *sitting) run(ctx context.Context, settings search.Settings) (*Result, error) {
	found, objective, err := w.confirmedSearch(ctx, settings)
	if errors.Is(err, search.ErrInfeasible) {
		return nil, w.explainInfeasible(ctx, err)
	}
	if err != nil {
		return nil, err
	}
	return w.finish(ctx, objective, found)
}

// confirmedSearch makes sure that the loss found is the reference model's. A
// checkpoint may be of the model before an edit, and a vector path may differ from
// it where no probe looked. In either case the search starts again.
// It also returns the objective that gave the result.
func (w *sitting) confirmedSearch(
	ctx context.Context, settings search.Settings,
) (*search.Result, *objectives.Objective, error) {
	objective := w.objective
	if best, ok := search.BestIn(settings.Resume); ok && len(best.X) == len(Problem(objective).Bounds) {
		isSame, err := w.stillGives(ctx, best)
		if err == nil && !isSame { // the search will meet the error again
			w.isRestarted = true
			settings.Resume = nil
		}
	}
	found, err := w.search(ctx, objective, settings)
	if err == nil && objective.IsVectorised() && w.refutes(ctx, found) {
		objective = objective.Fallback()
		settings.Resume = nil
		found, err = w.search(ctx, objective, settings)
	}
	return found, objective, err
}

// refutes reports whether the reference model gives another loss at the best point.
func (w *sitting) refutes(ctx context.Context, found *search.Result) bool {
	ctx, cancel := w.overtime(ctx, w.scoringGrace(found))
	defer cancel()
	confirmed, err := guard.Run(ctx, w.record, func(g *guard.Guard) (bool, error) {
		return g.Objective(w.objective).Confirms(found.X, found.Loss), nil
	})
	return err == nil && !confirmed // scoring will meet the error again
}

func (w *sitting) search(
	ctx context.Context, o *objectives.Objective, settings search.Settings,
) (*search.Result, error) {
	if len(o.Definition().Parameters.Free()) == 0 {
		return guard.Run(ctx, w.record, func(g *guard.Guard) (*search.Result, error) {
			return evaluateOnce(g.Objective(o))
		})
	}
	g := guard.New(ctx, w.record)
	defer g.Close()
	problem := Problem(g.Objective(o))
	problem.Costly = w.kind.Costly
	found, err := search.Minimize(g.Context(), problem, w.method, settings)
	return found, cmp.Or(g.Fault(), err)
}

// evaluateOnce stands in for a search if nothing is free, and so scores the given values.
func evaluateOnce(o *objectives.Objective) (*search.Result, error) {
	loss := o.NewEvaluator().Evaluate(nil, nil)
	if math.IsInf(loss, 1) {
		return nil, search.ErrInfeasible
	}
	return &search.Result{Minimum: search.Minimum{Loss: loss}, Status: search.Converged, Evaluations: 1}, nil
}

// explainInfeasible adds to the error of a search that found no feasible point what a model's own values show.
func (w *sitting) explainInfeasible(ctx context.Context, err error) error {
	d := w.objective.Definition()
	out, _ := guard.Run(ctx, new(guard.Record), func(g *guard.Guard) ([]float64, error) {
		return objectives.Simulate(g.Case(d.Case), d.Parameters)
	})
	err = fmt.Errorf("%w; narrow the bounds, or check the values that are set", err)
	i := slices.IndexFunc(out, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	if i >= 0 && !w.kind.BuiltIn {
		err = fmt.Errorf("%w\nAt the first guess, the model gives %v for %s", err, out[i], d.Case.Outputs[i])
	}
	return w.record.Explain(err)
}
