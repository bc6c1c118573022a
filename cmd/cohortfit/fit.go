package main

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/cohortfit/cohortfit/cmd/cohortfit/internal/settings"
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/fit/analysis"
	"github.com/cohortfit/cohortfit/fit/search"
	"github.com/cohortfit/cohortfit/internal/refuse"
	"github.com/cohortfit/cohortfit/internal/render/display"
	"github.com/cohortfit/cohortfit/reports"
)

// calibrationSettings are those that a lone fit and a batch share.
const calibrationSettings = settings.Data | settings.Reading | settings.Model | settings.Command |
	settings.Fit | settings.Search | settings.Posterior | settings.Run

func (a *app) fitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fit [SPEC.toml|RUN] [flags]",
		Short: "Fit a model to one place; with no arguments, to built-in data for Turkey",
		Example: `  cohortfit fit
  cohortfit fit --data wpp --country Brazil --preset basic
  cohortfit fit --preset thesis --method random --budget 3e6 --step 0.01`,
		Args: cobra.MaximumNArgs(1),
	}
	flags := settings.NewFlags(command.Flags(), calibrationSettings|settings.Place|settings.Single)
	command.RunE = func(command *cobra.Command, args []string) error {
		request, err := flags.Request(args)
		if err != nil {
			return err
		}
		return a.fit(command.Context(), request)
	}
	return command
}

// fit runs one calibration, or resumes it if the output folder holds its checkpoint.
func (a *app) fit(ctx context.Context, request settings.Request) error {
	bar := a.newProgress("evaluations")
	request.Progress = bar.showLoss
	var trace reports.Trace
	if request.SaveTrace {
		request.Trace = trace.Add
	}
	calibration, err := fit.Prepare(ctx, request.Spec)
	if err != nil {
		return cmp.Or(missingCommand(request), err)
	}
	defer calibration.Close()
	spec := calibration.Spec()
	a.warn(warnOfIdleGuesses(request.Guessed, calibration.Objective().Definition().Parameters))
	out, err := openFolder(request.Out, spec.Country, spec.Preset)
	if err != nil {
		return err
	}
	defer out.removeIfUnused()

	finished, err := calibration.Claim(out.path)
	if err != nil {
		return err
	}
	if finished != nil {
		if err := a.presentAgain(finished, out.path, request.SaveTrace); err != nil {
			return err
		}
		return a.conclude(ctx, finished, out.path, request)
	}

	var result *fit.Result
	run := func() (err error) {
		result, err = calibration.RunIn(ctx, out.path)
		return err
	}
	bar.isLimit = spec.Method != "random" // the others may converge
	bar.timeLimit = spec.TimeLimit
	bar.start(calibration.Spec().Budget)
	if request.SaveTrace {
		err = trace.Record(out.path, calibration.Objective().Definition().Parameters, run)
	} else {
		err = run()
	}
	bar.finish()
	if result == nil {
		return err
	}

	// An error that comes with a result, such as a failure to write the trace, must not lose the result.
	result.Timing.Command = a.commandLine()
	saveErr := errors.Join(saveRun(out.path, result), err)
	if err := a.present(result, out.path, saveErr); err != nil {
		return err
	}
	if result.Status == search.Interrupted {
		a.sayHowToResume(request, out.path)
		return ctx.Err()
	}
	return a.conclude(ctx, result, out.path, request)
}

// conclude samples a finished fit's posterior if that was asked for, and says where to go next.
func (a *app) conclude(ctx context.Context, result *fit.Result, dir string, request settings.Request) error {
	if request.Posterior {
		if err := a.addPosterior(ctx, result.Using(request.Spec, dir), dir, request); err != nil {
			return err
		}
	}
	a.note("The report, with plots: %s", filepath.Join(dir, "report.html"))
	if !request.Posterior && len(result.Parameters.Free()) > 0 {
		words := []string{"cohortfit", "analyze", dir, "--posterior"}
		if request.ModelCommand != "" {
			words = append(words, "--model-command", request.ModelCommand)
		}
		a.note("Next, for intervals to publish: %s", display.Shell(words...))
	}
	return nil
}

// presentAgain redraws and prints a fit that dir already holds.
func (a *app) presentAgain(result *fit.Result, dir string, wantTrace bool) error {
	if wantTrace && !exists(filepath.Join(dir, reports.TraceFile)) {
		return refuse.Errorf("%s holds this fit, finished without a trace: name a new folder with --out", dir)
	}
	a.note("This fit was finished before.")
	saveErr := redraw(dir, dir, result, reports.Options{})
	return a.present(result, dir, saveErr)
}

// present prints a result even if it could not be saved.
func (a *app) present(result *fit.Result, dir string, saveErr error) error {
	err := reports.Print(a.stdout, result)
	if saveErr != nil {
		a.warn(result.Warnings)
		return errors.Join(saveErr, err)
	}
	a.warnBriefly(result)
	a.note("Saved in %s", dir)
	return err
}

// sayHowToResume prints the command line again, with the folder if the user named none.
func (a *app) sayHowToResume(request settings.Request, dir string) {
	words := a.commandLine()
	if request.Out == "" {
		words = append(words, "--out", dir)
	}
	a.note("To go on, run: %s", display.Shell(words...))
}

// saveRun writes a result and its reports.
func saveRun(dir string, result *fit.Result) error {
	if err := analysis.SaveResult(dir, result); err != nil {
		return err
	}
	return redraw(dir, dir, result, reports.Options{})
}
