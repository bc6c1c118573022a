package main

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// samplingFlags ask for a particular posterior.
var samplingFlags = []string{"posterior", "posterior-budget", "effective-observations"}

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
		settings.Data|settings.Reading|settings.Place|settings.Model|settings.Command|
			settings.Posterior|settings.Seed)
	scenario := addScenarioFlags(command)
	out := command.Flags().String("out", "",
		"a new `FILE` to write, ending in .csv or .parquet (default: CSV on standard output)")

	command.RunE = func(command *cobra.Command, args []string) error {
		request := settings.Request{Posterior: true} // wherever a scenario needs one
		if err := flags.Apply(&request); err != nil {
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
		simulated, err := a.simulate(command, args, request, scenario, notes)
		if simulated == nil {
			return err
		}
		a.warn(simulated.Warnings)
		return errors.Join(err, write(simulated))
	}
	return command
}

// simulate runs a model forward or, if args names a run, projects that and describes it in notes.
// It returns the series also if the run could not keep them.
func (a *app) simulate(
	command *cobra.Command, args []string, request settings.Request, f *scenarioFlags, notes io.Writer,
) (*data.Dataset, error) {
	ctx := command.Context()
	spec := request.Spec
	if len(args) == 0 {
		if name, ok := firstGiven(command, "scale", "shock", "name", "raw"); ok {
			return nil, refuse.Errorf("--%s needs a fitted run: name its folder", name)
		}
		a.warn(warnOfIdleSampling(command))
		return fit.Simulate(ctx, spec)
	}
	if name, ok := firstGiven(command, "model", "preset", "from", "knots", "country"); ok {
		return nil, refuse.Errorf("--%s is settled by the run: leave it out, or fit again", name)
	}

	if len(spec.Data) == 0 && (len(spec.Hints) > 0 || spec.Projections || spec.Insist) {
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
	if f.raw || spec.To <= origin {
		if scenario.Name != "" {
			return nil, refuse.Errorf("only a projection is kept under a --name: give a --to after %d, and no --raw",
				origin)
		}
		a.warn(warnOfIdleSampling(command))
		return study.Simulate(scenario)
	}

	needsDraws, err := study.NeedsDraws(scenario)
	if err != nil {
		return nil, err
	}
	if !needsDraws {
		a.warn(warnOfIdleSampling(command))
	}
	p := projector{
		app:            a,
		folder:         a.folderOf(runFolder(args[0])),
		result:         result,
		study:          study,
		sampling:       request.Sampling,
		isSeedSet:      command.Flags().Changed("seed"),
		needsPosterior: needsDraws && request.Posterior,
	}
	_, p.isSamplingSet = firstGiven(command, samplingFlags...)
	study.Workers = request.Workers
	if p.isSeedSet {
		study.Seed = request.Seed
	}
	return p.project(ctx, scenario, notes)
}

// warnOfIdleSampling is for a simulation that takes no draws.
func warnOfIdleSampling(command *cobra.Command) []data.Warning {
	name, isGiven := firstGiven(command, slices.Concat(samplingFlags, []string{"seed"})...)
	if !isGiven {
		return nil
	}
	return []data.Warning{warning.NoEffect.Newf(
		"--%s has no effect, since only a scenario's projection of a fitted run takes a posterior.", name)}
}
