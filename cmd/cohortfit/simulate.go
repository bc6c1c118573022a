package main

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) simulateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "simulate [RUN] [flags]",
		Short: "Run a model forward, or project a fitted one; tidy CSV on standard output",
		Example: `  cohortfit simulate --preset thesis
  cohortfit simulate --set gamma=0.528 --set epsilon=0.49 --to 2108
  cohortfit simulate runs/kenya --to 2100
  cohortfit simulate runs/kenya --to 2100 --scale tau.25-29@2030=0.8 --name cheaper --out cheaper.csv`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(),
		settings.Data|settings.Reading|settings.Place|settings.Model|settings.Command)
	scenario := addScenarioFlags(command)
	out := command.Flags().String("out", "",
		"a new `FILE` to write, ending in .csv or .parquet (default: CSV on standard output)")

	command.RunE = func(command *cobra.Command, args []string) error {
		request, err := flags.Request(nil)
		if err != nil {
			return err
		}
		write, err := a.tidyOutput(*out)
		if err != nil {
			return err
		}
		notes := a.stderr
		if *out != "" {
			notes = a.stdout // which the series leave free
		}
		simulated, err := a.simulate(command, args, request.Spec, scenario, notes)
		if err != nil {
			return err
		}
		a.warn(simulated.Warnings)
		return write(simulated)
	}
	return command
}

// simulate runs a model forward or, if args names a run, projects that and describes it in notes.
func (a *app) simulate(
	command *cobra.Command, args []string, spec fit.Spec, f *scenarioFlags, notes io.Writer,
) (*data.Dataset, error) {
	ctx := command.Context()
	if len(args) == 0 {
		if name, ok := firstGiven(command, "scale", "shock", "name", "raw"); ok {
			return nil, refuse.Errorf("--%s needs a fitted run: name its folder", name)
		}
		return fit.Simulate(ctx, spec)
	}
	if name, ok := firstGiven(command, "model", "preset", "from", "knots", "country"); ok {
		return nil, refuse.Errorf("--%s is settled by the run: leave it out, or fit again", name)
	}

	if len(spec.Data) == 0 && (len(spec.Hints) > 0 || spec.Projections) {
		a.warn([]data.Warning{warning.NoEffect.Newf(
			"Without --data, the flags that say how to read a file have no effect.")})
	}
	result, err := fit.Open(args[0])
	if err != nil {
		return nil, err
	}
	scenario, err := f.scenario(ctx, spec, result.Place)
	if err != nil {
		return nil, err
	}
	a.warn(warnOfUnfinished(result))
	study, err := analysis.New(ctx, result.Using(spec, runFolder(args[0])))
	if err != nil {
		return nil, err
	}
	defer study.Close()
	a.warn(study.Warnings())
	defer func() { a.warn(study.Warnings()) }()
	origin := result.Steps[len(result.Steps)-1].To
	if !f.raw && spec.To > origin {
		return a.project(ctx, fittedRun{dir: runFolder(args[0]), result: result, study: study}, scenario, notes)
	}
	if scenario.Name != "" {
		return nil, refuse.Errorf("only a projection is kept under a --name: give a --to after %d, and no --raw",
			origin)
	}
	return study.Simulate(scenario)
}

// A fittedRun is a run's folder, opened.
type fittedRun struct {
	dir    string
	result *fit.Result
	study  *analysis.Study
}

// project also adds the projection to the run's report. A run that cannot be written to is projected all the same.
func (a *app) project(
	ctx context.Context, run fittedRun, sc analysis.Scenario, notes io.Writer,
) (*data.Dataset, error) {
	found := new(analysis.Findings)
	posterior, isNew, err := a.drawsFor(ctx, run, sc)
	if err != nil {
		return nil, err
	}
	projection, projectErr := run.study.ProjectOver(ctx, sc, posterior)
	if isNew {
		found.Posterior = posterior // even if the scenario is refused, since a milder one will need it
	}
	switch {
	case projectErr != nil && !isNew:
		return nil, projectErr
	case projectErr == nil && sc.Name == "":
		found.Projection = projection
	case projectErr == nil:
		found.Scenarios = []analysis.Projection{*projection}
	}
	saveErr := keepFindings(run.dir, run.result, found)
	if projectErr != nil {
		return nil, projectErr
	}

	if err := reports.PrintProjection(notes, run.result, projection); err != nil {
		return nil, err
	}
	if saveErr != nil {
		a.note("warning: the projection is not in the run's report: %v", saveErr)
	} else {
		a.note("Added to the report in %s", run.dir)
	}
	return projection.Series, nil
}

// drawsFor returns the run's posterior, or a new one if it has none. It is nil if the scenario needs none.
func (a *app) drawsFor(
	ctx context.Context, run fittedRun, sc analysis.Scenario,
) (posterior *analysis.Posterior, isNew bool, err error) {
	needsDraws, err := run.study.NeedsDraws(sc)
	if err != nil || !needsDraws {
		return nil, false, err
	}
	findings, err := analysis.Open(run.dir, run.result)
	if err != nil {
		return nil, false, err
	}
	if findings.Posterior != nil {
		return findings.Posterior, false, nil
	}
	a.note("The run has no posterior yet, so one is sampled for the scenario's effects.")
	bar := a.newProgress("evaluations")
	defer bar.finish()
	posterior, err = run.study.Posterior(ctx, analysis.PosteriorOptions{Dir: run.dir, Progress: bar.showSampling})
	return posterior, true, err
}
