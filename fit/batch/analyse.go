package batch

import (
	"cmp"
	"context"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/refuse"
)

// followUp does with a finished job what the options ask for, and reports whether that took sampling.
func (r *runner) followUp(
	ctx context.Context, folder analysis.Folder, result *fit.Result,
) (hasSampled bool, err error) {
	result = result.Using(r.batch.spec.Fit, folder.Dir)
	if r.options.Posterior != nil {
		_, hasSampled, err = folder.Posterior(ctx, result, r.coresPerJob(), *r.options.Posterior)
	}
	if err == nil && r.options.Project != 0 {
		err = project(ctx, folder, result, r.options.Project)
	}
	if err == nil && r.options.Finished != nil {
		err = r.options.Finished(folder.Dir, result)
	}
	return hasSampled, err
}

// project adds a baseline projection to a job's findings, unless they have it.
func project(ctx context.Context, folder analysis.Folder, result *fit.Result, to int) error {
	findings, err := folder.Holds(result)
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
	_, err = folder.Add(result, &analysis.Findings{Projection: projection})
	return err
}

// checkProjection refuses a year that is not after the end of any job's fit.
func (b *Batch) checkProjection(ctx context.Context, to int) error {
	var refusal error
	for _, job := range b.jobs {
		if job.Seed != b.spec.Seeds[0] || job.Method != b.spec.Methods[0] || !b.canRun(job) {
			continue
		}
		calibration, err := fit.Prepare(ctx, b.specOf(job))
		if err != nil {
			continue // the job will say why
		}
		steps := calibration.Objective().Definition().Case.Steps
		calibration.Close()
		end := steps[len(steps)-1].To
		if to > end {
			return nil
		}
		refusal = cmp.Or(refusal, refuse.Errorf("no fit ends before %d, and that of %s ends in %d: "+
			"give a later year to --project", to, job.Location, end))
	}
	return refusal
}
