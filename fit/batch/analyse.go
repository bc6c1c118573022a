package batch

import (
	"context"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
)

// followUp does with a finished job what the options ask for, and reports whether that took sampling.
func (r *runner) followUp(ctx context.Context, dir string, result *fit.Result) (hasSampled bool, err error) {
	result = result.Using(r.batch.spec.Fit, dir)
	if r.options.Posterior != nil {
		_, hasSampled, err = analysis.PosteriorIn(ctx, dir, result, r.coresPerJob(), *r.options.Posterior)
	}
	if err == nil && r.options.Project != 0 {
		err = project(ctx, dir, result, r.options.Project)
	}
	if err == nil && r.options.Finished != nil {
		err = r.options.Finished(dir, result)
	}
	return hasSampled, err
}

// project adds a baseline projection to a job's findings, unless they have it.
func project(ctx context.Context, dir string, result *fit.Result, to int) error {
	findings, err := analysis.Open(dir, result)
	if err != nil {
		return err
	}
	if p := findings.Projection; p != nil && p.Scenario.To == to && p.IsBaseline() {
		return nil
	}
	study, err := analysis.New(ctx, result)
	if err != nil {
		return err
	}
	defer study.Close()
	projection, err := study.ProjectOver(ctx, analysis.Scenario{To: to}, nil)
	if err != nil {
		return err
	}
	return (&analysis.Findings{Projection: projection}).AddTo(dir, result)
}
