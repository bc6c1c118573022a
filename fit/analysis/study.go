package analysis

import (
	"context"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/internal/guard"
	"github.com/cohortfit/cohortfit/fit/internal/kind"
	"github.com/cohortfit/cohortfit/internal/parallel"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// A Study is a fit that has been made ready for further runs.
type Study struct {
	Seed    uint64 // of all random numbers; at first, the fit's own
	Workers int    // zero means one for each usable core

	progress    *func(done, total int) // a pointer, so that studies stay comparable
	result      *fit.Result
	calibration *fit.Calibration
	model       model.Model
	objective   *objectives.Objective // at the fitted values
	kind        kind.Traits
	record      *guard.Record
	posterior   atomic.Pointer[Posterior] // the last that Project has sampled
}

// New rebuilds a result's objective from the spec and data that the result holds,
// as fit.Reopen does. If the model has been edited since, see [Study.Warnings].
// A stored result whose model is not built in needs [fit.Result.Using] first.
func New(ctx context.Context, r *fit.Result) (*Study, error) {
	calibration, err := fit.Reopen(ctx, r)
	if err != nil {
		return nil, err
	}
	objective := calibration.Objective()
	current := *r
	current.Parameters = objective.Definition().Parameters // with any that the model has gained
	return &Study{
		Seed:        r.Spec.Seed,
		result:      &current,
		calibration: calibration,
		model:       calibration.Model(),
		objective:   objective,
		kind:        kindOf(r),
		record:      new(guard.Record),
	}, nil
}

func kindOf(r *fit.Result) kind.Traits {
	return kind.Of(r.Spec.Custom, r.Spec.ModelCommand, r.Spec.RecordedCommand)
}

// OnProgress has report told how many tasks of a profile, a sweep, the intervals
// or the Sobol indices are done. Its calls do not overlap.
func (s *Study) OnProgress(report func(done, total int)) { s.progress = &report }

// Close ends the processes of a ModelCommand, as fit.Calibration.Close does.
func (s *Study) Close() { s.calibration.Close() }

// Warnings says if the model no longer gives the fit's loss, and at how many
// points it has panicked, crashed or hung, in all the study's analyses so far.
func (s *Study) Warnings() []data.Warning { return append(s.doubts(), s.record.Warnings()...) }

// doubts are those of the fit itself. Each analysis keeps them, so that they stay with it in a folder.
func (s *Study) doubts() []data.Warning { return s.calibration.Warnings() }

// guarded runs an analysis on a copy of the study whose model is guarded. Every exported analysis goes through it.
func guarded[T any](ctx context.Context, s *Study, analyse func(context.Context, *Study) (T, error)) (T, error) {
	own := &Study{
		Seed:        s.Seed,
		Workers:     s.Workers,
		progress:    s.progress,
		result:      s.result,
		calibration: s.calibration,
		kind:        s.kind,
		record:      s.record,
	}
	return guard.Run(ctx, s.record, func(g *guard.Guard) (T, error) {
		own.model = g.Model(s.model)
		own.objective = g.Objective(s.objective)
		return analyse(g.Context(), own)
	})
}

// each runs n independent tasks in parallel. A task's random stream depends on
// the study's seed and the task's number alone, never on its worker.
func (s *Study) each(ctx context.Context, n int, task func(i int, rng *rand.Rand) error) error {
	seeds := rand.New(rand.NewPCG(s.Seed, 0))
	streams := make([]rand.PCG, n)
	for i := range streams {
		streams[i].Seed(seeds.Uint64(), seeds.Uint64())
	}
	var mu sync.Mutex
	done := 0
	report := func(more int) {
		mu.Lock()
		defer mu.Unlock()
		done += more
		if s.progress != nil && ctx.Err() == nil {
			(*s.progress)(done, n)
		}
	}
	report(0)
	return parallel.Try(ctx, s.Workers, n, func(i int) error {
		defer report(1)
		stream := streams[i] // a copy, so that workers do not write to one cache line
		return task(i, rand.New(&stream))
	})
}
