package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/reports"
)

func (a *app) fitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fit [SPEC.toml|RUN] [flags]",
		Short: "Fit a model to one place; with no arguments, to built-in data for Turkey",
		Example: `  cohortfit fit
  cohortfit fit --data wpp2019 --country Brazil --preset basic
  cohortfit fit --preset thesis --method random --budget 3e6 --step 0.01`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(), settings.Data|settings.Reading|settings.Place|settings.Model|settings.Fit|settings.Search|settings.Single|settings.Run)
	command.RunE = func(command *cobra.Command, args []string) error {
		request, err := flags.Request(args)
		if err != nil {
			return err
		}
		return a.fit(command.Context(), request)
	}
	return command
}

func (a *app) fit(ctx context.Context, request settings.Request) error {
	bar := a.newProgress("evaluations")
	request.Progress = bar.showLoss
	var trace reports.Trace
	if request.SaveTrace {
		request.Trace = trace.Add
	}
	calibration, err := fit.Prepare(ctx, request.Spec)
	if err != nil {
		return err
	}
	spec := calibration.Spec()
	out, err := newFolder(request.Out, spec.Country, spec.Preset)
	if err != nil {
		return err
	}
	defer out.removeIfUnused()

	bar.start(spec.Budget)
	var result *fit.Result
	run := func() (err error) {
		result, err = calibration.Run(ctx)
		return err
	}
	if request.SaveTrace {
		err = trace.Record(out.path, calibration.Objective().Definition().Parameters, run)
	} else {
		err = run()
	}
	bar.finish()
	if result == nil {
		return err
	}
	traceErr := err
	result.Timing.Command = append([]string{"cohortfit"}, a.args...)
	dir, saveErr := out.placeFor(fit.ResultFile)
	if saveErr == nil {
		saveErr = saveRun(dir, result)
	}
	if err := reports.Print(a.stdout, result); err != nil {
		return err
	}
	a.warn(result.Warnings)
	if err := errors.Join(saveErr, traceErr); err != nil {
		return err
	}
	a.note("Saved in %s", dir)
	if result.Status == search.Interrupted {
		return ctx.Err()
	}
	return nil
}

func saveRun(dir string, result *fit.Result) error {
	if err := result.Save(dir); err != nil {
		return err
	}
	return reports.Write(dir, result, reports.Options{})
}
