package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/internal/warning"
	"github.com/cohortfit/cohortfit/reports"
)

// The range of --samples. With fewer than 20, no sample lies in the 5% tails of a 90% interval.
const (
	minSamples = 20
	maxSamples = 1_000_000
)

// analyzeFlags say which analyses to run.
type analyzeFlags struct {
	profiles  []string
	sweeps    []string
	intervals bool
	sobol     bool
	samples   string // as text, so that 1e4 is accepted
	spread    float64
	posterior *analysis.PosteriorOptions // nil for none
}

func (a *app) analyzeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "analyze RUN [flags]",
		Short: "Say how far a fit can be trusted: the posterior, profiles, intervals, sweeps and Sobol indices",
		Long: "Say how far a fit can be trusted. " +
			"The findings are saved in the run's folder and added to its report. " +
			"With no analysis named: --intervals --sobol.",
		Example: `  cohortfit analyze runs/kenya --posterior
  cohortfit analyze runs/kenya --profile gamma --intervals
  cohortfit analyze runs/kenya --sweep rho=0.1:0.5 --sobol`,
		Args: cobra.ExactArgs(1),
	}
	var f analyzeFlags
	set := command.Flags()
	set.StringArrayVar(&f.profiles, "profile", nil,
		"the loss along `NAME[=LO:HI]`, with the others refitted (default range: its bounds)")
	set.StringArrayVar(&f.sweeps, "sweep", nil,
		"the paths as `NAME[=LO:HI]` varies alone (default range: ±50%)")
	set.BoolVar(&f.intervals, "intervals", false, "90% bootstrap intervals of the free parameters")
	set.BoolVar(&f.sobol, "sobol", false, "first-order and total Sobol indices of the free parameters")
	set.StringVar(&f.samples, "samples", "",
		"`N` bootstrap refits (default 400) or Sobol samples (default 4096); for a command, 100 and 512")
	set.Float64Var(&f.spread, "spread", 0.25,
		"for --sobol, the `SHARE` by which parameters vary around the fit; 0 for all of their bounds")
	flags := settings.NewFlags(set, settings.Posterior|settings.Seed|settings.Command)
	command.RunE = func(command *cobra.Command, args []string) error {
		result, err := fit.Open(args[0])
		if err != nil {
			return err
		}
		request := settings.Request{Spec: result.Spec}
		if err := flags.Apply(&request); err != nil {
			return err
		}
		a.warn(slices.Concat(warnOfUnfinished(result), f.warnOfUnused(command, request)))
		dir := runFolder(args[0])
		folder := a.folderOf(dir)
		if _, err := folder.Holds(result); err != nil { // or the work could not be saved
			return err
		}
		study, err := analysis.New(command.Context(), result.Using(request.Spec, dir))
		if err != nil {
			return err
		}
		defer study.Close()
		a.warn(study.Warnings())
		study.Seed = request.Seed
		study.Workers = request.Workers

		bar := a.newProgress("evaluations")
		tasks := a.newProgress("tasks")
		study.OnProgress(tasks.showTasks)
		if request.Posterior {
			f.posterior = &request.Sampling
			f.posterior.Dir = dir
			f.posterior.Progress = bar.showSampling
		}
		findings, err := f.run(command.Context(), study)
		tasks.finish()
		bar.finish()
		a.warn(study.Warnings())
		return a.presentFindings(folder, result, findings, err)
	}
	return command
}

// presentFindings saves and prints the analyses that were finished, even if a later one ended with runErr.
func (a *app) presentFindings(
	folder analysis.Folder, result *fit.Result, findings *analysis.Findings, runErr error,
) error {
	err := runErr
	if findings != nil && (runErr == nil || !isEmpty(findings)) {
		_, saveErr := folder.Add(result, findings)
		printErr := reports.PrintFindings(a.stdout, result, findings)
		if findings.Posterior != nil {
			a.warn(findings.Posterior.Warnings)
		}
		if saveErr == nil {
			a.noteAdded(folder.Dir)
		}
		err = errors.Join(runErr, printErr, saveErr)
	}
	if isCleanStop(err) {
		a.note("To go on, run: %s", display.Shell(a.commandLine()...))
	}
	return err
}

func isEmpty(f *analysis.Findings) bool {
	return f.Posterior == nil && len(f.Sweeps) == 0 && len(f.Profiles) == 0 && f.Intervals == nil && f.Sobol == nil
}

// run returns the analyses that it finished, even if a later one fails.
func (f analyzeFlags) run(ctx context.Context, study *analysis.Study) (*analysis.Findings, error) {
	if len(f.profiles) == 0 && len(f.sweeps) == 0 && !f.intervals && !f.sobol && f.posterior == nil {
		f.intervals = true
		f.sobol = true
	}
	samples, err := f.sampleCount()
	if err != nil {
		return nil, err
	}

	// The quick analyses come first, so that a slip in a name is refused early.
	found := new(analysis.Findings)
	found.Sweeps, err = overRanges(ctx, f.sweeps, study.Sweep)
	if err != nil {
		return found, err
	}
	found.Profiles, err = overRanges(ctx, f.profiles, study.Profile)
	if err != nil {
		return found, err
	}
	if f.intervals {
		found.Intervals, err = study.Intervals(ctx, samples)
		if err != nil {
			return found, err
		}
	}
	if f.sobol {
		found.Sobol, err = study.Sobol(ctx, analysis.SobolOptions{Samples: samples, Spread: f.spread})
		if err != nil {
			return found, err
		}
	}
	if f.posterior != nil {
		found.Posterior, err = study.Posterior(ctx, *f.posterior)
	}
	return found, err
}

// warnOfUnused finds the flags of analyses that were not asked for.
func (f analyzeFlags) warnOfUnused(command *cobra.Command, request settings.Request) []data.Warning {
	isDefault := len(f.profiles) == 0 && len(f.sweeps) == 0 && !f.intervals && !f.sobol && !request.Posterior
	isSampled := isDefault || f.intervals || f.sobol
	var warnings []data.Warning
	for _, flag := range []struct {
		name, needs string
		isUsed      bool
	}{
		{"samples", "--intervals or --sobol", isSampled},
		{"spread", "--sobol", isDefault || f.sobol},
		{"seed", "an analysis other than --sweep", isSampled || request.Posterior || len(f.profiles) > 0},
	} {
		if command.Flags().Changed(flag.name) && !flag.isUsed {
			warnings = append(warnings, warning.NoEffect.Newf("--%s has no effect without %s.", flag.name, flag.needs))
		}
	}
	return warnings
}

// sampleCount reads --samples. Zero leaves each analysis its default.
func (f analyzeFlags) sampleCount() (int, error) {
	if f.samples == "" {
		return 0, nil
	}
	samples, err := settings.Whole(f.samples, minSamples, maxSamples)
	if err != nil {
		return 0, refuse.Errorf("--samples: %w", err)
	}
	return samples, nil
}

// overRanges runs an analysis on each NAME[=LO:HI]. With an error, it returns what it found until then.
func overRanges[T any](
	ctx context.Context, texts []string, analyze func(context.Context, analysis.Range) ([]T, error),
) ([]T, error) {
	ranges, err := settings.Ranges(texts)
	if err != nil {
		return nil, err
	}
	var all []T
	for _, r := range ranges {
		found, err := analyze(ctx, analysis.Range{Name: r.Name, Lower: r.Lower, Upper: r.Upper})
		all = append(all, found...)
		if err != nil {
			return all, err
		}
	}
	return all, nil
}
