package batch

// The model may be edited while a batch is unfinished. So that all jobs still
// solve one problem, those that remain fit no parameter that the first did not.

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/version"
	"github.com/cohortfit/cohortfit/model"
	"github.com/cohortfit/cohortfit/objectives"
)

// An origin is what is known of the model with which a batch was begun.
type origin struct {
	parameters []string                         // by name; nil if they are not known
	held       map[string]objectives.Parameters // by preset: those that it did not free then, but does now
}

// originOf reads that from the manifest and the finished jobs. It refuses jobs that this batch cannot go on from.
func (b *Batch) originOf(ctx context.Context, dir string, stored manifest) (origin, error) {
	o := origin{parameters: stored.Parameters, held: map[string]objectives.Parameters{}}
	if o.parameters == nil {
		isEarlier := func(r *fit.Result) bool { return r.Version != version.String() }
		if _, earlier := firstFinished(dir, b.jobs, isEarlier); earlier != nil {
			o.parameters = namesOf(earlier.Model)
		}
	}
	for _, preset := range b.spec.Presets {
		isOther := func(job Job) bool { return job.Preset != preset || !b.canRun(job) }
		job, finished := firstFinished(dir, slices.DeleteFunc(b.Jobs(), isOther), nil)
		if finished == nil {
			continue
		}
		held, err := b.checkFinished(ctx, dir, job, finished)
		if err != nil {
			return origin{}, err
		}
		o.held[finished.Spec.Preset] = held
	}
	return o, nil
}

// firstFinished returns a nil result if the folder holds none for these jobs that passes the test, if there is one.
func firstFinished(dir string, jobs []Job, passes func(*fit.Result) bool) (Job, *fit.Result) {
	for _, job := range jobs {
		result, err := fit.Open(filepath.Join(dir, job.Folder))
		if err == nil && job.isFinishedBy(result) && (passes == nil || passes(result)) {
			return job, result
		}
	}
	return Job{}, nil
}

// checkFinished refuses a result that had a higher limit, or that Verify refuses.
// It returns the parameters that the job did not fit, but now would.
func (b *Batch) checkFinished(
	ctx context.Context, dir string, job Job, finished *fit.Result,
) (held objectives.Parameters, err error) {
	calibration, err := fit.Prepare(ctx, b.specOf(job))
	if err != nil {
		return nil, err
	}
	defer calibration.Close()
	freeNow := calibration.Objective().Definition().Parameters.Free()
	if err := calibration.Verify(ctx, finished); err != nil {
		return nil, err
	}
	kept := calibration.Objective().Definition().Parameters
	for _, p := range kept {
		if has(freeNow, p.Base()) && !has(kept.Free(), p.Base()) {
			held = append(held, p)
		}
	}
	return held, checkLimits(dir, calibration.Spec(), finished.Spec)
}

// prepare returns a job's calibration, with the parameters that it would have had at the origin.
func (o origin) prepare(ctx context.Context, spec fit.Spec) (*fit.Calibration, error) {
	calibration, err := fit.Prepare(ctx, spec)
	if err != nil {
		return nil, err
	}
	held := o.held[calibration.Spec().Preset]
	var then objectives.Parameters
	for _, p := range calibration.Objective().Definition().Parameters {
		isNew := o.parameters != nil && !slices.Contains(o.parameters, p.Base())
		switch {
		case isNew:
		case !has(held, p.Base()):
			then = append(then, p)
		case !has(then, p.Base()):
			isOther := func(h objectives.Parameter) bool { return h.Base() != p.Base() }
			then = append(then, slices.DeleteFunc(slices.Clone(held), isOther)...)
		}
	}
	if err := calibration.KeepTo(then); err != nil {
		calibration.Close()
		return nil, err
	}
	return calibration, nil
}

// has reports whether a list has one of the model's parameters, or a knot of it.
func has(ps objectives.Parameters, name string) bool {
	return slices.ContainsFunc(ps, func(p objectives.Parameter) bool { return p.Base() == name })
}

func namesOf(d model.Description) []string {
	var names []string
	for _, p := range d.Parameters {
		names = append(names, p.Name)
	}
	return names
}
